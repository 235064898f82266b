//! Beam search (Lowerre, 1976): takes the most promising positions of each layer on to the next. It
//! gets through rules that are too tight for local moves.
//!
//! Clashes and maximums are kept. Minimums are only steered towards, by a price on each seat that a
//! tour takes without needing it, so the result may miss some.

use crate::params::BeamParams;
use std::collections::HashSet;

use matchday_core::portfolio::Stats;
use matchday_core::{Cost, INFINITE};

use super::matchings::{Links, MAX_WIDTH, Matchings, Seats, Step, all_seats, members};
use super::network::{Network, Tours};
use super::position::Position;

/// The layers ahead in which crowding is priced: as many as `near_bans_after` always holds.
const OUTLOOK_LAYERS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct BeamSettings {
    /// How many positions are kept in a layer.
    pub size: usize,
    /// The price of a needless seat, when as many are needed as are to spare.
    pub urgency: Cost,
    /// The price of a missed minimum.
    pub miss: Cost,
    /// The price of having a single seat open in a coming layer.
    pub crowding: Cost,
}

/// A way to reach a position of the next layer.
#[derive(Clone, Copy)]
struct Move {
    /// The cost and prices so far, with the cheapest step that each tour could take next.
    rank: Cost,
    parent: u32,
    links: Links,
}

pub(super) struct Beam {
    settings: BeamSettings,
    params: BeamParams,
    /// The positions of the present layer, each with its cost and prices so far.
    positions: Vec<(Position, Cost)>,
    expanded: usize,
    moves: Vec<Move>,
    /// Moves of this rank are no longer wanted.
    cutoff: Cost,
    /// By layer, the move that led to each of its positions.
    history: Vec<Vec<Move>>,
    matchings: Matchings,
    costs: Vec<Cost>,
}

impl Beam {
    pub fn new(network: &Network, settings: BeamSettings, params: BeamParams) -> Self {
        Self {
            settings,
            params,
            positions: vec![(Position::start(network, 0, true), 0)],
            expanded: 0,
            moves: Vec::new(),
            cutoff: INFINITE,
            history: Vec::new(),
            matchings: Matchings::new(network.width),
            costs: vec![0; network.width * network.width],
        }
    }

    /// The largest size that fits in about this many megabytes.
    pub fn largest(network: &Network, megabytes: usize) -> usize {
        let position = 128 + network.width * (8 * network.words + 2 * network.quotas.len());
        (megabytes << 20) / (2 * position + (network.last + 4) * size_of::<Move>())
    }

    /// Does a little more, and tells whether the search goes on.
    pub fn step(&mut self, network: &Network, stats: &mut Stats) -> bool {
        if self.history.len() == network.last || self.positions.is_empty() {
            return false;
        } else if self.expanded < self.positions.len() {
            self.expand(network, stats);
            self.expanded += 1;
        } else {
            stats.work += (self.moves.len() * (20 + 6 * network.width)) as u64;
            self.next_layer(network);
        }
        true
    }

    /// The complete sets of tours, the most promising first; none if the search ran aground.
    pub fn results(&self, network: &Network) -> impl Iterator<Item = Tours> {
        (0..self.positions.len()).map(|mut at| {
            let mut steps = Vec::new();
            for moves in self.history.iter().rev() {
                steps.push(&moves[at].links);
                at = moves[at].parent as usize;
            }
            network.follow(steps.into_iter().rev())
        })
    }

    fn expand(&mut self, network: &Network, stats: &mut Stats) {
        stats.moves += 1;
        stats.work += (8 + 2 * network.width * network.width) as u64;
        self.price_steps(network);
        let (position, paid) = &self.positions[self.expanded];
        let (paid, twins) = (*paid, network.twins(position.layer + 1));
        if !self.matchings.start(&self.costs, twins, self.cutoff - paid) {
            return;
        }
        // A lone position may fill the layer by itself.
        let stop = stats.work + self.params.position_work * if self.expanded == 0 { 4 } else { 1 };
        while stats.work < stop {
            match self.matchings.next(&self.costs, twins, self.cutoff - paid, &mut stats.work) {
                Step::Exhausted => break,
                Step::Paused => {}
                Step::Found(cost) => {
                    let (parent, links) = (self.expanded as u32, self.matchings.links);
                    self.moves.push(Move { rank: paid + cost, parent, links });
                    stats.work += 6;
                    self.prune();
                }
            }
        }
    }

    /// Keeps more moves than positions, since several may lead to one.
    fn prune(&mut self) {
        let kept = self.settings.size * 3 / 2;
        if self.moves.len() > kept * 3 / 2 + 1 {
            self.moves.select_nth_unstable_by_key(kept, Move::order);
            self.cutoff = self.moves[kept].rank;
            self.moves.truncate(kept);
        }
    }

    fn price_steps(&mut self, network: &Network) {
        let (width, BeamSettings { urgency, miss, .. }) = (network.width, self.settings);
        let position = &self.positions[self.expanded].0;
        let price = |needed: usize, left: usize| match left.saturating_sub(needed) {
            0 => miss,
            spare => (urgency * needed as Cost / spare as Cost).min(miss),
        };
        let mut idle_prices = [0; MAX_WIDTH];
        for tour in 0..width {
            self.matchings.allowed[tour] = position.open(network, tour);
            idle_prices[tour] = price(position.owed(network, tour), network.last - position.layer);
        }
        self.costs.copy_from_slice(network.steps(position.layer));
        for seat in 0..width {
            let mut idle = all_seats(width);
            for &quota in &network.seat(position.layer + 1, seat).quotas {
                let (limits, demand) = (network.quotas[quota], position.demand(network, quota));
                let waste = price(demand.lacking, demand.supply);
                for (tour, &count) in demand.counts.iter().enumerate() {
                    if usize::from(count) < limits.min {
                        idle &= !(1 << tour);
                    } else if usize::from(count) < limits.max {
                        self.costs[tour * width + seat] += waste;
                    } else {
                        self.matchings.allowed[tour] &= !(1 << seat);
                    }
                }
            }
            members(idle).for_each(|tour| self.costs[tour * width + seat] += idle_prices[tour]);
        }
        for tour in (0..width).filter(|_| position.layer + 1 < network.last) {
            for seat in members(self.matchings.allowed[tour]) {
                let bans = position.near_bans_after(network, tour, seat);
                match self.settings.outlook(network, position.layer + 1, seat, bans) {
                    Some(cost) => self.costs[tour * width + seat] += cost,
                    None => self.matchings.allowed[tour] &= !(1 << seat),
                }
            }
        }
    }

    fn next_layer(&mut self, network: &Network) {
        self.moves.sort_unstable_by_key(Move::order);
        let (mut seen, mut positions, mut kept) = (HashSet::new(), Vec::new(), Vec::new());
        for step in self.moves.drain(..) {
            let parent = &self.positions[step.parent as usize].0;
            let mut position = parent.clone();
            position.advance(network, parent, &step.links);
            // Near the end there are few clashes left to tell positions apart. A collision of hashes
            // only loses a candidate.
            if network.last - position.layer > self.params.unmerged_rounds
                && !seen.insert(position.hash(0))
            {
                continue;
            }
            let ahead = |seat| {
                self.settings.outlook(
                    network,
                    position.layer,
                    seat,
                    position.near_bans(network, seat),
                )
            };
            let seats = (0..network.width).filter(|_| position.layer < network.last);
            let paid = step.rank - seats.filter_map(ahead).sum::<Cost>();
            positions.push((position, paid));
            kept.push(step);
            if kept.len() == self.settings.size {
                break;
            }
        }
        self.history.push(kept);
        (self.positions, self.expanded, self.cutoff) = (positions, 0, INFINITE);
    }
}

impl Move {
    /// A total order, so that results do not depend on how the library sorts.
    fn order(&self) -> (Cost, u32, Links) {
        (self.rank, self.parent, self.links)
    }
}

impl BeamSettings {
    /// A guess at what lies ahead of a tour with these bans: its cheapest next step, and more the
    /// fewer seats it has open in the nearest layers. `None` if it has none in one of them.
    #[inline]
    fn outlook(&self, network: &Network, layer: usize, seat: usize, bans: u128) -> Option<Cost> {
        let width = network.width;
        let open = |ahead: usize| !(bans >> (ahead * width)) as Seats & all_seats(width);
        let steps = &network.steps(layer)[seat * width..];
        let mut cost = members(open(0)).map(|to| steps[to]).min()?;
        let layers = if self.crowding > 0 { (network.last - layer).min(OUTLOOK_LAYERS) } else { 0 };
        for ahead in 0..layers {
            cost += self.crowding.checked_div(open(ahead).count_ones().into())?;
        }
        Some(cost)
    }
}

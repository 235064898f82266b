//! The time-expanded network of the travelling umpire problem (de Oliveira, de Souza and Yunes,
//! 2014): the season as layers of seats, through which as many tours pass as a layer has seats.
//! Steps carry reduced costs, so the matching bound is paid for once.

use matchday_core::{Cost, INFINITE};

use super::matchings::{Links, Matchings, Seats, all_seats, members};
use crate::problem::{Limits, Matrix, Team};

/// For each tour, its seat in each layer.
pub(super) type Tours = Vec<Vec<usize>>;

/// One place in the crew of one match.
#[derive(Clone, Default)]
pub(super) struct Seat {
    pub host: Team,
    /// For the next layer and those after it, the seats that no tour may share with this one.
    pub clashes: Vec<Seats>,
    /// The quotas towards which it counts.
    pub quotas: Vec<usize>,
}

pub(super) struct Network<'a> {
    pub width: usize,
    /// The number of the last layer.
    pub last: usize,
    /// By layer, and within it in order of host.
    pub seats: Vec<Seat>,
    /// How many seats of each quota every tour must, and may, have.
    pub quotas: Vec<Limits>,
    /// No seat helps towards two minimums.
    pub minimums_disjoint: bool,
    /// The travel of the cheapest matchings between neighbouring layers. Steps cost what they add.
    pub floor: Cost,
    /// No set of tours adds this much.
    pub ceiling: Cost,
    /// About what a step adds on average; at least 1.
    pub scale: Cost,
    /// The length of one seat's packed clashes.
    pub words: usize,
    distances: &'a Matrix,
    steps: Vec<Cost>,
    packed_clashes: Vec<u64>,
    twins: Vec<Seats>,
    /// By layer and quota, its seats in that layer and later ones.
    supplies: Vec<u16>,
}

impl<'a> Network<'a> {
    pub fn new(width: usize, seats: Vec<Seat>, quotas: Vec<Limits>, distances: &'a Matrix) -> Self {
        let layers: Vec<&[Seat]> = seats.chunks(width).collect();
        let (mut floor, mut ceiling, mut steps) = (0, 1, Vec::new());
        for two in layers.windows(2) {
            let (cheapest, added) = reduce(two[0], two[1], distances);
            floor += cheapest;
            ceiling += added.chunks(width).filter_map(|row| row.iter().max()).sum::<Cost>();
            steps.extend(added);
        }
        let mut supplies = vec![0; (layers.len() + 1) * quotas.len()];
        for (at, seat) in seats.iter().enumerate() {
            seat.quotas.iter().for_each(|quota| supplies[at / width * quotas.len() + quota] += 1);
        }
        for at in (0..layers.len() * quotas.len()).rev() {
            supplies[at] += supplies[at + quotas.len()];
        }
        let reach = seats.iter().map(|seat| seat.clashes.len()).max().unwrap_or(0);
        let words = (reach * width).div_ceil(64).max(1);
        let minimums = |seat: &Seat| seat.quotas.iter().filter(|&&at| quotas[at].min > 0).count();
        let twins = |layer: &&[Seat]| {
            (1..width).filter(|&at| layer[at].host == layer[at - 1].host).map(|at| 1 << at).sum()
        };
        Self {
            last: layers.len() - 1,
            minimums_disjoint: seats.iter().all(|seat| minimums(seat) <= 1),
            scale: 1 + ceiling / (2 * seats.len() as Cost),
            packed_clashes: seats.iter().flat_map(|seat| pack(seat, width, words)).collect(),
            twins: layers.iter().map(twins).collect(),
            width,
            floor,
            ceiling,
            words,
            distances,
            steps,
            supplies,
            quotas,
            seats,
        }
    }

    /// The network of just the seats of these tours, and where each of its seats comes from.
    pub fn restrict(&self, tours: &[&[usize]]) -> (Self, Vec<Vec<usize>>) {
        let kept = |layer: usize| tours.iter().map(|tour| 1 << tour[layer]).sum::<Seats>();
        let origins: Vec<Vec<usize>> =
            (0..=self.last).map(|l| members(kept(l)).collect()).collect();
        let narrow = |(clashes, kept): (&Seats, &Vec<usize>)| {
            kept.iter().enumerate().map(|(at, origin)| (clashes >> origin & 1) << at).sum()
        };
        let mut seats = Vec::new();
        for (layer, kept) in origins.iter().enumerate() {
            for seat in kept.iter().map(|&seat| self.seat(layer, seat)) {
                let clashes = seat.clashes.iter().zip(&origins[layer + 1..]).map(narrow).collect();
                seats.push(Seat { clashes, quotas: seat.quotas.clone(), ..*seat });
            }
        }
        (Self::new(tours.len(), seats, self.quotas.clone(), self.distances), origins)
    }

    #[inline]
    pub fn seat(&self, layer: usize, seat: usize) -> &Seat {
        &self.seats[layer * self.width + seat]
    }

    /// What each step from this layer to the next adds, by the seats at its two ends.
    #[inline]
    pub fn steps(&self, layer: usize) -> &[Cost] {
        &self.steps[layer * self.width * self.width..][..self.width * self.width]
    }

    /// For each seat of a layer, its clashes at `width` bits for each later layer.
    #[inline]
    pub fn packed_clashes(&self, layer: usize) -> &[u64] {
        &self.packed_clashes[layer * self.width * self.words..][..self.width * self.words]
    }

    /// The seats that belong to the same match as the one before them.
    #[inline]
    pub fn twins(&self, layer: usize) -> Seats {
        self.twins[layer]
    }

    #[inline]
    pub fn supply(&self, layer: usize, quota: usize) -> usize {
        self.supplies[layer * self.quotas.len() + quota].into()
    }

    /// The tours that take these links from the first layer on.
    pub fn follow<'l>(&self, steps: impl Iterator<Item = &'l Links>) -> Tours {
        let mut tours: Tours = (0..self.width).map(|seat| vec![seat]).collect();
        for (layer, links) in steps.enumerate() {
            tours.iter_mut().for_each(|tour| tour.push(links[tour[layer]].into()));
        }
        tours
    }

    pub fn travel(&self, tour: &[usize]) -> Cost {
        let ground = |layer: usize| self.seat(layer, tour[layer]).host;
        (0..self.last).map(|layer| self.distances[(ground(layer), ground(layer + 1))]).sum()
    }

    /// The units by which a tour misses its quotas.
    pub fn violation(&self, tour: &[usize]) -> usize {
        let mut counts = vec![0; self.quotas.len()];
        for (layer, &seat) in tour.iter().enumerate() {
            self.seat(layer, seat).quotas.iter().for_each(|&quota| counts[quota] += 1);
        }
        self.quotas.iter().zip(counts).map(|(limits, count)| limits.violation(count)).sum()
    }
}

/// The cheapest matching between two layers, and the reduced cost of each step that is allowed.
fn reduce(from: &[Seat], to: &[Seat], distances: &Matrix) -> (Cost, Vec<Cost>) {
    let width = from.len();
    let row = |from: &Seat| to.iter().map(|to| distances[(from.host, to.host)]).collect::<Vec<_>>();
    let costs: Vec<Cost> = from.iter().flat_map(row).collect();
    let mut matchings = Matchings::new(width);
    for (allowed, seat) in matchings.allowed.iter_mut().zip(from) {
        *allowed = all_seats(width) & !seat.clashes.first().unwrap_or(&0);
    }
    let Some(cheapest) = matchings.cheapest(&costs, INFINITE) else { return (0, costs) };
    let reduced = |at: usize| matchings.reduced(&costs, at / width, at % width).max(0);
    (cheapest, (0..costs.len()).map(reduced).collect())
}

fn pack(seat: &Seat, width: usize, words: usize) -> Vec<u64> {
    let mut packed = vec![0; words];
    for (ahead, &clashes) in seat.clashes.iter().enumerate() {
        for bit in members(clashes).map(|seat| ahead * width + seat) {
            packed[bit / 64] |= 1 << (bit % 64);
        }
    }
    packed
}

//! Branch and bound over whole rounds, for small fixtures without referees (after Uthus, Riddle
//! and Guesgen, 2012).
//!
//! Every team walks its own diagram, whose edges carry reduced costs at fixed prices, so a bound
//! costs one addition a game. What a search below a state has shown is remembered, and reused when
//! other opening rounds lead to the same state.

mod counters;
mod memo;
mod reduced_costs;
mod round;

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::relaxation::LagrangianDual;
use matchday_core::{Cost, Edge, INFINITE};

use super::grid::Grid;
use crate::diagrams::{Label, TeamDecomposition};
use crate::problem::{Placed, Problem, Solution};
use crate::relaxation::FixtureRelaxation;
use counters::Counters;
use memo::Memo;
use reduced_costs::ReducedCosts;
use round::{Children, Pairer};

/// Labels must fit in a word.
const MAX_TEAMS: usize = 30;
/// The most ways to play a round that are worth listing.
const MAX_CHILDREN: usize = 50_000;

/// The most states after a round that are worth searching in full.
const MAX_EXHAUSTIVE_STATES: f64 = 4096.0;
/// Stands for no limit, and leaves room to add to it.
const UNLIMITED: Cost = INFINITE / 2;

/// Whether the problem has no crews, and few enough ways to play each round.
pub(super) fn suits(problem: &Problem, grid: &Grid) -> bool {
    let ways = |round| {
        let (mut ways, mut left) = (1.0, problem.teams);
        let options = |team| {
            grid.pairs_in(team, round).count() + usize::from(!grid.surely_plays(team, round))
        };
        let mean = (0..left).map(options).sum::<usize>() as f64 / left as f64;
        while left > 1 {
            ways *= (mean * (left - 1) as f64 / (problem.teams - 1) as f64).max(mean.min(2.0));
            left -= 2;
        }
        ways
    };
    let small = (2..=MAX_TEAMS).contains(&problem.teams) && (1..=64).contains(&problem.rounds);
    small
        && problem.games.iter().all(|game| game.crew == 0)
        && (0..problem.rounds).all(|round| ways(round) <= MAX_CHILDREN as f64)
}

/// Whether everyone's opponents are decided, and the venues make few states. Each venue is known
/// to two teams, so there are about as many states as the root of the product of their nodes.
fn only_venues_are_open(decomposition: &TeamDecomposition) -> bool {
    (0..decomposition.diagrams[0].layers().len()).all(|round| {
        let layers = decomposition.diagrams.iter().map(|diagram| &diagram.layers()[round]);
        let nodes =
            layers.clone().map(|edges| edges.last().map_or(1.0, |edge| f64::from(edge.from + 1)));
        let one_opponent = |edges: &Vec<Edge>| {
            edges
                .iter()
                .all(|edge| Label(edge.label).opponent() == Label(edges[0].label).opponent())
        };
        layers.into_iter().all(one_opponent)
            && nodes.product::<f64>().sqrt() <= MAX_EXHAUSTIVE_STATES
    })
}

/// What the workers of one sweep share.
pub(super) struct SharedBounds {
    reduced_costs: ReducedCosts,
    counters: Counters,
    scale: Cost,
    /// The bound before any round is played, in units of `1 / scale`.
    start: Cost,
    /// There are so few states that each is best searched once, in full, whatever the cutoff.
    exhaustive: bool,
    progress: Mutex<Progress>,
}

#[derive(Default)]
struct Progress {
    claimed: HashSet<Vec<u8>>,
    /// Workers that have started and not finished. Each finishes the openings that it claims.
    running: usize,
    cutoff: Option<Cost>,
}

impl SharedBounds {
    pub fn new(
        problem: &Problem,
        decomposition: &TeamDecomposition,
        relaxation: &FixtureRelaxation,
        prices: &LagrangianDual,
    ) -> Option<Self> {
        let (reduced_costs, cheapest) = ReducedCosts::new(decomposition, relaxation, prices)?;
        let (counters, rebates) = Counters::new(problem, decomposition, relaxation, prices);
        let start = decomposition.constant * prices.scale() + cheapest - rebates;
        let exhaustive = counters.fresh().is_empty() && only_venues_are_open(decomposition);
        Some(Self {
            reduced_costs,
            counters,
            scale: prices.scale(),
            start,
            exhaustive,
            progress: Mutex::default(),
        })
    }

    fn progress(&self) -> std::sync::MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The state before a round, and the search below it.
#[derive(Clone, Default)]
struct Frame {
    /// Each team's place in its diagram.
    nodes: Vec<u16>,
    counts: Vec<i16>,
    /// The bound here, and the part of it that comes from counters still open.
    bound: Cost,
    provisional: Cost,
    /// The least bound of anything finished or cut off below.
    lowest: Cost,
    children: Children,
    next: usize,
}

pub(super) struct Sweep<'a> {
    problem: &'a Problem,
    shared: Arc<SharedBounds>,
    frames: Vec<Frame>,
    /// The round being played; `None` before the start.
    depth: Option<usize>,
    pairer: Pairer,
    memo: Memo,
    key: Vec<u16>,
}

impl<'a> Sweep<'a> {
    pub fn new(problem: &'a Problem, shared: Arc<SharedBounds>) -> Self {
        let frame = Frame {
            nodes: vec![0; problem.teams],
            counts: shared.counters.fresh(),
            bound: shared.start,
            ..Frame::default()
        };
        Self {
            problem,
            shared,
            frames: vec![frame; problem.rounds + 1],
            depth: None,
            pairer: Pairer::new(problem.teams),
            memo: Memo::new(problem.rounds),
            key: Vec::new(),
        }
    }

    /// The labels chosen in `round`, by team.
    fn played(&self, round: usize) -> &[u8] {
        self.frames[round].children.labels(self.frames[round].next - 1)
    }

    fn write_key(&mut self, depth: usize) {
        self.key.clone_from(&self.frames[depth].nodes);
        self.shared.counters.write_state(depth, &self.frames[depth].counts, &mut self.key);
    }

    fn expand(&mut self, depth: usize, horizon: Cost) -> u64 {
        let frame = &mut self.frames[depth];
        // What open counters are sure to cost never falls, so it need not be made room for again.
        let room = horizon - frame.bound;
        let work = self.pairer.list(
            &self.shared.reduced_costs,
            depth,
            &frame.nodes,
            room,
            &mut frame.children,
        );
        let left_out = frame.children.cheapest_left_out;
        (frame.next, frame.lowest) = (0, left_out.map_or(INFINITE, |cost| frame.bound + cost));
        self.depth = Some(depth);
        work
    }

    /// Plays the next child of the frame at `depth`. Returns its bound, unless it is to be searched.
    fn play(
        &mut self,
        depth: usize,
        threshold: Cost,
        turn: &mut Turn<'_, Solution>,
    ) -> Option<Cost> {
        let [frame, child] = self.frames.get_disjoint_mut([depth, depth + 1]).ok()?;
        let (cost, labels) = (frame.children.cost(frame.next), frame.children.labels(frame.next));
        frame.next += 1;
        self.shared.reduced_costs.advance(depth, labels, &frame.nodes, &mut child.nodes);
        child.counts.clone_from(&frame.counts);
        let Some((settled, provisional)) =
            self.shared.counters.advance(depth, labels, &mut child.counts)
        else {
            return Some(INFINITE);
        };
        child.bound = (frame.bound - frame.provisional + cost)
            .saturating_add(settled)
            .saturating_add(provisional);
        child.provisional = provisional;
        let bound = child.bound;
        if depth + 1 == self.problem.rounds && bound <= threshold {
            self.offer(turn);
        }
        if depth + 1 == self.problem.rounds || bound > self.horizon(threshold) {
            return Some(bound);
        }
        self.write_key(depth + 1);
        let known = self
            .memo
            .get(depth + 1, &self.key)
            .map(|to_go| if to_go >= INFINITE { INFINITE } else { bound + to_go });
        if known.is_some_and(|known| known > threshold) {
            return known;
        }
        let opening = || (0..=depth).flat_map(|round| self.played(round)).copied().collect();
        (depth + 1 == self.opening_rounds() && !self.shared.progress().claimed.insert(opening()))
            .then_some(bound)
    }

    /// States not seen before are searched up to this bound.
    fn horizon(&self, threshold: Cost) -> Cost {
        if self.shared.exhaustive { UNLIMITED } else { threshold }
    }

    /// Workers share out the states after this many rounds, of which there must be plenty.
    fn opening_rounds(&self) -> usize {
        if self.problem.teams >= 8 { 1 } else { 2 }
    }

    fn offer(&self, turn: &mut Turn<'_, Solution>) {
        let mut solution = Solution::default();
        for round in 0..self.problem.rounds {
            let pairs = self.played(round).iter().enumerate().filter_map(|(team, &label)| {
                Label(label.into()).pair(team).filter(|pair| pair.0 == team)
            });
            solution.matches.extend(pairs.map(|(home, away)| Placed {
                round,
                home,
                away,
                crew: Vec::new(),
            }));
        }
        turn.spend(20 * (solution.matches.len() + self.problem.constraints.len()) as u64);
        if let Some(cost) = self.problem.evaluate(&solution) {
            turn.offer(cost, solution);
        }
    }

    fn finish(&self, turn: &mut Turn<'_, Solution>) {
        let mut progress = self.shared.progress();
        let cutoff = progress.cutoff.map_or(turn.cutoff(), |earlier| earlier.min(turn.cutoff()));
        progress.cutoff = Some(cutoff);
        progress.running -= 1;
        if progress.running == 0 {
            turn.prove(cutoff);
        }
    }
}

impl Worker<Solution> for Sweep<'_> {
    fn name(&self) -> &str {
        "sweep"
    }

    fn step(&mut self, turn: &mut Turn<'_, Solution>) -> f64 {
        let mut work = 0;
        while turn.spend(work) {
            let threshold = (turn.cutoff() - 1).saturating_mul(self.shared.scale).min(UNLIMITED);
            let horizon = self.horizon(threshold);
            let Some(depth) = self.depth else {
                self.shared.progress().running += 1;
                work = self.expand(0, horizon);
                continue;
            };
            let frame = &mut self.frames[depth];
            if frame.children.len() > 4 * MAX_CHILDREN {
                // It stays counted as running, so that no other worker claims the proof.
                return 0.0;
            }
            work = 6 + self.shared.counters.work(depth);
            let next = (frame.next < frame.children.len())
                .then(|| frame.bound + frame.children.cost(frame.next));
            if next.is_some_and(|bound| bound <= horizon) {
                turn.stats.nodes += 1;
                match self.play(depth, threshold, turn) {
                    Some(bound) => self.frames[depth].lowest = self.frames[depth].lowest.min(bound),
                    None => work += self.expand(depth + 1, horizon),
                }
                continue;
            }
            let lowest = frame.lowest.min(next.unwrap_or(INFINITE)).min(INFINITE);
            let to_go = if lowest >= INFINITE { INFINITE } else { lowest - frame.bound };
            if depth == 0 {
                self.finish(turn);
                return 0.0;
            }
            if depth >= self.opening_rounds() {
                self.write_key(depth);
                self.memo.insert(depth, &self.key, to_go);
            }
            self.frames[depth - 1].lowest = self.frames[depth - 1].lowest.min(lowest);
            self.depth = Some(depth - 1);
        }
        1.0
    }
}

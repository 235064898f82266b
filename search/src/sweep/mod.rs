//! Depth-first branch and bound over whole rounds, with a transposition table, after Uthus, Riddle
//! and Guesgen (2012). On small fixtures without referees it proves far sooner than the engine.
//!
//! Every team walks its own diagram, whose edges carry reduced costs at fixed multipliers, so a
//! bound costs one addition a game. What a search below a state has shown is remembered, and reused
//! when other opening rounds lead to the same state.

mod counters;
mod memo;
mod reduced_costs;
mod round;
mod shared;

use std::sync::Arc;

use matchday_core::portfolio::{Turn, Worker};
use matchday_core::{Cost, INFINITE};

use crate::diagrams::Label;
use crate::params::SearchParams;
use crate::problem::{Placed, Problem, Solution};
pub(super) use counters::most_break_penalties;
use memo::Memo;
use round::{Children, Pairer};
pub(super) use shared::{SharedBounds, suits};

/// Stands for no limit, and leaves room to add to it. [`SharedBounds::new`] sees to it that no
/// schedule's bound comes near.
const UNLIMITED: Cost = INFINITE / 2;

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
    params: &'a SearchParams,
    shared: Arc<SharedBounds>,
    frames: Vec<Frame>,
    /// The round being played; `None` before the start.
    depth: Option<usize>,
    pairer: Pairer,
    memo: Memo,
    key: Vec<u16>,
}

impl<'a> Sweep<'a> {
    pub fn new(problem: &'a Problem, params: &'a SearchParams, shared: Arc<SharedBounds>) -> Self {
        let frame = Frame {
            nodes: vec![0; problem.teams],
            counts: shared.counters.fresh(),
            bound: shared.start,
            ..Frame::default()
        };
        Self {
            problem,
            params,
            shared,
            frames: vec![frame; problem.rounds + 1],
            depth: None,
            pairer: Pairer::new(problem.teams, params.sweep.children),
            memo: Memo::new(problem.rounds, params.sweep.memo_megabytes << 20),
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
        // The bound includes what the open counters are sure to cost, and that never falls. So a
        // round whose reduced costs alone pass the horizon need not be listed.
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
        let taken =
            depth + 1 == self.opening_rounds() && !self.shared.progress().claimed.insert(opening());
        turn.stats.splits += u64::from(taken);
        taken.then_some(bound)
    }

    /// States not seen before are searched up to this bound.
    fn horizon(&self, threshold: Cost) -> Cost {
        if self.shared.exhaustive { UNLIMITED } else { threshold }
    }

    /// Workers share out the states after this many rounds, of which there must be plenty.
    fn opening_rounds(&self) -> usize {
        if self.problem.teams >= self.params.sweep.one_round_opening { 1 } else { 2 }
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
                slot: 0,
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
            let threshold =
                (turn.cutoff() - 1).saturating_mul(self.shared.scale).clamp(-UNLIMITED, UNLIMITED);
            let horizon = self.horizon(threshold);
            let Some(depth) = self.depth else {
                self.shared.progress().running += 1;
                work = self.expand(0, horizon);
                continue;
            };
            let frame = &mut self.frames[depth];
            if self.pairer.gave_up_on(&frame.children) {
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

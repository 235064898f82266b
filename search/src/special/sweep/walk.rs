//! One worker's way through the rounds: each team's place in its diagram, the bound that follows from
//! the reduced costs, and the memo of states already searched.

use matchday_core::portfolio::{Stats, Turn};
use matchday_core::{Cost, INFINITE};

use super::memo::Memo;
use super::round::{Children, Pairer};
use super::shared::SharedBounds;
use crate::diagrams::Label;
use crate::params::SearchParams;
use crate::problem::{Placed, Problem, Round, Solution};
use crate::special::descent::{self, Rounds, Step};

/// Stands for no limit, and leaves room to add to it. [`SharedBounds::new`] sees to it that no
/// schedule's bound comes near.
const UNLIMITED: Cost = INFINITE / 2;

#[derive(Clone, Default)]
pub(super) struct Frame {
    round: Round,
    /// Each team's place in its diagram.
    nodes: Vec<u16>,
    counts: Vec<i16>,
    /// The bound here, and the part of it that comes from counters still open.
    bound: Cost,
    provisional: Cost,
    /// The least bound of anything finished or cut off below, unless it is shared.
    lowest: Cost,
    is_shared: bool,
    children: Children,
    /// The children that are untried.
    next: usize,
    end: usize,
}

impl descent::Frame for Frame {
    fn split(&mut self) -> Option<Self> {
        let other = (self.next < self.end).then(|| self.clone())?;
        self.abandon();
        Some(other)
    }

    fn abandon(&mut self) {
        self.end = self.next;
    }

    fn mark_shared(&mut self) {
        self.is_shared = true;
    }
}

pub(super) struct Walk<'a> {
    problem: &'a Problem,
    shared: &'a SharedBounds,
    pairer: Pairer,
    memo: Memo,
    key: Vec<u16>,
    /// The highest bound of a schedule that is wanted.
    threshold: Cost,
    /// Whether it has skipped a round with too many ways to play it.
    pub gave_up: bool,
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem, params: &SearchParams, shared: &'a SharedBounds) -> Self {
        Self {
            problem,
            shared,
            pairer: Pairer::new(problem.teams, params.sweep.children),
            memo: Memo::new(problem.rounds, params.sweep.memo_megabytes << 20),
            key: Vec::new(),
            threshold: UNLIMITED,
            gave_up: false,
        }
    }

    pub fn set_cutoff(&mut self, cutoff: Cost) {
        self.threshold =
            (cutoff - 1).saturating_mul(self.shared.scale).clamp(-UNLIMITED, UNLIMITED);
    }

    pub fn root(&mut self, stats: &mut Stats) -> Frame {
        let (nodes, counts) = (vec![0; self.problem.teams], self.shared.counters.fresh());
        let mut root = Frame { nodes, counts, bound: self.shared.start, ..Frame::default() };
        self.expand(&mut root, stats);
        root
    }

    /// States not seen before are searched up to this bound.
    fn horizon(&self) -> Cost {
        if self.shared.exhaustive { UNLIMITED } else { self.threshold }
    }

    fn write_key(&mut self, frame: &Frame) {
        self.key.clone_from(&frame.nodes);
        self.shared.counters.write_state(frame.round, &frame.counts, &mut self.key);
    }

    fn expand(&mut self, frame: &mut Frame, stats: &mut Stats) {
        // The bound includes what the open counters are sure to cost, and that never falls. So a
        // round whose reduced costs alone pass the horizon need not be listed.
        let (room, costs) = (self.horizon() - frame.bound, &self.shared.reduced_costs);
        stats.work += self.pairer.list(costs, frame.round, &frame.nodes, room, &mut frame.children);
        self.gave_up |= self.pairer.gave_up_on(&frame.children);
        frame.lowest = frame.children.cheapest_left_out.map_or(INFINITE, |cost| frame.bound + cost);
        (frame.next, frame.end, frame.is_shared) = (0, frame.children.len(), false);
    }

    /// Plays the frame's next child. Returns its bound, unless it is to be searched.
    #[inline]
    fn play(&mut self, frame: &mut Frame, child: &mut Frame) -> Option<Cost> {
        let (cost, labels) = (frame.children.cost(frame.next), frame.children.labels(frame.next));
        frame.next += 1;
        self.shared.reduced_costs.advance(frame.round, labels, &frame.nodes, &mut child.nodes);
        child.counts.clone_from(&frame.counts);
        let Some((settled, provisional)) =
            self.shared.counters.advance(frame.round, labels, &mut child.counts)
        else {
            return Some(INFINITE);
        };
        let bound = (frame.bound - frame.provisional + cost)
            .saturating_add(settled)
            .saturating_add(provisional);
        (child.round, child.bound, child.provisional) = (frame.round + 1, bound, provisional);
        if child.round == self.problem.rounds || bound > self.horizon() {
            return Some(bound);
        }
        self.write_key(child);
        let to_go = self.memo.get(child.round, &self.key)?;
        Some(if to_go >= INFINITE { INFINITE } else { bound + to_go })
            .filter(|&b| b > self.threshold)
    }
}

impl Rounds for Walk<'_> {
    type Frame = Frame;

    #[inline]
    fn branch(&mut self, frame: &mut Frame, child: &mut Frame, stats: &mut Stats) -> Step {
        stats.work += 6 + self.shared.counters.work(frame.round);
        let next = (frame.next < frame.end).then(|| frame.bound + frame.children.cost(frame.next));
        if self.gave_up || next.is_none_or(|bound| bound > self.horizon()) {
            frame.lowest = frame.lowest.min(next.unwrap_or(INFINITE)).min(INFINITE);
            return Step::Exhausted;
        }
        stats.nodes += 1;
        let Some(bound) = self.play(frame, child) else {
            self.expand(child, stats);
            return Step::Descend;
        };
        frame.lowest = frame.lowest.min(bound);
        let is_last = frame.round + 1 == self.problem.rounds;
        if is_last && bound <= self.threshold { Step::Leaf } else { Step::Stay }
    }

    fn close(&mut self, frame: &Frame, parent: Option<&mut Frame>) {
        let Some(parent) = parent.filter(|_| !frame.is_shared) else { return };
        let to_go = if frame.lowest >= INFINITE { INFINITE } else { frame.lowest - frame.bound };
        self.write_key(frame);
        self.memo.insert(frame.round, &self.key, to_go);
        parent.lowest = parent.lowest.min(frame.lowest);
    }

    fn offer(&mut self, path: &[Frame], turn: &mut Turn<'_, Solution>) {
        let mut solution = Solution::default();
        for frame in path {
            let labels = frame.children.labels(frame.next - 1).iter().enumerate();
            let pairs = labels.filter_map(|(team, &label)| {
                Label(label.into()).pair(team).filter(|pair| pair.0 == team)
            });
            solution.matches.extend(pairs.map(|pair| Placed::new(frame.round, pair)));
        }
        turn.spend(20 * (solution.matches.len() + self.problem.constraints.len()) as u64);
        if let Some(cost) = self.problem.evaluate(&solution) {
            turn.offer(cost, solution);
            self.set_cutoff(turn.cutoff());
        }
    }
}

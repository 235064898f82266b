//! The cooling schedule, as restarts of growing length (Walsh, 1999): where each cycle starts, and
//! how long it takes. The time that a league needs is not known beforehand.
//!
//! Cycles run in rounds. A round gives every approach one cycle of the same length, and each round
//! is longer than the last. When the run's limit comes into sight, the approach that did best gets
//! all the time that is left.

use super::packing;
use crate::params::AnnealParams;
use crate::problem::{ConstraintKind, Cost, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// The best schedule known; while there is none, the schedule that the search was given.
    Best,
    /// The same, but it stays cold while the weights rise, so that the cheapest mending comes first.
    Mend,
    Random,
    /// The circle method, whose teams and rounds are put in order before single matches move.
    Circles,
    /// The same with the first round that spreads carry-over effects best.
    Starter,
    /// No game at all, for a packing.
    Empty,
}

impl Start {
    /// Whether its shape is worth keeping, so that whole teams and rounds move first.
    pub fn is_ordered(self) -> bool {
        matches!(self, Self::Circles | Self::Starter)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Approach {
    pub start: Start,
    /// Whether games may be missing on the way.
    pub packs: bool,
    /// How much of the cooling is left out at its hot end, from 0 to 1.
    pub start_fraction: f64,
    /// Whether hard constraints are heavy throughout, so that it hardly ever breaks one.
    pub cautious: bool,
}

impl Approach {
    const fn new(start: Start, packs: bool, start_fraction: f64) -> Self {
        Self { start, packs, start_fraction, cautious: false }
    }

    /// What ends a run: it keeps most of the best schedule.
    fn polish(params: &AnnealParams) -> Self {
        Self { cautious: true, ..Self::new(Start::Best, false, params.cooling.polish_start) }
    }

    /// The approaches that stay near the best schedule.
    pub fn for_polish(can_pack: bool, params: &AnnealParams) -> impl Iterator<Item = Self> {
        let repack = can_pack.then(|| Self::new(Start::Best, true, params.packing.shaping));
        repack.into_iter().chain([Self::polish(params)])
    }

    /// What a repair begins with: it keeps as much of the old schedule as it can.
    pub fn mend(params: &AnnealParams) -> Self {
        Self::new(Start::Mend, false, params.cooling.mend_start)
    }

    /// The approaches to a first valid fixture.
    pub fn for_fixture(problem: &Problem, can_pack: bool, params: &AnnealParams) -> Vec<Self> {
        let mut approaches = vec![Self::new(Start::Random, false, 0.0)];
        if can_pack {
            approaches.push(Self::new(Start::Empty, true, 0.0));
        }
        approaches.push(Self::new(Start::Circles, false, 1.0));
        // With slots to follow, any valid fixture will do, and circles give one soonest.
        let cycles = &params.cycles;
        let large =
            if problem.timetable.is_some() { cycles.small_games } else { cycles.large_games };
        if prices_breaks(problem) || problem.games.len() > large {
            approaches.rotate_right(1);
        }
        approaches
    }

    /// The approaches to valid slots or crews, given a valid fixture.
    pub fn for_crews(problem: &Problem, params: &AnnealParams) -> Vec<Self> {
        let mut approaches = vec![Self::new(Start::Best, false, 0.0)];
        if problem.timetable.is_none() || problem.games.len() <= params.cycles.small_games {
            approaches.push(Self::new(Start::Random, false, 0.0));
        }
        approaches
    }

    /// The approaches to a cheaper schedule.
    pub fn for_cost(problem: &Problem, can_pack: bool, params: &AnnealParams) -> Vec<Self> {
        let mut approaches = Vec::new();
        if prices_breaks(problem) {
            approaches.push(Self::new(Start::Circles, false, params.cooling.circle_start));
        }
        if problem.costs.carry_over.is_some() {
            approaches.push(Self::new(Start::Starter, false, params.cooling.circle_start));
        }
        approaches.push(Self::new(Start::Best, false, 0.0));
        if can_pack && packing::suits(problem) {
            approaches.push(Self::new(Start::Empty, true, 0.0));
        }
        // Few fixtures of a small league are within reach of each other.
        if problem.games.len() <= params.cycles.small_games {
            approaches.push(Self::new(Start::Random, false, 0.0));
        }
        approaches
    }
}

fn prices_breaks(problem: &Problem) -> bool {
    problem
        .constraints
        .iter()
        .any(|c| !c.is_hard() && matches!(c.kind, ConstraintKind::Breaks { .. }))
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Length {
    Effort(u64),
    /// From one elapsed share of the run to another.
    Shares(f64, f64),
}

/// How well a cycle did, the lowest being best: its least distance from valid, then its cost.
pub(super) type Score = (i64, Cost);
pub(super) const WORST: Score = (i64::MAX, Cost::MAX);

pub(super) struct CoolingSchedule {
    approaches: Vec<Approach>,
    /// The score of each approach's latest cycle.
    scores: Vec<Score>,
    /// The approach of the current cycle, unless that is the last of the run.
    current: Option<usize>,
    cycles: usize,
    length: u64,
    /// Beyond this length many cycles do better than one, so they grow only slowly.
    pub longest: u64,
    /// The elapsed share when the schedule was made.
    born: f64,
}

impl CoolingSchedule {
    pub fn new(
        approaches: Vec<Approach>,
        games: usize,
        first: u64,
        share: f64,
        params: &AnnealParams,
    ) -> Self {
        let length = (games as u64 + 10) * first;
        let longest =
            (games as u64).saturating_pow(3).saturating_mul(params.cycles.longest).max(length);
        let scores = vec![WORST; approaches.len()];
        Self { approaches, scores, current: None, cycles: 0, length, longest, born: share }
    }

    /// Whether the cycles have stopped growing fast, so that there will be many of a kind.
    pub fn is_mature(&self) -> bool {
        self.length >= self.longest
    }

    /// The next cycle, given the score of the last, the effort so far and the run's elapsed share.
    pub fn next(
        &mut self,
        score: Score,
        effort: u64,
        share: f64,
        params: &AnnealParams,
    ) -> (Approach, Length) {
        let cycles = &params.cycles;
        let count = self.approaches.len();
        match self.current.take() {
            Some(approach) => self.scores[approach] = score,
            None if self.cycles > 0 => {
                return (Approach::polish(params), Length::Shares(share, 1.0));
            }
            None => {}
        }
        let position = self.cycles % count;
        if position == 0 && self.cycles > 0 {
            self.length = (self.length * cycles.growth)
                .min(self.longest)
                .max(self.length + self.length / cycles.slow_growth_divisor);
            let left = effort as f64 * (1.0 - share) / (share - self.born);
            let round = (self.length * count as u64) as f64;
            if share > self.born && left < cycles.last_rounds * round {
                let best = (0..count).min_by_key(|&approach| self.scores[approach]).unwrap_or(0);
                let end = 1.0 - cycles.polish * (1.0 - share);
                return (self.approaches[best], Length::Shares(share, end));
            }
        }
        self.cycles += 1;
        self.current = Some(position);
        let approach = self.approaches[position];
        // The circle method either leads from the start or has little to give, and nothing catches
        // up with a packing.
        let leader = (0..count).min_by_key(|&approach| self.scores[approach]).unwrap_or(0);
        let trails = self.scores[leader] < self.scores[position];
        let is_beaten =
            approach.start.is_ordered() || self.approaches[leader].packs && !approach.packs;
        let cut = if trails && is_beaten { cycles.trailing_cut } else { 1 };
        (approach, Length::Effort(self.length / cut))
    }
}

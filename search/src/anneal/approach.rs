//! The approaches that an annealer tries in turn: where a cycle starts, and how it goes on from there.

use crate::params::{AnnealParams, PackingParams, between};
use crate::problem::{ConstraintKind, Problem};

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
    /// If games may be missing on the way, the first temperature as a share of a small move's cost.
    pub packing: Option<f64>,
    /// How much of the cooling is left out at its hot end, from 0 to 1.
    pub start_fraction: f64,
    /// Whether hard constraints are heavy throughout, so that it hardly ever breaks one.
    pub cautious: bool,
}

impl Approach {
    const fn new(start: Start, start_fraction: f64) -> Self {
        Self { start, packing: None, start_fraction, cautious: false }
    }

    fn pack(params: &AnnealParams) -> Self {
        Self { packing: Some(params.packing.first), ..Self::new(Start::Empty, 0.0) }
    }

    pub fn packs(&self) -> bool {
        self.packing.is_some()
    }

    /// How far the cooling has come, at some progress of the cycle.
    pub fn cooled(&self, progress: f64) -> f64 {
        self.start_fraction + (1.0 - self.start_fraction) * progress
    }

    /// The neighbourhoods of the best schedule. The hotter a packing starts, the more it undoes.
    pub fn for_polish(packs: bool, params: &AnnealParams) -> Vec<Self> {
        let PackingParams { coldest_repack, hottest_repack, shaping, .. } = params.packing;
        let repack = |step| Self {
            packing: Some(between(coldest_repack, hottest_repack, step)),
            ..Self::new(Start::Best, shaping)
        };
        let cautious =
            Self { cautious: true, ..Self::new(Start::Best, params.cooling.polish_start) };
        [0.0, 0.5, 1.0].into_iter().filter(|_| packs).map(repack).chain([cautious]).collect()
    }

    /// What a repair begins with: it keeps as much of the old schedule as it can.
    pub fn mend(params: &AnnealParams) -> Self {
        Self::new(Start::Mend, params.cooling.mend_start)
    }

    /// The approaches to a first valid fixture.
    pub fn for_fixture(problem: &Problem, can_pack: bool, params: &AnnealParams) -> Vec<Self> {
        let mut approaches = vec![Self::new(Start::Random, 0.0)];
        if can_pack {
            approaches.push(Self::pack(params));
        }
        approaches.push(Self::new(Start::Circles, 1.0));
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
        let mut approaches = vec![Self::new(Start::Best, 0.0)];
        if problem.timetable.is_none() || problem.games.len() <= params.cycles.small_games {
            approaches.push(Self::new(Start::Random, 0.0));
        }
        approaches
    }

    /// The approaches to a cheaper schedule.
    pub fn for_cost(problem: &Problem, packs: bool, params: &AnnealParams) -> Vec<Self> {
        let mut approaches = Vec::new();
        if prices_breaks(problem) {
            approaches.push(Self::new(Start::Circles, params.cooling.circle_start));
        }
        if problem.costs.carry_over.is_some() {
            approaches.push(Self::new(Start::Starter, params.cooling.circle_start));
        }
        approaches.push(Self::new(Start::Best, 0.0));
        if packs {
            approaches.push(Self::pack(params));
        }
        // Few fixtures of a small league are within reach of each other.
        if problem.games.len() <= params.cycles.small_games {
            approaches.push(Self::new(Start::Random, 0.0));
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

//! The cooling schedule, as restarts of growing length (Walsh, 1999): which approach each cycle takes,
//! and for how long. The time that a league needs is not known beforehand.
//!
//! Cycles run in rounds. A round gives every approach one cycle of the same length, and each round
//! is longer than the last. When the run's limit comes into sight, the approach that did best gets
//! most of the time that is left. The rest is variable neighbourhood search (Mladenović and Hansen,
//! 1997) around the best schedule, by the bandit that stays after a win and else moves on (Robbins, 1952).

use super::approach::{Approach, Start};
use crate::params::AnnealParams;
use crate::problem::Cost;

#[derive(Clone, Copy, Debug)]
pub(super) enum Length {
    Effort(u64),
    /// From one elapsed share of the run to another.
    Shares(f64, f64),
}

impl Length {
    /// The share of the cycle that some effort takes, if `spent` has brought it to `progress`.
    pub fn share_of(self, effort: u64, spent: u64, progress: f64) -> f64 {
        match self {
            Self::Effort(length) => effort as f64 / length as f64,
            Self::Shares(..) => effort as f64 * progress / spent.max(effort) as f64,
        }
    }
}

/// How well a cycle did, the lowest being best: its least distance from valid, then its cost.
pub(super) type Score = (i64, Cost);
pub(super) const WORST: Score = (i64::MAX, Cost::MAX);

#[derive(Clone, Copy)]
enum Phase {
    /// With the approach of the current cycle.
    Rounds(Option<usize>),
    /// With the next neighbourhood to try, and the share of the run for each cycle.
    Polish(usize, f64),
}

pub(super) struct CoolingSchedule {
    approaches: Vec<Approach>,
    /// The score of each approach's latest cycle.
    scores: Vec<Score>,
    neighbourhoods: Vec<Approach>,
    phase: Phase,
    cycles: usize,
    length: u64,
    /// Beyond this length many cycles do better than one, so they grow only slowly.
    pub longest: u64,
    /// The elapsed share when the schedule was made.
    born: f64,
}

impl CoolingSchedule {
    pub fn new(
        [approaches, neighbourhoods]: [Vec<Approach>; 2],
        games: usize,
        first: u64,
        share: f64,
        params: &AnnealParams,
    ) -> Self {
        let length = (games as u64 + 10) * first;
        let longest =
            (games as u64).saturating_pow(3).saturating_mul(params.cycles.longest).max(length);
        let scores = vec![WORST; approaches.len()];
        let phase = Phase::Rounds(None);
        Self { approaches, scores, neighbourhoods, phase, cycles: 0, length, longest, born: share }
    }

    /// Whether the cycles have stopped growing fast, so that there will be many of a kind.
    pub fn is_mature(&self) -> bool {
        self.length >= self.longest
    }

    /// The next cycle, given the score of the last and whether it beat the best schedule, the effort
    /// so far and the run's elapsed share.
    pub fn next(
        &mut self,
        (score, won): (Score, bool),
        effort: u64,
        share: f64,
        params: &AnnealParams,
    ) -> (Approach, Length) {
        let (cycles, count) = (&params.cycles, self.approaches.len());
        match self.phase {
            Phase::Rounds(current) => current.into_iter().for_each(|at| self.scores[at] = score),
            Phase::Polish(next, step) => {
                return self.polish(next - usize::from(won && next > 0), share, step);
            }
        }
        let leader = (0..count).min_by_key(|&approach| self.scores[approach]).unwrap_or(0);
        let position = self.cycles % count;
        if position == 0 && self.cycles > 0 {
            self.length = (self.length * cycles.growth)
                .min(self.longest)
                .max(self.length + self.length / cycles.slow_growth_divisor);
            let left = effort as f64 * (1.0 - share) / (share - self.born);
            let round = (self.length * count as u64) as f64;
            if share > self.born && left < cycles.last_rounds * round {
                return self.last(self.approaches[leader], share, params);
            }
        }
        self.cycles += 1;
        self.phase = Phase::Rounds(Some(position));
        let approach = self.approaches[position];
        // The circle method either leads from the start or has little to give, and nothing catches
        // up with a packing.
        let trails = self.scores[leader] < self.scores[position];
        let is_beaten =
            approach.start.is_ordered() || self.approaches[leader].packs() && !approach.packs();
        let cut = if trails && is_beaten { cycles.trailing_cut } else { 1 };
        (approach, Length::Effort(self.length / cut))
    }

    /// The long cycle that ends the rounds, unless those were of neighbourhoods already.
    fn last(&mut self, leader: Approach, share: f64, params: &AnnealParams) -> (Approach, Length) {
        let (kept, cycles) = match self.neighbourhoods.iter().any(Approach::packs) {
            true => (params.packing.polish, params.packing.polish_cycles),
            false => (params.cycles.polish, 1.0),
        };
        if self.approaches.iter().any(|approach| approach.start == Start::Best && approach.packs())
        {
            return self.polish(0, share, (1.0 - share) / cycles);
        }
        self.phase = Phase::Polish(0, kept * (1.0 - share) / cycles);
        (leader, Length::Shares(share, 1.0 - kept * (1.0 - share)))
    }

    fn polish(&mut self, at: usize, share: f64, step: f64) -> (Approach, Length) {
        self.phase = Phase::Polish(at + 1, step);
        (
            self.neighbourhoods[at % self.neighbourhoods.len()],
            Length::Shares(share, (share + step).min(1.0)),
        )
    }
}

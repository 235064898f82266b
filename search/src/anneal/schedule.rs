//! What each cooling cycle does: where it starts, how long it takes and how hot it is.
//!
//! Cycles run in sweeps. A sweep gives every approach one cycle of the same length, and each sweep
//! is longer than the last. When the run's limit comes into sight, the approach that did best gets
//! all the time that is left.

use super::weights::EpochSettings;
use crate::problem::{ConstraintKind, Cost, Problem};

/// The most games of a league that counts as small.
pub(super) const SMALL_LEAGUE: usize = 60;
/// With more games than this, a random fixture takes long to build.
const LARGE_LEAGUE: usize = 5000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// The best schedule known; while there is none, the schedule that the search was given.
    Best,
    Random,
    /// The circle method, whose teams and rounds are put in order before single matches move.
    Circles,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Approach {
    pub start: Start,
    /// Whether two teams may meet too often or too seldom on the way.
    pub loose: bool,
    /// How much of the cooling is left out at its hot end, from 0 to 1.
    pub start_fraction: f64,
    /// Whether hard constraints are heavy throughout, so that it hardly ever breaks one.
    pub cautious: bool,
}

impl Approach {
    const fn new(start: Start, loose: bool, start_fraction: f64) -> Self {
        Self { start, loose, start_fraction, cautious: false }
    }

    /// What ends a run: it keeps most of the best schedule.
    pub const POLISH: Self = Self { cautious: true, ..Self::new(Start::Best, false, 0.5) };

    /// The approaches to a first valid fixture.
    pub fn for_fixture(problem: &Problem) -> Vec<Self> {
        let mut approaches = vec![
            Self::new(Start::Random, false, 0.0),
            Self::new(Start::Random, true, 0.0),
            Self::new(Start::Circles, true, 1.0),
        ];
        if prices_breaks(problem) || problem.games.len() > LARGE_LEAGUE {
            approaches.rotate_right(1);
        }
        approaches
    }

    /// The approaches to valid crews, given a valid fixture.
    pub fn for_crews() -> Vec<Self> {
        vec![Self::new(Start::Best, false, 0.0), Self::new(Start::Random, false, 0.0)]
    }

    /// The approaches to a cheaper schedule.
    pub fn for_cost(problem: &Problem, can_loosen: bool) -> Vec<Self> {
        let mut approaches = Vec::new();
        if prices_breaks(problem) {
            approaches.push(Self::new(Start::Circles, can_loosen, 0.7));
        }
        approaches.push(Self::new(Start::Best, false, 0.0));
        if can_loosen {
            approaches.push(Self::new(Start::Best, true, 0.2));
        }
        // Few fixtures of a small league are within reach of each other.
        if problem.games.len() <= SMALL_LEAGUE {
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

/// The temperatures that suit a problem's costs.
#[derive(Clone, Copy, Debug)]
pub(super) struct TemperatureRange {
    /// The mean change in cost of a small move.
    pub typical: f64,
    hot: f64,
    cold: f64,
    coldest: f64,
}

/// At this share of a change in cost, the temperature hardly ever allows it.
const FROZEN: f64 = 0.12;
/// The share of a cooling that is slow.
const KNEE: f64 = 0.85;
/// What the boost of a broken hard term gains in an epoch.
const BOOST: f64 = 0.03;
/// The pace of the weights in a long cycle.
const PACE: f64 = 0.002;

fn between(from: f64, to: f64, progress: f64) -> f64 {
    from * libm::pow(to / from, progress.min(1.0))
}

impl TemperatureRange {
    /// From sampled changes in cost, in order; `None` if there are none.
    pub fn of(changes: &[f64], staffed: bool) -> Option<Self> {
        let (quartile, least) = (*changes.get(changes.len() / 4)?, changes[changes.len() / 20]);
        let typical = changes.iter().sum::<f64>() / changes.len() as f64;
        let cold = least * FROZEN;
        // Referees' moves have gentler barriers than those of matches.
        let hot = (typical * quartile).sqrt() * if staffed { 0.45 } else { 0.9 };
        Some(Self { typical, hot, cold, coldest: changes[0] * FROZEN })
    }

    /// Moves the range towards the temperature at which a cycle made its last improvement.
    pub fn learn(&mut self, temperature: f64) {
        if temperature > self.hot * 0.3 {
            self.hot = (self.hot * 1.3).min(self.typical * 0.7).max(self.hot);
        }
        self.cold = (self.cold * temperature * 0.6).sqrt().min(self.hot / 4.0).max(self.coldest);
    }

    /// The settings at some point of a cooling, from 0 to 1.
    pub fn settings(&self, progress: f64) -> EpochSettings {
        // Most is decided at the warm end; what lies below the knee only settles details.
        let knee = self.cold.max(self.hot / 14.0);
        let temperature = match progress < KNEE {
            true => between(self.hot, knee, progress / KNEE),
            false => between(knee, self.cold, (progress - KNEE) / (1.0 - KNEE)),
        };
        let (lightest, heaviest) = (temperature * 2.0, self.typical * 10.0);
        let tolerance = between(3.0, 0.3, progress);
        EpochSettings {
            temperature,
            lightest,
            heaviest,
            tolerance,
            warmth: if progress < KNEE { 0.06 } else { 0.0 },
            fixture_weight: 1.0,
            pace: PACE,
            boost: BOOST,
        }
    }
}

/// The settings where there are no costs, so that the weights alone do the cooling.
pub(super) fn costless_settings(progress: f64, loose: bool) -> EpochSettings {
    let (first, last) = if loose { (2.5, 6.5) } else { (3.5, 9.0) };
    let weight = between(first, last, progress);
    EpochSettings {
        temperature: 1.0,
        lightest: weight,
        heaviest: weight,
        tolerance: 0.0,
        warmth: 0.0,
        fixture_weight: 1.0,
        pace: PACE,
        boost: BOOST,
    }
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
    /// The approach of the current cycle, unless that is outside the sweeps.
    current: Option<usize>,
    cycles: usize,
    length: u64,
    /// Beyond this length many cycles do better than one, so sweeps grow only slowly.
    pub longest: u64,
    /// The elapsed share when the schedule was made.
    born: f64,
}

/// Each sweep is this many times as long as the one before.
const GROWTH: u64 = 3;
/// The share of a run that is kept for polishing.
const POLISH_SHARE: f64 = 0.05;

impl CoolingSchedule {
    pub fn new(approaches: Vec<Approach>, games: usize, first: u64, share: f64) -> Self {
        let length = (games as u64 + 10) * first;
        let longest = (games as u64).saturating_pow(3).saturating_mul(100).max(length);
        let scores = vec![WORST; approaches.len()];
        Self { approaches, scores, current: None, cycles: 0, length, longest, born: share }
    }

    /// Whether the cycles have stopped growing fast, so that there will be many of a kind.
    pub fn is_mature(&self) -> bool {
        self.length >= self.longest
    }

    /// The next cycle, given the score of the last, the effort so far and the run's elapsed share.
    pub fn next(&mut self, score: Score, effort: u64, share: f64) -> (Approach, Length) {
        let count = self.approaches.len();
        match self.current.take() {
            Some(approach) => self.scores[approach] = score,
            None if self.cycles > 0 => return (Approach::POLISH, Length::Shares(share, 1.0)),
            None => {}
        }
        let position = self.cycles % count;
        if position == 0 && self.cycles > 0 {
            self.length =
                (self.length * GROWTH).min(self.longest).max(self.length + self.length / 12);
            let left = effort as f64 * (1.0 - share) / (share - self.born);
            let sweep = (self.length * count as u64) as f64;
            if share > self.born && left < 4.0 * sweep {
                let best = (0..count).min_by_key(|&approach| self.scores[approach]).unwrap_or(0);
                let end = 1.0 - POLISH_SHARE * (1.0 - share);
                return (self.approaches[best], Length::Shares(share, end));
            }
        }
        self.cycles += 1;
        self.current = Some(position);
        let approach = self.approaches[position];
        // The circle method either leads from the start or has little to give.
        let trails = self.scores.iter().any(|&score| score < self.scores[position]);
        let cut = if approach.start == Start::Circles && trails { 4 } else { 1 };
        (approach, Length::Effort(self.length / cut))
    }
}

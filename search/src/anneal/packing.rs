//! Patterns first (Nemhauser and Trick, 1998), by annealing: every team has a whole home and away
//! pattern at all times, and games are packed into it. While many are missing the patterns move
//! freely, and still feel what their games will cost. Then the last games are squeezed in.
//!
//! Games only come and go while a few are missing, and the last gaps close by chance: the sooner,
//! the less the costs that keep them open count. So this annealing warms until the schedule is
//! valid. From then on it cools whenever it could no longer close below its best.

use super::early_reject::{EarlyReject, Slack};
use super::evaluator::{DeltaEvaluator, TIERS};
use super::moves::PackingMove;
use super::state::State;
use crate::params::{AnnealParams, PackingParams, between};
use crate::problem::{Cost, Problem, Round, Team};

/// The kinds of move are drawn from a table of about this many.
const WHEEL: usize = 256;

/// Whether it can lower the costs. It moves no crews or slots, and a vacancy hides the travel and the
/// carry-over effects beside it.
pub(super) fn suits(problem: &Problem) -> bool {
    problem.referees == 0
        && problem.timetable.is_none()
        && problem.costs.team_travel.is_none()
        && problem.costs.carry_over.is_none()
}

/// Where an epoch lies in its cycle.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    /// From 0 to 1.
    pub progress: f64,
    /// The share of the cycle that an epoch takes.
    pub step: f64,
}

pub(super) struct Packing {
    pub temperature: f64,
    /// The lowest that it has been.
    pub coldest: f64,
    /// The cost of its cheapest valid schedule.
    pub best: Option<Cost>,
    /// The least cost at which it would have closed with luck; `None` while it shapes the patterns.
    pub forecast: Option<Cost>,
    /// The first temperature, and that at the end of the shaping; `None` where there are no costs.
    temperatures: Option<[f64; 2]>,
    kinds: Vec<(PackingMove, Slack)>,
    wheel: Vec<u8>,
    /// By hard term, what it weighs above the others.
    boosts: Vec<f64>,
}

impl Packing {
    /// `first` is the first temperature, where there are costs.
    pub fn new(first: Option<f64>, evaluator: &DeltaEvaluator, params: &AnnealParams) -> Self {
        let (kinds, temperature) = (PackingMove::all(&params.packing), first.unwrap_or(1.0));
        let total: f64 = kinds.iter().map(|&(_, share)| share).sum();
        let places = |(at, &(_, share)): (usize, &(_, f64))| {
            vec![at as u8; (share / total * WHEEL as f64).ceil() as usize]
        };
        let slack = Slack::new(params.reject.first_slack * temperature);
        Self {
            temperature,
            coldest: temperature,
            best: evaluator.broken.is_empty().then_some(evaluator.cost),
            forecast: None,
            temperatures: first.map(|first| [first; 2]),
            kinds: kinds.map(|(kind, _)| (kind, slack)).into(),
            wheel: kinds.iter().enumerate().flat_map(places).collect(),
            boosts: vec![0.0; evaluator.hard.len()],
        }
    }

    /// Sets the temperature, the weights and the prices of an epoch.
    pub fn adapt<const W: usize>(&mut self, state: &mut State<'_, W>, stage: Stage) {
        let (params, games) = (&state.params.packing, state.problem.games.len() as f64);
        let shaped = stage.progress / params.shaping;
        let mut eased = 1.0;
        if let Some([first, shaped_at]) = self.temperatures {
            let pace = match shaped < 1.0 {
                true => shaping_pace(state.evaluator.distance() as f64 / games, shaped, params),
                false => self.closing_pace(&state.evaluator, stage.progress, params),
            };
            let factor = 1.0 + (pace * stage.step).clamp(-params.fastest_pace, params.fastest_pace);
            self.temperature =
                (self.temperature * factor).clamp(first / params.swing, first * params.swing);
            self.coldest = self.coldest.min(self.temperature);
            let shaped_at = if shaped < 1.0 { self.temperature } else { shaped_at };
            self.temperatures = Some([first, shaped_at]);
            eased = libm::log(self.temperature / shaped_at) / libm::log(params.easing);
        }
        // Costs help to eject games. The less they count, the more the rules must give way for
        // anything to move.
        let eased = eased.clamp(0.0, 1.0);
        let rate = libm::pow(stage.step * params.usual_epochs, params.scaling)
            * between(1.0, params.eased_rate, eased);
        let hard = between(params.first_hard, params.last_hard, shaped);
        self.weigh_hard(
            &mut state.evaluator,
            [rate, between(hard, params.eased_hard, eased)],
            params,
        );
        // A larger league has more games to lose by chance.
        let weight = libm::log(games) + params.weight - params.eased_weight * eased;
        state.reprice_vacancies([rate, weight.max(1.0)].map(|factor| factor * self.temperature));
    }

    fn closing_pace(&mut self, now: &DeltaEvaluator, progress: f64, params: &PackingParams) -> f64 {
        let closed = |gap: f64| now.cost + (gap * self.temperature) as Cost * now.distance();
        self.forecast = Some(closed(params.forecast).min(self.forecast.unwrap_or(Cost::MAX)));
        let closing = (progress - params.shaping) / (1.0 - params.shaping);
        match self.best {
            Some(best) if closed(params.hope) >= best => -params.cooling,
            Some(_) => params.rewarming,
            None => between(params.first_warming, params.last_warming, closing),
        }
    }

    /// `rate` is a factor on every change, and `weight` is in temperatures.
    fn weigh_hard(
        &mut self,
        evaluator: &mut DeltaEvaluator,
        [rate, weight]: [f64; 2],
        params: &PackingParams,
    ) {
        let kept = (1.0 - params.fade * rate).max(0.0);
        for (at, boost) in self.boosts.iter_mut().enumerate() {
            let term = evaluator.hard[at];
            *boost = *boost * kept + rate * params.hard_rate * f64::from(evaluator.units(term) > 0);
            evaluator.set_weight(term, self.temperature * (weight + *boost));
        }
        evaluator.effort += 2 * self.boosts.len() as u64;
    }

    /// Moves until the effort is at `end` or the schedule is its best so far, and counts the moves.
    /// `spots` are where rules are broken.
    pub fn pack<const W: usize>(
        &mut self,
        state: &mut State<'_, W>,
        spots: &[(Team, Round)],
        end: u64,
    ) -> u64 {
        let (problem, params, mut moves) = (state.problem, state.params, 0);
        let mut early_reject = EarlyReject::open();
        while state.evaluator.effort < end {
            state.evaluator.effort += 10;
            let Some(drawn) = state.rng.pick(&self.wheel) else { continue };
            let (kind, ref mut slack) = self.kinds[usize::from(drawn)];
            let stretch = match kind {
                PackingMove::Mend => f64::INFINITY,
                _ if state.rng.one_in(params.reject.probe_interval) => params.reject.probe_factor,
                _ => 1.0,
            };
            early_reject.slack = slack.0;
            early_reject.slack.iter_mut().for_each(|slack| *slack *= stretch);
            for _ in 0..params.packing.batch_moves {
                let rng = &mut state.rng;
                let spot = match kind {
                    PackingMove::Mend => rng.pick(spots),
                    _ => Some((rng.below(problem.teams), rng.below(problem.rounds))),
                };
                let Some((team, round)) = spot else { break };
                early_reject.reset(self.temperature * rng.exponential());
                moves += 1;
                if state.pack(kind, team, round, &mut early_reject).is_none() {
                    continue;
                }
                slack.learn(&early_reject, &[0.0; TIERS], self.temperature, &params.reject);
                let DeltaEvaluator { ref broken, cost, .. } = state.evaluator;
                if broken.is_empty() && self.best.is_none_or(|best| cost < best) {
                    self.best = Some(cost);
                    return moves;
                }
            }
        }
        moves
    }
}

/// The temperature follows a falling target for the share of the games that are missing.
fn shaping_pace(missing: f64, shaped: f64, params: &PackingParams) -> f64 {
    let target = between(params.first_missing, params.last_missing, shaped);
    between(params.first_pace, params.last_pace, shaped) * (missing - target) / (missing + target)
}

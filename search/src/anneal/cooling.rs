//! Annealing with reheats (Anagnostopoulos et al., 2006): runs the cycles of a cooling schedule on
//! one scope of the problem, and gives each epoch its temperature and its range of weights.

use crate::params::{AnnealParams, between};
use matchday_core::portfolio::Turn;

use super::approach::{Approach, Start};
use super::metropolis::Metropolis;
use super::packing::{self, Packing, Stage};
use super::rng::Rng;
use super::rules::Scope;
use super::schedule::{CoolingSchedule, Length, WORST};
use super::start::{Circles, Returns};
use super::starter::STEP_EFFORT;
use super::state::State;
use super::task::Task;
use super::temperature::{TemperatureRange, costless_settings};
use super::weights::EpochSettings;
use crate::problem::{Cost, Problem, Solution};

struct Cycle {
    approach: Approach,
    length: Length,
    began: u64,
    /// A factor on the number of hard terms that may be broken.
    laxity: f64,
    is_judged: bool,
    /// The effort and the temperature at which its score last improved.
    improved: (u64, f64),
    packing: Option<Packing>,
}

pub(super) struct Cooling<'a, const W: usize> {
    pub scope: Scope,
    pub metropolis: Metropolis<'a, W>,
    pub schedule: CoolingSchedule,
    /// `None` where there are no costs.
    range: Option<TemperatureRange>,
    /// Where the next packing from nothing should start, as the last one shows.
    packing_temperature: Option<f64>,
    given: Option<Solution>,
    cycle: Option<Cycle>,
}

impl<'a, const W: usize> Cooling<'a, W> {
    /// `given` is valid in the scope before this one, unless it is to be mended.
    pub fn new(
        problem: &'a Problem,
        params: &'a AnnealParams,
        scope: Scope,
        (given, task): (Option<Solution>, Task<'_>),
        rng: Rng,
        turn: &Turn<'_, Solution>,
    ) -> Option<Self> {
        let (mends, interrupted) = (matches!(task, Task::Mend(_)), || turn.interrupted());
        let mut metropolis =
            Metropolis::new(State::new(problem, params, scope, rng, &interrupted)?, scope);
        let given = match given {
            Some(hint) if mends => Some(metropolis.state.adopt(&hint, &interrupted)),
            given => given,
        };
        let (mut range, staffed) = (None, metropolis.state.is_staffed());
        let packs = metropolis.state.can_pack() && packing::suits(problem);
        let neighbourhoods = Approach::for_polish(packs && scope == Scope::Everything, params);
        let (mut approaches, first) = match &given {
            Some(given) if scope == Scope::Everything => {
                metropolis.state.load(given, &interrupted);
                (!interrupted()).then_some(())?;
                // Costs that no sampled move changes may still be there.
                range = TemperatureRange::of(&metropolis.sample_changes(), staffed, params)
                    .or(TemperatureRange::of(&[1.0], staffed, params));
                (Approach::for_cost(problem, packs, params), params.cycles.first)
            }
            Some(_) => (Approach::for_crews(problem, params), 2 * params.cycles.first),
            None => (
                Approach::for_fixture(problem, metropolis.state.can_pack(), params),
                2 * params.cycles.first,
            ),
        };
        match task {
            Task::Mend(_) => approaches.insert(0, Approach::mend(params)),
            Task::Polish if packs => approaches.clone_from(&neighbourhoods),
            Task::Polish => approaches = [&neighbourhoods[..], &approaches].concat(),
            Task::Pack if packs => approaches.retain(Approach::packs),
            _ => {}
        }
        metropolis
            .selector
            .set_slack(params.reject.first_slack * range.map_or(1.0, |range| range.typical));
        let schedule = CoolingSchedule::new(
            [approaches, neighbourhoods],
            problem.games.len(),
            first,
            turn.elapsed_share(),
            params,
        );
        Some(Self {
            scope,
            metropolis,
            schedule,
            range,
            packing_temperature: None,
            given,
            cycle: None,
        })
    }

    /// Runs one epoch, or begins the next cycle.
    pub fn advance(&mut self, turn: &Turn<'_, Solution>) {
        let (effort, params) =
            (self.metropolis.state.evaluator.effort, self.metropolis.state.params);
        let Some(cycle) = &mut self.cycle else { return self.begin(turn) };
        let progress = match cycle.length {
            Length::Effort(length) => (effort - cycle.began) as f64 / length as f64,
            Length::Shares(from, to) => (turn.elapsed_share() - from) / (to - from).max(1e-9),
        };
        // A search for a valid schedule that is still getting ahead goes on.
        let gaining =
            self.range.is_none() && 2 * (effort - cycle.improved.0) < effort - cycle.began;
        if progress >= 1.0 && !gaining && turn.elapsed_share() < 1.0 {
            return self.begin(turn);
        }
        if progress >= params.cycles.warm_up && !std::mem::replace(&mut cycle.is_judged, true) {
            self.metropolis.score = WORST;
        }
        let Cycle { approach, length, began, .. } = *cycle;
        let score = self.metropolis.score;
        let temperature = match &mut cycle.packing {
            Some(packing) => {
                let step =
                    length.share_of(self.metropolis.packing_epoch(), effort - began, progress);
                self.metropolis.pack(packing, Stage { progress: approach.cooled(progress), step });
                packing.temperature
            }
            None => self.cool(approach, progress),
        };
        if let Some(cycle) = self.cycle.as_mut().filter(|_| self.metropolis.score < score) {
            cycle.improved = (effort, temperature);
        }
    }

    /// Runs an epoch on a whole schedule, and returns its temperature.
    fn cool(&mut self, approach: Approach, progress: f64) -> f64 {
        let params = self.metropolis.state.params;
        let ordering = if approach.start.is_ordered() { params.cycles.ordering } else { 0.0 };
        self.metropolis.selector.wholesale = progress < ordering;
        let settings = self.settings(approach.cooled(match self.metropolis.selector.wholesale {
            true => progress / ordering,
            false => (progress - ordering) / (1.0 - ordering),
        }));
        self.metropolis.epoch(settings);
        settings.temperature
    }

    fn settings(&self, cooled: f64) -> EpochSettings {
        let (state, games) =
            (&self.metropolis.state, self.metropolis.state.problem.games.len() as f64);
        let params @ AnnealParams { tolerance, weights, .. } = state.params;
        let costless = || costless_settings(cooled, state.bookings.is_some(), params);
        let mut settings = self.range.map_or_else(costless, |range| range.settings(cooled, params));
        settings.tolerance *= (games / tolerance.games).clamp(tolerance.least_share, 1.0);
        if state.is_staffed() {
            // Moves of matches with their crews are too slow to mend a large fixture.
            settings.fixture_weight =
                (games / params.cycles.small_games as f64).clamp(1.0, weights.fixture_factor);
        }
        if self.cycle.as_ref().is_some_and(|cycle| cycle.approach.cautious) {
            (settings.lightest, settings.warmth) = (settings.heaviest, 0.0);
        }
        if self.cycle.as_ref().is_some_and(|cycle| cycle.approach.start == Start::Mend) {
            let start = params.cooling.mend_start;
            let risen = ((cooled - start) / (1.0 - start) / params.cooling.mend_ramp).max(0.0);
            let weight = between(settings.lightest, settings.heaviest, risen);
            (settings.lightest, settings.heaviest) = (weight, weight);
            (settings.warmth, settings.fixture_weight) = (0.0, 1.0);
        }
        if let Some(Cycle { length: Length::Effort(length), laxity, .. }) = self.cycle {
            // The weights must be able to find their level several times in a cycle.
            let epochs = (length / self.metropolis.epoch_length) as f64;
            settings.pace =
                (weights.pace_a_cycle / epochs).min(weights.fastest_pace).max(settings.pace);
            settings.tolerance *= laxity;
        }
        settings
    }

    fn begin(&mut self, turn: &Turn<'_, Solution>) {
        let params @ AnnealParams { tolerance, cooling, .. } = self.metropolis.state.params;
        self.learn_temperatures();
        let Metropolis { score, has_won, ref state, .. } = self.metropolis;
        let (mut approach, length) = self.schedule.next(
            (score, has_won),
            state.evaluator.effort,
            turn.elapsed_share(),
            params,
        );
        self.load_start(approach, length, turn);
        let state = &mut self.metropolis.state;
        let packing = approach.packing.map(|share| {
            state.start_packing();
            let learnt = self.packing_temperature.filter(|_| approach.start == Start::Empty);
            let first = self.range.map(|range| learnt.unwrap_or(range.typical * share));
            Packing::new(first, &state.evaluator, params)
        });
        let began = state.evaluator.effort;
        let mut laxity = 1.0;
        if self.schedule.is_mature() && !approach.packs() && matches!(length, Length::Effort(_)) {
            // No one setting suits every small league.
            laxity = [tolerance.strict, 1.0, tolerance.lax, tolerance.laxest][state.rng.below(4)];
            approach.start_fraction +=
                [-cooling.earlier_start, 0.0, cooling.later_start][state.rng.below(3)];
        }
        let settings = self.settings(approach.start_fraction);
        self.metropolis.restart(settings);
        self.cycle = Some(Cycle {
            approach,
            length,
            began,
            laxity,
            is_judged: false,
            improved: (began, settings.temperature),
            packing,
        });
    }

    /// From the cycle that has ended.
    fn learn_temperatures(&mut self) {
        let Metropolis { score, ref state, .. } = self.metropolis;
        match (&self.cycle, &mut self.range) {
            (Some(Cycle { packing: None, improved, .. }), Some(range)) if score.0 == 0 => {
                range.learn(improved.1, state.params);
            }
            (Some(Cycle { packing: Some(packing), approach, .. }), _)
                if approach.start == Start::Empty =>
            {
                self.packing_temperature = Some(packing.coldest);
            }
            _ => {}
        }
    }

    fn load_start(&mut self, approach: Approach, length: Length, turn: &Turn<'_, Solution>) {
        let (params, interrupted) = (self.metropolis.state.params, || turn.interrupted());
        let best = turn.best();
        // What another worker has found by the first cycle is seldom near the old schedule.
        let best = best.as_ref().filter(|_| approach.start != Start::Mend || self.cycle.is_some());
        let known = best.map(|(_, best)| &**best).or(self.given.as_ref());
        let weight = self.settings(approach.start_fraction).heaviest;
        let state = &mut self.metropolis.state;
        if state.bookings.is_some() {
            // Greedy booking goes by the weights, which the first epoch has yet to set.
            state.evaluator.weigh_all_hard(weight);
        }
        match (approach.start, known) {
            (Start::Best | Start::Mend, Some(known)) => state.load(known, &interrupted),
            (Start::Circles, _) => {
                let unit = self
                    .range
                    .map_or(1.0, |range| range.typical / params.cooling.circle_violations);
                let circles = best_circles(state, unit, &interrupted);
                state.load(&circles, &interrupted);
            }
            (Start::Starter, _) => {
                let effort = if let Length::Effort(effort) = length { effort } else { u64::MAX };
                let starter_steps = (effort / STEP_EFFORT).min(params.cycles.starter_steps);
                let circles = Circles { returns: Returns::Mirrored, starter_steps };
                let turned = state.fresh(Some(circles), &interrupted);
                state.load(&turned, &interrupted);
            }
            (Start::Empty, _) => {
                let pinned = state.pinned(&interrupted);
                state.load(&pinned, &interrupted);
            }
            _ => {
                let fresh = state.fresh(None, &interrupted);
                state.load(&fresh, &interrupted);
            }
        }
    }
}

/// The fixture by the circle method whose order of return matches suits the problem best, if a
/// unit of hard violation costs `unit`.
fn best_circles<const W: usize>(
    state: &mut State<'_, W>,
    unit: f64,
    interrupted: &dyn Fn() -> bool,
) -> Solution {
    let mut best = (Cost::MAX, Solution::default());
    for returns in [Returns::Mirrored, Returns::Inverted, Returns::AtOnce] {
        let circles = state.fresh(Some(Circles { returns, starter_steps: 0 }), interrupted);
        state.load(&circles, interrupted);
        let units: i64 =
            state.evaluator.broken.iter().map(|&term| state.evaluator.units(term)).sum();
        let cost = state.evaluator.cost.saturating_add((unit * units as f64) as Cost);
        if cost <= best.0 {
            best = (cost, circles);
        }
    }
    best.1
}

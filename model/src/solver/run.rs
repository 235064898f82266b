//! One solve, from the lowering to the outcome.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use matchday_core::portfolio;

use super::outcome::{LowerBound, in_units};
use super::progress::Found;
use super::ranked::Goal;
use super::{Outcome, Progress, Solver, Status, counting, explain, ranked};
use crate::Error;
use crate::league::League;
use crate::schedule::{Cost, Schedule};
use matchday_search::problem::Solution;
use matchday_search::{self as search, Settings};

pub(super) struct Run<'a> {
    solver: &'a Solver<'a>,
    started: Instant,
    deadline: Option<Instant>,
    state: Mutex<Progress>,
}

impl<'a> Run<'a> {
    pub fn new(solver: &'a Solver<'a>, started: Instant) -> Self {
        let state = Mutex::new(Progress {
            instance: solver.instance.clone(),
            options: solver.options,
            elapsed: started.elapsed(),
            worker: String::new(),
            best: None,
            lower_bound: LowerBound::Nothing,
        });
        let deadline = solver.time_limit.and_then(|limit| started.checked_add(limit));
        Self { solver, started, deadline, state }
    }

    pub fn finish(self) -> Result<Outcome, Error> {
        let solver = self.solver;
        self.report(|_| {});
        let league = solver.instance.league();
        let start = solver.start.as_ref().map(|start| solver.instance.solution_of(start));
        let start = start.transpose()?;
        let settings = Settings { start: start.as_ref(), ..self.settings() };
        let fault = league.and_then(counting::reason);
        if fault.is_some() {
            self.report(|state| state.lower_bound = LowerBound::NoSchedule);
        }
        let mut outcome = match (fault, league) {
            (Some(fault), Some(league)) if solver.relax => {
                let relaxed = self.rank(league, &settings)?;
                Outcome { lower_bound: LowerBound::NoSchedule, notes: vec![fault], ..relaxed }
            }
            (Some(fault), _) => Outcome { notes: vec![fault], ..self.state().outcome()? },
            (None, Some(league)) if solver.is_ranked() => self.rank(league, &settings)?,
            (None, _) => self.search(settings)?,
        };
        outcome.check_bound();
        let unexplained = outcome.status() == Status::Infeasible && !solver.is_ranked();
        if let Some(league) = league.filter(|_| unexplained && solver.explain) {
            let conflict = explain::conflict(league, &self.settings())?;
            outcome.notes.retain(|_| conflict.reason.is_none());
            outcome.conflict = Some(conflict);
        }
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let cut_short = late || solver.cancel.is_cancelled();
        outcome.options.deterministic = solver.options.deterministic && !cut_short;
        outcome.elapsed = self.started.elapsed();
        Ok(outcome)
    }

    fn settings(&self) -> Settings<'static> {
        let options = &self.solver.options;
        Settings {
            strategy: options.strategy,
            seed: options.seed,
            deadline: self.deadline,
            work_limit: options.work_limit,
            deterministic: options.deterministic,
            cancel: self.solver.cancel.clone(),
            ..Settings::default()
        }
    }

    fn search(&self, settings: Settings<'_>) -> Result<Outcome, Error> {
        let solver = self.solver;
        let (problem, unit) = solver.instance.lower()?;
        let observer = |news: &portfolio::Progress<'_, Solution>| {
            self.report(|state| {
                news.worker.clone_into(&mut state.worker);
                state.lower_bound = LowerBound::of_search(news.bound, unit);
                if let Some((cost, best)) =
                    news.best.filter(|_| news.improved || state.best.is_none())
                {
                    state.best = Some((in_units(cost, unit), Found::Valid(Arc::new(best.clone()))));
                }
            });
        };
        let cutoff = || Some(units_of(solver.known_cost.as_ref()?()?, unit));
        let settings = Settings {
            part: solver.options.part,
            outside_cutoff: solver.known_cost.as_ref().map(|_| &cutoff as _),
            on_progress: solver.observer.as_ref().map(|_| &observer as _),
            ..settings
        };
        let found = search::solve(&problem, &settings);
        let mut state = self.state();
        state.best = found.best.map(|(cost, best)| (in_units(cost, unit), Found::Valid(best)));
        state.lower_bound = LowerBound::of_search(found.bound, unit);
        let mut outcome = state.outcome()?;
        outcome.record_effort(found.workers);
        Ok(outcome)
    }

    /// A relaxation or a repair, where the cost only breaks ties.
    fn rank(&self, league: &League, settings: &Settings<'_>) -> Result<Outcome, Error> {
        let solver = self.solver;
        let on_better = |schedule: &Schedule| {
            if let Ok(score) = league.score(schedule) {
                let found = Found::Ranked(Arc::new(schedule.clone()));
                self.report(|state| state.best = Some((score.objective, found)));
            }
        };
        let goal = Goal { relax: solver.relax, repair: solver.repair.as_ref() };
        let ranked = ranked::solve(league, goal, settings, &on_better)?;
        let mut outcome = Outcome::new(&solver.instance, solver.options);
        outcome.record_effort(ranked.workers);
        if let Some(schedule) = ranked.schedule {
            let score = outcome.keep(schedule)?;
            if let Some(rule) = score.broken().next().filter(|_| !solver.relax) {
                return Err(super::outcome::fault(format!("the repair breaks \"{}\"", rule.name)));
            }
        }
        outcome.conflict = ranked.conflict;
        outcome.closest = ranked.status == portfolio::Status::Optimal;
        outcome.lower_bound = match outcome.valid_cost() {
            None if outcome.closest || ranked.status == portfolio::Status::Infeasible => {
                LowerBound::NoSchedule
            }
            Some(cost) if outcome.closest && solver.repair.is_none() => LowerBound::AtLeast(cost),
            _ => LowerBound::Nothing,
        };
        Ok(outcome)
    }

    fn state(&self) -> MutexGuard<'_, Progress> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn report(&self, change: impl FnOnce(&mut Progress)) {
        let mut state = self.state();
        change(&mut state);
        state.elapsed = self.started.elapsed();
        if let Some(observer) = &self.solver.observer {
            observer(&state);
        }
    }
}

/// Rounded up, so that nothing cheaper than `cost` is cut off.
fn units_of(cost: Cost, unit: Cost) -> matchday_core::Cost {
    let (cost, unit) = (cost.thousandths(), unit.thousandths());
    cost.div_euclid(unit) + i64::from(cost.rem_euclid(unit) > 0)
}

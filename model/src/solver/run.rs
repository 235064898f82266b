//! One solve, from the lowering to the outcome.

use std::sync::{Arc, Mutex, MutexGuard};

use matchday_core::{lock, portfolio};

use super::budget::Budget;
use super::effort::Effort;
use super::outcome::{LowerBound, in_units, units_of};
use super::progress::Found;
use super::ranked::Goal;
use super::trace::Trace;
use super::{Outcome, Progress, Solver, Status, counting, evenness, explain, ranked, upsets};
use crate::Error;
use crate::league::League;
use crate::schedule::Schedule;
use crate::text::words::count;
use matchday_search::problem::Solution;
use matchday_search::{self as search, Settings};
use web_time::Instant;

const COUNTING: &str = "counting";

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
        let tracer = |event: &portfolio::Event<'_>| {
            self.trace().iter().for_each(|trace| trace.event(event, None))
        };
        let on_event = solver.trace.as_ref().map(|_| &tracer as _);
        let settings = Settings { start: start.as_ref(), on_event, ..self.settings() };
        // A repair may be excused from even loads, so their sums prove nothing of it.
        let may_excuse = |league: &&League| {
            solver.repair.is_some() && evenness::gives_way(league, solver.repair.as_ref())
        };
        let counted = league.filter(|league| !may_excuse(league)).and_then(counting::reason);
        if counted.is_some() {
            self.say(COUNTING, "proves that there is no schedule");
            self.report(|state| state.lower_bound = LowerBound::NoSchedule);
        }
        let mut outcome = match (counted, league) {
            (Some(reason), Some(league)) if solver.relax => {
                let relaxed = self.rank(league, &settings)?;
                Outcome {
                    lower_bound: LowerBound::NoSchedule,
                    notes: [vec![reason], relaxed.notes.clone()].concat(),
                    proved_by: Some(COUNTING.to_owned()),
                    ..relaxed
                }
            }
            (Some(reason), _) => self.counted_out(reason)?,
            (None, Some(league)) if solver.is_ranked() => self.rank(league, &settings)?,
            (None, _) => self.search(settings)?,
        };
        outcome.check_bound();
        let unexplained = outcome.status() == Status::Infeasible && !solver.is_ranked();
        if let Some(league) = league.filter(|_| unexplained && solver.explain) {
            self.say("conflict", "looks for the rules that cannot hold together");
            let mut budget = Budget::new(&Settings { on_event, ..self.settings() });
            let conflict = explain::conflict(league, &mut budget)?;
            outcome.record_faults(&budget.effort.faults);
            outcome.notes.retain(|_| conflict.reason.is_none());
            outcome.conflict = Some(conflict);
        }
        if let Some((league, repair)) = league.zip(solver.repair.as_ref()) {
            let is_stuck = outcome.status() == Status::Infeasible && outcome.schedule().is_none();
            outcome.notes.extend(upsets::notes(league, repair, is_stuck));
        }
        let unscored = solver.instance.robinx().map_or(0, |robinx| robinx.unscored().len());
        if unscored > 0 {
            outcome.notes.push(format!(
                "This leaves out {} that RobinX does not score.",
                count(unscored, "constraint")
            ));
        }
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let cut_short = late || solver.cancel.is_cancelled();
        outcome.options.deterministic = solver.options.deterministic && !cut_short;
        outcome.elapsed = self.started.elapsed();
        Ok(outcome)
    }

    fn trace(&self) -> Option<Trace<'a>> {
        Some(Trace { started: self.started, sink: self.solver.trace.as_deref()? })
    }

    fn say(&self, who: &str, what: &str) {
        self.trace().inspect(|trace| trace.say(who, what));
    }

    /// A valid schedule to start from would refute the counting, so it is kept to be held against it.
    fn counted_out(&self, reason: String) -> Result<Outcome, Error> {
        let mut outcome = self.state().outcome()?;
        if let Some(start) = &self.solver.start
            && self.solver.instance.league().is_none_or(|league| !league.is_edited(start))
            && start.excused == 0
            && self.solver.instance.score(start).is_ok_and(|score| score.is_valid())
        {
            outcome.keep(start.clone())?;
        }
        Ok(Outcome { notes: vec![reason], proved_by: Some(COUNTING.to_owned()), ..outcome })
    }

    fn settings(&self) -> Settings<'a> {
        let options = &self.solver.options;
        Settings {
            strategy: options.strategy,
            parameters: Some(&options.parameters),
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
        let tracer = |event: &portfolio::Event<'_>| {
            self.trace().iter().for_each(|trace| trace.event(event, Some(unit)))
        };
        let settings = Settings {
            on_event: solver.trace.as_ref().map(|_| &tracer as _),
            part: solver.options.part,
            outside_cutoff: solver.known_cost.as_ref().map(|_| &cutoff as _),
            on_progress: solver.observer.as_ref().map(|_| &observer as _),
            ..settings
        };
        let found = search::solve(&problem, &settings);
        let (mut state, effort) = (self.state(), Effort::of(&found));
        state.best = found.best.map(|(cost, best)| (in_units(cost, unit), Found::Valid(best)));
        state.lower_bound = LowerBound::of_search(found.bound, unit);
        let mut outcome = state.outcome()?;
        outcome.record_effort(effort);
        outcome.gave_up = found.gave_up;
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
        outcome.record_effort(ranked.effort);
        if let Some(schedule) = ranked.schedule {
            let score = outcome.keep(schedule)?;
            if let Some(rule) = score.broken().next().filter(|_| !solver.relax) {
                return Err(super::outcome::fault(format!("the repair breaks \"{}\"", rule.name)));
            }
        }
        (outcome.conflict, outcome.notes) = (ranked.conflict, ranked.notes);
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
        lock(&self.state)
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

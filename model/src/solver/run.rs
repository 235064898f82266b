//! One solve, from the lowering to the outcome.

use std::sync::{Arc, Mutex, MutexGuard};

use matchday_core::{lock, portfolio};

use super::budget::Budget;
use super::effort::Effort;
use super::mishaps::{self, FirstSchedule};
use super::outcome::{LowerBound, in_units, units_of};
use super::progress::Found;
use super::ranked::Goal;
use super::repair::{self, OldSchedule};
use super::trace::Trace;
use super::{Outcome, Progress, Solver, Status, counting, explain};
use crate::Error;
use crate::league::League;
use crate::schedule::{Repair, Schedule};
use crate::text::words::count;
use matchday_search::problem::Solution;
use matchday_search::{self as search, Settings};
use web_time::Instant;

const COUNTING: &str = "counting";
const EDITS_GIVEN_UP: &str = "The start has edited times or places, and this search has given those edits up, \
    so its result may cost more than the start. To keep them, repair with --from in place of --start.";
const DRAWN_AND_REPAIRED: &str = "No schedule was found with nothing excused and nothing open, \
    so the season was drawn as if nothing had happened, and then repaired.";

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
        league.filter(|_| solver.repair.is_none()).map(League::prepare).transpose()?;
        let tracer = |event: &portfolio::Event<'_>| {
            self.trace().iter().for_each(|trace| trace.event(event, None))
        };
        let on_event = solver.trace.as_ref().map(|_| &tracer as _);
        let mut budget = Budget::new(&Settings { on_event, ..self.settings() });
        let mut outcome = match (league, &solver.repair) {
            (Some(league), Some(repair)) => self.repair(league, repair, &mut budget)?,
            (Some(league), None) => self.draw(league, &mut budget)?,
            (None, _) => self.search(solver.start.as_ref(), &mut budget)?,
        };
        outcome.check_bound();
        let mut is_timed_out = budget.effort.is_timed_out;
        let unexplained = outcome.status() == Status::Infeasible && !solver.is_ranked();
        if let Some(league) = league.filter(|_| unexplained && solver.explain) {
            self.say("conflict", "looks for the rules that cannot hold together");
            let mut budget = Budget::new(&Settings { on_event, ..self.settings() });
            let conflict = explain::conflict(league, &mut budget)?;
            outcome.record_faults(&budget.effort.faults);
            is_timed_out |= budget.effort.is_timed_out;
            outcome.notes.retain(|_| conflict.reason.is_none());
            outcome.conflict = Some(conflict);
        }
        if league.zip(solver.start.as_ref()).is_some_and(|(league, start)| league.is_edited(start))
        {
            outcome.notes.push(EDITS_GIVEN_UP.into());
        }
        let unscored = solver.instance.robinx().map_or(0, |robinx| robinx.unscored().len());
        if unscored > 0 {
            outcome.notes.push(format!(
                "This leaves out {} that RobinX does not score.",
                count(unscored, "constraint")
            ));
        }
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let cut_short = late || is_timed_out || solver.cancel.is_cancelled();
        outcome.options.deterministic = solver.options.deterministic && !cut_short;
        outcome.elapsed = self.started.elapsed();
        Ok(outcome)
    }

    /// A fresh schedule for a league.
    fn draw(&self, league: &League, budget: &mut Budget<'_>) -> Result<Outcome, Error> {
        let solver = self.solver;
        league.check_postponements()?;
        let mut start = solver.start.clone();
        if league.has_lost_matches() && solver.options.part.is_none() {
            match mishaps::first_schedule(league, budget)? {
                FirstSchedule::Whole(found) => start = start.or(found),
                FirstSchedule::Drawn(drawn) => {
                    if let Some(outcome) = self.repair_the_draw(league, drawn, budget)? {
                        return Ok(outcome);
                    }
                }
                FirstSchedule::None => {}
            }
        }
        let Some(reason) = counting::reason(league) else {
            return if solver.relax {
                self.relax(league, budget)
            } else {
                self.search(start.as_ref(), budget)
            };
        };
        self.say(COUNTING, "proves that there is no schedule");
        self.report(|state| state.lower_bound = LowerBound::NoSchedule);
        if !solver.relax {
            return self.counted_out(reason);
        }
        let relaxed = self.relax(league, budget)?;
        Ok(Outcome {
            lower_bound: LowerBound::NoSchedule,
            notes: [vec![reason], relaxed.notes.clone()].concat(),
            proved_by: Some(COUNTING.to_owned()),
            ..relaxed
        })
    }

    /// Only a repair leaves a match to be arranged, so a relaxation that needs that is drawn first.
    fn relax(&self, league: &League, budget: &mut Budget<'_>) -> Result<Outcome, Error> {
        let outcome = self.rank(league, None, budget)?;
        if outcome.schedule().is_some() || !league.has_lost_matches() {
            return Ok(outcome);
        }
        let before = league.before_mishaps()?;
        let goal =
            Goal { league: &before, relax: true, old: None, start: None, on_better: &|_| {} };
        let Some(drawn) = budget.within(0.5, |budget| goal.solve(budget))?.schedule else {
            return Ok(outcome);
        };
        Ok(self.repair_the_draw(league, drawn, budget)?.unwrap_or(outcome))
    }

    /// Another draw might have needed less, so nothing is proved of the result.
    fn repair_the_draw(
        &self,
        league: &League,
        drawn: Schedule,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Outcome>, Error> {
        let repair = Repair::new(drawn);
        let mut outcome = self.rank(league, Some(&OldSchedule::new(league, &repair)?), budget)?;
        outcome.notes.push(DRAWN_AND_REPAIRED.into());
        (outcome.closest, outcome.proved_by) = (false, None);
        Ok(outcome.schedule().is_some().then_some(outcome))
    }

    fn repair(
        &self,
        league: &League,
        repair: &Repair,
        budget: &mut Budget<'_>,
    ) -> Result<Outcome, Error> {
        repair::check(league, repair)?;
        let old = OldSchedule::new(league, repair)?;
        old.check_hosts()?;
        let valid =
            league.score(&repair.old).ok().filter(|it| it.is_valid() && !repair.drops_edits);
        let needs_nothing = valid.as_ref().is_some_and(|score| score.open.is_empty());
        let searched =
            (!needs_nothing).then(|| self.rank(league, Some(&old), budget)).transpose()?;
        let mut outcome = match searched {
            Some(outcome) if outcome.schedule().is_some() || valid.is_none() => outcome,
            // A valid schedule is its own repair, even if no search finds a way to fill what is open.
            _ => {
                let mut same = league.canonical(&old.with_past(repair.old.clone()))?;
                league.record_calendar(&mut same.matches);
                let mut outcome = Outcome::new(&self.solver.instance, self.solver.options);
                outcome.keep(old.with_past(Schedule::new(same.matches)))?;
                Outcome { closest: needs_nothing, ..outcome }
            }
        };
        let notes = old.notes(outcome.schedule(), outcome.status() == Status::Infeasible);
        outcome.notes.extend(notes);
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
            && self.solver.instance.score(start).is_ok_and(|score| score.is_whole())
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

    /// With what is left of the budget.
    fn search(&self, start: Option<&Schedule>, budget: &mut Budget<'_>) -> Result<Outcome, Error> {
        let solver = self.solver;
        let start = start.map(|start| solver.instance.solution_of(start)).transpose()?;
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
        let league = solver.instance.league().filter(|_| solver.options.part.is_none());
        let waiting = league.filter(|league| !league.calendar.postponed.is_empty());
        let share = waiting.map_or(1.0, |_| 1.0 - mishaps::FOR_POSTPONED_MATCHES);
        let (deadline, work_limit) = budget.limits(budget.stage(share));
        let settings = Settings {
            on_event: solver.trace.as_ref().map(|_| &tracer as _),
            part: solver.options.part,
            outside_cutoff: solver.known_cost.as_ref().map(|_| &cutoff as _),
            on_progress: solver.observer.as_ref().map(|_| &observer as _),
            start: start.as_ref(),
            deadline,
            work_limit,
            ..self.settings()
        };
        let mut found = search::solve(&problem, &settings);
        budget.count(&found, deadline);
        let proved_by = Effort::of(&found).proved_by;
        if let Some((league, best)) = waiting.zip(found.best.as_mut())
            && let Some(sooner) = mishaps::brought_forward(league, &best.1, budget)
            && let Some(cost) = problem.evaluate(&sooner)
        {
            *best = (cost, sooner.into());
        }
        let (mut state, effort) = (self.state(), Effort { proved_by, ..budget.effort.clone() });
        state.best = found.best.map(|(cost, best)| (in_units(cost, unit), Found::Valid(best)));
        state.lower_bound = LowerBound::of_search(found.bound, unit);
        let mut outcome = state.outcome()?;
        outcome.record_effort(effort);
        outcome.gave_up = found.gave_up;
        Ok(outcome)
    }

    /// A relaxation or a repair, where the cost only breaks ties.
    fn rank(
        &self,
        league: &League,
        old: Option<&OldSchedule<'_>>,
        budget: &mut Budget<'_>,
    ) -> Result<Outcome, Error> {
        let solver = self.solver;
        let on_better = |schedule: &Schedule| {
            if let Ok(score) = league.score(schedule) {
                let found = Found::Ranked(Arc::new(schedule.clone()));
                self.report(|state| state.best = Some((score.objective, found)));
            }
        };
        let goal = Goal {
            league,
            relax: solver.relax,
            old,
            start: solver.start.as_ref(),
            on_better: &on_better,
        };
        let ranked = goal.solve(budget)?;
        let mut outcome = Outcome::new(&solver.instance, solver.options);
        outcome.record_effort(budget.effort.clone());
        ranked.schedule.map(|schedule| outcome.keep(schedule).map(drop)).transpose()?;
        outcome.conflict = ranked.conflict;
        outcome.closest = ranked.status == portfolio::Status::Optimal;
        let is_broken = outcome.score().is_some_and(|score| !score.is_valid());
        outcome.lower_bound = match outcome.valid_cost() {
            None if ranked.status == portfolio::Status::Infeasible => LowerBound::NoSchedule,
            None if outcome.closest && is_broken && solver.repair.is_some() => {
                LowerBound::NoSchedule
            }
            None if old.is_none() && (outcome.closest || ranked.lacks_referees) => {
                LowerBound::NoSchedule
            }
            Some(cost) if outcome.closest && old.is_none() => LowerBound::AtLeast(cost),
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

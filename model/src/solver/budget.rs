//! One time limit and one work limit, shared among several searches.

use std::sync::Arc;

use matchday_core::portfolio::{Outcome, Progress, Status};

use super::counting;
use super::effort::Effort;
use crate::Error;
use crate::league::League;
use crate::league::lower::Lowering;
use crate::league::requirement::ResolvedRule;
use matchday_search::problem::{Problem, Solution};
use matchday_search::{self as search, Settings, Strategy};
use web_time::Instant;

/// What it takes to set a search up, which its workers do not count.
const SET_UP_WORK: u64 = 50_000;

/// About 0.1 s.
const PROBE_WORK: u64 = 10_000_000;

pub(super) type Observer<'a> = &'a (dyn Fn(&Progress<'_, Solution>) + Sync);

pub(super) struct Budget<'a> {
    pub settings: Settings<'a>,
    pub effort: Effort,
    spent: u64,
}

/// Where a part of the budget ends.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    deadline: Option<Instant>,
    last_work: Option<u64>,
}

impl<'a> Budget<'a> {
    pub fn new(settings: &Settings<'a>) -> Self {
        Self { settings: settings.clone(), effort: Effort::default(), spent: 0 }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// That share of what is left. A repeatable run shares out only its work, if it has a limit.
    pub fn stage(&self, share: f64) -> Stage {
        let Settings { deadline, work_limit, deterministic, .. } = self.settings;
        let (now, time_share) =
            (Instant::now(), if deterministic && work_limit.is_some() { 1.0 } else { share });
        let part = |limit: u64| {
            self.spent.saturating_add((limit.saturating_sub(self.spent) as f64 * share) as u64)
        };
        Stage {
            deadline: deadline.map(|end| {
                now.checked_add(end.saturating_duration_since(now).mul_f64(time_share))
                    .unwrap_or(end)
            }),
            last_work: work_limit.map(part),
        }
    }

    /// Runs `task` as if that share of what is left were all.
    pub fn within<T>(&mut self, share: f64, task: impl FnOnce(&mut Self) -> T) -> T {
        let (stage, whole) =
            (self.stage(share), (self.settings.deadline, self.settings.work_limit));
        (self.settings.deadline, self.settings.work_limit) = (stage.deadline, stage.last_work);
        let result = task(self);
        (self.settings.deadline, self.settings.work_limit) = whole;
        result
    }

    pub fn stage_of_work(&self, work: u64) -> Stage {
        let last =
            self.spent.saturating_add(work).min(self.settings.work_limit.unwrap_or(u64::MAX));
        Stage { deadline: self.settings.deadline, last_work: Some(last) }
    }

    pub fn is_spent(&self, stage: Stage) -> bool {
        self.settings.cancel.is_cancelled()
            || stage.last_work.is_some_and(|last| self.spent >= last)
            || stage.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Whether the rules can all hold, if that is settled within the limits, and a schedule that shows it.
    pub fn can_hold(
        &mut self,
        league: &League,
        rules: &[&ResolvedRule],
        stage: Stage,
        work: Option<u64>,
    ) -> Result<(Option<bool>, Option<Arc<Solution>>), Error> {
        if counting::proof(league, rules).is_some() {
            return Ok((Some(false), None));
        }
        let mut lowering = Lowering::new(league);
        rules.iter().for_each(|rule| lowering.require(rule, None));
        lowering.leave_out_idle_referees();
        let outcome = self.solve(&lowering.finish()?.problem, stage, work, None, None);
        let holds =
            (outcome.status != Status::Unknown).then_some(outcome.status != Status::Infeasible);
        Ok((holds, outcome.best.map(|best| best.1)))
    }

    /// A short tree search, which settles most parts of a repair before the portfolio would have
    /// started one. `None` if another strategy was asked for.
    pub fn probe(
        &mut self,
        problem: &Problem,
        stage: Stage,
        start: Option<&Solution>,
        on_progress: Observer<'_>,
    ) -> Option<Outcome<Solution>> {
        (self.settings.strategy == Strategy::Portfolio).then_some(())?;
        let mut parameters = self.settings.parameters.cloned().unwrap_or_default();
        // An old schedule tells every team and referee apart.
        parameters.set("symmetry.effort", 0.0).ok()?;
        let (strategy, parameters) = (Strategy::QuickRestarts, Some(&parameters));
        let settings = Settings { strategy, parameters, ..self.settings.clone() };
        let mut tree = Budget { spent: self.spent, ..Budget::new(&settings) };
        let outcome = tree.solve(problem, stage, Some(PROBE_WORK), start, Some(on_progress));
        self.spent = tree.spent;
        self.effort.add(tree.effort);
        Some(outcome)
    }

    /// Searches to the end of the stage, or for `work` if that is less.
    pub fn solve(
        &mut self,
        problem: &Problem,
        stage: Stage,
        work: Option<u64>,
        start: Option<&Solution>,
        on_progress: Option<Observer<'_>>,
    ) -> Outcome<Solution> {
        let (deadline, left) = self.limits(stage);
        let Settings { strategy, parameters, seed, deterministic, on_event, .. } = self.settings;
        let settings = Settings {
            parameters,
            on_event,
            strategy,
            seed,
            deterministic,
            deadline,
            work_limit: work.into_iter().chain(left).min(),
            cancel: self.settings.cancel.clone(),
            start,
            on_progress,
            ..Settings::default()
        };
        let outcome = search::solve(problem, &settings);
        self.count(&outcome, deadline);
        outcome
    }

    pub fn count(&mut self, search: &Outcome<Solution>, deadline: Option<Instant>) {
        let is_timed_out = !search.complete && deadline.is_some_and(|end| Instant::now() >= end);
        let effort = Effort { is_timed_out, ..Effort::of(search) };
        self.spent += SET_UP_WORK + effort.work();
        self.effort.add(effort);
    }

    /// The deadline and the work limit of a search that takes the whole stage.
    pub fn limits(&self, stage: Stage) -> (Option<Instant>, Option<u64>) {
        (stage.deadline, stage.last_work.map(|last| last.saturating_sub(self.spent)))
    }
}

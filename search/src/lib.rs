//! The search behind `matchday-model`: it races workers on a problem given in indices alone, and
//! knows no file format.
//!
//! Only [`Strategy`] and [`Parameters`] are stable. The rest is public for `matchday-model`, and may change at any time.

mod anneal;
#[doc(hidden)]
pub mod certificate;
mod diagrams;
mod encode;
mod grid;
mod lns;
mod params;
mod portfolio;
mod presolve;
#[doc(hidden)]
pub mod problem;
mod propagators;
mod relaxation;
mod special;
mod split;
mod strategy;
mod symmetry;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use matchday_core::Cost;
use matchday_core::portfolio::{Cancel, Event, Outcome, Portfolio, Progress, Worker};
use web_time::Instant;

use crate::problem::{Problem, Solution};
use anneal::Task;
pub use params::Parameters;
use portfolio::WorkerFactory;
use presolve::Projection;
pub use strategy::Strategy;

type BoxedWorker<'a> = Box<dyn Worker<Solution> + 'a>;
type Observer<'a> = &'a (dyn Fn(&Progress<'_, Solution>) + Sync);

#[derive(Clone, Default)]
#[doc(hidden)]
pub struct Settings<'a> {
    pub strategy: Strategy,
    /// `None` for the defaults.
    pub parameters: Option<&'a Parameters>,
    pub seed: u64,
    pub deadline: Option<Instant>,
    pub work_limit: Option<u64>,
    pub deterministic: bool,
    pub cancel: Cancel,
    /// A schedule to start from. It need not be valid or complete.
    pub start: Option<&'a Solution>,
    /// `(index, count)`: prove only that part of the search space. The outcome's status and bound
    /// then speak of the part, and the least bound over all parts holds for the whole.
    pub part: Option<(usize, usize)>,
    /// The cost of a schedule found elsewhere; asked every few milliseconds.
    pub outside_cutoff: Option<&'a (dyn Fn() -> Option<Cost> + Sync)>,
    pub on_progress: Option<Observer<'a>>,
    pub on_event: Option<&'a (dyn Fn(&Event<'_>) + Sync)>,
}

/// Searches on the current rayon pool.
#[doc(hidden)]
pub fn solve(problem: &Problem, settings: &Settings<'_>) -> Outcome<Solution> {
    let is_late = || settings.deadline.is_some_and(|deadline| Instant::now() >= deadline);
    let interrupted = || is_late() || settings.cancel.is_cancelled();
    let Some(projection) = Projection::of(problem, &interrupted) else {
        return race(problem, None, settings);
    };
    let observer = |progress: &Progress<'_, Solution>| {
        let lifted = progress.best.map(|(cost, best)| (cost, projection.lift(best)));
        let best = lifted.as_ref().map(|(cost, best)| (*cost, best));
        settings.on_progress.inspect(|observer| observer(&progress.with_best(best)));
    };
    let hint = settings.start.filter(|_| projection.problem.timetable.is_some());
    let settings = Settings {
        // Without its slots, a start that is not valid might seem so.
        start: settings.start.filter(|start| problem.evaluate(start).is_some()),
        on_progress: settings.on_progress.map(|_| &observer as _),
        ..settings.clone()
    };
    let mut outcome = race(&projection.problem, hint, &settings);
    if let Some((_, best)) = &mut outcome.best {
        *best = Arc::new(projection.lift(best));
    }
    outcome
}

fn race(problem: &Problem, hint: Option<&Solution>, settings: &Settings<'_>) -> Outcome<Solution> {
    let part = settings.part.map(|(index, count)| split::part(problem, index, count));
    let (whole, problem) = (problem, part.as_ref().unwrap_or(problem));
    let params = settings.parameters.copied().unwrap_or_default();
    let start = settings.start.and_then(|start| Some((whole.evaluate(start)?, start)));
    let task = hint.map_or(if start.is_some() { Task::Polish } else { Task::Improve }, Task::Mend);
    let factory = WorkerFactory::new(problem, task, &params, settings.seed, settings.deterministic);
    let mut portfolio = Portfolio::new()
        .parameters(&params.engine)
        .cost_unit(problem.cost_unit())
        .bound(relaxation::plain_bound(problem))
        .deterministic(settings.deterministic)
        .cancel(settings.cancel.clone())
        .verifier(|solution| problem.evaluate(solution));
    if let Some(deadline) = settings.deadline {
        portfolio = portfolio.deadline(deadline);
    }
    if let Some(work) = settings.work_limit {
        portfolio = portfolio.work_limit(work);
    }
    if let Some(source) = settings.outside_cutoff {
        portfolio = portfolio.outside_cutoff(source);
    }
    if let Some(observer) = settings.on_progress {
        portfolio = portfolio.on_progress(observer);
    }
    if let Some(tracer) = settings.on_event {
        portfolio = portfolio.on_event(tracer);
    }
    if let Some((cost, start)) = start {
        portfolio = match part.as_ref().is_none_or(|part| part.evaluate(start).is_some()) {
            true => portfolio.incumbent(cost, start.clone()),
            false => portfolio.foreign_incumbent(cost, start.clone()),
        };
    }
    factory.fill(portfolio, settings.strategy).run()
}

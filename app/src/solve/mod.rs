//! Solves a season, or repairs one that is under way.

mod advice;
mod autosave;
mod supervise;
mod verdict;

use matchday_model::jiff::civil::Date;
use matchday_model::jiff::tz::TimeZone;
use matchday_model::league::{Change, Repair, Schedule};
use matchday_model::{Outcome, Parameters, Solver, Strategy, World};
use serde::ser::{Serialize, SerializeMap, Serializer};
use web_time::Instant;

use crate::Result;
use crate::season::Season;
pub use advice::Advice;
pub use autosave::Autosave;
pub use supervise::{Limits, Search, Watcher};
pub use verdict::verdict;

/// How to search.
#[derive(Clone, Debug, Default)]
pub struct SolveRequest {
    /// When to stop.
    pub limits: Limits,
    /// When the time limit began to run, if that was before the search.
    pub started: Option<Instant>,
    /// 0 means one for each core.
    pub threads: usize,
    /// Seeds every random choice.
    pub seed: u64,
    /// The way to search.
    pub strategy: Strategy,
    /// The search's tuning numbers.
    pub parameters: Parameters,
    /// Whether hard rules may be broken, if they cannot all hold.
    pub relax: bool,
    /// Is given a line whenever a worker starts, finds or proves.
    pub trace: Option<fn(&str)>,
}

/// The result of a solve or a repair.
#[derive(Clone, Debug)]
pub struct Solved {
    /// The schedule, and what was proved.
    pub outcome: Outcome,
    /// After a repair that has a schedule, how it differs from the old one.
    pub changes: Option<Vec<Change>>,
    /// What to try next.
    pub advice: Option<Advice>,
}

impl Season<'_> {
    /// Finds the best schedule, from nothing or from a `start`.
    pub fn solve(
        &self,
        request: &SolveRequest,
        start: Option<Schedule>,
        watcher: &mut dyn Watcher,
    ) -> Result<Solved> {
        request.run(start.into_iter().fold(Solver::new(&self.instance), Solver::start), watcher)
    }

    /// Changes an old schedule as little as can be. The repair is told what day it is.
    pub fn repair(
        &self,
        request: &SolveRequest,
        repair: Repair,
        watcher: &mut dyn Watcher,
    ) -> Result<Solved> {
        let (old, repair) = (repair.old().clone(), repair.today(self.today()));
        let solved = request.run(Solver::new(&self.instance).repair(repair), watcher)?;
        let changes = solved.outcome.schedule().map(|repaired| self.changes(&old, repaired));
        Ok(Solved { changes, ..solved })
    }

    /// In the league's time zone, or else in UTC.
    fn today(&self) -> Date {
        let zone = self.instance.league().and_then(|league| league.time_zone());
        zone.unwrap_or(&TimeZone::UTC).to_datetime(self.world.now()).date()
    }
}

impl SolveRequest {
    fn run(&self, solver: Solver<'static>, watcher: &mut dyn Watcher) -> Result<Solved> {
        let solver = solver.seed(self.seed).strategy(self.strategy).parameters(&self.parameters);
        let solver = solver.threads(self.threads).relax(self.relax);
        let solver = self.trace.into_iter().fold(solver, Solver::on_trace);
        let started = self.started.unwrap_or_else(Instant::now);
        let outcome = Search { solver, limits: self.limits, started }.run(watcher)?;
        let advice = Advice::after(&outcome, self.limits, self.strategy, self.relax);
        Ok(Solved { outcome, changes: None, advice })
    }
}

impl Serialize for Solved {
    fn serialize<S: Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
        let (outcome, mut keys) = (&self.outcome, out.serialize_map(None)?);
        keys.serialize_entry("status", &outcome.status())?;
        keys.serialize_entry("verdict", &verdict(outcome))?;
        keys.serialize_entry("bound", &outcome.bound())?;
        keys.serialize_entry("matches", &outcome.schedule().map(Schedule::matches))?;
        keys.serialize_entry("score", &outcome.score())?;
        keys.serialize_entry("conflict", &outcome.conflict())?;
        keys.serialize_entry("notes", outcome.notes())?;
        keys.serialize_entry("faults", outcome.faults())?;
        keys.serialize_entry("changes", &self.changes)?;
        keys.serialize_entry("advice", &self.advice)?;
        keys.end()
    }
}

//! What is kept of one run.

use std::fmt;
use std::sync::{Mutex, PoisonError};

use matchday_app::count;
use matchday_model::league::Cost;
use matchday_model::{ErrorKind, Outcome, Progress, Solver, Stats, Status};
use serde::{Deserialize, Serialize};

use super::matrix::Run;
use crate::failure::Result;
use crate::solving::Signals;
use crate::view::or_dash;

/// A point of a trace gives way to the next unless it came this much later than the one before.
const TRACE_SPACING: f64 = 1.03;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Record {
    pub league: String,
    pub strategy: String,
    pub seed: u64,
    pub threads: usize,
    pub status: Status,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    pub seconds: f64,
    pub first_schedule_seconds: Option<f64>,
    pub nodes: u64,
    pub conflicts: u64,
    pub propagations: u64,
    pub moves: u64,
    pub work: u64,
    /// Why the answer is wrong, if it is.
    pub wrong: Option<String>,
    pub version: String,
    pub input_sha256: String,
    /// What `--set` changed, as `name=value name=value`.
    #[serde(default)]
    pub parameters: String,
    #[serde(default)]
    pub proved_by: Option<String>,
    /// Seconds and cost of the improving schedules. The CSV file goes without it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Vec<(f64, f64)>>,
}

impl Record {
    pub fn measure(run: &Run, signals: &Signals) -> Result<Self> {
        let trace = Mutex::new(Vec::new());
        let observer = |progress: &Progress| {
            if let Some(cost) = progress.objective() {
                let mut trace = trace.lock().unwrap_or_else(PoisonError::into_inner);
                extend(&mut trace, (progress.elapsed().as_secs_f64(), cost.to_f64()));
            }
        };
        let solver = Solver::new(&run.instance)
            .strategy(run.strategy)
            .seed(run.seed)
            .parameters(&run.setting.parameters);
        let solver = solver.threads(run.threads).explain(false).on_progress(observer);
        let (outcome, wrong) = match signals
            .solve(run.limits.limits().apply(solver, Default::default()))
        {
            Ok(outcome) => {
                let fault = outcome.faults().first().map(|fault| fault.message().to_owned());
                (Some(outcome), fault)
            }
            Err(error) if error.kind() == ErrorKind::Internal => (None, Some(error.to_string())),
            Err(error) => return Err(error.into()),
        };
        let (outcome, mut stats) = (outcome.as_ref(), Stats::default());
        outcome.into_iter().flat_map(Outcome::workers).for_each(|(_, worker)| stats += worker);
        let trace = trace.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Self {
            league: run.label.clone(),
            strategy: run.strategy.name().to_owned(),
            seed: run.seed,
            threads: run.threads,
            status: outcome.map_or(Status::Unknown, Outcome::status),
            objective: outcome.and_then(Outcome::objective).map(Cost::to_f64),
            bound: outcome.and_then(Outcome::bound).map(Cost::to_f64),
            gap: outcome.and_then(Outcome::gap),
            seconds: outcome.map_or(0.0, |outcome| outcome.elapsed().as_secs_f64()),
            first_schedule_seconds: trace.first().map(|&(seconds, _)| seconds),
            nodes: stats.nodes,
            conflicts: stats.conflicts,
            propagations: stats.propagations,
            moves: stats.moves,
            work: stats.work,
            wrong,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            input_sha256: run.instance.sha256().to_owned(),
            parameters: run.setting.to_string(),
            proved_by: outcome.and_then(Outcome::proved_by).map(str::to_owned),
            trace: Some(trace),
        })
    }

    pub fn is_proved(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Infeasible) && self.wrong.is_none()
    }

    /// The strategy, the thread count and the parameters: what a campaign compares.
    pub fn setting(&self) -> String {
        let comma = if self.parameters.is_empty() { "" } else { ", " };
        format!("{}, {}{comma}{}", self.strategy, count(self.threads, "thread"), self.parameters)
    }

    /// Marks the record as wrong if it rules out a checked schedule of this cost.
    pub fn check_against(&mut self, known: f64) {
        if self.status == Status::Infeasible || self.bound.is_some_and(|bound| bound > known) {
            self.wrong = Some(format!("it rules out a checked schedule of cost {known}"));
        }
    }
}

impl fmt::Display for Record {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { league, seed, status, seconds, .. } = self;
        let (setting, cost) = (self.setting(), or_dash(self.objective));
        write!(out, "{league}, {setting}, seed {seed}: {status}, cost {cost}, {seconds:.3} s")
    }
}

fn extend(trace: &mut Vec<(f64, f64)>, point: (f64, f64)) {
    match trace.as_mut_slice() {
        [.., last] if last.1 == point.1 => {}
        [.., before, last] if last.0 < before.0 * TRACE_SPACING => *last = point,
        _ => trace.push(point),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_trace_stays_short_and_keeps_both_ends() {
        let mut trace = Vec::new();
        (1..=100_000).for_each(|step| super::extend(&mut trace, (step.into(), (-step).into())));
        assert!(trace.len() < 500);
        assert_eq!((trace[0], trace[trace.len() - 1]), ((1.0, -1.0), (1e5, -1e5)));
    }
}

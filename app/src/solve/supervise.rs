//! Runs a search on threads of its own, while the calling thread watches the clock and the user.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use matchday_model::{Cancel, Error, ErrorKind, Outcome, Progress, Solver};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::Result;

/// How often a search is looked at. Its end is seen at once.
const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How long a search that should have stopped is waited for, before its last state is taken.
const STOP_TIMEOUT: Duration = Duration::from_millis(400);

/// When a search stops without a proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Limits {
    /// Set-up included.
    pub time: Option<Duration>,
    /// In counted units.
    pub work: Option<u64>,
    /// Whether the result is to depend on the seed and the work limit alone.
    pub deterministic: bool,
}

/// Follows a search from the calling thread, so that it cannot slow the search.
pub trait Watcher {
    /// Is shown the latest state, several times a second.
    fn observe(&mut self, latest: &Progress);

    /// Whether the user has asked to stop.
    fn wants_to_stop(&self) -> bool;

    /// Is told that the search has failed, and that the result is its best schedule until then.
    fn search_failed(&mut self) {}
}

/// A search that is ready to run.
pub struct Search {
    /// All its settings but the limits.
    pub solver: Solver<'static>,
    /// When it stops.
    pub limits: Limits,
    /// When the time limit began to run.
    pub started: Instant,
}

impl Limits {
    /// Sets the limits of a search whose set-up has taken `spent` already.
    pub fn apply<'a>(&self, mut solver: Solver<'a>, spent: Duration) -> Solver<'a> {
        if let Some(limit) = self.time {
            solver = solver.time_limit(limit.saturating_sub(spent));
        }
        if let Some(work) = self.work {
            solver = solver.work_limit(work);
        }
        solver.deterministic(self.deterministic)
    }
}

impl Search {
    /// Keeps to the time limit even if the search is in a step that cannot be interrupted. It is
    /// then left running until that step ends.
    pub fn run(self, watcher: &mut dyn Watcher) -> Result<Outcome> {
        let Self { solver, limits, started } = self;
        let latest = Arc::new(Mutex::new(None));
        let (cancel, slot) = (Cancel::new(), Arc::clone(&latest));
        let solver = solver.on_progress(move |progress| {
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress.clone());
        });
        let ended = spawn(limits.apply(solver, started.elapsed()).cancel(cancel.clone()))?;
        let mut stop = limits.time.map(|limit| started + limit);
        loop {
            let died = match ended.recv_timeout(POLL_INTERVAL) {
                Ok(outcome) => return outcome,
                Err(error) => error == RecvTimeoutError::Disconnected,
            };
            if watcher.wants_to_stop() && !cancel.is_cancelled() {
                cancel.cancel();
                stop = Some(stop.map_or(Instant::now(), |stop| stop.min(Instant::now())));
            }
            let progress = latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
            let overdue = stop.is_some_and(|stop| stop.elapsed() > STOP_TIMEOUT);
            match progress {
                Some(progress) if died && progress.objective().is_some() => {
                    watcher.search_failed();
                    return progress.outcome();
                }
                _ if died => return Err(internal("the search failed: a fault in Matchday")),
                Some(progress) if overdue => return progress.outcome(),
                Some(progress) => watcher.observe(&progress),
                None => {}
            }
        }
    }
}

fn spawn(solver: Solver<'static>) -> Result<mpsc::Receiver<Result<Outcome>>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new()
        .spawn(move || sender.send(solver.solve()).is_ok())
        .map_err(|cause| internal(format!("the search cannot be started: {cause}")))?;
    Ok(receiver)
}

fn internal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Internal, message)
}

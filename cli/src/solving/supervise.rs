//! Runs a search on threads of its own, while the main thread watches the clock and the signals.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use matchday_model::{Cancel, Outcome, Progress, Solver};

use super::signals::{POLL_INTERVAL, Signals};
use crate::arguments::Limits;
use crate::failure::{Failure, Result};

/// How long a search that should have stopped is waited for, before its last state is taken.
const STOP_TIMEOUT: Duration = Duration::from_millis(400);

/// Is shown the state of a search, on the main thread, so that it cannot slow the search.
pub trait Observer {
    fn observe(&mut self, latest: &Progress);
}

pub struct SupervisedSearch<'a> {
    pub solver: Solver<'static>,
    pub limits: Limits,
    /// When the time limit began to run.
    pub started: Instant,
    pub signals: &'a Signals,
}

impl SupervisedSearch<'_> {
    /// Keeps to the time limit even if the search is in a step that cannot be interrupted: it is
    /// then left running, so the process should end soon after.
    pub fn run(self, observer: &mut impl Observer) -> Result<Outcome> {
        let Self { solver, limits, started, signals } = self;
        let latest = Arc::new(Mutex::new(None));
        let (cancel, slot) = (Cancel::new(), Arc::clone(&latest));
        let solver = solver.on_progress(move |progress| {
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress.clone());
        });
        let ended = spawn(limits.apply(solver, started.elapsed()).cancel(cancel.clone()))?;
        let mut stop = limits.time().map(|limit| started + limit);
        loop {
            let died = match ended.recv_timeout(POLL_INTERVAL) {
                Ok(outcome) => return Ok(outcome?),
                Err(error) => error == RecvTimeoutError::Disconnected,
            };
            if signals.received() && !cancel.is_cancelled() {
                cancel.cancel();
                stop = Some(stop.map_or(Instant::now(), |stop| stop.min(Instant::now())));
            }
            let progress = latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
            let overdue = stop.is_some_and(|stop| stop.elapsed() > STOP_TIMEOUT);
            match progress {
                Some(progress) if died && progress.objective().is_some() => {
                    crate::terminal::note("warning: the search failed; this is its best schedule");
                    return Ok(progress.outcome()?);
                }
                _ if died => return Err(Failure::new("the search failed: a fault in Matchday")),
                Some(progress) if overdue => return Ok(progress.outcome()?),
                Some(progress) => observer.observe(&progress),
                None => {}
            }
        }
    }
}

type SolveResult = std::result::Result<Outcome, matchday_model::Error>;

fn spawn(solver: Solver<'static>) -> Result<mpsc::Receiver<SolveResult>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new()
        .spawn(move || sender.send(solver.solve()).is_ok())
        .map_err(Failure::new)?;
    Ok(receiver)
}

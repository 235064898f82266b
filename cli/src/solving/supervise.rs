//! Runs a search on threads of its own, while the main thread watches the clock and the signals.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use matchday_model::{Cancel, Outcome, Progress, Solver};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::Limits;
use crate::failure::{Failure, Result};

/// How often a search is looked at. Its end is seen at once.
const GLANCE: Duration = Duration::from_millis(50);
/// How long a search that should have stopped is waited for, before its last state is taken.
const GRACE: Duration = Duration::from_millis(400);

/// Whether Ctrl-C or SIGTERM has come.
#[derive(Default)]
pub struct Signals {
    came: Arc<AtomicBool>,
    released: Arc<AtomicBool>,
}

impl Signals {
    /// From here on the signals ask the search to stop, and no longer end the process.
    pub fn catch() -> Result<Self> {
        let signals = Self::default();
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&signals.released))
                .and_then(|_| flag::register(signal, Arc::clone(&signals.came)))
                .map_err(Failure::new)?;
        }
        Ok(signals)
    }

    /// Lets the signals end the process again, once the files are safe: printing may block.
    pub fn release(&self) {
        self.released.store(true, Ordering::SeqCst);
    }

    pub fn came(&self) -> bool {
        self.came.load(Ordering::Relaxed)
    }

    /// Solves to the end, however long the search takes to stop.
    pub fn solve(&self, solver: Solver<'_>) -> Answer {
        let cancel = Cancel::new();
        let solver = solver.cancel(cancel.clone());
        let (running, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            scope.spawn(move || {
                while ended.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
                    if self.came() {
                        cancel.cancel();
                    }
                }
            });
            let _running = running;
            solver.solve()
        })
    }
}

/// Is shown the state of a search, on the main thread, so that it cannot slow the search.
pub trait Watcher {
    fn look(&mut self, latest: &Progress);
}

pub struct Search<'a> {
    pub solver: Solver<'static>,
    pub limits: Limits,
    /// When the time limit began to run.
    pub started: Instant,
    pub signals: &'a Signals,
}

impl Search<'_> {
    /// Keeps to the time limit even if the search is in a step that cannot be interrupted: it is
    /// then left running, so the process should end soon after.
    pub fn run(self, watcher: &mut impl Watcher) -> Result<Outcome> {
        let Self { solver, limits, started, signals } = self;
        let latest = Arc::new(Mutex::new(None));
        let (cancel, slot) = (Cancel::new(), Arc::clone(&latest));
        let solver = solver.on_progress(move |progress| {
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress.clone());
        });
        let ended = spawn(limits.apply(solver, started.elapsed()).cancel(cancel.clone()))?;
        let mut stop = limits.time().map(|limit| started + limit);
        loop {
            let died = match ended.recv_timeout(GLANCE) {
                Ok(outcome) => return Ok(outcome?),
                Err(error) => error == RecvTimeoutError::Disconnected,
            };
            if signals.came() && !cancel.is_cancelled() {
                cancel.cancel();
                stop = Some(stop.map_or(Instant::now(), |stop| stop.min(Instant::now())));
            }
            let progress = latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
            let overdue = stop.is_some_and(|stop| stop.elapsed() > GRACE);
            match progress {
                Some(progress) if died && progress.objective().is_some() => {
                    crate::terminal::note("warning: the search failed; this is its best schedule");
                    return Ok(progress.outcome()?);
                }
                _ if died => return Err(Failure::new("the search failed: a fault in Matchday")),
                Some(progress) if overdue => return Ok(progress.outcome()?),
                Some(progress) => watcher.look(&progress),
                None => {}
            }
        }
    }
}

type Answer = std::result::Result<Outcome, matchday_model::Error>;

fn spawn(solver: Solver<'static>) -> Result<mpsc::Receiver<Answer>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new()
        .spawn(move || sender.send(solver.solve()).is_ok())
        .map_err(Failure::new)?;
    Ok(receiver)
}

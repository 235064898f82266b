//! Ctrl-C and SIGTERM, as requests to stop a search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use matchday_model::{Cancel, Error, Outcome, Solver};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::{Failure, Result};

/// How often the signals are looked at.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// Whether Ctrl-C or SIGTERM has come.
#[derive(Default)]
pub struct Signals {
    received: Arc<AtomicBool>,
    released: Arc<AtomicBool>,
}

impl Signals {
    /// From here on the signals ask the search to stop, and no longer end the process.
    pub fn catch() -> Result<Self> {
        let signals = Self::default();
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_default(signal, Arc::clone(&signals.released))
                .and_then(|_| flag::register(signal, Arc::clone(&signals.received)))
                .map_err(Failure::new)?;
        }
        Ok(signals)
    }

    /// Lets the signals end the process again, once the files are safe: printing may block.
    pub fn release(&self) {
        self.released.store(true, Ordering::SeqCst);
    }

    pub fn catch_again(&self) {
        self.released.store(false, Ordering::SeqCst);
    }

    pub fn received(&self) -> bool {
        self.received.load(Ordering::Relaxed)
    }

    /// Solves to the end, however long the search takes to stop.
    pub fn solve(&self, solver: Solver<'_>) -> std::result::Result<Outcome, Error> {
        self.watch(|cancel| solver.cancel(cancel).solve())
    }

    /// Runs `work` with a handle that a signal cancels.
    pub fn watch<T>(&self, work: impl FnOnce(Cancel) -> T) -> T {
        let cancel = Cancel::new();
        let given = cancel.clone();
        let (running, ended) = mpsc::channel::<()>();
        thread::scope(|scope| {
            scope.spawn(move || {
                while ended.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    if self.received() {
                        cancel.cancel();
                    }
                }
            });
            let _running = running;
            work(given)
        })
    }
}

//! Cooperative cancellation: the deadline, the work limit and the flag that end a run early.
//! Workers poll them, so that a stopped run still returns what it has.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use web_time::Instant;

/// A handle that stops a run from any thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A handle that is not cancelled yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the run to stop and return what it has.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

pub(super) struct Limits {
    started: Instant,
    pub deadline: Option<Instant>,
    pub work: Option<u64>,
    pub cancel: Cancel,
    /// Apart from `cancel`, which the caller may go on to use for another run.
    finished: Cancel,
}

impl Default for Limits {
    fn default() -> Self {
        let (cancel, finished) = Default::default();
        Self { started: Instant::now(), deadline: None, work: None, cancel, finished }
    }
}

impl Limits {
    pub fn finish(&self) {
        self.finished.cancel();
    }

    pub fn interrupted(&self) -> bool {
        self.finished.is_cancelled()
            || self.cancel.is_cancelled()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn elapsed_share(&self, work: u64, use_clock: bool) -> f64 {
        let by_work = self.work.map_or(0.0, |limit| work as f64 / limit.max(1) as f64);
        let by_clock = self.deadline.filter(|_| use_clock).map_or(0.0, |deadline| {
            self.started.elapsed().div_duration_f64(deadline.duration_since(self.started))
        });
        by_work.max(by_clock).min(1.0)
    }
}

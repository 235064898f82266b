//! When to save the best schedule of a search that is still running.

use std::time::Duration;

use matchday_model::Progress;
use matchday_model::league::Cost;
use web_time::Instant;

const SAVE_INTERVAL: Duration = Duration::from_millis(200);
/// A raised bound alone is saved this much more rarely.
const BOUND_INTERVAL_FACTOR: u32 = 10;
/// Saving takes at most one part in this many of one core.
const PAUSE_PER_SAVE_TIME: u32 = 20;

/// Paces the saves of one search.
pub struct Autosave {
    saved: (Option<Cost>, Option<Cost>),
    last_save: Instant,
    pause: Duration,
}

impl Default for Autosave {
    fn default() -> Self {
        Self { saved: (None, None), last_save: Instant::now(), pause: Duration::ZERO }
    }
}

impl Autosave {
    /// Calls `save` if there is something new and the last save was long enough ago. One that fails
    /// is tried again later.
    pub fn save_if_due<E>(
        &mut self,
        latest: &Progress,
        save: impl FnOnce() -> Result<(), E>,
    ) -> Result<(), E> {
        let state @ (cost, bound) = (latest.objective(), latest.bound());
        let pause = self.pause * if cost == self.saved.0 { BOUND_INTERVAL_FACTOR } else { 1 };
        // A proof ends the search, and its result is written at once.
        if cost.is_none()
            || cost == bound
            || state == self.saved
            || self.last_save.elapsed() < pause
        {
            return Ok(());
        }
        let began = Instant::now();
        let saved = save().inspect(|()| self.saved = state);
        self.pause = SAVE_INTERVAL.max(began.elapsed() * PAUSE_PER_SAVE_TIME);
        self.last_save = Instant::now();
        saved
    }
}

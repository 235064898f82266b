//! What the commands that search have in common.

mod certificate;
mod progress;
mod repairing;
mod signals;

pub use certificate::CertificateArgs;
pub use progress::ProgressDisplay;
pub use repairing::{Listing, Repairing};
pub use signals::Signals;

use matchday_app::{Autosave, Watcher};
use matchday_model::league::Score;
use matchday_model::{Outcome, Progress, Status};

use crate::failure::{Exit, Result};
use crate::terminal;

/// Reports any fault of ours, and gives the exit status. The schedule must have been written.
pub fn conclude(outcome: &Outcome) -> Exit {
    outcome
        .faults()
        .iter()
        .for_each(|fault| terminal::note(format_args!("internal error: {fault}")));
    match outcome.status() {
        _ if !outcome.faults().is_empty() => Exit::BadInput,
        Status::Optimal | Status::Feasible => Exit::Success,
        _ if outcome.score().is_some_and(Score::is_valid) => Exit::Success,
        Status::Infeasible => Exit::Broken,
        Status::Unknown if outcome.schedule().is_some() => Exit::Broken,
        Status::Unknown => Exit::NoAnswer,
    }
}

type Save<'a> = &'a mut dyn FnMut(&Outcome) -> Result<()>;

/// Shows the progress of a search, saves its better schedules, and stops it at a signal.
pub struct ShowAndSave<'a> {
    display: ProgressDisplay,
    signals: &'a Signals,
    save: Option<Save<'a>>,
    autosave: Autosave,
    has_warned: bool,
}

impl<'a> ShowAndSave<'a> {
    pub fn new(display: ProgressDisplay, signals: &'a Signals, save: Option<Save<'a>>) -> Self {
        Self { display, signals, save, autosave: Autosave::default(), has_warned: false }
    }
}

impl Watcher for ShowAndSave<'_> {
    fn observe(&mut self, latest: &Progress) {
        self.display.show(latest);
        let Some(save) = &mut self.save else { return };
        let saved = self.autosave.save_if_due(latest, || save(&latest.outcome()?));
        // A failure is only a warning, since the disk may have room later.
        if let Some(failure) = saved.err().filter(|_| !self.has_warned) {
            terminal::note(format_args!("warning: {failure}"));
            self.has_warned = true;
        }
    }

    fn wants_to_stop(&self) -> bool {
        self.signals.received()
    }

    fn search_failed(&mut self) {
        terminal::note("warning: the search failed; this is its best schedule");
    }
}

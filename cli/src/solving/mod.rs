//! What the commands that search have in common.

mod certificate;
mod outputs;
mod progress;
mod signals;
mod supervise;

pub use certificate::CertificateArgs;
pub use outputs::Outputs;
pub use progress::ProgressDisplay;
pub use signals::Signals;
pub use supervise::{Observer, SupervisedSearch};

use matchday_model::{Outcome, Progress, Status};

use crate::failure::Exit;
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
        Status::Infeasible => Exit::Broken,
        Status::Unknown if outcome.schedule().is_some() => Exit::Broken,
        Status::Unknown => Exit::NoAnswer,
    }
}

/// Shows the progress of a search, and saves its better schedules.
pub struct ShowAndSave<'a> {
    pub display: ProgressDisplay,
    pub outputs: &'a mut Outputs,
}

impl Observer for ShowAndSave<'_> {
    fn observe(&mut self, latest: &Progress) {
        self.display.show(latest);
        self.outputs.save_if_due(latest);
    }
}

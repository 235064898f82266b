//! What the commands that search have in common.

mod outputs;
mod progress;
mod signals;
mod supervise;

pub use outputs::Outputs;
pub use progress::ProgressDisplay;
pub use signals::Signals;
pub use supervise::{Observer, SupervisedSearch};

use matchday_model::{Outcome, Progress, Status};

use crate::failure::Exit;

pub fn exit_for(outcome: &Outcome) -> Exit {
    match outcome.status() {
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

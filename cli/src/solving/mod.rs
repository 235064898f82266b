//! What the commands that search have in common.

mod options;
mod outputs;
mod supervise;
mod ticker;

pub use options::{Limits, strategy_parser, thread_parser};
pub use outputs::Outputs;
pub use supervise::{Search, Signals, Watcher};
pub use ticker::Ticker;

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
    pub ticker: Ticker,
    pub outputs: &'a mut Outputs,
}

impl Watcher for ShowAndSave<'_> {
    fn look(&mut self, latest: &Progress) {
        self.ticker.show(latest);
        self.outputs.save_if_due(latest);
    }
}

//! What a person does with a season: open it, solve, check, repair, import and publish.
//!
//! Every operation reads through a [`World`](matchday_model::World) and returns bytes to write, so
//! it needs no disk. Results and errors serialise, and say nothing of a terminal.

mod check;
mod contents;
mod convert;
mod edits;
mod league_form;
mod publish;
mod season;
mod snapshot;
mod solve;
#[cfg(test)]
mod tests;
mod words;

pub use check::Checked;
pub use contents::{Contents, extension};
pub use convert::{Converted, convert};
pub use league_form::{LeagueForm, NewLeague};
pub use matchday_model::Error;
pub use publish::{Edition, Form, Notice, calendar_names, redraw};
pub use season::{ScheduleFile, Season, UmpireWindows};
pub use solve::{Advice, Autosave, Limits, Search, SolveRequest, Solved, Watcher, verdict};
pub use words::{count, percent};

type Result<T> = std::result::Result<T, Error>;

fn invalid(message: impl Into<String>) -> Error {
    Error::new(matchday_model::ErrorKind::Invalid, message)
}

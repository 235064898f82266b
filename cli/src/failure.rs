//! How a command ends: its exit status, or the reason why it could not do its work.

use std::fmt::{self, Display};
use std::path::Path;
use std::process::ExitCode;

pub type Result<T> = std::result::Result<T, Failure>;

/// The exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The schedule is valid, even if it has excuses or leaves something open.
    Success = 0,
    /// The league is infeasible, or the schedule breaks a hard rule.
    Broken = 1,
    /// Bad input or usage, or a fault in Matchday.
    BadInput = 2,
    /// No answer in the time.
    NoAnswer = 3,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

/// Printed after `error: `, with [`Exit::BadInput`].
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    pub fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}

impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl From<matchday_model::Error> for Failure {
    fn from(error: matchday_model::Error) -> Self {
        Self::new(error)
    }
}

//! How a command ends: its exit status, or the reason why it could not do its work.

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

pub type Result<T> = std::result::Result<T, Failure>;

/// The exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// A schedule was found, or is valid.
    Success = 0,
    /// The league is infeasible, or the schedule breaks a hard rule.
    Broken = 1,
    /// Bad input or usage.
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
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Model(#[from] matchday_model::Error),
    #[error("{0}")]
    Other(String),
}

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self::Other(message.to_string())
    }

    pub fn in_file(path: &Path, cause: impl Display) -> Self {
        Self::Other(format!("{}: {cause}", path.display()))
    }
}

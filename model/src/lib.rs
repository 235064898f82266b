//! Builds a sports league's fixture and assigns its referees as one problem.

mod error;
pub mod league;
mod limits;
mod problem;
pub mod publish;
pub mod robinx;
mod search;
mod solver;
pub mod tables;
pub mod umpires;

pub use error::{Error, ErrorKind};
pub use matchday_core::portfolio::{Cancel, Stats};
pub use search::Strategy;
pub use solver::{Instance, Merged, Outcome, Progress, Solver, Status};

//! Builds a sports league's fixture and assigns its referees as one problem, and proves the result
//! optimal.
//!
//! ```
//! use matchday_model::league::{League, Objective, Rule, RuleKind, Season};
//! use matchday_model::{Instance, Solver, Status};
//!
//! let league = League::builder()
//!     .teams(["Ash", "Birch", "Cedar", "Elm"])
//!     .referees(["Kim", "Lee", "Max"])
//!     .season(Season::new().legs(1))
//!     .rule(Rule::new(RuleKind::EvenDuties).max(0))
//!     .minimise(Objective::Breaks, 1)
//!     .build()?;
//!
//! let outcome = Solver::new(&Instance::from(league)).solve()?;
//! assert_eq!(outcome.status(), Status::Optimal);
//! assert_eq!(outcome.objective(), Some(2.into()));
//! for game in outcome.schedule().unwrap().matches() {
//!     println!("{}: {} v {}, {}", game.round(), game.home(), game.away(), game.referees()[0]);
//! }
//! # Ok::<(), matchday_model::Error>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | build a league in code | [`League::builder`](league::League::builder) |
//! | read a league or a benchmark file | [`Instance::from_path`], [`robinx`], [`umpires`] |
//! | read from memory, or at a time of your choice | [`World`], [`Memory`], [`Instance::read`] |
//! | solve, with limits, progress, a cancel handle or your own pool | [`Solver`] |
//! | tune, trace and count a search | [`Parameters`], [`Solver::on_trace`], [`Outcome::workers`] |
//! | score any schedule | [`Instance::score`] |
//! | learn why there is no schedule | [`Outcome::conflict`], [`Solver::relax`] |
//! | repair a season under way | [`Solver::repair`] |
//! | split a proof over machines | [`Solver::part`], [`Merged`] |
//! | prove a result to somebody else's program, or write the model for one | [`certify`] |
//! | read spreadsheets | [`tables`] |
//! | write JSON, CSV, xlsx, calendars and pages | [`Outcome::to_json`], [`publish`] |
//!
//! Three Cargo features are on by default: `xlsx` reads and writes workbooks, `calendar` writes
//! iCalendar files and carries the time zones for a machine that has none, and `pages` writes the
//! report and the page for the clubs.
//!
//! The crate prints nothing and has no global state, so one process may run several solves at once.

mod draft;
mod edge;
mod error;
mod fingerprint;
mod instance;
pub mod league;
mod limits;
mod message;
pub mod publish;
pub mod robinx;
mod rows;
mod schedule;
mod solver;
mod text;
pub mod umpires;
mod world;

pub use edge::System;
pub use error::{Error, ErrorKind};
pub use instance::Instance;
/// The crate of the dates and times in a league.
pub use jiff;
pub use matchday_core::portfolio::{Cancel, PropagatorStats, Stats};
pub use matchday_core::{Parameter, ParameterError};
pub use matchday_search::{Parameters, Strategy};
pub use solver::{Merged, Outcome, Progress, Solver, Status};
pub use text::decode;
pub use world::{Memory, World};

pub mod certify {
    //! Certificates that the checker VeriPB can verify, and an instance as a plain integer program.

    pub use matchday_core::certify::Limit;

    pub use crate::solver::{Certificate, Certifier, PlainModel};
}

pub mod tables {
    //! Reads tables as people save them, in CSV of any usual encoding and layout or in a workbook, and
    //! drafts a league from them.

    pub use crate::draft::{Draft, Import, Roster, Shape, Starter};
    pub use crate::edge::read_schedule;
    pub use crate::instance::read_schedule_in;
    pub use crate::rows::{DateOrder, Sense, Source};
}

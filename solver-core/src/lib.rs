//! A parallel pseudo-Boolean engine with enumerated variables: lazy clause generation (explained
//! propagation and nogood learning), and branch and bound on rayon.
//!
//! An integer variable is a literal for each of its values, and sums and costs are over literals.
//! That suits assignments and timetables, and not wide ranges of numbers.
//!
//! ```
//! use matchday_core::portfolio::Status;
//! use matchday_core::{Model, Solver};
//!
//! // Give three jobs to three people, at the least cost.
//! let costs = [[4, 1, 3], [2, 0, 5], [3, 2, 2]];
//! let mut model = Model::new();
//! let person_for = costs.map(|_| model.int_var(3));
//! model.all_different(&person_for);
//! for (job, row) in person_for.into_iter().zip(costs) {
//!     for (person, cost) in row.into_iter().enumerate() {
//!         model.cost(cost, model.equals(job, person));
//!     }
//! }
//!
//! let outcome = Solver::new(&model).solve();
//! assert_eq!(outcome.status, Status::Optimal);
//! let (cost, solution) = outcome.best.unwrap();
//! assert_eq!((cost, person_for.map(|job| solution.value(job))), (5, [1, 0, 2]));
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | state a problem | [`Model`] |
//! | minimise, or list the solutions | [`Solver`] |
//! | add a constraint of your own | [`Propagator`], [`Audit`] |
//! | steer the search | [`Brancher`], [`Options`], [`Parameters`] |
//! | bound and guide it by linear programming | [`LinearRelaxation`] |
//! | search under assumptions, step by step | [`Engine`] |
//! | allow only some sequences | [`Model::automaton`], [`Diagram`] |
//! | prove a result to somebody else's program | [`certify`] |
//! | race your own mix of searches | [`portfolio`], [`workers`] |
//!
//! The crate prints nothing and has no global state. Searches run on the current rayon pool, so
//! call them inside `ThreadPool::install` to choose the threads.
//!
//! Items that this reference leaves out serve `matchday-search`, and may change in any version.

pub mod certify;
mod cost;
mod diagram;
mod domain;
mod engine;
mod linear;
mod lists;
mod literal;
mod memory;
mod model;
mod params;
pub mod portfolio;
#[doc(hidden)]
pub mod proof;
mod propagator;
mod propagators;
#[doc(hidden)]
pub mod relaxation;
mod snapshots;
mod solution;
mod solver;
mod state;
mod stats;
pub mod workers;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use cost::{Cost, INFINITE};
pub use diagram::{Diagram, Edge};
pub use domain::{Domain, ones};
pub use engine::audit::{Audit, AuditFailure};
pub use engine::{Answer, Brancher, Engine, FirstFail, Options, Restarts};
pub use linear::{Guidance, LinearRelaxation};
pub use literal::{CostVar, IntVar, Lit, SetVar};
#[doc(hidden)]
pub use memory::has_room;
pub use model::Model;
pub use params::{Parameter, ParameterError, Parameters};
pub use propagator::{Context, Definition, Past, Priority, Propagator, Watches};
pub use solution::Solution;
pub use solver::{Solutions, Solver};
pub use state::{Conflict, State};

/// A panic in one worker reaches the caller through rayon; the others need not panic as well.
#[doc(hidden)]
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

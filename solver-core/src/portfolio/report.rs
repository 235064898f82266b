//! What a run tells its caller, on the way and at the end. "Proved" and "ran out of time" are kept
//! apart, as in CaDiCaL, and so is "contradicted itself".

use std::fmt;
use std::sync::Arc;

use crate::Cost;
use crate::stats::{PropagatorStats, Stats};

/// What a run established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A solution, and the proof that none is cheaper.
    Optimal,
    /// A solution, which may not be the cheapest.
    Feasible,
    /// The proof that there is no solution.
    Infeasible,
    /// No solution, and no proof that there is none.
    Unknown,
}

/// An improvement of the best solution or of the bound.
#[derive(Debug)]
#[non_exhaustive]
pub struct Progress<'a, S> {
    /// The worker that made it.
    pub worker: &'a str,
    /// The best solution so far, with its cost.
    pub best: Option<(Cost, &'a S)>,
    /// Whether `best` is new.
    pub improved: bool,
    /// The proved lower bound, as in [`Outcome::bound`].
    pub bound: Cost,
}

impl<'a, S> Progress<'a, S> {
    /// The same news, with the solution in another form.
    #[doc(hidden)]
    pub fn with_best(&self, best: Option<(Cost, &'a S)>) -> Self {
        Self { best, ..*self }
    }
}

/// The result of a run.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome<S> {
    /// What was established.
    pub status: Status,
    /// The best solution, with its cost.
    pub best: Option<(Cost, Arc<S>)>,
    /// No solution is cheaper than this: [`INFINITE`](crate::INFINITE) when there is none, and `-INFINITE` when
    /// nothing is known.
    pub bound: Cost,
    /// Whether the search was completed: nothing is cheaper than `best`, or than an outside cutoff.
    pub complete: bool,
    /// Each worker's name and effort.
    pub workers: Vec<(String, Stats)>,
    /// The worker that proved `bound`, unless the run started with it.
    pub bound_by: Option<String>,
    /// Whether every worker retired before the search was complete, so that more time is no help.
    pub gave_up: bool,
    /// Contradictions between the workers' findings. Each is a bug in a worker or a propagator.
    pub faults: Vec<Fault>,
    /// The effort of each kind of propagator, over all workers.
    pub propagators: Vec<PropagatorStats>,
}

/// A finding that cannot be true.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The verifier rejected a solution, or found it dearer. The worker was retired.
    #[non_exhaustive]
    RejectedSolution {
        /// Who handed it in.
        worker: String,
        /// The cost that it claimed.
        claimed: Cost,
        /// The true cost; `None` if it is no solution.
        verified: Option<Cost>,
    },
    /// A solution is cheaper than a proved bound. The run ended with the solution, and no bound.
    #[non_exhaustive]
    RefutedBound {
        /// Who proved it; `None` for the bound that the run started with.
        worker: Option<String>,
        /// The bound.
        bound: Cost,
        /// The cost of the solution.
        cost: Cost,
    },
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RejectedSolution { worker, verified: None, .. } => {
                write!(out, "`{worker}` handed in an invalid solution")
            }
            Self::RejectedSolution { worker, claimed, verified: Some(cost) } => {
                write!(out, "`{worker}` handed in a solution at {claimed} that costs {cost}")
            }
            Self::RefutedBound { worker, bound, cost } => {
                let source =
                    worker.as_ref().map_or("the start".to_owned(), |name| format!("`{name}`"));
                write!(out, "a solution costs {cost}, below the bound of {bound} from {source}")
            }
        }
    }
}

/// A line in the trace of a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Event<'a> {
    /// The worker's name.
    pub worker: &'a str,
    /// Its place in [`Outcome::workers`], which tells workers of one name apart.
    pub index: usize,
    /// Its effort so far.
    pub stats: Stats,
    /// What it did.
    pub kind: EventKind,
}

/// What a worker did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// It took its first turn.
    Started,
    /// It found a better solution, of this cost.
    Improved(Cost),
    /// It raised the bound to this.
    Proved(Cost),
    /// Its work has doubled since it last said so.
    Working,
    /// It has no more to do.
    Retired,
}

//! Certifying algorithms (McConnell et al., 2011) for a league: the plain model, the lemmas that a
//! search needs on top of it, and the engine's proof of a bound that is already known.

mod crews;
mod identities;
mod loads;
mod orders;
mod patterns;
mod phases;
mod places;
mod plain;
mod statement;
#[cfg(test)]
mod tests;
mod trips;

use matchday_core::certify::{Certificate, Certifier, Uncertifiable};
use matchday_core::has_room;
use matchday_core::portfolio::Cancel;
use matchday_core::proof::Formula;
use web_time::Instant;

use crate::problem::{ConstraintKind, Cost, Solution};
use plain::PlainModel;
pub use statement::{CrewPlaces, StatedRule, Statement};

/// The most terms and variables in a model. That is about 600 MB of text, and 3 GB of memory.
pub const MOST_TERMS: usize = 30_000_000;

/// What is to be certified, and within which limits.
pub struct Request<'a> {
    pub solution: Option<&'a Solution>,
    pub bound: Cost,
    pub deadline: Option<Instant>,
    pub work_limit: Option<u64>,
    pub size_limit: u64,
    pub cancel: Cancel,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The model could pass [`MOST_TERMS`].
    TooLarge,
    /// The process cannot get the bytes that the model could take.
    NoMemory(u64),
    TooHeavy,
    Cancelled,
    /// The model does not give the solution its cost, which is a fault of ours.
    Disagrees,
}

impl From<Uncertifiable> for Refusal {
    fn from(cause: Uncertifiable) -> Self {
        if cause == Uncertifiable::TooHeavy { Self::TooHeavy } else { Self::Disagrees }
    }
}

/// Refuses a model that could be too large, without building it.
pub fn check_size(statement: &Statement<'_>) -> Result<(), Refusal> {
    let size = plain::estimate(statement, MOST_TERMS).ok_or(Refusal::TooLarge)?;
    if has_room(size.bytes()) { Ok(()) } else { Err(Refusal::NoMemory(size.bytes())) }
}

/// The plain model alone.
pub fn model(statement: &Statement<'_>) -> Result<Formula, Refusal> {
    check_size(statement)?;
    let formula = PlainModel::new(statement, &|| false).ok_or(Refusal::Cancelled)?.formula;
    formula.offset().map(|_| formula).ok_or(Refusal::TooHeavy)
}

/// Searches on the current rayon pool. The model is built whatever the deadline.
pub fn certify(statement: &Statement<'_>, request: &Request<'_>) -> Result<Certificate, Refusal> {
    check_size(statement)?;
    let (problem, cancelled) = (&statement.problem, || request.cancel.is_cancelled());
    let mut model = PlainModel::new(statement, &cancelled).ok_or(Refusal::Cancelled)?;
    let shown =
        request.solution.map(|solution| model.values(solution).zip(problem.evaluate(solution)));
    let (size, formula) = (model.formula.size(), std::mem::take(&mut model.formula));
    let mut certifier =
        Certifier::of(formula)?.cancel(request.cancel.clone()).size_limit(request.size_limit);
    if let Some(shown) = shown {
        let (values, cost) = shown.ok_or(Refusal::Disagrees)?;
        certifier = certifier.values(values, cost)?;
    }
    if let Some(deadline) = request.deadline {
        certifier = certifier.deadline(deadline);
    }
    if let Some(work) = request.work_limit {
        certifier = certifier.work_limit(work);
    }
    if certifier.wants_lemmas(request.bound) {
        orders::derive_orders(&model, size, &mut certifier);
        identities::derive_identities(&model, &mut certifier);
        phases::derive_phases(&model, &statement.stated_phases, &mut certifier);
        places::derive_crew_limits(&model, statement, &mut certifier);
        let patterns = patterns::claim_patterns(&model, &mut certifier);
        trips::claim_trips(&model, &mut certifier);
        crews::claim_shared_crews(&model, &mut certifier);
        loads::derive_even_loads(&model, &mut certifier);
        certifier.favour(model.rounds.iter().flatten().map(|&cell| model.cells[cell].played));
        // As in the first run, where referees are appointed to a decided fixture.
        let has_tours = problem.costs.referee_tour.is_some()
            || problem.constraints.iter().any(|c| matches!(c.kind, ConstraintKind::Route { .. }));
        if model.cells.len() <= problem.games.len() && !has_tours {
            certifier.lead_with_relaxation();
        }
        certifier.pick(identities::round_free(&model).into_iter().chain(patterns));
    }
    drop(model);
    let certificate = certifier.certify(request.bound);
    if cancelled() { Err(Refusal::Cancelled) } else { Ok(certificate) }
}

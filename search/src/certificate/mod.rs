//! Certifying algorithms (McConnell et al., 2011) for a league: the plain model, the lemmas that a
//! search needs on top of it, and the engine's proof of a bound that is already known.

mod crews;
mod identities;
mod orders;
mod patterns;
mod plain;
#[cfg(test)]
mod tests;
mod trips;

use matchday_core::certify::{Certificate, Certifier, Uncertifiable};
use matchday_core::portfolio::Cancel;
use matchday_core::proof::Formula;
use web_time::Instant;

use crate::problem::{Cost, Problem, Solution};
use plain::PlainModel;
pub use plain::{Captions, RuleCaption};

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
    /// The model would pass [`MOST_TERMS`].
    TooLarge,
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

/// The plain model alone.
pub fn model(problem: &Problem, captions: &Captions<'_>) -> Result<Formula, Refusal> {
    let model = PlainModel::new(problem, captions, MOST_TERMS, &|| false);
    let formula = model.ok_or(Refusal::TooLarge)?.formula;
    formula.offset().map(|_| formula).ok_or(Refusal::TooHeavy)
}

/// Searches on the current rayon pool. The model is built whatever the deadline.
pub fn certify(
    problem: &Problem,
    captions: &Captions<'_>,
    request: &Request<'_>,
) -> Result<Certificate, Refusal> {
    let cancelled = || request.cancel.is_cancelled();
    let model = PlainModel::new(problem, captions, MOST_TERMS, &cancelled);
    let mut model =
        model.ok_or_else(|| if cancelled() { Refusal::Cancelled } else { Refusal::TooLarge })?;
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
        let patterns = patterns::claim_patterns(&model, &mut certifier);
        trips::claim_trips(&model, &mut certifier);
        crews::claim_shared_crews(&model, &mut certifier);
        certifier.favour(model.rounds.iter().flatten().map(|&cell| model.cells[cell].played));
        // As in the first run, where referees are appointed to a decided fixture.
        if model.cells.len() <= problem.games.len() && problem.costs.referee_tour.is_none() {
            certifier.lead_with_relaxation();
        }
        certifier.pick(identities::round_free(&model).into_iter().chain(patterns));
    }
    drop(model);
    let certificate = certifier.certify(request.bound);
    if cancelled() { Err(Refusal::Cancelled) } else { Ok(certificate) }
}

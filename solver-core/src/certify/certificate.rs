//! A finished certificate: the best conclusion of any prover, ready to be written.

use std::io::{self, Write};

use super::prover::{Brief, Limit, Prover};
use crate::proof::{Conclusion, Proof, Values};
use crate::{Cost, INFINITE};

/// A model in OPB, and a proof about it in VeriPB's format 3.0.
///
/// OPB has no constants, so the checker prints each cost less the [offset](Certificate::offset).
pub struct Certificate {
    proof: Proof,
    conclusion: Conclusion,
    offset: Cost,
    reached_size_limit: bool,
    stopped_by: Option<Limit>,
    counterexample: Option<Cost>,
}

impl Certificate {
    /// The last prover's proof is taken whatever its size. `ended_by` is the limit that ended the race.
    pub(super) fn best_of(
        mut provers: Vec<Prover<'_>>,
        solution: Option<(Cost, Values)>,
        brief: &Brief,
        ended_by: Option<Limit>,
    ) -> Self {
        let counterexample = provers.iter().filter_map(|prover| prover.counterexample).min();
        let cut_short_by = provers.iter().filter_map(|prover| prover.cut_short_by).max();
        let was_too_long = provers.iter().any(|prover| prover.cut_short_by == Some(Limit::Size));
        let mut passed_over = None;
        provers.iter_mut().for_each(Prover::stop);
        let fallback = provers.pop().expect("there is a prover");
        provers.sort_by_cached_key(|prover| -prover.bound());
        let concluded = |mut prover: Prover<'_>| Some((prover.conclude()?, prover.ground.proof));
        let fits = |((bound, _), proof): &((Cost, _), Proof)| {
            let fits = proof.bytes() + proof.solution_bytes() <= brief.size_limit;
            passed_over = passed_over.max((!fits).then_some(*bound));
            fits
        };
        let best = provers.into_iter().filter_map(concluded).find(fits);
        let ((bound, goal), proof) =
            best.or_else(|| concluded(fallback)).expect("the last has no prices");
        let offset = proof.formula.offset().expect("the certifier has checked its numbers");
        let lower = (bound < INFINITE).then(|| bound - offset);
        let solution = solution.map(|(cost, values)| (cost - offset, values));
        let conclusion = Conclusion { goal: goal.id, lower, solution };
        let reached_size_limit = was_too_long || passed_over.is_some();
        let stopped_by = (passed_over > Some(bound)).then_some(Limit::Size);
        let stopped_by = stopped_by.or(ended_by).or(cut_short_by).filter(|_| bound < brief.target);
        Self { proof, conclusion, offset, reached_size_limit, stopped_by, counterexample }
    }

    /// It proves that no solution is cheaper than this; with [`INFINITE`], that there is none.
    pub fn bound(&self) -> Cost {
        self.conclusion.lower.map_or(INFINITE, |lower| lower + self.offset)
    }

    /// The cost of the solution that it shows, if it was given one.
    pub fn cost(&self) -> Option<Cost> {
        self.conclusion.solution.as_ref().map(|solution| solution.0 + self.offset)
    }

    /// What any cost is above the objective of the written model.
    pub fn offset(&self) -> Cost {
        self.offset
    }

    /// Whether some proof was given up for its size.
    pub fn reached_size_limit(&self) -> bool {
        self.reached_size_limit
    }

    /// The limit that kept it below the bound that was asked for. `None` if it proves that bound, or
    /// if no limit was to blame.
    pub fn stopped_by(&self) -> Option<Limit> {
        self.stopped_by
    }

    /// The cost of a solution below the bound that was asked for, if it came upon one.
    pub fn counterexample(&self) -> Option<Cost> {
        self.counterexample
    }

    /// Writes the model. It does its own buffering.
    pub fn write_model(&self, mut out: impl Write) -> io::Result<()> {
        self.proof.formula.write_opb(&mut out)
    }

    /// Writes the proof, in the same way.
    pub fn write_proof(&self, mut out: impl Write) -> io::Result<()> {
        self.proof.write(&self.conclusion, &mut out)
    }
}

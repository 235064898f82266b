//! A finished certificate: the best conclusion of any prover, ready to be written.

use std::io::{self, Write};

use super::prover::Prover;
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
    counterexample: Option<Cost>,
}

impl Certificate {
    /// The last prover's proof is taken whatever its size.
    pub(super) fn best_of(
        mut provers: Vec<Prover<'_>>,
        solution: Option<(Cost, Values)>,
        size_limit: u64,
    ) -> Self {
        let counterexample = provers.iter().filter_map(|prover| prover.counterexample).min();
        let mut reached_size_limit = provers.iter().any(Prover::was_cut_short);
        provers.iter_mut().for_each(Prover::stop);
        let fallback = provers.pop().expect("there is a prover");
        provers.sort_by_cached_key(|prover| -prover.bound());
        let concluded = |mut prover: Prover<'_>| Some((prover.conclude()?, prover.ground.proof));
        let fits = |(_, proof): &(_, Proof)| {
            let fits = proof.bytes() + proof.solution_bytes() <= size_limit;
            reached_size_limit |= !fits;
            fits
        };
        let best = provers.into_iter().filter_map(concluded).find(fits);
        let ((bound, goal), proof) =
            best.or_else(|| concluded(fallback)).expect("the last has no prices");
        let offset = proof.formula.offset().expect("the certifier has checked its numbers");
        let lower = (bound < INFINITE).then(|| bound - offset);
        let solution = solution.map(|(cost, values)| (cost - offset, values));
        let conclusion = Conclusion { goal: goal.id, lower, solution };
        Self { proof, conclusion, offset, reached_size_limit, counterexample }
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

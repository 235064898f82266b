//! Differentiable constraints (Van Hentenryck and Michel, 2005): a problem's constraints and costs,
//! each in the form that is quickest to update, and priced from the cheapest form on.

mod balance;
mod cells;
mod check;
mod compile;
mod patterns;
mod quotas;
mod roster;
mod sequences;
mod sums;
mod tracks;

use super::draft::Draft;
use super::early_reject::EarlyReject;
use super::evaluator::{DeltaEvaluator, TermId, Tier};
use super::fixture::Fixture;
pub(super) use compile::Scope;
pub(super) use roster::Roster;

/// Everything that depends on the fixture alone.
pub(super) struct Rules<'a, const W: usize> {
    patterns: patterns::Patterns<W>,
    cells: cells::Cells<'a>,
    tracks: tracks::Tracks<W>,
    sums: sums::Sums<W>,
    balances: balance::Balances<W>,
    travel: Option<sequences::Travel<'a>>,
    carry_over: Option<sequences::CarryOver<'a>>,
    quotas: Option<quotas::Quotas>,
    missing: TermId,
    /// Whether the draft on trial has been applied to the fixture.
    applied: bool,
}

impl<const W: usize> Rules<'_, W> {
    pub fn can_loosen(&self) -> bool {
        self.quotas.is_some()
    }

    /// Makes an empty fixture loose, if it can be, or strict.
    pub fn loosen(&self, loose: bool, fixture: &mut Fixture<W>, evaluator: &mut DeltaEvaluator) {
        if let Some(quotas) = &self.quotas {
            fixture.loose = loose;
            quotas.engage(loose, evaluator);
            evaluator.commit();
        }
    }

    /// Puts a draft on trial. `Some` means that it is valid, applied and priced in full. Either
    /// way [`Rules::settle`] comes next.
    #[inline]
    pub fn price(
        &mut self,
        draft: &Draft,
        fixture: &mut Fixture<W>,
        evaluator: &mut DeltaEvaluator,
        early_reject: &mut EarlyReject,
    ) -> Option<()> {
        let due = |games: &[_]| games.iter().filter(|&&game| fixture.layout.is_due(game)).count();
        if fixture.layout.optional || draft.removed.len() != draft.added.len() {
            evaluator.add(self.missing, due(&draft.removed) as i64 - due(&draft.added) as i64);
        }
        if let Some(quotas) = self.quotas.as_ref().filter(|_| fixture.loose) {
            quotas.price(draft, &fixture.layout, evaluator);
        }
        self.patterns.price(draft, evaluator, early_reject)?;
        early_reject.admit(Tier::HardCells, evaluator.delta)?;
        self.cells.price_hard_and_linear(draft, evaluator);
        early_reject.admit(Tier::Tracks, evaluator.delta)?;
        self.tracks.price(draft, &self.patterns, evaluator);
        self.sums.price(draft, evaluator);
        early_reject.admit(Tier::SoftCells, evaluator.delta)?;
        self.cells.price_soft(draft, evaluator);
        early_reject.admit(Tier::Sequences, evaluator.delta)?;
        evaluator.effort += 12 * draft.size() as u64;
        self.applied = fixture.apply(draft);
        self.applied.then_some(())?;
        self.balances.price(&self.patterns, evaluator);
        if let Some(travel) = &self.travel {
            travel.price(self.patterns.touched(), fixture, evaluator);
        }
        if let Some(carry_over) = &mut self.carry_over {
            let change = carry_over.follow(self.patterns.touched(), fixture, evaluator);
            evaluator.charge(change);
        }
        Some(())
    }

    /// Ends the trial, for all but the evaluator's terms.
    #[inline]
    pub fn settle(
        &mut self,
        keep: bool,
        draft: &Draft,
        fixture: &mut Fixture<W>,
        evaluator: &mut DeltaEvaluator,
    ) {
        if std::mem::take(&mut self.applied) && !keep {
            fixture.revert(draft);
            if let Some(carry_over) = &mut self.carry_over {
                carry_over.follow(self.patterns.touched(), fixture, evaluator);
            }
        }
        self.patterns.settle(keep);
        self.tracks.settle(keep);
    }
}

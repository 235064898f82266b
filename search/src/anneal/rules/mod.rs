//! Differentiable constraints (Van Hentenryck and Michel, 2005): a problem's constraints and costs,
//! each in the form that is quickest to update, and priced from the cheapest form on.

mod balance;
mod cells;
mod check;
mod compile;
mod patterns;
mod roster;
mod sequences;
mod sums;
mod tracks;
mod vacancies;

use super::draft::Draft;
use super::early_reject::EarlyReject;
use super::evaluator::{DeltaEvaluator, TermId, Tier};
use super::fixture::Fixture;
pub(super) use compile::Scope;
pub(super) use patterns::Patterns;
pub(super) use roster::Roster;
pub(super) use vacancies::Vacancies;

/// Everything that depends on the fixture alone.
pub(super) struct Rules<'a, const W: usize> {
    pub patterns: Patterns<W>,
    cells: cells::Cells<'a>,
    tracks: tracks::Tracks<W>,
    sums: sums::Sums<W>,
    balances: balance::Balances<W>,
    travel: Option<sequences::Travel<'a>>,
    carry_over: Option<sequences::CarryOver<'a>>,
    /// Where the fixture may be packed.
    pub vacancies: Option<Vacancies>,
    pub missing: TermId,
    /// Whether the draft on trial has been applied to the fixture.
    applied: bool,
}

impl<const W: usize> Rules<'_, W> {
    #[inline]
    pub fn is_packing(&self) -> bool {
        !self.patterns.keeps_venues.is_empty()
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
        let vacancies = self.vacancies.as_ref().filter(|_| self.is_packing());
        if let Some(vacancies) = vacancies {
            vacancies.price_games(draft, &fixture.layout, evaluator);
            early_reject.admit(Tier::Vacancies, evaluator.delta)?;
        }
        self.patterns.update(draft);
        evaluator.effort += (4 * draft.size() + 8 * self.patterns.changed.len()) as u64;
        vacancies.inspect(|vacancies| vacancies.price_venues(&self.patterns, evaluator));
        self.patterns.price(evaluator, early_reject)?;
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
        if keep && self.is_packing() {
            self.vacancies.iter_mut().for_each(|vacancies| vacancies.follow(draft, fixture));
        }
        self.patterns.settle(keep);
        self.tracks.settle(keep);
    }
}

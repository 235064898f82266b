//! Delta evaluation of links. Each link counts the matches of both its parties, and can only break
//! or mend when one of those counts leaves 0 or comes back to it.

use super::Bookings;
use super::diary::{BookingId, Seat};
use crate::anneal::evaluator::{DeltaEvaluator, Source, TermId};
use crate::grid::has;
use crate::problem::{Referee, SlotId};

/// One party's side of the links of a constraint.
#[derive(Clone, Copy)]
pub(super) struct LinkWatch {
    /// From a slot to the links that have it on this side.
    pub lookup: u32,
    pub first: TermId,
    pub is_second: bool,
    pub required: bool,
}

impl LinkWatch {
    /// A link has a term that says whether it is broken, and then each party's count.
    pub const TERMS: u32 = 3;

    pub fn add_terms(source: Source, evaluator: &mut DeltaEvaluator) {
        evaluator.gauge(source, 0);
        evaluator.memo();
        evaluator.memo();
    }
}

impl Bookings<'_> {
    /// Counts a match in or out for the parties that are no referees.
    #[inline]
    pub(super) fn link_game(
        &self,
        booking: BookingId,
        slot: SlotId,
        sign: i64,
        evaluator: &mut DeltaEvaluator,
    ) {
        for &watch in &self.pair_rules(booking).links {
            self.count_links(watch, slot, sign, evaluator);
        }
    }

    /// Counts a duty in or out.
    #[inline]
    pub(super) fn link_duty(
        &self,
        (seat, referee): (Seat, Referee),
        slot: SlotId,
        sign: i64,
        evaluator: &mut DeltaEvaluator,
    ) {
        for &(watch, role, pairs) in &self.rules.by_referee[referee].links {
            if (role.is_none() || self.role(seat) == role)
                && pairs.is_none_or(|pairs| has(pairs, &self.diary.pair(seat.booking)))
            {
                self.count_links(watch, slot, sign, evaluator);
            }
        }
    }

    fn count_links(
        &self,
        watch: LinkWatch,
        slot: SlotId,
        sign: i64,
        evaluator: &mut DeltaEvaluator,
    ) {
        let links = self.rules.lookups[watch.lookup as usize].sets_of(slot);
        for &link in links {
            let term = watch.first + LinkWatch::TERMS * link;
            evaluator.add(term + 1 + u32::from(watch.is_second), sign);
            let [first, second] = [1, 2].map(|side| evaluator.count(term + side) > 0);
            evaluator.set(term, i64::from(first && second != watch.required));
        }
        evaluator.effort += 2 + 3 * links.len() as u64;
    }
}

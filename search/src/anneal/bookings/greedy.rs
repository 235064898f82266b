//! Greedy sequential construction (Carter, 1986): a match that comes takes the cheapest slot, and
//! then the cheapest referees. So a move of the fixture is priced with its timetable.

use super::BookingMover;
use super::diary::{BookingId, Seat};
use crate::anneal::draft::{Draft, Match};
use crate::grid::has;
use crate::problem::{Placed, SlotId};

/// What a match that goes leaves behind.
#[derive(Clone)]
pub(super) struct Vacancy {
    game: Match,
    slot: Option<SlotId>,
    /// Its crew, in the scratch seats.
    crew: std::ops::Range<usize>,
}

impl BookingMover<'_, '_> {
    /// Takes out the matches that go, and books those that come. They keep what they have in
    /// `given`, which is empty or has an entry for each.
    pub fn follow(&mut self, draft: &Draft, given: &[&Placed]) {
        self.bookings.vacated.clear();
        self.bookings.seats.clear();
        for &game in &draft.removed {
            let bookings = &mut *self.bookings;
            let (diary, first) = (&bookings.diary, bookings.seats.len());
            let booking = diary.id(game);
            bookings
                .seats
                .extend(diary.seats(booking).filter_map(|s| Some((s, diary.referee(s)?))));
            let crew = first..bookings.seats.len();
            bookings.vacated.push(Vacancy { game, slot: diary.slot(booking), crew });
            bookings.close(booking, self.evaluator);
            bookings.flush(self.evaluator);
        }
        draft.added.iter().for_each(|&game| self.bookings.open(game, self.evaluator));
        for (&game, placed) in draft.added.iter().zip(given) {
            let booking = self.bookings.diary.id(game);
            if has(self.bookings.domain(booking), &placed.slot) {
                self.bookings.book(booking, Some(placed.slot), self.evaluator);
            }
            for (seat, &referee) in self.bookings.diary.seats(booking).zip(&placed.crew) {
                self.bookings.assign(seat, Some(referee), self.evaluator);
            }
            self.bookings.flush(self.evaluator);
        }
        let candidates = match given {
            [] => self.params.bookings.candidates,
            _ => self.params.bookings.first_candidates,
        };
        // Crews that stay in their slots keep their days, and those that follow their matches keep
        // their costs. Neither is always right.
        let crews_stay = self.rng.one_in(2);
        for (position, &game) in draft.added.iter().enumerate() {
            let booking = self.bookings.diary.id(game);
            if self.bookings.diary.slot(booking).is_none() {
                self.choose_slot(booking, candidates);
            }
            self.inherit_crew(game, position, crews_stay);
        }
        for &game in &draft.added {
            for seat in self.bookings.diary.seats(self.bookings.diary.id(game)) {
                if self.bookings.diary.referee(seat).is_none() {
                    self.choose_referee(seat, candidates);
                }
            }
        }
    }

    /// Tries the empty slots, or else the others.
    fn choose_slot(&mut self, booking: BookingId, candidates: usize) {
        let size = self.bookings.domain(booking).len();
        let (mark, mut best) = (self.bookings.mark(self.evaluator), None);
        for only_empty in [true, false] {
            let mut left = if best.is_none() { candidates } else { 0 };
            for at in self.rng.rotation(size) {
                let slot = self.bookings.domain(booking)[at];
                if left == 0 {
                    break;
                } else if size == 1 {
                    best = Some((slot, 0.0));
                } else if !only_empty || self.bookings.diary.in_slot(slot).is_empty() {
                    self.bookings.book(booking, Some(slot), self.evaluator);
                    self.bookings.flush(self.evaluator);
                    if best.is_none_or(|(_, least)| self.evaluator.delta < least) {
                        best = Some((slot, self.evaluator.delta));
                    }
                    self.bookings.roll_back(mark, self.evaluator);
                    left -= 1;
                }
                self.evaluator.effort += 2;
            }
        }
        self.bookings.book(booking, best.map(|(slot, _)| slot), self.evaluator);
        self.bookings.flush(self.evaluator);
    }

    /// Gives a match the crew that left its slot, or the one that it had before it moved.
    fn inherit_crew(&mut self, game: Match, position: usize, crews_stay: bool) {
        let bookings = &mut *self.bookings;
        let booking = bookings.diary.id(game);
        let is_same =
            |old: &&Vacancy| [game.pair(), (game.away, game.home)].contains(&old.game.pair());
        let own = bookings.vacated.get(position).filter(|old| !crews_stay && is_same(old));
        let slot = bookings.diary.slot(booking).filter(|_| bookings.staffed);
        let source =
            own.or_else(|| bookings.vacated.iter().find(|old| slot.is_some() && old.slot == slot));
        self.evaluator.effort += bookings.vacated.len() as u64 / 2;
        let (crew, follows) = (source.map_or(0..0, |old| old.crew.clone()), own.is_some());
        for (seat, at) in bookings.diary.seats(booking).zip(crew) {
            let referee = bookings.seats[at].1;
            if !follows || bookings.rival_duty(referee, booking).is_none() {
                bookings.assign(seat, Some(referee), self.evaluator);
            }
        }
        bookings.flush(self.evaluator);
    }

    fn choose_referee(&mut self, seat: Seat, candidates: usize) {
        let (mark, mut best) = (self.bookings.mark(self.evaluator), None);
        // Those who are busy then come only if nobody else can.
        for only_free in [true, false] {
            let mut left = if best.is_none() { candidates } else { 0 };
            for referee in self.rng.rotation(self.bookings.problem.referees) {
                if left == 0 {
                    break;
                }
                self.evaluator.effort += 4;
                let is_busy =
                    only_free && self.bookings.rival_duty(referee, seat.booking).is_some();
                if !is_busy && !self.bookings.diary.works(referee, seat.booking) {
                    self.bookings.assign(seat, Some(referee), self.evaluator);
                    self.bookings.flush(self.evaluator);
                    if best.is_none_or(|(_, least)| self.evaluator.delta < least) {
                        best = Some((referee, self.evaluator.delta));
                    }
                    self.bookings.roll_back(mark, self.evaluator);
                    left -= 1;
                }
            }
        }
        self.bookings.assign(seat, best.map(|(referee, _)| referee), self.evaluator);
        self.bookings.flush(self.evaluator);
    }
}

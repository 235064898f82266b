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

/// The search for one match's slot, or for one referee.
struct Choice {
    /// The trial's change in cost before it.
    before: f64,
    /// A candidate that changes the cost by no more than this ends the search.
    aspiration: Option<f64>,
    best: Option<(usize, f64)>,
    left: usize,
}

impl Choice {
    fn consider(&mut self, candidate: usize, delta: f64) {
        if self.best.is_none_or(|(_, least)| delta < least) {
            self.best = Some((candidate, delta));
        }
        let will_do = self.aspiration.is_some_and(|change| delta - self.before <= change);
        self.left = if will_do { 0 } else { self.left - 1 };
    }
}

/// Places in the aspirations.
const SLOT: usize = 0;
const REFEREE: usize = 1;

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
        let is_loading = !given.is_empty();
        if !is_loading {
            self.bookings.aspirations = [None; 2];
        }
        // Crews that stay in their slots keep their days, and those that follow their matches keep
        // their costs. Neither is always right.
        let crews_stay = self.rng.one_in(2);
        for (position, &game) in draft.added.iter().enumerate() {
            let booking = self.bookings.diary.id(game);
            if self.bookings.diary.slot(booking).is_none() {
                self.choose_slot(booking, is_loading);
            }
            self.inherit_crew(game, position, crews_stay);
        }
        for &game in &draft.added {
            for seat in self.bookings.diary.seats(self.bookings.diary.id(game)) {
                if self.bookings.diary.referee(seat).is_none() {
                    self.choose_referee(seat, is_loading);
                }
            }
        }
    }

    /// Runs `search` on the likely candidates, and on all of them if that finds none.
    ///
    /// While a schedule is loaded, a candidate that is as good as any so far is taken at once.
    /// That spares most of the trials.
    fn choose(
        &mut self,
        kind: usize,
        is_loading: bool,
        mut search: impl FnMut(&mut Self, &mut Choice, bool),
    ) -> Option<usize> {
        let (before, aspiration) = (self.evaluator.delta, self.bookings.aspirations[kind]);
        let params = &self.params.bookings;
        let left = if is_loading { params.first_candidates } else { params.candidates };
        let mut choice = Choice { before, aspiration, best: None, left };
        for only_likely in [true, false] {
            if choice.best.is_none() {
                search(self, &mut choice, only_likely);
            }
        }
        let (best, delta) = choice.best?;
        if is_loading {
            let change = delta - before;
            self.bookings.aspirations[kind] =
                Some(aspiration.map_or(change, |old| old.min(change)));
        }
        Some(best)
    }

    /// Tries the empty slots, or else the others.
    fn choose_slot(&mut self, booking: BookingId, is_loading: bool) {
        let mark = self.bookings.mark(self.evaluator);
        let slot = match *self.bookings.domain(booking) {
            [only] => Some(only),
            _ => self.choose(SLOT, is_loading, |this, choice, only_empty| {
                for at in this.rng.rotation(this.bookings.domain(booking).len()) {
                    let slot = this.bookings.domain(booking)[at];
                    if choice.left == 0 {
                        break;
                    } else if !only_empty || this.bookings.diary.in_slot(slot).is_empty() {
                        this.bookings.book(booking, Some(slot), this.evaluator);
                        this.bookings.flush(this.evaluator);
                        choice.consider(slot, this.evaluator.delta);
                        this.bookings.roll_back(mark, this.evaluator);
                    }
                    this.evaluator.effort += 2;
                }
            }),
        };
        self.bookings.book(booking, slot, self.evaluator);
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

    /// Those who are busy then come only if nobody else can.
    fn choose_referee(&mut self, seat: Seat, is_loading: bool) {
        let mark = self.bookings.mark(self.evaluator);
        let referee = self.choose(REFEREE, is_loading, |this, choice, only_free| {
            for referee in this.rng.rotation(this.bookings.problem.referees) {
                if choice.left == 0 {
                    break;
                }
                this.evaluator.effort += 4;
                let is_busy =
                    only_free && this.bookings.rival_duty(referee, seat.booking).is_some();
                if !is_busy && !this.bookings.diary.works(referee, seat.booking) {
                    this.bookings.assign(seat, Some(referee), this.evaluator);
                    this.bookings.flush(this.evaluator);
                    choice.consider(referee, this.evaluator.delta);
                    this.bookings.roll_back(mark, this.evaluator);
                }
            }
        });
        self.bookings.assign(seat, referee, self.evaluator);
        self.bookings.flush(self.evaluator);
    }
}

//! The move and swap neighbourhoods of course timetabling (Di Gaspero and Schaerf, 2003), for slots
//! and for places in crews. They keep the fixture, and keep each match within its domain.

use super::diary::{BookingId, Seat};
use super::focus::Spot;
use super::{BookingMover, Bookings};
use crate::grid::has;
use crate::problem::{Referee, Round, SlotId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::anneal) enum BookingMove {
    /// A match takes another slot, and whatever is there takes its own.
    Slot { crews_stay: bool },
    /// A place goes to another referee, who hands back a duty at that time if there is one.
    Replace,
    /// Two referees exchange a duty each, so that both keep their loads.
    Trade,
    /// Two members of a crew exchange their places.
    Places,
    /// Two matches exchange their whole crews.
    Crews,
    /// Two referees exchange all their duties in a round.
    Rounds,
}

impl BookingMove {
    pub fn is_for_referees(self) -> bool {
        !matches!(self, Self::Slot { .. })
    }
}

impl Bookings<'_> {
    /// Whether there is any sense in a kind of move.
    pub fn suits(&self, kind: BookingMove) -> bool {
        let has_pairs = || self.domains.crew_sizes.iter().any(|&size| size > 1);
        match kind {
            BookingMove::Slot { crews_stay } => self.has_choice && (self.staffed || !crews_stay),
            _ if !self.staffed || self.problem.referees < 2 => false,
            BookingMove::Places => {
                has_pairs() && self.rules.by_pair.iter().any(|p| !p.roles.is_empty())
            }
            BookingMove::Crews => has_pairs(),
            BookingMove::Rounds => self.timetable.duties_per_round > 1,
            BookingMove::Replace | BookingMove::Trade => true,
        }
    }

    /// A duty that most likely keeps a referee from a match: one with the same start, or any of the
    /// round if it is full.
    #[inline]
    pub(super) fn rival_duty(&self, referee: Referee, booking: BookingId) -> Option<Seat> {
        let duties = self.diary.duties(referee, self.diary.round(booking));
        let time = |booking| {
            let moment = self.timetable.slots[self.diary.slot(booking)?].moment;
            Some((moment.day, moment.start?))
        };
        let own = time(booking);
        let same_time = duties.iter().find(|seat| own.is_some() && time(seat.booking) == own);
        same_time.or(duties.get(self.timetable.duties_per_round - 1)).copied()
    }
}

impl BookingMover<'_, '_> {
    /// Puts a move on trial, if `focused` at a broken rule. `Some` means that it is priced in full.
    pub fn propose(&mut self, kind: BookingMove, focused: bool) -> Option<()> {
        self.evaluator.effort += 25;
        let broken = if focused { self.broken_term() } else { None };
        let spot = broken.and_then(|term| self.locate(term));
        let spot = spot.filter(|spot| spot.place.is_some() || !kind.is_for_referees());
        let spot = spot.unwrap_or_else(|| self.anywhere());
        let diary = &self.bookings.diary;
        let booking = diary.game_of(spot.team, spot.round)?;
        if let BookingMove::Slot { crews_stay } = kind {
            self.change_slot(booking, spot.slot, crews_stay)?;
        } else {
            let place = spot.place.unwrap_or_else(|| self.rng.below(diary.crew_size(booking)));
            (place < diary.crew_size(booking)).then_some(())?;
            self.change_crew(kind, Seat { booking, place }, spot)?;
        }
        self.bookings.flush(self.evaluator);
        Some(())
    }

    fn change_slot(
        &mut self,
        booking: BookingId,
        wanted: Option<SlotId>,
        crews_stay: bool,
    ) -> Option<()> {
        let (bookings, diary) = (&*self.bookings, &self.bookings.diary);
        let (domain, from) = (bookings.domain(booking), diary.slot(booking)?);
        let to = wanted.filter(|slot| has(domain, slot)).or_else(|| self.rng.pick(domain))?;
        (to != from).then_some(())?;
        // A slot need not hold just one match, so now and then the two share it.
        let other = self.rng.pick(diary.in_slot(to));
        let Some(other) = other.filter(|_| !self.rng.one_in(self.params.bookings.share_interval))
        else {
            self.bookings.book(booking, Some(to), self.evaluator);
            return Some(());
        };
        let theirs = bookings.domain(other);
        let back = if has(theirs, &from) {
            from
        } else {
            self.evaluator.effort += theirs.len() as u64;
            let mut slots = self.rng.rotation(theirs.len()).map(|at| theirs[at]);
            slots.find(|&slot| diary.in_slot(slot).is_empty())?
        };
        self.bookings.seats.clear();
        if crews_stay {
            self.note_crews(booking, other)?;
        }
        self.unseat();
        self.bookings.book(booking, Some(to), self.evaluator);
        self.bookings.book(other, Some(back), self.evaluator);
        self.reseat()
    }

    fn change_crew(&mut self, kind: BookingMove, seat: Seat, spot: Spot) -> Option<()> {
        let own = self.bookings.diary.referee(seat)?;
        self.bookings.seats.clear();
        if kind == BookingMove::Places {
            let size = self.bookings.diary.crew_size(seat.booking);
            let other = Seat { place: self.rng.other_than(seat.place, size), ..seat };
            (self.bookings.role(seat) != self.bookings.role(other)).then_some(())?;
            self.bookings.seats.extend([(seat, self.bookings.diary.referee(other)?), (other, own)]);
        } else {
            let other =
                spot.referee.filter(|&r| r != own).unwrap_or_else(|| self.colleague(seat, own));
            self.note_exchange(kind, seat, [own, other])?;
        }
        self.unseat();
        self.reseat()
    }

    /// Another referee: any, or one who works a slot nearby, and so is often at the same ground.
    fn colleague(&mut self, seat: Seat, own: Referee) -> Referee {
        let (bookings, reach) = (&*self.bookings, self.params.bookings.nearby_slots);
        let mut nearby = || {
            let slot = bookings.diary.slot(seat.booking).filter(|_| self.rng.one_in(2))?;
            let slot = (slot + self.rng.below(2 * reach + 1)).checked_sub(reach)?;
            (slot < bookings.timetable.slots.len()).then_some(())?;
            let booking = self.rng.pick(bookings.diary.in_slot(slot))?;
            bookings.diary.crew(booking).nth(self.rng.below(bookings.diary.crew_size(booking)))
        };
        let near = if bookings.timetable.duties_per_round > 1 { nearby() } else { None };
        let anyone = || self.rng.other_than(own, bookings.problem.referees);
        near.filter(|&other| other != own).unwrap_or_else(anyone)
    }

    /// Notes the seats that change hands when `other` takes this one from `own`.
    fn note_exchange(
        &mut self,
        kind: BookingMove,
        seat: Seat,
        [own, other]: [Referee; 2],
    ) -> Option<()> {
        let round = self.bookings.diary.round(seat.booking);
        let rival = self.bookings.rival_duty(other, seat.booking);
        // No rule need keep the two apart.
        let rival = rival.filter(|_| !self.rng.one_in(self.params.bookings.share_interval));
        match kind {
            BookingMove::Rounds => {
                let loads =
                    |round| [own, other].map(|r| self.bookings.diary.duties(r, round).len());
                let [mine, theirs] = loads(round);
                // A second round can give both their loads back.
                let rounds = if mine != theirs && self.rng.one_in(2) {
                    self.bookings.problem.rounds
                } else {
                    0
                };
                self.evaluator.effort += rounds as u64;
                let evens = |&second: &Round| loads(second)[0] + mine == loads(second)[1] + theirs;
                let second = self.rng.rotation(rounds).find(evens);
                for round in [round].into_iter().chain(second) {
                    let Bookings { diary, seats, .. } = &mut *self.bookings;
                    for (from, to) in [(own, other), (other, own)] {
                        seats.extend(diary.duties(from, round).iter().map(|&seat| (seat, to)));
                    }
                }
            }
            BookingMove::Crews => {
                let theirs = rival.or_else(|| self.duty_of(other, round))?;
                self.note_crews(seat.booking, theirs.booking)?;
            }
            _ => {
                let back = match rival {
                    None if kind == BookingMove::Trade => {
                        let start = if self.rng.one_in(3) {
                            round
                        } else {
                            self.rng.below(self.bookings.problem.rounds)
                        };
                        Some(self.duty_to_trade(other, own, start)?)
                    }
                    rival => rival,
                };
                self.bookings.seats.push((seat, other));
                self.bookings.seats.extend(back.map(|back| (back, own)));
            }
        }
        Some(())
    }

    /// A duty in a round, or else in some later or earlier one.
    pub(super) fn duty_of(&mut self, referee: Referee, start: Round) -> Option<Seat> {
        let (diary, rounds) = (&self.bookings.diary, self.bookings.problem.rounds);
        let duties = (start..rounds).chain(0..start).map(|round| diary.duties(referee, round));
        self.rng.pick(duties.into_iter().find(|duties| !duties.is_empty())?)
    }

    /// One of the giver's duties, from a round on, for which the taker seems free.
    fn duty_to_trade(&mut self, giver: Referee, taker: Referee, start: Round) -> Option<Seat> {
        let (bookings, rounds) = (&*self.bookings, self.bookings.problem.rounds);
        (start..rounds).chain(0..start).find_map(|round| {
            self.evaluator.effort += 4;
            let seat = self.rng.pick(bookings.diary.duties(giver, round))?;
            bookings.rival_duty(taker, seat.booking).is_none().then_some(seat)
        })
    }

    /// Notes that two matches exchange the places that both have.
    fn note_crews(&mut self, first: BookingId, second: BookingId) -> Option<()> {
        let Bookings { diary, seats, .. } = &mut *self.bookings;
        (first != second).then_some(())?;
        for (a, b) in diary.seats(first).zip(diary.seats(second)) {
            seats.extend([(a, diary.referee(b)?), (b, diary.referee(a)?)]);
        }
        Some(())
    }

    /// Empties the noted seats.
    fn unseat(&mut self) {
        for at in 0..self.bookings.seats.len() {
            self.bookings.assign(self.bookings.seats[at].0, None, self.evaluator);
        }
    }

    /// Fills them again, unless that would put a referee twice in one crew.
    fn reseat(&mut self) -> Option<()> {
        for at in 0..self.bookings.seats.len() {
            let (seat, referee) = self.bookings.seats[at];
            (!self.bookings.diary.works(referee, seat.booking)).then_some(())?;
            self.bookings.assign(seat, Some(referee), self.evaluator);
        }
        Some(())
    }
}

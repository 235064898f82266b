//! Focused search on a timetable, as in min-conflicts (Minton et al., 1992): from a broken term to
//! a match that it counts too much, or to one that it could count.

use super::diary::{BookingId, Seat};
use super::links::LinkWatch;
use super::rules::Key;
use super::{BookingMover, Bookings};
use crate::anneal::evaluator::TermId;
use crate::grid::has;
use crate::problem::{
    ConstraintKind, Limits, Load, Pair, Party, Person, Referee, Role, Round, SlotId, Team, Who,
};

/// Where a move should start: a team's round.
#[derive(Clone, Copy, Default)]
pub(in crate::anneal) struct Spot {
    pub team: Team,
    pub round: Round,
    /// The place in the crew, if the rule is about referees.
    pub place: Option<usize>,
    /// A slot, or a referee, that would help there.
    pub slot: Option<SlotId>,
    pub referee: Option<Referee>,
}

/// What one term counts.
#[derive(Clone, Copy)]
struct Count<'a> {
    team: Option<Team>,
    referee: Option<Referee>,
    role: Option<Role>,
    pairs: Option<&'a [Pair]>,
    key: Key,
    set: &'a [usize],
}

impl BookingMover<'_, '_> {
    /// A hard term that is broken, or a soft one that lately was.
    pub(super) fn broken_term(&mut self) -> Option<TermId> {
        let Self { bookings, evaluator, rng, params } = self;
        let soft = &bookings.rules.soft;
        if evaluator.effort >= bookings.next_scan {
            bookings.costly.clear();
            bookings.costly.extend(soft.iter().filter(|&&term| evaluator.units(term) > 0));
            evaluator.effort += soft.len() as u64;
            bookings.next_scan = evaluator.effort + params.bookings.scan_pause * soft.len() as u64;
        }
        match !bookings.costly.is_empty() && rng.below(100) < params.bookings.soft_percent {
            true => rng.pick(&bookings.costly).filter(|&term| evaluator.units(term) > 0),
            false => rng.pick(&evaluator.broken),
        }
    }

    pub(super) fn anywhere(&mut self) -> Spot {
        let problem = self.bookings.problem;
        let (team, round) = (self.rng.below(problem.teams), self.rng.below(problem.rounds));
        Spot { team, round, ..Spot::default() }
    }

    fn at_match(&mut self, booking: BookingId) -> Spot {
        let (home, away) = self.bookings.diary.pair(booking);
        let team = if self.rng.one_in(2) { home } else { away };
        Spot { team, round: self.bookings.diary.round(booking), ..Spot::default() }
    }

    fn at_seat(&mut self, seat: Seat) -> Spot {
        Spot { place: Some(seat.place), ..self.at_match(seat.booking) }
    }

    /// `None` for a term that is not a timetable's, or whose culprit was not found quickly.
    pub fn locate(&mut self, term: TermId) -> Option<Spot> {
        let (origins, rounds) = (&self.bookings.rules.origins, self.bookings.problem.rounds);
        let origin =
            origins[origins.partition_point(|origin| origin.first <= term).checked_sub(1)?];
        let (at, over) = ((term - origin.first) as usize, self.evaluator.is_over(term));
        self.evaluator.effort += 30;
        let Some(kind) = origin.kind else {
            let seat = self.rng.pick(self.bookings.diary.duties(at / rounds, at % rounds))?;
            return Some(self.at_seat(seat));
        };
        match kind {
            ConstraintKind::Slots { who, pairs, sets, .. } => {
                let (member, set) = (at / sets.len(), &sets[at % sets.len()]);
                let (team, referee, role) = match *who {
                    Who::Anyone => (None, None, None),
                    Who::Teams(ref teams) => (Some(teams[member]), None, None),
                    Who::Referees(ref referees, role) => (None, Some(referees[member]), role),
                    Who::Player(_, team) if self.rng.one_in(4) => (Some(team), None, None),
                    Who::Player(referee, _) => (None, Some(referee), None),
                };
                let pairs = pairs.as_deref();
                self.in_count(Count { team, referee, role, pairs, key: Key::Slot, set }, over)
            }
            ConstraintKind::Duties { referees, pairs, spans, .. } => {
                let (referee, set) = (Some(referees[at / spans.len()]), &spans[at % spans.len()]);
                let (pairs, key) = (Some(&pairs[..]), Key::Round);
                self.in_count(Count { team: None, referee, role: None, pairs, key, set }, over)
            }
            ConstraintKind::DutiesAt { referees, matches, .. } => {
                self.at_duty(referees[at], &|this, seat| {
                    let diary = &this.bookings.diary;
                    has(matches, &(diary.pair(seat.booking), diary.round(seat.booking)))
                })
            }
            ConstraintKind::Crew { pairs, .. } => {
                let diary = &self.bookings.diary;
                let booking = self.rng.rotation(rounds).find_map(|r| diary.find(pairs[at], r))?;
                let place = self.rng.below(diary.crew_size(booking));
                Some(self.at_seat(Seat { booking, place }))
            }
            ConstraintKind::Spread { referees, load, .. } => self.in_spread(term, referees, load),
            ConstraintKind::Links { first, second, links, required } => {
                self.in_link([first, second], &links[at / LinkWatch::TERMS as usize], *required)
            }
            ConstraintKind::Route { who: Who::Teams(teams), .. } => {
                Some(Spot { team: teams[at], ..self.anywhere() })
            }
            ConstraintKind::Route { who: Who::Referees(referees, _), .. } => {
                self.at_duty(referees[at], &|_, _| true)
            }
            &ConstraintKind::Gaps { ref who, limits, .. } => self.in_gaps(who, limits, at),
            &ConstraintKind::Partners { ref referees, apart, .. } => {
                let first = self.rng.below(2);
                let (own, partner) = (referees[at][first], referees[at][1 - first]);
                let joins = over == apart;
                let spot = self.at_duty(own, &|this, seat| {
                    this.bookings.diary.works(partner, seat.booking) != joins
                })?;
                let size = self
                    .bookings
                    .diary
                    .crew_size(self.bookings.diary.game_of(spot.team, spot.round)?);
                Some(match joins && !self.rng.one_in(4) {
                    true => {
                        let place = Some(self.rng.other_than(spot.place?, size));
                        Spot { place, referee: Some(partner), ..spot }
                    }
                    false => spot,
                })
            }
            &ConstraintKind::RoundsOff { ref referees, role, rounds } => {
                self.at_duty(referees[at], &|this, seat| {
                    let round = this.bookings.diary.round(seat.booking);
                    this.bookings.not_off_around(referees[at], round, (role, rounds), None) > 0
                })
            }
            _ => None,
        }
    }

    /// Some duty of the referee that `is_culprit`.
    fn at_duty(
        &mut self,
        referee: Referee,
        is_culprit: &dyn Fn(&Self, Seat) -> bool,
    ) -> Option<Spot> {
        self.at_duty_in(referee, 0..self.bookings.problem.rounds, is_culprit)
    }

    fn at_duty_in(
        &mut self,
        referee: Referee,
        rounds: std::ops::Range<Round>,
        is_culprit: &dyn Fn(&Self, Seat) -> bool,
    ) -> Option<Spot> {
        for round in self.rng.rotation(rounds.len()).map(|at| rounds.start + at) {
            let duties = self.bookings.diary.duties(referee, round);
            self.evaluator.effort += 2 + 8 * duties.len() as u64;
            let mut seats = self.rng.rotation(duties.len()).map(|at| duties[at]);
            if let Some(seat) = seats.find(|&seat| is_culprit(self, seat)) {
                return Some(self.at_seat(seat));
            }
        }
        None
    }

    fn round_of(&self, key: Key, entry: usize) -> Round {
        if key == Key::Slot { self.bookings.timetable.slots[entry].round } else { entry }
    }

    fn is_among(&self, pairs: Option<&[Pair]>, booking: BookingId) -> bool {
        pairs.is_none_or(|pairs| has(pairs, &self.bookings.diary.pair(booking)))
    }

    fn in_count(&mut self, count: Count<'_>, over: bool) -> Option<Spot> {
        let Count { team, referee, role, pairs, key, set } = count;
        if !over {
            return self.short_of(count);
        }
        let rounds = self.round_of(key, *set.first()?)..self.round_of(key, *set.last()?) + 1;
        let is_counted = |this: &Self, booking: BookingId| {
            let diary = &this.bookings.diary;
            let entry =
                if key == Key::Slot { diary.slot(booking) } else { Some(diary.round(booking)) };
            entry.is_some_and(|entry| has(set, &entry)) && this.is_among(pairs, booking)
        };
        if let Some(referee) = referee {
            return self.at_duty_in(referee, rounds, &|this, seat| {
                is_counted(this, seat.booking)
                    && (role.is_none() || this.bookings.role(seat) == role)
            });
        }
        let diary = &self.bookings.diary;
        let booking = match team {
            Some(team) => {
                let games = self.rng.rotation(rounds.len());
                let mut games = games.filter_map(|at| diary.game_of(team, rounds.start + at));
                games.find(|&booking| is_counted(self, booking))
            }
            None => self.rng.rotation(set.len()).find_map(|at| {
                let booking = self.rng.pick(diary.in_slot(set[at]))?;
                pairs.is_none_or(|pairs| has(pairs, &diary.pair(booking))).then_some(booking)
            }),
        }?;
        Some(self.at_match(booking))
    }

    /// A match that a count which is too low could gain.
    fn short_of(&mut self, count: Count<'_>) -> Option<Spot> {
        let Count { team, referee, role, pairs, key, set } = count;
        let (diary, mut entry) = (&self.bookings.diary, self.rng.pick(set)?);
        let mut team = match (team, pairs) {
            (Some(team), _) => team,
            (None, Some(pairs)) => {
                let pair = self.rng.pick(pairs)?;
                if key == Key::Round {
                    self.evaluator.effort += set.len() as u64;
                    let mut rounds = self.rng.rotation(set.len()).map(|at| set[at]);
                    entry =
                        rounds.find(|&round| diary.find(pair, round).is_some()).unwrap_or(entry);
                }
                pair.0
            }
            (None, None) => self.rng.below(self.bookings.problem.teams),
        };
        let (round, slot) = (self.round_of(key, entry), Some(entry).filter(|_| key == Key::Slot));
        let mut place = None;
        if referee.is_some() {
            let there = slot.and_then(|slot| self.rng.pick(diary.in_slot(slot)));
            team = there.filter(|&b| self.is_among(pairs, b)).map_or(team, |b| diary.pair(b).0);
            place = diary.game_of(team, round).and_then(|booking| {
                let fits = |&place: &usize| {
                    role.is_none() || self.bookings.role(Seat { booking, place }) == role
                };
                self.rng.rotation(diary.crew_size(booking)).find(fits)
            });
        }
        Some(Spot { team, round, place, slot, referee })
    }

    /// A match that breaks a link, or one that would give the second party what the link requires.
    fn in_link(
        &mut self,
        parties: [&Party; 2],
        link: &[Vec<SlotId>; 2],
        required: bool,
    ) -> Option<Spot> {
        // A duty moves more easily than a match does.
        let is_second = match parties.map(Party::is_referee) {
            _ if link[1].is_empty() => false,
            [true, false] => self.rng.one_in(4),
            [false, true] => !self.rng.one_in(4),
            _ => self.rng.one_in(2),
        };
        let (party, set) = (parties[usize::from(is_second)], &link[usize::from(is_second)]);
        let (team, referee, role) = match party.person {
            Person::Anyone => (None, None, None),
            Person::Team(team) => (Some(team), None, None),
            Person::Referee(referee, role) => (None, Some(referee), role),
        };
        let count =
            Count { team, referee, role, pairs: party.pairs.as_deref(), key: Key::Slot, set };
        self.in_count(count, !(is_second && required))
    }

    /// A duty of a referee with the heaviest load, or any duty for one with the lightest, or both.
    fn in_spread(&mut self, term: TermId, referees: &[Referee], kind: &Load) -> Option<Spot> {
        let spreads = &self.bookings.rules.spreads;
        let loads =
            spreads.get(spreads.partition_point(|rule| rule.loads.start <= term))?.loads.start;
        let load = |&member: &usize| self.evaluator.count(loads + member as TermId);
        let heaviest = referees[self.rng.rotation(referees.len()).max_by_key(load)?];
        let lightest = referees[self.rng.rotation(referees.len()).min_by_key(load)?];
        self.evaluator.effort += referees.len() as u64;
        let way = self.rng.below(3);
        let giver = if way == 0 { self.rng.pick(referees)? } else { heaviest };
        let spot = self.at_duty(giver, &|this, Seat { booking, .. }| {
            let Bookings { diary, timetable, .. } = &*this.bookings;
            let counts = |slot| kind.in_slot(giver, diary.pair(booking), slot, timetable) > 0;
            !kind.is_count() || diary.slot(booking).is_none_or(counts)
        })?;
        Some(Spot { referee: (way != 1).then_some(lightest), ..spot })
    }

    fn in_gaps(&mut self, who: &Who, limits: Limits, at: usize) -> Option<Spot> {
        let days = &self.bookings.rules.days;
        let (member, day) = match limits == Limits::at_most(0) {
            true => (at / days.len(), at % days.len()),
            false => (at / (days.len() + 1), self.rng.below(days.len())),
        };
        let rounds = *days.get(day)?.first()?..days[day].last()? + 1;
        match who {
            Who::Teams(teams) => {
                let (team, diary) = (teams[member], &self.bookings.diary);
                let mut rounds = self.rng.rotation(rounds.len()).map(|at| rounds.start + at);
                let round = rounds.find(|&round| diary.game_of(team, round).is_some())?;
                Some(Spot { team, round, ..Spot::default() })
            }
            Who::Referees(referees, _) => {
                self.at_duty_in(referees[member], rounds, &|this, seat| {
                    let slot = this.bookings.diary.slot(seat.booking);
                    slot.is_some_and(|slot| this.bookings.rules.day_of[slot] as usize == day)
                })
            }
            _ => None,
        }
    }
}

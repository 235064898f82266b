//! What a repair or a relaxation wants, and the stand-ins for the places that it leaves open.

use super::counts::Sets;
use super::kinds::{limits, slots};
use super::{Lowering, one_span};
use crate::league::League;
use crate::league::clock::Position;
use crate::league::requirement::{Aim, Cell};
use crate::league::resolved::Vacancies;
use matchday_search::problem::{ConstraintKind, Limits, Pair, Who};

impl League {
    /// The stand-ins for one place of a crew.
    pub(crate) fn vacancies_for(&self, place: usize) -> std::ops::Range<usize> {
        let first = self.referees.len() + place * self.vacancies.each;
        first..first + self.vacancies.each
    }

    /// Lets so many matches of a turn have open places.
    pub(crate) fn allow_open_places(&mut self, matches: usize) {
        let places = self.divisions.iter().map(|division| division.crew).max().unwrap_or(0);
        self.vacancies = Vacancies { places, each: matches.div_ceil(self.duties_per_round) };
        let by_place = Vec::from_iter((0..places).map(|place| self.vacancies_for(place)));
        for division in &mut self.divisions {
            let roles = Vec::from_iter(division.places.iter().map(|place| place.role.clone()));
            for place in &mut division.places {
                let alike = roles.iter().zip(&by_place).filter(|own| *own.0 == place.role);
                place.eligible.extend(alike.flat_map(|own| own.1.clone()));
            }
        }
    }
}

impl Lowering<'_> {
    /// A crew has at most one stand-in for each of its places, and only those where it has no day.
    pub(super) fn add_vacancies(&mut self) {
        let (league, mut kinds) = (self.league, Vec::new());
        for place in (0..league.vacancies.places).filter(|_| league.vacancies.each > 0) {
            for (has_it, max) in [(true, 1), (false, 0)] {
                let pairs =
                    league.pairs(|home, away| (place < league.staffing(home, away).crew) == has_it);
                let referees = Vec::from_iter(league.vacancies_for(place));
                let crew =
                    |pairs| ConstraintKind::Crew { pairs, referees, limits: Limits::at_most(max) };
                kinds.extend(
                    (!pairs.is_empty() && (max == 0 || league.vacancies.places > 1))
                        .then(|| crew(pairs)),
                );
            }
        }
        // A stand-in keeps to its own role, so that it tells which place is open.
        for division in (0..league.divisions.len()).filter(|_| league.vacancies.each > 0) {
            kinds.extend(self.places(division, &self.staffed_as(division)));
        }
        if self.timetable.turns.last().is_some_and(|turn| turn.position == Position::UNARRANGED) {
            let unarranged = vec![self.slots_where(|booking| !booking.is_arranged())];
            kinds.extend(self.limit_slots(
                Who::Referees(self.all_referees(), None),
                None,
                unarranged,
                0,
            ));
        }
        self.add_all(kinds, None);
    }

    /// Constraints, each with what one of its units counts for.
    pub(super) fn aim(&self, aim: &Aim) -> Vec<(ConstraintKind, i64)> {
        let league = self.league;
        let kinds = match aim {
            Aim::Stays(cell, referee) => {
                let who = referee.map_or(Who::Anyone, |own| Who::Referees(vec![own], None));
                self.at_cell(who, *cell, Limits::at_least(1))
            }
            Aim::Booked(cell, wanted) => {
                let mut others = self.timetable.slots_of(*cell).to_vec();
                others.retain(|&slot| !wanted.contains(&self.bookings()[slot]));
                others.sort_unstable();
                vec![slots(Who::Anyone, Some(vec![cell.pair()]), [others], Limits::at_most(0))]
            }
            Aim::OnlyThese(cell, crew) => {
                let others = (0..league.referees.len()).filter(|referee| !crew.contains(referee));
                self.at_cell(Who::Referees(others.collect(), None), *cell, Limits::at_most(0))
            }
            Aim::Over { slots, pairs } => {
                let others = league.pairs(|home, away| pairs.binary_search(&(home, away)).is_err());
                self.limit_slots(Who::Anyone, Some(others), vec![slots.clone()], 0)
            }
            Aim::Meets(pairs, times) => {
                let (pairs, spans) =
                    (self.playable(pairs.iter().copied()), self.whole_season.clone());
                vec![ConstraintKind::Matches { pairs, spans, limits: Limits::at_least(*times) }]
            }
            Aim::Follows { referee, pairs, others, times } => {
                let cells = |&round: &usize| {
                    pairs.iter().map(move |&(home, away)| Cell { round, home, away })
                };
                let taken = Vec::from_iter(
                    others.iter().flat_map(cells).flat_map(|cell| self.timetable.turns_of(cell)),
                );
                let turns = (0..self.timetable.turns.len()).filter(|turn| !taken.contains(turn));
                let spans = if taken.is_empty() {
                    self.whole_season.clone()
                } else {
                    one_span(turns.collect())
                };
                let who = Who::Referees(vec![*referee], None);
                self.count(who, Some(pairs.clone()), &Sets::Turns(spans), limits(times))
            }
            Aim::Filled { by_priority } => return self.filled(*by_priority),
        };
        kinds.into_iter().map(|kind| (kind, 1)).collect()
    }

    fn filled(&self, by_priority: bool) -> Vec<(ConstraintKind, i64)> {
        let league = self.league;
        let to_come =
            self.sets(vec![self.slots_where(|own| own.is_arranged() && !league.is_past(own))]);
        let open = |referees: Vec<usize>, pairs: Option<Vec<Pair>>, weight: usize| {
            let kinds =
                self.count(Who::Referees(referees, None), pairs, &to_come, Limits::at_most(0));
            kinds.into_iter().map(move |kind| (kind, weight as i64))
        };
        if !by_priority {
            return open((league.referees.len()..self.problem.referees).collect(), None, 1)
                .collect();
        }
        let (places, mut kinds) =
            (league.divisions.iter().map(|own| own.crew).sum::<usize>(), Vec::new());
        for (number, division) in league.divisions.iter().enumerate() {
            for (place, priority) in division.priorities.iter().enumerate() {
                let referees = league.vacancies_for(place).collect();
                kinds.extend(
                    open(referees, Some(self.staffed_as(number)), places - 1 - priority)
                        .filter(|it| it.1 > 0),
                );
            }
        }
        kinds
    }
}

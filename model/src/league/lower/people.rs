//! The rules about somebody's time, and about who must or must not be somewhere together.

use super::Lowering;
use super::team_rules::two_of;
use crate::league::Venue;
use crate::league::clock::Booking;
use crate::league::requirement::{Cell, has};
use matchday_search::problem::{ConstraintKind, Links, Pair, Party, Person, SlotId, Who};

pub(super) fn anybody(pairs: Vec<Pair>) -> Party {
    Party { person: Person::Anyone, pairs: Some(pairs) }
}

pub(super) fn referee(referee: usize) -> Party {
    Party { person: Person::Referee(referee, None), pairs: None }
}

pub(super) fn never(first: Party, second: Party, links: &Links) -> ConstraintKind {
    ConstraintKind::Links { first, second, links: links.clone(), required: false }
}

impl Lowering<'_> {
    pub(super) fn days_of_rest(
        &self,
        teams: &[usize],
        referees: &[usize],
        days: usize,
        is_hard: bool,
    ) -> Vec<ConstraintKind> {
        let mut windows = self.runs_of_days(days, is_hard);
        let mut kinds =
            self.limit_slots(Who::Referees(referees.to_vec(), None), None, windows.clone(), 1);
        windows.retain(|set| self.spans_turns(set));
        kinds.extend(self.limit_slots(Who::Teams(teams.to_vec()), None, windows, 1));
        kinds
    }

    /// For each match, 1 if one on a later day starts too soon after it.
    pub(super) fn overnight_rest(
        &self,
        teams: &[usize],
        referees: &[usize],
        minutes: i64,
        is_hard: bool,
    ) -> Vec<ConstraintKind> {
        let (times, day) = (self.times(), |slot: &SlotId| self.bookings()[*slot].day_number());
        if is_hard {
            let mut sets = self.cliques(&times, minutes);
            sets.retain(|set| set.iter().any(|slot| day(slot) != day(&set[0])));
            let people = [Who::Teams(teams.to_vec()), Who::Referees(referees.to_vec(), None)];
            return people
                .into_iter()
                .flat_map(|who| self.limit_slots(who, None, sets.clone(), 1))
                .collect();
        }
        let is_too_soon = |first: &Booking, next: &Booking| {
            first.day < next.day
                && first.known_start().and(next.known_start()).is_some()
                && first.is_near(next, minutes, self.league.series)
        };
        let links: Links = self.links(is_too_soon).into();
        let people = teams.iter().map(|&team| Person::Team(team));
        let people = people.chain(referees.iter().map(|&referee| Person::Referee(referee, None)));
        let party = |person: Person| Party { person, pairs: None };
        people.map(|person| never(party(person), party(person), &links)).collect()
    }

    /// Each time, with all the slots that it is linked to, if there are any.
    fn links(&self, is_linked: impl Fn(&Booking, &Booking) -> bool) -> Vec<[Vec<SlotId>; 2]> {
        let (times, bookings) = (self.times(), self.bookings());
        let link = |time: &std::ops::Range<SlotId>| {
            let others = times
                .iter()
                .filter(|other| is_linked(&bookings[time.start], &bookings[other.start]));
            [time.clone().collect(), others.cloned().flatten().collect::<Vec<_>>()]
        };
        times.iter().map(link).filter(|link| !link[1].is_empty()).collect()
    }

    pub(super) fn apart(
        &self,
        teams: &[usize],
        minutes: i64,
        is_hard: bool,
    ) -> Vec<ConstraintKind> {
        let (league, times) = (self.league, self.times());
        let mut links = self.links(|a, b| a.is_near(b, minutes, league.series));
        if !is_hard {
            // Each two matches are a unit, and a team has one match in a turn.
            let by_turn = |[own, others]: [Vec<SlotId>; 2]| {
                Vec::from_iter(
                    self.timetable
                        .slots
                        .by_round(&others)
                        .map(|turn| [own.clone(), turn.1.to_vec()]),
                )
            };
            links = links.into_iter().flat_map(by_turn).collect();
        }
        let links: Links = links.into();
        let party = |team: usize, other: usize| {
            let mut pairs = league.pairs_of(&[team], Venue::Any);
            pairs.retain(|pair| pair.0 != other && pair.1 != other);
            Party { person: Person::Team(team), pairs: Some(pairs) }
        };
        let mut kinds =
            Vec::from_iter(two_of(teams).map(|[a, b]| never(party(a, b), party(b, a), &links)));
        // What this implies for each moment is a plain count, which presolve and the bounds can use.
        if is_hard && !self.is_plain && teams.len() > 1 {
            let pairs = Some(league.pairs_of(teams, Venue::Any));
            kinds.extend(self.limit_slots(Who::Anyone, pairs, self.cliques(&times, 0), 1));
        }
        kinds
    }

    /// Each day at each ground while these referees are in the league, linked to itself.
    fn visits(&self, serving: &[usize]) -> Links {
        let visits = self.grouped(|own| {
            self.league
                .are_in_service(serving, own.position)
                .then(|| (own.day_number(), own.ground))
        });
        visits.into_iter().map(|visit| [visit.clone(), visit]).collect()
    }

    pub(super) fn together(&self, referees: &[usize], in_service: bool) -> Vec<ConstraintKind> {
        let all = self.visits(&[]);
        let follows = |[a, b]: [usize; 2]| {
            let is_whole =
                !in_service || [a, b].iter().all(|&it| self.league.serves_throughout(it));
            let links = if is_whole { all.clone() } else { self.visits(&[a, b]) };
            ConstraintKind::Links { first: referee(a), second: referee(b), links, required: true }
        };
        two_of(referees).flat_map(|[a, b]| [[a, b], [b, a]].map(follows)).collect()
    }

    /// Two matches may share a slot, so each pair of teams has links of its own.
    pub(super) fn partners_in_service(&self, partners: &[[usize; 2]]) -> Vec<ConstraintKind> {
        let mut kinds = Vec::new();
        for &[a, b] in partners {
            let turns = self.timetable.turns.iter();
            let served = turns.filter(|turn| self.league.are_in_service(&[a, b], turn.position));
            let slots = served.map(|turn| Vec::from_iter(turn.slots.clone()));
            let links: Links = slots.map(|slots| [slots.clone(), slots]).collect();
            for &pair in self.all_pairs() {
                let at = |own| Party { pairs: Some(vec![pair]), ..referee(own) };
                kinds.extend([[a, b], [b, a]].map(|[first, second]| ConstraintKind::Links {
                    first: at(first),
                    second: at(second),
                    links: links.clone(),
                    required: true,
                }));
            }
        }
        kinds
    }

    pub(super) fn on_site(&self, referees: &[usize]) -> Vec<ConstraintKind> {
        let (league, links) = (self.league, self.visits(&[]));
        let follows = |&own: &usize| ConstraintKind::Links {
            first: referee(own),
            second: anybody(league.pairs_of(&league.referees[own].plays_for, Venue::Any)),
            links: links.clone(),
            required: true,
        };
        referees.iter().map(follows).collect()
    }

    /// 1 if the pair has one of the slots, and the referee does not work it there.
    pub(super) fn works_if_played(
        &self,
        pair: Pair,
        slots: Vec<SlotId>,
        own: usize,
    ) -> ConstraintKind {
        let second = Party { pairs: Some(vec![pair]), ..referee(own) };
        ConstraintKind::Links {
            first: anybody(vec![pair]),
            second,
            links: [[slots.clone(), slots]].into(),
            required: true,
        }
    }

    pub(super) fn declined(
        &self,
        own: usize,
        pairs: &[Pair],
        rounds: &[usize],
    ) -> Vec<ConstraintKind> {
        let cells = pairs
            .iter()
            .flat_map(|&(home, away)| rounds.iter().map(move |&round| Cell { round, home, away }));
        let mut its = Vec::from_iter(cells.flat_map(|cell| self.timetable.slots_of(cell)).copied());
        its.sort_unstable();
        its.dedup();
        let mut links =
            self.links(|a, b| has(rounds, a.round) && a.is_near(b, 0, self.league.series));
        links.iter_mut().for_each(|link| link[0].retain(|slot| its.binary_search(slot).is_ok()));
        links.retain(|link| !link[0].is_empty());
        vec![never(anybody(pairs.to_vec()), referee(own), &links.into())]
    }

    pub(super) fn rounds_off(
        &self,
        referees: &[usize],
        role: Option<usize>,
        rounds: usize,
    ) -> Vec<ConstraintKind> {
        if self.timetable.is_by_rounds {
            return vec![ConstraintKind::RoundsOff { referees: referees.to_vec(), role, rounds }];
        }
        let round = |slots: &Vec<SlotId>| self.bookings()[slots[0]].position.last_round();
        let (all, mut links) =
            (self.grouped(|booking| Some(booking.position.last_round())), Vec::new());
        for (at, first) in all.iter().enumerate() {
            let close =
                all[at + 1..].iter().take_while(|next| round(next) <= round(first) + rounds);
            links.extend(close.map(|next| [first.clone(), next.clone()]));
        }
        let links: Links = links.into();
        let in_role = |own: usize| Party { person: Person::Referee(own, role), pairs: None };
        referees.iter().map(|&own| never(in_role(own), referee(own), &links)).collect()
    }
}

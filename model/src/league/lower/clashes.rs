//! Nobody, and no court or ground, is in two places at once.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;
use std::ops::Range;

use super::Lowering;
use super::kinds::slots;
use super::people::{anybody, never, referee};
use crate::league::Venue;
use crate::league::cell::Cell;
use crate::league::clock::{Booking, Timing};
use matchday_search::problem::{ConstraintKind, Limits, Links, SlotId, SlotSets, Who};

/// Slots that differ only in their place.
type Time = Range<SlotId>;

impl Lowering<'_> {
    /// The times that have a day.
    pub(super) fn times(&self) -> Vec<Time> {
        let is_arranged = |time: &&Time| self.bookings()[time.start].is_arranged();
        self.timetable.times.iter().filter(is_arranged).cloned().collect()
    }

    /// The largest sets of these that are all under way at one moment, if each lasts `extra` minutes more.
    pub(super) fn cliques(&self, times: &[Time], extra: i64) -> Vec<Vec<SlotId>> {
        let mut hours = Vec::new();
        for time in times {
            let games = self.bookings()[time.start].hours(self.league.series);
            hours.extend(games.map(|game| (game.start, game.end + extra, time)));
        }
        hours.sort_unstable_by_key(|game| game.0);
        let (mut cliques, mut under_way) = (Vec::new(), Vec::new());
        for (at, &(start, end, time)) in hours.iter().enumerate() {
            under_way.retain(|&(end, _)| end > start);
            under_way.push((end, time));
            let next = hours.get(at + 1).map_or(i64::MAX, |next| next.0);
            if under_way.iter().any(|&(end, _)| end <= next) {
                cliques.push(union(under_way.iter().map(|own| own.1)));
            }
        }
        cliques
    }

    /// Those that are known to be at the same time, though not when.
    fn sittings(&self, times: &[Time], counts: impl Fn(&Booking) -> bool) -> Vec<Vec<SlotId>> {
        let mut sittings: BTreeMap<_, Vec<&Time>> = BTreeMap::new();
        for time in times {
            let booking = &self.bookings()[time.start];
            let own = (booking.position, booking.day_number(), booking.start);
            if counts(booking) {
                sittings.entry(own).or_default().push(time);
            }
        }
        let is_unknown = |time: &&Time| self.bookings()[time.start].known_start().is_none();
        let unknown = sittings.into_values().filter(|times| times.iter().any(is_unknown));
        unknown.map(|times| union(times.into_iter())).collect()
    }

    /// For each day that some of these fill: those, with each group of the others in turn.
    fn full_days<K: Ord>(
        &self,
        times: &[Time],
        fills: impl Fn(&Booking) -> bool,
        group: impl Fn(&Booking) -> K,
    ) -> Vec<Vec<SlotId>> {
        let mut days = BTreeMap::<i64, (Vec<&Time>, BTreeMap<K, Vec<_>>)>::new();
        for time in times {
            let booking = &self.bookings()[time.start];
            for day in booking.days(self.league.series) {
                let (full, others) = days.entry(day).or_default();
                if fills(booking) { full } else { others.entry(group(booking)).or_default() }
                    .push(time);
            }
        }
        let mut sets = Vec::new();
        for (full, others) in days.into_values().filter(|day| !day.0.is_empty()) {
            sets.extend(others.is_empty().then(|| union(full.iter().copied())));
            sets.extend(others.values().map(|group| union(full.iter().chain(group).copied())));
        }
        sets
    }

    /// The sets in which a referee or a ground may be needed at once, as a start is not known.
    fn unsure_days(&self, times: &[Time]) -> Vec<Vec<SlotId>> {
        let hour = |one: &Booking| one.known_start().ok_or(one.position);
        self.full_days(times, |booking| booking.timing == Timing::AllDay, hour)
    }

    /// Each time that only its round gives, alone and with each other of its day that may be at once.
    fn out_of_turn(&self, times: &[Time]) -> Vec<Vec<SlotId>> {
        let mut days: BTreeMap<i64, BTreeMap<_, Vec<&Time>>> = BTreeMap::new();
        for time in times.iter().filter(|_| !self.league.calendar.shared_days.is_empty()) {
            let own = &self.bookings()[time.start];
            let kind = (own.timing != Timing::InTurn, own.position, own.known_start());
            for day in own.days(self.league.series) {
                days.entry(day).or_default().entry(kind).or_default().push(time);
            }
        }
        let (mut sets, first) = (Vec::new(), |own: &[&Time]| &self.bookings()[own[0].start]);
        for kinds in days.values() {
            for (kind, own) in kinds.iter().filter(|kind| !kind.0.0) {
                let later = kinds.range(kind..).map(|other| other.1);
                let others = later.filter(|it| self.league.are_out_of_turn(first(own), first(it)));
                sets.extend(others.map(|other| union(own.iter().chain(other).copied())));
            }
        }
        sets
    }

    pub(super) fn spans_turns(&self, set: &[SlotId]) -> bool {
        set.first()
            .zip(set.last())
            .is_some_and(|(&a, &b)| self.timetable.turn_of(a) != self.timetable.turn_of(b))
    }

    /// Holds each set to `max`. What is over is let be, if it has to be.
    fn at_most(&self, who: Who, mut sets: Vec<Vec<SlotId>>, max: usize) -> Vec<ConstraintKind> {
        let league = self.league;
        if league.forgives_past {
            sets.retain(|set| !set.iter().all(|&slot| league.is_past(&self.bookings()[slot])));
        }
        if sets.is_empty() {
            return Vec::new();
        }
        // Presolve reads what a referee or a court can do in a round from constraints on slots.
        vec![slots(who, None, sets, Limits::at_most(max))]
    }

    pub(super) fn add_clashes(&mut self) {
        let (league, times) = (self.league, self.times());
        let cliques = self.cliques(&times, 0);
        let mut of_teams =
            [cliques.clone(), self.full_days(&times, Booking::takes_the_day, |own| own.round)]
                .concat();
        of_teams.extend(self.out_of_turn(&times));
        let (plain_rounds, shared_rounds) = self.once_a_round();
        of_teams.extend(plain_rounds);
        of_teams.retain(|set| self.spans_turns(set));
        let mut kinds = self.courts();
        kinds.extend(self.at_most(Who::Teams((0..league.teams.len()).collect()), of_teams, 1));
        kinds.extend(shared_rounds);
        if league.has_crews() {
            kinds.extend(self.referees_at_once(&times, cliques));
        }
        for (&ground, &room) in
            league.calendar.capacities.iter().filter(|_| !self.timetable.is_uniform)
        {
            kinds.extend(self.visited_capacity(ground, room));
        }
        self.add_all(kinds, None);
    }

    /// A team has one match under each round's number. These are the slots of each round, and for those
    /// whose number a roundless match has too, the constraints that leave it out.
    fn once_a_round(&self) -> (Vec<Vec<SlotId>>, Vec<ConstraintKind>) {
        let league = self.league;
        if self.timetable.is_by_rounds {
            return Default::default();
        }
        let mut rounds = vec![Vec::new(); league.rounds];
        self.bookings().iter().enumerate().for_each(|(slot, own)| rounds[own.round].push(slot));
        let shared = |round: usize| {
            let pairs = league.pairs(|home, away| !league.is_roundless(Cell { round, home, away }));
            let (teams, set) = ((0..league.teams.len()).collect(), take(&mut rounds[round]));
            slots(Who::Teams(teams), Some(pairs), vec![set], Limits::at_most(1))
        };
        let numbers = BTreeSet::from_iter(league.roundless().map(|cell| cell.round));
        let kinds = numbers.into_iter().map(shared).collect();
        (rounds, kinds)
    }

    fn referees_at_once(
        &self,
        times: &[Time],
        mut cliques: Vec<Vec<SlotId>>,
    ) -> Vec<ConstraintKind> {
        let (league, who) = (self.league, Who::Referees(self.all_referees(), None));
        let mut crowds = self.unsure_days(times);
        if !self.timetable.is_by_rounds || league.forgives_past {
            crowds.extend(self.grouped(|booking| Some(league.session(booking))));
        }
        let each = Vec::from_iter((0..self.bookings().len()).map(|slot| slot..slot + 1));
        cliques.extend(self.sittings(&each, Booking::has_a_time));
        if self.duties_per_turn() == 1 {
            cliques.retain(|set| self.spans_turns(set));
        }
        crowds.retain(|set| league.forgives_past || self.spans_turns(set));
        crowds.sort_unstable();
        crowds.dedup();
        let crowds = league.most_duties.map(|most| self.at_most(who.clone(), crowds, most));
        [self.at_most(who, cliques, 1), crowds.unwrap_or_default()].concat()
    }

    fn courts(&self) -> Vec<ConstraintKind> {
        let (league, mut sets) = (self.league, Vec::new());
        if self.timetable.is_uniform {
            return Vec::new();
        }
        for court in self.grouped(Booking::surface) {
            let each = Vec::from_iter(court.into_iter().map(|slot| slot..slot + 1));
            sets.extend(self.sittings(&each, |_| true));
            sets.extend(self.cliques(&each, 0));
        }
        let mut kinds = self.at_most(Who::Anyone, sets, 1);
        for (number, entry) in
            league.calendar.slots.iter().enumerate().filter(|own| own.1.ground.is_none())
        {
            let time = |own: &Booking| {
                (own.pool == Some(number)).then_some((own.position, own.day, own.start))
            };
            kinds.extend(self.at_most(Who::Anyone, self.grouped(time), entry.matches));
        }
        kinds
    }

    /// The sets of a ground's slots, in each of which it has only so much room.
    fn stagings(&self, ground: usize) -> Vec<Vec<SlotId>> {
        let is_there =
            |own: &Booking| own.ground == ground && own.surface().is_none() && own.is_arranged();
        let each =
            Vec::from_iter(self.slots_where(is_there).into_iter().map(|slot| slot..slot + 1));
        let staging = |slot: &SlotId| self.league.staging(&self.bookings()[*slot]);
        let mut sets = [self.cliques(&each, 0), self.unsure_days(&each)].concat();
        sets.retain(|set| set.iter().any(|slot| staging(slot) != staging(&set[0])));
        sets.extend(self.grouped(|own| is_there(own).then(|| self.league.staging(own))));
        sets
    }

    /// A ground whose own teams cannot fill it needs a limit only where another match may come to it.
    fn visited_capacity(&self, ground: usize, room: usize) -> Vec<ConstraintKind> {
        let timetable = self.timetable;
        let mut own = timetable.own.values().flatten().map(|&slot| &timetable.bookings[slot]);
        if timetable.is_by_rounds && !own.any(|booking| booking.ground == ground) {
            return Vec::new();
        }
        self.at_most(Who::Anyone, self.stagings(ground), room)
    }

    pub(super) fn capacity(
        &self,
        ground: usize,
        tenants: &[usize],
        room: usize,
    ) -> Vec<ConstraintKind> {
        let mut sets = self.stagings(ground);
        if !self.timetable.is_uniform {
            return self.at_most(Who::Anyone, sets, room);
        }
        // Each match is at its host's ground, so the hosts say all that the slots do.
        sets.iter_mut().for_each(|set| *set = self.timetable.slots.rounds_of(set));
        let pairs = self.league.pairs_of(tenants, Venue::Home);
        vec![ConstraintKind::Matches { pairs, spans: sets.into(), limits: Limits::at_most(room) }]
    }

    /// In the first sets a referee has one match in any case. In the others, only a game beside one is a clash.
    fn player_sets(&self) -> (SlotSets, Links) {
        let (times, has_one) = (self.times(), self.league.duties_per_round == 1);
        let is_one_sitting = |set: &[SlotId]| {
            let sitting = |&slot: &SlotId| self.bookings()[slot].sitting();
            sitting(&set[0]).is_some() && set.iter().all(|slot| sitting(slot) == sitting(&set[0]))
        };
        let (mut tight, mut links) = (self.cliques(&times, 0), Vec::new());
        for (sets, is_a_day) in
            [(self.unsure_days(&times), true), (self.out_of_turn(&times), false)]
        {
            for set in sets {
                if is_one_sitting(&set) || (has_one && (is_a_day || !self.spans_turns(&set))) {
                    tight.push(set);
                } else {
                    links.push([set.clone(), set]);
                }
            }
        }
        (tight.into(), links.into())
    }

    pub(super) fn player(&self, own: usize, team: usize) -> Vec<ConstraintKind> {
        let (tight, links) = self.player_sets.get_or_init(|| self.player_sets());
        let games = || anybody(self.league.pairs_of(&[team], Venue::Any));
        let mut kinds =
            vec![slots(Who::Player(own, team), None, tight.clone(), Limits::at_most(1))];
        kinds.extend((!links.is_empty()).then(|| never(games(), referee(own), links)));
        kinds
    }
}

fn union<'a>(times: impl Iterator<Item = &'a Time>) -> Vec<SlotId> {
    let mut slots = Vec::from_iter(times.cloned().flatten());
    slots.sort_unstable();
    slots.dedup();
    slots
}

//! Lazy evaluation of gaps, spreads, tours and routes. One move changes each several times, so they
//! are marked as stale on the way and counted once at its end.

use super::Bookings;
use super::diary::BookingId;
use super::rules::SpreadRule;
use crate::anneal::evaluator::DeltaEvaluator;
use crate::problem::{Cost, Moment, Referee, Round, SlotId};

/// What has changed since it was last counted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stale {
    Gaps { person: usize, day: usize },
    Spread(usize),
    Tour(Referee),
    Routes { person: usize },
}

#[inline]
pub(super) fn note(stale: &mut Vec<Stale>, entry: Stale) {
    if !stale.contains(&entry) {
        stale.push(entry);
    }
}

impl Bookings<'_> {
    /// Notes that a team or a referee has gained or lost a match in the slot.
    #[inline]
    pub(super) fn touch(&mut self, person: usize, slot: SlotId) {
        if !self.rules.gaps[person].is_empty() {
            note(&mut self.stale, Stale::Gaps { person, day: self.rules.day_of[slot] as usize });
        }
        if !self.rules.routes[person].is_empty() {
            note(&mut self.stale, Stale::Routes { person });
        }
    }

    /// Prices what the changes so far have left stale.
    pub(super) fn flush(&mut self, evaluator: &mut DeltaEvaluator) {
        while let Some(stale) = self.stale.pop() {
            match stale {
                Stale::Gaps { person, day } => self.count_gaps(person, day, evaluator),
                Stale::Spread(at) => count_spread(&self.rules.spreads[at], evaluator),
                Stale::Tour(referee) => self.count_tour(referee, evaluator),
                Stale::Routes { person } => self.count_routes(person, evaluator),
            }
        }
    }

    /// The matches of a team, or of a referee, in a round.
    #[inline]
    fn matches_of(&self, person: usize, round: Round) -> impl Iterator<Item = BookingId> {
        let (game, duties) = match person.checked_sub(self.problem.teams) {
            None => (self.diary.game_of(person, round), &[][..]),
            Some(referee) => (None, self.diary.duties(referee, round)),
        };
        game.into_iter().chain(duties.iter().map(|seat| seat.booking))
    }

    fn count_gaps(&mut self, person: usize, day: usize, evaluator: &mut DeltaEvaluator) {
        let mut moments = std::mem::take(&mut self.moments);
        moments.clear();
        for &round in &self.rules.days[day] {
            for slot in self.matches_of(person, round).filter_map(|game| self.diary.slot(game)) {
                let moment = self.timetable.slots[slot].moment;
                let at = moments.iter().take_while(|&&earlier| earlier < moment).count();
                if self.rules.day_of[slot] as usize == day && moments.get(at) != Some(&moment) {
                    moments.insert(at, moment);
                }
            }
        }
        for rule in &self.rules.gaps[person] {
            let units = |two: &[Moment]| rule.gap.units(two[0], two[1]);
            let term = rule.first + day as u32;
            let change = moments.windows(2).map(units).sum::<Cost>() - evaluator.count(term);
            if change != 0 {
                evaluator.add(term, change);
                rule.total.into_iter().for_each(|total| evaluator.add(total, change));
            }
        }
        evaluator.effort += (10 + 2 * self.rules.days[day].len() + 8 * moments.len()) as u64;
        self.moments = moments;
    }

    fn count_routes(&self, person: usize, evaluator: &mut DeltaEvaluator) {
        let base = (person < self.problem.teams).then_some(person);
        let site = |booking| {
            Some(
                self.timetable.slots[self.diary.slot(booking)?]
                    .site_for(self.diary.pair(booking).0),
            )
        };
        for rule in &self.rules.routes[person] {
            // Two duties in a round are a broken rule, and either will do.
            let stop = |round| self.matches_of(person, round).filter_map(site).min();
            let (mut last, mut length) = (base, 0);
            for next in (0..self.problem.rounds).filter_map(stop).chain(base) {
                length += last.replace(next).map_or(0, |from| rule.km[(from, next)]);
            }
            evaluator.set(rule.term, length);
            evaluator.effort += 3 * self.problem.rounds as u64;
        }
    }

    fn count_tour(&self, referee: Referee, evaluator: &mut DeltaEvaluator) {
        let tour = self.rules.by_referee[referee].tour;
        let Some((term, distances)) = tour.zip(self.problem.costs.referee_tour.as_ref()) else {
            return;
        };
        let (mut ground, mut length) = (None, 0);
        for round in 0..self.problem.rounds {
            let hosts = self.diary.duties(referee, round).iter();
            // Two duties in a round are a broken rule, and either will do.
            let Some(next) = hosts.map(|seat| self.diary.pair(seat.booking).0).min() else {
                continue;
            };
            length += ground.replace(next).map_or(0, |from| distances[(from, next)]);
        }
        evaluator.set(term, length);
        evaluator.effort += 2 * self.problem.rounds as u64;
    }
}

fn count_spread(rule: &SpreadRule<'_>, evaluator: &mut DeltaEvaluator) {
    if let Some(term) = rule.exact {
        let loads = rule.loads.clone().map(|load| evaluator.count(load));
        let (least, most) = loads.fold((Cost::MAX, 0), |(a, b), load| (a.min(load), b.max(load)));
        evaluator.set(term, (most - least - rule.max).max(0));
        evaluator.effort += rule.loads.len() as u64 / 2;
    }
    let Some((term, floor_memo)) = rule.distance else { return };
    // The distance is convex in the floor, which moves by a step at a time.
    let mut floor = evaluator.count(floor_memo);
    loop {
        let (mut units, mut gain_up, mut gain_down) = (0, 0, 0);
        for load in rule.loads.clone().map(|load| evaluator.count(load)) {
            let (short, over) = (floor - load, load - floor - rule.max);
            units += short.max(0) + over.max(0);
            gain_up += i64::from(over > 0) - i64::from(short >= 0);
            gain_down += i64::from(short > 0) - i64::from(over >= 0);
        }
        evaluator.effort += 4 + rule.loads.len() as u64;
        if gain_up <= 0 && gain_down <= 0 {
            evaluator.set(floor_memo, floor);
            return evaluator.set(term, units);
        }
        floor += if gain_up > 0 { 1 } else { -1 };
    }
}

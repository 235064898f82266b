//! Faults that the times of matches show: clashes, too few referees, and starts that cannot be shared.

use std::collections::{BTreeMap, BTreeSet};

use super::{Checked, CountingChecks, fail};
use crate::league::clock::{Booking, Narrowing, Turn};
use crate::league::requirement::{Cell, Counted, Range, ResolvedRule};
use crate::league::{League, Venue};
use crate::text::words::{self, count};
use matchday_search::problem::Pair;

/// The most of a turn's slots that one person has the time for, where `unknown` gives those without
/// a known start that exclude each other. It is `None` if some such slot excludes none.
fn most_in_turn<Key: Ord>(
    league: &League,
    turn: &Turn,
    unknown: impl Fn(&Booking) -> Option<Key>,
) -> Option<usize> {
    let (mut hours, mut others) = (Vec::new(), BTreeSet::new());
    for booking in &league.timetable().bookings[turn.slots.clone()] {
        match booking.hours(1).next() {
            Some(own) => hours.push((own.end, own.start)),
            None => _ = others.insert(unknown(booking)?),
        }
    }
    // The match that ends first is always a best one.
    hours.sort_unstable();
    let (mut most, mut free_at) = (others.len(), i64::MIN);
    for (end, start) in hours {
        if start >= free_at {
            (most, free_at) = (most + 1, end);
        }
    }
    Some(most)
}

/// By round, the most matches that one referee has the time for, if each round is a turn.
pub(super) fn duties_a_round(league: &League) -> Vec<usize> {
    let cap = league.duties_per_round;
    let most = |turn| {
        if cap == 1 {
            1
        } else {
            most_in_turn(league, turn, Booking::sitting).map_or(cap, |n| n.min(cap))
        }
    };
    league.timetable().turns.iter().map(most).collect()
}

/// The most games and duties together that somebody who has both has the time for.
pub(super) fn engagements(league: &League) -> usize {
    if league.duties_per_round > 1 && !league.timetable().bookings.iter().all(Booking::has_a_time) {
        return usize::MAX;
    }
    let turns = league.timetable().turns.iter();
    turns.filter_map(|turn| most_in_turn(league, turn, |slot| Some(slot.day))).sum()
}

impl CountingChecks<'_> {
    /// Decided matches that are under way together.
    pub(super) fn decided_overlaps(&self) -> Checked {
        let league = self.league;
        let timetable = league.timetable();
        let mut starts: Vec<(i64, usize)> = Vec::new();
        let mut fixed: Vec<(Cell, Booking, usize)> = Vec::new();
        for (&cell, &position) in &self.decided {
            if let &[slot] = timetable.slots_of(cell) {
                starts.extend(
                    timetable.bookings[slot].hours(1).map(|hours| (hours.start, fixed.len())),
                );
                fixed.push((cell, timetable.bookings[slot], position));
            }
        }
        starts.sort_unstable();
        let mut appointed: BTreeMap<Cell, Vec<(usize, usize)>> = BTreeMap::new();
        for (position, rule) in self.rules() {
            if let ResolvedRule::Appointed(cell, referee) = rule {
                appointed.entry(*cell).or_default().push((*referee, position));
            }
        }
        let longest = fixed.iter().map(|own| own.1.minutes).max().unwrap_or(0);
        let listed = if league.vacancies.each > 0 { usize::MAX } else { league.referees.len() };
        for (last, &(start, newest)) in starts.iter().enumerate() {
            let first = starts.partition_point(|other| other.0 + longest <= start);
            let is_on = |other: &&(i64, usize)| other.0 + fixed[other.1].1.minutes > start;
            let together =
                || starts[first..=last].iter().filter(is_on).map(|start| &fixed[start.1]);
            let words =
                |(cell, booking, _): &(Cell, Booking, usize)| league.booked_words(*cell, booking);
            let lasts = || {
                let lengths = BTreeSet::from_iter(together().map(|own| own.1.minutes as usize));
                let lead = if lengths.len() == 1 { "each lasts" } else { "they last" };
                format!(
                    ", as {lead} {}",
                    words::list(lengths.into_iter().map(|minutes| count(minutes, "minute")))
                )
            };
            let (cell, booking, position) = fixed[newest];
            for other in together().filter(|other| other.0 != cell) {
                let team = [cell.home, cell.away]
                    .into_iter()
                    .find(|team| [other.0.home, other.0.away].contains(team));
                let crews =
                    [cell, other.0].map(|cell| appointed.get(&cell).map_or(&[][..], Vec::as_slice));
                let referee =
                    crews[0].iter().find_map(|a| Some((a, crews[1].iter().find(|b| a.0 == b.0)?)));
                let (name, rules) = match (team, referee) {
                    (Some(team), _) => (league.teams[team].name.as_str(), [other.2, position]),
                    (_, Some((a, b))) => (league.referees[a.0].name.as_str(), [b.1, a.1]),
                    _ if booking.surface().is_some() && booking.surface() == other.1.surface() => {
                        ("one court", [other.2, position])
                    }
                    _ => continue,
                };
                return fail(
                    rules,
                    format!(
                        "{name} cannot have both {} and {}{}",
                        words(other),
                        words(&fixed[newest]),
                        lasts()
                    ),
                );
            }
            let needed: usize =
                together().map(|one| league.staffing(one.0.home, one.0.away).crew).sum();
            if needed > listed && together().count() > 1 {
                let (matches, needed) =
                    (words::list(together().map(words)), count(needed, "referee"));
                let message = format!(
                    "{matches} overlap{}, so they need {needed}, but the league has {listed}",
                    lasts()
                );
                return fail(together().map(|one| one.2), message);
            }
        }
        Ok(())
    }

    /// A decided match on the day of another round, in which one of its teams has no bye.
    pub(super) fn days_taken(&self) -> Checked {
        let (league, timetable) = (self.league, self.league.timetable());
        for (&cell, &position) in &self.decided {
            let &[slot] = timetable.slots_of(cell) else { continue };
            let own = &timetable.bookings[slot];
            let Some(round) = own.position.round().filter(|_| own.is_displaced()) else { continue };
            let clashes = |other: &Booking| {
                let fills = own.takes_the_day() || other.takes_the_day();
                let are_known = own.known_start().and(other.known_start()).is_some();
                (fills && own.day == other.day) || (are_known && own.is_near(other, 0, 1))
            };
            let must_play = |&team: &usize| league.games_of(team)[0] == league.rounds;
            if let Some(team) = [cell.home, cell.away].into_iter().find(must_play)
                && timetable.bookings.iter().filter(|other| other.round == round).all(clashes)
            {
                let (words, name) = (league.booked_words(cell, own), &league.teams[team].name);
                let round = round + 1;
                return fail(
                    [position],
                    format!(
                        "{words} is on the day of round {round}, in which {name} has a match too"
                    ),
                );
            }
        }
        Ok(())
    }

    /// Limits for each day, time, court or ground that cannot add up to the games or duties.
    pub(super) fn split_counts(&self) -> Checked {
        let league = self.league;
        for (position, rule) in self.rules() {
            let ResolvedRule::Count(rule) = rule else { continue };
            let (matches, by, range) = (&rule.matches, &rule.matches.by, rule.range);
            if !by.is_split()
                || by.each_days > Some(1)
                || matches.venue != Venue::Any
                || matches.narrows_pairs()
            {
                continue;
            }
            match &rule.of {
                Counted::Games => {
                    for &team in &matches.teams {
                        let (pairs, scope) =
                            (league.pairs_of(&[team], Venue::Any), matches.scope_of(league, team));
                        if !matches!(&scope.spans[..], [span] if pairs.iter().all(|&pair| league.rounds_for(pair) <= span.len()))
                        {
                            continue;
                        }
                        let (games, offered) =
                            (league.games_of(team), by.offered(league, &pairs, scope)[0].len());
                        if let Some((end, supply)) =
                            self.split_fault(by, games, [offered, self.keys(by, &pairs)], range)
                        {
                            let name = &league.teams[team].name;
                            return fail(
                                [position],
                                format!("{name} has {}, but {supply}", count(games[end], "game")),
                            );
                        }
                    }
                }
                Counted::Duties { referees, each_team: false }
                    if referees.len() == league.referees.len()
                        && by.role.is_none()
                        && matches.teams.len() == league.teams.len()
                        && matches.scopes[0].is_season =>
                {
                    let duties = league.over_matches(|(a, b)| league.staffing(a, b).crew);
                    let counts = self.keys(by, &league.pairs(|_, _| true));
                    let range = Range { min: 0, max: range.max.map(|max| max * referees.len()) };
                    if let Some((_, supply)) = self.split_fault(by, duties, [0, counts], range) {
                        let referees = count(referees.len(), "referee");
                        return fail(
                            [position],
                            format!(
                                "the matches have {} duties, but with {referees}, {supply}",
                                duties[0]
                            ),
                        );
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// How many of a rule's counts these pairs can be in.
    fn keys(&self, by: &Narrowing, pairs: &[Pair]) -> usize {
        let (league, timetable) = (self.league, self.league.timetable());
        let offers = BTreeSet::from_iter(
            pairs.iter().map(|&pair| (timetable.offer_of(pair), league.rounds_for(pair))),
        );
        let usual = offers.into_iter().flat_map(|(offer, end)| &timetable.usual[offer][..end]);
        let slots = usual.chain(timetable.own.values()).flatten();
        BTreeSet::from_iter(slots.flat_map(|&slot| by.keys(league, &timetable.bookings[slot])))
            .len()
    }

    /// `counts` are those with a `min`, and all. It gives the end of `total` that is at fault.
    fn split_fault(
        &self,
        by: &Narrowing,
        total: [usize; 2],
        counts: [usize; 2],
        range: Range,
    ) -> Option<(usize, String)> {
        let kinds = [
            (by.each_days.is_some(), "day"),
            (by.each_time, "time"),
            (by.each_court, "court"),
            (by.each_ground, "ground"),
        ];
        let nouns: Vec<&str> =
            kinds.into_iter().filter_map(|(is, noun)| is.then_some(noun)).collect();
        let noun = if let [noun] = nouns[..] { noun } else { "count" };
        if counts[0] * range.min > total[1] {
            let (each, needed) = (count(counts[0], noun), counts[0] * range.min);
            return Some((1, format!("{each} with at least {} each need {needed}", range.min)));
        }
        let max = range.max.filter(|max| counts[1] * max < total[0])?;
        let counts_all = self
            .league
            .timetable()
            .bookings
            .iter()
            .all(|booking| by.keys(self.league, booking).next().is_some());
        counts_all.then(|| {
            (
                0,
                format!(
                    "{} with at most {max} each hold {}",
                    count(counts[1], noun),
                    counts[1] * max
                ),
            )
        })
    }
}

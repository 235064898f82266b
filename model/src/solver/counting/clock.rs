//! Faults that the times of matches show: clashes, too few referees, and starts that cannot be shared.

use std::collections::BTreeMap;

use super::{Checked, CountingChecks, fail};
use crate::league::clock::{Booking, Narrowing, Tallies};
use crate::league::requirement::{Cell, Range, ResolvedRule};
use crate::league::{League, Venue};
use crate::text::words::{self, count};

/// The most of a round's slots that one person has the time for, where `unknown` gives those without
/// a known start that exclude each other. It is `None` if some such slot excludes none.
fn most_in_turn<Key: PartialEq>(
    league: &League,
    round: usize,
    unknown: impl Fn(&Booking) -> Option<Key>,
) -> Option<usize> {
    let timetable = league.timetable();
    let (mut most, mut free_at, mut last) = (0, i64::MIN, None);
    // In order of day and start, so the first that fits is always a best one.
    for booking in &timetable.bookings[timetable.slots_in(round)] {
        match booking.starts(1).next() {
            Some(start) if start < free_at => {}
            Some(start) => (most, free_at) = (most + 1, start + league.calendar.minutes as i64),
            None => most += usize::from(last.replace(unknown(booking)?) != last),
        }
    }
    Some(most)
}

/// By round, the most matches that one referee has the time for.
pub(super) fn duties_a_round(league: &League) -> Vec<usize> {
    let cap = league.duties_with_replays;
    if league.timetable.is_none() || cap == 1 {
        return vec![1; league.rounds];
    }
    let most = |round| {
        most_in_turn(league, round, |slot| league.sitting(slot)).map_or(cap, |n| n.min(cap))
    };
    (0..league.rounds).map(most).collect()
}

/// The most games and duties together that somebody who has both has the time for.
pub(super) fn engagements(league: &League) -> usize {
    (0..league.rounds)
        .filter_map(|round| most_in_turn(league, round, |slot| Some(league.session(slot))))
        .sum()
}

impl CountingChecks<'_> {
    /// Decided matches that are under way together.
    pub(super) fn decided_overlaps(&self) -> Checked {
        let league = self.league;
        let Some(timetable) = &league.timetable else { return Ok(()) };
        let mut starts: Vec<(i64, usize)> = Vec::new();
        let mut fixed: Vec<(Cell, Booking, usize)> = Vec::new();
        for (&cell, &position) in &self.decided {
            if let &[slot] = timetable.slots.offered(cell.pair(), cell.round) {
                starts.extend(timetable.bookings[slot].starts(1).map(|start| (start, fixed.len())));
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
        let (minutes, listed) = (league.calendar.minutes, league.referees.len());
        for (last, &(start, newest)) in starts.iter().enumerate() {
            let first = starts.partition_point(|other| other.0 + minutes as i64 <= start);
            let together = || starts[first..=last].iter().map(|start| &fixed[start.1]);
            let words =
                |(cell, booking, _): &(Cell, Booking, usize)| league.booked_words(*cell, booking);
            let lasts = || format!(", as each lasts {}", count(minutes, "minute"));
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
            if needed > listed && first < last {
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

    /// Limits for each day, time, court or ground that cannot add up to the games or duties.
    pub(super) fn split_counts(&self) -> Checked {
        let league = self.league;
        for (position, rule) in self.rules() {
            let ResolvedRule::Narrowed { rule, by } = rule else { continue };
            let mut tallies = Tallies::new(league, by);
            match &**rule {
                ResolvedRule::Games { teams, against, venue: Venue::Any, spans, range }
                    if against.len() == league.teams.len() =>
                {
                    for &team in teams {
                        let (pairs, spans) = (
                            league.pairs_of(&[team], Venue::Any),
                            &spans[league.teams[team].division],
                        );
                        if !matches!(&spans[..], [span] if pairs.iter().all(|&pair| league.rounds_for(pair) <= span.len()))
                        {
                            continue;
                        }
                        let games = league.games_of(team);
                        let counts = &tallies.of(&pairs, spans)[0];
                        let counts = [
                            counts.values().filter(|tally| tally.is_offered).count(),
                            counts.len(),
                        ];
                        if let Some((end, supply)) = self.split_fault(by, games, counts, *range) {
                            let name = &league.teams[team].name;
                            return fail(
                                [position],
                                format!("{name} has {}, but {supply}", count(games[end], "game")),
                            );
                        }
                    }
                }
                ResolvedRule::Duties { referees, groups, venue: Venue::Any, spans, range }
                    if referees.len() == league.referees.len()
                        && by.role.is_none()
                        && matches!(&groups[..], [all] if all.len() == league.teams.len())
                        && matches!(&spans[..], [span] if span.len() == league.rounds) =>
                {
                    let duties = league.over_matches(|(a, b)| league.staffing(a, b).crew);
                    let counts = tallies.of(&league.pairs(|_, _| true), spans)[0].len();
                    let range = Range { min: 0, max: range.max.map(|max| max * referees.len()) };
                    if let Some((_, supply)) = self.split_fault(by, duties, [0, counts], range) {
                        let message = format!(
                            "the matches have {} duties, but with {}, {supply}",
                            duties[0],
                            count(referees.len(), "referee")
                        );
                        return fail([position], message);
                    }
                }
                _ => {}
            }
        }
        Ok(())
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
            (by.each_day, "day"),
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
        let counts_all =
            self.league.timetable().bookings.iter().all(|booking| by.key(booking).is_some());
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

//! The round of each decided match, which may give only its day.

use std::collections::HashSet;

use jiff::civil::Date;

use super::Resolver;
use crate::league::clock::{Stated, falls_on, later};
use crate::league::read::Location;
use crate::league::requirement::Cell;
use crate::league::{Decided, League};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::{Error, limits};
use matchday_search::problem::Pair;

impl Resolver<'_> {
    /// `None` for a match of a listed season whose round is left to the solver.
    pub(super) fn rounds_of_fixture(
        &mut self,
        league: &League,
        entries: &[(Pair, Stated)],
    ) -> Result<Vec<Option<usize>>, Error> {
        let provenance = self.provenance;
        let at = |index: usize| provenance.entry("fixture", index);
        let mut rounds = Vec::new();
        for (index, (decided, (pair, stated))) in
            self.written.fixture.iter().zip(entries).enumerate()
        {
            rounds.push(written_round(league, decided, (*pair, stated.day), at(index))?);
        }
        let playing = |(&((home, away), _), round): (&(Pair, Stated), &Option<usize>)| {
            round.map(|round| [(round, home), (round, away)])
        };
        let mut busy =
            HashSet::from_iter(entries.iter().zip(&rounds).filter_map(playing).flatten());
        let mut dated = Vec::from_iter((0..entries.len()).filter(|&at| rounds[at].is_none()));
        dated.sort_by_key(|&at| (entries[at].1.day, entries[at].1.start));
        // A match on a round's own day has the first claim to it.
        for is_last_pass in [false, true] {
            for &index in &dated {
                let ((home, away), stated) = entries[index];
                let Some(day) = stated.day.filter(|_| rounds[index].is_none()) else { continue };
                let finder = Finder { league, pair: (home, away), day, stated, busy: &busy };
                rounds[index] = match is_last_pass {
                    false => finder.on_its_day(),
                    true => Some(finder.nearest(at(index).key("date"))?),
                };
                let is_closed = is_last_pass && falls_on(&league.calendar.closed, day, 1);
                if let Some(round) = rounds[index].filter(|_| is_closed) {
                    self.warnings.push(at(index).key("date").warning(format!(
                        "{day} is a holiday or after the end, so this match counts in round {}; give it another `date`, or a `round`",
                        round + 1
                    )));
                }
                busy.extend(
                    rounds[index].into_iter().flat_map(|round| [(round, home), (round, away)]),
                );
            }
        }
        Ok(rounds)
    }
}

/// Whether the season grows to take the match's round.
fn is_unbounded(league: &League, pair: Pair) -> bool {
    league.listed.is_some() || league.is_knockout(pair)
}

fn written_round(
    league: &League,
    decided: &Decided,
    (pair, day): (Pair, Option<Date>),
    at: Location<'_>,
) -> Result<Option<usize>, Error> {
    let bare = Decided { id: decided.id.clone(), ..Decided::new(&decided.home, &decided.away) };
    match decided.round {
        Some(round) if is_unbounded(league, pair) => {
            Ok(Some(at.key("round").within(round, 1, limits::ROUNDS)? - 1))
        }
        Some(round) => {
            league.round_index(round).map(Some).map_err(|error| at.key("round").blame(error))
        }
        None if day.is_some() || (league.listed.is_some() && *decided == bare) => Ok(None),
        None => Err(at.error("this match needs a `round` or a `date`")),
    }
}

struct Finder<'a> {
    league: &'a League,
    pair: Pair,
    day: Date,
    stated: Stated,
    /// Rounds, each with a team that has an entry in it.
    busy: &'a HashSet<(usize, usize)>,
}

impl Finder<'_> {
    /// The days of the rounds in which the two teams may meet.
    fn days(&self) -> &[Date] {
        let (league, days) = (self.league, &self.league.calendar.days);
        let end =
            if is_unbounded(league, self.pair) { days.len() } else { league.rounds_for(self.pair) };
        &days[..end.min(days.len())]
    }

    fn is_free(&self, round: usize) -> bool {
        [self.pair.0, self.pair.1].iter().all(|&team| !self.busy.contains(&(round, team)))
    }

    fn on_its_day(&self) -> Option<usize> {
        let (league, days, (home, away)) = (self.league, self.days(), self.pair);
        let near = days.partition_point(|&first| later(first, 6 + league.series) < self.day)
            ..days.partition_point(|&first| first <= self.day);
        let is_on = |&round: &usize| {
            let mut all =
                league.usual_days(Cell { round, home, away }).into_iter().chain([days[round]]);
            let is_then =
                league.calendar.starts[round].zip(self.stated.start).is_none_or(|(a, b)| a == b);
            is_then && all.any(|first| falls_on(&[self.day..=self.day], first, league.series))
        };
        // On a day of several rounds, a team's later match takes a later round.
        let mut rounds = Vec::from_iter(near.filter(is_on));
        // A round of that very day comes before one that only has a night on it.
        if rounds.iter().any(|&round| days[round] == self.day && self.is_free(round)) {
            rounds.retain(|&round| days[round] == self.day);
        }
        let after =
            rounds.iter().rposition(|&round| !self.is_free(round)).map_or(0, |last| last + 1);
        rounds.get(after).or_else(|| rounds.iter().find(|&&round| self.is_free(round))).copied()
    }

    /// The latest free round that has begun by the day, or else the next that is free. A holiday puts
    /// its round off, so a match on one looks to the next round first.
    fn nearest(&self, at: Location<'_>) -> Result<usize, Error> {
        let (days, day) = (self.days(), self.day);
        let (Some(&first), Some(&last)) = (days.first(), days.last()) else {
            let help =
                message!["give the match a `round`, or the rounds a `start` ", Section("dates")];
            return Err(at.error(format!("no round is on {day}")).advising(help));
        };
        // A day so far out is a slip in the year or the month.
        if later(day, NEAR_DAYS) < first || later(last, NEAR_DAYS) < day {
            let error = at.error(format!("no round is on {day}, or near it"));
            return Err(error.with_help("correct the day, or give the match a `round`"));
        }
        let next = days.partition_point(|&first| first <= day);
        let put_off = (next..days.len()).take(usize::from(self.league.is_closed(day)));
        let mut rounds = put_off.chain((0..next).rev()).chain(next..days.len());
        let free = rounds.find(|&round| self.is_free(round));
        Ok(free.unwrap_or(next.saturating_sub(1)))
    }
}

pub(super) const NEAR_DAYS: usize = 60;

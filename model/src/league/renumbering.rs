//! The rounds that a schedule's matches now have. A new holiday or an extra day may renumber them.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::League;
use super::cell::Cell;
use super::clock::{Fields, Stamp};
use super::resolved::Division;
use crate::schedule::{Match, Schedule};

impl League {
    /// The schedule with each match in the round that its day now is. One whose day is no longer a
    /// round keeps its number as far as it can, and so is out of date.
    pub(crate) fn in_present_rounds<'a>(&self, old: &'a Schedule) -> Cow<'a, Schedule> {
        let mut schedule = self.with_own_rounds(old);
        let mut rounds = self.rounds_by_day(&schedule, false);
        let is_cut_off = |played: &Match| {
            let is_as_written = |stamp: Stamp| !stamp.typed(played).has(Fields::DRAW);
            played.round > self.rounds && Stamp::of(played).is_some_and(is_as_written)
        };
        let all = schedule.matches.iter().enumerate().filter(|_| self.calendar.has_end);
        all.filter(|own| is_cut_off(own.1)).for_each(|(at, _)| _ = rounds.entry(at).or_default());
        for (at, round) in rounds {
            let played = &schedule.matches[at];
            let round = round.unwrap_or(played.round.min(self.rounds));
            if round != played.round {
                let renumbered = self.renumbered(played.clone(), round);
                schedule.to_mut().matches[at] = renumbered;
            }
        }
        schedule
    }

    /// The schedule with each postponed match under its own round's number.
    pub(crate) fn with_own_rounds<'a>(&self, old: &'a Schedule) -> Cow<'a, Schedule> {
        let mut schedule = Cow::Borrowed(old);
        for (at, played) in old.matches.iter().enumerate().filter(|_| self.calendar.is_dated) {
            if let Some(own) = self.with_its_own_round(played) {
                schedule.to_mut().matches[at] = own;
            }
        }
        schedule
    }

    /// By position in `old`, the round from 1 that a match's day now is, where the days tell.
    /// Unless it `keeps_days`, legs that mirror each other stay so by moving on with their rounds.
    pub(crate) fn rounds_by_day(
        &self,
        old: &Schedule,
        keeps_days: bool,
    ) -> BTreeMap<usize, Option<usize>> {
        let mirrors = |own: &Division| (0..own.rounds()).any(|it| own.return_round(it).is_some());
        let mut rounds = match keeps_days || !self.divisions.iter().any(mirrors) {
            true => self.rounds_up_to_the_end(old),
            false => BTreeMap::new(),
        };
        rounds.extend(self.rounds_of_the_postponed(old));
        rounds
    }

    /// A postponed match that `fixture` gives a day is in the round of that day, wherever it is played.
    fn rounds_of_the_postponed(&self, old: &Schedule) -> BTreeMap<usize, Option<usize>> {
        let (calendar, mut rounds) = (&self.calendar, BTreeMap::new());
        let day_of = |cell: &Cell| calendar.stated.get(cell)?.day;
        let mut missing =
            BTreeSet::from_iter(calendar.postponed.keys().filter(|it| day_of(it).is_some()));
        if missing.is_empty() {
            return rounds;
        }
        let cells = Vec::from_iter(old.matches.iter().map(|played| self.cell(played)));
        cells.iter().flatten().for_each(|cell| _ = missing.remove(cell));
        for &wanted in missing {
            let is_it = |&at: &usize| {
                let played = &old.matches[at];
                let is_its_stamp = |stamp: Stamp| {
                    !(stamp.own | stamp.typed(played)).has(Fields::DRAW)
                        && (stamp.is_postponed() || played.date == day_of(&wanted))
                };
                cells[at].is_some_and(|own| own.pair() == wanted.pair() && day_of(&own).is_none())
                    && !rounds.contains_key(&at)
                    && Stamp::of(played).is_some_and(is_its_stamp)
            };
            let found = (0..cells.len()).find(is_it);
            rounds.extend(found.map(|at| (at, Some(wanted.round + 1))));
        }
        rounds
    }

    /// For a season with an `end`. It is empty if the days have all moved.
    pub(crate) fn rounds_up_to_the_end(&self, old: &Schedule) -> BTreeMap<usize, Option<usize>> {
        let (calendar, mut rounds) = (&self.calendar, BTreeMap::new());
        if !calendar.has_end {
            return rounds;
        }
        for (at, played) in old.matches.iter().enumerate() {
            let is_as_drawn = |stamp: Stamp| {
                !stamp.is_postponed()
                    && !(stamp.own | stamp.typed(played)).has(Fields::DAY | Fields::DRAW)
            };
            let (Some(cell), Some(day), true) =
                (self.cell(played), played.date, Stamp::of(played).is_some_and(is_as_drawn))
            else {
                continue;
            };
            if self.is_postponed(played) && !self.is_called_off(cell.pair(), day) {
                continue;
            }
            // A holiday takes whole days away, so a round keeps its place among those of its day.
            let is_then = |&round: &usize| {
                let that_day =
                    calendar.days.iter().filter(|&&day| day == calendar.days[round]).count();
                let offered = self.drawn.offered(Cell { round, ..cell }, Default::default());
                (calendar.starts[round].is_none() || round % that_day == cell.round % that_day)
                    && offered.iter().any(|own| own.day == Some(day))
            };
            let near = (0..calendar.days.partition_point(|&first| first <= day)).rev();
            let mut tried = [cell.round].into_iter().filter(|&own| own < self.rounds).chain(near);
            rounds.insert(at, tried.find(is_then).map(|round| round + 1));
        }
        if 2 * rounds.values().flatten().count() <= rounds.len() {
            rounds.clear();
        }
        // A match that a person has moved goes with the others of its round.
        let became =
            |(&at, &round): (&usize, &Option<usize>)| Some((old.matches[at].round, round?));
        let became = BTreeMap::from_iter(rounds.iter().filter_map(became));
        for (at, played) in old.matches.iter().enumerate().filter(|_| !became.is_empty()) {
            let is_edited =
                |stamp: Stamp| !stamp.is_postponed() && !stamp.typed(played).has(Fields::DRAW);
            let round = became.get(&played.round).filter(|&&round| round != played.round);
            if let Some(&round) = round.filter(|_| !rounds.contains_key(&at))
                && Stamp::of(played).is_some_and(is_edited)
                && !self.is_postponed(played)
            {
                rounds.insert(at, Some(round));
            }
        }
        rounds
    }

    /// Records in a schedule's stamps what a later change of the league's days is to be held against.
    pub(crate) fn record_calendar(&self, matches: &mut [Match]) {
        self.record_postponements(matches);
        for (at, played) in matches.iter_mut().enumerate().filter(|_| self.calendar.has_end) {
            Stamp::change(played, |stamp| stamp.rounds = (at == 0).then_some(self.rounds));
        }
    }

    /// Whether a season with an `end` has gained or lost a round since the schedule was written.
    pub(crate) fn has_other_rounds(&self, old: &Schedule) -> bool {
        let mut written = old.matches.iter().filter_map(|played| Stamp::of(played)?.rounds);
        // A match whose host has only changed its night still has its round.
        let is_renumbered = |(at, round): (usize, Option<usize>)| {
            let Match { round: was, date, .. } = old.matches[at];
            round.map_or(date.is_some_and(|day| self.is_closed(day)), |round| round != was)
        };
        self.calendar.has_end
            && (written.next().is_some_and(|rounds| rounds != self.rounds)
                || self.rounds_up_to_the_end(old).into_iter().any(is_renumbered))
    }

    /// The match under another round's number, which its stamp does not take for an edit.
    pub(crate) fn renumbered(&self, played: Match, round: usize) -> Match {
        let (stamp, mut played) = (Stamp::of(&played), Match { round, ..played });
        played.stamp = stamp.map(|stamp| stamp.renumbered(&played).to_string());
        played
    }
}

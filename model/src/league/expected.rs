//! Finds the entries of `postponed` that are about no match, and so are slips of the pen.
//!
//! An entry is checked against the first schedule that meets it. The stamps then record it, since
//! the entry stays in the league while its match moves on.

use std::collections::{BTreeSet, HashSet};

use super::League;
use super::clock::{Digest, Expected, Stamp, digest};
use crate::Error;
use crate::schedule::{Match, Schedule};

impl League {
    /// For a solve without an old schedule, where only the league can have put a match on a day.
    pub(crate) fn check_postponements(&self) -> Result<(), Error> {
        let is_idle = |entry: &&Expected| {
            let call = &self.calendar.calls[entry.call];
            call.is_named && self.calendar.postponed.keys().all(|it| it.pair() != call.pairs[0])
        };
        let idle = self.calendar.expected.iter().filter(|it| it.cells.is_empty()).find(is_idle);
        idle.map_or(Ok(()), |entry| Err(self.no_such_match(entry)))
    }

    /// The entries that a schedule was not written with.
    pub(crate) fn new_postponements(&self, old: &Schedule) -> Vec<&Expected> {
        let is_for_this_league = old.solved_for.as_ref() == Some(&self.fingerprint.input);
        if is_for_this_league || self.calendar.expected.is_empty() {
            return Vec::new();
        }
        let seen = seen(&old.matches);
        self.calendar.expected.iter().filter(|it| !seen.contains(&digest(&it.signature))).collect()
    }

    pub(crate) fn check_new_postponements(&self, old: &Schedule) -> Result<(), Error> {
        let old = self.in_present_rounds(old);
        let is_met = |entry: &&Expected| {
            let (call, meant) =
                (&self.calendar.calls[entry.call], BTreeSet::from_iter(&entry.cells));
            let is_it = |played: &Match| match (self.cell(played), played.date.zip(call.day)) {
                (None, _) => false,
                (Some(cell), None) => meant.contains(&cell),
                (Some(cell), Some((day, _))) => {
                    let lost = Stamp::of(played).and_then(|stamp| stamp.lost);
                    call.pairs.binary_search(&cell.pair()).is_ok()
                        && lost.into_iter().chain([day]).any(|day| call.falls_on(day, self.series))
                }
            };
            entry.may_be_idle
                || old.matches.iter().any(is_it)
                || entry.cells.iter().any(|&cell| self.may_lapse(cell))
        };
        let unmet = self.new_postponements(&old).into_iter().find(|entry| !is_met(entry));
        unmet.map_or(Ok(()), |entry| Err(self.no_such_match(entry)))
    }

    fn no_such_match(&self, entry: &Expected) -> Error {
        let (call, error) = (&self.calendar.calls[entry.call], entry.place.clone());
        let (message, key) = match call.day {
            None => ("the old schedule has no such match to postpone".into(), "round"),
            Some(day) => (format!("there is no such match on {day} to postpone"), "date"),
        };
        let host = if call.is_named { ", and that `home` is its host" } else { "" };
        error.reworded(message).with_help(format!("see that its {key} is right{host}"))
    }

    /// Records each entry in the stamp of one of its matches, or else of the first match.
    pub(crate) fn record_postponements(&self, matches: &mut [Match]) {
        if self.calendar.expected.is_empty() {
            return;
        }
        let cells = Vec::from_iter(matches.iter().map(|played| self.cell(played)));
        let mut seen = seen(matches);
        for entry in &self.calendar.expected {
            let (mark, meant) = (digest(&entry.signature), BTreeSet::from_iter(&entry.cells));
            let own = cells.iter().position(|cell| cell.is_some_and(|it| meant.contains(&it)));
            if let Some(played) = matches.get_mut(own.unwrap_or(0)).filter(|_| seen.insert(mark)) {
                Stamp::change(played, |stamp| stamp.entries.push(mark));
            }
        }
    }
}

fn seen(matches: &[Match]) -> HashSet<Digest> {
    matches.iter().filter_map(Stamp::of).flat_map(|stamp| stamp.entries).collect()
}

//! Finds the entries of `postponed` that are about no match, and so are slips of the pen.
//!
//! An entry is checked against the first schedule that meets it. The stamps then record it, since
//! the entry stays in the league while its match moves on.

use std::collections::{BTreeSet, HashSet};

use super::League;
use super::clock::{Call, Digest, Stamp, digest};
use crate::Error;
use crate::schedule::{Match, Schedule};
use crate::text::spelling;

impl League {
    /// For a solve without an old schedule, where only the league can have put a match on a day.
    pub(crate) fn check_postponements(&self) -> Result<(), Error> {
        let is_idle = |call: &&Call| {
            call.named()
                .is_some_and(|own| self.calendar.postponed.keys().all(|it| it.pair() != own))
        };
        let idle = self.calendar.calls.iter().filter(|it| it.cells.is_empty()).find(is_idle);
        idle.map_or(Ok(()), |call| Err(self.no_such_match(call)))
    }

    /// The entries that a schedule was not written with.
    pub(crate) fn new_postponements(&self, old: &Schedule) -> Vec<&Call> {
        let is_for_this_league = old.solved_for.as_ref() == Some(&self.fingerprint.input);
        if is_for_this_league || self.calendar.calls.is_empty() {
            return Vec::new();
        }
        let seen = seen(&old.matches);
        // A team that has changed its name still has the old one as an alias.
        let mut names = vec![Vec::new(); self.teams.len()];
        for name in self.team_names.all() {
            self.place_of(name).inspect(|&team| names[team].push(name));
        }
        let is_seen = |call: &&Call| match call.named() {
            None => seen.contains(&mark(call, None)),
            Some((home, away)) => names[home].iter().any(|&home| {
                names[away].iter().any(|&away| seen.contains(&mark(call, Some([home, away]))))
            }),
        };
        self.calendar.calls.iter().filter(|call| !is_seen(call)).collect()
    }

    pub(crate) fn check_new_postponements(&self, old: &Schedule) -> Result<(), Error> {
        let old = self.in_present_rounds(old);
        let is_met = |call: &&Call| {
            let meant = BTreeSet::from_iter(&call.cells);
            let is_it = |played: &Match| match (self.cell(played), played.date.zip(call.day)) {
                (None, _) => false,
                (Some(cell), None) => meant.contains(&cell),
                (Some(cell), Some((day, _))) => {
                    let lost = Stamp::of(played).and_then(|stamp| stamp.lost);
                    call.pairs.binary_search(&cell.pair()).is_ok()
                        && lost.into_iter().chain([day]).any(|day| call.falls_on(day, self.series))
                }
            };
            call.may_be_idle
                || old.matches.iter().any(is_it)
                || call.cells.iter().any(|&cell| self.may_lapse(cell))
        };
        let unmet = self.new_postponements(&old).into_iter().find(|call| !is_met(call));
        unmet.map_or(Ok(()), |call| Err(self.no_such_match(call)))
    }

    fn no_such_match(&self, call: &Call) -> Error {
        let (message, key) = match call.day {
            None => ("the old schedule has no such match to postpone".into(), "round"),
            Some(day) => (format!("there is no such match on {day} to postpone"), "date"),
        };
        let host = if call.is_named { ", and that `home` is its host" } else { "" };
        call.place.clone().reworded(message).with_help(format!("see that its {key} is right{host}"))
    }

    /// Records each entry in the stamp of one of its matches, or else of the first match.
    pub(super) fn record_postponements(&self, matches: &mut [Match]) {
        if self.calendar.calls.is_empty() {
            return;
        }
        let cells = Vec::from_iter(matches.iter().map(|played| self.cell(played)));
        let mut seen = seen(matches);
        for call in &self.calendar.calls {
            let teams = call.named().map(|(a, b)| [a, b].map(|team| &*self.teams[team].name));
            let (mark, meant) = (mark(call, teams), BTreeSet::from_iter(&call.cells));
            let own = cells.iter().position(|cell| cell.is_some_and(|it| meant.contains(&it)));
            if let Some(played) = matches.get_mut(own.unwrap_or(0)).filter(|_| seen.insert(mark)) {
                Stamp::change(played, |stamp| stamp.entries.push(mark));
            }
        }
    }
}

/// What an entry is known by in a stamp. That is stored, so it must never change.
fn mark(call: &Call, teams: Option<[&str; 2]>) -> Digest {
    let teams = teams.map(|names| names.map(spelling).join("\n"));
    let (round, day) = (call.round.map(|it| it.to_string()), call.day.map(|it| it.to_string()));
    digest(&[round, day, teams].map(Option::unwrap_or_default).join("\n"))
}

fn seen(matches: &[Match]) -> HashSet<Digest> {
    matches.iter().filter_map(Stamp::of).flat_map(|stamp| stamp.entries).collect()
}

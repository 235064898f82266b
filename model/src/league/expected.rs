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
    /// Without an old schedule, only the league can have put a match on a day.
    pub(crate) fn check_postponements(&self, old: Option<&Schedule>) -> Result<(), Error> {
        let mut expected = self.calendar.expected.iter();
        let unmet = match old {
            None => expected.find(|entry| entry.cells.is_empty()),
            Some(old) if old.solved_for.as_ref() == Some(&self.fingerprint.input) => None,
            Some(old) => {
                let old = self.in_present_rounds(old);
                let (seen, cells) = (seen(&old.matches), old.matches.iter());
                let cells = BTreeSet::from_iter(cells.filter_map(|played| self.cell(played)));
                expected.find(|entry| {
                    !(seen.contains(&digest(&entry.signature))
                        || entry.cells.iter().any(|&it| cells.contains(&it) || self.may_lapse(it))
                        || old.matches.iter().any(|played| self.is_on_the_day_of(entry, played)))
                })
            }
        };
        unmet.map_or(Ok(()), |entry| Err(entry.error.clone()))
    }

    fn is_on_the_day_of(&self, entry: &Expected, played: &Match) -> bool {
        let call = &self.calendar.calls[entry.call];
        played.date.is_some_and(|day| call.falls_on(day, self.series))
            && self.cell(played).is_some_and(|cell| call.pairs.contains(&cell.pair()))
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

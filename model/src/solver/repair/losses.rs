//! What a repaired schedule has lost of the old one, where the search's own count does not tell.

use std::collections::{BTreeMap, BTreeSet};

use super::old::OldSchedule;
use super::old_match::{OldMatch, State};
use crate::league::clock::Fields;
use crate::league::numbering::Played;
use crate::schedule::Schedule;

impl OldSchedule<'_> {
    /// What a repair would sooner leave a place open for: the meetings that it loses, then the edits.
    pub fn losses(&self, new: &Schedule) -> (usize, usize) {
        let numbered = self.league.numbered(new).unwrap_or_default();
        (self.meetings_lost(&numbered), self.edits_lost(&numbered))
    }

    fn meetings_lost(&self, new: &[Played<'_>]) -> usize {
        let mut due = self.meetings_due();
        for played in new {
            due.entry(played.cell.teams()).and_modify(|left| *left = left.saturating_sub(1));
        }
        due.into_values().sum()
    }

    /// The edited matches that a repair has given another round, host, booking or crew than was typed.
    fn edits_lost(&self, new: &[Played<'_>]) -> usize {
        let by_cell = BTreeMap::from_iter(new.iter().map(|played| (played.cell, played)));
        let is_lost = |one: &&OldMatch| {
            let crew = Fields::CREW.when(!one.has_lost_its_day());
            let edits = one.edits & (Fields::DRAW | Fields::BOOKING | crew);
            let kept = by_cell.get(&one.cell).map_or(Fields::NONE, |played| played.own);
            (edits & !kept).has(Fields::ALL)
        };
        self.matches.iter().filter(|one| one.state != State::Void).filter(is_lost).count()
    }

    /// Whether a referee has lost a match, and has another of the same teams that has moved.
    pub fn has_mix_ups(&self, new: &Schedule) -> bool {
        let (league, mut lost, mut moved) = (&self.league, BTreeSet::new(), BTreeSet::new());
        let changes = league.changes(&self.repair.old, new);
        for change in &changes {
            let either = change.after.as_ref().or(change.before.as_ref());
            let Some(cell) = either.and_then(|it| league.cell(it)) else {
                continue;
            };
            let duty = |referee| (cell.teams(), referee);
            lost.extend(change.crews()[0].iter().copied().map(duty));
            let after = change.after.iter().filter(|_| change.is_moved());
            moved.extend(after.flat_map(|it| &it.referees).map(duty));
        }
        !lost.is_disjoint(&moved)
    }
}

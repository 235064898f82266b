//! A schedule without stamps does not say what was edited. What all its matches have in common
//! shows where it is the league that has changed.

use std::collections::BTreeMap;

use super::League;
use super::clock::{Fields, Position, Reading, Stated, day_number};
use super::numbering::Played;
use crate::schedule::Schedule;

impl League {
    /// Marks as outdated the days, starts and grounds that an earlier form of the league gave.
    pub(super) fn find_the_old_league(&self, schedule: &Schedule, matches: &mut [Played<'_>]) {
        let is_in_doubt =
            |played: &Played<'_>| played.stamp.is_none() && played.own != Fields::NONE;
        let has_changed = schedule.solved_for.as_ref().map(|hash| *hash != self.fingerprint.input);
        if has_changed == Some(false) || !matches.iter().any(is_in_doubt) {
            return;
        }
        // A file that may be somebody's own needs more matches to show it.
        let least = if has_changed.is_some() { 1 } else { 2 };
        let is_drawn = |played: &&mut Played<'_>| {
            played.stamp.is_none() && !self.calendar.postponed.contains_key(&played.cell)
        };
        let mut drawn = Vec::from_iter(matches.iter_mut().filter(is_drawn));
        self.find_old_days(&mut drawn, least);
        for field in [Fields::START, Fields::GROUND] {
            find_old_homes(&mut drawn, field, least + 1);
        }
    }

    /// From the last round back: while most of a round is so many days off, the calendar has moved.
    fn find_old_days(&self, matches: &mut [&mut Played<'_>], least: usize) {
        let shift = |played: &Played<'_>| {
            let usual = self.drawn.offered(played.cell, Stated::default());
            let (day, own) = (played.written.date?, usual.iter().filter_map(|booking| booking.day));
            let same_weekday = own.min_by_key(|own| own.weekday() != day.weekday())?;
            played.own.has(Fields::DAY).then(|| day_number(day) - day_number(same_weekday))
        };
        let mut moved: Vec<&mut &mut Played<'_>> = Vec::new();
        let mut rounds = 0;
        for round in matches.chunk_by_mut(|a, b| a.cell.round == b.cell.round).rev() {
            let mut counts: BTreeMap<i64, usize> = BTreeMap::new();
            round
                .iter()
                .filter_map(|one| shift(one))
                .for_each(|by| *counts.entry(by).or_default() += 1);
            let commonest = counts.into_iter().max_by_key(|count| count.1);
            let size = round.len();
            let Some((by, _)) = commonest.filter(|&(_, found)| found >= least && 2 * found >= size)
            else {
                break;
            };
            moved.extend(round.iter_mut().filter(|played| shift(played) == Some(by)));
            rounds += 1;
        }
        if rounds >= least {
            for played in moved {
                played.booking.position = Position::of(played.cell.round);
                outdate(played, Fields::DAY);
            }
        }
    }
}

/// Where all of a host's matches have one start or ground of their own, that was the host's.
fn find_old_homes(matches: &mut [&mut Played<'_>], field: Fields, least: usize) {
    let mut by_host: BTreeMap<usize, Vec<&mut Played<'_>>> = BTreeMap::new();
    for played in matches {
        by_host.entry(played.cell.home).or_default().push(played);
    }
    let value = |played: &Played<'_>| {
        let stated = Stated {
            start: played.booking.start,
            ground: Some(played.booking.ground),
            ..Stated::default()
        };
        played.own.has(field).then(|| field.of(stated))
    };
    for hosted in by_host.into_values().filter(|hosted| hosted.len() >= least) {
        let first = value(hosted[0]);
        if first.is_some() && hosted.iter().all(|played| value(played) == first) {
            hosted.into_iter().for_each(|played| outdate(played, field));
        }
    }
}

fn outdate(played: &mut Played<'_>, field: Fields) {
    if !played.written.pinned {
        (played.reading, played.own) = (Reading::Outdated, played.own & !field);
    }
}

//! The places and the length of a fixture's matches.

use std::collections::HashMap;
use std::iter::empty;

use crate::message::Notes;
use crate::rows::fixture::length::{Holder, shortest_step};
use crate::rows::fixture::places;
use crate::rows::{MatchRow, Source};

/// Gives the matches starts and places that a schedule can keep.
pub(super) fn settle_places(rows: &mut Vec<MatchRow>, source: &Source, notes: &mut Notes) {
    let (mut with_courts, mut their_notes) = (rows.clone(), Notes::default());
    find_courts(&mut with_courts, source, &mut their_notes);
    part_clashes(&mut with_courts, &mut their_notes);
    if let Some(note) = places::crowded_court(&with_courts) {
        places::give_up_courts(rows);
        notes.push(note);
        return part_clashes(rows, notes);
    }
    *rows = with_courts;
    notes.extend(their_notes.0);
}

/// Finds the courts, which may be written as venues.
fn find_courts(rows: &mut [MatchRow], source: &Source, notes: &mut Notes) {
    places::settle_lone_column(rows, source);
    let mut first = None;
    for row in rows.iter_mut() {
        let written = row.ground.clone();
        if places::split_venue(row) {
            first = first.or(written);
        }
    }
    notes.extend(first.map(|venue| format!("venues such as {venue:?} are read as naming a court")));
    let grounds = places::spell_alike(rows.iter_mut().flat_map(|row| &mut row.ground), empty());
    let courts = places::spell_alike(rows.iter_mut().flat_map(|row| &mut row.court), empty());
    notes.extend(
        grounds
            .or(courts)
            .map(|[one, other]| format!("places such as {one:?} and {other:?} are taken as one")),
    );
}

/// Leaves out the start or the court that puts a team or a court in two matches at once, which no
/// schedule could keep.
fn part_clashes(rows: &mut [MatchRow], notes: &mut Notes) {
    let (mut held, mut clashes) = (HashMap::new(), Vec::new());
    for (at, row) in rows.iter().enumerate() {
        let Some(start) = row.start() else { continue };
        let holders = row.teams().map(Holder::Person).into_iter().chain(row.held_court());
        for holder in holders {
            let first = *held.entry((holder, start)).or_insert(at);
            let team = if let Holder::Person(team) = holder { Some(team.to_owned()) } else { None };
            clashes.extend((first != at).then_some((at, rows[first].line, team)));
        }
    }
    if let Some((at, first, team)) = clashes.first() {
        let (what, left_out) = team.as_deref().map_or(("a court", "court"), |team| (team, "start"));
        notes.push(format!(
            "lines {first} and {} have {what} in two matches at once, so the {left_out} of the second \
             is left out{}",
            rows[*at].line,
            if clashes.len() > 1 { ", as in each such clash" } else { "" }
        ));
    }
    for (at, _, team) in clashes {
        match team {
            Some(_) => rows[at].time = None,
            None => rows[at].court = None,
        }
    }
}

/// The length of a match, if the fixture needs a shorter one than usual.
pub(super) fn minutes(rows: &[MatchRow], with_crews: bool, notes: &mut Notes) -> Option<usize> {
    let step = shortest_step(rows, with_crews)?;
    notes.push(step.note());
    Some(step.minutes)
}

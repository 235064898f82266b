//! Reads a schedule from a table.

use std::collections::{HashMap, HashSet};

use jiff::civil::Date;

use super::Instance;
use crate::Error;
use crate::league::League;
use crate::league::requirement::Cell;
use crate::rows::fixture::{self, Reading, divisions, places, unknown};
use crate::rows::headings::FIXTURE;
use crate::rows::{Guesses, MatchRow, Rows, Source, derive_rounds, doubts, unguard};
use crate::schedule::{Match, Schedule};
use crate::text::clean;
use crate::world::{Inputs, World};

/// How many days a match may lie from the day of its round.
const ROUND_REACH: i64 = 3;

/// Reads a schedule for `instance` from CSV or a workbook, with notes on how the file was read.
///
/// A table without rounds takes them from the league's dates, or else from its own.
pub fn read_schedule_in(
    world: &dyn World,
    source: &Source,
    instance: &Instance,
) -> Result<(Schedule, Vec<String>), Error> {
    let (inputs, league) = (Inputs::new(world), instance.league());
    let days = league.map(match_days).unwrap_or_default();
    let is_match_day = |day: Date| days.contains(&day);
    let names = league.iter().flat_map(|l| l.teams().chain(l.placeholders()).chain(l.referees()));
    // A fixture may have a club's name for its team "Club (Under 12)".
    let clubs = league.iter().flat_map(|league| league.teams().map(divisions::club));
    let reading = Reading {
        names: names.chain(clubs).collect(),
        duty_teams: league.is_some_and(|l| l.referees().any(|name| l.team_named(name).is_some())),
        unknown_teams: league.is_some_and(|league| league.placeholders().len() > 0),
        is_import: false,
        is_match_day: Some(&is_match_day),
        zone: league.and_then(|league| league.calendar.time_zone.clone()),
    };
    let read = |inputs: &Inputs<'_>, source: &Source| {
        let read = Rows::read(inputs, source, &FIXTURE, |table| {
            let mut rows = fixture::matches(table, &reading)?;
            league.inspect(|league| settle_names(&mut rows, league));
            if let Some(league) = league.filter(|league| keeps_days_but_not_rounds(&rows, league)) {
                table.notes.push("its rounds are not the league's, so its dates place its matches");
                place_by_date(&mut rows, league)?;
            }
            match (rows[0].round, league.filter(|_| !days.is_empty())) {
                (Some(_), _) => {}
                (None, Some(league)) => place_by_date(&mut rows, league)?,
                (None, None) => table.notes.push(derive_rounds(&mut rows)?),
            }
            league.inspect(|league| settle_places(&mut rows, league));
            Ok(rows)
        })?;
        // A column that was only guessed at may hold something else than the league's names.
        if let Some(league) = league.filter(|_| read.has_guesses()) {
            league.numbered(&schedule(&read, source))?;
        }
        Ok(read)
    };
    let read = Guesses::UnlessTheyFail.read(
        &inputs,
        &source.clone().joining_sheets().near(days.iter().copied()),
        &read,
    )?;
    let read = if read.is_plain() { read } else { read.with_account() };
    doubts::settle(&read.doubts, Ok((schedule(&read, source), read.notes.texts())))
}

fn schedule(read: &Rows<MatchRow>, source: &Source) -> Schedule {
    let (file, lines) = (Some(source.file().to_owned()), read.lines.clone());
    Schedule { file, lines, ..Schedule::new(read.rows.iter().map(played)) }
}

/// Whether this is a fixture whose rounds `import` had to work out again. A few rounds that differ
/// are somebody's edits.
fn keeps_days_but_not_rounds(rows: &[MatchRow], league: &League) -> bool {
    if rows.iter().any(|row| row.stamp.is_some()) {
        return false;
    }
    let own_days: HashMap<_, _> = league.decided_days().collect();
    let decided: HashSet<_> = own_days.iter().map(|(cell, day)| (cell.pair(), *day)).collect();
    let cells = rows.iter().map(|row| {
        let cell = league.cell(&played(row)).filter(|_| row.round.is_some())?;
        decided.contains(&(cell.pair(), row.date?)).then_some(cell)
    });
    let Some(cells) = cells.collect::<Option<Vec<_>>>() else { return false };
    let moved = cells.iter().filter(|cell| !own_days.contains_key(cell)).count();
    let mut playing = HashSet::new();
    let mut games =
        cells.iter().flat_map(|cell| [(cell.round, cell.home), (cell.round, cell.away)]);
    moved > 1 && 5 * moved > rows.len() && games.any(|game| !playing.insert(game))
}

fn played(row: &MatchRow) -> Match {
    Match {
        date: row.date,
        kick_off: row.time,
        ground: row.ground.clone(),
        court: row.court.clone(),
        referees: row.referees.clone(),
        open: row.open.clone(),
        to_be_arranged: row.is_marked_to_be_arranged && row.date.is_none(),
        id: row.id.clone(),
        stamp: row.stamp.clone(),
        line: Some(row.line),
        ..Match::new(row.round.unwrap_or(1), &row.home, &row.away)
    }
}

fn match_days(league: &League) -> HashSet<Date> {
    league.match_days().chain(league.calendar.days.iter().copied()).collect()
}

/// Names teams as `import` does, so that a fixture is a schedule of the league made from it.
fn settle_names(rows: &mut Vec<MatchRow>, league: &League) {
    rows.iter_mut().for_each(|row| drop_guards(row, league));
    if league.placeholders().len() > 0 {
        name_placeholders(rows, league);
    }
    if league.teams().any(|team| divisions::club(team) != team) {
        divisions::qualify(rows, &|name| league.team_named(name).is_some());
    }
    rows.iter_mut().for_each(|row| restore_id(row, league));
}

/// A CSV file that was saved as a workbook still has the apostrophes that kept its names from being
/// run. Only the league can tell them from a name's own.
fn drop_guards(row: &mut MatchRow, league: &League) {
    let (grounds, courts) = (&league.calendar.grounds.numbers, &league.calendar.courts.numbers);
    let is_name = |text: &str| {
        let names = [&league.referee_names, grounds, courts];
        league.team_named(text).is_some() || names.iter().any(|names| names.get(text).is_some())
    };
    let cells = [&mut row.home, &mut row.away].into_iter().chain(&mut row.referees);
    for cell in cells.chain(&mut row.ground).chain(&mut row.court) {
        if unguard(cell) != cell && !is_name(cell) {
            *cell = unguard(cell).to_owned();
        }
    }
    let teams = [&row.home, &row.away];
    if let Some(id) = row.id.as_mut().filter(|id| !teams.iter().any(|team| id.starts_with(*team))) {
        *id = unguard(id).to_owned();
    }
}

/// A cell loses a name's double spaces and invisible characters, which the id must have.
fn restore_id(row: &mut MatchRow, league: &League) {
    let mut names = row.teams().map(|name| league.team_named(name).map_or(name, |it| &it.name));
    names.sort_unstable();
    let teams = format!("{}/{}/", names[0], names[1]);
    if let Some(meeting) = row.id.as_ref().and_then(|id| id.strip_prefix(&clean(&teams))) {
        row.id = Some(teams + meeting);
    }
}

fn name_placeholders(rows: &mut Vec<MatchRow>, league: &League) {
    let mut stand_ins = unknown::stand_ins(rows);
    stand_ins.retain(|name| league.teams().all(|team| team != name));
    let mut named = rows.clone();
    let names = unknown::name_apart(&mut named, &stand_ins);
    if names.iter().all(|name| league.team_named(name).is_some()) {
        *rows = named;
    }
}

/// Reads grounds and courts in the way that the league has them.
fn settle_places(rows: &mut [MatchRow], league: &League) {
    let (grounds, courts) = (&league.calendar.grounds.numbers, &league.calendar.courts.numbers);
    let is_court = |name: &str| courts.get(name).is_some();
    let is_ground = |name: &str| grounds.get(name).is_some();
    let mut lone = rows.iter().filter_map(|row| row.court.as_deref());
    if places::has_only_courts(rows) && lone.any(|name| is_ground(name) && !is_court(name)) {
        places::courts_as_grounds(rows);
    }
    for row in rows.iter_mut().filter(|_| !courts.is_empty()) {
        if !row.ground.as_deref().is_some_and(is_ground) {
            places::split_venue(row);
        }
        // "Court 2" is the league's court "2".
        let label = row.court.as_deref().filter(|name| !is_court(name)).and_then(places::label);
        if let Some(label) = label.filter(|label| is_court(label)) {
            row.court = Some(label.to_owned());
        }
    }
    // A ground typed in lower case would otherwise escape its capacity and its closures.
    places::spell_alike(rows.iter_mut().flat_map(|row| &mut row.ground), grounds.all());
    places::spell_alike(rows.iter_mut().flat_map(|row| &mut row.court), courts.all());
}

fn place_by_date(rows: &mut [MatchRow], league: &League) -> Result<(), Error> {
    let mut decided: HashMap<_, Vec<_>> = HashMap::new();
    for (cell, _) in league.decided_days() {
        decided.entry((cell.home, cell.away)).or_default().push(cell.round);
    }
    let mut busy = HashSet::new();
    for row in rows {
        let unplaced = Schedule::new([played(row)]);
        let Cell { home, away, .. } = league.numbered(&unplaced)?[0].cell;
        let day = row.date.unwrap_or_default();
        // A home night may be six days after the day of its round.
        let is_near =
            |&round: &usize| days_apart(league.calendar.days[round], day) <= 6 + ROUND_REACH;
        let near = (0..league.calendar.days.len()).filter(is_near);
        let rounds = near.chain(decided.get(&(home, away)).into_iter().flatten().copied());
        let rank = |round| {
            let is_taken = busy.contains(&(round, home)) || busy.contains(&(round, away));
            Some((misfit(league, Cell { round, home, away }, row)?, is_taken, round))
        };
        let (.., round) = rounds.filter_map(rank).min().ok_or_else(|| {
            Error::invalid(format!("no round of the league is within {ROUND_REACH} days of {day}"))
                .at_line(row.line)
                .with_help("correct the date, or add a column of rounds")
        })?;
        busy.extend([(round, home), (round, away)]);
        row.round = Some(round + 1);
    }
    Ok(())
}

/// How far a row lies from the times that the league gives `cell`, if it is within reach.
fn misfit(league: &League, cell: Cell, row: &MatchRow) -> Option<impl Ord + use<>> {
    let (day, bookings) = (row.date?, league.bookings(cell));
    let nearest = bookings.iter().filter_map(|booking| {
        let starts = booking.start.zip(row.time);
        let minutes =
            starts.map_or(0, |(own, written)| own.duration_until(written).as_mins().abs());
        Some((days_apart(booking.day?, day), minutes))
    });
    let nearest = nearest.min().unwrap_or((i64::MAX, 0));
    let from_round = league.calendar.days.get(cell.round).map(|&usual| days_apart(usual, day));
    let days = nearest.0.min(from_round.unwrap_or(i64::MAX));
    let is_decided =
        league.calendar.stated.get(&cell).is_some_and(|stated| stated.day == Some(day));
    (days <= ROUND_REACH).then_some((!is_decided, days, nearest))
}

fn days_apart(one: Date, other: Date) -> i64 {
    one.duration_until(other).as_hours().abs() / 24
}

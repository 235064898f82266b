//! Reads a schedule from a table.

use std::collections::{HashMap, HashSet};

use jiff::civil::Date;

use super::Instance;
use crate::Error;
use crate::league::League;
use crate::rows::fixture::Reading;
use crate::rows::headings::FIXTURE;
use crate::rows::{MatchRow, Rows, Source, derive_rounds, fixture};
use crate::schedule::{Match, Schedule};

/// How many days a match may lie from the day of its round.
const ROUND_REACH: i32 = 3;

/// Reads a schedule for `instance` from CSV or xlsx, with notes on how the file was read.
///
/// A table without rounds takes them from the league's dates, or else from its own.
pub fn read_schedule(
    source: &Source,
    instance: &Instance,
) -> Result<(Schedule, Vec<String>), Error> {
    let league = instance.league();
    let days = league.map(match_days).unwrap_or_default();
    let is_match_day = |day: Date| days.contains(&day);
    let reading = Reading {
        names: league.iter().flat_map(|l| l.teams().chain(l.referees())).collect(),
        duty_teams: league.is_some_and(|l| l.referees().any(|name| l.team_named(name).is_some())),
        unknown_teams: false,
        is_match_day: Some(&is_match_day),
    };
    let Rows { rows, notes, .. } = Rows::read(source, &FIXTURE, |table| {
        let mut rows = fixture::matches(table, source, &reading)?;
        match (rows[0].round, league.filter(|_| !days.is_empty())) {
            (Some(_), _) => {}
            (None, Some(league)) => place_by_date(&mut rows, league)?,
            (None, None) => table.notes.push(derive_rounds(&mut rows)?),
        }
        Ok(rows)
    })?;
    let schedule = Schedule::new(rows.iter().map(played));
    Ok((Schedule { file: Some(source.file().to_owned()), ..schedule }, notes))
}

fn played(row: &MatchRow) -> Match {
    let played = Match::new(row.round.unwrap_or(1), &row.home, &row.away);
    let (ground, court) = (row.ground.clone(), row.court.clone());
    let (date, kick_off, line) = (row.date, row.time, Some(row.line));
    Match { date, kick_off, ground, court, line, ..played.with_referees(&row.referees) }
}

fn match_days(league: &League) -> HashSet<Date> {
    league.calendar.days.iter().chain(league.calendar.own_days.values()).copied().collect()
}

fn place_by_date(rows: &mut [MatchRow], league: &League) -> Result<(), Error> {
    let mut decided: HashMap<_, Vec<_>> = HashMap::new();
    for (cell, &day) in league.calendar.own_days.iter().rev() {
        let teams = [cell.home, cell.away].map(|team| league.teams[team].name.clone());
        decided.entry((teams, day)).or_default().push(cell.round + 1);
    }
    // While all are in one round, a schedule keeps the order of the rows.
    let proper = league.canonical(&Schedule::new(rows.iter().map(played)))?;
    for (row, played) in rows.iter_mut().zip(proper.matches) {
        let day = row.date.unwrap_or_default();
        let own = decided.get_mut(&([played.home, played.away], day)).and_then(Vec::pop);
        row.round = Some(own.or_else(|| nearest_round(league, day)).ok_or_else(|| {
            Error::invalid(format!("no round of the league is within {ROUND_REACH} days of {day}"))
                .at_line(row.line)
                .with_help("correct the date, or add a column of rounds")
        })?);
    }
    Ok(())
}

fn nearest_round(league: &League, day: Date) -> Option<usize> {
    let distances =
        league.calendar.days.iter().map(|&round_day| (day - round_day).get_days().abs());
    distances.zip(1..).min().filter(|&(days, _)| days <= ROUND_REACH).map(|(_, round)| round)
}

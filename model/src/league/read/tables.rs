//! Adds the rows of the tables that a league names to its lists.

use std::path::Path;

use jiff::civil::{Time, Weekday};

use super::Provenance;
use super::provenance::TableRows;
use crate::league::file::Number;
use crate::league::{City, Dates, Decided, LeagueBuilder, Referee, Rounds, Team, Unavailable};
use crate::rows::fixture::length::shortest_step;
use crate::rows::{AbsenceRow, Absentee, CityRow, Hours, MatchRow, MemberRow, Rows, When};
use crate::text::{clean, clock};
use crate::{Error, rows};

pub(in crate::league) fn load(
    written: &mut LeagueBuilder,
    provenance: &mut Provenance<'_>,
) -> Result<(), Error> {
    let Some(named) = written.tables.take() else { return Ok(()) };
    let folder = provenance.file.and_then(Path::parent).unwrap_or(Path::new(""));
    let named = [named.cities, named.teams, named.referees, named.fixture, named.availability];
    let [cities, teams, referees, fixture, availability] = named.map(|table| {
        let written = table?.0;
        let located = written.clone().relative_to(folder);
        provenance.written_paths.insert(located.file().to_owned(), written.file().to_owned());
        Some(located)
    });
    let has_days =
        written.dates.as_ref().is_some_and(|dates| dates.start.is_some() || dates.list.is_some());
    if let Some(table) = cities {
        let rows = rows::read_cities(&table)?;
        append(&mut written.cities, "cities", &table, rows, provenance, |row| {
            (row.line, city(row))
        });
    }
    if let Some(table) = teams {
        let mut rows = add_cities(written, &table, rows::read_teams(&table)?, provenance);
        if !has_days && rows.rows.iter().any(|row| row.day.is_some()) {
            rows.rows.iter_mut().for_each(|row| row.day = None);
            let file = table.file().display();
            rows.notes.push(format!(
                "{file}: the teams' days are not read, since the rounds have no dates"
            ));
        }
        append(&mut written.teams, "teams", &table, rows, provenance, |row| (row.line, team(row)));
    }
    if let Some(table) = referees {
        let rows = add_cities(written, &table, rows::read_referees(&table)?, provenance);
        append(&mut written.referees, "referees", &table, rows, provenance, |row| {
            (row.line, referee(row))
        });
    }
    if let Some(table) = fixture {
        let duty_teams = written.season.as_ref().is_some_and(|s| s.duty_teams == Some(true))
            || written.referees.iter().any(|referee| referee.plays_for.is_some());
        let mut rows = rows::read_fixture(&table, duty_teams)?;
        if !has_days && rows.rows.iter().any(|row| row.round.is_none()) {
            for name in rows.rows.iter_mut().flat_map(|row| [&mut row.home, &mut row.away]) {
                written.aliases.get(name).inspect(|meant| name.clone_from(meant));
            }
            let note =
                rows::derive_rounds(&mut rows.rows).map_err(|error| error.in_file(table.file()))?;
            rows.notes.push(format!("{}: {note}", table.file().display()));
        }
        rows.notes.extend(
            fit_length(written, &rows.rows)
                .map(|note| format!("{}: {note}", table.file().display())),
        );
        append(&mut written.fixture, "fixture", &table, rows, provenance, |row| {
            (row.line, decided(row))
        });
    }
    if let Some(table) = availability {
        let mut rows = rows::read_unavailable(&table)?;
        let is_dated = has_days || written.fixture.iter().any(|decided| decided.date.is_some());
        if !is_dated && rows.rows.iter().any(|row| row.when.weekday.is_some()) {
            rows.rows
                .retain_mut(|row| row.when.weekday.take().is_none() || row.when.rounds.is_some());
            let file = table.file().display();
            rows.notes
                .push(format!("{file}: the weekdays are not read, since the rounds have no dates"));
        }
        for row in rows.rows.iter_mut().filter(|row| row.who == Absentee::Any) {
            row.who = whose_name(written, &row.name)
                .map_err(|error| error.in_file(table.file()).at_line(row.line))?;
        }
        append(&mut written.unavailable, "unavailable", &table, rows, provenance, |row| {
            (row.line, unavailable(row))
        });
    }
    Ok(())
}

/// A table with courts shows how long its matches can last, unless the league says.
fn fit_length(written: &mut LeagueBuilder, rows: &[MatchRow]) -> Option<String> {
    let is_set = |dates: &Dates| dates.minutes.is_some() || dates.times.is_some();
    let is_open = written.slots.is_empty() && !written.dates.as_ref().is_some_and(is_set);
    let has_courts = rows.iter().any(|row| row.court.is_some());
    let step = (is_open && has_courts).then(|| shortest_step(rows, true))??;
    written.dates.get_or_insert_default().minutes = Some(step.minutes);
    Some(step.note())
}

fn append<Row, Entry>(
    entries: &mut Vec<Entry>,
    list: &'static str,
    table: &rows::Source,
    rows: Rows<Row>,
    provenance: &mut Provenance<'_>,
    convert: impl Fn(Row) -> (usize, Entry),
) {
    let (lines, added): (Vec<usize>, Vec<Entry>) = rows.rows.into_iter().map(convert).unzip();
    provenance.tables.push(TableRows {
        list,
        first: entries.len(),
        file: table.file().to_owned(),
        lines,
    });
    provenance.notes.extend(rows.notes);
    entries.extend(added);
}

/// Lists the places that a table of teams or referees gives coordinates for, unless they are listed.
fn add_cities(
    written: &mut LeagueBuilder,
    table: &rows::Source,
    mut members: Rows<MemberRow>,
    provenance: &mut Provenance<'_>,
) -> Rows<MemberRow> {
    let listed: std::collections::HashSet<String> =
        written.cities.iter().map(|city| clean(&city.name)).collect();
    let mut rows = std::mem::take(&mut members.cities);
    rows.retain(|city| !listed.contains(&city.name));
    provenance.cities_are_open |= listed.is_empty() && !rows.is_empty();
    let rows = Rows { rows, cities: Vec::new(), notes: Vec::new() };
    append(&mut written.cities, "cities", table, rows, provenance, |row| (row.line, city(row)));
    members
}

fn filled(list: Vec<String>) -> Option<Vec<String>> {
    Some(list).filter(|list| !list.is_empty())
}

fn weekday(day: Weekday) -> String {
    clock::WEEKDAYS[day.to_monday_zero_offset() as usize].into()
}

fn to_the_minute(time: Time) -> String {
    time.strftime("%H:%M").to_string()
}

pub(crate) fn city(CityRow { name, lat, lon, zone, .. }: CityRow) -> City {
    City { name, lat: lat.map(Number), lon: lon.map(Number), zone }
}

pub(crate) fn team(
    MemberRow { name, city, level, groups, division, ground, day, kick_off, .. }: MemberRow,
) -> Team {
    Team {
        name,
        city,
        level: level.map(Number),
        groups: filled(groups),
        division,
        ground,
        day: day.map(weekday),
        kick_off: kick_off.map(to_the_minute),
    }
}

/// A referee's division is one more group, by which rules can select.
pub(crate) fn referee(
    MemberRow { name, city, level, mut groups, division, .. }: MemberRow,
) -> Referee {
    groups.extend(division);
    Referee { name, city, quality: level.map(Number), groups: filled(groups), ..Referee::default() }
}

pub(crate) fn decided(
    MatchRow { round, date, time, ground, court, home, away, referees, .. }: MatchRow,
) -> Decided {
    let (date, kick_off) = (date.map(|day| day.to_string()), time.map(to_the_minute));
    Decided { home, away, round, referees: filled(referees), date, kick_off, ground, court }
}

fn unavailable(row: AbsenceRow) -> Unavailable {
    let When { rounds, dates, weekday: day, hours } = row.when;
    let (start, after, before) = match hours {
        Some(Hours::Start(start)) => (Some(start), None, None),
        Some(Hours::Span { after, before }) => (None, after, before),
        None => (None, None, None),
    };
    let when = Unavailable {
        weekdays: day.map(|day| vec![weekday(day)]),
        times: start.map(|start| vec![to_the_minute(start)]),
        after: after.map(to_the_minute),
        before: before.map(to_the_minute),
        rounds: rounds.map(|(first, last)| vec![Rounds::from(first..=last)]),
        dates: dates.map(|(first, last)| vec![format!("{first}..{last}")]),
        ..Unavailable::new()
    };
    match row.who {
        Absentee::Team => when.team(row.name),
        Absentee::Ground => when.ground(row.name),
        Absentee::Referee | Absentee::Any => when.referee(row.name),
    }
}

/// For a table that does not say whether it is about teams, grounds or referees.
fn whose_name(written: &LeagueBuilder, name: &str) -> Result<Absentee, Error> {
    let name = written.aliases.get(name).map_or(name, String::as_str);
    let teams = written.teams.iter().map(|team| (Absentee::Team, &team.name));
    let referees = written.referees.iter().map(|referee| (Absentee::Referee, &referee.name));
    let grounds =
        written.teams.iter().filter_map(|team| Some((Absentee::Ground, team.ground.as_ref()?)));
    let venues = written.slots.iter().map(|slots| (Absentee::Ground, &slots.ground));
    let known = teams.chain(referees).chain(grounds).chain(venues);
    let mut meant =
        known.clone().filter(|known| crate::text::spelling(known.1) == name).map(|known| known.0);
    match meant.next() {
        Some(who) if meant.all(|other| other == who) => Ok(who),
        Some(_) => Err(Error::new(
            crate::ErrorKind::Ambiguous,
            format!("`{name}` names more than one of a team, a ground and a referee"),
        )
        .with_help("head the column Team, Ground or Referee")),
        None => Err(crate::text::unknown(
            "team, ground or referee",
            name,
            known.map(|known| known.1.as_str()),
        )),
    }
}

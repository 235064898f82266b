//! Adds the rows of the tables that a league names to its lists.

mod availability;

use std::collections::HashSet;
use std::path::Path;

use jiff::civil::{Date, Time, Weekday};

use super::Provenance;
use super::provenance::TableRows;
use crate::league::file::Number;
use crate::league::{City, Dates, Decided, Grade, LeagueBuilder, Referee, Team};
use crate::message::Pointer::File;
use crate::message::{Message, message};
use crate::rows::doubts::{self, Doubt};
use crate::rows::fixture::length::shortest_step;
use crate::rows::fixture::{Reading, byes, divisions, zones};
use crate::rows::{CityRow, Guesses, MatchRow, MemberRow, Reader, Rows, Source};
use crate::text::{clean, clock};
use crate::world::Inputs;
use crate::{Error, rows};

pub(in crate::league) fn load(
    inputs: &Inputs<'_>,
    written: &mut LeagueBuilder,
    provenance: &mut Provenance<'_>,
) -> Result<(), Error> {
    let Some(named) = written.tables.take() else { return Ok(()) };
    let folder = provenance.file.and_then(Path::parent).unwrap_or(Path::new(""));
    let named = [named.cities, named.teams, named.referees, named.fixture, named.availability];
    let tables = named.map(|table| {
        let written = table?.0;
        let located = written.clone().relative_to(folder);
        provenance.written_paths.insert(located.file().to_owned(), written.file().to_owned());
        Some(located)
    });
    let mut loader = Loader { inputs, written, provenance, doubts: Vec::new() };
    let loaded = loader.load(tables);
    doubts::settle(&loader.doubts, loaded)
}

struct Loader<'a, 'b> {
    inputs: &'a Inputs<'a>,
    written: &'a mut LeagueBuilder,
    provenance: &'a mut Provenance<'b>,
    /// Those of all the tables so far.
    doubts: Vec<Doubt>,
}

impl Loader<'_, '_> {
    fn load(&mut self, tables: [Option<Source>; 5]) -> Result<(), Error> {
        let [cities, teams, referees, fixture, availability] = tables;
        if let Some(table) = &cities {
            let rows =
                self.keep_doubts(Guesses::IfNeeded.read(self.inputs, table, &rows::read_cities)?);
            let convert = |row: CityRow| (row.line, city(row));
            append(&mut self.written.cities, "cities", table, rows, self.provenance, convert);
        }
        teams.iter().try_for_each(|table| self.add_teams(table))?;
        if let Some(table) = &referees {
            let rows = self.members(table, &rows::read_referees)?;
            let convert = |row: MemberRow| (row.line, referee(row));
            append(&mut self.written.referees, "referees", table, rows, self.provenance, convert);
        }
        fixture.into_iter().try_for_each(|table| self.add_fixture(&self.dated(table)))?;
        if let Some(table) = &availability.map(|table| self.dated(table)) {
            let rows = self.keep_doubts(Guesses::UnlessTheyFail.read(
                self.inputs,
                table,
                &rows::read_availability,
            )?);
            let is_dated = self.has_days()
                || self.written.teams.iter().any(|team| team.home_dates.is_some())
                || self.written.fixture.iter().any(|decided| decided.date.is_some());
            availability::add(self.written, table, rows, is_dated, self.provenance)?;
        }
        self.note_idle_tables(cities, referees);
        Ok(())
    }

    fn keep_doubts<T>(&mut self, mut rows: Rows<T>) -> Rows<T> {
        self.doubts.append(&mut rows.doubts);
        rows
    }

    /// Tells a table the days that the league has so far.
    fn dated(&self, table: Source) -> Source {
        let dates = self.written.dates.iter();
        let days = dates.flat_map(|dates| dates.start.iter().chain(dates.list.iter().flatten()));
        let decided = self.written.fixture.iter().flat_map(|decided| &decided.date);
        let home = self.written.teams.iter().flat_map(|team| &team.home_dates).flatten();
        table.near(days.chain(decided).chain(home).filter_map(|day| day.parse::<Date>().ok()))
    }

    fn has_days(&self) -> bool {
        self.written
            .dates
            .as_ref()
            .is_some_and(|dates| dates.start.is_some() || dates.list.is_some())
    }

    /// Also lists the places that the table gives coordinates for, unless they are listed.
    fn members(
        &mut self,
        table: &Source,
        read: Reader<'_, MemberRow>,
    ) -> Result<Rows<MemberRow>, Error> {
        let mut members = self.keep_doubts(Guesses::IfNeeded.read(self.inputs, table, read)?);
        let listed: HashSet<_> = self.written.cities.iter().map(|city| clean(&city.name)).collect();
        let mut rows = std::mem::take(&mut members.cities);
        rows.retain(|city| !listed.contains(&city.name));
        self.provenance.cities_are_open |= listed.is_empty() && !rows.is_empty();
        let convert = |row: CityRow| (row.line, city(row));
        append(&mut self.written.cities, "cities", table, rows.into(), self.provenance, convert);
        Ok(members)
    }

    fn add_teams(&mut self, table: &Source) -> Result<(), Error> {
        let mut rows = self.members(table, &rows::read_teams)?;
        let is_dated = self.has_days() || rows.rows.iter().any(|row| !row.home_dates.is_empty());
        if !is_dated && rows.rows.iter().any(|row| row.day.is_some()) {
            rows.rows.iter_mut().for_each(|row| row.day = None);
            rows.notes
                .push(about(table, "the teams' days are not read, since the rounds have no dates"));
        }
        let convert = |row: MemberRow| (row.line, team(row));
        append(&mut self.written.teams, "teams", table, rows, self.provenance, convert);
        Ok(())
    }

    fn add_fixture(&mut self, table: &Source) -> Result<(), Error> {
        let written = &*self.written;
        let teams = written.teams.iter().map(|team| &team.name).chain(written.aliases.keys());
        let zone = written.dates.as_ref().and_then(|dates| dates.time_zone.as_deref());
        let reading = Reading {
            names: teams
                .flat_map(|name| [name, divisions::club(name)])
                .filter(|name| !byes::is_plain(name))
                .collect(),
            duty_teams: written.season.as_ref().is_some_and(|s| s.duty_teams == Some(true))
                || written.referees.iter().any(|referee| referee.plays_for.is_some()),
            zone: zone.and_then(zones::named),
            ..Reading::default()
        };
        let rows = Guesses::IfNeeded.read(self.inputs, table, &|inputs, table| {
            rows::read_fixture(inputs, table, &reading)
        })?;
        let mut rows = self.keep_doubts(rows);
        if !self.has_days() && rows.rows.iter().any(|row| row.round.is_none()) {
            for name in rows.rows.iter_mut().flat_map(|row| [&mut row.home, &mut row.away]) {
                self.written.aliases.get(name).inspect(|meant| name.clone_from(meant));
            }
            let note =
                rows::derive_rounds(&mut rows.rows).map_err(|error| error.in_file(table.file()))?;
            rows.notes.push(about(table, note));
        }
        rows.notes.extend(fit_length(self.written, &rows.rows).map(|note| about(table, note)));
        let convert = |row: MatchRow| (row.line, decided(row));
        append(&mut self.written.fixture, "fixture", table, rows, self.provenance, convert);
        Ok(())
    }

    fn note_idle_tables(&mut self, cities: Option<Source>, referees: Option<Source>) {
        let written = &*self.written;
        let teams = written.teams.iter().map(|team| &team.city);
        let has_cities =
            teams.chain(written.referees.iter().map(|referee| &referee.city)).any(Option::is_some);
        let has_no_crews =
            written.season.as_ref().is_some_and(|season| season.referees_per_match == Some(0))
                && written
                    .divisions
                    .iter()
                    .all(|own| own.referees_per_match.is_none() && own.roles.is_none());
        let idle = [
            cities.filter(|_| !has_cities).map(|table| (table, "no team or referee has a city")),
            referees.filter(|_| has_no_crews).map(|table| (table, "`referees-per-match` is 0")),
        ];
        for (table, why) in idle.into_iter().flatten() {
            self.provenance
                .notes
                .push(about(&table, format!("the table has no effect, since {why}")));
        }
    }
}

fn about(table: &Source, note: impl Into<Message>) -> Message {
    message![File(table.file().to_owned()), ": ", note]
}

/// A table with courts shows how long its matches can last, unless the league says.
fn fit_length(written: &mut LeagueBuilder, rows: &[MatchRow]) -> Option<Message> {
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
    table: &Source,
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
    provenance.notes.extend(rows.notes.0);
    provenance.accounts.extend(rows.account.0);
    entries.extend(added);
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

fn grade(row: &MemberRow) -> Option<Grade> {
    row.level.map(Grade::Number).or_else(|| row.grade.clone().map(Grade::from))
}

pub(crate) fn team(row: MemberRow) -> Team {
    Team {
        level: grade(&row),
        name: row.name,
        city: row.city,
        groups: filled(row.groups),
        division: row.division,
        ground: row.ground,
        day: row.day.map(weekday),
        kick_off: row.kick_off.map(to_the_minute),
        home_dates: filled(row.home_dates.iter().map(Date::to_string).collect()),
        joins: row.joins,
    }
}

/// A referee's division is one more group, by which rules can select.
pub(crate) fn referee(row: MemberRow) -> Referee {
    let quality = grade(&row);
    let MemberRow { name, city, mut groups, division, joins, .. } = row;
    groups.extend(division);
    Referee { name, city, quality, groups: filled(groups), joins, ..Referee::default() }
}

pub(crate) fn decided(
    MatchRow { round, date, time, ground, court, home, away, referees, id, .. }: MatchRow,
) -> Decided {
    let (date, kick_off) = (date.map(|day| day.to_string()), time.map(to_the_minute));
    let referees = filled(referees);
    Decided { round, referees, date, kick_off, ground, court, id, ..Decided::new(home, away) }
}

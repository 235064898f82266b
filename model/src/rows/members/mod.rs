//! Tables of teams, referees and cities.

mod home_dates;
mod labels;
mod layout;

use std::collections::HashMap;

use jiff::civil::{Date, Time, Weekday};
use matchday_sheets::grid::Row;
use matchday_sheets::when::languages;
use matchday_sheets::when::times;

use super::doubts::{self, Doubt};
use super::fixture::byes;
use super::headings::{CITIES, Layout, REFEREES, TEAMS};
use super::table::Table;
use super::{CityRow, Rows, Source, values};
use crate::message::Pointer::Line;
use crate::message::message;
use crate::text::excerpt;
use crate::text::words::count;
use crate::world::Inputs;
use crate::{Error, limits};
use labels::{locate, name_by_division, spell_labels_alike};
use layout::find_names;

/// A team or a referee.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct MemberRow {
    pub line: usize,
    pub name: String,
    pub city: Option<String>,
    /// A team's level or a referee's quality, if it is a number.
    pub level: Option<f64>,
    /// The same, if it is a word.
    pub grade: Option<String>,
    pub groups: Vec<String>,
    pub division: Option<String>,
    pub ground: Option<String>,
    /// A team's home night.
    pub day: Option<Weekday>,
    pub kick_off: Option<Time>,
    pub home_dates: Vec<Date>,
    /// The first round of one who joins a season under way.
    pub joins: Option<usize>,
}

pub(crate) fn read_teams(inputs: &Inputs<'_>, source: &Source) -> Result<Rows<MemberRow>, Error> {
    read_clubs(inputs, source).and_then(|teams| listed_once(teams, source))
}

/// As [`read_teams`], but a name may be listed twice.
pub(crate) fn read_clubs(inputs: &Inputs<'_>, source: &Source) -> Result<Rows<MemberRow>, Error> {
    read_members(inputs, source, &TEAMS, "level")
}

pub(crate) fn read_referees(
    inputs: &Inputs<'_>,
    source: &Source,
) -> Result<Rows<MemberRow>, Error> {
    read_members(inputs, source, &REFEREES, "quality")
        .and_then(|referees| listed_once(referees, source))
}

fn listed_once(members: Rows<MemberRow>, source: &Source) -> Result<Rows<MemberRow>, Error> {
    let mut lines = HashMap::new();
    let again = members.rows.iter().find_map(|row| Some((row, lines.insert(&row.name, row.line)?)));
    let Some((row, first)) = again else { return Ok(members) };
    let error = Error::invalid(message![
        format!("`{}` is listed twice, here and on ", excerpt(&row.name)),
        Line(first)
    ])
    .with_help("delete one of the rows, or tell the two apart by their names");
    doubts::settle(&members.doubts, Err(error.at_line(row.line).in_file(source.file())))
}

pub(crate) fn read_cities(inputs: &Inputs<'_>, source: &Source) -> Result<Rows<CityRow>, Error> {
    Rows::read(inputs, source, &CITIES, |table| {
        find_names(table)?;
        table.contents = format!("{} of cities", count(table.rows.len(), "row"));
        let city = |row| {
            let (lat, lon) = coordinates(table, row)?.unzip();
            let zone = optional(table, row, "zone")?;
            Ok(CityRow { line: row.line, name: name(table, row)?, lat, lon, zone })
        };
        table.rows.iter().map(city).collect()
    })
}

fn read_members(
    inputs: &Inputs<'_>,
    source: &Source,
    layout: &Layout,
    level: &str,
) -> Result<Rows<MemberRow>, Error> {
    let mut cities = Vec::new();
    let mut rows = Rows::read(inputs, source, layout, |table| {
        find_names(table)?;
        table
            .columns("division")
            .to_vec()
            .into_iter()
            .for_each(|column| table.fill_down(column, None));
        let cells: Vec<_> = table.rows.iter().map(|row| table.cell(row, "day")).collect();
        let days = languages::weekdays(&cells);
        let starts: Vec<_> =
            table.rows.iter().map(|row| times::marked(table.cell(row, "kick-off"))).collect();
        check_column(table, "day", "is not a day of the week", &|at| days[at].is_some())?;
        check_column(table, "kick-off", "is not a time of day", &|at| starts[at].is_some())?;
        let round = |row| {
            values::round(table.cell(row, "joins")).filter(|n| (1..=limits::ROUNDS).contains(n))
        };
        let joins: Vec<_> = table.rows.iter().map(round).collect();
        check_column(table, "joins", "is not the number of a round", &|at| joins[at].is_some())?;
        let mut home_dates = home_dates::read(table)?;
        let (mut members, mut places) = (Vec::new(), Vec::new());
        for (at, row) in table.rows.iter().enumerate() {
            let groups = table
                .columns("groups")
                .iter()
                .filter(|&&column| !values::is_placeholder(row.cell(column)));
            let groups: Vec<_> =
                groups.map(|&column| table.text_in(row, column)).collect::<Result<_, _>>()?;
            let grade = optional(table, row, level)?;
            let level = grade.as_deref().and_then(values::number);
            members.push(MemberRow {
                line: row.line,
                name: name(table, row)?,
                city: optional(table, row, "city")?,
                level,
                grade: grade.filter(|_| level.is_none()),
                groups: (groups.iter().flat_map(|cell| values::list(cell, &[',', ';', '|'])))
                    .map(str::to_owned)
                    .collect(),
                division: optional(table, row, "division")?,
                ground: optional(table, row, "ground")?,
                day: days[at].filter(|_| table.has("day")),
                kick_off: starts[at].filter(|_| table.has("kick-off")),
                home_dates: std::mem::take(&mut home_dates[at]),
                joins: joins[at].filter(|_| table.has("joins")),
            });
            places.push(coordinates(table, row)?);
        }
        table.doubts(spell_labels_alike(&mut members));
        table.notes.extend(name_by_division(&mut members));
        table.doubts(
            members
                .iter()
                .filter(|member| byes::is_sure(&member.name))
                .map(|member| {
                    Doubt::new(
                        member.line,
                        format!("{:?} looks like a bye", member.name),
                        "a name like any other",
                    )
                    .settled_by("delete its row: an odd number of teams gets its byes without one")
                    .mild()
                })
                .collect::<Vec<_>>(),
        );
        cities = locate(&mut members, &places, &mut table.notes);
        table.contents = count(members.len(), layout.what.trim_end_matches('s'));
        Ok(members)
    })?;
    rows.cities = cities;
    Ok(rows)
}

/// Headings such as Day and Start may mean something else, so a column in which no cell can be
/// read is passed over. One in which only some cannot is left unread too, with its first fault.
fn check_column(
    table: &mut Table<'_>,
    key: &str,
    complaint: &str,
    is_read: &dyn Fn(usize) -> bool,
) -> Result<(), Error> {
    let is_bad =
        |&(at, row): &(usize, &Row)| !values::is_placeholder(table.cell(row, key)) && !is_read(at);
    let Some((_, row)) = table.rows.iter().enumerate().find(is_bad) else { return Ok(()) };
    table.check_formulas(row)?;
    let error = table.bad_cell(row, key, complaint);
    if table.is_chosen(key) {
        return Err(error);
    }
    if (0..table.rows.len()).any(is_read) {
        table.notes.push(message![
            format!(
                "no {}'s {key} is read: on ",
                if table.can_have("day") { "team" } else { "referee" }
            ),
            Line(row.line),
            ", ",
            error.cause()
        ]);
    }
    table.forget(key);
    Ok(())
}

fn name(table: &Table<'_>, row: &Row) -> Result<String, Error> {
    match table.text(row, "name")? {
        "" => {
            let heading = table.heading("name");
            Err(Error::invalid(format!("this row has nothing under {heading:?}")).at_line(row.line))
        }
        name => Ok(match table.text(row, "surname")? {
            surname if name.ends_with(surname) && (name.contains(' ') || surname.is_empty()) => {
                name.to_owned()
            }
            surname => format!("{name} {surname}"),
        }),
    }
}

fn optional(table: &Table<'_>, row: &Row, key: &str) -> Result<Option<String>, Error> {
    Ok(table.optional(row, key)?.map(str::to_owned))
}

fn numeric(
    table: &Table<'_>,
    row: &Row,
    key: &str,
    parse: impl Fn(&str) -> Option<f64>,
) -> Result<Option<f64>, Error> {
    let read =
        |text: String| parse(&text).ok_or_else(|| table.bad_cell(row, key, "is not a number"));
    optional(table, row, key)?.map(read).transpose()
}

fn coordinates(table: &Table<'_>, row: &Row) -> Result<Option<(f64, f64)>, Error> {
    let lat = numeric(table, row, "lat", |text| values::degrees(text, ['N', 'S']))?;
    let lon = numeric(table, row, "lon", |text| values::degrees(text, ['E', 'W']))?;
    match (lat, lon) {
        (Some(lat), _) if lat.abs() > 90.0 => Err(table.bad_cell(row, "lat", "is past 90 degrees")),
        (_, Some(lon)) if lon.abs() > 180.0 => {
            Err(table.bad_cell(row, "lon", "is past 180 degrees"))
        }
        (Some(_), None) => Err(table.bad_cell(row, "lat", "has no longitude beside it")),
        (None, Some(_)) => Err(table.bad_cell(row, "lon", "has no latitude beside it")),
        _ => Ok(lat.zip(lon)),
    }
}

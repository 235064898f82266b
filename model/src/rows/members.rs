//! Tables of teams, referees and cities.

use std::collections::{BTreeSet, HashMap, HashSet};

use jiff::civil::{Time, Weekday};

use super::grid::Row;
use super::headings::{CITIES, Layout, REFEREES, TEAMS};
use super::table::Table;
use super::{Rows, Source, hours, values};
use crate::text::{excerpt, fold, plain};
use crate::{Error, ErrorKind};

/// A team or a referee.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct MemberRow {
    pub line: usize,
    pub name: String,
    pub city: Option<String>,
    /// A team's level or a referee's quality.
    pub level: Option<f64>,
    pub groups: Vec<String>,
    pub division: Option<String>,
    pub ground: Option<String>,
    /// A team's home night.
    pub day: Option<Weekday>,
    pub kick_off: Option<Time>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CityRow {
    pub line: usize,
    pub name: String,
    pub lat: Option<f64>,
    pub lon: Option<f64>,
    pub zone: Option<String>,
}

pub(crate) fn read_teams(source: &Source) -> Result<Rows<MemberRow>, Error> {
    read_members(source, &TEAMS, "level")
}

pub(crate) fn read_referees(source: &Source) -> Result<Rows<MemberRow>, Error> {
    read_members(source, &REFEREES, "quality")
}

pub(crate) fn read_cities(source: &Source) -> Result<Rows<CityRow>, Error> {
    Rows::read(source, &CITIES, |table| {
        drop_margins(table)?;
        let city = |row| {
            let (lat, lon) = coordinates(table, row)?.unzip();
            let zone = optional(table, row, "zone")?;
            Ok(CityRow { line: row.line, name: name(table, row)?, lat, lon, zone })
        };
        table.rows.iter().map(city).collect()
    })
}

fn read_members(source: &Source, layout: &Layout, level: &str) -> Result<Rows<MemberRow>, Error> {
    let mut cities = Vec::new();
    let rows = Rows::read(source, layout, |table| {
        drop_margins(table)?;
        check_column(table, source, "day", "is not a day of the week", hours::weekday)?;
        check_column(table, source, "kick-off", "is not a time of day", hours::time)?;
        let (mut members, mut places) = (Vec::new(), Vec::new());
        for row in &table.rows {
            let groups = table.columns("groups").iter().map(|&column| row.cell(column));
            members.push(MemberRow {
                line: row.line,
                name: name(table, row)?,
                city: optional(table, row, "city")?,
                level: numeric(table, row, level, values::number)?,
                groups: (groups.flat_map(|cell| values::list(cell, &[',', ';', '|'])))
                    .map(str::to_owned)
                    .collect(),
                division: optional(table, row, "division")?,
                ground: optional(table, row, "ground")?,
                day: hours::weekday(table.cell(row, "day")),
                kick_off: hours::time(table.cell(row, "kick-off")),
            });
            places.push(coordinates(table, row)?);
        }
        check_labels(&members)?;
        cities = locate(&mut members, &places, &mut table.notes);
        Ok(members)
    })?;
    Ok(Rows { cities, ..rows })
}

/// Headings such as Day and Start may mean something else, so a column in which no cell can be
/// read is passed over. One in which only some cannot is left unread too, with its first fault.
fn check_column<T>(
    table: &mut Table,
    source: &Source,
    key: &str,
    complaint: &str,
    parse: fn(&str) -> Option<T>,
) -> Result<(), Error> {
    let is_read = |row: &Row| parse(table.cell(row, key)).is_some();
    let is_bad = |row: &&Row| !values::is_placeholder(table.cell(row, key)) && !is_read(row);
    let Some(row) = table.rows.iter().find(is_bad) else { return Ok(()) };
    let error = table.bad_cell(row, key, complaint);
    if source.columns.contains_key(key) {
        return Err(error);
    }
    if table.rows.iter().any(is_read) {
        table.notes.push(format!(
            "no team's {key} is read: on line {}, {}",
            row.line,
            error.message()
        ));
    }
    table.forget(key);
    Ok(())
}

/// Drops a row of units under the headings, and a total or a remark under the table.
fn drop_margins(table: &mut Table) -> Result<(), Error> {
    let mut dropped = Vec::new();
    let is_units = |row: &Row| {
        table.cell(row, "name").is_empty()
            && row.filled().all(|cell| values::number(cell).is_none())
    };
    if table.rows.first().is_some_and(is_units) {
        dropped.push(table.rows.remove(0));
    }
    while let [.., above, last] = table.rows.as_slice() {
        let label = fold(last.filled().next().unwrap_or_default());
        let is_total =
            ["total", "totals", "grandtotal", "sum", "average"].contains(&label.as_str());
        let is_lone = |row: &Row| row.filled().count() == 1;
        let is_remark = is_lone(last) && last.line > above.line + 1 && !is_lone(&table.rows[0]);
        if !is_total && !is_remark || dropped.len() > 3 {
            break;
        }
        dropped.extend(table.rows.pop());
    }
    for row in dropped {
        let text = excerpt(row.filled().next().unwrap_or_default());
        table.notes.push(format!("line {}, {text:?}, is not taken as part of the table", row.line));
    }
    if table.rows.is_empty() {
        return Err(
            Error::invalid("there is nothing under the headings").at_line(table.headings.line)
        );
    }
    Ok(())
}

/// A group typed as South here and south there would be two, and a rule would miss one of them.
fn check_labels(members: &[MemberRow]) -> Result<(), Error> {
    let mut seen = HashMap::new();
    for member in members {
        let single =
            [("city", &member.city), ("division", &member.division), ("ground", &member.ground)];
        let single = single.into_iter().filter_map(|(kind, label)| Some((kind, label.as_ref()?)));
        for (kind, label) in single.chain(member.groups.iter().map(|group| ("group", group))) {
            let key = (kind, plain(label.trim_end_matches('.')));
            let (first, line) = *seen.entry(key).or_insert((label, member.line));
            if first != label {
                let message =
                    format!("{label:?} here and {first:?} on line {line} look like one {kind}");
                return Err(Error::new(ErrorKind::Ambiguous, message)
                    .at_line(member.line)
                    .with_help("spell them alike, or give one another name"));
            }
        }
    }
    Ok(())
}

/// Makes cities of the members' coordinates. Where one city has several, each member gets a place
/// of its own, in a zone that bears the city's name so that rules can still select by it.
fn locate(
    members: &mut [MemberRow],
    places: &[Option<(f64, f64)>],
    notes: &mut Vec<String>,
) -> Vec<CityRow> {
    let (mut first_places, mut spread) = (HashMap::new(), BTreeSet::new());
    for (member, place) in members.iter().zip(places) {
        if let (Some(city), Some(place)) = (&member.city, place)
            && *first_places.entry(city.clone()).or_insert(place) != place
        {
            spread.insert(city.clone());
        }
    }
    if let Some(city) = spread.first() {
        notes.push(format!(
            "rows with different coordinates in one city, as in {city:?}, each get a place of their \
             own, and the city becomes their zone"
        ));
    }
    let (mut cities, mut listed) = (Vec::new(), HashSet::new());
    for (member, place) in members.iter_mut().zip(places) {
        let Some((lat, lon)) = *place else { continue };
        let (name, zone) = match member.city.take() {
            Some(city) if spread.contains(&city) => {
                (format!("{city} ({})", member.name), Some(city))
            }
            Some(city) => (city, None),
            None => (format!("Home of {}", member.name), None),
        };
        member.city = Some(name.clone());
        if listed.insert(name.clone()) {
            cities.push(CityRow { line: member.line, name, lat: Some(lat), lon: Some(lon), zone });
        }
    }
    cities
}

fn name(table: &Table, row: &Row) -> Result<String, Error> {
    match table.text(row, "name")? {
        "" => {
            let heading = table.cell(&table.headings, "name");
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

fn optional(table: &Table, row: &Row, key: &str) -> Result<Option<String>, Error> {
    let text = table.text(row, key)?;
    Ok((!values::is_placeholder(text)).then(|| text.to_owned()))
}

fn numeric(
    table: &Table,
    row: &Row,
    key: &str,
    parse: impl Fn(&str) -> Option<f64>,
) -> Result<Option<f64>, Error> {
    let read =
        |text: String| parse(&text).ok_or_else(|| table.bad_cell(row, key, "is not a number"));
    optional(table, row, key)?.map(read).transpose()
}

fn coordinates(table: &Table, row: &Row) -> Result<Option<(f64, f64)>, Error> {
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

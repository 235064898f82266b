//! Tables of matches: downloaded fixtures, and schedules to check.

use jiff::civil::{Date, Time};

use super::grid::Row;
use super::headings::{FIXTURE, how_to_name};
use super::table::Table;
use super::values::is_placeholder;
use super::{Rows, Source, dates, values};
use crate::text::{excerpt, fold};
use crate::{Error, limits};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct MatchRow {
    pub line: usize,
    /// From 1. Either every row of a table has a round, or none has and all have dates.
    pub round: Option<usize>,
    pub date: Option<Date>,
    pub time: Option<Time>,
    pub ground: Option<String>,
    pub home: String,
    pub away: String,
    pub referees: Vec<String>,
}

impl MatchRow {
    pub(crate) fn teams(&self) -> [&str; 2] {
        [&self.home, &self.away]
    }
}

/// Tells a real name from what only looks like a placeholder, a bye or a list.
pub(crate) type IsName<'a> = &'a dyn Fn(&str) -> bool;

pub(crate) fn read_fixture(source: &Source) -> Result<Rows<MatchRow>, Error> {
    Rows::read(source, &FIXTURE, |table| matches(table, source, None))
}

/// `known` is given for a schedule of a league. Its dates then matter only if it has no rounds.
pub(crate) fn matches(
    table: &mut Table,
    source: &Source,
    known: Option<IsName<'_>>,
) -> Result<Vec<MatchRow>, Error> {
    let is_name = known.unwrap_or(&|_| false);
    limits::check(table.rows.len(), 2 * limits::MATCHES, "rows")?;
    settle_columns(table, source);
    let (mut matches, mut rows, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
    let mut section = None;
    for row in std::mem::take(&mut table.rows) {
        if let Some(round) = section_heading(&row) {
            section = Some(round).filter(|_| !source.rounds_from_dates);
        } else if let Some((home, away)) = teams(table, &row, is_name)? {
            let ground = Some(table.cell(&row, "ground")).filter(|text| !is_placeholder(text));
            matches.push(MatchRow {
                line: row.line,
                round: section,
                ground: ground.map(str::to_owned),
                home,
                away,
                referees: referees(table, &row, is_name)?,
                ..MatchRow::default()
            });
            rows.push(row);
        } else {
            skipped.push(row.line);
        }
    }
    if matches.is_empty() {
        return Err(
            Error::invalid("there are no matches under the headings").at_line(table.headings.line)
        );
    }
    if let Some(first) = skipped.first() {
        let count = skipped.len();
        table
            .notes
            .push(format!("rows with a bye or no teams are skipped: {count}, from line {first}"));
    }
    table.rows = rows;
    for key in ["round", "date"] {
        fill_down(table, key);
    }
    add_rounds(table, &mut matches)?;
    match add_dates(table, source, &mut matches) {
        Err(error) if known.is_some() && matches[0].round.is_some() => {
            table.notes.push(format!("only the rounds are read, since {}", error.message()));
        }
        added => added?,
    }
    check_placed(table, &matches)?;
    Ok(matches)
}

/// Settles the headings that mean different things in different tables.
fn settle_columns(table: &mut Table, source: &Source) {
    if table.has("home") && table.has("away") {
        table.forget("match");
    }
    let is_chosen = |key: &str| source.columns.contains_key(key);
    let all = |table: &Table, key: &str, test: &dyn Fn(&str) -> bool| {
        let cells = table.rows.iter().map(|row| table.cell(row, key));
        table.has(key) && !is_chosen(key) && cells.filter(|cell| !cell.is_empty()).all(test)
    };
    let is_weekday = |cell: &str| !cell.contains(char::is_numeric);
    let is_small = |cell: &str| values::round(cell).is_some_and(|round| round < 10_000);
    // "Fecha" and "Day" may number the rounds, and "Matchday" may date them.
    if all(table, "date", &is_weekday) {
        table.forget("date");
    } else if all(table, "date", &is_small) {
        table.reassign("date", "round");
    } else if !table.has("date") && all(table, "round", &dates::is_date) {
        table.reassign("round", "date");
    }
    if !table.has("date") && all(table, "time", &dates::is_date) {
        table.reassign("time", "date");
    }
    if !table.has("date") {
        table.forget("time");
    }
    let is_reference = fold(table.cell(&table.headings, "referee")) == "ref";
    if is_reference && all(table, "referee", &|cell| values::number(cell).is_some()) {
        table.forget("referee");
    }
    if source.rounds_from_dates {
        table.forget("round");
    }
}

/// The round of a row that says only, say, "Round 3".
fn section_heading(row: &Row) -> Option<usize> {
    let mut cells = row.filled();
    let only = cells.next().filter(|_| cells.next().is_none())?;
    values::round(only).filter(|_| only.contains(char::is_alphabetic))
}

/// The host and the visitor, or `None` for a row that is not a match.
fn teams(table: &Table, row: &Row, is_name: IsName<'_>) -> Result<Option<(String, String)>, Error> {
    let team = |key| match table.cell(row, key) {
        name if is_name(name) => Ok(name),
        _ => table.text(row, key),
    };
    let (home, away) = match table.text(row, "match")? {
        "" => (team("home")?, team("away")?),
        both => [" vs. ", " vs ", " VS ", " v ", " v. ", " – ", " - ", " x "]
            .iter()
            .find_map(|word| both.split_once(word).filter(|(_, away)| !away.contains(word)))
            .or_else(|| both.split_once(" @ ").map(|(away, home)| (home, away)))
            .ok_or_else(|| {
                let error = table.bad_cell(row, "match", "is not two teams, as in \"Home v Away\"");
                error.with_help(how_to_name("home"))
            })?,
    };
    let is_bye = |name: &str| {
        !is_name(name)
            && ["bye", "libre", "descansa", "spielfrei", "exempt"].contains(&&*fold(name))
    };
    let is_missing = |name: &str| is_placeholder(name) && !is_name(name);
    let fault = |message: String| Err(Error::invalid(message).at_line(row.line));
    match (is_missing(home), is_missing(away)) {
        _ if is_bye(home) || is_bye(away) => Ok(None),
        (true, true) => Ok(None),
        (false, true) => {
            fault(format!("{:?} has no visiting team; write Bye for none", excerpt(home)))
        }
        (true, false) => fault(format!("{:?} has no home team; write Bye for none", excerpt(away))),
        _ if home == away => fault(format!("{:?} plays itself", excerpt(home))),
        _ => Ok(Some((home.to_owned(), away.to_owned()))),
    }
}

fn referees(table: &Table, row: &Row, is_name: IsName<'_>) -> Result<Vec<String>, Error> {
    let mut crew = Vec::new();
    for &column in table.columns("referee") {
        let cell = row.cell(column);
        // Under "Referee" a comma parts surname and first name; under "Referees", two people.
        let is_plural = fold(table.headings.cell(column)).ends_with('s');
        let is_crew =
            is_plural && !cell.contains(';') || cell.split(',').map(str::trim).all(is_name);
        if is_name(cell) {
            crew.push(cell.to_owned());
        } else if values::is_spreadsheet_error(cell) && !is_placeholder(cell) {
            let message = format!("the referee {cell:?} is a spreadsheet error");
            return Err(Error::invalid(message).at_line(row.line));
        } else if !is_placeholder(cell) {
            let separators: &[char] = if is_crew { &[';', '/', '&', ','] } else { &[';'] };
            crew.extend(values::list(cell, separators).map(str::to_owned));
        }
    }
    Ok(crew)
}

/// Fills a column in which each value is written once, beside the first match it applies to, as
/// merged cells leave it.
fn fill_down(table: &mut Table, key: &str) {
    let Some(&column) = table.columns(key).first() else { return };
    let written: Vec<_> =
        table.rows.iter().map(|row| row.cell(column)).filter(|c| !c.is_empty()).collect();
    let is_sparse = 3 * written.len() <= 2 * table.rows.len();
    if !is_sparse
        || table.rows[0].cell(column).is_empty()
        || written.windows(2).any(|w| w[0] == w[1])
    {
        return;
    }
    let mut above = String::new();
    for row in &mut table.rows {
        row.cells.resize(row.cells.len().max(column + 1), String::new());
        if row.cells[column].is_empty() {
            row.cells[column].clone_from(&above);
        }
        above.clone_from(&row.cells[column]);
    }
    table.notes.push(format!("a match with no {key} takes that of the match above it"));
}

fn add_rounds(table: &Table, matches: &mut [MatchRow]) -> Result<(), Error> {
    for (row, game) in table.rows.iter().zip(matches) {
        let cell = table.cell(row, "round");
        if !cell.is_empty() {
            game.round = Some(values::round(cell).ok_or_else(|| {
                table.bad_cell(row, "round", "is not the number of a round").with_help(FROM_DATES)
            })?);
        }
        if game.round == Some(0) {
            return Err(Error::invalid("rounds are numbered from 1, not 0")
                .at_line(row.line)
                .with_help(FROM_DATES));
        }
    }
    Ok(())
}

pub(crate) const FROM_DATES: &str = "correct the round, or have the rounds worked out from the dates \
    with --rounds-from-dates (`rounds-from-dates = true` beside `file` in a league file)";

fn add_dates(table: &Table, source: &Source, matches: &mut [MatchRow]) -> Result<(), Error> {
    let is_dated = |row: &Row| {
        let cell = table.cell(row, "date");
        !is_placeholder(cell) && fold(cell) != "postponed"
    };
    let dated = table.rows.iter().filter(|row| is_dated(row));
    let cells: Vec<_> = dated.map(|row| (row.line, table.cell(row, "date"))).collect();
    let moments = dates::moments(&cells, source.dates)?;
    let dated = table.rows.iter().zip(matches).filter(|(row, _)| is_dated(row));
    for ((row, game), moment) in dated.zip(moments) {
        game.date = Some(moment.date);
        game.time = match table.cell(row, "time") {
            cell if is_placeholder(cell) => moment.time,
            cell => Some(dates::time_of_day(cell).ok_or_else(|| {
                table.bad_cell(row, "time", "is not a time of day").with_help(
                    "write it like 19:30, or leave the column unread with --column time= \
                     (`columns = { time = \"\" }` in a league file)",
                )
            })?),
        };
    }
    Ok(())
}

fn check_placed(table: &Table, matches: &[MatchRow]) -> Result<(), Error> {
    let has_rounds = matches.iter().any(|game| game.round.is_some());
    if !has_rounds && !table.has("date") {
        return Err(Error::invalid("no column holds the rounds or the dates of the matches")
            .at_line(table.headings.line)
            .with_help(how_to_name("round")));
    }
    let unplaced =
        |game: &&MatchRow| if has_rounds { game.round.is_none() } else { game.date.is_none() };
    matches.iter().find(unplaced).map_or(Ok(()), |game| {
        let what = if has_rounds { "round" } else { "date, and the table has no rounds" };
        Err(Error::invalid(format!("{} v {} has no {what}", game.home, game.away))
            .at_line(game.line))
    })
}

//! How long each match lasts, where a fixture has a column of ends or of lengths.

use std::collections::{BTreeMap, HashMap};

use jiff::civil::Time;
use matchday_sheets::grid::Row;
use matchday_sheets::text::has_word;
use matchday_sheets::values::{is_placeholder, number};
use matchday_sheets::when::times;

use super::season::frequencies;
use crate::league::{Division, LeagueBuilder};
use crate::limits;
use crate::message::Notes;
use crate::message::Pointer::Line;
use crate::message::message;
use crate::rows::fixture::length::Holder;
use crate::rows::{MatchRow, Table};
use crate::text::fold;

/// Folded headings.
const ENDS: &str = "end ends endtime endsat finish finishes finishtime gameendtime matchendtime \
    gameend matchend until ende spielende endzeit fin horafin horadefin heurefin heuredefin fine \
    orafine einde eindtijd slut sluttid slutt loppuu koniec";
const LENGTHS: &str = "minutes mins duration length gamelength matchlength gameduration \
    matchduration durationminutes dauer spieldauer minuten duree duracion duracao minutos durata \
    minuti duur speelduur minuter speltid varighet varighed kesto";

/// A smaller number is more likely to be hours.
const FEWEST_MINUTES: usize = 5;

/// The minutes of matches, by their lines.
pub(super) type Lengths = HashMap<usize, usize>;

/// Reads the first spare column that has such a heading, and in which every cell can be read.
pub(super) fn read(table: &mut Table<'_>) -> Lengths {
    let headed = |words: &'static str| {
        let table = &*table;
        (0..table.headings.cells.len()).filter(move |&column| {
            let heading = table.headings.cell(column).split(['(', '[']).next().unwrap_or_default();
            !table.is_read(column) && has_word(words, &fold(heading))
        })
    };
    let columns = headed(LENGTHS).map(|at| (at, false)).chain(headed(ENDS).map(|at| (at, true)));
    let found = columns.into_iter().find_map(|(column, holds_ends)| {
        let mut lengths = Lengths::new();
        for row in table.rows.iter().filter(|row| !is_placeholder(row.cell(column))) {
            let minutes = match holds_ends {
                true => until(table, row, times::time_of_day(row.cell(column))?),
                false => Some(length(row.cell(column))?),
            };
            lengths.extend(minutes.map(|minutes| (row.line, minutes)));
        }
        (!lengths.is_empty()).then_some((column, lengths))
    });
    let Some((column, lengths)) = found else { return Lengths::new() };
    let heading = table.headings.cell(column);
    let note = format!("the matches' `minutes` are taken from the column {heading:?}");
    table.notes.push(note);
    table.pass_over(column);
    lengths
}

fn minute(time: Time) -> usize {
    60 * time.hour() as usize + time.minute() as usize
}

/// The minutes from a row's start, as it is written, to `end`. Either may lack its "pm".
fn until(table: &Table<'_>, row: &Row, end: Time) -> Option<usize> {
    const HALF_A_DAY: usize = 12 * 60;
    let with_date = Some(table.cell(row, "date")).filter(|cell| times::time_start(cell).is_some());
    let start =
        times::time_of_day(table.cell(row, "time")).or_else(|| times::time_of_day(with_date?))?;
    Some((2 * HALF_A_DAY + minute(end) - minute(start)) % HALF_A_DAY).filter(|&minutes| minutes > 0)
}

/// The minutes of `50`, `50 min` or `1:30`.
fn length(cell: &str) -> Option<usize> {
    let digits = cell.trim_end_matches(|c: char| !c.is_ascii_digit());
    let unit = fold(&cell[digits.len()..]);
    let minutes = match number(digits).filter(|_| unit.is_empty() || unit.starts_with('m')) {
        Some(minutes) => (minutes.fract() == 0.0).then_some(minutes as usize)?,
        None if cell.contains(':') => minute(times::marked(cell)?),
        None => return None,
    };
    (FEWEST_MINUTES..=limits::GAME_MINUTES).contains(&minutes).then_some(minutes)
}

fn commonest(lengths: impl Iterator<Item = usize>) -> Option<usize> {
    frequencies(lengths).into_iter().max_by_key(|&(_, matches)| matches).map(|found| found.0)
}

/// Gives a match without a length its division's, and ends each before its teams or its court
/// have their next.
pub(super) fn complete(lengths: &mut Lengths, rows: &[MatchRow], notes: &mut Notes) {
    *lengths = rows.iter().filter_map(|row| Some((row.line, *lengths.get(&row.line)?))).collect();
    let Some(usual) = commonest(lengths.values().copied()) else { return };
    let mut divisions: BTreeMap<_, Vec<_>> = BTreeMap::new();
    rows.iter().for_each(|row| divisions.entry(&row.divisions).or_default().push(row.line));
    for lines in divisions.into_values() {
        let own = commonest(lines.iter().filter_map(|line| lengths.get(line).copied()));
        lines.into_iter().for_each(|line| _ = lengths.entry(line).or_insert(own.unwrap_or(usual)));
    }
    let mut starts: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
    for (row, start) in rows.iter().filter_map(|row| Some((row, row.start()?))) {
        for holder in row.teams().map(Holder::Person).into_iter().chain(row.held_court()) {
            starts.entry(holder).or_default().insert(start, row.line);
        }
    }
    let mut first_cut = None;
    for starts in starts.values() {
        for ((start, &line), (next, &other)) in starts.iter().zip(starts.iter().skip(1)) {
            if lengths[&line] > (next - start) as usize {
                lengths.insert(line, (next - start) as usize);
                first_cut.get_or_insert([line, other]);
            }
        }
    }
    notes.extend(first_cut.map(|[line, other]| {
        message![
            "a match ends when one of its teams or its court has the next, as that on ",
            Line(line),
            " does for ",
            Line(other)
        ]
    }));
}

/// States each length once: for the league, for a division that differs, or else for its match.
/// `rows` are those of the league's fixture. Returns the league's length.
pub(super) fn state(
    league: &mut LeagueBuilder,
    rows: &[&MatchRow],
    lengths: &Lengths,
) -> Option<usize> {
    let usual = commonest(lengths.values().copied())?;
    let division: HashMap<_, _> = league
        .teams
        .iter()
        .filter_map(|team| Some((&team.name, team.division.as_ref()?)))
        .collect();
    let of_row = |row: &MatchRow| {
        division.get(&row.home).filter(|&own| division.get(&row.away) == Some(own))
    };
    let mut by_division: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (at, row) in rows.iter().enumerate() {
        by_division.entry(of_row(row).copied()).or_default().push((at, lengths[&row.line]));
    }
    let mut are_all_usual = true;
    for (name, matches) in by_division.into_iter().rev() {
        let own = name.and(commonest(matches.iter().map(|game| game.1))).unwrap_or(usual);
        if let Some(name) = name.filter(|_| own != usual) {
            let listed = league.divisions.iter().position(|division| division.name == *name);
            if listed.is_none() {
                league.divisions.insert(0, Division::new(name));
            }
            league.divisions[listed.unwrap_or(0)].minutes = Some(own);
            are_all_usual = false;
        }
        // A match between divisions comes last, and has its own length if theirs differ.
        let is_own = |minutes| minutes != own || name.is_none() && !are_all_usual;
        for (at, minutes) in matches {
            league.fixture[at].minutes = is_own(minutes).then_some(minutes);
        }
    }
    Some(usual)
}

//! A table with a row for each time at which somebody can come, or cannot.

use jiff::civil::{Date, Time};
use matchday_sheets::grid::Row;
use matchday_sheets::when::hours::{self, Hours};
use matchday_sheets::when::languages;
use matchday_sheets::when::times;

use super::days::{self, Day, Named};
use super::{AvailabilityRow, MAX_ENTRIES, When, find_names, sense, subject};
use crate::message::Pointer::{Line, TableOptions};
use crate::message::message;
use crate::rows::columns::find_heading;
use crate::rows::doubts::Doubt;
use crate::rows::evidence::{fits, is_day};
use crate::rows::headings::{Shape, how_to_name};
use crate::rows::table::Table;
use crate::rows::{Sense, values};
use crate::text::{excerpt, fold};
use crate::{Error, limits};

pub(super) fn read(table: &mut Table<'_>) -> Result<Vec<AvailabilityRow>, Error> {
    find_columns(table)?;
    settle_hours(table);
    let senses = senses(table)?;
    let written = |row| ["from", "to"].map(|key| listed_days(table, row, key));
    let cells: Vec<_> = table.rows.iter().flat_map(written).flatten().collect();
    let listed = |row| table.cell(row, "round").matches([',', ';']).count() + 1;
    let entries = cells.len() + table.rows.iter().map(listed).sum::<usize>();
    limits::check(entries, MAX_ENTRIES, "dates and rounds")?;
    let (days, doubt) = days::read(&cells, table.source.dates)?;
    let (mut days, mut found, mut unread) = (days.into_iter(), Vec::new(), None);
    for (row, sense) in table.rows.iter().zip(senses) {
        let [from, to] =
            written(row).map(|cells| days.by_ref().take(cells.len()).collect::<Vec<_>>());
        let Some(sense) = sense else { continue };
        let (who, name) = subject(table, row)?;
        let hours = own_hours(table, row).unwrap_or_else(|cell| {
            unread.get_or_insert((row.line, excerpt(cell)));
            None
        });
        let whens = stretches(table, row, &from, &to)?;
        let entry =
            |when| AvailabilityRow { line: row.line, who, name: name.to_owned(), sense, when };
        match (whens.is_empty(), sense) {
            (true, Sense::Available) => found.push(entry(None)),
            (true, _)
                if ["from", "round"]
                    .iter()
                    .all(|key| sense::of_text(table.heading(key)).is_none()) =>
            {
                let message = format!("this row does not say when {name:?} is unavailable");
                return Err(Error::invalid(message).at_line(row.line));
            }
            _ => {}
        }
        found.extend(
            whens.into_iter().map(|when| entry(Some(When { hours: when.hours.or(hours), ..when }))),
        );
    }
    table.doubts(doubt);
    table.notes.extend(unread.map(|(line, cell)| {
        message![
            format!("hours that cannot be read, such as {cell:?} on "),
            Line(line),
            ", count as the whole day; write them like 16:00, 13:00-15:00 or after 19:00"
        ]
    }));
    Ok(found)
}

/// A heading such as Available may stand over dates, and Unavailable over yes and no.
fn find_columns(table: &mut Table<'_>) -> Result<(), Error> {
    let holds = |table: &Table<'_>, key, shape| {
        let has_shape =
            |&at: &usize| !table.sample(at).is_empty() && fits(&table.sample(at), shape);
        !table.is_chosen(key) && table.columns(key).iter().any(has_shape)
    };
    if holds(table, "available", Shape::Days) {
        table.reassign("available", "from");
    } else if holds(table, "from", Shape::YesOrNo) {
        table.reassign("from", "available");
    }
    let says = |table: &Table<'_>, column| {
        let heading = table.headings.cell(column);
        sense::of_text(heading).is_some() || sense::names_topic(heading)
    };
    for (key, shape) in
        [("available", Shape::YesOrNo), ("from", Shape::Days), ("round", Shape::Rounds)]
    {
        let is_open =
            !table.has(key) && (key == "available" || !table.has("from") && !table.has("round"));
        let mut spare =
            table.spare_columns(shape).into_iter().filter(|_| is_open && !table.is_chosen(key));
        if let Some(column) = spare.find(|&column| key == "from" || says(table, column)) {
            table.guess(key, column);
        }
    }
    find_names(table)?;
    if table.has("from") || table.has("round") {
        return Ok(());
    }
    Err(Error::invalid("no column holds dates or rounds, and no heading is one")
        .at_line(table.headings.line)
        .advising(how_to_name("from")))
}

/// What each row means; `None` for one that only confirms what goes without saying.
fn senses(table: &mut Table<'_>) -> Result<Vec<Option<Sense>>, Error> {
    let (told, line) = (table.source.means, table.headings.line);
    if !table.has("available") {
        let headed = ["from", "round"].iter().find_map(|key| sense::of_text(table.heading(key)));
        let around = sense::around(table);
        let sense = told.or(headed).or(around).unwrap_or(Sense::Unavailable);
        let is_unsure =
            around.map_or(sense::is_called_availability(table), |_| sense == Sense::Available);
        if told.or(headed).is_none() && is_unsure && !table.rows.is_empty() {
            table.doubt(sense::doubt(line, "a row", sense));
        }
        return Ok(vec![Some(sense); table.rows.len()]);
    }
    let yes = sense::of_text(table.heading("available")).or(told).unwrap_or(Sense::Available);
    let can_come = |row| {
        let is_yes = values::yes_or_no(table.cell(row, "available"));
        let is_yes =
            is_yes.ok_or_else(|| table.bad_cell(row, "available", "is neither yes nor no"));
        is_yes.map(|is_yes| is_yes == (yes == Sense::Available))
    };
    let answers: Vec<_> = table.rows.iter().map(can_come).collect::<Result<_, _>>()?;
    let is_about_offers = yes == Sense::Available && answers.contains(&true);
    let lists_offers =
        is_about_offers && told.map_or(!answers.contains(&false), |told| told == yes);
    if is_about_offers && !lists_offers && told.is_none() {
        let doubt = Doubt::new(
            line,
            "beside both yes and no, a day that has no row could be either",
            "yes",
        );
        table.doubt(
            doubt
                .settled_by(message![
                    "add `means = \"available\"` ",
                    TableOptions,
                    " to count only a yes, or `accept = true`"
                ])
                .mild(),
        );
    }
    let sense =
        |can| if can { lists_offers.then_some(Sense::Available) } else { Some(Sense::Unavailable) };
    Ok(answers.into_iter().map(sense).collect())
}

/// Beside a column of days, From and To may hold hours.
fn settle_hours(table: &mut Table<'_>) {
    for (key, as_hours) in [("from", "after"), ("to", "before")] {
        let cells = || table.rows.iter().map(|row| table.cell(row, key)).filter(|c| !c.is_empty());
        if cells().next().is_some() && cells().all(|cell| times::marked(cell).is_some()) {
            table.reassign(key, as_hours);
            if key == "from" {
                let days = ["date", "dates", "day", "weekday"].iter();
                let column = days.filter_map(|name| find_heading(&table.headings, name)).take(1);
                table.claim("from", column.collect());
            }
        }
        let spare =
            table.spare_columns(Shape::Time).into_iter().find(|&at| table.is_headed(at, key));
        if let Some(column) = spare.filter(|_| !table.has(as_hours) && !table.is_chosen(as_hours)) {
            table.claim(as_hours, vec![column]);
        }
    }
}

fn listed_days<'a>(table: &Table<'_>, row: &'a Row, key: &str) -> Vec<(usize, &'a str)> {
    let cell = table.cell(row, key);
    // A comma may also stand within a date, as in "Saturday, 17 April 2027".
    let parts = || cell.split(',').map(str::trim);
    let is_weekday = |day: &str| languages::weekday(day).is_some();
    let is_list = !cell.contains(';')
        && (parts().all(is_weekday) || parts().all(|day| is_day(day) && !is_weekday(day)));
    values::list(cell, if is_list { &[','] } else { &[';'] }).map(|day| (row.line, day)).collect()
}

/// The hours in the row's columns for them, or the cell that cannot be read.
fn own_hours<'a>(table: &Table<'_>, row: &'a Row) -> Result<Option<Hours>, &'a str> {
    let cell = |key| {
        let cell = table.cell(row, key);
        let is_whole_day = ["", "allday", "all", "any", "anytime"].contains(&&*fold(cell));
        (!is_whole_day && !values::is_placeholder(cell)).then_some(cell)
    };
    let time = |key| cell(key).map(|cell| times::marked(cell).ok_or(cell)).transpose();
    match (cell("time").map(|cell| hours::hours(cell).ok_or(cell)).transpose()?, time("before")?) {
        (Some(Hours::Start(first)), last @ Some(_)) => Ok(Hours::span(Some(first), last)),
        (Some(hours), _) => Ok(Some(hours)),
        (None, before) => Ok(Hours::span(time("after")?, before)),
    }
}

fn stretches(
    table: &Table<'_>,
    row: &Row,
    from: &[Named],
    to: &[Named],
) -> Result<Vec<When>, Error> {
    let start = |hours| if let Some(Hours::Start(time)) = hours { Some(time) } else { None };
    let mut whens = match (from, to) {
        (_, []) => from.iter().map(|&(day, hours)| day.during(hours)).collect(),
        (&[(Day::Date(first), begins)], &[(Day::Date(last), ends)]) if first <= last => {
            between((first, start(begins)), (last, start(ends)))
        }
        _ => return Err(table.bad_cell(row, "to", "needs one first day, not after it")),
    };
    for text in values::list(table.cell(row, "round"), &[',', ';']) {
        let rounds = values::round_range(text).ok_or_else(|| {
            table.bad_cell(row, "round", "is not a list of rounds such as 3, 5-7")
        })?;
        whens.push(When { rounds: Some(rounds), ..When::default() });
    }
    Ok(whens)
}

/// From an hour of one day to an hour of another: the end of one, whole days, the start of the
/// other.
fn between(
    (first, after): (Date, Option<Time>),
    (last, before): (Date, Option<Time>),
) -> Vec<When> {
    let part = |day, after, before| Day::Date(day).during(Hours::span(after, before));
    if first == last {
        return vec![part(first, after, before)];
    }
    let whole_from = after.and_then(|_| first.tomorrow().ok()).unwrap_or(first);
    let whole_to = before.and_then(|_| last.yesterday().ok()).unwrap_or(last);
    let whole = When { dates: Some((whole_from, whole_to)), ..When::default() };
    let parts = [
        after.map(|_| part(first, after, None)),
        (whole_from <= whole_to).then_some(whole),
        before.map(|_| part(last, None, before)),
    ];
    parts.into_iter().flatten().collect()
}

//! Gives dates such as "Sat 4 Sep" their year, where something settles it.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};
use matchday_sheets::when::languages;
use matchday_sheets::when::yearless::{Day, LEAP_YEAR};

use super::DateOrder;
use super::columns::MAX_COLUMNS;
use super::table::Table;

/// The fields that may hold dates.
const DATED: [&str; 5] = ["date", "from", "to", "weekday", "available"];

/// A cell of dates without years.
struct Found {
    sheet: usize,
    /// `None` among the headings.
    row: Option<usize>,
    column: usize,
    days: Vec<Day>,
}

/// Writes the dates out in full in their cells, or else leaves them all to be refused.
pub(super) fn complete(sheets: &mut [Table<'_>]) {
    let found: Vec<_> = sheets.iter().enumerate().flat_map(|(at, table)| find(at, table)).collect();
    let days: Vec<_> = found.iter().flat_map(|cell| &cell.days).collect();
    if days.is_empty() {
        return;
    }
    let Some((dates, reason)) = settle(&days, &sheets[0], titled_years(sheets)) else {
        return;
    };
    let (first, last) =
        (dates.iter().min().unwrap_or(&dates[0]), dates.iter().max().unwrap_or(&dates[0]));
    let note = format!("dates without a year are read as from {first} to {last}, by {reason}");
    sheets.iter_mut().for_each(|table| table.notes.push(note.clone()));
    let mut dates = dates.iter();
    for Found { sheet, row, column, days } in &found {
        let full = days
            .iter()
            .zip(&mut dates)
            .map(|(day, date)| format!("{date} {}", day.rest).trim_end().to_owned());
        let table = &mut sheets[*sheet];
        let row = row.map_or(&mut table.headings, |row| &mut table.rows[row]);
        row.set(*column, &full.collect::<Vec<_>>().join("; "));
    }
}

fn find(sheet: usize, table: &Table<'_>) -> Vec<Found> {
    let may_be_grid = table.can_have("from");
    // Availability has days under all sorts of headings, and 10.10 may be an hour.
    let holds_days = |column: usize| {
        let is_day = |cell: &&str| Day::all(cell, cell.contains('/')).is_some();
        let cells = table.sample(column);
        may_be_grid && !table.is_read(column) && !cells.is_empty() && cells.iter().all(is_day)
    };
    let is_dated = |column: usize| {
        let is_meant = |key: &&str| {
            table.columns(key).contains(&column)
                || !table.is_read(column) && table.is_headed(column, key)
        };
        DATED.iter().any(is_meant) || holds_days(column)
    };
    let dated: Vec<_> = (0..table.width().min(MAX_COLUMNS)).map(is_dated).collect();
    // A league's fixture may be older than this reading, and must not gain dates from its titles.
    let reads_titles = table.source.joins_sheets || table.source.accept;
    let rows = table.rows.iter().enumerate().map(|(at, row)| (Some(at), row));
    let mut found = Vec::new();
    for (at, row) in may_be_grid.then_some((None, &table.headings)).into_iter().chain(rows) {
        // Days may head the columns of a grid, or the matches below them.
        let is_heading = match may_be_grid {
            true => at.is_none() || at == Some(0) && row.cell(0).is_empty(),
            false => reads_titles && row.filled().count() == 1,
        };
        let beside = (0..dated.len()).filter(|&column| dated[column] || !table.is_read(column));
        let mut beside =
            beside.map(|column| row.cell(column)).filter(|_| !is_heading && !table.has("to"));
        let weekday = beside.find(|cell| languages::weekday(cell).is_some());
        for column in (0..dated.len()).filter(|&column| dated[column] || is_heading) {
            let is_expected = dated[column] || may_be_grid && row.cell(column).contains('/');
            let Some(mut days) = Day::all(row.cell(column), is_expected) else { continue };
            if let ([day], Some(weekday)) = (&mut days[..], weekday) {
                weekday.clone_into(&mut day.weekday);
            }
            found.push(Found { sheet, row: at, column, days });
        }
    }
    found
}

/// The only reading that fits the weekdays, with what has settled it.
fn settle(
    days: &[&Day],
    table: &Table<'_>,
    titled: Option<[i16; 2]>,
) -> Option<(Vec<Date>, &'static str)> {
    let (source, today) = (table.source, || table.inputs.today());
    let weekdays = languages::weekdays(&days.iter().map(|day| &*day.weekday).collect::<Vec<_>>());
    let before_league = source.season.and_then(|(first, last)| {
        let start = first.checked_sub(1.month()).ok()?;
        (last < start.checked_add(1.year()).ok()?).then_some(start)
    });
    let reason = match (before_league, titled) {
        (Some(_), _) => "the league's dates",
        (_, Some(_)) => "the season in the title",
        _ if weekdays.iter().any(Option::is_some) => "their weekdays",
        _ => return None,
    };
    let starts = |order| match (before_league, titled) {
        (Some(start), _) => vec![start],
        (_, Some(years)) => season_starts(years, winter_start(days, order)),
        _ => months_around(source.season.map_or_else(today, |season| season.0).year()),
    };
    let read = |start, order| -> Option<Vec<Date>> {
        let date = |(day, weekday): (&&Day, &Option<Weekday>)| {
            day.after(start, order).filter(|date| weekday.is_none_or(|day| day == date.weekday()))
        };
        days.iter().zip(&weekdays).map(date).collect()
    };
    let orders =
        source.dates.map_or(vec![DateOrder::DayFirst, DateOrder::MonthFirst], |order| vec![order]);
    let mut readings = BTreeSet::new();
    for order in orders {
        readings.extend(starts(order).into_iter().filter_map(|start| read(start, order)));
    }
    readings.pop_first().filter(|_| readings.is_empty()).map(|dates| (dates, reason))
}

/// Few enough years that no date has one weekday in two of them.
fn months_around(year: i16) -> Vec<Date> {
    let months = |year| (1..=12).filter_map(move |month| Date::new(year, month, 1).ok());
    (year - 2..=year + 1).flat_map(months).collect()
}

/// The month after the longest break, if the days run on from it over the new year.
fn winter_start(days: &[&Day], order: DateOrder) -> Option<i8> {
    let months: BTreeSet<_> =
        days.iter().filter_map(|day| Some(day.in_year(LEAP_YEAR, order)?.month())).collect();
    let over_new_year = months.first()? + 12 - months.last()?;
    let breaks = months.iter().zip(months.iter().skip(1)).map(|(last, next)| (next - last, *next));
    breaks.max().filter(|&(length, _)| length > over_new_year).map(|(_, month)| month)
}

/// The days on which a season with these years in its name may begin.
fn season_starts([first, last]: [i16; 2], winter: Option<i8>) -> Vec<Date> {
    match winter {
        _ if first < last => vec![date(first, winter.unwrap_or(7), 1)],
        Some(month) => vec![date(first - 1, month, 1), date(first, month, 1)],
        None => vec![date(first, 1, 1)],
    }
}

/// The first and the last year of the season, as "2027/28" or "Summer 2027" gives them.
fn titled_years(sheets: &[Table<'_>]) -> Option<[i16; 2]> {
    let titles = sheets.iter().flat_map(|table| {
        table.titles.iter().flat_map(|row| row.filled()).chain(table.sheet.as_deref())
    });
    let mut years = BTreeSet::new();
    // The day on which a list was printed is not its season.
    for title in titles.filter(|title| !super::dates::is_date(title)) {
        let words: Vec<_> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
        for (at, word) in words.iter().enumerate() {
            let Some(year) = word.parse().ok().filter(|year: &i16| (2000..2100).contains(year))
            else {
                continue;
            };
            let next = words.get(at + 1).and_then(|word| word.parse::<i16>().ok());
            years.insert(year);
            years.extend((next == Some((year + 1) % 100)).then_some(year + 1));
        }
    }
    Some([*years.first()?, *years.last()?]).filter(|[first, last]| last - first <= 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rows::tests::fixture;

    #[test]
    fn weekdays_settle_a_year_near_to_now() {
        let days = [date(2026, 12, 20), date(2027, 1, 17)];
        for (headings, format) in [("Date", "%a %-d %b"), ("Day,Date", "%A,%d.%m.")] {
            let [one, other] = days.map(|day| day.strftime(format));
            let rows = fixture(format!("{headings},Home,Away\n{one},A,B\n{other},B,A")).unwrap();
            assert_eq!([rows[0].date, rows[1].date], days.map(Some));
        }
    }
}

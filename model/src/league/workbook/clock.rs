//! Days and times as people type them, in the form that the league file has.

use jiff::civil::{Date, Time, date};

use crate::rows::grid::{Kind, Row};
use crate::rows::{DateOrder, spelled};
use crate::text::clock;
use crate::{Error, ErrorKind};

/// The order of day and month in dates such as 03/04/2027, if other dates among `rows` show it.
pub(super) fn date_order<'a>(rows: impl Iterator<Item = &'a Row>) -> Option<DateOrder> {
    let is_other = |c: char| !c.is_ascii_digit() && c != '/';
    let words = rows.flat_map(Row::filled).flat_map(|cell| cell.split(is_other));
    let mut shown = words.filter(|word| word.matches('/').count() == 2).filter_map(|word| {
        match ORDERS.map(|order| spelled::day(word, order)) {
            [Some(_), None] => Some(DateOrder::DayFirst),
            [None, Some(_)] => Some(DateOrder::MonthFirst),
            _ => None,
        }
    });
    shown.next().filter(|&first| shown.all(|order| order == first))
}

const ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

/// What is no day is left as it is, for the league's own check to refuse.
pub(super) fn days(text: &str, order: Option<DateOrder>) -> Result<String, Error> {
    range(text, &|text| day(text, order))
}

/// What is no time is left as it is, for the league's own check to refuse.
pub(super) fn times(text: &str, kind: Kind) -> Result<String, Error> {
    match number(text, kind) {
        Some(number) => Ok(time_of_number(number)?.map_or_else(|| text.into(), clock::written)),
        None => Ok(in_one_half_day(range(text, &|text| Ok(time(text)))?, text)),
    }
}

/// The number that was typed into a cell for times.
pub(super) fn number(text: &str, kind: Kind) -> Option<f64> {
    match kind {
        Kind::Number => text.parse().ok(),
        Kind::Moment => number_shown_as_moment(text),
        _ => None,
    }
}

/// In "6:30-8pm" the first time is in the evening too, but not in "11:30-1pm".
fn in_one_half_day(range: String, typed: &str) -> String {
    let later = range.split_once("..").and_then(|(first, last)| {
        let first = clock::time(&format!("{}pm", first.trim()))?;
        let has_one_pm =
            typed.to_lowercase().matches('m').count() == 1 && typed.to_lowercase().ends_with("pm");
        (has_one_pm && first < clock::time(last)?)
            .then(|| format!("{}..{last}", clock::written(first)))
    });
    later.filter(|_| !typed.contains("..")).unwrap_or(range)
}

type Respell<'a> = &'a dyn Fn(&str) -> Result<Option<String>, Error>;

fn range(text: &str, respell: Respell<'_>) -> Result<String, Error> {
    let dashes = ["..", " to ", " until ", " - ", "–", "—"];
    let ends = dashes.iter().find_map(|dash| text.split_once(dash));
    let ends = ends.or(text.split_once('-').filter(|ends| !ends.1.contains('-')));
    let end = |text: &str| Ok::<_, Error>(respell(text.trim())?.unwrap_or_else(|| text.into()));
    match ends {
        Some((first, last)) if text.contains("..") || respell(last.trim())?.is_some() => {
            Ok(format!("{}..{}", end(first)?, end(last)?))
        }
        _ => end(text),
    }
}

fn day(text: &str, order: Option<DateOrder>) -> Result<Option<String>, Error> {
    let (first, rest) = text.split_once([' ', 'T']).unwrap_or((text, ""));
    if clock::date(first).is_some() && first.find('-') == Some(4) {
        let is_whole = rest.is_empty() || clock::time(rest).is_some();
        return Ok(if is_whole {
            Some(text.into())
        } else {
            time(rest).map(|at| format!("{first} {at}"))
        });
    }
    // "9 Oct 2027 onwards" is more than that day.
    let open = ["from", "onward", "onwards", "after", "before", "until"];
    let is_open = |word: &str| open.contains(&&*word.to_lowercase());
    if text.ends_with(['-', '–', '—', '+']) || text.split(' ').any(is_open) {
        return Ok(None);
    }
    // "8-15 Aug 2027" has the three numbers of a date, but is none.
    let is_one_date =
        |word: &str| word.split(['/', '.', '-']).filter(|n| !n.is_empty()).count() == 3;
    let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty()).count();
    if numbers > 2 && !text.contains(':') && !text.split(' ').any(is_one_date) {
        return Ok(None);
    }
    // No country writes month.day.year.
    let order = if text.matches('.').count() >= 2 { Some(DateOrder::DayFirst) } else { order };
    let read = match (ORDERS.map(|order| spelled::day(text, order)), order) {
        ([Some(one), Some(other)], None) if one != other => {
            let [one, other] = [one.0, other.0].map(|day| day.strftime("%-d %B %Y"));
            let error =
                Error::new(ErrorKind::Ambiguous, format!("{text:?} could be {one} or {other}"));
            return Err(error.with_help("write the year, the month and the day, as 2026-08-15"));
        }
        ([one, other], Some(DateOrder::MonthFirst)) => other.or(one),
        ([one, other], _) => one.or(other),
    };
    read.map_or(Ok(()), |(day, _)| check_weekday(text, day))?;
    Ok(read.map(|(day, start)| match start {
        Some(start) => format!("{day} {}", clock::written(start)),
        None => day.to_string(),
    }))
}

fn check_weekday(text: &str, day: Date) -> Result<(), Error> {
    let words = text.split(|c: char| !c.is_alphabetic());
    let named: Vec<_> = words.filter_map(spelled::weekday).collect();
    if named.is_empty() || named.contains(&day.weekday()) {
        return Ok(());
    }
    let message = format!("{text:?} names the wrong day: {}", day.strftime("%-d %B %Y is a %A"));
    Err(Error::new(ErrorKind::Ambiguous, message).with_help("correct the weekday or the date"))
}

fn time(text: &str) -> Option<String> {
    if clock::time(text).is_some() {
        return Some(text.into());
    }
    let is_military = text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit());
    let time = if is_military { Time::strptime("%H%M", text).ok() } else { spelled::time(text) };
    time.map(clock::written)
}

/// 19.30 or 1930, typed into a cell that shows times, counts days from the start of 1900.
fn number_shown_as_moment(text: &str) -> Option<f64> {
    let (day, start) = text.split_once(' ').unwrap_or((text, "00:00"));
    let day: Date = clock::date(day).filter(|day| day.year() < 1907)?;
    // Spreadsheets count a 29 February 1900.
    let days = (day - date(1899, 12, 31)).get_days() + i32::from(day >= date(1900, 3, 1));
    let start = clock::time(start)?;
    Some(f64::from(days) + (f64::from(start.hour()) * 60.0 + f64::from(start.minute())) / 1440.0)
}

/// 19.3 and 1930 are half past seven, and so is 0.8125, as a part of a day.
fn time_of_number(number: f64) -> Result<Option<Time>, Error> {
    let (hour, minute) = match number {
        0.0..1.0 => ((number * 1440.0).round() as i32 / 60, (number * 1440.0).round() as i32 % 60),
        1.0..24.0 if number.fract() == 0.5 => {
            let hour = number.trunc();
            let message = format!("{number} could be {hour}:30 or {hour}:50");
            return Err(
                Error::new(ErrorKind::Ambiguous, message).with_help("write it with a colon")
            );
        }
        1.0..24.0 => (number as i32, (number.fract() * 100.0).round() as i32),
        100.0..2400.0 if number.fract() == 0.0 => (number as i32 / 100, number as i32 % 100),
        _ => return Ok(None),
    };
    Ok(Time::new(hour as i8, minute as i8, 0, 0).ok())
}

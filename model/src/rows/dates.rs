//! Dates in the spellings that people and spreadsheets use.

use std::collections::HashSet;

use jiff::ToSpan;
use jiff::civil::{Date, Time, date};

use super::doubts::Doubt;
use super::times::{clock, day_fraction, time_start};
use super::values::number;
use super::{DateOrder, languages};
use crate::text::{excerpt, plain};
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Moment {
    pub date: Date,
    /// It may be the midnight that a spreadsheet shows for a date without a time.
    pub time: Option<Time>,
}

/// Reads the dates of one table, each with its line. They share one order of day and month,
/// which is `order`, or else the only one that fits them all, or else the one that the doubt
/// proposes.
pub(super) fn moments(
    cells: &[(usize, &str)],
    order: Option<DateOrder>,
) -> Result<(Vec<Moment>, Option<Doubt>), Error> {
    let read = |order| -> Result<Vec<Moment>, usize> {
        cells.iter().enumerate().map(|(at, (_, text))| moment(text, order).ok_or(at)).collect()
    };
    if let Some(order) = order {
        return read(order).map(|moments| (moments, None)).map_err(|at| not_a_date(cells[at]));
    }
    // No country writes month.day.year, so dots settle the order.
    let dotted = |&(_, text): &(usize, &str)| text.matches('.').count() >= 2;
    let mut readings = match (read(DateOrder::DayFirst), read(DateOrder::MonthFirst)) {
        (Ok(one), Ok(other)) if one != other && !cells.iter().all(dotted) => {
            vec![("day-first", one), ("month-first", other)]
        }
        (Ok(moments), _) => vec![("day-first", moments)],
        (_, Ok(moments)) => vec![("month-first", moments)],
        (Err(one), Err(other)) => return Err(no_reading(cells, one, other)),
    };
    // Days taken for two-digit years scatter a season over decades.
    let is_scattered = |moments: &Vec<Moment>| years_spanned(moments) >= 2;
    if is_scattered(&readings[0].1) {
        let other = read(DateOrder::YearFirst).ok().filter(|other| !is_scattered(other));
        readings.extend(other.map(|other| ("year-first", other)));
    }
    let doubt = (readings.len() > 1).then(|| propose(cells, &mut readings));
    Ok((readings.swap_remove(0).1, doubt))
}

/// Puts first the reading that keeps to the fewest weekdays, and then to the shortest season.
fn propose(cells: &[(usize, &str)], readings: &mut [(&str, Vec<Moment>)]) -> Doubt {
    let at = (0..cells.len()).find(|&at| readings[0].1[at] != readings[1].1[at]).unwrap_or(0);
    let in_words = |moments: &[Moment]| moments[at].date.strftime("%-d %B %Y").to_string();
    let days: Vec<_> = readings.iter().map(|(_, moments)| in_words(moments)).collect();
    let flags: Vec<_> = readings.iter().map(|(order, _)| format!("--dates {order}")).collect();
    readings.sort_by_cached_key(|(_, moments)| {
        let days = || moments.iter().map(|moment| moment.date);
        let weekdays: HashSet<_> = days().map(Date::weekday).collect();
        (
            weekdays.len(),
            days().min().zip(days().max()).map(|(first, last)| first.duration_until(last)),
        )
    });
    let ((line, text), (order, moments)) = (cells[at], &readings[0]);
    let question = format!("{:?} could be {}", excerpt(text), days.join(" or "));
    Doubt::new(line, question, in_words(moments)).settled_by(format!(
        "say which with {}, or with `dates = \"{order}\"` beside `file` in a league file",
        flags.join(" or ")
    ))
}

pub(super) fn is_date(cell: &str) -> bool {
    moment(cell, DateOrder::DayFirst).or_else(|| moment(cell, DateOrder::MonthFirst)).is_some()
}

fn years_spanned(moments: &[Moment]) -> i16 {
    let years = || moments.iter().map(|moment| moment.date.year());
    years().max().unwrap_or(0) - years().min().unwrap_or(0)
}

fn not_a_date((line, text): (usize, &str)) -> Error {
    Error::invalid(format!("{:?} is not a date with a day, a month and a year", excerpt(text)))
        .at_line(line)
        .with_help(
            "write it like 2026-03-14 or 14 Mar 2026; 14 Mar will do under a title such as \
            \"Season 2025/26\", if all the weekdays fit",
        )
}

/// The error when the cell at `one` cannot have its day first, nor the one at `other` its month.
fn no_reading(cells: &[(usize, &str)], one: usize, other: usize) -> Error {
    for (at, order) in [(one, DateOrder::MonthFirst), (other, DateOrder::DayFirst)] {
        if moment(cells[at].1, order).is_none() {
            return not_a_date(cells[at]);
        }
    }
    let message = format!(
        "{:?} has the month first, but {:?} on line {} has the day first",
        cells[one].1, cells[other].1, cells[other].0
    );
    Error::new(ErrorKind::Ambiguous, message)
        .at_line(cells[one].0)
        .with_help("a spreadsheet may have rewritten some dates: write them all like 2026-03-14")
}

fn moment(cell: &str, order: DateOrder) -> Option<Moment> {
    if let Some(serial) = number(cell).filter(|serial| (10_000.0..100_000.0).contains(serial)) {
        let date = date(1899, 12, 30).checked_add((serial as i64).days()).ok()?;
        return Some(Moment {
            date,
            time: day_fraction(serial.fract()).filter(|_| serial.fract() > 0.0),
        });
    }
    let text = plain(cell);
    if text.len() >= 8 && text.bytes().take(8).all(|byte| byte.is_ascii_digit()) {
        let time = match text[8..].trim_end_matches('z') {
            "" => None,
            time => Some(time.strip_prefix('t')?.parse().ok()?),
        };
        return Some(Moment { date: text[..8].parse().ok()?, time });
    }
    let (day, time) = match time_start(&text) {
        Some(start) => (&text[..start], Some(clock(&text[start..])?)),
        None => (text.as_str(), None),
    };
    Some(Moment { date: calendar_day(day, order)?, time })
}

fn calendar_day(text: &str, order: DateOrder) -> Option<Date> {
    let numbers: Vec<_> =
        text.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty()).collect();
    let value = |at: usize| numbers[at].parse::<i8>().ok();
    let (year, month, day) = match numbers.len() {
        3 if numbers[0].len() == 4 || order == DateOrder::YearFirst => (0, value(1)?, value(2)?),
        3 if order == DateOrder::DayFirst => (2, value(1)?, value(0)?),
        3 => (2, value(0)?, value(1)?),
        2 => {
            let month = languages::month(text)?;
            let year = usize::from(numbers[0].len() != 4);
            (year, month, value(1 - year)?)
        }
        _ => return None,
    };
    let year = match (numbers[year].len(), numbers[year].parse::<i16>().ok()?) {
        (2, year @ 70..) => 1900 + year,
        (2, year) => 2000 + year,
        (4, year @ 1800..2200) => year,
        _ => return None,
    };
    Date::new(year, month, day).ok()
}

#[cfg(test)]
mod tests {
    use jiff::civil::time;

    use super::*;

    fn read(texts: &[&str], order: Option<DateOrder>) -> Result<Vec<Moment>, Error> {
        let (moments, doubt) =
            moments(&texts.iter().copied().enumerate().collect::<Vec<_>>(), order)?;
        doubt.map_or(Ok(moments), |doubt| Err(doubt.into_error()))
    }

    #[test]
    fn spellings_of_a_day() {
        let spellings = "2026-03-14|2026/3/14|14/03/26|3/14/2026|14.03.2026|14-Mar-26|20260314|46095|\
            Sat Mar 14 2026|Saturday, 14th March 2026|14 de marzo de 2026|14. März 2026|\
            2026年3月14日|March 14th, 2026|sobota, 14 marca 2026 r.|14. maaliskuuta 2026|\
            lørdag 14. marts 2026";
        for text in spellings.split('|') {
            let expected = Moment { date: date(2026, 3, 14), time: None };
            assert_eq!(read(&[text], None), Ok(vec![expected]), "{text}");
        }
    }

    #[test]
    fn spellings_of_a_day_and_time() {
        let spellings = "2026-03-14T19:30:00Z|14/03/2026 19:30|Mar 14 2026 - \
            7:30pm|20260314T193000|\
            46095.8125|14 mars 2026 19h30|3/14/26 7:30:00 PM|14 March 2026 7.30pm|\
            14.03.2026 19.30|la 14.3.2026 klo 19.30|14/03/2026 19u30";
        for text in spellings.split('|') {
            let expected = Moment { date: date(2026, 3, 14), time: Some(time(19, 30, 0, 0)) };
            assert_eq!(read(&[text], None), Ok(vec![expected]), "{text}");
        }
    }

    #[test]
    fn one_date_settles_the_order_for_all() {
        assert_eq!(read(&["01/02/2026", "13/02/2026"], None).unwrap()[0].date, date(2026, 2, 1));
        assert_eq!(read(&["01/02/2026", "02/13/2026"], None).unwrap()[0].date, date(2026, 1, 2));
    }

    #[test]
    fn the_order_that_keeps_to_one_weekday_is_proposed() {
        let (moments, _) = moments(&[(2, "02/01/2026"), (3, "02/08/2026")], None).unwrap();
        assert_eq!(moments[1].date, date(2026, 2, 8));
    }

    #[test]
    fn an_open_or_mixed_order_is_not_guessed() {
        let kind = |texts: &[&str]| read(texts, None).unwrap_err().kind();
        assert_eq!(kind(&["01/02/2026", "08/02/2026"]), ErrorKind::Ambiguous);
        assert_eq!(kind(&["13/02/2026", "02/14/2026"]), ErrorKind::Ambiguous);
        assert_eq!(kind(&["26/03/07", "26/03/14", "26/03/21"]), ErrorKind::Ambiguous);
        assert_eq!(kind(&["31/02/2026"]), ErrorKind::Invalid);
        assert_eq!(kind(&["14 March"]), ErrorKind::Invalid);
        let told = read(&["01/02/2026"], Some(DateOrder::MonthFirst)).unwrap();
        assert_eq!(told[0].date, date(2026, 1, 2));
    }
}

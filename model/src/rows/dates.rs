//! Dates and times in the spellings that people and spreadsheets use.

use jiff::ToSpan;
use jiff::civil::{Date, Time, date};

use super::DateOrder;
use super::values::number;
use crate::text::{excerpt, plain};
use crate::{Error, ErrorKind};

/// English, Spanish, Portuguese, French, German, Italian and Dutch, without accents.
const MONTHS: [&str; 12] = [
    "january enero janeiro janvier januar gennaio januari",
    "february febrero fevereiro fevrier februar febbraio februari",
    "march marzo marco mars marz mrz maart mrt",
    "april abril avril aprile",
    "may mayo maio mai maggio mei",
    "june junio junho juin juni giugno",
    "july julio julho juillet juli luglio",
    "august agosto aout augustus",
    "september septiembre setiembre setembro septembre settembre",
    "october octubre outubro octobre oktober ottobre",
    "november noviembre novembro novembre",
    "december diciembre dezembro decembre dezember dicembre",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Moment {
    pub date: Date,
    pub time: Option<Time>,
}

/// Reads the dates of one table, each with its line. They share one order of day and month,
/// which is `order`, or else the only one that fits them all.
pub(super) fn moments(
    cells: &[(usize, &str)],
    order: Option<DateOrder>,
) -> Result<Vec<Moment>, Error> {
    let read = |order| -> Result<Vec<Moment>, usize> {
        cells.iter().enumerate().map(|(at, (_, text))| moment(text, order).ok_or(at)).collect()
    };
    if let Some(order) = order {
        return read(order).map_err(|at| not_a_date(cells[at]));
    }
    let (day_first, month_first) = (read(DateOrder::DayFirst), read(DateOrder::MonthFirst));
    // No country writes month.day.year, so dots settle the order.
    let dotted = |&(_, text): &(usize, &str)| text.matches('.').count() >= 2;
    let moments = match (day_first, month_first) {
        (Ok(one), Ok(other)) if !cells.iter().all(dotted) => {
            if let Some(at) = (0..cells.len()).find(|&at| one[at] != other[at]) {
                return Err(two_readings(cells[at], one[at], other[at], "month-first"));
            }
            one
        }
        (Ok(moments), _) | (_, Ok(moments)) => moments,
        (Err(one), Err(other)) => return Err(no_reading(cells, one, other)),
    };
    // Days taken for two-digit years scatter a season over decades.
    match read(DateOrder::YearFirst) {
        Ok(other) if years_spanned(&other) < 2 && years_spanned(&moments) >= 2 => {
            Err(two_readings(cells[0], moments[0], other[0], "year-first"))
        }
        _ => Ok(moments),
    }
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
        .with_help("write it like 2026-03-14 or 14 Mar 2026")
}

fn two_readings((line, text): (usize, &str), one: Moment, other: Moment, order: &str) -> Error {
    let [one, other] = [one, other].map(|moment| moment.date.strftime("%-d %B %Y").to_string());
    Error::new(ErrorKind::Ambiguous, format!("{text:?} could be {one} or {other}"))
        .at_line(line)
        .with_help(format!(
            "say which with --dates day-first or --dates {order}, or with `dates = \"day-first\"` \
             beside `file` in a league file"
        ))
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
    // A spreadsheet shows a date that has no time as midnight.
    Some(Moment { date: calendar_day(day, order)?, time: time.filter(|&time| time != Time::MIN) })
}

/// Where the hour begins in `… 19:30`, `… 19h30` or `… 7 pm`.
fn time_start(text: &str) -> Option<usize> {
    let after_digit = |at: &usize| text[..*at].trim_end().ends_with(|c: char| c.is_ascii_digit());
    let marks = [":", "h", "am", "pm"].into_iter();
    let mark =
        marks.filter_map(|mark| text.match_indices(mark).map(|m| m.0).find(after_digit)).min()?;
    Some(text[..mark].trim_end().trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').len())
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
            // The last such word, since "mar" also begins Tuesday in three of the languages.
            let month = text.rsplit(|c: char| !c.is_alphabetic()).find_map(month_named)?;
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

fn month_named(word: &str) -> Option<i8> {
    let begins =
        |names: &str| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word));
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| begins(names));
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

/// A cell that holds a time of day, perhaps after a date.
pub(super) fn time_of_day(cell: &str) -> Option<Time> {
    let text = plain(cell);
    if let Some(fraction) = number(&text).filter(|n| (0.0..1.0).contains(n)) {
        return day_fraction(fraction);
    }
    clock(&text[time_start(&text).unwrap_or(0)..])
}

fn day_fraction(fraction: f64) -> Option<Time> {
    let minutes = (fraction * 1440.0).round() as i32;
    Time::new((minutes / 60) as i8, (minutes % 60) as i8, 0, 0).ok()
}

/// `19:30`, `19.30`, `1930`, `19h30`, `19:30:00+02:00`, `7:30 p.m.` or `7pm`.
fn clock(text: &str) -> Option<Time> {
    let split_digits =
        |text: &'_ str| text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    let (hour, rest) = text.split_at(split_digits(text));
    let (hour, minute) = match (hour.len(), rest.strip_prefix([':', '.', 'h'])) {
        (3 | 4, _) if !rest.contains(char::is_numeric) => hour.split_at(hour.len() - 2),
        (_, Some(rest)) => (hour, &rest[..split_digits(rest)]),
        (_, None) => (hour, ""),
    };
    let hour: i8 = hour.parse().ok()?;
    let minute = match minute.len() {
        0 => 0,
        2 => minute.parse().ok()?,
        _ => return None,
    };
    let letters: String = rest.chars().filter(char::is_ascii_alphabetic).collect();
    let hour = match letters.get(..2) {
        Some("am") if hour <= 12 => hour % 12,
        Some("pm") if hour <= 12 => hour % 12 + 12,
        _ => hour,
    };
    Time::new(hour, minute, 0, 0).ok()
}

#[cfg(test)]
mod tests {
    use jiff::civil::time;

    use super::*;

    fn read(texts: &[&str], order: Option<DateOrder>) -> Result<Vec<Moment>, Error> {
        moments(&texts.iter().copied().enumerate().collect::<Vec<_>>(), order)
    }

    #[test]
    fn spellings_of_a_day() {
        let spellings = "2026-03-14|2026/3/14|14/03/26|3/14/2026|14.03.2026|14-Mar-26|20260314|46095|\
            Sat Mar 14 2026|Saturday, 14th March 2026|14 de marzo de 2026|14. März 2026|\
            2026年3月14日|2026-03-14 00:00:00|March 14th, 2026";
        for text in spellings.split('|') {
            let expected = Moment { date: date(2026, 3, 14), time: None };
            assert_eq!(read(&[text], None), Ok(vec![expected]), "{text}");
        }
    }

    #[test]
    fn spellings_of_a_day_and_time() {
        let spellings = "2026-03-14T19:30:00Z|14/03/2026 19:30|Mar 14 2026 - 7:30pm|20260314T193000|\
            46095.8125|14 mars 2026 19h30|3/14/26 7:30:00 PM|14 March 2026 7.30pm";
        for text in spellings.split('|') {
            let expected = Moment { date: date(2026, 3, 14), time: Some(time(19, 30, 0, 0)) };
            assert_eq!(read(&[text], None), Ok(vec![expected]), "{text}");
        }
        for text in ["19:30", "19.30", "1930", "7:30 p.m.", "0.8125", "1899-12-31 19:30:00"] {
            assert_eq!(time_of_day(text), Some(time(19, 30, 0, 0)), "{text}");
        }
        assert_eq!(time_of_day("12:15 am"), Some(time(0, 15, 0, 0)));
        assert_eq!([time_of_day("25:00"), time_of_day("2026-03-14")], [None, None]);
    }

    #[test]
    fn one_date_settles_the_order_for_all() {
        assert_eq!(read(&["01/02/2026", "13/02/2026"], None).unwrap()[0].date, date(2026, 2, 1));
        assert_eq!(read(&["01/02/2026", "02/13/2026"], None).unwrap()[0].date, date(2026, 1, 2));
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

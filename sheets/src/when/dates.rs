//! Dates in the spellings that people and spreadsheets use.

use jiff::ToSpan;
use jiff::civil::{Date, Time, date};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::times::{self, clock, day_fraction, time_start};
use super::{Doubt, Parsed, languages, standard};
use crate::text::{excerpt, plain};
use crate::values::number;

/// How to read a date written in numbers alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DateOrder {
    /// 31/01/26
    DayFirst,
    /// 01/31/26
    MonthFirst,
    /// 26/01/31
    YearFirst,
}

/// The orders in which the year comes last.
const USUAL_ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

/// A day, and the time that is written with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    /// The day.
    pub date: Date,
    /// It may be the midnight that a spreadsheet shows for a date without a time.
    pub time: Option<Time>,
}

/// The day in a cell that is read on its own. `order` settles a date such as 03/04/2027.
pub fn parse(cell: &str, order: Option<DateOrder>) -> Option<Parsed<Moment>> {
    let (first, rest) = cell.split_once([' ', 'T']).unwrap_or((cell, ""));
    if let Some(date) = standard::date(first).filter(|_| first.find('-') == Some(4)) {
        let time = if rest.is_empty() { None } else { Some(times::range_end(rest)?) };
        return Some(Parsed::sure(Moment { date, time }));
    }
    let order = if is_dotted(cell) { Some(DateOrder::DayFirst) } else { order };
    let (read, doubt) = match (USUAL_ORDERS.map(|order| moment(cell, order)), order) {
        ([Some(one), Some(other)], None) if one != other => {
            let days = [one, other].map(|read| read.date.strftime("%-d %B %Y").to_string());
            let question = format!("{:?} could be {}", excerpt(cell), days.join(" or "));
            let help = "write the year, the month and the day, as 2026-08-15";
            (one, Some(Doubt { question, help }))
        }
        ([one, other], Some(DateOrder::MonthFirst)) => (other.or(one)?, None),
        ([one, other], _) => (one.or(other)?, None),
    };
    let value = Moment { time: read.time.filter(|&time| time != Time::MIN), ..read };
    Some(Parsed { value, doubt: doubt.or_else(|| doubt_about(cell, read.date)) })
}

/// What the rest of a cell says against reading it as this one day.
pub fn doubt_about(cell: &str, day: Date) -> Option<Doubt> {
    const OPEN: [&str; 6] = ["from", "onward", "onwards", "after", "before", "until"];
    let words = || cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_open = |word: &str| OPEN.iter().any(|open| word.eq_ignore_ascii_case(open));
    if cell.ends_with(['-', '–', '—', '+']) || words().any(is_open) {
        let question = format!("{:?} is not a date, but a range with an open end", excerpt(cell));
        return Some(Doubt { question, help: "write one day, or the first and the last" });
    }
    let named: Vec<_> = words().filter_map(languages::weekday).collect();
    (!named.is_empty() && !named.contains(&day.weekday())).then(|| Doubt {
        question: format!(
            "{:?} names the wrong day: {}",
            excerpt(cell),
            day.strftime("%-d %B %Y is a %A")
        ),
        help: "correct the weekday or the date",
    })
}

/// Whether dots settle the order, as no country writes month.day.year.
pub fn is_dotted(cell: &str) -> bool {
    cell.matches('.').count() >= 2
}

/// The order of day and month in dates such as 03/04/2027, if other dates in these cells show it.
pub fn order_shown<'a>(cells: impl Iterator<Item = &'a str>) -> Option<DateOrder> {
    let words = cells.flat_map(|cell| cell.split(|c: char| !c.is_ascii_digit() && c != '/'));
    let mut shown = words.filter(|word| word.matches('/').count() == 2).filter_map(|word| {
        match USUAL_ORDERS.map(|order| moment(word, order)) {
            [Some(_), None] => Some(DateOrder::DayFirst),
            [None, Some(_)] => Some(DateOrder::MonthFirst),
            _ => None,
        }
    });
    shown.next().filter(|&first| shown.all(|order| order == first))
}

/// Whether the cell holds a day with its year.
pub fn is_date(cell: &str) -> bool {
    USUAL_ORDERS.iter().any(|&order| moment(cell, order).is_some())
}

/// The day in a cell, with any time after it. A date in numbers alone is read in this order.
pub fn moment(cell: &str, order: DateOrder) -> Option<Moment> {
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
        // "8-10 Aug 2027" has the three numbers of a date, but is a range.
        3 if !text.split(' ').any(is_numeric_date) && languages::month(text).is_some() => {
            return None;
        }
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

fn is_numeric_date(word: &str) -> bool {
    word.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty()).count() == 3
}

#[cfg(test)]
mod tests {
    use jiff::civil::time;

    use super::*;

    #[test]
    fn spellings_of_a_day() {
        let spellings = "2026-03-14|2026/3/14|14/03/26|3/14/2026|14.03.2026|14-Mar-26|20260314|46095|\
            Sat Mar 14 2026|Saturday, 14th March 2026|14 de marzo de 2026|14. März 2026|\
            2026年3月14日|March 14th, 2026|sobota, 14 marca 2026 r.|14. maaliskuuta 2026|\
            lørdag 14. marts 2026";
        for text in spellings.split('|') {
            let expected = Moment { date: date(2026, 3, 14), time: None };
            assert_eq!(parse(text, None), Some(Parsed::sure(expected)), "{text}");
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
            let read = USUAL_ORDERS.iter().find_map(|&order| moment(text, order));
            assert_eq!(read, Some(expected), "{text}");
        }
    }

    #[test]
    fn a_cell_that_could_mean_more_than_one_day_is_doubted() {
        for (text, words) in [
            ("03/04/2027", "3 April 2027 or 4 March 2027"),
            ("Sun 9 Oct 2027", "is a Saturday"),
            ("9 Oct 2027 onwards", "an open end"),
        ] {
            let question = parse(text, None).unwrap().doubt.unwrap().question;
            assert!(question.contains(words), "{question}");
        }
    }

    #[test]
    fn a_range_within_a_month_is_no_date() {
        for text in ["8-10 Aug 2027", "Aug 8-10, 2027", "8 & 9 Aug 2027"] {
            assert!(!is_date(text), "{text}");
        }
        assert!(is_date("mar. 14/09/2027"));
    }
}

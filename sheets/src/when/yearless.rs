//! A date that is written without its year.

use jiff::civil::Date;

use super::dates::{self, DateOrder};
use super::{hours, languages};
use crate::text::{has_word, words};

/// A year that has every day.
pub const LEAP_YEAR: i16 = 2000;

/// A day and a month, such as "Sat 4 Sep" or "4/9 1-4pm".
pub struct Day {
    /// The day and the month, or the other way round if `is_open`.
    numbers: [i8; 2],
    is_open: bool,
    /// The word for its weekday, or nothing.
    pub weekday: String,
    /// The hours that follow it.
    pub rest: String,
}

impl Day {
    /// The days of a cell that holds one, or a list. Only in a column of dates is `4/9` a day.
    pub fn all(cell: &str, is_expected: bool) -> Option<Vec<Self>> {
        let parted = |separator| -> Option<Vec<Self>> {
            cell.split(separator).map(|text| Self::with_hours(text.trim(), is_expected)).collect()
        };
        cell.contains(char::is_numeric).then(|| parted(';').or_else(|| parted(',')))?
    }

    fn with_hours(text: &str, is_expected: bool) -> Option<Self> {
        let mut ends = text.match_indices(' ').take(5).map(|space| space.0).chain([text.len()]);
        ends.find_map(|end| {
            let (day, rest) = (&text[..end], text[end..].trim_start_matches([' ', '-', '–']));
            let day = Self::new(day, is_expected)
                .filter(|_| rest.is_empty() || hours::hours(rest).is_some())?;
            (!dates::is_date(text)).then(|| Self { rest: rest.to_owned(), ..day })
        })
    }

    fn new(text: &str, is_expected: bool) -> Option<Self> {
        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty());
        let numbers: Vec<i8> = numbers.map(|number| number.parse().ok()).collect::<Option<_>>()?;
        let mut words = words(&text.replace(|c: char| c.is_ascii_digit(), " "));
        words.retain(|word| !has_word("st nd rd th er de of feira", word));
        let is_dotted = text.trim_end_matches(',').ends_with('.');
        let (numbers, is_open) = match numbers[..] {
            [day] => ([day, languages::month(&words.pop()?)?], false),
            [one, other]
                if is_dotted || text.contains(['/', '.']) && (is_expected || !words.is_empty()) =>
            {
                ([one, other], text.contains('/'))
            }
            _ => return None,
        };
        let weekday = words.pop().unwrap_or_default();
        let is_weekday = weekday.chars().count() <= 3 || languages::weekday(&weekday).is_some();
        let day = Self { numbers, is_open, weekday, rest: String::new() };
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
        let exists = orders.iter().any(|&order| day.in_year(LEAP_YEAR, order).is_some());
        (is_weekday && words.is_empty() && exists).then_some(day)
    }

    /// Its date in this year, if it has one.
    pub fn in_year(&self, year: i16, order: DateOrder) -> Option<Date> {
        let [day, month] = self.numbers;
        match self.is_open && order != DateOrder::DayFirst {
            true => Date::new(year, day, month).ok(),
            false => Date::new(year, month, day).ok(),
        }
    }

    /// Its date in the twelve months from `start`.
    pub fn after(&self, start: Date, order: DateOrder) -> Option<Date> {
        let date = self.in_year(start.year(), order).filter(|&date| date >= start);
        date.or_else(|| {
            self.in_year(start.year() + 1, order)
                .filter(|date| (date.month(), date.day()) < (start.month(), start.day()))
        })
    }
}

//! The dates of a table, which share one order of day and month.

use std::collections::HashSet;

use jiff::civil::Date;
use matchday_sheets::when::dates::{self, DateOrder, moment};
pub(super) use matchday_sheets::when::dates::{Moment, is_date};

use super::doubts::Doubt;
use crate::message::Pointer::{Line, TableOptions};
use crate::message::message;
use crate::text::excerpt;
use crate::{Error, ErrorKind};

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
    let dotted = |&(_, text): &(usize, &str)| dates::is_dotted(text);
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

/// The first cell that says more than the date that it is read as, or something else.
pub(super) fn odd_cell(cells: &[(usize, &str)], moments: &[Moment]) -> Option<Doubt> {
    cells.iter().zip(moments).find_map(|(&(line, text), moment)| {
        let doubt = dates::doubt_about(text, moment.date)?;
        let proposal = moment.date.strftime("%-d %B %Y").to_string();
        Some(Doubt::new(line, doubt.question, proposal).settled_by(doubt.help).mild())
    })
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
    let help = format!("say which with {}, or with `dates = \"{order}\"` ", flags.join(" or "));
    Doubt::new(line, question, in_words(moments)).settled_by(message![help, TableOptions])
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
    let both = format!("{:?} has the month first, but {:?} on ", cells[one].1, cells[other].1);
    Error::saying(ErrorKind::Ambiguous, message![both, Line(cells[other].0), " has the day first"])
        .at_line(cells[one].0)
        .with_help("a spreadsheet may have rewritten some dates: write them all like 2026-03-14")
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    fn read(texts: &[&str], order: Option<DateOrder>) -> Result<Vec<Moment>, Error> {
        let (moments, doubt) =
            moments(&texts.iter().copied().enumerate().collect::<Vec<_>>(), order)?;
        doubt.map_or(Ok(moments), |doubt| Err(doubt.into_error()))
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
    fn a_wrong_weekday_is_reported() {
        let cells = [(2, "Sat 14 Mar 2026"), (3, "Sun 21 Mar 2026")];
        let note = odd_cell(&cells, &moments(&cells, None).unwrap().0).unwrap().note().to_string();
        assert!(note.starts_with("line 3: \"Sun 21 Mar 2026\" names the wrong day"), "{note}");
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

//! Single cells as people spell them, for a reader that knows what each column holds.

use jiff::civil::{Date, Time, Weekday};

use super::{DateOrder, dates, hours, languages, values};

pub(crate) fn day(cell: &str, order: DateOrder) -> Option<(Date, Option<Time>)> {
    let moment = dates::moments(&[(0, cell)], Some(order)).ok()?.0.pop()?;
    Some((moment.date, moment.time.filter(|&time| time != Time::MIN)))
}

pub(crate) fn time(cell: &str) -> Option<Time> {
    hours::time(cell)
}

pub(crate) fn weekday(cell: &str) -> Option<Weekday> {
    languages::weekday(cell)
}

pub(crate) fn number(cell: &str) -> Option<f64> {
    values::number(cell)
}

pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    values::yes_or_no(cell)
}

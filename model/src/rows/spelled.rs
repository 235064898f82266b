//! Single cells as people spell them, for a reader that knows what each column holds.

use jiff::civil::{Date, Time};

pub(crate) use super::hours::time;
pub(crate) use super::languages::weekday;
pub(crate) use super::values::{number, yes_or_no};
use super::{DateOrder, dates};

pub(crate) fn day(cell: &str, order: DateOrder) -> Option<(Date, Option<Time>)> {
    let moment = dates::moments(&[(0, cell)], Some(order)).ok()?.0.pop()?;
    Some((moment.date, moment.time.filter(|&time| time != Time::MIN)))
}

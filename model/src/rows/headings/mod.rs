//! The fields of each kind of table, and the headings that people give them.

mod availability;
mod field;
mod lists;
mod matches;

pub(super) use availability::AVAILABILITY;
pub(super) use field::{Field, Heading, Layout, Shape};
pub(super) use lists::{CITIES, REFEREES, TEAMS};
pub(super) use matchday_sheets::text::has_word;
pub(crate) use matchday_sheets::text::words;
pub(crate) use matches::FIXTURE;
pub(super) use matches::ROUND;

use crate::message::Pointer::TableOptions;
use crate::message::{Message, message};

pub(super) fn how_to_name(key: &str) -> Message {
    let ways = format!("--column {key}=HEADING, or `columns = {{ {key} = \"HEADING\" }}` ");
    message!["name the column with ", ways, TableOptions]
}

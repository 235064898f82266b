//! Reads the rows of tables as people save them: CSV in any usual encoding and layout, and
//! workbooks.

mod availability;
mod columns;
mod dates;
pub(crate) mod doubts;
mod evidence;
mod finder;
pub(crate) mod fixture;
pub(crate) mod headings;
pub(crate) mod lines;
mod members;
mod read;
mod rounds;
mod source;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod values;
mod years;

pub(crate) use availability::{AvailabilityRow, When, Who, read_availability};
pub(crate) use fixture::{MatchRow, read_fixture};
pub(crate) use matchday_sheets::delimited::{guard, unguard};
pub use matchday_sheets::when::dates::DateOrder;
pub(crate) use matchday_sheets::when::hours::Hours;
pub(crate) use members::{MemberRow, read_cities, read_clubs, read_referees, read_teams};
pub(crate) use read::{CityRow, Guesses, Reader, Rows};
pub(crate) use rounds::{derive_rounds, derive_rounds_by_start, team_twice};
pub use source::{Sense, Source};
pub(crate) use table::Table;
pub(crate) use values::TO_BE_ARRANGED;

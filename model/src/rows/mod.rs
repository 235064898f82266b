//! Reads the rows of tables as people save them: CSV in any usual encoding and layout, and workbooks.

mod absences;
mod dates;
mod delimited;
mod finder;
pub(crate) mod fixture;
pub(crate) mod grid;
pub(crate) mod headings;
mod hours;
mod members;
mod rounds;
mod source;
pub(crate) mod spelled;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod values;
pub(crate) mod workbook;

pub(crate) use absences::{AbsenceRow, Absentee, When, read_unavailable};
pub(crate) use delimited::guard;
pub(crate) use fixture::{MatchRow, read_fixture};
pub(crate) use hours::Hours;
pub(crate) use members::{CityRow, MemberRow, read_cities, read_referees, read_teams};
pub(crate) use rounds::{derive_rounds, derive_rounds_by_start, team_twice};
pub use source::{DateOrder, Source};

use crate::Error;
use headings::Layout;
use table::Table;

/// What a table holds.
#[derive(Clone, Debug)]
pub(crate) struct Rows<T> {
    pub rows: Vec<T>,
    /// The places given by coordinates in a table of teams or referees.
    pub cities: Vec<CityRow>,
    /// What the user should know of how the file was read. Each names the file.
    pub notes: Vec<String>,
}

impl<T> Rows<T> {
    pub fn read(
        source: &Source,
        layout: &Layout,
        convert: impl FnOnce(&mut Table) -> Result<Vec<T>, Error>,
    ) -> Result<Self, Error> {
        let in_file = |error: Error| error.in_file(source.file());
        let mut table = Table::read(source, layout).map_err(in_file)?;
        let written = table.rows.clone();
        let rows = convert(&mut table);
        let line = rows.as_ref().err().and_then(Error::line);
        let mut read = table.rows.iter().chain(written.iter().filter(|row| Some(row.line) == line));
        read.try_for_each(|row| table.check_formulas(row)).map_err(in_file)?;
        let rows = rows.map_err(in_file)?;
        let with_file = |note| format!("{}: {note}", source.file().display());
        let notes = table.into_notes(source).into_iter().map(with_file).collect();
        Ok(Self { rows, cities: Vec::new(), notes })
    }
}

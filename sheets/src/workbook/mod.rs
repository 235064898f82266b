//! Tells a workbook from text, and gives its sheets.

#[cfg(feature = "xlsx")]
mod archive;
#[cfg(feature = "xlsx")]
mod cells;
#[cfg(feature = "xlsx")]
mod ods;
#[cfg(all(test, feature = "xlsx"))]
mod tests;
#[cfg(feature = "xlsx")]
mod xls;
#[cfg(feature = "xlsx")]
mod xlsx;

use crate::Error;
use crate::grid::Row;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// A sheet in which every cell of a merged range has the range's value.
pub struct Sheet {
    /// The name on its tab.
    pub name: String,
    /// Those that are not blank.
    pub rows: Vec<Row>,
}

/// How much of a sheet to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Only its name.
    Name,
    /// At least enough to tell whether it is empty.
    Glimpse,
    /// All of its cells.
    Whole,
}

/// How much to read of the sheet with this name, given whether it is shown or hidden.
pub type Wanted<'a> = &'a dyn Fn(&str, bool) -> Extent;

/// Goes by the contents, since files are often saved under the wrong extension.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// All the sheets of an xlsx, xls or ods file, in order, each with as much as is `wanted`.
#[cfg(feature = "xlsx")]
pub fn sheets(bytes: &[u8], wanted: Wanted<'_>) -> Result<Vec<Sheet>, Error> {
    let read = std::panic::AssertUnwindSafe(|| {
        if bytes.starts_with(COMPOUND_FILE) {
            return xls::sheets(bytes, wanted);
        }
        let parts = archive::unpack(bytes)?;
        match ods::content(&parts)? {
            Some(xml) => ods::sheets(xml, wanted),
            None => xlsx::sheets(bytes, parts, wanted),
        }
    });
    // calamine does unchecked sums on the positions of cells.
    std::panic::catch_unwind(read)
        .unwrap_or_else(|_| Err(cells::damaged("its cells are misnumbered")))
}

/// Refuses every workbook, since this build cannot read them.
#[cfg(not(feature = "xlsx"))]
pub fn sheets(_: &[u8], _: Wanted<'_>) -> Result<Vec<Sheet>, Error> {
    Err(Error::invalid("this is a workbook, and this build leaves out the `xlsx` feature")
        .with_help("save the sheet as CSV"))
}

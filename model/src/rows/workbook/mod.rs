//! Tells a workbook from text, and gives its sheets.

#[cfg(all(test, feature = "xlsx"))]
mod tests;
#[cfg(feature = "xlsx")]
mod xlsx;

use super::grid::Row;
use crate::{Error, ErrorKind};
#[cfg(feature = "xlsx")]
pub(super) use xlsx::sheets;

pub(super) struct Sheet {
    pub name: String,
    pub rows: Vec<Row>,
}

/// Goes by the contents, since files are often saved under the wrong extension.
pub(super) fn is_workbook(bytes: &[u8]) -> Result<bool, Error> {
    let start = &bytes[..bytes.len().min(128)];
    let kind = if start.starts_with(b"\xd0\xcf\x11\xe0") {
        "an Excel 97-2003 or password-protected workbook"
    } else if start.windows(22).any(|part| part == b"vnd.oasis.opendocument") {
        "an OpenDocument file"
    } else {
        return Ok(start.starts_with(b"PK\x03\x04"));
    };
    Err(Error::new(ErrorKind::Syntax, format!("this is {kind}, which cannot be read"))
        .with_help("save it as xlsx, without a password, or as CSV"))
}

#[cfg(not(feature = "xlsx"))]
pub(super) fn sheets(_: &[u8], _: Option<&str>) -> Result<Vec<Sheet>, Error> {
    Err(Error::invalid("this is a workbook, and this build leaves out the `xlsx` feature")
        .with_help("save the sheet as CSV"))
}

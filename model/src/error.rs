//! The error for bad input.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::message::{Message, Pointer, Wording, message};

/// Bad input, with the file, the place and the cause.
///
/// It serialises with the keys `kind`, `message`, `file`, `line`, `cell` and `help`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// What sort of fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The text is not of the format that was expected.
    Syntax,
    /// The input is well formed, but says something wrong.
    Invalid,
    /// The input can be read in more than one way.
    Ambiguous,
    /// The input is past one of the documented limits.
    Limit,
    /// A fault in Matchday itself.
    Internal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: Message,
    file: Option<PathBuf>,
    line: Option<usize>,
    cell: Option<String>,
    help: Option<Message>,
}

impl Error {
    /// An error with this cause, and no place yet.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::saying(kind, message.into())
    }

    /// As [`Self::new`], with a message that may point to something.
    pub(crate) fn saying(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            file: None,
            line: None,
            cell: None,
            help: None,
        }))
    }

    /// Another error at the same place.
    pub(crate) fn reworded(mut self, message: impl Into<Message>) -> Self {
        self.0.message = message.into();
        self
    }

    pub(crate) fn invalid(message: impl Into<Message>) -> Self {
        Self::saying(ErrorKind::Invalid, message)
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.0.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    /// Names the line, from 1, unless one is named already.
    #[must_use]
    pub fn at_line(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Names the line and, in a workbook, the cell, unless a line is named already.
    pub(crate) fn at(mut self, line: usize, cell: Option<&str>) -> Self {
        if self.0.line.is_none() {
            self.0.cell = cell.map(str::to_owned);
        }
        self.at_line(line)
    }

    /// Names a place in a workbook, which then stands for the line.
    pub(crate) fn in_cell(mut self, cell: String) -> Self {
        self.0.cell = Some(cell);
        self
    }

    /// Names another line than the one that is named.
    pub(crate) fn moved_to(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Words what its cause and its help point to.
    pub(crate) fn worded(mut self, wording: Wording<'_>) -> Self {
        self.0.message = self.0.message.worded(wording);
        self.0.help = self.0.help.map(|help| help.worded(wording));
        self
    }

    /// Gives the way out, in place of any other.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        self.advising(help.into())
    }

    /// As [`Self::with_help`], with help that may point to something.
    pub(crate) fn advising(mut self, help: impl Into<Message>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// The cause, to be quoted in another message.
    pub(crate) fn cause(&self) -> Message {
        self.0.message.clone()
    }

    /// The help, to be quoted in another message.
    pub(crate) fn advice(&self) -> Option<Message> {
        self.0.help.clone()
    }

    /// The place and the cause.
    pub(crate) fn headline(&self) -> Message {
        let file = self.0.file.clone().map(|file| Message::from(Pointer::File(file)));
        let line = self.line().map(|line| Message::from(Pointer::Line(line)));
        let places = file.into_iter().chain(self.cell().map(Message::from).or(line));
        let place = places.reduce(|file, line| message![file, ", ", line]);
        message![place.map(|place| place.and(": ")), self.cause()]
    }

    /// All that it shows.
    pub(crate) fn in_full(&self) -> Message {
        message![self.headline(), self.advice().map(|help| message!["\n  help: ", help])]
    }

    /// What sort of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause.
    pub fn message(&self) -> &str {
        self.0.message.as_str()
    }

    /// The file at fault, if the input came from one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line, or the row of a table, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The sheet and the cell, as `Teams!C4`, if the league is a workbook.
    pub fn cell(&self) -> Option<&str> {
        self.0.cell.as_deref()
    }

    /// The way out, if one is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_ref().map(Message::as_str)
    }
}

/// "Teams!C4" in a workbook, and "line 4" elsewhere.
pub(crate) fn place(line: Option<usize>, cell: Option<&str>) -> Option<String> {
    cell.map(str::to_owned).or_else(|| Some(format!("line {}", line?)))
}

impl std::error::Error for Error {}

impl From<matchday_sheets::Error> for Error {
    fn from(fault: matchday_sheets::Error) -> Self {
        let kind = match fault.kind {
            matchday_sheets::ErrorKind::Syntax => ErrorKind::Syntax,
            matchday_sheets::ErrorKind::Invalid => ErrorKind::Invalid,
            matchday_sheets::ErrorKind::Limit => ErrorKind::Limit,
        };
        let error = fault.line.into_iter().fold(Self::new(kind, fault.message), Self::at_line);
        fault.help.into_iter().fold(error, Self::with_help)
    }
}

impl From<matchday_sheets::when::Doubt> for Error {
    fn from(doubt: matchday_sheets::when::Doubt) -> Self {
        Self::new(ErrorKind::Ambiguous, doubt.question).with_help(doubt.help)
    }
}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Error", 6)?;
        fields.serialize_field("kind", &self.kind())?;
        fields.serialize_field("message", self.message())?;
        // A path that is not Unicode would otherwise fail to serialise.
        fields.serialize_field("file", &self.file().map(Path::to_string_lossy))?;
        fields.serialize_field("line", &self.line())?;
        fields.serialize_field("cell", &self.cell())?;
        fields.serialize_field("help", &self.help())?;
        fields.end()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.in_full().fmt(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_serialises_with_all_its_parts() {
        let error = Error::invalid("unknown team").in_file("cup.xlsx").at(4, Some("Teams!A4"));
        let expected = serde_json::json!({
            "kind": "invalid", "message": "unknown team", "file": "cup.xlsx", "line": 4,
            "cell": "Teams!A4", "help": null,
        });
        assert_eq!(serde_json::to_value(error).unwrap(), expected);
    }
}

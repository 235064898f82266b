//! A message that points to a line, a section or an option, whose name depends on the kind of file.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

/// Something that a message points to. It is shown as in a text file, unless it is worded otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pointer {
    /// The file that the message is about.
    File(PathBuf),
    /// A line of that file, from 1.
    Line(usize),
    /// Where the keys of this section of the league go.
    Section(&'static str),
    /// Where the options for reading a table go.
    TableOptions,
}

impl fmt::Display for Pointer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(file) => write!(out, "{}", file.display()),
            Self::Line(line) => write!(out, "line {line}"),
            Self::Section(key) => write!(out, "under [{key}]"),
            Self::TableOptions => out.write_str("beside `file` in a league file"),
        }
    }
}

/// Gives a pointer's words in some other kind of file, or `None` to leave it.
pub(crate) type Wording<'a> = &'a dyn Fn(&Pointer) -> Option<String>;

/// A text that knows which of its parts are pointers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    text: String,
    /// In order, each with its place in `text`.
    pointers: Vec<(Range<usize>, Pointer)>,
}

/// Joins texts, pointers and messages into one [`Message`].
macro_rules! message {
    ($($part:expr),+ $(,)?) => { $crate::message::Message::default()$(.and($part))+ };
}
pub(crate) use message;

impl Message {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Adds `more` at its end.
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        let (more, shift) = (more.into(), self.text.len());
        let shifted =
            |(at, pointer): (Range<usize>, _)| (at.start + shift..at.end + shift, pointer);
        self.pointers.extend(more.pointers.into_iter().map(shifted));
        self.text += &more.text;
        self
    }

    pub fn worded(self, wording: Wording<'_>) -> Self {
        let (mut worded, mut done) = (Self::default(), 0);
        for (at, pointer) in self.pointers {
            let words = wording(&pointer).map_or_else(|| pointer.into(), Self::from);
            worded = worded.and(&self.text[done..at.start]).and(words);
            done = at.end;
        }
        worded.and(&self.text[done..])
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, pointers: Vec::new() }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Pointer> for Message {
    fn from(pointer: Pointer) -> Self {
        let text = pointer.to_string();
        Self { pointers: vec![(0..text.len(), pointer)], text }
    }
}

/// A part that may be left out.
impl From<Option<Self>> for Message {
    fn from(part: Option<Self>) -> Self {
        part.unwrap_or_default()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// Messages for the user, in the order in which they arose.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(pub Vec<Message>);

impl Notes {
    pub fn push(&mut self, note: impl Into<Message>) {
        self.0.push(note.into());
    }

    pub fn extend(&mut self, notes: impl IntoIterator<Item = impl Into<Message>>) {
        self.0.extend(notes.into_iter().map(Into::into));
    }

    pub fn worded(self, wording: Wording<'_>) -> Self {
        Self(self.0.into_iter().map(|note| note.worded(wording)).collect())
    }

    pub fn texts(&self) -> Vec<String> {
        self.0.iter().map(Message::to_string).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Pointer::{Line, Section};

    #[test]
    fn only_pointers_are_worded_and_never_a_name_that_looks_like_one() {
        let message = message!["Red line 4 is on ", Line(4), "; set it ", Section("dates"), "."];
        assert_eq!(message.as_str(), "Red line 4 is on line 4; set it under [dates].");
        let in_rows = message.worded(&|pointer| (*pointer == Line(4)).then(|| "row 40".into()));
        let in_sheets = in_rows.worded(&|_| Some("on a sheet".into()));
        assert_eq!(in_sheets.as_str(), "Red line 4 is on row 40; set it on a sheet.");
    }
}

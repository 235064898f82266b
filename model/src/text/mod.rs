//! Text, whatever it is about: encodings, names, TOML and JSON with their lines, and phrases.

mod deserialize;
mod names;
mod node;
pub(crate) mod words;

pub(crate) use deserialize::{NUMBER_OR_WORD, check_format, fill};
pub(crate) use matchday_sheets::decode::tidied;
pub(crate) use matchday_sheets::text::{clean, fold, plain};
pub(crate) use matchday_sheets::when::standard as clock;
pub(crate) use names::{Names, nearest, spelling, unknown};
pub(crate) use node::{Node, Value};
pub(crate) use words::{excerpt, quoted, shortened};

use crate::Error;

/// The text of a file, with a line feed at the end of each line. A byte-order mark gives its
/// encoding, which is otherwise detected.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    Ok(matchday_sheets::decode::decode(bytes, None)?.text)
}

//! Text, whatever it is about: encodings, names, TOML and JSON with their lines, and phrases.

pub(crate) mod clock;
mod decode;
mod deserialize;
mod names;
mod node;
mod tidy;
pub(crate) mod words;

pub use decode::{Text, decode};
pub(crate) use decode::{decode_noting, tidied};
pub(crate) use deserialize::{check_format, fill};
pub(crate) use names::{Names, nearest, spelling, unknown};
pub(crate) use node::{Node, Value};
pub(crate) use tidy::{clean, fold, plain};
pub(crate) use words::{excerpt, quoted, shortened};

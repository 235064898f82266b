//! Fills the league's types from a [`Node`], with errors in a user's words.
//!
//! It forgives what has only one meaning: spaces around text, capitals in a word, a number in quotes, a number for a
//! name, a single item for a list, and `null` for a key left out.

use std::fmt::{self, Display};

use serde::Deserialize;
use serde::de::value::{BorrowedStrDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, IntoDeserializer, MapAccess, Visitor};

use super::names::unknown;
use super::node::{Node, Value};
use super::words::shortened;
use crate::message::Pointer::Section;
use crate::message::message;
use crate::{Error, ErrorKind};

/// The name under which a newtype asks for a number or for text, whichever is written.
pub(crate) const NUMBER_OR_WORD: &str = "a number or a word";

/// The value of `node`, which stands under `key`.
pub(crate) fn fill<'a, T: Deserialize<'a>>(key: &'a str, node: &'a Node<'a>) -> Result<T, Error> {
    T::deserialize(Keyed { key, node }).map_err(|ReadError(error)| error)
}

/// Comes first, as a later format would otherwise be refused for one of its new keys.
pub(crate) fn check_format(root: &Node<'_>) -> Result<(), Error> {
    match root.get("format").filter(|node| !matches!(node.value, Value::Null)) {
        Some(node) if fill::<usize>("format", node)? != 1 => {
            Err(node.blame(Error::invalid("this version of Matchday reads only `format` 1")))
        }
        _ => Ok(()),
    }
}

#[derive(Debug)]
struct ReadError(Error);

impl Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for ReadError {}

impl de::Error for ReadError {
    fn custom<T: Display>(message: T) -> Self {
        Self(Error::invalid(message.to_string()))
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self(unknown("key", key, known.iter().copied().filter(|key| !key.starts_with('$'))))
    }

    fn unknown_variant(word: &str, known: &'static [&'static str]) -> Self {
        Self(unknown("word", word, known.iter().copied()))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::custom(format!("the key `{key}` is missing"))
    }
}

/// A node, and the key that it stands under.
#[derive(Clone, Copy)]
struct Keyed<'a> {
    key: &'a str,
    node: &'a Node<'a>,
}

impl<'a> Keyed<'a> {
    fn must_be(self, wanted: &str) -> ReadError {
        let found = match &self.node.value {
            Value::Null => "null".into(),
            Value::Bool(truth) => truth.to_string(),
            Value::Whole(whole) => whole.to_string(),
            Value::Decimal(decimal) => format!("{decimal:?}"),
            Value::Text(text) => format!("{:?}", shortened(text)),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Table(_) => "a table".into(),
        };
        let subject =
            if self.key.is_empty() { "the file".into() } else { format!("`{}`", self.key) };
        ReadError(
            self.node.blame(Error::invalid(format!("{subject} must be {wanted}, not {found}"))),
        )
    }

    fn here<T>(self, result: Result<T, ReadError>) -> Result<T, ReadError> {
        result.map_err(|ReadError(error)| ReadError(self.node.blame(error)))
    }

    fn number(self) -> Option<f64> {
        let number = match &self.node.value {
            Value::Whole(whole) => *whole as f64,
            Value::Decimal(decimal) => *decimal,
            Value::Text(text) => text.trim().parse().ok()?,
            _ => return None,
        };
        number.is_finite().then_some(number)
    }

    fn visit_list<V: Visitor<'a>>(
        self,
        items: &'a [Node<'a>],
        visitor: V,
    ) -> Result<V::Value, ReadError> {
        visitor.visit_seq(SeqDeserializer::new(items.iter().map(|node| Self { node, ..self })))
    }
}

impl<'a> IntoDeserializer<'a, ReadError> for Keyed<'a> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'a> de::Deserializer<'a> for Keyed<'a> {
    type Error = ReadError;

    serde::forward_to_deserialize_any! {
        <V: Visitor<'a>>
        i8 i16 i32 i64 i128 u8 u16 u32 u128 f32 char str bytes byte_buf unit unit_struct
        tuple_struct identifier
    }

    fn deserialize_string<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        match self.node.value {
            Value::Table(_) => Err(self.must_be("text")),
            _ => self.deserialize_any(visitor),
        }
    }

    /// Text, or a table in its place: every other type in the files has a method of its own.
    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        match &self.node.value {
            Value::Text(text) => visitor.visit_borrowed_str(text.trim()),
            Value::Whole(whole) => visitor.visit_string(whole.to_string()),
            Value::Decimal(decimal) if decimal.fract() == 0.0 && decimal.abs() < 1e15 => {
                visitor.visit_string(decimal.to_string())
            }
            Value::Table(_) => self.deserialize_map(visitor),
            _ if ["rounds", "blocks"].contains(&self.key) => {
                Err(self.must_be("rounds, such as [1, \"3-5\"]"))
            }
            _ => Err(self.must_be("text")),
        }
    }

    fn deserialize_bool<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        let truth = match &self.node.value {
            Value::Bool(truth) => Some(*truth),
            Value::Text(text) => text.trim().to_lowercase().parse().ok(),
            _ => None,
        };
        visitor.visit_bool(truth.ok_or_else(|| self.must_be("true or false"))?)
    }

    fn deserialize_u64<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        match self.number().filter(|number| *number >= 0.0 && number.fract() == 0.0) {
            Some(whole) if whole <= crate::limits::AMOUNT as f64 => visitor.visit_u64(whole as u64),
            Some(_) => {
                let (key, limit) = (self.key, crate::limits::AMOUNT);
                let message = format!("`{key}` is too large: the limit is {limit}");
                self.here(Err(ReadError(Error::new(ErrorKind::Limit, message))))
            }
            None => Err(self.must_be("a whole number, 0 or more")),
        }
    }

    fn deserialize_f64<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        visitor.visit_f64(self.number().ok_or_else(|| self.must_be("a number"))?)
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        match self.node.value {
            Value::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, ReadError> {
        match (name, self.number(), &self.node.value) {
            (NUMBER_OR_WORD, Some(number), _) => visitor.visit_f64(number),
            (NUMBER_OR_WORD, None, Value::Text(text)) => visitor.visit_borrowed_str(text),
            (NUMBER_OR_WORD, ..) => Err(self.must_be("a number, or one of `grades`")),
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        match &self.node.value {
            Value::List(items) => self.visit_list(items, visitor),
            // A flat list of rounds could be meant as one block, or as a block for each.
            Value::Whole(_) if self.key == "blocks" => {
                Err(self.must_be("lists of rounds, such as [[2, 3], [4, 5]]"))
            }
            _ => self.visit_list(std::slice::from_ref(self.node), visitor),
        }
    }

    fn deserialize_tuple<V: Visitor<'a>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, ReadError> {
        match self.node.items() {
            items if items.len() == length => self.visit_list(items, visitor),
            _ => Err(self.must_be(&format!("a list of {length} names"))),
        }
    }

    fn deserialize_map<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        let Value::Table(entries) = &self.node.value else { return Err(self.must_be("a table")) };
        let entries = entries.iter().filter(|(_, node)| !matches!(node.value, Value::Null));
        let rest = entries.map(|(key, node)| Keyed { key: key.trim(), node });
        self.here(visitor.visit_map(Entries { rest, current: self }))
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        _: &str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, ReadError> {
        let Value::Text(text) = &self.node.value else { return self.deserialize_map(visitor) };
        let ReadError(error) =
            self.must_be(&format!("made of tables such as {{ {} = ... }}", keys[0]));
        let is_file = [".csv", ".xlsx", ".tsv"].iter().any(|end| text.to_lowercase().contains(end));
        let help = || {
            message![format!("to read a file, write {} = {text:?} ", self.key), Section("tables")]
        };
        Err(ReadError(if is_file { error.advising(help()) } else { error }))
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _: &str,
        words: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, ReadError> {
        let Value::Text(text) = &self.node.value else {
            return Err(self.must_be(&format!("one of {}", words.join(", "))));
        };
        match words.iter().find(|word| word.eq_ignore_ascii_case(text.trim())) {
            Some(word) => visitor.visit_enum(BorrowedStrDeserializer::new(word)),
            None => self.here(Err(ReadError(unknown(self.key, text, words.iter().copied())))),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, ReadError> {
        visitor.visit_unit()
    }
}

struct Entries<'a, Rest> {
    rest: Rest,
    current: Keyed<'a>,
}

impl<'a, Rest: Iterator<Item = Keyed<'a>>> MapAccess<'a> for Entries<'a, Rest> {
    type Error = ReadError;

    fn next_key_seed<K: DeserializeSeed<'a>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, ReadError> {
        let Some(entry) = self.rest.next() else { return Ok(None) };
        self.current = entry;
        entry.here(seed.deserialize(BorrowedStrDeserializer::new(entry.key)).map(Some))
    }

    fn next_value_seed<V: DeserializeSeed<'a>>(&mut self, seed: V) -> Result<V::Value, ReadError> {
        seed.deserialize(self.current)
    }
}

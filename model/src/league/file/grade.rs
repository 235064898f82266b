//! A level or a quality, as it is written.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{Deserializer, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::keys::Number;
use crate::text::NUMBER_OR_WORD;

/// A level or a quality: made from a number, as `2.5`, or a word, as `"Regional"`.
#[derive(Clone, Debug, PartialEq)]
pub enum Grade {
    /// It counts as itself, unless the league lists its `grades`.
    Number(f64),
    /// It counts as its place among the league's `grades`.
    Word(String),
}

macro_rules! from_numbers {
    ($($number:ty),*) => {$(
        impl From<$number> for Grade {
            fn from(number: $number) -> Self {
                Self::Number(number.into())
            }
        }
    )*};
}

from_numbers!(f64, f32, i32, i16, i8, u32, u16, u8);

impl From<&str> for Grade {
    /// A number in quotes is that number.
    fn from(text: &str) -> Self {
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number.map_or_else(|| Self::Word(text.trim().to_owned()), Self::Number)
    }
}

impl From<String> for Grade {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(out),
            Self::Word(word) => word.fmt(out),
        }
    }
}

impl Serialize for Grade {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) => Number(*number).serialize(serializer),
            Self::Word(word) => word.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Grade {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(NUMBER_OR_WORD, NumberOrWord)
    }
}

struct NumberOrWord;

impl<'de> Visitor<'de> for NumberOrWord {
    type Value = Grade;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(NUMBER_OR_WORD)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Grade, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Grade, E> {
        Ok(Grade::Number(whole as f64))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Grade, E> {
        Ok(Grade::Number(whole as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Grade, E> {
        Ok(Grade::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Grade, E> {
        Ok(text.into())
    }
}

impl JsonSchema for Grade {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Grade".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["number", "string"] })
    }
}

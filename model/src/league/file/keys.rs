//! Declares a table of the league file once: its keys, its schema and its builder methods.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize, Serializer};

/// The keys in parentheses are required, and are the arguments of `new`. Each key in braces is
/// optional, and has a method of its name. A key of text says after `as` what it [`Holds`], if that
/// is more than free text. A name after `=>` stands in place of `new`.
macro_rules! keys {
    (
        $(#[$doc:meta])*
        $table:ident ($(
            $(#[$needed_doc:meta])* $needed:ident: $needed_type:ty $(as $needed_holds:ident)?
        ),* $(,)?) $(=> $new:ident)? {
            $($(#[$key_doc:meta])* $key:ident: $type:ident $(<$item:ty>)? $(as $holds:ident)?,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq)]
        #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        #[serde(deny_unknown_fields, rename_all = "kebab-case")]
        #[schemars(extend("order" = [$(stringify!($needed),)* $(stringify!($key),)*]))]
        #[must_use]
        pub struct $table {
            $(
                $(#[$needed_doc])*
                $(#[schemars(extend("holds" = crate::league::file::Holds::$needed_holds))])?
                pub(crate) $needed: $needed_type,
            )*
            $(
                $(#[$key_doc])*
                $(#[schemars(extend("holds" = crate::league::file::Holds::$holds))])?
                pub(crate) $key: Option<$type $(<$item>)?>,
            )*
        }

        impl $table {
            $crate::league::file::keys::constructor!(
                $($new)? new ($($needed: $needed_type),*) $($key)*
            );

            $($crate::league::file::keys::setter!($(#[$key_doc])* $key: $type $(<$item>)?);)*
        }
    };
}

macro_rules! constructor {
    ($new:ident $(new)? ($($needed:ident: $type:ty),*) $($key:ident)*) => {
        /// One with only the keys that are required.
        pub fn $new($($needed: impl Into<$type>),*) -> Self {
            Self { $($needed: $needed.into(),)* $($key: None,)* }
        }
    };
}

macro_rules! setter {
    ($(#[$doc:meta])* $key:ident: Vec<$item:ty>) => {
        $(#[$doc])*
        pub fn $key(mut self, $key: impl IntoIterator<Item = impl Into<$item>>) -> Self {
            self.$key = Some($key.into_iter().map(Into::into).collect());
            self
        }
    };
    ($(#[$doc:meta])* $key:ident: Lists<$item:ty>) => {
        $(#[$doc])*
        pub fn $key<List>(mut self, $key: impl IntoIterator<Item = List>) -> Self
        where
            List: IntoIterator<Item: Into<$item>>,
        {
            let list = |items: List| items.into_iter().map(Into::into).collect();
            self.$key = Some($key.into_iter().map(list).collect());
            self
        }
    };
    ($(#[$doc:meta])* $key:ident: Number) => {
        $(#[$doc])*
        pub fn $key(mut self, $key: impl Into<f64>) -> Self {
            self.$key = Some(Number($key.into()));
            self
        }
    };
    ($(#[$doc:meta])* $key:ident: Grade) => {
        $(#[$doc])*
        pub fn $key(mut self, $key: impl Into<Grade>) -> Self {
            self.$key = Some($key.into());
            self
        }
    };
    ($(#[$doc:meta])* $key:ident: Table) => {
        $(#[$doc])*
        pub fn $key(mut self, $key: crate::rows::Source) -> Self {
            self.$key = Some(Table($key));
            self
        }
    };
    ($(#[$doc:meta])* $key:ident: String) => {
        $(#[$doc])*
        pub fn $key(mut self, $key: impl Into<String>) -> Self {
            self.$key = Some($key.into());
            self
        }
    };
    ($(#[$doc:meta])* $key:ident: $type:ty) => {
        $(#[$doc])*
        pub fn $key(mut self, $key: $type) -> Self {
            self.$key = Some($key);
            self
        }
    };
}

pub(super) use {constructor, keys, setter};

/// What the text of a key stands for. It sets how a workbook formats, offers and reads its cells.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Holds {
    Date,
    Time,
    Weekday,
    Team,
    Referee,
    Court,
}

/// A number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[schemars(inline)]
pub(crate) struct Number(pub f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 as i64 {
            whole if whole as f64 == self.0 => serializer.serialize_i64(whole),
            _ => serializer.serialize_f64(self.0),
        }
    }
}

/// A round or a range of rounds, numbered from 1: made from `3`, `3..=5` or `"3-5"`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct Rounds(pub(crate) String);

pub(crate) type Lists<Item> = Vec<Vec<Item>>;

impl From<usize> for Rounds {
    fn from(round: usize) -> Self {
        Self(round.to_string())
    }
}

impl From<RangeInclusive<usize>> for Rounds {
    fn from(range: RangeInclusive<usize>) -> Self {
        Self(format!("{}-{}", range.start(), range.end()))
    }
}

impl From<&str> for Rounds {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl Serialize for Rounds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.parse() {
            Ok(round) => serializer.serialize_u32(round),
            Err(_) => serializer.serialize_str(&self.0),
        }
    }
}

impl JsonSchema for Rounds {
    fn schema_name() -> Cow<'static, str> {
        "Rounds".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "description": "A round, from 1, or a range such as \"3-5\".",
            "anyOf": [
                { "type": "integer", "minimum": 1 },
                { "type": "string", "pattern": "^[0-9]+( *- *[0-9]*)?$" },
            ],
        })
    }
}

//! The tables that a league file names.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::keys::keys;
use crate::rows::Source;

keys! {
    /// CSV or xlsx files, relative to the league file, whose rows are added to its lists.
    Tables() {
        /// A table of cities.
        cities: Table,
        /// A table of teams.
        teams: Table,
        /// A table of referees.
        referees: Table,
        /// A table of decided matches.
        fixture: Table,
        /// A table of when teams, grounds and referees are unavailable.
        availability: Table,
    }
}

impl Tables {
    pub(crate) fn all_mut(&mut self) -> impl Iterator<Item = &mut Table> {
        let Self { cities, teams, referees, fixture, availability } = self;
        [cities, teams, referees, fixture, availability].into_iter().flatten()
    }
}

/// A [`Source`], which the file may give by its path alone.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table(pub Source);

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.clone().portable().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Table {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PathOrSource).map(|source| Self(source.portable()))
    }
}

struct PathOrSource;

impl<'de> Visitor<'de> for PathOrSource {
    type Value = Source;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("the name of a file")
    }

    fn visit_str<E>(self, path: &str) -> Result<Source, E> {
        let is_workbook =
            |file: &str| [".xlsx", ".xlsm", ".xls", ".ods"].iter().any(|end| file.ends_with(end));
        Ok(match path.rsplit_once('#') {
            Some((file, sheet)) if is_workbook(&file.to_lowercase()) => {
                Source::new(file).sheet(sheet)
            }
            _ => Source::new(path),
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<Source, A::Error> {
        Source::deserialize(MapAccessDeserializer::new(keys))
    }
}

impl JsonSchema for Table {
    fn schema_name() -> Cow<'static, str> {
        "Table".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "description": "A file, as \"teams.csv\" or \"league.xlsx#Teams\", or a file and how to read it.",
            "anyOf": [{ "type": "string" }, generator.subschema_for::<Source>()],
        })
    }
}

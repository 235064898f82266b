//! The way from a file or a builder to a [`League`]: read it, add its tables, resolve it.

use std::path::Path;

use super::League;
use super::file::LeagueBuilder;
use super::read::{self, Provenance, Syntax};
use super::resolve;
use crate::Error;
use crate::text::{Text, read_text, tidied};

impl League {
    /// Reads a league file in TOML or JSON, with the tables that it names.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        league_file(path.as_ref())
    }

    /// Reads a league from TOML. Tables are looked for in the working directory.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        league(text, Syntax::Toml, None)
    }

    /// Reads a league from JSON. Tables are looked for in the working directory.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        league(text, Syntax::Json, None)
    }
}

impl LeagueBuilder {
    /// Checks the league, exactly as if it had been read from a file.
    pub fn build(self) -> Result<League, Error> {
        with_tables(self, Provenance::default())
    }
}

fn league_file(path: &Path) -> Result<League, Error> {
    let Text { text, note, .. } = read_text(path)?;
    let named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
    let is_json = named_json || text.trim_start().starts_with('{');
    let syntax = if is_json { Syntax::Json } else { Syntax::Toml };
    let mut league = league(&text, syntax, Some(path)).map_err(|error| error.in_file(path))?;
    league.warnings.extend(note);
    Ok(league)
}

fn league(text: &str, syntax: Syntax, file: Option<&Path>) -> Result<League, Error> {
    let text = tidied(text);
    let root = read::parse(&text, syntax)?;
    with_tables(read::league(&root)?, Provenance::new(file, &root))
}

fn with_tables(
    mut written: LeagueBuilder,
    mut provenance: Provenance<'_>,
) -> Result<League, Error> {
    read::tables::load(&mut written, &mut provenance)?;
    read::add_duty_teams(&mut written);
    resolve::league(&written, &provenance)
}

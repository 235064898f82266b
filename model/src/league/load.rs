//! The way from a file or a builder to a [`League`]: read it, add its tables, resolve it.

use std::path::Path;

use super::file::{LeagueBuilder, Tables};
use super::read::{self, Provenance, Syntax};
use super::workbook::{self, Reading};
use super::{League, resolve};
use crate::Error;
use crate::rows::Source;
use crate::rows::workbook::is_workbook;
use crate::text::{Node, Text, decode, read_bytes, tidied};

impl League {
    /// Reads a league file in TOML or JSON, or a workbook, with the tables that it names.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Document::open(path)?.load(Some(path), None)
    }

    /// Reads a league from TOML. Tables are looked for in the working directory.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Document::of_text(text, Syntax::Toml).load(None, None)
    }

    /// Reads a league from JSON. Tables are looked for in the working directory.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Document::of_text(text, Syntax::Json).load(None, None)
    }
}

impl LeagueBuilder {
    /// Checks the league, exactly as if it had been read from a file.
    pub fn build(mut self) -> Result<League, Error> {
        let mut provenance = Provenance::default();
        read::tables::load(&mut self, &mut provenance)?;
        resolved(self, provenance)
    }
}

/// A league file of any form, not yet checked.
pub(super) enum Document {
    Text(Text, Syntax),
    Workbook(Reading),
}

impl Document {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (bytes, in_file) = (read_bytes(path)?, |error: Error| error.in_file(path));
        if is_workbook(&bytes) {
            return workbook::read(&bytes, path).map(Self::Workbook).map_err(in_file);
        }
        let mut text = decode(&bytes, None).map_err(in_file)?;
        text.note = text.note.map(|note| format!("{}: {note}", path.display()));
        let named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
        let is_json = named_json || text.text.trim_start().starts_with('{');
        Ok(Self::Text(text, if is_json { Syntax::Json } else { Syntax::Toml }))
    }

    pub fn of_text(text: &str, syntax: Syntax) -> Self {
        Self::Text(Text { text: tidied(text).into_owned(), note: None }, syntax)
    }

    /// `own` is given all that the file itself says, which leaves out the rows of other files.
    pub fn load(
        &self,
        file: Option<&Path>,
        own: Option<&mut LeagueBuilder>,
    ) -> Result<League, Error> {
        let in_file = |error| file.into_iter().fold(error, Error::in_file);
        match self {
            Self::Text(Text { text, note }, syntax) => {
                let root = read::parse(text, *syntax).map_err(in_file)?;
                let mut league = league(&root, file, &[], own).map_err(in_file)?;
                league.warnings.extend(note.clone());
                Ok(league)
            }
            Self::Workbook(Reading { root, pasted, unread, doubts, .. }) => {
                let reworded = |error: Error| in_file(error).reworded(&workbook::in_its_words);
                let mut league = league(root, file, pasted, own).map_err(reworded)?;
                let unread =
                    unread.iter().chain(doubts).map(|warning| in_file(warning.clone()).to_string());
                let others = league.warnings.iter().map(|warning| workbook::in_its_words(warning));
                league.warnings = unread.chain(others).collect();
                Ok(League { is_workbook: true, ..league })
            }
        }
    }
}

/// `pasted` are sheets of the file itself, to be read as tables of availability.
fn league(
    root: &Node<'_>,
    file: Option<&Path>,
    pasted: &[String],
    mut own: Option<&mut LeagueBuilder>,
) -> Result<League, Error> {
    let (mut written, mut provenance) = (read::league(root)?, Provenance::new(file, root));
    own.iter_mut().for_each(|own| own.clone_from(&written));
    read::tables::load(&mut written, &mut provenance)?;
    let (unavailable, available) = (written.unavailable.len(), written.available.len());
    for sheet in pasted {
        let source = Source::new(file.and_then(Path::file_name).unwrap_or_default()).sheet(sheet);
        written.tables = Some(Tables::new().availability(source));
        provenance.on_sheet(sheet, |provenance| read::tables::load(&mut written, provenance))?;
    }
    if let Some(own) = own {
        own.unavailable.extend_from_slice(&written.unavailable[unavailable..]);
        own.available.extend_from_slice(&written.available[available..]);
    }
    resolved(written, provenance)
}

fn resolved(mut written: LeagueBuilder, provenance: Provenance<'_>) -> Result<League, Error> {
    read::add_duty_teams(&mut written);
    resolve::league(written, provenance)
}

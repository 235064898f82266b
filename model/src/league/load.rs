//! The way from a file or a builder to a [`League`]: read it, add its tables, resolve it.

use std::path::Path;

use matchday_sheets::decode::{Decoded, decode};
use matchday_sheets::workbook::is_workbook;

use super::file::{LeagueBuilder, Tables};
use super::read::{self, Provenance, Syntax};
use super::workbook::{self, Reading};
use super::{League, resolve};
use crate::Error;
use crate::fingerprint::{Fingerprint, sha256};
use crate::rows::Source;
use crate::text::{Node, tidied};
use crate::world::{Inputs, World};

impl League {
    /// Reads a league file in TOML or JSON, or a workbook, with the tables that it names.
    pub fn read(world: &dyn World, path: &Path) -> Result<Self, Error> {
        Self::of_file(&Inputs::new(world), path)
    }

    /// Reads a league from TOML, and its tables from `world`.
    pub fn from_toml_in(world: &dyn World, text: &str) -> Result<Self, Error> {
        Document::of_text(text, Syntax::Toml).load(&Inputs::new(world), None)
    }

    /// Reads a league from JSON, and its tables from `world`.
    pub fn from_json_in(world: &dyn World, text: &str) -> Result<Self, Error> {
        Document::of_text(text, Syntax::Json).load(&Inputs::new(world), None)
    }

    pub(crate) fn of_file(inputs: &Inputs<'_>, path: &Path) -> Result<Self, Error> {
        Document::open(inputs, path)?.load(inputs, None)
    }
}

impl LeagueBuilder {
    /// Checks the league, exactly as if it had been read from a file, with its tables from `world`.
    pub fn build_in(mut self, world: &dyn World) -> Result<League, Error> {
        let (inputs, mut provenance) = (Inputs::new(world), Provenance::default());
        read::tables::load(&inputs, &mut self, &mut provenance)?;
        let fingerprint = Fingerprint::of([self.keys().to_string()]);
        resolved(self, provenance).map(|league| League { fingerprint, ..league })
    }
}

/// A league file of any form, not yet checked.
pub(super) struct Document<'a> {
    origin: Origin<'a>,
    pub form: Form,
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    File(&'a Path),
    Text(&'a str),
}

pub(super) enum Form {
    Text(Decoded, Syntax),
    Workbook(Reading),
}

impl<'a> Document<'a> {
    pub fn open(inputs: &Inputs<'_>, path: &'a Path) -> Result<Self, Error> {
        let (bytes, in_file) = (inputs.bytes(path)?, |error: Error| error.in_file(path));
        let form = if is_workbook(&bytes) {
            Form::Workbook(workbook::read(&bytes, path).map_err(in_file)?)
        } else {
            let mut text = decode(&bytes, None).map_err(|error| in_file(error.into()))?;
            text.note = text.note.map(|note| format!("{}: {note}", path.display()));
            let named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
            let is_json = named_json || text.text.trim_start().starts_with('{');
            Form::Text(text, if is_json { Syntax::Json } else { Syntax::Toml })
        };
        Ok(Self { origin: Origin::File(path), form })
    }

    pub fn of_text(text: &'a str, syntax: Syntax) -> Self {
        let form = Form::Text(Decoded { text: tidied(text).into_owned(), note: None }, syntax);
        Self { origin: Origin::Text(text), form }
    }

    fn file(&self) -> Option<&'a Path> {
        if let Origin::File(file) = self.origin { Some(file) } else { None }
    }

    /// `own` is given all that the file itself says, which leaves out the rows of other files.
    pub fn load(
        &self,
        inputs: &Inputs<'_>,
        own: Option<&mut LeagueBuilder>,
    ) -> Result<League, Error> {
        let in_file = |error| self.file().into_iter().fold(error, Error::in_file);
        match &self.form {
            Form::Text(Decoded { text, note }, syntax) => {
                let root = read::parse(text, *syntax).map_err(in_file)?;
                let mut league = self.league(inputs, &root, &[], own).map_err(in_file)?;
                league.warnings.extend(note.clone());
                Ok(league)
            }
            Form::Workbook(Reading { root, pasted, unread, doubts, .. }) => {
                let worded = |error: Error| in_file(error).worded(&workbook::wording);
                let mut league = self.league(inputs, root, pasted, own).map_err(worded)?;
                let unread =
                    unread.iter().chain(doubts).map(|warning| in_file(warning.clone()).to_string());
                league.warnings.splice(..0, unread);
                Ok(league)
            }
        }
    }

    /// `pasted` are sheets of the file itself, to be read as tables of availability.
    fn league(
        &self,
        inputs: &Inputs<'_>,
        root: &Node<'_>,
        pasted: &[String],
        mut own: Option<&mut LeagueBuilder>,
    ) -> Result<League, Error> {
        let file = self.file();
        let (mut written, mut provenance) = (read::league(root)?, Provenance::new(file, root));
        if let Form::Workbook(_) = self.form {
            provenance.wording = Some(workbook::wording);
        }
        own.iter_mut().for_each(|own| own.clone_from(&written));
        read::tables::load(inputs, &mut written, &mut provenance)?;
        let (unavailable, available) = (written.unavailable.len(), written.available.len());
        for sheet in pasted {
            let source = Source::new(file.and_then(Path::file_name).unwrap_or_default());
            written.tables = Some(Tables::new().availability(source.sheet(sheet)));
            provenance.on_sheet(sheet, |provenance| {
                read::tables::load(inputs, &mut written, provenance)
            })?;
        }
        if let Some(own) = own {
            own.unavailable.extend_from_slice(&written.unavailable[unavailable..]);
            own.available.extend_from_slice(&written.available[available..]);
        }
        let with_rows =
            (!provenance.tables.is_empty()).then(|| sha256([written.keys().to_string()]));
        let league = resolved(written, provenance)?;
        let files: Vec<_> =
            league.files.iter().map(|file| inputs.bytes(file)).collect::<Result<_, _>>()?;
        let text = if let Origin::Text(text) = self.origin { text } else { "" };
        let input = sha256([text.as_bytes()].into_iter().chain(files.iter().map(|file| &file[..])));
        Ok(League { fingerprint: Fingerprint { input, with_rows }, ..league })
    }
}

fn resolved(mut written: LeagueBuilder, provenance: Provenance<'_>) -> Result<League, Error> {
    read::respell_withdrawals(&mut written);
    read::add_duty_teams(&mut written);
    resolve::league(written, provenance)
}

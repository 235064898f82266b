//! A league file from one of its forms to another.

use std::ffi::OsStr;
use std::path::Path;

use toml_parser::lexer::TokenKind;

use super::load::{Document, Form};
use super::read::Syntax;
use super::{League, LeagueBuilder, Tables, workbook};
use crate::Error;
use crate::text::clean;
use crate::world::{Inputs, World};

/// A league as its file has it, to be written again as TOML, as JSON or as a workbook.
///
/// ```
/// use matchday_model::league::{League, LeagueFile};
///
/// let file = LeagueFile::from_toml("teams = [{ name = 'Ash' }, { name = 'Elm' }] # So far.")?;
/// assert_eq!(League::from_json(&file.to_json())?.rounds(), 2);
/// assert!(file.notes()[0].starts_with("So far."));
/// # Ok::<(), matchday_model::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct LeagueFile {
    written: LeagueBuilder,
    league: League,
    notes: Vec<String>,
    unread: Vec<String>,
}

impl LeagueFile {
    /// Reads and checks a league, as [`League::read`] does.
    pub fn read(world: &dyn World, path: &Path) -> Result<Self, Error> {
        let inputs = Inputs::new(world);
        Self::new(&inputs, &Document::open(&inputs, path)?)
    }

    /// Reads and checks a league, as [`League::from_toml_in`] does.
    pub fn from_toml_in(world: &dyn World, text: &str) -> Result<Self, Error> {
        Self::new(&Inputs::new(world), &Document::of_text(text, Syntax::Toml))
    }

    fn new(inputs: &Inputs<'_>, document: &Document<'_>) -> Result<Self, Error> {
        let mut written = LeagueBuilder::default();
        let league = document.load(inputs, Some(&mut written))?;
        let (notes, unread) = match &document.form {
            Form::Text(text, Syntax::Toml) => (comments(&text.text), Vec::new()),
            Form::Text(_, Syntax::Json) => Default::default(),
            Form::Workbook(reading) => {
                (reading.notes.clone(), reading.unread.iter().map(Error::to_string).collect())
            }
        };
        Ok(Self { written, league, notes, unread })
    }

    /// Whether these bytes are a league's workbook, even one with mistakes.
    pub fn is_league_workbook(bytes: &[u8]) -> bool {
        workbook::is_league(bytes)
    }

    /// The league that it describes.
    pub fn league(&self) -> &League {
        &self.league
    }

    /// The comments of a TOML file, or the notes in a workbook. JSON has no place for them.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The sheets and columns of a workbook that are not read, and so are not written either.
    pub fn unread(&self) -> &[String] {
        &self.unread
    }

    /// Leaves out the notes.
    pub fn without_notes(self) -> Self {
        Self { notes: Vec::new(), ..self }
    }

    /// Keeps its meaning in another file: the name that it had from its own file, and the way to
    /// its tables. `new_stem` is the new file's name without its extension, and `way_back` leads
    /// from the new file's folder to the old one's.
    pub fn moved(mut self, new_stem: &OsStr, way_back: &Path) -> Self {
        let Some(old) = self.league.files.first() else { return self };
        if old.file_stem() != Some(new_stem) {
            self.written.name.get_or_insert_with(|| self.league.name.clone());
        }
        for table in self.written.tables.iter_mut().flat_map(Tables::all_mut) {
            table.0 = table.0.clone().relative_to(way_back);
        }
        self
    }

    /// As TOML, with the notes as comments at its end.
    pub fn to_toml(&self) -> String {
        let notes: String = self.notes.iter().map(|note| format!("# {note}\n")).collect();
        [self.written.to_toml(), notes].join(if self.notes.is_empty() { "" } else { "\n" })
    }

    /// As JSON.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", self.written.keys())
    }

    /// As an xlsx workbook, with the notes on a sheet of their own.
    #[cfg(feature = "xlsx")]
    pub fn to_xlsx(&self) -> Result<Vec<u8>, Error> {
        workbook::write(&self.written.keys(), &self.notes)
    }
}

/// A comment after a value is followed by that line.
fn comments(toml: &str) -> Vec<String> {
    let comment = |token: toml_parser::lexer::Token| {
        let (before, text) = toml[..token.span().end()].split_at(token.span().start());
        let text = clean(&text[1..]);
        match clean(before.rsplit('\n').next().unwrap_or_default()) {
            line if line.is_empty() => text,
            line => format!("{text} (beside {line})"),
        }
    };
    let tokens = toml_parser::Source::new(toml).lex();
    let comments = tokens.filter(|token| token.kind() == TokenKind::Comment).map(comment);
    comments.filter(|text| !text.is_empty()).collect()
}

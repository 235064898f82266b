//! A league file from one of its forms to another.

use std::path::{Component, Path, PathBuf};

use serde_json::Value as Json;
use toml_parser::lexer::TokenKind;

use super::load::Document;
use super::read::Syntax;
use super::{League, LeagueBuilder, workbook};
use crate::Error;
use crate::text::{clean, read_bytes};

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
    /// Reads and checks a league, as [`League::from_path`] does.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::new(&Document::open(path)?, Some(path))
    }

    /// Reads and checks a league, as [`League::from_toml`] does.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Self::new(&Document::of_text(text, Syntax::Toml), None)
    }

    fn new(document: &Document, file: Option<&Path>) -> Result<Self, Error> {
        let mut written = LeagueBuilder::default();
        let league = document.load(file, Some(&mut written))?;
        let (notes, unread) = match document {
            Document::Text(text, Syntax::Toml) => (comments(&text.text), Vec::new()),
            Document::Text(_, Syntax::Json) => Default::default(),
            Document::Workbook(reading) => {
                (reading.notes.clone(), reading.unread.iter().map(Error::to_string).collect())
            }
        };
        Ok(Self { written, league, notes, unread })
    }

    /// Whether the file is a league's workbook, even one with mistakes.
    #[doc(hidden)]
    pub fn is_workbook(path: &Path) -> bool {
        path.is_file() && read_bytes(path).is_ok_and(|bytes| workbook::is_league(&bytes))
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

    /// Keeps its meaning in a file at `path`: the name that it had from its own file, and the way
    /// to its tables.
    pub fn moved_to(mut self, path: impl AsRef<Path>) -> Self {
        let (new, Some(old)) = (path.as_ref(), self.league.files.first()) else { return self };
        if old.file_stem() != new.file_stem() {
            self.written.name.get_or_insert_with(|| self.league.name.clone());
        }
        if let Some((tables, way_back)) = self.written.tables.as_mut().zip(way_between(new, old)) {
            for table in tables.all_mut() {
                table.0 = table.0.clone().relative_to(&way_back);
            }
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
        format!("{:#}\n", self.keys())
    }

    /// As an xlsx workbook, with the notes on a sheet of their own.
    #[cfg(feature = "xlsx")]
    pub fn to_xlsx(&self) -> Result<Vec<u8>, Error> {
        workbook::write(&self.keys(), &self.notes)
    }

    /// Only those that say something.
    fn keys(&self) -> Json {
        let written = LeagueBuilder { format: Some(1), ..self.written.clone() };
        let mut keys = serde_json::to_value(written).expect("a league that was read is all text");
        drop_empty(&mut keys);
        if let Json::Object(keys) = &mut keys {
            keys.retain(|_, list| list.as_array().is_none_or(|items| !items.is_empty()));
        }
        keys
    }
}

/// An empty list stays, since it selects nobody where no list selects all.
fn drop_empty(value: &mut Json) {
    match value {
        Json::Array(items) => items.iter_mut().for_each(drop_empty),
        Json::Object(keys) => keys.retain(|_, value| {
            drop_empty(value);
            !value.is_null() && value.as_object().is_none_or(|keys| !keys.is_empty())
        }),
        _ => {}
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

/// From the folder of one file to that of the other; `None` if either is missing.
fn way_between(from: &Path, to: &Path) -> Option<PathBuf> {
    let folder = |file: &Path| std::path::absolute(file).ok()?.parent()?.canonicalize().ok();
    let (from, to) = (folder(from)?, folder(to)?);
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let way = if shared == 0 { to } else { up.chain(to.components().skip(shared)).collect() };
    // A league file holds only Unicode.
    Some(way.to_string_lossy().into_owned().into())
}

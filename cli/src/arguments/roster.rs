//! An argument that lists teams or referees.

use std::path::{Path, PathBuf};

use matchday_app::extension;
use matchday_model::tables::{Roster, Source};

/// One word is a number, a file or names with commas between; several are names.
pub fn roster(words: &[String], source: impl Fn(&Path) -> Source) -> Roster {
    let [word] = words else { return Roster::Names(words.to_vec()) };
    let path = Path::new(word);
    let is_table = ["csv", "tsv", "txt", "xlsx", "xls", "ods"].contains(&&*extension(path));
    match word.parse() {
        Ok(count) => Roster::Count(count),
        Err(_) if is_table || path.exists() => Roster::Table(source(path)),
        Err(_) => Roster::Names(word.split(',').map(str::to_owned).collect()),
    }
}

pub fn file_of(roster: &Roster) -> Option<PathBuf> {
    if let Roster::Table(source) = roster { Some(source.file().to_owned()) } else { None }
}

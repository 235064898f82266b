//! All the outputs of one command, checked before any work is done.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use matchday_app::Contents;

use super::copies;
use super::destination::Destination;
use super::ledger::{Digest, Ledger};
use super::place::{identity, resolve, shown};
use super::staged::{check_replaceable, temporary_in};
use super::{cannot_write, create_folder};
use crate::failure::{Failure, Result};

/// No league is larger, so a larger file is not looked into.
const LARGEST_LEAGUE_BYTES: u64 = 32 << 20;

/// Whom an output is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    Organiser,
    /// Its folder may be on the web, so its copies are kept beside the league.
    Public,
}

/// The inputs and the outputs of a command. A folder that it made goes again if it stays empty.
pub struct Plan {
    inputs: Vec<PathBuf>,
    resolved_inputs: Rc<[PathBuf]>,
    /// The league's folder.
    home: Option<PathBuf>,
    /// By identity, each output as it was spelt.
    outputs: HashMap<PathBuf, PathBuf>,
    /// The deepest last.
    new_folders: Vec<PathBuf>,
}

impl Plan {
    pub fn new(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        // A pipe is no file to protect, and opening one again may wait for ever.
        let inputs = inputs.into_iter().map(|path| path.as_ref().to_owned());
        let inputs = Vec::from_iter(inputs.filter(|path| path.is_file()));
        let resolved_inputs = inputs.iter().filter_map(|path| resolve(path).ok()).collect();
        Self { inputs, resolved_inputs, home: None, outputs: HashMap::new(), new_folders: vec![] }
    }

    /// Keeps the copies of a season's files in one place, beside its league.
    pub fn for_league(mut self, league: &Path) -> Self {
        let league = resolve(league).ok().filter(|league| league.is_file());
        self.home = league.and_then(|league| Some(league.parent()?.to_owned()));
        self
    }

    /// Makes a folder. Call it before any output that may lie in the folder is added.
    pub fn make_folder(&mut self, path: &Path) -> Result<()> {
        let missing = path.ancestors().take_while(|it| !it.as_os_str().is_empty() && !it.exists());
        self.new_folders.extend(Vec::from_iter(missing).into_iter().rev().map(PathBuf::from));
        create_folder(path)
    }

    /// Adds a file. It fails if the file cannot be written, or is an input, a league or another output.
    pub fn file(&mut self, path: &Path, audience: Audience) -> Result<Destination> {
        let (resolved, disposable) = (self.claim(path)?, disposable(path)?);
        self.destination(path, resolved, audience, disposable)
    }

    /// Adds a league, which takes the place of a different file only by `force`.
    pub fn league(&mut self, path: &Path, contents: &[u8], force: bool) -> Result<Destination> {
        let resolved = self.claim(path)?;
        if !force && fs::read(path).is_ok_and(|old| !old.is_empty() && old != contents) {
            let cause = "it exists already\n  help: add --force to replace it";
            return Err(Failure::in_file(path, cause));
        }
        self.destination(path, resolved, Audience::Organiser, None)
    }

    /// Adds the files with these names in a folder that has been made, as [`Plan::file`] does.
    pub fn folder(&mut self, path: &Path, names: &[impl AsRef<Path>]) -> Result<Destination> {
        for file in names.iter().map(|name| path.join(name)) {
            self.claim(&file)?;
            disposable(&file)?;
        }
        let resolved = resolve(path).map_err(|error| cannot_write(path, &error))?;
        let mut folder = self.destination(path, resolved, Audience::Public, None)?;
        // Calendars and a certificate may share a folder, and each has its own record.
        let kind = names.first().and_then(|name| name.as_ref().extension()).unwrap_or_default();
        folder.ledger = Ledger::new(&folder.ledger.root, &folder.resolved.join(kind));
        Ok(folder)
    }

    /// The ledger of a schedule that is read, if it lies in a folder.
    pub fn ledger_of(&self, input: &Path) -> Option<Ledger> {
        let resolved = resolve(input).ok().filter(|input| input.is_file())?;
        Some(self.ledger(&resolved, Audience::Organiser))
    }

    /// The ledger of what has been published of a league, if that lies in a folder.
    pub fn ledger_of_league(&self, name: &str) -> Option<Ledger> {
        Some(Ledger::of_league(self.home.as_ref()?, name))
    }

    /// Fails if the file is an input or another output, or is one that cannot be replaced now.
    pub fn claim(&mut self, path: &Path) -> Result<PathBuf> {
        let refusal =
            |cause| Failure::in_file(path, format!("{cause}\n  help: choose another name"));
        let resolved = resolve(path).map_err(|error| cannot_write(path, &error))?;
        let is_it = |input: &&PathBuf| {
            resolved.is_file() && same_file::is_same_file(input, &resolved).unwrap_or(false)
        };
        if let Some(input) = self.inputs.iter().find(is_it) {
            return Err(refusal(format!(
                "writing it would overwrite the input {}",
                input.display()
            )));
        }
        if let Some(other) = self.outputs.insert(identity(&resolved), path.to_owned()) {
            let other = other.display();
            return Err(refusal(format!(
                "another output of this command goes there too, as {other}"
            )));
        }
        check_replaceable(&resolved).map_err(|error| cannot_write(path, &error))?;
        Ok(resolved)
    }

    fn destination(
        &self,
        path: &Path,
        resolved: PathBuf,
        audience: Audience,
        disposable: Option<Digest>,
    ) -> Result<Destination> {
        let (is_folder, ledger) = (resolved.is_dir(), self.ledger(&resolved, audience));
        let folder = resolved.parent().filter(|_| !is_folder).unwrap_or(&resolved);
        temporary_in(folder).map_err(|error| cannot_write(path, &error))?;
        let copies = ledger.root.join(copies::FOLDER);
        if resolved.exists() && copies.exists() {
            temporary_in(&copies).map_err(|error| {
                let cause = format!("no copy can be kept in {}", shown(&copies).display());
                cannot_write(path, &io::Error::other(format!("{cause}: {}", error.kind())))
            })?;
        }
        Ok(Destination {
            path: path.to_owned(),
            resolved,
            is_folder,
            ledger,
            inputs: Rc::clone(&self.resolved_inputs),
            disposable: HashSet::from_iter(disposable),
            written: Vec::new(),
            kept: None,
        })
    }

    /// Beside the league, or beside an output of the organiser's that lies somewhere else.
    fn ledger(&self, resolved: &Path, audience: Audience) -> Ledger {
        let beside = resolved.parent().unwrap_or(resolved);
        let suits = |home: &&Path| {
            let belongs = audience == Audience::Public
                || resolved.starts_with(home)
                || Ledger::new(home, resolved).exists();
            belongs && (*home == beside || temporary_in(home).is_ok())
        };
        Ledger::new(self.home.as_deref().filter(suits).unwrap_or(beside), resolved)
    }
}

impl Drop for Plan {
    fn drop(&mut self) {
        // It fails, as it should, on a folder that is not empty.
        self.new_folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
    }
}

/// What the file at `path` holds now.
pub fn contents(path: &Path) -> Contents {
    match fs::metadata(path) {
        Err(_) => Contents::Nothing,
        Ok(file) if file.len() > LARGEST_LEAGUE_BYTES => Contents::Other,
        Ok(_) => fs::read(path).map_or(Contents::Other, |bytes| Contents::of(path, &bytes)),
    }
}

/// Refuses a league, and gives the digest of contents that are not worth a copy.
fn disposable(path: &Path) -> Result<Option<Digest>> {
    match contents(path) {
        Contents::League => Err(Failure::in_file(
            path,
            "it is a league, which this output would overwrite\n  help: choose another name",
        )),
        Contents::Nothing => Ok(Digest::of_file(path).ok()),
        Contents::ClubsPage | Contents::Other => Ok(None),
    }
}

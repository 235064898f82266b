//! An output that has been checked, and keeps a copy of whatever it replaces.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use super::copies::{self, Copies, OldFiles};
use super::ledger::{Digest, Ledger, Record, Worth};
use super::place::shown;
use super::staged::Staged;
use super::{cannot_write, remove};
use crate::failure::{Failure, Result};
use crate::terminal;

/// A file that has stood this long may have been sent to somebody.
const IN_USE_AFTER: Duration = Duration::from_secs(3600);

/// A file, or a folder of files that are written together.
pub struct Destination {
    /// As the user spelt it.
    pub path: PathBuf,
    pub(super) resolved: PathBuf,
    pub(super) is_folder: bool,
    pub(super) ledger: Ledger,
    /// The resolved paths of the command's inputs.
    pub(super) inputs: Rc<[PathBuf]>,
    /// Contents that need no copy: what this run has saved on its way, and results with no schedule.
    pub(super) disposable: HashSet<Digest>,
    pub(super) written: Vec<Digest>,
    pub(super) kept: Option<Kept>,
}

/// The copy of what was at an output's path before this run.
pub struct Kept {
    pub path: PathBuf,
    /// Whether that is known to have changed since Matchday wrote it.
    pub was_edited: bool,
}

impl Destination {
    pub fn write(&mut self, contents: impl AsRef<[u8]>) -> Result<()> {
        self.replace(vec![Staged::of(&self.path, contents.as_ref())?], &[])
    }

    /// Removes the files `obsolete`, and then puts the `staged` ones in place.
    pub fn replace(&mut self, staged: Vec<Staged>, obsolete: &[PathBuf]) -> Result<()> {
        let mut new = BTreeMap::from_iter(obsolete.iter().map(|path| (path.clone(), None)));
        for file in &staged {
            let digest = Digest::of_file(&file.temporary);
            let digest = digest.map_err(|error| cannot_write(&file.path, &error))?;
            new.insert(file.path.clone(), Some(digest));
        }
        let mut record = self.ledger.read();
        self.keep(&new, &mut record).map_err(|error| {
            let folder = shown(&self.ledger.root.join(copies::FOLDER));
            let cause = format!("no copy of the old one can be kept in {}", folder.display());
            Failure::in_file(&self.path, format_args!("cannot be written: {cause}: {error}"))
        })?;
        obsolete.iter().try_for_each(|path| remove(path))?;
        staged.into_iter().try_for_each(Staged::commit)?;

        self.written = new.into_values().flatten().collect();
        self.disposable = self.written.iter().cloned().collect();
        if let Some(record) = record {
            self.note_written(record);
        }
        Ok(())
    }

    /// Keeps a copy, and says where, unless the `new` contents lose nothing.
    fn keep(
        &mut self,
        new: &BTreeMap<PathBuf, Option<Digest>>,
        record: &mut Option<Record>,
    ) -> io::Result<()> {
        let mut old = OldFiles { files: Vec::new(), is_folder: self.is_folder };
        for path in new.keys().filter(|path| fs::metadata(path).is_ok_and(|it| it.len() > 0)) {
            old.files.push((path.clone(), Digest::of_file(path)?));
        }
        let is_lost = |(path, digest): &(PathBuf, Digest)| {
            new[path].as_ref() != Some(digest) && !self.disposable.contains(digest)
        };
        if !old.files.iter().any(is_lost) {
            return Ok(());
        }
        let record = record.get_or_insert_default();
        let written: HashSet<_> = record.written.iter().collect();
        let is_ours = old.files.iter().all(|(_, digest)| written.contains(digest));
        let (was_edited, worth) = (!is_ours && !written.is_empty(), worth(&old, is_ours, record));
        let folder = self.ledger.root.join(copies::FOLDER);
        let mut copies = Copies { folder, list: &mut record.copies };
        let copy = shown(&copies.keep(&self.resolved, &old, worth)?);
        copies.prune(&self.inputs);

        let is_for_good = record.copies.last().is_some_and(|copy| copy.worth == Worth::Original);
        let for_how_long = if is_for_good { "" } else { ", until newer copies push it out" };
        let (path, place) = (self.path.display(), copy.display());
        terminal::note(format_args!("note: the old {path} is kept as {place}{for_how_long}"));
        self.kept.get_or_insert(Kept { path: copy, was_edited });
        Ok(())
    }

    fn note_written(&self, record: Record) {
        let is_in_use = record.is_in_use && record.written == self.written;
        // Without the record, the file is taken for somebody's own and kept for good.
        let _ = self.ledger.write(&Record { written: self.written.clone(), is_in_use, ..record });
    }

    /// Notes the schedule that was just written, against which later edits are known.
    pub fn remember_schedule(&self, json: &str) -> io::Result<()> {
        self.note_written(self.ledger.read().unwrap_or_default());
        self.ledger.remember_schedule(json)
    }

    /// Notes that what was just written has been published.
    pub fn mark_in_use(&self) {
        self.ledger.mark_in_use();
    }

    pub fn kept(&self) -> Option<&Kept> {
        self.kept.as_ref()
    }
}

fn worth(old: &OldFiles, is_ours: bool, record: &Record) -> Worth {
    let has_stood = |(path, _): &(PathBuf, Digest)| {
        let modified = fs::metadata(path).and_then(|file| file.modified());
        modified.is_ok_and(|time| time.elapsed().is_ok_and(|age| age >= IN_USE_AFTER))
    };
    if record.copies.is_empty() || !is_ours {
        Worth::Original
    } else if record.is_in_use || old.files.iter().any(has_stood) {
        Worth::InUse
    } else {
        Worth::Draft
    }
}

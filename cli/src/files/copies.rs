//! The copies that are kept of what an output replaces, and which of them may go.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::ledger::{Digest, KeptCopy, Worth};

pub(super) const FOLDER: &str = "matchday-kept";
/// How many drafts of one output are kept, and as many that were in use.
const MOST_COPIES: usize = 10;
/// What those may take, beside the newest of each kind.
const MOST_BYTES: u64 = 100_000_000;

/// What is at an output's path now: one file, or some files of a folder.
pub(super) struct OldFiles {
    pub files: Vec<(PathBuf, Digest)>,
    pub is_folder: bool,
}

/// The copies of one output.
pub(super) struct Copies<'a> {
    pub folder: PathBuf,
    /// The oldest first.
    pub list: &'a mut Vec<KeptCopy>,
}

impl OldFiles {
    fn read(copy: &Path) -> io::Result<Self> {
        let is_folder = copy.is_dir();
        let paths = match is_folder {
            true => fs::read_dir(copy)?.map(|it| Ok(it?.path())).collect::<io::Result<_>>()?,
            false => vec![copy.to_owned()],
        };
        let files = paths.into_iter().map(|path| Digest::of_file(&path).map(|it| (path, it)));
        Ok(Self { files: files.collect::<io::Result<_>>()?, is_folder })
    }

    fn digest(&self) -> Digest {
        let line = |(path, digest): &(PathBuf, Digest)| {
            let name = path.file_name().filter(|_| self.is_folder).unwrap_or_default();
            format!("{} {}\n", digest.0, name.display())
        };
        let mut lines = Vec::from_iter(self.files.iter().map(line));
        lines.sort();
        Digest::of(lines.concat().as_bytes())
    }

    /// Copies them to `copy`, which must not exist, and returns their size.
    fn copy_to(&self, copy: &Path) -> io::Result<u64> {
        if self.is_folder { fs::create_dir(copy) } else { File::create_new(copy).map(drop) }?;
        let copy_one = |(old, _): &(PathBuf, Digest)| {
            let name = old.file_name().filter(|_| self.is_folder);
            let new = name.map_or(copy.to_owned(), |name| copy.join(name));
            let (mut from, mut to) = (File::open(old)?, File::create(new)?);
            let facts = from.metadata()?;
            // Some file systems have no modes or times, and the contents matter more.
            let _ = to.set_permissions(facts.permissions());
            let bytes = io::copy(&mut from, &mut to)?;
            let _ = facts.modified().and_then(|time| to.set_modified(time));
            to.sync_data().map(|()| bytes)
        };
        self.files.iter().map(copy_one).sum::<io::Result<u64>>().inspect_err(|_| remove(copy))
    }
}

impl Copies<'_> {
    /// Returns where `old`, which is at `output`, can be had back from.
    pub fn keep(&mut self, output: &Path, old: &OldFiles, worth: Worth) -> io::Result<PathBuf> {
        let digest = old.digest();
        let same = self.list.iter().position(|copy| copy.digest == digest && self.is_intact(copy));
        let copy = match same.map(|at| self.list.remove(at)) {
            Some(copy) => KeptCopy { worth: worth.max(copy.worth), ..copy },
            None => {
                fs::create_dir_all(&self.folder)?;
                // An empty folder would only puzzle whoever finds it.
                let tidy = |_: &_| drop(fs::remove_dir(&self.folder));
                let (name, bytes) = self.copy_under_a_new_name(output, old).inspect_err(tidy)?;
                KeptCopy { name, digest, bytes, worth }
            }
        };
        let path = self.folder.join(&copy.name);
        self.list.push(copy);
        Ok(path)
    }

    /// `season.json` is kept as `season.1.json`, then as `season.2.json`.
    fn copy_under_a_new_name(&self, output: &Path, old: &OldFiles) -> io::Result<(String, u64)> {
        let (stem, extension) = match old.is_folder {
            true => (output.file_name(), None),
            false => (output.file_stem(), output.extension()),
        };
        // The number must not make the name too long for the system.
        let stem: String = stem.unwrap_or_default().to_string_lossy().chars().take(56).collect();
        let end = extension.map(|end| format!(".{}", end.display())).unwrap_or_default();
        let number_of =
            |copy: &KeptCopy| copy.name.strip_suffix(&end)?.rsplit('.').next()?.parse::<u32>().ok();
        let mut number = u64::from(self.list.iter().filter_map(number_of).max().unwrap_or(0));
        loop {
            number += 1;
            let name = format!("{stem}.{number}{end}");
            match old.copy_to(&self.folder.join(&name)) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                copied => return copied.map(|bytes| (name, bytes)),
            }
        }
    }

    /// Removes the oldest of Matchday's own copies. One that somebody has changed, or that is among
    /// the resolved paths `inputs`, stays.
    pub fn prune(&mut self, inputs: &[PathBuf]) {
        for worth in [Worth::Draft, Worth::InUse] {
            let (mut newer, mut bytes) = (0, 0_u64);
            for at in (0..self.list.len()).rev() {
                let (copy, path) = (&self.list[at], self.folder.join(&self.list[at].name));
                if copy.worth != worth {
                    continue;
                }
                bytes = bytes.saturating_add(if newer == 0 { 0 } else { copy.bytes });
                newer += 1;
                if (newer > MOST_COPIES || bytes > MOST_BYTES) && !inputs.contains(&path) {
                    if self.is_intact(copy) {
                        remove(&path);
                    }
                    self.list.remove(at);
                }
            }
        }
    }

    fn is_intact(&self, copy: &KeptCopy) -> bool {
        let is_inside = Path::new(&copy.name).file_name().is_some_and(|name| name == &*copy.name);
        is_inside
            && OldFiles::read(&self.folder.join(&copy.name))
                .is_ok_and(|files| files.digest() == copy.digest)
    }
}

/// A copy that cannot be removed only takes room.
fn remove(copy: &Path) {
    let _ = if copy.is_dir() { fs::remove_dir_all(copy) } else { fs::remove_file(copy) };
}

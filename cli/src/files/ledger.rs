//! What Matchday remembers of an output from one run to the next.
//!
//! A copy is dropped only on a ledger's word, so a ledger that is lost or damaged costs no file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};

use super::staged::temporary_in;

const FOLDER: &str = ".matchday";

/// The SHA-256 of a file's contents, in hexadecimal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Digest(pub(super) String);

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self::of_hasher(Sha256::new_with_prefix(bytes))
    }

    pub fn of_file(path: &Path) -> io::Result<Self> {
        let (mut file, mut hasher, mut block) = (File::open(path)?, Sha256::new(), [0; 1 << 16]);
        loop {
            match file.read(&mut block)? {
                0 => return Ok(Self::of_hasher(hasher)),
                length => hasher.update(&block[..length]),
            }
        }
    }

    /// Its first digits, for the name of a file.
    pub fn abridged(&self, digits: usize) -> &str {
        &self.0[..digits]
    }

    fn of_hasher(hasher: Sha256) -> Self {
        Self(hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
    }
}

/// How long a copy is kept, from the shortest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Worth {
    /// Matchday wrote it, and it was soon replaced.
    Draft,
    /// Matchday wrote it, and it was published, repaired or left to stand.
    InUse,
    /// It was the first under its name, or somebody else wrote or edited it.
    Original,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct KeptCopy {
    pub name: String,
    pub digest: Digest,
    pub bytes: u64,
    pub worth: Worth,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct Record {
    /// What Matchday last wrote there: one file, or those of a folder.
    pub written: Vec<Digest>,
    /// Whether that has been published or repaired.
    pub is_in_use: bool,
    /// The oldest first.
    pub copies: Vec<KeptCopy>,
}

/// The place of one output's record.
pub struct Ledger {
    /// The folder that has the records and the copies.
    pub(super) root: PathBuf,
    key: String,
}

impl Ledger {
    /// Both paths are resolved. The key is relative where it can be, so a season's folder may move.
    pub(super) fn new(root: &Path, output: &Path) -> Self {
        let way = output.strip_prefix(root).unwrap_or(output);
        let steps = Vec::from_iter(way.iter().map(|step| step.to_string_lossy()));
        Self {
            root: root.to_owned(),
            key: Digest::of(steps.join("/").as_bytes()).abridged(16).into(),
        }
    }

    /// For what has been published of the league with this name.
    pub(super) fn of_league(root: &Path, name: &str) -> Self {
        let digest = Digest::of(name.as_bytes());
        Self { root: root.to_owned(), key: format!("league-{}", digest.abridged(16)) }
    }

    fn file(&self, extension: &str) -> PathBuf {
        self.root.join(FOLDER).join(&self.key).with_extension(extension)
    }

    pub(super) fn read(&self) -> Option<Record> {
        read(&self.file("ledger"))
    }

    pub(super) fn write(&self, record: &Record) -> io::Result<()> {
        self.put("ledger", &serde_json::to_vec(record)?)
    }

    fn put(&self, extension: &str, contents: &[u8]) -> io::Result<()> {
        let folder = self.root.join(FOLDER);
        fs::create_dir_all(&folder)?;
        let mut file = temporary_in(&folder)?;
        file.write_all(contents)?;
        Ok(file.persist(self.file(extension)).map(drop)?)
    }

    /// Notes that the file has been published or repaired, so that no run of drafts pushes it out.
    pub fn mark_in_use(&self) {
        if let Some(record) = self.read().filter(|record| !record.is_in_use) {
            // Reading a schedule must work in a folder that cannot be written.
            let _ = self.write(&Record { is_in_use: true, ..record });
        }
    }

    /// Notes the schedule that the file holds now, against which later edits are known.
    pub fn remember_schedule(&self, json: &str) -> io::Result<()> {
        self.put("json", json.as_bytes())
    }

    /// The file of the schedule that was last noted, if there is one.
    pub fn remembered_schedule(&self) -> Option<PathBuf> {
        Some(self.file("json")).filter(|file| file.is_file())
    }

    /// Notes what else there is to know of the remembered schedule.
    pub fn remember_history(&self, history: &impl Serialize) -> io::Result<()> {
        self.put("history", &serde_json::to_vec(history)?)
    }

    pub fn history<T: DeserializeOwned>(&self) -> Option<T> {
        read(&self.file("history"))
    }

    pub(super) fn exists(&self) -> bool {
        ["ledger", "json"].iter().any(|extension| self.file(extension).exists())
    }
}

fn read<T: DeserializeOwned>(file: &Path) -> Option<T> {
    serde_json::from_slice(&fs::read(file).ok()?).ok()
}

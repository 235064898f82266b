//! The real disk and clock, and the short ways to read with them. No other module uses either.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use jiff::Timestamp;

use crate::draft::{Draft, Import, Starter};
use crate::instance::{Instance, read_schedule_in};
use crate::league::{League, LeagueBuilder, LeagueFile};
use crate::rows::Source;
use crate::schedule::Schedule;
use crate::solver::Outcome;
use crate::world::World;
use crate::{Error, limits, robinx, umpires};

/// The [`World`] of this machine's files and clock.
#[derive(Clone, Copy, Debug, Default)]
pub struct System;

impl World for System {
    /// Stops one byte past the size limit, so that an endless file is refused too.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn now(&self) -> Timestamp {
        Timestamp::now()
    }
}

impl Instance {
    /// As [`Instance::read`], from disk.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&System, path.as_ref())
    }

    /// As [`Instance::read_umpires`], from disk.
    pub fn from_umpire_path(path: impl AsRef<Path>, q1: usize, q2: usize) -> Result<Self, Error> {
        Self::read_umpires(&System, path.as_ref(), q1, q2)
    }
}

impl League {
    /// As [`League::read`], from disk.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&System, path.as_ref())
    }

    /// Reads a league from TOML. Tables are looked for in the working directory.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Self::from_toml_in(&System, text)
    }

    /// Reads a league from JSON. Tables are looked for in the working directory.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::from_json_in(&System, text)
    }
}

impl LeagueBuilder {
    /// Checks the league, exactly as if it had been read from a file. Tables are read from disk.
    pub fn build(self) -> Result<League, Error> {
        self.build_in(&System)
    }
}

impl LeagueFile {
    /// As [`LeagueFile::read`], from disk.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&System, path.as_ref())
    }

    /// Reads and checks a league, as [`League::from_toml`] does.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Self::from_toml_in(&System, text)
    }

    /// As [`LeagueFile::moved`], for a file at `path` on disk.
    pub fn moved_to(self, path: impl AsRef<Path>) -> Self {
        let new = path.as_ref();
        let way_back = self.league().files().first().and_then(|old| way_between(new, old));
        self.moved(new.file_stem().unwrap_or_default(), &way_back.unwrap_or_default())
    }
}

/// From the folder of one file to that of the other; `None` if either is missing.
fn way_between(from: &Path, to: &Path) -> Option<PathBuf> {
    let folder = |file: &Path| std::path::absolute(file).ok()?.parent()?.canonicalize().ok();
    let (from, to) = (folder(from)?, folder(to)?);
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    Some(if shared == 0 { to } else { up.chain(to.components().skip(shared)).collect() })
}

impl robinx::Instance {
    /// As [`Self::read`], from disk.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&System, path.as_ref())
    }

    /// As [`Self::read_solution_in`], from disk.
    pub fn read_solution(&self, path: impl AsRef<Path>) -> Result<robinx::SolutionFile, Error> {
        self.read_solution_in(&System, path.as_ref())
    }
}

impl umpires::Instance {
    /// As [`Self::read`], from disk.
    pub fn from_path(path: impl AsRef<Path>, q1: usize, q2: usize) -> Result<Self, Error> {
        Self::read(&System, path.as_ref(), q1, q2)
    }

    /// As [`Self::read_solution_in`], from disk.
    pub fn read_solution(&self, path: impl AsRef<Path>) -> Result<Schedule, Error> {
        self.read_solution_in(&System, path.as_ref())
    }
}

impl Schedule {
    /// As [`Schedule::read_json`], from disk.
    pub fn from_json_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_json(&System, path.as_ref())
    }
}

impl Outcome {
    /// As [`Outcome::read`], from disk.
    pub fn from_path(instance: &Instance, path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(&System, instance, path.as_ref())
    }
}

impl Import {
    /// As [`Import::draft_in`], with the tables on disk.
    pub fn draft(&self) -> Result<Draft, Error> {
        self.draft_in(&System)
    }
}

impl Starter {
    /// As [`Starter::draft_in`], with any tables on disk.
    pub fn draft(&self) -> Result<Draft, Error> {
        self.draft_in(&System)
    }
}

/// As [`read_schedule_in`], from disk.
pub fn read_schedule(
    source: &Source,
    instance: &Instance,
) -> Result<(Schedule, Vec<String>), Error> {
    read_schedule_in(&System, source, instance)
}

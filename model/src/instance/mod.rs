//! The three kinds of input, behind one face.

mod captions;
mod schedule_table;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sha2::{Digest, Sha256};

use crate::league::League;
use crate::schedule::{Cost, Schedule, Score};
use crate::{Error, robinx, umpires};
pub(crate) use captions::Captioned;
use matchday_search::certificate::RuleCaption;
use matchday_search::problem::{Problem, Solution};
pub use schedule_table::read_schedule;

/// Something to solve: a league, a RobinX instance or a travelling umpire instance.
///
/// Clones are cheap, and share their data.
#[derive(Clone, Debug)]
pub struct Instance(Arc<Details>);

#[derive(Debug)]
struct Details {
    kind: Kind,
    files: Vec<PathBuf>,
    hash: Option<String>,
}

#[derive(Debug)]
enum Kind {
    League(Box<League>),
    Robinx(Box<robinx::Instance>),
    Umpires(Box<umpires::Instance>),
}

impl Instance {
    /// Reads a RobinX instance from an `.xml` file, and a league from any other.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
            return League::from_path(path).map(Self::from);
        }
        robinx::Instance::from_path(path).map(Self::from)
    }

    /// Reads a travelling umpire instance. No umpire is at one ground twice in `q1` consecutive
    /// rounds, or sees one team twice in `q2`.
    pub fn from_umpire_path(path: impl AsRef<Path>, q1: usize, q2: usize) -> Result<Self, Error> {
        let instance = umpires::Instance::from_path(path, q1, q2)?;
        let files = instance.files().to_vec();
        Ok(Self::new(Kind::Umpires(instance.into()), files, &format!("q1={q1} q2={q2}\n")))
    }

    fn new(kind: Kind, files: Vec<PathBuf>, parameters: &str) -> Self {
        let hash = hash(&files, parameters);
        Self(Arc::new(Details { kind, files, hash }))
    }

    /// Its name, or else that of its file.
    pub fn name(&self) -> &str {
        let own = match &self.0.kind {
            Kind::League(league) => league.name(),
            Kind::Robinx(instance) => instance.name(),
            Kind::Umpires(instance) => instance.name(),
        };
        let stem = || self.files().first()?.file_stem()?.to_str();
        if own.is_empty() { stem().unwrap_or_default() } else { own }
    }

    /// The files that it was read from, tables included.
    pub fn files(&self) -> &[PathBuf] {
        &self.0.files
    }

    /// The SHA-256 of its files, one after the other, in hexadecimal; `None` if it has no files.
    pub fn sha256(&self) -> Option<&str> {
        self.0.hash.as_deref()
    }

    /// What is allowed but may not be meant.
    pub fn warnings(&self) -> &[String] {
        match &self.0.kind {
            Kind::League(league) => league.warnings(),
            Kind::Robinx(instance) => instance.warnings(),
            Kind::Umpires(_) => &[],
        }
    }

    /// The league, if it is one.
    pub fn league(&self) -> Option<&League> {
        if let Kind::League(league) = &self.0.kind { Some(league) } else { None }
    }

    /// Whether it is a league with times, courts or crews by the clock.
    #[doc(hidden)]
    pub fn uses_clock(&self) -> bool {
        self.league().is_some_and(|league| league.uses_clock)
    }

    /// The RobinX instance, if it is one.
    pub fn robinx(&self) -> Option<&robinx::Instance> {
        if let Kind::Robinx(instance) = &self.0.kind { Some(instance) } else { None }
    }

    /// The travelling umpire instance, if it is one.
    pub fn umpires(&self) -> Option<&umpires::Instance> {
        if let Kind::Umpires(instance) = &self.0.kind { Some(instance) } else { None }
    }

    /// Scores a schedule from the rules as written, with code that the search does not use.
    pub fn score(&self, schedule: &Schedule) -> Result<Score, Error> {
        match &self.0.kind {
            Kind::League(league) => league.score(schedule),
            Kind::Robinx(instance) => instance.score(schedule),
            Kind::Umpires(instance) => instance.score(schedule),
        }
    }

    /// The problem, and what one unit of its cost is worth.
    pub(crate) fn lower(&self) -> Result<(Problem, Cost), Error> {
        self.lower_noting(&mut |_| {})
    }

    fn lower_noting(&self, note: &mut dyn FnMut(RuleCaption)) -> Result<(Problem, Cost), Error> {
        let whole = |problem| (problem, Cost::from(1));
        let lowered = match &self.0.kind {
            Kind::League(league) => league.lower_noting(note).map(|lowered| {
                let unit = lowered.cost(1);
                (lowered.problem, unit)
            }),
            Kind::Robinx(instance) => instance.lower_noting(note).map(whole),
            Kind::Umpires(instance) => Ok(whole(instance.lower())),
        };
        lowered.map_err(|error| self.blame(error))
    }

    pub(crate) fn schedule_of(&self, solution: &Solution) -> Schedule {
        match &self.0.kind {
            Kind::League(league) => league.schedule_of(solution),
            Kind::Robinx(instance) => instance.schedule_of(solution),
            Kind::Umpires(instance) => instance.schedule_of(solution),
        }
    }

    pub(crate) fn solution_of(&self, schedule: &Schedule) -> Result<Solution, Error> {
        match &self.0.kind {
            Kind::League(league) => league.solution_of(schedule),
            Kind::Robinx(instance) => instance.solution_of(schedule),
            Kind::Umpires(instance) => instance.solution_of(schedule),
        }
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.0.hash.is_some() && self.0.hash == other.0.hash)
    }

    pub(crate) fn blame(&self, error: Error) -> Error {
        match self.files().first() {
            Some(file) => error.in_file(file),
            None => error,
        }
    }
}

impl From<League> for Instance {
    fn from(league: League) -> Self {
        let files = league.files().to_vec();
        Self::new(Kind::League(league.into()), files, "")
    }
}

impl From<robinx::Instance> for Instance {
    fn from(instance: robinx::Instance) -> Self {
        let files = instance.files().to_vec();
        Self::new(Kind::Robinx(instance.into()), files, "")
    }
}

impl From<umpires::Instance> for Instance {
    fn from(instance: umpires::Instance) -> Self {
        Self::new(Kind::Umpires(instance.into()), Vec::new(), "")
    }
}

/// `None` unless all are regular files: a pipe cannot be read a second time.
fn hash(files: &[PathBuf], parameters: &str) -> Option<String> {
    if files.is_empty() || !files.iter().all(|file| file.is_file()) {
        return None;
    }
    let mut hasher = Sha256::new();
    for file in files {
        hasher.update(fs::read(file).ok()?);
    }
    hasher.update(parameters);
    hasher.finalize().iter().try_fold(String::new(), |mut digits, byte| {
        write!(digits, "{byte:02x}").ok().map(|()| digits)
    })
}

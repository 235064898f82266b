//! The three kinds of input, behind one face.

mod schedule_table;
mod statement;
#[cfg(test)]
mod tests;
mod unscored;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::fingerprint::Fingerprint;
use crate::league::League;
use crate::schedule::{Cost, Schedule, Score};
use crate::text::decode;
use crate::world::{Inputs, World};
use crate::{Error, robinx, umpires};
use matchday_search::problem::{Problem, Solution};
use matchday_sheets::workbook::is_workbook;
pub use schedule_table::read_schedule_in;

/// Something to solve: a league, a RobinX instance or a travelling umpire instance.
///
/// Clones are cheap, and share their data.
#[derive(Clone, Debug)]
pub struct Instance(Arc<Kind>);

#[derive(Debug)]
enum Kind {
    League(Box<League>),
    Robinx(Box<robinx::Instance>),
    Umpires(Box<umpires::Instance>),
}

impl Instance {
    /// Reads a league, or a RobinX instance if the file is XML or its name ends in `.xml`.
    pub fn read(world: &dyn World, path: &Path) -> Result<Self, Error> {
        let inputs = Inputs::new(world);
        let bytes = inputs.bytes(path)?;
        let opens_as_xml = |text: String| {
            ["<?xml", "<Instance"].iter().any(|tag| text.trim_start().starts_with(tag))
        };
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml"))
            || (!is_workbook(&bytes) && decode(&bytes).is_ok_and(opens_as_xml))
        {
            return robinx::Instance::of_file(path, &bytes).map(Self::from);
        }
        League::of_file(&inputs, path).map(Self::from)
    }

    /// Reads a travelling umpire instance. No umpire is at one ground twice in `q1` consecutive
    /// rounds, or sees one team twice in `q2`.
    pub fn read_umpires(
        world: &dyn World,
        path: &Path,
        q1: usize,
        q2: usize,
    ) -> Result<Self, Error> {
        umpires::Instance::read(world, path, q1, q2).map(Self::from)
    }

    /// Its name, or else that of its file.
    pub fn name(&self) -> &str {
        let own = match &*self.0 {
            Kind::League(league) => league.name(),
            Kind::Robinx(instance) => instance.name(),
            Kind::Umpires(instance) => instance.name(),
        };
        let stem = || self.files().first()?.file_stem()?.to_str();
        if own.is_empty() { stem().unwrap_or_default() } else { own }
    }

    /// The files that it was read from, tables included.
    pub fn files(&self) -> &[PathBuf] {
        match &*self.0 {
            Kind::League(league) => league.files(),
            Kind::Robinx(instance) => instance.files(),
            Kind::Umpires(instance) => instance.files(),
        }
    }

    /// The SHA-256 of what was read, in hexadecimal: its file or its text, followed by its tables
    /// or its `q1` and `q2`. A league built in code has the hash of its keys.
    pub fn sha256(&self) -> &str {
        &self.fingerprint().input
    }

    pub(crate) fn fingerprint(&self) -> &Fingerprint {
        match &*self.0 {
            Kind::League(league) => &league.fingerprint,
            Kind::Robinx(instance) => &instance.fingerprint,
            Kind::Umpires(instance) => &instance.fingerprint,
        }
    }

    /// What is allowed but may not be meant.
    pub fn warnings(&self) -> &[String] {
        match &*self.0 {
            Kind::League(league) => league.warnings(),
            Kind::Robinx(instance) => instance.warnings(),
            Kind::Umpires(_) => &[],
        }
    }

    /// The league, if it is one.
    pub fn league(&self) -> Option<&League> {
        if let Kind::League(league) = &*self.0 { Some(league) } else { None }
    }

    /// The RobinX instance, if it is one.
    pub fn robinx(&self) -> Option<&robinx::Instance> {
        if let Kind::Robinx(instance) = &*self.0 { Some(instance) } else { None }
    }

    /// The travelling umpire instance, if it is one.
    pub fn umpires(&self) -> Option<&umpires::Instance> {
        if let Kind::Umpires(instance) = &*self.0 { Some(instance) } else { None }
    }

    /// Scores a schedule from the rules as written, with code that the search does not use.
    pub fn score(&self, schedule: &Schedule) -> Result<Score, Error> {
        match &*self.0 {
            Kind::League(league) => league.score(schedule),
            Kind::Robinx(instance) => instance.score(schedule),
            Kind::Umpires(instance) => instance.score(schedule),
        }
    }

    /// The problem, and what one unit of its cost is worth.
    pub(crate) fn lower(&self) -> Result<(Problem, Cost), Error> {
        let whole = |problem| (problem, Cost::from(1));
        let lowered = match &*self.0 {
            Kind::League(league) => league.lower().map(|lowered| {
                let unit = lowered.cost(1);
                (lowered.problem, unit)
            }),
            Kind::Robinx(instance) => instance.lower().map(whole),
            Kind::Umpires(instance) => Ok(whole(instance.lower())),
        };
        lowered.map_err(|error| self.blame(error))
    }

    pub(crate) fn schedule_of(&self, solution: &Solution) -> Schedule {
        match &*self.0 {
            Kind::League(league) => league.schedule_of(solution),
            Kind::Robinx(instance) => instance.schedule_of(solution),
            Kind::Umpires(instance) => instance.schedule_of(solution),
        }
    }

    pub(crate) fn solution_of(&self, schedule: &Schedule) -> Result<Solution, Error> {
        match &*self.0 {
            Kind::League(league) => league.solution_of(schedule),
            Kind::Robinx(instance) => instance.solution_of(schedule),
            Kind::Umpires(instance) => instance.solution_of(schedule),
        }
    }

    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.fingerprint() == other.fingerprint()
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
        Self(Arc::new(Kind::League(league.into())))
    }
}

impl From<robinx::Instance> for Instance {
    fn from(instance: robinx::Instance) -> Self {
        Self(Arc::new(Kind::Robinx(instance.into())))
    }
}

impl From<umpires::Instance> for Instance {
    fn from(instance: umpires::Instance) -> Self {
        Self(Arc::new(Kind::Umpires(instance.into())))
    }
}

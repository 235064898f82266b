//! RobinX, the XML format of the sports timetabling community and of ITC2021.
//!
//! Schedules are scored as RobinX Validator 2.0 scores them, quirks included.

mod convert;
mod encoding;
mod lower;
mod read;
mod rule;
mod score;
mod solution;
#[cfg(test)]
mod tests;
mod values;
mod xml;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::Error;
use crate::fingerprint::Fingerprint;
use crate::world::{World, parse_file};
pub use convert::Conversion;
use matchday_search::problem::{Cost, Pair, Round, Team};
use rule::Rule;
pub use solution::SolutionFile;

/// A RobinX instance.
#[derive(Clone, Debug)]
pub struct Instance {
    name: String,
    /// In order of id.
    teams: Vec<Entrant>,
    slots: usize,
    leagues: Vec<Group>,
    additional_games: Vec<AdditionalGame>,
    objective: Objective,
    distances: BTreeMap<Pair, Cost>,
    carry_over_weights: BTreeMap<Pair, Cost>,
    costs: BTreeMap<(Pair, Round), Cost>,
    rules: Vec<Rule>,
    /// In order of line.
    unscored: Vec<UnscoredConstraint>,
    file: Option<PathBuf>,
    pub(crate) fingerprint: Fingerprint,
    warnings: Vec<String>,
}

/// A constraint that the RobinX validator leaves out of every score, as Matchday then does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct UnscoredConstraint {
    /// Its class, such as `CA5`.
    pub kind: &'static str,
    /// Its line in the file.
    pub line: usize,
}

#[derive(Clone, Debug)]
struct Entrant {
    id: i64,
    /// Unlike the names in the file, never empty and never shared.
    name: String,
}

/// What RobinX calls a league: teams that play round robins among themselves.
#[derive(Clone, Debug)]
struct Group {
    name: String,
    teams: Vec<Team>,
    legs: usize,
    mode: Option<GameMode>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum GameMode {
    Phased,
    Mirrored,
    Inverted,
    English,
    French,
}

#[derive(Clone, Copy, Debug)]
struct AdditionalGame {
    teams: Pair,
    either_venue: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Objective {
    /// Only the penalties of soft constraints.
    Penalties,
    Travel,
    Breaks,
    CarryOver,
    Costs,
}

impl Instance {
    /// Reads an instance file, in any usual encoding.
    pub fn read(world: &dyn World, path: &Path) -> Result<Self, Error> {
        parse_file(world, path, |bytes| Self::of_file(path, bytes))
    }

    pub(crate) fn of_file(path: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let text = encoding::decode_xml(bytes).map_err(|error| error.in_file(path))?;
        let mut instance = read::instance(&text.text).map_err(|error| error.in_file(path))?;
        if instance.name.is_empty() {
            instance.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        instance.file = Some(path.to_owned());
        instance.fingerprint = Fingerprint::of([bytes]);
        instance.warnings.extend(text.note);
        Ok(instance)
    }

    /// Reads an instance from its XML text.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Ok(Self { fingerprint: Fingerprint::of([text]), ..read::instance(text)? })
    }

    /// The file that it was read from, if any.
    pub fn files(&self) -> &[PathBuf] {
        self.file.as_slice()
    }

    /// The names of the teams, in order of id. A name that several share has the id added.
    pub fn teams(&self) -> impl ExactSizeIterator<Item = &str> {
        self.teams.iter().map(|team| team.name.as_str())
    }

    /// How many slots there are. Slot 0 is round 1 of a schedule.
    pub fn rounds(&self) -> usize {
        self.slots
    }

    /// The `InstanceName`; that of its file if it has none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the validator ignores, drops or reads in a way that the author may not have meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The constraints that count in no score and no search, since the validator leaves them out.
    pub fn unscored(&self) -> &[UnscoredConstraint] {
        &self.unscored
    }

    fn locate(&self, error: Error) -> Error {
        self.file.iter().fold(error, |error, file| error.in_file(file))
    }

    fn distance(&self, from: Team, to: Team) -> Result<Cost, Error> {
        self.distances.get(&(from, to)).copied().ok_or_else(|| {
            let (from, to) = (self.teams[from].id, self.teams[to].id);
            Error::invalid(format!("the instance has no distance from team {from} to team {to}"))
                .with_help("the objective TR needs them all, that from a team to itself included")
        })
    }
}

impl Group {
    fn ordered_pairs(&self) -> impl Iterator<Item = (&Team, &Team)> {
        let pairs = self.teams.iter().flat_map(|a| self.teams.iter().map(move |b| (a, b)));
        pairs.filter(|(a, b)| a != b)
    }

    /// The slots of one round robin, as the game modes count them.
    fn leg_length(&self) -> usize {
        (self.teams.len() + self.teams.len() % 2).saturating_sub(1)
    }
}

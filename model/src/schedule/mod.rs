//! A schedule by name, and what is said of one: its score, its changes, or why there is none.

mod change;
mod clock;
mod conflict;
mod cost;
mod matches;
mod open;
mod read;
mod score;

use std::path::{Path, PathBuf};

use crate::Error;
use crate::rows::lines::Lines;
use crate::text::decode;
use crate::world::{World, parse_file};
pub(crate) use change::Past;
pub use change::{Change, Repair};
pub use conflict::{Cause, Conflict};
pub use cost::Cost;
pub(crate) use cost::{Milli, ONE};
pub use matches::Match;
pub use open::{Candidate, Open};
pub use score::{Breach, CostPart, RefereeLoad, Score, Standing, TeamLoad};

/// Matches in rounds, with their referees.
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    pub(crate) matches: Vec<Match>,
    /// Where it was read from, for messages.
    pub(crate) file: Option<PathBuf>,
    /// The sheets of that file, if it was read from several.
    pub(crate) lines: Lines,
    /// What was in the file, and could not be read.
    pub(crate) unread: Vec<String>,
    /// The units that its file calls excused. They count only where its matches have no stamps.
    pub(crate) excused: u64,
    /// How much of it was over when it was last repaired.
    pub(crate) played: Option<Past>,
    /// The hash of the league that it was solved for, if its file says.
    pub(crate) solved_for: Option<String>,
}

impl Schedule {
    /// A schedule of these matches, put in order of round.
    pub fn new(matches: impl IntoIterator<Item = Match>) -> Self {
        Self::sorted(matches.into_iter().collect())
    }

    fn sorted(mut matches: Vec<Match>) -> Self {
        matches.sort_by_key(|played| played.round);
        Self { matches, ..Self::default() }
    }

    /// Reads the matches of a schedule file in JSON.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        read::schedule(text)
    }

    /// Reads a schedule file in JSON, in any usual encoding.
    pub fn read_json(world: &dyn World, path: &Path) -> Result<Self, Error> {
        let schedule = parse_file(world, path, |bytes| Self::from_json(&decode(bytes)?))?;
        Ok(Self { file: Some(path.to_owned()), ..schedule })
    }

    /// The matches, in order of round.
    pub fn matches(&self) -> &[Match] {
        &self.matches
    }

    pub(crate) fn has_open_places(&self) -> bool {
        self.matches.iter().any(|played| !played.open.is_empty())
    }

    /// A schedule from the same file, with no match.
    pub(crate) fn without_matches(&self) -> Self {
        let (file, lines, unread) = (self.file.clone(), self.lines.clone(), self.unread.clone());
        Self { file, lines, unread, played: self.played, ..Self::default() }
    }

    /// Gives an error about one of the matches its file and line.
    pub(crate) fn locate(&self, played: &Match, mut error: Error) -> Error {
        if let Some(file) = &self.file {
            error = error.in_file(file);
        }
        match played.line {
            Some(line) => self.lines.locate(error.at_line(line)),
            None => error,
        }
    }
}

impl PartialEq for Schedule {
    fn eq(&self, other: &Self) -> bool {
        self.matches == other.matches
    }
}

impl Eq for Schedule {}

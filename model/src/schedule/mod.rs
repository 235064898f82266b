//! A schedule by name, and what is said of one: its score, its changes, or why there is none.

mod change;
mod clock;
mod conflict;
mod cost;
mod read;
mod score;

use std::path::{Path, PathBuf};

use jiff::civil::{Date, Time};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::rows::lines::Lines;
use crate::text::decode;
use crate::world::{World, parse_file};
pub use change::{Change, Repair};
pub use conflict::{Cause, Conflict};
pub use cost::Cost;
pub(crate) use cost::{Milli, ONE};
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
    /// The units by which a repair had to leave hard rules on even loads broken.
    pub(crate) excused: u64,
}

/// One match of a [`Schedule`].
///
/// Its day, start, ground and court override those that the league gives it. `==` leaves them out,
/// since a match may state what its league implies anyway: `League::changes` compares them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Match {
    pub(crate) round: usize,
    pub(crate) home: String,
    pub(crate) away: String,
    #[serde(default, with = "clock::date", skip_serializing_if = "Option::is_none")]
    pub(crate) date: Option<Date>,
    #[serde(rename = "kick-off")]
    #[serde(default, with = "clock::time", skip_serializing_if = "Option::is_none")]
    pub(crate) kick_off: Option<Time>,
    #[serde(default, deserialize_with = "clock::text", skip_serializing_if = "Option::is_none")]
    pub(crate) ground: Option<String>,
    #[serde(default, deserialize_with = "clock::text", skip_serializing_if = "Option::is_none")]
    pub(crate) court: Option<String>,
    #[serde(default)]
    pub(crate) referees: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) pinned: bool,
    /// Which meeting of its two teams it is to a calendar, if their order does not tell.
    #[serde(default, deserialize_with = "clock::number", skip_serializing_if = "Option::is_none")]
    pub(crate) meeting: Option<u16>,
    /// The line or row it was read from, for messages.
    #[serde(skip)]
    pub(crate) line: Option<usize>,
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

impl Match {
    /// A match without referees. Rounds are numbered from 1.
    pub fn new(round: usize, home: impl Into<String>, away: impl Into<String>) -> Self {
        let (home, away) = (home.into(), away.into());
        let (date, kick_off, ground, court, referees, pinned, meeting, line) = Default::default();
        Self { round, home, away, date, kick_off, ground, court, referees, pinned, meeting, line }
    }

    /// Gives it a day of its own.
    #[must_use]
    pub fn with_date(self, date: Date) -> Self {
        Self { date: Some(date), ..self }
    }

    /// Gives it a start of its own, in local time.
    #[must_use]
    pub fn with_kick_off(self, kick_off: Time) -> Self {
        Self { kick_off: Some(kick_off), ..self }
    }

    /// Gives it a ground of its own.
    #[must_use]
    pub fn with_ground(self, ground: impl Into<String>) -> Self {
        Self { ground: Some(ground.into()), ..self }
    }

    /// Gives it a court.
    #[must_use]
    pub fn with_court(self, court: impl Into<String>) -> Self {
        Self { court: Some(court.into()), ..self }
    }

    /// Gives it a crew, in the order of the league's roles if it has any.
    #[must_use]
    pub fn with_referees(mut self, referees: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.referees = referees.into_iter().map(Into::into).collect();
        self
    }

    /// Pins it: a repair keeps its round, venue, time and crew.
    #[must_use]
    pub fn pin(mut self) -> Self {
        self.pinned = true;
        self
    }

    /// Its round, from 1.
    pub fn round(&self) -> usize {
        self.round
    }

    /// The host.
    pub fn home(&self) -> &str {
        &self.home
    }

    /// The visitor.
    pub fn away(&self) -> &str {
        &self.away
    }

    /// The day that it states. `League::date_of` also knows those that its league implies.
    pub fn date(&self) -> Option<Date> {
        self.date
    }

    /// The start that it states.
    pub fn kick_off(&self) -> Option<Time> {
        self.kick_off
    }

    /// The ground that it states.
    pub fn ground(&self) -> Option<&str> {
        self.ground.as_deref()
    }

    /// The court that it states.
    pub fn court(&self) -> Option<&str> {
        self.court.as_deref()
    }

    /// Empty if it states no place.
    pub(crate) fn place_words(&self) -> String {
        crate::text::words::place(self.ground(), self.court()).unwrap_or_default()
    }

    /// Its crew.
    pub fn referees(&self) -> &[String] {
        &self.referees
    }

    /// Whether a repair must keep it.
    pub fn is_pinned(&self) -> bool {
        self.pinned
    }
}

impl PartialEq for Schedule {
    fn eq(&self, other: &Self) -> bool {
        self.matches == other.matches
    }
}

impl Eq for Schedule {}

impl PartialEq for Match {
    fn eq(&self, other: &Self) -> bool {
        (self.round, &self.home, &self.away, &self.referees, self.pinned)
            == (other.round, &other.home, &other.away, &other.referees, other.pinned)
    }
}

impl Eq for Match {}

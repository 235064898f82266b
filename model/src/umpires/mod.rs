//! The Traveling Umpire Problem of Trick and Yildiz: a fixed double round robin, half as many
//! umpires as teams, and the least travel from game to game.

mod lower;
mod read;
mod score;
mod solution;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use crate::Error;
use crate::fingerprint::Fingerprint;
use crate::text::decode;
use crate::world::{World, parse_file};
use matchday_search::problem::{Matrix, Pair};

/// An umpire instance, with the two window lengths that its file leaves open.
///
/// In a schedule its teams are `Team 1`, `Team 2`, ... and its umpires `Umpire 1`, `Umpire 2`, ...
#[derive(Clone, Debug)]
pub struct Instance {
    name: String,
    teams: Vec<String>,
    umpires: Vec<String>,
    distances: Matrix,
    /// The games of each round, in order of host.
    games: Vec<Vec<Pair>>,
    /// An umpire is at a ground at most once in this many consecutive rounds.
    q1: usize,
    /// An umpire sees a team at most once in this many consecutive rounds.
    q2: usize,
    file: Option<PathBuf>,
    pub(crate) fingerprint: Fingerprint,
}

impl Instance {
    /// Reads an instance file, in any usual encoding.
    ///
    /// No umpire may be at one ground twice within `q1` consecutive rounds, or see one team twice
    /// within `q2`. A window of 1 forbids nothing.
    pub fn read(world: &dyn World, path: &Path, q1: usize, q2: usize) -> Result<Self, Error> {
        let instance = parse_file(world, path, |bytes| {
            let instance = Self::parse(&decode(bytes)?, q1, q2)?;
            Ok(Self { fingerprint: fingerprint(bytes, q1, q2), ..instance })
        })?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self { name: format!("{name} {q1}/{q2}"), file: Some(path.to_owned()), ..instance })
    }

    /// Reads an instance from its text, as [`Instance::read`] does.
    pub fn parse(text: &str, q1: usize, q2: usize) -> Result<Self, Error> {
        let (distances, games) = read::instance(text)?;
        if q1 == 0 || q2 == 0 {
            let error = Error::invalid("q1 and q2 are window lengths, and cannot be 0");
            return Err(error.with_help("a window of 1 forbids nothing"));
        }
        let names = |noun, count| (1..=count).map(|number| format!("{noun} {number}")).collect();
        let umpires = games[0].len();
        Ok(Self {
            name: format!("{} teams {q1}/{q2}", 2 * umpires),
            teams: names("Team", 2 * umpires),
            umpires: names("Umpire", umpires),
            file: None,
            fingerprint: fingerprint(text.as_bytes(), q1, q2),
            distances,
            games,
            q1,
            q2,
        })
    }

    /// The name of its file, and the two windows.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file that it was read from, if any.
    pub fn files(&self) -> &[PathBuf] {
        self.file.as_slice()
    }

    /// The names of the teams.
    pub fn teams(&self) -> impl ExactSizeIterator<Item = &str> {
        self.teams.iter().map(String::as_str)
    }

    /// The names of the umpires.
    pub fn referees(&self) -> impl ExactSizeIterator<Item = &str> {
        self.umpires.iter().map(String::as_str)
    }

    /// How many rounds the season has.
    pub fn rounds(&self) -> usize {
        self.games.len()
    }
}

fn fingerprint(bytes: &[u8], q1: usize, q2: usize) -> Fingerprint {
    Fingerprint::of([bytes, format!("q1={q1} q2={q2}\n").as_bytes()])
}

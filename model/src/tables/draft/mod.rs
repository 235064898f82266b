//! Writes a first league file, from a list of teams or from a fixture.

mod import;
mod rules;
mod spellings;
mod starter;
#[cfg(test)]
mod tests;

use super::{MemberRow, Rows, Source, clean};
use crate::league::{City, League, LeagueBuilder, Referee, Team};
use crate::limits;
use crate::{Error, ErrorKind};
pub use import::Import;
pub use starter::Starter;

/// The teams, or the referees, of a new league.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Roster {
    /// This many, with names to be filled in.
    Count(usize),
    /// These names.
    Names(Vec<String>),
    /// A table, or a plain list of names, in a file.
    Table(Source),
}

/// A league file that has been written and checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Draft {
    /// Its text, with comments.
    pub toml: String,
    /// The league that it describes.
    pub league: League,
    /// What the user should know of how it was made.
    pub notes: Vec<String>,
}

type Reader = fn(&Source) -> Result<Rows<MemberRow>, Error>;

impl Roster {
    /// `title` begins the names that are made up.
    fn rows(&self, title: &str, read: Reader) -> Result<Rows<MemberRow>, Error> {
        let names = match self {
            Self::Table(source) => return read(source),
            Self::Names(names) => names.iter().map(|name| clean(name)).collect(),
            Self::Count(count) if *count > limits::REFEREES.max(limits::TEAMS) => {
                let message = format!(
                    "{count} is past the limit of {} teams or {} referees",
                    limits::TEAMS,
                    limits::REFEREES
                );
                return Err(Error::new(ErrorKind::Limit, message));
            }
            Self::Count(count) => (1..=*count).map(|n| format!("{title} {n}")).collect::<Vec<_>>(),
        };
        let rows = names.into_iter().map(|name| MemberRow { name, ..MemberRow::default() });
        Ok(Rows { rows: rows.collect(), cities: Vec::new(), notes: Vec::new() })
    }
}

/// The lists at the top of a league file.
fn lists(name: &str, teams: &Rows<MemberRow>, referees: &Rows<MemberRow>) -> LeagueBuilder {
    let mut league = League::builder().name(clean(name));
    league.teams = teams.rows.iter().map(Team::from).collect();
    league.referees = referees.rows.iter().map(Referee::from).collect();
    let members = || teams.rows.iter().chain(&referees.rows);
    for city in members().filter_map(|member| member.city.as_ref()) {
        if league.cities.iter().all(|listed| &listed.name != city) {
            let located = teams.cities.iter().chain(&referees.cities).find(|row| &row.name == city);
            league.cities.push(located.map_or_else(|| City::new(city), City::from));
        }
    }
    league
}

/// Reads the text back, so that nobody is handed a league that does not load.
fn checked(toml: String, mut notes: Vec<String>) -> Result<Draft, Error> {
    // The lines of a file that was never written would mislead.
    let league = League::from_toml(&toml).map_err(|error| {
        let bare = Error::new(error.kind(), error.message());
        error.help().into_iter().fold(bare, Error::with_help)
    })?;
    notes.extend_from_slice(league.warnings());
    Ok(Draft { toml, league, notes })
}

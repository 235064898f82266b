//! Writes a first league file, from a list of teams or from a fixture.

mod grades;
mod import;
mod rules;
mod starter;
#[cfg(test)]
mod tests;

use crate::league::read::tables as entries;
use crate::league::{City, League, LeagueBuilder};
use crate::rows::{MemberRow, Reader, Rows, Source, doubts, read_referees, read_teams};
use crate::text::clean;
use crate::world::{Inputs, Memory};
use crate::{Error, limits};
pub use import::Import;
pub use starter::{Shape, Starter};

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

impl Roster {
    fn teams(&self, inputs: &Inputs<'_>) -> Result<Rows<MemberRow>, Error> {
        self.rows(inputs, "Team", limits::TEAMS, &read_teams)
    }

    fn referees(&self, inputs: &Inputs<'_>) -> Result<Rows<MemberRow>, Error> {
        self.rows(inputs, "Referee", limits::REFEREES, &read_referees)
    }

    /// `title` begins the names that are made up.
    fn rows(
        &self,
        inputs: &Inputs<'_>,
        title: &str,
        limit: usize,
        read: Reader<'_, MemberRow>,
    ) -> Result<Rows<MemberRow>, Error> {
        let check_size = |count| limits::check(count, limit, &format!("{}s", title.to_lowercase()));
        let names = match self {
            Self::Table(source) => {
                let table = read(inputs, source)?;
                check_size(table.rows.len()).map_err(|error| error.in_file(source.file()))?;
                return Ok(table);
            }
            Self::Names(names) => names.iter().map(|name| clean(name)).collect(),
            Self::Count(count) => {
                check_size(*count)?;
                (1..=*count).map(|number| format!("{title} {number}")).collect::<Vec<_>>()
            }
        };
        let rows = names.into_iter().map(|name| MemberRow { name, ..MemberRow::default() });
        Ok(rows.collect::<Vec<_>>().into())
    }
}

/// The teams and the referees, or else the doubts about both.
fn rosters(
    inputs: &Inputs<'_>,
    teams: &Roster,
    referees: &Roster,
) -> Result<[Rows<MemberRow>; 2], Error> {
    let teams = teams.teams(inputs)?;
    let referees = referees.referees(inputs);
    let doubts = referees.iter().flat_map(|referees| &referees.doubts);
    let doubts: Vec<_> = teams.doubts.iter().chain(doubts).cloned().collect();
    doubts::settle(&doubts, referees).map(|referees| [teams, referees].map(Rows::with_account))
}

/// The lists at the top of a league file.
fn lists(name: &str, teams: &Rows<MemberRow>, referees: &Rows<MemberRow>) -> LeagueBuilder {
    let mut league = League::builder().name(clean(name));
    league.teams = teams.rows.iter().cloned().map(entries::team).collect();
    league.referees = referees.rows.iter().cloned().map(entries::referee).collect();
    let members = || teams.rows.iter().chain(&referees.rows);
    for city in members().filter_map(|member| member.city.as_ref()) {
        if league.cities.iter().all(|listed| &listed.name != city) {
            let located = teams.cities.iter().chain(&referees.cities).find(|row| &row.name == city);
            league.cities.push(located.cloned().map_or_else(|| City::new(city), entries::city));
        }
    }
    league
}

/// Reads the text back, so that nobody is handed a league that does not load.
fn checked(toml: String, mut notes: Vec<String>) -> Result<Draft, Error> {
    // The lines of a file that was never written would mislead.
    let league = League::from_toml_in(&Memory::default(), &toml).map_err(|error| {
        let bare = Error::new(error.kind(), error.message());
        error.help().into_iter().fold(bare, Error::with_help)
    })?;
    notes.extend_from_slice(league.warnings());
    Ok(Draft { toml, league, notes })
}

//! A league from a fixture that has already been made.

use std::collections::{BTreeMap, BTreeSet};

use super::shape::{by_round, dates, season, workload};
use super::spellings::Uses;
use super::{Draft, Roster, checked, lists, rules, spellings};
use crate::league::read::tables as entries;
use crate::league::{Decided, Season};
use crate::rows::headings::FIXTURE;
use crate::rows::{MatchRow, MemberRow, Rows, Source, derive_rounds, fixture, read_teams};
use crate::text::{clean, fold, quoted};
use crate::{Error, limits};

/// Turns a fixture into a league in which the matches are decided and the referees are not.
#[derive(Clone, Debug)]
#[must_use]
pub struct Import {
    fixture: Source,
    name: Option<String>,
    teams: Option<Source>,
    referees: Option<Roster>,
    aliases: BTreeMap<String, String>,
    time_zone: Option<String>,
}

impl Import {
    /// Imports this table of matches.
    pub fn new(fixture: Source) -> Self {
        Self {
            fixture,
            name: None,
            teams: None,
            referees: None,
            aliases: BTreeMap::new(),
            time_zone: None,
        }
    }

    /// Names the league; by default it takes the name of the file.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Takes the teams' cities, levels and groups from a table, which may list other teams too.
    pub fn teams(self, table: Source) -> Self {
        Self { teams: Some(table), ..self }
    }

    /// Uses these referees in place of those in the fixture.
    pub fn referees(self, referees: Roster) -> Self {
        Self { referees: Some(referees), ..self }
    }

    /// Reads `spelling` as `name`. A name that is its own alias is never taken for another.
    pub fn alias(mut self, spelling: &str, name: &str) -> Self {
        self.aliases.insert(clean(spelling), clean(name));
        self
    }

    /// Gives the zone of the fixture's times, such as Europe/London.
    pub fn time_zone(self, zone: impl Into<String>) -> Self {
        Self { time_zone: Some(zone.into()), ..self }
    }

    /// Writes the league file.
    pub fn draft(&self) -> Result<Draft, Error> {
        self.write().map_err(|error| error.in_file(self.fixture.file()))
    }

    fn write(&self) -> Result<Draft, Error> {
        let (Rows { rows, mut notes, .. }, zone) = self.read()?;
        let team_uses = spellings::uses(&rows, MatchRow::teams);
        let referee_uses = spellings::uses(&rows, |row| row.referees.iter().map(String::as_str));
        check_size(rows.len(), limits::MATCHES, "matches")?;
        check_size(team_uses.len(), limits::TEAMS, "teams")?;
        check_size(referee_uses.len(), limits::REFEREES, "referees")?;
        spellings::check_teams(&team_uses, &self.aliases)?;
        let teams = self.team_rows(&team_uses)?;
        let referees = match &self.referees {
            Some(roster) => roster.referees()?,
            None => {
                notes.extend(spellings::check_referees(&referee_uses, &self.aliases)?);
                named(&referee_uses).referees()?
            }
        };
        let by_round = by_round(&rows)?;
        let workload = workload(&rows, referees.rows.len());
        let fullest = by_round.values().map(Vec::len).max().unwrap_or(0);
        notes.extend(teams.notes.iter().chain(&referees.notes).cloned());
        notes.extend(rules::too_few(workload.referees, fullest * workload.crew));
        if workload.referees == 0 {
            notes.push("the fixture names no referees; give some with --referees".into());
        }

        let stem = self.fixture.file().file_stem().unwrap_or_default().to_string_lossy();
        let mut league = lists(self.name.as_deref().unwrap_or(&stem), &teams, &referees);
        league.fixture = by_round.values().flatten().map(|&row| decided(row)).collect();
        let is_listed =
            |name: &str| teams.rows.iter().chain(&referees.rows).any(|m| m.name == name);
        league.aliases = self.aliases.clone();
        league.aliases.retain(|spelling, name| spelling != name && is_listed(name));
        let season = season(&rows, team_uses.len(), &mut notes);
        let referees_per_match = (workload.referees > 0).then_some(workload.crew);
        league.season = Some(Season { referees_per_match, ..season });
        league.dates = dates(&by_round, zone);
        let toml = [
            HEADER.into(),
            league.to_toml(),
            rules::ABOUT_RULES.into(),
            rules::for_referees(&workload),
        ];
        checked(toml.concat(), notes)
    }

    /// The matches, with their rounds and under their proper names, and the zone of their times.
    fn read(&self) -> Result<(Rows<MatchRow>, Option<String>), Error> {
        let mut zone = self.time_zone.clone();
        let read = Rows::read(&self.fixture, &FIXTURE, |table| {
            let mut rows = fixture::matches(table, &self.fixture, None)?;
            self.rename(&mut rows)?;
            if rows[0].round.is_none() {
                table.notes.push(derive_rounds(&mut rows)?);
            }
            if zone.is_none() && rows.iter().any(|row| row.time.is_some()) {
                let headings =
                    ["date", "time"].map(|key| fold(table.cell(&table.headings, key))).concat();
                let is_utc = headings.contains("gmt")
                    || headings.contains("utc")
                    || table.cell(&table.rows[0], "date").ends_with('Z');
                zone = is_utc.then(|| "UTC".into());
                table.notes.push(match is_utc {
                    true => "the times are marked as GMT, and are kept in that zone".into(),
                    false => {
                        "the times have no zone; for calendars, give it with --time-zone".into()
                    }
                });
            }
            Ok(rows)
        });
        let is_team_list = |error: &Error| {
            error.message().starts_with("this is not a table of")
                && read_teams(&self.fixture)
                    .is_ok_and(|teams| teams.rows.iter().any(|team| team.city.is_some()))
        };
        match read {
            Err(error) if is_team_list(&error) => Err(error.with_help(TEAM_LIST)),
            read => Ok((read?, zone)),
        }
    }

    fn rename(&self, rows: &mut [MatchRow]) -> Result<(), Error> {
        let mut unused: BTreeSet<_> = self.aliases.keys().map(String::as_str).collect();
        for row in rows {
            for name in [&mut row.home, &mut row.away].into_iter().chain(&mut row.referees) {
                limits::check(
                    name.chars().count(),
                    limits::NAME_CHARACTERS,
                    "characters in a name",
                )
                .map_err(|error| error.at_line(row.line))?;
                if let Some(proper) = self.aliases.get(name) {
                    unused.remove(name.as_str());
                    name.clone_from(proper);
                }
            }
        }
        // With a table of teams, an alias may be for a spelling in that table.
        match unused.first().filter(|_| self.teams.is_none()) {
            Some(spelling) => {
                Err(Error::invalid(format!("nobody is called {spelling:?}, which has an alias")))
            }
            None => Ok(()),
        }
    }

    fn team_rows(&self, uses: &Uses<'_>) -> Result<Rows<MemberRow>, Error> {
        let Some(source) = &self.teams else { return named(uses).teams() };
        let mut table = read_teams(source)?;
        let proper = |name: &String| fold(self.aliases.get(name).unwrap_or(name));
        let mut listed: BTreeMap<_, _> =
            table.rows.drain(..).map(|row| (proper(&row.name), row)).collect();
        let mut missing = Vec::new();
        // The fixture has settled who meets whom and where, so divisions and grounds are dropped.
        for &name in uses.keys() {
            match listed.remove(&fold(name)) {
                Some(row) => table.rows.push(MemberRow {
                    name: name.to_owned(),
                    division: None,
                    ground: None,
                    ..row
                }),
                None => missing.push(name),
            }
        }
        if missing.is_empty() {
            return Ok(table);
        }
        Err(Error::invalid(format!("these teams of the fixture are not listed: {}", quoted(&missing)))
            .in_file(source.file())
            .with_help("add them, map them with --alias \"SPELLING=NAME\", or take the names from another column with --team-column name=HEADING"))
    }
}

const HEADER: &str = "\
# The matches are decided, and `matchday solve FILE -o report.html` assigns the referees.
# To keep an appointment, add referees = [\"A name\"] to its match.
";

const TEAM_LIST: &str = "it looks like a table of teams: start a league from it with `matchday new \
    --teams FILE`, or give it with --teams when importing a fixture";

fn named(uses: &Uses<'_>) -> Roster {
    Roster::Names(uses.keys().map(|&name| name.to_owned()).collect())
}

fn check_size(count: usize, limit: usize, what: &str) -> Result<(), Error> {
    let help = "import one competition at a time with --only HEADING=VALUE";
    limits::check(count, limit, what).map_err(|error| error.with_help(help))
}

fn decided(row: &MatchRow) -> Decided {
    Decided { referees: None, ..entries::decided(row.clone()) }
}

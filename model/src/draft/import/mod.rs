//! A league from a fixture that has already been made.

mod clock;
mod crews;
mod season;
mod spellings;
mod trial;

use std::collections::{BTreeMap, BTreeSet};

use super::{Draft, Roster, checked, lists, rules};
use crate::league::read::tables as entries;
use crate::league::{Dates, Decided, LeagueBuilder, Referee, Season};
use crate::rows::fixture::length::USUAL_MINUTES;
use crate::rows::fixture::{self, Reading, unknown};
use crate::rows::headings::FIXTURE;
use crate::rows::{MatchRow, MemberRow, Rows, Source, derive_rounds_by_start, read_teams};
use crate::text::{clean, fold, quoted};
use crate::{Error, limits};
use crews::Staff;
use spellings::Uses;

/// What a fixture says, beside its rows.
#[derive(Default)]
struct Found {
    time_zone: Option<String>,
    minutes: Option<usize>,
    placeholders: Vec<String>,
}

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
        let (Rows { rows, mut notes, .. }, found) = self.read()?;
        let mut team_uses = spellings::uses(&rows, MatchRow::teams);
        check_size(team_uses.len(), limits::TEAMS, "teams")?;
        team_uses.retain(|name, _| found.placeholders.iter().all(|other| other != name));
        if team_uses.len() < 2 {
            return Err(Error::invalid("fewer than two of the fixture's teams are known yet"));
        }
        let referee_uses = spellings::uses(&rows, |row| row.referees.iter().map(String::as_str));
        check_size(rows.len(), limits::MATCHES, "matches")?;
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
        let by_round = season::by_round(&rows)?;
        notes.extend(teams.notes.iter().chain(&referees.notes).cloned());

        let stem = self.fixture.file().file_stem().unwrap_or_default().to_string_lossy();
        let mut league = lists(self.name.as_deref().unwrap_or(&stem), &teams, &referees);
        league.fixture = by_round.values().flatten().map(|&row| decided(row)).collect();
        let is_listed =
            |name: &str| teams.rows.iter().chain(&referees.rows).any(|m| m.name == name);
        league.aliases = self.aliases.clone();
        league.aliases.retain(|spelling, name| spelling != name && is_listed(name));
        let season = match found.placeholders.is_empty() {
            true => season::season(&rows, team_uses.len(), &mut notes),
            false => Season::new().round_robin(false),
        };
        league.season = Some(season);
        league.placeholders = found.placeholders;
        let (list, minutes) = (season::round_days(&by_round), found.minutes);
        let dates = Dates { list, minutes, time_zone: found.time_zone, ..Dates::new() };
        league.dates = Some(dates).filter(|dates| *dates != Dates::new());

        let workload = crews::workload(&rows, referees.rows.len());
        let mut rules = rules::even_duties(0, true);
        if workload.referees == 0 {
            notes.push("the fixture names no referees; give some with --referees".into());
        } else {
            let staff = Staff {
                rounds: &by_round,
                referees: referees.rows.iter().map(|referee| referee.name.as_str()).collect(),
                are_kept: self.referees.is_none(),
                crew: workload.crew,
                minutes: minutes.unwrap_or(USUAL_MINUTES),
            };
            notes.extend(put_teams_on_duty(&mut league));
            let crews = staff.settle(&mut notes);
            let season = league.season.get_or_insert_default();
            season.referees_per_match = Some(workload.crew);
            season.duties_per_round = Some(crews.per_round).filter(|&most| most > 1);
            rules = rules::even_duties(workload.referees, crews.is_even) + &crews.day_rules;
        }
        let variety = rules::for_variety(&workload);
        checked([HEADER, &league.to_toml(), rules::ABOUT_RULES, &rules, &variety].concat(), notes)
    }

    /// The matches, with their rounds and under their proper names.
    fn read(&self) -> Result<(Rows<MatchRow>, Found), Error> {
        let mut found = Found { time_zone: self.time_zone.clone(), ..Found::default() };
        let read = Rows::read(&self.fixture, &FIXTURE, |table| {
            let reading = Reading { duty_teams: true, unknown_teams: true, ..Reading::default() };
            let mut rows = fixture::matches(table, &self.fixture, &reading)?;
            self.rename(&mut rows)?;
            found.placeholders = self.name_unknown_teams(&mut rows, &mut table.notes);
            if rows[0].round.is_none() {
                table.notes.push(derive_rounds_by_start(&mut rows)?);
            }
            // A row that is repeated is an error, and no clash to be mended.
            season::by_round(&rows)?;
            clock::settle_places(&mut rows, &self.fixture, &mut table.notes);
            found.minutes = clock::minutes(&rows, self.referees.is_none(), &mut table.notes);
            let zone = &mut found.time_zone;
            if zone.is_none() && rows.iter().any(|row| row.date.and(row.time).is_some()) {
                let headings =
                    ["date", "time"].map(|key| fold(table.cell(&table.headings, key))).concat();
                let is_utc = headings.contains("gmt")
                    || headings.contains("utc")
                    || table.cell(&table.rows[0], "date").ends_with('Z');
                *zone = is_utc.then(|| "UTC".into());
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
            read => Ok((read?, found)),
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

    fn name_unknown_teams(&self, rows: &mut [MatchRow], notes: &mut Vec<String>) -> Vec<String> {
        let mut stand_ins = unknown::stand_ins(rows);
        stand_ins.retain(|name| self.aliases.values().all(|real| real != name));
        let is_open = |row: &&MatchRow| row.teams().iter().any(|&name| stand_ins.contains(name));
        let line = rows.iter().find(is_open).map(|row| row.line);
        let names = unknown::name_apart(rows, &stand_ins);
        notes.extend(line.map(|line| {
            format!(
                "from line {line}, teams that are not known yet become `placeholders`: {}; write Bye \
                 for no opponent, and give a real team an alias to itself",
                quoted(&names.iter().map(String::as_str).collect::<Vec<_>>())
            )
        }));
        names
    }

    fn team_rows(&self, uses: &Uses<'_>) -> Result<Rows<MemberRow>, Error> {
        let Some(source) = &self.teams else { return named(uses).teams() };
        let mut table = read_teams(source)?;
        let proper = |name: &String| fold(self.aliases.get(name).unwrap_or(name));
        let mut listed: BTreeMap<_, _> =
            table.rows.drain(..).map(|row| (proper(&row.name), row)).collect();
        let mut missing = Vec::new();
        // The fixture has settled who meets whom, when and where.
        for &name in uses.keys() {
            match listed.remove(&fold(name)) {
                Some(row) => table.rows.push(MemberRow {
                    name: name.to_owned(),
                    division: None,
                    ground: None,
                    day: None,
                    kick_off: None,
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

/// Ties each referee who has a team's name to that team. Returns what to tell the user.
fn put_teams_on_duty(league: &mut LeagueBuilder) -> Option<String> {
    let mut on_duty = 0;
    for referee in &mut league.referees {
        if league.teams.iter().any(|team| team.name == referee.name) {
            referee.plays_for = Some(vec![referee.name.clone()]);
            on_duty += 1;
        }
    }
    let is_bare = |r: &Referee| r.city.is_none() && r.quality.is_none() && r.groups.is_none();
    if [league.teams.len(), league.referees.len()] == [on_duty; 2]
        && league.referees.iter().all(is_bare)
    {
        league.referees.clear();
        league.season.get_or_insert_default().duty_teams = Some(true);
    }
    (on_duty > 0).then(|| {
        format!(
            "referees with the name of a team are taken as that team on duty, never while it plays: {on_duty}"
        )
    })
}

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

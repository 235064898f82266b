//! A league from a fixture that has already been made.

mod clock;
mod crews;
mod grounds;
mod jobs;
mod lengths;
mod matches;
mod season;
mod spellings;
mod teams;
mod trial;

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::{Draft, Roster, checked, grades, lists, rules};
use crate::league::read::tables as entries;
use crate::league::{Dates, Decided, LeagueBuilder, Referee, Season};
use crate::rows::doubts::{self, Doubt};
use crate::rows::fixture::length::USUAL_MINUTES;
use crate::rows::{MatchRow, MemberRow, Rows, Source, read_clubs};
use crate::text::clean;
use crate::world::{Inputs, World};
use crate::{Error, limits};
use crews::Staff;
use matches::Found;
use spellings::Aliases;

/// Turns a fixture into a league in which the matches are decided and the referees are not.
#[derive(Clone, Debug)]
#[must_use]
pub struct Import {
    fixture: Source,
    name: Option<String>,
    teams: Option<Source>,
    referees: Option<Roster>,
    grades: Vec<String>,
    aliases: Aliases,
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
            grades: Vec::new(),
            aliases: Aliases::new(),
            time_zone: None,
        }
    }

    /// Names the league; by default it takes the name of the file.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Takes the teams' divisions, grounds, cities, levels and groups from a table, which may list
    /// other teams too.
    pub fn teams(self, table: Source) -> Self {
        Self { teams: Some(table), ..self }
    }

    /// Uses these referees in place of those in the fixture.
    pub fn referees(self, referees: Roster) -> Self {
        Self { referees: Some(referees), ..self }
    }

    /// Lists the levels and qualities of its tables, lowest first. Words need it.
    pub fn grades(self, grades: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { grades: grades.into_iter().map(Into::into).collect(), ..self }
    }

    /// Reads `spelling` as `name`. A name that is its own alias is never taken for another.
    pub fn alias(mut self, spelling: &str, name: &str) -> Self {
        self.aliases.insert(clean(spelling), clean(name));
        self
    }

    /// Gives the league's zone, such as Europe/London. Times in UTC or with an offset are converted
    /// to it.
    pub fn time_zone(self, zone: impl Into<String>) -> Self {
        Self { time_zone: Some(zone.into()), ..self }
    }

    /// Writes the league file, with the tables from `world`.
    pub fn draft_in(&self, world: &dyn World) -> Result<Draft, Error> {
        let mut doubts = Vec::new();
        let draft = self
            .write(&Inputs::new(world), &mut doubts)
            .map_err(|error| error.in_file(self.fixture.file()));
        doubts::settle(&doubts, draft)
    }

    fn write(&self, inputs: &Inputs<'_>, doubts: &mut Vec<Doubt>) -> Result<Draft, Error> {
        let (fixture, found) = self.read_matches(inputs)?;
        let Rows { rows, notes, doubts: own, .. } = fixture.with_account();
        let mut notes = notes.texts();
        doubts.extend(own);
        if found.teams.len() < 2 {
            return Err(Error::invalid("fewer than two of the fixture's teams are known yet"));
        }
        check_size(rows.len(), limits::MATCHES, "matches")?;
        let own_referees = named(rows.iter().flat_map(|row| &row.referees));
        let referees =
            self.referees.as_ref().unwrap_or(&own_referees).referees(inputs)?.with_account();
        doubts.extend_from_slice(&referees.doubts);
        let mut teams = self.team_rows(inputs, &found, doubts)?;
        notes.extend([teams.notes.texts(), referees.notes.texts()].concat());
        notes.extend(teams::divide(&mut teams.rows, &rows));
        notes.extend(teams::divisions_in_words(&teams.rows));
        let by_round = season::by_round(&rows);

        let stem = self.fixture.file().file_stem().unwrap_or_default().to_string_lossy();
        let mut league = lists(self.name.as_deref().unwrap_or(&stem), &teams, &referees);
        grades::add(&mut league, &self.grades)?;
        let in_order: Vec<_> = by_round.values().flatten().copied().collect();
        league.fixture = in_order.iter().map(|row| decided(row)).collect();
        league.aliases = league_aliases(&found, &referees.rows);
        (league.season, league.divisions) = match found.placeholders.is_empty() {
            true => season::shapes(&rows, &teams.rows, &mut notes),
            false => (Some(Season::new().round_robin(false)), Vec::new()),
        };
        league.placeholders = found.placeholders;
        let minutes = lengths::state(&mut league, &in_order, &found.lengths).or(found.minutes);
        let list =
            season::round_days(&by_round).map(|days| days.iter().map(Date::to_string).collect());
        let dates = Dates { list, minutes, time_zone: found.time_zone, ..Dates::new() };
        league.dates = Some(dates).filter(|dates| *dates != Dates::new());

        // Without `minutes`, the league shortens matches that follow each other at a ground.
        let has_venues = rows.iter().any(|row| row.time.is_some() && row.ground.is_some());
        let usual = match minutes {
            None if has_venues => checked(league.to_toml(), Vec::new())?.league.game_minutes(),
            _ => minutes.unwrap_or(USUAL_MINUTES),
        };
        let length = |row: &MatchRow| found.lengths.get(&row.line).copied().unwrap_or(usual);
        let (by_time, jobs): (Vec<_>, Vec<_>) =
            jobs::of(&by_round, &teams.rows, &referees.rows, &length).into_iter().unzip();
        league.grounds = grounds::with_room(&teams.rows, &by_time, &jobs, &mut notes);

        let workload = crews::workload(&rows, referees.rows.len());
        let mut rules = rules::fair_duties(workload.referees);
        if workload.referees == 0 {
            notes.push("the fixture names no referees; give some with --referees".into());
        } else {
            let staff = Staff {
                rows: &by_time,
                jobs: &jobs,
                referees: workload.referees,
                are_kept: self.referees.is_none(),
                crew: workload.crew,
            };
            notes.extend(put_teams_on_duty(&mut league));
            let crews = staff.settle(&mut notes);
            let season = league.season.get_or_insert_default();
            season.referees_per_match = Some(workload.crew);
            season.duties_per_round = Some(crews.per_round).filter(|&most| most > 1);
            rules += &crews.rules;
        }
        let variety = rules::for_variety(&workload);
        checked([HEADER, &league.to_toml(), rules::ABOUT_RULES, &rules, &variety].concat(), notes)
    }

    fn team_rows(
        &self,
        inputs: &Inputs<'_>,
        found: &Found,
        doubts: &mut Vec<Doubt>,
    ) -> Result<Rows<MemberRow>, Error> {
        let Some(source) = &self.teams else { return named(found.teams.keys()).teams(inputs) };
        let mut table = read_clubs(inputs, source)?.with_account();
        doubts.append(&mut table.doubts);
        teams::select(&mut table, source, &found.teams, &found.aliases)?;
        Ok(table)
    }
}

/// An alias of a club becomes one of each of its teams.
fn league_aliases(found: &Found, referees: &[MemberRow]) -> Aliases {
    let teams = found.teams.iter();
    let listed = teams.chain(referees.iter().map(|referee| (&referee.name, &referee.name)));
    let mut aliases = Aliases::new();
    for (spelling, meant) in found.aliases.iter().filter(|(spelling, meant)| spelling != meant) {
        for (name, _) in listed.clone().filter(|&(_, club)| club == meant) {
            aliases.insert(name.replacen(meant, spelling, 1), name.clone());
        }
    }
    aliases
}

const HEADER: &str = "\
# The matches are decided, and `matchday solve FILE -o report.html` assigns the referees.
# To keep an appointment, add referees = [\"A name\"] to its match.
";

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
            "referees with the name of a team are taken as that team on duty, never while it \
             plays: {on_duty}"
        )
    })
}

fn named<'a>(names: impl Iterator<Item = &'a String>) -> Roster {
    Roster::Names(names.collect::<BTreeSet<_>>().into_iter().cloned().collect())
}

fn check_size(count: usize, limit: usize, what: &str) -> Result<(), Error> {
    let help = "import one competition at a time with --only HEADING=VALUE";
    limits::check(count, limit, what).map_err(|error| error.with_help(help))
}

fn decided(row: &MatchRow) -> Decided {
    Decided { referees: None, ..entries::decided(row.clone()) }
}

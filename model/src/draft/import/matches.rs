//! Reads a fixture's matches, with their rounds and under their proper names.

use std::collections::{BTreeMap, BTreeSet};

use super::lengths::{self, Lengths};
use super::spellings::{self, Aliases};
use super::{Import, check_size, clock, season};
use crate::message::Pointer::Line;
use crate::message::{Notes, message};
use crate::rows::doubts::Doubt;
use crate::rows::fixture::{self, Reading, byes, divisions, from_dates, unknown, zones};
use crate::rows::headings::FIXTURE;
use crate::rows::{MatchRow, Rows, Table, derive_rounds_by_start, read_teams};
use crate::text::quoted;
use crate::text::words::count;
use crate::world::Inputs;
use crate::{Error, limits};

/// What a fixture says, beside its rows.
#[derive(Default)]
pub(super) struct Found {
    pub time_zone: Option<String>,
    /// The length that the starts allow, if the fixture gives no `lengths`.
    pub minutes: Option<usize>,
    /// Those of all matches, or of none.
    pub lengths: Lengths,
    pub placeholders: Vec<String>,
    /// Each team, with the name that the fixture has for it.
    pub teams: BTreeMap<String, String>,
    /// Those that were given and those that are proposed, each to its last name.
    pub aliases: Aliases,
}

const TEAM_LIST: &str = "it looks like a table of teams: start a league from it with `matchday new \
    --teams FILE`, or give it with --teams when importing a fixture";

impl Import {
    pub(super) fn read_matches(
        &self,
        inputs: &Inputs<'_>,
    ) -> Result<(Rows<MatchRow>, Found), Error> {
        let aliases = spellings::followed(&self.aliases)?;
        let markers = aliases.iter().filter(|(one, other)| one != other && byes::is_sure(other));
        let source = markers
            .fold(self.fixture.clone().joining_sheets(), |source, (marker, _)| source.bye(marker));
        let mut found = Found { aliases, ..Found::default() };
        let mut has_matches = true;
        let read = Rows::read(inputs, &source, &FIXTURE, |table| {
            let rows = self.matches(table, &mut found);
            has_matches = table.suffices();
            rows
        });
        let is_team_list = || {
            !has_matches
                && read_teams(inputs, &self.fixture).is_ok_and(|teams| {
                    teams.doubts.is_empty() && teams.rows.iter().any(|team| team.city.is_some())
                })
        };
        match read {
            Err(error) if is_team_list() => Err(error.with_help(TEAM_LIST)),
            read => Ok((read?, found)),
        }
    }

    fn matches(&self, table: &mut Table<'_>, found: &mut Found) -> Result<Vec<MatchRow>, Error> {
        let is_real =
            |(spelling, name): &(&String, &String)| spelling == name || !byes::is_sure(name);
        let reading = Reading {
            names: found.aliases.iter().filter(is_real).map(|alias| alias.0.as_str()).collect(),
            duty_teams: true,
            unknown_teams: true,
            is_import: true,
            zone: self.time_zone.as_deref().and_then(zones::named),
            ..Reading::default()
        };
        let mut written = fixture::matches(table, &reading)?;
        self.check_names(&written)?;
        spellings::rename(&mut written, &found.aliases);
        found.placeholders = self.name_unknown_teams(&mut written, &mut table.notes);
        // Spellings are told by their rounds, which may change once the spellings are joined.
        let mut rows = written.clone();
        let proposals = table.trial(|table| {
            place(table, &mut rows).map(|()| self.doubt_spellings(&written, &rows, found))
        });
        for (doubt, alias) in proposals.unwrap_or(Ok(Vec::new()))? {
            table.doubt(doubt);
            found.aliases.extend(alias);
        }
        found.aliases = spellings::followed(&found.aliases)?;
        spellings::rename(&mut written, &found.aliases);
        rows.clone_from(&written);
        place(table, &mut rows)?;
        let teams =
            rows.iter().flat_map(MatchRow::teams).zip(written.iter().flat_map(MatchRow::teams));
        found.teams = teams.map(|(team, club)| (team.to_owned(), club.to_owned())).collect();
        found.placeholders.iter().for_each(|name| drop(found.teams.remove(name)));
        check_size(found.teams.len() + found.placeholders.len(), limits::TEAMS, "teams")?;
        clock::settle_places(&mut rows, &self.fixture, &mut table.notes);
        found.lengths = lengths::read(table);
        lengths::complete(&mut found.lengths, &rows, &mut table.notes);
        if found.lengths.is_empty() {
            found.minutes = clock::minutes(&rows, self.referees.is_none(), &mut table.notes);
        }
        found.time_zone = self.time_zone.clone().or(zones::are_in_utc(&rows).then(|| "UTC".into()));
        let is_unmarked = |row: &MatchRow| row.date.and(row.time).is_some() && row.offset.is_none();
        if found.time_zone.is_none() && rows.iter().any(is_unmarked) {
            table.notes.push("the times have no zone; for calendars, give it with --time-zone");
        }
        table.contents = format!("{} of {}", table.contents, count(found.teams.len(), "team"));
        Ok(rows)
    }

    /// `rows` are the rows of `written`, with their rounds and a name for each team of a club.
    fn doubt_spellings(
        &self,
        written: &[MatchRow],
        rows: &[MatchRow],
        found: &Found,
    ) -> Result<Vec<spellings::Proposal>, Error> {
        let is_known = |name: &&str| found.placeholders.iter().all(|other| other != name);
        let teams: BTreeSet<_> = rows.iter().flat_map(MatchRow::teams).collect();
        check_size(teams.len(), limits::TEAMS, "teams")?;
        let divisions =
            divisions::of_teams(rows, &teams.into_iter().filter(is_known).collect::<Vec<_>>());
        let mut divided: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (written, row) in written.iter().zip(rows) {
            let division = divisions.as_ref().and_then(|divisions| divisions.get(&row.home));
            divided
                .entry(division)
                .or_default()
                .push(MatchRow { round: row.round, ..written.clone() });
        }
        let mut proposals = Vec::new();
        for rows in divided.values() {
            let uses = spellings::uses(rows, |row| row.teams().into_iter().filter(is_known));
            proposals.extend(spellings::of_teams(&uses, &found.aliases));
        }
        let uses = spellings::uses(rows, |row| row.referees.iter().map(String::as_str));
        check_size(uses.len(), limits::REFEREES, "referees")?;
        if self.referees.is_none() {
            proposals.extend(spellings::of_referees(&uses, &found.aliases));
        }
        Ok(proposals)
    }

    fn check_names(&self, rows: &[MatchRow]) -> Result<(), Error> {
        let is_link =
            |spelling: &str| self.aliases.iter().any(|(one, name)| name == spelling && one != name);
        let spellings = self
            .aliases
            .iter()
            .filter(|(spelling, name)| !is_link(spelling) && !byes::is_sure(name));
        let mut unused: BTreeSet<_> = spellings.map(|alias| alias.0.as_str()).collect();
        for row in rows {
            for name in row.teams().into_iter().chain(row.referees.iter().map(String::as_str)) {
                limits::check(
                    name.chars().count(),
                    limits::NAME_CHARACTERS,
                    "characters in a name",
                )
                .map_err(|error| error.at_line(row.line))?;
                unused.remove(name);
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

    fn name_unknown_teams(&self, rows: &mut [MatchRow], notes: &mut Notes) -> Vec<String> {
        let mut stand_ins = unknown::stand_ins(rows);
        stand_ins.retain(|name| self.aliases.values().all(|real| real != name));
        let busy = rows.iter().flat_map(MatchRow::teams).find(|&name| {
            unknown::describes_a_result(name)
                && !stand_ins.contains(name)
                && !self.aliases.contains_key(name)
        });
        notes.extend(busy.map(|name| {
            format!("{name:?} has too many matches to be a placeholder, so it is a team")
        }));
        let is_open = |row: &&MatchRow| row.teams().iter().any(|&name| stand_ins.contains(name));
        let line = rows.iter().find(is_open).map(|row| row.line);
        let names = unknown::name_apart(rows, &stand_ins);
        notes.extend(line.map(|line| {
            let names = quoted(&names.iter().map(String::as_str).collect::<Vec<_>>());
            message![
                "from ",
                Line(line),
                format!(", teams that are not known yet become `placeholders`: {names}; "),
                "write Bye for no opponent, and give a real team an alias to itself"
            ]
        }));
        names
    }
}

/// Tells a club's teams apart, and gives every match a round in which its teams have no other.
fn place(table: &mut Table<'_>, rows: &mut [MatchRow]) -> Result<(), Error> {
    divisions::tell_teams_apart(table, rows);
    if rows[0].round.is_some() {
        let Some(doubt) = doubt_rounds(table, rows)? else { return Ok(()) };
        table.doubt(doubt);
        table.forget("round");
    }
    let (note, doubt) = derive_rounds_by_start(rows)?;
    table.notes.push(note);
    table.doubts(doubt);
    season::twice_in_a_round(rows).map_or(Ok(()), |(error, _)| Err(error))
}

/// Why the table's own rounds must give way to its dates, if they must.
fn doubt_rounds(table: &Table<'_>, rows: &[MatchRow]) -> Result<Option<Doubt>, Error> {
    const PROPOSAL: &str = "rounds worked out from the dates";
    let are_dated = rows.iter().all(|row| row.date.is_some());
    let Some((error, [first, second])) = season::twice_in_a_round(rows) else {
        let twice = season::twice_in_a_day(rows).filter(|_| are_dated);
        return Ok(twice.map(|(team, [first, second])| {
            let question = message![
                format!("{team} plays twice on a day without two starts, here and on "),
                Line(first.line)
            ];
            Doubt::new(second.line, question, PROPOSAL).mild()
        }));
    };
    if !are_dated || season::is_repeated(first, second) {
        return Err(error);
    }
    let doubt = Doubt::new(second.line, error.cause(), PROPOSAL);
    // On a day of several matches, a round is a whole day; on two days, one may be a slip.
    let is_clear = first.date == second.date || table.is_guessed("round");
    Ok(Some(if is_clear { doubt.mild() } else { doubt.settled_by(from_dates()) }))
}

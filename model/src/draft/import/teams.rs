//! The teams of a fixture, with their divisions and grounds.

use std::collections::{BTreeMap, HashMap};

use super::season::frequencies;
use super::spellings::Aliases;
use crate::Error;
use crate::rows::fixture::divisions;
use crate::rows::{MatchRow, MemberRow, Rows, Source};
use crate::text::words::{count, list};
use crate::text::{fold, quoted};

/// Keeps of `table` a row for each of `teams`. A club's row serves all its teams.
pub(super) fn select(
    table: &mut Rows<MemberRow>,
    source: &Source,
    teams: &BTreeMap<String, String>,
    aliases: &Aliases,
) -> Result<(), Error> {
    let proper = |name: &String| fold(aliases.get(name).unwrap_or(name));
    let listed: HashMap<_, _> = table.rows.drain(..).map(|row| (proper(&row.name), row)).collect();
    let mut missing = Vec::new();
    for (name, club) in teams {
        // The fixture has settled when each match is played.
        let own = |row: &MemberRow| MemberRow {
            name: name.clone(),
            day: None,
            kick_off: None,
            home_dates: Vec::new(),
            joins: None,
            ..row.clone()
        };
        match (listed.get(&fold(name)), listed.get(&fold(club))) {
            (Some(row), _) => table.rows.push(own(row)),
            (None, Some(row)) => table.rows.push(MemberRow { division: None, ..own(row) }),
            (None, None) => missing.push(name.as_str()),
        }
    }
    if missing.is_empty() {
        return Ok(());
    }
    Err(Error::invalid(format!("these teams of the fixture are not listed: {}", quoted(&missing)))
        .in_file(source.file())
        .with_help(
            "add them, map them with --alias \"SPELLING=NAME\", or take the names from \
            another column with --team-column name=HEADING",
        ))
}

/// Gives every team its division, from its own row or else from the fixture, or gives none one.
pub(super) fn divide(teams: &mut [MemberRow], rows: &[MatchRow]) -> Option<String> {
    let lacking = teams.iter().find(|team| team.division.is_none())?.name.clone();
    let are_some_listed = teams.iter().any(|team| team.division.is_some());
    let found =
        divisions::of_teams(rows, &teams.iter().map(|team| team.name.as_str()).collect::<Vec<_>>());
    for team in teams {
        team.division = found.as_ref().map(|found| found[&team.name].clone());
    }
    let note = format!("the teams' divisions are left out, since {lacking:?} has none");
    (are_some_listed && found.is_none()).then_some(note)
}

pub(super) fn divisions_in_words(teams: &[MemberRow]) -> Option<String> {
    let sizes = frequencies(teams.iter().filter_map(|team| team.division.as_ref()));
    let each = sizes.iter().map(|(name, &size)| format!("{name} ({})", count(size, "team")));
    (sizes.len() > 1).then(|| format!("the divisions are {}", list(each)))
}

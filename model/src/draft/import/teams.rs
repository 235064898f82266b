//! The teams of a fixture, with their divisions and grounds.

use std::collections::{BTreeMap, HashMap};

use super::season::{ByRound, frequencies};
use super::spellings::Aliases;
use crate::Error;
use crate::league::Ground;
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

/// Gives a shared ground room for the matches that the fixture keeps apart there, and tells of any
/// that it does not.
pub(super) fn shared_grounds(
    teams: &[MemberRow],
    rounds: &ByRound<'_>,
    notes: &mut Vec<String>,
) -> Vec<Ground> {
    let homes: HashMap<_, _> =
        teams.iter().filter_map(|team| Some((&team.name, team.ground.as_ref()?))).collect();
    let mut staged: BTreeMap<_, BTreeMap<_, Vec<&MatchRow>>> = BTreeMap::new();
    for (round, row) in
        rounds.iter().flat_map(|(round, rows)| rows.iter().map(move |&row| (round, row)))
    {
        if let Some(&ground) = homes.get(&row.home) {
            staged.entry(ground).or_default().entry(round).or_default().push(row);
        }
    }
    let mut grounds = Vec::new();
    for (ground, rounds) in staged {
        let most = rounds.values().map(Vec::len).max().unwrap_or(0);
        let clash = rounds.iter().find_map(|(round, rows)| {
            let mut held = HashMap::new();
            let place =
                |row: &MatchRow| (row.date, row.time, row.ground.clone(), row.court.clone());
            rows.iter().find_map(|&row| Some((round, held.insert(place(row), row)?, row)))
        });
        if let Some((round, one, other)) = clash {
            notes.push(format!(
                "{} and {} share {ground} and are both at home in round {round}, so no schedule is \
                 valid; if it has room, add grounds = [{{ name = {ground:?}, matches-per-round = \
                 {most} }}]",
                one.home, other.home
            ));
        } else if most > 1 {
            notes.push(format!("{ground} stages {most} matches in a round; `grounds` sets it"));
            grounds.push(Ground::new(ground).matches_per_round(most));
        }
    }
    grounds
}

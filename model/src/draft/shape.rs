//! What a fixture's matches say about its season.

use std::collections::{BTreeMap, HashSet};

use jiff::civil::Date;

use super::rules::Workload;
use crate::league::{Dates, Order, Season};
use crate::rows::MatchRow;
use crate::rows::fixture::FROM_DATES;
use crate::rows::team_twice;
use crate::{Error, ErrorKind};

pub(super) type ByRound<'a> = BTreeMap<usize, Vec<&'a MatchRow>>;

pub(super) fn by_round(rows: &[MatchRow]) -> Result<ByRound<'_>, Error> {
    let mut rounds = ByRound::new();
    for row in rows {
        rounds.entry(row.round.unwrap_or(1)).or_default().push(row);
    }
    for (round, matches) in &mut rounds {
        if let Some((team, first, second)) = team_twice(matches.iter().copied()) {
            let [one, other] = [first, second].map(|row| format!("{} v {}", row.home, row.away));
            let message = format!(
                "{team} plays twice in round {round}: {other} here, and {one} on line {}",
                first.line
            );
            let help = match one == other && first.date == second.date {
                true => "delete the row that is repeated",
                false => FROM_DATES,
            };
            return Err(Error::new(ErrorKind::Ambiguous, message)
                .at_line(second.line)
                .with_help(help));
        }
        matches.sort_by_key(|row| (row.date, row.time));
    }
    Ok(rounds)
}

/// How often each key occurs.
fn frequencies<Key: Ord>(keys: impl IntoIterator<Item = Key>) -> BTreeMap<Key, usize> {
    let mut counts = BTreeMap::new();
    keys.into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
    counts
}

fn pairing(row: &MatchRow) -> [&str; 2] {
    let [home, away] = row.teams();
    [home.min(away), home.max(away)]
}

pub(super) fn workload(rows: &[MatchRow], referees: usize) -> Workload {
    let crews = frequencies(rows.iter().map(|row| row.referees.len()).filter(|&size| size > 0));
    let round_days = frequencies(rows.iter().filter_map(|row| row.date.zip(row.round)));
    Workload {
        referees,
        crew: crews.into_iter().max_by_key(|&(_, matches)| matches).map_or(1, |(size, _)| size),
        games: frequencies(rows.iter().flat_map(MatchRow::teams)).into_values().max().unwrap_or(0),
        meetings: frequencies(rows.iter().map(pairing)).into_values().max().unwrap_or(0),
        rounds_overlap: frequencies(round_days.keys().map(|(day, _)| day)).len() < round_days.len(),
    }
}

/// The strictest shape of season that the matches keep to.
pub(super) fn season(rows: &[MatchRow], teams: usize, notes: &mut Vec<String>) -> Season {
    let (meetings, hostings) =
        (frequencies(rows.iter().map(pairing)), frequencies(rows.iter().map(MatchRow::teams)));
    let legs = meetings.values().copied().max().unwrap_or(1);
    let pairs = teams * (teams - 1) / 2;
    if rows.len() != legs * pairs || hostings.values().any(|&hosted| hosted > legs.div_ceil(2)) {
        notes.push(format!(
            "the {} matches are not a complete, balanced round robin, so they are the whole season",
            rows.len()
        ));
        return Season::new().round_robin(false);
    }
    let leg_length = teams - 1 + teams % 2;
    let round = |row: &MatchRow| row.round.unwrap_or(1) - 1;
    let spare =
        rows.iter().map(|row| round(row) + 1).max().unwrap_or(0).saturating_sub(legs * leg_length);
    let season = Season::new().legs(legs);
    if spare > 0 {
        return season.order(Order::Free).spare_rounds(spare);
    }
    let played: HashSet<_> = rows.iter().map(|row| (round(row), row.teams())).collect();
    let is_mirrored = played.iter().all(|&(round, [home, away])| {
        round < leg_length || played.contains(&(round - leg_length, [away, home]))
    });
    let is_phased = frequencies(rows.iter().map(|row| (round(row) / leg_length, pairing(row))))
        .len()
        == rows.len();
    season.order(match (is_phased, is_mirrored && legs > 1) {
        (true, true) => Order::Mirrored,
        (true, false) => Order::Phased,
        (false, _) => Order::Free,
    })
}

/// Dates each round by its middle match, if that puts the rounds in order.
pub(super) fn dates(rounds: &ByRound<'_>, time_zone: Option<String>) -> Option<Dates> {
    let middle =
        |round: usize| rounds.get(&round).and_then(|matches| matches[matches.len() / 2].date);
    let days: Option<Vec<Date>> = (1..=*rounds.keys().next_back()?).map(middle).collect();
    let days = days.filter(|days| days.is_sorted_by(|one, next| one < next));
    let list = days.map(|days| days.iter().map(Date::to_string).collect());
    (list.is_some() || time_zone.is_some()).then(|| Dates { list, time_zone, ..Dates::new() })
}

//! What a fixture's matches say about its season.

use std::collections::{BTreeMap, HashSet};

use jiff::civil::Date;

use crate::league::{Order, Season};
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
pub(super) fn frequencies<Key: Ord>(keys: impl IntoIterator<Item = Key>) -> BTreeMap<Key, usize> {
    let mut counts = BTreeMap::new();
    keys.into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
    counts
}

pub(super) fn pairing(row: &MatchRow) -> [&str; 2] {
    let [home, away] = row.teams();
    [home.min(away), home.max(away)]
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

/// The day of the middle one of a round's matches, which are in order.
pub(super) fn middle_day(matches: &[&MatchRow]) -> Option<Date> {
    matches[matches.len() / 2].date
}

/// The day of each round, if that puts the rounds in order.
pub(super) fn round_days(rounds: &ByRound<'_>) -> Option<Vec<String>> {
    let last = *rounds.keys().next_back()?;
    let days: Vec<_> =
        (1..=last).map(|round| middle_day(rounds.get(&round)?)).collect::<Option<_>>()?;
    days.is_sorted_by(|one, next| one < next).then(|| days.iter().map(Date::to_string).collect())
}

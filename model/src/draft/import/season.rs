//! What a fixture's matches say about its season.

use std::collections::{BTreeMap, HashMap, HashSet};

use jiff::civil::Date;

use crate::league::{Division, Order, Season};
use crate::message::Pointer::Line;
use crate::message::message;
use crate::rows::fixture::from_dates;
use crate::rows::{MatchRow, MemberRow, team_twice};
use crate::{Error, ErrorKind};

pub(super) type ByRound<'a> = BTreeMap<usize, Vec<&'a MatchRow>>;

pub(super) fn by_round(rows: &[MatchRow]) -> ByRound<'_> {
    let mut rounds = ByRound::new();
    for row in rows {
        rounds.entry(row.round.unwrap_or(1)).or_default().push(row);
    }
    rounds.values_mut().for_each(|matches| matches.sort_by_key(|row| (row.date, row.time)));
    rounds
}

/// The first team that has two matches in a round, as an error and with those matches.
pub(super) fn twice_in_a_round(rows: &[MatchRow]) -> Option<(Error, [&MatchRow; 2])> {
    let (round, (team, mut first, mut second)) = by_round(rows)
        .into_iter()
        .find_map(|(round, matches)| Some((round, team_twice(matches)?)))?;
    if second.line < first.line {
        (first, second) = (second, first);
    }
    let [one, other] = [first, second].map(|row| format!("{} v {}", row.home, row.away));
    let cause = message![
        format!("{team} plays twice in round {round}: {other} here, and {one} on "),
        Line(first.line)
    ];
    let help = match is_repeated(first, second) {
        true => "delete the row that is repeated".into(),
        false => from_dates(),
    };
    let error = Error::saying(ErrorKind::Ambiguous, cause).at_line(second.line).advising(help);
    Some((error, [first, second]))
}

pub(super) fn is_repeated(first: &MatchRow, second: &MatchRow) -> bool {
    (first.teams(), first.date, first.time) == (second.teams(), second.date, second.time)
}

/// How often each key occurs.
pub(super) fn frequencies<Key: Ord>(keys: impl IntoIterator<Item = Key>) -> BTreeMap<Key, usize> {
    let mut counts = BTreeMap::new();
    keys.into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
    counts
}

/// How often the commonest key occurs.
pub(super) fn largest<Key: Ord>(keys: impl Iterator<Item = Key>) -> usize {
    frequencies(keys).into_values().max().unwrap_or(0)
}

pub(super) fn pairing(row: &MatchRow) -> [&str; 2] {
    let [home, away] = row.teams();
    [home.min(away), home.max(away)]
}

/// The season, and the divisions if their shapes differ.
pub(super) fn shapes(
    rows: &[MatchRow],
    teams: &[MemberRow],
    notes: &mut Vec<String>,
) -> (Option<Season>, Vec<Division>) {
    let division: HashMap<_, _> =
        teams.iter().map(|team| (&team.name, team.division.as_ref())).collect();
    let sizes = frequencies(division.values().copied());
    let own = |(&name, &size): (&Option<&String>, &usize)| {
        let rows: Vec<_> = rows.iter().filter(|row| division[&row.home] == name).collect();
        let are_inside = rows.iter().all(|row| division[&row.away] == name);
        Some((name.cloned(), round_robin(&rows, size).filter(|_| are_inside && size > 1)?))
    };
    let Some(shapes) = sizes.iter().map(own).collect::<Option<Vec<_>>>() else {
        notes.push(format!(
            "the {} matches are not a complete, balanced round robin, so they are the whole season",
            rows.len()
        ));
        return (Some(Season::new().round_robin(false)), Vec::new());
    };
    if shapes.iter().all(|(_, shape)| *shape == shapes[0].1) {
        return (Some(shapes[0].1.clone()), Vec::new());
    }
    let entry = |(name, Season { legs, order, spare_rounds, .. }): (Option<String>, _)| Division {
        legs,
        order,
        spare_rounds,
        ..Division::new(name.unwrap_or_default())
    };
    (None, shapes.into_iter().map(entry).collect())
}

/// The strictest round robin that the matches keep to.
fn round_robin(rows: &[&MatchRow], teams: usize) -> Option<Season> {
    let meetings = frequencies(rows.iter().map(|row| pairing(row)));
    let hostings = frequencies(rows.iter().map(|row| row.teams()));
    let legs = meetings.values().copied().max().unwrap_or(1);
    let pairs = teams * (teams - 1) / 2;
    if rows.len() != legs * pairs || hostings.values().any(|&hosted| hosted > legs.div_ceil(2)) {
        return None;
    }
    let leg_length = teams - 1 + teams % 2;
    let round = |row: &MatchRow| row.round.unwrap_or(1) - 1;
    let spare =
        rows.iter().map(|row| round(row) + 1).max().unwrap_or(0).saturating_sub(legs * leg_length);
    let season = Season::new().legs(legs);
    if spare > 0 {
        return Some(season.order(Order::Free).spare_rounds(spare));
    }
    let played: HashSet<_> = rows.iter().map(|row| (round(row), row.teams())).collect();
    let is_mirrored = played.iter().all(|&(round, [home, away])| {
        round < leg_length || played.contains(&(round - leg_length, [away, home]))
    });
    let is_phased = frequencies(rows.iter().map(|row| (round(row) / leg_length, pairing(row))))
        .len()
        == rows.len();
    Some(season.order(match (is_phased, is_mirrored && legs > 1) {
        (true, true) => Order::Mirrored,
        (true, false) => Order::Phased,
        (false, _) => Order::Free,
    }))
}

/// The day of the middle one of a round's matches, which are in order.
pub(super) fn middle_day(matches: &[&MatchRow]) -> Option<Date> {
    matches[matches.len() / 2].date
}

/// The day of each round, if that puts the rounds in order. Rounds share a day only for the sake
/// of a team's two matches that their starts do not tell apart.
pub(super) fn round_days(rounds: &ByRound<'_>) -> Option<Vec<Date>> {
    let last = *rounds.keys().next_back()?;
    let days: Vec<_> =
        (1..=last).map(|round| middle_day(rounds.get(&round)?)).collect::<Option<_>>()?;
    let may_share = !double_headers(rounds).is_empty();
    days.is_sorted_by(|one, next| one < next || may_share && one == next).then_some(days)
}

/// Each team with two of its matches of one day, of which one has no start.
fn double_headers<'a>(rounds: &ByRound<'a>) -> Vec<(&'a str, [&'a MatchRow; 2])> {
    let (mut latest, mut found) = (HashMap::new(), Vec::new());
    for &row in rounds.values().flatten().filter(|row| row.date.is_some()) {
        for team in row.teams() {
            let other = latest.insert((team, row.date), row);
            let other = other.filter(|other| other.time.and(row.time).is_none());
            found.extend(other.map(|other| (team, [other, row])));
        }
    }
    found
}

/// The first team with two matches on a day that has neither their starts nor both their rounds.
pub(super) fn twice_in_a_day(rows: &[MatchRow]) -> Option<(&str, [&MatchRow; 2])> {
    let rounds = by_round(rows);
    let days = round_days(&rounds).unwrap_or_default();
    let is_moved = |row: &&MatchRow| days.get(row.round.unwrap_or(1) - 1) != row.date.as_ref();
    double_headers(&rounds).into_iter().find(|(_, games)| games.iter().any(is_moved))
}

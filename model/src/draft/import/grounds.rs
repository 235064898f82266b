//! The room that a fixture needs at its teams' grounds.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::jobs::most_at_once;
use super::season::largest;
use super::trial::Job;
use crate::league::Ground;
use crate::rows::{MatchRow, MemberRow};

/// Gives a team's ground room for the matches that are played there, or tells of two that
/// clash. Matches on courts need none.
pub(super) fn with_room(
    teams: &[MemberRow],
    rows: &[&MatchRow],
    jobs: &[Job],
    notes: &mut Vec<String>,
) -> Vec<Ground> {
    let homes: HashMap<_, _> =
        teams.iter().filter_map(|team| Some((&team.name, team.ground.as_ref()?))).collect();
    let owned: HashSet<_> = homes.values().copied().collect();
    let mut staged: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (&row, job) in rows.iter().zip(jobs).filter(|(row, _)| row.court.is_none()) {
        let ground = row.ground.as_ref().or(homes.get(&row.home).copied());
        if let Some(ground) = ground.filter(|ground| owned.contains(ground)) {
            staged.entry(ground).or_default().push((row, job));
        }
    }
    let mut grounds = Vec::new();
    for (ground, games) in staged {
        let jobs = || games.iter().map(|game| game.1);
        let most = largest(jobs().map(|job| (job.round, job.day))).max(most_at_once(jobs()));
        if most < 2 {
            continue;
        }
        // Two at once show that the ground has room, but only if the fixture itself puts both there.
        let mut held = HashMap::new();
        let clash = games.iter().find_map(|&(row, job)| {
            let other = held.insert((job.round, job.day, job.start), row)?;
            (row.ground.is_none() || other.ground.is_none()).then_some((job.round, other, row))
        });
        if let Some((round, one, other)) = clash {
            notes.push(format!(
                "{} and {} share {ground} and are both at home in round {round}, so no schedule is \
                 valid; if it has room, add grounds = [{{ name = {ground:?}, matches-per-round = \
                 {most} }}]",
                one.home, other.home
            ));
        } else {
            notes.push(format!("{ground} stages {most} matches in a round; `grounds` sets it"));
            grounds.push(Ground::new(ground).matches_per_round(most));
        }
    }
    grounds
}

//! A fixture's matches, on the days and at the grounds where they are really played.

use std::collections::HashMap;

use jiff::civil::Date;

use super::season::{ByRound, middle_day};
use super::trial::Job;
use crate::rows::{MatchRow, MemberRow};

/// The matches in order of time. Their crews are those of `referees` whom the fixture appoints.
pub(super) fn of<'a>(
    rounds: &ByRound<'a>,
    teams: &[MemberRow],
    referees: &[MemberRow],
    minutes: &dyn Fn(&MatchRow) -> usize,
) -> Vec<(&'a MatchRow, Job)> {
    let referees: HashMap<_, _> = referees.iter().map(|one| one.name.as_str()).zip(0..).collect();
    let homes: HashMap<_, _> =
        teams.iter().filter_map(|team| Some((&team.name, team.ground.as_ref()?))).collect();
    let round_on: HashMap<_, _> =
        rounds.iter().filter_map(|(&round, rows)| Some((middle_day(rows)?, round))).collect();
    let (mut grounds, mut jobs) = (HashMap::new(), Vec::new());
    for (&drawn, rows) in rounds {
        for &row in rows {
            let number = |day: Date| day.duration_since(Date::ZERO).as_hours() / 24;
            let date = row.date.or(middle_day(rows));
            let moved = date.filter(|_| date != middle_day(rows));
            let round = moved.and_then(|day| round_on.get(&day).copied()).unwrap_or(drawn);
            // The courts of hosts without a ground are all at one ground.
            let ground = row.ground.as_ref().or(homes.get(&row.home).copied());
            let host = (ground.is_none() && row.court.is_none()).then_some(&row.home);
            let known = grounds.len();
            let listed = |name: &str| referees.get(name).copied();
            let job = Job {
                round,
                day: date.map_or(-2 * drawn as i64, number),
                start: row.start(),
                minutes: minutes(row),
                ground: *grounds.entry((ground, host)).or_insert(known),
                players: row.teams().into_iter().filter_map(listed).collect(),
                crew: row.referees.iter().filter_map(|name| listed(name)).collect(),
            };
            jobs.push((row, job));
        }
    }
    jobs.sort_by_key(|(_, job)| (job.day.abs(), job.start));
    jobs
}

/// The most of `jobs` that are under way at one moment.
pub(super) fn most_at_once<'a>(jobs: impl Iterator<Item = &'a Job>) -> usize {
    let ends = |job: &Job| job.start.map(|start| [(start, 1), (start + job.minutes as i64, -1)]);
    let mut changes: Vec<_> = jobs.filter_map(ends).flatten().collect();
    changes.sort_unstable();
    let running = changes.into_iter().scan(0, |running: &mut usize, (_, change)| {
        *running = running.saturating_add_signed(change);
        Some(*running)
    });
    running.max().unwrap_or(0)
}

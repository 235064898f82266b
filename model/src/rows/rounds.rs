//! Works out the rounds of a fixture that has only dates.

use std::collections::{HashMap, HashSet};

use super::MatchRow;
use crate::{Error, ErrorKind, limits};

/// The most days from a round's first match to its last.
const LONGEST_ROUND: i32 = 6;

/// The most matches in a round that is worth considering: every team of the largest league plays.
const LARGEST_ROUND: usize = limits::TEAMS / 2;

/// Cuts the season, in order of date, into the fewest rounds in which no team plays twice, and of
/// those into the shortest. A postponed match thus lies in the round in which it was played, or
/// in a spare one. Returns what to tell the user.
pub(crate) fn derive_rounds(matches: &mut [MatchRow]) -> Result<String, Error> {
    derive(matches, false)
}

/// As [`derive_rounds`], but each start of a day on which some team plays twice is a round.
pub(crate) fn derive_rounds_by_start(matches: &mut [MatchRow]) -> Result<String, Error> {
    derive(matches, true)
}

fn derive(matches: &mut [MatchRow], by_start: bool) -> Result<String, Error> {
    let sessions = sessions(matches)?;
    let days: Vec<_> = sessions.iter().map(|session| matches[session[0]].date).collect();
    let day = |session: usize| days[session].unwrap_or_default();
    let stands_alone = |session: usize| {
        let beside = session.checked_sub(1).into_iter().chain(session + 1..sessions.len());
        by_start && beside.take(2).any(|other| day(other) == day(session))
    };
    // For each number of leading sessions: its rounds, their days, and where the last one starts.
    let mut best = vec![(0, 0, 0)];
    for last in 0..sessions.len() {
        let mut playing = HashSet::new();
        let mut choices = Vec::new();
        for first in (0..=last).rev() {
            let days = (day(last) - day(first)).get_days();
            let mut teams = sessions[first].iter().flat_map(|&at| matches[at].teams());
            let fits = teams.all(|team| playing.insert(team)) && playing.len() <= 2 * LARGEST_ROUND;
            let is_apart = stands_alone(first) || stands_alone(last);
            if first < last && (days > LONGEST_ROUND || !fits || is_apart) {
                break;
            }
            choices.push((best[first].0 + 1, best[first].1 + days, first));
        }
        best.extend(choices.into_iter().min());
    }
    let mut end = sessions.len();
    while end > 0 {
        let (round, _, start) = best[end];
        for &at in sessions[start..end].iter().flatten() {
            matches[at].round = Some(round);
        }
        end = start;
    }
    let how = match (0..sessions.len()).any(stands_alone) {
        true => "one for each start time, on days on which a team plays twice",
        false => "each spans at most a week, with no team twice",
    };
    Ok(format!("{} rounds were worked out from the dates: {how}", best[sessions.len()].0))
}

/// The matches that must share a round: those of a day, or of a starting time on a day on which
/// some team plays twice.
fn sessions(matches: &[MatchRow]) -> Result<Vec<Vec<usize>>, Error> {
    let mut order: Vec<_> = (0..matches.len()).collect();
    order.sort_by_key(|&at| (matches[at].date, matches[at].time));
    let clash = |session: &[usize]| team_twice(session.iter().map(|&at| &matches[at]));
    let mut sessions = Vec::new();
    for day in order.chunk_by(|&a, &b| matches[a].date == matches[b].date) {
        if clash(day).is_none() {
            sessions.push(day.to_vec());
            continue;
        }
        for session in day.chunk_by(|&a, &b| matches[a].time == matches[b].time) {
            if let Some((team, first, second)) = clash(session) {
                let message = format!(
                    "{team} plays twice on {}, here and on line {}, so the dates do not give rounds",
                    second.date.unwrap_or_default(),
                    first.line
                );
                return Err(Error::new(ErrorKind::Ambiguous, message)
                    .at_line(second.line)
                    .with_help(
                        "correct the date, or add a column of starting times or of rounds",
                    ));
            }
            sessions.push(session.to_vec());
        }
    }
    Ok(sessions)
}

/// The first team that has two of `matches`, with both of them.
pub(crate) fn team_twice<'a>(
    matches: impl IntoIterator<Item = &'a MatchRow>,
) -> Option<(&'a str, &'a MatchRow, &'a MatchRow)> {
    let mut seen = HashMap::new();
    (matches.into_iter().flat_map(|game| game.teams().map(|team| (team, game))))
        .find_map(|(team, game)| Some((team, seen.insert(team, game)?, game)))
}

//! Works out the rounds of a fixture that has only dates.

use std::collections::{HashMap, HashSet};

use super::MatchRow;
use super::doubts::Doubt;
use crate::message::Pointer::Line;
use crate::message::message;
use crate::text::words::count;
use crate::{Error, limits};

/// The most days from a round's first match to its last.
const LONGEST_ROUND: i32 = 6;

/// The most matches in a round that is worth considering: every team of the largest league plays.
const LARGEST_ROUND: usize = limits::TEAMS / 2;

/// Cuts the season, in order of date, into the fewest rounds in which no team plays twice, and of
/// those into the shortest. A postponed match thus lies in the round in which it was played, or
/// in a spare one. Returns what to tell the user.
pub(crate) fn derive_rounds(matches: &mut [MatchRow]) -> Result<String, Error> {
    match derive(matches, false)? {
        (_, Some(doubt)) => Err(doubt.into_fault()),
        (note, None) => Ok(note),
    }
}

/// As [`derive_rounds`], but each start of a day on which some team plays twice is a round. The
/// doubt is about a team with two matches at one start.
pub(crate) fn derive_rounds_by_start(
    matches: &mut [MatchRow],
) -> Result<(String, Option<Doubt>), Error> {
    derive(matches, true)
}

fn derive(matches: &mut [MatchRow], by_start: bool) -> Result<(String, Option<Doubt>), Error> {
    let (sessions, doubt) = sessions(matches)?;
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
    let rounds = best[sessions.len()].0;
    let verb = if rounds == 1 { "was" } else { "were" };
    Ok((format!("{} {verb} worked out from the dates: {how}", count(rounds, "round")), doubt))
}

/// The matches that must share a round: those of a day, or of a starting time on a day on which
/// some team plays twice.
fn sessions(matches: &[MatchRow]) -> Result<(Vec<Vec<usize>>, Option<Doubt>), Error> {
    let mut order: Vec<_> = (0..matches.len()).collect();
    order.sort_by_key(|&at| (matches[at].date, matches[at].time));
    let clash = |session: &[usize]| team_twice(session.iter().map(|&at| &matches[at]));
    let (mut sessions, mut doubt) = (Vec::new(), None);
    for day in order.chunk_by(|&a, &b| matches[a].date == matches[b].date) {
        if clash(day).is_none() {
            sessions.push(day.to_vec());
            continue;
        }
        for session in day.chunk_by(|&a, &b| matches[a].time == matches[b].time) {
            if let Some((team, first, second)) = clash(session) {
                let found = two_at_once(team, first, second);
                if first.teams() == second.teams() {
                    return Err(found.into_fault());
                }
                doubt.get_or_insert(found);
            }
            sessions.extend(in_turn(matches, session));
        }
    }
    Ok((sessions, doubt))
}

fn two_at_once(team: &str, first: &MatchRow, second: &MatchRow) -> Doubt {
    let day = second.date.unwrap_or_default();
    let question = message![
        format!("{team} plays twice on {day}, here and on "),
        Line(first.line),
        ", so the dates do not give rounds"
    ];
    let help = match second.time {
        Some(_) => {
            "correct the date or the start, or keep one competition with --only HEADING=VALUE"
        }
        None => "correct the date, or add a column of starting times or of rounds",
    };
    Doubt::new(second.line, question, "one match after the other").settled_by(help)
}

/// Parts matches so that each comes after those above it that have one of its teams.
fn in_turn(matches: &[MatchRow], session: &[usize]) -> Vec<Vec<usize>> {
    let (mut turns, mut played) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for &at in session {
        let teams = matches[at].teams();
        let turn = teams.iter().filter_map(|team| played.get(team).copied()).max().unwrap_or(0);
        turns.resize(turns.len().max(turn + 1), Vec::new());
        turns[turn].push(at);
        played.extend(teams.map(|team| (team, turn + 1)));
    }
    turns
}

/// The first team that has two of `matches`, with both of them.
pub(crate) fn team_twice<'a>(
    matches: impl IntoIterator<Item = &'a MatchRow>,
) -> Option<(&'a str, &'a MatchRow, &'a MatchRow)> {
    let mut seen = HashMap::new();
    (matches.into_iter().flat_map(|game| game.teams().map(|team| (team, game))))
        .find_map(|(team, game)| Some((team, seen.insert(team, game)?, game)))
}

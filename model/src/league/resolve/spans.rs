//! Lists of rounds and days, as rules and absences give them.

use super::dates;
use crate::Error;
use crate::league::read::Location;
use crate::league::{League, Rounds};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::text::shortened;

/// The rounds, from 0, of a list such as `[1, "3-5", "30-"]`.
pub(super) fn rounds(
    league: &League,
    items: &[Rounds],
    at: Location<'_>,
) -> Result<Vec<usize>, Error> {
    let mut ranges = Vec::new();
    for (index, Rounds(text)) in items.iter().enumerate() {
        let at = at.item(index);
        let round = |number: &str| match number.trim().parse() {
            Ok(round) => league.round_index(round).map_err(|error| at.blame(error)),
            Err(_) => Err(at.error(format!(
                "`{}` is not a round, or a range such as \"3-5\"",
                shortened(text)
            ))),
        };
        let (first, last) = text
            .split_once(['-', '–'])
            .filter(|(first, _)| !first.is_empty())
            .unwrap_or((text, text));
        let (first, last) =
            (round(first)?, if last.is_empty() { league.rounds - 1 } else { round(last)? });
        if last < first {
            return Err(at.error(format!("the range `{text}` ends before it starts")));
        }
        ranges.push((first, last));
    }
    ranges.sort_unstable();
    let mut rounds: Vec<usize> = Vec::new();
    for (first, last) in ranges {
        rounds.extend(rounds.last().map_or(first, |&before| first.max(before + 1))..=last);
    }
    Ok(rounds)
}

/// The first round, from 0, of those that a list gives without an end, as in `"30-"`.
pub(super) fn onwards_from(items: &[Rounds]) -> Option<usize> {
    let first = |Rounds(text): &Rounds| text.strip_suffix(['-', '–'])?.trim().parse::<usize>().ok();
    items.iter().filter_map(first).min()?.checked_sub(1)
}

pub(super) fn known_days(
    league: &League,
    texts: &[String],
    at: Location<'_>,
) -> Result<dates::Days, Error> {
    need_days(league, at)?;
    dates::days(texts, at)
}

pub(super) fn need_days(league: &League, at: Location<'_>) -> Result<(), Error> {
    if league.calendar.days.is_empty() && league.decided_days().next().is_none() {
        let what = if at.name == "per" {
            "days are counted".into()
        } else {
            format!("`{}` are given", at.name)
        };
        let error = at.error(format!("{what} here, but the rounds have no days"));
        return Err(error.advising(message!["give them a `start` or a `list` ", Section("dates")]));
    }
    Ok(())
}

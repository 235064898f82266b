//! The rounds in which a rule counts.

use std::collections::BTreeMap;

use super::dates;
use crate::league::clock::falls_on;
use crate::league::read::Location;
use crate::league::requirement::{Day, Spans};
use crate::league::resolved::Division;
use crate::league::{League, Per, Rounds, Rule, RuleKind};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::text::shortened;
use crate::{Error, limits};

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

/// The union of a rule's `rounds` and `dates`; all rounds if it has neither.
pub(super) fn rounds_of(
    league: &League,
    rule: &Rule,
    at: Location<'_>,
) -> Result<Vec<usize>, Error> {
    let mut chosen = match (&rule.rounds, &rule.dates) {
        (None, None) => (0..league.rounds).collect(),
        (items, _) => rounds(league, items.as_deref().unwrap_or_default(), at.key("rounds"))?,
    };
    if let Some(texts) = &rule.dates {
        let (at, calendar) = (at.key("dates"), &league.calendar);
        let days = known_days(league, texts, at)?;
        let own = calendar.own_days.iter().map(|(cell, &day)| (cell.round, day));
        let all = calendar.days.iter().copied().enumerate().chain(own);
        let before = chosen.len();
        chosen.extend(all.filter(|&(_, day)| falls_on(&days, day, league.series)).map(|on| on.0));
        if let Some(timetable) = league.timetable.as_ref().filter(|_| league.uses_clock) {
            let times = days.iter().flat_map(|days| timetable.times_on(days, league.series));
            let slots = times.map(|time| timetable.times[time].start);
            let usual =
                slots.map(|slot| timetable.bookings[slot]).filter(|slot| !slot.is_postponed);
            chosen.extend(usual.map(|slot| slot.round));
        }
        if chosen.len() == before {
            return Err(at.error("no round is on any of these `dates`"));
        }
        chosen.sort_unstable();
        chosen.dedup();
    }
    Ok(chosen)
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
    if league.calendar.days.is_empty() && league.calendar.own_days.is_empty() {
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

/// Splits `rounds` as the rule says, within the season of one division.
pub(super) fn split(
    league: &League,
    rounds: &[usize],
    rule: &Rule,
    division: &Division,
    at: Location<'_>,
) -> Result<Spans, Error> {
    let rounds = &rounds[..rounds.partition_point(|&round| round < division.rounds())];
    let leg = |round: usize| division.legs.partition_point(|leg| leg.end <= round);
    // Elsewhere each match counts on its own day, which is not a matter of rounds.
    let by_round_day = rule.window.is_some() || rule.kind == RuleKind::Breaks;
    let days = &league.calendar.days;
    if rule.per == Some(Per::Day) && by_round_day && days.is_empty() {
        let error = at.key("per").error("days are counted here, but the rounds have no days");
        return Err(error.advising(message!["give them a `start` or a `list` ", Section("dates")]));
    }
    let parts = rounds.chunk_by(|&a, &b| match rule.per {
        None => true,
        Some(Per::Leg) => leg(a) == leg(b),
        Some(Per::Round) => false,
        Some(Per::Day) => !by_round_day || days[a] == days[b],
    });
    let Some(width) = rule.window else { return Ok(parts.map(<[usize]>::to_vec).collect()) };
    let width = at.key("window").within(width, 1, limits::AMOUNT)?;
    let runs =
        parts.flat_map(|part| part.windows(width)).filter(|run| run[width - 1] - run[0] < width);
    Ok(runs.map(<[usize]>::to_vec).collect())
}

/// The days on which one referee could have more than `max` of the matches that have their own date.
pub(super) fn crowded_days(
    league: &League,
    max: usize,
    at: Location<'_>,
) -> Result<Vec<Day>, Error> {
    let dated = &league.calendar.own_days;
    if dated.is_empty() {
        return Err(at.error("a `daily-duties` rule counts the matches of `fixture` that have a `date`, and none has"));
    }
    let mut days: BTreeMap<_, Vec<_>> = BTreeMap::new();
    dated.iter().for_each(|(&cell, &date)| days.entry(date).or_default().push(cell));
    days.retain(|_, matches| matches.chunk_by(|a, b| a.round == b.round).count() > max);
    Ok(days.into_iter().map(|(date, matches)| Day { date, matches }).collect())
}

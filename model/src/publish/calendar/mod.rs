//! Writes iCalendar files.

mod lines;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use jiff::civil::Date;
use jiff::{Timestamp, ToSpan};
use sha2::{Digest, Sha256};

use super::{CalendarFile, Entry};
use crate::Error;
use crate::instance::Instance;
use crate::league::League;
use crate::text::plain;
use lines::Lines;

const IN_UTC: &str = "%Y%m%dT%H%M%SZ";

pub(super) fn dated_league(instance: &Instance) -> Result<&League, Error> {
    let has_dates =
        |league: &&League| !league.calendar.days.is_empty() || !league.calendar.own_days.is_empty();
    instance.league().filter(has_dates).ok_or_else(|| undated("the league has none"))
}

fn undated(cause: &str) -> Error {
    Error::invalid(format!("a calendar needs dates, and {cause}"))
        .with_help("give the league file a [dates] table, with start = \"2026-08-15\" or a `list`")
}

pub(super) fn whole(
    instance: &Instance,
    entries: &[Entry],
    made: Timestamp,
) -> Result<String, Error> {
    let events = events(dated_league(instance)?, entries, made)?;
    Ok(calendar(instance.name(), events.iter().map(|(_, event)| event)))
}

pub(super) fn personal(
    instance: &Instance,
    entries: &[Entry],
    made: Timestamp,
) -> Result<Vec<CalendarFile>, Error> {
    let league = dated_league(instance)?;
    let events = events(league, entries, made)?;
    let teams = league.teams().map(|name| ("team", name));
    let mut taken = HashSet::new();
    let file = |(kind, name): (&str, &str)| {
        let is_theirs = |entry: &Entry| match kind {
            "team" => entry.home == name || entry.away == name,
            _ => entry.referees.iter().any(|referee| referee == name),
        };
        let theirs = events.iter().filter(|(entry, _)| is_theirs(entry)).map(|(_, event)| event);
        let mut stem = format!("{kind}-{}", slug(name));
        if stem.ends_with('-') || !taken.insert(stem.clone()) {
            stem = format!("{stem}_{}", &digest(&[name])[..8]);
        }
        let text = calendar(&format!("{name} – {}", instance.name()), theirs);
        CalendarFile { file_name: stem + ".ics", text }
    };
    Ok(teams.chain(league.referees().map(|name| ("referee", name))).map(file).collect())
}

fn slug(name: &str) -> String {
    let text: String = plain(name).chars().take(48).collect();
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}

fn calendar<'a>(name: &str, events: impl Iterator<Item = &'a Lines>) -> String {
    let mut calendar = Lines::default();
    calendar.add("BEGIN", "VCALENDAR");
    calendar.add("VERSION", "2.0");
    calendar.add("PRODID", "-//Matchday//EN");
    calendar.add("CALSCALE", "GREGORIAN");
    calendar.add("NAME", name);
    calendar.add("X-WR-CALNAME", name);
    events.for_each(|event| calendar.append(event));
    calendar.add("END", "VCALENDAR");
    calendar.into_text()
}

/// One event for each game of each match's series.
fn events<'a>(
    league: &League,
    entries: &'a [Entry],
    made: Timestamp,
) -> Result<Vec<(&'a Entry, Lines)>, Error> {
    let mut events = Vec::new();
    for (entry, identity) in entries.iter().zip(identities(entries)) {
        let teams = format!("{} v {}", entry.home, entry.away);
        let first_day = entry
            .date
            .ok_or_else(|| undated(&format!("{teams} in round {} has none", entry.round)))?;
        for game in 0..league.series() {
            let span = first_day
                .checked_add((game as i64).days())
                .and_then(|day| span(league, entry, day));
            let [start, end] = span
                .map_err(|cause| Error::invalid(format!("{teams} has no valid time: {cause}")))?;
            let all_day = if entry.time.is_none() { ";VALUE=DATE" } else { "" };
            let summary = match league.series() {
                1 => teams.clone(),
                games => format!("{teams} (game {} of {games})", game + 1),
            };
            let uid = digest(&[league.name(), &identity, &game.to_string()]);
            let mut event = Lines::default();
            event.add("BEGIN", "VEVENT");
            event.add("DTSTAMP", &made.strftime(IN_UTC).to_string());
            event.add("DESCRIPTION", &description(league, entry));
            event.add(&format!("DTEND{all_day}"), &end);
            event.add(&format!("DTSTART{all_day}"), &start);
            if let Some(place) = entry.place() {
                event.add("LOCATION", &place);
            }
            event.add("SUMMARY", &summary);
            event.add("UID", &format!("{uid}@matchday"));
            event.add("END", "VEVENT");
            events.push((entry, event));
        }
    }
    Ok(events)
}

/// The start and the end. With a zone they are given in UTC, which no calendar can misplace.
fn span(league: &League, entry: &Entry, day: Date) -> Result<[String; 2], jiff::Error> {
    let Some(time) = entry.time else {
        return Ok([day, day.tomorrow()?].map(|day| day.strftime("%Y%m%d").to_string()));
    };
    let (start, length) = (day.to_datetime(time), (league.game_minutes() as i64).minutes());
    Ok(match league.time_zone() {
        Some(zone) => {
            let start = zone.to_timestamp(start)?;
            [start, start.checked_add(length)?].map(|at| at.strftime(IN_UTC).to_string())
        }
        None => {
            [start, start.checked_add(length)?].map(|at| at.strftime("%Y%m%dT%H%M%S").to_string())
        }
    })
}

fn description(league: &League, entry: &Entry) -> String {
    let division = entry.division.as_ref().map(|name| format!(", {name}")).unwrap_or_default();
    let heading = format!("{}{division}, round {}", league.name(), entry.round);
    match entry.crew().collect::<Vec<_>>().as_slice() {
        [] => heading,
        [referee] => format!("{heading}\nReferee: {referee}"),
        crew => format!("{heading}\nReferees: {}", crew.join("; ")),
    }
}

/// Names each match without its round, day or crew, so that a calendar moves its event and leaves
/// no stale one. A meeting that has no return match may change hosts, so it is named without them.
fn identities(entries: &[Entry]) -> Vec<String> {
    let mut hosted: HashMap<_, usize> = HashMap::new();
    let mut count = |entry: &'_ Entry| {
        let count = hosted.entry((entry.home.clone(), entry.away.clone())).or_default();
        *count += 1;
        *count
    };
    let numbers: Vec<_> = entries.iter().map(&mut count).collect();
    let identity = |(Entry { home, away, .. }, number): (&Entry, usize)| match hosted
        .get(&(away.clone(), home.clone()))
        .copied()
        .unwrap_or(0)
    {
        returns if number <= returns => format!("{home}\n{away}\n{number}"),
        returns => format!("{}\n{}\nodd {}", home.min(away), home.max(away), number - returns),
    };
    entries.iter().zip(numbers).map(identity).collect()
}

fn digest(parts: &[&str]) -> String {
    let hash = Sha256::digest(parts.join("\0"));
    format!(
        "{:032x}",
        hash.iter().take(16).fold(0, |bits: u128, &byte| bits << 8 | u128::from(byte))
    )
}

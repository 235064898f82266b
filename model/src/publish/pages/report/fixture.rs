//! The matches by round, with what has changed since the baseline.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use jiff::civil::Date;
use serde::Serialize;

use super::scored::ScoredSchedule;
use crate::publish::Entry;

#[derive(Serialize)]
pub struct Fixture<'a> {
    rounds: Vec<Round<'a>>,
    /// Matches that the baseline does not have in that round, with that host.
    moved: usize,
    /// Matches of the same round with another day, start, ground or court.
    retimed: usize,
    /// Matches of the same round whose crew is not the baseline's.
    reappointed: usize,
}

#[derive(Serialize)]
struct Round<'a> {
    number: usize,
    days: String,
    matches: Vec<Match<'a>>,
}

#[derive(Serialize)]
struct Match<'a> {
    home: &'a str,
    away: &'a str,
    /// Positions in the lists of teams and referees, for the filter.
    teams: Vec<usize>,
    referees: Vec<usize>,
    details: Vec<String>,
    crew: Vec<String>,
    change: Option<String>,
}

pub fn fixture<'a>(subject: &'a ScoredSchedule, baseline: Option<&ScoredSchedule>) -> Fixture<'a> {
    let teams = positions(subject.score.teams.iter().map(|team| &team.name));
    let referees = positions(subject.score.referees.iter().map(|referee| &referee.name));
    let mut before: HashMap<_, Vec<_>> = HashMap::new();
    for entry in baseline.iter().flat_map(|baseline| baseline.publication.entries()) {
        before.entry((&entry.home, &entry.away)).or_default().push(entry);
    }
    let mut fixture = Fixture { rounds: Vec::new(), moved: 0, retimed: 0, reappointed: 0 };
    for entries in subject.publication.entries().chunk_by(|one, next| one.round == next.round) {
        let (days, has_several_days) = days(entries);
        let mut matches = Vec::new();
        for entry in entries {
            let earlier = before.get(&(&entry.home, &entry.away)).map_or(&[][..], Vec::as_slice);
            matches.push(Match {
                home: &entry.home,
                away: &entry.away,
                teams: [&entry.home, &entry.away]
                    .iter()
                    .filter_map(|name| teams.get(name.as_str()).copied())
                    .collect(),
                referees: entry.referees().filter_map(|name| referees.get(name).copied()).collect(),
                details: details(entry, has_several_days),
                crew: entry.crew_words(),
                change: baseline.and_then(|_| fixture.change(entry, earlier)),
            });
        }
        fixture.rounds.push(Round { number: entries[0].round, days, matches });
    }
    fixture
}

impl Fixture<'_> {
    /// Counts and describes how `entry` differs from the baseline's matches of the same pair.
    fn change(&mut self, entry: &Entry, earlier: &[&Entry]) -> Option<String> {
        let Some(old) = earlier.iter().find(|old| old.round == entry.round) else {
            self.moved += 1;
            return Some(match earlier {
                [old] => format!("was in round {}", old.round),
                _ => "was not in this round".into(),
            });
        };
        let crew = |entry: &Entry| BTreeSet::from_iter(entry.crew_words());
        let mut was = Vec::new();
        was.extend(
            old.status()
                .filter(|_| old.is_to_be_arranged && !entry.is_to_be_arranged)
                .map(String::from),
        );
        was.extend(
            old.date.filter(|_| old.date != entry.date).map(|day| format!("on {}", short_day(day))),
        );
        was.extend(
            old.time
                .filter(|_| old.time != entry.time)
                .map(|at| format!("at {}", at.strftime("%H:%M"))),
        );
        was.extend(
            old.place().filter(|_| old.place() != entry.place()).map(|at| format!("at {at}")),
        );
        let mut news = Vec::new();
        if !was.is_empty() {
            self.retimed += 1;
            news.push(format!("was {}", was.join(" ")));
        }
        if crew(old) != crew(entry) {
            self.reappointed += 1;
            news.push(match Vec::from_iter(old.referees()).as_slice() {
                [] => "had no referee".into(),
                referees => format!("was {}", referees.join(", ")),
            });
        }
        (!news.is_empty()).then(|| news.join("; "))
    }
}

fn short_day(day: Date) -> String {
    day.strftime("%a %-d %b").to_string()
}

pub fn positions<'a>(names: impl Iterator<Item = &'a String>) -> BTreeMap<&'a str, usize> {
    names.map(String::as_str).zip(0..).collect()
}

/// The days of a round in words, and whether there are several.
fn days(entries: &[Entry]) -> (String, bool) {
    let dates = || entries.iter().filter_map(|entry| entry.date);
    match dates().min().zip(dates().max()) {
        None => (String::new(), false),
        Some((first, last)) if first == last => (first.strftime("%a %-d %b %Y").to_string(), false),
        Some((first, last)) => {
            (format!("{} – {}", first.strftime("%-d %b"), last.strftime("%-d %b %Y")), true)
        }
    }
}

fn details(entry: &Entry, with_day: bool) -> Vec<String> {
    let day = entry.date.filter(|_| with_day).map(short_day);
    let time = entry.time.map(|time| time.strftime("%H:%M").to_string());
    let status = entry.status().map(str::to_owned);
    [status, day, time, entry.division.clone(), entry.place()].into_iter().flatten().collect()
}

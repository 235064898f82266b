//! A schedule and its score. Each function gives nothing when it has nothing to show.

use std::collections::HashSet;
use std::fmt::Write;

use matchday_model::Instance;
use matchday_model::league::{Change, Schedule, Score, Standing, TimeAndPlace};

use super::text::{count, or_blank, sparse_table, table};

/// The most places shown for one broken soft rule. Hard rules show all of theirs.
const SOFT_BREACHES: usize = 5;

pub fn fixture(instance: &Instance, schedule: &Schedule, score: &Score) -> Option<String> {
    const HEADINGS: [&str; 8] =
        [">Round", "Date", "Time", "Home", "Away", "Venue", "Court", "Referees"];
    let (league, is_timed) = (instance.league(), instance.uses_clock());
    let mut rows = Vec::new();
    for round in schedule.matches().chunk_by(|a, b| a.round() == b.round()) {
        let booked = |played| league.map(|league| league.time_and_place_of(played));
        let mut in_order: Vec<_> =
            round.iter().map(|played| (played, booked(played).unwrap_or_default())).collect();
        if is_timed {
            in_order.sort_by(|a, b| a.1.cmp_in_a_round(&b.1));
        }
        let (mut last, mut time) = (TimeAndPlace::default(), String::new());
        for (position, (played, booked)) in in_order.into_iter().enumerate() {
            if is_timed && booked.kick_off != last.kick_off {
                time = or_blank(booked.kick_off.map(|time| time.strftime("%H:%M")));
            }
            let place = |name: Option<&str>| name.filter(|_| is_timed).unwrap_or("").to_owned();
            rows.push(vec![
                or_blank((position == 0).then_some(played.round())),
                or_blank(booked.date.filter(|_| booked.date != last.date)),
                time.clone(),
                played.home().to_owned(),
                played.away().to_owned(),
                place(booked.venue),
                place(booked.court),
                played.referees().join(", "),
            ]);
            last = booked;
        }
        if 2 * round.len() != score.teams.len() {
            let mut playing = HashSet::new();
            round.iter().for_each(|played| playing.extend([played.home(), played.away()]));
            let mut resting = score.teams.iter().filter(|team| !playing.contains(&*team.name));
            if let (Some(team), None) = (resting.next(), resting.next()) {
                rows.push(["", "", "", &team.name, "(bye)", "", "", ""].map(str::to_owned).into());
            }
        }
    }
    (!rows.is_empty()).then(|| sparse_table(&HEADINGS, rows))
}

pub fn loads(score: &Score) -> Option<String> {
    let rows = score.referees.iter().map(|load| {
        let (name, matches) = (load.name.clone(), load.matches.to_string());
        vec![name, matches, or_blank(load.km), or_blank(load.tour_km)]
    });
    let headings = ["Referee", ">Matches", ">Return trips (km)", ">Tour (km)"];
    (!score.referees.is_empty()).then(|| sparse_table(&headings, rows.collect()))
}

pub fn costs(score: &Score) -> Option<String> {
    let parts = score.parts.iter();
    let rows =
        parts.map(|part| vec![part.name.clone(), part.amount.to_string(), part.cost.to_string()]);
    let total = vec!["total".to_owned(), String::new(), score.objective.to_string()];
    (!score.parts.is_empty()).then(|| table(&["Part", ">Amount", ">Cost"], rows.chain([total])))
}

/// The soft rules that are broken, or the hard ones, each with its places.
pub fn broken_rules(score: &Score, hard: bool) -> Option<String> {
    let broken = score.rules.iter().filter(|rule| rule.units > 0 && rule.penalty.is_none() == hard);
    let most = if hard { usize::MAX } else { SOFT_BREACHES };
    let lines: Vec<String> = broken.map(|rule| broken_rule(rule, most)).collect();
    let title = if hard { "Hard rules broken:" } else { "Soft rules broken:" };
    (!lines.is_empty()).then(|| format!("{title}\n{}", lines.join("\n")))
}

fn broken_rule(rule: &Standing, most: usize) -> String {
    let position = rule.position.map(|position| format!("rule {position}"));
    let place: Vec<_> = position.into_iter().chain(rule.place()).collect();
    let place = if place.is_empty() { String::new() } else { format!(" ({})", place.join(", ")) };
    let cost = or_blank(rule.penalty.map(|_| format!(", costing {}", rule.cost)));
    let mut text = format!("  {}{place}: {}{cost}", rule.name, count(rule.units, "unit"));
    for breach in rule.breaches.iter().take(most) {
        let _ = write!(text, "\n    {}", breach.message);
    }
    if rule.breaches.len() > most {
        text.push_str("\n    and more: `matchday check --json` lists them");
    }
    text
}

pub fn changes(changes: &[Change]) -> String {
    let lines = changes.iter().map(|change| format!("\n  {change}"));
    match changes.len() {
        0 => "Nothing had to change. To look for a cheaper schedule, use --start.".to_owned(),
        number => format!("{}:{}", count(number, "change"), lines.collect::<String>()),
    }
}

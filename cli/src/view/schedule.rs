//! A schedule's score. Each function gives nothing when it has nothing to show.

use std::fmt::Write;

use matchday_app::count;
use matchday_model::league::{Score, Standing};

use super::text::{or_blank, sparse_table, table};

/// The most places shown for one broken soft rule. Hard rules show all of theirs.
const SOFT_BREACHES: usize = 5;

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

//! A schedule's score. Each function gives nothing when it has nothing to show.

use std::fmt::Write;

use matchday_app::count;
use matchday_model::league::{Breach, Score, Standing};

use super::text::{or_blank, sparse_table, table};

/// The most places shown for one broken soft rule. Hard rules show all of theirs.
const SOFT_BREACHES: usize = 5;

/// One of the lists of rules that do not hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Listed {
    Soft,
    Excused,
    Broken,
}

/// The sections, with the gravest last.
pub fn score(score: &Score) -> Vec<String> {
    let [soft, excused, broken] =
        [Listed::Soft, Listed::Excused, Listed::Broken].map(|listed| rules(score, listed));
    [loads(score), costs(score), soft, excused, open(score), broken].into_iter().flatten().collect()
}

fn loads(score: &Score) -> Option<String> {
    let rows = score.referees.iter().map(|load| {
        let (name, matches) = (load.name.clone(), load.matches.to_string());
        vec![name, matches, or_blank(load.km), or_blank(load.tour_km)]
    });
    let headings = ["Referee", ">Matches", ">Return trips (km)", ">Tour (km)"];
    (!score.referees.is_empty()).then(|| sparse_table(&headings, rows.collect()))
}

fn costs(score: &Score) -> Option<String> {
    let parts = score.parts.iter();
    let rows =
        parts.map(|part| vec![part.name.clone(), part.amount.to_string(), part.cost.to_string()]);
    let total = vec!["total".to_owned(), String::new(), score.objective.to_string()];
    (!score.parts.is_empty()).then(|| table(&["Part", ">Amount", ">Cost"], rows.chain([total])))
}

fn rules(score: &Score, listed: Listed) -> Option<String> {
    let units = |rule: &Standing| match listed {
        Listed::Soft if rule.penalty.is_some() => rule.units,
        Listed::Excused => rule.excused,
        Listed::Broken if rule.penalty.is_none() => rule.units - rule.excused,
        _ => 0,
    };
    let rules = score.rules.iter().filter(|rule| units(rule) > 0);
    let lines: Vec<String> = rules.map(|it| rule(it, units(it), listed)).collect();
    let title = match listed {
        Listed::Soft => "Soft rules broken:",
        Listed::Excused => "Excused:",
        Listed::Broken => "Hard rules broken:",
    };
    (!lines.is_empty()).then(|| format!("{title}\n{}", lines.join("\n")))
}

fn rule(rule: &Standing, units: u64, listed: Listed) -> String {
    let position = rule.position.map(|position| format!("rule {position}"));
    let place: Vec<_> = position.into_iter().chain(rule.place()).collect();
    let place = if place.is_empty() { String::new() } else { format!(" ({})", place.join(", ")) };
    let cost = or_blank(rule.penalty.map(|_| format!(", costing {}", rule.cost)));
    let mut text = format!("  {}{place}: {}{cost}", rule.name, count(units, "unit"));
    let is_meant = |breach: &&Breach| breach.excuse.is_some() == (listed == Listed::Excused);
    let mut breaches = rule.breaches.iter().filter(is_meant);
    let most = if listed == Listed::Soft { SOFT_BREACHES } else { usize::MAX };
    for Breach { message, excuse, .. } in breaches.by_ref().take(most) {
        let cause = or_blank(excuse.as_ref().map(|cause| format!(" (excused: {cause})")));
        let _ = write!(text, "\n    {message}{cause}");
    }
    if breaches.next().is_some() {
        text.push_str("\n    and more: `matchday check --json` lists them");
    }
    text
}

fn open(score: &Score) -> Option<String> {
    let lines = score.open.iter().map(|open| format!("\n  {open}"));
    (!score.open.is_empty()).then(|| format!("Open:{}", lines.collect::<String>()))
}

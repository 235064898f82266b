//! How a schedule stands: its proof, its figures, its cost and its rules.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::numbers::{count, grouped};
use super::scored::ScoredSchedule;
use crate::league::{Breach, Cost, Score, Standing};
use crate::publish::{excused_rules, validity};
use crate::robinx::UnscoredConstraint;

const RULES_LISTED: usize = 200;
const BREACHES_SHOWN: usize = 12;

#[derive(Serialize)]
pub struct Verdict {
    tone: &'static str,
    title: &'static str,
    detail: String,
}

/// One value for each schedule.
#[derive(Serialize)]
pub struct Figure {
    name: String,
    values: Vec<String>,
}

#[derive(Serialize)]
pub struct Rule<'a> {
    name: String,
    kind: &'a str,
    place: Option<String>,
    /// `hard` or `soft`; nothing for a constraint that is not scored.
    strength: Option<&'static str>,
    /// One for each schedule.
    statuses: Vec<RuleStatus>,
}

#[derive(Serialize)]
struct RuleStatus {
    tone: &'static str,
    words: String,
    breaches: Vec<String>,
    /// Whether the breaches show without a click.
    is_unfolded: bool,
    has_more: bool,
}

pub fn verdict(score: &Score, bound: Option<Cost>, proviso: &str) -> Verdict {
    let cost = grouped(score.objective);
    let (tone, title, detail) = match bound {
        _ if !score.is_valid() => {
            let detail = match score.broken().count() {
                1 => format!("One hard rule does not hold{proviso}."),
                rules => format!("{rules} hard rules do not hold{proviso}."),
            };
            ("bad", "Breaks the rules", detail)
        }
        // A bound speaks only of whole schedules.
        _ if !score.is_whole() => {
            let title = match (score.excused > 0, score.open.is_empty()) {
                (true, true) => "Valid, with excuses",
                (true, false) => "Valid, with excuses, and not complete",
                (false, _) => "Valid, but not complete",
            };
            let mut detail = format!("{}. It costs {cost}.", validity(score));
            detail[..1].make_ascii_uppercase();
            ("fair", title, detail)
        }
        Some(bound) if bound == score.objective => (
            "good",
            "Proved optimal",
            format!("Every hard rule holds, and no schedule costs less than {cost}{proviso}."),
        ),
        Some(bound) => {
            let detail = format!(
                "Every hard rule holds{proviso}. It costs {cost}; no schedule costs less than {}.",
                grouped(bound)
            );
            ("fair", "Valid, not proved optimal", detail)
        }
        None => (
            "fair",
            "Valid",
            format!(
                "Every hard rule holds{proviso}. It costs {cost}, with no proof that this is least."
            ),
        ),
    };
    Verdict { tone, title, detail }
}

pub fn figures(subjects: &[&ScoredSchedule]) -> Vec<Figure> {
    let figure = |name: &str, value: &dyn Fn(&ScoredSchedule) -> Option<String>| {
        let values = subjects.iter().map(|subject| value(subject)).collect::<Option<_>>()?;
        Some(Figure { name: name.into(), values })
    };
    let number = |number: usize| Some(grouped(count(number)));
    let if_any = |name: &str, of: &dyn Fn(&Score) -> usize| {
        let is_wanted = subjects.iter().any(|subject| of(&subject.score) > 0);
        figure(name, &|subject| number(of(&subject.score)).filter(|_| is_wanted))
    };
    let open = |score: &Score, is_place: bool| {
        score.open.iter().filter(|open| open.role.is_some() == is_place).count()
    };
    let figures = [
        figure("Matches", &|subject| number(subject.publication.entries().len())),
        figure("Cost", &|subject| Some(grouped(subject.score.objective))),
        figure("Hard rules broken", &|subject| number(subject.score.broken().count())),
        if_any("Hard rules excused", &|score| excused_rules(score).count()),
        if_any("Open places", &|score| open(score, true)),
        if_any("To be arranged", &|score| open(score, false)),
        figure("Breaks", &|subject| {
            number(subject.score.teams.iter().map(|t| t.breaks.len()).sum())
        }),
        figure("Matches per referee", &|subject| {
            let loads = || subject.score.referees.iter().map(|referee| referee.matches);
            let (least, most) = loads().min().zip(loads().max())?;
            Some(if least == most { most.to_string() } else { format!("{least}–{most}") })
        }),
        figure("Referees' km", &|subject| {
            total(subject.score.referees.iter().map(|r| r.km.or(r.tour_km)))
        }),
        figure("Teams' km", &|subject| total(subject.score.teams.iter().map(|team| team.km))),
    ];
    figures.into_iter().flatten().collect()
}

fn total(amounts: impl Iterator<Item = Option<Cost>>) -> Option<String> {
    let amounts: Vec<_> =
        amounts.map(|amount| amount.map(Cost::thousandths)).collect::<Option<_>>()?;
    amounts.into_iter().reduce(i64::saturating_add).map(Cost::from_thousandths).map(grouped)
}

pub fn costs(subjects: &[&ScoredSchedule]) -> Vec<Figure> {
    let part = |name: &String| {
        let cost = |subject: &&ScoredSchedule| {
            let part = subject.score.parts.iter().find(|part| &part.name == name);
            grouped(part.map_or(Cost::ZERO, |part| part.cost))
        };
        Figure { name: name.clone(), values: subjects.iter().map(cost).collect() }
    };
    subjects[0].score.parts.iter().map(|first| part(&first.name)).collect()
}

/// When there are too many to read, the rules of one kind that hold stand as one.
pub fn rules<'a>(
    subjects: &[&'a ScoredSchedule],
    unscored: &[UnscoredConstraint],
) -> Vec<Rule<'a>> {
    let all = &subjects[0].score.rules;
    let standings =
        |position| subjects.iter().map(move |subject| subject.score.rules.get(position));
    let row = |position: usize, name: String| Rule {
        name,
        kind: &all[position].kind,
        place: all[position].place(),
        strength: Some(if all[position].penalty.is_none() { "hard" } else { "soft" }),
        statuses: standings(position).map(rule_status).collect(),
    };
    let (mut rules, mut held) = (Vec::new(), BTreeMap::new());
    let left_out: BTreeSet<_> = unscored.iter().map(|rule| (rule.kind, Some(rule.line))).collect();
    for (position, rule) in all.iter().enumerate() {
        if left_out.contains(&(&rule.kind, rule.line)) {
            continue;
        }
        if all.len() > RULES_LISTED && standings(position).flatten().all(|rule| rule.units == 0) {
            held.entry((&rule.kind, rule.penalty.is_none())).or_insert((position, 0)).1 += 1;
        } else {
            rules.push(row(position, rule.name.clone()));
        }
    }
    rules.extend(held.into_values().map(|(first, count)| match count {
        1 => row(first, all[first].name.clone()),
        _ => Rule { place: None, ..row(first, format!("{count} rules")) },
    }));
    rules.extend(unscored.iter().map(|rule| unscored_row(rule, subjects.len())));
    rules.sort_by_key(|rule| (rule.statuses[0].tone != "bad", rule.statuses[0].tone != "fair"));
    rules
}

fn unscored_row(rule: &UnscoredConstraint, schedules: usize) -> Rule<'static> {
    let status = |_| RuleStatus { tone: "fair", words: "Not scored".into(), ..rule_status(None) };
    let (kind, statuses) = (rule.kind, (0..schedules).map(status).collect());
    Rule {
        name: kind.to_owned(),
        kind,
        place: Some(format!("line {}", rule.line)),
        strength: None,
        statuses,
    }
}

fn rule_status(standing: Option<&Standing>) -> RuleStatus {
    let (tone, words) = match standing.filter(|standing| standing.units > 0) {
        None => ("good", "Holds".into()),
        Some(hard) if hard.penalty.is_none() => match (hard.units - hard.excused, hard.excused) {
            (0, excused) => ("fair", format!("Excused by {excused}")),
            (broken, 0) => ("bad", format!("Broken by {broken}")),
            (broken, excused) => ("bad", format!("Broken by {broken}, and excused by {excused}")),
        },
        Some(soft) => ("fair", format!("Missed by {}, cost {}", soft.units, grouped(soft.cost))),
    };
    let mut all = Vec::from_iter(standing.iter().flat_map(|standing| &standing.breaches));
    all.sort_by_key(|breach| breach.excuse.is_some());
    let line = |breach: &&Breach| match &breach.excuse {
        Some(cause) => format!("{} (excused: {cause})", breach.message),
        None => breach.message.clone(),
    };
    let breaches = all.iter().take(BREACHES_SHOWN).map(line).collect();
    let is_unfolded = standing.is_some_and(|standing| standing.penalty.is_none());
    RuleStatus { tone, words, breaches, is_unfolded, has_more: all.len() > BREACHES_SHOWN }
}

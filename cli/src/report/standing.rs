//! How a schedule stands: its proof, its figures, its cost and its rules.

use std::collections::BTreeMap;

use matchday_model::Status;
use matchday_model::league::{Cost, Score, Standing};
use serde::Serialize;

use super::{Proof, Subject, count, grouped};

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
    is_hard: bool,
    /// One for each schedule.
    marks: Vec<Mark<'a>>,
}

#[derive(Serialize)]
struct Mark<'a> {
    tone: &'static str,
    words: String,
    breaches: Vec<&'a str>,
    more: usize,
}

pub fn verdict(score: &Score, proof: Option<Proof>) -> Verdict {
    let cost = grouped(score.objective);
    let (tone, title, detail) = match proof {
        _ if !score.is_valid() => {
            let detail = match score.broken().count() {
                1 => "One hard rule does not hold.".into(),
                rules => format!("{rules} hard rules do not hold."),
            };
            ("bad", "Breaks the rules", detail)
        }
        Some(Proof { status: Status::Optimal, .. }) => (
            "good",
            "Proved optimal",
            format!("Every hard rule holds, and no schedule costs less than {cost}."),
        ),
        Some(Proof { bound: Some(bound), .. }) => {
            let detail = format!(
                "Every hard rule holds. It costs {cost}; no schedule costs less than {}.",
                grouped(bound)
            );
            ("fair", "Valid, not proved optimal", detail)
        }
        _ => (
            "fair",
            "Valid",
            format!("Every hard rule holds. It costs {cost}, with no proof that this is least."),
        ),
    };
    Verdict { tone, title, detail }
}

pub fn figures(subjects: &[&Subject]) -> Vec<Figure> {
    let figure = |name: &str, value: &dyn Fn(&Subject) -> Option<String>| {
        let values = subjects.iter().map(|subject| value(subject)).collect::<Option<_>>()?;
        Some(Figure { name: name.into(), values })
    };
    let number = |number: usize| Some(grouped(count(number)));
    let figures = [
        figure("Matches", &|subject| number(subject.publication.entries().len())),
        figure("Cost", &|subject| Some(grouped(subject.score.objective))),
        figure("Hard rules broken", &|subject| number(subject.score.broken().count())),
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

pub fn costs(subjects: &[&Subject]) -> Vec<Figure> {
    let part = |name: &String| {
        let cost = |subject: &&Subject| {
            let part = subject.score.parts.iter().find(|part| &part.name == name);
            grouped(part.map_or(Cost::ZERO, |part| part.cost))
        };
        Figure { name: name.clone(), values: subjects.iter().map(cost).collect() }
    };
    subjects[0].score.parts.iter().map(|first| part(&first.name)).collect()
}

/// The decided matches stand as one rule, since an imported season has hundreds. So do the rules
/// of one kind that hold, when there are too many to read.
pub fn rules<'a>(subjects: &[&'a Subject]) -> Vec<Rule<'a>> {
    let all = &subjects[0].score.rules;
    let is_decided = |rule: &Standing| rule.kind == "fixture";
    let are_many = all.iter().filter(|rule| !is_decided(rule)).count() > RULES_LISTED;
    let (mut groups, mut merged) = (Vec::<Vec<usize>>::new(), BTreeMap::new());
    for (position, rule) in all.iter().enumerate() {
        let holds = subjects.iter().all(|subject| subject.score.rules[position].units == 0);
        let mut group = groups.len();
        if is_decided(rule) || (are_many && holds) {
            group = *merged.entry((&rule.kind, rule.penalty.is_none())).or_insert(group);
        }
        groups.resize(groups.len().max(group + 1), Vec::new());
        groups[group].push(position);
    }
    let row = |group: &Vec<usize>| {
        let first = &all[group[0]];
        let mark = |subject: &&'a Subject| {
            mark(&group.iter().map(|&at| &subject.score.rules[at]).collect::<Vec<_>>())
        };
        Rule {
            name: match group.len() {
                1 => first.name.clone(),
                _ if is_decided(first) => "Matches and referees already decided".into(),
                rules => format!("{rules} rules"),
            },
            kind: &first.kind,
            is_hard: first.penalty.is_none(),
            marks: subjects.iter().map(mark).collect(),
        }
    };
    let mut rules: Vec<_> = groups.iter().map(row).collect();
    rules.sort_by_key(|rule| (rule.marks[0].tone != "bad", rule.marks[0].tone != "fair"));
    rules
}

fn mark<'a>(standings: &[&'a Standing]) -> Mark<'a> {
    let units: u64 = standings.iter().map(|standing| standing.units).sum();
    let (tone, words) = match standings {
        _ if units == 0 => ("good", "Holds".into()),
        [soft] if soft.penalty.is_some() => {
            ("fair", format!("Missed by {units}, cost {}", grouped(soft.cost)))
        }
        _ => ("bad", format!("Broken by {units}")),
    };
    let all = standings.iter().flat_map(|standing| &standing.breaches);
    let breaches = all.clone().take(BREACHES_SHOWN).map(|breach| breach.message.as_str()).collect();
    Mark { tone, words, breaches, more: all.count().saturating_sub(BREACHES_SHOWN) }
}

//! What a search established, in plain words.

use matchday_model::league::Score;
use matchday_model::publish::{left_open, validity};
use matchday_model::{Outcome, Status};

use crate::words::{count, percent};

/// One line that starts with the status.
pub fn verdict(outcome: &Outcome) -> String {
    let is_repair = outcome.is_repair();
    let meaning = match (outcome.status(), outcome.score(), is_repair) {
        (Status::Optimal, Some(score), _) => {
            format!("cost {}, and no schedule can cost less", score.objective)
        }
        (Status::Feasible, Some(score), _) => feasible(outcome, score),
        (_, Some(score), _) if score.is_valid() => incomplete(outcome, score),
        (_, Some(score), _) => {
            let units = count(score.violations, "unit");
            let others = match outcome.is_closest() {
                true => {
                    format!(", and none that keeps {} breaks them less", kept(score, is_repair))
                }
                false => "; another may break them less".to_owned(),
            };
            let open = left_open(score).map(|open| format!("; {open}")).unwrap_or_default();
            format!("this schedule breaks the hard rules by {units}{others}{open}")
        }
        (Status::Infeasible, None, false) => "no schedule keeps all the hard rules".into(),
        (Status::Infeasible, None, true) => {
            "no way to finish the season keeps all the hard rules and the pinned matches".into()
        }
        _ => "no schedule was found, and none is ruled out".to_owned(),
    };
    format!("{}: {meaning}{}", outcome.status(), outcome.instance().proviso())
}

fn feasible(outcome: &Outcome, score: &Score) -> String {
    let cost = score.objective;
    // A bound speaks only of whole schedules.
    let meaning = match outcome.bound().zip(outcome.gap()).filter(|_| score.is_whole()) {
        Some((bound, gap)) => {
            format!("cost {cost}; no schedule can cost less than {bound} (gap {})", percent(gap))
        }
        None if !outcome.is_closest() && outcome.is_repair() => {
            format!("cost {cost}; a longer search may find a repair that changes less")
        }
        None if !outcome.is_closest() => format!("cost {cost}; a better schedule may exist"),
        None if outcome.is_repair() => format!("cost {cost}, and no repair moves fewer matches"),
        None => format!("cost {cost}"),
    };
    if score.is_whole() { meaning } else { format!("{meaning}; {}", validity(score)) }
}

/// For a valid schedule that is not whole, where no whole one was found.
fn incomplete(outcome: &Outcome, score: &Score) -> String {
    let whole = match outcome.status() {
        Status::Infeasible => "no schedule is complete and keeps all the hard rules",
        _ => "no complete schedule that keeps all the hard rules was found, and none is ruled out",
    };
    let others = if outcome.is_closest() { "" } else { "; a better one may exist" };
    format!("{whole}. In this one {}; cost {}{others}", validity(score), score.objective)
}

fn has(score: &Score, kind: &str) -> bool {
    score.rules.iter().any(|rule| rule.kind == kind && rule.penalty.is_none())
}

fn evens_loads(score: &Score) -> bool {
    has(score, "even-duties") || has(score, "even-travel")
}

/// What a relaxation puts before the other hard rules. A schedule that gives up some of it may
/// well break fewer units in all.
fn kept(score: &Score, is_repair: bool) -> String {
    let things = [
        ("the season's structure", true),
        ("the roles", has(score, "role")),
        ("the referees' absences", has(score, "unavailable") && !score.referees.is_empty()),
        ("the played matches", is_repair),
        ("the pinned matches", is_repair),
        ("as much of the decided fixture", has(score, "fixture")),
        ("as many places filled", !score.open.is_empty() || evens_loads(score)),
    ];
    let things: Vec<&str> = things.iter().filter(|thing| thing.1).map(|thing| thing.0).collect();
    match things.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => things.concat(),
    }
}

//! What a search established, in plain words.

use matchday_model::{Outcome, Status};

use super::text::{count, percent, table};

/// One line that starts with the status.
pub fn status(outcome: &Outcome) -> String {
    let broken = outcome.score().map(|score| count(score.violations, "unit"));
    let meaning = match (outcome.status(), outcome.objective(), broken) {
        (Status::Optimal, Some(cost), _) => format!("cost {cost}, and no schedule can cost less"),
        (Status::Feasible, Some(cost), _) => match outcome.bound().zip(outcome.gap()) {
            Some((bound, gap)) => {
                format!(
                    "cost {cost}; no schedule can cost less than {bound} (gap {})",
                    percent(gap)
                )
            }
            None if outcome.is_closest() => format!("cost {cost}, and no schedule changes less"),
            None => format!("cost {cost}; a better schedule may exist"),
        },
        (Status::Infeasible, _, Some(broken)) if outcome.is_closest() => {
            format!("this schedule breaks the hard rules by {broken}, and none breaks them less")
        }
        (_, _, Some(broken)) => {
            format!("this schedule breaks the hard rules by {broken}; another may break them less")
        }
        (Status::Infeasible, ..) => "no schedule keeps all the hard rules".to_owned(),
        _ => "no schedule was found, and none is ruled out".to_owned(),
    };
    format!("{}: {meaning}", outcome.status())
}

/// Why there is no schedule, and whatever else the search has to say.
pub fn reasons(outcome: &Outcome) -> Option<String> {
    let conflict = outcome.conflict().map(ToString::to_string);
    let lines: Vec<String> = outcome.notes().iter().cloned().chain(conflict).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// Each worker's effort, then the totals as `name=value` lines.
pub fn stats(outcome: &Outcome) -> String {
    let names = ["nodes", "conflicts", "propagations", "moves", "work"];
    let mut totals = [0; 5];
    let mut rows = Vec::new();
    for (worker, stats) in outcome.workers() {
        let counts = [stats.nodes, stats.conflicts, stats.propagations, stats.moves, stats.work];
        totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
        rows.push([worker.to_owned()].into_iter().chain(counts.map(|n| n.to_string())).collect());
    }
    let headings = ["Worker", ">Nodes", ">Conflicts", ">Propagations", ">Moves", ">Work"];
    let lines = names.iter().zip(totals).map(|(name, total)| format!("{name}={total}\n"));
    let (lines, seconds) = (lines.collect::<String>(), outcome.elapsed().as_secs_f64());
    format!("{}\n\n{lines}seconds={seconds:.4}", table(&headings, rows))
}

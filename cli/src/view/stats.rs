//! The effort of a search, for `--stats`.

use matchday_model::{Outcome, PropagatorStats};

use super::text::table;

/// Each worker's effort and each propagator's, then the totals as `name=value` lines.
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
    let sections = [
        Some(table(&headings, rows)),
        propagators(outcome),
        Some(format!("{lines}seconds={seconds:.4}")),
    ];
    sections.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
}

fn propagators(outcome: &Outcome) -> Option<String> {
    let mut all = outcome.propagators().to_vec();
    all.sort_by_key(|counts| (std::cmp::Reverse(counts.work), counts.name));
    let row = |counts: &PropagatorStats| {
        let numbers = [counts.calls, counts.prunings, counts.conflicts, counts.work];
        [counts.name.to_owned()].into_iter().chain(numbers.map(|n| n.to_string())).collect()
    };
    let headings = ["Propagator", ">Calls", ">Prunings", ">Conflicts", ">Work"];
    (!all.is_empty()).then(|| table(&headings, all.iter().map(row)))
}

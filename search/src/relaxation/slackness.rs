//! Complementary slackness as hard rules: a schedule at the bound has no duty with a reduced cost,
//! and leaves no slack in a priced limit. Many leagues have one, and an annealer finds it sooner by
//! mending broken rules than by cooling.

use std::collections::BTreeMap;

use crate::encode::DutyPrice;
use crate::problem::{Constraint, ConstraintKind, Costs, Limits, Pair, Problem, Referee, Spans};

/// A problem without costs, whose schedules are those of `problem` that pay no reduced cost above
/// `room`. Without prices, every game gets a cheapest crew.
pub(crate) fn at_the_bound(problem: &Problem, prices: &[DutyPrice], room: f64) -> Problem {
    let season: Spans = [(0..problem.rounds).collect()].into();
    let duties = |referee: Referee, pairs: Vec<Pair>, limits| ConstraintKind::Duties {
        referees: vec![referee],
        pairs,
        spans: season.clone(),
        limits,
    };
    let mut rules = Vec::new();
    let mut costs: BTreeMap<Pair, Vec<f64>> = problem
        .costs
        .duties
        .iter()
        .map(|(&pair, costs)| (pair, costs.iter().map(|&cost| cost as f64).collect()))
        .collect();
    for limit in prices {
        for &pair in &limit.pairs {
            costs.entry(pair).or_insert_with(|| vec![0.0; problem.referees])[limit.referee] +=
                limit.price;
        }
        if limit.price.abs() > room {
            let limits = if limit.price > 0.0 { Limits::at_least } else { Limits::at_most };
            rules.push(duties(limit.referee, limit.pairs.clone(), limits(limit.count)));
        }
    }
    let mut banned = vec![Vec::new(); problem.referees];
    for game in problem.games.iter().filter(|game| (1..=problem.referees).contains(&game.crew)) {
        for (pair, costs) in game.sides().filter_map(|pair| costs.remove_entry(&pair)) {
            let mut ranked = costs.clone();
            ranked.sort_by(f64::total_cmp);
            let (marginal, mut needed) = (ranked[game.crew - 1], Vec::new());
            for (referee, cost) in costs.into_iter().enumerate() {
                banned[referee].extend((cost > marginal + room).then_some(pair));
                needed.extend((cost < marginal - room).then_some(referee));
            }
            if !needed.is_empty() {
                let limits = Limits::at_least(needed.len());
                rules.push(ConstraintKind::Crew { pairs: vec![pair], referees: needed, limits });
            }
        }
    }
    for (referee, mut pairs) in banned.into_iter().enumerate().filter(|entry| !entry.1.is_empty()) {
        pairs.sort_unstable();
        rules.push(duties(referee, pairs, Limits::at_most(0)));
    }
    let binding = problem.constraints.iter().filter(|constraint| constraint.penalty != Some(0));
    let kinds = binding.map(|constraint| constraint.kind.clone()).chain(rules);
    Problem {
        games: problem.games.clone(),
        divisions: problem.divisions.clone(),
        constraints: kinds.map(|kind| Constraint { kind, penalty: None }).collect(),
        costs: Costs::default(),
        timetable: problem.timetable.clone(),
        ..*problem
    }
}

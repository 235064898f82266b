//! A counting bound on waiting, by the pigeonhole principle: more matches than days leave breaks,
//! and none is shorter than the starts and the rules on rest allow. No search finds this, since it
//! holds wherever the matches go.

use crate::grid::has;
use crate::problem::{ConstraintKind, Cost, Gap, Problem, SlotId, Timetable, Who};

/// What the soft limits on minutes of waiting cost at least.
pub(super) fn waiting_bound(problem: &Problem) -> Cost {
    let Some(timetable) = problem.timetable.as_deref().filter(|_| problem.skip_cost.is_none())
    else {
        return 0;
    };
    let mut bound = 0;
    for constraint in &problem.constraints {
        if let ConstraintKind::Gaps { who, gap: Gap::Minutes, limits } = &constraint.kind
            && let Some(penalty) = constraint.penalty.filter(|_| limits.max == 0)
        {
            let days = timetable.days();
            let shortest = shortest_break(problem, timetable, &days, who).unwrap_or(0);
            bound += penalty * shortest * fewest_breaks(problem, days.len(), who) as Cost;
        }
    }
    bound
}

/// Given that nobody has two matches with one start.
fn fewest_breaks(problem: &Problem, days: usize, who: &Who) -> usize {
    match who {
        Who::Teams(teams) => {
            let mut games = vec![0_usize; problem.teams];
            problem.games.iter().flat_map(|g| [g.home, g.away]).for_each(|team| games[team] += 1);
            teams.iter().map(|&team| games[team].saturating_sub(days)).sum()
        }
        Who::Referees(referees, None) if referees.len() == problem.referees => {
            let duties: usize = problem.games.iter().map(|game| game.crew).sum();
            duties.saturating_sub(days * referees.len())
        }
        _ => 0,
    }
}

fn includes(all: &Who, some: &Who) -> bool {
    match (all, some) {
        (Who::Teams(all), Who::Teams(some))
        | (Who::Referees(all, None), Who::Referees(some, None)) => some.iter().all(|p| has(all, p)),
        _ => false,
    }
}

/// `None` if there is no break, if a start is not known, or if somebody may have two matches at one.
fn shortest_break(
    problem: &Problem,
    timetable: &Timetable,
    days: &[Vec<SlotId>],
    who: &Who,
) -> Option<Cost> {
    let (mut rest, mut cliques) = (Cost::MIN, vec![Vec::new(); timetable.slots.len()]);
    for constraint in problem.constraints.iter().filter(|constraint| constraint.is_hard()) {
        match &constraint.kind {
            ConstraintKind::Gaps { who: all, gap: Gap::Shorter(least), limits }
                if limits.max == 0 && includes(all, who) =>
            {
                rest = rest.max(*least)
            }
            ConstraintKind::Slots { who: all, pairs: None, sets, limits }
                if limits.max <= 1 && includes(all, who) =>
            {
                sets.iter().for_each(|set| set.iter().for_each(|&slot| cliques[slot].push(set)))
            }
            _ => {}
        }
    }
    let is_once_a_round = matches!(who, Who::Teams(_)) || timetable.duties_per_round == 1;
    let mut shortest = None;
    for day in days {
        let start = |slot: SlotId| timetable.slots[slot].moment.start;
        let mut starts: Vec<Cost> = day.iter().map(|&slot| start(slot)).collect::<Option<_>>()?;
        starts.sort_unstable();
        starts.dedup();
        for (at, &earlier) in starts.iter().enumerate() {
            let mut together = day.clone();
            together.retain(|&slot| start(slot) == Some(earlier));
            let is_clique = |set: &&Vec<SlotId>| together.iter().all(|slot| has(set, slot));
            let is_one_round = is_once_a_round && timetable.rounds_of(&together).len() == 1;
            (is_one_round || cliques[together[0]].iter().any(is_clique)).then_some(())?;
            let next_break = |&slot: &SlotId| {
                let end = earlier + timetable.slots[slot].moment.minutes;
                starts[at + 1..].iter().map(|later| later - end).find(|&pause| pause >= rest)
            };
            shortest = shortest.into_iter().chain(together.iter().filter_map(next_break)).min();
        }
    }
    Some(shortest?.max(0))
}

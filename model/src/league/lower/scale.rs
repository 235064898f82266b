//! The scaling of all costs to the smallest whole numbers, and the check that they stay exact.

use std::num::Saturating;

use super::{Lowered, Lowering};
use crate::schedule::{Milli, ONE};
use crate::{Error, ErrorKind};
use matchday_search::problem::{
    ConstraintKind, Costs, Gap, Limits, Load, MAX_COST, Matrix, Problem, Who,
};

impl Lowered {
    /// Divides costs that are in thousandths by all that they have in common.
    pub(super) fn new(mut problem: Problem) -> Result<Self, Error> {
        let mut unit = 0;
        change_costs(&mut problem, |cost| {
            unit = greatest_common_divisor(cost, unit);
            cost
        });
        let unit = if unit == 0 { ONE } else { unit };
        change_costs(&mut problem, |cost| cost / unit);
        let worst = worst_cost(&problem);
        if worst > wide(MAX_COST) || worst * wide(unit) > wide(Milli::MAX / 2) {
            let error = Error::new(
                ErrorKind::Limit,
                "the cost of a schedule could be too large to count exactly",
            );
            return Err(error
                .with_help("use smaller weights and penalties, or a smaller `min` in soft rules"));
        }
        Ok(Self { problem, unit })
    }
}

impl Lowering<'_> {
    /// Multiplies every cost so far, to leave room below them for wishes that only break ties.
    pub fn magnify(&mut self, times: Milli) {
        change_costs(&mut self.problem, |cost| cost.saturating_mul(times));
    }
}

pub(super) fn greatest_common_divisor(a: Milli, b: Milli) -> Milli {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

fn matrices(costs: &mut Costs) -> impl Iterator<Item = &mut Matrix> {
    [&mut costs.team_travel, &mut costs.referee_tour, &mut costs.carry_over].into_iter().flatten()
}

fn change_costs(problem: &mut Problem, mut change: impl FnMut(Milli) -> Milli) {
    let teams = problem.teams;
    problem.costs.constant = change(problem.costs.constant);
    let penalties =
        problem.constraints.iter_mut().filter_map(|constraint| constraint.penalty.as_mut());
    penalties
        .chain(problem.costs.duties.values_mut().flatten())
        .for_each(|cost| *cost = change(*cost));
    for matrix in matrices(&mut problem.costs) {
        let entries: Vec<Milli> =
            (0..teams * teams).map(|at| change(matrix[(at / teams, at % teams)])).collect();
        *matrix = Matrix::from_fn(teams, teams, |row, column| entries[row * teams + column]);
    }
}

/// Holds a weight times any count. A sum that saturates is far past every limit.
type Wide = Saturating<i128>;

fn wide(number: impl TryInto<i128>) -> Wide {
    Saturating(number.try_into().unwrap_or(i128::MAX))
}

/// No less than the cost of any solution.
fn worst_cost(problem: &Problem) -> Wide {
    let (costs, games) = (&problem.costs, wide(problem.games.len()));
    let duties = wide(problem.games.iter().map(|game| game.crew).sum::<usize>());
    let each = |matrix: &Option<Matrix>| {
        matrix.as_ref().map_or(wide(0), |matrix| largest(matrix, problem.teams, problem.teams))
    };
    let penalties = problem.constraints.iter().filter_map(|constraint| {
        Some(wide(constraint.penalty?) * worst_violation(problem, &constraint.kind))
    });
    let dearest_duty = wide(costs.duties.values().flatten().copied().max().unwrap_or(0));
    penalties.fold(wide(costs.constant), |sum, cost| sum + cost)
        + duties * (dearest_duty + each(&costs.referee_tour))
        + (wide(2) * games + wide(problem.teams)) * each(&costs.team_travel)
        + wide(4) * games * games * each(&costs.carry_over)
}

/// No less than the units by which any solution breaks a constraint of a league.
fn worst_violation(problem: &Problem, kind: &ConstraintKind) -> Wide {
    let rounds = wide(problem.rounds);
    let duties = rounds * wide(problem.duties_per_round());
    // How many counts, and the most matches in each in a round.
    let people = |who: &Who| match who {
        Who::Anyone => (1, problem.teams / 2),
        Who::Teams(teams) => (teams.len(), 1),
        Who::Referees(referees, _) => (referees.len(), problem.duties_per_round()),
        Who::Player(..) => (1, problem.duties_per_round() + 1),
    };
    let counted = |spans: &[Vec<usize>], limits: &Limits, a_round: usize| {
        let worst =
            |span: &Vec<usize>| limits.min.max((span.len() * a_round).saturating_sub(limits.max));
        spans.iter().fold(wide(0), |sum, span| sum + wide(worst(span)))
    };
    match kind {
        ConstraintKind::Matches { pairs, spans, limits } => {
            counted(spans, limits, pairs.len().min(problem.teams / 2))
        }
        ConstraintKind::Breaks { teams, spans, limits, .. } => counted(spans, limits, teams.len()),
        ConstraintKind::Duties { referees, spans, limits, .. } => {
            wide(referees.len()) * counted(spans, limits, problem.duties_per_round())
        }
        ConstraintKind::DutiesAt { matches, referees, .. } => {
            wide(referees.len()) * wide(matches.len())
        }
        ConstraintKind::VenueBlocks { blocks, .. } => wide(blocks.len()),
        ConstraintKind::Separation { min, .. } => rounds * wide(*min),
        ConstraintKind::Crew { limits, .. } => wide(problem.games.len()) * wide(limits.min),
        ConstraintKind::Spread { load: Load::PerGround(km), .. } => {
            duties * largest(km, problem.referees, problem.teams)
        }
        // As a league uses them, each of these is broken at most once a round.
        ConstraintKind::GameWindows { .. }
        | ConstraintKind::Venues { .. }
        | ConstraintKind::NoTrip { .. }
        | ConstraintKind::Balance { .. }
        | ConstraintKind::MeetInBoth { .. }
        | ConstraintKind::Implies { .. }
        | ConstraintKind::BreakRun { .. } => rounds,
        ConstraintKind::Spread { load: Load::Matches | Load::Selected { .. }, .. } => duties,
        ConstraintKind::Spread { load: Load::PerSite(km), .. } => {
            duties * largest(km, problem.referees, km.columns())
        }
        ConstraintKind::Links { links, .. } => wide(links.len()),
        ConstraintKind::Route { who, km } => {
            wide(people(who).0) * (rounds + wide(1)) * largest(km, km.columns(), km.columns())
        }
        ConstraintKind::Slots { who, sets, limits, .. } => {
            let ((counts, a_round), slots) =
                (people(who), problem.timetable.as_ref().map(|all| &all.slots));
            let rounds_of = |set: &Vec<usize>| {
                slots.map_or(0, |all| set.chunk_by(|&a, &b| all[a].round == all[b].round).count())
            };
            let worst = |set| limits.min.max((rounds_of(set) * a_round).saturating_sub(limits.max));
            wide(counts) * sets.iter().fold(wide(0), |sum, set| sum + wide(worst(set)))
        }
        ConstraintKind::Gaps { who, gap, limits } => {
            let ((counts, a_round), each) =
                (people(who), if *gap == Gap::Minutes { 24 * 60 } else { 1 });
            wide(counts) * (rounds * wide(a_round * each)).max(wide(limits.min))
        }
        ConstraintKind::Partners { referees, limits, .. } => {
            wide(referees.len()) * (wide(2) * duties).max(wide(limits.min))
        }
        ConstraintKind::RoundsOff { referees, rounds: off, .. } => {
            wide(referees.len()) * rounds * wide(*off)
        }
        ConstraintKind::Budget { weights, max } => {
            weights.iter().fold(-wide(*max.min(&0)), |sum, weight| sum + wide(weight.1.max(0)))
        }
    }
}

fn largest(matrix: &Matrix, rows: usize, columns: usize) -> Wide {
    let entries = (0..rows).flat_map(|row| (0..columns).map(move |column| matrix[(row, column)]));
    wide(entries.max().unwrap_or(0))
}

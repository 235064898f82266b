//! The objective, and the scaling of all costs to the smallest whole numbers.

use super::{Lowered, Lowering};
use crate::league::Objective;
use crate::league::resolved::Referee;
use crate::schedule::{Milli, ONE};
use crate::{Error, ErrorKind};
use matchday_search::problem::{
    self, ConstraintKind, Costs, Limits, Load, MAX_COST, Matrix, Problem, Venue,
};

impl Lowering<'_> {
    fn weight(&self, objective: Objective) -> i64 {
        self.league.objective.iter().find(|term| term.0 == objective).map_or(0, |term| term.1)
    }

    pub fn add_objective(&mut self) {
        let league = self.league;
        let teams = league.teams.len();
        for &(objective, weight) in &league.objective {
            let distances = || {
                league
                    .distances
                    .grounds
                    .as_ref()
                    .map(|km| Matrix::from_fn(teams, teams, |a, b| weight * km[a][b]))
            };
            match objective {
                Objective::QualityGap | Objective::RefereeTravel => {}
                Objective::RefereeTour => self.problem.costs.referee_tour = distances(),
                Objective::TeamTravel => self.problem.costs.team_travel = distances(),
                Objective::CarryOver => {
                    self.problem.costs.carry_over =
                        Some(Matrix::from_fn(teams, teams, |_, _| weight * ONE))
                }
                Objective::Breaks => {
                    for team in 0..teams {
                        let (spans, limits) = (self.whole_season.clone(), Limits::at_most(0));
                        self.add(
                            ConstraintKind::Breaks {
                                teams: vec![team],
                                venue: Venue::Any,
                                spans,
                                limits,
                            },
                            Some(weight * ONE),
                        );
                    }
                }
                Objective::DutySpread | Objective::TravelSpread => {
                    let everyone: Vec<usize> = (0..league.referees.len()).collect();
                    if let Some(spread) =
                        self.even(&everyone, objective == Objective::TravelSpread, 0, false)
                    {
                        self.add(spread, Some(weight * ONE));
                    }
                }
            }
        }
        self.add_duty_costs();
    }

    fn add_duty_costs(&mut self) {
        let league = self.league;
        let (per_gap, per_km) =
            (self.weight(Objective::QualityGap), self.weight(Objective::RefereeTravel));
        if per_gap == 0 && per_km == 0 {
            return;
        }
        let price = |(home, away): problem::Pair| {
            let level = league.level(home, away).unwrap_or(0);
            let cost = |(referee, details): (usize, &Referee)| {
                let km =
                    league.distances.trips.as_ref().map_or(0, |trips| 2 * trips[referee][home]);
                per_gap * (details.quality.unwrap_or(0) - level).abs() + per_km * km
            };
            ((home, away), league.referees.iter().enumerate().map(cost).collect())
        };
        let staffed = self.pairs(|home, away| league.staffing(home, away).crew > 0);
        self.problem.costs.duties = staffed.into_iter().map(price).collect();
    }

    pub fn finish(self) -> Result<Lowered, Error> {
        Lowered::new(self.problem)
    }
}

impl Lowered {
    /// Divides costs that are in thousandths by all that they have in common.
    fn new(mut problem: Problem) -> Result<Self, Error> {
        let mut unit = 0;
        change_costs(&mut problem, |cost| {
            unit = greatest_common_divisor(cost, unit);
            cost
        });
        let unit = if unit == 0 { ONE } else { unit };
        change_costs(&mut problem, |cost| cost / unit);
        let worst = worst_cost(&problem);
        if worst > MAX_COST as f64 || worst * unit as f64 > Milli::MAX as f64 / 2.0 {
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

fn greatest_common_divisor(a: Milli, b: Milli) -> Milli {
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

/// No less than the cost of any solution.
fn worst_cost(problem: &Problem) -> f64 {
    let largest = |matrix: &Matrix, rows: usize| {
        let entries =
            (0..rows).flat_map(|row| (0..problem.teams).map(move |column| matrix[(row, column)]));
        entries.max().unwrap_or(0) as f64
    };
    let (costs, games, rounds) =
        (&problem.costs, problem.games.len() as f64, problem.rounds as f64);
    let duties = problem.games.iter().map(|game| game.crew).sum::<usize>() as f64;
    let each = |matrix: &Option<Matrix>| {
        matrix.as_ref().map_or(0.0, |matrix| largest(matrix, problem.teams))
    };
    let counted = |spans: &[Vec<usize>], limits: &Limits, a_round: usize| {
        spans
            .iter()
            .map(|span| limits.min.max((span.len() * a_round).saturating_sub(limits.max)) as f64)
            .sum::<f64>()
    };
    let units = |kind: &ConstraintKind| match kind {
        ConstraintKind::Matches { pairs, spans, limits } => {
            counted(spans, limits, pairs.len().min(problem.teams / 2))
        }
        ConstraintKind::Breaks { spans, limits, .. } => counted(spans, limits, 1),
        ConstraintKind::Duties { referees, spans, limits, .. } => {
            referees.len() as f64 * counted(spans, limits, 1)
        }
        ConstraintKind::VenueBlocks { blocks, .. } => blocks.len() as f64,
        ConstraintKind::Separation { min, .. } => rounds * *min as f64,
        ConstraintKind::Crew { limits, .. } => games * limits.min as f64,
        ConstraintKind::Spread { load: Load::PerGround(km), .. } => {
            rounds * largest(km, problem.referees)
        }
        _ => rounds,
    };
    let penalties =
        problem.constraints.iter().filter_map(|c| Some(c.penalty? as f64 * units(&c.kind)));
    penalties.sum::<f64>()
        + costs.constant as f64
        + duties
            * (costs.duties.values().flatten().max().map_or(0.0, |&cost| cost as f64)
                + each(&costs.referee_tour))
        + (2.0 * games + problem.teams as f64) * each(&costs.team_travel)
        + 4.0 * games * games * each(&costs.carry_over)
}

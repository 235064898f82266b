//! Reduced costs at fixed multipliers, which all workers of one sweep read, and which problems suit a
//! sweep.

use matchday_core::relaxation::LagrangianDual;
use matchday_core::{Cost, Edge};

use super::counters::Counters;
use super::reduced_costs::ReducedCosts;
use crate::diagrams::{Label, TeamDecomposition};
use crate::grid::Grid;
use crate::params::SearchParams;
use crate::problem::Problem;
use crate::relaxation::FixtureRelaxation;

/// Labels must fit in a word.
const MAX_TEAMS: usize = 30;

/// Whether the problem has no crews, and few enough ways to play each round.
pub(crate) fn suits(problem: &Problem, grid: &Grid, params: &SearchParams) -> bool {
    let ways = |round| {
        let (mut ways, mut left) = (1.0, problem.teams);
        let options = |team| {
            grid.pairs_in(team, round).count() + usize::from(!grid.surely_plays(team, round))
        };
        let mean = (0..left).map(options).sum::<usize>() as f64 / left as f64;
        while left > 1 {
            ways *= (mean * (left - 1) as f64 / (problem.teams - 1) as f64).max(mean.min(2.0));
            left -= 2;
        }
        ways
    };
    let small = (2..=MAX_TEAMS).contains(&problem.teams) && (1..=64).contains(&problem.rounds);
    small
        && problem.timetable.is_none()
        && problem.games.iter().all(|game| game.crew == 0)
        && (0..problem.rounds).all(|round| ways(round) <= params.sweep.children as f64)
}

/// Whether everyone's opponents are decided, and the venues make few states. Each venue is known
/// to two teams, so there are about as many states as the root of the product of their nodes.
fn only_venues_are_open(decomposition: &TeamDecomposition, most_states: f64) -> bool {
    (0..decomposition.diagrams[0].layers().len()).all(|round| {
        let layers = decomposition.diagrams.iter().map(|diagram| &diagram.layers()[round]);
        let nodes =
            layers.clone().map(|edges| edges.last().map_or(1.0, |edge| f64::from(edge.from + 1)));
        let one_opponent = |edges: &Vec<Edge>| {
            edges
                .iter()
                .all(|edge| Label(edge.label).opponent() == Label(edges[0].label).opponent())
        };
        layers.into_iter().all(one_opponent) && nodes.product::<f64>().sqrt() <= most_states
    })
}

pub(crate) struct SharedBounds {
    pub(super) reduced_costs: ReducedCosts,
    pub(super) counters: Counters,
    pub(super) scale: Cost,
    /// The bound before any round is played, in units of `1 / scale`.
    pub(super) start: Cost,
    /// There are so few states that each is best searched once, in full, whatever the cutoff.
    pub(super) exhaustive: bool,
}

impl SharedBounds {
    /// `None` if a diagram is too wide, or the costs are too large to scale. The relaxation must have
    /// reserved [`most_break_penalties`](super::most_break_penalties).
    pub fn new(
        problem: &Problem,
        params: &SearchParams,
        decomposition: &TeamDecomposition,
        relaxation: &FixtureRelaxation,
        prices: &LagrangianDual,
    ) -> Option<Self> {
        prices.has_headroom().then_some(())?;
        let (reduced_costs, cheapest) = ReducedCosts::new(decomposition, relaxation, prices)?;
        let (counters, rebates) = Counters::new(problem, decomposition, relaxation, prices);
        let start = cheapest - rebates;
        let exhaustive = counters.fresh().is_empty()
            && only_venues_are_open(decomposition, params.sweep.exhaustive_states);
        Some(Self { reduced_costs, counters, scale: prices.scale(), start, exhaustive })
    }
}

//! Home and away patterns.

use matchday_core::{Cost, Diagram};

use super::Label;
use super::automaton::refine;
use super::team_rules::{TeamView, followers};
use crate::grid::Grid;
use crate::problem::{Limits, Problem, Team};

/// Automata larger than this cost the engine more than they prune.
const MAX_PATTERN_EDGES: usize = 1_500;

/// The home and away patterns that a team's hard rules allow, if several rules shape them.
pub(crate) fn venue_patterns(problem: &Problem, grid: &Grid, team: Team) -> Option<Diagram> {
    let view = TeamView { problem, grid, team, opponents_known: false };
    let (mut diagram, mut rules) = (view.unconstrained(), 0);
    for constraint in
        problem.constraints.iter().filter(|c| c.is_hard() && followers(&c.kind).contains(&team))
    {
        let refined = view
            .automata(&constraint.kind)
            .and_then(|automata| refine(&diagram, &automata, None, MAX_PATTERN_EDGES));
        if let Some(refined) = refined {
            rules += usize::from(refined.size() > diagram.size());
            diagram = refined;
        }
    }
    for automata in [view.venue_totals(), view.mirrors(false)].iter().filter(|_| rules > 0) {
        diagram = refine(&diagram, automata, None, MAX_PATTERN_EDGES).unwrap_or(diagram);
    }
    (rules > 0).then_some(diagram)
}

/// The fewest and the most home games in a team's [`venue_patterns`].
pub(crate) fn home_games(problem: &Problem, grid: &Grid, team: Team) -> Option<Limits> {
    let patterns = venue_patterns(problem, grid, team)?;
    let extreme = |sign: Cost| {
        let count = |_, _, label| Some((0, sign * Cost::from(Label(label) == Label::venue(true))));
        Some((sign * patterns.refined(0, count, usize::MAX)?.cheapest()?) as usize)
    };
    Some(Limits { min: extreme(1)?, max: extreme(-1)? })
}

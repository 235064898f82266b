//! Home and away patterns (Nemhauser and Trick, 1998) as one automaton for all of a team's venue
//! rules, which together allow far fewer patterns than each does alone.

use matchday_core::{Cost, Diagram};

use super::Label;
use super::automaton::refine;
use super::team_rules::{TeamView, followers};
use crate::grid::Grid;
use crate::problem::{Limits, Problem, Team};

/// The home and away patterns that a team's hard rules allow, if several rules shape them.
pub(crate) fn venue_patterns(
    problem: &Problem,
    grid: &Grid,
    team: Team,
    max_edges: usize,
) -> Option<Diagram> {
    let view = TeamView { problem, grid, team, opponents_known: false };
    let (mut diagram, mut rules) = (view.unconstrained(), 0);
    for constraint in
        problem.constraints.iter().filter(|c| c.is_hard() && followers(&c.kind).contains(&team))
    {
        let refined = view
            .automata(&constraint.kind)
            .and_then(|automata| refine(&diagram, &automata, None, max_edges));
        if let Some(refined) = refined {
            rules += usize::from(refined.size() > diagram.size());
            diagram = refined;
        }
    }
    for automata in [view.venue_totals(), view.mirrors(false)].iter().filter(|_| rules > 0) {
        diagram = refine(&diagram, automata, None, max_edges).unwrap_or(diagram);
    }
    (rules > 0).then_some(diagram)
}

/// The fewest and the most home games in a team's [`venue_patterns`].
pub(crate) fn home_games(
    problem: &Problem,
    grid: &Grid,
    team: Team,
    max_edges: usize,
) -> Option<Limits> {
    let patterns = venue_patterns(problem, grid, team, max_edges)?;
    let extreme = |sign: Cost| {
        let count = |_, _, label| Some((0, sign * Cost::from(Label(label) == Label::venue(true))));
        Some((sign * patterns.refined(0, count, usize::MAX)?.cheapest()?) as usize)
    };
    Some(Limits { min: extreme(1)?, max: extreme(-1)? })
}

/// The most away games that a team's [`venue_patterns`] allow without a home game between.
pub(crate) fn longest_trip(
    problem: &Problem,
    grid: &Grid,
    team: Team,
    max_edges: usize,
) -> Option<usize> {
    let patterns = venue_patterns(problem, grid, team, max_edges)?;
    // The state is 1 once the trip has ended.
    let trip_from = |start| {
        let count = |round, state, label| match Label(label).at_home() {
            _ if round < start || state == 1 => Some((state, 0)),
            Some(true) => Some((1, 0)),
            at_home => Some((0, -Cost::from(at_home.is_some()))),
        };
        Some(-patterns.refined(0, count, usize::MAX)?.cheapest()? as usize)
    };
    (0..problem.rounds).try_fold(0, |longest, start| Some(longest.max(trip_from(start)?)))
}

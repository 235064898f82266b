//! Diagrams.

mod automaton;
mod decomposition;
mod label;
mod patterns;
mod team_rules;
mod team_structure;

pub(crate) use decomposition::{TeamDecomposition, bounds_of};
pub(crate) use label::Label;
pub(crate) use patterns::{home_games, venue_patterns};
pub(crate) use team_rules::is_sum_over_teams;

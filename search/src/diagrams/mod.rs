//! Each team's own season as a decision diagram, which generalises the independent lower bound of
//! Easton, Nemhauser and Trick (2001). The encoding propagates these diagrams, and the relaxation
//! and the sweep price them.

mod automaton;
mod decomposition;
mod label;
mod patterns;
mod team_rules;
mod team_structure;

pub(crate) use decomposition::{TeamDecomposition, bounds_of};
pub(crate) use label::Label;
pub(crate) use patterns::{home_games, longest_trip, venue_patterns};
pub(crate) use team_rules::is_sum_over_teams;

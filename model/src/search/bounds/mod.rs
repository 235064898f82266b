//! Lower bounds from structure: each team's own season and each game's own crew, tied together by
//! prices.

mod fixture;
mod label;
mod plan;
mod referees;
mod team_rules;
mod team_structure;
mod tracker;
mod worker;

pub(super) use fixture::FixtureRelaxation;
pub(super) use label::Label;
pub(super) use plan::{Plan, bounds_of, venue_patterns};
pub(super) use referees::season_limits;
pub(super) use worker::Pricing;

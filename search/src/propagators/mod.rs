//! The propagators that know about sport: what would take too many literals as clauses, or what
//! clauses cannot see.

mod carry_over;
mod crew_link;
mod pattern_set;
mod route;
#[cfg(test)]
mod tests;

pub(super) use carry_over::CarryOver;
pub(super) use crew_link::CrewLink;
pub(super) use pattern_set::PatternSet;
pub(super) use route::Route;

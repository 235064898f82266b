//! Searches that each suit one shape of problem, and use no engine: the [`sweep`] for a fixture's
//! costs, [`tours`] for the referees' travel, and [`journeys`] for the teams'.

mod descent;
pub(crate) mod journeys;
pub(crate) mod sweep;
pub(crate) mod tours;

//! Beam search for the teams' travel (Frohner, Neumann and Raidl, 2020). Seasons grow round by round,
//! guided by what each team would still travel on its own. Good schedules are made of whole trips,
//! which local moves break up, so this gets far closer to the best than annealing does.

mod beam;
mod frontier;
mod league;
#[cfg(test)]
mod tests;
mod traveller;
mod trips;
mod worker;

pub(crate) use league::suits;
pub(crate) use worker::JourneySearch;

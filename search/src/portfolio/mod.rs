//! The algorithm portfolio for a league: [`policy`] says which workers run, and [`factory`] builds
//! them.

mod branching;
mod factory;
mod policy;
mod share;
mod spec;

pub(crate) use factory::WorkerFactory;

//! Portfolio.

mod branching;
mod factory;
mod policy;
mod share;

pub(crate) use factory::WorkerFactory;
pub(crate) use policy::enter;

//! The searches that run on an [`Engine`](crate::Engine), as workers of a
//! [portfolio](crate::portfolio).

mod bandit;
mod cores;
mod diving;
mod exchange;
mod lns;
mod rising;
#[cfg(test)]
mod tests;
mod tree;

#[doc(hidden)]
pub use cores::CoreSearch;
pub(crate) use cores::{lighter_stratum, trim_core};
pub use diving::DivingSearch;
pub use exchange::NogoodExchange;
pub use lns::{NeighbourhoodSearch, Neighbourhoods};
#[doc(hidden)]
pub use rising::RisingSearch;
pub use tree::TreeSearch;

use crate::State;

/// Reads a solution off a state in which everything is decided.
type Decoder<'a, S> = Box<dyn Fn(&State) -> S + Send + 'a>;

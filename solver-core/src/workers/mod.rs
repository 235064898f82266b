//! Portfolio workers that run on an [`Engine`](crate::Engine).

mod cores;
mod exchange;
mod lns;
mod rising;
mod tree;

pub use cores::CoreSearch;
pub use exchange::NogoodExchange;
#[doc(hidden)]
pub use exchange::NogoodExchange as Cooperation;
pub use lns::{NeighbourhoodSearch, Neighbourhoods};
pub use rising::RisingSearch;
pub use tree::TreeSearch;

use crate::State;

/// Reads a solution off a state in which everything is decided.
type Decoder<'a, S> = Box<dyn Fn(&State) -> S + Send + 'a>;

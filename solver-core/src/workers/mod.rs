//! Portfolio workers that run on an [`Engine`](crate::Engine).

mod cooperation;
mod cores;
mod neighbourhood;
mod rising;
mod tree;

pub use cooperation::Cooperation;
pub use cores::CoreSearch;
pub use neighbourhood::{NeighbourhoodSearch, Neighbourhoods};
pub use rising::RisingSearch;
pub use tree::TreeSearch;

use crate::State;

/// Reads a solution off a state in which everything is decided.
type Decoder<'a, S> = Box<dyn Fn(&State) -> S + Send + 'a>;

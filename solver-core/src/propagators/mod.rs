//! The global constraints, which see what their decompositions into clauses cannot. Each file adds
//! its method to [`Model`](crate::Model).

mod all_different;
mod cardinality;
mod flow;
mod sequence;

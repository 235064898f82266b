//! Pseudo-Boolean proofs in the format of VeriPB (Gocht and Nordström, 2021): a formula, the steps
//! that derive rows from it, and their text. Nothing here searches.

mod export;
mod formula;
mod row;
mod steps;
mod text;
mod writer;

pub use formula::{Formula, Values};
pub(crate) use row::Id;
pub use row::{Row, Term};
pub(crate) use steps::{Proof, Slack};
pub(crate) use writer::Conclusion;

//! Turns the bytes of a CSV file or a workbook into rows of cells, and a cell into a number, a day
//! or a time. It knows nothing of leagues, and touches neither the disk nor the clock.
//!
//! This crate has no stable API. Use `matchday-model`.

pub mod decode;
pub mod delimited;
mod error;
pub mod grid;
pub mod text;
pub mod values;
pub mod when;
pub mod workbook;

pub use error::{Error, ErrorKind};

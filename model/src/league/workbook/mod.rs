//! A league as a workbook.
//!
//! The sheets, their columns and their help come from the league file's schema, and a workbook is
//! read into the same tree as TOML or JSON. So a new key needs no code here.
#![cfg_attr(not(feature = "xlsx"), allow(dead_code))]

mod cells;
mod courts;
mod keys;
mod read;
mod respell;
mod sheets;
#[cfg(all(test, feature = "xlsx"))]
mod tests;
#[cfg(feature = "xlsx")]
mod write;

pub(super) use read::{Reading, is_league, read};
pub(super) use sheets::wording;
#[cfg(feature = "xlsx")]
pub(super) use write::write;

//! `matchday new`.

use crate::failure::{Exit, Failure, Result};

/// Write a commented league to start from
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Failure::new("`new` is not built yet"))
}

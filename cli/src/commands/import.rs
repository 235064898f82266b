//! `matchday import`.

use crate::failure::{Exit, Failure, Result};

/// Turn a downloaded fixture into a league
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Failure::new("`import` is not built yet"))
}

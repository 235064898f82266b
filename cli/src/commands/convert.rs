//! `matchday convert`.

use crate::failure::{Exit, Failure, Result};

/// Convert between a league and a RobinX instance
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Failure::new("`convert` is not built yet"))
}

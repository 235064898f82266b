//! `matchday report`.

use crate::failure::{Exit, Failure, Result};

/// Write the HTML report of a schedule
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Failure::new("`report` is not built yet"))
}

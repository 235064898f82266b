//! `matchday schema`.

use matchday_model::league::League;

use crate::failure::{Exit, Result};
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  matchday schema > league.schema.json

Then make `#:schema ./league.schema.json` the first line of the league file.")]
pub struct Args {}

pub fn run(_: Args) -> Result<Exit> {
    terminal::print_bytes(League::json_schema().as_bytes());
    Ok(Exit::Success)
}

//! `matchday check`.

use std::path::PathBuf;

use crate::arguments::{InstanceArgs, TableArgs, note_tables, read_schedule};
use crate::failure::{Exit, Result};
use crate::{terminal, view};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday check league.toml season.json
  matchday check league.toml edited.xlsx
  matchday check NL6.xml solution.xml --json
  matchday check umps14.txt umps14.sol --q1 7 --q2 3")]
pub struct Args {
    #[command(flatten)]
    instance: InstanceArgs,
    /// The schedule: JSON, CSV or xlsx, or a benchmark's own form of solution
    schedule: PathBuf,
    /// Print the whole score as JSON, with `violations` and `objective`
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let season = args.instance.read()?;
    note_tables(season.instance());
    let checked = season.check(&read_schedule(&season, &args.schedule, &args.table)?.schedule)?;
    let score = &checked.score;
    terminal::warn_each(&score.warnings);
    if args.json {
        terminal::print_json(&checked)?;
    } else {
        let mut sections = view::score(score);
        sections.push(checked.verdict.clone());
        terminal::say(sections.join("\n\n"));
    }
    Ok(if score.is_valid() { Exit::Success } else { Exit::Broken })
}

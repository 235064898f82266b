//! `matchday check`.

use std::path::PathBuf;

use matchday_model::league::Score;
use matchday_model::robinx::UnscoredConstraint;
use serde::Serialize;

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

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    score: &'a Score,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    unscored: &'a [UnscoredConstraint],
}

pub fn run(args: Args) -> Result<Exit> {
    let instance = args.instance.read()?;
    note_tables(&instance);
    let score = instance.score(&read_schedule(&instance, &args.schedule, &args.table)?)?;
    terminal::warn_each(&score.warnings);
    if args.json {
        terminal::print_json(&Json { score: &score, unscored: view::unscored(&instance) })?;
    } else {
        let verdict = match score.broken().count() {
            0 => "valid: every hard rule holds".to_owned(),
            rules => {
                let units = view::count(score.violations, "unit");
                format!("invalid: {} broken, by {units} in all", view::count(rules, "hard rule"))
            }
        };
        let sections = [
            view::loads(&score),
            view::costs(&score),
            view::broken_rules(&score, false),
            view::broken_rules(&score, true),
            Some(format!("{verdict}{}; cost {}", view::proviso(&instance), score.objective)),
        ];
        terminal::say(sections.into_iter().flatten().collect::<Vec<_>>().join("\n\n"));
    }
    Ok(if score.is_valid() { Exit::Success } else { Exit::Broken })
}

//! `matchday bench`.

use std::path::PathBuf;

use crate::campaign::{self, Campaign, Results};
use crate::failure::{Exit, Result};
use crate::files::Plan;
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday bench leagues/*.toml --strategy all --seeds 5 --time-limit 10
  matchday bench leagues/*.toml --set share.cores=0,1 --seeds 5 --time-limit 10
  matchday bench league.toml --threads 1,2,4 --seeds 3 --folder scaling -o scaling.html

Run the same command again to resume an interrupted campaign.")]
pub struct Args {
    /// Where each run is kept, with results.csv, results.json and results.html
    #[arg(long, value_name = "FOLDER", default_value = "matchday-bench")]
    folder: PathBuf,
    /// Write the results here as well: .csv, .json or .html
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Do again the runs that the folder has already
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    campaign: Campaign,
}

pub fn run(args: Args) -> Result<Exit> {
    let runs = args.campaign.runs(&args.campaign.read()?)?;
    let mut plan = Plan::new(campaign::inputs(&runs));
    let outputs = Results::outputs(&mut plan, &args.folder, &args.output)?;
    if args.fresh {
        runs.iter().try_for_each(|run| run.remove_record(&args.folder))?;
    }
    let left: Vec<_> = runs.iter().filter(|run| !run.is_done(&args.folder)).collect();
    if left.len() < runs.len() {
        let (done, all, folder) = (runs.len() - left.len(), runs.len(), args.folder.display());
        terminal::note(format_args!("Resuming: {folder} has {done} of {all} runs (see --fresh)"));
    }
    campaign::run_and_record(&left, &args.folder)?;
    Results::collect(&runs, &args.folder).publish(outputs)
}

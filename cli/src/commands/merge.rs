//! `matchday merge`.

use std::path::PathBuf;

use crate::campaign::Results;
use crate::cluster::{SplitPlan, SplitProof, rerun_advice};
use crate::failure::{Exit, Result};
use crate::solving::{self, Outputs};
use crate::{files, terminal, view};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday merge proof -o season.json -o season.html
  matchday merge campaign -o results.csv")]
pub struct Args {
    /// The folder that `matchday split` made
    folder: PathBuf,
    /// Write the result here, as `solve` or `bench` does
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
}

pub fn run(Args { folder, output }: Args) -> Result<Exit> {
    let (plan, runs) = SplitPlan::open(&folder)?;
    let proof = SplitProof { folder: &folder, parts: plan.parts, run: &runs[0] };
    let inputs: Vec<_> = proof.files().chain([SplitPlan::file(&folder)]).collect();
    output.iter().try_for_each(|path| files::check_output(path, &inputs))?;
    let (exit, unfinished) = if plan.bench {
        let outputs = Results::outputs(&folder, &output, &runs)?;
        let is_open = |&index: &usize| plan.shard(&runs, index).any(|run| !run.is_done(&folder));
        let unfinished = (0..plan.parts).filter(is_open).collect();
        (Results::collect(&runs, &folder).publish(&outputs)?, unfinished)
    } else {
        let outputs = Outputs::new(&proof.run.instance, &output, &[])?;
        let merged = proof.merge()?;
        let (outcome, finished) = (merged.outcome(), plan.parts - merged.unfinished().len());
        outputs.write(outcome)?;
        let (parts, work) = (view::count(plan.parts, "part"), outcome.work());
        terminal::say(format_args!("{finished} of {parts} finished, with {work} units of work"));
        terminal::say(view::status(&proof.run.instance, outcome, view::Goal::Schedule));
        (solving::conclude(outcome), merged.unfinished().to_vec())
    };
    if !unfinished.is_empty() {
        terminal::say(rerun_advice(&folder, &unfinished, plan.tasks()));
    }
    Ok(exit)
}

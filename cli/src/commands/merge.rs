//! `matchday merge`.

use std::path::PathBuf;

use matchday_app::{count, verdict};

use crate::campaign::{self, Results};
use crate::cluster::{SplitPlan, SplitProof, rerun_advice};
use crate::failure::{Exit, Result};
use crate::files::Plan;
use crate::outputs::{Outputs, Wanted};
use crate::{solving, terminal};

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
    /// Write another draw over the calendars of a season that is published
    #[arg(long)]
    force: bool,
}

pub fn run(Args { folder, output, force }: Args) -> Result<Exit> {
    let (plan, runs) = SplitPlan::open(&folder)?;
    let proof = SplitProof { folder: &folder, parts: plan.parts, run: &runs[0] };
    let inputs = proof.files().chain([SplitPlan::file(&folder)]).chain(campaign::inputs(&runs));
    let mut files = Plan::new(inputs);
    let (exit, unfinished) = if plan.bench {
        let outputs = Results::outputs(&mut files, &folder, &output)?;
        let is_open = |&index: &usize| plan.shard(&runs, index).any(|run| !run.is_done(&folder));
        let unfinished = (0..plan.parts).filter(is_open).collect();
        (Results::collect(&runs, &folder).publish(outputs)?, unfinished)
    } else {
        files = files.for_league(&plan.campaign.leagues[0]);
        let wanted = Wanted { named: &output, ..Wanted::default() };
        let mut outputs = Outputs::new(&mut files, &proof.run.instance, wanted)?;
        let season = plan.campaign.open()?.remove(0);
        let mut handout = outputs.handout(&season, &files, false);
        if !force {
            outputs.refuse_a_slip(&season, &handout, None)?;
        }
        let merged = proof.merge()?;
        let (outcome, finished) = (merged.outcome(), plan.parts - merged.unfinished().len());
        outputs.write_outcome((&season, &mut handout), outcome, None, None)?;
        let (parts, work) = (count(plan.parts, "part"), outcome.work());
        terminal::say(format_args!("{finished} of {parts} finished, with {work} units of work"));
        terminal::say(verdict(outcome));
        (solving::conclude(outcome), merged.unfinished().to_vec())
    };
    if !unfinished.is_empty() {
        terminal::say(rerun_advice(&folder, &unfinished, plan.tasks()));
    }
    Ok(exit)
}

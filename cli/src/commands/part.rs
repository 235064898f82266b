//! `matchday part`.

use std::path::PathBuf;

use crate::campaign;
use crate::cluster::{SplitPlan, SplitProof};
use crate::failure::{Exit, Failure, Result};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  matchday part proof 3")]
pub struct Args {
    /// The folder that `matchday split` made
    folder: PathBuf,
    /// The part, from 1
    number: usize,
}

pub fn run(Args { folder, number }: Args) -> Result<Exit> {
    let (plan, runs) = SplitPlan::open(&folder)?;
    if !(1..=plan.parts).contains(&number) {
        return Err(Failure::in_file(&folder, format!("its parts are 1 to {}", plan.parts)));
    }
    if !plan.bench {
        return SplitProof { folder: &folder, parts: plan.parts, run: &runs[0] }
            .run_part(number - 1);
    }
    let left: Vec<_> = plan.shard(&runs, number - 1).filter(|run| !run.is_done(&folder)).collect();
    campaign::run_and_record(&left, &folder)?;
    Ok(if left.iter().all(|run| run.is_done(&folder)) { Exit::Success } else { Exit::NoAnswer })
}

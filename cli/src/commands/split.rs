//! `matchday split`.

use std::num::NonZeroUsize;
use std::path::{self, PathBuf};
use std::time::Duration;

use matchday_app::Season;
use matchday_model::{Outcome, Solver};

use crate::arguments::{TableArgs, read_schedule};
use crate::campaign::Campaign;
use crate::cluster::{self, MAX_PARTS, SplitPlan, SplitProof};
use crate::failure::{Exit, Failure, Result};
use crate::{files, terminal};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday split league.toml --parts 64 --start best.json -o proof
  sbatch proof/slurm.sh            (or: sh proof/parallel.sh)
  matchday merge proof -o season.json

  matchday split --bench leagues/*.toml --strategy all --seeds 5 --parts 20 -o campaign

The limits hold for each part. The parts of a proof have no time limit unless one is given.")]
pub struct Args {
    /// A new folder, which every machine can reach by the same path
    #[arg(short = 'o', long, value_name = "FOLDER")]
    folder: PathBuf,
    /// How many parts
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_PARTS))]
    parts: u64,
    /// The largest Slurm array to ask for; with more parts, each task runs several in turn
    #[arg(long, value_name = "N", default_value = "1000")]
    max_tasks: NonZeroUsize,
    /// Cut the runs of `matchday bench` into shards
    #[arg(long)]
    bench: bool,
    /// A good schedule, so that no part has to find one
    #[arg(long, value_name = "SCHEDULE", conflicts_with = "bench")]
    start: Option<PathBuf>,
    #[command(flatten)]
    campaign: Campaign,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let Args { folder, parts, max_tasks, bench, start, mut campaign, table } = args;
    if campaign.threads.is_empty() {
        campaign.threads.push(1);
    }
    let seasons = campaign.open()?;
    let instances = Vec::from_iter(seasons.iter().map(|season| season.instance().clone()));
    let runs = campaign.runs(&instances)?;
    let parts = if bench { runs.len().min(parts as usize) } else { parts as usize };
    if !bench {
        if runs.len() > 1 {
            let cause = "a proof has one league, strategy, setting, seed and thread count";
            return Err(Failure::new(format_args!("{cause}\n  help: for a campaign, add --bench")));
        }
        campaign.limits = campaign.limits.until_proved()?;
    }
    let start = start.map(|path| checked_start(&seasons[0], &path, &table)).transpose()?;
    if folder.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Failure::in_file(&folder, "it is not empty\n  help: choose a new folder"));
    }
    for league in &mut campaign.leagues {
        *league = path::absolute(&league).map_err(|error| Failure::in_file(league, error))?;
    }
    files::create_folder(&folder.join("logs"))?;
    files::create_folder(&folder.join(if bench { "runs" } else { "parts" }))?;
    if let Some(start) = start {
        files::write_working(
            &SplitProof { folder: &folder, parts, run: &runs[0] }.start_file(),
            start.to_json(),
        )?;
    }
    let plan = SplitPlan::new(campaign, &instances, parts, bench).with_max_tasks(max_tasks);
    cluster::write_scripts(&folder, &plan)?;
    files::write_working(&SplitPlan::file(&folder), files::json(&plan)?)?;
    terminal::say(cluster::rerun_advice(&folder, &(0..parts).collect::<Vec<_>>(), plan.tasks()));
    Ok(Exit::Success)
}

fn checked_start(season: &Season<'_>, path: &path::Path, table: &TableArgs) -> Result<Outcome> {
    let schedule = read_schedule(season, path, table)?.schedule;
    if !season.check(&schedule)?.score.is_valid() {
        return Err(Failure::in_file(path, "it breaks a hard rule; `matchday check` says which"));
    }
    Ok(Solver::new(season.instance()).start(schedule).time_limit(Duration::ZERO).solve()?)
}

//! The runs of a campaign: leagues by strategies by settings by seeds by threads.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::PossibleValuesParser;
use matchday_app::Season;
use matchday_model::{Instance, Strategy};
use serde::{Deserialize, Serialize};

use crate::arguments::{self, Assignment, LimitArgs, Setting, UmpireArgs};
use crate::failure::{Failure, Result};

const ALL: &str = "all";

/// One solve of a campaign.
pub struct Run {
    pub label: String,
    pub instance: Instance,
    pub strategy: Strategy,
    pub setting: Arc<Setting>,
    pub seed: u64,
    pub threads: usize,
    pub limits: LimitArgs,
}

#[derive(clap::Args, Clone, Serialize, Deserialize)]
pub struct Campaign {
    /// Leagues (.toml, .json, .xlsx, .xls, .ods), RobinX instances (.xml) or umpire instances (.txt)
    #[arg(value_name = "LEAGUE", required = true)]
    pub leagues: Vec<PathBuf>,
    /// The strategies to run, or `all`; `matchday strategies` lists them
    #[arg(long = "strategy", value_name = "NAME,...")]
    #[arg(value_delimiter = ',', default_value = Strategy::default().name())]
    #[arg(value_parser = strategy_names(), hide_possible_values = true)]
    strategies: Vec<String>,
    /// Run with these values of a tuning number; with several --set, every combination
    #[arg(long, value_name = "NAME=VALUE,...", value_parser = Assignment::parse)]
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    set: Vec<Assignment>,
    /// Run the seeds from 1 to N
    #[arg(long = "seeds", value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=100_000))]
    seed_count: u64,
    /// Run these seeds
    #[arg(long = "seed", value_name = "N,...", value_delimiter = ',')]
    #[arg(conflicts_with = "seed_count")]
    seeds: Vec<u64>,
    /// The thread counts to run [default: one for each core; 1 in a split]
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    #[arg(value_parser = arguments::thread_parser())]
    pub threads: Vec<usize>,
    #[command(flatten)]
    pub limits: LimitArgs,
    #[command(flatten)]
    windows: UmpireArgs,
}

fn strategy_names() -> PossibleValuesParser {
    PossibleValuesParser::new(Strategy::ALL.iter().map(|strategy| strategy.name()).chain([ALL]))
}

/// The files that the runs were read from.
pub fn inputs(runs: &[Run]) -> BTreeSet<PathBuf> {
    runs.iter().flat_map(|run| run.instance.files()).cloned().collect()
}

impl Campaign {
    pub fn open(&self) -> Result<Vec<Season<'static>>> {
        self.windows.check_needed(&self.leagues)?;
        let open = |path: &PathBuf| match self.windows.read(path)? {
            season if season.instance().files().iter().all(|file| file.is_file()) => Ok(season),
            _ => Err(Failure::in_file(path, "not a regular file, so it cannot be read again")),
        };
        self.leagues.iter().map(open).collect()
    }

    pub fn read(&self) -> Result<Vec<Instance>> {
        Ok(self.open()?.iter().map(|season| season.instance().clone()).collect())
    }

    /// Every run, a whole seed at a time, so that an unfinished campaign is still a comparison.
    pub fn runs(&self, instances: &[Instance]) -> Result<Vec<Run>> {
        let settings: Vec<_> = Setting::all(&self.set)?.into_iter().map(Arc::new).collect();
        let chosen = |strategy: &Strategy| {
            self.strategies.iter().any(|name| name == ALL || name == strategy.name())
        };
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let counts = distinct_or(&self.threads, || vec![cores()]);
        let mut runs = Vec::new();
        for seed in distinct_or(&self.seeds, || (1..=self.seed_count).collect()) {
            for (label, instance) in self.labels().into_iter().zip(instances) {
                let strategies = Strategy::ALL.iter().copied().filter(chosen);
                for (strategy, setting) in
                    strategies.flat_map(|s| settings.iter().map(move |setting| (s, setting)))
                {
                    runs.extend(counts.iter().map(|&threads| Run {
                        label: label.clone(),
                        instance: instance.clone(),
                        strategy,
                        setting: setting.clone(),
                        seed,
                        threads,
                        limits: self.limits,
                    }));
                }
            }
        }
        Ok(runs)
    }

    /// The leagues' paths, without the folders that they all share.
    fn labels(&self) -> Vec<String> {
        let folders = self.leagues.first().into_iter().flat_map(|path| path.ancestors().skip(1));
        let mut shared =
            folders.filter(|folder| self.leagues.iter().all(|p| p.starts_with(folder)));
        let shared = shared.next().unwrap_or(Path::new(""));
        let label =
            |path: &PathBuf| path.strip_prefix(shared).unwrap_or(path).display().to_string();
        self.leagues.iter().map(label).collect()
    }
}

fn distinct_or<T: Ord + Clone>(given: &[T], default: impl FnOnce() -> Vec<T>) -> Vec<T> {
    let mut values = if given.is_empty() { default() } else { given.to_vec() };
    values.sort();
    values.dedup();
    values
}

//! What `matchday split` decided, as its folder records it.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use matchday_model::Instance;
use serde::{Deserialize, Serialize};

use crate::campaign::{Campaign, Run};
use crate::failure::{Failure, Result};
use crate::files;

pub const MAX_PARTS: u64 = 65_536;
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The contents of `plan.json`.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct SplitPlan {
    version: String,
    pub parts: usize,
    /// The size of the Slurm array, where that is less than the number of parts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tasks: Option<NonZeroUsize>,
    /// Shards of a campaign, and not parts of one proof.
    pub bench: bool,
    input_sha256: Vec<String>,
    pub campaign: Campaign,
}

impl SplitPlan {
    pub fn new(campaign: Campaign, instances: &[Instance], parts: usize, bench: bool) -> Self {
        let hashes = instances.iter().map(|instance| instance.sha256().into());
        Self {
            version: VERSION.to_owned(),
            parts,
            tasks: None,
            bench,
            input_sha256: hashes.collect(),
            campaign,
        }
    }

    pub fn with_max_tasks(self, most: NonZeroUsize) -> Self {
        Self { tasks: Some(most).filter(|most| most.get() < self.parts), ..self }
    }

    /// Task `t` of the Slurm array runs the parts `t`, `t + tasks`, `t + 2 * tasks` and so on.
    pub fn tasks(&self) -> usize {
        self.tasks.map_or(self.parts, NonZeroUsize::get)
    }

    pub fn file(folder: &Path) -> PathBuf {
        folder.join("plan.json")
    }

    /// Reads a folder's plan and its runs. It fails if the program or an input has changed.
    pub fn open(folder: &Path) -> Result<(Self, Vec<Run>)> {
        let file = Self::file(folder);
        if !file.exists() {
            return Err(Failure::in_file(folder, "not a folder that `matchday split` made"));
        }
        let plan: Self = files::read_json(&file)?;
        if plan.version != VERSION {
            let cause = format!("split by version {}, and this is {VERSION}", plan.version);
            return Err(Failure::in_file(folder, cause));
        }
        let instances = plan.campaign.read()?;
        for (at, (instance, path)) in instances.iter().zip(&plan.campaign.leagues).enumerate() {
            if plan.input_sha256.get(at).is_none_or(|hash| hash != instance.sha256()) {
                let cause = "changed since the split\n  help: restore it, or split it again";
                return Err(Failure::in_file(path, cause));
            }
        }
        let runs = plan.campaign.runs(&instances)?;
        if runs.is_empty() || !(1..=MAX_PARTS).contains(&(plan.parts as u64)) {
            return Err(Failure::in_file(
                &file,
                "it is damaged: it has no work, or too many parts",
            ));
        }
        Ok((plan, runs))
    }

    /// The runs of one shard of a campaign.
    pub fn shard<'a>(&self, runs: &'a [Run], index: usize) -> impl Iterator<Item = &'a Run> {
        runs.iter().skip(index).step_by(self.parts)
    }
}

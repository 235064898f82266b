//! The arguments that name an instance.

use std::path::{Path, PathBuf};

use matchday_model::Instance;
use serde::{Deserialize, Serialize};

use crate::failure::{Failure, Result};
use crate::{files, terminal};

#[derive(clap::Args)]
pub struct InstanceArgs {
    /// A league (.toml, .json, .xlsx, .xls, .ods), a RobinX instance (.xml) or an umpire instance (.txt)
    #[arg(value_name = "LEAGUE")]
    pub path: PathBuf,
    #[command(flatten)]
    windows: UmpireWindows,
}

// What an umpire instance needs beside its file.
#[derive(clap::Args, Clone, Copy, Serialize, Deserialize)]
pub struct UmpireWindows {
    /// No umpire is at one ground twice in this many rounds
    #[arg(long, value_name = "ROUNDS", requires = "q2", help_heading = "Umpire instances")]
    q1: Option<usize>,
    /// No umpire sees one team twice in this many rounds
    #[arg(long, value_name = "ROUNDS", requires = "q1", help_heading = "Umpire instances")]
    q2: Option<usize>,
}

impl InstanceArgs {
    pub fn read(&self) -> Result<Instance> {
        self.windows.check_needed(std::slice::from_ref(&self.path))?;
        self.windows.read(&self.path)
    }
}

impl UmpireWindows {
    pub fn check_needed(&self, paths: &[PathBuf]) -> Result<()> {
        if self.q1.is_some() && !paths.iter().any(|path| may_be_umpires(path)) {
            return Err(Failure::new("--q1 and --q2 are for umpire instances (.txt) only"));
        }
        Ok(())
    }

    /// Reads an instance, and prints its warnings.
    pub fn read(&self, path: &Path) -> Result<Instance> {
        let instance = match self.q1.zip(self.q2) {
            Some((q1, q2)) if may_be_umpires(path) => Instance::from_umpire_path(path, q1, q2)?,
            None if declares_umpires(path) => {
                return Err(Failure::in_file(path, "an umpire instance needs --q1 and --q2"));
            }
            _ => Instance::from_path(path)?,
        };
        terminal::warn_each(instance.warnings());
        Ok(instance)
    }
}

fn may_be_umpires(path: &Path) -> bool {
    !["toml", "json", "xml", "xlsx", "xls", "ods"].contains(&files::extension(path).as_str())
}

/// Editors on Windows save a league as `league.toml.txt`, so the extension does not settle it.
fn declares_umpires(path: &Path) -> bool {
    let text = || matchday_model::tables::read_text(path);
    may_be_umpires(path) && path.is_file() && text().is_ok_and(|file| file.text.contains("nTeams"))
}

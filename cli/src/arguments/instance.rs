//! The arguments that name an instance.

use std::path::{Path, PathBuf};

use matchday_app::{Season, UmpireWindows};
use matchday_model::System;
use serde::{Deserialize, Serialize};

use crate::failure::{Failure, Result};
use crate::terminal;

#[derive(clap::Args)]
pub struct InstanceArgs {
    /// A league (.toml, .json, .xlsx, .xls, .ods), a RobinX instance (.xml) or an umpire instance (.txt)
    #[arg(value_name = "LEAGUE")]
    pub path: PathBuf,
    #[command(flatten)]
    windows: UmpireArgs,
}

// What an umpire instance needs beside its file.
#[derive(clap::Args, Clone, Copy, Serialize, Deserialize)]
pub struct UmpireArgs {
    /// No umpire is at one ground twice in this many rounds
    #[arg(long, value_name = "ROUNDS", requires = "q2", help_heading = "Umpire instances")]
    q1: Option<usize>,
    /// No umpire sees one team twice in this many rounds
    #[arg(long, value_name = "ROUNDS", requires = "q1", help_heading = "Umpire instances")]
    q2: Option<usize>,
}

impl InstanceArgs {
    pub fn read(&self) -> Result<Season<'static>> {
        self.windows.check_needed(std::slice::from_ref(&self.path))?;
        self.windows.read(&self.path)
    }
}

impl UmpireArgs {
    pub fn check_needed(&self, paths: &[PathBuf]) -> Result<()> {
        if self.q1.is_some() && !paths.iter().any(|path| UmpireWindows::may_apply_to(path)) {
            return Err(Failure::new("--q1 and --q2 are for umpire instances (.txt) only"));
        }
        Ok(())
    }

    /// Reads an instance, and prints its warnings.
    pub fn read(&self, path: &Path) -> Result<Season<'static>> {
        let windows = self.q1.zip(self.q2).map(|(q1, q2)| UmpireWindows { q1, q2 });
        let season = Season::open(&System, path, windows)?;
        terminal::warn_each(season.instance().warnings());
        Ok(season)
    }
}

//! The arguments that name an instance, and the reading of instances and schedules.

use std::path::{Path, PathBuf};

use matchday_model::Instance;
use matchday_model::league::Schedule;
use serde::{Deserialize, Serialize};

use crate::commands::TableArgs;
use crate::failure::{Failure, Result};
use crate::{files, terminal};

#[derive(clap::Args)]
pub struct InstanceArgs {
    /// A league (.toml, .json), a RobinX instance (.xml) or an umpire instance (.txt)
    #[arg(value_name = "LEAGUE")]
    pub path: PathBuf,
    #[command(flatten)]
    windows: Windows,
}

/// What an umpire instance needs beside its file.
#[derive(clap::Args, Clone, Copy, Serialize, Deserialize)]
pub struct Windows {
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

impl Windows {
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
        warn(instance.warnings());
        Ok(instance)
    }
}

fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| terminal::note(format_args!("warning: {warning}")));
}

fn may_be_umpires(path: &Path) -> bool {
    !["toml", "json", "xml"].contains(&files::extension(path).as_str())
}

/// Editors on Windows save a league as `league.toml.txt`, so the extension does not settle it.
fn declares_umpires(path: &Path) -> bool {
    let text = || matchday_model::tables::read_text(path);
    may_be_umpires(path) && path.is_file() && text().is_ok_and(|file| file.text.contains("nTeams"))
}

/// Reads a schedule in any format that the instance has.
pub fn read_schedule(instance: &Instance, path: &Path, table: &TableArgs) -> Result<Schedule> {
    match (files::extension(path).as_str(), instance.robinx(), instance.umpires()) {
        ("json", ..) => Ok(Schedule::from_json_path(path)?),
        ("xml", Some(robinx), _) => {
            let file = robinx.read_solution(path)?;
            warn(&file.warnings);
            Ok(file.schedule)
        }
        ("csv" | "tsv" | "xlsx", ..) => table.read_schedule(path, instance),
        (_, _, Some(umpires)) => Ok(umpires.read_solution(path)?),
        _ if may_be_json(path) => Ok(Schedule::from_json_path(path)?),
        _ => table.read_schedule(path, instance),
    }
}

/// A pipe can be read only once, so it is taken for JSON without a look.
fn may_be_json(path: &Path) -> bool {
    let text = || matchday_model::tables::read_text(path);
    !path.is_file() || text().is_ok_and(|text| text.text.trim_start().starts_with('{'))
}

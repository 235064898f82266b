//! Opens a league or a benchmark's instance, and reads its schedules.

use std::path::{Path, PathBuf};

use matchday_model::league::Schedule;
use matchday_model::tables::{self, Source};
use matchday_model::{Instance, World, decode};
use serde::{Deserialize, Serialize};

use crate::contents::{declares_umpires, extension};
use crate::snapshot::Snapshot;
use crate::{Result, invalid};

/// An open league or instance, with the world that it was read from.
pub struct Season<'a> {
    pub(crate) world: Snapshot<'a>,
    pub(crate) instance: Instance,
}

/// What an umpire instance needs beside its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UmpireWindows {
    /// No umpire is at one ground twice in this many rounds.
    pub q1: usize,
    /// No umpire sees one team twice in this many rounds.
    pub q2: usize,
}

/// A schedule as it was read.
#[derive(Clone, Debug, Serialize)]
pub struct ScheduleFile {
    /// Where it was read from.
    pub path: PathBuf,
    /// Its matches.
    #[serde(serialize_with = "matches")]
    pub schedule: Schedule,
    /// Whether it is a table, which people edit.
    pub is_sheet: bool,
    /// Whether it says that it is the result of a repair.
    pub is_repair: bool,
    /// How a table was read.
    pub notes: Vec<String>,
    /// What is allowed but may not be meant.
    pub warnings: Vec<String>,
}

impl UmpireWindows {
    /// Editors on Windows save a league as `league.toml.txt`, so only other extensions settle it.
    pub fn may_apply_to(path: &Path) -> bool {
        !["toml", "json", "xml", "xlsx", "xls", "ods"].contains(&extension(path).as_str())
    }
}

impl<'a> Season<'a> {
    /// Reads a league, a RobinX instance or, with its windows, an umpire instance.
    pub fn open(world: &'a dyn World, path: &Path, windows: Option<UmpireWindows>) -> Result<Self> {
        let (world, may_be_umpires) = (Snapshot::new(world), UmpireWindows::may_apply_to(path));
        let instance = match windows {
            Some(UmpireWindows { q1, q2 }) if may_be_umpires => {
                Instance::read_umpires(&world, path, q1, q2)?
            }
            None if may_be_umpires
                && text(&world, path).is_some_and(|it| declares_umpires(&it)) =>
            {
                return Err(invalid("an umpire instance needs --q1 and --q2").in_file(path));
            }
            _ => Instance::read(&world, path)?,
        };
        Ok(Self { world, instance })
    }

    /// What there is to solve.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Reads a schedule in any format that the instance has. A table is read as `source` says.
    pub fn read_schedule(&self, source: &Source) -> Result<ScheduleFile> {
        let (world, instance, path) = (&self.world, &self.instance, source.file());
        let file = |schedule| {
            let (is_sheet, is_repair, notes, warnings) = Default::default();
            ScheduleFile { path: path.to_owned(), schedule, is_sheet, is_repair, notes, warnings }
        };
        let json = || {
            let file = file(Schedule::read_json(world, path)?);
            let header = text(world, path).and_then(|text| serde_json::from_str(&text).ok());
            Ok(ScheduleFile { is_repair: header.is_some_and(|it: Header| it.repair), ..file })
        };
        let sheet = || {
            let (schedule, notes) = tables::read_schedule_in(world, source, instance)?;
            Ok(ScheduleFile { is_sheet: true, notes, ..file(schedule) })
        };
        match (extension(path).as_str(), instance.robinx(), instance.umpires()) {
            ("json", ..) => json(),
            ("xml", Some(robinx), _) => {
                let read = robinx.read_solution_in(world, path)?;
                Ok(ScheduleFile { warnings: read.warnings, ..file(read.schedule) })
            }
            ("csv" | "tsv" | "xlsx" | "xls" | "ods", ..) => sheet(),
            (_, _, Some(umpires)) => umpires.read_solution_in(world, path).map(file),
            _ if text(world, path).is_some_and(|text| text.trim_start().starts_with('{')) => json(),
            _ => sheet(),
        }
    }
}

/// The part of a schedule file that holds even after its league has changed.
#[derive(Deserialize)]
struct Header {
    #[serde(default)]
    repair: bool,
}

fn text(world: &dyn World, path: &Path) -> Option<String> {
    decode(&world.read(path).ok()?).ok()
}

fn matches<S: serde::Serializer>(
    schedule: &Schedule,
    out: S,
) -> std::result::Result<S::Ok, S::Error> {
    schedule.matches().serialize(out)
}

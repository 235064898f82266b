//! An argument that names a schedule.

use std::path::Path;

use matchday_app::{ScheduleFile, Season};

use super::table::TableArgs;
use crate::failure::Result;
use crate::terminal;

/// Reads a schedule, and says how.
pub fn read_schedule(season: &Season<'_>, path: &Path, table: &TableArgs) -> Result<ScheduleFile> {
    let file = season.read_schedule(&table.source(path))?;
    file.notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
    terminal::warn_each(&file.warnings);
    Ok(file)
}

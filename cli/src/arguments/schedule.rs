//! An argument that names a schedule.

use std::path::Path;

use matchday_model::league::Schedule;
use matchday_model::{Instance, tables};

use super::table::TableArgs;
use crate::failure::Result;
use crate::{files, terminal};

/// Reads a schedule in any format that the instance has.
pub fn read_schedule(instance: &Instance, path: &Path, table: &TableArgs) -> Result<Schedule> {
    let read_table = || {
        let (schedule, notes) = tables::read_schedule(&table.source(path), instance)?;
        notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
        Ok(schedule)
    };
    match (files::extension(path).as_str(), instance.robinx(), instance.umpires()) {
        ("json", ..) => Ok(Schedule::from_json_path(path)?),
        ("xml", Some(robinx), _) => {
            let file = robinx.read_solution(path)?;
            terminal::warn_each(&file.warnings);
            Ok(file.schedule)
        }
        ("csv" | "tsv" | "xlsx" | "xls" | "ods", ..) => read_table(),
        (_, _, Some(umpires)) => Ok(umpires.read_solution(path)?),
        _ if may_be_json(path) => Ok(Schedule::from_json_path(path)?),
        _ => read_table(),
    }
}

/// A pipe can be read only once, so it is taken for JSON without a look.
fn may_be_json(path: &Path) -> bool {
    let text = || tables::read_text(path);
    !path.is_file() || text().is_ok_and(|text| text.text.trim_start().starts_with('{'))
}

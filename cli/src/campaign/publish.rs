//! Prints a campaign's results, and writes them as CSV, JSON and HTML.

use std::path::{Path, PathBuf};

use matchday_app::extension;
use serde_json::json;

use super::page;
use super::record::Record;
use super::results::{BY_LEAGUE, BY_SETTING, Results};
use crate::failure::{Exit, Failure, Result};
use crate::files::{self, Audience, Destination, Plan};
use crate::{terminal, view};

const FORMATS: [&str; 3] = ["csv", "json", "html"];

impl Results {
    /// The files to write: `results` in each format in `folder`, and those asked for.
    pub fn outputs(plan: &mut Plan, folder: &Path, asked: &[PathBuf]) -> Result<Vec<Destination>> {
        plan.make_folder(folder)?;
        let own = FORMATS.map(|format| folder.join("results").with_extension(format));
        let add = |path: &PathBuf| match FORMATS.contains(&extension(path).as_str()) {
            true => plan.file(path, Audience::Organiser),
            false => Err(Failure::in_file(path, "results are written as .csv, .json or .html")),
        };
        own.iter().chain(asked).map(add).collect()
    }

    /// Prints the tables and writes the files.
    pub fn publish(&self, mut outputs: Vec<Destination>) -> Result<Exit> {
        terminal::say(view::table(&BY_LEAGUE, self.by_league()) + "\n");
        terminal::say(view::table(&BY_SETTING, self.by_setting()) + "\n");
        self.faults().iter().for_each(|fault| terminal::say(format_args!("WRONG: {fault}")));
        for output in &mut outputs {
            let contents = match extension(&output.path).as_str() {
                "csv" => self.csv().map_err(Failure::new)?,
                "json" => files::json(&json!({"format": 1, "runs": self.records}))?,
                _ => page::render(self)?.into_bytes(),
            };
            output.write(contents)?;
        }
        let names: Vec<_> = outputs.iter().map(|it| it.path.display().to_string()).collect();
        let (done, planned) = (self.records.len(), self.planned);
        terminal::say(format_args!("{done} of {planned} runs, written to {}", names.join(", ")));
        Ok(match self.faults().is_empty() {
            false => Exit::Broken,
            true if done < planned => Exit::NoAnswer,
            true => Exit::Success,
        })
    }

    fn csv(&self) -> csv::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for record in &self.records {
            // A spreadsheet would run a name such as `=1+1.toml`; as a path it stays text.
            let prefix = if record.league.starts_with(['=', '+', '-', '@']) { "./" } else { "" };
            let league = format!("{prefix}{}", record.league);
            writer.serialize(Record { league, trace: None, ..record.clone() })?;
        }
        writer.into_inner().map_err(|failed| failed.into_error().into())
    }
}

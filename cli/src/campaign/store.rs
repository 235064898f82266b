//! A campaign's folder, with one file for each finished run.

use std::path::{Path, PathBuf};

use super::matrix::Run;
use super::record::Record;
use crate::failure::Result;
use crate::files::Digest;
use crate::solving::Signals;
use crate::{files, terminal};

impl Run {
    /// Named by all that decides its result, so that a changed league or limit is run afresh.
    fn file(&self, folder: &Path) -> PathBuf {
        let Self { label, instance, strategy, setting, seed, threads, limits } = self;
        let (version, input) = (env!("CARGO_PKG_VERSION"), instance.sha256());
        let key =
            serde_json::json!([version, label, input, strategy.name(), seed, threads, limits]);
        let digest = Digest::of(format!("{key}{setting}").as_bytes());
        folder.join("runs").join(format!("{}.json", digest.abridged(24)))
    }

    pub(super) fn recorded(&self, folder: &Path) -> Option<Record> {
        files::read_json(&self.file(folder)).ok()
    }

    pub fn remove_record(&self, folder: &Path) -> Result<()> {
        files::remove(&self.file(folder))
    }

    pub fn is_done(&self, folder: &Path) -> bool {
        self.recorded(folder).is_some()
    }
}

/// Does each run and records it in `folder`, until a signal comes.
pub fn run_and_record(runs: &[&Run], folder: &Path) -> Result<()> {
    files::create_folder(&folder.join("runs"))?;
    let signals = Signals::catch()?;
    for (done, run) in runs.iter().enumerate() {
        files::check_working(&run.file(folder))?;
        let record = Record::measure(run, &signals)?;
        if signals.received() {
            break;
        }
        files::write_working(&run.file(folder), files::json(&record)?)?;
        terminal::note(format_args!("[{}/{}] {record}", done + 1, runs.len()));
    }
    signals.release();
    Ok(())
}

//! The files of `-o`: checked before a search, saved during it and written after it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use matchday_model::league::Cost;
use matchday_model::{Instance, Outcome, Progress};

use crate::failure::{Failure, Result};
use crate::formats::Format;
use crate::{files, terminal};

const SAVE_INTERVAL: Duration = Duration::from_millis(200);
/// A raised bound alone is saved this much more rarely.
const BOUND_INTERVAL_FACTOR: u32 = 10;
/// Saving takes at most one part in this many of one core.
const PAUSE_PER_SAVE_TIME: u32 = 20;

pub struct Outputs {
    instance: Instance,
    targets: Vec<(PathBuf, Format)>,
    saved: (Option<Cost>, Option<Cost>),
    last_save: Instant,
    pause: Duration,
    warned: bool,
}

impl Outputs {
    /// Fails if a path is of no known format, cannot be written, or is an input.
    pub fn new(instance: &Instance, paths: &[PathBuf], other_inputs: &[&Path]) -> Result<Self> {
        let own = instance.files().iter().map(PathBuf::as_path);
        let inputs: Vec<&Path> = own.chain(other_inputs.iter().copied()).collect();
        let target = |path: &PathBuf| {
            let format = Format::of(path, instance)?;
            format.check(path, instance, &inputs)?;
            Ok((path.clone(), format))
        };
        Ok(Self {
            instance: instance.clone(),
            targets: paths.iter().map(target).collect::<Result<_>>()?,
            saved: (None, None),
            last_save: Instant::now(),
            pause: Duration::ZERO,
            warned: false,
        })
    }

    /// Saves a better schedule. A failure is a warning: the disk may have room later.
    pub fn save_if_due(&mut self, latest: &Progress) {
        let state = (latest.objective(), latest.bound());
        let pause = self.pause * if state.0 == self.saved.0 { BOUND_INTERVAL_FACTOR } else { 1 };
        let has_changed = state.0.is_some() && state != self.saved && !self.targets.is_empty();
        // A proof ends the search, and its result is written at once.
        if !has_changed || state.0 == state.1 || self.last_save.elapsed() < pause {
            return;
        }
        let began = Instant::now();
        match latest.outcome().map_err(Failure::from).and_then(|outcome| self.write_all(&outcome)) {
            Ok(()) => self.saved = state,
            Err(_) if self.warned => {}
            Err(failure) => {
                terminal::note(format_args!("warning: {failure}"));
                self.warned = true;
            }
        }
        self.pause = SAVE_INTERVAL.max(began.elapsed() * PAUSE_PER_SAVE_TIME);
        self.last_save = Instant::now();
    }

    /// Writes the final result. If that fails, the schedule goes to the temporary folder.
    pub fn write(&self, outcome: &Outcome) -> Result<()> {
        if outcome.schedule().is_none() {
            for (path, _) in self.targets.iter().filter(|(_, format)| *format != Format::Json) {
                terminal::note(format_args!("{} is not written: no schedule", path.display()));
            }
        }
        self.write_all(outcome).map_err(|failure| {
            match outcome.schedule().and_then(|_| files::rescue(outcome.to_json().as_bytes())) {
                Some(path) => {
                    let help = format!("the schedule is kept in {}", path.display());
                    Failure::new(format_args!("{failure}\n  help: {help}"))
                }
                None => failure,
            }
        })
    }

    /// Tries every file, whatever becomes of the others.
    fn write_all(&self, outcome: &Outcome) -> Result<()> {
        let write =
            |(path, format): &(PathBuf, Format)| format.write(path, &self.instance, outcome);
        let failures: Vec<_> = self.targets.iter().filter_map(|to| write(to).err()).collect();
        let causes: Vec<_> = failures.iter().map(Failure::to_string).collect();
        if causes.is_empty() { Ok(()) } else { Err(Failure::new(causes.join("\nerror: "))) }
    }
}

//! The files of `-o`: checked before a search, saved during it and written after it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use matchday_model::league::{Cost, Schedule};
use matchday_model::{Instance, Outcome, Progress};

use crate::failure::{Failure, Result};
use crate::formats::Output;
use crate::report::ClubsArgs;
use crate::{files, terminal};

const SAVE_INTERVAL: Duration = Duration::from_millis(200);
/// A raised bound alone is saved this much more rarely.
const BOUND_INTERVAL_FACTOR: u32 = 10;
/// Saving takes at most one part in this many of one core.
const PAUSE_PER_SAVE_TIME: u32 = 20;

pub struct Outputs {
    instance: Instance,
    inputs: Vec<PathBuf>,
    targets: Vec<Output>,
    /// The schedule that is being repaired.
    old: Option<Schedule>,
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
        let target = |path: &PathBuf| Output::new(path, instance, &inputs);
        Ok(Self {
            instance: instance.clone(),
            targets: paths.iter().map(target).collect::<Result<_>>()?,
            inputs: inputs.iter().map(PathBuf::from).collect(),
            old: None,
            saved: (None, None),
            last_save: Instant::now(),
            pause: Duration::ZERO,
            warned: false,
        })
    }

    /// Adds any page for the clubs, and says which schedule they had before.
    pub fn for_clubs(mut self, args: &ClubsArgs, old: Option<&Schedule>) -> Result<Self> {
        let inputs = Vec::from_iter(self.inputs.iter().map(PathBuf::as_path));
        let others = Vec::from_iter(self.targets.iter().filter_map(Output::published));
        let page = args.target(&self.instance, &inputs, &others)?;
        self.targets.extend(page.map(Output::Published));
        Ok(Self { old: old.cloned(), ..self })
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
            for output in self.targets.iter().filter(|output| !matches!(output, Output::Json(_))) {
                let path = output.path().display();
                terminal::note(format_args!("{path} is not written: no schedule"));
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
        let write = |output: &Output| output.write(&self.instance, outcome, self.old.as_ref());
        let failures: Vec<_> = self.targets.iter().filter_map(|to| write(to).err()).collect();
        let causes: Vec<_> = failures.iter().map(Failure::to_string).collect();
        if causes.is_empty() { Ok(()) } else { Err(Failure::new(causes.join("\nerror: "))) }
    }
}

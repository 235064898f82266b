//! The parts of one proof, and the schedules that they share through their folder.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, Instant, SystemTime};

use matchday_app::{Search, Watcher};
use matchday_model::league::Cost;
use matchday_model::{Merged, Outcome, Progress, Solver};

use crate::campaign::Run;
use crate::failure::{Exit, Result};
use crate::solving::{ProgressDisplay, ShowAndSave, Signals, conclude};
use crate::view::or_dash;
use crate::{files, terminal};

/// The least time between two looks at the other parts' files, for each hundred parts.
const SHARE_INTERVAL: Duration = Duration::from_millis(500);

pub struct SplitProof<'a> {
    pub folder: &'a Path,
    pub parts: usize,
    pub run: &'a Run,
}

impl SplitProof<'_> {
    pub fn start_file(&self) -> PathBuf {
        self.folder.join("start.json")
    }

    fn part_file(&self, index: usize) -> PathBuf {
        self.folder.join("parts").join(format!("{}.json", index + 1))
    }

    /// The files that may hold a schedule.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        (0..self.parts).map(|index| self.part_file(index)).chain([self.start_file()])
    }

    /// What the folder holds so far. A file that does not stand up counts as missing.
    pub fn merge(&self) -> Result<Merged> {
        let read = |file: PathBuf| {
            let outcome = Outcome::from_path(&self.run.instance, file);
            outcome.map_err(|error| terminal::note(format_args!("warning: {error}"))).ok()
        };
        let outcomes: Vec<_> = self.files().filter(|file| file.exists()).filter_map(read).collect();
        Ok(Merged::new(&self.run.instance, self.parts, &outcomes)?)
    }

    /// Runs one part, unless it has finished before.
    pub fn run_part(&self, index: usize) -> Result<Exit> {
        let (Run { instance, limits, .. }, started) = (self.run, Instant::now());
        let (name, before) = (format!("part {} of {}", index + 1, self.parts), self.merge()?);
        if !before.unfinished().contains(&index) {
            terminal::say(format_args!("{name}: finished before"));
            return Ok(Exit::Success);
        }
        let file = self.part_file(index);
        files::check_working(&file)?;
        let known = Arc::new(RwLock::new(before.outcome().objective()));
        let source = Arc::clone(&known);
        let mut solver = Solver::new(instance)
            .strategy(self.run.strategy)
            .parameters(&self.run.setting.parameters)
            .seed(self.run.seed)
            .threads(self.run.threads)
            .part(index, self.parts)
            .known_cost(move || *source.read().unwrap_or_else(PoisonError::into_inner));
        // The file about to be replaced may hold the best schedule, so the search starts with it.
        if let Some(best) = before.outcome().schedule() {
            solver = solver.start(best.clone());
        }
        let signals = Signals::catch()?;
        let mut save = |outcome: &Outcome| files::write_working(&file, outcome.to_json());
        let own = ShowAndSave::new(ProgressDisplay::new(started, false), &signals, Some(&mut save));
        let mut watcher =
            CostExchange { proof: self, own, known, seen: HashMap::new(), next: started };
        let outcome = Search { solver, limits: limits.limits(), started }.run(&mut watcher)?;
        drop(watcher);
        save(&outcome).map_err(|failure| match outcome.schedule() {
            Some(_) => files::rescue(&outcome.to_json(), failure),
            None => failure,
        })?;
        let after = self.merge()?;
        let finished = !after.unfinished().contains(&index);
        let state = if finished { "finished" } else { "not finished" };
        let (best, work) = (or_dash(after.outcome().objective()), outcome.work());
        terminal::say(format_args!("{name}: {state}; best cost so far {best}; work {work}"));
        if !outcome.faults().is_empty() {
            return Ok(conclude(&outcome));
        }
        Ok(if finished { Exit::Success } else { Exit::NoAnswer })
    }
}

/// Takes up the cost of each schedule that another part has saved, once it is scored again.
struct CostExchange<'a> {
    proof: &'a SplitProof<'a>,
    own: ShowAndSave<'a>,
    known: Arc<RwLock<Option<Cost>>>,
    seen: HashMap<PathBuf, SystemTime>,
    next: Instant,
}

impl Watcher for CostExchange<'_> {
    fn observe(&mut self, latest: &Progress) {
        self.own.observe(latest);
        if Instant::now() < self.next {
            return;
        }
        for file in self.proof.files() {
            let Ok(modified) = fs::metadata(&file).and_then(|file| file.modified()) else {
                continue;
            };
            if self.seen.insert(file.clone(), modified) == Some(modified) {
                continue;
            }
            let Ok(outcome) = Outcome::from_path(&self.proof.run.instance, &file) else { continue };
            if let Some(score) = outcome.score().filter(|score| score.is_valid()) {
                let mut known = self.known.write().unwrap_or_else(PoisonError::into_inner);
                *known = Some(known.map_or(score.objective, |known| known.min(score.objective)));
            }
        }
        self.next = Instant::now() + SHARE_INTERVAL * self.proof.parts.div_ceil(100) as u32;
    }

    fn wants_to_stop(&self) -> bool {
        self.own.wants_to_stop()
    }

    fn search_failed(&mut self) {
        self.own.search_failed();
    }
}

//! Ten laws that hold for every league, tried on random seasons.
//!
//! A step that breaks a law leaves its files under `target/tmp/laws`, with its command in `note`.

mod conflicts;
mod counts;
mod edits;
mod forms;
mod meaning;
mod mishaps;
mod open;
mod past;
mod places;

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::LazyLock;

use serde_json::Value;

use super::random::{Dice, Step, Story, league_file, seeds};
use crate::sandbox::{Run, Sandbox};

/// The laws share their seasons, since most of the time goes into the repairs.
static STORIES: LazyLock<Vec<(u64, Story)>> =
    LazyLock::new(|| seeds(4).map(|seed| (seed, Story::new(seed))).collect());

/// Tries a law on each step that gave a schedule.
fn for_each_step(law: &str, check: impl Fn(&Step, &mut Dice)) {
    for_each(law, |story| story.steps.iter().collect(), check);
}

/// Tries a law on some steps of each season, up to the first that breaks it.
fn for_each(law: &str, steps: fn(&Story) -> Vec<&Step>, check: impl Fn(&Step, &mut Dice)) {
    let mut failures = Vec::new();
    for (seed, story) in &*STORIES {
        let dice = &mut Dice::new(!seed);
        let failure = steps(story).into_iter().find_map(|step| {
            let panic = catch_unwind(AssertUnwindSafe(|| check(step, dice))).err()?;
            Some((step, panic.downcast_ref::<String>().cloned().unwrap_or_default()))
        });
        if let Some((step, message)) = failure {
            let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("laws/{law}-{seed}"));
            fs::create_dir_all(&folder).unwrap();
            for (name, bytes) in step.files.iter().filter(|file| !file.0.contains('/')) {
                fs::write(folder.join(name), bytes).unwrap();
            }
            let kinds: Vec<_> = step.mishaps.iter().map(|it| (it.kind, &it.edit)).collect();
            let note = format!("{message}\n{kinds:?}\nmatchday {}\n{}", step.command, step.said);
            fs::write(folder.join("note"), note).unwrap();
            failures.push(folder);
        }
    }
    assert!(failures.is_empty(), "see {failures:#?}");
}

/// What `check` says of a schedule in the sandbox, under some league.
#[track_caller]
fn verdict(sandbox: &Sandbox, league: &Value, schedule: &str) -> Value {
    sandbox.write("checked.json", league_file(league));
    let run = Run::of(&mut sandbox.command(&format!("check checked.json {schedule} --json")));
    assert!(run.status < 2, "{run:?}\n{league}");
    serde_json::from_str(&run.out).unwrap()
}

/// The units broken and excused, the cost, and how much is open.
fn figures(verdict: &Value) -> [f64; 4] {
    let [broken, excused, cost] =
        ["violations", "excused", "objective"].map(|key| verdict[key].as_f64().unwrap_or(0.0));
    [broken, excused, cost, verdict["open"].as_array().map_or(0, Vec::len) as f64]
}

/// The standing of the rule at this index of the league's `rules`.
fn standing(verdict: &Value, index: usize) -> &Value {
    verdict["rules"].as_array().unwrap().iter().find(|it| it["position"] == index + 1).unwrap()
}

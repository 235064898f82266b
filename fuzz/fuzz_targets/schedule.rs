//! Schedules, in JSON and CSV, and their scoring.
#![no_main]

use std::sync::LazyLock;

use matchday_model::league::{League, Schedule};
use matchday_model::tables::{Source, read_schedule};
use matchday_model::{Instance, Outcome};

static STARTER: LazyLock<Instance> = LazyLock::new(|| {
    League::from_toml(include_str!("../../instances/starter.toml")).unwrap().into()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let schedule = match str::from_utf8(bytes) {
        Ok(text) if text.starts_with('{') => {
            let _ = Outcome::from_json(&STARTER, text);
            Schedule::from_json(text)
        }
        _ => {
            let file = matchday_fuzz::csv_file(bytes);
            read_schedule(&Source::new(file.path()), &STARTER).map(|(schedule, _)| schedule)
        }
    };
    let _ = schedule.and_then(|schedule| STARTER.score(&schedule));
});

//! Schedules, in JSON and CSV, and their scoring.
#![no_main]

use std::sync::LazyLock;

use matchday_model::league::{League, Schedule};
use matchday_model::tables::{Source, read_schedule};
use matchday_model::{Instance, Outcome};

/// One without times, and one with slots.
static LEAGUES: LazyLock<[Instance; 2]> = LazyLock::new(|| {
    [include_str!("../../instances/starter.toml"), include_str!("../../instances/sports-hall.toml")]
        .map(|text| League::from_toml(text).unwrap().into())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let league = &LEAGUES[usize::from(bytes.windows(4).any(|word| word == b"Hall"))];
    let schedule = match str::from_utf8(bytes) {
        Ok(text) if text.starts_with('{') => {
            let _ = Outcome::from_json(league, text);
            Schedule::from_json(text)
        }
        _ => {
            let file = matchday_fuzz::csv_file(bytes);
            read_schedule(&Source::new(file.path()), league).map(|(schedule, _)| schedule)
        }
    };
    let _ = schedule.and_then(|schedule| league.score(&schedule));
});

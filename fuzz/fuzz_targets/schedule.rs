//! Schedules, in JSON and CSV, and their scoring.
#![no_main]

use std::sync::LazyLock;

use matchday_fuzz::{FILE, world_with};
use matchday_model::league::{League, Schedule};
use matchday_model::tables::{Source, read_schedule_in};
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
            // The fuzzer could never guess the league's hash.
            let hash = league.sha256();
            let _ = Outcome::from_json(league, &text.replace("HASH", hash));
            Schedule::from_json(text)
        }
        _ => read_schedule_in(&world_with(bytes), &Source::new(FILE), league).map(|read| read.0),
    };
    let _ = schedule.and_then(|schedule| league.score(&schedule));
});

//! League files, in TOML and JSON.
#![no_main]

use matchday_fuzz::{FILE, world_with};
use matchday_model::league::League;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(league) = League::read(&world_with(text.as_bytes()), FILE.as_ref()) {
        matchday_fuzz::exercise(league.into(), text);
    }
});

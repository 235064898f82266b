//! League files, in TOML and JSON.
#![no_main]

use matchday_model::league::League;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A table's path could name any file on the machine.
    if text.contains("tables") {
        return;
    }
    let read = if text.starts_with('{') { League::from_json } else { League::from_toml };
    if let Ok(league) = read(text) {
        matchday_fuzz::exercise(league.into(), text);
    }
});

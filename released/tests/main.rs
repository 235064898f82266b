//! Code written against 0.1.0. It is never edited: see README.md.

// Frozen code can follow neither a renaming nor a new lint.
#![allow(deprecated, clippy::all)]

use std::sync::Mutex;

static PRINTED: Mutex<Vec<(&str, String)>> = Mutex::new(Vec::new());

/// Takes the place of the standard macro in the programs below, to keep what they print.
macro_rules! println {
    ($($words:tt)*) => {{
        let line = format!($($words)*);
        crate::PRINTED.lock().unwrap().push((module_path!(), line));
    }};
}

fn printed_by(module: &str) -> Vec<String> {
    let printed = PRINTED.lock().unwrap();
    printed.iter().filter(|(by, _)| *by == module).map(|(_, line)| line.clone()).collect()
}

mod api;

mod examples {
    mod in_code;
    mod queens;
    mod race;
    mod roster;
    #[expect(dead_code, reason = "its `main` would take the test's arguments for leagues")]
    mod several_at_once;
}

mod manual {
    mod engine_alone;
    mod explain_and_relax;
    mod solve_a_league;
}

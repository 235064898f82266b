//! Umpire instances, each followed by a form feed and a solution.
#![no_main]

use matchday_model::umpires::Instance;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, solution) = text.split_once('\x0c').unwrap_or((text, ""));
    if let Ok(instance) = Instance::parse(text, 2, 1) {
        let _ = instance.parse_solution(solution).and_then(|schedule| instance.score(&schedule));
        matchday_fuzz::exercise(instance.into(), text);
    }
});

//! RobinX instances, each followed by a form feed and a solution.
#![no_main]

use matchday_model::robinx::Instance;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, solution) = text.split_once('\x0c').unwrap_or((text, ""));
    if let Ok(instance) = Instance::parse(text) {
        let _ = instance.parse_solution(solution).and_then(|file| instance.score(&file.schedule));
        matchday_fuzz::exercise(instance.into(), text);
    }
});

//! Downloaded fixtures: encodings, separators, headings, dates and rounds.
#![no_main]

use matchday_model::tables::{Import, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = matchday_fuzz::csv_file(bytes);
    let _ = Import::new(Source::new(file.path())).draft();
});

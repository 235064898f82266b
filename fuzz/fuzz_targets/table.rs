//! Fixtures and tables of availability: encodings, separators, headings, dates and rounds.
#![no_main]

use matchday_model::league::{Dates, League, Tables};
use matchday_model::tables::{Import, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = matchday_fuzz::csv_file(bytes);
    let _ = Import::new(Source::new(file.path())).draft();
    let accepted = Source::new(file.path()).accept();
    let _ = Import::new(accepted.clone()).draft();
    let league = League::builder().teams(["Ash", "Elm"]).referees(["Kim"]);
    let league = league.dates(Dates::new().start("2027-04-17"));
    let _ = league.tables(Tables::new().availability(accepted)).build();
});

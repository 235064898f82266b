//! Fixtures and tables of availability: encodings, separators, headings, dates and rounds.
#![no_main]

use matchday_fuzz::{FILE, world_with};
use matchday_model::league::{Dates, League, Tables};
use matchday_model::tables::{Import, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let world = world_with(bytes);
    let _ = Import::new(Source::new(FILE)).draft_in(&world);
    let accepted = Source::new(FILE).accept();
    let _ = Import::new(accepted.clone()).draft_in(&world);
    let league = League::builder().teams(["Ash", "Elm"]).referees(["Kim"]);
    let league = league.dates(Dates::new().start("2027-04-17"));
    let _ = league.tables(Tables::new().availability(accepted)).build_in(&world);
});

//! A calendar's address stays with whomever it was written for.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{VALLEY, valley};
use crate::sandbox::{Sandbox, assert_has};

/// By file, the name that each calendar in `cal/` bears.
fn owners(sandbox: &Sandbox) -> BTreeMap<String, String> {
    let files = sandbox.files().into_keys().filter(|path| path.starts_with("cal/"));
    let owner = |text: String| text.lines().find_map(|it| it.strip_prefix("NAME:")).unwrap().into();
    files.map(|path| (path.clone(), owner(sandbox.read(&path)))).collect()
}

#[test]
fn namesakes_come_go_and_change_places_and_no_file_changes_hands() {
    for seed in 0..6 {
        let (mut rng, sandbox) = (Xoshiro256PlusPlus::seed_from_u64(seed), Sandbox::with(&[]));
        let mut teams = ["U12", "U12+", "U-12", "u12"];
        let mut referees = ["José Ruiz", "Jose Ruiz", "JOSE RUIZ", "Jose-Ruiz", "李", "?", "!"];
        let mut before = BTreeMap::new();
        for _ in 0..6 {
            teams.shuffle(&mut rng);
            referees.shuffle(&mut rng);
            let list = |names: &[&str]| {
                Vec::from_iter(names.iter().map(|it| format!("{{ name = {it:?} }}"))).join(", ")
            };
            let (teams, referees) = (list(&teams), list(&referees[..3]));
            let dates = "dates = { start = \"2027-09-04\" }";
            sandbox.write("l.toml", format!("teams = [{teams}]\nreferees = [{referees}]\n{dates}"));
            sandbox.expect(0, "solve l.toml -q --force -o cal/");
            let after = owners(&sandbox);
            for (file, owner) in &after {
                assert!(before.get(file).is_none_or(|old| old == owner), "seed {seed}: {file}");
                assert_eq!(
                    after.values().filter(|other| *other == owner).count(),
                    1,
                    "seed {seed}"
                );
            }
            before = after;
        }
    }
}

#[test]
fn somebody_who_is_renamed_under_an_alias_keeps_the_address() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.json -o cal/");
    let files = owners(&sandbox).into_keys();
    let renamed = VALLEY.replace("Kim", "Kim Park") + "aliases = { Kim = \"Kim Park\" }";
    sandbox.write("league.toml", renamed);
    for _ in 0..2 {
        sandbox.expect(0, "report league.toml season.json -o cal/");
    }
    assert!(owners(&sandbox).into_keys().eq(files));
    let calendar = sandbox.read("cal/referee-kim.ics");
    assert_has(&calendar, "NAME:Kim Park – Valley");
    assert!(calendar.contains("Referee: Kim Park") && !calendar.contains("CANCELLED"));
}

#[test]
fn another_league_in_the_folder_keeps_its_calendars() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o cal/");
    let before = sandbox.files();
    let hills = "teams = [{ name = \"Tor\" }, { name = \"Ben\" }]\nreferees = [{ name = \"Kim\" }]";
    sandbox.write("hills.toml", format!("{hills}\ndates = {{ start = \"2027-09-04\" }}"));
    sandbox.expect(0, "solve hills.toml -o cal/");
    let after = sandbox.files();
    assert!(before.iter().all(|(path, bytes)| after[path] == *bytes));
    assert!(owners(&sandbox).values().any(|owner| owner == "Kim – hills"));
}

//! Whatever an output replaces can be had back.

use std::fs::File;
use std::time::{Duration, SystemTime};

use super::{IMPOSSIBLE, VALLEY, edit, kept, valley};
use crate::sandbox::{Sandbox, assert_has};

fn draw(sandbox: &Sandbox, seeds: std::ops::Range<u32>) {
    for seed in seeds {
        sandbox.expect(0, &format!("solve league.toml -q --seed {seed} -o season.json"));
    }
}

fn has(sandbox: &Sandbox, contents: &str) -> bool {
    sandbox.files().values().any(|bytes| bytes == contents.as_bytes())
}

#[test]
fn a_result_without_a_schedule_replaces_only_another_such() {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.json");
    sandbox.write("league.toml", [VALLEY, IMPOSSIBLE].concat());
    let before = sandbox.files();
    let run = sandbox.expect(1, "solve league.toml -q -o season.json");
    assert_has(&run.err, "season.json is not written: no schedule; the old file stays");
    assert!(sandbox.files() == before);

    for _ in 0..2 {
        sandbox.expect(1, "solve league.toml -o why.json");
        assert_eq!(sandbox.json("why.json")["status"], "infeasible");
    }
    sandbox.write("league.toml", VALLEY);
    assert!(kept(&sandbox.expect(0, "solve league.toml -o why.json")).is_empty());
    assert_eq!(sandbox.files().len(), 3);
}

#[test]
fn a_second_draw_keeps_the_first_and_says_how_to_go_on_from_it() {
    let sandbox = valley();
    draw(&sandbox, 0..1);
    let first = sandbox.json("season.json")["matches"].clone();
    let run = sandbox.expect(0, "solve league.toml -q --seed 1 -o season.json");
    let way_back = run.err.split_once("with --from ").unwrap().1.trim();
    sandbox.expect(0, &format!("solve league.toml --from {way_back} -o season.json"));
    assert_eq!(sandbox.json("season.json")["matches"], first);
}

#[test]
fn an_edit_and_a_file_of_somebody_else_are_kept_for_good() {
    let sandbox = valley();
    for seed in 0..3 {
        sandbox.expect(0, &format!("solve league.toml --seed {seed} -o season.json -o season.csv"));
    }
    edit(&sandbox, "season.csv", 15, "Date", "2027-10-03");
    sandbox.write("page.html", "<p>Our club</p>");
    let before = sandbox.files();
    let run = sandbox.expect(0, "report league.toml season.json -o season.csv --clubs page.html");
    assert_eq!(kept(&run).len(), 2);
    assert_has(&run.err, "season.csv had been edited");
    for (output, place, is_for_good) in kept(&run) {
        assert!(is_for_good && sandbox.files()[&place] == before[&output], "{}", run.err);
    }
}

#[test]
fn a_script_fills_no_disk_and_pushes_out_only_its_own_drafts() {
    let sandbox = valley();
    let mut precious = Vec::new();
    let mut draw_one_to_keep = |seed, use_it: &dyn Fn()| {
        draw(&sandbox, seed..seed + 1);
        use_it();
        precious.push(sandbox.read("season.json"));
    };
    draw_one_to_keep(0, &|| {});
    draw_one_to_keep(1, &|| drop(sandbox.expect(0, "report league.toml season.json -o cal/")));
    draw_one_to_keep(2, &|| drop(sandbox.expect(0, "solve league.toml --from season.json")));
    draw_one_to_keep(3, &|| sandbox.write("season.json", sandbox.read("season.json") + "\n"));
    draw_one_to_keep(4, &|| {
        let file = File::options().write(true).open(sandbox.path("season.json")).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(86_400)).unwrap();
    });
    draw(&sandbox, 5..7);
    let edited_copy = sandbox.read("matchday-kept/season.6.json") + " ";
    sandbox.write("matchday-kept/season.6.json", &edited_copy);

    draw(&sandbox, 7..20);
    let files = sandbox.files().len();
    draw(&sandbox, 20..30);
    assert_eq!(sandbox.files().len(), files);
    assert!(precious.iter().chain([&edited_copy]).all(|contents| has(&sandbox, contents)));
}

#[test]
fn no_copy_is_kept_in_the_folder_that_goes_on_the_web() {
    let sandbox = Sandbox::with(&[("private/league.toml", VALLEY)]);
    let solve = "solve private/league.toml --force -o site/calendars/ --clubs site/index.html -o site/a.csv";
    sandbox.expect(0, solve);
    let before = sandbox.files();
    let run = sandbox.expect(0, &format!("{solve} --seed 1"));
    let after = sandbox.files();
    assert!(after.keys().all(|path| before.contains_key(path) || path.starts_with("private/")));
    assert_eq!(kept(&run)[0].1, "private/matchday-kept/calendars.1");
    let old = &after["private/matchday-kept/calendars.1/team-ash.ics"];
    assert!(*old == before["site/calendars/team-ash.ics"]);
}

#[test]
fn a_league_that_is_replaced_by_force_is_kept() {
    let sandbox = valley();
    sandbox.expect(0, "convert league.toml -o league.xml");
    assert_has(&sandbox.expect(2, "convert league.xml -o league.toml").err, "--force");
    let run = sandbox.expect(0, "convert league.xml -o league.toml --force");
    assert_eq!(sandbox.read(&kept(&run)[0].1), VALLEY);
}

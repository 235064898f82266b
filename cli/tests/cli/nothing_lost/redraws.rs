//! What the clubs have is not redrawn by accident.

use super::{VALLEY, valley};
use crate::sandbox::{Sandbox, assert_has};

fn published() -> Sandbox {
    let sandbox = valley();
    sandbox.expect(0, "solve league.toml -o season.json -o cal/ -o all.ics");
    sandbox.expect(0, "solve league.toml --seed 1 -o other.json -o other.csv");
    sandbox
}

#[test]
fn another_draw_needs_force_by_whichever_way_it_comes() {
    for calendars in ["cal/", "all.ics"] {
        let sandbox = published();
        sandbox.write("renamed.toml", VALLEY.replace("Valley", "Valley League"));
        let before = sandbox.files();
        for command in [
            "solve league.toml -o season.json",
            "solve renamed.toml",
            "solve league.toml --start season.json",
            "solve league.toml --from other.json",
            "report league.toml other.json",
            "report league.toml other.csv",
        ] {
            let run = sandbox.expect(2, &format!("{command} -o {calendars}"));
            assert!(run.err.contains("--from") && run.err.contains("--force"), "{}", run.err);
            assert!(!run.err.contains("Solving") && sandbox.files() == before, "{command}");
        }
        sandbox.expect(0, &format!("report league.toml other.json -o {calendars} --force"));
        sandbox.expect(2, &format!("report league.toml season.json -o {calendars}"));
    }
}

#[test]
fn a_repair_of_another_draw_is_another_draw() {
    let sandbox = published();
    let repair = "solve league.toml --from other.json -o repaired.json";
    assert_has(&sandbox.expect(2, &format!("{repair} --changes c.txt")).err, "another draw");
    sandbox.expect(0, &format!("{repair} --changes c.txt --baseline other.json"));
    sandbox.expect(0, "report league.toml repaired.json --clubs preview.html");
    assert_has(&sandbox.expect(2, "report league.toml repaired.json -o cal/").err, "another draw");
}

#[test]
fn the_page_beside_live_calendars_gets_neither_another_draw_nor_the_report() {
    let sandbox = published();
    sandbox.expect(0, "report league.toml season.json --clubs index.html");
    let before = sandbox.files();
    for command in ["solve league.toml --clubs", "report league.toml season.json -o"] {
        assert_has(&sandbox.expect(2, &format!("{command} index.html")).err, "--force");
    }
    assert!(sandbox.files() == before);
    sandbox.write("league.toml", VALLEY.replace("2027", "2028"));
    sandbox.expect(0, "solve league.toml --clubs index.html");
}

#[test]
fn a_repair_of_any_size_and_a_new_season_need_no_force() {
    let sandbox = published();
    let others = [("Kim", "Pia"), ("Lee", "Raj"), ("Mo", "Sue"), ("Nat", "Viv")];
    sandbox.write(
        "new.toml",
        others.iter().fold(VALLEY.into(), |it: String, (a, b)| it.replace(a, b)),
    );
    sandbox.expect(0, "solve new.toml --from season.json --played 0 -o repaired.json -o all.ics");
    sandbox.expect(0, "report new.toml repaired.json -o cal/");
    assert_has(&sandbox.read("cal/referee-kim.ics"), "STATUS:CANCELLED");
    sandbox.write("next.toml", VALLEY.replace("2027", "2028"));
    sandbox.expect(0, "solve next.toml -o cal/ -o all.ics");
}

#[test]
fn an_unchanged_calendar_keeps_its_bytes() {
    let sandbox = published();
    let aged = ["DTSTAMP:", "LAST-MODIFIED:"].iter().fold(sandbox.read("all.ics"), |text, key| {
        text.replace(&format!("{key}20"), &format!("{key}19"))
    });
    sandbox.write("all.ics", &aged);
    let run = sandbox.expect(0, "report league.toml season.json -o all.ics");
    assert_eq!((sandbox.read("all.ics"), run.err), (aged, String::new()));
}

#[cfg(unix)]
#[test]
fn calendars_and_pages_wait_for_the_final_schedule() {
    let league = format!("dates = {{ start = \"2027-09-04\" }}\n{}", crate::leagues::HARD);
    let sandbox = Sandbox::with(&[("hard.toml", &league)]);
    let outputs = "-o cal/ -o all.ics -o report.html --clubs clubs.html -o s.json";
    let mut child =
        sandbox.command(&format!("solve hard.toml -q --threads 1 {outputs}")).spawn().unwrap();
    while !sandbox.path("s.json").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let files = sandbox.files().into_keys().filter(|name| !name.starts_with('.'));
    assert_eq!(Vec::from_iter(files), ["hard.toml", "s.json"]);
}

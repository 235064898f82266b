//! The manual's walk through a season, done as it is written.

use std::fs;
use std::path::Path;

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn every_step_of_a_season_from_start_to_finish_works() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/season.md");
    let (page, folder) = (fs::read_to_string(page).unwrap(), Sandbox::with(&[]));
    let mut notices = Vec::new();
    for block in page.replace('\r', "").split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", command) => {
                folder.expect(0, command.strip_prefix("matchday ").unwrap());
                notices.extend(command.contains("--changes").then(|| folder.read("changes.txt")));
            }
            ("toml", edit) => {
                let ((place, lines), league) =
                    (edit.split_once('\n').unwrap(), folder.read("league.toml"));
                let above = place.strip_prefix("# under ").map(|line| format!("\n{line}\n"));
                let at = above.map_or(0, |line| league.find(&line).unwrap() + line.len());
                folder.write("league.toml", [&league[..at], lines, &league[at..]].concat());
            }
            _ => {}
        }
    }
    let [edits, washout, withdrawal, referees] = &notices[..] else { panic!("{notices:?}") };
    assert_has(edits, "the schedule has not changed");
    assert_eq!(washout.matches("(Sat 2027-09-25), ").count(), 3);
    assert_eq!(washout.matches(": now on Sat 2027-11-13\n").count(), 3);
    // Hazel has the last five rounds, and the match that was washed out.
    assert_eq!(withdrawal.matches("Hazel plays in place of Fern").count(), 6);
    assert!(
        referees.contains("in place of Lee") && referees.contains("Pia in place of"),
        "{referees}"
    );
    folder.expect(0, "check league.toml season-4.json");
    assert_has(&folder.read("site/index.html"), "Hazel");
    assert_has(&folder.read("site/calendars/referee-lee.ics"), "STATUS:CANCELLED");
}

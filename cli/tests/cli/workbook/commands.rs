//! Every command takes a workbook for a league.

use std::fs;

use crate::sandbox::{Sandbox, assert_has};

const LEAGUE: &str = r#"# Agreed at the meeting.
teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Elm" }]
season.legs = 1
rules = [{ name = "Ash opens", kind = "games", teams = ["Ash"], venue = "home", rounds = [1], min = 1 }]
"#;

fn converted(league: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    sandbox.expect(0, "convert league.toml -o league.xlsx --exact");
    sandbox
}

#[test]
fn a_new_workbook_is_the_league_that_the_same_flags_give_in_toml() {
    let sandbox = Sandbox::with(&[("fixture.csv", "Round,Home,Away\n1,Ash,Elm\n2,Elm,Ash\n")]);
    for command in [
        "new",
        "new Ash Birch Cedar --referees 2 --legs 3 --start 2027-09-04 --name Cup",
        "new --shape home-nights --nights Monday,Friday --times 20:00",
        "new 8 --shape central-venue --courts 2 --times 18:30,19:30",
        "new --shape festival --referees Kim,Lee",
        "import fixture.csv --referees 2",
    ] {
        for form in ["toml", "xlsx"] {
            sandbox.expect(0, &format!("{command} -o league.{form} --force"));
            let run = sandbox.expect(0, &format!("convert league.{form} -o {form}.json --force"));
            assert!(!run.err.contains("warning"), "{command}: {}", run.err);
        }
        let [mut toml, mut xlsx] = ["toml.json", "xlsx.json"].map(|name| sandbox.json(name));
        assert_eq!(toml["teams"].take(), xlsx["teams"].take(), "{command}");
        assert_eq!(toml, xlsx, "{command}");
        sandbox.expect(0, "solve league.xlsx --threads 1 --work-limit 200000");
    }
}

#[test]
fn the_commands_go_by_its_contents() {
    let sandbox = converted(LEAGUE);
    fs::rename(sandbox.path("league.xlsx"), sandbox.path("league.bak")).unwrap();
    sandbox.expect(0, "solve league.bak -o season.json");
    sandbox.expect(0, "check league.toml season.json");
    sandbox.expect(0, "report league.bak season.json -o season.xlsx");
    sandbox.expect(0, "check league.bak season.xlsx");
    sandbox.expect(0, "bench league.bak --threads 1");
    sandbox.expect(0, "split league.bak --parts 1 -o proof");
    sandbox.expect(0, "part proof 1");
    assert_has(&sandbox.expect(0, "merge proof").out, "optimal");
    assert_eq!(
        sandbox.expect(0, "convert league.bak").out,
        sandbox.expect(0, "convert league.toml").out
    );
    assert_has(&sandbox.expect(2, "solve season.xlsx").err, "this is a published schedule");
}

#[test]
fn a_conflict_and_a_broken_rule_name_their_cells() {
    let sandbox =
        converted(&format!("{LEAGUE}fixture = [{{ round = 1, home = 'Elm', away = 'Ash' }}]"));
    let run = sandbox.expect(1, "solve league.xlsx -o none.json");
    assert_has(&run.out, "Rules!A4: Ash opens");
    assert_has(&run.out, "Fixture!A4: Elm v Ash");
    assert_eq!(sandbox.json("none.json")["explanation"]["causes"][0]["cell"], "Rules!A4");
    sandbox.command("solve league.xlsx --relax -o season.json").output().unwrap();
    assert_has(&sandbox.expect(1, "check league.xlsx season.json").out, "(rule 1, Rules!A4)");
}

#[test]
fn a_season_under_way_is_repaired_as_from_toml() {
    let league = LEAGUE.to_owned() + "dates = { start = '2027-09-04', reserve = ['2027-10-02'] }\n";
    let sandbox = converted(&league);
    sandbox.expect(0, "solve league.xlsx -o season.json");
    let mishaps = "postponed = [{ round = 2 }]\nwithdrawn = [{ team = 'Elm', after = 2 }]";
    sandbox.write("league.toml", league + mishaps);
    sandbox.expect(0, "convert league.toml -o league.xlsx --force");
    let [toml, xlsx] = ["toml", "xlsx"].map(|form| {
        sandbox
            .expect(0, &format!("solve league.{form} --from season.json --played 1 -o new.json"));
        sandbox.json("new.json")["matches"].take()
    });
    // Elm has left before the new day of its postponed match, so that is cancelled too.
    assert_eq!((&xlsx, xlsx.as_array().unwrap().len()), (&toml, 4));
    assert!(xlsx.to_string().contains("2027-10-02"), "{xlsx}");
}

#[test]
fn comments_come_back_from_a_workbook_but_json_has_no_place_for_them() {
    let sandbox = converted(LEAGUE);
    sandbox.expect(0, "convert league.xlsx -o back.toml --exact");
    assert_has(&sandbox.read("back.toml"), "\n# Agreed at the meeting.\n");
    let run = sandbox.expect(2, "convert league.xlsx -o league.json --exact");
    assert_has(&run.err, "not carried over: comments");
    assert!(!sandbox.path("league.json").exists());
}

#[test]
fn no_league_is_overwritten_by_accident() {
    let sandbox = converted(LEAGUE);
    let workbook = fs::read(sandbox.path("league.xlsx")).unwrap();
    for (command, words) in [
        ("convert league.xlsx -o league.toml", "--force"),
        ("convert league.xlsx -o league.xlsx --force", "overwrite the input"),
        ("new -o league.xlsx", "--force"),
        ("new -o league.ods", "write .xlsx"),
        ("solve league.xlsx -o league.xlsx", "overwrite the input"),
        ("solve league.toml -o league.xlsx", "it is a league"),
    ] {
        assert_has(&sandbox.expect(2, command).err, words);
    }
    sandbox.expect(0, "convert league.toml -o league.xlsx");
    assert_eq!(sandbox.read("league.toml"), LEAGUE);
    assert!(fs::read(sandbox.path("league.xlsx")).unwrap() == workbook);
}

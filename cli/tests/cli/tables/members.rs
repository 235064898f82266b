//! Grades, home dates and joining rounds in tables of teams and referees.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, assert_has};

/// The keys of the league that `new` makes of this table of teams.
#[track_caller]
fn started(teams: &str, flags: &str) -> (Sandbox, Value) {
    let sandbox = Sandbox::with(&[("teams.csv", teams)]);
    sandbox.expect(0, &format!("new --teams teams.csv -o league.json {flags}"));
    let league = sandbox.json("league.json");
    (sandbox, league)
}

/// The referee of the only match.
#[track_caller]
fn appointed(sandbox: &Sandbox, league: &str) -> Value {
    sandbox.expect(0, &format!("solve {league} -o season.json"));
    sandbox.json("season.json")["matches"][0]["referees"][0].take()
}

#[test]
fn a_lower_level_may_be_the_better() {
    let league = "teams = [{ name = 'Ash', level = 5 }, { name = 'Birch', level = 5 }]
        referees = [{ name = 'Novice', quality = 7 }, { name = 'Senior', quality = 5 }]
        grades = [7, 6, 5]
        rules = [{ kind = 'qualified' }]
        season = { legs = 1 }\n";
    let sandbox = Sandbox::with(&[("league.toml", league)]);
    assert_eq!(appointed(&sandbox, "league.toml"), "Senior");
    let away = "unavailable = [{ referee = 'Senior', rounds = [1] }]";
    sandbox.write("league.toml", format!("{league}{away}"));
    assert_has(&sandbox.expect(1, "solve league.toml").out, "infeasible");
    sandbox.write("league.toml", league.replace("quality = 7", "quality = 8"));
    assert_has(&sandbox.expect(2, "solve league.toml").err, "unknown grade `8`");
    sandbox.write("league.toml", league.replace("6, 5]", "5, 5]"));
    assert_has(&sandbox.expect(2, "solve league.toml").err, "lists `5` twice");
}

#[test]
fn grades_in_words_need_their_order() {
    let league = "tables = { teams = 'teams.csv', referees = 'referees.csv' }
        season.legs = 1
        rules = [{ kind = 'qualified' }]\n";
    let sandbox = Sandbox::with(&[
        ("teams.csv", "Team,Level\nAsh,Regional\nBirch,7\n"),
        ("referees.csv", "Name,Grade\nKim,County\nLee,regional\nMax,7\n"),
        ("fixture.csv", "Round,Home,Away\n1,Ash,Birch\n"),
        ("league.toml", league),
    ]);
    let error = sandbox.expect(2, "solve league.toml").err;
    ["referees.csv", "\"County\"", "`grades`"].iter().for_each(|part| assert_has(&error, part));
    sandbox.write("league.toml", format!("{league}grades = [7, 'County', 'Regional']"));
    assert_eq!(appointed(&sandbox, "league.toml"), "Lee");

    for command in ["new", "import fixture.csv"] {
        let command = format!("{command} --teams teams.csv --referees referees.csv");
        assert_has(&sandbox.expect(2, &command).err, "--grades");
        let league = sandbox.expect(0, &format!("{command} --grades 7,County,Regional")).out;
        assert_has(&league, "grades = [7, \"County\", \"Regional\"]");
    }
}

#[test]
fn home_dates_in_any_spelling() {
    for (headings, cells) in [
        ("Home dates", "\"2027-09-14, 2027-09-28\""),
        ("Home dates", "\"28/09/2027; 14/09/2027\""),
        ("Home dates", "\"Tue, Sep 14, 2027, Tue, Sep 28, 2027\""),
        ("Home dates", "14 Sep 2027 and 28 Sep 2027"),
        ("Home dates", "\"2027-09-14\n2027-09-28\""),
        ("Home date 1,Home date 2,Home date 3", "14.09.2027,28.09.2027,-"),
    ] {
        let (_, league) = started(&format!("Team,{headings}\nAsh,{cells}\nBirch,\nElm,\n"), "");
        assert_eq!(
            league["teams"][0]["home-dates"],
            json!(["2027-09-14", "2027-09-28"]),
            "{cells}"
        );
        assert_eq!(league["teams"][1], json!({ "name": "Birch" }));
    }
    for (cell, cause) in [
        ("14 Sep", "one day with its year"),
        ("2027-09-14 to 2027-09-28", "one day with its year"),
        ("01/10/2027", "--dates day-first"),
    ] {
        let sandbox =
            Sandbox::with(&[("teams.csv", &format!("Team,Home dates\nAsh,{cell}\nElm,\n"))]);
        assert_has(&sandbox.expect(2, "new --teams teams.csv").err, cause);
    }
}

#[test]
fn a_new_league_plays_on_its_home_dates() {
    let all = "Team,Home dates\nAsh,2027-09-14 2027-10-05\nBirch,2027-09-16 2027-10-14\nElm,2027-09-29 2027-10-20\n";
    for teams in [all, &all.replace("2027-09-29 2027-10-20", "")] {
        let (sandbox, _) = started(teams, "");
        sandbox.expect(0, "solve league.json -o season.json");
        let season = sandbox.json("season.json");
        let hosted =
            season["matches"].as_array().unwrap().iter().filter(|game| game["home"] == "Ash");
        assert!(hosted.map(|game| &game["date"]).eq(["2027-09-14", "2027-10-05"]), "{season}");
    }
}

#[test]
fn a_team_may_join_in_a_later_round() {
    let (sandbox, league) = started("Team,Joins\nAsh,\nBirch,\nCedar,-\nElm,\nFir,Round 4\n", "");
    assert_eq!(league["teams"][4], json!({ "name": "Fir", "joins": 4 }));
    sandbox.expect(0, "solve league.json -o season.json");
    let season = sandbox.json("season.json");
    let own = |game: &&Value| game["home"] == "Fir" || game["away"] == "Fir";
    let rounds = season["matches"].as_array().unwrap().iter().filter(own);
    assert!(rounds.map(|game| game["round"].as_u64()).min().flatten() >= Some(4));
}

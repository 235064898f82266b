//! Schedules that somebody has edited in a spreadsheet.

use super::{TEAMS, league, list, referees, sheet, solved, teams};
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn edited_time_is_kept() {
    let sandbox = league(&[
        &teams(2),
        &referees(2),
        "season = { legs = 4, order = 'free' }\ndates = { start = '2027-03-06', kick-off = '15:00' }",
    ]);
    solved(&sandbox);
    let edited = sandbox.read("season.csv").replace("2027-03-06,15:00", "2027-03-07,19:45");
    sandbox.write("edited.csv", edited);
    sandbox.expect(0, "report league.toml edited.csv --baseline season.json -o e.ics -o e.html");
    assert_has(&sandbox.read("e.ics"), "DTSTART:20270307T194500");
    assert_has(&sandbox.read("e.html"), "was on Sat 6 Mar at 15:00");
}

#[test]
fn time_and_venue_edits_are_kept_and_checked() {
    let teams = list("teams", &TEAMS[..4], |at| format!("ground = '{} Park'", TEAMS[at]));
    let sandbox =
        league(&[&teams, "season.legs = 1\ndates = { start = '2027-09-04', kick-off = '14:00' }"]);
    let edited = "Round,Date,Time,Home,Away,Venue
1,2027-09-04,10:30,Alder,Birch,School Pitch
1,2027-09-04,14:00,Cedar,Dogwood,Cedar Park
2,2027-09-11,14:00,Birch,Cedar,Dogwood Park
2,2027-09-11,14:00,Dogwood,Alder,Dogwood Park
3,2027-09-22,14:00,Alder,Cedar,Alder Park
3,2027-09-23,14:00,Birch,Dogwood,Birch Park
";
    sandbox.write("edited.csv", edited);
    assert_has(&sandbox.expect(1, "check league.toml edited.csv").out, "Dogwood Park");
    sandbox.expect(0, "report league.toml edited.csv -o edited.xlsx");
    sandbox.expect(0, "report league.toml edited.xlsx -o again.csv");
    assert_eq!(sheet(&sandbox, "again.csv"), sheet(&sandbox, "edited.csv"));
    sandbox.write("edited.csv", edited.replacen("Dogwood Park", "Birch Park", 1));
    sandbox.expect(0, "check league.toml edited.csv");
}

/// Its optimum is 2, as both matches start earlier than Alder wishes.
fn late_risers() -> Sandbox {
    league(&[
        &teams(2),
        "dates = { start = '2027-03-06', kick-off = '09:00' }
        unavailable = [{ team = 'Alder', before = '10:00', penalty = 1 }]",
    ])
}

#[test]
fn an_edited_schedule_has_no_proof() {
    let sandbox = late_risers();
    solved(&sandbox);
    sandbox.expect(0, "report league.toml season.json");
    assert_has(&sandbox.read("season.html"), "Proved optimal");
    // The first edit leaves the cost as it is, and the second takes it below the bound.
    for (start, cost) in [("08:00", "cost 2"), ("11:00", "cost 1")] {
        sandbox.write("edited.json", sandbox.read("season.json").replacen("09:00", start, 1));
        assert_has(&sandbox.expect(0, "check league.toml edited.json").out, cost);
        sandbox.expect(0, "report league.toml edited.json");
        assert_has(&sandbox.read("edited.html"), "with no proof");
        for flag in ["--start edited.json", "--from edited.json --played 0"] {
            let run = sandbox.expect(0, &format!("solve league.toml {flag} -o new.csv -q"));
            let is_edited = sandbox.read("new.csv").contains(start);
            assert!(!(is_edited && run.out.starts_with("optimal")), "{flag}: {}", run.out);
            assert!(is_edited || flag.starts_with("--start"));
        }
    }
}

#[test]
fn a_sheet_without_rounds_is_placed_by_day_and_start() {
    let nights = list("teams", &TEAMS[..4], |at| format!("day = '{}'", ["Mon", "Sat"][at % 2]));
    let leagues = [
        nights + "dates = { start = '2027-10-04' }",
        teams(4) + "dates = { start = '2027-10-04', times = ['10:00', '12:00', '14:00', '16:00'] }",
        teams(4)
            + "slots = [{ ground = 'Hall', day = 'Sun', courts = ['1', '2'] }]\ndates.start = '2027-10-04'",
    ];
    for text in leagues {
        let sandbox = league(&[&text]);
        let mut games = solved(&sandbox);
        let published = sandbox.read("season.csv").replacen("Round", "Ref no", 1);
        let (headings, rows) = published.split_once('\n').unwrap();
        let backwards: Vec<_> = [headings].into_iter().chain(rows.lines().rev()).collect();
        sandbox.write("bare.csv", backwards.join("\n"));
        sandbox.expect(0, "report league.toml bare.csv -o again.csv");
        let mut again = sheet(&sandbox, "again.csv");
        for games in [&mut games, &mut again] {
            games.sort_by_key(|game| (game.round, game.home.clone()));
        }
        assert_eq!(again, games);
    }
}

/// The round, day, start and host of each match in `out.csv`.
fn times(sandbox: &Sandbox) -> Vec<String> {
    let games = sheet(sandbox, "out.csv").into_iter();
    games.map(|it| format!("{} {} {} {}", it.round, it.date, it.time, it.home)).collect()
}

#[test]
fn a_spreadsheet_s_dates_are_read_by_the_league_s() {
    let sandbox = late_risers();
    let rows =
        "Round,Date,Time,Home,Away\n1,03/06/2027,11:00,Alder,Birch\n2,,noonish,Birch,Alder\n";
    for day in ["03/06/2027", "06/03/2027"] {
        sandbox.write("saved.csv", rows.replace("03/06/2027", day));
        assert_has(&sandbox.expect(0, "report league.toml saved.csv -o out.csv").err, "line 3");
        assert_eq!(times(&sandbox), ["1 2027-03-06 11:00 Alder", "2 2027-03-13 09:00 Birch"]);
    }
}

#[test]
fn a_match_whose_round_alone_is_changed_takes_that_round_s_day() {
    let sandbox = late_risers();
    let old = solved(&sandbox);
    let swapped = sandbox.read("season.csv").replace("\n1,", "\n0,").replace("\n2,", "\n1,");
    sandbox.write("swapped.csv", swapped.replace("\n0,", "\n2,"));
    sandbox.expect(0, "report league.toml swapped.csv -o out.csv");
    let [first, second] = [&old[1].home, &old[0].home];
    assert_eq!(
        times(&sandbox),
        [format!("1 2027-03-06 09:00 {first}"), format!("2 2027-03-13 09:00 {second}")]
    );
}

#[test]
fn a_sheet_without_stamps_stands_as_written() {
    let sandbox = late_risers();
    let rows = "Round,Date,Time,Home,Away\n2,2027-03-06,09:00,Alder,Birch\n1,2027-03-13,09:00,Birch,Alder\n";
    sandbox.write("swapped.csv", rows);
    assert_has(&sandbox.expect(0, "report league.toml swapped.csv -o out.csv").err, "warning");
    assert_eq!(times(&sandbox), ["1 2027-03-13 09:00 Birch", "2 2027-03-06 09:00 Alder"]);
}

#[test]
fn places_typed_by_hand_are_the_league_s_own() {
    let sandbox = league(&[&teams(2), "slots = [{ ground = 'Oak Hall', courts = ['1', '2'] }]"]);
    for places in
        [",Venue\n1,Alder,Birch,oak hall - Court 2", ",Venue,Court\n1,Alder,Birch,OAK HALL,2.0"]
    {
        sandbox.write("typed.csv", format!("Round,Home,Away{places}\n2,Birch,Alder\n"));
        sandbox.expect(0, "report league.toml typed.csv -o out.csv");
        assert_has(&sandbox.read("out.csv"), "1,Alder,Birch,Oak Hall,2,Alder/Birch/1,");
    }
}

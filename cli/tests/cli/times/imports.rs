//! Fixtures with times, courts, duty teams and teams that are not known yet.

use super::{Game, solved, spread, tally};
use crate::sandbox::{Sandbox, assert_has};

/// The sandbox, the notes of `import`, and the solved season.
#[track_caller]
fn imported(fixture: &str, flags: &str) -> (Sandbox, String, Vec<Game>) {
    let sandbox = Sandbox::with(&[("fixture.csv", fixture)]);
    let notes = sandbox.expect(0, &format!("import fixture.csv -o league.toml {flags}")).err;
    let games = solved(&sandbox);
    (sandbox, notes, games)
}

#[test]
fn duty_teams() {
    let pairs = ["AB", "CD", "EA", "BC", "DE", "AC", "BD", "CE", "DA", "EB"];
    let row = |((pair, duty), round): ((&str, char), usize)| {
        format!("{round},{},{},{duty}\n", &pair[..1], &pair[1..])
    };
    let rows: String = pairs.into_iter().zip("CEBDAECABD".chars()).zip(1..).map(row).collect();
    for heading in ["Referee", "Duty Team"] {
        let (sandbox, notes, games) = imported(&format!("Round,Home,Away,{heading}\n{rows}"), "");
        assert_has(&notes, "on duty");
        assert!(games.iter().all(|game| !game.teams().contains(&game.crew[0].as_str())));
        assert_eq!(spread(games.iter().map(|game| &game.crew)), (5, 2, 2));
        sandbox.expect(0, "check league.toml fixture.csv");
    }
}

const TWO_HALLS: &str = "Date,Time,Venue,Home,Away
2027-09-26,11:00,North Hall,Alder,Birch
2027-09-26,12:00,North Hall,Birch,Cedar
2027-09-26,13:00,North Hall,Cedar,Alder
2027-09-26,12:00,South Hall,Dogwood,Elm
2027-09-26,13:00,South Hall,Elm,Fir
2027-09-26,14:00,South Hall,Fir,Dogwood
";

#[test]
fn referee_in_two_halls() {
    for fixture in [TWO_HALLS.to_owned(), TWO_HALLS.replace("Hall", "Hall - Court 1")] {
        let (_, notes, games) = imported(&fixture, "--referees Ada Ben");
        assert_has(&notes, "one ground");
        assert_eq!(spread(games.iter().map(|game| (&game.venue, &game.crew))), (2, 3, 3));
        assert_eq!(spread(games.iter().map(|game| &game.crew)), (2, 3, 3));
        assert!(games.iter().all(|game| game.venue.ends_with(" Hall")));
    }
}

#[test]
fn a_referee_who_must_change_halls_gets_time_to() {
    let later =
        TWO_HALLS.replace("12:00,South", "16:00,South").replace("13:00,South", "17:00,South");
    for (start, is_hard) in [("15:00", true), ("14:00", false)] {
        let (sandbox, ..) = imported(&later.replace("14:00", start), "--referees 1");
        assert_has(&sandbox.read("league.toml"), "kind = \"travel-time\"");
        assert_eq!(!sandbox.read("league.toml").contains("minutes = 45\npenalty"), is_hard);
    }
}

#[test]
fn teams_not_yet_known() {
    let played = "Round,Date,Time,Home,Away,Referee
1,2027-07-17,09:00,Alder,Birch,Ada
1,2027-07-17,09:00,Cedar,Dogwood,Ben
";
    for (round, teams, named) in [
        ("2", ",Winner 2", ["TBD 1", "Winner 2"]),
        ("2", "TBD,TBD", ["TBD 1", "TBD 2"]),
        ("Final", "Winner,Winner", ["Winner", "Winner (2)"]),
        ("2", "Alder,", ["Alder", "TBD 1"]),
    ] {
        let fixture = format!("{played}{round},2027-07-18,09:00,{teams},Ada\n");
        let (sandbox, notes, games) = imported(&fixture, "--referees Ada Ben");
        assert_has(&notes, "`placeholders`");
        assert_eq!((games.len(), games[2].teams()), (3, named));
        assert_eq!(spread(games.iter().map(|game| &game.crew)), (2, 1, 2));
        let score = sandbox.expect(0, "check league.toml fixture.csv --json").out;
        let score: serde_json::Value = serde_json::from_str(&score).unwrap();
        assert_eq!(score["teams"].as_array().unwrap().len(), 4);
        sandbox.expect(0, "report league.toml season.json -o season.html -o season.xlsx -o each/");
        assert_eq!(std::fs::read_dir(sandbox.path("each")).unwrap().count(), 6);
    }
}

#[test]
fn tournament_day_referees() {
    let row = |(at, pair): (usize, &str)| {
        let (round, court, home, away) = (at / 2 + 1, at % 2 + 1, &pair[..1], &pair[1..]);
        format!("{round},2027-07-17,{:02}:00,Court {court},{home},{away}\n", 8 + round)
    };
    let pairs = ["AB", "CD", "EF", "GH", "AC", "BD", "EG", "FH"];
    let rows: String = pairs.into_iter().enumerate().map(row).collect();
    for headings in ["Round,Date,Time,Venue,Home,Away", "Heat,Date,Time,Court,Home,Away"] {
        let (sandbox, notes, games) =
            imported(&format!("{headings}\n{rows}"), "--referees Ada Ben Cy");
        assert_has(&notes, "last 60 minutes");
        assert_eq!(spread(games.iter().map(|game| (game.round, &game.time))), (4, 2, 2));
        assert_eq!(spread(games.iter().map(|game| (&game.time, &game.crew))), (8, 1, 1));
        assert_eq!(spread(games.iter().map(|game| &game.crew)), (3, 2, 3));
        assert!(
            tally(games.iter().map(|game| game.court.as_str()))
                .into_keys()
                .eq(["Court 1", "Court 2"])
        );

        let both_on_one = sandbox.read("season.csv").replacen("Court 2", "Court 1", 1);
        sandbox.write("season.csv", both_on_one);
        assert_has(&sandbox.expect(1, "check league.toml season.csv").out, "Court 1");
    }
}

#[test]
fn one_referee_takes_a_whole_evening() {
    let fixture =
        "Week,Time,Court,Home,Away\n1,7pm,1,A,B\n1,7:45pm,1,C,D\n2,7pm,1,A,C\n2,7:45pm,1,B,D\n";
    let (sandbox, notes, games) = imported(fixture, "--referees 1");
    assert_has(&notes, "`duties-per-round`");
    assert_has(&sandbox.read("league.toml"), "minutes = 45");
    assert!(games.iter().map(|game| &game.time).eq(["19:00", "19:45", "19:00", "19:45"]));
}

#[test]
fn a_court_with_several_matches_and_no_starts_is_only_a_venue() {
    let (sandbox, notes, games) = imported("Round,Court,Home,Away\n1,2,A,B\n1,2,C,D\n", "");
    assert_has(&notes, "lines 2 and 3 share a court");
    assert!(games.iter().all(|game| game.venue == "2" && game.court.is_empty()));
    sandbox.expect(0, "check league.toml fixture.csv");

    sandbox.write("teams.csv", "Team,Day\nA,Mon\nB,Mon\nC,Tue\nD,Tue\n");
    let tables = "tables = { teams = 'teams.csv', fixture = 'fixture.csv' }";
    sandbox.write("league.toml", format!("season.round-robin = false\n{tables}"));
    assert_eq!(solved(&sandbox), games);
}

#[test]
fn a_court_with_two_matches_at_once_is_left_off_the_second() {
    let fixture =
        "Date,Time,Venue,Court,Home,Away\n2027-07-17,9am,Hall,1,A,B\n2027-07-17,9am,hall,1,C,D\n";
    let (_, notes, games) = imported(fixture, "--referees 2");
    assert_has(&notes, "lines 2 and 3 have a court in two matches at once");
    assert!(games.iter().map(|game| [&game.venue, &game.court]).eq([["Hall", ""], ["Hall", "1"]]));
}

const DUTY_TEAMS: &str = "Date,Time,Venue,Home,Away,Duty Team
2027-10-02,11:00,North Hall,Alder,Birch,Cedar
2027-10-02,13:00,North Hall,Cedar,Alder,Birch
2027-10-02,15:00,North Hall,Birch,Cedar,Alder
2027-10-09,11:00,South Hall,Dogwood,Elm,Fir
2027-10-09,13:00,South Hall,Fir,Dogwood,Elm
2027-10-09,15:00,South Hall,Elm,Fir,Dogwood
";

#[test]
fn duty_teams_stay_in_the_hall_where_they_play() {
    let (sandbox, notes, games) = imported(DUTY_TEAMS, "");
    assert_has(&notes, "plays at that ground on that day");
    let crews = games.iter().map(|game| game.crew[0].as_str());
    assert!(crews.eq(["Cedar", "Birch", "Alder", "Fir", "Elm", "Dogwood"]));
    sandbox.expect(0, "check league.toml fixture.csv");

    let travelling = DUTY_TEAMS.replace("Birch,Cedar\n", "Birch,Fir\n");
    sandbox.write("moved.csv", &travelling);
    assert_has(&sandbox.expect(1, "check league.toml moved.csv").out, "only where it plays");
    assert!(!imported(&travelling, "").0.read("league.toml").contains("on-site"));
}

const BORROWED_GROUNDS: &str = "Round,Date,Time,Home,Away,Venue
1,2027-09-04,15:00,Ash,Birch,Town Park
1,2027-09-04,15:00,Cedar,Elm,Mill Field
2,2027-09-11,15:00,Ash,Cedar,Mill Field
2,2027-09-11,15:00,Elm,Birch,Mill Field
3,2027-09-18,15:00,Elm,Ash,Town Park
3,2027-09-18,15:00,Birch,Cedar,Mill Field
";

#[test]
fn a_ground_that_only_the_fixture_names_can_be_closed() {
    let (sandbox, ..) = imported(BORROWED_GROUNDS, "");
    sandbox.expect(0, "check league.toml fixture.csv");
    let league = sandbox.read("league.toml");
    for (day, status) in [("2027-09-11", 0), ("2027-09-04", 1)] {
        let closure = format!("unavailable = [{{ ground = 'Town Park', dates = ['{day}'] }}]\n");
        sandbox.write("league.toml", closure + &league);
        sandbox.expect(status, "solve league.toml");
    }
}

#[test]
fn a_ground_gets_room_for_the_matches_that_are_played_there() {
    let sandbox = Sandbox::with(&[
        ("fixture.csv", BORROWED_GROUNDS),
        (
            "teams.csv",
            "Team,Ground\nAsh,Town Park\nBirch,Town Park\nCedar,Mill Field\nElm,Elm Road\n",
        ),
    ]);
    let notes = sandbox.expect(0, "import fixture.csv --teams teams.csv -o league.toml").err;
    assert_has(&notes, "Mill Field stages 2 matches in a round");
    assert!(!notes.contains("Town Park"), "{notes}");
    sandbox.expect(0, "check league.toml fixture.csv");
    solved(&sandbox);
}

#[test]
fn a_team_may_play_twice_on_a_day_without_starts() {
    let rounds = "Round,Date,Home,Away,Referee\n1,2027-09-04,A,B,Kim\n1,2027-09-04,C,D,Lee\n\
        2,2027-09-04,A,C,Kim\n2,2027-09-04,B,D,Lee\n3,2027-09-11,A,D,Kim\n3,2027-09-11,B,C,Lee\n";
    imported(rounds, "").0.expect(0, "check league.toml fixture.csv");
    let moved = "Round,Date,Home,Away\n1,2027-09-04,A,B\n1,2027-09-04,C,D\n1,2027-09-11,E,F\n\
        2,2027-09-11,A,C\n2,2027-09-11,B,E\n2,2027-09-11,D,F\n";
    let (_, notes, games) = imported(moved, "--accept");
    assert_has(&notes, "plays twice on a day without two starts");
    assert_eq!(games.iter().filter(|game| game.date == "2027-09-11").count(), 4);
    let at_once = "Date,Time,Home,Away\n2027-09-04,10:00,A,B\n2027-09-04,10:00,A,C\n";
    assert_has(&imported(at_once, "--accept").1, "the start of the second is left out");
}

#[test]
fn one_referee_takes_matches_that_follow_each_other_at_a_ground() {
    let fixture =
        "Date,Time,Venue,Home,Away\n2027-09-04,10:00,Park,A,B\n2027-09-04,11:00,Park,C,D\n";
    let (_, notes, _) = imported(fixture, "--referees 1");
    assert!(!notes.contains("add some"), "{notes}");
}

//! Home nights, courts, and grounds that are too few.

use super::{TEAMS, league, list, solved, spread, tally, teams};
use crate::sandbox::assert_has;
use matchday_model::jiff::{ToSpan, civil::date};

#[test]
fn home_nights() {
    const NIGHTS: [usize; 6] = [0, 0, 1, 3, 3, 2];
    // Alder and Cedar share a ground, on different nights.
    let teams = list("teams", &TEAMS[..6], |at| {
        let ground = ["Crown", "Bell", "Crown", "Swan", "Star", "Ship"][at];
        format!("day = '{}', ground = '{ground}'", ["Mon", "Tue", "Wed", "Thu"][NIGHTS[at]])
    });
    let games = solved(&league(&[
        &teams,
        "unavailable = [{ ground = 'Swan', dates = ['2027-10-07', '2027-10-21'] }]
        dates = { start = '2027-10-04' }
        rules = [{ kind = 'matches', home = ['Alder', 'Cedar'], rounds = [2], min = 2 }]",
    ]));
    assert_eq!(spread(games.iter().map(|game| game.round)), (10, 3, 3));
    for game in &games {
        let night = NIGHTS[TEAMS.iter().position(|&team| team == game.home).unwrap()];
        let day = date(2027, 10, 4) + ((7 * (game.round - 1) + night) as i64).days();
        assert_eq!(game.date, day.to_string());
        assert!(game.home != "Dogwood" || ![1, 3].contains(&game.round));
    }
    assert!(games.is_sorted_by_key(|game| &game.date));
}

#[test]
fn share_the_courts() {
    let games = solved(&league(&[
        &teams(10),
        "slots = [{ ground = 'Hall', courts = ['1', '2', '3', '4', '5', '6'] }]
        season = { legs = 1 }
        rules = [
          { kind = 'games', each-court = true, min = 1, max = 2 },
          { kind = 'games', each-court = true, courts = ['1', '6'], max = 1 },
        ]",
    ]));
    assert_eq!(spread(games.iter().map(|game| game.round)), (9, 5, 5));
    assert_eq!(spread(games.iter().map(|game| (game.round, &game.court))), (45, 1, 1));
    let visits = games.iter().flat_map(|game| game.teams().map(|team| (team, game.court.as_str())));
    assert_eq!(spread(visits.clone()), (60, 1, 2));
    assert_eq!(spread(visits.filter(|(_, court)| ["1", "6"].contains(court))), (20, 1, 1));
}

#[test]
fn shared_ground_closed() {
    let teams = list("teams", &TEAMS[..4], |at| ["ground = 'Alder Park'", ""][at / 2].into());
    let sandbox = league(&[&teams, "unavailable = [{ ground = 'Alder Park', rounds = [2] }]"]);
    let said = sandbox.expect(1, "solve league.toml").out;
    for part in ["Alder Park must stage 6 matches", "5 of the 6 rounds", "spare-rounds"] {
        assert_has(&said, part);
    }
}

#[test]
fn shared_ground_closed_among_thirty_teams() {
    let names: Vec<_> = (0..30).map(|team| format!("Team {team}")).collect();
    let teams = list("teams", &names.iter().map(String::as_str).collect::<Vec<_>>(), |at| {
        format!("division = 'Div {}', ground = 'Park {}'", at / 10, at % 15)
    });
    let closed = [0, 5, 10].map(|park| format!("{{ ground = 'Park {park}', rounds = [4] }},"));
    let sandbox = league(&[&teams, "unavailable = [", &closed.concat(), "]"]);
    let said = sandbox.expect(1, "solve league.toml").out;
    for part in ["must stage 18 matches", "17 of the 18 rounds", "spare-rounds"] {
        assert_has(&said, part);
    }
    assert!(!said.contains("cut short") && said.matches("Park").count() <= 3, "{said}");
}

#[test]
fn too_few_fields() {
    let tenants = list("teams", &TEAMS[..6], |_| "ground = 'Park'".into());
    let by_capacity = tenants + "grounds = [{ name = 'Park', matches-per-round = 2 }]\n";
    let by_slots = teams(6) + "slots = [{ ground = 'Park', courts = ['1', '2'] }]\n";
    for fields in [by_capacity, by_slots] {
        let said = league(&[&fields, "season = { legs = 1 }"]).expect(1, "solve league.toml").out;
        for part in ["15 matches", "10", "spare-rounds = 3"] {
            assert_has(&said, part);
        }
        let games = solved(&league(&[&fields, "season = { legs = 1, spare-rounds = 3 }"]));
        assert_eq!(tally(games.iter().map(|game| game.round)).into_values().max(), Some(2));
    }
}

#[test]
fn a_table_of_teams_gives_their_nights() {
    let sandbox = league(&["tables = { teams = 'teams.csv' }\ndates = { start = '2027-10-04' }"]);
    sandbox.write(
        "teams.csv",
        "Team,Home night,Kick-off\nAlder,Tuesdays,7.30pm\nBirch,jueves,20:00\n",
    );
    for game in solved(&sandbox) {
        let days = [["2027-10-05", "2027-10-12"], ["2027-10-07", "2027-10-14"]];
        let host = usize::from(game.home == "Birch");
        assert_eq!([game.date, game.time], [days[host][game.round - 1], ["19:30", "20:00"][host]]);
    }
}

#[test]
fn a_table_with_courts_gives_the_length_of_a_match() {
    let sandbox =
        league(&[&teams(4), "season.round-robin = false\ntables.fixture = 'fixture.csv'"]);
    let rows = "1,2027-10-04,19:00,1,Alder,Birch\n1,2027-10-04,19:50,1,Cedar,Dogwood\n";
    sandbox.write("fixture.csv", format!("Round,Date,Time,Court,Home,Away\n{rows}"));
    assert_has(&sandbox.expect(0, "solve league.toml -o season.ics").err, "last 50 minutes");
    assert_has(&sandbox.read("season.ics"), "DTEND:20271004T195000");
}

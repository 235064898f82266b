//! Tables of when people can come, and of when they cannot.

use crate::sandbox::{Sandbox, assert_has};

const LEAGUE: &str = r#"
teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Elm" }]
referees = [{ name = "Ada" }, { name = "Ben" }, { name = "Cy" }, { name = "Dot" }]
season.legs = 1
dates = { start = "2027-04-17", kick-off = "13:00" }
"#;

/// The only crews that the tables leave.
const CREWS: &str = "Ada Ben, Ben Cy, Ada Cy";

/// The referees of each round, and what was said.
#[track_caller]
fn solve(table: &str, keys: &str) -> (String, String) {
    let league = format!("{LEAGUE}tables.availability = {{ file = 'table.csv'{keys} }}");
    let sandbox = Sandbox::with(&[("league.toml", &league), ("table.csv", table)]);
    let said = sandbox.expect(0, "solve league.toml -o season.json").err;
    let season = sandbox.json("season.json");
    let crew = |round: u64| {
        let games =
            season["matches"].as_array().unwrap().iter().filter(|game| game["round"] == round);
        let mut names: Vec<_> = games.map(|game| game["referees"][0].as_str().unwrap()).collect();
        names.sort_unstable();
        names.join(" ")
    };
    ([1, 2, 3].map(crew).join(", "), said)
}

const OFFERS: &str =
    "Ada,2027-04-17; 2027-05-01\nBen,2027-04-17; 2027-04-24\nCy,2027-04-24; 2027-05-01\n";

#[test]
fn offered_dates_are_the_only_ones() {
    let rows = "Ada,2027-04-17,Y\nAda,2027-05-01,Y\nBen,2027-04-17,Y\nBen,2027-04-24,Y\nCy,2027-04-24,Y\nCy,2027-05-01,Y\n";
    let tables = [
        (format!("Umpire,Available dates\n{OFFERS}"), ""),
        (format!("Umpire,Available dates\n{OFFERS}"), ", columns.from = 'Available dates'"),
        (format!("Umpire,Available\n{}Dot,\n", OFFERS.replace("Ada", "ADA")), ""),
        (format!("Umpire,Date\n{OFFERS}"), ", means = 'available'"),
        (format!("Who can come\nUmpire,Date\n{OFFERS}"), ""),
        (format!("Domare,Tillgänglig\n{OFFERS}"), ""),
        (format!("Referee,Date,Available\n{}", rows.replace('Y', "yes")), ""),
        (format!("Name,Datum,Verfügbar\n{}", rows.replace('Y', "ja")), ""),
        ("Referee,Available rounds\nAda,\"1, 3\"\nBen,1-2\nCy,2-3\n".into(), ""),
    ];
    for (table, keys) in tables {
        let (crews, said) = solve(&table, keys);
        assert_eq!(crews, CREWS, "{table}");
        assert_has(&said, "none for Dot, who is never available");
    }
}

#[test]
fn absences_stay_absences() {
    let rows =
        "Ada,2027-04-24\nBen,2027-05-01\nCy,2027-04-17\nDot,2027-04-17; 2027-04-24; 2027-05-01\n";
    for heading in ["Date", "Not available", "Sperrtermine", "Dates indisponibles"] {
        let (crews, said) = solve(&format!("Referee,{heading}\n{rows}"), "");
        assert_eq!(crews, CREWS, "{heading}");
        assert!(said.contains("6 absences for 4 names") && !said.contains("warning"), "{said}");
    }
    let titled = format!("Availability\nReferee,Date\n{rows}");
    assert_has(&solve(&titled, "").1, "`means = \"available\"`");
    assert!(!solve(&titled, ", means = 'unavailable'").1.contains("warning"));
    let answers =
        format!("Referee,Date,Absent\n{}Ada,2027-04-17,no\n", rows.replace('\n', ",yes\n"));
    assert_eq!(solve(&answers, "").0, CREWS);
}

#[test]
fn the_usual_grids() {
    let grid = |headings: &str, yes: &str, no: &str| {
        let rows = "Ada,Y,N,Y\nBen,Y,Y,N\nCy,N,Y,Y\nDot,N,N,N\n".replace('N', no).replace('Y', yes);
        format!("{headings}\n{rows}")
    };
    let days = ",2027-04-17,2027-04-24,2027-05-01";
    let tables = [
        (grid(days, "1", "0"), ""),
        (grid("Umpire,04-17-2027,04-24-2027,05-01-2027", "X", ""), ""),
        (grid(days, "", "x"), ", means = 'unavailable'"),
        (grid(&format!("Away{days}"), "", "x"), ""),
        (grid(days, "✓", "x"), ""),
        (grid(days, "yes", ""), ""),
        (grid(&format!(",Sat,Sat,Sat\n{days}"), "kyllä", "ei"), ""),
        (grid("Sędzia,Kolejka 1,Kolejka 2,Kolejka 3", "tak", "nie"), ""),
        ("Date,Ada,Ben,Cy,Dot\n2027-04-17,x,x,,\n2027-04-24,,x,x,\n2027-05-01,x,,x,\n".into(), ""),
    ];
    for (table, keys) in tables {
        assert_eq!(solve(&table, keys).0, CREWS, "{table}");
    }
    assert_has(&solve(&grid(days, "X", ""), "").1, "a cross could mean");
    for headings in ["Referee,Mon,Tue,Sat", "Name,Mo,Di,Sa"] {
        assert_eq!(solve(&grid(headings, "1", "0"), "").0, "Ada Cy, Ada Cy, Ada Cy");
    }
}

#[test]
fn a_table_without_effect_says_so() {
    for table in ["Referee,Date\n", "Referee,1,2\nAda,yes,yes\n"] {
        assert_has(&solve(table, "").1, "it has no effect");
    }
    assert_has(
        &solve("Referee,Date,Available\nZed,2027-04-17,yes\n", "").1,
        "the times of Zed are not read",
    );
}

#[test]
fn the_league_gives_dates_their_year() {
    for table in [
        "Umpire,Available dates\nAda,17 Apr; 1 May\nBen,\"17.04., 24.04.\"\nCy,24/4; 1/5\n",
        "Umpire,Sat 17 Apr,Sat 24 Apr 1-4pm,Sat 1 May\nAda,yes,,yes\nBen,yes,yes,\nCy,,yes,yes\n",
    ] {
        let (crews, said) = solve(table, "");
        assert_eq!(crews, CREWS);
        assert_has(&said, "from 2027-04-17 to 2027-05-01, by the league's dates");
    }
}

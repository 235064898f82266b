//! Every league goes into a workbook, and comes out the same.

use std::fs;
use std::path::Path;

use serde_json::json;

use super::opened;
use crate::league::tests::random::{larger_league, timed_league};
use crate::league::workbook::keys::{self, Shape, Sort};
use crate::league::workbook::sheets::{self, Layout};
use crate::league::{League, LeagueFile};

#[track_caller]
fn check(file: &LeagueFile) {
    let back = opened(&file.to_xlsx().unwrap()).unwrap();
    assert_eq!(back.to_json(), file.to_json());
    assert_eq!((back.notes(), back.unread()), (file.notes(), &[][..]));
    assert_eq!(LeagueFile::from_toml(&back.to_toml()).unwrap().to_json(), file.to_json());
}

#[test]
fn the_leagues_of_this_repository() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["../instances", "../instances/small", "tests/format1"];
    // The published crate has only the last.
    let files = folders.iter().filter_map(|folder| fs::read_dir(here.join(folder)).ok()).flatten();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|end| end == "toml"));
    assert!(paths.len() >= 2);
    paths.iter().for_each(|path| check(&LeagueFile::from_path(path).unwrap()));
}

#[test]
fn random_leagues() {
    let leagues = (0..20).flat_map(|seed| [larger_league(seed), timed_league(seed)]);
    let files = leagues.filter_map(|league| LeagueFile::from_toml(&league.to_toml()).ok());
    assert!(files.inspect(check).count() >= 30);
}

#[test]
fn names_that_a_spreadsheet_would_take_for_something_else() {
    let names = [
        "Smith, J",
        "Smith",
        "J",
        "A; B",
        "\"Reds\"",
        "O'Neil \"Jr\"",
        "=1+1",
        "+44",
        "@home",
        "007",
        "1-3",
        "2027-09-04",
        "19:30",
        "1e3",
        "TRUE",
        "-",
        "n/a",
        "#N/A",
        "#1",
        "[1]",
        "{ a = 1 }",
        "Two  spaces",
        "Two\nlines",
        "Tab\tbed",
        "N\u{303}u",
        "_x0041_",
        "a\\b",
        "<b>&amp;",
        "Name",
        "Bye",
        "🏐\u{200b}",
        " Leading",
    ];
    let league = json!({
        "name": "=A1",
        "teams": names.map(|name| json!({ "name": name, "groups": [name, "x"], "ground": name })),
        "referees": names.map(|name| json!({ "name": name, "plays-for": [name] })),
        "aliases": { "Smith, John": "Smith, J", "8": "007", "?": "-" },
        "season": { "legs": 1, "never-meet": [["Smith, J", "A; B"], ["Smith", "J"], ["-", "007"]] },
        "unavailable": names.map(|name| json!({ "referee": name, "rounds": [1, "3-4"] })),
        "rules": [
            { "kind": "games", "name": "", "teams": ["Smith", "J"], "against": names, "max": 99 },
            { "kind": "games", "teams": [], "rounds": [], "max": 0, "penalty": 0.25 },
            { "kind": "venue-blocks", "teams": ["n/a"], "blocks": [[1, 2], ["3-4"], []] },
        ],
    });
    let toml = toml::to_string(&league).unwrap();
    check(&LeagueFile::from_toml(&toml).unwrap());
}

#[test]
fn names_that_look_like_nobody_or_like_several_courts() {
    let toml = r#"
        teams = [{ name = "Ash" }, { name = "Bye" }, { name = "Elm" }, { name = "Fir" }]
        withdrawn = [{ team = "Ash", after = 1, replaced-by = "None" }]
        slots = [
          { ground = "Hall", courts = ["1-3", "A & B", "2 courts"] },
          { ground = "Gym", courts = ["3"] },
          { ground = "Dome", courts = ["none"] },
        ]
        dates.start = "2027-09-04""#;
    check(&LeagueFile::from_toml(toml).unwrap());
}

#[test]
fn keys_that_few_leagues_use() {
    let toml = r#"
        # A whole line.
        teams = [
          { name = "Ash", division = "1", kick-off = "7:30 pm" }, # After a value.
          { name = "Birch #2", division = "1", kick-off = "00:00" },
          { name = "Cedar", division = "2", day = "tue" }, { name = "Elm", division = "2" },
          { name = "Fir", division = "3" }, { name = "Gorse", division = "3" },
        ]
        referees = [{ name = "Kim", quality = -1.5 }, { name = "Lee", quality = 2 }]
        available = [{ referee = "Kim", times = ["18:00..", "..12:00", "13:00:30"] }]
        unavailable = [{ team = "Ash", dates = ["1899-01-01", "2027-9-4"], after = "21:00" }]
        season.roles = [{ name = "Chief", referees = ["Kim"] }, { name = "Aide" }]
        divisions = [{ name = "2", roles = [] }, { name = "3", roles = [{ name = "Sole" }] }]
        dates = { list = ["2027-09-04 10:00", "2027-09-11"], reserve = [], time-zone = "UTC" }"#;
    let file = LeagueFile::from_toml(toml).unwrap();
    let beside =
        r#"After a value. (beside { name = "Ash", division = "1", kick-off = "7:30 pm" },)"#;
    assert_eq!(file.notes(), ["A whole line.", beside]);
    check(&file);
}

#[test]
fn a_file_that_moves_keeps_its_name_and_its_tables() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    ["old", "new"].iter().for_each(|name| fs::create_dir(path(name)).unwrap());
    fs::write(path("old/clubs.csv"), "Side,A = B\nAsh,1\nElm,1\nOak,2\n").unwrap();
    let table =
        "teams = { file = 'clubs.csv', columns = { name = 'Side' }, only = { 'A = B' = '1' } }";
    fs::write(path("old/cup.toml"), format!("[tables]\n{table}")).unwrap();
    let file =
        LeagueFile::from_path(path("old/cup.toml")).unwrap().moved_to(path("new/other.xlsx"));
    fs::write(path("new/other.xlsx"), file.to_xlsx().unwrap()).unwrap();
    let league = League::from_path(path("new/other.xlsx")).unwrap();
    assert_eq!((league.name(), league.teams().collect()), ("cup", vec!["Ash", "Elm"]));
}

#[test]
fn every_key_has_a_place_and_help() {
    let sheets = sheets::all();
    let mut placed = vec!["available"];
    for sheet in &sheets {
        placed.push(&sheet.key);
        let mut keys: Vec<_> = sheet.columns.iter().collect();
        if let Layout::Settings(settings) = &sheet.layout {
            keys = settings.iter().map(|setting| &setting.key).collect();
            placed.extend(settings.iter().filter(|it| it.is_top_level).map(|it| &*it.key.name));
        }
        for key in &keys {
            assert!(!key.help.is_empty(), "{} {}", sheet.name, key.name);
            assert_eq!(
                keys.iter().filter(|other| other.name == key.name).count(),
                1,
                "{}",
                key.name
            );
        }
    }
    assert!(keys::of_league().iter().all(|key| placed.contains(&&*key.name)));
}

#[test]
fn the_help_of_a_key_shows_whether_it_holds_days_or_times() {
    let sort = |table: &str, name: &str| {
        let shape = keys::of_league().into_iter().find(|key| key.name == table).unwrap().shape;
        let keys = if let Shape::Table(keys) = &shape { keys } else { shape.entry_keys().unwrap() };
        keys.iter().find(|key| key.name == name).unwrap().shape.sort().clone()
    };
    for (table, names, expected) in [
        ("dates", "start end extra holidays list reserve", Sort::Date),
        ("dates", "kick-off times", Sort::Time),
        ("dates", "time-zone", Sort::Text),
        ("dates", "weekdays", Sort::Weekday),
        ("fixture", "date", Sort::Date),
        ("postponed", "to date", Sort::Date),
        ("rules", "dates", Sort::Date),
        ("rules", "to between teams", Sort::Team),
        ("rules", "times", Sort::Time),
        ("slots", "times", Sort::Time),
        ("teams", "kick-off", Sort::Time),
        ("teams", "home-dates", Sort::Date),
        ("teams", "day", Sort::Weekday),
        ("unavailable", "dates", Sort::Date),
        ("unavailable", "times before after", Sort::Time),
        ("withdrawn", "after", Sort::Number),
    ] {
        names.split(' ').for_each(|name| assert_eq!(sort(table, name), expected, "{table} {name}"));
    }
}

#[test]
fn keys_of_a_season_by_dates() {
    let toml = r#"
        grades = [7, "Level 6", "County, senior", 2.5, "-"]
        cities = [{ name = "York" }]
        grounds = [{ name = "Park", city = "York" }]
        teams = [
          { name = "Ash", division = "U8", level = 7, home-dates = ["2027-09-14", "2027-09-28"] },
          { name = "Birch", division = "U8", level = "Level 6", ground = "Park", home-dates = ["2027-09-16"] },
          { name = "Cedar", division = "U10, girls", level = "County, senior" },
          { name = "Elm", division = "U10, girls", level = "-" },
          { name = "Fir", division = "U10, girls", level = 2.5, joins = 2 },
        ]
        referees = [{ name = "Kim", quality = "-" }, { name = "Kit", quality = "Level 6" }]
        match-levels = [{ between = ["Ash", "Birch"], level = "County, senior" }]
        slots = [{ times = ["20:00"], matches = 2, teams = ["Elm"] }]
        fixture = [{ id = "007", date = "2027-09-14", home = "Ash", away = "Birch", minutes = 45 }]
        postponed = [{ id = "007" }, { date = "2027-09-21" }]
        divisions = [{ name = "U8", minutes = 50 }]
        objective = { referee-journeys = 0 }
        rules = [
          { kind = "rest", days = 1 },
          { kind = "games", weekdays = ["Tuesday"], stages = ["U10, girls"], days = 7, max = 3 },
          { kind = "apart", teams = ["Ash", "Elm"], minutes = 30 },
          { kind = "together", referees = ["Kim", "Kit"], penalty = 1 },
          { kind = "on-site" },
          { kind = "fair-duties", max = 1, penalty = 5 },
        ]
        [season]
        fill-first = ["U10, girls", "Referee"]
        roles = [{ name = "Referee", min-quality = "Level 6" }]
        [dates]
        start = "2027-09-06"
        end = "2027-12-31"
        weekdays = ["Tuesday", "Thursday"]
        extra = ["2027-12-26"]"#;
    check(&LeagueFile::from_toml(toml).unwrap());
}

/// A spreadsheet refuses a workbook in which a formula has a longer text.
#[test]
fn the_kinds_that_take_a_key_fit_a_formula() {
    let columns = sheets::all().into_iter().flat_map(|sheet| sheet.columns);
    assert!(columns.map(|key| key.kinds.join(" ").len() + 2).max() <= Some(255));
}

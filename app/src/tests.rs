//! A season in memory: no operation needs a disk or a clock of its own.

use std::path::Path;

use matchday_model::league::Repair;
use matchday_model::tables::{Import, Source};
use matchday_model::{Memory, Progress, World};
use serde_json::{json, to_value};

use super::*;

const LEAGUE: &str = r#"name = "Valley"
tables = { teams = "clubs.csv" }
referees = [{ name = "Kim" }, { name = "Lee" }, { name = "Mo" }]
dates = { start = "2027-09-04" }
"#;

struct Unwatched;

impl Watcher for Unwatched {
    fn observe(&mut self, _: &Progress) {}

    fn wants_to_stop(&self) -> bool {
        false
    }
}

fn world() -> Memory {
    Memory::new("2027-08-01T12:00Z".parse().unwrap())
        .with_file("league.toml", LEAGUE)
        .with_file("clubs.csv", "Team\nAsh\nBirch\nCedar\nElm\n")
}

fn open(world: &Memory) -> Season<'_> {
    Season::open(world, Path::new("league.toml"), None).unwrap()
}

fn solved(world: &Memory) -> Solved {
    open(world).solve(&SolveRequest::default(), None, &mut Unwatched).unwrap()
}

#[test]
fn a_season_is_solved_published_checked_and_repaired_in_memory() {
    let (world, first) = (world(), solved(&world()));
    let result = to_value(&first).unwrap();
    assert_eq!(
        (&result["status"], result["matches"].as_array().unwrap().len()),
        (&json!("optimal"), 12)
    );

    let edition = Edition::of(&first.outcome, world.now()).unwrap().unwrap();
    let calendars = edition.calendars(&[]).unwrap().files;
    assert!(calendars[0].text.contains("DTSTAMP:20270801T120000Z"));
    let absence = "unavailable = [{ referee = \"Kim\", rounds = [\"1-\"] }]";
    let world = world
        .with_file("season.xlsx", edition.file(Form::Xlsx, &[], None).unwrap())
        .with_file("league.toml", format!("{LEAGUE}{absence}"));

    let season = open(&world);
    let sheet = season.read_schedule(&Source::new("season.xlsx")).unwrap();
    let of_kim = sheet.schedule.matches().iter().filter(|it| it.referees() == ["Kim"]).count();
    assert_eq!(to_value(season.check(&sheet.schedule).unwrap()).unwrap()["violations"], of_kim);
    let (request, repair) = (SolveRequest::default(), Repair::new(sheet.schedule.clone()));
    let repaired = season.repair(&request, repair, &mut Unwatched).unwrap();
    assert_eq!(to_value(&repaired).unwrap()["changes"].as_array().unwrap().len(), of_kim);

    assert_eq!(redraw(season.instance(), Some(&sheet), &calendars).unwrap(), None);
    assert_eq!(redraw(season.instance(), None, &calendars).unwrap().unwrap().live, 12);
}

#[test]
fn a_repair_takes_today_from_the_world_in_the_zone_of_the_league() {
    let old = solved(&world()).outcome.schedule().unwrap().clone();
    let referee = &old.matches()[0].referees()[0];
    // Round 1 is on 4 September, which at this moment is over only in the east.
    for (zone, is_played) in [("Pacific/Auckland", true), ("Europe/London", false)] {
        let league = LEAGUE.replace("04\" }", &format!("04\", time-zone = {zone:?} }}"));
        let absence = format!("unavailable = [{{ referee = {referee:?}, rounds = [1] }}]");
        let world = Memory::new("2027-09-04T13:00Z".parse().unwrap())
            .with_file("league.toml", league + &absence)
            .with_file("clubs.csv", "Team\nAsh\nBirch\nCedar\nElm\n");
        let (request, repair) = (SolveRequest::default(), Repair::new(old.clone()));
        let repaired = open(&world).repair(&request, repair, &mut Unwatched).unwrap();
        assert_eq!(repaired.changes.unwrap().is_empty(), is_played, "{zone}");
    }
}

#[test]
fn a_fixture_is_imported_in_memory() {
    let world = world().with_file("fixture.csv", "Round,Home,Away\n1,Ash,Elm\n2,Elm,Ash\n");
    let draft = Import::new(Source::new("fixture.csv")).draft_in(&world).unwrap();
    let new = NewLeague::new(&world, draft, LeagueForm::Workbook).unwrap();
    assert_eq!((new.teams, new.rounds), (2, 2));
    let world = world.with_file("league.xlsx", new.contents);
    let converted = convert(&world, "league.xlsx".as_ref(), Some("l.json".as_ref()), |it, _| it);
    let league: serde_json::Value = serde_json::from_slice(&converted.unwrap().contents).unwrap();
    assert_eq!(league["fixture"][1]["home"], "Elm");
}

#[test]
fn an_error_serialises_with_its_place() {
    let world = world().with_file("league.toml", format!("{LEAGUE}rounds = 3"));
    let error = Season::open(&world, Path::new("league.toml"), None).err().unwrap();
    let error = to_value(error).unwrap();
    assert_eq!((&error["file"], &error["line"]), (&json!("league.toml"), &json!(5)));
}

#[test]
fn a_league_is_known_under_any_name() {
    let (world, name) = (world(), Path::new("any.txt"));
    let mut files = vec![LEAGUE.into(), "nTeams=4;".into()];
    for form in ["l.json", "l.xlsx", "l.xml"] {
        let converted = convert(&world, "league.toml".as_ref(), Some(form.as_ref()), |it, _| it);
        files.push(converted.unwrap().contents);
    }
    assert!(files.iter().all(|bytes| Contents::of(name, bytes) == Contents::League));

    let outcome = solved(&world).outcome;
    let edition = Edition::of(&outcome, world.now()).unwrap().unwrap();
    let forms = [Form::Csv, Form::Xlsx, Form::Report, Form::Calendar];
    let files = forms.map(|form| edition.file(form, &[], None).unwrap());
    for bytes in files.into_iter().chain([outcome.to_json().into(), vec![0xff, 0, 1]]) {
        assert_eq!(Contents::of(name, &bytes), Contents::Other);
    }
}

//! A stored result opens only for the input that it is about, however that input was read.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::Instance;
use crate::league::tests::random::{timed_league, tiny_league};
use crate::league::{League, LeagueFile, Tables};
use crate::rows::Source;
use crate::{Memory, Outcome, Solver, World, robinx, umpires};

/// Gives each file once, as a pipe does, and then nothing.
struct Pipes(Memory, RefCell<HashSet<PathBuf>>);

impl World for Pipes {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if self.1.borrow_mut().insert(path.to_owned()) { self.0.read(path) } else { Ok(Vec::new()) }
    }

    fn now(&self) -> Timestamp {
        self.0.now()
    }
}

fn piped(files: &[(&str, &str)], now: &str) -> Instance {
    let empty = Memory::new(format!("{now}T12:00Z").parse().unwrap());
    let files = files.iter().fold(empty, |world, &(name, text)| world.with_file(name, text));
    Instance::read(&Pipes(files, RefCell::default()), "league".as_ref()).unwrap()
}

fn stored_result(instance: &Instance) -> String {
    Solver::new(instance).threads(1).work_limit(2000).explain(false).solve().unwrap().to_json()
}

#[track_caller]
fn assert_only_own_results_open(instances: &[Instance]) {
    for (own, result) in instances.iter().map(stored_result).enumerate() {
        for (at, instance) in instances.iter().enumerate() {
            let refusal = Outcome::from_json(instance, &result).err();
            let expected = (at != own).then_some("it is the result for another input");
            assert_eq!(refusal.as_ref().map(|error| error.message()), expected, "{own} for {at}");
        }
    }
}

#[test]
fn random_leagues_have_one_hash_only_if_they_are_one_league() {
    let mut texts = HashMap::new();
    for builder in (0..60).flat_map(|seed| [tiny_league(seed), timed_league(seed)]) {
        let Ok(built) = builder.clone().build().map(Instance::from) else { continue };
        let text = builder.to_toml();
        let (typed, piped) = (
            Instance::from(League::from_toml(&text).unwrap()),
            piped(&[("league", &text)], "2027-01-01"),
        );
        assert!(typed.is_same_as(&piped) && built.is_same_as(&builder.build().unwrap().into()));
        for instance in [built, piped] {
            let known = texts.entry(instance.fingerprint().input.clone()).or_insert(text.clone());
            assert_eq!(*known, text);
        }
    }
    assert!(texts.len() > 150, "{}", texts.len());
}

#[test]
fn a_result_opens_for_no_other_random_league() {
    let ways: [fn(u64) -> Instance; 3] = [
        |seed| tiny_league(seed).build().unwrap().into(),
        |seed| League::from_toml(&tiny_league(seed).to_toml()).unwrap().into(),
        |seed| piped(&[("league", &tiny_league(seed).to_toml())], "2027-01-01"),
    ];
    assert_only_own_results_open(&Vec::from_iter((0..18).map(|seed| ways[seed % 3](seed as u64))));
}

#[test]
fn the_hash_is_that_of_the_files_one_after_the_other() {
    let files = [("league", "tables.teams = 'a.csv'\n"), ("a.csv", "Team\nAsh\nElm\n")];
    // From `cat league a.csv | sha256sum`.
    let expected = "57e8579b61c066c15034f66d8c27277e15d5865e6058c9bd41ab52884bd159df";
    assert_eq!(piped(&files, "2027-01-01").fingerprint().input, expected);
}

#[test]
fn a_result_without_a_hash_is_about_nothing() {
    let instance = Instance::from(tiny_league(0).build().unwrap());
    let hash = format!("{:?}", instance.fingerprint().input);
    let result = stored_result(&instance).replace(&hash, "null");
    assert!(Outcome::from_json(&instance, &result).is_err());
}

#[test]
fn a_name_that_moves_to_the_next_table_makes_another_league() {
    let league = ("league", "tables = { teams = 'teams', referees = 'referees' }");
    let instances = [["Ash\nElm\nOak\n", "Kim\nLee\n"], ["Ash\nElm\n", "Oak\nKim\nLee\n"]].map(
        |[teams, referees]| {
            piped(&[league, ("teams", teams), ("referees", referees)], "2027-01-01")
        },
    );
    assert_eq!(instances[0].sha256(), instances[1].sha256());
    assert_only_own_results_open(&instances);

    // Version 0.1 stored only the hash of the files.
    let result = stored_result(&instances[0]);
    let old: String = result.lines().filter(|line| !line.contains("league-sha256")).collect();
    assert!(Outcome::from_json(&instances[0], &old).is_ok());
}

#[test]
fn dates_that_fall_in_another_year_make_another_league() {
    let league = "teams = [{ name = 'Ash' }, { name = 'Elm' }]\ntables.fixture = 'fixture'";
    let fixture = "Date,Home,Away\nSat 4 Sep,Ash,Elm\nSat 11 Sep,Elm,Ash\n";
    let read = |now| piped(&[("league", league), ("fixture", fixture)], now);
    assert!(read("2026-12-31").is_same_as(&read("2027-01-01")));
    assert_only_own_results_open(&[read("2027-01-01"), read("2032-01-01")]);
}

#[test]
fn a_builder_is_hashed_with_the_rows_of_its_tables() {
    let built = |teams: &str| {
        let league = League::builder().tables(Tables::new().teams(Source::new("teams")));
        league.build_in(&Memory::default().with_file("teams", teams)).unwrap().into()
    };
    assert_only_own_results_open(&[built("Team\nAsh\nElm\n"), built("Team\nAsh\nOak\n")]);
}

#[test]
fn benchmarks_from_text_have_the_hashes_of_their_files() {
    let text = "nTeams=2; dist=[[0 1][1 0]]; opponents=[[2 -1][-2 1]];";
    let parsed = |q1, q2| Instance::from(umpires::Instance::parse(text, q1, q2).unwrap());
    let world = Memory::default().with_file("two", text);
    assert!(
        Instance::read_umpires(&world, "two".as_ref(), 1, 2).unwrap().is_same_as(&parsed(1, 2))
    );
    assert_only_own_results_open(&[parsed(1, 1), parsed(2, 1), parsed(1, 2)]);

    let league = League::builder().teams(["Ash", "Elm"]).build().unwrap();
    let xml = robinx::Conversion::from_league(&league).unwrap().text;
    let parsed = Instance::from(robinx::Instance::parse(&xml).unwrap());
    assert!(piped(&[("league", &xml)], "2027-01-01").is_same_as(&parsed));
}

#[test]
fn a_pipe_gets_the_cautious_reading_of_a_table() {
    let teams = "Team,Liga\nAsh,A\nElm,A\nOak,B\nYew,B\n";
    let instance = piped(&[("league", "tables.teams = 'teams'"), ("teams", teams)], "2027-01-01");
    let warnings = instance.warnings().join("\n");
    assert!(warnings.contains("more columns look as if"), "{warnings}");
}

#[test]
fn table_paths_are_read_with_either_slash_and_written_with_forward_ones() {
    let world = Memory::default()
        .with_file("cup/league.toml", r"tables.teams = 'lists\teams.csv'")
        .with_file("cup/lists/teams.csv", "Team\nAsh\nElm\n");
    let file = LeagueFile::read(&world, "cup/league.toml".as_ref()).unwrap();
    let moved = file.moved("league".as_ref(), r"..\cup".as_ref());
    for text in [moved.to_toml(), moved.to_json()] {
        assert!(text.contains(r#""../cup/lists/teams.csv""#), "{text}");
    }
}

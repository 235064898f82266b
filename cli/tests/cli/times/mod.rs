//! Times, courts and crews, as organisers and assigners ask for them.

mod commands;
mod crews;
mod edits;
mod imports;
mod places;
mod seasons;
mod shapes;

use std::collections::BTreeMap;

use crate::sandbox::Sandbox;

const TEAMS: [&str; 14] = [
    "Alder", "Birch", "Cedar", "Dogwood", "Elm", "Fir", "Gorse", "Hazel", "Ivy", "Juniper",
    "Kauri", "Larch", "Maple", "Nutmeg",
];
const REFEREES: [&str; 8] = ["Ada", "Ben", "Cy", "Dot", "Eve", "Fay", "Gus", "Hal"];

/// A list of a league file. `keys` gives the other keys of the entry at a position.
fn list(key: &str, names: &[&str], keys: impl Fn(usize) -> String) -> String {
    let entry = |(at, name)| match keys(at) {
        keys if keys.is_empty() => format!("{{ name = {name:?} }},"),
        keys => format!("{{ name = {name:?}, {keys} }},"),
    };
    format!("{key} = [{}]\n", names.iter().enumerate().map(entry).collect::<String>())
}

fn teams(count: usize) -> String {
    list("teams", &TEAMS[..count], |_| String::new())
}

fn referees(count: usize) -> String {
    list("referees", &REFEREES[..count], |_| String::new())
}

fn league(parts: &[&str]) -> Sandbox {
    Sandbox::with(&[("league.toml", &parts.concat())])
}

/// A match as a published sheet has it. What the sheet leaves out is empty.
#[derive(Clone, Debug, PartialEq)]
struct Game {
    round: usize,
    date: String,
    time: String,
    home: String,
    away: String,
    venue: String,
    court: String,
    crew: Vec<String>,
}

impl Game {
    fn teams(&self) -> [&str; 2] {
        [&self.home, &self.away]
    }

    fn pair(&self) -> [&str; 2] {
        [self.home.as_str().min(&self.away), self.home.as_str().max(&self.away)]
    }
}

fn sheet(sandbox: &Sandbox, name: &str) -> Vec<Game> {
    let text = sandbox.read(name);
    let mut reader = csv::Reader::from_reader(text.trim_start_matches('\u{feff}').as_bytes());
    let headings = reader.headers().unwrap().clone();
    let game = |row: csv::StringRecord| {
        let cells = |start: &'static str| {
            let under = headings.iter().zip(&row).filter(move |cell| cell.0.starts_with(start));
            under.map(|(_, cell)| cell.to_owned())
        };
        let [round, date, time, home, away, venue, court] =
            ["Round", "Date", "Time", "Home", "Away", "Venue", "Court"].map(|h| cells(h).collect());
        let (round, crew): (String, _) = (round, cells("Referee").collect());
        Game { round: round.parse().unwrap(), date, time, home, away, venue, court, crew }
    };
    reader.records().map(|row| game(row.unwrap())).collect()
}

/// Solves `league.toml`, and checks the sheet that it gives.
#[track_caller]
fn solved(sandbox: &Sandbox) -> Vec<Game> {
    let run = sandbox.expect(0, "solve league.toml -o season.csv -o season.json -q");
    assert!(run.out.starts_with("optimal"), "{}", run.out);
    sandbox.expect(0, "check league.toml season.csv");
    sheet(sandbox, "season.csv")
}

fn tally<Key: Ord>(keys: impl IntoIterator<Item = Key>) -> BTreeMap<Key, usize> {
    let mut counts = BTreeMap::new();
    keys.into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
    counts
}

/// How many different keys there are, how often the rarest occurs, and how often the commonest.
fn spread<Key: Ord>(keys: impl IntoIterator<Item = Key>) -> (usize, usize, usize) {
    let counts = tally(keys);
    (counts.len(), *counts.values().min().unwrap(), *counts.values().max().unwrap())
}

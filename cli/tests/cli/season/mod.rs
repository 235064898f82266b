//! A season under way.

mod manual;
mod mishaps;
mod played;
mod refusals;
mod whole;

use std::collections::BTreeMap;

use crate::sandbox::{Run, Sandbox};

/// A match without its teams.
#[derive(Clone, Debug, PartialEq)]
struct Booked {
    round: u64,
    /// Empty if it is to be arranged.
    date: String,
    crew: Vec<String>,
}

/// By host and visitor.
type Matches = BTreeMap<(String, String), Booked>;

/// A league that `new` wrote, and its latest schedule.
struct Season {
    folder: Sandbox,
    /// By key, the entries added so far.
    lines: BTreeMap<&'static str, Vec<String>>,
    league: String,
    edition: usize,
}

impl Season {
    fn begin(files: &[(&str, &str)], arguments: &str) -> Self {
        Self::with_rules(files, arguments, "")
    }

    fn with_rules(files: &[(&str, &str)], arguments: &str, rules: &str) -> Self {
        let folder = Sandbox::with(files);
        folder.expect(0, &format!("new {arguments} --start 2027-09-04 -o league.toml"));
        let league = folder.read("league.toml") + rules;
        folder.write("league.toml", &league);
        folder.expect(0, "solve league.toml --deterministic --work-limit 2e7 -o 0.json");
        Self { folder, lines: BTreeMap::new(), league, edition: 0 }
    }

    /// Six teams and five referees, with ten rounds that end on 6 November.
    fn of_six() -> Self {
        Self::begin(&[], "Ash Birch Cedar Dunley Elm Fern --referees Kim Lee Mo Nat Oli")
    }

    fn add(&mut self, key: &'static str, entry: &str) {
        self.lines.entry(key).or_default().push(entry.to_owned());
        self.save();
    }

    /// Puts a line after one that the league has.
    fn insert(&mut self, after: &str, line: &str) {
        let after = format!("\n{after}\n");
        assert!(self.league.contains(&after), "{}", self.league);
        self.league = self.league.replacen(&after, &format!("{after}{line}\n"), 1);
        self.save();
    }

    fn save(&self) {
        let lines = self.lines.iter().map(|(key, all)| format!("{key} = [{}]\n", all.join(", ")));
        self.folder.write("league.toml", lines.collect::<String>() + &self.league);
    }

    fn attempt(&self, status: i32, played: u64) -> Run {
        let (old, new) = (self.edition, self.edition + 1);
        let files = format!(
            "--from {old}.json -o {new}.json -o {new}.csv --changes changes.txt --deterministic"
        );
        self.folder.expect(status, &format!("solve league.toml --played {played} {files}"))
    }

    /// Repairs the schedule, which must then be valid, with one verdict as JSON and as a sheet.
    fn repair(&mut self, played: u64) -> Run {
        let run = self.attempt(0, played);
        self.edition += 1;
        let [json, csv] = ["json", "csv"].map(|form| {
            self.folder.expect(0, &format!("check league.toml {}.{form}", self.edition)).out
        });
        assert_eq!(json, csv);
        run
    }

    fn matches(&self) -> Matches {
        let file = self.folder.json(&format!("{}.json", self.edition));
        let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
        let place = |name: &serde_json::Value| name.as_str().unwrap_or("(open)").to_owned();
        let entry = |played: &serde_json::Value| {
            let booked = Booked {
                round: played["round"].as_u64().unwrap(),
                date: played["date"].as_str().unwrap_or_default().to_owned(),
                crew: played["referees"].as_array().unwrap().iter().map(place).collect(),
            };
            ((text(&played["home"]), text(&played["away"])), booked)
        };
        file["matches"].as_array().unwrap().iter().map(entry).collect()
    }

    /// The first match of a round.
    fn one_in(&self, round: u64) -> ((String, String), Booked) {
        self.matches().into_iter().find(|played| played.1.round == round).unwrap()
    }
}

/// The matches that have another crew, as they were and as they are. Nothing else may differ.
#[track_caller]
fn new_crews(before: &Matches, after: &Matches) -> Vec<(Booked, Booked)> {
    let days = |matches: &Matches| {
        Vec::from_iter(matches.iter().map(|(teams, at)| (teams.clone(), at.round, at.date.clone())))
    };
    assert_eq!(days(before), days(after));
    let both = before.values().cloned().zip(after.values().cloned());
    both.filter(|(old, new)| old != new).collect()
}

fn has(booked: &Booked, referee: &str) -> bool {
    booked.crew.iter().any(|name| name == referee)
}

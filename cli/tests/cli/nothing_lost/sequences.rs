//! Random sequences of the manual's commands, edits and failures in one folder.

use std::collections::BTreeMap;
use std::fs;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{IMPOSSIBLE, VALLEY, kept, valley};
use crate::sandbox::{Files, Run, Sandbox};

/// How many newer copies of an output may follow one that is not kept for good.
const NEWER_COPIES: usize = 10;
const SCHEDULES: [&str; 4] = ["season.json", "season-2.json", "season.csv", "season.xlsx"];
const OTHERS: [&str; 5] = ["season.html", "all.ics", "site/calendars/", "other.json", "other.xlsx"];

struct Folder {
    sandbox: Sandbox,
    rng: Xoshiro256PlusPlus,
    /// What a person wrote, and what Matchday said that it keeps for good.
    precious: Vec<Vec<u8>>,
    /// By output, what Matchday said that it keeps for a while, the oldest first.
    recent: BTreeMap<String, Vec<Vec<Vec<u8>>>>,
    history: String,
}

impl Folder {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices.choose(&mut self.rng).unwrap()
    }

    fn outputs(&mut self) -> String {
        let mut outputs = String::new();
        for _ in 0..self.rng.random_range(1..=3) {
            let (way, name) = (
                self.pick(&["", "", "./", "site/../"]),
                self.pick(&[&SCHEDULES[..], &OTHERS].concat()),
            );
            outputs += &format!(" -o {way}{name}");
        }
        outputs + self.pick(&["", " --clubs site/index.html"]) + self.pick(&["", "", " --force"])
    }

    fn command(&mut self) -> String {
        let (seed, old, outputs) =
            (self.rng.random_range(0..4), self.pick(&SCHEDULES), self.outputs());
        let changes = self.pick(&["", "--changes changes.txt", "--changes season.csv"]);
        match self.rng.random_range(0..12) {
            0..4 => format!("solve league.toml --seed {seed}{outputs}"),
            4 => format!("solve league.toml --work-limit 1{outputs}"),
            5..8 => format!("solve league.toml --from {old} --played {seed} {changes}{outputs}"),
            8..10 => format!("report league.toml {old} {changes}{outputs}"),
            10 => format!(
                "convert league.toml -o {}",
                self.pick(&["other.json", "other.xlsx --force"])
            ),
            _ => format!("new 4 -o {}", self.pick(&["other.json --force", "season.xlsx"])),
        }
    }

    /// A person edits a file, or saves one of their own under its name.
    fn edit(&mut self) {
        let texts = ["season.json", "season.csv", "season.html", "changes.txt", "site/index.html"];
        let name = self.pick(&[&texts[..], &["all.ics", "site/calendars/team-ash.ics"]].concat());
        let mut bytes = fs::read(self.sandbox.path(name)).unwrap_or_else(|_| "my notes".into());
        bytes.extend(b"\r\n".repeat(self.rng.random_range(1..100)));
        // Only Matchday is on trial for losing things, not the person who edits twice.
        let old = fs::read(self.sandbox.path(name)).ok();
        if let Some(at) = self.precious.iter().rposition(|it| Some(it) == old.as_ref()) {
            self.precious.remove(at);
        }
        self.sandbox.write(name, &bytes);
        self.precious.push(bytes);
        self.history += &format!("edit {name}\n");
    }

    fn step(&mut self) {
        match self.rng.random_range(0..10) {
            0 | 1 => return self.edit(),
            2 => {
                let lee = "unavailable = [{ referee = \"Lee\", rounds = [\"5-\"] }]";
                let line = self.pick(&["", "postponed = [{ round = 4 }]", lee, IMPOSSIBLE, "oops"]);
                self.history += &format!("league: {line}\n");
                return self.sandbox.write("league.toml", [VALLEY, line].concat());
            }
            _ => {}
        }
        let (arguments, mark) = (self.command(), self.sandbox.path("~$season.xlsx"));
        let mut command = self.sandbox.command(&arguments);
        match self.rng.random_range(0..8) {
            0 => fs::write(&mark, "").unwrap(),
            // The disk fills up after so many blocks of any one file.
            1 if cfg!(unix) => {
                let script =
                    format!("ulimit -f {}; exec \"$0\" {arguments}", self.pick(&["0", "4", "12"]));
                let program = command.get_program().to_owned();
                command = std::process::Command::new("sh");
                command.arg("-c").arg(script).arg(program).current_dir(self.sandbox.path(""));
            }
            _ => {}
        }
        let before = self.sandbox.files();
        let run = Run::of(command.env("TMPDIR", self.sandbox.path("site")));
        self.history += &format!("{command:?}\n{}", run.err);
        self.audit(&arguments, &before, &run);
        let _ = fs::remove_file(mark);
    }

    fn audit(&mut self, arguments: &str, before: &Files, run: &Run) {
        let (after, history) = (self.sandbox.files(), &self.history);
        assert!((0..=3).contains(&run.status), "{history}");
        let mut copied = Vec::new();
        for (output, place, is_for_good) in kept(run) {
            let is_in_place =
                |path: &String| *path == place || path.starts_with(&format!("{place}/"));
            let copies = after.iter().filter(|(path, _)| is_in_place(path)).map(|it| it.1.clone());
            let copies = Vec::from_iter(copies);
            copied.extend(copies.clone());
            match is_for_good {
                true => self.precious.extend(copies),
                false => {
                    let output = output.replace("site/../", "").replace("./", "");
                    self.recent.entry(output).or_default().push(copies);
                }
            }
        }
        for (path, old) in before.iter().filter(|(path, old)| after.get(*path) != Some(old)) {
            let text = String::from_utf8_lossy(old);
            if path.starts_with(".matchday/") || path.starts_with("matchday-kept/") {
                continue;
            }
            assert!(text.contains("\"matches\": []") || copied.contains(old), "{path}\n{history}");
            assert!(
                run.status == 0 || run.status == 2 || text.contains("\"matches\": []"),
                "{path}\n{history}"
            );
            let is_a_league =
                path == "league.toml" || (text.starts_with('{') && !text.contains("\"matches\""));
            assert!(!is_a_league || arguments.starts_with("new"), "{path}\n{history}");
            let is_a_draw = arguments.starts_with("solve") && !arguments.contains("--from");
            let is_live = text.starts_with("BEGIN:VCALENDAR");
            assert!(!(is_a_draw && is_live) || arguments.contains("--force"), "{path}\n{history}");
        }
        let recent = self.recent.values().flat_map(|all| all.iter().rev().take(NEWER_COPIES));
        for contents in self.precious.iter().chain(recent.flatten()) {
            assert!(after.values().any(|bytes| bytes == contents), "{history}");
        }
        assert!(after.keys().all(|path| !path.contains(".matchday-")), "{history}");
    }
}

#[test]
fn no_schedule_or_edit_is_ever_lost() {
    let seeds = std::env::var("MATCHDAY_SEEDS").map_or(1, |it| it.parse().unwrap()) * 6;
    let mut copies = 0;
    for seed in 0..seeds {
        let (sandbox, rng) = (valley(), Xoshiro256PlusPlus::seed_from_u64(seed));
        let first =
            "solve league.toml -o season.json -o season.csv -o season.xlsx -o site/calendars/";
        sandbox.expect(0, first);
        let (precious, recent) = Default::default();
        let mut folder =
            Folder { sandbox, rng, precious, recent, history: format!("seed {seed}\n") };
        (0..60).for_each(|_| folder.step());
        copies += folder.history.matches(" is kept as ").count() as u64;
    }
    assert!(copies > 5 * seeds, "too few commands replaced anything: {copies}");
}

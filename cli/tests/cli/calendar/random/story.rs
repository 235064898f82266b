//! A random league's season: a draw, and then a repair after each mishap.

use serde_json::Value;

use super::mishaps::{Kind, Mishap, Moment, mishap};
use super::{Dice, league};
use crate::calendar::facts::Facts;
use crate::calendar::game::{Game, games, with_id, written};
use crate::sandbox::{Files, Run, Sandbox};

pub const LIMITS: &str = "--deterministic --threads 1 --work-limit 1e7";
const MISHAPS: usize = 6;
const OUTPUTS: &str = "-o new.json -o new.csv -o new.xlsx";

pub struct Story {
    /// The draw and the repairs that gave a schedule.
    pub steps: Vec<Step>,
    /// The repairs that gave none. The season went on as if their mishaps had not happened.
    pub dead_ends: Vec<Step>,
}

#[derive(Clone)]
pub struct Step {
    pub league: Value,
    /// Everything that has happened so far, this step's mishap last. The draw has none.
    pub mishaps: Vec<Mishap>,
    /// The last day that is over.
    pub today: i64,
    /// The value of `--played`.
    pub played: String,
    pub old: Vec<Game>,
    pub new: Vec<Game>,
    pub command: String,
    pub status: i32,
    /// What the command printed.
    pub said: String,
    /// The league, the `old` schedule with any edit and the `new` one, each in all its forms.
    pub files: Files,
}

/// The league as JSON, with each entry of a list on a line of its own.
pub fn league_file(league: &Value) -> String {
    let line = |(key, value): (&String, &Value)| match value.as_array() {
        Some(list) => {
            let lines: Vec<_> = list.iter().map(Value::to_string).collect();
            format!("{key:?}: [\n{}\n]", lines.join(",\n"))
        }
        None => format!("{key:?}: {value}"),
    };
    let lines: Vec<_> = league.as_object().unwrap().iter().map(line).collect();
    format!("{{\n{}\n}}\n", lines.join(",\n"))
}

impl Story {
    pub fn new(seed: u64) -> Self {
        let dice = &mut Dice::new(seed);
        let mut story = Self { steps: Vec::new(), dead_ends: Vec::new() };
        // One season in four ends soon after its last round, and then loses days to holidays.
        let is_tight = seed % 4 == 3;
        while story.steps.is_empty() {
            let drawn = Step::draw(league(dice));
            story.add(if is_tight { drawn.with_an_end(dice) } else { drawn });
        }
        let length = story.steps[0].new.iter().filter_map(Game::day).max().unwrap();
        for _ in 0..MISHAPS {
            let last = story.steps.last().unwrap();
            let today = last.today + dice.roll(0..=length / 4);
            let now = Moment { games: &last.new, repaired: last.today, today };
            let mut league = last.league.clone();
            let draw = |_| {
                let is_holiday = is_tight && dice.one_in(3);
                let kind = if is_holiday { Kind::Holiday } else { Kind::random(dice) };
                mishap(dice, kind, &mut league, &now)
            };
            if let Some(mishap) = (0..20).find_map(draw) {
                story.add(last.repair(dice, league, mishap, today));
            }
        }
        story
    }

    fn add(&mut self, step: Step) {
        if step.status == 0 { &mut self.steps } else { &mut self.dead_ends }.push(step);
    }
}

impl Step {
    fn draw(league: Value) -> Self {
        let step = Self {
            league,
            mishaps: Vec::new(),
            today: -1,
            played: "0".into(),
            old: Vec::new(),
            new: Vec::new(),
            command: format!("solve league.json {LIMITS} {OUTPUTS}"),
            status: 0,
            said: String::new(),
            files: Files::new(),
        };
        step.run(&Sandbox::with(&[]))
    }

    fn with_an_end(mut self, dice: &mut Dice) -> Self {
        let Some(last) = self.new.iter().filter_map(Game::day).max() else { return self };
        self.league["season"].as_object_mut().unwrap().remove("spare-rounds");
        self.league["dates"]["end"] = written(last + dice.pick([7, 14])).into();
        Self::draw(self.league)
    }

    fn repair(&self, dice: &mut Dice, league: Value, mishap: Mishap, today: i64) -> Self {
        let sandbox = Sandbox::with(&[]);
        let [json, csv] = ["new.json", "new.csv"].map(|name| self.text(name));
        let form = if let Some(edit) = &mishap.edit {
            sandbox.write("old.json", edit.in_json(json));
            sandbox.write("old.csv", edit.in_csv(csv));
            dice.pick(["json", "csv"])
        } else {
            sandbox.write("old.json", json);
            sandbox.write("old.csv", csv);
            sandbox.write("old.xlsx", &self.files["new.xlsx"]);
            dice.pick(["json", "json", "csv", "xlsx"])
        };
        // A round will do for `--played` where it says the same as the day.
        let round = Facts(&league).round_days().iter().filter(|&&day| day <= today).count();
        let agrees = self.new.iter().all(|game| game.is_over_by(today) == (game.round <= round));
        let has_replays = !league["postponed"].is_null() || self.holidays().next().is_some();
        let is_plain = agrees && !has_replays && dice.one_in(2);
        let played = if is_plain { round.to_string() } else { written(today) };
        let command =
            format!("solve league.json --from old.{form} --played {played} {LIMITS} {OUTPUTS}");
        let mishaps = [&self.mishaps[..], &[mishap]].concat();
        let old = self.new.clone();
        Self { league, mishaps, today, played, old, command, ..self.clone() }.run(&sandbox)
    }

    fn run(self, sandbox: &Sandbox) -> Self {
        sandbox.write("league.json", league_file(&self.league));
        let Run { status, out, err } = Run::of(&mut sandbox.command(&self.command));
        let new = if status == 0 { games(&sandbox.json("new.json")) } else { Vec::new() };
        Self { new, status, said: out + &err, files: sandbox.files(), ..self }
    }

    pub fn text(&self, name: &str) -> &str {
        str::from_utf8(&self.files[name]).unwrap()
    }

    /// The schedule file that the step wrote.
    pub fn result(&self) -> Value {
        serde_json::from_str(self.text("new.json")).unwrap()
    }

    /// A folder with the step's files.
    pub fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::with(&[]);
        self.files.iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
        sandbox
    }

    pub fn facts(&self) -> Facts<'_> {
        Facts(&self.league)
    }

    /// Whether a mishap so far has postponed the match.
    pub fn was_postponed(&self, game: &Game) -> bool {
        self.mishaps.iter().flat_map(|it| &it.called_off).any(|it| it.id == game.id)
            || self.has_lost_its_round(game)
    }

    /// Whether a holiday may have taken its round, or given that to a decided match.
    pub fn has_lost_its_round(&self, game: &Game) -> bool {
        let was_open = with_id(&self.old, &game.id).is_some_and(|it| it.to_be_arranged);
        let may_be_ousted = was_open || !self.league["fixture"].is_null();
        self.holidays().any(|holiday| {
            holiday.on_the_holiday.contains(&game.id)
                || may_be_ousted && !self.facts().is_in_its_round(game)
        })
    }

    /// Those that take a round from the season.
    fn holidays(&self) -> impl Iterator<Item = &Mishap> {
        let has_end = !self.league["dates"]["end"].is_null();
        self.mishaps.iter().filter(move |mishap| has_end && mishap.kind == Kind::Holiday)
    }

    pub fn was_edited(&self, game: &Game) -> bool {
        self.mishaps.iter().flat_map(|it| &it.edit).any(|it| it.id == game.id)
    }

    /// Whether this step's mishap postpones the match.
    pub fn calls_off(&self, game: &Game) -> bool {
        self.mishaps.last().is_some_and(|it| it.called_off.iter().any(|it| it.id == game.id))
    }

    /// The matches of the old schedule that have been played.
    pub fn past(&self) -> Vec<Game> {
        let is_played = |game: &&Game| game.is_over_by(self.today) && !self.calls_off(game);
        self.old.iter().filter(is_played).cloned().collect()
    }

    /// The matches of the new schedule that have not been played.
    pub fn to_come(&self) -> Vec<&Game> {
        let past = self.past();
        self.new.iter().filter(|game| past.iter().all(|it| it.id != game.id)).collect()
    }
}

//! The matches of a schedule file, with their real days and times.

use matchday_model::jiff::ToSpan;
use matchday_model::jiff::civil::{Date, date};
use serde::Deserialize;
use serde_json::Value;

/// The minutes in a day.
pub const DAY: i64 = 24 * 60;

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default, rename_all = "kebab-case")]
pub struct Game {
    pub id: String,
    pub round: usize,
    pub home: String,
    pub away: String,
    pub date: Option<String>,
    pub kick_off: Option<String>,
    pub ground: Option<String>,
    pub court: Option<String>,
    pub referees: Vec<Option<String>>,
    pub to_be_arranged: bool,
}

impl Game {
    pub fn teams(&self) -> [&str; 2] {
        [&self.home, &self.away]
    }

    pub fn pair(&self) -> [&str; 2] {
        [self.home.as_str().min(&self.away), self.home.as_str().max(&self.away)]
    }

    pub fn crew(&self) -> Vec<&str> {
        self.referees.iter().flatten().map(String::as_str).collect()
    }

    /// Whether this team plays the match, or this referee works it.
    pub fn has(&self, name: &str) -> bool {
        self.teams().contains(&name) || self.crew().contains(&name)
    }

    pub fn day(&self) -> Option<i64> {
        self.date.as_deref().map(day)
    }

    /// The start, in minutes after midnight.
    pub fn start(&self) -> Option<i64> {
        self.kick_off.as_deref().map(minute)
    }

    pub fn is_over_by(&self, day: i64) -> bool {
        self.day().is_some_and(|own| own <= day)
    }

    /// The day, start, ground and court.
    pub fn slot(&self) -> [Option<&str>; 4] {
        [&self.date, &self.kick_off, &self.ground, &self.court].map(Option::as_deref)
    }

    pub fn leaves_something_open(&self) -> bool {
        self.to_be_arranged || self.referees.contains(&None)
    }
}

/// The matches of a schedule file, in order of time. Those to be arranged come last.
pub fn games(schedule: &Value) -> Vec<Game> {
    let mut games = Vec::<Game>::deserialize(&schedule["matches"]).unwrap();
    games.sort_by_key(|it| (it.to_be_arranged, it.day(), it.start(), it.round, it.id.clone()));
    games
}

pub fn with_id<'a>(games: &'a [Game], id: &str) -> Option<&'a Game> {
    games.iter().find(|game| game.id == id)
}

/// Each two items, in their order.
pub fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(at, a)| items[at + 1..].iter().map(move |b| (a, b)))
}

/// Days are numbered from this Monday.
const ORIGIN: Date = date(2021, 9, 6);

pub fn day(text: &str) -> i64 {
    (text.parse::<Date>().unwrap() - ORIGIN).get_days().into()
}

pub fn written(day: i64) -> String {
    (ORIGIN + day.days()).to_string()
}

pub fn weekday(day: i64) -> &'static str {
    let names = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
    names[day.rem_euclid(7) as usize]
}

pub fn minute(time: &str) -> i64 {
    let (hours, minutes) = time.split_once(':').unwrap();
    hours.parse::<i64>().unwrap() * 60 + minutes.parse::<i64>().unwrap()
}

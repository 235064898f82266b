//! What the page can be filtered by, and a match as it is listed.

use std::collections::HashMap;

use jiff::civil::Date;
use minijinja::{Value, context};

use crate::league::League;
use crate::publish::{Bye, Entry};
use crate::text::plain;

/// As many as the style sheet has.
const COLOURS: usize = 6;

/// The options of one filter.
pub struct Options<'a> {
    pub names: Vec<&'a str>,
    positions: HashMap<&'a str, usize>,
}

impl<'a> Options<'a> {
    fn in_order(all: impl Iterator<Item = &'a str>) -> Self {
        let (mut names, mut positions) = (Vec::new(), HashMap::new());
        for name in all {
            positions.entry(name).or_insert_with(|| {
                names.push(name);
                names.len() - 1
            });
        }
        Self { names, positions }
    }

    fn sorted(all: impl Iterator<Item = &'a str>) -> Self {
        let mut names = Self::in_order(all).names;
        names.sort_by_cached_key(|name| sort_key(name));
        Self::in_order(names.into_iter())
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// An attribute with the positions of `names`, which the filter called `filter` reads.
    fn attribute(&self, filter: &str, names: &[&str]) -> String {
        let positions = names.iter().filter_map(|name| Some(self.position(name)?.to_string()));
        let list = positions.reduce(|list, next| format!("{list} {next}"));
        list.map(|list| format!(" data-{filter}=\"{list}\"")).unwrap_or_default()
    }
}

pub struct Choices<'a> {
    league: Option<&'a League>,
    pub divisions: Options<'a>,
    pub teams: Options<'a>,
    pub grounds: Options<'a>,
    pub referees: Options<'a>,
}

pub struct Listed<'a> {
    pub entry: &'a Entry,
    /// For the template, which shows it both in the fixture and on its court.
    pub value: Value,
}

impl<'a> Choices<'a> {
    pub fn new(league: Option<&'a League>, entries: &'a [Entry], byes: &[Bye<'a>]) -> Self {
        let members = league.into_iter().flat_map(League::teams);
        let playing = entries.iter().flat_map(|entry| [&*entry.home, &*entry.away]);
        let working = entries.iter().flat_map(Entry::referees);
        Self {
            league,
            divisions: Options::in_order(members.filter_map(|team| league?.division_of(team))),
            teams: Options::sorted(playing.chain(byes.iter().map(|bye| bye.team))),
            grounds: Options::sorted(entries.iter().filter_map(|entry| entry.venue.as_deref())),
            referees: Options::sorted(working),
        }
    }

    pub fn listed(&self, entry: &'a Entry) -> Listed<'a> {
        let teams = [&*entry.home, &*entry.away];
        let mut divisions =
            Vec::from_iter(teams.iter().filter_map(|t| self.league?.division_of(t)));
        divisions.dedup();
        let crew = Vec::from_iter(entry.referees());
        let keys = [
            self.divisions.attribute("division", &divisions),
            self.teams.attribute("team", &teams),
            self.grounds.attribute("ground", entry.venue.as_deref().as_slice()),
            self.referees.attribute("referee", &crew),
        ];
        let colour = divisions.first().and_then(|division| self.divisions.position(division));
        let value = context! {
            keys => Value::from_safe_string(keys.concat()),
            round => entry.round,
            day => entry.date.filter(|_| entry.is_postponed).map(day_words),
            time => time_words(entry),
            home => &*entry.home,
            away => &*entry.away,
            place => entry.place().unwrap_or_default(),
            crew => entry.crew_words().join(", "),
            division => divisions.join(" / "),
            colour => colour.map(|at| format!(" colour{}", at % COLOURS)).unwrap_or_default(),
            is_postponed => entry.is_postponed,
            is_to_be_arranged => entry.is_to_be_arranged,
        };
        Listed { entry, value }
    }

    pub fn bye(&self, bye: &Bye<'_>) -> Value {
        let keys = self.divisions.attribute("division", bye.division.as_slice())
            + &self.teams.attribute("team", &[bye.team]);
        context! { keys => Value::from_safe_string(keys), team => bye.team }
    }
}

pub fn day_words(day: Date) -> String {
    day.strftime("%a %-d %b %Y").to_string()
}

pub fn time_words(entry: &Entry) -> String {
    entry.time.map(|time| time.strftime("%H:%M").to_string()).unwrap_or_default()
}

/// Alphabetical whatever the case and accents, with Court 9 before Court 10.
pub fn sort_key(name: &str) -> String {
    let letters: Vec<char> = plain(name).chars().collect();
    let runs = letters.chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    let padded = |run: &[char]| match String::from_iter(run) {
        number if run[0].is_ascii_digit() => format!("{number:0>12}"),
        text => text.to_lowercase(),
    };
    runs.map(padded).collect()
}

//! Solution files, and schedules by name and by position.

use std::collections::BTreeMap;
use std::path::Path;

use super::Instance;
use super::xml::{Element, Xml, escape};
use crate::Error;
use crate::schedule::{Cost, Match, Schedule};
use matchday_search::problem::{Pair, Placed, Solution};

/// A schedule as a solution file gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolutionFile {
    /// The matches that the validator counts.
    pub schedule: Schedule,
    /// The matches that it loses or drops, and a stated score that is not the true one.
    pub warnings: Vec<String>,
}

impl Instance {
    /// Reads a RobinX solution file of this instance, in any usual encoding.
    pub fn read_solution(&self, path: impl AsRef<Path>) -> Result<SolutionFile, Error> {
        let path = path.as_ref();
        let text = crate::text::read_text(path)?.text;
        let mut file = self.parse_solution(&text).map_err(|error| error.in_file(path))?;
        file.schedule.file = Some(path.to_owned());
        Ok(file)
    }

    /// Reads a RobinX solution of this instance from its XML text.
    pub fn parse_solution(&self, text: &str) -> Result<SolutionFile, Error> {
        let xml = Xml::parse(text)?;
        let root = xml.root("Solution")?;
        root.expect_only(&["MetaData", "Games"]);
        let meta = root.child("MetaData");
        let mut elements = root.items("Games", "ScheduledMatch");
        if elements.is_empty() {
            root.warn("the solution holds no games");
        } else if let Some(fault) = meta.and_then(|meta| meta.children().find(stops_the_reading)) {
            let (tag, text) = (fault.tag(), fault.text());
            fault.warn(format!("<{tag}> is \"{text}\", so the RobinX validator reads no game"));
            elements.clear();
        }
        let mut open = OpenGames::new(self);
        let mut matches = Vec::new();
        for (position, &element) in elements.iter().enumerate() {
            let Some(placed) = self.scheduled_match(element) else {
                element.warn(format!(
                    "unknown team or slot; as in the RobinX validator, this match and the {} after \
                     it are not read",
                    elements.len() - position - 1
                ));
                break;
            };
            if open.take(placed.pair()) {
                matches.push(Match { line: Some(element.line()), ..self.named(&placed) });
            } else {
                element.warn("the instance does not ask for this match; it is dropped, at no cost");
            }
        }
        let schedule = Schedule::new(matches);
        if let Some(stated) = meta.and_then(|meta| meta.child("ObjectiveValue")) {
            self.compare_stated_score(stated, &schedule);
        }
        Ok(SolutionFile { schedule, warnings: xml.warnings() })
    }

    fn scheduled_match(&self, element: Element) -> Option<Placed> {
        let team = |name| {
            let id = element.integer(name).ok()?;
            self.teams.binary_search_by_key(&id, |team| team.id).ok()
        };
        let round = usize::try_from(element.integer("slot").ok()?).ok()?;
        let (home, away) = (team("home")?, team("away")?);
        (round < self.slots).then_some(Placed { round, home, away, crew: Vec::new() })
    }

    fn compare_stated_score(&self, stated: Element, schedule: &Schedule) {
        let Ok(score) = self.score(schedule) else { return };
        let violations = Cost::from(score.violations as i64);
        for (name, value) in [("infeasibility", violations), ("objective", score.objective)] {
            let differs = |&claim: &i64| claim != -1 && Cost::from(claim) != value;
            if let Some(claim) = stated.integer(name).ok().filter(differs) {
                stated.warn(format!("the file states {name} {claim}, but it is {value}"));
            }
        }
    }

    /// The text of a RobinX solution file, with the schedule's score in it.
    pub fn write_solution(&self, schedule: &Schedule) -> Result<String, Error> {
        let score = self.score(schedule)?;
        let name = escape(if self.name.is_empty() { "instance" } else { &self.name });
        let game = |placed: &Placed| {
            let (home, away) = (self.teams[placed.home].id, self.teams[placed.away].id);
            let slot = placed.round;
            format!("    <ScheduledMatch home=\"{home}\" away=\"{away}\" slot=\"{slot}\"/>\n")
        };
        let games: String = self.solution_of(schedule)?.matches.iter().map(game).collect();
        let (version, violations, objective) =
            (env!("CARGO_PKG_VERSION"), score.violations, score.objective);
        Ok(format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<Solution>
  <MetaData>
    <SolutionName>{name} by Matchday</SolutionName>
    <InstanceName>{name}</InstanceName>
    <Contributor>Matchday {version}</Contributor>
    <ObjectiveValue infeasibility="{violations}" objective="{objective}"/>
  </MetaData>
  <Games>
{games}  </Games>
</Solution>
"#
        ))
    }

    fn named(&self, placed: &Placed) -> Match {
        Match::new(placed.round + 1, &self.teams[placed.home].name, &self.teams[placed.away].name)
    }

    pub(crate) fn schedule_of(&self, solution: &Solution) -> Schedule {
        let mut matches: Vec<&Placed> = solution.matches.iter().collect();
        matches.sort();
        Schedule::new(matches.into_iter().map(|placed| self.named(placed)))
    }

    /// The matches keep their order.
    pub(crate) fn solution_of(&self, schedule: &Schedule) -> Result<Solution, Error> {
        let positions: BTreeMap<&str, usize> = self.teams().zip(0..).collect();
        let place = |played: &Match| {
            let fault = |message: String| schedule.locate(played, Error::invalid(message));
            let team = |name: &str| {
                let unknown = || fault(format!("the instance has no team \"{name}\""));
                positions.get(name).copied().ok_or_else(unknown)
            };
            let (round, slots) = (played.round(), self.slots);
            if !(1..=slots).contains(&round) {
                return Err(fault(format!("round {round} is not one of 1 to {slots}")));
            }
            if !played.referees().is_empty() {
                return Err(fault("a RobinX instance has no referees".to_owned()));
            }
            let (home, away) = (team(played.home())?, team(played.away())?);
            Ok(Placed { round: round - 1, home, away, crew: Vec::new() })
        };
        Ok(Solution { matches: schedule.matches().iter().map(place).collect::<Result<_, _>>()? })
    }
}

fn stops_the_reading(field: &Element) -> bool {
    match field.tag() {
        "SolutionName" | "InstanceName" => field.text().is_empty(),
        "SolutionMethod" => !["", "IP", "CP", "A", "H", "NULL"].contains(&field.text()),
        _ => false,
    }
}

/// The required games that no match has taken up yet.
pub(super) struct OpenGames {
    /// By host and guest.
    pub fixed: BTreeMap<Pair, usize>,
    /// By the two teams, the lower first.
    pub either_venue: BTreeMap<Pair, usize>,
}

impl OpenGames {
    pub fn new(instance: &Instance) -> Self {
        let (mut fixed, mut either_venue) = (BTreeMap::new(), BTreeMap::new());
        for league in instance.leagues.iter().filter(|league| league.legs > 0) {
            for (&a, &b) in league.ordered_pairs() {
                fixed.insert((a, b), league.legs / 2);
                either_venue.insert((a.min(b), a.max(b)), league.legs % 2);
            }
        }
        for game in &instance.additional_games {
            let (a, b) = game.teams;
            let entry = match game.either_venue {
                true => either_venue.entry((a.min(b), a.max(b))),
                false => fixed.entry((a, b)),
            };
            *entry.or_default() += 1;
        }
        Self { fixed, either_venue }
    }

    /// Whether a game was left for this match.
    pub fn take(&mut self, (home, away): Pair) -> bool {
        let fixed = self.fixed.get_mut(&(home, away));
        let free = self.either_venue.get_mut(&(home.min(away), home.max(away)));
        let left = fixed.into_iter().chain(free).find(|left| **left > 0);
        left.map(|left| *left -= 1).is_some()
    }
}

//! Solution files, and schedules by name and by position.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use super::Instance;
use super::encoding::decode_xml;
use super::xml::{Element, Xml, escape};
use crate::Error;
use crate::schedule::{Cost, Match, Schedule};
use crate::world::{World, parse_file};
use matchday_search::problem::{Pair, Placed, Solution};

/// A schedule as a solution file gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolutionFile {
    /// Every match of the file. The score lists any that the instance does not ask for.
    pub schedule: Schedule,
    /// Matches that are not asked for, and a stated score that is not the true one.
    pub warnings: Vec<String>,
}

impl Instance {
    /// Reads a RobinX solution file of this instance, in any usual encoding.
    pub fn read_solution_in(&self, world: &dyn World, path: &Path) -> Result<SolutionFile, Error> {
        let mut file =
            parse_file(world, path, |bytes| self.parse_solution(&decode_xml(bytes)?.text))?;
        file.schedule.file = Some(path.to_owned());
        Ok(file)
    }

    /// Reads a RobinX solution of this instance from its XML text.
    pub fn parse_solution(&self, text: &str) -> Result<SolutionFile, Error> {
        let xml = Xml::parse(text)?;
        let root = xml.root("Solution")?;
        root.expect_only(&["MetaData", "Games"])?;
        let meta = root.child("MetaData");
        let elements = root.items("Games", "ScheduledMatch")?;
        if elements.is_empty() {
            root.warn("the solution holds no games");
        } else if let Some(meta) = meta {
            meta.children().try_for_each(check_meta_data)?;
        }
        let read = |element| Ok((self.scheduled_match(element)?, element));
        let matches = elements.into_iter().map(read).collect::<Result<Vec<_>, Error>>()?;
        self.check_surplus(&matches)?;
        let named = |(placed, element): &(Placed, Element)| Match {
            line: Some(element.line()),
            ..self.named(placed)
        };
        let schedule = Schedule::new(matches.iter().map(named));
        if let Some(stated) = meta.and_then(|meta| meta.child("ObjectiveValue")) {
            self.compare_stated_score(stated, &schedule);
        }
        Ok(SolutionFile { schedule, warnings: xml.warnings() })
    }

    fn scheduled_match(&self, element: Element) -> Result<Placed, Error> {
        let missing = |noun, id| element.error(format!("the instance has no {noun} {id}"));
        let team = |name| {
            let id = element.integer(name)?;
            self.teams.binary_search_by_key(&id, |team| team.id).map_err(|_| missing("team", id))
        };
        let slot = element.integer("slot")?;
        let round = usize::try_from(slot).ok().filter(|&round| round < self.slots);
        let round = round.ok_or_else(|| missing("slot", slot))?;
        let (home, away) = (team("home")?, team("away")?);
        if home == away {
            return Err(element.error("a team cannot play itself"));
        }
        Ok(Placed::new(round, (home, away)))
    }

    /// Of too many matches for one game, the validator counts the first in the file, and a schedule
    /// counts the earliest. They must be the same.
    fn check_surplus(&self, matches: &[(Placed, Element)]) -> Result<(), Error> {
        let surplus = |order: &[usize]| -> BTreeSet<usize> {
            let mut open = OpenGames::new(self);
            order.iter().copied().filter(|&at| !open.take(matches[at].0.pair())).collect()
        };
        let mut order: Vec<usize> = (0..matches.len()).collect();
        let in_file_order = surplus(&order);
        order.sort_by_key(|&at| matches[at].0.round);
        if let Some(&at) = in_file_order.difference(&surplus(&order)).next() {
            let error =
                matches[at].1.error("these teams have more matches than the instance asks for");
            return Err(error.with_help("remove this match, or the one above that it repeats"));
        }
        for at in in_file_order {
            let warning =
                "the instance does not ask for this match; it is in no count, and costs 0";
            matches[at].1.warn(warning);
        }
        Ok(())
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
        let mut matches = solution.matches.clone();
        matches.sort_unstable();
        Schedule::new(matches.iter().map(|placed| self.named(placed)))
    }

    /// The matches keep their order.
    pub(crate) fn solution_of(&self, schedule: &Schedule) -> Result<Solution, Error> {
        let positions: HashMap<&str, usize> = self.teams().zip(0..).collect();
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
            Ok(Placed::new(round - 1, (home, away)))
        };
        Ok(Solution { matches: schedule.matches().iter().map(place).collect::<Result<_, _>>()? })
    }
}

/// Refuses a field after which the validator would read no game.
fn check_meta_data(field: Element) -> Result<(), Error> {
    let (tag, text) = (field.tag(), field.text());
    let help = match tag {
        "SolutionName" | "InstanceName" if text.is_empty() => "give a name, or remove the element",
        "SolutionMethod" if !["", "IP", "CP", "A", "H", "NULL"].contains(&text.as_str()) => {
            "use IP, CP, A, H or NULL"
        }
        _ => return Ok(()),
    };
    let message = format!("<{tag}> is \"{text}\", so the RobinX validator would read no game");
    Err(field.error(message).with_help(help))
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

//! Reads the constraints, in the validator's order, and stops where it stops.

use super::resources::{Directory, Resources};
use super::{MAX_CONSTRAINTS, at_most, expect_containers};
use crate::robinx::rule::{Bounds, Class, Games, Rule, Set, Side};
use crate::robinx::xml::Element;
use crate::{Error, limits};

/// Each container with its classes, in reading order.
pub(in crate::robinx) const CONTAINERS: [(&str, &[&str]); 6] = [
    ("BasicConstraints", &["BA1"]),
    ("CapacityConstraints", &["CA1", "CA2", "CA3", "CA4", "CA5"]),
    ("BreakConstraints", &["BR1", "BR2", "BR3", "BR4"]),
    ("GameConstraints", &["GA1", "GA2"]),
    ("FairnessConstraints", &["FA1", "FA2", "FA3", "FA4", "FA5", "FA6"]),
    ("SeparationConstraints", &["SE1", "SE2"]),
];

enum Fault {
    /// The validator drops this constraint and all after it, for this reason, and goes on.
    Dropped(String),
    Fatal(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

pub(super) fn read(constraints: Element, resources: &Resources) -> Result<Vec<Rule>, Error> {
    expect_containers(constraints, &CONTAINERS.map(|(container, _)| container));
    let mut elements = Vec::new();
    for (container, tags) in CONTAINERS {
        let Some(container) = constraints.child(container) else { continue };
        for &tag in tags {
            let of_class = container.children().filter(|element| element.tag() == tag);
            elements.extend(of_class.map(|element| (tag, element)));
        }
        for stray in container.children().filter(|element| !tags.contains(&element.tag())) {
            stray.warn_ignored(container);
        }
    }
    at_most(constraints, elements.len(), MAX_CONSTRAINTS, "constraints")?;
    let mut rules = Vec::new();
    for &(tag, element) in &elements {
        match (Reader { element, resources }).rule(tag) {
            Ok(rule) => rules.push(rule),
            Err(Fault::Fatal(error)) => return Err(error),
            Err(Fault::Dropped(reason)) => {
                let later = elements.len() - rules.len() - 1;
                element.warn(format!(
                    "<{tag}> {reason}; as in the RobinX validator, it is dropped, and so are the \
                     {later} constraints read after it"
                ));
                break;
            }
        }
    }
    let (teams, slots) = (resources.teams.ids.len(), resources.slots.ids.len());
    let efforts = rules.iter().map(|rule| rule.class.effort(teams, slots));
    let effort = efforts.fold(0, usize::saturating_add);
    at_most(constraints, effort, limits::COUNTED_CELLS, "cells for its constraints to count")?;
    Ok(rules)
}

struct Reader<'a> {
    element: Element<'a>,
    resources: &'a Resources,
}

impl Reader<'_> {
    fn rule(&self, tag: &'static str) -> Result<Rule, Fault> {
        let hard = self.choice("type", &[("HARD", true), ("SOFT", false)])?;
        let class = match &tag[..2] {
            "BA" => Class::Unscheduled,
            "CA" => self.capacity(tag)?,
            "BR" => self.breaks(tag)?,
            "GA" => self.game(tag)?,
            "FA" => self.fairness(tag)?,
            _ => self.separation(tag)?,
        };
        if matches!(class, Class::Unscored) {
            self.element.warn(format!("<{tag}> is ignored, as it is by the RobinX validator"));
        }
        Ok(Rule { tag, line: self.element.line(), hard, penalty: self.number("penalty")?, class })
    }

    fn capacity(&self, tag: &str) -> Result<Class, Fault> {
        let every = || self.choice("mode2", &[("GLOBAL", false), ("EVERY", true)]);
        Ok(match tag {
            "CA1" => {
                let (teams, side) = (self.teams("")?, self.side("mode")?);
                let games = Games { opponents: (0..teams.len()).collect(), teams, side };
                let (slots, bounds) = (self.slots("")?, self.bounds()?);
                Class::TeamGames { games, slots, each_opponent: false, bounds }
            }
            "CA2" => {
                let (games, slots) = (self.games("1", "2", "mode1")?, self.slots("")?);
                Class::TeamGames { games, slots, each_opponent: every()?, bounds: self.bounds()? }
            }
            "CA3" => {
                let games = self.games("1", "2", "mode1")?;
                let of_games = self.choice("mode2", &[("SLOTS", false), ("GAMES", true)])?;
                let length = usize::try_from(self.number("intp")?).ok().filter(|&n| n > 0);
                let length =
                    length.ok_or_else(|| self.element.error("<CA3> needs `intp` above 0"))?;
                if length > self.resources.slots.ids.len() {
                    self.warn_undefined("a window longer than the season");
                }
                Class::Windows { games, length, of_games, bounds: self.bounds()? }
            }
            "CA4" => {
                let (games, slots) = (self.games("1", "2", "mode1")?, self.slots("")?);
                Class::GroupGames { games, slots, each_slot: every()?, bounds: self.bounds()? }
            }
            _ => self.unscored(&["1", "2"])?,
        })
    }

    fn breaks(&self, tag: &str) -> Result<Class, Fault> {
        let (side, comparison) = match tag {
            "BR1" => (self.side("mode2")?, "mode1"),
            "BR2" => (Side::Either, "mode2"),
            "BR3" => {
                self.choice("mode1", &[("REGULAR", ()), ("GENERALIZED", ())])?;
                self.side("mode2")?;
                return self.unscored(&[""]);
            }
            _ => {
                self.comparison("mode")?;
                return self.unscored(&[""]);
            }
        };
        let (teams, slots) = (self.teams("")?, self.slots("")?);
        let exact = self.comparison(comparison)?.ok_or_else(|| {
            self.element.error(format!("`{comparison}` of <{tag}> can only be EQ or LEQ"))
        })?;
        if tag == "BR2" && self.element.attribute("homeMode").is_some_and(|mode| mode != "HA") {
            self.element.warn("`homeMode` of <BR2> is ignored: home and away breaks both count");
        }
        let max = self.number("intp")?;
        let bounds = Bounds { min: if exact { max } else { max.min(0) }, max };
        Ok(Class::Breaks { teams, slots, side, each_team: tag == "BR1", bounds })
    }

    fn game(&self, tag: &str) -> Result<Class, Fault> {
        if tag == "GA1" {
            let mut meetings = self.pairs("meetings", &self.resources.teams)?;
            meetings.sort_unstable();
            meetings.dedup();
            return Ok(Class::Meetings {
                meetings,
                slots: self.slots("")?,
                bounds: self.bounds()?,
            });
        }
        if self.element.list("slotGroups2").next().is_some() {
            self.element.warn("`slotGroups2` of <GA2> is ignored, as by the RobinX validator");
        }
        let later_slots = self.members("slots2", &self.resources.slots)?;
        Ok(Class::Conditional {
            when: (self.games("1", "2", "mode1")?, self.slots("1")?),
            then: (self.games("3", "4", "mode3")?, later_slots),
            required: self.choice("mode2", &[("EQ", true), ("NEQ", false)])?,
        })
    }

    fn fairness(&self, tag: &str) -> Result<Class, Fault> {
        let max = || self.number("intp");
        Ok(match tag {
            "FA1" => {
                Class::BreakRuns { teams: self.teams("")?, slots: self.slots("")?, max: max()? }
            }
            "FA2" => {
                let (teams, slots, side) = (self.teams("")?, self.slots("")?, self.side("mode")?);
                if !teams.is_full() {
                    self.warn_undefined("only some of the teams");
                }
                Class::Balance { teams, slots, side, max: max()? }
            }
            "FA6" => Class::Budget { slots: self.slots("")?, max: max()? },
            _ => self.unscored(&[""])?,
        })
    }

    fn separation(&self, tag: &str) -> Result<Class, Fault> {
        let teams = self.teams("")?;
        if tag == "SE2" {
            let slot_pairs = self.pairs("slotPairs", &self.resources.slots)?;
            return Ok(Class::SameOpponents { teams, slot_pairs });
        }
        let longest_gap = self.resources.slots.ids.len() as i64 - 2;
        if self.element.integer("max").is_ok_and(|max| max < longest_gap) {
            self.element.warn("`max` of <SE1> is ignored, as it is by the RobinX validator");
        }
        if ["mode", "mode1"].iter().any(|mode| self.element.attribute(mode) == Some("GAMES")) {
            self.element.warn("the mode GAMES of <SE1> is ignored: separation is counted in slots");
        }
        Ok(Class::Separation { teams, min: self.number("min")? })
    }

    /// An unknown id stops the reading even in a class that is never scored.
    fn unscored(&self, team_sets: &[&str]) -> Result<Class, Fault> {
        for suffix in team_sets {
            self.union(&self.resources.teams, suffix)?;
        }
        self.union(&self.resources.slots, "")?;
        Ok(Class::Unscored)
    }

    fn warn_undefined(&self, what: &str) {
        let tag = self.element.tag();
        self.element.warn(format!("the RobinX validator cannot score <{tag}> with {what}"));
    }

    fn number(&self, name: &str) -> Result<i64, Error> {
        self.element.lenient_integer(name)
    }

    fn bounds(&self) -> Result<Bounds, Error> {
        let min = if self.element.attribute("min").is_some() { self.number("min")? } else { -1 };
        Ok(Bounds { min, max: self.number("max")? })
    }

    fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<T, Fault> {
        let given = self.element.attribute(name);
        let given = given.ok_or_else(|| Fault::Dropped(format!("has no `{name}`")))?;
        let found = choices.iter().find(|(word, _)| *word == given).map(|&(_, value)| value);
        found.ok_or_else(|| {
            let words = choices.iter().map(|&(word, _)| word).collect::<Vec<_>>().join(", ");
            Fault::Dropped(format!("has {name}=\"{given}\", which is not one of {words}"))
        })
    }

    fn side(&self, name: &str) -> Result<Side, Fault> {
        self.choice(name, &[("H", Side::Home), ("A", Side::Away), ("HA", Side::Either)])
    }

    /// Whether it asks for equality; `None` for those that the validator reads and cannot score.
    fn comparison(&self, name: &str) -> Result<Option<bool>, Fault> {
        self.choice(name, &[("EQ", Some(true)), ("LEQ", Some(false)), ("GEQ", None), ("NEQ", None)])
    }

    fn games(&self, teams: &str, opponents: &str, side: &str) -> Result<Games, Fault> {
        let (teams, opponents) = (self.teams(teams)?, self.teams(opponents)?);
        Ok(Games { teams, opponents, side: self.side(side)? })
    }

    fn teams(&self, suffix: &str) -> Result<Set, Fault> {
        self.selection(&self.resources.teams, suffix)
    }

    fn slots(&self, suffix: &str) -> Result<Set, Fault> {
        self.selection(&self.resources.slots, suffix)
    }

    fn selection(&self, directory: &Directory, suffix: &str) -> Result<Set, Fault> {
        let set = self.union(directory, suffix)?;
        if set.is_clear() {
            let (tag, noun) = (self.element.tag(), directory.noun);
            self.element
                .warn(format!("<{tag}> has no `{noun}s{suffix}`: that means none, not all"));
        }
        Ok(set)
    }

    /// For instance `teams1` together with the members of `teamGroups1`.
    fn union(&self, directory: &Directory, suffix: &str) -> Result<Set, Fault> {
        let noun = directory.noun;
        let mut set = self.members(&format!("{noun}s{suffix}"), directory)?;
        for id in self.element.list(&format!("{noun}Groups{suffix}")) {
            let unknown = || Fault::Dropped(format!("names the unknown {noun} group {id}"));
            set.union_with(directory.group(id).ok_or_else(unknown)?);
        }
        Ok(set)
    }

    fn members(&self, name: &str, directory: &Directory) -> Result<Set, Fault> {
        let mut set = Set::with_capacity(directory.ids.len());
        for id in self.element.list(name) {
            set.insert(position(directory, id)?);
        }
        Ok(set)
    }

    fn pairs(&self, name: &str, directory: &Directory) -> Result<Vec<(usize, usize)>, Fault> {
        let pair = |entry: &str| {
            let malformed = || self.element.error(format!("\"{entry}\" in `{name}` is not a pair"));
            let (first, second) = entry.split_once(',').ok_or_else(malformed)?;
            Ok((position(directory, first)?, position(directory, second)?))
        };
        self.element.list(name).map(pair).collect()
    }
}

fn position(directory: &Directory, id: &str) -> Result<usize, Fault> {
    let unknown = || Fault::Dropped(format!("names the unknown {} {id}", directory.noun));
    directory.position(id).ok_or_else(unknown)
}

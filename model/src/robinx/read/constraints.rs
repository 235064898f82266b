//! Reads the constraints, in the validator's order.

use std::cell::RefCell;

use super::resources::{Directory, Resources};
use super::{MAX_CONSTRAINTS, at_most, expect_containers};
use crate::robinx::UnscoredConstraint;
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

/// The rules, and the constraints that are not scored. `outside` are those in no container.
pub(super) fn read<'a>(
    constraints: Element<'a>,
    outside: &[(&'static str, Element<'a>)],
    resources: &Resources,
) -> Result<(Vec<Rule>, Vec<UnscoredConstraint>), Error> {
    let elements = in_reading_order(constraints)?;
    at_most(constraints, elements.len(), MAX_CONSTRAINTS, "constraints")?;
    let end = elements.iter().position(|&(_, element)| has_old_spelling(element));
    let (scored, lost) = elements.split_at(end.unwrap_or(elements.len()));
    let rule = |&(tag, element)| Reader { element, resources, read: RefCell::default() }.rule(tag);
    let rules = scored.iter().map(rule).collect::<Result<Vec<_>, _>>()?;
    if let [(_, first), later @ ..] = lost {
        first.warn(format!(
            "<BR1> is spelt in an older way, with `breakMode`; as in the RobinX validator, it is \
             not scored, and nor are the {} constraints read after it",
            later.len()
        ));
    }
    for (tag, element) in outside {
        element.warn(format!(
            "<{tag}> lies outside <Constraints>; as in the RobinX validator, it is not scored"
        ));
    }
    let unread = lost.iter().chain(outside).map(|&(tag, element)| (tag, element.line()));
    let of_unscored_class = rules.iter().filter(|rule| matches!(rule.class, Class::Unscored));
    let unscored = of_unscored_class.map(|rule| (rule.tag, rule.line)).chain(unread);
    let mut unscored: Vec<_> =
        unscored.map(|(kind, line)| UnscoredConstraint { kind, line }).collect();
    unscored.sort_by_key(|constraint| constraint.line);
    let (teams, slots) = (resources.teams.ids.len(), resources.slots.ids.len());
    let efforts = rules.iter().map(|rule| rule.class.effort(teams, slots));
    let effort = efforts.fold(0, usize::saturating_add);
    at_most(constraints, effort, limits::COUNTED_CELLS, "cells for its constraints to count")?;
    Ok((rules, unscored))
}

/// The element's tag, if it is a class of constraint.
pub(super) fn class_of(element: Element) -> Option<&'static str> {
    CONTAINERS.iter().flat_map(|(_, tags)| *tags).copied().find(|&tag| tag == element.tag())
}

fn in_reading_order(constraints: Element) -> Result<Vec<(&'static str, Element)>, Error> {
    expect_containers(constraints, &CONTAINERS.map(|(container, _)| container))?;
    let mut elements = Vec::new();
    for (container, tags) in CONTAINERS {
        let Some(container) = constraints.child(container) else { continue };
        for &tag in tags {
            let of_class = container.children().filter(|element| element.tag() == tag);
            elements.extend(of_class.map(|element| (tag, element)));
        }
        for stray in container.children().filter(|element| !tags.contains(&element.tag())) {
            stray.pass_over(container, tags)?;
        }
    }
    Ok(elements)
}

/// The published CO_BR instances have it, and their scores leave out all from there on.
fn has_old_spelling(element: Element) -> bool {
    let has = |name| element.attribute(name).is_some();
    element.tag() == "BR1" && has("breakMode") && has("homeMode") && !has("mode1") && !has("mode2")
}

struct Reader<'a> {
    element: Element<'a>,
    resources: &'a Resources,
    /// The names of the attributes asked for so far.
    read: RefCell<Vec<String>>,
}

impl Reader<'_> {
    fn rule(&self, tag: &'static str) -> Result<Rule, Error> {
        let hard = self.choice("type", &[("HARD", true), ("SOFT", false)])?;
        let class = match &tag[..2] {
            "BA" => Class::Unscheduled,
            "CA" => self.capacity(tag)?,
            "BR" => self.breaks(tag)?,
            "GA" => self.game(tag)?,
            "FA" => self.fairness(tag)?,
            _ => self.separation(tag)?,
        };
        let penalty = self.number("penalty")?;
        self.element.expect_only(&[])?;
        if matches!(class, Class::Unscored) {
            self.element.warn(format!("as in the RobinX validator, <{tag}> is not scored"));
        } else {
            for name in self.element.other_attributes(&self.read.borrow())? {
                self.element.warn(format!("`{name}` of <{tag}> is ignored"));
            }
        }
        Ok(Rule { tag, line: self.element.line(), hard, penalty, class })
    }

    /// Notes that the class has an attribute of this name.
    fn key<'k>(&self, name: &'k str) -> &'k str {
        self.read.borrow_mut().push(name.to_owned());
        name
    }

    fn capacity(&self, tag: &str) -> Result<Class, Error> {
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
                Class::Windows { games, length, of_games, bounds: self.bounds()? }
            }
            "CA4" => {
                let (games, slots) = (self.games("1", "2", "mode1")?, self.slots("")?);
                Class::GroupGames { games, slots, each_slot: every()?, bounds: self.bounds()? }
            }
            _ => self.unscored(&["1", "2"])?,
        })
    }

    fn breaks(&self, tag: &str) -> Result<Class, Error> {
        let (side, comparison) = match tag {
            "BR1" => (self.side("mode2")?, "mode1"),
            "BR2" => (Side::Either, "mode2"),
            "BR3" => {
                self.choice("mode1", &[("REGULAR", ()), ("GENERALIZED", ())])?;
                self.side("mode2")?;
                return self.unscored(&[""]);
            }
            _ => {
                let comparisons = ["EQ", "NEQ", "LEQ", "GEQ", "LE", "GE"];
                self.choice("mode", &comparisons.map(|word| (word, ())))?;
                return self.unscored(&[""]);
            }
        };
        let (teams, slots) = (self.teams("")?, self.slots("")?);
        let exact = self.choice(comparison, &[("EQ", true), ("LEQ", false)])?;
        if tag == "BR2" {
            // Published instances have it, to no effect.
            self.key("mode1");
            if self.element.attribute(self.key("homeMode")).is_some_and(|mode| mode != "HA") {
                let warning = "`homeMode` of <BR2> is ignored: home and away breaks both count";
                self.element.warn(warning);
            }
        }
        let max = self.number("intp")?;
        let bounds = Bounds { min: if exact { max } else { max.min(0) }, max };
        Ok(Class::Breaks { teams, slots, side, each_team: tag == "BR1", bounds })
    }

    fn game(&self, tag: &str) -> Result<Class, Error> {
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
        if !self.element.ids("slotGroups2")?.is_empty() {
            let error = self.element.error("the RobinX validator ignores `slotGroups2` of <GA2>");
            return Err(error.with_help("list the slots in `slots2`"));
        }
        let later_slots = self.members("slots2", &self.resources.slots)?;
        Ok(Class::Conditional {
            when: (self.games("1", "2", "mode1")?, self.slots("1")?),
            then: (self.games("3", "4", "mode3")?, later_slots),
            required: self.choice("mode2", &[("EQ", true), ("NEQ", false)])?,
        })
    }

    fn fairness(&self, tag: &str) -> Result<Class, Error> {
        let max = || self.number("intp");
        Ok(match tag {
            "FA1" => {
                Class::BreakRuns { teams: self.teams("")?, slots: self.slots("")?, max: max()? }
            }
            "FA2" => {
                let (teams, slots, side) = (self.teams("")?, self.slots("")?, self.side("mode")?);
                Class::Balance { teams, slots, side, max: max()? }
            }
            "FA6" => Class::Budget { slots: self.slots("")?, max: max()? },
            _ => self.unscored(&[""])?,
        })
    }

    fn separation(&self, tag: &str) -> Result<Class, Error> {
        let teams = self.teams("")?;
        if tag == "SE2" {
            let slot_pairs = self.pairs("slotPairs", &self.resources.slots)?;
            return Ok(Class::SameOpponents { teams, slot_pairs });
        }
        let longest_gap = self.resources.slots.ids.len() as i64 - 2;
        if self.element.integer(self.key("max")).is_ok_and(|max| max < longest_gap) {
            self.element.warn("`max` of <SE1> is ignored, as it is by the RobinX validator");
        }
        let modes = ["mode", "mode1"].map(|mode| self.element.attribute(self.key(mode)));
        if modes.contains(&Some("GAMES")) {
            self.element.warn("the mode GAMES of <SE1> is ignored: separation is counted in slots");
        }
        Ok(Class::Separation { teams, min: self.number("min")? })
    }

    /// The validator checks the ids even of a class that it never scores.
    fn unscored(&self, team_sets: &[&str]) -> Result<Class, Error> {
        for suffix in team_sets {
            self.union(&self.resources.teams, suffix)?;
        }
        self.union(&self.resources.slots, "")?;
        Ok(Class::Unscored)
    }

    fn number(&self, name: &str) -> Result<i64, Error> {
        self.element.integer(self.key(name))
    }

    fn bounds(&self) -> Result<Bounds, Error> {
        let min = if self.element.attribute(self.key("min")).is_some() {
            self.number("min")?
        } else {
            -1
        };
        Ok(Bounds { min, max: self.number("max")? })
    }

    fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<T, Error> {
        let given = self.element.required_attribute(self.key(name))?;
        let found = choices.iter().find(|(word, _)| *word == given).map(|&(_, value)| value);
        found.ok_or_else(|| {
            let words = choices.iter().map(|&(word, _)| word).collect::<Vec<_>>().join(", ");
            self.element.malformed(name, &format!("one of {words}"))
        })
    }

    fn side(&self, name: &str) -> Result<Side, Error> {
        self.choice(name, &[("H", Side::Home), ("A", Side::Away), ("HA", Side::Either)])
    }

    fn games(&self, teams: &str, opponents: &str, side: &str) -> Result<Games, Error> {
        let (teams, opponents) = (self.teams(teams)?, self.teams(opponents)?);
        Ok(Games { teams, opponents, side: self.side(side)? })
    }

    fn teams(&self, suffix: &str) -> Result<Set, Error> {
        self.selection(&self.resources.teams, suffix)
    }

    fn slots(&self, suffix: &str) -> Result<Set, Error> {
        self.selection(&self.resources.slots, suffix)
    }

    fn selection(&self, directory: &Directory, suffix: &str) -> Result<Set, Error> {
        let set = self.union(directory, suffix)?;
        if set.is_clear() {
            let (tag, noun) = (self.element.tag(), directory.noun);
            self.element
                .warn(format!("<{tag}> has no `{noun}s{suffix}`: that means none, not all"));
        }
        Ok(set)
    }

    /// For instance `teams1` together with the members of `teamGroups1`.
    fn union(&self, directory: &Directory, suffix: &str) -> Result<Set, Error> {
        let noun = directory.noun;
        let mut set = self.members(&format!("{noun}s{suffix}"), directory)?;
        for id in self.element.ids(self.key(&format!("{noun}Groups{suffix}")))? {
            set.union_with(directory.group(self.element, id)?);
        }
        Ok(set)
    }

    fn members(&self, name: &str, directory: &Directory) -> Result<Set, Error> {
        let mut set = Set::with_capacity(directory.ids.len());
        for id in self.element.ids(self.key(name))? {
            set.insert(directory.position(self.element, id)?);
        }
        Ok(set)
    }

    fn pairs(&self, name: &str, directory: &Directory) -> Result<Vec<(usize, usize)>, Error> {
        let position = |id| directory.position(self.element, id);
        let pairs = self.element.id_pairs(self.key(name))?;
        if pairs.is_empty() {
            self.element.warn(format!("<{}> has no `{name}`", self.element.tag()));
        }
        pairs.into_iter().map(|(a, b)| Ok((position(a)?, position(b)?))).collect()
    }
}

//! The teams, slots, leagues and groups that the rest of an instance refers to by id.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::at_most;
use crate::robinx::rule::Set;
use crate::robinx::xml::Element;
use crate::robinx::{Entrant, Group};
use crate::{Error, limits};
use matchday_search::problem::{Round, Team};

pub(super) struct Resources {
    pub entrants: Vec<Entrant>,
    /// Without their formats.
    pub leagues: BTreeMap<i64, Group>,
    pub teams: Directory,
    pub slots: Directory,
}

/// The ids of teams or of slots, and their groups.
pub(super) struct Directory {
    /// `team` or `slot`.
    pub noun: &'static str,
    /// Sorted.
    pub ids: Vec<i64>,
    groups: HashMap<i64, Set>,
}

impl Resources {
    pub fn read(resources: Element) -> Result<Self, Error> {
        let lists = ["LeagueGroups", "Leagues", "TeamGroups", "Teams", "SlotGroups", "Slots"];
        resources.expect_only(&lists)?;
        let listed = |list, item| by_id(resources.items(list, item)?);
        let (teams, slots) = (listed("Teams", "team")?, listed("Slots", "slot")?);
        at_most(resources, teams.len(), limits::TEAMS, "teams")?;
        at_most(resources, slots.len(), limits::ROUNDS, "slots")?;
        if teams.len() < 2 || slots.is_empty() {
            return Err(resources.error("an instance needs at least two teams and one slot"));
        }
        if let Some((expected, (_, slot))) = (0..).zip(&slots).find(|(at, (id, _))| at != *id) {
            let error = slot.error(format!("there is no slot with id {expected}"));
            return Err(error.with_help("number the slots from 0, without gaps"));
        }
        let empty_league = |(id, league): (i64, Element)| {
            let name = league.attribute("name").unwrap_or_default().trim().to_owned();
            (id, Group { name, teams: Vec::new(), legs: 0, mode: None })
        };
        let mut leagues: BTreeMap<_, _> =
            listed("Leagues", "league")?.into_iter().map(empty_league).collect();
        for (position, team) in teams.values().enumerate() {
            let id = team.integer("league")?;
            let missing = || team.error(format!("there is no league {id}"));
            leagues.get_mut(&id).ok_or_else(missing)?.teams.push(position);
        }
        Ok(Self {
            entrants: entrants(&teams),
            leagues,
            teams: Directory::new(
                "team",
                &teams,
                &listed("TeamGroups", "teamGroup")?,
                "teamGroups",
            )?,
            slots: Directory::new(
                "slot",
                &slots,
                &listed("SlotGroups", "slotGroup")?,
                "slotGroup",
            )?,
        })
    }

    pub fn team(&self, element: Element, attribute: &str) -> Result<Team, Error> {
        self.teams.named_by(element, attribute)
    }

    pub fn slot(&self, element: Element, attribute: &str) -> Result<Round, Error> {
        self.slots.named_by(element, attribute)
    }
}

impl Directory {
    fn new(
        noun: &'static str,
        members: &BTreeMap<i64, Element>,
        groups: &BTreeMap<i64, Element>,
        membership: &str,
    ) -> Result<Self, Error> {
        let mut groups: HashMap<i64, Set> =
            groups.keys().map(|&id| (id, Set::with_capacity(members.len()))).collect();
        for (position, member) in members.values().enumerate() {
            member.other_attributes(&[membership])?;
            for id in member.ids(membership)? {
                let missing = || member.error(format!("there is no {noun} group {id}"));
                groups.get_mut(&id).ok_or_else(missing)?.insert(position);
            }
        }
        Ok(Self { noun, ids: members.keys().copied().collect(), groups })
    }

    /// An unknown id is an error at `element`.
    pub fn position(&self, element: Element, id: i64) -> Result<usize, Error> {
        let missing = |_| element.error(format!("there is no {} {id}", self.noun));
        self.ids.binary_search(&id).map_err(missing)
    }

    pub fn group(&self, element: Element, id: i64) -> Result<&Set, Error> {
        let missing = || element.error(format!("there is no {} group {id}", self.noun));
        self.groups.get(&id).ok_or_else(missing)
    }

    fn named_by(&self, element: Element, attribute: &str) -> Result<usize, Error> {
        self.position(element, element.integer(attribute)?)
    }
}

fn by_id(elements: Vec<Element>) -> Result<BTreeMap<i64, Element>, Error> {
    let mut by_id = BTreeMap::new();
    for element in elements {
        let id = element.integer("id")?;
        if by_id.insert(id, element).is_some() {
            return Err(element.error(format!("two <{}> elements have id {id}", element.tag())));
        }
    }
    Ok(by_id)
}

fn entrants(teams: &BTreeMap<i64, Element>) -> Vec<Entrant> {
    let mut taken = HashSet::new();
    let entrant = |(&id, team): (&i64, &Element)| {
        let mut name = match team.attribute("name").unwrap_or_default().trim() {
            "" => format!("Team {id}"),
            name => name.to_owned(),
        };
        while !taken.insert(name.clone()) {
            name = format!("{name} ({id})");
        }
        Entrant { id, name }
    };
    teams.iter().map(entrant).collect()
}

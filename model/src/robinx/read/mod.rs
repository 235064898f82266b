//! Reads an instance file.

mod constraints;
mod resources;
mod unscorable;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::values;
use super::xml::{Element, Xml};
use super::{AdditionalGame, GameMode, Group, Instance, Objective};
use crate::{Error, ErrorKind, limits};
pub(super) use constraints::CONTAINERS;
use matchday_search::problem::Cost;
use resources::Resources;

const MAX_CONSTRAINTS: usize = 200_000;

pub(super) fn instance(text: &str) -> Result<Instance, Error> {
    let xml = Xml::parse(text)?;
    let root = xml.root("Instance")?;
    let parts = ["MetaData", "Structure", "ObjectiveFunction", "Data", "Resources", "Constraints"];
    let mut outside = Vec::new();
    for other in root.other_children(&parts) {
        match constraints::class_of(other) {
            // Published instances have constraints here, and their scores leave them out.
            Some(tag) => outside.push((tag, other)),
            None => other.pass_over(root, &parts)?,
        }
    }
    let resources = Resources::read(root.required("Resources")?)?;
    let structure = root.required("Structure")?;
    let leagues = leagues(structure, &resources)?;
    let additional_games = additional_games(structure, &resources)?;
    let round_robin = |league: &Group| {
        league.legs.saturating_mul(league.teams.len() * league.teams.len().saturating_sub(1) / 2)
    };
    let games = leagues.iter().map(round_robin).fold(additional_games.len(), usize::saturating_add);
    at_most(structure, games, limits::MATCHES, "games")?;

    let pair = |at: Element| Ok((resources.team(at, "team1")?, resources.team(at, "team2")?));
    let cell = |at: Element| Ok((pair(at)?, resources.slot(at, "slot")?));
    let data = root.child("Data");
    if let Some(data) = data {
        expect_containers(data, &["Distances", "COEWeights", "Costs"])?;
    }
    let items = |list, item| data.map_or(Ok(Vec::new()), |data| data.items(list, item));
    let name = root.child("MetaData").and_then(|meta| meta.child("InstanceName"));
    let function = root.required("ObjectiveFunction")?;
    let (rules, unscored) = constraints::read(root.required("Constraints")?, &outside, &resources)?;
    let instance = Instance {
        name: name.map(Element::text).unwrap_or_default(),
        objective: objective(function)?,
        distances: table(items("Distances", "distance")?, "dist", pair)?,
        carry_over_weights: table(items("COEWeights", "COEWeight")?, "weight", pair)?,
        costs: table(items("Costs", "cost")?, "cost", cell)?,
        rules,
        unscored,
        slots: resources.slots.ids.len(),
        teams: resources.entrants,
        leagues,
        additional_games,
        file: None,
        fingerprint: Default::default(),
        warnings: Vec::new(),
    };
    for (line, what) in unscorable::parts(&instance, function.line()) {
        xml.warn(line, format!("the RobinX validator cannot score {what}"));
    }
    Ok(Instance { warnings: xml.warnings(), ..instance })
}

fn at_most(place: Element, count: usize, limit: usize, what: &str) -> Result<(), Error> {
    if count <= limit {
        return Ok(());
    }
    let message = format!("the instance has {count} {what}, and the limit is {limit}");
    Err(Error::new(ErrorKind::Limit, message).at_line(place.line()))
}

fn expect_containers(parent: Element, containers: &[&str]) -> Result<(), Error> {
    parent.expect_only(containers)?;
    for missing in containers.iter().filter(|tag| parent.child(tag).is_none()) {
        parent.warn(format!("<{missing}> is missing; the RobinX validator needs it, even empty"));
    }
    Ok(())
}

fn leagues(structure: Element, resources: &Resources) -> Result<Vec<Group>, Error> {
    let mut formats: BTreeMap<i64, Element> = BTreeMap::new();
    structure.required("Format")?;
    let parts = ["Format", "AdditionalGames"];
    for other in structure.other_children(&parts).into_iter().filter(|e| e.tag() != "Format") {
        other.pass_over(structure, &parts)?;
    }
    for format in structure.children().filter(|child| child.tag() == "Format") {
        format.expect_only(&["numberRoundRobin", "compactness", "gameMode"])?;
        for id in format.ids("leagueIds")? {
            if !resources.leagues.contains_key(&id) {
                return Err(format.error(format!("there is no league {id}")));
            }
            if formats.insert(id, format).is_some_and(|other| !other.is(format)) {
                return Err(format.error(format!("league {id} has two formats")));
            }
        }
    }
    let mut idle_mode_line = None;
    let mut leagues = Vec::new();
    for (id, league) in resources.leagues.iter().filter(|(_, league)| !league.teams.is_empty()) {
        let missing = || structure.error(format!("no <Format> has league {id} in its `leagueIds`"));
        let format = *formats.get(id).ok_or_else(missing)?;
        let legs = format.required("numberRoundRobin")?;
        let legs =
            values::integer(&legs.text()).and_then(|count| u16::try_from(count).ok()).ok_or_else(
                || legs.error(format!("<numberRoundRobin> is \"{}\", not a count", legs.text())),
            )?;
        let mut league = Group { legs: legs.into(), mode: game_mode(format)?, ..league.clone() };
        if legs < 2 && league.mode.take().is_some() {
            format.warn("a game mode says nothing of fewer than two round robins");
            idle_mode_line.get_or_insert(format.line());
        }
        if let Some(line) = idle_mode_line.filter(|_| league.mode.is_some()) {
            let message = format!(
                "the RobinX validator ignores this game mode, as it does any after that of line \
                 {line}, whose league has fewer than two round robins"
            );
            return Err(format.error(message).with_help("make the earlier game mode NULL"));
        }
        let blocks = league.mode.map_or(0, |mode| legs - u16::from(mode == GameMode::Phased));
        let (needed, slots) =
            (usize::from(blocks) * league.leg_length(), resources.slots.ids.len());
        if needed > slots {
            let message = format!("the game mode needs {needed} slots, and there are {slots}");
            return Err(format.error(message));
        }
        leagues.push(league);
    }
    Ok(leagues)
}

fn game_mode(format: Element) -> Result<Option<GameMode>, Error> {
    let Some(mode) = format.child("gameMode") else { return Ok(None) };
    Ok(Some(match mode.text().as_str() {
        "" | "NULL" | "NP" => return Ok(None),
        "P" => GameMode::Phased,
        "M" => GameMode::Mirrored,
        "I" => GameMode::Inverted,
        "E" => GameMode::English,
        "F" => GameMode::French,
        other => {
            let error = mode.error(format!("\"{other}\" is not a game mode"));
            return Err(error.with_help("use P, M, I, E, F or NULL"));
        }
    }))
}

fn additional_games(
    structure: Element,
    resources: &Resources,
) -> Result<Vec<AdditionalGame>, Error> {
    let read = |game: Element| {
        let teams = (resources.team(game, "team1")?, resources.team(game, "team2")?);
        if teams.0 == teams.1 {
            return Err(game.error("a team cannot play itself"));
        }
        Ok(AdditionalGame { teams, either_venue: is_venue_free(game)? })
    };
    structure.items("AdditionalGames", "game")?.into_iter().map(read).collect()
}

fn is_venue_free(game: Element) -> Result<bool, Error> {
    game.other_attributes(&["noHome"])?;
    match game.attribute("noHome").unwrap_or_default().trim().to_lowercase().as_str() {
        "" | "true" => Ok(true),
        "false" => {
            game.warn("noHome=\"false\" leaves the venue free; only noHome=\"0\" fixes the host");
            Ok(true)
        }
        _ => Ok(game.integer("noHome")? != 0),
    }
}

fn objective(function: Element) -> Result<Objective, Error> {
    function.expect_only(&["Objective"])?;
    let objective = function.required("Objective")?;
    Ok(match objective.text().as_str() {
        "SC" | "NONE" => Objective::Penalties,
        "TR" => Objective::Travel,
        "BM" => Objective::Breaks,
        "CO" => Objective::CarryOver,
        "CR" => Objective::Costs,
        other => {
            let error = objective.error(format!("\"{other}\" is not an objective"));
            return Err(error.with_help("use BM, CO, CR, TR, SC or NONE"));
        }
    })
}

fn table<K: Ord>(
    entries: Vec<Element>,
    value: &str,
    key: impl Fn(Element) -> Result<K, Error>,
) -> Result<BTreeMap<K, Cost>, Error> {
    let mut table = BTreeMap::new();
    for element in entries {
        let number = element.truncated_integer(value)?;
        match table.entry(key(element)?) {
            Entry::Vacant(entry) => drop(entry.insert(number)),
            Entry::Occupied(entry) if *entry.get() == number => {}
            Entry::Occupied(_) => {
                element.warn(format!("<{}> is given twice; the first stands", element.tag()));
            }
        }
    }
    Ok(table)
}

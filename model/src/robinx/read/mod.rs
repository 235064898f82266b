//! Reads an instance file.

mod constraints;
mod resources;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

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
    root.expect_only(&parts);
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
        expect_containers(data, &["Distances", "COEWeights", "Costs"]);
    }
    let items = |list, item| data.map(|data| data.items(list, item)).unwrap_or_default();
    let name = root.child("MetaData").and_then(|meta| meta.child("InstanceName"));
    Ok(Instance {
        name: name.map(Element::text).unwrap_or_default().to_owned(),
        objective: objective(root.required("ObjectiveFunction")?)?,
        distances: table(items("Distances", "distance"), "dist", pair)?,
        carry_over_weights: table(items("COEWeights", "COEWeight"), "weight", pair)?,
        costs: table(items("Costs", "cost"), "cost", cell)?,
        rules: constraints::read(root.required("Constraints")?, &resources)?,
        slots: resources.slots.ids.len(),
        teams: resources.entrants,
        leagues,
        additional_games,
        file: None,
        warnings: xml.warnings(),
    })
}

fn at_most(place: Element, count: usize, limit: usize, what: &str) -> Result<(), Error> {
    if count <= limit {
        return Ok(());
    }
    let message = format!("the instance has {count} {what}, and the limit is {limit}");
    Err(Error::new(ErrorKind::Limit, message).at_line(place.line()))
}

fn expect_containers(parent: Element, containers: &[&str]) {
    parent.expect_only(containers);
    for missing in containers.iter().filter(|tag| parent.child(tag).is_none()) {
        parent.warn(format!("<{missing}> is missing; the RobinX validator needs it, even empty"));
    }
}

fn leagues(structure: Element, resources: &Resources) -> Result<Vec<Group>, Error> {
    let mut formats: BTreeMap<i64, Element> = BTreeMap::new();
    structure.required("Format")?;
    for format in structure.children().filter(|child| child.tag() != "AdditionalGames") {
        if format.tag() != "Format" {
            format.warn_ignored(structure);
            continue;
        }
        format.expect_only(&["numberRoundRobin", "compactness", "gameMode"]);
        for entry in format.list("leagueIds") {
            let id = entry.parse().ok().filter(|id| resources.leagues.contains_key(id));
            let id = id.ok_or_else(|| format.error(format!("there is no league {entry}")))?;
            if formats.insert(id, format).is_some_and(|other| other.line() != format.line()) {
                return Err(format.error(format!("league {id} has two formats")));
            }
        }
    }
    let mut modes_count = true;
    let mut leagues = Vec::new();
    for (id, league) in resources.leagues.iter().filter(|(_, league)| !league.teams.is_empty()) {
        let missing = || structure.error(format!("no <Format> has league {id} in its `leagueIds`"));
        let format = *formats.get(id).ok_or_else(missing)?;
        let legs = format.required("numberRoundRobin")?;
        let legs = legs.text().parse::<u16>().map_err(|_| {
            legs.error(format!("<numberRoundRobin> is \"{}\", not a count", legs.text()))
        })?;
        let mut league = Group { legs: legs.into(), mode: game_mode(format)?, ..league.clone() };
        modes_count &= league.mode.is_none() || legs > 1;
        if !modes_count && league.mode.take().is_some() {
            format.warn(
                "the game mode is ignored: the validator stops checking modes at the first league \
                 that has one and fewer than two round robins",
            );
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
    Ok(Some(match mode.text() {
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
        let no_home = game.attribute("noHome").unwrap_or_default().trim();
        if no_home.eq_ignore_ascii_case("false") {
            game.warn("noHome=\"false\" leaves the venue free; only noHome=\"0\" fixes the host");
        }
        Ok(AdditionalGame { teams, either_venue: no_home.parse() != Ok(0) })
    };
    structure.items("AdditionalGames", "game").into_iter().map(read).collect()
}

fn objective(function: Element) -> Result<Objective, Error> {
    function.expect_only(&["Objective"]);
    let objective = function.required("Objective")?;
    Ok(match objective.text() {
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
        let number = element.lenient_integer(value)?;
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

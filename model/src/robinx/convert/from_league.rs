//! Writes a league as a RobinX instance.

use super::elements::{ids, list};
use super::league_rules::Constraints;
use super::{Conversion, Losses};
use crate::Error;
use crate::league::resolved::Division;
use crate::league::{League, Objective, Order};
use crate::robinx::Instance;
use crate::robinx::xml::escape;

/// A league keeps its costs in thousandths.
const ONE: i64 = 1_000;

impl Conversion {
    /// The league's fixture, with the rules about teams, as a RobinX instance. It fails for a league
    /// with times or courts, or in which the solver picks who meets.
    pub fn from_league(league: &League) -> Result<Self, Error> {
        let has_fixed_matches = league.listed.is_some() || league.is_round_robins();
        let has_times = !league.calendar.slots.is_empty()
            || league.has_days_of_rounds()
            || league.teams.iter().any(|team| team.weekday.is_some() || team.home_dates.is_some());
        if has_times
            || !has_fixed_matches
            || league.placeholders().len() > 0
            || league.is_under_way()
        {
            let error = Error::invalid(
                "RobinX has only rounds and a fixed list of matches, so it cannot hold this league",
            )
            .with_help(
                "convert a copy without the keys for times, courts, crews by the clock, \
                 `games`, `crossover`, `never-meet`, `placeholders`, `postponed` and `withdrawn`",
            );
            return Err(match league.files().first() {
                Some(file) => error.in_file(file),
                None => error,
            });
        }
        let mut losses = Losses::default();
        if !league.referees.is_empty() {
            losses.add("the referees", "RobinX has no referees");
        }
        if !league.calendar.days.is_empty() || league.decided_days().next().is_some() {
            losses.add("the dates", "RobinX has slots without days; rules by date become slots");
        }
        let factor = factor(league);
        if factor > 1 {
            let cause =
                format!("RobinX has whole numbers only, so they are multiplied by {factor}");
            losses.add("decimal costs", cause);
        }
        let mut constraints = Constraints::new(league, ONE / factor);
        for requirement in &league.requirements {
            if let Err(cause) = constraints.require(requirement) {
                losses.add(format!("`{}`", requirement.name), cause);
            }
        }
        let format =
            |(id, division)| format_of(league, id, division, &mut constraints, &mut losses);
        let formats: String = league.divisions.iter().enumerate().map(format).collect();
        let (objective, data) = objective(league, factor, &mut constraints, &mut losses);
        let listed = league.listed.iter().flatten().flat_map(|(pair, &times)| vec![pair; times]);
        let games = listed.map(|(a, b)| format!(r#"<game team1="{a}" team2="{b}" noHome="0"/>"#));
        let (name, games) = (escape(league.name()), list("AdditionalGames", games));
        let (resources, constraints) = (resources(league), constraints.containers());
        let text = format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<Instance>
  <MetaData>
    <InstanceName>{name}</InstanceName>
  </MetaData>
  <Structure>
{formats}{games}  </Structure>
  <ObjectiveFunction>
    <Objective>{objective}</Objective>
  </ObjectiveFunction>
  <Data>
{data}  </Data>
  <Resources>
{resources}  </Resources>
  <Constraints>
{constraints}  </Constraints>
</Instance>
"#
        );
        let instance = Instance::parse(&text).map_err(|error| {
            Error::new(error.kind(), format!("as a RobinX instance: {}", error.message()))
        })?;
        Ok(losses.with(text, instance.warnings()))
    }
}

fn weight(league: &League, objective: Objective) -> Option<i64> {
    league.objective.iter().find(|(term, _)| *term == objective).map(|&(_, weight)| weight)
}

/// The least power of ten that makes every cost that is carried over whole.
fn factor(league: &League) -> i64 {
    let about_teams = league.requirements.iter().filter(|r| Constraints::concerns_teams(&r.rule));
    let travel = weight(league, Objective::TeamTravel).zip(league.distances.grounds.as_ref());
    let legs =
        travel.iter().flat_map(|(weight, km)| km.iter().flatten().map(move |km| km * weight));
    let costs: Vec<i64> = about_teams.filter_map(|rule| rule.penalty).chain(legs).collect();
    let suffices = |factor: &i64| costs.iter().all(|cost| cost % (ONE / factor) == 0);
    [1, 10, 100].into_iter().find(suffices).unwrap_or(ONE)
}

fn format_of(
    league: &League,
    id: usize,
    division: &Division,
    constraints: &mut Constraints,
    losses: &mut Losses,
) -> String {
    let legs = if league.listed.is_some() { 0 } else { division.legs.len() };
    let teams = division.teams.len();
    let tight = division.rounds() == legs * (teams + teams % 2 - 1);
    let mode = match division.order {
        _ if legs < 2 || !tight => "NULL",
        Order::Free => "NULL",
        Order::Phased => "P",
        Order::Mirrored => "M",
        Order::English => "E",
        Order::French => "F",
        Order::Inverted => "I",
    };
    // A game mode knows nothing of spare rounds, so such legs are spelt out.
    if legs >= 2 && !tight && division.order != Order::Free {
        constraints.spell_out_legs(division);
        if legs > 2 && division.order != Order::Phased {
            losses.add("the swap of venues from leg to leg", "RobinX mirrors no spare rounds");
        }
    }
    if division.rounds() < league.rounds {
        constraints.forbid(&division.teams, &ids(division.rounds()..league.rounds));
    }
    let compactness = if tight && division.rounds() == league.rounds { "C" } else { "R" };
    format!(
        r#"    <Format leagueIds="{id}">
      <numberRoundRobin>{legs}</numberRoundRobin>
      <compactness>{compactness}</compactness>
      <gameMode>{mode}</gameMode>
    </Format>
"#
    )
}

/// The objective's code, and the contents of `Data`.
fn objective(
    league: &League,
    factor: i64,
    constraints: &mut Constraints,
    losses: &mut Losses,
) -> (&'static str, String) {
    let teams = league.teams.len();
    let table = |tag: &str, key: &str, value: &dyn Fn(usize, usize) -> i64| -> Vec<String> {
        let entry = |(a, b)| format!(r#"<{tag} team1="{a}" team2="{b}" {key}="{}"/>"#, value(a, b));
        (0..teams * teams).map(|at| entry((at / teams, at % teams))).collect()
    };
    let (mut code, mut distances, mut weights) = ("SC", Vec::new(), Vec::new());
    let only_one =
        league.objective.iter().filter(|(term, _)| !term.is_about_referees()).count() == 1;
    for &(term, weight) in &league.objective {
        let name = format!("the objective `{}`", crate::league::file::word(term));
        match (term, &league.distances.grounds) {
            (Objective::TeamTravel, Some(km)) => {
                code = "TR";
                distances = table("distance", "dist", &|a, b| km[a][b] * weight / (ONE / factor));
            }
            (Objective::CarryOver, _) if self::weight(league, Objective::TeamTravel).is_some() => {
                losses.add(name, "RobinX takes travel or carry-over, not both");
            }
            (Objective::CarryOver, _) => {
                code = "CO";
                if weight * factor != 1 {
                    weights = table("COEWeight", "weight", &|_, _| weight * factor);
                }
            }
            (Objective::Breaks, _) if only_one && weight * factor == 1 => code = "BM",
            (Objective::Breaks, _) => constraints.charge_breaks(weight * ONE),
            _ => losses.add(name, "RobinX has no referees"),
        }
    }
    (code, list("Distances", distances) + &list("COEWeights", weights) + &list("Costs", []))
}

fn resources(league: &League) -> String {
    let leagues = league.divisions.iter().enumerate().map(|(id, division)| {
        let name = escape(division.name.as_deref().unwrap_or(league.name()));
        format!(r#"<league id="{id}" name="{name}"/>"#)
    });
    let teams = league.teams.iter().enumerate().map(|(id, team)| {
        format!(r#"<team id="{id}" league="{}" name="{}"/>"#, team.division, escape(&team.name))
    });
    let slots =
        (0..league.rounds).map(|id| format!(r#"<slot id="{id}" name="Round {}"/>"#, id + 1));
    let lists = [
        list("LeagueGroups", []),
        list("Leagues", leagues),
        list("TeamGroups", []),
        list("Teams", teams),
        list("SlotGroups", []),
        list("Slots", slots),
    ];
    lists.concat()
}

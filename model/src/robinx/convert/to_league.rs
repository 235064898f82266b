//! Writes a RobinX instance as a league file.

use super::{Conversion, Losses};
use crate::league::{self, City, Decided, Division, League, LeagueBuilder, Order, Season, Team};
use crate::robinx::{GameMode, Group, Instance, Objective, UnscoredConstraint};
use crate::world::Memory;
use crate::{Error, limits};
use matchday_search::problem::Game;

impl Conversion {
    /// The instance as a league file, with each constraint that has a rule of the same deviation.
    ///
    /// It fails if no league has the instance's games.
    pub fn from_instance(instance: &Instance) -> Result<Self, Error> {
        let mut losses = Losses::default();
        let games = instance.games();
        let mut league = instance.season(&games, &mut losses).map_err(|e| instance.locate(e))?;
        league = instance.carry_objective(league, &mut losses);
        if !instance.name.is_empty() {
            league = league.name(&instance.name);
        }
        let without_byes = 2 * games.len() == instance.teams.len() * instance.slots;
        for rule in instance.rules.iter() {
            match instance.rules_for(rule, without_byes) {
                Ok(rules) => league = rules.into_iter().fold(league, LeagueBuilder::rule),
                Err(cause) => {
                    losses.add(format!("line {}", rule.line), format!("{} {cause}", rule.tag))
                }
            }
        }
        for UnscoredConstraint { kind, line } in &instance.unscored {
            losses.add(
                format!("line {line}"),
                format!("the RobinX validator does not score this {kind}"),
            );
        }
        let text = league.to_toml();
        let league = League::from_toml_in(&Memory::default(), &text).map_err(|error| {
            instance.locate(Error::new(error.kind(), format!("as a league: {}", error.message())))
        })?;
        Ok(losses.with(text, league.warnings()))
    }
}

impl Instance {
    fn season(&self, games: &[Game], losses: &mut Losses) -> Result<LeagueBuilder, Error> {
        if !self.additional_games.is_empty() || self.leagues.iter().any(|league| league.legs == 0) {
            return self.listed_season(games, losses);
        }
        let mut league = League::builder().teams(self.teams());
        for (number, group) in (1..).zip(&self.leagues) {
            let spare = self.spare_slots(group.legs * group.leg_length())?;
            let order = order(group, spare, losses);
            if self.leagues.len() == 1 {
                let season = Season::new().legs(group.legs).order(order);
                return Ok(league
                    .season(Season { spare_rounds: Some(spare).filter(|&n| n > 0), ..season }));
            }
            let namesakes = self.leagues.iter().filter(|other| other.name == group.name).count();
            let name = match namesakes > 1 || group.name.is_empty() {
                true => format!("Division {number}"),
                false => group.name.clone(),
            };
            group.teams.iter().for_each(|&team| league.teams[team].division = Some(name.clone()));
            league = league
                .division(Division::new(name).legs(group.legs).order(order).spare_rounds(spare));
        }
        Ok(league)
    }

    fn listed_season(&self, games: &[Game], losses: &mut Losses) -> Result<LeagueBuilder, Error> {
        if games.iter().any(|game| game.either_venue) {
            return Err(Error::invalid(
                "a league is made of round robins, or lists each match with its host; this \
                 instance has additional games, and games whose host is open",
            ));
        }
        if self.leagues.iter().any(|league| league.mode.is_some()) {
            losses.add("the game mode", "a league that lists its matches has no legs");
        }
        let mut counts = vec![0; self.teams.len()];
        games.iter().flat_map(|game| [game.home, game.away]).for_each(|team| counts[team] += 1);
        let spare = self.spare_slots(counts.into_iter().max().unwrap_or(0))?;
        let season = Season::new().round_robin(false).spare_rounds(spare);
        let name = |team: usize| &self.teams[team].name;
        let fixture = games.iter().map(|game| Decided::new(name(game.home), name(game.away)));
        Ok(fixture
            .fold(League::builder().teams(self.teams()).season(season), LeagueBuilder::decided))
    }

    fn spare_slots(&self, needed: usize) -> Result<usize, Error> {
        self.slots.checked_sub(needed).ok_or_else(|| {
            let slots = self.slots;
            Error::invalid(format!("a league plays all its games, which take {needed} rounds; the instance has {slots} slots"))
        })
    }

    fn carry_objective(&self, league: LeagueBuilder, losses: &mut Losses) -> LeagueBuilder {
        let (name, cause) = match self.objective {
            Objective::Penalties => return league,
            Objective::Breaks => return league.minimise(league::Objective::Breaks, 1),
            Objective::CarryOver if self.carry_over_weights.values().all(|&weight| weight == 1) => {
                return league.minimise(league::Objective::CarryOver, 1);
            }
            Objective::CarryOver => ("CO", "a league's carry-over has no weights"),
            Objective::Costs => ("CR", "a league has no cost for a match in a round"),
            Objective::Travel => match self.symmetric_distances() {
                Some(distances) => return self.with_travel(league, distances),
                None => ("TR", "a league's distances are the same both ways, and 0 within a city"),
            },
        };
        losses.add(format!("the objective {name}"), cause);
        league
    }

    fn symmetric_distances(&self) -> Option<Vec<([usize; 2], f64)>> {
        let mut distances = Vec::new();
        for (a, b) in (0..self.teams.len()).flat_map(|a| (a..self.teams.len()).map(move |b| (a, b)))
        {
            let km = self.distance(a, b).ok().filter(|&km| self.distance(b, a) == Ok(km))?;
            let most = if a == b { 0 } else { limits::MEASURE as i64 };
            (0..=most).contains(&km).then_some(())?;
            distances.extend((a != b).then_some(([a, b], km as f64)));
        }
        Some(distances)
    }

    /// Each team gets a city of its own name.
    fn with_travel(
        &self,
        mut league: LeagueBuilder,
        distances: Vec<([usize; 2], f64)>,
    ) -> LeagueBuilder {
        league.cities = self.teams().map(City::new).collect();
        league.teams.iter_mut().for_each(|team: &mut Team| team.city = Some(team.name.clone()));
        for (teams, km) in distances {
            league = league.distance(teams.map(|team| &self.teams[team].name), km);
        }
        league.minimise(league::Objective::TeamTravel, 1)
    }
}

fn order(group: &Group, spare: usize, losses: &mut Losses) -> Order {
    match group.mode {
        None => Order::Free,
        Some(_) if spare > 0 => {
            losses.add(
                "the game mode",
                "a league shares spare rounds among its legs; RobinX does not",
            );
            Order::Free
        }
        Some(GameMode::Phased) => Order::Phased,
        Some(GameMode::Mirrored) => Order::Mirrored,
        Some(GameMode::Inverted) => Order::Inverted,
        Some(GameMode::English) => Order::English,
        Some(GameMode::French) => Order::French,
    }
}

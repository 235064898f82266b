//! Lowers an instance to a [`Problem`] whose solutions are its schedules of infeasibility 0.

mod builder;
mod rules;

use std::collections::BTreeMap;

use super::rule::Class;
use super::{GameMode, Group, Instance, Objective};
use crate::Error;
use builder::Builder;
use matchday_search::certificate::{StatedRule, Statement};
use matchday_search::problem::{
    ConstraintKind, Cost, Division, Game, Limits, Matrix, Pair, Problem, Round, Team, Venue,
};

impl Instance {
    /// Teams and rounds keep their positions. It fails on what can be scored but not searched.
    pub(crate) fn lower(&self) -> Result<Problem, Error> {
        self.statement().map(|statement| statement.problem)
    }

    /// The same problem as a certificate states it.
    pub(crate) fn statement(&self) -> Result<Statement<'static>, Error> {
        self.build_statement().map_err(|error| self.locate(error))
    }

    fn build_statement(&self) -> Result<Statement<'static>, Error> {
        let skip_cost = self.skip_cost()?;
        let division = |league| self.division(league, skip_cost.is_none());
        let mut builder = Builder::new(Problem {
            teams: self.teams.len(),
            rounds: self.usable_slots(),
            games: self.games(),
            skip_cost,
            divisions: self.leagues.iter().map(division).collect(),
            ..Problem::default()
        });
        self.lower_objective(&mut builder)?;
        self.forbid_unpriced(&mut builder)?;
        let mut rules = Vec::new();
        for (number, rule) in (1..).zip(&self.rules).filter(|(_, rule)| rule.penalty != 0) {
            let first = builder.problem.constraints.len();
            rules::lower(self, rule, &mut builder).map_err(|error| error.at_line(rule.line))?;
            let (label, title) =
                (format!("rule{number}"), format!("{} on line {}", rule.tag, rule.line));
            let constraints = first..builder.problem.constraints.len();
            rules.push(StatedRule { label, title, constraints, places: None });
        }
        let checked = |league: &Group| {
            if league.mode == Some(GameMode::Phased) { league.legs - 1 } else { 0 }
        };
        let stated_phases = self.leagues.iter().map(checked).collect();
        Ok(Statement { rules, stated_phases, ..Statement::new(builder.finish()?) })
    }

    pub(super) fn games(&self) -> Vec<Game> {
        let round_robins = self.leagues.iter().flat_map(|l| Game::round_robin(&l.teams, l.legs, 0));
        let additional = self.additional_games.iter().map(|game| {
            let (home, away) = game.teams;
            Game { home, away, either_venue: game.either_venue, crew: 0 }
        });
        round_robins.chain(additional).collect()
    }

    fn skip_cost(&self) -> Result<Option<Cost>, Error> {
        let mut cost = None;
        for rule in self.rules.iter().filter(|rule| matches!(rule.class, Class::Unscheduled)) {
            if rule.penalty < 0 {
                return Err(builder::unsupported_reward().at_line(rule.line));
            } else if rule.hard && rule.penalty > 0 {
                return Ok(None);
            }
            *cost.get_or_insert(0) += rule.penalty;
        }
        Ok(cost)
    }

    /// Leaves off the unpriced slots at the end, if nothing else speaks of slots.
    fn usable_slots(&self) -> usize {
        let plain = self.rules.is_empty() && self.leagues.iter().all(|l| l.mode.is_none());
        let priced = self.costs.keys().map(|&(_, slot)| slot + 1).max();
        priced.filter(|_| plain && self.objective == Objective::Costs).unwrap_or(self.slots)
    }

    fn division(&self, league: &Group, all_played: bool) -> Division {
        let mut division = Division { teams: league.teams.clone(), ..Division::default() };
        let Some(mode) = league.mode else { return division };
        let (length, last) = (league.leg_length(), league.legs - 1);
        let inside = |team: Team| league.teams.binary_search(&team).is_ok();
        let has_extras =
            self.additional_games.iter().any(|g| inside(g.teams.0) && inside(g.teams.1));
        let plain = all_played && !has_extras;
        let phased = mode == GameMode::Phased;
        // The validator checks neither the last phase nor a mirrored season's, but they may follow.
        if phased || (plain && self.slots == league.legs * length) {
            division.phases = (0..last).map(|leg| leg * length..(leg + 1) * length).collect();
            if plain && last * length < self.slots {
                division.phases.push(last * length..self.slots);
            }
        }
        for round in (0..last * length).filter(|_| !phased) {
            let position = round % length;
            let image = match mode {
                GameMode::Phased | GameMode::Mirrored => position,
                GameMode::Inverted => length - 1 - position,
                GameMode::English => (position + 1) % length,
                GameMode::French => (position + length - 1) % length,
            };
            division.mirrors.push((round, round - position + length + image));
        }
        division
    }

    fn lower_objective(&self, builder: &mut Builder) -> Result<(), Error> {
        let teams = self.teams.len();
        let matrix = |table: &BTreeMap<Pair, Cost>, default: Cost, what: &str| {
            if let Some((&(from, to), value)) = table.iter().find(|(_, value)| **value < 0) {
                let (from, to) = (self.teams[from].id, self.teams[to].id);
                return Err(Error::invalid(format!(
                    "the {what} from team {from} to team {to} is {value}; it cannot be negative"
                )));
            }
            Ok(Matrix::from_fn(teams, teams, |a, b| *table.get(&(a, b)).unwrap_or(&default)))
        };
        // At least 1, which a missing weight stands for.
        let largest = |table: &BTreeMap<Pair, Cost>| table.values().copied().fold(1, Cost::max);
        let moves = (2 * builder.problem.games.len() + teams) as i128;
        match self.objective {
            Objective::Penalties => {}
            Objective::Travel => {
                self.check_distances(builder)?;
                builder.problem.costs.team_travel = Some(matrix(&self.distances, 0, "distance")?);
                builder.allow_for(moves * i128::from(largest(&self.distances)));
            }
            Objective::CarryOver => {
                let weights = &self.carry_over_weights;
                builder.problem.costs.carry_over = Some(matrix(weights, 1, "carry-over weight")?);
                builder.allow_for(moves * moves * i128::from(largest(weights)));
            }
            Objective::Breaks => {
                let spans = [(0..self.slots).collect()].into();
                let (teams, limits) = ((0..teams).collect(), Limits::at_most(0));
                builder.penalty = Some(1);
                builder.push(
                    ConstraintKind::Breaks { teams, venue: Venue::Any, spans, limits },
                    moves,
                )?;
            }
            Objective::Costs => {
                for (&(pair, slot), &cost) in &self.costs {
                    builder.add_match_cost(pair, slot, cost);
                }
            }
        }
        Ok(())
    }

    /// Every leg that some team might travel needs its distance.
    fn check_distances(&self, builder: &Builder) -> Result<(), Error> {
        if self.distances.len() == self.teams.len().pow(2) {
            return Ok(());
        }
        for team in 0..self.teams.len() {
            let may_visit = |&host: &Team| host == team || builder.may_play((host, team));
            let grounds: Vec<Team> = (0..self.teams.len()).filter(may_visit).collect();
            for &from in &grounds {
                grounds.iter().try_for_each(|&to| self.distance(from, to).map(drop))?;
            }
        }
        Ok(())
    }

    /// The validator aborts on a game whose cost it needs and does not have.
    fn forbid_unpriced(&self, builder: &mut Builder) -> Result<(), Error> {
        let mut needs_price = vec![self.objective == Objective::Costs; builder.problem.rounds];
        for rule in &self.rules {
            if let Class::Budget { slots, .. } = &rule.class {
                slots.ones().for_each(|slot| needs_price[slot] = true);
            }
        }
        let pairs = builder.pairs(0..self.teams.len(), 0..self.teams.len());
        builder.penalty = None;
        for slot in (0..needs_price.len()).filter(|&slot: &Round| needs_price[slot]) {
            let unpriced = pairs.iter().filter(|&&pair| !self.costs.contains_key(&(pair, slot)));
            builder.matches(unpriced.copied().collect(), &[vec![slot]].into(), builder::NONE)?;
        }
        Ok(())
    }
}

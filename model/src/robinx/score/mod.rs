//! Scores a schedule from the instance as written. It shares nothing with the search.

mod deviation;
mod structure;

use std::cell::Cell;
use std::collections::HashMap;

use super::rule::{Class, Rule};
use super::solution::OpenGames;
use super::{Instance, Objective};
use crate::schedule::{Breach, Cost, CostPart, Schedule, Score, Standing, TeamLoad};
use crate::{Error, ErrorKind};
use matchday_search::problem::{Placed, Round, Team};

/// No figure of a score is larger, so that it stays exact in thousandths.
const LARGEST_FIGURE: i128 = 1 << 52;
const LISTED_BREACHES: usize = 1_000;
/// The most teams and slots that all breaches together may name. Later ones are only counted.
const LISTED_PLACES: usize = 2_000_000;

impl Instance {
    /// Scores a schedule: `violations` is the validator's infeasibility, `objective` its objective.
    ///
    /// The `units` of a hard rule are weighted by its `penalty`. It fails where the validator
    /// aborts for want of a distance or a cost.
    pub fn score(&self, schedule: &Schedule) -> Result<Score, Error> {
        let matches = self.solution_of(schedule)?.matches;
        self.score_matches(matches).map_err(|error| self.locate(error))
    }

    fn score_matches(&self, matches: Vec<Placed>) -> Result<Score, Error> {
        let mut open = OpenGames::new(self);
        let (games, dropped): (Vec<_>, _) = matches.into_iter().partition(|m| open.take(m.pair()));
        let season = Season::new(self, &games);

        let mut rules = Vec::new();
        for (position, rule) in self.rules.iter().enumerate() {
            let deviations = match rule.class {
                Class::Unscheduled => season.unscheduled(&open),
                _ => season.deviation(&rule.class)?,
            };
            rules.push(written_standing(rule, position + 1, deviations)?);
        }
        let mut parts = Vec::from_iter(season.objective()?);
        if rules.iter().any(|rule| rule.penalty.is_some()) {
            let cost = total(rules.iter().map(|rule| rule.cost))?;
            parts.push(CostPart { name: "penalties".to_owned(), amount: cost, cost });
        }
        if !self.rules.iter().any(|rule| matches!(rule.class, Class::Unscheduled)) {
            rules.push(season.unscheduled(&open).standing("every game is scheduled")?);
        }
        rules.push(season.double_bookings().standing("a team plays once in a slot")?);
        if self.leagues.iter().any(|league| league.mode.is_some()) {
            rules.push(season.game_modes().standing("game mode")?);
        }
        if !dropped.is_empty() {
            let standing = season.dropped(&dropped).standing("only games that are asked for")?;
            rules.push(Standing { penalty: Some(Cost::ZERO), ..standing });
        }
        let hard = rules.iter().filter(|rule| rule.penalty.is_none());
        Ok(Score {
            excused: 0,
            open: Vec::new(),
            warnings: Vec::new(),
            violations: figure(hard.map(|rule| i128::from(rule.units)).sum())? as u64,
            objective: total(parts.iter().map(|part| part.cost))?,
            teams: (0..self.teams.len()).map(|team| season.load(team)).collect(),
            referees: Vec::new(),
            parts,
            rules,
        })
    }
}

fn written_standing(
    rule: &Rule,
    position: usize,
    mut deviations: Deviations,
) -> Result<Standing, Error> {
    let weighted = figure(deviations.units * i128::from(rule.penalty))?;
    if rule.hard && weighted < 0 {
        let message = "a hard constraint with a negative penalty gives no meaningful score";
        return Err(Error::invalid(message).at_line(rule.line));
    }
    let soft = !rule.hard || rule.penalty == 0;
    if !soft {
        deviations.units = weighted.into();
        for breach in &mut deviations.breaches {
            breach.units = breach.units.saturating_mul(rule.penalty.unsigned_abs());
        }
    }
    Ok(Standing {
        kind: rule.tag.to_owned(),
        position: Some(position),
        line: Some(rule.line),
        penalty: soft.then(|| rule.penalty.into()),
        cost: if soft { weighted.into() } else { Cost::ZERO },
        ..deviations.standing(rule.tag)?
    })
}

fn figure(value: i128) -> Result<i64, Error> {
    if value.abs() > LARGEST_FIGURE {
        let message = format!("the score is past the limit of {LARGEST_FIGURE}");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(value as i64)
}

fn total(costs: impl Iterator<Item = Cost>) -> Result<Cost, Error> {
    let thousandths: i128 = costs.map(|cost| i128::from(cost.thousandths())).sum();
    figure(thousandths / 1_000).map(Cost::from)
}

/// A deviation, and where it comes from.
#[derive(Default)]
struct Deviations {
    units: i128,
    breaches: Vec<Breach>,
}

impl Deviations {
    fn standing(self, name: &str) -> Result<Standing, Error> {
        let (name, kind) = (name.to_owned(), "season".to_owned());
        let (units, breaches) = (figure(self.units)? as u64, self.breaches);
        Ok(Standing { name, kind, units, breaches, ..Standing::default() })
    }
}

/// The games that count, and each team's sequence.
struct Season<'a> {
    instance: &'a Instance,
    games: &'a [Placed],
    sequences: Vec<Vec<&'a Placed>>,
    listed_places: Cell<usize>,
}

impl<'a> Season<'a> {
    /// The games are in order of slot.
    fn new(instance: &'a Instance, games: &'a [Placed]) -> Self {
        let mut sequences = vec![Vec::new(); instance.teams.len()];
        for game in games {
            sequences[game.home].push(game);
            sequences[game.away].push(game);
        }
        Self { instance, games, sequences, listed_places: Cell::new(0) }
    }

    /// Adds `units`, if there are any, with words that follow the names of the teams and slots.
    fn charge(
        &self,
        deviations: &mut Deviations,
        units: i64,
        (teams, slots): (&[Team], &[Round]),
        fault: impl FnOnce() -> String,
    ) {
        if units <= 0 {
            return;
        }
        deviations.units += i128::from(units);
        if deviations.breaches.len() < LISTED_BREACHES && self.listed_places.get() < LISTED_PLACES {
            self.listed_places.set(self.listed_places.get() + 1 + teams.len() + slots.len());
            let teams: Vec<_> =
                teams.iter().map(|&t| self.instance.teams[t].name.clone()).collect();
            let place = match slots {
                [] => String::new(),
                [slot] => format!(" in slot {slot}"),
                _ => format!(" in slots {}", runs(slots)),
            };
            let who = match teams.len() {
                0 => "the season".to_owned(),
                1..=4 => teams.join(", "),
                many => format!("{many} teams"),
            };
            deviations.breaches.push(Breach {
                excuse: None,
                message: format!("{who}{place}: {}", fault()),
                units: units as u64,
                teams,
                rounds: slots.iter().map(|slot| slot + 1).collect(),
                referees: Vec::new(),
            });
        }
    }

    /// The later game of each break.
    fn breaks(&self, team: Team) -> impl Iterator<Item = &'a Placed> {
        let is_break = move |two: &&[&Placed]| (two[0].home == team) == (two[1].home == team);
        self.sequences[team].windows(2).filter(is_break).map(|two| two[1])
    }

    fn travel(&self, team: Team) -> Result<i64, Error> {
        let (mut at, mut travelled) = (team, 0);
        for next in self.sequences[team].iter().map(|game| game.home).chain([team]) {
            travelled += self.instance.distance(at, next)?;
            at = next;
        }
        Ok(travelled)
    }

    fn cost(&self, game: &Placed) -> Result<i64, Error> {
        self.instance.costs.get(&(game.pair(), game.round)).copied().ok_or_else(|| {
            let [home, away] = [game.home, game.away].map(|team| self.instance.teams[team].id);
            let slot = game.round;
            Error::invalid(format!(
                "the instance has no cost for team {home} at home to team {away} in slot {slot}"
            ))
        })
    }

    fn carry_over(&self) -> i128 {
        let mut effects: HashMap<(Team, Team), i128> = HashMap::new();
        for (team, sequence) in self.sequences.iter().enumerate() {
            let mut opponents: Vec<Team> = sequence.iter().map(|g| g.opponent_of(team)).collect();
            opponents.extend(opponents.first().copied());
            opponents.windows(2).for_each(|two| *effects.entry((two[0], two[1])).or_default() += 1);
        }
        let weight = |pair| i128::from(*self.instance.carry_over_weights.get(pair).unwrap_or(&1));
        effects.iter().map(|(pair, count)| weight(pair) * count * count).sum()
    }

    fn objective(&self) -> Result<Option<CostPart>, Error> {
        let teams = 0..self.sequences.len();
        let (name, amount): (_, i128) = match self.instance.objective {
            Objective::Penalties => return Ok(None),
            Objective::Travel => {
                ("team-travel", teams.map(|t| self.travel(t)).sum::<Result<i64, _>>()?.into())
            }
            Objective::Breaks => ("breaks", teams.flat_map(|t| self.breaks(t)).count() as i128),
            Objective::CarryOver => ("carry-over", self.carry_over()),
            Objective::Costs => {
                let costs = self.games.iter().map(|game| self.cost(game));
                ("game-costs", costs.sum::<Result<i64, _>>()?.into())
            }
        };
        let cost = figure(amount)?.into();
        Ok(Some(CostPart { name: name.to_owned(), amount: cost, cost }))
    }

    fn load(&self, team: Team) -> TeamLoad {
        let home = self.sequences[team].iter().filter(|game| game.home == team).count();
        TeamLoad {
            name: self.instance.teams[team].name.clone(),
            home,
            away: self.sequences[team].len() - home,
            breaks: self.breaks(team).map(|game| game.round + 1).collect(),
            km: self.travel(team).ok().map(Cost::from),
        }
    }
}

/// Such as `0-3, 7`.
fn runs(slots: &[Round]) -> String {
    let run = |run: &[Round]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    slots.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", ")
}

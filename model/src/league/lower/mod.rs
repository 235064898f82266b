//! From a [`League`] to a [`Problem`], and between their schedules.

mod costs;
mod crews;
mod rules;

use std::collections::BTreeMap;

use super::requirement::{Absentee, Cell, ResolvedRule};
use super::{League, Order};
use crate::Error;
use crate::schedule::{Cost, Milli, Schedule};
use matchday_search::problem::{
    self, Constraint, ConstraintKind, Game, Limits, Load, Pair, Placed, Problem, Solution, Spans,
};

/// A league's problem, whose costs are whole numbers as small as they can be.
pub(crate) struct Lowered {
    pub problem: Problem,
    /// What 1 in the problem is worth.
    unit: Milli,
}

impl Lowered {
    /// A cost or a bound of the problem, as the league counts it.
    pub fn cost(&self, cost: problem::Cost) -> Cost {
        Cost(cost.saturating_mul(self.unit))
    }
}

/// A problem being built. Its costs are in thousandths until it is finished.
pub(crate) struct Lowering<'a> {
    league: &'a League,
    problem: Problem,
    /// By host, the teams that may visit it.
    visitors: Vec<Vec<usize>>,
    whole_season: Spans,
    /// By referee, the hard constraint that holds all the rounds that the referee misses.
    absences: BTreeMap<usize, usize>,
}

impl League {
    pub(crate) fn lower(&self) -> Result<Lowered, Error> {
        let mut lowering = Lowering::new(self);
        for requirement in &self.requirements {
            lowering.require(&requirement.rule, requirement.penalty);
        }
        lowering.add_objective();
        lowering.finish()
    }

    pub(crate) fn schedule_of(&self, solution: &Solution) -> Schedule {
        self.schedule_after(solution, &BTreeMap::new())
    }

    /// Where there is a choice, each crew keeps the order that it had `before`, or in the fixture.
    pub(crate) fn schedule_after(
        &self,
        solution: &Solution,
        before: &BTreeMap<Cell, Vec<usize>>,
    ) -> Schedule {
        let mut matches: Vec<&Placed> = solution.matches.iter().collect();
        matches.sort_unstable();
        let appointed = crews::appointments(self);
        Schedule::new(matches.into_iter().map(|placed| {
            let cell = Cell { round: placed.round, home: placed.home, away: placed.away };
            let known = before.get(&cell).or(appointed.get(&cell)).map_or(&[][..], Vec::as_slice);
            self.named(cell, &crews::in_role_order(self, cell, &placed.crew, known))
        }))
    }

    pub(crate) fn solution_of(&self, schedule: &Schedule) -> Result<Solution, Error> {
        Ok(Solution {
            matches: self
                .numbered(schedule)?
                .iter()
                .map(|played| placed(played.cell, &played.crew))
                .collect(),
        })
    }
}

pub(crate) fn placed(Cell { round, home, away }: Cell, crew: &[usize]) -> Placed {
    let mut crew = crew.to_vec();
    crew.sort_unstable();
    Placed { crew, ..Placed::new(round, (home, away)) }
}

impl<'a> Lowering<'a> {
    /// The season's structure, with no rule and no cost.
    pub fn new(league: &'a League) -> Self {
        let (teams, rounds, referees) = (league.teams.len(), league.rounds, league.referees.len());
        let visitors = (0..teams)
            .map(|home| (0..teams).filter(|&away| league.can_host(home, away)).collect())
            .collect();
        let problem = Problem { teams, rounds, referees, ..Problem::default() };
        let mut lowering = Self {
            league,
            problem,
            visitors,
            whole_season: one_span((0..rounds).collect()),
            absences: BTreeMap::new(),
        };
        match &league.listed {
            Some(listed) => {
                for (&(home, away), &times) in listed {
                    let game = Game {
                        home,
                        away,
                        either_venue: false,
                        crew: league.staffing(home, away).crew,
                    };
                    lowering.problem.games.extend(std::iter::repeat_n(game, times));
                }
            }
            None => lowering.add_round_robins(),
        }
        lowering
    }

    fn add_round_robins(&mut self) {
        let league = self.league;
        for (number, division) in league.divisions.iter().enumerate() {
            self.problem.games.extend(Game::round_robin(
                &division.teams,
                division.legs.len(),
                division.crew,
            ));
            let is_phased = division.order != Order::Free || division.legs.len() == 1;
            self.problem.divisions.push(problem::Division {
                teams: division.teams.clone(),
                phases: if is_phased { division.legs.clone() } else { Vec::new() },
                mirrors: (0..division.rounds())
                    .filter_map(|r| Some((r, division.return_round(r)?)))
                    .collect(),
            });
            if division.rounds() < league.rounds {
                let pairs = self.pairs(|home, _| league.teams[home].division == number);
                let spans = one_span((division.rounds()..league.rounds).collect());
                self.add(
                    ConstraintKind::Matches { pairs, spans, limits: Limits::at_most(0) },
                    None,
                );
            }
        }
    }

    /// Adds a rule, hard or at a penalty.
    pub fn require(&mut self, rule: &ResolvedRule, penalty: Option<Milli>) {
        if penalty == Some(0) || (penalty.is_none() && self.join_absence(rule)) {
            return;
        }
        for kind in self.kinds(rule, penalty.is_none()) {
            self.add(kind, penalty);
        }
    }

    /// A table of availability has many rows for one referee, and each would list every pair.
    fn join_absence(&mut self, rule: &ResolvedRule) -> bool {
        let ResolvedRule::Absent { who: Absentee::Referee(referee), rounds, days } = rule else {
            return false;
        };
        let [mut whole, partly] = self.league.rounds_missed(rounds, days);
        if whole.is_empty() || !partly.is_empty() {
            return false;
        }
        let next = self.problem.constraints.len();
        let position = *self.absences.entry(*referee).or_insert(next);
        if let Some(Constraint { kind: ConstraintKind::Duties { spans, .. }, .. }) =
            self.problem.constraints.get_mut(position)
        {
            whole.extend(&spans[0]);
            whole.sort_unstable();
            whole.dedup();
            *spans = one_span(whole);
        } else {
            let (referees, pairs) = (vec![*referee], self.pairs(|_, _| true));
            self.add(
                ConstraintKind::Duties {
                    referees,
                    pairs,
                    spans: one_span(whole),
                    limits: Limits::at_most(0),
                },
                None,
            );
        }
        true
    }

    /// For a problem without costs: drops the referees if nothing binds them and there are enough.
    pub fn leave_out_idle_referees(&mut self) {
        let problem = &mut self.problem;
        let busiest =
            problem.teams / 2 * problem.games.iter().map(|game| game.crew).max().unwrap_or(0);
        if busiest <= problem.referees
            && !problem.constraints.iter().any(|c| c.kind.is_about_referees())
        {
            problem.referees = 0;
            problem.games.iter_mut().for_each(|game| game.crew = 0);
        }
    }

    fn duties(&self) -> usize {
        self.problem.games.iter().map(|game| game.crew).sum()
    }

    pub fn add(&mut self, mut kind: ConstraintKind, penalty: Option<Milli>) {
        // Duties that do not divide evenly always leave a spread of 1, which a search is slow to prove.
        if let (
            ConstraintKind::Spread { referees, load: Load::Matches, max: max @ 0 },
            Some(penalty),
        ) = (&mut kind, penalty)
            && referees.len() == self.problem.referees
            && !self.duties().is_multiple_of(referees.len())
        {
            *max = 1;
            // A sum that saturates is refused as too large when the problem is finished.
            self.problem.costs.constant = self.problem.costs.constant.saturating_add(penalty);
        }
        self.problem.constraints.push(Constraint { kind, penalty });
    }

    /// The pairs that can be played and are wanted, in order.
    fn pairs(&self, is_wanted: impl Fn(usize, usize) -> bool) -> Vec<Pair> {
        let all = self
            .visitors
            .iter()
            .enumerate()
            .flat_map(|(home, visitors)| visitors.iter().map(move |&away| (home, away)));
        all.filter(|&(home, away)| is_wanted(home, away)).collect()
    }
}

fn one_span(rounds: Vec<usize>) -> Spans {
    Spans::from([rounds])
}

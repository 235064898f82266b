//! The objective, apart from penalties: weights on literals where it is linear, and propagators for
//! travel and carry-over, which would need a literal for every two matches.

use std::sync::Arc;

use matchday_core::{Cost, IntVar, Lit};

use super::Encoder;
use crate::problem::{Matrix, Round, Team};
use crate::propagators::{CarryOver, Route};

impl Encoder<'_> {
    pub(super) fn costs(&mut self) -> Option<()> {
        let costs = &self.problem.costs;
        self.out.model.cost(costs.constant, Lit::TRUE);
        self.match_costs();
        self.duty_costs();
        if let Some(distances) = &costs.team_travel {
            self.team_travel(distances)?;
        }
        if let Some(distances) = costs.referee_tour.as_ref().filter(|_| !self.out.games.is_empty())
        {
            self.referee_tours(distances)?;
        }
        if let Some(weights) = &costs.carry_over {
            self.carry_over(weights);
        }
        self.may_go_on()
    }

    /// Charges exactly `count` of `options`, showing the cheapest as a constant.
    fn charge_choice(&mut self, options: &[(Cost, Lit)], count: usize) {
        let cheapest = options
            .iter()
            .filter(|option| option.1 != Lit::FALSE)
            .map(|option| option.0)
            .min()
            .unwrap_or(0);
        self.out.model.cost(cheapest * count as Cost, Lit::TRUE);
        options.iter().for_each(|&(cost, lit)| self.out.model.cost(cost - cheapest, lit));
    }

    fn match_costs(&mut self) {
        let costs = &self.problem.costs.matches;
        for meeting in self.grid.meetings.iter().filter(|_| !costs.is_empty()) {
            let cells = (0..2).flat_map(|host| {
                (0..self.problem.rounds).map(move |round| (meeting.pair(host), round))
            });
            let options: Vec<(Cost, Lit)> = cells
                .map(|cell| {
                    (costs.get(&cell).map_or(0, |&cost| cost), self.out.cell(cell.0, cell.1))
                })
                .collect();
            match self.problem.skip_cost {
                None => self.charge_choice(&options, meeting.total()),
                Some(_) => {
                    options.into_iter().for_each(|(cost, lit)| self.out.model.cost(cost, lit))
                }
            }
        }
    }

    /// A variable whose values are the teams, and then one more for none of them.
    pub(super) fn one_team(
        &mut self,
        none: Lit,
        mut lit_of: impl FnMut(&mut Self, Team) -> Lit,
    ) -> IntVar {
        let lits: Vec<Lit> =
            (0..self.problem.teams).map(|team| lit_of(self, team)).chain([none]).collect();
        self.out.model.one_of(&lits)
    }

    fn team_travel(&mut self, distances: &Matrix) -> Option<()> {
        let (distances, rounds) = (Arc::new(distances.clone()), self.problem.rounds);
        for team in 0..self.problem.teams {
            let stop = |round: Round| {
                let entry = self.out.team_round(team, round);
                self.one_team(!entry.plays, |this, host| {
                    if host == team { entry.home } else { this.out.cell((host, team), round) }
                })
            };
            let stops = (0..rounds).map(stop).collect();
            Route::post(&mut self.out.model, stops, Some(team), &distances);
            self.may_go_on()?;
        }
        Some(())
    }

    fn referee_tours(&mut self, distances: &Matrix) -> Option<()> {
        let (distances, rounds) = (Arc::new(distances.clone()), self.problem.rounds);
        for referee in 0..self.problem.referees {
            let stop = |round: Round| {
                self.one_team(!self.working[referee][round], |this, host| {
                    this.out.model.all([
                        this.sees(referee, host, round),
                        this.out.team_round(host, round).home,
                    ])
                })
            };
            let stops = (0..rounds).map(stop).collect();
            Route::post(&mut self.out.model, stops, None, &distances);
            self.may_go_on()?;
        }
        Some(())
    }

    fn carry_over(&mut self, weights: &Matrix) {
        let (teams, rounds) = (self.problem.teams, self.problem.rounds);
        let mut opponent = |team: Team, round: Round| {
            self.one_team(!self.out.team_round(team, round).plays, |this, other| {
                this.meets([team, other], round)
            })
        };
        let opponents = (0..teams)
            .map(|team| (0..rounds).map(|round| opponent(team, round)).collect())
            .collect();
        let games = self.problem.skip_cost.map_or(self.problem.games.len(), |_| 0);
        CarryOver::post(&mut self.out.model, opponents, weights, games);
    }
}

//! The size of the objective, with the journeys and carry-over effects that it needs.

use super::shapes::{CHOICE, Size, TERM, equation, gate, size, total};
use super::{Estimate, TeamCells};
use crate::problem::{Round, Team};

impl Estimate<'_> {
    pub(super) fn costs(&mut self) -> Option<()> {
        let (problem, costs, staffed) = (self.problem, &self.problem.costs, self.staffed(None));
        let (teams, referees) = (problem.teams as f64, self.referees());
        let duties =
            if costs.duties.is_empty() { 0.0 } else { staffed.hostings(problem) * referees };
        self.add(TERM * (1.0 + costs.matches.len() as f64 + duties))?;
        for team in (0..problem.teams).filter(|_| costs.team_travel.is_some()) {
            let away = &self.teams[team].away;
            let grounds = |round| away.at(round) + 1.0;
            self.add(self.journeys(grounds, away.pairs + 1.0, self.has_byes(team)) + TERM * teams)?;
        }
        if costs.referee_tour.is_some() {
            let hosts = |round| teams.min(staffed.at(round));
            let at_hosts = |duties: f64| total(duties) + size(0.5, 1.0, 3.0) * duties;
            self.add(
                (self.journeys(hosts, teams + 1.0, true) + staffed.by_round(problem, at_hosts))
                    * referees,
            )?;
        }
        (0..problem.teams)
            .filter(|_| costs.carry_over.is_some())
            .try_for_each(|t| self.carry_over(t))
    }

    /// One traveller's, who may reach so many `grounds` in each round and `places` in all.
    pub(super) fn journeys(
        &self,
        grounds: impl Fn(Round) -> f64,
        places: f64,
        has_byes: bool,
    ) -> Size {
        let mut from = 1.0;
        let journey = |round| {
            let to = grounds(round);
            let stays = (gate(2.0) * from + CHOICE * places.min(from + to)) * f64::from(has_byes);
            let journey = size(1.0, 0.0, 5.0) * (from * to) + equation(1.0) * (from + to) + stays;
            from = if has_byes { places.min(from + to) } else { to };
            journey
        };
        (0..self.problem.rounds).map(journey).sum()
    }

    fn carry_over(&mut self, team: Team) -> Option<()> {
        let (teams, rounds) = (0..self.problem.teams, self.rounds());
        teams.clone().try_for_each(|other| self.meets([team, other], rounds))?;
        let meets =
            |&other: &Team| self.cells_of((team, other)) + self.cells_of((other, team)) > 0.0;
        let (all, TeamCells { home, away, .. }) =
            (teams.filter(meets).count() as f64, &self.teams[team]);
        let met = |round: Round| all.min(home.at(round) + away.at(round));
        let last = self.problem.rounds.saturating_sub(1);
        let latest = |round: Round| {
            if self.has_byes(team) { all } else { met(round.checked_sub(1).unwrap_or(last)) }
        };
        let effects: f64 = (0..self.problem.rounds).map(|round| latest(round) * met(round)).sum();
        let states = self.with_byes(team, CHOICE * (2.0 * all));
        // Each pair of teams counts its effects in units, at most one for each round.
        let units = self.unshared("units", effects, (self.problem.teams.pow(2) as f64) * rounds);
        let pairs = self.unshared("effects", effects, self.problem.teams.pow(2) as f64);
        self.add(
            (gate(2.0) + TERM * 2.0) * effects
                + states
                + size(1.0, 1.0, 5.0) * units
                + equation(0.0) * pairs,
        )
    }
}

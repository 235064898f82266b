//! The objective, apart from penalties. Travel is a path through the grounds, round by round, as a
//! unit of flow (Ribeiro, 2012), and a square is the sum of its first odd numbers.

use std::collections::BTreeMap;

use matchday_core::{Cost, Lit};

use super::{Journey, PlainModel, Terms, negated, ones};
use crate::problem::{Matrix, Pair, Referee, Round, Team};

impl PlainModel<'_> {
    pub(super) fn costs(&mut self) -> Option<()> {
        let (problem, costs) = (self.problem, &self.problem.costs);
        self.formula.cost(costs.constant, &[(1, Lit::TRUE)]);
        for (&(pair, round), &cost) in &costs.matches {
            self.formula.cost(cost, &[(1, self.played(pair, round))]);
        }
        for hosting in &self.hostings {
            for (referee, duty) in hosting.duties.iter().enumerate() {
                self.formula.cost(costs.duty(referee, hosting.pair), &[(1, duty.lit)]);
            }
        }
        if let Some(distances) = &costs.team_travel {
            self.group("travel", "where each team is after each round, and how it got there");
            (0..problem.teams).try_for_each(|team| self.team_travel(team, distances))?;
        }
        if let Some(distances) = &costs.referee_tour {
            self.group("tours", "where each referee is after each round, and how they got there");
            (0..problem.referees).try_for_each(|referee| self.referee_tour(referee, distances))?;
        }
        if let Some(weights) = &costs.carry_over {
            self.group("carry", "how often a team meets one opponent next after another");
            self.carry_over(weights)?;
        }
        Some(())
    }

    fn team_travel(&mut self, team: Team, distances: &Matrix) -> Option<()> {
        let (teams, who) = (self.problem.teams, format!("t{}", team + 1));
        let mut at: Vec<Lit> = (0..teams).map(|ground| Lit::TRUE.is(ground == team)).collect();
        let mut season = Vec::new();
        for round in 0..self.problem.rounds {
            let entry = &self.team_rounds[team][round];
            let there = |ground| {
                if ground == team { entry.home.lit } else { self.played((ground, team), round) }
            };
            let (moves, there): (Lit, Vec<Lit>) =
                (entry.plays.lit, (0..teams).map(there).collect());
            let journey = self.journey((&who, round), &at, (moves, &there), (distances, teams))?;
            at.clone_from(&journey.ends_at);
            season.push(journey);
        }
        self.journeys.push(season);
        let homeward = at.iter().enumerate().map(|(ground, &lit)| (distances[(ground, team)], lit));
        self.formula.cost(1, &Vec::from_iter(homeward));
        Some(())
    }

    /// A referee starts in one more place, from which every ground is free.
    fn referee_tour(&mut self, referee: Referee, distances: &Matrix) -> Option<()> {
        let (teams, who) = (self.problem.teams, format!("ref{}", referee + 1));
        let mut at: Vec<Lit> = (0..=teams).map(|ground| Lit::TRUE.is(ground == teams)).collect();
        for round in 0..self.problem.rounds {
            let mut duties = vec![Vec::new(); teams + 1];
            for cell in self.rounds[round].iter().map(|&cell| &self.cells[cell]) {
                duties[cell.pair.0].push(cell.duty(referee));
            }
            let moves = self.total(duties.concat(), None).lit;
            let there: Vec<Lit> =
                duties.into_iter().map(|duties| self.total(duties, None).lit).collect();
            at = self.journey((&who, round), &at, (moves, &there), (distances, teams))?.ends_at;
        }
        Some(())
    }

    /// One who `moves` goes from where they are `at` to `there`. Only the legs between the first
    /// `places` cost anything.
    pub(super) fn journey(
        &mut self,
        (who, round): (&str, Round),
        at: &[Lit],
        (moves, there): (Lit, &[Lit]),
        (distances, places): (&Matrix, usize),
    ) -> Option<Journey> {
        let r = round + 1;
        let mut arrivals: Vec<Terms> = there.iter().map(|&lit| vec![(-1, lit)]).collect();
        let (mut legs, destinations) = (Vec::new(), possible_ones(there));
        for (from, is_at) in possible_ones(at) {
            let mut departures = vec![(-1, self.all(&[is_at, moves]))];
            for &(to, goes_there) in &destinations {
                let name = format_args!("{who}_from{}_to{}_r{r}", from + 1, to + 1);
                let (leg, _) = self.conjunction(&[is_at, goes_there], Some(name));
                legs.push(((from, to), leg));
                departures.push((1, leg));
                arrivals[to].push((1, leg));
                if from < places && to < places {
                    self.formula.cost(distances[(from, to)], &[(1, leg)]);
                }
            }
            self.equation(&departures);
        }
        arrivals.iter().for_each(|arrivals| drop(self.equation(arrivals)));
        self.may_go_on()?;
        let ends_at = there.iter().zip(at).map(|(&new, &old)| self.choose([moves, new, old], None));
        Some(Journey { legs, ends_at: ends_at.collect() })
    }

    fn carry_over(&mut self, weights: &Matrix) -> Option<()> {
        let (teams, rounds) = (self.problem.teams, self.problem.rounds);
        let mut effects: BTreeMap<Pair, Vec<Lit>> = BTreeMap::new();
        for team in 0..teams {
            // The first time round the season only finds the last opponent, whom the first follows.
            let mut latest = vec![Lit::FALSE; teams];
            for (counts, round) in
                [false, true].into_iter().flat_map(|c| (0..rounds).map(move |r| (c, r)))
            {
                let meets: Vec<Lit> =
                    (0..teams).map(|other| self.meets([team, other], round)).collect();
                let next = if counts { possible_ones(&meets) } else { Vec::new() };
                for (first, was_last) in possible_ones(&latest) {
                    for &(second, is_next) in &next {
                        let follows = self.all(&[was_last, is_next]);
                        effects.entry((first, second)).or_default().push(follows);
                    }
                }
                latest = (0..teams)
                    .map(|other| self.after(team, round, meets[other], latest[other]))
                    .collect();
                self.may_go_on()?;
            }
        }
        for (pair, effects) in effects {
            // The first of the two has at most one game in a round.
            let (most, count) = (effects.len().min(rounds) as Cost, ones(effects));
            let count = self.formula.normalised(&count, 0);
            let count = [&[(-count.degree(), Lit::TRUE)], count.terms()].concat();
            let units = self.units(&[count.clone()].into(), 0, most);
            self.equation(&[negated(&count), units.clone()].concat());
            let odd = (0..).zip(&units).skip(1).map(|(unit, term)| (2 * unit - 1, term.1));
            self.formula.cost(weights[pair], &Vec::from_iter(odd));
        }
        self.may_go_on()
    }
}

/// The literals that can hold, each with its place. In a league of many divisions they are few.
fn possible_ones(lits: &[Lit]) -> Vec<(usize, Lit)> {
    lits.iter().copied().enumerate().filter(|entry| entry.1 != Lit::FALSE).collect()
}

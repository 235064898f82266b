//! The carry-over effects value (Russell, 1980), charged as successive opponents become known. It
//! is quadratic, so no weights on literals can state it.

use matchday_core::{Conflict, Context, Cost, CostVar, IntVar, Lit, Model, Propagator, Watches};

use crate::problem::{Matrix, Team};

#[derive(Clone)]
pub(crate) struct CarryOver {
    /// By team and round, the opponent; the value after the last team is a bye.
    opponents: Vec<Vec<IntVar>>,
    weights: Matrix,
    /// What each effect costs at least; that much is a constant of the model.
    prepaid: Cost,
    /// By giver and receiver: the cost, and the effects found with their premises.
    effects: Vec<(CostVar, Cost, Vec<Lit>)>,
    premises: Vec<Lit>,
}

impl CarryOver {
    /// At least `games` games are played, and each gives two effects.
    pub fn post(model: &mut Model, opponents: Vec<Vec<IntVar>>, weights: &Matrix, games: usize) {
        let teams = opponents.len();
        let lightest =
            (0..teams * teams).map(|at| weights[(at / teams, at % teams)]).min().unwrap_or(0);
        let prepaid = if games > 0 { lightest } else { 0 };
        model.cost(prepaid * 2 * games as Cost, Lit::TRUE);
        let effects = (0..teams * teams).map(|_| (model.cost_var(), 0, Vec::new())).collect();
        model.propagator(Self {
            opponents,
            weights: weights.clone(),
            prepaid,
            effects,
            premises: Vec::new(),
        });
    }

    /// The team's next opponent after `round`, round the season if need be, once that is known.
    fn next_opponent(&mut self, context: &Context<'_>, team: Team, round: usize) -> Option<Team> {
        let rounds = &self.opponents[team];
        for &var in rounds[round + 1..].iter().chain(&rounds[..=round]) {
            let opponent = context.domain(var).fixed()?;
            self.premises.push(context.literals(var)[opponent]);
            if opponent < self.opponents.len() {
                return Some(opponent);
            }
        }
        None
    }
}

impl Propagator for CarryOver {
    fn subscribe(&self, watches: &mut Watches<'_>) {
        self.opponents.iter().flatten().for_each(|&var| watches.when_fixed(var, 0));
    }

    fn propagate(&mut self, context: &mut Context<'_>, _: &[u32]) -> Result<(), Conflict> {
        let teams = self.opponents.len();
        for (_, count, premises) in &mut self.effects {
            *count = 0;
            premises.clear();
        }
        for team in 0..teams {
            context.spend(teams + 2 * self.opponents[team].len());
            for round in 0..self.opponents[team].len() {
                let var = self.opponents[team][round];
                let Some(giver) = context.domain(var).fixed().filter(|&giver| giver < teams) else {
                    continue;
                };
                self.premises.clear();
                self.premises.push(context.literals(var)[giver]);
                let Some(receiver) = self.next_opponent(context, team, round) else { continue };
                let (cost, count, premises) = &mut self.effects[giver * teams + receiver];
                *count += 1;
                premises.extend(&self.premises);
                context.charge(
                    *cost,
                    (self.weights[(giver, receiver)] * *count - self.prepaid) * *count,
                    premises,
                );
            }
        }
        Ok(())
    }
}

//! The costs of duties, as regrets beyond each game's cheapest crew, so that the objective starts at
//! the plain bound. Where a game has two possible hosts, its crew is split between them as in
//! disjunctive programming (Balas, 1979), which keeps the linear relaxation tight.

use matchday_core::{Cost, LinearRelaxation, Lit};

use rustc_hash::FxHashMap;

use super::counts::Terms;
use super::{Encoder, Encoding};
use crate::grid::has;
use crate::problem::{Pair, Referee};

/// A limit on a referee's matches of some pairs, which binds at `count`.
pub(crate) struct DutyPrice {
    pub referee: Referee,
    pub pairs: Vec<Pair>,
    pub count: usize,
    /// Positive on a maximum, and negative on a minimum.
    pub price: f64,
}

impl Encoder<'_> {
    pub(super) fn duty_costs(&mut self) {
        let Encoding { model, games, round_free, .. } = &mut self.out;
        for game in games.iter() {
            let members = model.members(game.crew).to_vec();
            let mut splits: Vec<Terms> = members.iter().map(|&works| vec![(-1, works)]).collect();
            for &(pair, side) in &game.sides {
                let cost = |referee| self.problem.costs.duty(referee, pair);
                let mut cheapest: Vec<Cost> = (0..members.len()).map(cost).collect();
                cheapest.sort_unstable();
                cheapest.truncate(game.crew_size);
                model.cost(cheapest.iter().sum(), side);
                let Some(&marginal) = cheapest.last() else { continue };
                let mut crew = vec![(-(game.crew_size as Cost), side)];
                for (referee, &works) in members.iter().enumerate() {
                    let joins = if game.sides.len() > 1 { model.all([works, side]) } else { works };
                    splits[referee].push((1, joins));
                    crew.push((1, joins));
                    // The side has paid for its cheapest crew. A referee dearer than all of that crew
                    // adds the difference by working, and a cheaper one by not working.
                    model.cost((cost(referee) - marginal).max(0), joins);
                    if cost(referee) < marginal {
                        let stays_away = model.all([!works, side]);
                        model.cost(marginal - cost(referee), stays_away);
                        if side != Lit::TRUE {
                            model.implied_equation(&[(1, joins), (1, stays_away), (-1, side)]);
                        }
                    }
                }
                round_free.extend(crew.iter().map(|term| term.1));
                if game.sides.len() > 1 {
                    model.implied_equation(&crew);
                }
            }
            if let [(_, first), (_, second)] = game.sides[..] {
                splits.iter().for_each(|split| model.implied_equation(split));
                model.implied_equation(&[(1, first), (1, second), (-1, game.played)]);
                round_free.extend(members.iter().chain([&game.played]));
            }
        }
    }
}

impl Encoding {
    /// The prices of those rows that count all of one referee's matches of some pairs.
    pub fn duty_prices(&self, relaxation: &LinearRelaxation) -> Vec<DutyPrice> {
        let (mut duties, mut games_of) =
            (FxHashMap::default(), FxHashMap::<Pair, Vec<usize>>::default());
        for (number, game) in self.games.iter().enumerate() {
            let members = self.model.members(game.crew).iter().enumerate();
            duties.extend(members.map(|(referee, &works)| (works, (referee, number))));
            game.sides.iter().for_each(|side| games_of.entry(side.0).or_default().push(number));
        }
        let read = |(lits, count, price): (Vec<Lit>, Cost, f64)| {
            let referee = duties.get(lits.first()?)?.0;
            let game = |lit| duties.get(lit).filter(|duty| duty.0 == referee).map(|duty| duty.1);
            let games: Vec<usize> = lits.iter().map(game).collect::<Option<_>>()?;
            let sides = games.iter().flat_map(|&game| &self.games[game].sides);
            let mut pairs: Vec<Pair> = sides.map(|side| side.0).collect();
            pairs.sort_unstable();
            pairs.dedup();
            let is_whole =
                pairs.iter().flat_map(|pair| &games_of[pair]).all(|game| has(&games, game));
            is_whole.then_some(DutyPrice { referee, pairs, count: count.try_into().ok()?, price })
        };
        relaxation.priced_counts().into_iter().filter_map(read).collect()
    }

    /// The linear relaxation of who hosts and who works each game. It knows a game's round only if
    /// that is decided.
    pub fn duty_relaxation(&self) -> LinearRelaxation {
        LinearRelaxation::over(&self.model, self.round_free.iter().copied())
    }
}

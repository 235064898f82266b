//! Lagrangian prices for a packing: a fixture that may lack games, while its teams keep a venue in
//! each round that is left vacant. Without prices the dearest games and rounds would stay out for
//! good. They steer the search, and add nothing to a whole schedule.

use super::patterns::{Pattern, Patterns};
use crate::anneal::bits::Bits;
use crate::anneal::draft::{Draft, Match};
use crate::anneal::evaluator::{DeltaEvaluator, Source, TermId, Tier};
use crate::anneal::fixture::Fixture;
use crate::anneal::layout::Layout;
use crate::anneal::rng::Rng;
use crate::params::PackingParams;
use crate::problem::{Limits, Pair, Venue};

/// A count of venues that every whole schedule keeps, with the price of one more home game.
struct Balance {
    term: TermId,
    price: f64,
}

pub(in crate::anneal) struct Vacancies {
    teams: usize,
    /// Every pair that has a game to play, and some that no longer have.
    owed: Vec<Pair>,
    is_listed: Vec<bool>,
    /// What it costs to leave out a game, by pair, and to leave a round vacant, by team and round.
    game_prices: Vec<f64>,
    round_prices: Vec<f64>,
    /// Each team's home games, and then each round's hosts less its guests.
    balances: Vec<Balance>,
}

impl Vacancies {
    pub fn new<const W: usize>(layout: &Layout<W>, evaluator: &mut DeltaEvaluator) -> Self {
        let Layout { teams, rounds, .. } = *layout;
        let home_games = |team| {
            let most = |pair| usize::from(layout.quota(pair).hosted);
            let [max, most_away] = [true, false].map(|at_home| {
                let pair = |other| if at_home { (team, other) } else { (other, team) };
                layout.opponents(team).map(|other| most(pair(other))).sum()
            });
            match layout.always_plays(team) {
                true => Limits { min: rounds.saturating_sub(most_away), max },
                false => Limits::at_least(0),
            }
        };
        let limits = (0..teams).map(home_games).chain(vec![Limits::at_most(0); rounds]);
        let source = Source::plain(Some(0), Tier::Vacancies);
        Self {
            teams,
            owed: Vec::new(),
            is_listed: vec![false; teams * teams],
            game_prices: vec![0.0; teams * teams],
            round_prices: vec![0.0; teams * rounds],
            balances: limits
                .map(|limits| Balance { term: evaluator.counter(source, limits), price: 0.0 })
                .collect(),
        }
    }

    /// Begins to count, without any prices.
    pub fn open<const W: usize>(
        &mut self,
        fixture: &Fixture<W>,
        patterns: &Patterns<W>,
        evaluator: &mut DeltaEvaluator,
    ) {
        let layout = &fixture.layout;
        layout.pairs.iter().for_each(|&pair| self.list(pair, layout));
        self.game_prices.fill(0.0);
        self.round_prices.fill(0.0);
        self.close(evaluator);
        for (team, pattern) in patterns.patterns.iter().enumerate() {
            let [home, away] = [Venue::Home, Venue::Away].map(|venue| pattern.games(venue));
            self.count_venues(team, [home, away], 1, evaluator);
        }
        evaluator.commit();
    }

    pub fn close(&mut self, evaluator: &mut DeltaEvaluator) {
        for Balance { term, price } in &mut self.balances {
            *price = 0.0;
            evaluator.set_weight(*term, 0.0);
            evaluator.set(*term, 0);
        }
        evaluator.commit();
    }

    #[inline]
    fn list<const W: usize>(&mut self, pair: Pair, layout: &Layout<W>) {
        if !std::mem::replace(&mut self.is_listed[layout.index(pair)], true) {
            self.owed.push(pair);
        }
    }

    /// Notes the games that a draft has left out.
    #[inline]
    pub fn follow<const W: usize>(&mut self, draft: &Draft, fixture: &Fixture<W>) {
        for &Match { home, away, .. } in &draft.removed {
            for pair in [(home, away), (away, home)] {
                if fixture.is_owed(pair) {
                    self.list(pair, &fixture.layout);
                }
            }
        }
    }

    /// A pair that has a game to play.
    #[inline]
    pub fn draw<const W: usize>(&mut self, fixture: &Fixture<W>, rng: &mut Rng) -> Option<Pair> {
        loop {
            let at = rng.below(self.owed.len());
            let pair = *self.owed.get(at)?;
            if fixture.is_owed(pair) {
                return Some(pair);
            }
            self.is_listed[fixture.layout.index(pair)] = false;
            self.owed.swap_remove(at);
        }
    }

    #[inline]
    pub(super) fn price_games<const W: usize>(
        &self,
        draft: &Draft,
        layout: &Layout<W>,
        evaluator: &mut DeltaEvaluator,
    ) {
        let worth = |game: &Match| {
            let vacancy = |team| self.round_prices[team * layout.rounds + game.round];
            self.game_prices[layout.index(game.pair())] + vacancy(game.home) + vacancy(game.away)
        };
        let total = |games: &[Match]| games.iter().map(worth).sum::<f64>();
        evaluator.delta += total(&draft.removed) - total(&draft.added);
    }

    #[inline]
    pub(super) fn price_venues<const W: usize>(
        &self,
        patterns: &Patterns<W>,
        evaluator: &mut DeltaEvaluator,
    ) {
        for (team, before) in &patterns.changed {
            let sides =
                |pattern: &Pattern<W>| [pattern.games(Venue::Home), pattern.games(Venue::Away)];
            let (old, new) = (sides(before), sides(&patterns.patterns[*team]));
            self.count_venues(*team, [new[0] & !old[0], new[1] & !old[1]], 1, evaluator);
            self.count_venues(*team, [old[0] & !new[0], old[1] & !new[1]], -1, evaluator);
        }
    }

    #[inline]
    fn count_venues<const W: usize>(
        &self,
        team: usize,
        [home, away]: [Bits<W>; 2],
        sign: i64,
        evaluator: &mut DeltaEvaluator,
    ) {
        let (of_teams, of_rounds) = self.balances.split_at(self.teams);
        let mut add = |&Balance { term, price }: &Balance, change: i64| {
            evaluator.add(term, change);
            evaluator.delta += price * change as f64;
        };
        for round in home.iter() {
            add(&of_teams[team], sign);
            add(&of_rounds[round], sign);
        }
        away.iter().for_each(|round| add(&of_rounds[round], -sign));
    }

    /// A subgradient step, in which what is missing gets dearer. `rate` is the step for a rate of 1,
    /// and `weight` that of a missing game.
    pub fn reprice<const W: usize>(
        &mut self,
        fixture: &Fixture<W>,
        evaluator: &mut DeltaEvaluator,
        [rate, weight]: [f64; 2],
        params: &PackingParams,
    ) {
        let layout = &fixture.layout;
        // Prices only tell games apart; what they cost on average is in the weight.
        let usual = fixture.missing as f64 / layout.due.max(1) as f64;
        for &pair in &layout.pairs {
            let lack = f64::from(fixture.is_owed(pair)) - usual;
            self.game_prices[layout.index(pair)] += rate * params.game_rate * lack;
        }
        let rows = self.round_prices.chunks_mut(layout.rounds).enumerate();
        for (team, prices) in rows.filter(|&(team, _)| layout.always_plays(team)) {
            for (round, price) in prices.iter_mut().enumerate() {
                let lack = f64::from(!fixture.played[team].has(round)) - usual;
                *price += rate * params.round_rate * lack;
            }
        }
        for (at, Balance { term, price }) in self.balances.iter_mut().enumerate() {
            // A change of venue moves a round's count by 2.
            let scale = if at < layout.teams { 1.0 } else { 0.5 };
            let surplus = evaluator.units(*term) * if evaluator.is_over(*term) { 1 } else { -1 };
            *price += rate * params.balance_rate * scale * scale * surplus as f64;
            evaluator.set_weight(*term, weight * params.balance_weight * scale);
        }
        evaluator.effort += (3 * layout.pairs.len() + self.round_prices.len()) as u64;
    }
}

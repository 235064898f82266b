//! Each kind of constraint on referees, in literals. A limit that ignores rounds is stated on the
//! games' crews and recorded, so that it can be priced.

use matchday_core::{Cost, Lit};

use super::counts::{Terms, negated};
use super::{DutyLimit, Encoder};
use crate::grid::has;
use crate::problem::{Limits, Load, Pair, Party, Person, Referee, Round, Team};

impl Encoder<'_> {
    /// For each way that a game can be one of `pairs`: the game, and when it is.
    pub(super) fn games_among(&self, pairs: &[Pair]) -> Vec<(usize, Lit)> {
        let games = &self.out.games;
        let teams = |(a, b): Pair| (a.min(b), a.max(b));
        let mut found = Vec::new();
        for &pair in pairs {
            let first = games.partition_point(|game| teams(game.sides[0].0) < teams(pair));
            for (number, game) in games
                .iter()
                .enumerate()
                .skip(first)
                .take_while(|(_, g)| teams(g.sides[0].0) == teams(pair))
            {
                if !game.sides.iter().all(|side| has(pairs, &side.0)) {
                    found.extend(
                        game.sides
                            .iter()
                            .filter(|side| side.0 == pair)
                            .map(|side| (number, side.1)),
                    );
                } else if game.sides[0].0 == pair {
                    found.push((number, Lit::TRUE));
                }
            }
        }
        found
    }

    fn works_when(&mut self, referee: Referee, (game, condition): (usize, Lit)) -> Lit {
        let works = self.out.works(&self.out.games[game], referee);
        if condition == Lit::TRUE { works } else { self.out.model.all([works, condition]) }
    }

    pub(super) fn duties(
        &mut self,
        referees: &[Referee],
        pairs: &[Pair],
        spans: &[Vec<Round>],
        (limits, penalty): (Limits, Option<Cost>),
    ) -> Option<()> {
        let games = self.games_among(pairs);
        let rounds_of = |game: usize| self.out.games[game].placements.iter().map(|at| at.round);
        let decided = games.iter().all(|&(game, _)| rounds_of(game).min() == rounds_of(game).max());
        if decided || spans.iter().all(|span| span.len() == self.problem.rounds) {
            let rounds: Vec<Option<Round>> =
                games.iter().map(|&(game, _)| rounds_of(game).next()).collect();
            for span in spans {
                let inside = games
                    .iter()
                    .zip(&rounds)
                    .filter(|(_, round)| round.is_some_and(|r| has(span, &r)));
                self.limit_duties(
                    referees,
                    inside.map(|(&game, _)| game).collect(),
                    limits,
                    penalty,
                );
                self.may_go_on()?;
            }
            return Some(());
        }
        if penalty.is_none() {
            self.limit_duties(
                referees,
                games,
                season_limits(spans, limits, self.problem.rounds, self.most_duties()),
                None,
            );
        }
        let whole: Vec<Team> = (0..self.problem.teams)
            .filter(|&team| self.grid.pairs_of(team).all(|pair| has(pairs, &pair)))
            .collect();
        let rest: Vec<Pair> = pairs
            .iter()
            .copied()
            .filter(|pair| !has(&whole, &pair.0) && !has(&whole, &pair.1))
            .collect();
        for &referee in referees {
            self.limit_spans(spans, (limits, penalty), |this, round| {
                if this.most_duties() > 1 {
                    return this.duties_in(referee, pairs, round);
                }
                if whole.len() == this.problem.teams {
                    return vec![this.working[referee][round]];
                }
                let mut ways: Vec<Lit> =
                    whole.iter().map(|&team| this.sees(referee, team, round)).collect();
                for hosted in rest.chunk_by(|a, b| a.0 == b.0) {
                    let both = [
                        this.plays_one_of(hosted[0].0, hosted, round),
                        this.sees(referee, hosted[0].0, round),
                    ];
                    ways.push(this.out.model.all(both));
                }
                vec![this.out.model.any(ways)]
            })?;
        }
        Some(())
    }

    pub(super) fn duties_at(
        &mut self,
        referees: &[Referee],
        matches: &[(Pair, Round)],
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        let mut games = Vec::new();
        for &(pair, round) in matches {
            for (game, _) in self.games_among(&[pair]) {
                let placements = self.out.games[game].placements.iter();
                let there = placements.filter(|at| (at.pair, at.round) == (pair, round));
                games.extend(there.map(|at| (game, at.lit)));
            }
        }
        // Prices know games, but not their rounds.
        if games.iter().all(|&(_, is_there)| is_there == Lit::TRUE) {
            return self.limit_duties(referees, games, limits, penalty);
        }
        for &referee in referees {
            let worked: Vec<Lit> =
                games.iter().map(|&game| self.works_when(referee, game)).collect();
            self.limit(worked.into_iter(), limits, penalty);
        }
    }

    /// Limits each referee's duties among some games, and records the limit for pricing.
    pub(super) fn limit_duties(
        &mut self,
        referees: &[Referee],
        games: Vec<(usize, Lit)>,
        mut limits: Limits,
        penalty: Option<Cost>,
    ) {
        if limits.max >= games.len() {
            limits.max = Limits::UNBOUNDED;
        }
        if limits != Limits::at_least(0) {
            for &referee in referees {
                let worked: Vec<Lit> =
                    games.iter().map(|&game| self.works_when(referee, game)).collect();
                self.limit(worked.into_iter(), limits, penalty);
            }
            let referees = referees.to_vec();
            self.out.duty_limits.push(DutyLimit { referees, games, limits, penalty });
        }
    }

    pub(super) fn crew(
        &mut self,
        pairs: &[Pair],
        referees: &[Referee],
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        if self.out.games.is_empty() {
            let cells = pairs
                .iter()
                .flat_map(|&pair| (0..self.problem.rounds).map(move |round| (pair, round)));
            return cells.for_each(|(pair, round)| {
                self.limit_if(self.out.cell(pair, round), &[], limits, penalty)
            });
        }
        for (game, condition) in self.games_among(pairs) {
            let game = &self.out.games[game];
            let members: Vec<Lit> =
                referees.iter().map(|&referee| self.out.works(game, referee)).collect();
            let applies = self.out.model.all([condition, game.played]);
            self.limit_if(applies, &members, limits, penalty);
        }
    }

    /// Every load lies between a floor, and that floor plus `max` and the violation.
    pub(super) fn spread(
        &mut self,
        referees: &[Referee],
        load: &Load,
        max: Cost,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let mut loads = Vec::new();
        for &referee in referees {
            loads.push(self.load(referee, load));
            self.may_go_on()?;
        }
        let most_duties = (self.problem.rounds * self.most_duties()) as Cost;
        let heaviest = |terms: &Terms| {
            let (sum, most) = (
                terms.iter().map(|t| t.0).sum::<Cost>(),
                terms.iter().map(|t| t.0).max().unwrap_or(0),
            );
            sum.min(most.saturating_mul(2 * most_duties))
        };
        let mut highest = loads.iter().map(heaviest).max().unwrap_or(0);
        if load.is_count() {
            highest = highest.min(most_duties);
        }
        let floor = self.out.model.integer(highest, self.out.params.encoding.unary);
        self.out.round_free.extend(floor.iter().map(|term| term.1));
        let ceiling: Terms = [floor.clone(), self.violation(highest - max, penalty)].concat();
        for load in &loads {
            self.at_most(&floor.iter().copied().chain(negated(load)).collect::<Terms>(), 0, None);
            self.at_most(
                &load.iter().copied().chain(negated(&ceiling)).collect::<Terms>(),
                max,
                None,
            );
        }
        if matches!(load, Load::Matches | Load::Selected { pairs: None, slots: None, .. })
            && referees.len() == self.problem.referees
            && !referees.is_empty()
            && self.problem.skip_cost.is_none()
        {
            // The mean load is known, and lies between the two.
            let duties = match *load {
                Load::Selected { role: Some(role), .. } => self.places_in(role),
                _ => self.problem.games.iter().map(|game| game.crew).sum(),
            };
            self.at_most(&floor, (duties / referees.len()) as Cost, None);
            self.at_most(
                &negated(&ceiling).collect::<Terms>(),
                max - duties.div_ceil(referees.len()) as Cost,
                None,
            );
        }
        Some(())
    }

    fn load(&mut self, referee: Referee, load: &Load) -> Terms {
        let rounds = 0..self.problem.rounds;
        let ones = |lits: Vec<Lit>| {
            lits.into_iter().filter(|&lit| lit != Lit::FALSE).map(|lit| (1, lit)).collect()
        };
        match *load {
            Load::Matches | Load::PerGround(_) | Load::Selected { slots: None, role: None, .. } => {
                self.priced_duties(referee, |pair| load.of(referee, pair))
            }
            Load::Selected { pairs: None, slots: None, role: Some(role) } => {
                ones(rounds.flat_map(|round| self.in_role(referee, role, round)).collect())
            }
            Load::Selected { ref pairs, ref slots, role } => {
                let party = Party { person: Person::Referee(referee, role), pairs: pairs.clone() };
                let all = || (0..self.timetable().slots.len()).collect();
                let slots = slots.clone().unwrap_or_else(all);
                ones(self.matches_of(&party, &slots))
            }
            Load::PerSite(ref loads) => rounds
                .flat_map(|round| self.referee_visits(referee, round))
                .filter(|visit| visit.1 != Lit::FALSE)
                .map(|(site, lit)| (loads[(referee, site)], lit))
                .collect(),
        }
    }

    /// The sum of `price` over a referee's duties. A game's cheaper side is put on the duty itself.
    fn priced_duties(&mut self, referee: Referee, price: impl Fn(Pair) -> Cost) -> Terms {
        let mut terms = Terms::new();
        for game in 0..self.out.games.len() {
            let sides = &self.out.games[game].sides;
            let (first, last) = (sides[0], sides[sides.len() - 1]);
            let (cheap, dear) =
                if price(first.0) <= price(last.0) { (first, last) } else { (last, first) };
            terms.push((price(cheap.0), self.works_when(referee, (game, Lit::TRUE))));
            if price(dear.0) > price(cheap.0) {
                terms.push((
                    price(dear.0) - price(cheap.0),
                    self.works_when(referee, (game, dear.1)),
                ));
            }
        }
        terms
    }
}

/// What limits on each span imply for the whole season, with up to `each` duties in a round.
fn season_limits(spans: &[Vec<Round>], limits: Limits, rounds: usize, each: usize) -> Limits {
    let (mut covered, mut packed) = (vec![false; rounds], vec![false; rounds]);
    let mut season = Limits { min: 0, max: rounds * each };
    for span in spans {
        if span.iter().all(|&round| !packed[round]) {
            span.iter().for_each(|&round| packed[round] = true);
            season.min += limits.min;
        }
    }
    for first in 0..rounds {
        let fresh = |span: &&Vec<Round>| span.iter().filter(|&&round| !covered[round]).count();
        let widest = spans
            .iter()
            .filter(|span| !covered[first] && span.binary_search(&first).is_ok())
            .max_by_key(fresh);
        if let Some(span) = widest.filter(|span| each * fresh(span) > limits.max) {
            season.max -= each * fresh(&span) - limits.max;
            span.iter().for_each(|&round| covered[round] = true);
        }
    }
    season
}

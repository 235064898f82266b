//! Soft cardinality constraints by violation variables (Petit, Régin and Bessière, 2001), and the
//! literals that stand for sets of matches. Nearly every rule comes down to these.

use matchday_core::{Cost, Lit};

use super::Encoder;
use crate::grid::{common_team, has};
use crate::problem::{Limits, Pair, Round, Team};

pub(super) type Terms = Vec<(Cost, Lit)>;

pub(super) fn negated(terms: &[(Cost, Lit)]) -> impl Iterator<Item = (Cost, Lit)> + Clone + '_ {
    terms.iter().map(|&(weight, lit)| (-weight, lit))
}

impl Encoder<'_> {
    /// A violation of up to `max` units, each charged at `penalty`; none if there is no penalty.
    pub(super) fn violation(&mut self, max: Cost, penalty: Option<Cost>) -> Terms {
        let Some(penalty) = penalty else { return Vec::new() };
        let units = self.out.model.integer(max, self.out.params.encoding.unary);
        units
            .iter()
            .for_each(|&(weight, lit)| self.out.model.cost(weight.saturating_mul(penalty), lit));
        units
    }

    pub(super) fn at_most(&mut self, terms: &[(Cost, Lit)], max: Cost, penalty: Option<Cost>) {
        self.terms += terms.len();
        let (mut least, mut most) = (0, 0);
        for &(weight, lit) in terms {
            let (low, high) = match self.out.model.simplified(lit) {
                Lit::TRUE => (weight, weight),
                Lit::FALSE => (0, 0),
                _ => (weight.min(0), weight.max(0)),
            };
            (least, most) = (least + low, most + high);
        }
        match penalty {
            _ if most <= max => {}
            Some(penalty) if least >= max => {
                let excess = [terms, &[(-max, Lit::TRUE)]].concat();
                excess.iter().for_each(|&(weight, lit)| {
                    self.out.model.cost(weight.saturating_mul(penalty), lit)
                });
            }
            _ => {
                let excess = self.violation(most - max, penalty);
                self.out.model.sum_at_most(terms.iter().copied().chain(negated(&excess)), max);
            }
        }
    }

    pub(super) fn sum_equals(&mut self, terms: &[(Cost, Lit)], value: Cost) {
        self.terms += 2 * terms.len();
        self.out.model.sum_at_most(terms.iter().copied(), value);
        self.out.model.sum_at_least(terms.iter().copied(), value);
    }

    pub(super) fn limit(
        &mut self,
        lits: impl Iterator<Item = Lit> + Clone,
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        let terms = |sign| lits.clone().map(|lit| (sign, lit)).collect::<Terms>();
        if limits.min > 0 {
            self.at_most(&terms(-1), -(limits.min as Cost), penalty);
        }
        if limits.max < Limits::UNBOUNDED {
            self.at_most(&terms(1), limits.max as Cost, penalty);
        }
    }

    /// Limits each span's count, where `in_round` gives what a round adds to it.
    pub(super) fn limit_spans(
        &mut self,
        spans: &[Vec<Round>],
        (limits, penalty): (Limits, Option<Cost>),
        mut in_round: impl FnMut(&mut Self, Round) -> Vec<Lit>,
    ) -> Option<()> {
        let mut by_round: Vec<Option<Vec<Lit>>> = vec![None; self.problem.rounds];
        for span in spans {
            for &round in span {
                if by_round[round].is_none() {
                    by_round[round] = Some(in_round(self, round));
                }
            }
            self.limit(
                span.iter().flat_map(|&round| by_round[round].iter().flatten().copied()),
                limits,
                penalty,
            );
        }
        self.may_go_on()
    }

    /// One unit of violation if all of `lits` hold.
    pub(super) fn forbid(&mut self, lits: &[Lit], penalty: Option<Cost>) {
        let model = &mut self.out.model;
        match penalty {
            None => model.clause(&lits.iter().map(|&lit| !lit).collect::<Vec<_>>()),
            Some(penalty) => {
                let broken = model.all(lits.iter().copied());
                model.cost(penalty, broken);
            }
        }
    }

    /// Whether the team's match in `round` is one of `pairs`.
    pub(super) fn plays_one_of(&mut self, team: Team, pairs: &[Pair], round: Round) -> Lit {
        let entry = self.out.team_round(team, round);
        let mut lits = Vec::new();
        for (at_home, venue) in [(true, entry.home), (false, entry.away)] {
            let open = self.grid.pairs_in(team, round).filter(|pair| (pair.0 == team) == at_home);
            if open.clone().all(|pair| has(pairs, &pair)) {
                lits.push(venue);
            } else {
                lits.extend(
                    open.filter(|pair| has(pairs, pair)).map(|pair| self.out.cell(pair, round)),
                );
            }
        }
        self.out.model.any(lits)
    }

    /// Literals that add up to the matches of `pairs` in `round`.
    pub(super) fn matches_in(&mut self, pairs: &[Pair], round: Round) -> Vec<Lit> {
        if let &[pair] = pairs {
            return vec![self.out.cell(pair, round)];
        }
        if let Some(team) = common_team(pairs) {
            return vec![self.plays_one_of(team, pairs, round)];
        }
        pairs
            .chunk_by(|a, b| a.0 == b.0)
            .map(|hosted| self.plays_one_of(hosted[0].0, hosted, round))
            .collect()
    }
}

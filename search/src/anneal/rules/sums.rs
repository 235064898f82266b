//! Running linear sums, for budgets and implications: the rules that weigh matches and do not just
//! count them.

use crate::anneal::bits::Bits;
use crate::anneal::draft::Draft;
use crate::anneal::evaluator::{DeltaEvaluator, Source, TermId};
use crate::problem::{Cells, Cost, Pair, Round};

/// An implication keeps one sum, in which a match of its condition counts this much and a match of
/// its consequence 1.
const CONDITION: Cost = 1 << 32;

#[derive(Clone, Copy)]
enum Rule {
    Budget { max: Cost },
    Implies { required: bool },
}

struct Sum {
    total: TermId,
    term: TermId,
    rule: Rule,
}

struct Addend<const W: usize> {
    rounds: Bits<W>,
    amount: Cost,
    sum: usize,
}

pub(super) struct Sums<const W: usize> {
    teams: usize,
    sums: Vec<Sum>,
    by_pair: Vec<Vec<Addend<W>>>,
}

impl<const W: usize> Sums<W> {
    pub fn new(teams: usize) -> Self {
        Self { teams, sums: Vec::new(), by_pair: Vec::new() }
    }

    pub fn add_budget(
        &mut self,
        weights: &[((Pair, Round), Cost)],
        max: Cost,
        source: Source,
        evaluator: &mut DeltaEvaluator,
    ) {
        for &((pair, round), amount) in weights {
            self.include(pair, Bits::of([round]), amount);
        }
        let term = evaluator.gauge(source, (-max).max(0) as usize);
        self.sums.push(Sum { total: evaluator.memo(), term, rule: Rule::Budget { max } });
    }

    pub fn add_implication(
        &mut self,
        [when, then]: [&Cells; 2],
        required: bool,
        source: Source,
        evaluator: &mut DeltaEvaluator,
    ) {
        for (cells, amount) in [(when, CONDITION), (then, 1)] {
            let rounds = Bits::of(cells.rounds.iter().copied());
            cells.pairs.iter().for_each(|&pair| self.include(pair, rounds, amount));
        }
        let term = evaluator.gauge(source, 0);
        self.sums.push(Sum { total: evaluator.memo(), term, rule: Rule::Implies { required } });
    }

    /// Adds cells to the sum that is pushed next.
    fn include(&mut self, (home, away): Pair, rounds: Bits<W>, amount: Cost) {
        self.by_pair.resize_with(self.teams * self.teams, Vec::new);
        self.by_pair[home * self.teams + away].push(Addend {
            rounds,
            amount,
            sum: self.sums.len(),
        });
    }

    #[inline]
    pub fn price(&self, draft: &Draft, evaluator: &mut DeltaEvaluator) {
        if self.by_pair.is_empty() {
            return;
        }
        draft.for_each(|game, sign| {
            let addends = &self.by_pair[game.home * self.teams + game.away];
            for addend in addends.iter().filter(|addend| addend.rounds.has(game.round)) {
                let Sum { total, term, rule } = self.sums[addend.sum];
                evaluator.add(total, sign * addend.amount);
                let total = evaluator.count(total);
                let units = match rule {
                    Rule::Budget { max } => (total - max).max(0),
                    Rule::Implies { required } => {
                        Cost::from(total >= CONDITION && (total % CONDITION > 0) != required)
                    }
                };
                evaluator.set(term, units);
            }
            evaluator.effort += 4 + addends.len() as u64;
        });
    }
}

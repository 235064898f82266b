//! Inverted lists: the counts of matches and the linear costs that a pair in a round adds to, so
//! that a move touches no others.
//!
//! A table over all cells would not fit for a large league, so each cell's entry is worked out when
//! it is first needed, and kept in a cache of bounded size.

use std::collections::BTreeMap;

use crate::anneal::draft::{Draft, Match};
use crate::anneal::evaluator::{DeltaEvaluator, Source, TermId, Tier};
use crate::problem::{Cost, Limits, Pair, Problem, Round};

const MAX_ENTRIES: usize = 1 << 18;
const MAX_CACHED_TERMS: usize = 1 << 22;

#[derive(Clone, Copy)]
enum Effect {
    Hard(TermId),
    Soft(TermId),
    Cost(Cost),
}

#[derive(Clone, Copy)]
struct Entry {
    cell: u32,
    /// Its hard terms, then its soft ones, in `terms`.
    start: u32,
    hard: u32,
    soft: u32,
    cost: Cost,
}

const VACANT: Entry = Entry { cell: u32::MAX, start: 0, hard: 0, soft: 0, cost: 0 };

pub(super) struct Cells<'a> {
    teams: usize,
    rounds: usize,
    costs: Option<&'a BTreeMap<(Pair, Round), Cost>>,
    /// What placing any match saves.
    skip_cost: Cost,
    /// For each constraint, its effects in order of round.
    effects: Vec<Vec<(Round, Effect)>>,
    /// By host and guest, a number for each pair that can be played, and 0 for the others. Divisions
    /// have few such pairs, and their cache stays small.
    numbers: Vec<u32>,
    /// By number of pair, positions in `effects`.
    by_pair: Vec<Vec<u32>>,
    entries: Vec<Entry>,
    terms: Vec<TermId>,
    has_soft: bool,
}

impl<'a> Cells<'a> {
    pub fn new(problem: &'a Problem, playable: &[Pair], with_costs: bool) -> Self {
        let Problem { teams, rounds, .. } = *problem;
        let (mut numbers, pairs) = (vec![0; teams * teams], playable.len() + 1);
        for (&(home, away), number) in playable.iter().zip(1..) {
            numbers[home * teams + away] = number;
        }
        Self {
            teams,
            rounds,
            costs: with_costs.then_some(&problem.costs.matches),
            skip_cost: problem.skip_cost.filter(|_| with_costs).unwrap_or(0),
            effects: Vec::new(),
            numbers,
            by_pair: vec![Vec::new(); pairs],
            entries: vec![VACANT; (pairs * rounds).next_power_of_two().min(MAX_ENTRIES)],
            terms: Vec::new(),
            has_soft: false,
        }
    }

    #[inline]
    fn number(&self, (home, away): Pair) -> usize {
        self.numbers[home * self.teams + away] as usize
    }

    /// `pairs` can all be played.
    pub fn add(
        &mut self,
        pairs: &[Pair],
        spans: &[Vec<Round>],
        limits: Limits,
        source: Source,
        evaluator: &mut DeltaEvaluator,
    ) {
        let mut effects = Vec::new();
        for span in spans {
            let effect = match source.penalty {
                None => Effect::Hard(evaluator.counter(source.in_tier(Tier::HardCells), limits)),
                Some(penalty) if limits == Limits::at_most(0) => Effect::Cost(penalty),
                Some(_) => Effect::Soft(evaluator.counter(source, limits)),
            };
            self.has_soft |= matches!(effect, Effect::Soft(_));
            effects.extend(span.iter().map(|&round| (round, effect)));
        }
        effects.sort_by_key(|&(round, _)| round);
        for &pair in pairs {
            let number = self.number(pair);
            self.by_pair[number].push(self.effects.len() as u32);
        }
        self.effects.push(effects);
    }

    #[inline]
    pub fn price_hard_and_linear(&mut self, draft: &Draft, evaluator: &mut DeltaEvaluator) {
        let mut cost = 0;
        draft.for_each(|game, sign| {
            let entry = self.entry(game, evaluator);
            cost += sign * entry.cost;
            for &term in &self.terms[entry.start as usize..][..entry.hard as usize] {
                evaluator.add(term, sign);
            }
        });
        evaluator.charge(cost);
        evaluator.effort += 7 * draft.size() as u64;
    }

    #[inline]
    pub fn price_soft(&mut self, draft: &Draft, evaluator: &mut DeltaEvaluator) {
        if self.has_soft {
            draft.for_each(|game, sign| {
                let entry = self.entry(game, evaluator);
                for &term in
                    &self.terms[(entry.start + entry.hard) as usize..][..entry.soft as usize]
                {
                    evaluator.add(term, sign);
                }
            });
            evaluator.effort += 7 * draft.size() as u64;
        }
    }

    #[inline(always)]
    fn entry(&mut self, game: Match, evaluator: &mut DeltaEvaluator) -> Entry {
        let cell = (game.home * self.teams + game.away) * self.rounds + game.round;
        let at = (self.number(game.pair()) * self.rounds + game.round) & (self.entries.len() - 1);
        if self.entries[at].cell != cell as u32 {
            self.entries[at] = Entry { cell: cell as u32, ..self.work_out(game, evaluator) };
        }
        self.entries[at]
    }

    #[cold]
    fn work_out(&mut self, game: Match, evaluator: &mut DeltaEvaluator) -> Entry {
        if self.terms.len() > MAX_CACHED_TERMS {
            self.terms.clear();
            self.entries.fill(VACANT);
        }
        let listed = self.costs.and_then(|costs| costs.get(&(game.pair(), game.round)));
        let cost = listed.unwrap_or(&0) - self.skip_cost;
        let mut entry = Entry { start: self.terms.len() as u32, cost, ..VACANT };
        let constraints = &self.by_pair[self.number(game.pair())];
        for effects in constraints.iter().map(|&at| &self.effects[at as usize]) {
            let later = &effects[effects.partition_point(|&(round, _)| round < game.round)..];
            for &(_, effect) in later.iter().take_while(|&&(round, _)| round == game.round) {
                match effect {
                    Effect::Hard(term) => {
                        self.terms.insert(entry.start as usize, term);
                        entry.hard += 1;
                    }
                    Effect::Soft(term) => {
                        self.terms.push(term);
                        entry.soft += 1;
                    }
                    Effect::Cost(penalty) => entry.cost += penalty,
                }
            }
        }
        evaluator.effort += 40 + 15 * constraints.len() as u64;
        entry
    }
}

//! Lexicographic optimisation: each rank of wishes is settled before the next, and the cost last.

use std::sync::Arc;

use matchday_core::portfolio::{Outcome, Status};

use super::budget::{Budget, Observer};
use super::counting;
use super::outcome::fault;
use crate::league::League;
use crate::league::lower::{Lowered, Lowering};
use crate::league::requirement::ResolvedRule;
use crate::schedule::{Milli, ONE};
use crate::{Error, ErrorKind};
use matchday_search::problem::Solution;

/// Wishes whose units of violation count alike.
pub(super) struct Rank<'a> {
    pub rules: &'a [ResolvedRule],
    /// Rules that search better, and count the same while every rank above is met in full.
    pub shortcut: Option<&'a [ResolvedRule]>,
}

pub(super) struct Lexicographic<'a> {
    pub league: &'a League,
    pub firm: Vec<&'a ResolvedRule>,
    /// The cost is one more rank, after these.
    pub ranks: Vec<Rank<'a>>,
    pub observer: Observer<'a>,
    /// Whether it spends all that is left on a first schedule, if it has to.
    pub persists: bool,
}

/// A search under way.
struct Descent<'a, 'b> {
    goal: &'a Lexicographic<'a>,
    hint: Option<&'a Solution>,
    budget: &'a mut Budget<'b>,
    best: Option<Arc<Solution>>,
}

impl Rank<'_> {
    fn rules(&self, above_are_met: bool) -> &[ResolvedRule] {
        self.shortcut.filter(|_| above_are_met).unwrap_or(self.rules)
    }

    fn add_to(&self, lowering: &mut Lowering<'_>, weight: Option<Milli>, above_are_met: bool) {
        self.rules(above_are_met).iter().for_each(|rule| lowering.require(rule, weight));
    }
}

impl Lexicographic<'_> {
    /// The status is `Optimal` when every rank is proved.
    pub fn solve(
        &self,
        hint: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Result<(Status, Option<Arc<Solution>>), Error> {
        let mut descent = Descent { goal: self, hint, budget, best: None };
        Ok((descent.run()?, descent.best))
    }

    /// How far a solution is from meeting a rank.
    fn value(&self, rank: usize, solution: &Solution) -> Result<Milli, Error> {
        let mut lowering = Lowering::new(self.league);
        self.add_rank(&mut lowering, rank, ONE, false);
        let lowered = lowering.finish()?;
        match lowered.problem.evaluate(solution) {
            Some(cost) => Ok(lowered.cost(cost).0),
            None => Err(fault("the search's schedule breaks the season's structure".into())),
        }
    }

    fn is_counted_out(&self, met: usize) -> bool {
        let ranked = self.ranks[..met].iter().flat_map(|rank| rank.rules(true));
        let hard: Vec<_> = self.firm.iter().copied().chain(ranked).collect();
        counting::proof(self.league, &hard).is_some()
    }

    /// The first `met` ranks are hard, and those after them have these weights. The cost, if it is
    /// reached, counts as it is.
    fn lower(&self, met: usize, weights: &[Milli]) -> Result<Lowered, Error> {
        let mut lowering = Lowering::new(self.league);
        self.firm.iter().for_each(|rule| lowering.require(rule, None));
        self.ranks[..met].iter().for_each(|rank| rank.add_to(&mut lowering, None, true));
        for (rank, &weight) in (met..).zip(weights) {
            self.add_rank(&mut lowering, rank, weight, rank == met);
        }
        lowering.finish()
    }

    fn add_rank(
        &self,
        lowering: &mut Lowering<'_>,
        rank: usize,
        weight: Milli,
        above_are_met: bool,
    ) {
        match self.ranks.get(rank) {
            Some(rank) => rank.add_to(lowering, Some(weight), above_are_met),
            None => {
                for soft in self.league.requirements.iter().filter(|rule| rule.penalty.is_some()) {
                    lowering.require(&soft.rule, soft.penalty);
                }
                lowering.add_objective();
            }
        }
    }
}

impl Descent<'_, '_> {
    /// Hard constraints search far better than soft ones, so it first finds how many of the ranks
    /// can be met in full.
    fn run(&mut self) -> Result<Status, Error> {
        let (goal, last) = (self.goal, self.goal.ranks.len());
        for met in (0..=last).rev().filter(|&met| !goal.is_counted_out(met)) {
            let lowered = goal.lower(met, &[ONE])?;
            let mut first = self.search(&lowered, 0.3).status;
            if met == 0 && first == Status::Unknown && goal.persists {
                first = self.search(&lowered, 1.0).status;
            }
            if self.best.is_none() {
                if met == 0 && first == Status::Infeasible {
                    return Ok(Status::Infeasible);
                }
                continue;
            }
            let mut proved = true;
            for rank in met + usize::from(first == Status::Optimal)..=last {
                proved &= self.settle(met, rank)?;
            }
            return Ok(if proved { Status::Optimal } else { Status::Feasible });
        }
        Ok(if goal.is_counted_out(0) { Status::Infeasible } else { Status::Unknown })
    }

    /// Improves `rank` without giving up anything above it. Returns whether that is proved, which
    /// it is not if the weights would be too large to count with.
    fn settle(&mut self, met: usize, rank: usize) -> Result<bool, Error> {
        let Some(weights) = self.weights(met, rank)? else { return Ok(false) };
        match self.goal.lower(met, &weights) {
            Ok(lowered) => {
                let share = if rank == self.goal.ranks.len() { 1.0 } else { 0.5 };
                Ok(self.search(&lowered, share).status == Status::Optimal)
            }
            Err(error) if error.kind() == ErrorKind::Limit && rank > met => Ok(false),
            Err(error) => Err(error),
        }
    }

    /// For the ranks from `met` to `rank`. A unit of one outweighs all that the best schedule could
    /// still gain below it.
    fn weights(&self, met: usize, rank: usize) -> Result<Option<Vec<Milli>>, Error> {
        let Some(best) = &self.best else { return Ok(None) };
        let (one, mut weights, mut below) = (i128::from(ONE), vec![ONE], 0);
        for lower in (met + 1..=rank).rev() {
            below += i128::from(self.goal.value(lower, best)?) * i128::from(weights[0] / ONE);
            let Ok(weight) = Milli::try_from((below / one + 1) * one) else { return Ok(None) };
            weights.insert(0, weight);
        }
        Ok(Some(weights))
    }

    fn search(&mut self, lowered: &Lowered, share: f64) -> Outcome<Solution> {
        let (stage, start) = (self.budget.stage(share), self.best.as_deref().or(self.hint));
        let outcome =
            self.budget.solve(&lowered.problem, stage, None, start, Some(self.goal.observer));
        if let Some((_, best)) = &outcome.best {
            self.best = Some(self.goal.league.slotted(best).into());
        }
        outcome
    }
}

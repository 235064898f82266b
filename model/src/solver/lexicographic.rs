//! Lexicographic optimisation: each rank of wishes is settled before the next, and the cost last.
//!
//! Hard constraints search far better than soft ones, so a rank that is met in full becomes hard.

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

/// The share of the budget for the first pass of a repair, in which only the damaged matches change.
const FIRST_PASS: f64 = 0.3;

pub(super) type FixtureOf<'a> = &'a dyn Fn(&Solution) -> (Vec<ResolvedRule>, Solution);

/// Wishes whose units of violation count alike.
#[derive(Clone, Copy)]
pub(super) struct Rank<'a> {
    pub rules: &'a [ResolvedRule],
    pub keeps: Option<Kept<'a>>,
}

/// What a rank keeps of an old schedule.
#[derive(Clone, Copy)]
pub(super) enum Kept<'a> {
    Rounds,
    Bookings,
    /// With rules that search better, and count the same while no match changes its round.
    Crews(Option<&'a [ResolvedRule]>),
}

#[derive(Clone)]
pub(super) struct Lexicographic<'a> {
    pub league: &'a League,
    pub firm: Vec<&'a ResolvedRule>,
    /// What no mishap has touched stays as it was, and the ranks that keep something imply it. If that
    /// leaves no schedule, the last of these lists is given up.
    pub untouched: &'a [Vec<ResolvedRule>],
    /// The cost is one more rank, after these.
    pub ranks: &'a [Rank<'a>],
    pub observer: Observer<'a>,
    /// How many of the first ranks it tries to meet in full at once.
    pub hoped_for: usize,
    /// Whether it spends all that is left on a first schedule, if it has to.
    pub persists: bool,
    /// In a repair: that the matches of a solution stay as they are, and that solution with the old crews.
    pub fixture_of: Option<FixtureOf<'a>>,
}

/// A search under way.
struct Descent<'a, 'b> {
    goal: &'a Lexicographic<'a>,
    hint: Option<&'a Solution>,
    budget: &'a mut Budget<'b>,
    /// The part of what is left of the budget that each of its searches takes a share of.
    share: f64,
    best: Option<Arc<Solution>>,
    /// By rank, how far `best` is from meeting it, where that has been counted.
    values: Vec<Option<Milli>>,
    /// Whether each search starts with a probe. One that fails is not tried again.
    probes: bool,
    /// Whether the portfolio has changed `best`.
    is_shuffled: bool,
}

impl Lexicographic<'_> {
    /// The status is `Optimal` when every rank is proved.
    pub fn solve(
        &self,
        hint: Option<&Solution>,
        budget: &mut Budget<'_>,
    ) -> Result<(Status, Option<Arc<Solution>>), Error> {
        let (mut first, mut status) = (None, Status::Unknown);
        for kept in (1..=self.untouched.len()).rev() {
            let untouched = self.untouched[..kept].iter().flatten();
            let firm = self.firm.iter().copied().chain(untouched).collect();
            let narrow = Self { firm, persists: false, ..self.clone() };
            let mut descent = Descent::new(&narrow, hint, budget, FIRST_PASS);
            // So little is open that any schedule is a good start.
            (status, first) = (descent.run([0])?, descent.best);
            if first.is_some() {
                break;
            }
        }
        let mut descent = Descent::new(self, hint, budget, 1.0);
        descent.best = first;
        let status = match descent.best {
            Some(_) => descent.widen(status == Status::Optimal && self.implies_untouched())?,
            None => descent.run(self.hopes())?,
        };
        Ok((status, descent.best))
    }

    /// How many ranks to try to meet in full, the most first. Each try takes time, so a repair makes
    /// one only for each thing that it may give up.
    fn hopes(&self) -> Vec<usize> {
        let is_worth_it = |&met: &usize| {
            self.fixture_of.is_none()
                || [0, self.hoped_for].contains(&met)
                || self.ranks[met].keeps.is_some()
        };
        (0..=self.hoped_for).rev().filter(is_worth_it).collect()
    }

    /// Goes on from a solution that is the best in the ranks before `first`.
    pub fn resume(
        &self,
        first: usize,
        best: &Arc<Solution>,
        budget: &mut Budget<'_>,
    ) -> Result<(Status, Option<Arc<Solution>>), Error> {
        let mut descent = Descent::new(self, None, budget, 1.0);
        descent.best = Some(best.clone());
        Ok((descent.settle_from(first)?, descent.best))
    }

    /// Whether a solution has a match in another round than before.
    pub fn moves_a_match(&self, solution: &Solution) -> Result<bool, Error> {
        self.rank_of_rounds().map_or(Ok(false), |rank| Ok(self.value(rank, solution)? > 0))
    }

    /// Where a match has lost its round, a referee may be counted as kept for working another.
    fn implies_untouched(&self) -> bool {
        !self.ranks.iter().any(|it| matches!(it.keeps, Some(Kept::Crews(None))))
    }

    fn rank_of_rounds(&self) -> Option<usize> {
        self.ranks.iter().position(|it| matches!(it.keeps, Some(Kept::Rounds)))
    }

    fn rules(&self, rank: usize, is_hard: &[bool]) -> &[ResolvedRule] {
        match self.ranks[rank].keeps {
            Some(Kept::Crews(Some(in_place))) if self.keeps_rounds(is_hard) => in_place,
            _ => self.ranks[rank].rules,
        }
    }

    fn keeps_rounds(&self, is_hard: &[bool]) -> bool {
        self.rank_of_rounds().is_none_or(|rank| is_hard.get(rank) == Some(&true))
    }

    /// How far a solution is from meeting a rank.
    fn value(&self, rank: usize, solution: &Solution) -> Result<Milli, Error> {
        let mut lowering = Lowering::new(self.league);
        self.add_rank(&mut lowering, rank, Some(ONE), &[]);
        let lowered = lowering.finish()?;
        match lowered.problem.evaluate(solution) {
            Some(cost) => Ok(lowered.cost(cost).0),
            None => Err(fault("the search's schedule breaks the season's structure".into())),
        }
    }

    fn is_counted_out(&self, met: usize) -> bool {
        let is_hard = vec![true; met];
        let ranked = (0..met).flat_map(|rank| self.rules(rank, &is_hard));
        let hard: Vec<_> = self.firm.iter().copied().chain(ranked).collect();
        counting::proof(self.league, &hard).is_some()
    }

    /// The first ranks, each hard or at its weight. The cost, if it is reached, counts as it is.
    fn lower(&self, weights: &[Option<Milli>]) -> Result<Lowered, Error> {
        let mut lowering = Lowering::new(self.league);
        self.firm.iter().for_each(|rule| lowering.require(rule, None));
        let is_hard = Vec::from_iter(weights.iter().map(Option::is_none));
        for (rank, &weight) in weights.iter().enumerate() {
            self.add_rank(&mut lowering, rank, weight, &is_hard);
        }
        lowering.finish()
    }

    fn add_rank(
        &self,
        lowering: &mut Lowering<'_>,
        rank: usize,
        weight: Option<Milli>,
        is_hard: &[bool],
    ) {
        if rank < self.ranks.len() {
            self.rules(rank, is_hard).iter().for_each(|rule| lowering.require(rule, weight));
        } else {
            for soft in self.league.requirements.iter().filter(|rule| rule.penalty.is_some()) {
                lowering.require(&soft.rule, soft.penalty);
            }
            lowering.add_objective();
        }
    }
}

impl<'a, 'b> Descent<'a, 'b> {
    fn new(
        goal: &'a Lexicographic<'a>,
        hint: Option<&'a Solution>,
        budget: &'a mut Budget<'b>,
        share: f64,
    ) -> Self {
        let values = vec![None; goal.ranks.len() + 1];
        Self {
            goal,
            hint,
            budget,
            share,
            best: None,
            values,
            probes: goal.fixture_of.is_some(),
            is_shuffled: false,
        }
    }

    /// Tries to meet so many of the first ranks in full, down to none, and settles the others.
    fn run(&mut self, tries: impl IntoIterator<Item = usize>) -> Result<Status, Error> {
        let goal = self.goal;
        for met in tries.into_iter().filter(|&met| !goal.is_counted_out(met)) {
            let lowered = goal.lower(&[vec![None; met], vec![Some(ONE)]].concat())?;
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
            return self.settle_from(met + usize::from(first == Status::Optimal));
        }
        Ok(if goal.is_counted_out(0) { Status::Infeasible } else { Status::Unknown })
    }

    fn settle_from(&mut self, first: usize) -> Result<Status, Error> {
        let mut proved = true;
        for rank in first..=self.goal.ranks.len() {
            proved &= self.settle(rank)?;
        }
        Ok(if proved { Status::Optimal } else { Status::Feasible })
    }

    /// Goes on from the first pass, with every match free to change. If that pass `is_proved`, it has
    /// settled the ranks that lie below those which keep everything.
    fn widen(&mut self, is_proved: bool) -> Result<Status, Error> {
        let (first, ranks) = (self.best.clone(), self.goal.ranks);
        let keeping = Vec::from_iter((0..ranks.len()).filter(|&rank| ranks[rank].keeps.is_some()));
        let mut proved = true;
        for rank in 0..=ranks.len() {
            let mut is_settled = is_proved && self.best == first;
            for &above in &keeping {
                is_settled = is_settled && above < rank && self.value(above)? == 0;
            }
            if is_settled {
                break;
            }
            proved &= self.settle(rank)?;
        }
        Ok(if proved { Status::Optimal } else { Status::Feasible })
    }

    /// Improves `rank` without giving up anything above it. Returns whether that is proved, which
    /// it is not if the weights would be too large to count with.
    fn settle(&mut self, rank: usize) -> Result<bool, Error> {
        let is_cost = rank == self.goal.ranks.len();
        if self.value(rank)? == 0 {
            return Ok(true);
        }
        if self.goal.ranks.get(rank).is_some_and(|it| matches!(it.keeps, Some(Kept::Crews(_)))) {
            self.restore_crews(rank)?;
        }
        let Some(weights) = self.weights(rank)? else { return Ok(false) };
        match self.goal.lower(&weights) {
            Ok(lowered) if !is_cost && self.is_proved_by_the_fixture(&lowered, &weights) => {
                Ok(true)
            }
            Ok(lowered) => {
                // The first rank that is left gets a little more than each of the others.
                let mut left = 1.5;
                for later in rank + 1..self.goal.ranks.len() {
                    left += f64::from(self.value(later)? > 0);
                }
                let share = if is_cost { 1.0 } else { 1.5 / (left + 1.0) };
                Ok(self.search(&lowered, share).status == Status::Optimal)
            }
            Err(error)
                if error.kind() == ErrorKind::Limit && weights.iter().flatten().count() > 1 =>
            {
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }

    /// A search for a higher rank may have shuffled the crews. With its fixture held, and from the old
    /// crews, a tree soon finds which of them have to change.
    fn restore_crews(&mut self, rank: usize) -> Result<(), Error> {
        let Some((fixture_of, best)) = self.goal.fixture_of.zip(self.best.clone()) else {
            return Ok(());
        };
        let Some(weights) = self.weights(rank)?.filter(|_| self.is_shuffled) else { return Ok(()) };
        let (fixture, hint) = fixture_of(&best);
        let firm = self.goal.firm.iter().copied().chain(&fixture).collect();
        let Ok(Lowered { problem, .. }) =
            Lexicographic { firm, ..self.goal.clone() }.lower(&weights)
        else {
            return Ok(());
        };
        let probed = self.budget.probe(&problem, self.budget.stage(0.6), Some(&hint), &|_| {});
        let cost = |outcome: &Outcome<Solution>| outcome.best.as_ref().map(|best| best.0);
        if let Some(better) =
            probed.filter(|it| cost(it).is_some() && cost(it) < problem.evaluate(&best))
        {
            self.keep_best(better);
        }
        Ok(())
    }

    /// While every match keeps its round, the fixture without its crews is a small problem. Often it
    /// shows alone that nothing is to be gained.
    fn is_proved_by_the_fixture(&mut self, lowered: &Lowered, weights: &[Option<Milli>]) -> bool {
        let (goal, problem) = (self.goal, &lowered.problem);
        let is_hard = Vec::from_iter(weights.iter().map(Option::is_none));
        let has_crews = |rank: &Rank<'_>| matches!(rank.keeps, Some(Kept::Crews(_)));
        let is_worth_it = goal.league.has_crews()
            && !goal.untouched.is_empty()
            && goal.keeps_rounds(&is_hard)
            && !goal.ranks[..weights.len()].iter().any(has_crews);
        let best = self.best.as_ref().filter(|_| is_worth_it);
        best.and_then(|best| problem.evaluate(best)).is_some_and(|cost| {
            let stage = self.budget.stage(0.1 * self.share);
            let alone = self.budget.solve(&problem.without_referees(), stage, None, None, None);
            alone.status == Status::Optimal && alone.best.is_some_and(|best| best.0 == cost)
        })
    }

    fn value(&mut self, rank: usize) -> Result<Milli, Error> {
        if let (None, Some(best)) = (self.values[rank], &self.best) {
            self.values[rank] = Some(self.goal.value(rank, best)?);
        }
        Ok(self.values[rank].unwrap_or(0))
    }

    /// For the ranks up to `rank`; none for one that is met. A unit of one outweighs all that the best
    /// schedule could still gain below it.
    fn weights(&mut self, rank: usize) -> Result<Option<Vec<Option<Milli>>>, Error> {
        let (one, mut weights) = (i128::from(ONE), vec![None; rank + 1]);
        let (mut lower, mut below) = (rank, 0);
        weights[rank] = Some(ONE);
        for above in (0..rank).rev() {
            if self.value(above)? > 0 {
                below +=
                    i128::from(self.value(lower)?) * i128::from(weights[lower].unwrap_or(0) / ONE);
                let Ok(weight) = Milli::try_from((below / one + 1) * one) else { return Ok(None) };
                (weights[above], lower) = (Some(weight), above);
            }
        }
        Ok(Some(weights))
    }

    fn search(&mut self, lowered: &Lowered, share: f64) -> Outcome<Solution> {
        let stage = self.budget.stage(share * self.share);
        if self.probes {
            let (stage, start) = (self.budget.stage(0.4), self.best.as_deref());
            let probed =
                self.budget.probe(&lowered.problem, stage, start.or(self.hint), self.goal.observer);
            if let Some(outcome) = probed.map(|it| self.keep_best(it)).filter(|it| it.complete) {
                return outcome;
            }
            self.probes = false;
        }
        let start = self.best.as_deref().or(self.hint);
        let outcome =
            self.budget.solve(&lowered.problem, stage, None, start, Some(self.goal.observer));
        let before = self.best.clone();
        let outcome = self.keep_best(outcome);
        self.is_shuffled |= self.best != before;
        outcome
    }

    fn keep_best(&mut self, outcome: Outcome<Solution>) -> Outcome<Solution> {
        let found = outcome.best.as_ref().map(|best| self.goal.league.slotted(&best.1));
        if let Some(found) = found.filter(|found| self.best.as_deref() != Some(found)) {
            self.best = Some(found.into());
            self.values.fill(None);
        }
        outcome
    }
}

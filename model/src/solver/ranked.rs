//! Solving when something matters more than the cost: breaking little, or changing little.
//!
//! The wishes are ranked, and each rank is settled before the next: decided matches kept, hard
//! rules kept, old matches left in place, old appointments kept, and last the league's own cost.

use std::sync::Arc;

use matchday_core::portfolio::{Outcome, Progress, Stats, Status};

use super::budget::{Budget, Observer};
use super::counting;
use super::explain::conflict_among;
use super::repair::RepairTargets;
use crate::league::League;
use crate::league::lower::{Lowered, Lowering};
use crate::league::requirement::{Origin, Requirement, ResolvedRule};
use crate::schedule::{Conflict, Milli, ONE, Repair, Schedule};
use crate::{Error, ErrorKind};
use matchday_search::Settings;
use matchday_search::problem::Solution;

#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    pub relax: bool,
    pub repair: Option<&'a Repair>,
}

pub(super) struct Ranked {
    /// `Optimal` when every rank is proved.
    pub status: Status,
    pub schedule: Option<Schedule>,
    /// When infeasible: among what may not be relaxed, played rounds included.
    pub conflict: Option<Conflict>,
    pub workers: Vec<(String, Stats)>,
}

pub(super) fn solve(
    league: &League,
    goal: Goal<'_>,
    settings: &Settings<'_>,
    on_better: &(dyn Fn(&Schedule) + Sync),
) -> Result<Ranked, Error> {
    let targets = goal
        .repair
        .map(|repair| RepairTargets::new(league, repair))
        .transpose()?
        .unwrap_or_default();
    let hard = league.hard_requirements();
    let (relaxed, mut firm): (Vec<_>, Vec<_>) =
        hard.partition(|requirement| goal.relax && requirement.origin != Origin::Role);
    firm.extend(&targets.kept);
    let rank = |is_decided| {
        relaxed
            .iter()
            .filter(|requirement| requirement.is_decided() == is_decided)
            .map(|requirement| &requirement.rule)
            .collect()
    };
    let mut ranks: Vec<Vec<&ResolvedRule>> = vec![
        rank(true),
        rank(false),
        targets.matches.iter().collect(),
        targets.appointments.iter().collect(),
    ];
    ranks.retain(|rank| !rank.is_empty());
    let written = |solution: &Solution| targets.schedule_of(league, solution);
    let observer = |news: &Progress<'_, Solution>| {
        news.best.filter(|_| news.improved).inspect(|best| on_better(&written(best.1)));
    };
    let hint = if goal.repair.is_some() { Some(&targets.solution) } else { settings.start };
    let mut search = Lexicographic {
        league,
        firm,
        ranks,
        hint,
        observer: &observer,
        budget: Budget::new(settings),
        best: None,
    };
    let status = search.solve()?;
    let Lexicographic { firm, mut budget, best, .. } = search;
    let conflict = (status == Status::Infeasible)
        .then(|| conflict_among(league, firm, &mut budget))
        .transpose()?;
    Ok(Ranked { status, schedule: best.as_deref().map(written), conflict, workers: budget.workers })
}

struct Lexicographic<'a> {
    league: &'a League,
    firm: Vec<&'a Requirement>,
    /// The cost is one more rank, after these.
    ranks: Vec<Vec<&'a ResolvedRule>>,
    hint: Option<&'a Solution>,
    observer: Observer<'a>,
    budget: Budget<'a>,
    best: Option<Arc<Solution>>,
}

impl Lexicographic<'_> {
    /// Hard constraints search far better than soft ones, so it first finds how many of the ranks
    /// can be met in full.
    fn solve(&mut self) -> Result<Status, Error> {
        let last = self.ranks.len();
        for met in (0..=last).rev() {
            if counting::proof(self.league, &self.hard_rules(met)).is_some() {
                continue;
            }
            let first = self.search(&self.lower(met, &[ONE])?, 0.3);
            let first = if met == 0 && first.status == Status::Unknown {
                self.search(&self.lower(met, &[ONE])?, 1.0)
            } else {
                first
            };
            if self.best.is_none() {
                if met == 0 && first.status == Status::Infeasible {
                    return Ok(Status::Infeasible);
                }
                continue;
            }
            let mut proved = true;
            for rank in met + usize::from(first.status == Status::Optimal)..=last {
                proved &= self.settle(met, rank)?;
            }
            return Ok(if proved { Status::Optimal } else { Status::Feasible });
        }
        let is_counted_out = counting::proof(self.league, &self.hard_rules(0)).is_some();
        Ok(if is_counted_out { Status::Infeasible } else { Status::Unknown })
    }

    /// Improves `rank` without giving up anything above it. Returns whether that is proved.
    fn settle(&mut self, met: usize, rank: usize) -> Result<bool, Error> {
        // A unit of one rank outweighs all that the best schedule could still gain below it.
        let mut weights = vec![ONE];
        let mut below: Milli = 0;
        for lower in (met + 1..=rank).rev() {
            below = below.saturating_add(self.value(lower)?.saturating_mul(weights[0] / ONE));
            weights.insert(0, (below / ONE).saturating_add(1).saturating_mul(ONE));
        }
        match self.lower(met, &weights) {
            Ok(lowered) => {
                let share = if rank == self.ranks.len() { 1.0 } else { 0.5 };
                Ok(self.search(&lowered, share).status == Status::Optimal)
            }
            Err(error) if error.kind() == ErrorKind::Limit && rank > met => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn hard_rules(&self, met: usize) -> Vec<&ResolvedRule> {
        let firm = self.firm.iter().map(|requirement| &requirement.rule);
        firm.chain(self.ranks[..met].iter().flatten().copied()).collect()
    }

    /// The first `met` ranks are hard, and those after them have these weights. The cost, if it is
    /// reached, counts as it is.
    fn lower(&self, met: usize, weights: &[Milli]) -> Result<Lowered, Error> {
        let mut lowering = Lowering::new(self.league);
        self.hard_rules(met).into_iter().for_each(|rule| lowering.require(rule, None));
        (met..).zip(weights).for_each(|(rank, &weight)| self.add_rank(&mut lowering, rank, weight));
        lowering.finish()
    }

    fn add_rank(&self, lowering: &mut Lowering<'_>, rank: usize, weight: Milli) {
        match self.ranks.get(rank) {
            Some(rules) => rules.iter().for_each(|rule| lowering.require(rule, Some(weight))),
            None => {
                let soft = self
                    .league
                    .requirements
                    .iter()
                    .filter(|requirement| requirement.penalty.is_some());
                soft.for_each(|requirement| {
                    lowering.require(&requirement.rule, requirement.penalty)
                });
                lowering.add_objective();
            }
        }
    }

    /// How far the best schedule is from meeting a rank.
    fn value(&self, rank: usize) -> Result<Milli, Error> {
        let mut lowering = Lowering::new(self.league);
        self.add_rank(&mut lowering, rank, ONE);
        let lowered = lowering.finish()?;
        let cost = self.best.as_ref().and_then(|best| lowered.problem.evaluate(best));
        Ok(lowered.cost(cost.unwrap_or(0)).0)
    }

    fn search(&mut self, lowered: &Lowered, share: f64) -> Outcome<Solution> {
        let (stage, start) = (self.budget.stage(share), self.best.as_deref().or(self.hint));
        let outcome = self.budget.solve(&lowered.problem, stage, None, start, Some(self.observer));
        if let Some((_, best)) = &outcome.best {
            self.best = Some(best.clone());
        }
        outcome
    }
}

//! Why a league has no schedule: drops what it asks for, piece by piece, while it stays infeasible.

mod conflict;
pub(super) mod counting;
mod loads;
mod narrow;

use matchday_core::portfolio::Status;

use super::League;
use super::budget::{Budget, Stage};
use super::lower::Lowering;
use super::requirement::{Requirement, Test};
use crate::{Error, Strategy};
pub use conflict::{Cause, Conflict};
use matchday_search::Settings;

/// About 20 ms. A trial that settles nothing in this is put off, and tried again with more.
const FIRST_WORK: u64 = 2_000_000;

impl League {
    /// Numbers that cannot add up, which prove the league infeasible without a search.
    pub(crate) fn counting_fault(&self) -> Option<String> {
        let hard: Vec<&Test> =
            self.hard_requirements().map(|requirement| &requirement.test).collect();
        counting::fault(self, &hard).map(|fault| fault.message)
    }

    /// The conflict in a league that is known to be infeasible.
    pub(crate) fn explain(&self, settings: &Settings<'_>) -> Result<Conflict, Error> {
        self.conflict_among(self.hard_requirements().collect(), &mut Budget::new(settings))
    }

    fn hard_requirements(&self) -> impl Iterator<Item = &Requirement> {
        self.requirements.iter().filter(|requirement| requirement.penalty.is_none())
    }

    pub(super) fn conflict_among(
        &self,
        all: Vec<&Requirement>,
        budget: &mut Budget<'_>,
    ) -> Result<Conflict, Error> {
        budget.settings.strategy = Strategy::default();
        let mut trials = Trials { league: self, budget };
        let is_written = |requirement: &&Requirement| requirement.origin.position().is_some();
        let (mut rules, mut facts): (Vec<_>, Vec<_>) = all.into_iter().partition(is_written);
        trials.keep_counted(&mut rules, &facts);
        // The rules go first and against all the facts, so that deleting any one of those that
        // remain from the user's own file, fixture and all, lets the others hold.
        let stage = trials.budget.stage(0.8);
        let rules_proved = trials.shrink(&mut rules, &facts, stage)?;
        trials.keep_counted(&mut facts, &rules);
        let stage = trials.budget.stage(0.8);
        let facts_proved = trials.shrink(&mut facts, &rules, stage)?;
        rules.extend(facts);
        let reason = counting::fault(self, &tests_of(&rules, &[])).map(|fault| fault.message);
        let narrowed = trials.narrow(rules.iter().map(|rule| rule.test.clone()).collect())?;
        let causes =
            rules.iter().zip(narrowed).map(|(rule, test)| self.cause(rule, test)).collect();
        Ok(Conflict { causes, reason, minimal: rules_proved && facts_proved })
    }
}

fn tests_of<'a>(first: &[&'a Requirement], second: &[&'a Requirement]) -> Vec<&'a Test> {
    first.iter().chain(second).map(|requirement| &requirement.test).collect()
}

struct Trials<'a, 'b> {
    league: &'a League,
    budget: &'a mut Budget<'b>,
}

impl Trials<'_, '_> {
    /// Whether the tests can all hold; `None` if that was not settled within the limits.
    fn can_hold(
        &mut self,
        tests: &[&Test],
        stage: Stage,
        work: u64,
    ) -> Result<Option<bool>, Error> {
        if self.budget.is_spent(stage) {
            return Ok(None);
        }
        if counting::fault(self.league, tests).is_some() {
            return Ok(Some(false));
        }
        let mut lowering = Lowering::new(self.league);
        tests.iter().for_each(|test| lowering.require(test, None));
        lowering.leave_out_idle_referees();
        Ok(
            match self
                .budget
                .solve(&lowering.finish()?.problem, stage, Some(work), None, None)
                .status
            {
                Status::Infeasible => Some(false),
                Status::Unknown => None,
                _ => Some(true),
            },
        )
    }

    /// If counting shows a conflict, keeps only those of `members` that it rests on.
    fn keep_counted(&self, members: &mut Vec<&Requirement>, others: &[&Requirement]) {
        if let Some(mut fault) = counting::fault(self.league, &tests_of(members, others)) {
            fault.tests.sort_unstable();
            fault.tests.dedup();
            *members =
                fault.tests.iter().filter_map(|&position| members.get(position).copied()).collect();
        }
    }

    /// Returns whether every member that remains is proved to be needed.
    fn shrink(
        &mut self,
        members: &mut Vec<&Requirement>,
        others: &[&Requirement],
        stage: Stage,
    ) -> Result<bool, Error> {
        let mut deletion = Deletion::new(members.len());

        let subset = |kept: &[bool]| {
            members
                .iter()
                .zip(kept)
                .filter_map(|(&member, &kept)| kept.then_some(member))
                .collect::<Vec<_>>()
        };
        for work in std::iter::successors(Some(FIRST_WORK), |work| work.checked_mul(4)) {
            if deletion.open.is_empty() || self.budget.is_spent(stage) {
                break;
            }
            deletion.pass(|kept| match self.budget.is_spent(stage) {
                true => Ok(None),
                false => self.can_hold(&tests_of(&subset(kept), others), stage, work),
            })?;
        }
        *members = subset(&deletion.kept);
        Ok(deletion.open.is_empty())
    }
}

/// The search for a smallest set of members that cannot hold together, by dropping halves.
struct Deletion {
    kept: Vec<bool>,
    /// The members that are kept, but not known to be needed.
    open: Vec<usize>,
}

impl Deletion {
    fn new(members: usize) -> Self {
        Self { kept: vec![true; members], open: (0..members).collect() }
    }

    /// Settles each open member for which `can_hold` gives an answer.
    fn pass(
        &mut self,
        mut can_hold: impl FnMut(&[bool]) -> Result<Option<bool>, Error>,
    ) -> Result<(), Error> {
        let open = std::mem::take(&mut self.open);
        let mut waiting: Vec<&[usize]> = open.chunks(open.len().div_ceil(2).max(1)).collect();
        while let Some(group) = waiting.pop() {
            group.iter().for_each(|&member| self.kept[member] = false);
            let verdict = can_hold(&self.kept)?;
            if verdict == Some(false) {
                continue;
            }
            group.iter().for_each(|&member| self.kept[member] = true);
            match group {
                [member] => self.open.extend(verdict.is_none().then_some(member)),
                _ => waiting.extend(group.chunks(group.len().div_ceil(2))),
            }
        }
        Ok(())
    }
}

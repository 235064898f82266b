//! Why a league has no schedule: drops what it asks for, piece by piece, while it stays infeasible.

mod narrow;

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::budget::{Budget, Stage};
use super::counting::{self, CountingProof};
use crate::league::League;
use crate::league::requirement::{Aim, Requirement, ResolvedRule};
use crate::schedule::Conflict;
use crate::{Error, Strategy};

/// About 20 ms. A trial that settles nothing in this is put off, and tried again with more.
const FIRST_WORK: u64 = 2_000_000;

/// About 2 s. Played matches cannot be changed, so it helps little to know just which take part.
const WORK_ON_THE_PAST: u64 = 200_000_000;

/// The conflict in a league that is known to be infeasible.
pub(super) fn conflict(league: &League, budget: &mut Budget<'_>) -> Result<Conflict, Error> {
    conflict_among(league, league.hard_requirements().collect(), &[], budget)
}

/// `kept` is what a repair keeps of its old schedule.
pub(super) fn conflict_among(
    league: &League,
    all: Vec<&Requirement>,
    kept: &[Requirement],
    budget: &mut Budget<'_>,
) -> Result<Conflict, Error> {
    budget.settings.strategy = Strategy::default();
    let mut oracle = FeasibilityOracle { league, budget };
    let is_written = |requirement: &&Requirement| requirement.origin.position().is_some();
    let (rules, facts): (Vec<_>, Vec<_>) = all.into_iter().partition(is_written);
    // The rules go first and against all the facts, so that deleting any one of those that
    // remain from the user's own file, fixture and all, lets the others hold.
    let (mut groups, mut minimal) = ([rules, facts, kept.iter().collect()], true);
    for position in 0..groups.len() {
        let mut members = std::mem::take(&mut groups[position]);
        let others = groups.concat();
        oracle.keep_counted(&mut members, &others);
        let stage = match position {
            2 => oracle.budget.stage_of_work(WORK_ON_THE_PAST),
            _ => oracle.budget.stage(0.8),
        };
        minimal &= oracle.shrink(&mut members, &others, stage)?;
        groups[position] = members;
    }
    let rules = groups.concat();
    let reason = counted(league, &rules_of(&rules, &[])).map(|proof| proof.message);
    let narrowed =
        oracle.narrow(rules.iter().map(|requirement| requirement.rule.clone()).collect())?;
    let causes = rules
        .iter()
        .zip(narrowed)
        .map(|(requirement, rule)| narrow::cause(league, requirement, rule))
        .collect();
    Ok(Conflict { causes, reason, minimal })
}

fn rules_of<'a>(first: &[&'a Requirement], second: &[&'a Requirement]) -> Vec<&'a ResolvedRule> {
    first.iter().chain(second).map(|requirement| &requirement.rule).collect()
}

/// A decided match that is dropped is no longer held to its own time and place. It is `None` if
/// that takes the league past a limit, so that the trial settles nothing.
fn reduced<'a>(league: &'a League, rules: &[&ResolvedRule]) -> Option<Cow<'a, League>> {
    let mut cells = BTreeSet::new();
    for rule in rules {
        if let ResolvedRule::Played(cell)
        | ResolvedRule::Appointed(cell, _)
        | ResolvedRule::Aim(Aim::Booked(cell, _) | Aim::Stays(cell, _))
        | ResolvedRule::Cast(cell, ..) = rule
        {
            cells.insert(*cell);
        }
    }
    Some(league.deciding(&cells).ok()?.map_or(Cow::Borrowed(league), Cow::Owned))
}

fn counted(league: &League, rules: &[&ResolvedRule]) -> Option<CountingProof> {
    counting::proof(&*reduced(league, rules)?, rules)
}

struct FeasibilityOracle<'a, 'b> {
    league: &'a League,
    budget: &'a mut Budget<'b>,
}

impl FeasibilityOracle<'_, '_> {
    /// Whether the rules can all hold; `None` if that was not settled within the limits.
    fn can_hold(
        &mut self,
        rules: &[&ResolvedRule],
        stage: Stage,
        work: u64,
    ) -> Result<Option<bool>, Error> {
        let has_budget = !self.budget.is_spent(stage);
        let Some(league) = has_budget.then(|| reduced(self.league, rules)).flatten() else {
            return Ok(None);
        };
        Ok(self.budget.can_hold(&league, rules, stage, Some(work))?.0)
    }

    /// If counting shows a conflict, keeps only those of `members` that it rests on.
    fn keep_counted(&self, members: &mut Vec<&Requirement>, others: &[&Requirement]) {
        let Some(mut proof) = counted(self.league, &rules_of(members, others)) else { return };
        proof.rules.sort_unstable();
        proof.rules.dedup();
        let fewer: Vec<_> =
            proof.rules.iter().filter_map(|&position| members.get(position).copied()).collect();
        // It may also rest on the time of a decided match.
        if counted(self.league, &rules_of(&fewer, others)).is_some() {
            *members = fewer;
        }
    }

    /// Returns whether every member that remains is proved to be needed.
    fn shrink(
        &mut self,
        members: &mut Vec<&Requirement>,
        others: &[&Requirement],
        stage: Stage,
    ) -> Result<bool, Error> {
        let mut deletion = DeletionFilter::new(members.len());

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
            let spent = self.budget.spent();
            deletion.pass(|kept| match self.budget.is_spent(stage) {
                true => Ok(None),
                false => self.can_hold(&rules_of(&subset(kept), others), stage, work),
            })?;
            // More work cannot settle trials that were too large to begin.
            if self.budget.spent() == spent {
                break;
            }
        }
        *members = subset(&deletion.kept);
        Ok(deletion.open.is_empty())
    }
}

/// The search for a smallest set of members that cannot hold together, by dropping halves.
struct DeletionFilter {
    kept: Vec<bool>,
    /// The members that are kept, but not known to be needed.
    open: Vec<usize>,
}

impl DeletionFilter {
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

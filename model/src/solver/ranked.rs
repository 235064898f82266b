//! Solving when something matters more than the cost: breaking little, or changing little.
//!
//! The wishes are ranked, and each rank is settled before the next: decided matches kept, hard
//! rules kept, old matches left in their rounds and then in their slots, loads even if a mishap may
//! prevent that, old appointments kept, postponed matches played soon and in their old
//! slots, and last the league's own cost.

use matchday_core::portfolio::{Progress, Status};

use super::budget::Budget;
use super::effort::Effort;
use super::evenness::{self, EvenLoads};
use super::explain::conflict_among;
use super::lexicographic::{Lexicographic, Rank};
use super::recount::Recount;
use super::repair::RepairTargets;
use super::{counting, upsets};
use crate::Error;
use crate::league::League;
use crate::league::lower::Lowering;
use crate::league::requirement::Requirement;
use crate::schedule::{Conflict, Repair, Schedule};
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
    pub notes: Vec<String>,
    pub effort: Effort,
}

pub(super) fn solve(
    league: &League,
    goal: Goal<'_>,
    settings: &Settings<'_>,
    on_better: &(dyn Fn(&Schedule) + Sync),
) -> Result<Ranked, Error> {
    goal.repair.map(|repair| upsets::check(league, repair)).transpose()?;
    let repair = goal.repair.map(|own| own.carried_over(league));
    let repair = repair.as_ref();
    let edited = repair.map(|repair| league.with_edits(&repair.old)).transpose()?.flatten();
    let league = edited.as_ref().unwrap_or(league);
    let targets =
        repair.map(|repair| RepairTargets::new(league, repair)).transpose()?.unwrap_or_default();
    let gives_way = evenness::gives_way(league, goal.repair);
    let loads = repair.filter(|_| gives_way).map(|repair| EvenLoads::new(league, repair));
    let hint = if repair.is_some() { Some(&targets.solution) } else { settings.start };
    let attempt = Attempt { league, targets: &targets, hint, relax: goal.relax, on_better };
    let mut budget = Budget::new(settings);
    // No schedule is excused where one that keeps the rules is likely to do.
    let as_written = match &loads {
        Some(loads) if loads.may_hold_as_written() => attempt.probe(&mut budget)?,
        _ => AsWritten::Fails,
    };
    let (mut status, schedule, firm) = match as_written {
        AsWritten::Holds => {
            Attempt { relax: false, ..attempt }.run(Loads::AsOtherRules, &mut budget)?
        }
        AsWritten::Untried if !goal.relax => attempt.run(Loads::AsOtherRules, &mut budget)?,
        _ if gives_way => attempt.run(Loads::GiveWay(loads.as_ref()), &mut budget)?,
        _ => attempt.run(Loads::AsOtherRules, &mut budget)?,
    };
    let is_excused = schedule.as_ref().is_some_and(|schedule| schedule.excused > 0);
    if is_excused && as_written != AsWritten::Fails {
        status = Status::Feasible;
    }
    let proved_by = budget.effort.proved_by.clone();
    let conflict = (status == Status::Infeasible)
        .then(|| conflict_among(league, firm, &targets.kept, &mut budget))
        .transpose()?;
    let notes = Vec::from_iter(loads.as_ref().filter(|_| is_excused).and_then(EvenLoads::advice));
    Ok(Ranked { status, schedule, conflict, notes, effort: Effort { proved_by, ..budget.effort } })
}

/// What is known of a repair that keeps every hard rule.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AsWritten {
    Holds,
    Fails,
    /// A fair search found none. Uneven loads are often a matter of counting, and slow to prove.
    Unlikely,
    /// The limits left no room for a fair search.
    Untried,
}

/// About a second and a half.
const FAIR_WORK: u64 = 150_000_000;

/// How the hard rules on even loads count.
#[derive(Clone, Copy)]
enum Loads<'a> {
    AsOtherRules,
    /// They have a rank of their own. A repair asks less of them, and excuses the rest.
    GiveWay(Option<&'a EvenLoads<'a>>),
}

#[derive(Clone, Copy)]
struct Attempt<'a> {
    league: &'a League,
    targets: &'a RepairTargets,
    hint: Option<&'a Solution>,
    relax: bool,
    on_better: &'a (dyn Fn(&Schedule) + Sync),
}

impl<'a> Attempt<'a> {
    fn probe(self, budget: &mut Budget<'_>) -> Result<AsWritten, Error> {
        let hard = self.league.hard_requirements().chain(&self.targets.kept);
        let hard = Vec::from_iter(hard.map(|requirement| &requirement.rule));
        if counting::proof(self.league, &hard).is_some() {
            return Ok(AsWritten::Fails);
        }
        let mut lowering = Lowering::new(self.league);
        hard.iter().for_each(|rule| lowering.require(rule, None));
        let (problem, stage) = (lowering.finish()?.problem, budget.stage(0.5));
        Ok(match budget.solve(&problem, stage, Some(FAIR_WORK), self.hint, None).status {
            Status::Infeasible => AsWritten::Fails,
            Status::Unknown if budget.spent() >= FAIR_WORK => AsWritten::Unlikely,
            Status::Unknown => AsWritten::Untried,
            _ => AsWritten::Holds,
        })
    }

    /// It also returns the league's requirements that it may not give up.
    fn run(
        self,
        loads: Loads<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(Status, Option<Schedule>, Vec<&'a Requirement>), Error> {
        let Self { league, targets, .. } = self;
        let (mut even, mut relaxed, mut firm) = (Vec::new(), Vec::new(), Vec::new());
        for requirement in league.hard_requirements() {
            match loads {
                Loads::GiveWay(repair) if requirement.origin.is_about_even_loads() => {
                    let rule = &requirement.rule;
                    even.push(repair.map_or_else(|| rule.clone(), |loads| loads.wish(rule)));
                }
                _ if self.relax && !requirement.origin.is_firm() => relaxed.push(requirement),
                _ => firm.push(requirement),
            }
        }
        let rank = |is_decided| {
            let ranked =
                relaxed.iter().filter(|requirement| requirement.is_decided() == is_decided);
            ranked.map(|requirement| &requirement.rule).collect::<Vec<_>>()
        };
        let wishes = [&targets.matches, &targets.bookings, &even].map(Vec::from_iter);
        let above = [rank(true), rank(false)].into_iter().chain(wishes).filter_map(Rank::of);
        let appointments = targets.appointments.as_rank(league);
        let may_miscount = appointments.is_some() && targets.appointments.can_be_confused(league);
        let written = |solution: &Solution| match (targets.schedule_of(league, solution), loads) {
            (schedule, Loads::GiveWay(Some(_))) => evenness::excuse(league, schedule),
            (schedule, _) => schedule,
        };
        let observer = |news: &Progress<'_, Solution>| {
            news.best.filter(|_| news.improved).inspect(|best| (self.on_better)(&written(best.1)));
        };
        let search = Lexicographic {
            league,
            firm: firm
                .iter()
                .copied()
                .chain(&targets.kept)
                .map(|requirement| &requirement.rule)
                .collect(),
            ranks: above
                .chain(appointments)
                .chain(targets.replays.iter().map(Vec::from_iter).filter_map(Rank::of))
                .collect(),
            observer: &observer,
        };
        let (mut status, mut best) = match may_miscount {
            true => budget.with_share(0.8, |budget| search.solve(self.hint, budget))?,
            false => search.solve(self.hint, budget)?,
        };
        if may_miscount && status == Status::Unknown {
            (status, best) = search.solve(self.hint, budget)?;
        }
        if let Some(found) = best.clone().filter(|_| may_miscount) {
            let recount = Recount { search: &search, targets };
            let (is_proved, found) = recount.improve(found, status == Status::Optimal, budget)?;
            (status, best) =
                (if is_proved { Status::Optimal } else { Status::Feasible }, Some(found));
        }
        Ok((status, best.as_deref().map(written), firm))
    }
}

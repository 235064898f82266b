//! Solving when something matters more than the cost: breaking little, or changing little.
//!
//! The wishes are ranked, and each rank is settled before the next: decided matches kept, hard
//! rules kept, old matches left in place, old appointments kept, and last the league's own cost.

use std::sync::Arc;

use matchday_core::portfolio::{Progress, Stats, Status};

use super::budget::Budget;
use super::explain::conflict_among;
use super::lexicographic::{Lexicographic, Rank};
use super::repair::RepairTargets;
use crate::Error;
use crate::league::League;
use crate::league::requirement::{Origin, ResolvedRule, Slot};
use crate::schedule::{Conflict, Milli, Repair, Schedule};
use matchday_search::Settings;
use matchday_search::problem::{ConstraintKind, Solution};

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
        let ranked = relaxed.iter().filter(|requirement| requirement.is_decided() == is_decided);
        ranked.map(|requirement| &requirement.rule).collect::<Vec<_>>()
    };
    let rules = [rank(true), rank(false), targets.matches.iter().collect()];
    let rules = rules.into_iter().filter(|rules| !rules.is_empty()).map(Rank::Rules);
    let appointments = targets.appointments.as_rank(league);
    let may_miscount = appointments.is_some() && targets.appointments.can_be_confused(league);
    let written = |solution: &Solution| targets.schedule_of(league, solution);
    let observer = |news: &Progress<'_, Solution>| {
        news.best.filter(|_| news.improved).inspect(|best| on_better(&written(best.1)));
    };
    let hint = if goal.repair.is_some() { Some(&targets.solution) } else { settings.start };
    let search = Lexicographic {
        league,
        firm: firm.iter().map(|requirement| &requirement.rule).collect(),
        ranks: rules.chain(appointments).collect(),
        observer: &observer,
    };
    let mut budget = Budget::new(settings);
    let (mut status, mut best) = match may_miscount {
        true => budget.with_share(0.8, |budget| search.solve(hint, budget))?,
        false => search.solve(hint, &mut budget)?,
    };
    if may_miscount && status == Status::Unknown {
        (status, best) = search.solve(hint, &mut budget)?;
    }
    if let Some(found) = best.clone().filter(|_| may_miscount) {
        let recount = Recount { search: &search, targets: &targets };
        let (is_proved, found) = recount.improve(found, status == Status::Optimal, &mut budget)?;
        (status, best) = (if is_proved { Status::Optimal } else { Status::Feasible }, Some(found));
    }
    let conflict = (status == Status::Infeasible)
        .then(|| conflict_among(league, firm, &mut budget))
        .transpose()?;
    Ok(Ranked { status, schedule: best.as_deref().map(written), conflict, workers: budget.workers })
}

/// The search takes a referee who works the other meeting of two teams for one who stayed, so its
/// optimum is only a lower bound. This looks for a schedule that reaches it by the true count.
struct Recount<'a> {
    /// Its last rank is the appointments.
    search: &'a Lexicographic<'a>,
    targets: &'a RepairTargets,
}

impl<'a> Recount<'a> {
    /// The best schedule, and whether it is proved so. `is_bound` if `found` is that optimum.
    fn improve(
        &self,
        found: Arc<Solution>,
        is_bound: bool,
        budget: &mut Budget<'_>,
    ) -> Result<(bool, Arc<Solution>), Error> {
        let (league, appointments) = (self.search.league, &self.targets.appointments);
        let counted = self.search.values(&found)?;
        let mut best = (self.exact_for(&found).values(&found)?, found);
        if best.0 != counted {
            let by_host = self.with_appointments(appointments.by_host(league));
            let (_, found) =
                budget.with_share(0.6, |budget| by_host.solve(Some(&best.1), budget))?;
            self.keep_better(&mut best, found)?;
        }
        if best.0 != counted || !is_bound {
            let slots =
                best.1.matches.iter().map(|m| Slot { round: m.round, home: m.home, away: m.away });
            let fixture: Vec<_> = slots.map(ResolvedRule::Played).collect();
            let mut crews_only = self.exact_for(&best.1);
            crews_only.firm.extend(&fixture);
            let (_, found) = crews_only.solve(Some(&best.1), budget)?;
            self.keep_better(&mut best, found)?;
        }
        Ok((is_bound && best.0 == counted, best.1))
    }

    fn keep_better(
        &self,
        best: &mut (Vec<Milli>, Arc<Solution>),
        found: Option<Arc<Solution>>,
    ) -> Result<(), Error> {
        if let Some(found) = found {
            let values = self.exact_for(&found).values(&found)?;
            if values < best.0 {
                *best = (values, found);
            }
        }
        Ok(())
    }

    /// Counts truly for every schedule with the fixture of `solution`.
    fn exact_for(&self, solution: &Solution) -> Lexicographic<'a> {
        let league = self.search.league;
        self.with_appointments(
            self.targets.appointments.in_fixture(league, &league.schedule_of(solution)),
        )
    }

    fn with_appointments(&self, kinds: Vec<ConstraintKind>) -> Lexicographic<'a> {
        let mut search = self.search.clone();
        search.ranks.pop();
        search.ranks.push(Rank::Constraints { kinds, shortcut: None });
        search
    }
}

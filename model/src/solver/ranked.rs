//! Solving when something matters more than the cost: breaking little, or changing little.
//!
//! The wishes are ranked, and each rank is settled before the next: decided matches kept, hard
//! rules kept, old matches left in their rounds and then in their slots, loads even if a mishap may
//! prevent that, old appointments kept, postponed matches played soon, and last the league's own cost.

use matchday_core::portfolio::{Progress, Status};

use super::budget::Budget;
use super::effort::Effort;
use super::evenness::{self, EvenLoads};
use super::explain::conflict_among;
use super::lexicographic::{Lexicographic, Rank};
use super::recount::Recount;
use super::repair::RepairTargets;
use super::upsets;
use crate::Error;
use crate::league::League;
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
    let repair = goal.repair.map(|own| Repair { old: league.after_withdrawals(&own.old), ..*own });
    let repair = repair.as_ref();
    let edited = repair.map(|repair| league.with_edits(&repair.old)).transpose()?.flatten();
    let league = edited.as_ref().unwrap_or(league);
    let targets =
        repair.map(|repair| RepairTargets::new(league, repair)).transpose()?.unwrap_or_default();
    let gives_way = evenness::gives_way(league, goal.repair);
    let (even, hard): (Vec<_>, Vec<_>) = (league.hard_requirements())
        .partition(|requirement| gives_way && requirement.origin.is_about_even_loads());
    let loads = repair.filter(|_| gives_way).map(|repair| EvenLoads::new(league, repair));
    let wish = |rule| loads.as_ref().map_or_else(|| Clone::clone(rule), |loads| loads.wish(rule));
    let even = Vec::from_iter(even.iter().map(|requirement| wish(&requirement.rule)));
    let (relaxed, mut firm): (Vec<_>, Vec<_>) =
        hard.into_iter().partition(|requirement| goal.relax && !requirement.origin.is_firm());
    firm.extend(&targets.kept);
    let rank = |is_decided| {
        let ranked = relaxed.iter().filter(|requirement| requirement.is_decided() == is_decided);
        ranked.map(|requirement| &requirement.rule).collect::<Vec<_>>()
    };
    let rules = [
        rank(true),
        rank(false),
        targets.matches.iter().collect(),
        targets.bookings.iter().collect(),
        even.iter().collect(),
    ];
    let rules = rules.into_iter().filter(|rules| !rules.is_empty()).map(Rank::Rules);
    let replays = Some(&targets.replays).filter(|soon| !soon.is_empty());
    let replays = replays.map(|soon| Rank::Rules(soon.iter().collect()));
    let appointments = targets.appointments.as_rank(league);
    let may_miscount = appointments.is_some() && targets.appointments.can_be_confused(league);
    let written = |solution: &Solution| match targets.schedule_of(league, solution) {
        schedule if loads.is_some() => evenness::excuse(league, schedule),
        schedule => schedule,
    };
    let observer = |news: &Progress<'_, Solution>| {
        news.best.filter(|_| news.improved).inspect(|best| on_better(&written(best.1)));
    };
    let hint = if goal.repair.is_some() { Some(&targets.solution) } else { settings.start };
    let search = Lexicographic {
        league,
        firm: firm.iter().map(|requirement| &requirement.rule).collect(),
        ranks: rules.chain(appointments).chain(replays).collect(),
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
    let proved_by = budget.effort.proved_by.clone();
    let conflict = (status == Status::Infeasible)
        .then(|| conflict_among(league, firm, &mut budget))
        .transpose()?;
    let schedule = best.as_deref().map(written);
    let mut notes = repair.map_or(Vec::new(), |own| upsets::notes(league, own, conflict.as_ref()));
    let is_excused = schedule.as_ref().is_some_and(|schedule| schedule.excused > 0);
    notes.extend(loads.as_ref().filter(|_| is_excused).and_then(EvenLoads::advice));
    Ok(Ranked { status, schedule, conflict, notes, effort: Effort { proved_by, ..budget.effort } })
}

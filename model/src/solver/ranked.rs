//! Solving when something matters more than the cost: breaking little, or changing little.
//!
//! The wishes are ranked, and each rank is settled before the next. If no schedule keeps all that is
//! firm, the solve goes on to the next [`Latitude`].

use std::borrow::Cow;
use std::sync::Arc;

use matchday_core::portfolio::{Progress, Status};

use super::budget::Budget;
use super::explain::conflict_among;
use super::lexicographic::{Kept, Lexicographic, Rank};
use super::repair::{Latitude, OldSchedule, Targets, Yielding};
use crate::Error;
use crate::league::League;
use crate::league::requirement::{Aim, Origin, Requirement, ResolvedRule, Subject};
use crate::schedule::{Conflict, Schedule};
use matchday_search::problem::Solution;

/// About 2 s. A league that is not shown infeasible in this is taken to be spoilt only by its past.
const WORK_WITHOUT_THE_PAST: u64 = 200_000_000;

/// The share of the budget after which a search with nothing to show leaves the rest to the next.
const PATIENCE: f64 = 0.4;

pub(super) struct Goal<'a> {
    pub league: &'a League,
    pub relax: bool,
    pub old: Option<&'a OldSchedule<'a>>,
    pub start: Option<&'a Schedule>,
    pub on_better: &'a (dyn Fn(&Schedule) + Sync),
}

pub(super) struct Ranked {
    /// `Optimal` when every rank is proved.
    pub status: Status,
    pub schedule: Option<Schedule>,
    /// When infeasible: among what may not give way.
    pub conflict: Option<Conflict>,
    /// Whether it is proved that no schedule fills every place.
    pub lacks_referees: bool,
}

/// The search for one latitude.
struct Attempt<'a> {
    goal: &'a Goal<'a>,
    latitude: Latitude,
    league: Cow<'a, League>,
    targets: Targets,
    firm: Vec<Requirement>,
    /// With `relax`, the decided matches and the other rules; then what the past has spoilt.
    above: [Vec<ResolvedRule>; 3],
    /// What gives way before a match moves, and before a place is left open.
    below: [Vec<ResolvedRule>; 2],
}

impl Goal<'_> {
    pub fn solve(&self, budget: &mut Budget<'_>) -> Result<Ranked, Error> {
        let has_crews = self.league.has_crews();
        let is_open = self.old.is_some_and(OldSchedule::has_open_places);
        let full =
            Attempt::new(self, if is_open { Latitude::OpenPlaces } else { Latitude::FullCrews })?;
        let has_next = has_crews && !is_open;
        let (mut status, mut schedule) = full.run(budget, !has_next)?;
        let lacks_referees = status == Status::Infeasible;
        let mut last = full;
        if has_next && schedule.as_ref().is_none_or(|found| self.pays_for_its_crews(found)) {
            let open = Attempt::new(self, Latitude::OpenPlaces)?;
            match (open.run(budget, status != Status::Unknown)?, &schedule) {
                ((own, Some(found)), Some(full)) if self.stands((status, full), &found) => {
                    status =
                        if own == Status::Optimal || self.relax { status } else { Status::Feasible }
                }
                ((_, Some(found)), _) if status == Status::Unknown => {
                    (status, schedule) = (Status::Feasible, Some(found))
                }
                ((own, Some(found)), _) => (status, schedule) = (own, Some(found)),
                ((Status::Infeasible, None), None) => (status, last) = (Status::Infeasible, open),
                _ if status == Status::Unknown => (status, schedule) = last.run(budget, true)?,
                ((Status::Unknown, None), Some(_)) => status = Status::Feasible,
                ((Status::Unknown, None), None) => status = Status::Unknown,
                _ => {}
            }
        }
        let is_stuck =
            |status, schedule: &Option<Schedule>| schedule.is_none() && status != Status::Unknown;
        let mut blames_the_past = false;
        if is_stuck(status, &schedule) && self.old.is_some_and(OldSchedule::has_a_past) {
            blames_the_past = last.may_hold_without_the_past(budget)?;
            for latitude in
                [Latitude::PutOff, Latitude::Forced].into_iter().filter(|_| blames_the_past)
            {
                if is_stuck(status, &schedule) {
                    last = Attempt::new(self, latitude)?;
                    (status, schedule) = last.run(budget, true)?;
                }
            }
        }
        if status == Status::Infeasible
            && blames_the_past
            && let Some(found) = self.beyond_the_rounds(budget)?
        {
            return Ok(found);
        }
        if schedule.is_none() && status != Status::Infeasible {
            status = Status::Unknown;
        }
        let conflict = (status == Status::Infeasible)
            .then(|| last.conflict(blames_the_past, budget))
            .transpose()?;
        Ok(Ranked { status, schedule, conflict, lacks_referees })
    }

    /// A repair that lets the rounds give way, unless that is infeasible too.
    fn beyond_the_rounds(&self, budget: &mut Budget<'_>) -> Result<Option<Ranked>, Error> {
        let freed = self.old.map(|old| old.beyond_its_rounds(self.league)).transpose()?;
        let Some(freed) = freed.flatten() else { return Ok(None) };
        let found = Goal { old: Some(&freed), ..*self }.solve(budget)?;
        Ok(Some(found).filter(|found| found.status != Status::Infeasible))
    }

    /// Whether a schedule gives up a meeting, an edit, a decided match or a limit on a referee. A solve would
    /// rather leave a place open.
    fn pays_for_its_crews(&self, schedule: &Schedule) -> bool {
        self.old.is_some_and(|old| old.losses(schedule) > (0, 0))
            || self.breaks(schedule, |own| own.is_decided() || limits_a_referee(own))
    }

    /// Whether a schedule with full crews is to be kept before one that was free to leave places open.
    fn stands(&self, (status, full): (Status, &Schedule), other: &Schedule) -> bool {
        match self.old.filter(|_| !self.relax) {
            Some(old) => old.losses(full) <= old.losses(other),
            None => {
                status == Status::Optimal
                    && !other.has_open_places()
                    && !self.breaks(full, limits_a_referee)
            }
        }
    }

    /// Whether a relaxation breaks such a requirement, other than by being unfair.
    fn breaks(&self, schedule: &Schedule, is_such: impl Fn(&Requirement) -> bool) -> bool {
        let findings = self.relax.then(|| self.league.findings(schedule).unwrap_or_default());
        let broken = findings.iter().flatten().filter(|it| it.unexcused > 0 && !it.is_of_fairness);
        broken.filter_map(|it| it.requirement).any(|at| is_such(&self.league.requirements[at]))
    }
}

fn limits_a_referee(requirement: &Requirement) -> bool {
    requirement.origin.position().is_some() && requirement.rule.is_about_referees()
}

impl<'a> Attempt<'a> {
    fn new(goal: &'a Goal<'a>, latitude: Latitude) -> Result<Self, Error> {
        let league = match goal.old {
            Some(old) => Cow::Owned(old.league_for(latitude)?),
            None => {
                goal.league.prepare()?;
                let mut league = Cow::Borrowed(goal.league);
                if latitude > Latitude::FullCrews {
                    league.to_mut().allow_open_places(goal.league.teams.len() / 2);
                }
                league
            }
        };
        let targets = goal.old.map(|old| Targets::new(old, &league, latitude)).unwrap_or_default();
        let (firm, above, below) = Default::default();
        let mut attempt = Self { goal, latitude, league, targets, firm, above, below };
        attempt.part_rules();
        Ok(attempt)
    }

    fn part_rules(&mut self) {
        let (league, yielding) =
            (self.goal.league, self.goal.old.map(|old| Yielding::new(old, self.latitude)));
        let has_absences =
            league.hard_requirements().any(|requirement| requirement.absent_referee().is_some());
        for (number, requirement) in
            league.requirements.iter().enumerate().filter(|own| own.1.penalty.is_none())
        {
            let mut firm = vec![requirement.rule.clone()];
            if let Some(parted) = yielding.as_ref().map(|yielding| yielding.part(number)) {
                firm = parted.firm;
                self.above[2].extend(parted.spoilt);
                self.below[0].extend(parted.level);
                self.below[1].extend(parted.fair);
            }
            let is_last = (requirement.origin.is_about_even_loads() && has_absences)
                || (self.latitude > Latitude::FullCrews && requirement.rule.is_about_referees());
            for rule in firm {
                if !self.goal.relax || requirement.is_firm() {
                    self.firm.push(Requirement { rule, ..requirement.clone() });
                } else {
                    let parts =
                        rule.split(&|subject| is_last && !matches!(subject, Subject::Team(_)));
                    self.above[usize::from(!requirement.is_decided())].extend(parts.firm);
                    self.below[1].extend(parts.fair);
                }
            }
        }
    }

    /// Unless it `persists`, it gives up early if it finds nothing, to leave time for the next.
    /// A repair that would break what it may not has no schedule, and the status `Feasible`.
    fn run(
        &self,
        budget: &mut Budget<'_>,
        persists: bool,
    ) -> Result<(Status, Option<Schedule>), Error> {
        let (league, targets) = (&*self.league, &self.targets);
        let filled =
            [false, true].map(|by_priority| vec![ResolvedRule::Aim(Aim::Filled { by_priority })]);
        let (nothing, is_open) = (Vec::new(), self.latitude > Latitude::FullCrews);
        let when = |is_so: bool, rules| if is_so { rules } else { &nothing };
        let is_forced = self.latitude == Latitude::Forced;
        let plain = |rules| Rank { rules, keeps: None };
        let keeping = |rules, kept| Rank { rules, keeps: Some(kept) };
        let crews = Kept::Crews(targets.appointments_in_place.as_deref());
        let mut ranks = vec![
            plain(when(is_forced, &targets.meetings)),
            plain(when(is_forced, &targets.not_put_off)),
        ];
        ranks.extend(self.above.iter().map(|rules| plain(rules)));
        ranks.extend([
            plain(when(!is_forced, &targets.meetings)),
            plain(&targets.edits),
            keeping(&targets.matches, Kept::Rounds),
            plain(when(!is_forced, &targets.not_put_off)),
            keeping(&targets.bookings, Kept::Bookings),
            plain(&targets.arranged),
        ]);
        // Places are left open only where it seems that they cannot all be filled.
        let hoped_for = is_open.then(|| ranks.iter().filter(|it| !it.rules.is_empty()).count());
        ranks
            .extend(filled.iter().filter(|_| is_open).chain(&self.below).map(|rules| plain(rules)));
        let appointments = [&targets.appointments[..], &targets.mix_ups].concat();
        ranks.extend([plain(&targets.hosts), keeping(&appointments, crews), plain(&targets.roles)]);
        ranks.extend(targets.replays.iter().map(|rules| plain(rules)));
        ranks.retain(|rank| !rank.rules.is_empty());
        let firm = self
            .firm
            .iter()
            .chain(&targets.played)
            .chain(&targets.kept)
            .map(|requirement| &requirement.rule);
        let observer = |news: &Progress<'_, Solution>| {
            let found =
                news.best.filter(|_| news.improved).and_then(|best| self.written(best.1).ok()?);
            found.inspect(|schedule| (self.goal.on_better)(schedule));
        };
        let fixture_of = self.goal.old.map(|old| move |new: &Solution| old.fixture_of(league, new));
        let search = Lexicographic {
            league,
            firm: firm
                .chain(filled[0].iter().filter(|_| !is_open && league.vacancies.each > 0))
                .collect(),
            untouched: &targets.untouched,
            ranks: &ranks,
            observer: &observer,
            hoped_for: hoped_for.unwrap_or(ranks.len()),
            persists,
            fixture_of: fixture_of.as_ref().map(|own| own as _),
        };
        let start = self.goal.start.map(|start| league.solution_of(start)).transpose()?;
        let hint = if self.goal.old.is_some() { Some(&targets.hint) } else { start.as_ref() };
        let share = if persists { 1.0 } else { PATIENCE };
        let (mut status, mut best) = budget.within(share, |budget| search.solve(hint, budget))?;
        if let Some(found) = best.as_ref().filter(|_| status == Status::Feasible && !persists)
            && self
                .written(found)?
                .is_none_or(|it| is_open || !self.goal.relax || !self.goal.pays_for_its_crews(&it))
        {
            (status, best) = search.resume(0, found, budget)?;
        }
        if let Some(found) = best.as_ref().filter(|_| status == Status::Optimal)
            && !appointments.is_empty()
            && search.moves_a_match(found)?
        {
            (status, best) = self.recounted(&search, found, budget)?;
        }
        Ok(match best.map(|best| self.written(&best)).transpose()? {
            Some(None) if status == Status::Optimal => (Status::Feasible, None),
            Some(None) => (Status::Unknown, None),
            schedule => (status, schedule.flatten()),
        })
    }

    /// A search that avoids mix-ups may count too many replaced referees, so it proves nothing of them.
    /// Without those wishes it never does, and its best is truly so if it has no mix-up.
    fn recounted(
        &self,
        search: &Lexicographic<'_>,
        found: &Arc<Solution>,
        budget: &mut Budget<'_>,
    ) -> Result<(Status, Option<Arc<Solution>>), Error> {
        let mut ranks = search.ranks.to_vec();
        let of_crews = ranks.iter().position(|it| matches!(it.keeps, Some(Kept::Crews(_))));
        let (Some(old), Some(of_crews)) = (self.goal.old, of_crews) else {
            return Ok((Status::Optimal, Some(found.clone())));
        };
        ranks[of_crews].rules = &self.targets.appointments;
        let exact = Lexicographic { ranks: &ranks, observer: &|_| {}, ..search.clone() };
        let (status, best) = match self.targets.mix_ups.is_empty() {
            true => (Status::Optimal, Some(found.clone())),
            false => exact.resume(of_crews, found, budget)?,
        };
        let best = best.filter(|best| !old.has_mix_ups(&old.repaired(&self.league, best)));
        Ok(if best.is_some() { (status, best) } else { (Status::Feasible, Some(found.clone())) })
    }

    /// `None` if it is a repair that breaks more than is excused.
    fn written(&self, solution: &Solution) -> Result<Option<Schedule>, Error> {
        let Some(old) = self.goal.old else { return Ok(Some(self.league.schedule_of(solution))) };
        let (league, mut schedule) = (self.goal.league, old.repaired(&self.league, solution));
        league.record_cancellations(&old.league, &mut schedule.matches);
        // Referees' fairness gives way to open places, so without any it holds as with full crews.
        let is_full = !schedule.has_open_places();
        let latitude = if is_full && self.latitude == Latitude::OpenPlaces && !old.has_open_places()
        {
            Latitude::FullCrews
        } else {
            self.latitude
        };
        let yielding = Yielding::new(old, latitude);
        let schedule = league.excusing(schedule, |finding| yielding.allows(finding))?;
        Ok((self.goal.relax || league.score(&schedule)?.is_valid()).then_some(schedule))
    }

    /// What may not give way, apart from the played matches.
    fn rules_without_the_past(&self) -> Vec<Requirement> {
        let is_full = self.latitude == Latitude::FullCrews && self.league.vacancies.each > 0;
        let filled = is_full.then(|| Requirement {
            name: "every match has its crew".into(),
            origin: Origin::Role,
            rule: ResolvedRule::Aim(Aim::Filled { by_priority: false }),
            table: None,
            line: None,
            cell: None,
            penalty: None,
        });
        self.firm.iter().chain(&self.targets.kept).cloned().chain(filled).collect()
    }

    fn may_hold_without_the_past(&self, budget: &mut Budget<'_>) -> Result<bool, Error> {
        let rules = self.rules_without_the_past();
        let rules = Vec::from_iter(rules.iter().map(|requirement| &requirement.rule));
        let (league, stage) = (self.league.before_play()?, budget.stage(0.3));
        Ok(budget.can_hold(&league, &rules, stage, Some(WORK_WITHOUT_THE_PAST))?.0 != Some(false))
    }

    fn conflict(&self, blames_the_past: bool, budget: &mut Budget<'_>) -> Result<Conflict, Error> {
        let (rules, proved_by) = (self.rules_without_the_past(), budget.effort.proved_by.clone());
        let conflict = match blames_the_past
            || !self.goal.old.is_some_and(OldSchedule::has_played_matches)
        {
            true => {
                conflict_among(&self.league, rules.iter().collect(), &self.targets.played, budget)
            }
            false => {
                conflict_among(&self.league.before_play()?, rules.iter().collect(), &[], budget)
            }
        };
        budget.effort.proved_by = proved_by;
        conflict
    }
}

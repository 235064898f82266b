//! The order of a relaxation or a repair, counted from a schedule's score and its changes.

use std::collections::BTreeSet;

use crate::league::League;
use crate::league::clock::Booking;
use crate::schedule::{Change, Cost, Match, Repair, Schedule, Score};
use crate::solver::repair::{Latitude, OldSchedule, Yielding};

/// Less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Standing {
    /// Units of decided matches and of other hard rules, moves, and new bookings.
    pub above: [u64; 4],
    pub is_excused: bool,
    /// Uneven loads, new hosts, replaced referees, new roles, the days passed over, and the referees and slots not kept on those.
    below: [u64; 7],
    cost: Cost,
}

pub(super) struct Judge<'a> {
    league: &'a League,
    relax: bool,
    old: Option<OldSchedule<'a>>,
}

impl<'a> Judge<'a> {
    pub fn new(league: &'a League, relax: bool, repair: Option<&'a Repair>) -> Self {
        Self { league, relax, old: repair.map(|repair| OldSchedule::new(league, repair).unwrap()) }
    }

    /// The standing of a schedule once it has the excuses that the repair would allow it.
    pub fn candidate(&self, schedule: &Schedule, score: &Score) -> Option<Standing> {
        let Some(old) = self.old.as_ref().filter(|_| !score.is_valid()) else {
            return self.standing(schedule, score);
        };
        let yielding = Yielding::new(old, Latitude::FullCrews);
        let excused = self.league.excusing(schedule.clone(), |it| yielding.allows(it)).unwrap();
        self.standing(&excused, &self.league.score(&excused).unwrap())
    }

    /// `None` for a schedule that is not allowed.
    pub fn standing(&self, schedule: &Schedule, score: &Score) -> Option<Standing> {
        let league = self.league;
        let has_absences = league.hard_requirements().any(|own| own.absent_referee().is_some());
        let is_even =
            |kind: &str| has_absences && (kind.starts_with("even-") || kind == "fair-duties");
        let units = |counts: &dyn Fn(&str) -> bool| -> u64 {
            let hard = score.rules.iter().filter(|rule| rule.penalty.is_none());
            hard.filter(|rule| counts(&rule.kind)).map(|rule| rule.units - rule.excused).sum()
        };
        let is_firm = |kind: &str| ["season", "role", "plays-for", "withdrawn"].contains(&kind);
        let is_absence = |number: usize| league.requirements[number].absent_referee().is_some();
        let appoints_an_absentee = || {
            let findings = league.findings(schedule).unwrap();
            findings.iter().any(|it| it.unexcused > 0 && it.requirement.is_some_and(is_absence))
        };
        if units(&|kind| is_firm(kind) || !self.relax) > 0
            || (has_absences && !score.is_valid() && appoints_an_absentee())
        {
            return None;
        }
        let old = self.old.as_ref().map(|old| &old.repair.old);
        let changes = old.map(|old| league.changes(old, schedule)).unwrap_or_default();
        let count = |is: &dyn Fn(&Change) -> bool| {
            changes.iter().filter(|change| is(change)).count() as u64
        };
        let is_void = |change: &Change| {
            change.before.iter().any(|old| league.is_void(league.cell(old).unwrap()))
        };
        let is_postponed =
            |change: &Change| change.before.iter().any(|old| league.is_postponed(old));
        let is_moved =
            |change: &Change| change.before.is_some() && change.is_moved() && !is_void(change);
        if count(&|change| is_postponed(change) && is_moved(change) && change.after.is_some()) > 0 {
            return None;
        }
        let (mut delay, mut displaced) = (0, 0);
        for Change { before, after, .. } in changes.iter().filter(|it| is_postponed(it)) {
            let Some((old, new)) = before.as_ref().zip(after.as_ref()) else { continue };
            let offered = league.bookings(league.cell(new).unwrap());
            let [old, new] = [old, new].map(|played| league.booking_of(played).unwrap());
            let days = BTreeSet::from_iter(offered.iter().map(|booking| booking.day));
            delay += days.iter().filter(|day| **day < new.day).count() as u64;
            let place = |booking: &Booking| (booking.start, booking.ground, booking.court);
            displaced += u64::from(place(&new) != place(&old));
        }
        let above = [
            units(&|kind| kind == "fixture"),
            units(&|kind| !is_even(kind)),
            count(&is_moved) + self.extra_games(schedule),
            count(&|change| change.is_rebooked() && !change.is_moved() && !is_postponed(change)),
        ];
        let has_lost_its_day = |old: &Match| {
            let offered = league.bookings(league.cell(old).unwrap());
            league.is_postponed(old) && !offered.contains(&league.booking_of(old).unwrap())
        };
        let [replaced, replaced_later] = [false, true].map(|is_late| {
            let kept = changes.iter().filter(|change| !is_void(change));
            let own = kept.filter(|change| change.before.iter().any(has_lost_its_day) == is_late);
            own.map(|change| change.crews()[0].len() as u64).sum()
        });
        let recast = changes.iter().filter(|change| {
            !league.roles.is_empty()
                && !change.is_moved()
                && !change.before.iter().any(has_lost_its_day)
        });
        let below = [
            units(&is_even),
            self.lost_home_games(schedule),
            replaced,
            recast.map(|change| change.new_roles.len() as u64).sum(),
            delay,
            replaced_later,
            displaced,
        ];
        Some(Standing { above, is_excused: score.excused > 0, below, cost: score.objective })
    }

    /// Against each visitor.
    fn lost_home_games(&self, new: &Schedule) -> u64 {
        let Some(old) = &self.old else { return 0 };
        let pairs = |schedule: &Schedule| {
            let cells = schedule.matches().iter().filter_map(|played| self.league.cell(played));
            Vec::from_iter(cells.filter(|&cell| !self.league.is_void(cell)).map(|it| it.pair()))
        };
        let (before, after) = (pairs(&old.repair.old), pairs(new));
        let times = |all: &[_], pair| all.iter().filter(|&own| own == pair).count() as u64;
        let lost = |pair| times(&before, pair).saturating_sub(times(&after, pair));
        BTreeSet::from_iter(&before).into_iter().map(lost).sum()
    }

    /// Those of teams that withdraw.
    fn extra_games(&self, new: &Schedule) -> u64 {
        let Some(old) = &self.old else { return 0 };
        let games = |schedule: &Schedule, team| {
            let cells = schedule.matches().iter().filter_map(|played| self.league.cell(played));
            cells.filter(|&cell| cell.has(team) && !self.league.is_void(cell)).count() as u64
        };
        let extra = |(team, _)| games(new, team).saturating_sub(games(&old.repair.old, team));
        self.league.withdrawals().map(extra).sum()
    }
}

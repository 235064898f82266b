//! The order of a relaxation or a repair, counted from a schedule's score and its changes.

use std::collections::BTreeSet;

use crate::league::League;
use crate::league::clock::Booking;
use crate::schedule::{Change, Cost, Repair, Schedule, Score};
use crate::solver::evenness::{self, EvenLoads};
use crate::solver::ranked::Goal;

/// Units of decided matches, of other hard rules, moves, new bookings and uneven loads; then
/// replaced referees, the reserve days passed over, the slots not kept on those, and the cost.
type Standing = ([u64; 5], [u64; 3], Cost);

pub(super) struct Judge<'a> {
    league: &'a League,
    relax: bool,
    old: Option<Schedule>,
    /// If even loads give way: the league with only what is asked of them.
    loads: Option<League>,
}

impl<'a> Judge<'a> {
    pub fn new(league: &'a League, Goal { relax, repair }: Goal<'_>, has_valid: bool) -> Self {
        let old = repair.map(|repair| league.after_withdrawals(&repair.old));
        let is_strict = |repair| has_valid && EvenLoads::new(league, repair).may_hold_as_written();
        let gives_way = evenness::gives_way(league, repair) && !repair.is_some_and(is_strict);
        let loads = gives_way.then(|| {
            let mut only = league.clone();
            only.requirements
                .retain(|rule| rule.origin.is_about_even_loads() && rule.penalty.is_none());
            if let Some(repair) = old.clone().map(Repair::new) {
                let loads = EvenLoads::new(league, &repair);
                only.requirements.iter_mut().for_each(|rule| rule.rule = loads.wish(&rule.rule));
            }
            only
        });
        Self { league, relax, old, loads }
    }

    /// `None` for a schedule that is not allowed.
    pub fn standing(&self, schedule: &Schedule, score: &Score) -> Option<Standing> {
        let is_even = |kind: &str| self.loads.is_some() && kind.starts_with("even-");
        let units = |score: &Score, counts: &dyn Fn(&str) -> bool| -> u64 {
            score.broken().filter(|rule| counts(&rule.kind)).map(|rule| rule.units).sum()
        };
        let is_firm = |kind: &str| ["role", "plays-for", "withdrawn"].contains(&kind);
        if units(score, &|kind| is_firm(kind) || !(self.relax || is_even(kind))) > 0 {
            return None;
        }
        let uneven =
            self.loads.as_ref().map_or(0, |only| units(&only.score(schedule).unwrap(), &is_even));
        let changes =
            self.old.as_ref().map(|old| self.league.changes(old, schedule)).unwrap_or_default();
        let count = |is: &dyn Fn(&Change) -> bool| {
            changes.iter().filter(|change| is(change)).count() as u64
        };
        let is_postponed =
            |change: &Change| change.before.iter().any(|old| self.league.is_postponed(old));
        if count(&|change| is_postponed(change) && change.is_moved()) > 0 {
            return None;
        }
        let needs_a_day = |change: &Change| {
            let old = Schedule::new(change.before.clone());
            is_postponed(change) && !self.league.numbered(&old).unwrap()[0].booking.is_postponed
        };
        let (mut delay, mut displaced) = (0, 0);
        let old = self.old.iter().flat_map(|old| self.league.correspondence(old, schedule));
        for Change { before, after, .. } in old.filter(is_postponed) {
            let (old, new) = (before.unwrap(), after.unwrap());
            let offered = self.league.bookings(self.league.cell(&new).unwrap());
            let [old, new] = [&old, &new].map(|played| self.league.booking_of(played).unwrap());
            let days = BTreeSet::from_iter(offered.iter().map(|booking| booking.day));
            let is_passed = |day: &&_| **day < new.day && (!old.is_postponed || **day >= old.day);
            delay += days.iter().filter(is_passed).count() as u64;
            let place = |booking: &Booking| (booking.start, booking.ground, booking.court);
            let can_stay = old.is_postponed || offered.iter().any(|own| place(own) == place(&old));
            displaced += u64::from(can_stay && place(&new) != place(&old));
        }
        let above = [
            units(score, &|kind| kind == "fixture"),
            units(score, &|kind| !is_even(kind)),
            count(&|change| change.before.is_some() && change.is_moved())
                + self.extra_games(schedule),
            count(&|change| change.is_rebooked() && !needs_a_day(change)),
            uneven,
        ];
        let replaced = changes.iter().map(|change| change.crews()[0].len() as u64).sum();
        Some((above, [replaced, delay, displaced], score.objective))
    }

    /// Those of teams that withdraw.
    fn extra_games(&self, new: &Schedule) -> u64 {
        let games = |schedule: &Schedule, team| {
            let cells = schedule.matches().iter().filter_map(|played| self.league.cell(played));
            cells.filter(|cell| cell.home == team || cell.away == team).count() as u64
        };
        let extra = |(team, _)| {
            self.old.as_ref().map_or(0, |old| games(new, team).saturating_sub(games(old, team)))
        };
        self.league.withdrawals().map(extra).sum()
    }
}

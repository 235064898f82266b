//! The rules about who works which matches, and how many.

use std::collections::BTreeMap;

use super::Lowering;
use super::counts::Sets;
use crate::league::requirement::Range;
use crate::league::selection::Selection;
use crate::schedule::Milli;
use matchday_search::problem::{self, ConstraintKind, Limits, Load, Matrix, Pair, Who};

impl Lowering<'_> {
    /// For each group of referees, holds their duties at its pairs, among the selected matches, to `max`.
    fn limit_selected(
        &self,
        groups: impl Iterator<Item = (Vec<usize>, Vec<Pair>)>,
        matches: &Selection,
        max: usize,
    ) -> Vec<ConstraintKind> {
        let when = (&matches.scopes[0], &matches.by);
        let tallies = self.tallies(when.0, when.1);
        let limit = |(referees, mut pairs): (Vec<usize>, Vec<Pair>)| {
            pairs.retain(|&pair| matches.has_pair(self.league, &matches.teams, pair));
            self.tally((Who::Referees(referees, None), pairs), when, &tallies, Range::at_most(max))
        };
        groups.flat_map(limit).collect()
    }

    pub(super) fn returns(&self, referees: &[usize], matches: &Selection) -> Vec<ConstraintKind> {
        let league = self.league;
        let returning = league
            .pairings()
            .filter(|&(a, b)| league.meetings(a, b) > 1 && league.staffing(a, b).crew > 0);
        self.limit_selected(
            returning.map(|(a, b)| (referees.to_vec(), self.playable([(a, b), (b, a)]))),
            matches,
            1,
        )
    }

    /// One constraint for all the referees who are barred from the same matches.
    pub(super) fn qualified(
        &self,
        referees: &[usize],
        matches: &Selection,
        slack: Milli,
    ) -> Vec<ConstraintKind> {
        let league = self.league;
        let mut levels: Vec<Milli> =
            league.pairings().filter_map(|(a, b)| league.level(a, b)).collect();
        levels.sort_unstable();
        let mut by_first_barred: BTreeMap<Milli, Vec<usize>> = BTreeMap::new();
        for &referee in referees {
            let Some(quality) = league.referees[referee].quality else { continue };
            if let Some(&level) =
                levels.get(levels.partition_point(|level| level - slack <= quality))
            {
                by_first_barred.entry(level).or_default().push(referee);
            }
        }
        let barred =
            |(level, referees)| (referees, league.pairs(|a, b| league.level(a, b) >= Some(level)));
        self.limit_selected(by_first_barred.into_iter().map(barred), matches, 0)
    }

    pub(super) fn even(
        &self,
        referees: &[usize],
        (matches, travel): (&Selection, bool),
        max: usize,
        is_hard: bool,
    ) -> Vec<ConstraintKind> {
        let (league, role, listed) = (self.league, matches.by.role, referees.len());
        if listed < 2 {
            return Vec::new();
        }
        let is_of_all =
            is_hard && !travel && listed == league.referees.len() && matches.is_all(league);
        let season = |limits| {
            self.count(
                Who::Referees(referees.to_vec(), role),
                None,
                &Sets::Turns(self.whole_season.clone()),
                limits,
            )
        };
        let total = self.duties(role).filter(|_| is_of_all);
        // Loads that add up to a known total and differ by at most 1 lie on either side of their mean.
        if let Some(total) =
            total.filter(|total| max == 1 || (max == 0 && total.is_multiple_of(listed)))
        {
            return season(Limits { min: total / listed, max: total.div_ceil(listed) });
        }
        let load = if travel { self.travel_load() } else { self.load_of(matches) };
        let mut kinds = vec![ConstraintKind::Spread {
            referees: referees.to_vec(),
            load,
            max: max as problem::Cost,
        }];
        // Unlike the spread, what it implies for each load tells local search which of many to mend.
        let is_timed = !self.timetable.is_uniform || league.duties_per_round > 1;
        if total.is_some() && role.is_none() && is_timed {
            let [min, max] = league.even_load(max);
            kinds.extend((min <= max).then(|| season(Limits { min, max })).into_iter().flatten());
        }
        kinds
    }

    fn load_of(&self, matches: &Selection) -> Load {
        let (league, role) = (self.league, matches.by.role);
        let pairs = Some(matches.pairs(league, &matches.teams))
            .filter(|own| own.len() < self.all_pairs().len());
        let slots = (!matches.is_timeless())
            .then(|| self.slots_where(|booking| matches.has_booking(league, booking)));
        match (&pairs, &slots, role) {
            (None, None, None) => Load::Matches,
            _ => Load::Selected { pairs, slots, role },
        }
    }

    fn travel_load(&self) -> Load {
        let league = self.league;
        let km = |sites| {
            let real = league.referees.len();
            Matrix::from_fn(self.problem.referees, sites, |one, site| {
                if one < real { league.whole_trip_km(one, site) } else { 0 }
            })
        };
        match self.has_own_sites() {
            true => {
                Load::PerSite(km(league.distances.trips.as_ref().map_or(0, |trips| trips[0].len())))
            }
            false => Load::PerGround(km(league.teams.len())),
        }
    }

    /// Whether some match may be played away from its host's city.
    pub(super) fn has_own_sites(&self) -> bool {
        self.bookings().iter().any(|booking| booking.site.is_some())
    }
}

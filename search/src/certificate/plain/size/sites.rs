//! The size of the matches' sites, and of the routes and loads that depend on them.

use std::collections::BTreeMap;

use super::Estimate;
use super::shapes::{Size, TERM, gate, total};
use crate::problem::{Pair, Referee, Site, Who};

/// By round and site, the cells that may be played there.
type Visits = Vec<BTreeMap<Site, f64>>;

impl Estimate<'_> {
    /// Adds what defines the sites of the cells that are `counted`, given their pair and crew. Returns
    /// the visits, and how many of them are not their cell's only one.
    fn visits(&mut self, counted: impl Fn(Pair, usize) -> bool) -> Option<(Visits, f64)> {
        let (timetable, mut choices) = (self.timetable(), 0.0);
        let mut visits = vec![BTreeMap::new(); self.problem.rounds];
        for (&pair, opening) in self.openings.iter().filter(|(pair, own)| counted(**pair, own.crew))
        {
            let is_new = self.unshared(("sites", pair), 1.0, 1.0);
            for round in opening.rounds(self.problem) {
                let mut slots = BTreeMap::<Site, f64>::new();
                for &slot in timetable.offered(pair, round) {
                    *slots.entry(timetable.slots[slot].site_for(pair.0)).or_default() += 1.0;
                }
                slots.keys().for_each(|&site| *visits[round].entry(site).or_default() += 1.0);
                if slots.len() > 1 {
                    choices += slots.len() as f64;
                    self.add(slots.into_values().map(total).sum::<Size>() * is_new)?;
                }
            }
        }
        Some((visits, choices))
    }

    /// The visits of any referee. It adds the gates of these referees.
    fn referee_visits(&mut self, referees: &[Referee]) -> Option<Visits> {
        let (visits, choices) = self.visits(|_, crew| crew > 0)?;
        let new: f64 = referees.iter().map(|r| self.unshared(("visits", r), 1.0, 1.0)).sum();
        self.add(gate(2.0) * (choices * new))?;
        Some(visits)
    }

    /// Adds what defines the referees' duties at each site, and returns how many each one has.
    pub(super) fn duties_by_site(&mut self, referees: &[Referee]) -> Option<f64> {
        Some(self.referee_visits(referees)?.iter().flat_map(BTreeMap::values).sum())
    }

    pub(super) fn routes(&mut self, who: &Who, sites: usize) -> Option<()> {
        match who {
            Who::Teams(teams) => teams.iter().try_for_each(|&team| {
                let (visits, _) = self.visits(|pair, _| pair.0 == team || pair.1 == team)?;
                self.add(self.route(&visits, self.has_byes(team)) + TERM * sites as f64)
            }),
            Who::Referees(referees, _) => {
                let visits = self.referee_visits(referees)?;
                self.add(self.route(&visits, true) * referees.len() as f64)
            }
            Who::Anyone | Who::Player(..) => None,
        }
    }

    fn route(&self, visits: &Visits, has_byes: bool) -> Size {
        let places = BTreeMap::from_iter(visits.iter().flatten()).len() as f64 + 1.0;
        let totals: Size =
            visits.iter().flat_map(BTreeMap::values).map(|&cells| total(cells)).sum();
        self.journeys(|round| visits[round].len() as f64, places, has_byes) + totals
    }
}

//! The objective.

use std::collections::BTreeMap;

use super::Lowering;
use super::people::referee;
use super::scale::greatest_common_divisor;
use crate::league::Objective;
use crate::league::requirement::Cell;
use crate::league::selection::Selection;
use crate::schedule::{Milli, ONE};
use matchday_search::problem::{
    ConstraintKind, Gap, Limits, Links, Matrix, Pair, SlotId, Venue, Who,
};

impl Lowering<'_> {
    fn weight(&self, objective: Objective) -> i64 {
        self.league.objective.iter().find(|term| term.0 == objective).map_or(0, |term| term.1)
    }

    pub fn add_objective(&mut self) {
        let league = self.league;
        let (teams, known) = (league.teams.len(), Who::Teams((0..league.known_teams).collect()));
        let referees = Who::Referees(self.all_referees(), None);
        for &(objective, weight) in &league.objective {
            let waits = |who: &Who| {
                [ConstraintKind::Gaps {
                    who: who.clone(),
                    gap: Gap::Minutes,
                    limits: Limits::at_most(0),
                }]
            };
            match objective {
                Objective::QualityGap | Objective::RefereeTravel => {}
                Objective::TeamWaiting => self.add_all(waits(&known), Some(weight * ONE)),
                Objective::RefereeWaiting => self.add_all(waits(&referees), Some(weight * ONE)),
                // A tour needs one duty a turn, which a played round that clashed does not have.
                Objective::RefereeTour if league.forgives_past => {}
                Objective::RefereeTour => {
                    self.problem.costs.referee_tour = self.route(&referees, weight)
                }
                Objective::TeamTravel => {
                    self.problem.costs.team_travel =
                        self.route(&Who::Teams((0..teams).collect()), weight)
                }
                Objective::RefereeJourneys => self.add_journeys(weight),
                Objective::CarryOver => {
                    self.problem.costs.carry_over =
                        Some(Matrix::from_fn(teams, teams, |_, _| weight * ONE))
                }
                Objective::Breaks => {
                    for team in 0..teams {
                        let (spans, limits) = (self.whole_season.clone(), Limits::at_most(0));
                        let breaks = ConstraintKind::Breaks {
                            teams: vec![team],
                            venue: Venue::Any,
                            spans,
                            limits,
                        };
                        self.add(breaks, Some(weight * ONE));
                    }
                }
                Objective::DutySpread | Objective::TravelSpread => {
                    let load = (&Selection::all(league), objective == Objective::TravelSpread);
                    self.add_all(
                        self.even(&self.all_referees(), load, 0, false),
                        Some(weight * ONE),
                    );
                }
            }
        }
        self.add_duty_costs();
    }

    /// The costs from ground to ground, if every match is at its host's. Otherwise it adds a route by sites.
    fn route(&mut self, who: &Who, weight: i64) -> Option<Matrix> {
        let (km, teams) = (self.league.distances.grounds.as_ref()?, self.league.teams.len());
        let has_stand_ins =
            matches!(who, Who::Referees(all, _) if all.len() < self.problem.referees);
        if !self.has_own_sites() && !has_stand_ins {
            return Some(Matrix::from_fn(teams, teams, |a, b| weight * km[a][b]));
        }
        let unit = km.iter().flatten().fold(0, |unit, &km| greatest_common_divisor(km, unit));
        if unit > 0 {
            let km = Matrix::from_fn(km.len(), km.len(), |a, b| km[a][b] / unit).into();
            self.add(ConstraintKind::Route { who: who.clone(), km }, Some(weight * unit));
        }
        None
    }

    /// The sites that a pair may be played at, each with its slots there.
    fn sites_of(&self, (home, away): Pair) -> Vec<(usize, Vec<SlotId>)> {
        let cells = (0..self.league.rounds).map(|round| Cell { round, home, away });
        let slots = cells.flat_map(|cell| self.timetable.slots_of(cell));
        let mut slots = Vec::from_iter(
            slots.map(|&slot| (self.league.site(home, &self.bookings()[slot]), slot)),
        );
        slots.sort_unstable();
        let sites = slots.chunk_by(|a, b| a.0 == b.0);
        sites.map(|site| (site[0].0, site.iter().map(|own| own.1).collect())).collect()
    }

    /// A duty costs the trip to the nearest site that its match may have, and the rest where it is farther.
    fn add_duty_costs(&mut self) {
        let league = self.league;
        let (per_gap, per_km) =
            (self.weight(Objective::QualityGap), self.weight(Objective::RefereeTravel));
        if per_gap == 0 && per_km == 0 {
            return;
        }
        let trip = |referee: usize, site: usize| {
            per_km * league.distances.trips.as_ref().map_or(0, |trips| 2 * trips[referee][site])
        };
        let has_own_sites = per_km > 0 && self.has_own_sites();
        let mut detours: BTreeMap<(usize, Milli, Vec<SlotId>), Vec<Pair>> = Default::default();
        for pair in league.pairs(|home, away| league.staffing(home, away).crew > 0) {
            let sites =
                if has_own_sites { self.sites_of(pair) } else { vec![(pair.0, Vec::new())] };
            let (level, mut costs) = (league.level(pair.0, pair.1), vec![0; self.problem.referees]);
            for (referee, details) in league.referees.iter().enumerate() {
                let least = sites.iter().map(|site| trip(referee, site.0)).min().unwrap_or(0);
                costs[referee] = least
                    + per_gap
                        * level.map_or(0, |level| (details.quality.unwrap_or(0) - level).abs());
                for (site, slots) in sites.iter().filter(|site| trip(referee, site.0) > least) {
                    detours
                        .entry((referee, trip(referee, *site) - least, slots.clone()))
                        .or_default()
                        .push(pair);
                }
            }
            self.problem.costs.duties.insert(pair, costs);
        }
        for ((referee, cost, slots), pairs) in detours {
            self.add_all(
                self.limit_slots(Who::Referees(vec![referee], None), Some(pairs), vec![slots], 0),
                Some(cost),
            );
        }
    }

    /// One return trip for each referee, day and ground.
    fn add_journeys(&mut self, weight: i64) {
        let league = self.league;
        let Some(trips) = &league.distances.trips else { return };
        let mut by_site: BTreeMap<usize, Vec<[Vec<SlotId>; 2]>> = BTreeMap::new();
        for visit in
            self.grouped(|own| Some((own.day_number(), own.ground, league.site_of_ground(own)?)))
        {
            let site = league.site_of_ground(&self.bookings()[visit[0]]).unwrap_or_default();
            by_site.entry(site).or_default().push([visit, Vec::new()]);
        }
        for (site, visits) in by_site {
            let links: Links = visits.into();
            for (own, trips) in trips.iter().enumerate().filter(|(_, trips)| trips[site] > 0) {
                let (first, second, links) = (referee(own), referee(own), links.clone());
                self.add(
                    ConstraintKind::Links { first, second, links, required: true },
                    Some(weight * 2 * trips[site]),
                );
            }
        }
    }
}

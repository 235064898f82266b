//! The site of each match, and the routes and loads that depend on it. A route is a unit of flow
//! through the sites, as the teams' travel is through the grounds.

use std::collections::BTreeMap;

use matchday_core::Lit;

use super::{PlainModel, Terms};
use crate::problem::{Matrix, Referee, Round, Site, Who};

/// Ways to be at some site. A site may have several.
type Visits = Vec<(Site, Lit)>;

impl PlainModel<'_> {
    /// Whether a cell is played at each of the sites that it is offered.
    fn sites_of(&mut self, cell: usize) -> Visits {
        let (cell, mut by_site) = (&self.cells[cell], BTreeMap::<Site, Vec<Lit>>::new());
        for &(slot, lit) in &cell.slots {
            by_site
                .entry(self.timetable().slots[slot].site_for(cell.pair.0))
                .or_default()
                .push(lit);
        }
        by_site.into_iter().map(|(site, slots)| (site, self.total(slots, None).lit)).collect()
    }

    /// Each of the referee's duties in the round makes one of these hold.
    fn referee_visits(&mut self, referee: Referee, round: Round) -> Visits {
        let mut visits = Visits::new();
        for cell in self.rounds[round].clone() {
            let duty = self.cells[cell].duty(referee);
            if duty != Lit::FALSE {
                for (site, is_there) in self.sites_of(cell) {
                    visits.push((site, self.part_inside(cell, duty, is_there)));
                }
            }
        }
        visits
    }

    pub(super) fn load_by_site(&mut self, referee: Referee, loads: &Matrix) -> Terms {
        let visits = (0..self.problem.rounds).flat_map(|round| self.referee_visits(referee, round));
        visits.map(|(site, lit)| (loads[(referee, site)], lit)).collect()
    }

    /// `costs` has the penalty in it. `None` for travellers who have no order of visits.
    pub(super) fn routes(&mut self, who: &Who, costs: &Matrix) -> Option<()> {
        self.routes += 1;
        let (number, sites) = (self.routes, costs.columns());
        match who {
            Who::Teams(teams) => teams.iter().try_for_each(|&team| {
                let name = format!("route{number}_t{}", team + 1);
                let ends_at = self.route((&name, team), costs, |this, round| {
                    let entry = this.team_rounds[team][round].clone();
                    let visits = entry.cells.iter().flat_map(|&cell| this.sites_of(cell));
                    (entry.plays.lit, visits.collect())
                })?;
                let homeward = (0..sites).map(|site| (costs[(site, team)], ends_at[site]));
                self.formula.cost(1, &Vec::from_iter(homeward));
                Some(())
            }),
            Who::Referees(referees, None) if self.problem.duties_per_round() == 1 => {
                referees.iter().try_for_each(|&referee| {
                    let name = format!("route{number}_ref{}", referee + 1);
                    let in_round = |this: &mut Self, round: Round| {
                        let duties =
                            this.rounds[round].iter().map(|&at| this.cells[at].duty(referee));
                        (
                            this.total(duties.collect(), None).lit,
                            this.referee_visits(referee, round),
                        )
                    };
                    self.route((&name, sites), costs, in_round).map(drop)
                })
            }
            _ => None,
        }
    }

    /// Returns where the traveller ends. The `start` may be one more place, from which every site is
    /// free. `in_round` gives whether the traveller has a match, and where.
    fn route(
        &mut self,
        (name, start): (&str, Site),
        costs: &Matrix,
        mut in_round: impl FnMut(&mut Self, Round) -> (Lit, Visits),
    ) -> Option<Vec<Lit>> {
        let sites = costs.columns();
        let mut at: Vec<Lit> = (0..=sites).map(|site| Lit::TRUE.is(site == start)).collect();
        for round in 0..self.problem.rounds {
            let ((moves, visits), mut ways) = (in_round(self, round), vec![Vec::new(); sites + 1]);
            visits.into_iter().for_each(|(site, lit)| ways[site].push(lit));
            let there: Vec<Lit> = ways.into_iter().map(|ways| self.total(ways, None).lit).collect();
            at = self.journey((name, round), &at, (moves, &there), (costs, sites))?.ends_at;
        }
        Some(at)
    }
}

//! Where a team or a referee is in each round, read off the slots, for the routes and the loads that
//! depend on it.

use std::sync::Arc;

use matchday_core::{IntVar, Lit};

use super::Encoder;
use crate::problem::{Matrix, Referee, Round, Site, Team, Who};
use crate::propagators::Route;

/// Ways to be at some site. A site may have several.
type Visits = Vec<(Site, Lit)>;

impl Encoder<'_> {
    /// `costs` has the penalty in it. `None` for travellers who have no order of visits.
    pub(super) fn routes(&mut self, who: &Who, costs: Matrix) -> Option<()> {
        let (sites, costs, rounds) = (costs.columns(), Arc::new(costs), 0..self.problem.rounds);
        match who {
            Who::Teams(teams) => teams.iter().try_for_each(|&team| {
                let stop = |round| {
                    let visits = self.team_visits(team, round);
                    self.stop(&visits, sites, self.out.team_round(team, round).plays)
                };
                let stops = rounds.clone().map(stop).collect();
                Route::post(&mut self.out.model, stops, Some(team), &costs);
                self.may_go_on()
            }),
            Who::Referees(..) if self.working.is_empty() => Some(()),
            Who::Referees(referees, None) if self.most_duties() == 1 => {
                referees.iter().try_for_each(|&referee| {
                    let stop = |round| {
                        let visits = self.referee_visits(referee, round);
                        self.stop(&visits, sites, self.working[referee][round])
                    };
                    let stops = rounds.clone().map(stop).collect();
                    Route::post(&mut self.out.model, stops, None, &costs);
                    self.may_go_on()
                })
            }
            _ => None,
        }
    }

    /// A variable whose values are the sites, and then one more for one who never `travels`.
    fn stop(&mut self, visits: &Visits, sites: usize, travels: Lit) -> IntVar {
        let mut ways = vec![Vec::new(); sites];
        visits.iter().for_each(|&(site, lit)| ways[site].push(lit));
        self.terms += visits.len() + sites;
        let model = &mut self.out.model;
        let lits: Vec<Lit> =
            ways.into_iter().map(|ways| model.any(ways)).chain([!travels]).collect();
        model.one_of(&lits)
    }

    fn team_visits(&mut self, team: Team, round: Round) -> Visits {
        let (entry, mut visits) = (self.out.team_round(team, round), Visits::new());
        for (site, slots) in self.timetable().by_site(round) {
            let there = self.plays_in(team, round, &slots);
            if let Some(site) = site {
                visits.push((site, there));
                continue;
            }
            let is_implied = there == entry.plays;
            for host in 0..self.problem.teams {
                let hosts =
                    if host == team { entry.home } else { self.out.cell((host, team), round) };
                visits.push((
                    host,
                    if is_implied { hosts } else { self.out.model.all([hosts, there]) },
                ));
            }
        }
        visits
    }

    /// Each of the referee's duties in the round makes one of these hold.
    pub(super) fn referee_visits(&mut self, referee: Referee, round: Round) -> Visits {
        let mut visits = Visits::new();
        for (site, slots) in self.timetable().by_site(round) {
            for (host, _, there) in self.hosted_in(None, &slots) {
                let works = self.out.model.all([self.sees(referee, host, round), there]);
                visits.push((site.unwrap_or(host), works));
            }
        }
        visits
    }
}

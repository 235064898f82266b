//! The objective, and the figures for each team and referee that it is made of.

use std::collections::{BTreeSet, HashMap};

use super::{Scorer, exactly};
use crate::Error;
use crate::league::Objective;
use crate::league::file::word;
use crate::league::numbering::Played;
use crate::league::selection::Selection;
use crate::schedule::{Cost, CostPart, Milli, ONE, RefereeLoad, TeamLoad};

impl Scorer<'_> {
    fn site(&self, played: &Played<'_>) -> usize {
        self.league.site(played.cell.home, &played.booking)
    }

    pub(super) fn team_loads(&self) -> Vec<TeamLoad> {
        let load = |(team, games): (usize, &Vec<&Played<'_>>)| {
            let home = games.iter().filter(|game| game.cell.home == team).count();
            TeamLoad {
                name: self.team(team).into(),
                home,
                away: games.len() - home,
                breaks: self.breaks(team).map(|game| game.cell.round + 1).collect(),
                km: self.journey(
                    [team]
                        .into_iter()
                        .chain(games.iter().map(|game| self.site(game)))
                        .chain([team]),
                ),
            }
        };
        self.team_matches.iter().enumerate().map(load).collect()
    }

    pub(super) fn referee_loads(&self) -> Vec<RefereeLoad> {
        let load = |(referee, duties): (usize, &Vec<&Played<'_>>)| {
            let (sites, trips) =
                (duties.iter().map(|duty| self.site(duty)), self.league.distances.trips.as_ref());
            RefereeLoad {
                name: self.referee(referee).into(),
                matches: duties.len(),
                km: trips
                    .map(|trips| Cost(sites.clone().map(|site| 2 * trips[referee][site]).sum())),
                tour_km: self.journey(sites),
            }
        };
        self.referee_matches.iter().enumerate().map(load).collect()
    }

    /// Each referee's return trips, one for each day at a ground.
    fn day_trips(&self) -> Milli {
        let league = self.league;
        let of = |(duties, trips): (&Vec<&Played<'_>>, &Vec<Milli>)| {
            let visit = |duty: &&Played<'_>| {
                let site = league.site_of_ground(&duty.booking).unwrap_or(duty.cell.home);
                (duty.booking.day_number(), duty.booking.ground, site)
            };
            BTreeSet::from_iter(duties.iter().map(visit))
                .iter()
                .map(|visit| 2 * trips[visit.2])
                .sum::<Milli>()
        };
        self.referee_matches.iter().zip(league.distances.trips.iter().flatten()).map(of).sum()
    }

    fn journey(&self, sites: impl Iterator<Item = usize> + Clone) -> Option<Cost> {
        let km = self.league.distances.grounds.as_ref()?;
        Some(Cost(sites.clone().zip(sites.skip(1)).map(|(from, to)| km[from][to]).sum()))
    }

    pub(super) fn objective(
        &self,
        teams: &[TeamLoad],
        referees: &[RefereeLoad],
    ) -> Result<Vec<CostPart>, Error> {
        let milli = |km: Option<Cost>| km.unwrap_or_default().0;
        let spread = |travel| {
            self.extremes(0..referees.len(), (&Selection::all(self.league), travel))
                .map_or(0, |[least, most]| most.0 - least.0)
        };
        let part = |&(objective, weight): &(Objective, i64)| {
            let amount: Milli = match objective {
                Objective::QualityGap => self.quality_gap(),
                Objective::RefereeJourneys => self.day_trips(),
                Objective::RefereeTravel => referees.iter().map(|referee| milli(referee.km)).sum(),
                Objective::RefereeTour => {
                    referees.iter().map(|referee| milli(referee.tour_km)).sum()
                }
                Objective::TeamTravel => teams.iter().map(|team| milli(team.km)).sum(),
                Objective::Breaks => teams.iter().map(|team| team.breaks.len() as i64 * ONE).sum(),
                Objective::TeamWaiting => {
                    self.waiting(&self.team_matches[..self.league.known_teams]) as i64 * ONE
                }
                Objective::RefereeWaiting => self.waiting(&self.referee_matches) as i64 * ONE,
                Objective::CarryOver => self.carry_over() * ONE,
                Objective::DutySpread => spread(false) as i64 * ONE,
                Objective::TravelSpread => spread(true) as i64 * ONE,
            };
            Ok(CostPart {
                name: word(objective),
                amount: Cost(amount),
                cost: exactly(i128::from(amount) * i128::from(weight))?,
            })
        };
        self.league.objective.iter().map(part).collect()
    }

    fn quality_gap(&self) -> Milli {
        let league = self.league;
        let gaps =
            self.referee_matches.iter().zip(&league.referees).flat_map(|(duties, referee)| {
                duties.iter().filter_map(|duty| {
                    Some((referee.quality? - league.level(duty.cell.home, duty.cell.away)?).abs())
                })
            });
        gaps.sum()
    }

    fn carry_over(&self) -> i64 {
        let mut effects: HashMap<(usize, usize), i64> = HashMap::new();
        for (team, games) in self.team_matches.iter().enumerate() {
            let opponents: Vec<usize> =
                games.iter().map(|game| game.cell.home + game.cell.away - team).collect();
            for (at, &opponent) in opponents.iter().enumerate() {
                *effects.entry((opponent, opponents[(at + 1) % opponents.len()])).or_default() += 1;
            }
        }
        effects.values().map(|count| count * count).sum()
    }
}

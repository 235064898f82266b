//! The objective, and the figures for each team and referee that it is made of.

use std::collections::HashMap;

use super::{Scorer, exactly};
use crate::Error;
use crate::league::Objective;
use crate::league::file::word;
use crate::schedule::{Cost, CostPart, Milli, ONE, RefereeLoad, TeamLoad};

impl Scorer<'_> {
    pub(super) fn team_loads(&self) -> Vec<TeamLoad> {
        let load = |team: usize| {
            let games = &self.games[team];
            let home = games.iter().filter(|game| game.home == team).count();
            TeamLoad {
                name: self.team(team).into(),
                home,
                away: games.len() - home,
                breaks: self.breaks(team).map(|round| round + 1).collect(),
                km: self.journey(
                    [team].into_iter().chain(games.iter().map(|game| game.home)).chain([team]),
                ),
            }
        };
        (0..self.games.len()).map(load).collect()
    }

    pub(super) fn referee_loads(&self) -> Vec<RefereeLoad> {
        let load = |referee: usize| {
            let hosts = self.duties[referee].iter().map(|duty| duty.home);
            let trips = self.league.distances.trips.as_ref();
            RefereeLoad {
                name: self.referee(referee).into(),
                matches: hosts.len(),
                km: trips
                    .map(|trips| Cost(hosts.clone().map(|host| 2 * trips[referee][host]).sum())),
                tour_km: self.journey(hosts),
            }
        };
        (0..self.duties.len()).map(load).collect()
    }

    fn journey(&self, hosts: impl Iterator<Item = usize> + Clone) -> Option<Cost> {
        let km = self.league.distances.grounds.as_ref()?;
        Some(Cost(hosts.clone().zip(hosts.skip(1)).map(|(from, to)| km[from][to]).sum()))
    }

    pub(super) fn objective(
        &self,
        teams: &[TeamLoad],
        referees: &[RefereeLoad],
    ) -> Result<Vec<CostPart>, Error> {
        let milli = |km: Option<Cost>| km.unwrap_or_default().0;
        let spread = |travel| {
            self.extremes(0..referees.len(), (travel, None))
                .map_or(0, |[least, most]| most.0 - least.0)
        };
        let part = |&(objective, weight): &(Objective, i64)| {
            let amount: Milli = match objective {
                Objective::QualityGap => self.quality_gap(),
                Objective::RefereeTravel | Objective::RefereeJourneys => {
                    referees.iter().map(|referee| milli(referee.km)).sum()
                }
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
        let gaps = self.duties.iter().zip(&league.referees).flat_map(|(duties, referee)| {
            duties.iter().filter_map(|duty| {
                Some((referee.quality? - league.level(duty.home, duty.away)?).abs())
            })
        });
        gaps.sum()
    }

    fn carry_over(&self) -> i64 {
        let mut effects: HashMap<(usize, usize), i64> = HashMap::new();
        for (team, games) in self.games.iter().enumerate() {
            let opponents: Vec<usize> =
                games.iter().map(|game| game.home + game.away - team).collect();
            for (at, &opponent) in opponents.iter().enumerate() {
                *effects.entry((opponent, opponents[(at + 1) % opponents.len()])).or_default() += 1;
            }
        }
        effects.values().map(|count| count * count).sum()
    }
}

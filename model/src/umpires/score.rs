//! Scores a schedule from the problem's definition. It shares nothing with the search.

use super::Instance;
use crate::Error;
use crate::schedule::{Breach, Cost, CostPart, RefereeLoad, Schedule, Score, Standing, TeamLoad};
use matchday_search::problem::{Placed, Team};

const LISTED_BREACHES: usize = 1_000;

impl Instance {
    /// Scores a schedule. A violation is a game without exactly one umpire, a round in which an
    /// umpire has not exactly one game, a ground that an umpire misses, or a return that is too soon.
    pub fn score(&self, schedule: &Schedule) -> Result<Score, Error> {
        let games = self.solution_of(schedule)?.matches;
        let mut rules = [
            "every game has one umpire".to_owned(),
            "every umpire has one game in each round".to_owned(),
            "every umpire works at every ground".to_owned(),
            format!("no ground twice within {} rounds", self.q1),
            format!("no team twice within {} rounds", self.q2),
        ]
        .map(|name| Standing { name, kind: "season".to_owned(), ..Standing::default() });
        let [staffed, busy, everywhere, grounds, teams] = &mut rules;
        for game in games.iter().filter(|game| game.crew.len() != 1) {
            let message = format!("{} has {} umpires", self.describe(game), game.crew.len());
            self.charge(staffed, message, &game.crew, &[game.home, game.away], &[game.round]);
        }
        let (mut referees, mut travel) = (Vec::new(), 0);
        for (umpire, name) in self.umpires.iter().enumerate() {
            let tour: Vec<&Placed> = games.iter().filter(|g| g.crew.contains(&umpire)).collect();
            for round in 0..self.rounds() {
                let count = tour.iter().filter(|game| game.round == round).count();
                if count != 1 {
                    let message = format!("{name} has {count} games in round {}", round + 1);
                    self.charge(busy, message, &[umpire], &[], &[round]);
                }
            }
            for (team, team_name) in self.teams.iter().enumerate() {
                if tour.iter().all(|game| game.home != team) {
                    let message = format!("{name} never works at the ground of {team_name}");
                    self.charge(everywhere, message, &[umpire], &[team], &[]);
                }
                let too_soon = |rule: &mut Standing, window, verb, away_too: bool| {
                    let seen =
                        tour.iter().filter(|g| g.home == team || (away_too && g.away == team));
                    let rounds: Vec<usize> = seen.map(|game| game.round).collect();
                    for two in rounds.windows(2).filter(|two| two[1] - two[0] < window) {
                        let (r, s) = (two[0] + 1, two[1] + 1);
                        let message = format!("{name} {verb} {team_name} in rounds {r} and {s}");
                        self.charge(rule, message, &[umpire], &[team], two);
                    }
                };
                too_soon(grounds, self.q1, "is at the ground of", false);
                too_soon(teams, self.q2, "sees", true);
            }
            let km: i64 =
                tour.windows(2).map(|two| self.distances[(two[0].home, two[1].home)]).sum();
            travel += km;
            let (name, tour_km) = (name.clone(), Some(km.into()));
            referees.push(RefereeLoad { name, matches: tour.len(), km: None, tour_km });
        }
        let objective = Cost::from(travel);
        Ok(Score {
            excused: 0,
            open: Vec::new(),
            warnings: Vec::new(),
            violations: rules.iter().map(|rule| rule.units).sum(),
            objective,
            parts: vec![CostPart {
                name: "referee-tour".into(),
                amount: objective,
                cost: objective,
            }],
            rules: rules.into(),
            teams: (0..self.teams.len()).map(|team| self.team_load(team)).collect(),
            referees,
        })
    }

    fn charge(
        &self,
        rule: &mut Standing,
        message: String,
        umpires: &[usize],
        teams: &[Team],
        rounds: &[usize],
    ) {
        rule.units += 1;
        if rule.breaches.len() < LISTED_BREACHES {
            rule.breaches.push(Breach {
                excuse: None,
                message,
                units: 1,
                teams: teams.iter().map(|&team| self.teams[team].clone()).collect(),
                referees: umpires.iter().map(|&umpire| self.umpires[umpire].clone()).collect(),
                rounds: rounds.iter().map(|round| round + 1).collect(),
            });
        }
    }

    fn team_load(&self, team: Team) -> TeamLoad {
        let hosts = |games: &Vec<(Team, Team)>| games.iter().any(|&(home, _)| home == team);
        let at_home: Vec<bool> = self.games.iter().map(hosts).collect();
        let home = at_home.iter().filter(|&&at_home| at_home).count();
        let breaks = (2..).zip(at_home.windows(2)).filter(|(_, two)| two[0] == two[1]);
        let breaks = breaks.map(|(round, _)| round).collect();
        TeamLoad {
            name: self.teams[team].clone(),
            home,
            away: self.rounds() - home,
            breaks,
            km: None,
        }
    }
}

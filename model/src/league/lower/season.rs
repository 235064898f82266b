//! The games of a season, and the order that they keep.

use super::{Lowering, one_span};
use crate::league::requirement::Cell;
use crate::league::{Order, Venue};
use matchday_search::problem::{self, Cells, ConstraintKind, Game, Limits, Pair, Spans};

impl Lowering<'_> {
    pub(super) fn add_season(&mut self) {
        let league = self.league;
        if let Some(listed) = &league.listed {
            for (&(home, away), &times) in listed {
                let game = Game {
                    home,
                    away,
                    either_venue: false,
                    crew: league.staffing(home, away).crew,
                };
                self.problem.games.extend(std::iter::repeat_n(game, times));
            }
            return self.add_draw();
        }
        (0..league.divisions.len()).for_each(|number| self.add_division(number));
        if !league.is_round_robins() {
            league
                .pairings()
                .filter(|&pair| !league.is_inside(pair))
                .for_each(|pair| self.add_games(pair));
            self.add_draw();
        }
    }

    fn add_games(&mut self, (a, b): Pair) {
        let (meetings, crew) = (self.league.meetings_of(a, b), self.league.staffing(a, b).crew);
        let games = &mut self.problem.games;
        if self.league.is_knockout((a, b)) {
            for ((home, away), hosted) in [(a, b), (b, a)].into_iter().zip(meetings.hosted) {
                games.extend(std::iter::repeat_n(
                    Game { home, away, either_venue: false, crew },
                    hosted[1],
                ));
            }
        } else {
            games.extend(Game::round_robin(&[a, b], meetings.in_all[1], crew));
        }
    }

    fn add_division(&mut self, number: usize) {
        let (league, mut pairings) = (self.league, Vec::new());
        let division = &league.divisions[number];
        for (position, &a) in division.teams.iter().enumerate() {
            pairings.extend(division.teams[position + 1..].iter().map(|&b| (a, b)));
        }
        pairings.iter().for_each(|&pair| self.add_games(pair));
        let is_phased = division.order != Order::Free || division.legs.len() == 1;
        let stays = |pair: &Pair| league.gone_from(*pair).is_none();
        let is_whole = (pairings.iter().filter(|pair| stays(pair)))
            .all(|&(a, b)| league.meetings_of(a, b).in_all == [division.legs.len(); 2]);
        let mirrors: Vec<_> =
            (0..division.rounds()).filter_map(|r| Some((r, division.return_round(r)?))).collect();
        let legs: Spans = division.legs.iter().map(|leg| leg.clone().collect()).collect();
        for &(a, b) in pairings.iter().filter(|pair| !is_whole || !stays(pair)) {
            if is_phased && legs.len() > 1 && league.meetings(a, b) > 0 {
                self.limit(vec![(a, b), (b, a)], legs.clone(), [usize::from(stays(&(a, b))), 1]);
                self.add_returns((a, b), if stays(&(a, b)) { &[] } else { &mirrors });
            }
        }
        self.problem.divisions.push(problem::Division {
            teams: division.teams.iter().copied().filter(|&team| stays(&(team, team))).collect(),
            phases: if is_phased && is_whole { division.legs.clone() } else { Vec::new() },
            mirrors,
        });
        if division.rounds() < league.rounds {
            let is_its = |team: usize| league.teams[team].division == number;
            let pairs = league.pairs(|home, away| {
                (is_its(home) || is_its(away)) && !league.is_knockout((home, away))
            });
            self.limit(pairs, one_span((division.rounds()..league.rounds).collect()), [0, 0]);
        }
    }

    /// A team that withdraws is in no division of the problem, but its matches are returned until then.
    fn add_returns(&mut self, (a, b): Pair, mirrors: &[(usize, usize)]) {
        for &(first, round) in mirrors {
            for (home, away) in [(a, b), (b, a)] {
                if !self.league.is_void(Cell { round, home, away }) {
                    let when = Cells { pairs: vec![(away, home)], rounds: vec![first] };
                    let then = Cells { pairs: vec![(home, away)], rounds: vec![round] };
                    self.add(ConstraintKind::Implies { when, then, required: true }, None);
                }
            }
        }
    }

    fn limit(&mut self, pairs: Vec<Pair>, spans: Spans, [min, max]: [usize; 2]) {
        self.add(ConstraintKind::Matches { pairs, spans, limits: Limits { min, max } }, None);
    }

    /// Where the solver picks who meets, it may leave out any game, and counts say which it must not.
    fn add_draw(&mut self) {
        let (league, season) = (self.league, self.whole_season.clone());
        let has_choice = league.pairings().any(|(a, b)| {
            let [least, most] = league.meetings_of(a, b).in_all;
            least < most
        });
        self.problem.skip_cost = has_choice.then_some(0);
        for (a, b) in league.pairings().filter(|_| has_choice) {
            let meetings = league.meetings_of(a, b);
            let division = self.problem.divisions.get(league.teams[a].division);
            let is_phased = division.is_some_and(|division| !division.phases.is_empty())
                && league.is_inside((a, b))
                && league.gone_from((a, b)).is_none();
            if meetings.in_all[0] == 0 || is_phased {
                continue;
            }
            let mut pairs = vec![(a, b), (b, a)];
            pairs.retain(|&(home, away)| league.can_host(home, away));
            self.limit(pairs, season.clone(), meetings.in_all);
            for (pair, hosted) in [(a, b), (b, a)].into_iter().zip(meetings.hosted) {
                if hosted[0] > 0 && meetings.in_all[0] < meetings.in_all[1] {
                    self.limit(vec![pair], season.clone(), hosted);
                }
            }
        }
        for is_inside in [true, false] {
            for team in 0..league.teams.len() {
                let Some(ranges) = league.drawn_games(team, is_inside) else { continue };
                for (venue, range) in [Venue::Any, Venue::Home].into_iter().zip(ranges) {
                    let mut pairs = league.pairs_of(&[team], venue);
                    pairs.retain(|&pair| {
                        league.is_inside(pair) == is_inside && !league.is_knockout(pair)
                    });
                    self.limit(pairs, season.clone(), range);
                }
            }
        }
        for &(class, _) in &league.draw.totals {
            self.limit(
                league.pairs(|home, away| league.class_of((home, away)) == Some(class)),
                season.clone(),
                league.drawn_matches(class),
            );
        }
    }
}

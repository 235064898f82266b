//! The games of a season, and the order that they keep.

use super::{Lowering, one_span};
use crate::league::meetings::halves;
use crate::league::{Order, Venue};
use matchday_search::problem::{self, ConstraintKind, Game, Limits, Pair, Spans};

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
            return;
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
                    hosted[0],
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
        let is_whole = pairings
            .iter()
            .all(|&(a, b)| league.meetings_of(a, b).in_all == [division.legs.len(); 2]);
        self.problem.divisions.push(problem::Division {
            teams: division.teams.clone(),
            phases: if is_phased && is_whole { division.legs.clone() } else { Vec::new() },
            mirrors: (0..division.rounds())
                .filter_map(|r| Some((r, division.return_round(r)?)))
                .collect(),
        });
        if is_phased && !is_whole && division.legs.len() > 1 {
            let legs: Spans = division.legs.iter().map(|leg| leg.clone().collect()).collect();
            for &(a, b) in pairings.iter().filter(|&&(a, b)| league.meetings(a, b) > 0) {
                self.limit(vec![(a, b), (b, a)], legs.clone(), [1, 1]);
            }
        }
        if division.rounds() < league.rounds {
            let is_its = |team: usize| league.teams[team].division == number;
            let pairs = league.pairs(|home, away| {
                (is_its(home) || is_its(away)) && !league.is_knockout((home, away))
            });
            self.limit(pairs, one_span((division.rounds()..league.rounds).collect()), [0, 0]);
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
            let phases = &self.problem.divisions[league.teams[a].division].phases;
            if meetings.in_all[0] == 0 || (league.is_inside((a, b)) && !phases.is_empty()) {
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
        for (shares, is_inside) in [(&league.draw.inside, true), (&league.draw.across, false)] {
            for (team, share) in shares.iter().enumerate() {
                let Some(share) = share else { continue };
                for (venue, range) in
                    [(Venue::Any, share.games), (Venue::Home, halves(share.games))]
                {
                    let mut pairs = league.pairs_of(&[team], venue);
                    pairs.retain(|&pair| {
                        league.is_inside(pair) == is_inside && !league.is_knockout(pair)
                    });
                    self.limit(pairs, season.clone(), range);
                }
            }
        }
        for &(class, total) in &league.draw.totals {
            self.limit(
                league.pairs(|home, away| league.class_of((home, away)) == Some(class)),
                season.clone(),
                [total; 2],
            );
        }
    }
}

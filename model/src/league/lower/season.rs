//! The games of a season, and the order that they keep.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Lowering;
use crate::league::requirement::{Cell, has};
use crate::league::{Order, Venue};
use matchday_search::problem::{self, Cells, ConstraintKind, Game, Limits, Pair, Spans, Who};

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
        let (league, timetable, mut pairings) = (self.league, self.timetable, Vec::new());
        let division = &league.divisions[number];
        for (position, &a) in division.teams.iter().enumerate() {
            pairings.extend(division.teams[position + 1..].iter().map(|&b| (a, b)));
        }
        pairings.iter().for_each(|&pair| self.add_games(pair));
        // The search has quick ways with the legs of teams that play every match in its own round.
        let mut is_regular = Vec::from_iter(
            league.teams.iter().map(|team| team.gone_from.is_none() && team.joins == 0),
        );
        for (cell, own) in &timetable.own {
            if own.iter().any(|&slot| timetable.bookings[slot].is_displaced()) {
                (is_regular[cell.home], is_regular[cell.away]) = (false, false);
            }
        }
        for &(a, b) in &league.unordered {
            (is_regular[a], is_regular[b]) = (false, false);
        }
        let is_regular = |(a, b): Pair| is_regular[a] && is_regular[b];
        let is_whole = (pairings.iter().filter(|&&pair| is_regular(pair)))
            .all(|&(a, b)| league.meetings_of(a, b).in_all == [division.legs.len(); 2]);
        let returns: Vec<_> =
            (0..division.rounds()).filter_map(|r| Some((r, division.return_round(r)?))).collect();
        let is_phased = division.order != Order::Free || division.legs.len() == 1;
        let phases = self.phases(&division.legs).filter(|_| is_phased && is_whole);
        let mirrors = self.mirrors(&returns);
        for &pair in pairings
            .iter()
            .filter(|&&(a, b)| league.meetings(a, b) > 0 && league.keeps_legs((a, b)))
            .filter(|pair| !league.unordered.contains(pair))
        {
            if division.legs.len() > 1 && (phases.is_none() || !is_regular(pair)) {
                self.add_legs(pair);
            }
            if mirrors.is_none() || !is_regular(pair) {
                self.add_returns(pair, &returns);
            }
        }
        self.problem.divisions.push(problem::Division {
            teams: division
                .teams
                .iter()
                .copied()
                .filter(|&team| is_regular((team, team)))
                .collect(),
            phases: phases.unwrap_or_default(),
            mirrors: mirrors.unwrap_or_default(),
        });
        if division.rounds() < league.rounds {
            let is_its = |team: usize| league.teams[team].division == number;
            let pairs = league.pairs(|home, away| {
                (is_its(home) || is_its(away))
                    && !league.is_knockout((home, away))
                    && !league.unordered.contains(&(home.min(away), home.max(away)))
            });
            let after = self.slots_where(|booking| booking.round >= division.rounds());
            let kinds = self.limit_slots(Who::Anyone, Some(pairs), vec![after], 0);
            self.add_all(kinds, None);
        }
    }

    /// The legs as ranges of turns, unless their rounds are not played in order.
    fn phases(&self, legs: &[Range<usize>]) -> Option<Vec<Range<usize>>> {
        let turns = |leg: &Range<usize>| {
            self.timetable.turns_of_round[leg.clone()].iter().flatten().copied()
        };
        let phase = |leg: &Range<usize>| Some(turns(leg).min()?..turns(leg).max()? + 1);
        let phases: Vec<_> = legs.iter().map(phase).collect::<Option<_>>()?;
        phases.windows(2).all(|two| two[0].end <= two[1].start).then_some(phases)
    }

    /// The rounds that mirror each other as turns, if each is one.
    fn mirrors(&self, returns: &[(usize, usize)]) -> Option<Vec<(usize, usize)>> {
        let turns = &self.timetable.turns_of_round;
        let mirror =
            |&(first, second): &(usize, usize)| match (&turns[first][..], &turns[second][..]) {
                (&[first], &[second]) => (first < second).then_some((first, second)),
                _ => None,
            };
        returns.iter().map(mirror).collect()
    }

    /// The turns in which two teams may have the meetings that are drawn in these rounds.
    fn turns_of(&self, (home, away): Pair, rounds: Range<usize>) -> Vec<usize> {
        let cells =
            rounds.map(|round| Cell { round, home, away }).flat_map(|cell| [cell, cell.turned()]);
        Vec::from_iter(BTreeSet::from_iter(cells.flat_map(|cell| self.timetable.turns_of(cell))))
    }

    /// Two teams meet once in each leg, unless a withdrawal takes that meeting away.
    fn add_legs(&mut self, (a, b): Pair) {
        let league = self.league;
        for is_due in [true, false] {
            let legs = league.legs_of((a, b)).filter(|leg| league.is_due((a, b), leg) == is_due);
            let spans: Spans = legs.map(|leg| self.turns_of((a, b), leg.clone())).collect();
            if !spans.is_empty() {
                self.limit(vec![(a, b), (b, a)], spans, [usize::from(is_due), 1]);
            }
        }
    }

    /// A match is returned, and a return has a match before it, unless a withdrawal takes that away.
    fn add_returns(&mut self, (a, b): Pair, returns: &[(usize, usize)]) {
        let cells =
            |cell: Cell| Cells { pairs: vec![cell.pair()], rounds: self.timetable.turns_of(cell) };
        let (mut kinds, is_whole) = (Vec::new(), self.league.gone_from((a, b)).is_none());
        for &(round, later) in returns {
            for first in [Cell { round, home: a, away: b }, Cell { round, home: b, away: a }] {
                let second = Cell { round: later, ..first.turned() };
                // With one meeting in each leg, the one way round implies the other.
                for (when, then) in
                    [(first, second), (second, first)].into_iter().take(2 - usize::from(is_whole))
                {
                    let (is_needed, when, then) =
                        (!self.league.may_lapse(then), cells(when), cells(then));
                    let is_needed = is_needed && !when.rounds.is_empty();
                    kinds.extend(is_needed.then_some(ConstraintKind::Implies {
                        when,
                        then,
                        required: true,
                    }));
                }
            }
        }
        self.add_all(kinds, None);
    }

    pub(super) fn withdrawal(&self, team: usize) -> Vec<ConstraintKind> {
        let (league, who) = (self.league, Who::Teams(vec![team]));
        let gone = league.teams[team].gone_from.unwrap_or(league.rounds);
        let later = self.slots_where(|booking| booking.position.next_round() >= gone);
        let mut kinds = self.limit_slots(who.clone(), None, vec![later], 0);
        let is_held = !league.unordered.contains(&(team, team));
        for (rounds, opponents, games) in league.games_due(team).into_iter().filter(|_| is_held) {
            let mut pairs = league.pairs_of(&[team], Venue::Any);
            pairs.retain(|&(home, away)| has(&opponents, home + away - team));
            let drawn =
                self.sets(vec![self.slots_where(|booking| rounds.contains(&booking.round))]);
            kinds.extend(self.count(who.clone(), Some(pairs), &drawn, Limits::at_least(games)));
        }
        kinds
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
            let is_phased = division.is_some_and(|division| {
                !division.phases.is_empty() && has(&division.teams, a) && has(&division.teams, b)
            });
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
                let sides = [Venue::Any, Venue::Home, Venue::Away].into_iter().zip(ranges);
                for (venue, range) in sides.filter(|side| side.1[1] < Limits::UNBOUNDED) {
                    let mut pairs = league.pairs_of(&[team], venue);
                    pairs.retain(|&pair| {
                        league.is_inside(pair) == is_inside && !league.is_knockout(pair)
                    });
                    self.limit(pairs, season.clone(), range);
                }
            }
        }
        for &(class, _) in &league.draw.totals {
            let mut pairs = league.pairs(|home, away| league.class_of((home, away)) == Some(class));
            self.limit(pairs.clone(), season.clone(), league.drawn_matches(class));
            if !league.withdrawn.is_empty() {
                pairs.retain(|&pair| league.gone_from(pair).is_none());
                self.limit(
                    pairs,
                    season.clone(),
                    [league.matches_that_stay(class), Limits::UNBOUNDED],
                );
            }
        }
    }
}

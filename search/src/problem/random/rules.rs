//! Random constraints and costs.

use rand::RngExt;

use super::Draft;
use crate::problem::{
    Cells, ConstraintKind, Cost, Limits, Load, Matrix, Pair, Round, Spans, Team, Venue,
};

impl Draft<'_> {
    /// Two different teams.
    pub(super) fn pair(&mut self) -> Pair {
        let teams = self.problem.teams;
        let first = self.below(teams);
        (first, (first + 1 + self.below(teams - 1)) % teams)
    }

    fn two_teams(&mut self) -> [Team; 2] {
        let (a, b) = self.pair();
        [a.min(b), a.max(b)]
    }

    /// Some of the numbers below `end`, at least one.
    pub(super) fn subset(&mut self, end: usize) -> Vec<usize> {
        let (share, certain) = ([0.0, 0.3, 0.6, 1.0][self.below(4)], self.below(end));
        (0..end).filter(|&item| item == certain || self.chance(share)).collect()
    }

    pub(super) fn all_pairs(&self) -> Vec<Pair> {
        let teams = self.problem.teams;
        (0..teams * teams).map(|at| (at / teams, at % teams)).filter(|(a, b)| a != b).collect()
    }

    fn pairs_of(&mut self, team: Team) -> Vec<Pair> {
        let (others, venue) = (self.subset(self.problem.teams), self.venue());
        let mut pairs = self.all_pairs();
        pairs.retain(|&(home, away)| {
            (home == team && venue.covers(true) && others.contains(&away))
                || (away == team && venue.covers(false) && others.contains(&home))
        });
        pairs
    }

    pub(super) fn pairs(&mut self) -> Vec<Pair> {
        let (mut pairs, (a, b)) = (self.all_pairs(), self.pair());
        match self.below(6) {
            0 => {}
            1 => pairs.retain(|&pair| pair == (a, b) || pair == (b, a)),
            2 => pairs = self.subset(pairs.len()).into_iter().map(|at| pairs[at]).collect(),
            3 => {
                let hosts = self.subset(self.problem.teams);
                pairs.retain(|(home, _)| hosts.contains(home));
            }
            _ => pairs = self.pairs_of(a),
        }
        pairs
    }

    fn rounds(&mut self) -> Vec<Round> {
        self.subset(self.problem.rounds)
    }

    fn spans(&mut self) -> Spans {
        let all: Vec<Round> = (0..self.problem.rounds).collect();
        let length = 1 + self.below(all.len().min(4));
        match self.below(6) {
            0 => [all].into(),
            1 => all.windows(length).map(<[_]>::to_vec).collect(),
            2 => all.chunks(length).map(<[_]>::to_vec).collect(),
            3 => [self.rounds(), self.rounds()].into(),
            _ => [self.rounds()].into(),
        }
    }

    pub(super) fn limits(&mut self) -> Limits {
        let reach = [2, 3, 6][self.below(3)];
        let count = self.below(reach);
        match self.below(5) {
            0 => Limits::at_least(count.max(1)),
            1 => Limits { min: count, max: count + self.below(2) },
            _ => Limits::at_most(count),
        }
    }

    fn venue(&mut self) -> Venue {
        [Venue::Home, Venue::Away, Venue::Any][self.below(3)]
    }

    fn cells(&mut self) -> Cells {
        Cells { pairs: self.pairs(), rounds: self.rounds() }
    }

    pub(super) fn matrix(&mut self, (rows, columns): (usize, usize), most: Cost) -> Matrix {
        let symmetric = self.chance(0.5);
        let entries: Vec<Cost> =
            (0..rows * columns).map(|_| self.rng.random_range(0..=most)).collect();
        Matrix::from_fn(rows, columns, |i, j| match symmetric && rows == columns {
            true if i == j => 0,
            true => entries[i.min(j) * columns + i.max(j)],
            false => entries[i * columns + j],
        })
    }

    fn cell_weights(&mut self, least: Cost) -> Vec<((Pair, Round), Cost)> {
        let Cells { pairs, rounds } = self.cells();
        let cells = pairs.iter().flat_map(|&pair| rounds.iter().map(move |&round| (pair, round)));
        cells.map(|cell| (cell, self.rng.random_range(least..6))).collect()
    }

    /// How many families [`Draft::kind`] may be asked for. The common kinds have several.
    pub(super) fn kinds(&self) -> usize {
        if self.problem.referees == 0 { 16 } else { 24 }
    }

    pub(super) fn kind(&mut self, family: usize) -> ConstraintKind {
        let Self { problem, .. } = self;
        let (teams, rounds, referees) = (problem.teams, problem.rounds, problem.referees);
        let (team, two, limits, venue) =
            (self.below(teams), self.two_teams(), self.limits(), self.venue());
        match family {
            0 => {
                ConstraintKind::Venues { teams: two, rounds: self.rounds(), same: self.chance(0.5) }
            }
            1 => ConstraintKind::VenueBlocks { team, blocks: self.spans() },
            2 => ConstraintKind::NoTrip { team, from: self.subset(teams), to: self.subset(teams) },
            3 => ConstraintKind::Separation { teams: two, min: 1 + self.below(3) },
            4 if rounds > 1 => {
                let later = 1 + self.below(rounds - 1);
                ConstraintKind::MeetInBoth { teams: two, rounds: [self.below(later), later] }
            }
            5 => ConstraintKind::Implies {
                when: self.cells(),
                then: self.cells(),
                required: self.chance(0.5),
            },
            6 => ConstraintKind::Balance {
                teams: two,
                venue,
                rounds: self.rounds(),
                max: self.below(3),
            },
            7 => ConstraintKind::BreakRun { team, rounds: self.rounds(), max: self.below(3) },
            8 => {
                let least = if self.chance(0.5) { -5 } else { 0 };
                let weights = self.cell_weights(least);
                ConstraintKind::Budget { weights, max: self.rng.random_range(least..12 + least) }
            }
            9 | 10 => {
                let (pairs, length) = (self.pairs_of(team), 1 + self.below(4));
                ConstraintKind::GameWindows { team, pairs, length, limits }
            }
            11 | 12 => ConstraintKind::Breaks {
                teams: self.subset(teams),
                venue,
                spans: self.spans(),
                limits,
            },
            4 | 13..16 => {
                ConstraintKind::Matches { pairs: self.pairs(), spans: self.spans(), limits }
            }
            16 | 17 => ConstraintKind::Crew {
                pairs: self.pairs(),
                referees: self.subset(referees),
                limits,
            },
            18 | 19 => {
                let by_ground = Load::PerGround(self.matrix((referees, teams), 4));
                let load = if self.chance(0.5) { Load::Matches } else { by_ground };
                let max = self.rng.random_range(0..4);
                ConstraintKind::Spread { referees: self.subset(referees), load, max }
            }
            20 => {
                let mut matches: Vec<_> =
                    self.cell_weights(0).into_iter().map(|cell| cell.0).collect();
                matches.retain(|_| self.chance(0.6));
                ConstraintKind::DutiesAt {
                    referees: self.subset(referees),
                    matches,
                    max: self.below(3),
                }
            }
            _ => {
                let (referees, pairs) = (self.subset(referees), self.pairs());
                ConstraintKind::Duties { referees, pairs, spans: self.spans(), limits }
            }
        }
    }

    pub(super) fn costs(&mut self) {
        let (teams, referees) = (self.problem.teams, self.problem.referees);
        if self.chance(0.2) {
            self.problem.costs.constant = self.rng.random_range(-5..20);
        }
        if self.chance(0.3) {
            let least = if self.chance(0.5) { -4 } else { 0 };
            self.problem.costs.matches = self.cell_weights(least).into_iter().collect();
        }
        if referees > 0 && self.chance(0.7) {
            let pairs = if self.chance(0.7) { self.all_pairs() } else { self.pairs() };
            for pair in pairs {
                let costs = (0..referees).map(|_| self.rng.random_range(0..6)).collect();
                self.problem.costs.duties.insert(pair, costs);
            }
        }
        if self.chance(0.25) {
            self.problem.costs.team_travel = Some(self.matrix((teams, teams), 9));
        }
        if referees > 0 && self.chance(0.3) {
            self.problem.costs.referee_tour = Some(self.matrix((teams, teams), 9));
        }
        if self.chance(0.12) {
            self.problem.costs.carry_over = Some(self.matrix((teams, teams), 3));
        }
        if self.chance(0.25) {
            let spans = [(0..self.problem.rounds).collect()].into();
            let (teams, limits) = ((0..teams).collect(), Limits::at_most(0));
            let kind = ConstraintKind::Breaks { teams, venue: Venue::Any, spans, limits };
            let penalty = Some(self.rng.random_range(1..4));
            self.problem.constraints.push(crate::problem::Constraint { kind, penalty });
        }
    }
}

//! Channelled viewpoints (Cheng et al., 1999) of the fixture: a literal for each open (host, guest,
//! round), shared by the variable of each team's round and by the variable of each game. Mirrored
//! rounds share their literals.

use matchday_core::{Cost, Lit};

use super::{Encoder, TeamRound};
use crate::grid::{Meeting, has};
use crate::problem::{Division, Pair, Round, Team};

impl Encoder<'_> {
    pub(super) fn fixture(&mut self) {
        self.cells();
        self.team_rounds(Self::new_round);
        self.grid.meetings.iter().for_each(|meeting| self.meeting_counts(meeting));
        self.problem.divisions.iter().for_each(|division| self.phases(division));
        self.balance_rounds();
    }

    /// `new` makes those that mirror no other.
    pub(super) fn team_rounds(&mut self, new: fn(&mut Self, Team, Round) -> TeamRound) {
        for team in 0..self.problem.teams {
            for round in 0..self.problem.rounds {
                let entry =
                    self.mirrored_round(team, round).unwrap_or_else(|| new(self, team, round));
                self.out.team_rounds.push(entry);
            }
        }
    }

    /// Each round has as many hosts as guests.
    pub(super) fn balance_rounds(&mut self) {
        for round in 0..self.problem.rounds {
            let entries = (0..self.problem.teams).map(|team| self.out.team_round(team, round));
            let balance: Vec<(Cost, Lit)> =
                entries.flat_map(|entry| [(1, entry.home), (-1, entry.away)]).collect();
            self.sum_equals(&balance, 0);
        }
    }

    /// The earlier round whose matches `round` repeats, for two teams of one division.
    fn mirror_of(&self, (a, b): Pair, round: Round) -> Option<Round> {
        let division =
            self.problem.divisions.iter().find(|d| has(&d.teams, &a) && has(&d.teams, &b))?;
        division.mirrors.iter().find(|mirror| mirror.1 == round).map(|mirror| mirror.0)
    }

    fn cells(&mut self) {
        let (teams, rounds) = (self.problem.teams, self.problem.rounds);
        self.out.cells = vec![Vec::new(); teams * teams];
        for meeting in &self.grid.meetings {
            for round in 0..rounds {
                let original = self.mirror_of(meeting.pair(0), round);
                for (home, away) in [meeting.pair(0), meeting.pair(1)] {
                    let decided = |team| {
                        self.grid.surely_plays(team, round)
                            && self.grid.pairs_in(team, round).nth(1).is_none()
                    };
                    let lit = match original {
                        _ if !self.grid.is_open((home, away), round) => Lit::FALSE,
                        Some(original) => self.out.cell((away, home), original),
                        None if decided(home) => Lit::TRUE,
                        None => self.out.model.bool_var(),
                    };
                    self.out.cells[home * teams + away].push(lit);
                }
            }
        }
    }

    fn mirrored_round(&mut self, team: Team, round: Round) -> Option<TeamRound> {
        let original = self.mirror_of((team, team), round)?;
        let closed = self.grid.opponents[team]
            .iter()
            .all(|&other| self.mirror_of((team, other), round).is_some());
        let entry = self.out.team_round(team, original);
        closed.then_some(TeamRound { home: entry.away, away: entry.home, ..entry })
    }

    fn new_round(&mut self, team: Team, round: Round) -> TeamRound {
        let cells = |at_home: bool| -> Vec<Lit> {
            let pairs = self.grid.pairs_in(team, round).filter(|pair| (pair.0 == team) == at_home);
            pairs.map(|pair| self.out.cell(pair, round)).collect()
        };
        let (hosted, visited) = (cells(true), cells(false));
        let model = &mut self.out.model;
        let home = model.any(hosted.iter().copied());
        let (away, plays) = if self.grid.surely_plays(team, round) {
            visited.iter().for_each(|&cell| model.clause(&[!cell, !home]));
            model.clause(&[visited.as_slice(), &[home]].concat());
            (!home, Lit::TRUE)
        } else {
            let away = model.any(visited.iter().copied());
            model.clause(&[!home, !away]);
            (away, model.any([home, away]))
        };
        let choice = model.one_of(&[hosted, visited, vec![!plays]].concat());
        TeamRound { home, away, plays, choice }
    }

    fn cells_of(&self, pair: Pair, rounds: impl Iterator<Item = Round>) -> Vec<Lit> {
        rounds.map(|round| self.out.cell(pair, round)).filter(|&lit| lit != Lit::FALSE).collect()
    }

    /// Sorted, so that the model recognises a requirement that mirrors have already made.
    pub(super) fn exactly(&mut self, mut lits: Vec<Lit>, count: usize) {
        lits.sort_unstable();
        if count == 1 {
            self.out.model.one_of(&lits);
        } else {
            self.out.model.count(&lits, count..=count);
        }
    }

    fn meeting_counts(&mut self, meeting: &Meeting) {
        let by_host = [0, 1].map(|host| self.cells_of(meeting.pair(host), 0..self.problem.rounds));
        let all = by_host.concat();
        if let Some(skip_cost) = self.problem.skip_cost {
            (0..2).for_each(|host| {
                self.out.model.count(&by_host[host], 0..=meeting.most_hosted(host))
            });
            self.out.model.count(&all, 0..=meeting.total());
            if meeting.total() == 1 && skip_cost > 0 {
                let played = self.out.model.any(all);
                self.out.model.cost(skip_cost, !played);
            } else {
                self.out.model.cost(skip_cost * meeting.total() as Cost, Lit::TRUE);
                all.into_iter().for_each(|cell| self.out.model.cost(-skip_cost, cell));
            }
        } else if meeting.either == 0 {
            by_host
                .into_iter()
                .zip(meeting.hosted)
                .for_each(|(cells, count)| self.exactly(cells, count));
        } else {
            if meeting.either < meeting.total() {
                (0..2).for_each(|host| {
                    self.out
                        .model
                        .count(&by_host[host], meeting.hosted[host]..=meeting.most_hosted(host))
                });
            }
            self.exactly(all, meeting.total());
        }
    }

    fn phases(&mut self, division: &Division) {
        for (position, &a) in division.teams.iter().enumerate() {
            for &b in &division.teams[position + 1..] {
                for phase in &division.phases {
                    self.exactly(
                        [
                            self.cells_of((a, b), phase.clone()),
                            self.cells_of((b, a), phase.clone()),
                        ]
                        .concat(),
                        1,
                    );
                }
            }
        }
    }
}

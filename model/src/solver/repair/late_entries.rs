//! The matches that an old schedule lacks for the teams that join.

use std::collections::HashMap;

use super::old::OldSchedule;
use crate::league::League;
use matchday_search::problem::Pair;

/// How often each team hosts each other, in the old schedule and in the `added` matches.
struct Tally<'a> {
    league: &'a League,
    hosted: HashMap<Pair, usize>,
    added: Vec<Pair>,
}

impl OldSchedule<'_> {
    /// The host and the visitor of each. Where the solver picks who meets, this is one fair choice.
    pub(super) fn new_teams_matches(&self) -> Vec<Pair> {
        let league = &self.league;
        let mut tally = Tally { league, hosted: HashMap::new(), added: Vec::new() };
        self.matches.iter().for_each(|one| *tally.hosted.entry(one.cell.pair()).or_default() += 1);
        for team in (0..league.known_teams).filter(|&team| league.teams[team].joins > 0) {
            let stays = |&other: &usize| other != team && league.gone_from((team, other)).is_none();
            let others = Vec::from_iter((0..league.known_teams).filter(stays));
            for &other in &others {
                while tally.meetings(team, other) < league.meetings_of(team, other).in_all[0] {
                    tally.add(team, other);
                }
            }
            [true, false].into_iter().for_each(|is_inside| tally.fill(team, &others, is_inside));
        }
        tally.added
    }
}

impl Tally<'_> {
    fn hosted(&self, pair: Pair) -> usize {
        self.hosted.get(&pair).copied().unwrap_or(0)
    }

    fn meetings(&self, a: usize, b: usize) -> usize {
        self.hosted((a, b)) + self.hosted((b, a))
    }

    /// The host is whichever is owed a home game against the other, or else keeps `team` in balance.
    fn add(&mut self, team: usize, other: usize) {
        let (sides, due) =
            ([(team, other), (other, team)], self.league.meetings_of(team, other).hosted);
        let teams = 0..self.league.known_teams;
        let unfitness = |&side: &usize| {
            let (had, is_host) = (self.hosted(sides[side]), side == 0);
            let such =
                teams.clone().map(|it| self.hosted(if is_host { (team, it) } else { (it, team) }));
            (had >= due[side][0], had >= due[side][1], such.sum::<usize>())
        };
        let pair = sides[usize::from(unfitness(&1) < unfitness(&0))];
        *self.hosted.entry(pair).or_default() += 1;
        self.added.push(pair);
    }

    /// Brings a team up to its `games`, or its `crossover`, against those whom it meets least.
    fn fill(&mut self, team: usize, others: &[usize], is_inside: bool) {
        let league = self.league;
        let Some([[games, _], ..]) = league.drawn_games(team, is_inside) else { return };
        let is_such = |&other: &usize| league.is_inside((team, other)) == is_inside;
        let all = (0..league.known_teams).filter(is_such);
        for _ in all.map(|other| self.meetings(team, other)).sum()..games {
            let has_room =
                |&other: &usize| self.meetings(team, other) < league.meetings(team, other);
            let open = others.iter().copied().filter(is_such).filter(has_room);
            let Some(other) = open.min_by_key(|&other| self.meetings(team, other)) else { return };
            self.add(team, other);
        }
    }
}

//! Presolve: which matches can be played when, after bans, mirrors and decided matches. Every
//! prover starts from it, so a league that is mostly decided makes a small model.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::problem::{ConstraintKind, Division, Pair, Problem, Round, Team};

/// All the games of two teams.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Meeting {
    /// The lower number first.
    pub teams: [Team; 2],
    /// The games that each team must host.
    pub hosted: [usize; 2],
    pub either: usize,
    pub crew: usize,
}

impl Meeting {
    pub fn total(&self) -> usize {
        self.hosted[0] + self.hosted[1] + self.either
    }

    pub fn pair(&self, host: usize) -> Pair {
        (self.teams[host], self.teams[1 - host])
    }

    pub fn most_hosted(&self, host: usize) -> usize {
        self.hosted[host] + self.either
    }
}

pub(super) struct Grid {
    teams: usize,
    pub meetings: Vec<Meeting>,
    /// By team, the teams that it meets.
    pub opponents: Vec<Vec<Team>>,
    /// By host and guest, a place in `open`. Teams that never meet share the first, which is empty.
    places: Vec<u32>,
    open: Vec<FixedBitSet>,
    /// By team, the rounds in which it surely plays.
    busy: Vec<FixedBitSet>,
}

impl Grid {
    pub fn new(problem: &Problem) -> Self {
        let mut meetings: BTreeMap<[Team; 2], Meeting> = BTreeMap::new();
        for game in &problem.games {
            let teams = [game.home.min(game.away), game.home.max(game.away)];
            let meeting = meetings.entry(teams).or_insert(Meeting {
                teams,
                crew: game.crew,
                ..Meeting::default()
            });
            if game.either_venue {
                meeting.either += 1;
            } else {
                meeting.hosted[usize::from(game.home > game.away)] += 1;
            }
        }
        let no_rounds = FixedBitSet::with_capacity(problem.rounds);
        let mut grid = Self {
            teams: problem.teams,
            meetings: meetings.into_values().collect(),
            opponents: vec![Vec::new(); problem.teams],
            places: vec![0; problem.teams * problem.teams],
            open: vec![no_rounds.clone()],
            busy: vec![no_rounds.clone(); problem.teams],
        };
        for meeting in grid.meetings.clone() {
            for host in 0..2 {
                let (home, away) = meeting.pair(host);
                grid.opponents[home].push(away);
                grid.places[home * problem.teams + away] = grid.open.len() as u32;
                grid.open.push(no_rounds.clone());
                grid.rounds_mut(meeting.pair(host)).set_range(.., meeting.most_hosted(host) > 0);
            }
        }
        grid.apply_bans_and_pins(problem);
        grid.close_under_mirrors(problem);
        if problem.skip_cost.is_none() {
            grid.find_teams_without_byes();
        }
        grid
    }

    pub fn rounds(&self, (home, away): Pair) -> &FixedBitSet {
        &self.open[self.places[home * self.teams + away] as usize]
    }

    fn rounds_mut(&mut self, (home, away): Pair) -> &mut FixedBitSet {
        &mut self.open[self.places[home * self.teams + away] as usize]
    }

    pub fn is_open(&self, pair: Pair, round: Round) -> bool {
        self.rounds(pair).contains(round)
    }

    pub fn surely_plays(&self, team: Team, round: Round) -> bool {
        self.busy[team].contains(round)
    }

    pub fn meeting(&self, a: Team, b: Team) -> Option<&Meeting> {
        let teams = [a.min(b), a.max(b)];
        Some(&self.meetings[self.meetings.binary_search_by_key(&teams, |m| m.teams).ok()?])
    }

    /// The team's pairs that are open in some round.
    pub fn pairs_of(&self, team: Team) -> impl Iterator<Item = Pair> + Clone + '_ {
        let pairs =
            self.opponents[team].iter().flat_map(move |&other| [(team, other), (other, team)]);
        pairs.filter(|&pair| !self.rounds(pair).is_clear())
    }

    pub fn pairs_in(&self, team: Team, round: Round) -> impl Iterator<Item = Pair> + Clone + '_ {
        self.pairs_of(team).filter(move |&pair| self.is_open(pair, round))
    }

    /// The divisions, or else all teams together, whose teams all meet each other, meet nobody
    /// else and have no byes.
    pub fn compact_groups<'p>(
        &self,
        problem: &'p Problem,
    ) -> Vec<(Vec<Team>, Option<&'p Division>)> {
        let mut groups: Vec<_> =
            problem.divisions.iter().map(|d| (d.teams.clone(), Some(d))).collect();
        if groups.is_empty() {
            groups.push(((0..self.teams).collect(), None));
        }
        groups.retain(|(teams, _)| {
            let closed = |team: Team| {
                self.opponents[team].iter().eq(teams.iter().filter(|&&other| other != team))
            };
            let compact = teams.iter().all(|&team| closed(team) && self.busy[team].is_full());
            compact && problem.skip_cost.is_none() && teams.len() >= 2 && teams.len() % 2 == 0
        });
        groups
    }

    /// How many (host, guest, round) cells are open.
    pub fn cells(&self) -> usize {
        self.open.iter().map(|rounds| rounds.count_ones(..)).sum()
    }

    fn apply_bans_and_pins(&mut self, problem: &Problem) {
        let mut pinned: BTreeMap<[Team; 2], Vec<Round>> = BTreeMap::new();
        for constraint in problem.constraints.iter().filter(|constraint| constraint.is_hard()) {
            let ConstraintKind::Matches { pairs, spans, limits } = &constraint.kind else {
                continue;
            };
            for span in spans.iter() {
                if limits.max == 0 {
                    pairs.iter().for_each(|&pair| {
                        span.iter().for_each(|&r| self.rounds_mut(pair).remove(r))
                    });
                }
                let (Some(&(a, b)), &[round]) = (pairs.first(), &span[..]) else { continue };
                if limits.min > 0 && pairs.iter().all(|&pair| pair == (a, b) || pair == (b, a)) {
                    pinned.entry([a.min(b), a.max(b)]).or_default().push(round);
                    for team in [a, b] {
                        self.busy[team].insert(round);
                        let others: Vec<Pair> =
                            self.pairs_of(team).filter(|p| !pairs.contains(p)).collect();
                        others.into_iter().for_each(|pair| self.rounds_mut(pair).remove(round));
                    }
                }
            }
        }
        for ([a, b], rounds) in pinned {
            let rounds: FixedBitSet = rounds.into_iter().collect();
            if self.meeting(a, b).is_some_and(|meeting| rounds.count_ones(..) >= meeting.total()) {
                self.rounds_mut((a, b)).intersect_with(&rounds);
                self.rounds_mut((b, a)).intersect_with(&rounds);
            }
        }
    }

    fn close_under_mirrors(&mut self, problem: &Problem) {
        for division in &problem.divisions {
            let mut mirrors = division.mirrors.clone();
            mirrors.sort_unstable();
            // Forwards and then backwards reaches both ends of every chain of mirrors.
            for &(first, second) in mirrors.iter().chain(mirrors.iter().rev()) {
                for (a, b) in
                    division.teams.iter().flat_map(|&a| division.teams.iter().map(move |&b| (a, b)))
                {
                    if self.is_open((a, b), first) != self.is_open((b, a), second) {
                        self.rounds_mut((a, b)).remove(first);
                        self.rounds_mut((b, a)).remove(second);
                    }
                }
            }
        }
    }

    fn find_teams_without_byes(&mut self) {
        for team in 0..self.teams {
            let meetings =
                self.opponents[team].iter().filter_map(|&other| self.meeting(team, other));
            let games: usize = meetings.map(Meeting::total).sum();
            let mut usable = FixedBitSet::with_capacity(self.busy[team].len());
            self.pairs_of(team).for_each(|pair| usable.union_with(self.rounds(pair)));
            if usable.count_ones(..) <= games {
                self.busy[team].union_with(&usable);
            }
        }
    }
}

/// A team that is in every one of `pairs`.
pub(super) fn common_team(pairs: &[Pair]) -> Option<Team> {
    let &(home, away) = pairs.first()?;
    [home, away].into_iter().find(|&team| pairs.iter().all(|pair| pair.0 == team || pair.1 == team))
}

pub(super) fn has<T: Ord>(sorted: &[T], item: &T) -> bool {
    sorted.binary_search(item).is_ok()
}

/// The windows whose meetings beyond the first add up to a separation's violation.
pub(super) fn separation_windows(min: usize, rounds: usize) -> impl Iterator<Item = Vec<Round>> {
    (1..(rounds + min).saturating_sub(1))
        .map(move |last| (last.saturating_sub(min)..rounds.min(last + 1)).collect())
}

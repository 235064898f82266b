//! The round robin's rows (Trick, 2003): each game is played, a team plays at most once in a round,
//! and a division keeps its phases and mirrors.

use std::collections::{BTreeMap, BTreeSet};

use matchday_core::{Cost, Lit};

use super::{Cell, Meaning, Meeting, PlainModel, TeamRound, Total, ones};
use crate::problem::{ConstraintKind, Division, Limits, Pair, Problem, Round, Team};

/// By two teams, the lower first, the matches that a hard rule decides: each round with its hosts.
type Decided = BTreeMap<[Team; 2], BTreeMap<Round, BTreeSet<Pair>>>;

/// Where one team may host another.
pub(super) struct Opening {
    pub crew: usize,
    pub most_hosted: usize,
    /// Its rounds, if rules give every game of the two teams its round; or else it has them all.
    pub decided: Option<Vec<Round>>,
}

impl Opening {
    pub fn rounds(&self, problem: &Problem) -> impl Iterator<Item = Round> + Clone + use<'_> {
        let all = 0..if self.decided.is_none() { problem.rounds } else { 0 };
        all.chain(self.decided.iter().flatten().copied())
    }
}

/// The meetings in order of their teams, and the matches that get a variable.
pub(super) fn openings(problem: &Problem) -> (Vec<Meeting>, BTreeMap<Pair, Opening>) {
    let (mut meetings, mut crews) = (BTreeMap::new(), BTreeMap::new());
    for game in &problem.games {
        let teams = [game.home.min(game.away), game.home.max(game.away)];
        let meeting = meetings.entry(teams).or_insert(Meeting { teams, ..Meeting::default() });
        meeting.games += 1;
        for (home, away) in game.sides() {
            meeting.most_hosted[usize::from(home > away)] += 1;
            crews.insert((home, away), (teams, game.crew));
        }
    }
    let decided = decided(problem);
    let opening = |(pair, (teams, crew)): (Pair, ([Team; 2], usize))| {
        let meeting: &Meeting = &meetings[&teams];
        let all = decided.get(&teams).filter(|rounds| rounds.len() >= meeting.games);
        let decided = all.map(|rounds| {
            rounds.iter().filter(|round| round.1.contains(&pair)).map(|round| *round.0).collect()
        });
        let most_hosted = meeting.most_hosted[usize::from(pair.0 > pair.1)];
        (pair, Opening { crew, most_hosted, decided })
    };
    let openings = crews.into_iter().map(opening).collect();
    (meetings.into_values().collect(), openings)
}

impl PlainModel<'_> {
    pub(super) fn fixture(&mut self, stated_phases: &[usize]) -> Option<()> {
        self.matches()?;
        self.group("games", "each game is played once, at a host that it allows");
        (0..self.meetings.len()).for_each(|meeting| self.games(meeting));
        self.group("teams", "a team plays at most once in a round, at home or away");
        let mut by_team = vec![vec![Vec::new(); self.problem.rounds]; self.problem.teams];
        for (at, &Cell { pair: (home, away), round, .. }) in self.cells.iter().enumerate() {
            [home, away].into_iter().for_each(|team| by_team[team][round].push(at));
        }
        for (team, cells) in by_team.into_iter().enumerate() {
            let rounds = self.rounds_of(team, cells);
            self.team_rounds.push(rounds);
            self.may_go_on()?;
        }
        self.group("phases", "two teams of a division meet once in each phase");
        let mut divisions = self.problem.divisions.iter().zip(stated_phases);
        divisions.try_for_each(|(division, &stated)| self.phases(division, stated))?;
        self.group("mirrors", "a mirrored round has the same matches, the other way round");
        self.problem.divisions.iter().try_for_each(|division| self.mirror(division))
    }

    fn matches(&mut self) -> Option<()> {
        let (meetings, openings) = openings(self.problem);
        for (pair @ (home, away), opening) in openings {
            let crew = opening.crew;
            for round in opening.rounds(self.problem) {
                let name = format_args!("t{}_hosts_t{}_r{}", home + 1, away + 1, round + 1);
                let (played, _) = self.variable(Meaning::Match(pair, round), Some(name));
                let (duties, staffing, roles, slots) = Default::default();
                self.rounds[round].push(self.cells.len());
                self.cells.push(Cell { pair, round, played, crew, duties, staffing, roles, slots });
            }
            self.may_go_on()?;
        }
        self.meetings = meetings;
        Some(())
    }

    fn games(&mut self, number: usize) {
        let Meeting { teams: [a, b], most_hosted, games, .. } = self.meetings[number];
        let hosted =
            [(a, b), (b, a)].map(|pair| ones(self.cells_of(pair).map(|at| self.cells[at].played)));
        for (matches, most) in hosted.iter().zip(most_hosted).filter(|side| side.1 < games) {
            self.limit(matches, Limits::at_most(most), None);
        }
        let mut surplus = hosted.concat();
        surplus.push((-(games as Cost), Lit::TRUE));
        match self.problem.skip_cost {
            None => self.meetings[number].equation = Some(self.equation(&surplus)),
            Some(cost) => {
                self.formula.cost(-cost, &surplus);
                self.not_above_zero(vec![surplus], None);
            }
        }
    }

    /// A team with a game for every round plays in every round.
    fn rounds_of(&mut self, team: Team, cells: Vec<Vec<usize>>) -> Vec<TeamRound> {
        let own = self.meetings.iter().filter(|meeting| meeting.teams.contains(&team));
        let games: usize = own.map(|meeting| meeting.games).sum();
        let has_no_bye = games == self.problem.rounds && self.problem.skip_cost.is_none();
        let in_round = |(round, cells): (Round, Vec<usize>)| {
            let own = cells.iter().map(|&cell| &self.cells[cell]);
            let lits = |is: &dyn Fn(&&Cell) -> bool| {
                Vec::from_iter(own.clone().filter(is).map(|c| c.played))
            };
            let (hosted, visited) =
                (lits(&|cell| cell.pair.0 == team), lits(&|cell| cell.pair.1 == team));
            let (all, t, r) = ([&hosted[..], &visited].concat(), team + 1, round + 1);
            let home = self.total(hosted, Some(format_args!("t{t}_home_r{r}")));
            if has_no_bye {
                let (away, plays) =
                    (self.require_total(visited, !home.lit), self.require_total(all, Lit::TRUE));
                return TeamRound { cells, home, away, plays };
            }
            let away = self.total(visited, Some(format_args!("t{t}_away_r{r}")));
            TeamRound {
                cells,
                home,
                away,
                plays: self.total(all, Some(format_args!("t{t}_plays_r{r}"))),
            }
        };
        cells.into_iter().enumerate().map(in_round).collect()
    }

    pub(super) fn meets(&mut self, [a, b]: [Team; 2], round: Round) -> Lit {
        let both = vec![self.played((a, b), round), self.played((b, a), round)];
        let name = format_args!("t{}_meets_t{}_r{}", a.min(b) + 1, a.max(b) + 1, round + 1);
        self.total(both, Some(name)).lit
    }

    /// The total that says whether two teams meet in a round, if the model has one.
    pub fn known_meeting(&self, [a, b]: [Team; 2], round: Round) -> Option<&Total> {
        self.known_total(vec![self.played((a, b), round), self.played((b, a), round)])
    }

    /// The phases after the `stated` ones get only their variables.
    fn phases(&mut self, division: &Division, stated: usize) -> Option<()> {
        for (a, b) in pairs(&division.teams).filter(|(a, b)| a < b) {
            let mut equations = Vec::new();
            for (number, phase) in division.phases.iter().enumerate() {
                let mut surplus = ones(phase.clone().map(|round| self.meets([a, b], round)));
                surplus.push((-1, Lit::TRUE));
                equations.extend((number < stated).then(|| self.equation(&surplus)));
            }
            if let Ok(at) = self.meetings.binary_search_by_key(&[a, b], |meeting| meeting.teams) {
                self.meetings[at].phases = equations;
            }
            self.may_go_on()?;
        }
        Some(())
    }

    fn mirror(&mut self, division: &Division) -> Option<()> {
        for (a, b) in pairs(&division.teams) {
            for &(first, second) in &division.mirrors {
                let sides = [(1, self.played((a, b), first)), (-1, self.played((b, a), second))];
                let equation = self.equation(&sides);
                self.mirrors.extend(self.cell_at((a, b), first).map(|cell| (cell, equation)));
            }
            self.may_go_on()?;
        }
        Some(())
    }
}

pub(super) fn pairs(teams: &[Team]) -> impl Iterator<Item = Pair> {
    teams.iter().flat_map(|&a| teams.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b)
}

fn decided(problem: &Problem) -> Decided {
    let mut decided = Decided::new();
    for constraint in problem.constraints.iter().filter(|constraint| constraint.is_hard()) {
        if let ConstraintKind::Matches { pairs, spans, limits } = &constraint.kind
            && let Some(&(a, b)) = pairs.first()
            && limits.min > 0
            && pairs.iter().all(|&pair| pair == (a, b) || pair == (b, a))
        {
            for span in spans.iter().filter(|span| span.len() == 1) {
                let rounds = decided.entry([a.min(b), a.max(b)]).or_default();
                rounds.entry(span[0]).or_default().extend(pairs);
            }
        }
    }
    decided
}

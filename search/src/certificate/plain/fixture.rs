//! The round robin's rows (Trick, 2003): each game is played, a team plays at most once in a round,
//! and a division keeps its phases and mirrors.

use std::collections::{BTreeMap, BTreeSet};

use matchday_core::{Cost, Lit};

use super::{Cell, Meaning, Meeting, PlainModel, TeamRound, ones};
use crate::problem::{ConstraintKind, Division, Limits, Pair, Problem, Round, Team};

/// By two teams, the lower first, the matches that a hard rule decides: each round with its hosts.
type Decided = BTreeMap<[Team; 2], BTreeMap<Round, BTreeSet<Pair>>>;

impl PlainModel<'_> {
    pub(super) fn fixture(&mut self) -> Option<()> {
        self.matches()?;
        self.group("games", "each game is played once, at a host that it allows");
        (0..self.meetings.len()).for_each(|meeting| self.games(meeting));
        self.group("teams", "a team plays at most once in a round, at home or away");
        for team in 0..self.problem.teams {
            let rounds = self.rounds_of(team);
            self.team_rounds.push(rounds);
            self.may_go_on()?;
        }
        self.group("phases", "two teams of a division meet once in each phase");
        self.problem.divisions.iter().try_for_each(|division| self.phases(division))?;
        self.group("mirrors", "a mirrored round has the same matches, the other way round");
        self.problem.divisions.iter().try_for_each(|division| self.mirror(division))
    }

    /// Two teams whose every game is decided get no variables for other rounds.
    fn matches(&mut self) -> Option<()> {
        let (problem, mut open) = (self.problem, BTreeMap::new());
        let (mut meetings, decided) = (BTreeMap::new(), decided(self.problem));
        for game in &problem.games {
            let teams = [game.home.min(game.away), game.home.max(game.away)];
            let meeting = Meeting { teams, most_hosted: [0; 2], games: 0, equation: None };
            let meeting = meetings.entry(teams).or_insert(meeting);
            meeting.games += 1;
            for (home, away) in game.sides() {
                meeting.most_hosted[usize::from(home > away)] += 1;
                open.insert((home, away), (teams, game.crew));
            }
        }
        for (pair @ (home, away), (teams, crew)) in open {
            let all = decided.get(&teams).filter(|rounds| rounds.len() >= meetings[&teams].games);
            let is_open = |round: &Round| {
                all.is_none_or(|rounds| {
                    rounds.get(round).is_some_and(|pairs| pairs.contains(&pair))
                })
            };
            for round in (0..problem.rounds).filter(is_open) {
                let name = format_args!("t{}_hosts_t{}_r{}", home + 1, away + 1, round + 1);
                let (played, _) = self.variable(Meaning::Match(pair, round), Some(name));
                let (duties, staffing, roles, slots) = Default::default();
                self.rounds[round].push(self.cells.len());
                self.cells.push(Cell { pair, round, played, crew, duties, staffing, roles, slots });
            }
            self.may_go_on()?;
        }
        self.meetings = meetings.into_values().collect();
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
    fn rounds_of(&mut self, team: Team) -> Vec<TeamRound> {
        let own = self.meetings.iter().filter(|meeting| meeting.teams.contains(&team));
        let games: usize = own.map(|meeting| meeting.games).sum();
        let has_no_bye = games == self.problem.rounds && self.problem.skip_cost.is_none();
        let rounds = 0..self.problem.rounds;
        let in_round = |round: Round| {
            let cells = self.rounds[round].iter().map(|&cell| &self.cells[cell]);
            let lits = |is: &dyn Fn(&&Cell) -> bool| {
                Vec::from_iter(cells.clone().filter(is).map(|c| c.played))
            };
            let (hosted, visited) =
                (lits(&|cell| cell.pair.0 == team), lits(&|cell| cell.pair.1 == team));
            let (all, t, r) = ([&hosted[..], &visited].concat(), team + 1, round + 1);
            let home = self.total(hosted, Some(format_args!("t{t}_home_r{r}")));
            if has_no_bye {
                let (away, plays) =
                    (self.require_total(visited, !home.lit), self.require_total(all, Lit::TRUE));
                return TeamRound { home, away, plays };
            }
            let away = self.total(visited, Some(format_args!("t{t}_away_r{r}")));
            TeamRound { home, away, plays: self.total(all, Some(format_args!("t{t}_plays_r{r}"))) }
        };
        rounds.map(in_round).collect()
    }

    pub(super) fn meets(&mut self, [a, b]: [Team; 2], round: Round) -> Lit {
        let both = vec![self.played((a, b), round), self.played((b, a), round)];
        let name = format_args!("t{}_meets_t{}_r{}", a.min(b) + 1, a.max(b) + 1, round + 1);
        self.total(both, Some(name)).lit
    }

    fn phases(&mut self, division: &Division) -> Option<()> {
        for (a, b) in pairs(&division.teams).filter(|(a, b)| a < b) {
            for phase in &division.phases {
                let meetings = ones(phase.clone().map(|round| self.meets([a, b], round)));
                self.limit(&meetings, Limits { min: 1, max: 1 }, None);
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

fn pairs(teams: &[Team]) -> impl Iterator<Item = Pair> {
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

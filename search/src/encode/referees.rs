//! Channelled viewpoints (Cheng et al., 1999) of the referees: a crew for each game, whenever it is
//! played, and the referees whom each team sees in each round. Costs need the first, and rules on
//! rounds the second.

use matchday_core::{Cost, Lit};

use super::counts::{Terms, negated};
use super::{Encoder, GameVars, Placement};
use crate::diagrams::home_games;
use crate::grid::{Grid, Meeting};
use crate::problem::{Limits, Pair, Referee, Round, Team};
use crate::propagators::CrewLink;

/// About the size of the clauses that put a meeting's games in order, which grows as a cube.
pub(super) fn ordering_terms(grid: &Grid) -> usize {
    let terms = |meeting: &Meeting, host: usize| {
        meeting.most_hosted(host).saturating_sub(1)
            * grid.rounds(meeting.pair(host)).count_ones(..).pow(2)
            / 2
    };
    grid.meetings.iter().map(|meeting| terms(meeting, 0) + terms(meeting, 1)).sum()
}

impl Encoder<'_> {
    pub(super) fn referees(&mut self) -> Option<()> {
        let (problem, rounds) = (self.problem, self.problem.rounds);
        if problem.games.iter().all(|game| game.crew == 0) {
            return Some(());
        }
        for meeting in &self.grid.meetings {
            self.games(meeting);
            self.may_go_on()?;
        }
        self.link_crews_to_rounds();
        self.may_go_on()?;
        for referee in 0..problem.referees {
            let mut working = Vec::with_capacity(rounds);
            for round in 0..rounds {
                let seen: Terms =
                    (0..problem.teams).map(|team| (1, self.sees(referee, team, round))).collect();
                working.push(self.out.model.any(seen.iter().map(|term| term.1)));
                let less =
                    |duties: usize| [&seen[..], &[(-2 * duties as Cost, working[round])]].concat();
                if self.most_duties() == 1 {
                    self.sum_equals(&less(1), 0);
                } else {
                    self.at_most(&less(self.most_duties()), 0, None);
                    self.at_most(&negated(&less(1)).collect::<Terms>(), 0, None);
                }
            }
            self.working.push(working);
            self.may_go_on()?;
        }
        self.implied_counts();
        self.duties_a_round();
        self.opponents_share_crews();
        self.hosting_limits();
        Some(())
    }

    /// The most matches that a referee works in a round.
    pub(super) fn most_duties(&self) -> usize {
        self.problem.duties_per_round().min(self.problem.teams / 2).max(1)
    }

    pub(super) fn sees(&self, referee: Referee, team: Team, round: Round) -> Lit {
        self.seen_by
            .get(team * self.problem.rounds + round)
            .map_or(Lit::FALSE, |seen| seen[referee])
    }

    fn games(&mut self, meeting: &Meeting) {
        let fixed = (0..2)
            .flat_map(|host| std::iter::repeat_n(vec![meeting.pair(host)], meeting.hosted[host]));
        let either = std::iter::repeat_n(vec![meeting.pair(0), meeting.pair(1)], meeting.either);
        let shares_cells = meeting.most_hosted(0).max(meeting.most_hosted(1)) > 1;
        let first = self.out.games.len();
        for pairs in fixed.chain(either) {
            let game = self.game(&pairs, meeting.crew, shares_cells);
            self.out.games.push(game);
        }
        if shares_cells {
            self.share_cells(first);
        }
    }

    fn game(&mut self, pairs: &[Pair], crew_size: usize, shares_cells: bool) -> GameVars {
        let mut placements = Vec::new();
        for (pair, round) in
            pairs.iter().flat_map(|&pair| self.grid.rounds(pair).ones().map(move |r| (pair, r)))
        {
            let lit =
                if shares_cells { self.out.model.bool_var() } else { self.out.cell(pair, round) };
            placements.push(Placement { pair, round, lit });
        }
        let lits_of = |pair: Option<Pair>| {
            placements.iter().filter(move |at| pair.is_none_or(|p| p == at.pair)).map(|at| at.lit)
        };
        let model = &mut self.out.model;
        let played = self.problem.skip_cost.map_or(Lit::TRUE, |_| model.any(lits_of(None)));
        if shares_cells {
            model.one_of(&lits_of(None).chain([!played]).collect::<Vec<_>>());
        }
        let mut sides = vec![(pairs[0], played)];
        if let &[first, second] = pairs {
            let hosts = model.any(lits_of(Some(first)));
            let visits = model.all([played, !hosts]);
            lits_of(Some(second)).for_each(|lit| model.clause(&[!lit, visits]));
            model.clause(&lits_of(Some(second)).chain([!visits]).collect::<Vec<_>>());
            sides = vec![(first, hosts), (second, visits)];
        }
        let member = |_| if crew_size == 0 { Lit::FALSE } else { model.bool_var() };
        let members: Vec<Lit> = (0..self.problem.referees).map(member).collect();
        let crew = model.set_of(&members);
        self.crew_of_size(&members, crew_size, played);
        GameVars { placements, sides, played, crew_size, crew }
    }

    fn crew_of_size(&mut self, members: &[Lit], size: usize, played: Lit) {
        if size == 1 {
            self.out.model.one_of(&[members, &[!played]].concat());
        } else {
            self.sum_equals(
                &members
                    .iter()
                    .map(|&lit| (1, lit))
                    .chain([(-(size as Cost), played)])
                    .collect::<Terms>(),
                0,
            );
        }
    }

    /// Ties a meeting's games, from `first` on, to its cells. Games that could swap places are put
    /// in order of round.
    fn share_cells(&mut self, first: usize) {
        let (games, model) = (&self.out.games[first..], &mut self.out.model);
        let mut placements: Vec<Placement> =
            games.iter().flat_map(|game| &game.placements).copied().collect();
        placements.sort_by_key(|at| (at.pair, at.round));
        for rivals in placements.chunk_by(|a, b| (a.pair, a.round) == (b.pair, b.round)) {
            let (home, away) = rivals[0].pair;
            let cell = self.out.cells[home * self.out.teams + away][rivals[0].round];
            model.one_of(&rivals.iter().map(|at| at.lit).chain([!cell]).collect::<Vec<_>>());
        }
        for (position, game) in games.iter().enumerate() {
            for at in &game.placements {
                let earlier = games[..position]
                    .iter()
                    .filter(|other| other.sides.iter().any(|side| side.0 == at.pair));
                let nearest =
                    |sides: usize| earlier.clone().rfind(|other| other.sides.len() == sides);
                for other in [nearest(1), nearest(2)].into_iter().flatten() {
                    let before =
                        other.placements.iter().filter(|o| o.round < at.round).map(|o| o.lit);
                    model.clause(&before.chain([!at.lit]).collect::<Vec<_>>());
                }
            }
        }
    }

    fn link_crews_to_rounds(&mut self) {
        let rounds = self.problem.rounds;
        let mut candidates = vec![Vec::new(); self.problem.teams * rounds];
        for (number, game) in self.out.games.iter().enumerate() {
            for at in &game.placements {
                [at.pair.0, at.pair.1]
                    .into_iter()
                    .for_each(|team| candidates[team * rounds + at.round].push((number, at.lit)));
            }
        }
        let mut link = CrewLink::new(self.out.games.iter().map(|game| game.crew).collect());
        for (entry, candidates) in candidates.iter().enumerate() {
            if let &[(game, Lit::TRUE)] = &candidates[..] {
                self.seen_by.push(self.out.model.members(self.out.games[game].crew).to_vec());
                continue;
            }
            let (plays, model) = (self.out.team_rounds[entry].plays, &mut self.out.model);
            let member = |_| if candidates.is_empty() { Lit::FALSE } else { model.bool_var() };
            let seen: Vec<Lit> = (0..self.problem.referees).map(member).collect();
            seen.iter().for_each(|&sees| model.clause(&[plays, !sees]));
            link.add_round(model.set_of(&seen), candidates);
            let mut sizes = candidates.iter().map(|&(game, _)| self.out.games[game].crew_size);
            if let Some(size) = sizes.next().filter(|&size| sizes.all(|other| other == size)) {
                self.crew_of_size(&seen, size, plays);
            }
            self.seen_by.push(seen);
        }
        self.out.model.propagator(link);
    }

    /// Two teams see the same referees exactly when they meet. Saying so without naming the host
    /// lets one nogood serve every choice of venues.
    fn opponents_share_crews(&mut self) {
        let problem = self.problem;
        if problem.referees * problem.teams * problem.rounds > self.out.params.encoding.shared_crews
        {
            return;
        }
        for (meeting, round) in
            self.grid.meetings.iter().flat_map(|m| (0..problem.rounds).map(move |round| (m, round)))
        {
            let meet = self.meets(meeting.teams, round);
            // A referee with several duties also sees teams that do not meet.
            let clauses = if self.most_duties() == 1 { 3 } else { 2 };
            for referee in 0..problem.referees {
                let [a, b] = meeting.teams.map(|team| self.sees(referee, team, round));
                for clause in &[[!meet, !a, b], [!meet, a, !b], [meet, !a, !b]][..clauses] {
                    self.out.model.clause(clause);
                }
            }
        }
        for (team, round) in
            (0..problem.teams).flat_map(|team| (0..problem.rounds).map(move |round| (team, round)))
        {
            self.one_team(!self.out.team_round(team, round).plays, |this, other| {
                this.meets([team, other], round)
            });
        }
    }

    /// States by game what is already stated by round, so that it can be priced.
    fn duties_a_round(&mut self) {
        let everyone: Vec<Referee> = (0..self.problem.referees).collect();
        let games = (0..self.out.games.len()).map(|game| (game, Lit::TRUE));
        self.limit_duties(
            &everyone,
            games.clone().collect(),
            Limits::at_most(self.problem.rounds * self.most_duties()),
            None,
        );
        for round in 0..self.problem.rounds {
            let decided = |&(game, _): &(usize, Lit)| {
                self.out.games[game].placements.iter().all(|at| at.round == round)
            };
            self.limit_duties(
                &everyone,
                games.clone().filter(decided).collect(),
                Limits::at_most(self.most_duties()),
                None,
            );
        }
    }

    /// Where hosts are to be chosen, how many games each team's venue rules let it host.
    fn hosting_limits(&mut self) {
        for team in (0..self.problem.teams)
            .filter(|_| self.problem.games.iter().any(|game| game.either_venue))
        {
            let Some(limits) = home_games(
                self.problem,
                self.grid,
                team,
                self.out.params.propagators.pattern_edges,
            ) else {
                continue;
            };
            let sides = self.out.games.iter().flat_map(|game| &game.sides);
            let hosted: Vec<Lit> =
                sides.filter(|side| side.0.0 == team).map(|side| side.1).collect();
            self.limit(hosted.into_iter(), limits, None);
            self.out.hosting_limits.push((team, limits));
        }
    }

    /// Sums that follow from the rest, but only once the fixture is known.
    fn implied_counts(&mut self) {
        let problem = self.problem;
        let (size, is_single) = (problem.games[0].crew, self.most_duties() == 1);
        for round in (0..problem.rounds)
            .filter(|_| is_single && problem.games.iter().all(|game| game.crew == size))
        {
            let demand = (0..problem.teams)
                .map(|team| (-(size as Cost), self.out.team_round(team, round).plays));
            self.sum_equals(
                &self
                    .working
                    .iter()
                    .map(|working| (2, working[round]))
                    .chain(demand)
                    .collect::<Terms>(),
                0,
            );
        }
        let by_team = problem.referees * problem.teams * problem.rounds
            <= self.out.params.encoding.doubly_counted;
        for referee in 0..problem.referees {
            let teams = (0..problem.teams).filter(|_| by_team).map(Some);
            for team in teams.chain(is_single.then_some(None)) {
                let involved = |game: &&GameVars| {
                    team.is_none_or(|team| game.sides[0].0.0 == team || game.sides[0].0.1 == team)
                };
                let by_game: Terms = self
                    .out
                    .games
                    .iter()
                    .filter(involved)
                    .map(|game| (1, self.out.works(game, referee)))
                    .collect();
                let in_round = |round| {
                    team.map_or(self.working[referee][round], |team| {
                        self.sees(referee, team, round)
                    })
                };
                let by_round = (0..problem.rounds).map(|round| (1, in_round(round)));
                self.sum_equals(&by_round.chain(negated(&by_game)).collect::<Terms>(), 0);
            }
        }
    }
}

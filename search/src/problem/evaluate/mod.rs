//! The solution checker: a plain, full count of a solution's cost. It shares nothing with any
//! worker's own arithmetic, so it verifies all of them.

mod timed;

use std::collections::BTreeMap;

use super::{
    Cells, ConstraintKind, Cost, Limits, Load, Matrix, Pair, Placed, Problem, Referee, Round,
    Solution, Team,
};

impl Problem {
    /// The cost of a solution, or `None` if it breaks the structure or a hard constraint.
    pub fn evaluate(&self, solution: &Solution) -> Option<Cost> {
        let season = Season::new(self, solution)?;
        let mut cost = season.structure_cost()? + season.objective();
        for constraint in &self.constraints {
            let units = season.violation(&constraint.kind);
            match constraint.penalty {
                Some(penalty) => cost += penalty * units,
                None if units > 0 => return None,
                None => {}
            }
        }
        Some(cost)
    }
}

/// A solution, indexed by team and by referee in order of round.
pub(crate) struct Season<'a> {
    problem: &'a Problem,
    matches: &'a [Placed],
    sequences: Vec<Vec<&'a Placed>>,
    duties: Vec<Vec<&'a Placed>>,
    /// In order of host, guest and round; and by host and guest, where its matches start there.
    by_pair: Vec<&'a Placed>,
    starts: Vec<u32>,
}

impl<'a> Season<'a> {
    /// `None` if a team or a referee has too many matches in one round, or one is in a slot that it
    /// is not offered.
    pub fn new(problem: &'a Problem, solution: &'a Solution) -> Option<Self> {
        let mut sequences = vec![Vec::new(); problem.teams];
        let mut duties = vec![Vec::new(); problem.referees];
        let (by_round, mut starts) = (solution.by_round(), vec![0; problem.teams.pow(2) + 1]);
        for &placed in &by_round {
            if placed.round >= problem.rounds {
                return None;
            }
            sequences.get_mut(placed.home)?.push(placed);
            sequences.get_mut(placed.away)?.push(placed);
            starts[placed.home * problem.teams + placed.away] += 1;
            for &referee in &placed.crew {
                duties.get_mut(referee)?.push(placed);
            }
        }
        let clashes = |list: &Vec<&Placed>, most: usize| {
            list.chunk_by(|a, b| a.round == b.round).any(|round| round.len() > most)
        };
        let twice = |list: &Vec<&Placed>| list.windows(2).any(|two| std::ptr::eq(two[0], two[1]));
        let is_offered = |placed: &Placed| match &problem.timetable {
            Some(timetable) => has(timetable.offered(placed.pair(), placed.round), &placed.slot),
            None => true,
        };
        if sequences.iter().any(|games| clashes(games, 1))
            || duties
                .iter()
                .any(|duties| clashes(duties, problem.duties_per_round()) || twice(duties))
            || !solution.matches.iter().all(is_offered)
        {
            return None;
        }
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut by_pair = by_round.clone();
        for placed in by_round.into_iter().rev() {
            let start = &mut starts[placed.home * problem.teams + placed.away];
            *start -= 1;
            by_pair[*start as usize] = placed;
        }
        Some(Self { problem, matches: &solution.matches, sequences, duties, by_pair, starts })
    }

    fn of_pair(&self, (home, away): Pair) -> &[&'a Placed] {
        let at = home * self.problem.teams + away;
        &self.by_pair[self.starts[at] as usize..self.starts[at + 1] as usize]
    }

    fn of_pairs(&self, pairs: &[Pair]) -> impl Iterator<Item = &'a Placed> {
        pairs.iter().flat_map(|&pair| self.of_pair(pair)).copied()
    }

    fn played(&self, pair: Pair, round: Round) -> bool {
        self.of_pair(pair).iter().any(|placed| placed.round == round)
    }

    fn any_of(&self, cells: &Cells) -> bool {
        self.of_pairs(&cells.pairs).any(|placed| has(&cells.rounds, &placed.round))
    }

    fn meetings(&self, [a, b]: [Team; 2]) -> Vec<Round> {
        let mut rounds: Vec<Round> = self.of_pairs(&[(a, b), (b, a)]).map(|m| m.round).collect();
        rounds.sort_unstable();
        rounds
    }

    fn at_home(&self, team: Team, round: Round) -> Option<bool> {
        let sequence = &self.sequences[team];
        let position = sequence.binary_search_by_key(&round, |placed| placed.round).ok()?;
        Some(sequence[position].home == team)
    }

    /// The cost of the games left out, or `None` if games, crews, phases or mirrors are wrong.
    fn structure_cost(&self) -> Option<Cost> {
        let problem = self.problem;
        // For teams a < b: games that a must host, that b must host, all games, and the crew.
        let mut wanted: BTreeMap<Pair, [usize; 4]> = BTreeMap::new();
        for game in &problem.games {
            let key = (game.home.min(game.away), game.home.max(game.away));
            let entry = wanted.entry(key).or_default();
            entry[usize::from(game.home > game.away)] += usize::from(!game.either_venue);
            entry[2] += 1;
            entry[3] = game.crew;
        }
        let mut played = 0;
        for (&(a, b), &[first, second, total, crew]) in &wanted {
            let hosted = [self.of_pair((a, b)).len(), self.of_pair((b, a)).len()];
            let crews_fit = self.of_pairs(&[(a, b), (b, a)]).all(|m| m.crew.len() == crew);
            if hosted[0].max(first) + hosted[1].max(second) > total || !crews_fit {
                return None;
            }
            played += hosted[0] + hosted[1];
        }
        if played != self.matches.len() || !self.keeps_divisions() {
            return None;
        }
        match problem.games.len() - played {
            0 => Some(0),
            skipped => Some(problem.skip_cost? * skipped as Cost),
        }
    }

    fn keeps_divisions(&self) -> bool {
        self.problem.divisions.iter().all(|division| {
            let teams = &division.teams;
            let pairs = teams.iter().flat_map(|&a| teams.iter().map(move |&b| (a, b)));
            pairs.filter(|(a, b)| a != b).all(|(a, b)| {
                let rounds = self.meetings([a, b]);
                let mirrored = |&(r, s): &Pair| self.played((a, b), r) == self.played((b, a), s);
                let meetings_in = |phase: &std::ops::Range<Round>| {
                    rounds.iter().filter(|round| phase.contains(round)).count()
                };
                division.phases.iter().all(|phase| meetings_in(phase) == 1)
                    && division.mirrors.iter().all(mirrored)
            })
        })
    }

    /// Everything in [`super::Costs`].
    pub fn objective(&self) -> Cost {
        let costs = &self.problem.costs;
        let mut total = costs.constant;
        for placed in self.matches {
            total += costs.matches.get(&(placed.pair(), placed.round)).unwrap_or(&0);
            total += placed.crew.iter().map(|&r| costs.duty(r, placed.pair())).sum::<Cost>();
        }
        if let Some(distances) = &costs.team_travel {
            for (team, sequence) in self.sequences.iter().enumerate() {
                let grounds = sequence.iter().map(|placed| placed.home);
                total += route(distances, [team].into_iter().chain(grounds).chain([team]));
            }
        }
        if let Some(distances) = &costs.referee_tour {
            for duties in &self.duties {
                total += route(distances, duties.iter().map(|placed| placed.home));
            }
        }
        total + costs.carry_over.as_ref().map_or(0, |weights| self.carry_over(weights))
    }

    fn carry_over(&self, weights: &Matrix) -> Cost {
        let mut effects: BTreeMap<Pair, Cost> = BTreeMap::new();
        for (team, sequence) in self.sequences.iter().enumerate() {
            for (game, next) in sequence.iter().zip(sequence.iter().cycle().skip(1)) {
                *effects.entry((game.opponent_of(team), next.opponent_of(team))).or_default() += 1;
            }
        }
        effects.iter().map(|(&pair, count)| weights[pair] * count * count).sum()
    }

    /// The units by which a constraint of this kind is broken.
    pub fn violation(&self, kind: &ConstraintKind) -> Cost {
        let units = match kind {
            ConstraintKind::Matches { pairs, spans, limits } => {
                self.counted(self.of_pairs(pairs).map(|placed| placed.round), spans, *limits)
            }
            ConstraintKind::GameWindows { team, pairs, length, limits } => self.sequences[*team]
                .windows(*length)
                .map(|run| limits.violation(run.iter().filter(|m| has(pairs, &m.pair())).count()))
                .sum(),
            ConstraintKind::Breaks { teams, venue, spans, limits } => {
                let breaks = teams.iter().flat_map(|&team| {
                    let counts = move |two: &&[&Placed]| {
                        is_break(team, two) && venue.covers(two[1].home == team)
                    };
                    self.sequences[team].windows(2).filter(counts).map(|two| two[1].round)
                });
                self.counted(breaks, spans, *limits)
            }
            ConstraintKind::Venues { teams: [a, b], rounds, same } => rounds
                .iter()
                .filter_map(|&round| self.at_home(*a, round).zip(self.at_home(*b, round)))
                .filter(|(a, b)| (a == b) != *same)
                .count(),
            ConstraintKind::VenueBlocks { team, blocks } => {
                let visits = |block: &[Round], home| {
                    block.iter().any(|&round| self.at_home(*team, round) == Some(home))
                };
                blocks.iter().filter(|block| visits(block, true) && visits(block, false)).count()
            }
            ConstraintKind::NoTrip { team, from, to } => self.sequences[*team]
                .windows(2)
                .filter(|two| two[0].round + 1 == two[1].round)
                .filter(|two| two[0].away == *team && two[1].away == *team)
                .map(|two| (two[0].home, two[1].home))
                .filter(|(a, b)| (has(from, a) && has(to, b)) || (has(from, b) && has(to, a)))
                .count(),
            ConstraintKind::Separation { teams, min } => {
                let rounds = self.meetings(*teams);
                rounds.windows(2).map(|two| min.saturating_sub(two[1] - two[0] - 1)).sum()
            }
            ConstraintKind::MeetInBoth { teams, rounds: [r, s] } => {
                let rounds = self.meetings(*teams);
                usize::from(has(&rounds, r) != has(&rounds, s))
            }
            ConstraintKind::Implies { when, then, required } => {
                usize::from(self.any_of(when) && self.any_of(then) != *required)
            }
            ConstraintKind::Balance { teams: [a, b], venue, rounds, max } => {
                let so_far = |team: Team, round: Round| {
                    let games = self.sequences[team].iter().take_while(|m| m.round <= round);
                    games.filter(|placed| venue.covers(placed.home == team)).count()
                };
                let widest = rounds.iter().map(|&r| so_far(*a, r).abs_diff(so_far(*b, r))).max();
                widest.unwrap_or(0).saturating_sub(*max)
            }
            ConstraintKind::BreakRun { team, rounds, max } => {
                let (mut counter, mut highest) = (1, 0);
                for two in self.sequences[*team].windows(2) {
                    counter = if is_break(*team, two) { counter + 1 } else { 0 };
                    if has(rounds, &two[1].round) {
                        highest = highest.max(counter);
                    }
                }
                if highest > *max { highest } else { 0 }
            }
            ConstraintKind::Budget { weights, max } => {
                let spent = weights.iter().filter(|((pair, round), _)| self.played(*pair, *round));
                return (spent.map(|(_, weight)| weight).sum::<Cost>() - max).max(0);
            }
            ConstraintKind::Duties { referees, pairs, spans, limits } if referees.len() == 1 => {
                let worked = self.duties[referees[0]].iter().filter(|m| has(pairs, &m.pair()));
                self.counted(worked.map(|placed| placed.round), spans, *limits)
            }
            ConstraintKind::Duties { referees, pairs, spans, limits } => {
                let mut worked = vec![Vec::new(); self.problem.referees];
                for placed in self.of_pairs(pairs) {
                    placed.crew.iter().for_each(|&referee| worked[referee].push(placed.round));
                }
                let units = |&r: &usize| self.counted(worked[r].iter().copied(), spans, *limits);
                referees.iter().map(units).sum()
            }
            ConstraintKind::DutiesAt { referees, matches, max } => {
                let counts = |placed: &&&Placed| has(matches, &(placed.pair(), placed.round));
                let worked =
                    |&referee: &Referee| self.duties[referee].iter().filter(counts).count();
                referees.iter().map(|referee| worked(referee).saturating_sub(*max)).sum()
            }
            ConstraintKind::Crew { pairs, referees, limits } => self
                .of_pairs(pairs)
                .map(|m| limits.violation(m.crew.iter().filter(|r| has(referees, r)).count()))
                .sum(),
            ConstraintKind::Spread { referees, load, max } => {
                let loads = referees.iter().map(|&referee| self.load(referee, load));
                let spread = loads.clone().max().unwrap_or(0) - loads.min().unwrap_or(0);
                return (spread - max).max(0);
            }
            ConstraintKind::Slots { who, pairs, sets, limits } => {
                self.in_slots(who, pairs.as_deref(), sets, *limits)
            }
            ConstraintKind::Gaps { who, gap, limits } => self.gaps(who, *gap, *limits),
            ConstraintKind::Partners { referees, apart, limits } => {
                referees.iter().map(|&two| limits.violation(self.partnered(two, *apart))).sum()
            }
            ConstraintKind::RoundsOff { referees, role, rounds } => {
                referees.iter().map(|&referee| self.rounds_not_off(referee, *role, *rounds)).sum()
            }
            ConstraintKind::Links { first, second, links, required } => {
                self.broken_links([first, second], links, *required)
            }
            ConstraintKind::Route { who, km } => return self.routes(who, km),
        };
        units as Cost
    }

    fn load(&self, referee: Referee, load: &Load) -> Cost {
        let duties = self.duties[referee].iter();
        match load {
            Load::Matches => duties.len() as Cost,
            Load::PerGround(loads) => duties.map(|placed| loads[(referee, placed.home)]).sum(),
            Load::PerSite(loads) => duties.map(|placed| loads[(referee, self.site(placed))]).sum(),
            Load::Selected { pairs, slots, role } => self
                .duties_in(referee, *role)
                .filter(|placed| pairs.as_ref().is_none_or(|pairs| has(pairs, &placed.pair())))
                .filter(|placed| slots.as_ref().is_none_or(|slots| has(slots, &placed.slot)))
                .count() as Cost,
        }
    }

    fn counted(
        &self,
        rounds: impl Iterator<Item = Round>,
        spans: &[Vec<Round>],
        limits: Limits,
    ) -> usize {
        if let [span] = spans {
            return limits.violation(rounds.filter(|round| has(span, round)).count());
        }
        let mut by_round = vec![0; self.problem.rounds];
        rounds.for_each(|round| by_round[round] += 1);
        spans.iter().map(|span| limits.violation(span.iter().map(|&r| by_round[r]).sum())).sum()
    }
}

fn has<T: Ord>(sorted: &[T], item: &T) -> bool {
    sorted.binary_search(item).is_ok()
}

fn is_break(team: Team, two: &[&Placed]) -> bool {
    (two[0].home == team) == (two[1].home == team)
}

fn route(distances: &Matrix, grounds: impl Iterator<Item = Team> + Clone) -> Cost {
    grounds.clone().zip(grounds.skip(1)).map(|leg| distances[leg]).sum()
}

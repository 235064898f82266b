//! Counter automata for what the shape of the season asks of one team, and for what its games cost.
//! With them a path of its diagram is a season that it could really play.

use matchday_core::Cost;

use super::Label;
use super::automaton::Automaton;
use super::team_rules::TeamView;
use crate::grid::has;
use crate::problem::{Division, Matrix, Round, Team};

impl<'a> TeamView<'a> {
    fn division(&self) -> Option<&'a Division> {
        self.problem.divisions.iter().find(|division| has(&division.teams, &self.team))
    }

    /// The fewest and the most games against `opponent` at a venue, or at either.
    pub fn games_against(&self, opponent: Team, at_home: Option<bool>) -> (usize, usize) {
        let Some(meeting) = self.grid.meeting(self.team, opponent) else { return (0, 0) };
        let (min, max) = at_home.map_or((meeting.total(), meeting.total()), |at_home| {
            let host = usize::from((self.team > opponent) == at_home);
            (meeting.hosted[host], meeting.most_hosted(host))
        });
        (self.problem.skip_cost.map_or(min, |_| 0), max)
    }

    /// The counts that settle the games against `opponent`: by venue, and over both.
    pub fn venues_to_count(&self, opponent: Team) -> Vec<Option<bool>> {
        match self.grid.meeting(self.team, opponent) {
            Some(meeting) if meeting.either == 0 => vec![Some(false), Some(true)],
            Some(meeting) if meeting.either == meeting.total() => vec![None],
            _ => vec![Some(false), Some(true), None],
        }
    }

    fn between(
        rounds: (Round, Round),
        (min, max): (usize, usize),
        counts: impl Fn(Label) -> bool + 'a,
    ) -> Automaton<'a> {
        Automaton::new(rounds, max, move |round, count, label| {
            let count = count as usize + usize::from(counts(label));
            (count <= max && count + rounds.1 - round >= min).then_some((count as u64, 0))
        })
    }

    /// The games against each opponent; with `away_only`, just the visits.
    pub fn meetings(&self, away_only: bool) -> Vec<Automaton<'a>> {
        let mut automata = Vec::new();
        for &opponent in &self.grid.opponents[self.team] {
            for at_home in
                if away_only { vec![Some(false)] } else { self.venues_to_count(opponent) }
            {
                let counts = move |label: Label| {
                    label.opponent() == Some(opponent)
                        && at_home.is_none_or(|h| label.at_home() == Some(h))
                };
                automata.push(Self::between(
                    self.season(),
                    self.games_against(opponent, at_home),
                    counts,
                ));
            }
        }
        automata
    }

    /// How many games are at home, away and in all.
    pub fn venue_totals(&self) -> Vec<Automaton<'a>> {
        let total = |at_home: Option<bool>| {
            let limits = self.grid.opponents[self.team]
                .iter()
                .map(|&other| self.games_against(other, at_home));
            let limits = limits.fold((0, 0), |sum, limits| (sum.0 + limits.0, sum.1 + limits.1));
            Self::between(self.season(), limits, move |label| {
                label.at_home().is_some_and(|h| at_home.is_none_or(|wanted| h == wanted))
            })
        };
        vec![total(Some(true)), total(Some(false)), total(None)]
    }

    pub fn phases(&self) -> Vec<Automaton<'a>> {
        let mut automata = Vec::new();
        for (phase, teams) in
            self.division().iter().flat_map(|d| d.phases.iter().map(|phase| (phase, &d.teams)))
        {
            for &opponent in teams.iter().filter(|&&other| other != self.team && !phase.is_empty())
            {
                let rounds = (phase.start, phase.end.min(self.problem.rounds) - 1);
                automata.push(Self::between(rounds, (1, 1), move |label| {
                    label.opponent() == Some(opponent)
                }));
            }
        }
        automata
    }

    /// The mirrors that bind all of the team's games.
    pub fn mirror_rounds(&self) -> &'a [(Round, Round)] {
        let closed = |division: &&Division| {
            self.grid.opponents[self.team].iter().all(|other| has(&division.teams, other))
        };
        self.division().filter(closed).map_or(&[], |division| &division.mirrors)
    }

    /// With `whole` they remember matches; without, only venues.
    pub fn mirrors(&self, whole: bool) -> Vec<Automaton<'a>> {
        let seen = move |label: Label| match label.at_home() {
            Some(at_home) if !whole => Label::venue(at_home),
            _ => label,
        };
        let automaton = |&(first, second): &(Round, Round)| {
            let highest = if whole { Label::count(self.problem.teams) } else { 2 };
            Automaton::new((first, second), highest, move |round, kept, label| {
                match u64::from(seen(label).0) {
                    // Labels of the two venues are neighbours, odd and then even.
                    now if round == first => {
                        Some((if now == 0 { 0 } else { ((now - 1) ^ 1) + 1 }, 0))
                    }
                    now => (round < second || now == kept).then_some((kept, 0)),
                }
            })
        };
        self.mirror_rounds().iter().map(automaton).collect()
    }

    /// The team meets `first` before it meets `second`.
    pub fn meets_in_order(&self, [first, second]: [Team; 2]) -> Automaton<'a> {
        Automaton::new(self.season(), 1, move |_, met, label| {
            (met == 1 || label.opponent() != Some(second))
                .then_some((met | u64::from(label.opponent() == Some(first)), 0))
        })
    }

    /// The state is the ground that the team is at, with its own as 0.
    pub fn travel(&self, distances: &'a Matrix) -> Automaton<'a> {
        let (team, last) = (self.team, self.problem.rounds - 1);
        Automaton::new(
            self.season(),
            self.problem.teams.next_power_of_two() - 1,
            move |round, state, label| {
                let from = state as usize ^ team;
                let ground = label.pair(team).map(|pair| pair.0);
                let at = ground.unwrap_or(from);
                let back = if round == last { distances[(at, team)] } else { 0 };
                Some(((at ^ team) as u64, ground.map_or(0, |to| distances[(from, to)]) + back))
            },
        )
    }

    /// The costs of the matches that the team hosts, less what leaving them out would cost.
    pub fn match_costs(&self) -> Automaton<'a> {
        let (team, problem) = (self.team, self.problem);
        Automaton::new(self.season(), 0, move |round, _, label| {
            let cost = |pair| {
                problem.costs.matches.get(&(pair, round)).unwrap_or(&0)
                    - problem.skip_cost.unwrap_or(0)
            };
            Some((0, label.pair(team).filter(|pair| pair.0 == team).map_or(0 as Cost, cost)))
        })
    }
}

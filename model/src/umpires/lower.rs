//! Lowers an instance to a [`Problem`] with a decided fixture.

use super::Instance;
use matchday_search::problem::{
    Constraint, ConstraintKind, Costs, Game, Limits, Pair, Problem, Spans,
};

impl Instance {
    /// Teams, rounds and umpires keep their positions.
    pub(crate) fn lower(&self) -> Problem {
        let rounds = self.rounds();
        let (mut games, mut kinds) = (Vec::new(), Vec::new());
        for (round, pairs) in self.games.iter().enumerate() {
            let spans: Spans = [vec![round]].into();
            for &(home, away) in pairs {
                games.push(Game { home, away, either_venue: false, crew: 1 });
                let (pairs, spans) = (vec![(home, away)], spans.clone());
                kinds.push(ConstraintKind::Matches { pairs, spans, limits: Limits::at_least(1) });
            }
        }
        let mut played = self.games.concat();
        played.sort_unstable();
        played.dedup();
        let windows = |length: usize| -> Spans {
            let length = length.min(rounds);
            (0..=rounds - length).map(|start| (start..start + length).collect()).collect()
        };
        let (season, ground_windows, team_windows) =
            (windows(rounds), windows(self.q1), windows(self.q2));
        let mut duties = |counts: &dyn Fn(&Pair) -> bool, spans: &Spans, limits| {
            let pairs = played.iter().copied().filter(counts).collect();
            let referees = (0..self.umpires.len()).collect();
            kinds.push(ConstraintKind::Duties { referees, pairs, spans: spans.clone(), limits });
        };
        for team in 0..self.teams.len() {
            let hosts = |&(home, _): &Pair| home == team;
            duties(&hosts, &season, Limits::at_least(1));
            // A visit to a ground is also a sight of its team.
            if self.q1 > self.q2 {
                duties(&hosts, &ground_windows, Limits::at_most(1));
            }
            if self.q2 > 1 {
                duties(&|pair| hosts(pair) || pair.1 == team, &team_windows, Limits::at_most(1));
            }
        }
        Problem {
            teams: self.teams.len(),
            rounds,
            referees: self.umpires.len(),
            games,
            constraints: kinds.into_iter().map(|kind| Constraint { kind, penalty: None }).collect(),
            costs: Costs { referee_tour: Some(self.distances.clone()), ..Costs::default() },
            ..Problem::default()
        }
    }
}

//! Even loads among referees who are not all there for the whole season.

use std::ops::Range as Rounds;

use super::requirement::{Range, ResolvedRule};
use super::resolved::Referee;
use super::{League, Venue};

/// Shares of a match are counted in so many parts.
const PARTS: usize = 1000;

impl League {
    /// The rounds from when a referee joins until they leave.
    pub(crate) fn service(&self, referee: usize) -> Rounds<usize> {
        let Referee { joins, leaves, .. } = self.referees[referee];
        joins.unwrap_or(0)..leaves.unwrap_or(self.rounds)
    }

    pub(crate) fn serves_throughout(&self, referee: usize) -> bool {
        self.service(referee) == (0..self.rounds)
    }

    /// The fewest and the most matches that one referee works, if the loads of all differ by at
    /// most `max`.
    pub(crate) fn even_load(&self, max: usize) -> [usize; 2] {
        let [least, most] = self.over_matches(|(a, b)| self.staffing(a, b).crew);
        let listed = self.referees.len().max(1);
        let slack = (listed - 1) * max.min(most);
        [least.saturating_sub(slack).div_ceil(listed), (most + slack) / listed]
    }

    /// Takes the referees who serve only some rounds out of a rule on even loads. If it is about the
    /// matches of all referees, each of them gets a share instead.
    pub(crate) fn sharing_out(&self, rule: ResolvedRule) -> Vec<ResolvedRule> {
        let ResolvedRule::Even { referees, travel, role, max, eased_by } = rule else {
            return vec![rule];
        };
        let is_plain = !travel && role.is_none() && referees.len() == self.referees.len();
        let (stay, others): (Vec<_>, Vec<_>) =
            referees.into_iter().partition(|&one| self.serves_throughout(one));
        let shares = others.into_iter().filter(|_| is_plain);
        let shares = shares.map(|referee| self.share(referee, self.service(referee), max));
        [ResolvedRule::Even { referees: stay, travel, role, max, eased_by }]
            .into_iter()
            .chain(shares)
            .collect()
    }

    /// A referee's part of the matches, for serving these rounds.
    pub(crate) fn share(&self, referee: usize, served: Rounds<usize>, max: usize) -> ResolvedRule {
        let [least, most] = self.even_load(max);
        let in_proportion = || {
            let parts = |pair: (usize, usize)| {
                let rounds = self.rounds_for(pair);
                let theirs = served.end.min(rounds).saturating_sub(served.start);
                self.staffing(pair.0, pair.1).crew * theirs * PARTS / rounds
            };
            self.over_matches(parts)[0] / PARTS / self.referees.len()
        };
        let min = match served.start {
            // Whoever leaves may have been due for a match in every later round.
            0 => least.saturating_sub((self.rounds - served.end) * self.duties_per_round),
            _ => in_proportion().min(served.len() * self.duties_per_round),
        };
        ResolvedRule::Duties {
            referees: vec![referee],
            groups: vec![(0..self.teams.len()).collect()],
            venue: Venue::Any,
            spans: [(0..self.rounds).collect()].into(),
            range: Range { min, max: Some(most.max(min)) },
        }
    }
}

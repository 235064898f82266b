//! A hard rule asks nothing of a team or a referee outside their time in the league.

use std::collections::BTreeMap;
use std::ops::Range as Rounds;

use super::League;
use super::clock::{Position, Scope};
use super::requirement::{Count, Counted, Range, ResolvedRule};
use super::resolved::Referee;

impl League {
    /// The rounds from when a referee joins until they leave.
    pub(crate) fn service(&self, referee: usize) -> Rounds<usize> {
        let Referee { joins, leaves, .. } = self.referees[referee];
        joins.unwrap_or(0)..leaves.unwrap_or(self.rounds)
    }

    pub(crate) fn serves_throughout(&self, referee: usize) -> bool {
        self.service(referee) == (0..self.rounds)
    }

    /// Whether all these referees have joined by then, and none has left.
    pub(crate) fn are_in_service(&self, referees: &[usize], position: Position) -> bool {
        referees.iter().map(|&referee| &self.referees[referee]).all(|own| {
            own.joins.is_none_or(|first| first <= position.last_round())
                && own.leaves.is_none_or(|gone| position.next_round() < gone)
        })
    }

    fn tenure(&self, team: usize) -> Rounds<usize> {
        self.teams[team].joins..self.teams[team].gone_from.unwrap_or(self.rounds)
    }

    pub(crate) fn has_comings_and_goings(&self) -> bool {
        (0..self.teams.len()).any(|team| self.tenure(team) != (0..self.rounds))
            || !(0..self.referees.len()).all(|referee| self.serves_throughout(referee))
    }

    /// A hard rule, as it holds for those who join late or leave early.
    pub(crate) fn within_tenure(&self, rule: ResolvedRule) -> ResolvedRule {
        let stays = |team: &usize| self.tenure(*team) == (0..self.rounds);
        let serves = |referee: &usize| self.serves_throughout(*referee);
        let mut parts = match rule {
            ResolvedRule::Count(count) if count.range.min > 0 => self.counts_within_tenure(*count),
            ResolvedRule::Breaks { teams, scopes, range } if range.min > 0 => {
                let (stay, others) = teams.into_iter().partition(stays);
                let of =
                    |teams, range| ResolvedRule::Breaks { teams, scopes: scopes.clone(), range };
                vec![of(stay, range), of(others, Range { min: 0, ..range })]
            }
            ResolvedRule::Gaps { teams, referees, gap, range } if range.min > 0 => {
                let (teams, other_teams) = teams.into_iter().partition(stays);
                let (referees, others) = referees.into_iter().partition(serves);
                let of =
                    |teams, referees, range| ResolvedRule::Gaps { teams, referees, gap, range };
                vec![of(teams, referees, range), of(other_teams, others, Range { min: 0, ..range })]
            }
            ResolvedRule::HomeBalance { mut teams, rounds, max } => {
                teams.retain(stays);
                vec![ResolvedRule::HomeBalance { teams, rounds, max }]
            }
            ResolvedRule::Partners { pairs, apart, range } if apart || range.min > 0 => {
                let (stay, others) = pairs.into_iter().partition(|pair| pair.iter().all(serves));
                let of = |pairs, range| ResolvedRule::Partners { pairs, apart, range };
                let others = match apart {
                    true => ResolvedRule::PartnersInService { pairs: others },
                    false => of(others, Range { min: 0, ..range }),
                };
                vec![of(stay, range), others]
            }
            ResolvedRule::Together { referees, .. } => {
                vec![ResolvedRule::Together { referees, in_service: true }]
            }
            even @ ResolvedRule::Even { .. } => self.sharing_out(even),
            rule => vec![rule],
        };
        if parts.len() == 1 { parts.remove(0) } else { ResolvedRule::All(parts) }
    }

    /// The `min` of each span falls by the matches that its team or its referee is not there for.
    fn counts_within_tenure(&self, count: Count) -> Vec<ResolvedRule> {
        let season = 0..self.rounds;
        let is_each_team =
            count.groups().all(|group| group.len() == 1) && !matches!(count.of, Counted::Matches);
        let teams = by_tenure(&count.matches.teams, |team| {
            if is_each_team { self.tenure(team) } else { season.clone() }
        });
        let mut parts = Vec::new();
        for (tenure, teams) in teams {
            let mut count = count.clone();
            count.matches.teams = teams;
            let Counted::Duties { referees, each_team } = &count.of else {
                parts.extend(self.lowering_min(&count, &tenure, 1));
                continue;
            };
            for (service, referees) in by_tenure(referees, |referee| self.service(referee)) {
                let own = Count {
                    of: Counted::Duties { referees, each_team: *each_team },
                    ..count.clone()
                };
                let both = service.start.max(tenure.start)..service.end.min(tenure.end);
                parts.extend(self.lowering_min(&own, &both, self.duties_per_round));
            }
        }
        parts
    }

    fn lowering_min(
        &self,
        count: &Count,
        rounds: &Rounds<usize>,
        each: usize,
    ) -> Vec<ResolvedRule> {
        if *rounds == (0..self.rounds) {
            return vec![count.clone().into()];
        }
        let min = |span: &Vec<usize>| {
            let missed = span.iter().filter(|round| !rounds.contains(round)).count();
            count.range.min.saturating_sub(missed * each)
        };
        let scopes = &count.matches.scopes;
        let mut mins = Vec::from_iter(scopes.iter().flat_map(|scope| scope.spans.iter().map(min)));
        mins.sort_unstable();
        mins.dedup();
        let part = |own: usize| {
            let mut part = Count { range: Range { min: own, ..count.range }, ..count.clone() };
            for scope in &mut part.matches.scopes {
                let spans = scope.spans.iter().filter(|span| min(span) == own).cloned().collect();
                let by_round = scope.by_round.clone().filter(|_| Some(&own) == mins.first());
                *scope = Scope { by_round, ..scope.with(spans) };
            }
            part.into()
        };
        mins.iter().copied().map(part).collect()
    }
}

fn by_tenure(
    members: &[usize],
    tenure: impl Fn(usize) -> Rounds<usize>,
) -> impl Iterator<Item = (Rounds<usize>, Vec<usize>)> {
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for &member in members {
        let Rounds { start, end } = tenure(member);
        groups.entry((start, end)).or_default().push(member);
    }
    groups.into_iter().map(|((start, end), members)| (start..end, members))
}

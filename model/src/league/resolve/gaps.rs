//! Eases the rules by as much as a season's mishaps could break them: a schedule that kept a rule
//! still does when a withdrawn team's later matches are struck out, or a leaving referee's duties.

use std::collections::BTreeMap;

use crate::league::requirement::{Gap, Range, ResolvedRule, Spans, has};
use crate::league::{League, Venue};
use matchday_search::problem::Pair;

pub(super) fn eased(league: &League, rule: &ResolvedRule, is_hard: bool) -> ResolvedRule {
    let easing = Easing { league };
    let mut parts = easing.parts(rule);
    if is_hard {
        parts = parts.into_iter().flat_map(|part| easing.for_service(part)).collect();
    }
    if parts.len() == 1 { parts.remove(0) } else { ResolvedRule::All(parts) }
}

struct Easing<'a> {
    league: &'a League,
}

impl Easing<'_> {
    /// The most matches of `pairs` that withdrawals take out of these rounds.
    fn lost(&self, pairs: &[Pair], rounds: &[usize]) -> usize {
        let league = self.league;
        let of_team = |(team, from): (usize, usize)| {
            let its = pairs.iter().filter(|pair| pair.0 == team || pair.1 == team);
            let matches: usize = its.map(|&(a, b)| league.meetings_of(a, b).hosted[0][1]).sum();
            matches.min(rounds.len() - rounds.partition_point(|&round| round < from))
        };
        league.withdrawals().map(of_team).sum()
    }

    fn lost_in_all(&self, pairs: &[Pair]) -> usize {
        self.lost(pairs, &Vec::from_iter(0..self.league.rounds))
    }

    fn lost_by(&self, team: usize) -> usize {
        self.lost_in_all(&self.league.pairs_of(&[team], Venue::Any))
    }

    fn has_gaps(&self, rounds: &[usize]) -> bool {
        self.league.withdrawals().any(|(_, from)| rounds.last() >= Some(&from))
    }

    /// The spans, gathered by the range that each is left with.
    fn by_range(&self, spans: &Spans, range: impl Fn(&[usize]) -> Range) -> Vec<(Spans, Range)> {
        let mut gathered: BTreeMap<Range, Vec<Vec<usize>>> = BTreeMap::new();
        spans.iter().for_each(|span| gathered.entry(range(span)).or_default().push(span.clone()));
        gathered.into_iter().map(|(range, spans)| (spans.into(), range)).collect()
    }

    fn lowered(&self, pairs: &[Pair], spans: &Spans, range: Range) -> Vec<(Spans, Range)> {
        self.by_range(spans, |span| range.widened(self.lost(pairs, span), 0))
    }

    fn parts(&self, rule: &ResolvedRule) -> Vec<ResolvedRule> {
        let (league, mut parts) = (self.league, Vec::new());
        let everywhere = |spans: Spans| vec![spans; league.divisions.len()];
        let own = |spans: &[Spans], team: usize| spans[league.teams[team].division].clone();
        let all_pairs = || league.pairs(|_, _| true);
        match rule.clone() {
            ResolvedRule::Narrowed { mut rule, by } => {
                if let Some(range) = rule.range().filter(|_| by.each_day && self.postpones()) {
                    range.min = 0;
                }
                let narrowed =
                    |rule| ResolvedRule::Narrowed { rule: Box::new(rule), by: by.clone() };
                parts.extend(self.parts(&rule).into_iter().map(narrowed));
            }
            ResolvedRule::Gaps { teams, referees, gap: gap @ Gap::AtLeast(_), range } => {
                let lost = self.lost_in_all(&all_pairs());
                let open = Range { min: 0, max: None };
                let range = if self.postpones() { open } else { range.widened(2 * lost, lost) };
                parts.push(ResolvedRule::Gaps { teams, referees, gap, range });
            }
            rule if league.withdrawn.is_empty() => parts.push(rule),
            ResolvedRule::Games { teams, against, venue, spans, range } if range.min > 0 => {
                for team in teams {
                    let mut pairs = league.pairs_of(&[team], venue);
                    pairs.retain(|&(home, away)| has(&against, home + away - team));
                    for (spans, range) in self.lowered(&pairs, &own(&spans, team), range) {
                        let (teams, against, spans) =
                            (vec![team], against.clone(), everywhere(spans));
                        parts.push(ResolvedRule::Games { teams, against, venue, spans, range });
                    }
                }
            }
            ResolvedRule::Matches { home, away, spans, range } if range.min > 0 => {
                let pairs = league.pairs(|host, guest| has(&home, host) && has(&away, guest));
                for (spans, range) in self.lowered(&pairs, &spans, range) {
                    let (home, away) = (home.clone(), away.clone());
                    parts.push(ResolvedRule::Matches { home, away, spans, range });
                }
            }
            ResolvedRule::Duties { referees, groups, venue, spans, range } if range.min > 0 => {
                for group in groups {
                    for (spans, range) in
                        self.lowered(&league.pairs_of(&group, venue), &spans, range)
                    {
                        let (referees, groups) = (referees.clone(), vec![group.clone()]);
                        parts.push(ResolvedRule::Duties { referees, groups, venue, spans, range });
                    }
                }
            }
            ResolvedRule::MaxRun { teams, venue, max } => {
                let (gapped, teams): (Vec<_>, _) =
                    teams.iter().partition(|&&team| self.lost_by(team) > 0);
                parts.push(ResolvedRule::MaxRun { teams, venue, max });
                // For these a bye ends a run, so the runs lie in consecutive rounds.
                let rounds = Vec::from_iter(0..league.rounds);
                let spans: Spans = rounds.windows(max + 1).map(<[usize]>::to_vec).collect();
                let sides = [Venue::Home, Venue::Away].into_iter();
                for venue in sides.filter(|&side| venue == Venue::Any || venue == side) {
                    parts.push(ResolvedRule::Games {
                        teams: gapped.clone(),
                        against: (0..league.teams.len()).collect(),
                        venue,
                        spans: everywhere(spans.clone()),
                        range: Range { min: 0, max: Some(max) },
                    });
                }
            }
            ResolvedRule::Breaks { teams, spans, range } => {
                for team in teams {
                    // A game that goes takes up to two breaks with it, or else makes one.
                    let lost = self.lost_by(team);
                    let range = |span: &[usize]| match self.has_gaps(span) {
                        true => range.widened(2 * lost, lost),
                        false => range,
                    };
                    for (spans, range) in self.by_range(&own(&spans, team), range) {
                        parts.push(ResolvedRule::Breaks {
                            teams: vec![team],
                            spans: everywhere(spans),
                            range,
                        });
                    }
                }
            }
            ResolvedRule::HomeBalance { mut teams, rounds, max } if self.has_gaps(&rounds) => {
                teams.retain(|&team| league.teams[team].gone_from.is_none());
                let lost = |&team: &usize| self.lost_in_all(&league.pairs_of(&[team], Venue::Home));
                let max = max + teams.iter().map(lost).max().unwrap_or(0);
                parts.push(ResolvedRule::HomeBalance { teams, rounds, max });
            }
            ResolvedRule::Even { referees, travel, role, max, .. } => {
                let trips = |&referee: &usize| {
                    (0..league.teams.len())
                        .map(move |host| league.whole_trip_km(referee, host) as usize)
                };
                let each =
                    if travel { referees.iter().flat_map(trips).max().unwrap_or(0) } else { 1 };
                let eased_by = each * self.lost_in_all(&all_pairs());
                parts.push(ResolvedRule::Even {
                    referees,
                    travel,
                    role,
                    max: max + eased_by,
                    eased_by,
                });
            }
            ResolvedRule::Partners { pairs, apart, range } => {
                let range = range.widened(self.lost_in_all(&all_pairs()), 0);
                parts.push(ResolvedRule::Partners { pairs, apart, range });
            }
            rule => parts.push(rule),
        }
        parts
    }

    /// Asks nothing of a referee in the rounds before joining, or after leaving.
    fn for_service(&self, rule: ResolvedRule) -> Vec<ResolvedRule> {
        let league = self.league;
        let stays = |referee: &usize| league.serves_throughout(*referee);
        match rule {
            ResolvedRule::Narrowed { rule, by } => {
                let narrowed =
                    |rule| ResolvedRule::Narrowed { rule: Box::new(rule), by: by.clone() };
                self.for_service(*rule).into_iter().map(narrowed).collect()
            }
            ResolvedRule::Duties { referees, groups, venue, spans, range } if range.min > 0 => {
                let (stay, others): (Vec<_>, Vec<_>) = referees.into_iter().partition(stays);
                let duties = |referees, (spans, range)| ResolvedRule::Duties {
                    referees,
                    groups: groups.clone(),
                    venue,
                    spans,
                    range,
                };
                let mut parts = vec![duties(stay, (spans.clone(), range))];
                for referee in others {
                    let missed = |span: &[usize]| {
                        span.iter().filter(|round| !league.service(referee).contains(round)).count()
                    };
                    let own = self.by_range(&spans, |span| {
                        range.widened(missed(span) * league.duties_per_round, 0)
                    });
                    parts.extend(own.into_iter().map(|limits| duties(vec![referee], limits)));
                }
                parts
            }
            ResolvedRule::Partners { mut pairs, apart, range } if apart || range.min > 0 => {
                let others = Vec::from_iter(pairs.extract_if(.., |pair| !pair.iter().all(stays)));
                let mut parts = vec![ResolvedRule::Partners { pairs, apart, range }];
                let range = Range { min: 0, ..range };
                parts.extend((!apart && !others.is_empty()).then_some(ResolvedRule::Partners {
                    pairs: others,
                    apart,
                    range,
                }));
                parts
            }
            ResolvedRule::Gaps { teams, mut referees, gap, range } if range.min > 0 => {
                let others = referees.extract_if(.., |referee| !stays(referee)).collect();
                let eased = Range { min: 0, ..range };
                vec![
                    ResolvedRule::Gaps { teams, referees, gap, range },
                    ResolvedRule::Gaps { teams: Vec::new(), referees: others, gap, range: eased },
                ]
            }
            even @ ResolvedRule::Even { .. } => league.sharing_out(even),
            rule => vec![rule],
        }
    }

    fn postpones(&self) -> bool {
        !self.league.calendar.postponed.is_empty()
    }
}

//! Referees' loads that cannot add up to the duties that there are.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::{Checked, CountingChecks, clock, disjoint, fail};
use crate::league::Venue;
use crate::league::clock::Narrowing;
use crate::league::requirement::{Counted, Range, ResolvedRule, Spans, has};
use crate::league::selection::Selection;
use crate::text::words;
use crate::text::words::count;

/// A limit on one referee's season, and the position of the rule that sets it.
type Limit = (usize, Option<usize>);

impl CountingChecks<'_> {
    pub(super) fn loads(&self) -> Checked {
        let league = self.league;
        let (everyone, listed): (Vec<usize>, _) =
            ((0..league.teams.len()).collect(), league.referees.len());
        let unlimited = || vec![[(0, None), (self.a_round.iter().sum(), None)]; listed];
        let mut limits: BTreeMap<&[usize], Vec<[Limit; 2]>> =
            BTreeMap::from([(&everyone[..], unlimited())]);
        for (position, rule) in self.rules() {
            match rule {
                ResolvedRule::Count(count) if count.matches.by == Narrowing::default() => {
                    let (Counted::Duties { referees, .. }, Venue::Any, false) =
                        (&count.of, count.matches.venue, count.matches.narrows_pairs())
                    else {
                        continue;
                    };
                    let (spans, range) = (&count.matches.scopes[0].spans, &count.range);
                    let [least, most] = self.over_the_season(spans, *range);
                    for group in count.groups() {
                        let limits = limits.entry(group).or_insert_with(unlimited);
                        for &referee in referees {
                            let [low, high] = limits[referee];
                            limits[referee] = [
                                if least > low.0 { (least, Some(position)) } else { low },
                                if most < high.0 { (most, Some(position)) } else { high },
                            ];
                        }
                    }
                    if count.groups().any(|group| group == everyone) {
                        spans.iter().try_for_each(|span| {
                            self.load_in(span, referees.len(), *range, position)
                        })?;
                    }
                }
                ResolvedRule::Even { referees, matches, travel: false, max: 0 }
                    if self.is_every_duty(matches) && referees.len() == listed && listed > 0 =>
                {
                    let [total, most] = self.duties_with(&everyone);
                    if total == most && !total.is_multiple_of(listed) {
                        return fail(
                            [position],
                            format!(
                                "{total} duties cannot be shared equally among {listed} referees"
                            ),
                        );
                    }
                }
                _ => {}
            }
        }
        limits.entry(&everyone).and_modify(|limits| self.limit_players(&everyone, limits));
        limits.iter().rev().try_for_each(|(group, limits)| self.add_up(group, limits))
    }

    fn is_every_duty(&self, matches: &Selection) -> bool {
        matches.is_all(self.league) && matches.by.role.is_none()
    }

    /// A referee who plays has less time, and may have too little for an even share.
    fn limit_players(&self, everyone: &[usize], limits: &mut [[Limit; 2]]) {
        let (league, listed) = (self.league, limits.len());
        let (engagements, even_share) = (OnceCell::new(), OnceCell::new());
        let least_even = |(position, rule): (usize, &ResolvedRule)| match rule {
            ResolvedRule::Even { referees, matches, travel: false, max }
                if self.is_every_duty(matches) && referees.len() == listed =>
            {
                let left = self.duties_with(everyone)[0].saturating_sub((listed - 1) * max);
                Some((left.div_ceil(listed), Some(position)))
            }
            _ => None,
        };
        for (position, rule) in self.rules() {
            let &ResolvedRule::Plays { referee, team } = rule else { continue };
            let most = engagements
                .get_or_init(|| clock::engagements(league))
                .saturating_sub(league.games_of(team)[0]);
            let even = even_share.get_or_init(|| self.rules().filter_map(least_even).max());
            let [low, high] = limits[referee];
            limits[referee] = [
                even.filter(|even| even.0 > low.0).unwrap_or(low),
                high.min((most, Some(position))),
            ];
        }
    }

    /// The fewest and the most matches that a range in each span allows one referee in the season.
    fn over_the_season(&self, spans: &Spans, range: Range) -> [usize; 2] {
        let spared = |span: &Vec<usize>| {
            span.iter()
                .map(|&round| self.a_round[round])
                .sum::<usize>()
                .saturating_sub(range.max.unwrap_or(usize::MAX))
        };
        [
            disjoint(spans).count() * range.min,
            self.a_round.iter().sum::<usize>() - disjoint(spans).map(spared).sum::<usize>(),
        ]
    }

    /// The fewest and the most places in the crews of all matches that involve one of the teams.
    fn duties_with(&self, teams: &[usize]) -> [usize; 2] {
        let league = self.league;
        if league.has_draw() && teams.len() == league.teams.len() {
            return league.over_matches(|(a, b)| league.staffing(a, b).crew);
        }
        let mut totals = [0; 2];
        for (a, b) in league.pairs_of(teams, Venue::Any) {
            if a < b || !has(&league.visitors[b], a) {
                let ([least, most], crew) =
                    (league.meetings_of(a, b).in_all, league.staffing(a, b).crew);
                totals = [totals[0] + least * crew, totals[1] + most * crew];
            }
        }
        totals
    }

    fn load_in(&self, span: &[usize], referees: usize, range: Range, position: usize) -> Checked {
        let [least, most] =
            [0, 1].map(|end| span.iter().map(|&round| self.duties[round][end]).sum::<usize>());
        let (who, rounds) = (|| count(referees, "referee"), || words::rounds(span));
        let message = match range.max {
            _ if referees * range.min > most => {
                format!(
                    "{} with at least {} each need {} duties in {}, but there are at most {most}",
                    who(),
                    count(range.min, "match"),
                    referees * range.min,
                    rounds()
                )
            }
            Some(max) if referees == self.league.referees.len() && referees * max < least => {
                format!(
                    "{} with at most {} each can take {} duties in {}, but there are {least}",
                    who(),
                    count(max, "match"),
                    referees * max,
                    rounds()
                )
            }
            _ => return Ok(()),
        };
        fail([position], message)
    }

    fn add_up(&self, group: &[usize], limits: &[[Limit; 2]]) -> Checked {
        let league = self.league;
        let of = || {
            if group.len() == league.teams.len() {
                String::new()
            } else {
                format!(" of {}", words::list(league.team_list(group)))
            }
        };
        if let Some(referee) = limits.iter().position(|[low, high]| low.0 > high.0) {
            let ([low, high], name) = (limits[referee], &league.referees[referee].name);
            let message = format!(
                "{name} must work at least {}{}, but can work at most {}",
                count(low.0, "match"),
                of(),
                high.0
            );
            return fail(low.1.into_iter().chain(high.1), message);
        }
        let totals = self.duties_with(group);
        let [least, most] =
            [0, 1].map(|end| limits.iter().map(|limit| limit[end].0).sum::<usize>());
        let (end, total, bound) = match totals {
            [_, total] if total < least => (0, total, format!("must take at least {least}")),
            [total, _] if total > most => (1, total, format!("can take at most {most}")),
            _ => return Ok(()),
        };
        let message = format!(
            "the matches{} have {total} duties in all, but the {} {bound}",
            of(),
            count(limits.len(), "referee")
        );
        fail(limits.iter().filter_map(|limit| limit[end].1), message)
    }
}

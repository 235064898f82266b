//! When even loads give way to other rules, and what a repair then asks of them.

use std::collections::BTreeSet;

use crate::league::League;
use crate::league::requirement::{Absentee, ResolvedRule, has};
use crate::schedule::{Repair, Schedule};
use crate::text::words;

/// Whether the league has a hard rule on even loads, and a mishap that may not leave them even.
pub(super) fn gives_way(league: &League, repair: Option<&Repair>) -> bool {
    let is_away = |rule: &ResolvedRule| {
        matches!(
            rule,
            ResolvedRule::Absent { who: Absentee::Referee(_), .. } | ResolvedRule::Declined { .. }
        )
    };
    let has_mishap = |repair: &Repair| {
        league.is_under_way() || repair.old.excused > 0 || !newcomers(league, repair).is_empty()
    };
    league.hard_requirements().any(|requirement| requirement.origin.is_about_even_loads())
        && (league.hard_requirements().any(|requirement| is_away(&requirement.rule))
            || repair.is_some_and(has_mishap))
}

/// The referees who have no match in a season that has begun.
fn newcomers(league: &League, repair: &Repair) -> Vec<usize> {
    let names = repair.old.matches().iter().flat_map(|old| &old.referees);
    let known = BTreeSet::from_iter(names.filter_map(|name| league.referee_names.get(name)));
    (0..league.referees.len()).filter(|new| repair.rounds() > 0 && !known.contains(new)).collect()
}

/// What a repair asks in place of the hard rules on even loads.
pub(super) struct EvenLoads<'a> {
    league: &'a League,
    repair: &'a Repair,
    newcomers: Vec<usize>,
    /// By referee, the most matches that the season can still come to.
    reach: Vec<usize>,
}

impl<'a> EvenLoads<'a> {
    pub fn new(league: &'a League, repair: &'a Repair) -> Self {
        let mut open =
            vec![BTreeSet::from_iter(repair.rounds()..league.rounds); league.referees.len()];
        for requirement in league.hard_requirements() {
            if let ResolvedRule::Absent { who: Absentee::Referee(referee), when } =
                &requirement.rule
            {
                league.rounds_missed(when)[0]
                    .iter()
                    .for_each(|round| _ = open[*referee].remove(round));
            }
        }
        let mut reach =
            Vec::from_iter(open.iter().map(|open| open.len() * league.duties_per_round));
        for old in repair.old.matches().iter().filter(|old| old.round <= repair.rounds()) {
            let crew = old.referees.iter().filter_map(|name| league.referee_names.get(name));
            crew.for_each(|referee| reach[referee] += 1);
        }
        Self { league, repair, newcomers: newcomers(league, repair), reach }
    }

    /// Those who cannot catch up are taken out of the rule, and the others may stay as uneven as
    /// withdrawals and earlier repairs have left them.
    pub fn wish(&self, rule: &ResolvedRule) -> ResolvedRule {
        let league = self.league;
        let &ResolvedRule::Even { ref referees, travel, role, max, eased_by } = rule else {
            return match rule {
                ResolvedRule::All(parts) => {
                    ResolvedRule::All(parts.iter().map(|part| self.wish(part)).collect())
                }
                _ => rule.clone(),
            };
        };
        let (written, old) = (max - eased_by, &self.repair.old);
        let behind = self.behind(rule);
        let is_behind = |referee: &usize| behind.contains(referee);
        let settled =
            referees.iter().filter(|&one| !is_behind(one) && !self.newcomers.contains(one));
        let spread = league.spread_in(old, settled.copied(), (travel, role));
        let max = spread.clamp(written, max.saturating_add(old.excused as usize));
        let level = referees.iter().copied().filter(|one| !is_behind(one)).collect();
        let shares = behind.iter().copied().filter(|one| self.newcomers.contains(one));
        let shares = shares.map(|one| league.share(one, self.repair.rounds()..league.rounds, max));
        let even = ResolvedRule::Even { referees: level, travel, role, max, eased_by: 0 };
        ResolvedRule::All([even].into_iter().chain(shares).collect())
    }

    /// Those of a rule's referees who have too few rounds left for an even share of their old matches.
    fn behind(&self, rule: &ResolvedRule) -> Vec<usize> {
        let ResolvedRule::Even { referees, travel: false, role: None, max, eased_by } = rule else {
            return Vec::new();
        };
        let names = self.repair.old.matches().iter().flat_map(|old| &old.referees);
        let crews = names.filter_map(|name| self.league.referee_names.get(name));
        let total = crews.filter(|&referee| has(referees, referee)).count();
        let slack = referees.len().saturating_sub(1).saturating_mul(max - eased_by);
        let least = total.saturating_sub(slack).div_ceil(referees.len().max(1));
        referees.iter().copied().filter(|&referee| self.reach[referee] < least).collect()
    }

    /// Whether a repair that keeps the rules as they are written comes first, whatever it moves.
    /// It does not if it is known that there is none, or in a season that has had other mishaps.
    pub fn may_hold_as_written(&self) -> bool {
        let league = self.league;
        let is_out_of_reach = |rule: &ResolvedRule| match rule {
            ResolvedRule::Even { referees, travel: false, role: None, max, .. }
                if referees.len() == league.referees.len() =>
            {
                self.reach.iter().min() < Some(&league.even_load(*max)[0])
            }
            _ => false,
        };
        !league.is_under_way()
            && self.repair.old.excused == 0
            && !league.hard_requirements().any(|requirement| is_out_of_reach(&requirement.rule))
    }

    /// How to tell the league of the newcomers, so that no schedule needs an excuse for them.
    pub fn advice(&self) -> Option<String> {
        let unannounced = self
            .newcomers
            .iter()
            .filter(|&&new| self.league.referees[new].joins.is_none() && self.reach[new] > 0);
        let names = words::list(unannounced.map(|&new| &self.league.referees[new].name));
        (!names.is_empty()).then(|| {
            format!(
                "The old schedule has no match for {names}. For even loads to allow for that in any \
                 copy of the schedule, add `joins = {}` in `referees`.",
                self.repair.rounds() + 1
            )
        })
    }
}

/// Excuses whatever the schedule leaves uneven.
pub(super) fn excuse(league: &League, schedule: Schedule) -> Schedule {
    let excused = league.score(&schedule).map_or(0, |score| {
        let is_even = |position: usize| {
            let rule = league.requirements.get(position - 1);
            rule.is_some_and(|rule| rule.origin.is_about_even_loads())
        };
        score
            .broken()
            .filter(|rule| rule.position.is_some_and(is_even))
            .map(|rule| rule.units)
            .sum()
    });
    Schedule { excused, ..schedule }
}

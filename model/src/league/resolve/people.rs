//! The written rules about somebody's time and company.

use super::rules::RuleReader;
use super::spans;
use crate::league::requirement::{Gap, Range, ResolvedRule};
use crate::league::{People, RuleKind};
use crate::text::spelling;
use crate::{Error, limits};

impl RuleReader<'_> {
    /// Those that it selects. With a role and no selector, those who may fill the role.
    pub(super) fn referees(&self) -> Result<Vec<usize>, Error> {
        let (league, names) = (self.league, self.rule.referees.as_deref());
        let mut referees =
            self.resolver.directory.select_referees(names, self.at.key("referees"))?;
        if let (Some(role), None) = (self.role()?, names) {
            let places = league.divisions.iter().flat_map(|division| &division.places);
            let places: Vec<_> =
                places.filter(|place| spelling(&place.role) == league.roles[role]).collect();
            referees.retain(|referee| places.iter().any(|place| place.eligible.contains(referee)));
        }
        Ok(referees)
    }

    pub(super) fn gaps(
        &self,
        teams: Vec<usize>,
        referees: Vec<usize>,
    ) -> Result<ResolvedRule, Error> {
        let rule = self.rule;
        let is_of_teams = matches!(rule.kind, RuleKind::Rest | RuleKind::Waits);
        let usual = if is_of_teams { People::Teams } else { People::Referees };
        let everyone =
            rule.who.or((rule.teams.is_none() && rule.referees.is_none()).then_some(usual));
        let chosen = |all: Vec<usize>, is_selected: bool, people| {
            if is_selected || everyone == Some(people) { all } else { Vec::new() }
        };
        let teams = chosen(teams, rule.teams.is_some(), People::Teams);
        let referees = chosen(referees, rule.referees.is_some(), People::Referees);
        let minutes = || {
            let minutes = self.minutes(self.needed("minutes", rule.minutes)?)?;
            self.need_starts().map(|()| minutes)
        };
        let (gap, range) = match rule.kind {
            RuleKind::Rest => {
                let days = self.clear_days("minutes", rule.minutes)?;
                let min = days.map_or_else(|| minutes().map(|minutes| minutes as usize), Ok)?;
                return Ok(ResolvedRule::Rest { teams, referees, min, in_days: days.is_some() });
            }
            RuleKind::Waits => (Gap::AtLeast(minutes()?), self.range()?),
            RuleKind::TravelTime => (Gap::QuickMove(minutes()?), Range::NONE),
            _ => (Gap::Move, Range::NONE),
        };
        Ok(ResolvedRule::Gaps { teams, referees, gap, range })
    }

    pub(super) fn minutes(&self, minutes: usize) -> Result<i64, Error> {
        Ok(self.at.key("minutes").within(minutes, 0, limits::REST_MINUTES)? as i64)
    }

    /// Its `days`, if it has them in place of the `other` key.
    pub(super) fn clear_days(
        &self,
        other: &str,
        given: Option<usize>,
    ) -> Result<Option<usize>, Error> {
        let at = self.at.key("days");
        self.needed(&format!("{other}` or `days"), given.or(self.rule.days))?;
        let Some(days) = self.rule.days else { return Ok(None) };
        if given.is_some() {
            return Err(at.error(format!("give `days` or `{other}`, and not both")));
        }
        spans::need_days(self.league, at)?;
        at.within(days, 0, limits::DAYS_BETWEEN_ROUNDS).map(Some)
    }

    pub(super) fn partners(&self, referees: Vec<usize>) -> Result<ResolvedRule, Error> {
        let (rule, at) = (self.rule, self.at);
        let others = match &rule.with {
            Some(names) => self.resolver.directory.select_referees(Some(names), at.key("with"))?,
            None => referees.clone(),
        };
        let mut pairs = Vec::new();
        for &a in &referees {
            pairs.extend(others.iter().filter(|&&b| a != b).map(|&b| [a.min(b), a.max(b)]));
        }
        pairs.sort_unstable();
        pairs.dedup();
        let apart = rule.always == Some(true);
        if apart && rule.min.or(rule.max).is_some() {
            return Err(at.key("always").error("`always` cannot go with `min` or `max`"));
        }
        Ok(ResolvedRule::Partners {
            pairs,
            apart,
            range: if apart { Range::NONE } else { self.range()? },
        })
    }

    pub(super) fn rounds_off(&self, referees: Vec<usize>) -> Result<ResolvedRule, Error> {
        let rounds =
            self.at.key("min").within(self.needed("min", self.rule.min)?, 1, limits::AMOUNT)?;
        Ok(ResolvedRule::RoundsOff {
            referees,
            role: self.role()?,
            rounds: rounds.min(self.league.rounds),
        })
    }
}

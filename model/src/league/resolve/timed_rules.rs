//! The written rules that look at times, places and the places in a crew.

use super::dates;
use super::rules::RuleReader;
use crate::league::clock::{Narrowing, Places};
use crate::league::requirement::{Gap, Range, ResolvedRule};
use crate::league::{People, Per, RuleKind};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::text::spelling;
use crate::{Error, limits};

const NONE: Range = Range { min: 0, max: Some(0) };

impl RuleReader<'_> {
    /// The rule as it is, unless it has keys that narrow or split its count.
    pub(super) fn narrowed(&self, counted: ResolvedRule) -> Result<ResolvedRule, Error> {
        let (rule, calendar) = (self.rule, &self.league.calendar);
        let by = Narrowing {
            starts: rule
                .times
                .as_ref()
                .map(|times| dates::starts(times, self.at.key("times")))
                .transpose()?,
            courts: self.places("courts", "court", &rule.courts, &calendar.courts)?,
            grounds: self.places("grounds", "ground", &rule.grounds, &calendar.grounds)?,
            each_day: rule.kind == RuleKind::DailyDuties
                || (rule.per == Some(Per::Day) && rule.window.is_none()),
            each_time: rule.each_time == Some(true),
            each_court: rule.each_court == Some(true),
            each_ground: rule.each_ground == Some(true) && self.league.uses_clock,
            role: self.role()?,
        };
        if by == Narrowing::default() {
            return Ok(counted);
        }
        let bookings = &self.league.timetable().bookings;
        if by.each_day {
            super::spans::need_days(self.league, self.at.key("per"))?;
        }
        if by.each_time || by.starts.is_some() {
            self.need_starts()?;
        }
        if by.each_court && bookings.iter().all(|booking| booking.surface().is_none()) {
            let error =
                self.at.key("each-court").error("`each-court` needs courts, and no match has one");
            return Err(error.with_help("list them in `slots`"));
        }
        let is_offered = |start| {
            bookings
                .iter()
                .any(|booking| booking.start.map(crate::league::clock::minute) == Some(start))
        };
        for (index, range) in by.starts.iter().flatten().enumerate() {
            if range.start() == range.end() && !is_offered(*range.start()) {
                let text = rule.times.iter().flatten().nth(index).map_or("", String::as_str);
                return Err(self
                    .at
                    .key("times")
                    .item(index)
                    .error(format!("no match can start at {text}")));
            }
        }
        Ok(ResolvedRule::Narrowed { rule: counted.into(), by })
    }

    fn places(
        &self,
        key: &'static str,
        what: &str,
        names: &Option<Vec<String>>,
        known: &Places,
    ) -> Result<Option<Vec<usize>>, Error> {
        let Some(names) = names else { return Ok(None) };
        let mut numbers = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let unknown = || crate::text::unknown(what, name, known.numbers.all());
            numbers.push(
                known
                    .numbers
                    .get(name)
                    .ok_or_else(|| self.at.key(key).item(index).blame(unknown()))?,
            );
        }
        numbers.sort_unstable();
        numbers.dedup();
        Ok(Some(numbers))
    }

    fn need_starts(&self) -> Result<(), Error> {
        if self.league.timetable().bookings.iter().all(|booking| booking.start.is_none()) {
            let error = self.at.error("this rule needs the times of matches, and none has one");
            return Err(error.advising(message![
                "give `times` in `slots` or ",
                Section("dates"),
                ", or a `kick-off`"
            ]));
        }
        Ok(())
    }

    pub(super) fn role(&self) -> Result<Option<usize>, Error> {
        let (roles, Some(name)) = (&self.league.roles, &self.rule.role) else { return Ok(None) };
        let unknown = || crate::text::unknown("role", name, roles.iter().map(String::as_str));
        let role = roles.iter().position(|role| *role == spelling(name));
        role.map(Some).ok_or_else(|| self.at.key("role").blame(unknown()))
    }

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
        let minutes = || {
            let minutes =
                self.at.key("minutes").within(self.needed("minutes", rule.minutes)?, 0, 24 * 60)?;
            self.need_starts().map(|()| minutes as i64)
        };
        let (gap, range, usual) = match rule.kind {
            RuleKind::Rest => (Gap::Shorter(minutes()?), NONE, People::Teams),
            RuleKind::Waits => (Gap::AtLeast(minutes()?), self.range()?, People::Teams),
            RuleKind::TravelTime => (Gap::QuickMove(minutes()?), NONE, People::Referees),
            _ => (Gap::Move, NONE, People::Referees),
        };
        let everyone =
            rule.who.or((rule.teams.is_none() && rule.referees.is_none()).then_some(usual));
        let chosen = |all: Vec<usize>, is_selected: bool, people| {
            if is_selected || everyone == Some(people) { all } else { Vec::new() }
        };
        Ok(ResolvedRule::Gaps {
            teams: chosen(teams, rule.teams.is_some(), People::Teams),
            referees: chosen(referees, rule.referees.is_some(), People::Referees),
            gap,
            range,
        })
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
        Ok(ResolvedRule::Partners { pairs, apart, range: if apart { NONE } else { self.range()? } })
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

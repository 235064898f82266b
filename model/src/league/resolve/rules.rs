//! The written rules.

use super::{Resolver, spans};
use crate::league::clock::{Scope, falls_on};
use crate::league::file::word;
use crate::league::read::Location;
use crate::league::requirement::{Count, Counted, Origin, Range, ResolvedRule};
use crate::league::selection::Selection;
use crate::league::{League, Rule, RuleKind};
use crate::text::unknown;
use crate::{Error, limits};

impl Resolver<'_> {
    pub(super) fn rules(&mut self, league: &League) -> Result<(), Error> {
        let (rules, provenance) = (&self.written.rules, self.provenance);
        provenance.key("rules").at_most(rules.len(), limits::RULES, "rules")?;
        for (index, rule) in rules.iter().enumerate() {
            let at = provenance.entry("rules", index);
            if let Some(key) = rule.stray_key() {
                let (what, allowed) =
                    (format!("key for a `{}` rule,", word(rule.kind)), rule.kind.keys());
                return Err(at.key(&key).blame(unknown(
                    &what,
                    &key,
                    allowed.iter().map(String::as_str),
                )));
            }
            let resolved = RuleReader { resolver: self, league, rule, at }.resolve()?;
            self.size
                .add(league, &resolved, rule.penalty.is_none())
                .map_err(|error| at.blame(error))?;
            let name = rule
                .name
                .clone()
                .unwrap_or_else(|| format!("rule {} ({})", index + 1, word(rule.kind)));
            at.key("name").at_most(
                name.chars().count(),
                limits::NAME_CHARACTERS,
                "characters in a name",
            )?;
            if let Some(cause) = idle(league, &resolved) {
                self.warnings.push(at.warning(format!("`{name}` {cause}")));
            }
            let penalty = self.penalty(rule.penalty, at)?;
            let limits = Range { min: rule.min.unwrap_or(0), max: rule.max };
            self.fair.extend((rule.kind == RuleKind::FairDuties).then_some(index));
            self.require(name, Origin::Rule(index + 1, rule.kind, limits), at, penalty, resolved);
        }
        Ok(())
    }

    /// Works out the shares of each rule `fair-duties`, which has stood as `even-duties` until now.
    pub(super) fn share_fairly(&mut self, league: &League) -> Result<(), Error> {
        for &index in &self.fair {
            let ResolvedRule::Even { referees, matches, max, .. } = &self.requirements[index].rule
            else {
                continue;
            };
            let shares = league.fair_shares(referees, matches, *max, &self.requirements).ok_or_else(|| {
                let at = self.provenance.entry("rules", index);
                at.error("how many matches this selects depends on the schedule, so there is no share to work out")
                    .with_help("use `even-duties`, or select the matches only by their teams or stages")
            })?;
            self.requirements[index].rule = shares;
        }
        Ok(())
    }
}

pub(super) struct RuleReader<'a> {
    pub resolver: &'a Resolver<'a>,
    pub league: &'a League,
    pub rule: &'a Rule,
    pub at: Location<'a>,
}

impl RuleReader<'_> {
    fn resolve(&self) -> Result<ResolvedRule, Error> {
        let (rule, at, league) = (self.rule, self.at, self.league);
        let (teams, referees) = (self.teams("teams", &rule.teams)?, self.referees()?);
        let matches = || self.selection(false).map(Box::new);
        Ok(match rule.kind {
            RuleKind::Games => self.count(Counted::Games, self.range()?)?,
            RuleKind::Matches => self.count(Counted::Matches, self.range()?)?,
            RuleKind::Duties => {
                let each_team = rule.each_team == Some(true);
                self.count(Counted::Duties { referees, each_team }, self.range()?)?
            }
            RuleKind::DailyDuties => {
                let max = at.key("max").within(self.amount("max", rule.max)?, 1, limits::AMOUNT)?;
                self.count(Counted::Duties { referees, each_team: false }, Range::at_most(max))?
            }
            RuleKind::MaxRun => {
                let (venue, max) = (rule.venue.unwrap_or_default(), self.amount("max", rule.max)?);
                ResolvedRule::MaxRun { teams, venue, max }
            }
            RuleKind::Breaks => {
                let scopes = self.scopes_by_division(&teams, self.rounds(true)?)?;
                ResolvedRule::Breaks { scopes, range: self.range()?, teams }
            }
            RuleKind::OppositeVenues | RuleKind::SameVenues => {
                let wrong = |teams: Vec<_>| {
                    at.key("teams")
                        .error(format!("`teams` must select two teams here, not {}", teams.len()))
                };
                let (teams, same) =
                    (teams.try_into().map_err(wrong)?, rule.kind == RuleKind::SameVenues);
                ResolvedRule::Venues { teams, scope: self.whole_rounds()?, same }
            }
            RuleKind::VenueBlocks => ResolvedRule::VenueBlocks { teams, blocks: self.blocks()? },
            RuleKind::NoTrip => {
                self.needed("from", rule.from.as_ref())?;
                self.needed("to", rule.to.as_ref())?;
                ResolvedRule::NoTrip {
                    teams,
                    from: self.teams("from", &rule.from)?,
                    to: self.teams("to", &rule.to)?,
                }
            }
            RuleKind::Separation => {
                let days = self.clear_days("min", rule.min)?;
                let min = days.map_or_else(|| self.amount("min", rule.min), Ok)?;
                ResolvedRule::Separation { teams, min, in_days: days.is_some() }
            }
            RuleKind::HomeBalance => {
                let rounds = self.whole_rounds()?.spans.concat();
                ResolvedRule::HomeBalance { teams, rounds, max: self.amount("max", rule.max)? }
            }
            RuleKind::Apart => {
                self.needed("teams", rule.teams.as_ref())?;
                ResolvedRule::Apart { teams, minutes: self.minutes(rule.minutes.unwrap_or(0))? }
            }
            RuleKind::Partners => self.partners(referees)?,
            RuleKind::Together => {
                self.needed("referees", rule.referees.as_ref())?;
                ResolvedRule::Together { referees, in_service: false }
            }
            RuleKind::OnSite => {
                let plays =
                    |&referee: &usize| self.resolver.written.referees[referee].plays_for.is_some();
                ResolvedRule::OnSite { referees: referees.into_iter().filter(plays).collect() }
            }
            RuleKind::RoundsOff => self.rounds_off(referees)?,
            RuleKind::Rest | RuleKind::Waits | RuleKind::TravelTime | RuleKind::OneGround => {
                self.gaps(teams, referees)?
            }
            RuleKind::NoReturnMatch => {
                ResolvedRule::NoReturnMatch { referees, matches: matches()? }
            }
            RuleKind::Qualified => {
                self.resolver.need_grades(
                    league,
                    referees.iter().copied(),
                    "a `qualified` rule",
                )?;
                let slack =
                    at.key("slack").decimal(rule.slack.unwrap_or_default(), limits::MEASURE)?;
                ResolvedRule::Qualified { referees, matches: matches()?, slack }
            }
            RuleKind::EvenDuties | RuleKind::EvenTravel | RuleKind::FairDuties => {
                let max = self
                    .amount("max", rule.max.or((rule.kind == RuleKind::FairDuties).then_some(0)))?;
                ResolvedRule::Even {
                    referees,
                    matches: matches()?,
                    travel: rule.kind == RuleKind::EvenTravel,
                    max,
                }
            }
        })
    }

    fn count(&self, of: Counted, range: Range) -> Result<ResolvedRule, Error> {
        let is_games = matches!(of, Counted::Games);
        let matches = self.selection(is_games)?;
        let is_share = is_games && range.max > Some(0) && matches.by.each_days.is_none();
        Ok(Count { of, matches, range, is_share }.into())
    }

    pub(super) fn teams(
        &self,
        key: &'static str,
        names: &Option<Vec<String>>,
    ) -> Result<Vec<usize>, Error> {
        self.resolver.directory.select_teams(names.as_deref(), self.at.key(key))
    }

    pub(super) fn needed<T>(&self, key: &str, value: Option<T>) -> Result<T, Error> {
        value.ok_or_else(|| {
            self.at.error(format!("a `{}` rule needs `{key}`", word(self.rule.kind)))
        })
    }

    fn amount(&self, key: &'static str, value: Option<usize>) -> Result<usize, Error> {
        self.at.key(key).within(self.needed(key, value)?, 0, limits::AMOUNT)
    }

    pub(super) fn range(&self) -> Result<Range, Error> {
        let Rule { min, max, .. } = *self.rule;
        self.needed("min` or `max", min.or(max))?;
        let min = self.amount("min", min.or(Some(0)))?;
        match max {
            Some(max) if self.amount("max", Some(max))? < min => {
                Err(self.at.key("min").error(format!("`min` ({min}) is above `max` ({max})")))
            }
            _ => Ok(Range { min, max }),
        }
    }

    /// The rounds that it chooses, as one span of the whole league's season.
    fn whole_rounds(&self) -> Result<Scope, Error> {
        let season = Scope::season(self.league.rounds);
        Ok(match self.rounds(true)?.filter(|rounds| rounds.len() < season.end) {
            Some(rounds) => Scope { spans: [rounds].into(), end: season.end, ..Scope::default() },
            None => season,
        })
    }

    fn blocks(&self) -> Result<Scope, Error> {
        let (blocks, at) =
            (self.needed("blocks", self.rule.blocks.as_ref())?, self.at.key("blocks"));
        at.at_most(blocks.len(), limits::ROUNDS, "blocks")?;
        let block =
            |(index, block): (usize, &Vec<_>)| spans::rounds(self.league, block, at.item(index));
        let spans = blocks.iter().enumerate().map(block).collect::<Result<_, _>>()?;
        Ok(Scope { spans, end: self.league.rounds, ..Scope::default() })
    }
}

/// Why a rule can never count anything, if that is so.
fn idle(league: &League, resolved: &ResolvedRule) -> Option<&'static str> {
    let has_rounds = |scopes: &[Scope]| {
        scopes.iter().flat_map(|scope| &*scope.spans).any(|span| !span.is_empty())
    };
    let (is_nobody, has_rounds) = match resolved {
        ResolvedRule::Count(count) => {
            let Selection { teams, against, home, away, scopes, .. } = &count.matches;
            let lists = [against, home, away].into_iter().flatten().chain([teams]);
            let has_a_day = |(days, rounds): &(Vec<_>, Vec<_>)| {
                !rounds.is_empty()
                    || league.match_days().any(|day| falls_on(days, day, league.series))
            };
            let is_dated = count.matches.by.days.as_ref().is_none_or(has_a_day);
            (lists.into_iter().any(Vec::is_empty), has_rounds(scopes) && is_dated)
        }
        ResolvedRule::Breaks { scopes, .. } => (false, has_rounds(scopes)),
        ResolvedRule::Venues { scope, .. } | ResolvedRule::VenueBlocks { blocks: scope, .. } => {
            (false, has_rounds(std::slice::from_ref(scope)))
        }
        ResolvedRule::NoTrip { from, to, .. } => (from.is_empty() || to.is_empty(), true),
        ResolvedRule::Partners { pairs, .. } => (pairs.is_empty(), true),
        ResolvedRule::Gaps { teams, referees, .. } | ResolvedRule::Rest { teams, referees, .. } => {
            (teams.is_empty() && referees.is_empty(), true)
        }
        _ => (false, true),
    };
    if is_nobody || resolved.clone().subjects().iter().flatten().any(|list| list.is_empty()) {
        Some("selects nobody")
    } else {
        (!has_rounds).then_some("counts in no round: see its `rounds`, `dates` and `window`")
    }
}

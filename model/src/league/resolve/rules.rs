//! The written rules.

use super::{Resolver, spans};
use crate::league::file::word;
use crate::league::read::Location;
use crate::league::requirement::{Origin, Range, ResolvedRule, Spans, has};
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
            if let Some(cause) = idle(&resolved) {
                self.warnings.push(at.warning(format!("`{name}` {cause}")));
            }
            let penalty = self.penalty(rule.penalty, at)?;
            self.require(name, Origin::Rule(index + 1, rule.kind), at, penalty, resolved);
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
        let (rule, at) = (self.rule, self.at);
        let teams = self.teams("teams", &rule.teams)?;
        let referees = self.referees()?;
        let venue = rule.venue.unwrap_or_default();
        Ok(match rule.kind {
            RuleKind::Games => {
                let against = self.teams("against", &rule.against)?;
                let (spans, range) = (self.spans_by_division(&teams)?, self.range()?);
                self.narrowed(ResolvedRule::Games { against, venue, spans, range, teams })?
            }
            RuleKind::Matches => self.narrowed(self.matches()?)?,
            RuleKind::MaxRun => {
                ResolvedRule::MaxRun { teams, venue, max: self.amount("max", rule.max)? }
            }
            RuleKind::Breaks => ResolvedRule::Breaks {
                spans: self.spans_by_division(&teams)?,
                range: self.range()?,
                teams,
            },
            RuleKind::OppositeVenues | RuleKind::SameVenues => {
                let wrong = |teams: Vec<_>| {
                    at.key("teams")
                        .error(format!("`teams` must select two teams here, not {}", teams.len()))
                };
                let (teams, same) =
                    (teams.try_into().map_err(wrong)?, rule.kind == RuleKind::SameVenues);
                ResolvedRule::Venues { teams, rounds: self.rounds()?, same }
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
                ResolvedRule::Separation { teams, min: self.amount("min", rule.min)? }
            }
            RuleKind::HomeBalance => ResolvedRule::HomeBalance {
                teams,
                rounds: self.rounds()?,
                max: self.amount("max", rule.max)?,
            },
            RuleKind::Duties => {
                let teams = if rule.each_team == Some(true) {
                    teams
                } else {
                    self.teams_or_all("teams", &rule.teams)?
                };
                let (spans, range) = (self.spans_for(&teams)?, self.range()?);
                let (groups, venue) = self.duty_groups(teams)?;
                self.narrowed(ResolvedRule::Duties { referees, groups, venue, spans, range })?
            }
            RuleKind::DailyDuties => {
                let max =
                    self.at.key("max").within(self.amount("max", rule.max)?, 1, limits::AMOUNT)?;
                if !self.league.uses_clock {
                    let days = spans::crowded_days(self.league, max, at)?;
                    return Ok(ResolvedRule::DailyDuties { referees, days, max });
                }
                let (everyone, range) =
                    (self.teams_or_all("teams", &None)?, Range { min: 0, max: Some(max) });
                let spans = self.spans_for(&everyone)?;
                self.narrowed(ResolvedRule::Duties {
                    referees,
                    groups: vec![everyone],
                    venue,
                    spans,
                    range,
                })?
            }
            RuleKind::Apart | RuleKind::Together | RuleKind::OnSite | RuleKind::FairDuties => {
                return Err(at.error("this kind of rule is not built yet"));
            }
            RuleKind::Partners => self.partners(referees)?,
            RuleKind::RoundsOff => self.rounds_off(referees)?,
            RuleKind::Rest | RuleKind::Waits | RuleKind::TravelTime | RuleKind::OneGround => {
                self.gaps(teams, referees)?
            }
            RuleKind::NoReturnMatch => ResolvedRule::NoReturnMatch { referees },
            RuleKind::Qualified => {
                self.resolver.need_grades(
                    self.league,
                    referees.iter().copied(),
                    "a `qualified` rule",
                )?;
                ResolvedRule::Qualified {
                    referees,
                    slack: at
                        .key("slack")
                        .decimal(rule.slack.unwrap_or_default(), limits::MEASURE)?,
                }
            }
            RuleKind::EvenDuties | RuleKind::EvenTravel => {
                let travel = rule.kind == RuleKind::EvenTravel;
                ResolvedRule::Even {
                    referees,
                    travel,
                    role: self.role()?,
                    max: self.amount("max", rule.max)?,
                    eased_by: 0,
                }
            }
        })
    }

    fn matches(&self) -> Result<ResolvedRule, Error> {
        let rule = self.rule;
        let (home, away) = if rule.between.is_none() {
            (self.teams_or_all("home", &rule.home)?, self.teams_or_all("away", &rule.away)?)
        } else if rule.home.is_none() && rule.away.is_none() {
            let teams = self.teams("between", &rule.between)?;
            (teams.clone(), teams)
        } else {
            return Err(self
                .at
                .key("between")
                .error("`between` sets both `home` and `away`: give it, or them"));
        };
        let narrower = if home.len() <= away.len() { &home } else { &away };
        Ok(ResolvedRule::Matches {
            spans: self.spans_for(narrower)?,
            range: self.range()?,
            home,
            away,
        })
    }

    fn duty_groups(
        &self,
        teams: Vec<usize>,
    ) -> Result<(Vec<Vec<usize>>, crate::league::Venue), Error> {
        let rule = self.rule;
        let venue = rule.venue.unwrap_or_default();
        match (rule.each_team == Some(true), rule.each_ground == Some(true)) {
            (false, false) => Ok((vec![teams], venue)),
            (true, false) => Ok((teams.iter().map(|&team| vec![team]).collect(), venue)),
            (false, true) if rule.venue.is_none() && self.league.uses_clock => {
                Ok((vec![teams], crate::league::Venue::Home))
            }
            (false, true) if rule.venue.is_none() => {
                let chosen = |tenants: &Vec<usize>| {
                    tenants.iter().copied().filter(|&team| has(&teams, team)).collect()
                };
                let mut groups: Vec<Vec<usize>> =
                    self.resolver.directory.tenants.iter().map(chosen).collect();
                let unnamed =
                    teams.iter().filter(|&&team| self.league.teams[team].ground.is_none());
                groups.extend(unnamed.map(|&team| vec![team]));
                groups.retain(|group| !group.is_empty());
                Ok((groups, crate::league::Venue::Home))
            }
            _ => Err(self
                .at
                .key("each-ground")
                .error("`each-ground` cannot go with `each-team` or `venue`")),
        }
    }

    fn teams(&self, key: &'static str, names: &Option<Vec<String>>) -> Result<Vec<usize>, Error> {
        self.resolver.directory.select_teams(names.as_deref(), self.at.key(key))
    }

    fn teams_or_all(
        &self,
        key: &'static str,
        names: &Option<Vec<String>>,
    ) -> Result<Vec<usize>, Error> {
        self.resolver.directory.select_teams_or_all(names.as_deref(), self.at.key(key))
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

    fn rounds(&self) -> Result<Vec<usize>, Error> {
        spans::rounds_of(self.league, self.rule, self.at)
    }

    fn blocks(&self) -> Result<Spans, Error> {
        let (blocks, at) =
            (self.needed("blocks", self.rule.blocks.as_ref())?, self.at.key("blocks"));
        at.at_most(blocks.len(), limits::ROUNDS, "blocks")?;
        blocks
            .iter()
            .enumerate()
            .map(|(index, block)| spans::rounds(self.league, block, at.item(index)))
            .collect()
    }

    /// No spans for a division that has none of the teams.
    fn spans_by_division(&self, teams: &[usize]) -> Result<Vec<Spans>, Error> {
        let (rounds, mut entries) = (self.rounds()?, 0);
        let split = |division: &crate::league::resolved::Division| {
            let is_used = division.teams.iter().any(|&team| has(teams, team));
            let spans = spans::split(
                self.league,
                if is_used { &rounds } else { &[] },
                self.rule,
                division,
                self.at,
            )?;
            entries += spans.iter().map(Vec::len).sum::<usize>();
            self.at.at_most(entries, limits::LISTED_ENTRIES, "rounds in the spans of one rule")?;
            Ok(spans)
        };
        self.league.divisions.iter().map(split).collect()
    }

    /// By the legs of the longest division that has one of the teams.
    fn spans_for(&self, teams: &[usize]) -> Result<Spans, Error> {
        let league = self.league;
        let divisions =
            teams.iter().rev().map(|&team| &league.divisions[league.teams[team].division]);
        let longest = divisions.max_by_key(|division| division.rounds());
        let mut longest = longest.unwrap_or(&league.divisions[league.longest_division()]).clone();
        if teams.last().is_some_and(|&team| league.is_placeholder(team)) {
            longest.legs.last_mut().into_iter().for_each(|leg| leg.end = league.rounds);
        }
        spans::split(league, &self.rounds()?, self.rule, &longest, self.at)
    }
}

/// Why a rule can never count anything, if that is so.
fn idle(resolved: &ResolvedRule) -> Option<&'static str> {
    let (selections, has_rounds): (Vec<&[usize]>, bool) = match resolved {
        ResolvedRule::Games { teams, against, spans, .. } => {
            (vec![teams, against], spans.iter().any(|s| !s.is_empty()))
        }
        ResolvedRule::Breaks { teams, spans, .. } => {
            (vec![teams], spans.iter().any(|s| !s.is_empty()))
        }
        ResolvedRule::Matches { home, away, spans, .. } => (vec![home, away], !spans.is_empty()),
        ResolvedRule::Duties { referees, groups, spans, .. } => {
            (vec![referees, groups.first().map_or(&[], Vec::as_slice)], !spans.is_empty())
        }
        ResolvedRule::NoTrip { teams, from, to } => (vec![teams, from, to], true),
        ResolvedRule::VenueBlocks { teams, blocks } => (vec![teams], !blocks.is_empty()),
        ResolvedRule::Venues { rounds, .. } => (Vec::new(), !rounds.is_empty()),
        ResolvedRule::MaxRun { teams, .. }
        | ResolvedRule::Separation { teams, .. }
        | ResolvedRule::HomeBalance { teams, .. } => (vec![teams], true),
        ResolvedRule::NoReturnMatch { referees }
        | ResolvedRule::DailyDuties { referees, .. }
        | ResolvedRule::Qualified { referees, .. }
        | ResolvedRule::RoundsOff { referees, .. }
        | ResolvedRule::Even { referees, .. } => (vec![referees], true),
        ResolvedRule::Narrowed { rule, .. } => return idle(rule),
        ResolvedRule::Gaps { teams, referees, .. } => {
            (vec![if teams.is_empty() { referees } else { teams }], true)
        }
        ResolvedRule::Partners { pairs, .. } => (vec![pairs.as_flattened()], true),
        ResolvedRule::All(_)
        | ResolvedRule::Declined { .. }
        | ResolvedRule::Played(_)
        | ResolvedRule::Appointed(..)
        | ResolvedRule::Absent { .. }
        | ResolvedRule::Booked(..)
        | ResolvedRule::Cast(..)
        | ResolvedRule::Capacity { .. }
        | ResolvedRule::Plays { .. }
        | ResolvedRule::Roles { .. } => {
            return None;
        }
    };
    if selections.iter().any(|selection| selection.is_empty()) {
        Some("selects nobody")
    } else {
        (!has_rounds).then_some("counts in no round: see its `rounds` and `window`")
    }
}

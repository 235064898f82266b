//! The keys by which a rule selects matches, and splits its count.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::rounds::NEAR_DAYS;
use super::rules::RuleReader;
use super::{dates, spans};
use crate::league::clock::{Narrowing, Places, Scope, falls_on, later, minute};
use crate::league::requirement::has;
use crate::league::resolved::Division;
use crate::league::selection::{Selection, Stage};
use crate::league::{Per, RuleKind, Venue};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::text::{spelling, unknown};
use crate::{Error, limits};

impl RuleReader<'_> {
    /// `is_by_team` if each team has a count of its own, in the legs of its own division.
    pub(super) fn selection(&self, is_by_team: bool) -> Result<Selection, Error> {
        let (rule, league) = (self.rule, self.league);
        let listed = |key, names: &Option<Vec<String>>| {
            names.as_ref().map(|_| self.teams(key, names)).transpose()
        };
        let (mut home, mut away) = (listed("home", &rule.home)?, listed("away", &rule.away)?);
        if rule.between.is_some() && (home.is_some() || away.is_some()) {
            return Err(self
                .at
                .key("between")
                .error("`between` sets both `home` and `away`: give it, or them"));
        }
        if let Some(teams) = listed("between", &rule.between)? {
            (home, away) = (Some(teams.clone()), Some(teams));
        }
        let stages = rule.stages.as_deref().map(|names| self.stages(names)).transpose()?;
        let has_placeholders = league.known_teams < league.teams.len();
        if has_placeholders && stages.is_none() && home.is_some() != away.is_some() {
            let known = || Some((0..league.known_teams).collect());
            (home, away) = (home.or_else(known), away.or_else(known));
        }
        // A placeholder is in no team's rule, unless the rule asks for knockout matches.
        let is_known_only = is_by_team && has_placeholders && stages.is_none();
        let is_of_known_teams = is_by_team || rule.each_team == Some(true) || rule.teams.is_some();
        let mut selection = Selection {
            teams: if is_of_known_teams {
                self.teams("teams", &rule.teams)?
            } else {
                (0..league.teams.len()).collect()
            },
            venue: self.venue()?,
            against: listed("against", &rule.against)?
                .or(is_known_only.then(|| (0..league.known_teams).collect())),
            home,
            away,
            stages,
            scopes: Vec::new(),
            by: self.narrowing()?,
        };
        let is_split_by_rounds =
            rule.window.is_some() || matches!(rule.per, Some(Per::Leg | Per::Round));
        let rounds = match selection.by.days {
            // The days pick the matches themselves, also on a day between two rounds.
            Some(_) if !is_split_by_rounds => None,
            _ => self.rounds(false)?,
        };
        selection.scopes = match is_by_team {
            true => self.scopes_by_division(&self.still_playing(&selection.teams)?, rounds)?,
            false => vec![self.scope(rounds.as_deref(), &self.longest_division(&selection))?],
        };
        Ok(selection)
    }

    /// A `min` asks nothing of a team whose division has ended by the rule's first day.
    fn still_playing(&self, teams: &[usize]) -> Result<Vec<usize>, Error> {
        let (league, asks) = (self.league, self.rule.min.is_some_and(|min| min > 0));
        let rounds = self.rounds(false)?.filter(|_| asks && self.rule.stages.is_none());
        let first = rounds.and_then(|rounds| rounds.first().copied()).unwrap_or(0);
        let is_playing =
            |&team: &usize| first < league.divisions[league.teams[team].division].rounds();
        Ok(teams.iter().copied().filter(is_playing).collect())
    }

    fn venue(&self) -> Result<Venue, Error> {
        let rule = self.rule;
        match rule.kind == RuleKind::Duties && rule.each_ground == Some(true) {
            true if rule.venue.is_some() || rule.each_team == Some(true) => Err(self
                .at
                .key("each-ground")
                .error("`each-ground` cannot go with `each-team` or `venue`")),
            true => Ok(Venue::Home),
            false => Ok(rule.venue.unwrap_or_default()),
        }
    }

    fn stages(&self, names: &[String]) -> Result<Vec<Stage>, Error> {
        let divisions = &self.resolver.directory.divisions.names;
        let stage = |(index, name): (usize, &String)| match (divisions.get(name), name.trim()) {
            (Some(division), _) => Ok(Stage::Division(division)),
            (None, "crossover") => Ok(Stage::Crossover),
            (None, "knockout") => Ok(Stage::Knockout),
            _ => {
                let known = divisions.all().chain(["crossover", "knockout"]);
                Err(self.at.key("stages").item(index).blame(unknown("stage", name, known)))
            }
        };
        names.iter().enumerate().map(stage).collect()
    }

    fn narrowing(&self) -> Result<Narrowing, Error> {
        let (rule, league, at) = (self.rule, self.league, self.at);
        let is_daily = rule.kind == RuleKind::DailyDuties
            || (rule.per == Some(Per::Day) && rule.window.is_none());
        if rule.days.is_some() && (is_daily || rule.window.is_some()) {
            return Err(at
                .key("days")
                .error("`days` cannot go with `window`, or with per = \"day\""));
        }
        let length =
            rule.days.map(|days| at.key("days").within(days, 1, limits::DAYS_BETWEEN_ROUNDS));
        let days =
            rule.dates.as_ref().map(|texts| spans::known_days(league, texts, at.key("dates")));
        let also =
            spans::rounds(league, rule.rounds.as_deref().unwrap_or_default(), at.key("rounds"))?;
        let by = Narrowing {
            days: days.transpose()?.map(|days| (days, also)),
            weekdays: rule
                .weekdays
                .as_ref()
                .map(|texts| dates::weekdays(texts, at.key("weekdays")))
                .transpose()?,
            starts: rule
                .times
                .as_ref()
                .map(|times| dates::starts(times, at.key("times")))
                .transpose()?,
            courts: self.places("courts", "court", &rule.courts, &league.calendar.courts)?,
            grounds: self.places("grounds", "ground", &rule.grounds, &league.calendar.grounds)?,
            each_days: length.transpose()?.or(is_daily.then_some(1)),
            each_time: rule.each_time == Some(true),
            each_court: rule.each_court == Some(true),
            each_ground: rule.each_ground == Some(true),
            role: self.role()?,
        };
        self.check_narrowing(&by).map(|()| by)
    }

    /// Refuses keys that no match of the league can answer to.
    fn check_narrowing(&self, by: &Narrowing) -> Result<(), Error> {
        let (league, at, bookings) = (self.league, self.at, &self.league.drawn.bookings);
        if by.each_days.is_some() {
            spans::need_days(league, at.key("per"))?;
        }
        if by.weekdays.is_some() {
            spans::need_days(league, at.key("weekdays"))?;
        }
        if by.days.is_some() {
            self.rounds(false)?;
        }
        if by.each_time || by.starts.is_some() {
            self.need_starts()?;
        }
        if by.each_court && bookings.iter().all(|booking| booking.surface().is_none()) {
            let error =
                at.key("each-court").error("`each-court` needs courts, and no match has one");
            return Err(error.with_help("list them in `slots`"));
        }
        let agreed = league.agreed().map(|to| to.1);
        let starts =
            || bookings.iter().map(|booking| booking.start).chain(agreed.clone()).flatten();
        for (index, range) in by.starts.iter().flatten().enumerate() {
            if range.start() == range.end() && starts().all(|start| minute(start) != *range.start())
            {
                let text = self.rule.times.iter().flatten().nth(index).map_or("", String::as_str);
                return Err(at
                    .key("times")
                    .item(index)
                    .error(format!("no match can start at {text}")));
            }
        }
        Ok(())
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
            let unknown =
                || self.at.key(key).item(index).blame(unknown(what, name, known.numbers.all()));
            numbers.push(known.numbers.get(name).ok_or_else(unknown)?);
        }
        numbers.sort_unstable();
        numbers.dedup();
        Ok(Some(numbers))
    }

    pub(super) fn need_starts(&self) -> Result<(), Error> {
        if self.league.drawn.bookings.iter().all(|booking| booking.start.is_none()) {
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
        let unknown = || unknown("role", name, roles.iter().map(String::as_str));
        let role = roles.iter().position(|role| *role == spelling(name));
        role.map(Some).ok_or_else(|| self.at.key("role").blame(unknown()))
    }

    /// Its `rounds`, and those with a match on its `dates`; `None` for the whole season.
    /// With `by_weekday`, only those with a match on its `weekdays`.
    pub(super) fn rounds(&self, by_weekday: bool) -> Result<Option<Vec<usize>>, Error> {
        let (rule, league, at) = (self.rule, self.league, self.at);
        let bookings = || league.drawn.times.iter().map(|time| &league.drawn.bookings[time.start]);
        let played =
            bookings().filter_map(|booking| Some((booking.position.last_round(), booking.day?)));
        let days = || league.calendar.days.iter().copied().enumerate().chain(played.clone());
        let mut chosen = rule
            .rounds
            .as_ref()
            .map(|items| spans::rounds(league, items, at.key("rounds")))
            .transpose()?;
        if let Some(texts) = &rule.dates {
            let wanted = spans::known_days(league, texts, at.key("dates"))?;
            let is_on = |day| falls_on(&wanted, day, league.series);
            let rounds = Vec::from_iter(days().filter(|own| is_on(own.1)).map(|own| own.0));
            // Days far from the season are a slip, such as last year's. A holiday may empty any others.
            let all = || days().map(|own| own.1).chain(league.replay_days());
            let is_near = |days: &RangeInclusive<Date>| {
                all().any(|day| day <= later(*days.end(), NEAR_DAYS))
                    && all().any(|day| *days.start() <= later(day, NEAR_DAYS))
            };
            if !wanted.iter().any(is_near) {
                return Err(at.key("dates").error("no round is on any of these `dates`"));
            }
            let chosen = chosen.get_or_insert_default();
            chosen.extend(rounds);
            chosen.sort_unstable();
            chosen.dedup();
        }
        if let Some(texts) = rule.weekdays.as_ref().filter(|_| by_weekday) {
            spans::need_days(league, at.key("weekdays"))?;
            let weekdays = dates::weekdays(texts, at.key("weekdays"))?;
            let mut is_on = vec![false; league.rounds];
            played
                .clone()
                .for_each(|(round, day)| is_on[round] |= weekdays.contains(&day.weekday()));
            chosen
                .get_or_insert_with(|| (0..league.rounds).collect())
                .retain(|&round| is_on[round]);
        }
        Ok(chosen)
    }

    /// No spans for a division that has none of the teams.
    pub(super) fn scopes_by_division(
        &self,
        teams: &[usize],
        rounds: Option<Vec<usize>>,
    ) -> Result<Vec<Scope>, Error> {
        let mut entries = 0;
        let scope = |division: &Division| {
            let is_used = division.teams.iter().any(|&team| has(teams, team));
            let rule = self.rule;
            let is_of_all_breaks =
                rule.kind == RuleKind::Breaks && rule.per.is_none() && rule.window.is_none();
            let has_knockouts = (rule.stages.is_some() || is_of_all_breaks)
                && self.league.known_teams < self.league.teams.len();
            let division = if has_knockouts { &self.to_the_end(division) } else { division };
            let scope =
                self.scope(if is_used { rounds.as_deref() } else { Some(&[]) }, division)?;
            entries += scope.spans.iter().map(Vec::len).sum::<usize>();
            self.at.at_most(entries, limits::LISTED_ENTRIES, "rounds in the spans of one rule")?;
            Ok(scope)
        };
        self.league.divisions.iter().map(scope).collect()
    }

    /// Of those that have a selected match. A knockout match draws its last leg out to the season's end.
    fn longest_division(&self, selection: &Selection) -> Division {
        let league = self.league;
        let mut is_used = vec![false; league.teams.len()];
        if selection.teams.len() == league.teams.len() && !selection.narrows_pairs() {
            is_used.fill(true);
        } else {
            for (home, away) in selection.pairs(league, &selection.teams) {
                (is_used[home], is_used[away]) = (true, true);
            }
        }
        let teams = (0..league.known_teams).filter(|&team| is_used[team]);
        let divisions = teams.map(|team| &league.divisions[league.teams[team].division]);
        let longest = divisions.max_by_key(|division| (division.rounds(), division.legs.len()));
        let longest = longest.unwrap_or(&league.divisions[league.longest_division()]);
        if is_used[league.known_teams..].contains(&true) {
            self.to_the_end(longest)
        } else {
            longest.clone()
        }
    }

    fn to_the_end(&self, division: &Division) -> Division {
        let mut division = division.clone();
        division.legs.last_mut().into_iter().for_each(|leg| leg.end = self.league.rounds);
        division
    }

    /// Splits `rounds`, or else the season, as the rule says, within the season of one division.
    pub(super) fn scope(
        &self,
        rounds: Option<&[usize]>,
        division: &Division,
    ) -> Result<Scope, Error> {
        let (rule, league, at) = (self.rule, self.league, self.at);
        // Legs that mirror each other may leave a round over before the end, which a repair can use.
        let division = if league.calendar.has_end { &self.to_the_end(division) } else { division };
        // A match may be put off into a round that the rule names, after its own division has ended.
        let is_literal = rule.per.is_none()
            && rule.window.is_none()
            && rounds.and_then(<[usize]>::first).is_some_and(|&first| {
                first < division.rounds() || rule.min.is_none_or(|min| min == 0)
            });
        let end = if is_literal { league.rounds } else { division.rounds() };
        let season = Vec::from_iter(0..end);
        let chosen =
            rounds.map_or(&season[..], |own| &own[..own.partition_point(|&round| round < end)]);
        // Elsewhere each match counts on its own day, which is not a matter of rounds.
        let by_round_day =
            rule.per == Some(Per::Day) && (rule.window.is_some() || rule.kind == RuleKind::Breaks);
        let days = &league.calendar.days;
        if by_round_day && days.is_empty() {
            let error = at.key("per").error("days are counted here, but the rounds have no days");
            return Err(
                error.advising(message!["give them a `start` or a `list` ", Section("dates")])
            );
        }
        let parts = chosen.chunk_by(|&a, &b| match rule.per {
            Some(Per::Leg) => division.leg_of(a) == division.leg_of(b),
            Some(Per::Round) => false,
            _ => !by_round_day || days[a] == days[b],
        });
        if let Some(width) = rule.window {
            let width = at.key("window").within(width, 1, limits::AMOUNT)?;
            let runs = parts
                .flat_map(|part| part.windows(width))
                .filter(|run| run[width - 1] - run[0] < width);
            return Ok(Scope {
                spans: runs.map(<[usize]>::to_vec).collect(),
                end,
                ..Scope::default()
            });
        }
        let is_by_round = rule.per == Some(Per::Round);
        let is_long = !is_by_round && !by_round_day;
        let has_no_end = rounds.is_none()
            || spans::onwards_from(rule.rounds.as_deref().unwrap_or_default()).is_some();
        // Rounds that are all of the season are the same as none.
        let is_all = chosen.len() == end;
        // Dates take a match between the rounds by its own day.
        let is_by_dates = rule.dates.is_some() && rule.kind != RuleKind::Breaks;
        Ok(Scope {
            spans: parts.map(<[usize]>::to_vec).collect(),
            end,
            runs_back: is_long && is_all,
            runs_on: is_long && (has_no_end || is_all),
            trails: rule.per == Some(Per::Leg),
            is_season: is_all && is_long && rule.per != Some(Per::Leg),
            by_round: is_by_round.then(|| if is_by_dates { &season } else { chosen }.to_vec()),
            by_round_runs_on: has_no_end || is_all || is_by_dates,
        })
    }
}

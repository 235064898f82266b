//! The days of the rounds: from a start, from a list, or from the days that the league names.

use std::collections::{BTreeMap, HashSet};

use jiff::civil::{Date, Time};

use super::Resolver;
use super::dates::{self, RoundDay};
use crate::league::clock::{day_number, falls_on, later};
use crate::league::read::Location;
use crate::league::{Dates, Decided, League, Season};
use crate::text::clock::{self, YEARS};
use crate::{Error, limits};

impl Resolver<'_> {
    /// Gives the rounds their days, and more days than that if the number of rounds is yet to be found.
    /// If it is the days that settle it, this returns those of the rounds as they would be without holidays.
    pub(super) fn round_days(
        &self,
        league: &mut League,
        season: &Season,
    ) -> Result<Option<Vec<Date>>, Error> {
        let (given, at) =
            (self.written.dates.clone().unwrap_or_default(), self.provenance.key("dates"));
        let times =
            given.times.as_ref().map(|texts| dates::times(texts, at.key("times"))).transpose()?;
        let is_stepped = given.interval.is_some()
            || [&given.holidays, &given.weekdays, &given.extra].iter().any(|key| key.is_some())
            || given.end.is_some();
        let bare = |days: Vec<Date>| Vec::from_iter(days.into_iter().map(|day| (day, None)));
        let (days, steps) = match (&given.start, &given.list) {
            (Some(start), None) => {
                let start = dates::date(start, at.key("start"))?;
                let most =
                    self.most_rounds(league, season).div_ceil(times.as_ref().map_or(1, Vec::len));
                let days = |given: &Dates| from_start(start, given, most, league.series, at);
                let steps =
                    given.end.as_ref().map(|_| days(&Dates { holidays: None, ..given.clone() }));
                (bare(days(&given)?), steps.transpose()?)
            }
            (None, Some(list)) if !is_stepped => (from_list(list, at.key("list"))?, None),
            (None, None) if is_stepped => {
                return Err(at.error(
                    "`interval`, `holidays`, `weekdays`, `extra` and `end` need a `start`",
                ));
            }
            (None, None) => {
                let days = self.days_named(league, season, times.is_some())?;
                if days.is_empty() && times.is_some() {
                    return Err(at.key("times").error("`times` need a `start` or a `list`"));
                }
                (bare(days.clone()), Some(days).filter(|days| !days.is_empty()))
            }
            _ => {
                let message = "`list` gives every day, so it cannot go with `start`, `interval` or `holidays`";
                return Err(at.key("list").error(message));
            }
        };
        let (calendar, each) = (&mut league.calendar, times.as_ref().map_or(1, Vec::len));
        (calendar.days, calendar.starts) = with_times(days, times, at)?.into_iter().unzip();
        calendar.has_end = steps.is_some();
        calendar.is_by_days = given.weekdays.is_some()
            || (calendar.has_end && (given.interval == Some(1) || given.start.is_none()));
        calendar.last_day = calendar.days.last().copied();
        calendar.closed = dates::days(&given.holidays.unwrap_or_default(), at.key("holidays"))?;
        if let Some(end) = given.end.as_ref().and_then(|text| clock::date(text)) {
            let after = later(end, 1);
            calendar.closed.retain(|days| *days.start() < after);
            let first = calendar.closed.pop_if(|days| *days.end() >= after).map(|it| *it.start());
            calendar.closed.push(first.unwrap_or(after)..=Date::MAX);
        }
        Ok(steps.map(|days| days.into_iter().flat_map(|day| vec![day; each]).collect()))
    }

    /// No fewer than the rounds of a season without an end.
    fn most_rounds(&self, league: &League, season: &Season) -> usize {
        let written = self.written;
        let is_open = season.round_robin == Some(false)
            || season.crossover.is_some()
            || !written.placeholders.is_empty()
            || league.teams.iter().any(|team| team.joins > 0);
        let own = written.divisions.iter().map(|own| [own.legs, own.games, own.spare_rounds]);
        let shapes = Vec::from_iter(own.chain([[season.legs, season.games, season.spare_rounds]]));
        let [legs, games, spare] = [0, 1, 2].map(|key| {
            shapes.iter().filter_map(|shape| shape[key]).max().unwrap_or(0).min(limits::ROUNDS)
        });
        let rounds = legs.max(2) * league.teams.len() + 2 * games + spare;
        if is_open { limits::ROUNDS } else { rounds.min(limits::ROUNDS) }
    }

    /// The days of `home-dates`, and of a `fixture` that is the whole season and has no rounds.
    /// A day is there once for each start at which one team plays on it.
    fn days_named(
        &self,
        league: &League,
        season: &Season,
        has_times: bool,
    ) -> Result<Vec<Date>, Error> {
        let home_dates = league.teams.iter().flat_map(|team| team.home_dates.iter().flatten());
        let mut rounds: BTreeMap<Date, usize> = home_dates.map(|&day| (day, 1)).collect();
        let fixture = &self.written.fixture;
        let is_by_days =
            season.round_robin == Some(false) && fixture.iter().all(|one| one.round.is_none());
        let mut entries = Vec::new();
        for (index, decided) in fixture.iter().enumerate().filter(|_| is_by_days) {
            let (at, Some(day)) = (self.provenance.entry("fixture", index), &decided.date) else {
                continue;
            };
            let start = decided.kick_off.as_ref().and_then(|text| clock::time(text));
            let teams =
                [&decided.home, &decided.away].map(|name| self.directory.teams.names.get(name));
            entries.push((dates::date(day, at.key("date"))?, start, teams));
        }
        entries.sort_unstable();
        // By day and team: the start of its last match, and how many rounds that took.
        let mut last: BTreeMap<_, (Option<Time>, usize)> = BTreeMap::new();
        for (day, start, teams) in entries {
            let before = teams.iter().filter_map(|&team| last.get(&(day, team)));
            let after = |&(earlier, rounds): &(Option<Time>, usize)| {
                rounds + usize::from(earlier.is_some() && earlier < start && !has_times)
            };
            let needed = before.map(after).max().unwrap_or(1);
            last.extend(teams.map(|team| ((day, team), (start, needed))));
            rounds.entry(day).and_modify(|most| *most = needed.max(*most)).or_insert(needed);
        }
        let days = Vec::from_iter(rounds.into_iter().flat_map(|(day, rounds)| vec![day; rounds]));
        self.provenance.key("dates").at_most(days.len(), limits::ROUNDS, "rounds").map(|()| days)
    }

    /// What had to wait for the number of rounds.
    pub(super) fn close_calendar(
        &mut self,
        league: &mut League,
        given: &Dates,
    ) -> Result<(), Error> {
        let (calendar, at) = (&mut league.calendar, self.provenance.key("dates"));
        if (given.start.is_some() || calendar.has_end) && calendar.days.len() < league.rounds {
            return Err(match calendar.has_end {
                true => at
                    .key("end")
                    .error(format!("round {} is after the season's end", league.rounds)),
                false => at.error(format!("the rounds run past the year {}", YEARS.end())),
            });
        }
        let is_dated = |decided: &Decided| decided.date.is_some();
        calendar.is_dated = !calendar.days.is_empty()
            || (league.listed.is_some() && self.written.fixture.iter().all(is_dated));
        let step = if given.weekdays.is_some() { 1 } else { given.interval.unwrap_or(7) };
        let end = given.end.as_ref().and_then(|text| clock::date(text));
        calendar.last_day = end.or(calendar.days.last().map(|&day| later(day, step - 1)));
        let last = end.or(calendar.days.last().copied());
        let season = given.start.as_ref().and_then(|text| clock::date(text)).zip(last);
        self.warnings
            .extend(season.and_then(|season| idle_holiday(given, season, at.key("holidays"))));
        Ok(())
    }
}

/// A warning of the first night that a holiday takes from a season whose rounds are counted out.
pub(super) fn lost_night(league: &League, at: Location<'_>) -> Option<String> {
    let calendar = &league.calendar;
    let weekdays = league.teams.iter().map(|team| team.weekday);
    let weekdays =
        HashSet::<_>::from_iter(weekdays.chain(calendar.slots.iter().map(|it| it.weekday)));
    (0..league.rounds).filter(|_| !calendar.has_end && !calendar.is_by_days).find_map(|round| {
        let night = weekdays.iter().filter_map(|&own| league.closed_night(round, own)).min()?;
        Some(at.warning(format!(
            "round {} has no match on {night}, a holiday; to skip the whole round, make {} a holiday too",
            round + 1,
            calendar.days[round]
        )))
    })
}

/// Each day once for each of `times`, if there are any.
fn with_times(
    days: Vec<RoundDay>,
    times: Option<Vec<Time>>,
    at: Location<'_>,
) -> Result<Vec<RoundDay>, Error> {
    let Some(times) = times else { return Ok(days) };
    if days.windows(2).any(|two| two[0].0 == two[1].0) || days.iter().any(|day| day.1.is_some()) {
        return Err(at
            .key("list")
            .error("with `times`, `list` has each day once, and without a time"));
    }
    at.at_most(days.len().saturating_sub(1) * times.len(), limits::ROUNDS, "rounds")?;
    Ok(days.iter().flat_map(|&(day, _)| times.iter().map(move |&time| (day, Some(time)))).collect())
}

/// A warning of the first holiday that lies outside the season, as last year's do.
fn idle_holiday(given: &Dates, (start, last): (Date, Date), at: Location<'_>) -> Option<String> {
    given.holidays.iter().flatten().enumerate().find_map(|(index, text)| {
        let holiday = dates::days(std::slice::from_ref(text), at).ok()?.pop()?;
        (*holiday.end() < start || last < *holiday.start()).then(|| {
            let message = format!(
                "the holiday {text} is outside the season, which runs from {start} to {last}"
            );
            at.item(index).warning(message)
        })
    })
}

/// The days up to the `end`, or else the first `most`.
fn from_start(
    start: Date,
    given: &Dates,
    most: usize,
    series: usize,
    at: Location<'_>,
) -> Result<Vec<Date>, Error> {
    let interval = at.key("interval").within(
        given.interval.unwrap_or(7),
        series,
        limits::DAYS_BETWEEN_ROUNDS,
    )?;
    let holidays = dates::days(given.holidays.as_deref().unwrap_or_default(), at.key("holidays"))?;
    let weekdays = given
        .weekdays
        .as_ref()
        .map(|texts| dates::weekdays(texts, at.key("weekdays")))
        .transpose()?;
    let end = given.end.as_ref().map(|text| dates::date(text, at.key("end"))).transpose()?;
    if end.is_some_and(|end| end < start) {
        return Err(at.key("end").error(format!("the season ends before it starts, on {start}")));
    }
    if weekdays.as_ref().is_some_and(Vec::is_empty) {
        return Err(at
            .key("weekdays")
            .error("`weekdays` is empty")
            .with_help("give some, or leave it out"));
    }
    if weekdays.is_some() && interval > 1 && !interval.is_multiple_of(7) {
        return Err(at
            .key("interval")
            .error("with `weekdays`, `interval` is whole weeks, as 7 or 14"));
    }
    let is_played = |day: &Date| {
        let week = (day_number(*day) - day_number(start)) as usize / 7;
        let is_its = |all: &Vec<_>| {
            all.contains(&day.weekday()) && week.is_multiple_of(interval.div_ceil(7))
        };
        weekdays.as_ref().is_none_or(is_its) && !falls_on(&holidays, *day, series)
    };
    let step = if weekdays.is_some() { 1 } else { interval };
    let steps = std::iter::successors(Some(start), |&day| Some(later(day, step)));
    let ends_in_time = |first: Date| end.is_none_or(|end| later(first, series - 1) <= end);
    let steps = steps.take_while(|day| YEARS.contains(&day.year()) && ends_in_time(*day));
    let most = if end.is_some() { limits::ROUNDS + 1 } else { most };
    let mut days = Vec::from_iter(steps.filter(is_played).take(most));
    days.extend(dates::each_day(given.extra.as_deref().unwrap_or_default(), at.key("extra"))?);
    days.sort_unstable();
    days.dedup();
    days.truncate(most);
    at.key("end").at_most(days.len(), limits::ROUNDS, "rounds").map(|()| days)
}

fn from_list(list: &[String], at: Location<'_>) -> Result<Vec<RoundDay>, Error> {
    at.at_most(list.len(), limits::ROUNDS, "rounds")?;
    let mut days: Vec<RoundDay> = Vec::new();
    for (index, text) in list.iter().enumerate() {
        let (at, text) = (at.item(index), text.trim());
        let (day, start) = dates::day_and_time(text, at)?;
        match days.last() {
            Some(&(before, _)) if day < before => {
                return Err(
                    at.error(format!("the days must be in order, and {day} is before {before}"))
                );
            }
            Some(&before) if start.is_some() && (day, start) < before => {
                return Err(at.error(format!(
                    "the times must be in order, and {text} is before the one above"
                )));
            }
            _ => days.push((day, start)),
        }
    }
    Ok(days)
}

//! The days of the rounds, and dates as they are written.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::civil::{Date, Time, Weekday};
use jiff::tz::{TimeZone, TimeZoneDatabase};

use crate::league::Dates;
use crate::league::clock::{Calendar, falls_on, later, minute};
use crate::league::read::Location;
use crate::text::clock::{self, WEEKDAYS, YEARS};
use crate::text::{shortened, unknown};
use crate::{Error, limits};

/// Sorted, and no two overlap.
pub(super) type Days = Vec<RangeInclusive<Date>>;

/// A round's day, and its own time if it has one.
pub(super) type RoundDay = (Date, Option<Time>);

pub(super) fn date(text: &str, at: Location<'_>) -> Result<Date, Error> {
    clock::date(text).ok_or_else(|| {
        at.error(format!("`{}` is not a date", shortened(text)))
            .with_help("write the year, the month and the day, as 2026-08-15")
    })
}

pub(super) fn time(text: &str, at: Location<'_>) -> Result<Time, Error> {
    clock::time(text).ok_or_else(|| {
        at.error(format!("`{}` is not a time of day", shortened(text)))
            .with_help("write it as 15:00")
    })
}

/// A day, with or without a time after it.
pub(super) fn day_and_time(text: &str, at: Location<'_>) -> Result<RoundDay, Error> {
    match text.trim().split_once([' ', 'T']).filter(|parts| parts.1.contains(':')) {
        Some((day, start)) => Ok((date(day, at)?, Some(time(start, at)?))),
        None => Ok((date(text.trim(), at)?, None)),
    }
}

/// Some, in order, and none twice.
pub(super) fn times(texts: &[String], at: Location<'_>) -> Result<Vec<Time>, Error> {
    at.at_most(texts.len(), limits::ROUNDS, "times")?;
    let mut times: Vec<Time> = Vec::new();
    for (index, text) in texts.iter().enumerate() {
        let time = time(text, at.item(index))?;
        if times.last().is_some_and(|&before| minute(time) <= minute(before)) {
            return Err(at.item(index).error(format!(
                "the times must be in order, and {text} is not after the one before"
            )));
        }
        times.push(time);
    }
    if times.is_empty() {
        return Err(at.error("`times` is empty").with_help("give some, or leave it out"));
    }
    Ok(times)
}

/// The minutes of the day in a list such as `["13:00", "18:00..19:00", "20:00.."]`.
pub(super) fn starts(
    texts: &[String],
    at: Location<'_>,
) -> Result<Vec<RangeInclusive<i64>>, Error> {
    at.at_most(texts.len(), limits::ROUNDS, "times")?;
    let range = |(index, text): (usize, &String)| {
        let at = at.item(index);
        let Some(ends) = text.split_once("..") else {
            return time(text, at).map(|time| minute(time)..=minute(time));
        };
        let end = |text: &str, open| {
            if text.trim().is_empty() { Ok(open) } else { time(text, at).map(minute) }
        };
        let range = end(ends.0, 0)?..=end(ends.1, 24 * 60)?;
        if range.is_empty() {
            Err(at.error(format!("`{text}` ends before it starts")))
        } else {
            Ok(range)
        }
    };
    texts.iter().enumerate().map(range).collect()
}

pub(super) fn weekday(text: &str, at: Location<'_>) -> Result<Weekday, Error> {
    clock::weekday(text)
        .ok_or_else(|| at.blame(unknown("day of the week", text, WEEKDAYS.into_iter())))
}

pub(super) fn days(texts: &[String], at: Location<'_>) -> Result<Days, Error> {
    let mut ranges = Vec::new();
    for (index, text) in texts.iter().enumerate() {
        let at = at.item(index);
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let (first, last) = (date(first, at)?, date(last, at)?);
        if last < first {
            return Err(at.error(format!("`{text}` ends before it starts")));
        }
        ranges.push((first, last));
    }
    ranges.sort_unstable();
    let mut merged = Days::new();
    for (first, last) in ranges {
        match merged.last_mut() {
            Some(range) if first <= *range.end() => {
                *range = *range.start()..=last.max(*range.end())
            }
            _ => merged.push(first..=last),
        }
    }
    Ok(merged)
}

/// The machine's own zones come first, as they are updated when a country changes its clocks.
fn time_zone(name: &str, installed: &TimeZoneDatabase) -> Result<TimeZone, Error> {
    let databases = [installed, &TimeZoneDatabase::bundled()];
    databases.iter().find_map(|database| database.get(name).ok()).ok_or_else(|| {
        let names = databases.iter().flat_map(|database| database.available());
        let known: BTreeSet<String> = names.map(|name| name.to_string()).collect();
        if known.iter().any(|name| name.contains('/')) {
            return unknown("time zone", name, known.iter().map(String::as_str));
        }
        Error::invalid(format!("this machine has no data for the time zone `{}`", shortened(name)))
            .with_help("install tzdata, or build matchday-model with its `calendar` feature")
    })
}

/// The calendar without its days, whose number is not known yet.
pub(super) fn clock(dates: &Dates, at: Location<'_>) -> Result<Calendar, Error> {
    let zone = |name: &String| {
        time_zone(name, jiff::tz::db()).map_err(|error| at.key("time-zone").blame(error))
    };
    Ok(Calendar {
        kick_off: dates.kick_off.as_ref().map(|text| time(text, at.key("kick-off"))).transpose()?,
        time_zone: dates.time_zone.as_ref().map(zone).transpose()?,
        minutes: at.key("minutes").within(dates.minutes.unwrap_or(120), 1, limits::GAME_MINUTES)?,
        ..Calendar::default()
    })
}

/// The days of the first `rounds` rounds or a few more, or all that a `list` has.
pub(super) fn round_days(
    dates: &Dates,
    rounds: usize,
    series: usize,
    at: Location<'_>,
) -> Result<Vec<RoundDay>, Error> {
    let stepped = dates.interval.is_some() || dates.holidays.is_some();
    let times = dates.times.as_ref().map(|texts| times(texts, at.key("times"))).transpose()?;
    let days = match (&dates.start, &dates.list) {
        (Some(start), None) => {
            let days = rounds.div_ceil(times.as_ref().map_or(1, Vec::len));
            let days = from_start(date(start, at.key("start"))?, dates, days, series, at)?;
            days.into_iter().map(|day| (day, None)).collect()
        }
        (None, Some(list)) if !stepped => from_list(list, at.key("list"))?,
        (None, None) if !stepped && times.is_none() => Vec::new(),
        (None, None) if stepped => return Err(at.error("`interval` and `holidays` need a `start`")),
        (None, None) => return Err(at.key("times").error("`times` need a `start` or a `list`")),
        _ => {
            return Err(at.key("list").error(
                "`list` gives every day, so it cannot go with `start`, `interval` or `holidays`",
            ));
        }
    };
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
pub(super) fn idle_holiday(dates: &Dates, rounds: &[Date], at: Location<'_>) -> Option<String> {
    let (start, last) = (clock::date(dates.start.as_ref()?)?, *rounds.last()?);
    dates.holidays.iter().flatten().enumerate().find_map(|(index, text)| {
        let holiday = days(std::slice::from_ref(text), at).ok()?.pop()?;
        (*holiday.end() < start || last < *holiday.start()).then(|| {
            at.item(index).warning(format!(
                "the holiday {text} is outside the season, which runs from {start} to {last}"
            ))
        })
    })
}

fn from_start(
    start: Date,
    dates: &Dates,
    rounds: usize,
    series: usize,
    at: Location<'_>,
) -> Result<Vec<Date>, Error> {
    let interval = at.key("interval").within(
        dates.interval.unwrap_or(7),
        series,
        limits::DAYS_BETWEEN_ROUNDS,
    )?;
    let holidays = days(dates.holidays.as_deref().unwrap_or_default(), at.key("holidays"))?;
    let steps = std::iter::successors(Some(start), |&day| Some(later(day, interval)));
    let steps = steps.take_while(|day| YEARS.contains(&day.year()));
    let days: Vec<Date> =
        steps.filter(|&day| !falls_on(&holidays, day, series)).take(rounds).collect();
    if days.len() < rounds {
        return Err(at.error(format!("the rounds run past the year {}", YEARS.end())));
    }
    Ok(days)
}

fn from_list(list: &[String], at: Location<'_>) -> Result<Vec<RoundDay>, Error> {
    at.at_most(list.len(), limits::ROUNDS, "rounds")?;
    let mut days: Vec<RoundDay> = Vec::new();
    for (index, text) in list.iter().enumerate() {
        let (at, text) = (at.item(index), text.trim());
        let (day, start) = day_and_time(text, at)?;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(feature = "calendar")]
    #[test]
    fn a_machine_without_zones_falls_back_on_the_bundled_ones() {
        let none = TimeZoneDatabase::none();
        let noon = jiff::civil::date(2027, 7, 1).at(12, 0, 0, 0);
        let moment = time_zone("Europe/London", &none).unwrap().to_timestamp(noon).unwrap();
        assert_eq!(moment.to_string(), "2027-07-01T11:00:00Z");
        let slip = time_zone("Europe/Londn", &none).unwrap_err();
        assert_eq!(slip.help(), Some("did you mean `Europe/London`?"));
    }

    #[cfg(all(target_os = "linux", not(feature = "calendar")))]
    #[test]
    fn without_any_zones_the_machine_is_blamed_and_not_the_name() {
        let error = time_zone("Europe/London", &TimeZoneDatabase::none()).unwrap_err();
        assert!(error.message().contains("this machine has no data"), "{error}");
    }
}

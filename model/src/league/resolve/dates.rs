//! Days and times as they are written.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::civil::{Date, Time, Weekday};
use jiff::tz::{TimeZone, TimeZoneDatabase};

use crate::league::Dates;
use crate::league::clock::{Calendar, later, minute};
use crate::league::read::Location;
use crate::text::clock::{self, WEEKDAYS};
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

/// Each day of a list that may hold ranges, in order.
pub(super) fn each_day(texts: &[String], at: Location<'_>) -> Result<Vec<Date>, Error> {
    let mut each = Vec::new();
    for range in days(texts, at)? {
        let days = std::iter::successors(Some(*range.start()), |&day| Some(later(day, 1)));
        each.extend(days.take_while(|day| range.contains(day)).take(limits::ROUNDS + 1));
        at.at_most(each.len(), limits::ROUNDS, &format!("days in `{}`", at.name))?;
    }
    Ok(each)
}

pub(super) fn weekdays(texts: &[String], at: Location<'_>) -> Result<Vec<Weekday>, Error> {
    texts.iter().enumerate().map(|(index, text)| weekday(text, at.item(index))).collect()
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

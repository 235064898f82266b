//! The days of the rounds, and dates as they are written.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::civil::{Date, Time};
use jiff::tz::{TimeZone, TimeZoneDatabase};

use crate::league::Dates;
use crate::league::read::Location;
use crate::league::resolved::{Calendar, falls_on, later};
use crate::text::{shortened, unknown};
use crate::{Error, limits};

/// Sorted, and no two overlap.
pub(super) type Days = Vec<RangeInclusive<Date>>;

/// Years that a calendar file can hold, with room for a long season after them.
const YEARS: RangeInclusive<i16> = 1000..=8999;

pub(super) fn date(text: &str, at: Location<'_>) -> Result<Date, Error> {
    let day =
        Date::strptime("%Y-%m-%d", text.trim()).ok().filter(|day| YEARS.contains(&day.year()));
    day.ok_or_else(|| {
        at.error(format!("`{}` is not a date", shortened(text)))
            .with_help("write the year, the month and the day, as 2026-08-15")
    })
}

pub(super) fn time(text: &str, at: Location<'_>) -> Result<Time, Error> {
    let formats = ["%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M%p"];
    formats.iter().find_map(|format| Time::strptime(format, text.trim()).ok()).ok_or_else(|| {
        at.error(format!("`{}` is not a time of day", shortened(text)))
            .with_help("write it as 15:00")
    })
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

/// The days of the first `rounds` rounds, or of fewer if a `list` ends first.
pub(super) fn round_days(
    dates: &Dates,
    rounds: usize,
    series: usize,
    at: Location<'_>,
) -> Result<Vec<Date>, Error> {
    let stepped = dates.interval.is_some() || dates.holidays.is_some();
    match (&dates.start, &dates.list) {
        (Some(start), None) => from_start(date(start, at.key("start"))?, dates, rounds, series, at),
        (None, Some(list)) if !stepped => from_list(list, at.key("list")),
        (None, None) if !stepped => Ok(Vec::new()),
        (None, None) => Err(at.error("`interval` and `holidays` need a `start`")),
        _ => Err(at.key("list").error(
            "`list` gives every day, so it cannot go with `start`, `interval` or `holidays`",
        )),
    }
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

fn from_list(list: &[String], at: Location<'_>) -> Result<Vec<Date>, Error> {
    at.at_most(list.len(), limits::ROUNDS, "rounds")?;
    let mut days: Vec<Date> = Vec::new();
    for (index, text) in list.iter().enumerate() {
        let day = date(text, at.item(index))?;
        if let Some(before) = days.last().filter(|&&before| day < before) {
            return Err(at
                .item(index)
                .error(format!("the days must be in order, and {day} is before {before}")));
        }
        days.push(day);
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

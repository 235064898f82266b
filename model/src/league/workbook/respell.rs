//! Puts the days and times that people type into the forms that the league file has.
//!
//! A cell that has such a form already, or that holds no day or time, is left as it is. The
//! league's own check then takes or refuses it.

use matchday_sheets::grid::Kind;
use matchday_sheets::when::dates::{self, DateOrder};
use matchday_sheets::when::{self, Parsed, standard, times};

use crate::Error;

pub(super) fn days(text: &str, order: Option<DateOrder>) -> Result<String, Error> {
    let day = |text: &str| {
        let (first, rest) = text.split_once([' ', 'T']).unwrap_or((text, ""));
        let is_standard = standard::date(first).is_some() && first.find('-') == Some(4);
        if is_standard && (rest.is_empty() || standard::time(rest).is_some()) {
            return Ok(Some(text.to_owned()));
        }
        let moment = dates::parse(text, order).map(Parsed::into_sure).transpose()?;
        Ok::<_, Error>(moment.map(|moment| match moment.time {
            Some(start) => format!("{} {}", moment.date, standard::written(start)),
            None => moment.date.to_string(),
        }))
    };
    let end = |text: &str| day(text).map(|day| day.unwrap_or_else(|| text.into()));
    match when::ends(text) {
        Some((first, last)) if text.contains("..") || day(last)?.is_some() => {
            Ok(format!("{}..{}", end(first)?, end(last)?))
        }
        _ => end(text),
    }
}

pub(super) fn times(text: &str, kind: Kind) -> Result<String, Error> {
    let end = |text: &str| match times::range_end(text).filter(|_| standard::time(text).is_none()) {
        Some(time) => standard::written(time),
        None => text.to_owned(),
    };
    // The league file's own ranges may be open, and each of their ends stands alone.
    if let Some((first, last)) = text.split_once("..") {
        return Ok(format!("{}..{}", end(first.trim()), end(last.trim())));
    }
    if let Some(range) = times::range(text, times::range_end) {
        return Ok(range.map(standard::written).join(".."));
    }
    let parsed = times::parse(text, kind).filter(|_| standard::time(text).is_none());
    Ok(parsed.map(Parsed::into_sure).transpose()?.map_or_else(|| text.into(), standard::written))
}

//! Times of day in the spellings that people and spreadsheets use, and their offsets from UTC.

use jiff::civil::Time;
use jiff::tz::Offset;

use super::values::number;
use crate::text::plain;

/// Where the hour begins in `… 19:30`, `… 19h30`, `… 7 pm` or `14.03.2026 19.30`.
pub(super) fn time_start(text: &str) -> Option<usize> {
    let after_digit = |at: &usize| text[..*at].trim_end().ends_with(|c: char| c.is_ascii_digit());
    let is_joint = |at: &usize| after_digit(at) && text[at + 1..].starts_with(char::is_numeric);
    let marks = [":", "h", "am", "pm"].into_iter();
    // Three Finnish months begin with an h.
    let is_mark = |at: &usize| after_digit(at) && !text[*at..].contains("kuu");
    let marks = marks.filter_map(|mark| text.match_indices(mark).map(|m| m.0).find(is_mark));
    let Some(mark) = marks.chain(text.match_indices('u').map(|m| m.0).find(is_joint)).min() else {
        let (day, last) = text.trim_end_matches(" uhr").rsplit_once(' ')?;
        let is_time = last.split_once('.').is_some_and(|(h, m)| h.len() <= 2 && m.len() == 2);
        let is_whole_day =
            day.split(|c: char| !c.is_ascii_digit()).filter(|n| !n.is_empty()).count() >= 2;
        return (is_time && is_whole_day && clock(last).is_some()).then_some(day.len() + 1);
    };
    Some(text[..mark].trim_end().trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').len())
}

/// Drops the word before the hour in `kl. 19.30` or `ore 19:30`.
pub(super) fn without_lead(text: &str) -> &str {
    let rest =
        ["klo", "kl", "godz", "ore", "om", "um"].iter().find_map(|word| text.strip_prefix(word));
    rest.map_or(text, |rest| rest.trim_start_matches(['.', ' ']))
}

/// A cell that holds a time of day, perhaps after a date.
pub(super) fn time_of_day(cell: &str) -> Option<Time> {
    let text = plain(cell);
    if let Some(fraction) = number(&text).filter(|n| (0.0..1.0).contains(n)) {
        return day_fraction(fraction);
    }
    // A spreadsheet takes 19.30 for a number, and drops its last 0.
    if number(&text).is_some() && text.rfind(['.', ',']).is_some_and(|at| at + 2 == text.len()) {
        return clock(&(text + "0"));
    }
    clock(without_lead(&text[time_start(&text).unwrap_or(0)..]))
}

pub(super) fn day_fraction(fraction: f64) -> Option<Time> {
    let minutes = (fraction * 1440.0).round() as i32;
    Time::new((minutes / 60) as i8, (minutes % 60) as i8, 0, 0).ok()
}

/// `19:30`, `19.30`, `1930`, `19h30`, `19:30:00+02:00`, `7:30 p.m.` or `7pm`.
pub(super) fn clock(text: &str) -> Option<Time> {
    let split_digits =
        |text: &'_ str| text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
    let (hour, rest) = text.split_at(split_digits(text));
    let (hour, minute) = match (hour.len(), rest.strip_prefix([':', '.', ',', 'h', 'u'])) {
        (3 | 4, _) if !rest.contains(char::is_numeric) => hour.split_at(hour.len() - 2),
        (_, Some(rest)) => (hour, &rest[..split_digits(rest)]),
        (_, None) => (hour, ""),
    };
    let hour: i8 = hour.parse().ok()?;
    let minute = match minute.len() {
        0 => 0,
        2 => minute.parse().ok()?,
        _ => return None,
    };
    let letters: String = rest.chars().filter(char::is_ascii_alphabetic).collect();
    let hour = match letters.get(..2) {
        Some("am") if hour <= 12 => hour % 12,
        Some("pm") if hour <= 12 => hour % 12 + 12,
        _ => hour,
    };
    Time::new(hour, minute, 0, 0).ok()
}

/// The offset that a cell or a heading gives its time: `Z`, `+02:00`, `UTC` or `GMT-5`.
pub(super) fn offset(text: &str) -> Option<Offset> {
    let text = plain(text).replace('−', "-");
    let signed = |rest: &str| {
        let sign = if rest.starts_with('-') { -1 } else { 1 };
        let digits = rest.strip_prefix(['+', '-'])?.split([' ', ')', ']', '[']).next()?;
        let time =
            clock(digits).filter(|_| digits.chars().all(|c| c.is_ascii_digit() || c == ':'))?;
        Offset::from_seconds(sign * time.duration_since(Time::MIN).as_secs() as i32).ok()
    };
    if let Some((_, rest)) = text.split_once("utc").or_else(|| text.split_once("gmt")) {
        return Some(signed(rest.trim_start()).unwrap_or(Offset::UTC));
    }
    if text.strip_suffix('z').is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit())) {
        return Some(Offset::UTC);
    }
    let start = time_start(&text)?;
    let (time, rest) = text[start..].split_at(text[start..].find(['+', '-'])?);
    // `19:00-21:00` is a stretch of time.
    let is_stamp = text[..start].ends_with('t') && text[..start - 1].ends_with(char::is_numeric)
        || time.matches(':').count() > rest.matches(':').count().max(1);
    signed(rest)
        .filter(|offset| rest.starts_with('+') || is_stamp && offset.seconds() >= -12 * 3600)
}

#[cfg(test)]
mod tests {
    use jiff::civil::time;

    use super::*;

    #[test]
    fn spellings_of_a_time() {
        let spellings = "19:30|19.30|19.3|19,30|1930|19u30|kl. 19.30|7:30 p.m.|0.8125|1899-12-31 \
            19:30:00|19:30 Uhr";
        for text in spellings.split('|') {
            assert_eq!(time_of_day(text), Some(time(19, 30, 0, 0)), "{text}");
        }
        assert_eq!(time_of_day("12:15 am"), Some(time(0, 15, 0, 0)));
        assert_eq!([time_of_day("25:00"), time_of_day("2026-03-14")], [None, None]);
    }

    #[test]
    fn offsets() {
        let minutes = |text| offset(text).map(|offset| offset.seconds() / 60);
        for text in
            ["2027-06-05T19:00:00Z", "19:00 UTC", "date_GMT", "19:00+00:00", "20270605T190000Z"]
        {
            assert_eq!(minutes(text), Some(0), "{text}");
        }
        for text in ["2027-06-05T19:00-05:00", "19:00:00 -0500", "Time (UTC-5)", "7pm GMT-05:00"] {
            assert_eq!(minutes(text), Some(-300), "{text}");
        }
        assert_eq!(minutes("2027-06-05 19:00+05:30"), Some(330));
        for text in
            ["09:00-11:00", "09:00:00-11:00:00", "2027-06-05", "Mar 27 2021 - 2:00pm", "Platz"]
        {
            assert_eq!(minutes(text), None, "{text}");
        }
    }
}

//! Times of day in the spellings that people and spreadsheets use, and their offsets from UTC.

use jiff::civil::{Time, date};
use jiff::tz::Offset;

use super::{Doubt, Parsed, standard};
use crate::grid::Kind;
use crate::text::plain;
use crate::values::number;

/// Where the hour begins in `… 19:30`, `… 19h30`, `… 7 pm` or `14.03.2026 19.30`.
pub fn time_start(text: &str) -> Option<usize> {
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
fn without_lead(text: &str) -> &str {
    let rest =
        ["klo", "kl", "godz", "ore", "om", "um"].iter().find_map(|word| text.strip_prefix(word));
    rest.map_or(text, |rest| rest.trim_start_matches(['.', ' ']))
}

/// A cell that holds a time and nothing else, under a heading that asks for one.
pub fn parse(cell: &str, kind: Kind) -> Option<Parsed<Time>> {
    numeric(cell, kind).or_else(|| marked(cell).map(Parsed::sure))
}

/// The time in a cell that may also hold a date, a zone or a remark.
pub fn time_of_day(cell: &str) -> Option<Time> {
    let text = plain(cell);
    let within = || clock(without_lead(&text[time_start(&text).unwrap_or(0)..]));
    numeric(&text, Kind::Text).map(|parsed| parsed.value).or_else(within)
}

/// A time with nothing else, and with a mark that tells it from a number.
pub fn marked(cell: &str) -> Option<Time> {
    let text = plain(cell.trim());
    let text = without_lead(&text);
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || ":.hu".contains(c));
    let half = rest.replace(['.', ' '], "");
    let hour_digits = text.chars().take_while(char::is_ascii_digit).count();
    let is_marked =
        text.len() > hour_digits && matches!(&*half, "" | "am" | "pm" | "h" | "uhr" | "uur" | "r");
    let is_plain = (1..=2).contains(&hour_digits) && text.matches('.').count() <= 1 + half.len();
    if text == "24:00" {
        return Some(Time::MIN);
    }
    // A spreadsheet may export a time as one of a day in 1899.
    (is_marked && is_plain || text.starts_with("1899-")).then(|| time_of_day(text))?
}

/// A time that is [`marked`], or written as 1930. In a range, 1 or 19 might be a round.
pub fn range_end(text: &str) -> Option<Time> {
    if text.len() == 4 && is_digits(text) { clock(text) } else { marked(text) }
}

/// The first and the last time of `13:00-15:00`, `13-15:00` or `1 to 3pm`, each read by `end`.
pub fn range(text: &str, end: fn(&str) -> Option<Time>) -> Option<[Time; 2]> {
    let text = plain(text);
    let (first, last) = super::ends(&text)?;
    let last_time = end(last)?;
    // In "1-3pm" the first hour is in the afternoon too, but not in "11-1pm".
    let in_afternoon = (last.contains('p') && !first.contains('m'))
        .then(|| marked(&format!("{first}pm")).filter(|&first| first < last_time));
    let first =
        in_afternoon.flatten().or_else(|| end(first)).or_else(|| marked(&format!("{first}:00")));
    Some([first?, last_time])
}

/// The number that was typed into a cell. In one that shows times, 19.30 or 1930 has become so many
/// days from the start of 1900.
pub fn typed_number(cell: &str, kind: Kind) -> Option<f64> {
    if kind != Kind::Moment {
        return number(cell);
    }
    let (day, start) = cell.split_once(' ').unwrap_or((cell, "00:00"));
    let day = standard::date(day).filter(|day| day.year() < 1907)?;
    // Spreadsheets count a 29 February 1900.
    let days = (day - date(1899, 12, 31)).get_days() + i32::from(day >= date(1900, 3, 1));
    let minutes = standard::time(start)?.duration_since(Time::MIN).as_mins();
    Some(f64::from(days) + minutes as f64 / 1440.0)
}

/// 19.3 and 1930 are half past seven, and so is 0.8125, as a part of a day.
fn numeric(cell: &str, kind: Kind) -> Option<Parsed<Time>> {
    if (3..=4).contains(&cell.len()) && is_digits(cell) {
        return clock(cell).map(Parsed::sure);
    }
    let number = typed_number(cell, kind)?;
    let hundredths = number.fract() * 100.0;
    let (hour, minute) = match number {
        0.0..1.0 => return day_fraction(number).map(Parsed::sure),
        1.0..24.0 if (hundredths - hundredths.round()).abs() < 0.05 => (number, hundredths.round()),
        100.0..2400.0 if hundredths == 0.0 => (number / 100.0, number % 100.0),
        _ => return None,
    };
    let (hour, minute) = (hour as i8, minute as i8);
    // A spreadsheet shows 19.50 as 19.5, which is also half past seven in hours.
    let doubt = (hundredths == 50.0 && !cell.ends_with("50")).then(|| Doubt {
        question: format!("{number} could be {hour}:30 or {hour}:50"),
        help: "write it with a colon",
    });
    Some(Parsed { value: Time::new(hour, minute, 0, 0).ok()?, doubt })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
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
pub fn offset(text: &str) -> Option<Offset> {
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
    fn a_number_is_a_time_unless_it_is_a_half() {
        let read = |cell, kind| parse(cell, kind).map(Parsed::into_sure);
        assert_eq!(read("1900-01-19 07:12", Kind::Moment), Some(Ok(time(19, 30, 0, 0))));
        assert_eq!(read("19.50", Kind::Text), Some(Ok(time(19, 50, 0, 0))));
        for (cell, kind) in [("19.5", Kind::Number), ("1900-01-19 12:00", Kind::Moment)] {
            let doubt = read(cell, kind).unwrap().unwrap_err();
            assert_eq!(doubt.question, "19.5 could be 19:30 or 19:50");
        }
        assert_eq!([read("19.305", Kind::Number), read("7 or 8pm", Kind::Text)], [None, None]);
    }

    #[test]
    fn one_pm_may_serve_both_ends_of_a_range() {
        let hours = |text| range(text, range_end).map(|ends| ends.map(Time::hour));
        assert_eq!(hours("1-3pm"), Some([13, 15]));
        assert_eq!(hours("11 to 1PM"), Some([11, 13]));
        assert_eq!(hours("1800 – 2000"), Some([18, 20]));
        assert_eq!(hours("1-6"), None);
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

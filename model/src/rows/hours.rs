//! Hours of the day, as tables of availability give them.

use jiff::civil::Time;

use super::dates;
use super::languages::weekday;
use super::times::{time_of_day, without_lead};
use crate::text::plain;

/// Part of a day, in the terms of `unavailable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hours {
    /// The matches that start then.
    Start(Time),
    Span {
        after: Option<Time>,
        before: Option<Time>,
    },
}

impl Hours {
    /// `None` for the whole day.
    pub(super) fn span(after: Option<Time>, before: Option<Time>) -> Option<Self> {
        let after = after.filter(|&after| after != Time::MIN);
        // Hours that run past midnight last for the rest of their day.
        let before = before.filter(|&before| before > after.unwrap_or(Time::MIN));
        (after.is_some() || before.is_some()).then_some(Self::Span { after, before })
    }

    /// The other hours of the day.
    pub(super) fn others(self) -> Option<Self> {
        let Self::Span { after, before } = self else { return None };
        Some(Self::Span { after: before, before: after })
    }
}

/// `16:00`, `4pm`, `13:00-15:00`, `1 to 3pm`, `after 19:00`, `until 6pm`, `am` or `pm`.
pub(super) fn hours(cell: &str) -> Option<Hours> {
    const NOON: Option<Time> = Some(Time::constant(12, 0, 0, 0));
    let text = plain(cell).replace(['–', '—'], "-").replace(" to ", "-").replace("..", "-");
    let text = text.trim_matches([' ', '(', ')']);
    let after_any = |words: &[&str]| words.iter().find_map(|word| text.strip_prefix(word));
    if matches!(text, "am" | "morning" | "mornings") {
        Hours::span(None, NOON)
    } else if text == "pm" {
        Hours::span(NOON, None)
    } else if let Some((first, last)) = text.trim_start_matches("from ").split_once('-') {
        if first.matches(':').count() == 2 && last.matches(':').count() < 2 {
            // `13:00:00-05:00` is one time, with its offset.
            return time(first).map(Hours::Start);
        }
        let last_time = time(last)?;
        // In "1-3pm" the first hour is in the afternoon too, but not in "11-1pm".
        let in_afternoon = (last.contains('p') && !first.contains('m'))
            .then(|| time(&format!("{first}pm")).filter(|&first| first < last_time));
        let first = in_afternoon.flatten().or_else(|| time(first));
        let first = first.or_else(|| time(&format!("{}:00", text.split('-').next()?.trim())))?;
        Hours::span(Some(first), Some(last_time))
    } else if let Some(rest) = after_any(&["after ", "from "]) {
        Hours::span(Some(time(rest)?), None)
    } else if let Some(rest) = after_any(&["before ", "until ", "till "]) {
        Hours::span(None, Some(time(rest)?))
    } else {
        time(text.trim_start_matches("at ")).map(Hours::Start)
    }
}

/// A time with nothing else, and with a mark that tells it from a number.
pub(crate) fn time(cell: &str) -> Option<Time> {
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

/// Parts a cell such as `17/04/2027 1-4pm` or `Monday after 19:00` into its day and its hours.
pub(super) fn split(cell: &str) -> (&str, Option<Hours>) {
    let part = |(at, _)| {
        let day = cell[..at].trim_end_matches([' ', ',', '-', '–', '@', ':']);
        let is_day = weekday(day).is_some() || dates::is_date(day) && !day.contains(':');
        Some((day, Some(hours(&cell[at..]).filter(|_| is_day)?)))
    };
    let parts = cell.match_indices(' ').take(8).find_map(part);
    // A spreadsheet shows a date that has no time as midnight.
    parts.filter(|parts| parts.1 != Some(Hours::Start(Time::MIN))).unwrap_or((cell, None))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_with_hours() {
        let at = |hour| Some(Time::constant(hour, 0, 0, 0));
        let span = |after, before| Some(Hours::Span { after, before });
        let cells = [
            ("04-17-2027 4pm", "04-17-2027", at(16).map(Hours::Start)),
            ("Apr 17 2027 - 4:00 p.m.", "Apr 17 2027", at(16).map(Hours::Start)),
            ("17.04.2027 13.00 – 16.00", "17.04.2027", span(at(13), at(16))),
            ("17 Apr 2027 (1-4pm)", "17 Apr 2027", span(at(13), at(16))),
            ("2027-04-17 11 to 1pm", "2027-04-17", span(at(11), at(13))),
            ("2027-04-17 10pm-1am", "2027-04-17", span(at(22), None)),
            ("2027-04-17 13:00:00-05:00", "2027-04-17", at(13).map(Hours::Start)),
            ("Mondays after 19h", "Mondays", span(at(19), None)),
            ("Sábado am", "Sábado", span(None, at(12))),
            ("17 April 2027", "17 April 2027", None),
            ("Sat 17.04.27", "Sat 17.04.27", None),
            ("Sat 17-04-2027", "Sat 17-04-2027", None),
            ("2027-04-17 00:00:00", "2027-04-17 00:00:00", None),
            ("Rounds 3-5", "Rounds 3-5", None),
        ];
        for (cell, day, hours) in cells {
            assert_eq!(split(cell), (day, hours), "{cell}");
        }
    }
}

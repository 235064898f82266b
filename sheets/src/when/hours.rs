//! Hours of the day, as tables of availability give them.

use jiff::civil::Time;

use super::dates;
use super::languages::weekday;
use super::times::{self, marked};
use crate::text::plain;

/// Part of a day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hours {
    /// What starts then.
    Start(Time),
    /// The hours between two times, either of which may be left open.
    Span {
        /// When they begin.
        after: Option<Time>,
        /// When they end.
        before: Option<Time>,
    },
}

impl Hours {
    /// `None` for the whole day.
    pub fn span(after: Option<Time>, before: Option<Time>) -> Option<Self> {
        let after = after.filter(|&after| after != Time::MIN);
        // Hours that run past midnight last for the rest of their day.
        let before = before.filter(|&before| before > after.unwrap_or(Time::MIN));
        (after.is_some() || before.is_some()).then_some(Self::Span { after, before })
    }

    /// The other hours of the day.
    pub fn others(self) -> Option<Self> {
        let Self::Span { after, before } = self else { return None };
        Some(Self::Span { after: before, before: after })
    }
}

/// `16:00`, `4pm`, `13:00-15:00`, `1 to 3pm`, `after 19:00`, `until 6pm`, `am` or `pm`.
pub fn hours(cell: &str) -> Option<Hours> {
    const NOON: Option<Time> = Some(Time::constant(12, 0, 0, 0));
    let text = plain(cell);
    let text = text.trim_matches([' ', '(', ')']);
    let after_any = |words: &[&str]| words.iter().find_map(|word| text.strip_prefix(word));
    if matches!(text, "am" | "morning" | "mornings") {
        Hours::span(None, NOON)
    } else if text == "pm" {
        Hours::span(NOON, None)
    } else if let Some((first, last)) = super::ends(text.trim_start_matches("from ")) {
        if first.matches(':').count() == 2 && last.matches(':').count() < 2 {
            // `13:00:00-05:00` is one time, with its offset.
            return marked(first).map(Hours::Start);
        }
        let [first, last] = times::range(text.trim_start_matches("from "), marked)?;
        Hours::span(Some(first), Some(last))
    } else if let Some(rest) = after_any(&["after ", "from "]) {
        Hours::span(Some(marked(rest)?), None)
    } else if let Some(rest) = after_any(&["before ", "until ", "till "]) {
        Hours::span(None, Some(marked(rest)?))
    } else {
        marked(text.trim_start_matches("at ")).map(Hours::Start)
    }
}

/// Parts a cell such as `17/04/2027 1-4pm` or `Monday after 19:00` into its day and its hours.
pub fn split(cell: &str) -> (&str, Option<Hours>) {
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

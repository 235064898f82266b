//! Days and times in the few forms that programs write, and that nobody can misread.

use std::ops::RangeInclusive;

use jiff::civil::{Date, Time, Weekday};

/// Years that a calendar file can hold, with room for a long season after them.
pub const YEARS: RangeInclusive<i16> = 1000..=8999;

/// From Monday.
pub const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// As 2026-08-15.
pub fn date(text: &str) -> Option<Date> {
    Date::strptime("%Y-%m-%d", text.trim()).ok().filter(|day| YEARS.contains(&day.year()))
}

/// As 15:00, 15:00:30 or 3:00 pm.
pub fn time(text: &str) -> Option<Time> {
    let formats = ["%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M%p"];
    formats.iter().find_map(|format| Time::strptime(format, text.trim()).ok())
}

/// Its English name or the first three letters or more of that, in any case, with or without an `s`.
pub fn weekday(text: &str) -> Option<Weekday> {
    let text = text.trim().to_lowercase();
    let is_meant = |name: &&str| text.len() >= 3 && (name.to_lowercase() + "s").starts_with(&text);
    Weekday::from_monday_zero_offset(WEEKDAYS.iter().position(is_meant)? as i8).ok()
}

/// As 15:00, with the seconds only if there are any.
pub fn written(time: Time) -> String {
    match time.second() {
        0 => format!("{:02}:{:02}", time.hour(), time.minute()),
        second => format!("{:02}:{:02}:{second:02}", time.hour(), time.minute()),
    }
}

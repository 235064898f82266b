//! Published calendars, read as a subscriber's program would read them.

use std::collections::BTreeMap;
use std::path::Path;

use super::game::{DAY, day, minute};
use crate::sandbox::files_in;

/// The events of one file, by UID.
pub type Calendar = BTreeMap<String, Event>;

#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    pub teams: [String; 2],
    /// The start and the end are in minutes from the start of day 0.
    pub start: i64,
    pub end: i64,
    pub location: String,
    pub description: String,
    pub sequence: u64,
    pub is_cancelled: bool,
}

impl Event {
    pub fn day(&self) -> i64 {
        self.start.div_euclid(DAY)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

/// The calendars of a folder, by the name of the file.
pub fn calendars(folder: &Path) -> BTreeMap<String, Calendar> {
    let read = |(name, bytes)| (name, calendar(&String::from_utf8(bytes).unwrap()));
    files_in(folder).into_iter().map(read).collect()
}

fn calendar(text: &str) -> Calendar {
    let mut events = Calendar::new();
    for lines in text.replace("\r\n ", "").split("BEGIN:VEVENT\r\n").skip(1) {
        let values: BTreeMap<_, _> = lines.lines().filter_map(|it| it.split_once(':')).collect();
        let (home, away) = values["SUMMARY"].split_once(" v ").unwrap();
        let event = Event {
            teams: [home, away].map(String::from),
            start: moment(values["DTSTART"]),
            end: moment(values["DTEND"]),
            location: values["LOCATION"].into(),
            description: values["DESCRIPTION"].into(),
            sequence: values["SEQUENCE"].parse().unwrap(),
            is_cancelled: values.get("STATUS") == Some(&"CANCELLED"),
        };
        assert_eq!(events.insert(values["UID"].into(), event), None, "a UID comes twice");
    }
    events
}

/// Reads a local time such as `20210911T150000`.
fn moment(text: &str) -> i64 {
    let date = format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..8]);
    day(&date) * DAY + minute(&format!("{}:{}", &text[9..11], &text[11..13]))
}

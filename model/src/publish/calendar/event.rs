//! Calendars and their events, as they are written and read back.

use jiff::Timestamp;

use super::lines::{self, Lines};
use crate::text::clean;

pub(super) const IN_UTC: &str = "%Y%m%dT%H%M%SZ";
const PRODUCT: &str = "-//Matchday//EN";
const SEASON: &str = "X-MATCHDAY-SEASON";
const FILE: &str = "X-MATCHDAY-FILE";
const ID: &str = "X-MATCHDAY-ID";
const GAME: &str = "X-MATCHDAY-GAME";
/// SEQUENCE counts seconds from the start of 2025, which fits its 31 bits until 2093.
const SEQUENCE_ZERO: i64 = 1_735_689_600;

#[derive(Clone, Debug, Default)]
pub(super) struct Calendar {
    pub name: String,
    /// The first day of its season, as 20270306.
    pub season: String,
    /// The name of its file, if its owner has been renamed since that was chosen.
    pub file_name: Option<String>,
    pub events: Vec<Event>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Event {
    pub uid: String,
    /// `None` if Matchday 0.1.0 wrote it.
    pub game: Option<GameId>,
    pub details: Details,
    pub revision: Revision,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct GameId {
    /// The id of its match.
    pub id: String,
    /// Its place in the match's series, from 1.
    pub number: usize,
}

/// All that a reader sees of an event.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Details {
    pub summary: String,
    pub description: String,
    pub location: String,
    /// A day, as 20270306, with any time after it.
    pub start: String,
    pub end: String,
    pub is_cancelled: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Revision {
    pub sequence: i32,
    pub modified: String,
}

impl Revision {
    /// The clock sets the sequence, so that it rises even where the last one is not known.
    pub fn at(now: Timestamp) -> Self {
        let sequence = (now.as_second() - SEQUENCE_ZERO).clamp(0, i32::MAX.into()) as i32;
        Self { sequence, modified: now.strftime(IN_UTC).to_string() }
    }
}

impl Event {
    /// The same revision as `earlier` if nothing has changed, and else a later one.
    pub fn following(mut self, earlier: &Self, now: &Revision) -> Self {
        let last = &earlier.revision;
        self.revision = if self.details == earlier.details {
            last.clone()
        } else {
            let sequence = now.sequence.max(last.sequence.saturating_add(1));
            Revision { sequence, modified: (&now.modified).max(&last.modified).clone() }
        };
        self
    }

    pub fn cancelled(&self) -> Self {
        let mut event = self.clone();
        event.details.is_cancelled = true;
        event
    }

    /// Its summary without the number of its game, as in "Ash v Elm".
    pub fn teams(&self) -> &str {
        let summary = &self.details.summary;
        summary.rsplit_once(" (game ").map_or(summary, |(teams, _)| teams)
    }

    /// Each way to read a host and a visitor in its summary, as a name may have a " v " of its own.
    pub fn sides(&self) -> impl Iterator<Item = [&str; 2]> {
        let teams = self.teams();
        teams.match_indices(" v ").map(move |(at, v)| [&teams[..at], &teams[at + v.len()..]])
    }

    /// The round that its description gives.
    pub fn round(&self) -> &str {
        let heading = self.details.description.split("\nReferee").next().unwrap_or_default();
        heading.rsplit(' ').next().unwrap_or_default()
    }

    /// The places of the crew that its description gives.
    pub fn crew(&self) -> impl Iterator<Item = &str> {
        let line = self.details.description.split_once("\nReferee").map_or("", |(_, line)| line);
        line.split_once(": ").into_iter().flat_map(|(_, places)| places.split("; "))
    }

    fn write(&self, lines: &mut Lines) {
        let Self { uid, game, details, revision } = self;
        let all_day = if details.start.contains('T') { "" } else { ";VALUE=DATE" };
        lines.add("BEGIN", "VEVENT");
        // Without a METHOD, DTSTAMP is when the event was last revised (RFC 5545, 3.8.7.2).
        lines.add("DTSTAMP", &revision.modified);
        lines.add("DESCRIPTION", &details.description);
        lines.add(&format!("DTEND{all_day}"), &details.end);
        lines.add(&format!("DTSTART{all_day}"), &details.start);
        lines.add("LAST-MODIFIED", &revision.modified);
        if !details.location.is_empty() {
            lines.add("LOCATION", &details.location);
        }
        lines.add("SEQUENCE", &revision.sequence.to_string());
        if details.is_cancelled {
            lines.add("STATUS", "CANCELLED");
        }
        lines.add("SUMMARY", &details.summary);
        lines.add("UID", uid);
        if let Some(GameId { id, number }) = game {
            lines.add(ID, id);
            if *number > 1 {
                lines.add(GAME, &number.to_string());
            }
        }
        lines.add("END", "VEVENT");
    }

    fn set(&mut self, key: &str, value: String) {
        match key {
            "DESCRIPTION" => self.details.description = value,
            "DTEND" => self.details.end = value,
            "DTSTART" => self.details.start = value,
            "DTSTAMP" | "LAST-MODIFIED" => self.revision.modified = value,
            "LOCATION" => self.details.location = clean(&value),
            "SEQUENCE" => self.revision.sequence = value.parse().unwrap_or(0),
            "STATUS" => self.details.is_cancelled = value == "CANCELLED",
            "SUMMARY" => self.details.summary = clean(&value),
            "UID" => self.uid = value,
            ID => self.game = Some(GameId { id: clean(&value), number: 1 }),
            GAME => self.game.iter_mut().for_each(|game| game.number = value.parse().unwrap_or(1)),
            _ => {}
        }
    }

    fn is_whole(&self) -> bool {
        [&self.uid, &self.details.start, &self.details.end, &self.revision.modified]
            .iter()
            .all(|text| !text.is_empty())
    }
}

impl Calendar {
    /// `None` unless Matchday wrote it.
    pub fn read(text: &str) -> Option<Self> {
        let (mut calendar, mut is_ours, mut open) = (Self::default(), false, None);
        for (key, value) in lines::read(text) {
            match (key.as_str(), &mut open) {
                ("BEGIN", _) if value == "VEVENT" => open = Some(Event::default()),
                ("END", _) if value == "VEVENT" => {
                    calendar.events.extend(open.take().filter(Event::is_whole));
                }
                (_, Some(event)) => event.set(&key, value),
                ("PRODID", None) => is_ours = value == PRODUCT,
                ("NAME", None) => calendar.name = clean(&value),
                (SEASON, None) => calendar.season = value,
                (FILE, None) => calendar.file_name = Some(value),
                _ => {}
            }
        }
        is_ours.then_some(calendar)
    }

    pub fn write(&self) -> String {
        let mut lines = Lines::default();
        lines.add("BEGIN", "VCALENDAR");
        lines.add("VERSION", "2.0");
        lines.add("PRODID", PRODUCT);
        lines.add("CALSCALE", "GREGORIAN");
        lines.add("NAME", &self.name);
        lines.add("X-WR-CALNAME", &self.name);
        lines.add("REFRESH-INTERVAL;VALUE=DURATION", "PT6H");
        lines.add("X-PUBLISHED-TTL", "PT6H");
        lines.add(SEASON, &self.season);
        self.file_name.iter().for_each(|name| lines.add(FILE, name));
        self.events.iter().for_each(|event| event.write(&mut lines));
        if self.events.is_empty() {
            write_utc(&mut lines);
        }
        lines.add("END", "VCALENDAR");
        lines.into_text()
    }
}

/// A calendar must have a component, and a time zone is the one that shows nothing.
fn write_utc(lines: &mut Lines) {
    lines.add("BEGIN", "VTIMEZONE");
    lines.add("TZID", "UTC");
    lines.add("BEGIN", "STANDARD");
    lines.add("DTSTART", "19700101T000000");
    lines.add("TZOFFSETFROM", "+0000");
    lines.add("TZOFFSETTO", "+0000");
    lines.add("END", "STANDARD");
    lines.add("END", "VTIMEZONE");
}

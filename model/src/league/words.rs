//! Phrases for a league's matches, teams and referees.

use std::ops::RangeInclusive;

use jiff::civil::{Date, Weekday};

use super::clock::{Booking, Narrowing, Places, TallyKey};
use super::requirement::Cell;
use super::{League, Venue};
use crate::Error;
use crate::message::Pointer;
use crate::text::{clock, words};

impl Venue {
    pub(crate) fn game_noun(self) -> &'static str {
        match self {
            Venue::Home => "home game",
            Venue::Away => "away game",
            Venue::Any => "game",
        }
    }
}

impl League {
    /// `under [season]`, or `on the sheet Season` if this league is a workbook.
    pub(crate) fn section(&self, key: &'static str) -> String {
        let pointer = Pointer::Section(key);
        self.wording.and_then(|wording| wording(&pointer)).unwrap_or_else(|| pointer.to_string())
    }

    /// Words an error for the kind of file that this league is.
    pub(crate) fn worded(&self, error: Error) -> Error {
        error.worded(&|pointer| self.wording?(pointer))
    }

    /// The host and the visitor, as they are in this round.
    pub(crate) fn names_in(&self, cell: Cell, round: usize) -> [&str; 2] {
        [cell.home, cell.away].map(|team| self.teams[team].in_round(round).name.as_str())
    }

    /// "A v B in round 3".
    pub(crate) fn match_words(&self, cell: Cell) -> String {
        let [home, away] = self.names_in(cell, cell.round);
        format!("{home} v {away} in round {}", cell.round + 1)
    }

    /// "A v B in round 3 on 2027-05-01 at 10:00", with what is known of that.
    pub(crate) fn booked_words(&self, cell: Cell, booking: &Booking) -> String {
        self.match_words(cell) + &self.time_words(booking)
    }

    pub(crate) fn time_words(&self, booking: &Booking) -> String {
        let day = booking.day.map(|day| format!(" on {day}"));
        let start = booking.start.map(|start| format!(" at {}", clock::written(start)));
        day.unwrap_or_default() + &start.unwrap_or_default()
    }

    /// " at 18:30 on court 1", for the matches that one count of a rule takes.
    pub(crate) fn tally_words(&self, by: &Narrowing, key: TallyKey) -> String {
        let time = |minute: i64| format!("{:02}:{:02}", minute / 60, minute % 60);
        let range = |range: &RangeInclusive<i64>| match (*range.start(), *range.end()) {
            (first, last) if first == last => time(first),
            (first, last) => format!("{} to {}", time(first), time(last)),
        };
        let starts = by.starts.as_ref().map(|all| words::list(all.iter().map(range)));
        let names = |places: &Places, one: Option<usize>, all: &Option<Vec<usize>>| {
            let numbers = one.map(|one| vec![one]).or(all.clone())?;
            let name = |&number: &usize| match (places.name(number), self.teams.get(number)) {
                (Some(name), _) => name.to_owned(),
                (None, Some(host)) if std::ptr::eq(places, &self.calendar.grounds) => {
                    format!("the ground of {}", host.name)
                }
                _ => "another".to_owned(),
            };
            Some(words::list(numbers.iter().map(name)))
        };
        let weekday =
            |day: &Weekday| format!("{}s", clock::WEEKDAYS[day.to_monday_zero_offset() as usize]);
        let days = |days: &RangeInclusive<Date>| match (days.start(), days.end()) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first} to {last}"),
        };
        let parts = [
            (" on", by.weekdays.as_ref().map(|all| words::list(all.iter().map(weekday)))),
            (" on", by.days.as_ref().map(|own| words::list(own.0.iter().map(days)))),
            match by.each_days {
                Some(length @ 2..) => {
                    (" in", key.day.map(|day| format!("the {length} days from {day}")))
                }
                _ => (" on", key.day.map(|day| day.to_string())),
            },
            (" at", key.start.map(time).or(starts)),
            (" on court", names(&self.calendar.courts, key.court, &by.courts)),
            (" at", names(&self.calendar.grounds, key.ground, &by.grounds)),
        ];
        parts
            .into_iter()
            .filter_map(|(lead, what)| Some(format!("{lead} {}", what?)))
            .collect::<Vec<_>>()
            .concat()
    }

    pub(crate) fn team_list(&self, teams: &[usize]) -> Vec<String> {
        teams.iter().map(|&team| self.teams[team].name.clone()).collect()
    }

    pub(crate) fn referee_list(&self, referees: &[usize]) -> Vec<String> {
        referees.iter().map(|&referee| self.referees[referee].name.clone()).collect()
    }
}

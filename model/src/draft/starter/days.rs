//! The days of a new league's rounds.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::Date;

use super::Shape;
use super::shapes::{Layout, weekday};
use crate::draft::rules::only_if;
use crate::league::{Dates, League, Team};
use crate::text::clock;
use crate::{Error, limits};

/// What is known of the days.
#[derive(Clone, Debug, Default)]
pub(super) struct Days {
    pub start: Option<String>,
    pub end: Option<String>,
    pub weekdays: Vec<String>,
    /// Days that have a round beside the regular ones.
    pub extra: Vec<String>,
    /// The teams' home dates make the rounds.
    pub are_home_dates: bool,
}

impl Days {
    /// Refuses days on which the teams could not play their season.
    pub fn check(&self, teams: &[Team]) -> Result<(), Error> {
        let weekdays: Vec<_> =
            self.weekdays.iter().map(|day| weekday(day)).collect::<Result<_, _>>()?;
        if self.end.is_some() && self.start.is_none() {
            return Err(Error::invalid("a season with an end needs a start")
                .with_help("give its first day with --start"));
        }
        for team in teams.iter().filter(|_| !weekdays.is_empty()) {
            let (Some(day), name) = (&team.day, &team.name) else { continue };
            if !weekdays.contains(&weekday(day)?) {
                return Err(Error::invalid(format!("{name} hosts on {day}, which has no round"))
                    .with_help("add that day to --weekdays, or leave --weekdays out"));
            }
            if self.end.is_none() {
                return Err(Error::invalid(format!(
                    "{name} hosts only on {day}, so a season on weekdays needs an end"
                ))
                .with_help("give its last day with --end, or leave --weekdays out"));
            }
        }
        Ok(())
    }

    /// Gives each of the teams' home dates a round, in a season of at least `rounds` weeks.
    pub fn covering(&self, teams: &[Team], shape: Option<Shape>, rounds: usize) -> Self {
        let listed = teams.iter().flat_map(|team| &team.home_dates).flatten();
        let days: BTreeSet<_> = listed.filter_map(|day| clock::date(day)).collect();
        let Some((&first, &last)) = days.first().zip(days.last()) else { return self.clone() };
        let is_open = self.start.is_none() && self.end.is_none() && self.weekdays.is_empty();
        if is_open && shape.is_none() && teams.iter().all(|team| team.home_dates.is_some()) {
            return Self { are_home_dates: true, ..Self::default() };
        }
        let start = self.start.clone().unwrap_or_else(|| first.to_string());
        let weeks = (rounds.clamp(1, limits::ROUNDS) as i64 - 1).weeks();
        let enough = clock::date(&start).map_or(last, |start| start.saturating_add(weeks));
        let end = self.end.clone().unwrap_or_else(|| last.max(enough).to_string());
        let season = clock::date(&start)..=clock::date(&end);
        let extra = days.into_iter().filter(|&day| season.contains(&Some(day)));
        let extra = extra.map(|day| day.to_string()).collect();
        Self { start: Some(start), end: Some(end), extra, ..self.clone() }
    }

    /// Whether the days decide the number of rounds, so that none are spare.
    pub fn give_the_rounds(&self) -> bool {
        self.end.is_some() || self.are_home_dates
    }

    /// By default a Saturday, or the Monday of a week of evenings.
    pub fn first(&self, shape: Option<Shape>) -> &str {
        self.start.as_deref().unwrap_or(match shape {
            None => "2026-08-15",
            Some(Shape::Festival) => "2027-05-01",
            Some(Shape::HomeNights | Shape::CentralVenue) => "2027-10-04",
        })
    }

    pub fn first_date(&self, shape: Option<Shape>) -> Option<Date> {
        clock::date(self.first(shape)).filter(|_| !self.are_home_dates)
    }

    /// The section `[dates]`, which is a comment in a league that needs none.
    pub fn section(&self, shape: Option<Shape>, layout: &Layout, is_needed: bool) -> String {
        const KICK_OFF: &str = "# kick-off = \"15:00\"\n";
        const ZONE: &str = "# time-zone = \"Europe/London\"\n";
        if self.are_home_dates {
            return format!(
                "\n# Each of the teams' `home-dates` has a round.\n[dates]\n{KICK_OFF}{ZONE}"
            );
        }
        let dates = Dates {
            start: Some(self.first(shape).into()),
            end: self.end.clone(),
            weekdays: Some(self.weekdays.clone()).filter(|days| !days.is_empty()),
            extra: Some(self.extra.clone()).filter(|days| !days.is_empty()),
            ..layout.dates.clone()
        };
        let table = super::sections(&League::builder().dates(dates));
        let interval = if self.weekdays.is_empty() { layout.interval } else { "" };
        match shape {
            Some(_) => [&table, interval, layout.more_dates, ZONE].concat(),
            None => only_if(is_needed || self.start.is_some(), table + interval) + KICK_OFF + ZONE,
        }
    }
}

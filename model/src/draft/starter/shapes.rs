//! The times and places of a new league.

use std::collections::HashMap;

use jiff::civil::Weekday;

use super::length::{Size, Squeeze, leg_of};
use crate::draft::rules::{WEAK, only_if, wish};
use crate::league::{Dates, LeagueBuilder, Slots};
use crate::text::{clock, shortened};
use crate::{Error, limits};

/// When and where the matches of a new league are played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Each team hosts on its own day of the week.
    HomeNights,
    /// One round a week at one venue, where the solver picks each match's court and time.
    CentralVenue,
    /// One round after another, all day, at one venue.
    Festival,
}

/// What the user has said of the shape.
#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub shape: Option<Shape>,
    pub courts: Option<usize>,
    pub times: Vec<String>,
    pub nights: Vec<String>,
}

/// What a shape adds to the league file, beside its lists.
#[derive(Default)]
pub(super) struct Layout {
    /// Lines of `[season]`.
    pub season: String,
    pub dates: Dates,
    /// The lines of `[dates]` that space the rounds, unless they are on weekdays.
    pub interval: &'static str,
    /// Further lines of `[dates]`.
    pub more_dates: &'static str,
    pub squeeze: Option<Squeeze>,
    pub rules: String,
    pub notes: Vec<String>,
}

const WEEKLY: &str = "interval = 7\n";

impl Options {
    /// Adds the shape's lists to `league`.
    pub fn lay_out(&self, league: &mut LeagueBuilder, size: &Size) -> Result<Layout, Error> {
        self.check()?;
        Ok(match self.shape {
            None => Layout { interval: WEEKLY, ..Layout::default() },
            Some(Shape::HomeNights) => self.home_nights(league, size),
            Some(Shape::CentralVenue) => self.central_venue(league, size),
            Some(Shape::Festival) => self.festival(league, size),
        })
    }

    fn check(&self) -> Result<(), Error> {
        let has_venue = matches!(self.shape, Some(Shape::CentralVenue | Shape::Festival));
        let fault = |message: &str| Err(Error::invalid(message));
        self.nights.iter().try_for_each(|night| weekday(night).map(drop))?;
        match self.courts {
            Some(0) => fault("there must be at least one court"),
            Some(_) if !has_venue => fault("only a central venue or a festival has courts"),
            _ if !self.nights.is_empty() && self.shape != Some(Shape::HomeNights) => {
                fault("only the shape home-nights has nights")
            }
            _ if self.shape.is_none() && !self.times.is_empty() => fault("times need a shape"),
            _ if !has_venue && self.times.len() > 1 => {
                Err(Error::invalid("home nights have one time")
                    .with_help("give a team its own `kick-off` in the league file"))
            }
            courts => limits::check(courts.unwrap_or(0), limits::TEAMS / 2, "courts"),
        }
    }

    fn times_or(&self, usual: impl Iterator<Item = String>) -> Vec<String> {
        if self.times.is_empty() { usual.collect() } else { self.times.clone() }
    }

    fn home_nights(&self, league: &mut LeagueBuilder, size: &Size) -> Layout {
        let usual = ["Tuesday", "Wednesday", "Thursday"].map(str::to_owned);
        let nights = if self.nights.is_empty() { &usual[..] } else { &self.nights };
        let open = league.teams.iter_mut().filter(|team| team.day.is_none());
        open.zip(nights.iter().cycle()).for_each(|(team, night)| team.day = Some(night.clone()));
        let mut hosts: HashMap<_, usize> = HashMap::new();
        for day in league.teams.iter().filter_map(|team| clock::weekday(team.day.as_ref()?)) {
            *hosts.entry(day).or_default() += 1;
        }
        let (days, busiest) = (hosts.len(), hosts.into_values().max().unwrap_or(0));
        let mut layout = Layout {
            dates: Dates::new().kick_off(self.times.first().map_or("19:30", String::as_str)),
            interval: "# A team hosts on the first of its days on or after the day of the round.\ninterval = 7\n",
            ..Layout::default()
        };
        let needed = size.matches_a_round();
        if (1..needed).contains(&size.referees) {
            layout.season =
                format!("# A referee may work on each night.\nduties-per-round = {days}\n");
            // Each team hosts half of its games, and the season has a round for each, or one more.
            let teams = size.largest();
            let at_once = (busiest * (teams - 1)).div_ceil(2 * (teams - 1 + teams % 2));
            layout.notes.extend((size.referees < at_once).then(|| {
                format!(
                    "{busiest} teams host on one night, which needs {at_once} referees, but there \
                     are {}: add some before solving, or more nights",
                    size.referees
                )
            }));
        }
        layout
    }

    fn central_venue(&self, league: &mut LeagueBuilder, size: &Size) -> Layout {
        let times = self.times_or(["19:00", "20:00"].into_iter().map(str::to_owned));
        let courts = self.courts.unwrap_or(size.matches_a_round().div_ceil(times.len()).max(1));
        let mut layout = Layout {
            squeeze: squeeze(size, courts, times.len()),
            interval: WEEKLY,
            ..Layout::default()
        };
        let games = size.largest().saturating_sub(1) * size.legs;
        let most = games.div_ceil(times.len()) + 1;
        layout.rules = only_if(
            times.len() > 1,
            wish(
                &format!("No team has one start more than {most} times"),
                &format!("kind = \"games\"\neach-time = true\nmax = {most}"),
                WEAK,
            ),
        );
        layout.more_dates = "# A match lasts until the next start, or this long:\n# minutes = 55\n";
        league.slots.push(venue("Sports Hall", courts).times(times));
        layout
    }

    fn festival(&self, league: &mut LeagueBuilder, size: &Size) -> Layout {
        const STARTS_A_DAY: usize = 12;
        let courts = self.courts.unwrap_or(size.matches_a_round().max(1));
        let mut layout = Layout { squeeze: squeeze(size, courts, 1), ..Layout::default() };
        let rounds =
            layout.squeeze.as_ref().map_or(leg_of(size.largest()), |it| it.leg) * size.legs;
        let start = |round: usize| format!("{:02}:{:02}", 9 + round * 45 / 60, round * 45 % 60);
        layout.dates =
            Dates::new().times(self.times_or((0..rounds.clamp(1, STARTS_A_DAY)).map(start)));
        layout.interval = "# Each time is a round. Those that are left over go on to the next day.\ninterval = 1\n";
        layout.more_dates = "# A match lasts until the next start, or this long:\n# minutes = 40\n";
        let rest = wish("Half an hour between games", "kind = \"rest\"\nminutes = 30", WEAK);
        layout.rules = only_if(false, rest);
        league.slots.push(venue("Park", courts));
        layout
    }
}

pub(super) fn weekday(text: &str) -> Result<Weekday, Error> {
    let fault = || Error::invalid(format!("`{}` is not a day of the week", shortened(text)));
    clock::weekday(text).ok_or_else(fault)
}

fn venue(name: &str, courts: usize) -> Slots {
    Slots::new(name).courts((1..=courts).map(|court| court.to_string()))
}

/// What follows if the courts, or the referees, cannot give every team a match in each round.
fn squeeze(size: &Size, courts: usize, times: usize) -> Option<Squeeze> {
    match (1..courts).contains(&size.referees) {
        true => size.with_room(size.referees * times, "referees"),
        false => size.with_room(courts * times, "courts"),
    }
}

//! The times and places of a new league.

use std::collections::HashMap;

use crate::draft::rules::{only_if, rule};
use crate::league::{Dates, LeagueBuilder, Slots};
use crate::text::words::count;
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

/// The size of a new league.
pub(super) struct Size {
    /// The teams of each division.
    pub divisions: Vec<usize>,
    pub referees: usize,
    pub legs: usize,
}

/// What a shape adds to the league file, beside its lists.
#[derive(Default)]
pub(super) struct Layout {
    /// Lines of `[season]`.
    pub season: String,
    pub dates: Dates,
    /// Further lines of `[dates]`.
    pub more_dates: &'static str,
    pub rules: String,
    pub notes: Vec<String>,
}

impl Size {
    pub fn matches_a_round(&self) -> usize {
        self.divisions.iter().map(|teams| teams / 2).sum()
    }

    /// The rounds of the longest leg, and how many of them are spare for the shortest, if a round
    /// holds only `room` matches.
    fn leg(&self, room: usize) -> (usize, usize) {
        let rounds = || self.divisions.iter().map(|teams| (teams + teams % 2).saturating_sub(1));
        let matches: usize = self.divisions.iter().map(|n| n * n.saturating_sub(1) / 2).sum();
        let spare = match room < self.matches_a_round() {
            true => matches.div_ceil(room).saturating_sub(rounds().min().unwrap_or(0)),
            false => 0,
        };
        (rounds().max().unwrap_or(0) + spare, spare)
    }
}

impl Options {
    /// Adds the shape's lists to `league`.
    pub fn lay_out(&self, league: &mut LeagueBuilder, size: &Size) -> Result<Layout, Error> {
        self.check()?;
        Ok(match self.shape {
            None => Layout::default(),
            Some(Shape::HomeNights) => self.home_nights(league, size),
            Some(Shape::CentralVenue) => self.central_venue(league, size),
            Some(Shape::Festival) => self.festival(league, size),
        })
    }

    fn check(&self) -> Result<(), Error> {
        let has_venue = matches!(self.shape, Some(Shape::CentralVenue | Shape::Festival));
        let fault = |message: &str| Err(Error::invalid(message));
        if let Some(night) = self.nights.iter().find(|night| clock::weekday(night).is_none()) {
            return fault(&format!("`{}` is not a day of the week", shortened(night)));
        }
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
            more_dates: "# A team hosts on the first of its days on or after the day of the round.\ninterval = 7\n",
            ..Layout::default()
        };
        let needed = size.matches_a_round();
        if (1..needed).contains(&size.referees) {
            layout.season =
                format!("# A referee may work on each night.\nduties-per-round = {days}\n");
            // Each team hosts half of its games, and the season has a round for each, or one more.
            let teams = size.divisions.iter().copied().max().unwrap_or(0);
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
        let mut layout = with_room(size, courts, times.len());
        let games = size.divisions.iter().max().map_or(0, |n| n.saturating_sub(1) * size.legs);
        let most = games.div_ceil(times.len()) + 1;
        layout.rules = only_if(
            times.len() > 1,
            rule(
                &format!("No team has one start more than {most} times"),
                &format!("kind = \"games\"\neach-time = true\nmax = {most}\npenalty = 1"),
            ),
        );
        layout.more_dates =
            "interval = 7\n# A match lasts until the next start, or this long:\n# minutes = 55\n";
        league.slots.push(venue("Sports Hall", courts).times(times));
        layout
    }

    fn festival(&self, league: &mut LeagueBuilder, size: &Size) -> Layout {
        const STARTS_A_DAY: usize = 12;
        let courts = self.courts.unwrap_or(size.matches_a_round().max(1));
        let mut layout = with_room(size, courts, 1);
        let rounds = size.leg(at_once(size, courts)).0 * size.legs;
        let start = |round: usize| format!("{:02}:{:02}", 9 + round * 45 / 60, round * 45 % 60);
        layout.dates =
            Dates::new().times(self.times_or((0..rounds.clamp(1, STARTS_A_DAY)).map(start)));
        layout.more_dates = "# Each time is a round. Those that are left over go on to the next day.\n\
            interval = 1\n# A match lasts until the next start, or this long:\n# minutes = 40\n";
        let rest = rule("Half an hour between games", "kind = \"rest\"\nminutes = 30\npenalty = 1");
        layout.rules = only_if(false, rest);
        league.slots.push(venue("Park", courts));
        layout
    }
}

fn venue(name: &str, courts: usize) -> Slots {
    Slots::new(name).courts((1..=courts).map(|court| court.to_string()))
}

/// How many matches can start together.
fn at_once(size: &Size, courts: usize) -> usize {
    if size.referees == 0 { courts } else { courts.min(size.referees) }
}

/// Lengthens the season if its rounds cannot hold a match for every team.
fn with_room(size: &Size, courts: usize, times: usize) -> Layout {
    let room = at_once(size, courts) * times;
    let spare = size.leg(room).1 * size.legs;
    let scarce = if at_once(size, courts) < courts { "referees" } else { "courts" };
    let cause = format!("the {scarce} allow only {} a round", count(room, "match"));
    match spare {
        0 => Layout::default(),
        _ => Layout {
            season: format!("# Teams rest in turn, since {cause}.\nspare-rounds = {spare}\n"),
            notes: vec![format!("{cause}, so the season has {}", count(spare, "spare round"))],
            ..Layout::default()
        },
    }
}

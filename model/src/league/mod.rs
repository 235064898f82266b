//! A league in the user's words: its file, its builder, its schedules and their scores.
//!
//! ```
//! use matchday_model::league::{League, Objective, Order, Rule, RuleKind, Season};
//!
//! let league = League::builder()
//!     .teams(["Ash", "Birch", "Cedar", "Elm"])
//!     .referees(["Kim", "Lee", "Max"])
//!     .season(Season::new().legs(2).order(Order::Mirrored))
//!     .rule(Rule::new(RuleKind::EvenDuties).max(1))
//!     .minimise(Objective::Breaks, 1)
//!     .build()?;
//! assert_eq!(league.rounds(), 6);
//! # Ok::<(), matchday_model::Error>(())
//! ```

mod budget;
mod cost;
mod explain;
pub(crate) mod file;
mod lower;
mod names;
pub(crate) mod parts;
mod ranked;
pub(crate) mod read;
mod repair;
pub(crate) mod requirement;
mod resolve;
mod schedule;
mod score;
#[cfg(test)]
mod tests;
mod words;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use crate::Error;
pub use cost::Cost;
use cost::{Milli, ONE};
pub use explain::{Cause, Conflict};
pub use file::{
    City, Dates, Decided, Division, Ground, LeagueBuilder, MatchLevel, Objective, Order, Per,
    Referee, Role, Rounds, Rule, RuleKind, Season, Tables, Team, Unavailable, Venue,
};
use names::Names;
use parts::{Calendar, Club, Distances, Official, Section};
pub(crate) use ranked::Goal;
pub use repair::{Change, Repair};
use requirement::{Requirement, Slot};
pub use schedule::{Match, Schedule};
pub use score::{Breach, CostPart, RefereeLoad, Score, Standing, TeamLoad};

/// A league that has been checked: every name is known and every number is in range.
#[derive(Clone, Debug)]
pub struct League {
    pub(crate) name: String,
    pub(crate) teams: Vec<Club>,
    pub(crate) referees: Vec<Official>,
    pub(crate) divisions: Vec<Section>,
    pub(crate) rounds: usize,
    /// The hosts and visitors of all matches, if the season is not made of round robins.
    pub(crate) listed: Option<BTreeMap<(usize, usize), usize>>,
    /// The written rules come first.
    pub(crate) requirements: Vec<Requirement>,
    /// No weight is 0.
    pub(crate) objective: Vec<(Objective, i64)>,
    pub(crate) distances: Distances,
    pub(crate) calendar: Calendar,
    series: usize,
    match_level: MatchLevel,
    /// By the two teams, the lower first.
    pair_levels: BTreeMap<(usize, usize), Milli>,
    team_names: Names,
    referee_names: Names,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
}

impl League {
    /// An empty league to fill in.
    pub fn builder() -> LeagueBuilder {
        LeagueBuilder::default()
    }

    /// Reads a league file in TOML or JSON, with the tables that it names.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        read::league_file(path.as_ref())
    }

    /// Reads a league from TOML. Tables are looked for in the working directory.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        read::league(text, read::Syntax::Toml, None)
    }

    /// Reads a league from JSON. Tables are looked for in the working directory.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        read::league(text, read::Syntax::Json, None)
    }

    /// The JSON Schema of the league file, for editors.
    pub fn json_schema() -> String {
        let settings = schemars::generate::SchemaSettings::draft07();
        let schema = settings.into_generator().into_root_schema_for::<LeagueBuilder>();
        format!("{:#}\n", schema.as_value())
    }

    /// Its name; that of its file if it has none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The files that it was read from: the league file, then its tables.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// What is allowed but may not be meant, such as a rule that applies to nobody.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The names of the teams.
    pub fn teams(&self) -> impl ExactSizeIterator<Item = &str> {
        self.teams.iter().map(|team| team.name.as_str())
    }

    /// The names of the referees.
    pub fn referees(&self) -> impl ExactSizeIterator<Item = &str> {
        self.referees.iter().map(|referee| referee.name.as_str())
    }

    /// How many rounds the season has.
    pub fn rounds(&self) -> usize {
        self.rounds
    }

    /// The rounds of each leg, from 1. With several divisions, those of the longest.
    pub fn legs(&self) -> impl Iterator<Item = RangeInclusive<usize>> {
        self.divisions[self.longest_division()].legs.iter().map(|leg| leg.start + 1..=leg.end)
    }

    /// How many games are played, on consecutive days, at each meeting.
    pub fn series(&self) -> usize {
        self.series
    }

    /// A team's city.
    pub fn city_of(&self, team: &str) -> Option<&str> {
        self.club(team)?.city.as_deref()
    }

    /// A team's ground.
    pub fn ground_of(&self, team: &str) -> Option<&str> {
        self.club(team)?.ground.as_deref()
    }

    /// A team's division, if the league has several.
    pub fn division_of(&self, team: &str) -> Option<&str> {
        self.divisions[self.club(team)?.division].name.as_deref()
    }

    /// A referee's quality.
    pub fn quality_of(&self, referee: &str) -> Option<Cost> {
        self.referees[self.referee_names.get(referee)?].quality.map(Cost)
    }

    /// The level of a match.
    pub fn level_of(&self, played: &Match) -> Option<Cost> {
        let slot = self.slot(played)?;
        self.level(slot.home, slot.away).map(Cost)
    }

    /// The role of each of a match's referees, in order; empty if crews have no roles.
    pub fn roles_of(&self, played: &Match) -> Vec<&str> {
        let seats = self.slot(played).map(|slot| &self.staffing(slot.home, slot.away).seats);
        seats.into_iter().flatten().map(|seat| seat.role.as_str()).collect()
    }

    /// The day of a round, which is numbered from 1.
    pub fn date_of_round(&self, round: usize) -> Option<Date> {
        self.calendar.days.get(round.checked_sub(1)?).copied()
    }

    /// The day of a match, or of the first game of its series: its own, or else its round's.
    pub fn date_of(&self, played: &Match) -> Option<Date> {
        self.calendar.day_of(self.slot(played)?)
    }

    /// The local time at which a match starts: its own, or else the league's.
    pub fn kick_off_of(&self, played: &Match) -> Option<Time> {
        let own = self.slot(played).and_then(|slot| self.calendar.own_kick_offs.get(&slot));
        own.copied().or(self.calendar.kick_off)
    }

    /// Where a match is played: its own ground, or else its host's ground or city.
    pub fn venue_of(&self, played: &Match) -> Option<&str> {
        let own = self.slot(played).and_then(|slot| self.calendar.own_grounds.get(&slot));
        own.map(String::as_str).or(self.ground_of(&played.home)).or(self.city_of(&played.home))
    }

    /// The zone of the kick-off times.
    pub fn time_zone(&self) -> Option<&TimeZone> {
        self.calendar.time_zone.as_ref()
    }

    /// How long a game lasts, in minutes.
    pub fn game_minutes(&self) -> usize {
        self.calendar.minutes
    }

    fn club(&self, name: &str) -> Option<&Club> {
        Some(&self.teams[self.team_names.get(name)?])
    }

    fn slot(&self, played: &Match) -> Option<Slot> {
        let (home, away) = (self.team_names.get(&played.home)?, self.team_names.get(&played.away)?);
        Some(Slot { round: played.round.checked_sub(1)?, home, away })
    }

    /// The number from 0 of a round numbered from 1.
    fn round_index(&self, round: usize) -> Result<usize, Error> {
        let last = self.rounds;
        round.checked_sub(1).filter(|&index| index < last).ok_or_else(|| {
            Error::invalid(format!("there is no round {round}: the season has rounds 1 to {last}"))
        })
    }

    fn has_crews(&self) -> bool {
        self.divisions.iter().any(|division| division.crew > 0)
    }

    /// A referee's trip to a host and back, to the nearest kilometre.
    fn whole_trip_km(&self, referee: usize, host: usize) -> i64 {
        self.distances.trips.as_ref().map_or(0, |km| (2 * km[referee][host] + ONE / 2) / ONE)
    }

    fn longest_division(&self) -> usize {
        self.divisions.iter().position(|division| division.rounds() == self.rounds).unwrap_or(0)
    }

    /// Whose crew a match has: that of its division, or of the first if it is between two.
    fn staffing_division(&self, a: usize, b: usize) -> usize {
        self.teams[a].division.min(self.teams[b].division)
    }

    fn staffing(&self, a: usize, b: usize) -> &Section {
        &self.divisions[self.staffing_division(a, b)]
    }

    /// How often two teams meet, at either venue.
    fn meetings(&self, a: usize, b: usize) -> usize {
        let division = self.teams[a].division;
        match &self.listed {
            Some(listed) => [(a, b), (b, a)].iter().filter_map(|pair| listed.get(pair)).sum(),
            None if a == b || division != self.teams[b].division => 0,
            None => self.divisions[division].legs.len(),
        }
    }

    fn can_host(&self, home: usize, away: usize) -> bool {
        match &self.listed {
            Some(listed) => listed.contains_key(&(home, away)),
            None => self.meetings(home, away) > 0,
        }
    }

    pub(crate) fn games_of(&self, team: usize) -> usize {
        (0..self.teams.len()).map(|other| self.meetings(team, other)).sum()
    }

    /// Whether a match falls on one of the days.
    fn match_falls_on(&self, slot: Slot, days: &[RangeInclusive<Date>]) -> bool {
        self.calendar.day_of(slot).is_some_and(|day| resolve::falls_on(days, day, self.series))
    }

    /// Whether a round falls on one of the days; `None` if only some of its matches do.
    pub(crate) fn round_falls_on(
        &self,
        round: usize,
        days: &[RangeInclusive<Date>],
    ) -> Option<bool> {
        if days.is_empty() {
            return Some(false);
        }
        let is_on = |day: &Date| resolve::falls_on(days, *day, self.series);
        let usually = self.calendar.days.get(round).is_some_and(is_on);
        let mut dated = self.calendar.own_days.range(Slot::all_in(round));
        dated.all(|(_, day)| is_on(day) == usually).then_some(usually)
    }

    /// Of an absence: the rounds that it takes whole, and those of which it takes some matches.
    fn rounds_missed(&self, rounds: &[usize], days: &[RangeInclusive<Date>]) -> [Vec<usize>; 2] {
        let (mut whole, mut partly) = (Vec::new(), Vec::new());
        for round in 0..self.rounds {
            match self.round_falls_on(round, days) {
                _ if requirement::has(rounds, round) => whole.push(round),
                Some(is_on) => whole.extend(is_on.then_some(round)),
                None => partly.push(round),
            }
        }
        [whole, partly]
    }

    /// Every two teams that meet, the lower first.
    fn pairings(&self) -> impl Iterator<Item = (usize, usize)> {
        let teams = self.teams.len();
        let pairs = (0..teams).flat_map(move |a| (a + 1..teams).map(move |b| (a, b)));
        pairs.filter(|&(a, b)| self.meetings(a, b) > 0)
    }

    fn level(&self, a: usize, b: usize) -> Option<Milli> {
        if let Some(&level) = self.pair_levels.get(&(a.min(b), a.max(b))) {
            return Some(level);
        }
        let (a, b) = (self.teams[a].level?, self.teams[b].level?);
        Some(if self.match_level == MatchLevel::Max { a.max(b) } else { (a + b) / 2 })
    }
}

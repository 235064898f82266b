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

mod cancellations;
mod cell;
mod changes;
pub(crate) mod clock;
mod convert;
mod excuses;
mod expected;
pub(crate) mod fairness;
pub(crate) mod file;
mod identity;
mod load;
pub(crate) mod loads;
pub(crate) mod lower;
pub(crate) mod meetings;
pub(crate) mod numbering;
mod queries;
pub(crate) mod read;
mod renumbering;
pub(crate) mod requirement;
mod resolve;
pub(crate) mod resolved;
pub(crate) mod score;
pub(crate) mod selection;
mod succession;
mod tenure;
#[cfg(test)]
pub(crate) mod tests;
mod unstamped;
mod words;
mod workbook;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use crate::fingerprint::Fingerprint;
use crate::message::Pointer;
pub use crate::schedule::{
    Breach, Candidate, Cause, Change, Conflict, Cost, CostPart, Match, Open, RefereeLoad, Repair,
    Schedule, Score, Standing, TeamLoad,
};
use crate::schedule::{Milli, Past};
use crate::text::Names;
pub use clock::TimeAndPlace;
use clock::{Calendar, Timetable};
pub use convert::LeagueFile;
pub use file::{
    Available, City, Dates, Decided, Division, Grade, Ground, LeagueBuilder, MatchLevel, Objective,
    Order, People, Per, Postponed, Referee, Role, Rounds, Rule, RuleKind, Season, Slots, Tables,
    Team, Unavailable, Venue, Withdrawn,
};
use requirement::Requirement;
use resolved::{Distances, Vacancies};

/// A league that has been checked: every name is known and every number is in range.
#[derive(Clone, Debug)]
pub struct League {
    pub(crate) name: String,
    /// The placeholders come last.
    pub(crate) teams: Vec<resolved::Team>,
    pub(crate) known_teams: usize,
    /// The teams that withdraw and are not replaced.
    pub(crate) withdrawn: Vec<usize>,
    pub(crate) referees: Vec<resolved::Referee>,
    pub(crate) divisions: Vec<resolved::Division>,
    pub(crate) rounds: usize,
    /// The hosts and visitors of all matches, if the season is not made of round robins.
    pub(crate) listed: Option<BTreeMap<(usize, usize), usize>>,
    pub(crate) draw: meetings::Draw,
    /// By host, the teams that may visit it.
    pub(crate) visitors: Vec<Vec<usize>>,
    /// By visitor, the teams that may host it.
    pub(crate) hosts: Vec<Vec<usize>>,
    pub(crate) spare_rounds: usize,
    /// The written rules come first.
    pub(crate) requirements: Vec<Requirement>,
    /// No weight is 0.
    pub(crate) objective: Vec<(Objective, i64)>,
    pub(crate) distances: Distances,
    pub(crate) calendar: Calendar,
    /// What the league gives each match before any is postponed.
    pub(crate) drawn: Arc<Timetable>,
    /// What the search may give each match.
    pub(crate) timetable: OnceLock<Arc<Timetable>>,
    /// By team, the first round in which it may have a bye.
    pub(crate) first_free_round: Vec<usize>,
    /// By team and round, the one pair whose match may leave that round, or `None` for several.
    pub(crate) vacated: HashMap<(usize, usize), Option<(usize, usize)>>,
    /// The ids in `fixture`, by host and visitor.
    pub(crate) ids: BTreeMap<(usize, usize), Vec<identity::GivenId>>,
    /// The league's limit on a referee's matches in a round, and the most that a round as drawn has room for.
    pub(crate) most_duties: Option<usize>,
    pub(crate) duties_per_round: usize,
    /// Only a repair or a relaxation has any.
    pub(crate) vacancies: Vacancies,
    /// In a repair, what is over; and whether that had clashes, which are then let be.
    pub(crate) past: Option<Past>,
    pub(crate) forgives_past: bool,
    /// In a repair, the [orders](cell::Cell::orders) that need not hold.
    pub(crate) unordered: BTreeSet<(usize, usize)>,
    /// The names of all roles, if some rule names one.
    pub(crate) roles: Vec<String>,
    pub(crate) series: usize,
    match_level: MatchLevel,
    /// By the two teams, the lower first.
    pair_levels: HashMap<(usize, usize), Milli>,
    pub(crate) team_names: Names,
    /// The names of the teams that replace others, each with its position among the successors.
    successor_names: Names,
    pub(crate) referee_names: Names,
    files: Vec<PathBuf>,
    pub(crate) fingerprint: Fingerprint,
    /// How its file names sections and options, if not as a text file does.
    wording: Option<fn(&Pointer) -> Option<String>>,
    /// By the path that a table was read from, the path that the league file gives for it.
    pub(crate) written_paths: HashMap<PathBuf, PathBuf>,
    warnings: Vec<String>,
    understood: Vec<String>,
}

impl League {
    /// An empty league to fill in.
    pub fn builder() -> LeagueBuilder {
        LeagueBuilder::default()
    }

    /// The JSON Schema of the league file, for editors.
    pub fn json_schema() -> String {
        format!("{:#}\n", file::schema())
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

    /// A line for each of its tables, with how many of what it holds and which column was taken
    /// for what, and one for each proposed reading that was accepted.
    pub fn understood(&self) -> &[String] {
        &self.understood
    }

    /// The names of the teams. One that replaces another comes straight after it.
    pub fn teams(&self) -> impl ExactSizeIterator<Item = &str> {
        let holders = self.teams[..self.known_teams].iter().flat_map(resolved::Team::holders);
        Vec::from_iter(holders.map(|team| team.name.as_str())).into_iter()
    }

    /// The names that stand for teams that are not known yet.
    pub fn placeholders(&self) -> impl ExactSizeIterator<Item = &str> {
        self.teams[self.known_teams..].iter().map(|team| team.name.as_str())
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
        self.team_named(team)?.city.as_deref()
    }

    /// A team's ground.
    pub fn ground_of(&self, team: &str) -> Option<&str> {
        self.team_named(team)?.ground.as_deref()
    }

    /// A team's division, if the league has several.
    pub fn division_of(&self, team: &str) -> Option<&str> {
        let team = self.team_names.get(team).filter(|&team| !self.is_placeholder(team))?;
        self.divisions[self.teams[team].division].name.as_deref()
    }

    /// A referee's quality.
    pub fn quality_of(&self, referee: &str) -> Option<Cost> {
        self.referees[self.referee_names.get(referee)?].quality.map(Cost)
    }

    /// The level of a match.
    pub fn level_of(&self, played: &Match) -> Option<Cost> {
        let cell = self.cell(played)?;
        self.level(cell.home, cell.away).map(Cost)
    }

    /// The role of each of a match's referees, in order; empty if crews have no roles.
    pub fn roles_of(&self, played: &Match) -> Vec<&str> {
        let places = self.places_of(played).into_iter().enumerate();
        places.filter(|(place, _)| !played.open.contains(place)).map(|place| place.1).collect()
    }

    /// The day of a round, which is numbered from 1.
    pub fn date_of_round(&self, round: usize) -> Option<Date> {
        self.calendar.days.get(round.checked_sub(1)?).copied()
    }

    /// The day of a match, as [`League::time_and_place_of`] gives it.
    pub fn date_of(&self, played: &Match) -> Option<Date> {
        self.time_and_place_of(played).date
    }

    /// The start of a match, as [`League::time_and_place_of`] gives it.
    pub fn kick_off_of(&self, played: &Match) -> Option<Time> {
        self.time_and_place_of(played).kick_off
    }

    /// Where a match is played: its own ground, or else its host's ground or city. A ground that
    /// the league does not name is only in [`League::time_and_place_of`].
    pub fn venue_of(&self, played: &Match) -> Option<&str> {
        self.venue(played, self.booking_of(played))
    }

    /// The zone of the kick-off times.
    pub fn time_zone(&self) -> Option<&TimeZone> {
        self.calendar.time_zone.as_ref()
    }

    /// How long each game of a match lasts, in minutes.
    pub fn minutes_of(&self, played: &Match) -> usize {
        self.booking_of(played).map_or(self.calendar.minutes, |booking| booking.minutes as usize)
    }

    /// The role of each place in a match's crew, open or not; empty if crews have no roles.
    pub fn places_of(&self, played: &Match) -> Vec<&str> {
        let places = self.cell(played).map(|cell| &self.staffing(cell.home, cell.away).places);
        places.into_iter().flatten().map(|place| place.role.as_str()).collect()
    }

    /// Whether the league gives any match a start or a court.
    pub fn has_times(&self) -> bool {
        self.drawn.bookings.iter().any(|booking| booking.start.is_some() || booking.court.is_some())
    }

    /// How long a game lasts, in minutes, unless its division or its `fixture` entry says.
    pub fn game_minutes(&self) -> usize {
        self.calendar.minutes
    }
}

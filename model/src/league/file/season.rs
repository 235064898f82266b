//! The shape of the season, its dates and its objective.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Grade;
use super::keys::{Lists, keys};

keys! {
    /// The shape of the season.
    Season() {
        /// How many round robins are played; 2 by default.
        legs: usize,
        /// How each leg follows the one before; `phased` by default.
        order: Order,
        /// Rounds beyond the fewest that the matches need, shared among the legs.
        spare_rounds: usize,
        /// Whether all teams meet. If not, the matches of `fixture` are the whole season.
        round_robin: bool,
        /// The size of a crew; by default 1 when referees are listed, else 0.
        referees_per_match: usize,
        /// How a match's level follows from its teams'; `max` by default.
        match_level: MatchLevel,
        /// Games played on consecutive days at each meeting, by one crew; 1 by default.
        series: usize,
        /// The places in a crew, in the order in which a match lists its referees.
        roles: Vec<Role>,
        /// In place of `legs`: how many games each team has in its division.
        games: usize,
        /// How many more games each team has, against teams of other divisions.
        crossover: usize,
        /// Lists of teams or groups. No two teams of one list meet.
        never_meet: Lists<String>,
        /// The most matches that a referee works in a round: 1 by default, or any with `slots`.
        duties_per_round: usize,
        /// Whether each team is also a referee, who plays for it.
        duty_teams: bool,
        /// With too few referees: the divisions and roles to fill first, in order.
        fill_first: Vec<String>,
    }
}

keys! {
    /// Where one division departs from `season`.
    Division(
        /// Its name, as the teams give it.
        name: String,
    ) {
        /// How many round robins it plays.
        legs: usize,
        /// In place of `legs`: how many games each of its teams has in it.
        games: usize,
        /// How each of its legs follows the one before.
        order: Order,
        /// Rounds beyond the fewest that its matches need.
        spare_rounds: usize,
        /// The size of its crews.
        referees_per_match: usize,
        /// The places in its crews.
        roles: Vec<Role>,
        /// How long its games last, in minutes.
        minutes: usize,
    }
}

keys! {
    /// A place in a crew, and who may fill it.
    Role(
        /// Its name, such as "Assistant".
        name: String,
    ) {
        /// How many of the crew have this role; 1 by default.
        count: usize,
        /// The referees, or groups, who may fill it; everyone by default.
        referees: Vec<String> as Referee,
        /// The least quality that it asks for.
        min_quality: Grade,
    }
}

keys! {
    /// The days of the rounds: from `start`, or as a `list`.
    Dates() {
        /// The day of round 1, as 2026-08-15.
        start: String as Date,
        /// The last day of the season. Rounds run up to it, so `spare-rounds` is not needed.
        end: String as Date,
        /// The days of the week that have a round, each as Tuesday.
        weekdays: Vec<String> as Weekday,
        /// More days that have a round, each as 2026-12-26.
        extra: Vec<String> as Date,
        /// Days from one round to the next; 7 by default.
        interval: usize,
        /// Days without a round, each as 2026-12-24 or 2026-12-24..2027-01-02.
        holidays: Vec<String> as Date,
        /// The day of each round in order, as 2026-08-15 or with its time as 2026-08-15 10:00.
        list: Vec<String> as Date,
        /// Days that are kept free for postponed matches, each as 2026-11-14.
        reserve: Vec<String> as Date,
        /// The local time at which matches start, as 15:00.
        kick_off: String as Time,
        /// Each day holds one round for each of these times, each as 10:00.
        times: Vec<String> as Time,
        /// The zone of that time, as Europe/London.
        time_zone: String,
        /// How long a game lasts, in minutes: by default 120, or less if `times` are closer.
        minutes: usize,
    }
}

/// How each leg follows the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Order {
    /// Any match in any round.
    Free,
    /// Each pair meets once in each leg.
    #[default]
    Phased,
    /// Each leg repeats the one before, with venues swapped.
    Mirrored,
    /// As mirrored, but a leg opens with the last round of the one before.
    English,
    /// As mirrored, but a leg closes with the first round of the one before.
    French,
    /// As mirrored, but in reverse order.
    Inverted,
}

/// How a match's level follows from its teams' levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MatchLevel {
    /// The higher of the two.
    #[default]
    Max,
    /// Their mean.
    Mean,
}

/// Something to keep small.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// Over duties, the difference of the referee's quality and the match's level.
    QualityGap,
    /// Over duties, the kilometres from the referee's city to the match and back.
    RefereeTravel,
    /// Over referees, the kilometres from each duty's city to the next.
    RefereeTour,
    /// Over teams, the kilometres from home through each game's city and back.
    TeamTravel,
    /// Over teams, the games at the same venue as the game before.
    Breaks,
    /// Over ordered pairs of teams, the square of how often one is met straight after the other.
    CarryOver,
    /// The most matches that a referee works, less the fewest.
    DutySpread,
    /// The most kilometres that a referee travels, less the fewest.
    TravelSpread,
    /// Over teams, the minutes between their games of one day.
    TeamWaiting,
    /// Over referees, the minutes between their matches of one day.
    RefereeWaiting,
    /// Over referees, the kilometres to a ground and back, once for each day there.
    RefereeJourneys,
}

impl Objective {
    pub(crate) fn is_about_referees(self) -> bool {
        !matches!(self, Self::TeamTravel | Self::Breaks | Self::CarryOver | Self::TeamWaiting)
    }
}

/// The word for a variant in the league file.
pub(crate) fn word(variant: impl Serialize) -> String {
    match serde_json::to_value(variant) {
        Ok(serde_json::Value::String(word)) => word,
        _ => unreachable!("the enums of the league file are plain words"),
    }
}

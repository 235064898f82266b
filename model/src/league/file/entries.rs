//! The entries of the league file's lists.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Grade;
use super::keys::{Holds, Number, Rounds, keys};

keys! {
    /// A place where teams play or referees live.
    City(
        /// Its name.
        name: String,
    ) {
        /// Degrees north; needed only where a distance is used.
        lat: Number,
        /// Degrees east; needed only where a distance is used.
        lon: Number,
        /// A region, which selects the teams of all its cities.
        zone: String,
    }
}

keys! {
    /// A team.
    Team(
        /// Its name.
        name: String,
    ) {
        /// Where it plays at home.
        city: String,
        /// How demanding its matches are. A higher number is harder, unless `grades` gives the order.
        level: Grade,
        /// Labels by which rules select it.
        groups: Vec<String>,
        /// Its division. Teams meet only inside their own.
        division: String,
        /// Its ground. Teams that share one are not at home in the same round.
        ground: String,
        /// Its home night, as Tuesday: the first on or after the round's day.
        day: String as Weekday,
        /// When its home games start, as 19:30, if not at the league's time.
        kick_off: String as Time,
        /// The only days on which it can host, each as 2026-09-14.
        home_dates: Vec<String> as Date,
        /// The first round of a team that joins a season under way.
        joins: usize,
    }
}

keys! {
    /// A referee.
    Referee(
        /// The referee's name.
        name: String,
    ) {
        /// Where the referee travels from.
        city: String,
        /// On the scale of the teams' levels. A higher number is better, unless `grades` gives the order.
        quality: Grade,
        /// Labels by which rules and roles select the referee.
        groups: Vec<String>,
        /// Teams whose matches the referee never works, nor any other while they play.
        plays_for: Vec<String> as Team,
        /// The first round of a referee who joins a season under way. Even loads allow for it.
        joins: usize,
    }
}

keys! {
    /// A ground: how many matches it can stage, and where it is.
    Ground(
        /// Its name, as the teams give it.
        name: String,
    ) {
        /// How many matches it can stage in a round; 1 by default.
        matches_per_round: usize,
        /// The city that it is in, for distances; by default that of its team.
        city: String,
    }
}

keys! {
    /// A match that is already decided.
    Decided(
        /// The host.
        home: String as Team,
        /// The visitor.
        away: String as Team,
    ) {
        /// Its round, from 1. It may be left out if the match has a `date`.
        round: usize,
        /// Referees already appointed: some of the crew, or all.
        referees: Vec<String> as Referee,
        /// The day it is played, as 2026-08-15, if not the round's.
        date: String as Date,
        /// The time it starts, as 15:00, if not the league's.
        kick_off: String as Time,
        /// Where it is played, if not at the host's ground.
        ground: String,
        /// The court, pitch or table at that ground.
        court: String,
        /// How long it lasts, in minutes, if not as long as its division's matches.
        minutes: usize,
        /// Your own name or number for it, as M12. Schedules and calendars keep it.
        id: String,
    }
}

keys! {
    /// Times on offer in every round: each court of a ground at each time, or times at the hosts' grounds.
    Slots() => at_hosts {
        /// The ground. Without one, each match is at its host's.
        ground: String,
        /// Its courts; without them the ground holds one match at a time.
        courts: Vec<String> as Court,
        /// The starts, each as 18:30; the round's own time by default.
        times: Vec<String> as Time,
        /// The weekday, as Thursday: the first on or after the round's day.
        day: String as Weekday,
        /// It takes only matches in which one of these teams plays.
        teams: Vec<String> as Team,
        /// It takes only matches that one of these teams hosts.
        home: Vec<String> as Team,
        /// The rounds in which it is open; all by default.
        rounds: Vec<Rounds>,
        /// Without a ground: how many matches each time takes; 1 by default.
        matches: usize,
    }
}

impl Slots {
    /// Slots at a ground.
    pub fn new(ground: impl Into<String>) -> Self {
        Self::at_hosts().ground(ground)
    }
}

keys! {
    /// When a team cannot play, a ground cannot be used or a referee cannot work.
    Unavailable() {
        /// The team that cannot play, at home or away; or several, with commas between them.
        team: String as Team,
        /// The ground that cannot be used, or a team that cannot play at home.
        ground: String,
        /// The referee who cannot work.
        referee: String as Referee,
        /// With `away`: the host of the one match that the referee declines.
        home: String as Team,
        /// With `home`: the visitor in that match.
        away: String as Team,
        /// The rounds, each as 3 or 3-5. A referee who has left is unavailable from a round on, as 12-.
        rounds: Vec<Rounds>,
        /// The days, each as 2026-12-24 or 2026-12-24..2027-01-02.
        dates: Vec<String> as Date,
        /// Only on these days of the week, each as Monday.
        weekdays: Vec<String> as Weekday,
        /// Only for matches that start at these times, each as 13:00 or 13:00..15:00.
        times: Vec<String> as Time,
        /// Only before this time of day, as 19:00.
        before: String as Time,
        /// Only after this time of day, as 21:00.
        after: String as Time,
        /// Makes it a wish: each match against it costs this much.
        penalty: Number,
    }
}

keys! {
    /// Matches that are called off, to be played on a later day.
    Postponed() {
        /// Their round. Given alone, it postpones all of its matches.
        round: usize,
        /// The host of the match.
        home: String as Team,
        /// The visitor in the match.
        away: String as Team,
        /// Only the matches in which one of these teams, or a team of these divisions, plays.
        teams: Vec<String> as Team,
        /// The new day, as 2026-11-14 or 2026-11-14 19:30; by default the first that is free.
        to: String as Date,
        /// The day that is called off, as 2026-10-03. Given alone, it postpones all of its matches.
        date: String as Date,
        /// The `id` that `fixture` gives the match.
        id: String,
    }
}

keys! {
    /// A team that leaves a season under way.
    Withdrawn(
        /// The team.
        team: String as Team,
        /// The last round that it plays; 0 if it plays none.
        after: usize,
    ) {
        /// The team that takes over its later matches; without one they become byes.
        replaced_by: String as Team,
    }
}

/// An entry of `available`, which has the keys of an entry of `unavailable`.
pub type Available = Unavailable;

/// The distance between two cities, in place of the great circle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Distance {
    /// The two cities.
    pub between: [String; 2],
    /// Kilometres, either way.
    pub km: Number,
}

/// The level of one pairing, in place of the one from its teams' levels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct PairLevel {
    /// The two teams.
    #[schemars(extend("holds" = Holds::Team))]
    pub between: [String; 2],
    /// The level of their matches.
    pub level: Grade,
}

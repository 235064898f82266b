//! A rule, as it is written.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::keys::{Blocks, Number, Rounds, keys};

keys! {
    /// A rule. It is hard unless it has a penalty. Each kind takes only some of the keys.
    Rule(
        /// What it counts.
        kind: RuleKind,
    ) {
        /// What messages call it.
        name: String,
        /// The referees or groups that it is about; everyone by default.
        referees: Vec<String>,
        /// The teams, groups, cities, zones, divisions or grounds that it is about; all by default.
        teams: Vec<String>,
        /// For `games`: the opponents that count.
        against: Vec<String>,
        /// For `matches`: the hosts that count.
        home: Vec<String>,
        /// For `matches`: the visitors that count.
        away: Vec<String>,
        /// For `matches`: both `home` and `away`.
        between: Vec<String>,
        /// For `no-trip`: the hosts at one end of the trip.
        from: Vec<String>,
        /// For `no-trip`: the hosts at the other end.
        to: Vec<String>,
        /// Whether home games count, away games, or both.
        venue: Venue,
        /// For `duties`: one count for each of `teams`.
        each_team: bool,
        /// For `duties`: one count for each ground of `teams`.
        each_ground: bool,
        /// The rounds in which it counts; all by default.
        rounds: Vec<Rounds>,
        /// The rounds by their days, each as 2026-12-24 or 2026-12-24..2027-01-02.
        dates: Vec<String>,
        /// Counts each leg, or each round, on its own.
        per: Per,
        /// Counts every run of this many consecutive rounds on its own.
        window: usize,
        /// For `venue-blocks`: lists of rounds, each spent all at home or all away.
        blocks: Blocks,
        /// For `qualified`: how far below the match's level a referee may be.
        slack: Number,
        /// The least that the count may be.
        min: usize,
        /// The most that the count may be.
        max: usize,
        /// Makes the rule soft: each unit of violation costs this much.
        penalty: Number,
    }
}

/// What a [`Rule`] counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RuleKind {
    /// For each team, its games against `against` at `venue`.
    #[default]
    Games,
    /// The matches whose host is in `home` and whose visitor is in `away`.
    Matches,
    /// At most `max` consecutive games at home, or away.
    MaxRun,
    /// For each team, its games at the same venue as the game before.
    Breaks,
    /// Two teams are never both at home, or both away.
    OppositeVenues,
    /// Two teams are at home together and away together.
    SameVenues,
    /// A team spends each block all at home or all away.
    VenueBlocks,
    /// No away games in consecutive rounds, one at a `from` team and the other at a `to` team.
    NoTrip,
    /// At least `min` rounds between two meetings of a pair.
    Separation,
    /// After any round, two teams' numbers of home games differ by at most `max`.
    HomeBalance,
    /// For each referee, the matches worked that involve `teams`.
    Duties,
    /// For each referee and day, at most `max` of the decided matches that have it as their `date`.
    DailyDuties,
    /// A referee works at most one meeting of a pair.
    NoReturnMatch,
    /// A referee's quality is at least the match's level, less `slack`.
    Qualified,
    /// Two referees' numbers of matches differ by at most `max`.
    EvenDuties,
    /// Two referees' kilometres differ by at most `max`.
    EvenTravel,
}

/// Where a team plays a game.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Venue {
    /// At its own ground.
    Home,
    /// At its opponent's.
    Away,
    /// At either.
    #[default]
    Any,
}

/// How a rule's rounds are split into spans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Per {
    /// One span for each leg.
    Leg,
    /// One span for each round.
    Round,
}

impl RuleKind {
    /// The keys that it takes, beside `kind`, `name` and `penalty`.
    pub(crate) fn keys(self) -> &'static str {
        match self {
            Self::Games => "teams against venue min max rounds dates per window",
            Self::Matches => "home away between min max rounds dates per window",
            Self::MaxRun => "teams venue max",
            Self::Breaks => "teams min max rounds dates per window",
            Self::OppositeVenues | Self::SameVenues => "teams rounds dates",
            Self::VenueBlocks => "teams blocks",
            Self::NoTrip => "teams from to",
            Self::Separation => "teams min",
            Self::HomeBalance => "teams max rounds dates",
            Self::Duties => {
                "referees teams venue each-team each-ground min max rounds dates per window"
            }
            Self::NoReturnMatch => "referees",
            Self::Qualified => "referees slack",
            Self::DailyDuties | Self::EvenDuties | Self::EvenTravel => "referees max",
        }
    }
}

impl Rule {
    /// The keys that are set, beside `kind`, `name` and `penalty`.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &'static str> {
        let keys = [
            ("referees", self.referees.is_some()),
            ("teams", self.teams.is_some()),
            ("against", self.against.is_some()),
            ("home", self.home.is_some()),
            ("away", self.away.is_some()),
            ("between", self.between.is_some()),
            ("from", self.from.is_some()),
            ("to", self.to.is_some()),
            ("venue", self.venue.is_some()),
            ("each-team", self.each_team.is_some()),
            ("each-ground", self.each_ground.is_some()),
            ("rounds", self.rounds.is_some()),
            ("dates", self.dates.is_some()),
            ("per", self.per.is_some()),
            ("window", self.window.is_some()),
            ("blocks", self.blocks.is_some()),
            ("slack", self.slack.is_some()),
            ("min", self.min.is_some()),
            ("max", self.max.is_some()),
        ];
        keys.into_iter().filter_map(|(key, set)| set.then_some(key))
    }
}

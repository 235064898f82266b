//! A rule, as it is written.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::keys::{Lists, Number, Rounds, keys};

/// Declares each key that only some kinds of rule take, with those kinds.
macro_rules! rule_keys {
    ($(
        $(#[$doc:meta])*
        $key:ident: $type:ident $(<$item:ty>)? $(as $holds:ident)? [$($kind:ident),+],
    )*) => {
        keys! {
            /// A rule. It is hard unless it has a penalty. Each kind takes only some of the keys.
            Rule(
                /// What it counts.
                kind: RuleKind,
            ) {
                /// What messages call it.
                name: String,
                $($(#[$doc])* $key: $type $(<$item>)? $(as $holds)?,)*
                /// Makes the rule soft: each unit of violation costs this much.
                penalty: Number,
            }
        }

        pub(crate) const RULE_KEYS: &[RuleKey] = &[$(RuleKey {
            field: stringify!($key),
            kinds: &[$(RuleKind::$kind),+],
            is_set: |rule| rule.$key.is_some(),
        }),*];
    };
}

rule_keys! {
    /// The referees or groups that it is about; everyone by default.
    referees: Vec<String> as Referee [Duties, NoReturnMatch, Qualified, DailyDuties, EvenDuties, EvenTravel, Partners, RoundsOff, Rest, Waits, TravelTime, OneGround],
    /// The teams, groups, cities, zones, divisions or grounds that it is about; all by default.
    teams: Vec<String> as Team [Games, MaxRun, Breaks, OppositeVenues, SameVenues, VenueBlocks, NoTrip, Separation, HomeBalance, Duties, Rest, Waits, TravelTime, OneGround],
    /// For `games`: the opponents that count.
    against: Vec<String> as Team [Games],
    /// For `matches`: the hosts that count.
    home: Vec<String> as Team [Matches],
    /// For `matches`: the visitors that count.
    away: Vec<String> as Team [Matches],
    /// For `matches`: both `home` and `away`.
    between: Vec<String> as Team [Matches],
    /// For `no-trip`: the hosts at one end of the trip.
    from: Vec<String> as Team [NoTrip],
    /// For `no-trip`: the hosts at the other end.
    to: Vec<String> as Team [NoTrip],
    /// Whether home games count, away games, or both.
    venue: Venue [Games, MaxRun, Duties],
    /// For `duties`: one count for each of `teams`.
    each_team: bool [Duties],
    /// One count for each ground.
    each_ground: bool [Games, Duties],
    /// One count for each time at which a match can start.
    each_time: bool [Games, Duties],
    /// One count for each court.
    each_court: bool [Games, Duties],
    /// Only matches that start at these times count, each as 20:30, 20:00.. or 18:00..19:00.
    times: Vec<String> as Time [Games, Matches, Duties],
    /// Only matches on courts of these names count.
    courts: Vec<String> as Court [Games, Matches, Duties],
    /// Only matches at these grounds count.
    grounds: Vec<String> [Games, Matches, Duties],
    /// Only duties in this role count.
    role: String [Duties, EvenDuties, RoundsOff],
    /// For `partners`: the other referee of each pair; `referees` by default.
    with: Vec<String> as Referee [Partners],
    /// For `partners`: each pair works only together.
    always: bool [Partners],
    /// Whether it is about all teams or all referees, where it selects neither.
    who: People [Rest, Waits, TravelTime, OneGround],
    /// From the end of one match to the start of the next.
    minutes: usize [Rest, Waits, TravelTime],
    /// The rounds in which it counts; all by default.
    rounds: Vec<Rounds> [Games, Matches, Breaks, OppositeVenues, SameVenues, HomeBalance, Duties],
    /// The rounds by their days, each as 2026-12-24 or 2026-12-24..2027-01-02.
    dates: Vec<String> as Date [Games, Matches, Breaks, OppositeVenues, SameVenues, HomeBalance, Duties],
    /// Counts each leg, round or day on its own.
    per: Per [Games, Matches, Breaks, Duties],
    /// Counts every run of this many consecutive rounds on its own.
    window: usize [Games, Matches, Breaks, Duties],
    /// For `venue-blocks`: lists of rounds, each spent all at home or all away.
    blocks: Lists<Rounds> [VenueBlocks],
    /// For `qualified`: how far below the match's level a referee may be.
    slack: Number [Qualified],
    /// The least that the count may be.
    min: usize [Games, Matches, Breaks, Separation, Duties, Partners, RoundsOff, Waits],
    /// The most that the count may be.
    max: usize [Games, Matches, MaxRun, Breaks, HomeBalance, Duties, DailyDuties, EvenDuties, EvenTravel, Partners, Waits],
}

/// A key of a rule, other than `kind`, `name` and `penalty`, which every rule takes.
pub(crate) struct RuleKey {
    field: &'static str,
    pub kinds: &'static [RuleKind],
    is_set: fn(&Rule) -> bool,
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
    /// For each pair of one of `referees` and one of `with`, the matches worked together.
    Partners,
    /// After a round with a duty in `role`, a referee has `min` rounds without any.
    RoundsOff,
    /// At least `minutes` between two matches of a day.
    Rest,
    /// The waits of at least `minutes` between two matches of a day.
    Waits,
    /// At least `minutes` between two matches of a day at different grounds.
    TravelTime,
    /// All matches of a day are at one ground.
    OneGround,
}

/// Whom a [`Rule`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum People {
    /// All teams.
    Teams,
    /// All referees.
    Referees,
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
    /// One span for each day.
    Day,
}

impl RuleKey {
    /// As the file spells it.
    pub fn name(&self) -> String {
        self.field.replace('_', "-")
    }
}

impl RuleKind {
    /// The keys that it takes, beside `kind`, `name` and `penalty`.
    pub(crate) fn keys(self) -> Vec<String> {
        RULE_KEYS.iter().filter(|key| key.kinds.contains(&self)).map(RuleKey::name).collect()
    }
}

impl Rule {
    /// A key that is set, but that this kind of rule does not take.
    pub(crate) fn stray_key(&self) -> Option<String> {
        let is_stray = |key: &&RuleKey| (key.is_set)(self) && !key.kinds.contains(&self.kind);
        RULE_KEYS.iter().find(is_stray).map(RuleKey::name)
    }
}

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
    referees: Vec<String> as Referee [Duties, NoReturnMatch, Qualified, DailyDuties, EvenDuties, FairDuties, EvenTravel, Partners, RoundsOff, Rest, Waits, TravelTime, OneGround, Together, OnSite],
    /// The teams, groups, cities, zones, divisions or grounds that it is about; all by default.
    teams: Vec<String> as Team [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch, MaxRun, Breaks, OppositeVenues, SameVenues, VenueBlocks, NoTrip, Separation, HomeBalance, Rest, Waits, TravelTime, OneGround, Apart],
    /// Only matches against these teams count.
    against: Vec<String> as Team [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch],
    /// Only matches that these teams host count.
    home: Vec<String> as Team [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch],
    /// Only matches that these teams visit count.
    away: Vec<String> as Team [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch],
    /// Both `home` and `away`.
    between: Vec<String> as Team [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch],
    /// Only matches of these divisions count; `crossover` and `knockout` name the others.
    stages: Vec<String> [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch],
    /// For `no-trip`: the hosts at one end of the trip.
    from: Vec<String> as Team [NoTrip],
    /// For `no-trip`: the hosts at the other end.
    to: Vec<String> as Team [NoTrip],
    /// Whether home games count, away games, or both.
    venue: Venue [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch, MaxRun],
    /// For `duties`: one count for each of `teams`.
    each_team: bool [Duties],
    /// One count for each ground.
    each_ground: bool [Games, Matches, Duties],
    /// One count for each time at which a match can start.
    each_time: bool [Games, Matches, Duties],
    /// One count for each court.
    each_court: bool [Games, Matches, Duties],
    /// Only matches on these days of the week count, each as Monday.
    weekdays: Vec<String> as Weekday [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch, Breaks, OppositeVenues, SameVenues, HomeBalance],
    /// Only matches that start at these times count, each as 20:30, 20:00.. or 18:00..19:00.
    times: Vec<String> as Time [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch],
    /// Only matches on courts of these names count.
    courts: Vec<String> as Court [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch],
    /// Only matches at these grounds count.
    grounds: Vec<String> [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch],
    /// Only duties in this role count.
    role: String [Duties, EvenDuties, FairDuties, RoundsOff],
    /// For `partners`: the other referee of each pair; `referees` by default.
    with: Vec<String> as Referee [Partners],
    /// For `partners`: each pair works only together.
    always: bool [Partners],
    /// Whether it is about all teams or all referees, where it selects neither.
    who: People [Rest, Waits, TravelTime, OneGround],
    /// From the end of one match to the start of the next.
    minutes: usize [Rest, Waits, TravelTime, Apart],
    /// The clear days between two matches; in a count, every run of this many days on its own.
    days: usize [Rest, Separation, Games, Matches, Duties],
    /// The rounds in which it counts; all by default.
    rounds: Vec<Rounds> [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch, Breaks, OppositeVenues, SameVenues, HomeBalance],
    /// The days on which it counts, each as 2026-12-24 or 2026-12-24..2027-01-02.
    dates: Vec<String> as Date [Games, Matches, Duties, DailyDuties, EvenDuties, FairDuties, Qualified, NoReturnMatch, Breaks, OppositeVenues, SameVenues, HomeBalance],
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
    max: usize [Games, Matches, MaxRun, Breaks, HomeBalance, Duties, DailyDuties, EvenDuties, FairDuties, EvenTravel, Partners, Waits],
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
    /// At least `min` rounds, or so many clear `days`, between two meetings of a pair.
    Separation,
    /// After any round, two teams' numbers of home games differ by at most `max`.
    HomeBalance,
    /// For each referee, the matches worked that involve `teams`.
    Duties,
    /// For each referee and day, at most `max` matches.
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
    /// At least `minutes`, or so many clear `days`, between two matches.
    Rest,
    /// The waits of at least `minutes` between two matches of a day.
    Waits,
    /// At least `minutes` between two matches of a day at different grounds.
    TravelTime,
    /// All matches of a day are at one ground.
    OneGround,
    /// One coach: `teams` never play at once, or within `minutes` of each other, unless they meet.
    Apart,
    /// One car: on any day, `referees` work at the same ground or none of them works.
    Together,
    /// A referee who plays for a team works only on a day and at a ground where that team plays.
    OnSite,
    /// Each referee works a fair share, give or take `max`, allowing for what they can work.
    FairDuties,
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

//! Every public item of `matchday-model` 0.1.0.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::Duration;

use matchday_model::jiff::civil::{Date, Time};
use matchday_model::jiff::tz::TimeZone;
use matchday_model::league::{
    Breach, Cause, Change, City, Conflict, Cost, CostPart, Dates, Decided, Division, Ground,
    League, LeagueBuilder, Match, MatchLevel, Objective, Order, Per, Referee, RefereeLoad, Repair,
    Role, Rounds, Rule, RuleKind, Schedule, Score, Season, Standing, Tables, Team, TeamLoad,
    Unavailable, Venue,
};
use matchday_model::publish::{CalendarFile, Entry, Publication};
use matchday_model::robinx::{
    Conversion as RobinxConversion, Instance as RobinxInstance, SolutionFile as RobinxSolutionFile,
};
use matchday_model::tables::{DateOrder, Draft, Import, Roster, Source, Starter, Text};
use matchday_model::umpires::Instance as UmpiresInstance;
use matchday_model::{
    Cancel, Error, ErrorKind, Instance, Merged, Outcome, Progress, Solver, Stats, Status, Strategy,
    publish, tables,
};
use rayon::ThreadPool;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

implements! { Error: Clone + Debug + Display + Eq + Send + Sync + std::error::Error }
functions! { Error:
    fn kind(this: &Error) -> ErrorKind;
    fn message(this: &Error) -> &str;
    fn file(this: &Error) -> Option<&Path>;
    fn line(this: &Error) -> Option<usize>;
    fn help(this: &Error) -> Option<&str>;
}

implements! { ErrorKind: Copy + Debug + Eq + Send + Sync }
const _: fn(ErrorKind) = |value| match value {
    ErrorKind::Io
    | ErrorKind::Syntax
    | ErrorKind::Invalid
    | ErrorKind::Ambiguous
    | ErrorKind::Limit
    | ErrorKind::Internal => {}
    _ => {}
};

implements! { Instance:
    Clone + Debug + From<League> + From<RobinxInstance> + From<UmpiresInstance> + Send + Sync
}
functions! { Instance:
    fn from_path(path: impl AsRef<Path>) -> Result<Instance, Error>;
    fn from_umpire_path(path: impl AsRef<Path>, q1: usize, q2: usize) -> Result<Instance, Error>;
    fn name(this: &Instance) -> &str;
    fn files(this: &Instance) -> &[PathBuf];
    fn sha256(this: &Instance) -> Option<&str>;
    fn warnings(this: &Instance) -> &[String];
    fn league(this: &Instance) -> Option<&League>;
    fn robinx(this: &Instance) -> Option<&RobinxInstance>;
    fn umpires(this: &Instance) -> Option<&UmpiresInstance>;
    fn score(this: &Instance, schedule: &Schedule) -> Result<Score, Error>;
}

implements! { Merged: Clone + Debug + Send + Sync }
functions! { Merged:
    fn new(instance: &Instance, count: usize, outcomes: &[Outcome]) -> Result<Merged, Error>;
    fn outcome(this: &Merged) -> &Outcome;
    fn unfinished(this: &Merged) -> &[usize];
}

implements! { Outcome: Clone + Debug + Send + Sync }
functions! { Outcome:
    fn to_json(this: &Outcome) -> String;
    fn from_json(instance: &Instance, text: &str) -> Result<Outcome, Error>;
    fn from_path(instance: &Instance, path: impl AsRef<Path>) -> Result<Outcome, Error>;
    fn status(this: &Outcome) -> Status;
    fn schedule(this: &Outcome) -> Option<&Schedule>;
    fn score(this: &Outcome) -> Option<&Score>;
    fn objective(this: &Outcome) -> Option<Cost>;
    fn bound(this: &Outcome) -> Option<Cost>;
    fn gap(this: &Outcome) -> Option<f64>;
    fn is_closest(this: &Outcome) -> bool;
    fn conflict(this: &Outcome) -> Option<&Conflict>;
    fn notes(this: &Outcome) -> &[String];
    fn is_repeatable(this: &Outcome) -> bool;
    fn elapsed(this: &Outcome) -> Duration;
    fn work(this: &Outcome) -> u64;
    fn workers(this: &Outcome) -> impl Iterator<Item = (&str, &Stats)>;
}

implements! { Progress: Clone + Debug + Send + Sync }
functions! { Progress:
    fn elapsed(this: &Progress) -> Duration;
    fn worker(this: &Progress) -> &str;
    fn objective(this: &Progress) -> Option<Cost>;
    fn bound(this: &Progress) -> Option<Cost>;
    fn gap(this: &Progress) -> Option<f64>;
    fn outcome(this: &Progress) -> Result<Outcome, Error>;
}

implements! { Solver<'static>: Send + Sync }
functions! { Solver:
    fn new['a](instance: &Instance) -> Solver<'a>;
    fn time_limit['a](this: Solver<'a>, limit: Duration) -> Solver<'a>;
    fn work_limit['a](this: Solver<'a>, work: u64) -> Solver<'a>;
    fn threads['a](this: Solver<'a>, threads: usize) -> Solver<'a>;
    fn pool['a](this: Solver<'a>, pool: &'a ThreadPool) -> Solver<'a>;
    fn seed['a](this: Solver<'a>, seed: u64) -> Solver<'a>;
    fn strategy['a](this: Solver<'a>, strategy: Strategy) -> Solver<'a>;
    fn deterministic['a](this: Solver<'a>, deterministic: bool) -> Solver<'a>;
    fn cancel['a](this: Solver<'a>, cancel: Cancel) -> Solver<'a>;
    fn on_progress['a](
        this: Solver<'a>, observer: impl Fn(&Progress) + Send + Sync + 'a
    ) -> Solver<'a>;
    fn start['a](this: Solver<'a>, schedule: Schedule) -> Solver<'a>;
    fn relax['a](this: Solver<'a>, relax: bool) -> Solver<'a>;
    fn repair['a](this: Solver<'a>, repair: Repair) -> Solver<'a>;
    fn explain['a](this: Solver<'a>, explain: bool) -> Solver<'a>;
    fn part['a](this: Solver<'a>, index: usize, count: usize) -> Solver<'a>;
    fn known_cost['a](
        this: Solver<'a>, source: impl Fn() -> Option<Cost> + Send + Sync + 'a
    ) -> Solver<'a>;
    fn solve['a](this: &Solver<'a>) -> Result<Outcome, Error>;
}

implements! { Status: Copy + Debug + Deserialize<'static> + Display + Eq + Send + Serialize + Sync }
const _: fn(Status) = |value| match value {
    Status::Optimal | Status::Feasible | Status::Infeasible | Status::Unknown => {}
};

implements! { Strategy: Copy + Debug + Default + Eq + Send + Sync }
const _: fn(Strategy) = |value| match value {
    Strategy::Portfolio
    | Strategy::Activity
    | Strategy::QuickRestarts
    | Strategy::NoRestarts
    | Strategy::FirstFail
    | Strategy::NoLearning
    | Strategy::PatternFirst
    | Strategy::FixtureFirst
    | Strategy::Prices
    | Strategy::Rising
    | Strategy::Cores
    | Strategy::Sweep
    | Strategy::Neighbourhoods
    | Strategy::Annealing => {}
    _ => {}
};
const _: &[Strategy] = Strategy::ALL;
functions! { Strategy:
    fn name(this: Strategy) -> &'static str;
    fn description(this: Strategy) -> &'static str;
    fn named(name: &str) -> Option<Strategy>;
}

implements! { Breach: Clone + Debug + Default + Eq + Send + Serialize + Sync }
fields! { Breach {
    message: String, units: u64, teams: Vec<String>, referees: Vec<String>, rounds: Vec<usize>
} }

implements! { Cause: Clone + Debug + Default + Display + Eq + Send + Serialize + Sync }
fields! { Cause {
    name: String, kind: String, position: Option<usize>, table: Option<PathBuf>,
    line: Option<usize>, teams: Vec<String>, referees: Vec<String>
} }

implements! { Change: Clone + Debug + Display + Eq + Send + Serialize + Sync }
fields! { Change { before: Option<Match>, after: Option<Match> } }
functions! { Change:
    fn is_moved(this: &Change) -> bool;
}

implements! { City:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { City:
    fn new(name: impl Into<String>) -> City;
    fn lat(this: City, lat: impl Into<f64>) -> City;
    fn lon(this: City, lon: impl Into<f64>) -> City;
    fn zone(this: City, zone: impl Into<String>) -> City;
}

implements! { Conflict: Clone + Debug + Default + Display + Eq + Send + Serialize + Sync }
fields! { Conflict { causes: Vec<Cause>, reason: Option<String>, minimal: bool } }
functions! { Conflict:
    fn positions(this: &Conflict) -> Vec<usize>;
}

implements! { Cost:
    Copy + Debug + Default + Display + From<i64> + Hash + Ord + Send + Serialize + Sync
}
const _: Cost = Cost::ZERO;
functions! { Cost:
    fn from_thousandths(thousandths: i64) -> Cost;
    fn thousandths(this: Cost) -> i64;
    fn to_f64(this: Cost) -> f64;
}

implements! { CostPart: Clone + Debug + Default + Eq + Send + Serialize + Sync }
fields! { CostPart { name: String, amount: Cost, cost: Cost } }

implements! { Dates:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Dates:
    fn new() -> Dates;
    fn start(this: Dates, start: impl Into<String>) -> Dates;
    fn interval(this: Dates, interval: usize) -> Dates;
    fn holidays(this: Dates, holidays: impl IntoIterator<Item = impl Into<String>>) -> Dates;
    fn list(this: Dates, list: impl IntoIterator<Item = impl Into<String>>) -> Dates;
    fn kick_off(this: Dates, kick_off: impl Into<String>) -> Dates;
    fn time_zone(this: Dates, time_zone: impl Into<String>) -> Dates;
    fn minutes(this: Dates, minutes: usize) -> Dates;
}

implements! { Decided:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Decided:
    fn new(home: impl Into<String>, away: impl Into<String>) -> Decided;
    fn round(this: Decided, round: usize) -> Decided;
    fn referees(this: Decided, referees: impl IntoIterator<Item = impl Into<String>>) -> Decided;
    fn date(this: Decided, date: impl Into<String>) -> Decided;
    fn kick_off(this: Decided, kick_off: impl Into<String>) -> Decided;
    fn ground(this: Decided, ground: impl Into<String>) -> Decided;
}

implements! { Division:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Division:
    fn new(name: impl Into<String>) -> Division;
    fn legs(this: Division, legs: usize) -> Division;
    fn order(this: Division, order: Order) -> Division;
    fn spare_rounds(this: Division, spare_rounds: usize) -> Division;
    fn referees_per_match(this: Division, referees_per_match: usize) -> Division;
    fn roles(this: Division, roles: impl IntoIterator<Item = impl Into<Role>>) -> Division;
}

implements! { Ground:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Ground:
    fn new(name: impl Into<String>) -> Ground;
    fn matches_per_round(this: Ground, matches_per_round: usize) -> Ground;
}

implements! { League: Clone + Debug + Send + Sync }
functions! { League:
    fn changes(this: &League, old: &Schedule, new: &Schedule) -> Vec<Change>;
    fn score(this: &League, schedule: &Schedule) -> Result<Score, Error>;
    fn canonical(this: &League, schedule: &Schedule) -> Result<Schedule, Error>;
    fn builder() -> LeagueBuilder;
    fn from_path(path: impl AsRef<Path>) -> Result<League, Error>;
    fn from_toml(text: &str) -> Result<League, Error>;
    fn from_json(text: &str) -> Result<League, Error>;
    fn json_schema() -> String;
    fn name(this: &League) -> &str;
    fn files(this: &League) -> &[PathBuf];
    fn warnings(this: &League) -> &[String];
    fn teams(this: &League) -> impl ExactSizeIterator<Item = &str>;
    fn referees(this: &League) -> impl ExactSizeIterator<Item = &str>;
    fn rounds(this: &League) -> usize;
    fn legs(this: &League) -> impl Iterator<Item = RangeInclusive<usize>>;
    fn series(this: &League) -> usize;
    fn city_of['s](this: &'s League, team: &str) -> Option<&'s str>;
    fn ground_of['s](this: &'s League, team: &str) -> Option<&'s str>;
    fn division_of['s](this: &'s League, team: &str) -> Option<&'s str>;
    fn quality_of(this: &League, referee: &str) -> Option<Cost>;
    fn level_of(this: &League, played: &Match) -> Option<Cost>;
    fn roles_of['s](this: &'s League, played: &Match) -> Vec<&'s str>;
    fn date_of_round(this: &League, round: usize) -> Option<Date>;
    fn date_of(this: &League, played: &Match) -> Option<Date>;
    fn kick_off_of(this: &League, played: &Match) -> Option<Time>;
    fn venue_of['s](this: &'s League, played: &Match) -> Option<&'s str>;
    fn time_zone(this: &League) -> Option<&TimeZone>;
    fn game_minutes(this: &League) -> usize;
}

implements! { LeagueBuilder:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Sync
}
functions! { LeagueBuilder:
    fn to_toml(this: &LeagueBuilder) -> String;
    fn name(this: LeagueBuilder, name: impl Into<String>) -> LeagueBuilder;
    fn city(this: LeagueBuilder, city: City) -> LeagueBuilder;
    fn ground(this: LeagueBuilder, ground: Ground) -> LeagueBuilder;
    fn team(this: LeagueBuilder, team: Team) -> LeagueBuilder;
    fn referee(this: LeagueBuilder, referee: Referee) -> LeagueBuilder;
    fn decided(this: LeagueBuilder, decided: Decided) -> LeagueBuilder;
    fn unavailable(this: LeagueBuilder, unavailable: Unavailable) -> LeagueBuilder;
    fn division(this: LeagueBuilder, division: Division) -> LeagueBuilder;
    fn rule(this: LeagueBuilder, rule: Rule) -> LeagueBuilder;
    fn teams(
        this: LeagueBuilder, names: impl IntoIterator<Item = impl Into<String>>
    ) -> LeagueBuilder;
    fn referees(
        this: LeagueBuilder, names: impl IntoIterator<Item = impl Into<String>>
    ) -> LeagueBuilder;
    fn distance(
        this: LeagueBuilder, cities: [impl Into<String>; 2], km: impl Into<f64>
    ) -> LeagueBuilder;
    fn match_level(
        this: LeagueBuilder, teams: [impl Into<String>; 2], level: impl Into<f64>
    ) -> LeagueBuilder;
    fn alias(
        this: LeagueBuilder, spelling: impl Into<String>, name: impl Into<String>
    ) -> LeagueBuilder;
    fn tables(this: LeagueBuilder, tables: Tables) -> LeagueBuilder;
    fn season(this: LeagueBuilder, season: Season) -> LeagueBuilder;
    fn dates(this: LeagueBuilder, dates: Dates) -> LeagueBuilder;
    fn minimise(this: LeagueBuilder, objective: Objective, weight: u64) -> LeagueBuilder;
    fn build(this: LeagueBuilder) -> Result<League, Error>;
}

implements! { Match: Clone + Debug + Deserialize<'static> + Eq + Send + Serialize + Sync }
functions! { Match:
    fn new(round: usize, home: impl Into<String>, away: impl Into<String>) -> Match;
    fn with_referees(this: Match, referees: impl IntoIterator<Item = impl Into<String>>) -> Match;
    fn pin(this: Match) -> Match;
    fn round(this: &Match) -> usize;
    fn home(this: &Match) -> &str;
    fn away(this: &Match) -> &str;
    fn referees(this: &Match) -> &[String];
    fn is_pinned(this: &Match) -> bool;
}

implements! { MatchLevel:
    Copy + Debug + Default + Deserialize<'static> + Eq + JsonSchema + Send + Serialize + Sync
}
const _: fn(MatchLevel) = |value| match value {
    MatchLevel::Max | MatchLevel::Mean => {}
    _ => {}
};

implements! { Objective:
    Copy + Debug + Deserialize<'static> + JsonSchema + Ord + Send + Serialize + Sync
}
const _: fn(Objective) = |value| match value {
    Objective::QualityGap
    | Objective::RefereeTravel
    | Objective::RefereeTour
    | Objective::TeamTravel
    | Objective::Breaks
    | Objective::CarryOver
    | Objective::DutySpread
    | Objective::TravelSpread => {}
    _ => {}
};

implements! { Order:
    Copy + Debug + Default + Deserialize<'static> + Eq + JsonSchema + Send + Serialize + Sync
}
const _: fn(Order) = |value| match value {
    Order::Free
    | Order::Phased
    | Order::Mirrored
    | Order::English
    | Order::French
    | Order::Inverted => {}
    _ => {}
};

implements! { Per: Copy + Debug + Deserialize<'static> + Eq + JsonSchema + Send + Serialize + Sync }
const _: fn(Per) = |value| match value {
    Per::Leg | Per::Round => {}
    _ => {}
};

implements! { Referee:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Referee:
    fn new(name: impl Into<String>) -> Referee;
    fn city(this: Referee, city: impl Into<String>) -> Referee;
    fn quality(this: Referee, quality: impl Into<f64>) -> Referee;
    fn groups(this: Referee, groups: impl IntoIterator<Item = impl Into<String>>) -> Referee;
}

implements! { RefereeLoad: Clone + Debug + Default + Eq + Send + Serialize + Sync }
fields! { RefereeLoad { name: String, matches: usize, km: Option<Cost>, tour_km: Option<Cost> } }

implements! { Repair: Clone + Debug + Send + Sync }
functions! { Repair:
    fn new(old: Schedule) -> Repair;
    fn played_through(this: Repair, round: usize) -> Repair;
}

implements! { Role:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Role:
    fn new(name: impl Into<String>) -> Role;
    fn count(this: Role, count: usize) -> Role;
    fn referees(this: Role, referees: impl IntoIterator<Item = impl Into<String>>) -> Role;
    fn min_quality(this: Role, min_quality: impl Into<f64>) -> Role;
}

implements! { Rounds:
    Clone + Debug + Deserialize<'static> + Eq + From<&'static str> + From<RangeInclusive<usize>> +
    From<usize> + JsonSchema + Send + Serialize + Sync
}

implements! { Rule:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Rule:
    fn new(kind: impl Into<RuleKind>) -> Rule;
    fn name(this: Rule, name: impl Into<String>) -> Rule;
    fn referees(this: Rule, referees: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn teams(this: Rule, teams: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn against(this: Rule, against: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn home(this: Rule, home: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn away(this: Rule, away: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn between(this: Rule, between: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn from(this: Rule, from: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn to(this: Rule, to: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn venue(this: Rule, venue: Venue) -> Rule;
    fn each_team(this: Rule, each_team: bool) -> Rule;
    fn each_ground(this: Rule, each_ground: bool) -> Rule;
    fn rounds(this: Rule, rounds: impl IntoIterator<Item = impl Into<Rounds>>) -> Rule;
    fn dates(this: Rule, dates: impl IntoIterator<Item = impl Into<String>>) -> Rule;
    fn per(this: Rule, per: Per) -> Rule;
    fn window(this: Rule, window: usize) -> Rule;
    fn blocks[Block: IntoIterator<Item: Into<Rounds>>](
        this: Rule, blocks: impl IntoIterator<Item = Block>
    ) -> Rule;
    fn slack(this: Rule, slack: impl Into<f64>) -> Rule;
    fn min(this: Rule, min: usize) -> Rule;
    fn max(this: Rule, max: usize) -> Rule;
    fn penalty(this: Rule, penalty: impl Into<f64>) -> Rule;
}

implements! { RuleKind:
    Copy + Debug + Default + Deserialize<'static> + Eq + JsonSchema + Send + Serialize + Sync
}
const _: fn(RuleKind) = |value| match value {
    RuleKind::Games
    | RuleKind::Matches
    | RuleKind::MaxRun
    | RuleKind::Breaks
    | RuleKind::OppositeVenues
    | RuleKind::SameVenues
    | RuleKind::VenueBlocks
    | RuleKind::NoTrip
    | RuleKind::Separation
    | RuleKind::HomeBalance
    | RuleKind::Duties
    | RuleKind::DailyDuties
    | RuleKind::NoReturnMatch
    | RuleKind::Qualified
    | RuleKind::EvenDuties
    | RuleKind::EvenTravel => {}
    _ => {}
};

implements! { Schedule: Clone + Debug + Default + Eq + Send + Sync }
functions! { Schedule:
    fn new(matches: impl IntoIterator<Item = Match>) -> Schedule;
    fn from_json(text: &str) -> Result<Schedule, Error>;
    fn from_json_path(path: impl AsRef<Path>) -> Result<Schedule, Error>;
    fn matches(this: &Schedule) -> &[Match];
}

implements! { Score: Clone + Debug + Default + Eq + Send + Serialize + Sync }
fields! { Score {
    violations: u64, objective: Cost, parts: Vec<CostPart>, rules: Vec<Standing>,
    teams: Vec<TeamLoad>, referees: Vec<RefereeLoad>
} }
functions! { Score:
    fn is_valid(this: &Score) -> bool;
    fn broken(this: &Score) -> impl Iterator<Item = &Standing>;
}

implements! { Season:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Season:
    fn new() -> Season;
    fn legs(this: Season, legs: usize) -> Season;
    fn order(this: Season, order: Order) -> Season;
    fn spare_rounds(this: Season, spare_rounds: usize) -> Season;
    fn round_robin(this: Season, round_robin: bool) -> Season;
    fn referees_per_match(this: Season, referees_per_match: usize) -> Season;
    fn match_level(this: Season, match_level: MatchLevel) -> Season;
    fn series(this: Season, series: usize) -> Season;
    fn roles(this: Season, roles: impl IntoIterator<Item = impl Into<Role>>) -> Season;
}

implements! { Standing: Clone + Debug + Default + Eq + Send + Serialize + Sync }
fields! { Standing {
    name: String, kind: String, position: Option<usize>, line: Option<usize>, penalty: Option<Cost>,
    units: u64, cost: Cost, breaches: Vec<Breach>
} }

implements! { Tables:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Tables:
    fn new() -> Tables;
    fn cities(this: Tables, cities: Source) -> Tables;
    fn teams(this: Tables, teams: Source) -> Tables;
    fn referees(this: Tables, referees: Source) -> Tables;
    fn fixture(this: Tables, fixture: Source) -> Tables;
    fn availability(this: Tables, availability: Source) -> Tables;
}

implements! { Team:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Team:
    fn new(name: impl Into<String>) -> Team;
    fn city(this: Team, city: impl Into<String>) -> Team;
    fn level(this: Team, level: impl Into<f64>) -> Team;
    fn groups(this: Team, groups: impl IntoIterator<Item = impl Into<String>>) -> Team;
    fn division(this: Team, division: impl Into<String>) -> Team;
    fn ground(this: Team, ground: impl Into<String>) -> Team;
}

implements! { TeamLoad: Clone + Debug + Default + Eq + Send + Serialize + Sync }
fields! { TeamLoad {
    name: String, home: usize, away: usize, breaks: Vec<usize>, km: Option<Cost>
} }

implements! { Unavailable:
    Clone + Debug + Default + Deserialize<'static> + JsonSchema + PartialEq + Send + Serialize +
    Sync
}
functions! { Unavailable:
    fn new() -> Unavailable;
    fn team(this: Unavailable, team: impl Into<String>) -> Unavailable;
    fn ground(this: Unavailable, ground: impl Into<String>) -> Unavailable;
    fn referee(this: Unavailable, referee: impl Into<String>) -> Unavailable;
    fn rounds(
        this: Unavailable, rounds: impl IntoIterator<Item = impl Into<Rounds>>
    ) -> Unavailable;
    fn dates(this: Unavailable, dates: impl IntoIterator<Item = impl Into<String>>) -> Unavailable;
    fn penalty(this: Unavailable, penalty: impl Into<f64>) -> Unavailable;
}

implements! { Venue:
    Copy + Debug + Default + Deserialize<'static> + Eq + JsonSchema + Send + Serialize + Sync
}
const _: fn(Venue) = |value| match value {
    Venue::Home | Venue::Away | Venue::Any => {}
    _ => {}
};

implements! { CalendarFile: Clone + Debug + Send + Sync }
fields! { CalendarFile { file_name: String, text: String } }

implements! { Entry: Clone + Debug + Eq + Send + Sync }
fields! { Entry {
    round: usize, date: Option<Date>, time: Option<Time>, division: Option<String>, home: String,
    away: String, venue: Option<String>, referees: Vec<String>, roles: Vec<String>
} }
functions! { Entry:
    fn crew(this: &Entry) -> impl Iterator<Item = String>;
}

implements! { Publication: Clone + Debug + Send + Sync }
functions! { Publication:
    fn new(instance: &Instance, schedule: &Schedule) -> Result<Publication, Error>;
    fn entries(this: &Publication) -> &[Entry];
    fn to_csv(this: &Publication) -> Result<String, Error>;
    fn to_xlsx(this: &Publication) -> Result<Vec<u8>, Error>;
    fn to_calendar(this: &Publication) -> Result<String, Error>;
    fn to_calendars(this: &Publication) -> Result<Vec<CalendarFile>, Error>;
}

functions! { publish:
    fn check_dated(instance: &Instance) -> Result<(), Error>;
}

implements! { RobinxConversion: Clone + Debug + Send + Sync }
fields! { RobinxConversion { text: String, losses: Vec<String> } }
functions! { RobinxConversion:
    fn from_league(league: &League) -> Result<RobinxConversion, Error>;
    fn from_instance(instance: &RobinxInstance) -> Result<RobinxConversion, Error>;
}

implements! { RobinxInstance: Clone + Debug + Send + Sync }
functions! { RobinxInstance:
    fn score(this: &RobinxInstance, schedule: &Schedule) -> Result<Score, Error>;
    fn read_solution(
        this: &RobinxInstance, path: impl AsRef<Path>
    ) -> Result<RobinxSolutionFile, Error>;
    fn parse_solution(this: &RobinxInstance, text: &str) -> Result<RobinxSolutionFile, Error>;
    fn write_solution(this: &RobinxInstance, schedule: &Schedule) -> Result<String, Error>;
    fn from_path(path: impl AsRef<Path>) -> Result<RobinxInstance, Error>;
    fn parse(text: &str) -> Result<RobinxInstance, Error>;
    fn files(this: &RobinxInstance) -> &[PathBuf];
    fn teams(this: &RobinxInstance) -> impl ExactSizeIterator<Item = &str>;
    fn rounds(this: &RobinxInstance) -> usize;
    fn name(this: &RobinxInstance) -> &str;
    fn warnings(this: &RobinxInstance) -> &[String];
}

implements! { RobinxSolutionFile: Clone + Debug + Send + Sync }
fields! { RobinxSolutionFile { schedule: Schedule, warnings: Vec<String> } }

implements! { DateOrder:
    Copy + Debug + Deserialize<'static> + Eq + JsonSchema + Send + Serialize + Sync
}
const _: fn(DateOrder) = |value| match value {
    DateOrder::DayFirst | DateOrder::MonthFirst | DateOrder::YearFirst => {}
    _ => {}
};

implements! { Draft: Clone + Debug + Send + Sync }
fields! { Draft { toml: String, league: League, notes: Vec<String> } }

implements! { Import: Clone + Debug + Send + Sync }
functions! { Import:
    fn new(fixture: Source) -> Import;
    fn name(this: Import, name: impl Into<String>) -> Import;
    fn teams(this: Import, table: Source) -> Import;
    fn referees(this: Import, referees: Roster) -> Import;
    fn alias(this: Import, spelling: &str, name: &str) -> Import;
    fn time_zone(this: Import, zone: impl Into<String>) -> Import;
    fn draft(this: &Import) -> Result<Draft, Error>;
}

implements! { Roster: Clone + Debug + Send + Sync }
const _: fn(Roster) = |value| match value {
    Roster::Count(_) | Roster::Names(_) | Roster::Table(_) => {}
    _ => {}
};

implements! { Source:
    Clone + Debug + Default + Deserialize<'static> + Eq + JsonSchema + Send + Serialize + Sync
}
functions! { Source:
    fn new(file: impl Into<PathBuf>) -> Source;
    fn file(this: &Source) -> &Path;
    fn relative_to(this: Source, folder: &Path) -> Source;
    fn sheet(this: Source, name: impl Into<String>) -> Source;
    fn dates(this: Source, order: DateOrder) -> Source;
    fn encoding(this: Source, label: impl Into<String>) -> Source;
    fn column(this: Source, field: impl Into<String>, heading: impl Into<String>) -> Source;
    fn only(this: Source, heading: impl Into<String>, value: impl Into<String>) -> Source;
    fn rounds_from_dates(this: Source) -> Source;
}

implements! { Starter: Clone + Debug + Send + Sync }
functions! { Starter:
    fn new(teams: Roster) -> Starter;
    fn name(this: Starter, name: impl Into<String>) -> Starter;
    fn referees(this: Starter, referees: Roster) -> Starter;
    fn legs(this: Starter, legs: usize) -> Starter;
    fn start(this: Starter, day: impl Into<String>) -> Starter;
    fn draft(this: &Starter) -> Result<Draft, Error>;
}

implements! { Text: Clone + Debug + Send + Sync }
fields! { Text { text: String, note: Option<String> } }

functions! { tables:
    fn read_schedule(
        source: &Source, instance: &Instance
    ) -> Result<(Schedule, Vec<String>), Error>;
}

functions! { tables:
    fn read_text(path: &Path) -> Result<Text, Error>;
}

implements! { UmpiresInstance: Clone + Debug + Send + Sync }
functions! { UmpiresInstance:
    fn score(this: &UmpiresInstance, schedule: &Schedule) -> Result<Score, Error>;
    fn read_solution(this: &UmpiresInstance, path: impl AsRef<Path>) -> Result<Schedule, Error>;
    fn parse_solution(this: &UmpiresInstance, text: &str) -> Result<Schedule, Error>;
    fn write_solution(this: &UmpiresInstance, schedule: &Schedule) -> Result<String, Error>;
    fn from_path(path: impl AsRef<Path>, q1: usize, q2: usize) -> Result<UmpiresInstance, Error>;
    fn parse(text: &str, q1: usize, q2: usize) -> Result<UmpiresInstance, Error>;
    fn name(this: &UmpiresInstance) -> &str;
    fn files(this: &UmpiresInstance) -> &[PathBuf];
    fn teams(this: &UmpiresInstance) -> impl ExactSizeIterator<Item = &str>;
    fn referees(this: &UmpiresInstance) -> impl ExactSizeIterator<Item = &str>;
    fn rounds(this: &UmpiresInstance) -> usize;
}

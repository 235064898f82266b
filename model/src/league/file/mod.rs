//! A league as it is written: the keys of the file, which are also the methods of the builder.

mod entries;
mod grade;
mod keys;
mod rule;
mod schema;
mod season;
mod tables;
mod write;

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use entries::{
    Available, City, Decided, Ground, Postponed, Referee, Slots, Team, Unavailable, Withdrawn,
};
pub(crate) use entries::{Distance, PairLevel};
pub use grade::Grade;
pub use keys::Rounds;
pub(crate) use keys::{Holds, Number};
pub use rule::{People, Per, Rule, RuleKind, Venue};
pub(crate) use schema::{ordered_schema, schema};
pub(crate) use season::word;
pub use season::{Dates, Division, MatchLevel, Objective, Order, Role, Season};
pub use tables::Tables;

/// A league as it is written, not yet checked.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(title = "Matchday league", description = "A league file of format 1.")]
#[must_use]
pub struct LeagueBuilder {
    /// The address of this schema, for editors.
    #[serde(rename = "$schema")]
    pub(crate) schema: Option<String>,
    /// The version of the format: 1.
    pub(crate) format: Option<usize>,
    /// The league's name.
    pub(crate) name: Option<String>,
    /// Places, with their coordinates and zones.
    pub(crate) cities: Vec<City>,
    /// Distances that replace the great circle.
    pub(crate) distances: Vec<Distance>,
    /// Grounds that stage more than one match a round, or are in a city of their own.
    pub(crate) grounds: Vec<Ground>,
    /// The teams.
    pub(crate) teams: Vec<Team>,
    /// Teams that are not known yet, such as "Winner A". They play only their `fixture` entries.
    pub(crate) placeholders: Vec<String>,
    /// The referees.
    pub(crate) referees: Vec<Referee>,
    /// Courts and times, among which the solver picks for each match.
    pub(crate) slots: Vec<Slots>,
    /// The levels and qualities in use, from the worst to the best, as Level 7, Level 6, Regional.
    pub(crate) grades: Vec<Grade>,
    /// Levels of single pairings.
    pub(crate) match_levels: Vec<PairLevel>,
    /// Matches, and referees, already decided: some or all.
    pub(crate) fixture: Vec<Decided>,
    /// When teams, grounds and referees are unavailable.
    pub(crate) unavailable: Vec<Unavailable>,
    /// When teams, grounds and referees are available: those listed here are at no other time.
    pub(crate) available: Vec<Available>,
    /// Matches, or whole rounds, that are played on a later day.
    pub(crate) postponed: Vec<Postponed>,
    /// Teams that leave a season under way, and any that take their places.
    pub(crate) withdrawn: Vec<Withdrawn>,
    /// Other spellings, each with the name that it stands for.
    pub(crate) aliases: BTreeMap<String, String>,
    pub(crate) tables: Option<Tables>,
    pub(crate) season: Option<Season>,
    /// Where divisions depart from `season`.
    pub(crate) divisions: Vec<Division>,
    pub(crate) dates: Option<Dates>,
    /// Whole-number weights. Their weighted sum, plus all penalties, is minimised.
    pub(crate) objective: BTreeMap<Objective, u64>,
    /// The rules.
    pub(crate) rules: Vec<Rule>,
}

macro_rules! adders {
    ($($(#[$doc:meta])* $method:ident($entry:ty) => $list:ident,)*) => {$(
        $(#[$doc])*
        pub fn $method(mut self, $method: $entry) -> Self {
            self.$list.push($method);
            self
        }
    )*};
}

impl LeagueBuilder {
    /// Names the league.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    adders! {
        /// Adds a city.
        city(City) => cities,
        /// Adds a ground.
        ground(Ground) => grounds,
        /// Adds a team.
        team(Team) => teams,
        /// Adds a referee.
        referee(Referee) => referees,
        /// Adds a match that is already decided.
        decided(Decided) => fixture,
        /// Says when a team, ground or referee is unavailable.
        unavailable(Unavailable) => unavailable,
        /// Says when a team, ground or referee is available, and so that it is at no other time.
        available(Available) => available,
        /// Postpones a match or a round.
        postponed(Postponed) => postponed,
        /// Withdraws a team from a season under way.
        withdrawn(Withdrawn) => withdrawn,
        /// Adds a central venue.
        slots(Slots) => slots,
        /// Says where a division departs from the season.
        division(Division) => divisions,
        /// Adds a rule.
        rule(Rule) => rules,
    }

    /// Adds teams that have only a name.
    pub fn teams(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        names.into_iter().map(Team::new).fold(self, Self::team)
    }

    /// Adds teams that are not known yet, which play only the decided matches that name them.
    pub fn placeholders(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.placeholders.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds referees who have only a name.
    pub fn referees(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        names.into_iter().map(Referee::new).fold(self, Self::referee)
    }

    /// Gives the distance between two cities, in place of the great circle.
    pub fn distance(mut self, cities: [impl Into<String>; 2], km: impl Into<f64>) -> Self {
        self.distances.push(Distance { between: cities.map(Into::into), km: Number(km.into()) });
        self
    }

    /// Lists the levels and qualities in use, lowest first. Each counts as its place, from 1.
    pub fn grades(mut self, grades: impl IntoIterator<Item = impl Into<Grade>>) -> Self {
        self.grades = grades.into_iter().map(Into::into).collect();
        self
    }

    /// Gives the level of one pairing.
    pub fn match_level(mut self, teams: [impl Into<String>; 2], level: impl Into<Grade>) -> Self {
        let (between, level) = (teams.map(Into::into), level.into());
        self.match_levels.push(PairLevel { between, level });
        self
    }

    /// Makes `spelling` stand for the team, referee, city or ground called `name`.
    pub fn alias(mut self, spelling: impl Into<String>, name: impl Into<String>) -> Self {
        self.aliases.insert(spelling.into(), name.into());
        self
    }

    /// Names tables to read, relative to the working directory.
    pub fn tables(mut self, tables: Tables) -> Self {
        self.tables = Some(tables);
        self
    }

    /// Sets the shape of the season.
    pub fn season(mut self, season: Season) -> Self {
        self.season = Some(season);
        self
    }

    /// Gives the rounds their days.
    pub fn dates(mut self, dates: Dates) -> Self {
        self.dates = Some(dates);
        self
    }

    /// Adds a term to the objective.
    pub fn minimise(mut self, objective: Objective, weight: u64) -> Self {
        self.objective.insert(objective, weight);
        self
    }
}

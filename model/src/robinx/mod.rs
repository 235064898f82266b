//! RobinX, the XML format of the sports timetabling community and of ITC2021.
//!
//! Schedules are scored as RobinX Validator 2.0 scores them, quirks included.

mod lower;
mod read;
mod rule;
mod xml;

use std::collections::BTreeMap;

use crate::Error;
use crate::problem::{Cost, Pair, Round, Team};
use rule::Rule;

/// A RobinX instance.
#[derive(Clone, Debug)]
pub struct Instance {
    name: String,
    /// In order of id.
    teams: Vec<Entrant>,
    slots: usize,
    leagues: Vec<Group>,
    additional_games: Vec<AdditionalGame>,
    objective: Objective,
    distances: BTreeMap<Pair, Cost>,
    carry_over_weights: BTreeMap<Pair, Cost>,
    costs: BTreeMap<(Pair, Round), Cost>,
    rules: Vec<Rule>,
    warnings: Vec<String>,
}

#[derive(Clone, Debug)]
struct Entrant {
    id: i64,
    /// Unlike the names in the file, never empty and never shared.
    name: String,
}

/// What RobinX calls a league: teams that play round robins among themselves.
#[derive(Clone, Debug)]
struct Group {
    name: String,
    teams: Vec<Team>,
    legs: usize,
    mode: Option<GameMode>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum GameMode {
    Phased,
    Mirrored,
    Inverted,
    English,
    French,
}

#[derive(Clone, Copy, Debug)]
struct AdditionalGame {
    teams: Pair,
    either_venue: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Objective {
    /// Only the penalties of soft constraints.
    Penalties,
    Travel,
    Breaks,
    CarryOver,
    Costs,
}

impl Instance {
    /// Reads an instance from its XML text.
    pub fn parse(text: &str) -> Result<Self, Error> {
        read::instance(text)
    }

    /// The `InstanceName`, or an empty text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the validator ignores, drops or reads in a way that the author may not have meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn distance(&self, from: Team, to: Team) -> Result<Cost, Error> {
        self.distances.get(&(from, to)).copied().ok_or_else(|| {
            let (from, to) = (self.teams[from].id, self.teams[to].id);
            Error::invalid(format!("the instance has no distance from team {from} to team {to}"))
                .with_help("the objective TR needs them all, that from a team to itself included")
        })
    }
}

impl Group {
    /// The slots of one round robin, as the game modes count them.
    fn leg_length(&self) -> usize {
        (self.teams.len() + self.teams.len() % 2).saturating_sub(1)
    }
}

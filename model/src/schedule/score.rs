//! What scoring a schedule finds.

use serde::Serialize;

use super::cost::Cost;
use super::open::Open;

/// How a schedule stands against every rule, and what it costs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Score {
    /// Units of violation over all hard rules, the season's own structure included.
    pub violations: u64,
    /// Units of hard rules that a mishap or a played match has broken. They are not violations.
    #[serde(skip_serializing_if = "is_zero")]
    pub excused: u64,
    /// The weighted objective plus all penalties.
    pub objective: Cost,
    /// The objective by part, with `penalties` last if any rule is soft. The parts add up to it.
    pub parts: Vec<CostPart>,
    /// The written rules in order, then what else the league asks for, then its structure.
    pub rules: Vec<Standing>,
    /// Each team's season, in the league's order.
    pub teams: Vec<TeamLoad>,
    /// Each referee's season, in the league's order.
    pub referees: Vec<RefereeLoad>,
    /// The matches that are to be arranged, and the places in crews that nobody fills.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub open: Vec<Open>,
    /// What breaks no rule but needs a look, such as two matches on a day whose starts are not known.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

/// One term of the objective.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CostPart {
    /// Its key in the objective, or `penalties`.
    pub name: String,
    /// The amount before weighting, such as kilometres.
    pub amount: Cost,
    /// The amount times its weight.
    pub cost: Cost,
}

/// How a schedule stands against one rule.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Standing {
    /// The rule's name, or words for it if it has none.
    pub name: String,
    /// Its kind; `fixture`, `unavailable`, `ground`, `role`, `plays-for`, `withdrawn` or `season`
    /// if it is not in `rules`.
    pub kind: String,
    /// Its position in `rules`, from 1.
    pub position: Option<usize>,
    /// Its line in the league file.
    pub line: Option<usize>,
    /// Its sheet and cell, as `Rules!A4`, if the league is a workbook.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<String>,
    /// The cost of a unit of violation; `None` when the rule is hard.
    pub penalty: Option<Cost>,
    /// Units of violation; 0 when the rule holds.
    pub units: u64,
    /// How many of those units are excused.
    #[serde(skip_serializing_if = "is_zero")]
    pub excused: u64,
    /// What the violation costs; 0 when the rule is hard.
    pub cost: Cost,
    /// Where it is broken: the first 1,000 places.
    pub breaches: Vec<Breach>,
}

impl Standing {
    /// Where it is written: `line 9`, or `Rules!A4` in a workbook.
    pub fn place(&self) -> Option<String> {
        crate::error::place(self.line, self.cell.as_deref())
    }
}

/// One place where a rule is broken.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Breach {
    /// What is wrong, in words that name the teams, referees and rounds.
    pub message: String,
    /// Units of violation.
    pub units: u64,
    /// The teams concerned.
    pub teams: Vec<String>,
    /// The referees concerned.
    pub referees: Vec<String>,
    /// The rounds concerned, from 1.
    pub rounds: Vec<usize>,
    /// The mishap that excuses it, if one does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excuse: Option<String>,
}

/// A team's season in figures.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TeamLoad {
    /// The team.
    pub name: String,
    /// Games at home.
    pub home: usize,
    /// Games away.
    pub away: usize,
    /// The rounds, from 1, in which it plays at the same venue as in its game before.
    pub breaks: Vec<usize>,
    /// From home through each game's city and back, if the distances are known.
    pub km: Option<Cost>,
}

/// A referee's season in figures.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RefereeLoad {
    /// The referee.
    pub name: String,
    /// Matches worked.
    pub matches: usize,
    /// To each match and back home, if the distances are known.
    pub km: Option<Cost>,
    /// From each match to the next, if the distances are known.
    pub tour_km: Option<Cost>,
}

fn is_zero(units: &u64) -> bool {
    *units == 0
}

impl Score {
    /// Whether every hard rule holds, or is excused.
    pub fn is_valid(&self) -> bool {
        self.violations == 0
    }

    /// Whether it is valid with nothing excused and nothing open. Proofs speak of such schedules.
    pub fn is_whole(&self) -> bool {
        self.is_valid() && self.excused == 0 && self.open.is_empty()
    }

    /// The hard rules that do not hold, and are not excused.
    pub fn broken(&self) -> impl Iterator<Item = &Standing> {
        self.rules.iter().filter(|rule| rule.penalty.is_none() && rule.units > rule.excused)
    }
}

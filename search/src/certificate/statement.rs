//! What a certificate is about: a problem whose rules are as they are defined, with the words that a
//! reader needs. What the problem holds only as a consequence is marked, so that the model leaves it
//! out and the proof derives it.

use std::ops::Range;

use crate::problem::{Constraint, ConstraintKind, Cost, Pair, Problem, Referee};

pub struct Statement<'a> {
    pub problem: Problem,
    /// Lines for the top of the file, given the model's offset.
    pub preamble: Box<dyn Fn(Cost) -> Vec<String> + 'a>,
    /// In order. A constraint in none of them gets a group of its own.
    pub rules: Vec<StatedRule>,
    /// By division, how many of its first phases are rules. The others follow from its games, and
    /// from those phases or its mirrors.
    pub stated_phases: Vec<usize>,
}

/// The constraints that one rule became. A certificate is published, so the label and the title
/// hold none of the user's words.
#[derive(Clone, Debug)]
pub struct StatedRule {
    /// Letters and digits, starting with a letter other than `e`.
    pub label: String,
    pub title: String,
    pub constraints: Range<usize>,
    /// With these, the rule's [`ConstraintKind::Crew`] constraints follow from them.
    pub places: Option<CrewPlaces>,
}

/// At each match of `pairs`, each place is filled by another member of the crew, who is eligible.
#[derive(Clone, Debug)]
pub struct CrewPlaces {
    pub pairs: Vec<Pair>,
    /// By place, sorted.
    pub eligible: Vec<Vec<Referee>>,
}

impl Statement<'_> {
    /// All of the problem as rules, without words.
    pub fn new(problem: Problem) -> Self {
        let stated_phases = problem.divisions.iter().map(|own| own.phases.len()).collect();
        Self { problem, preamble: Box::new(|_| Vec::new()), rules: Vec::new(), stated_phases }
    }

    /// The rule that a constraint belongs to.
    pub(super) fn rule_of(&self, constraint: usize) -> Option<&StatedRule> {
        let rule = self.rules.partition_point(|rule| rule.constraints.end <= constraint);
        self.rules.get(rule).filter(|rule| rule.constraints.contains(&constraint))
    }
}

impl StatedRule {
    /// Whether one of its constraints is only a consequence.
    pub(super) fn implies(&self, constraint: &Constraint) -> bool {
        self.places.is_some() && matches!(constraint.kind, ConstraintKind::Crew { .. })
    }
}

//! The plain model: a [`Problem`] as pseudo-Boolean rows, after Linfati, Gatica and Escobar (2019),
//! with a variable for each match and for each duty at it.
//!
//! A certificate's reader has to trust this model, so each rule is written from its definition. It
//! uses nothing of the search: no presolve, implied row, symmetry or theorem.

mod costs;
mod crews;
mod definitions;
mod fixture;
mod limits;
mod places;
mod rules;
mod sequences;
mod sites;
mod size;
mod timed;
mod values;

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use matchday_core::Lit;
use matchday_core::proof::{Formula, Row, Term};
use rustc_hash::FxHashMap;

use super::Statement;
use crate::problem::{Pair, Problem, Referee, Role, Round, SlotId, Team};
pub(super) use definitions::Meaning;
pub(super) use places::Seating;
pub(super) use size::estimate;

type Terms = Vec<Term>;
type RoundDuties = BTreeMap<(Referee, Round), Total>;

/// A sum that is 0, as its two rows: at least 0, and at most.
pub(super) type Equation = [Row; 2];

/// A literal that stands for a sum of literals that exclude each other.
#[derive(Clone)]
pub(super) struct Total {
    pub lit: Lit,
    /// The literal less the sum; `None` if the sum is that literal itself.
    pub equation: Option<Equation>,
}

/// A match that may be played.
pub(super) struct Cell {
    pub pair: Pair,
    pub round: Round,
    pub played: Lit,
    pub crew: usize,
    /// By referee; empty without a crew.
    pub duties: Vec<Lit>,
    /// The duties, less `crew` times `played`.
    pub staffing: Option<Equation>,
    /// By role of some place in the crew.
    pub roles: BTreeMap<Role, Takers>,
    pub slots: Vec<(SlotId, Lit)>,
}

/// Who works a match in one role.
pub(super) struct Takers {
    pub by_referee: Vec<Lit>,
    /// They, less the role's places times `played`.
    pub equation: Equation,
}

/// Cells of one pair, of which at most one is played: all of them, where it is hosted only once.
pub(super) struct Hosting {
    pub pair: Pair,
    pub cells: Range<usize>,
    pub played: Total,
    /// By referee; empty without a crew.
    pub duties: Vec<Total>,
}

/// The games of two teams.
#[derive(Default)]
pub(super) struct Meeting {
    pub teams: [Team; 2],
    /// By host, the most games that it can host.
    pub most_hosted: [usize; 2],
    pub games: usize,
    /// The matches less the games, unless some may be skipped.
    pub equation: Option<Equation>,
    /// By phase that is a rule, the meetings in it less 1.
    pub phases: Vec<Equation>,
}

/// The rows of a limit on the spread of all referees' matches.
pub(super) struct Spread {
    pub role: Option<Role>,
    /// By referee, the row that says that the largest load is no less than theirs.
    pub largest: Vec<Row>,
    /// The same for the least load, which is no more.
    pub least: Vec<Row>,
    /// On the difference of the two, less any violation.
    pub limit: Row,
    pub is_hard: bool,
}

#[derive(Clone)]
pub(super) struct TeamRound {
    pub cells: Vec<usize>,
    pub home: Total,
    pub away: Total,
    pub plays: Total,
}

/// One round of a team's or a referee's travel.
pub(super) struct Journey {
    /// Those that are possible, in order of the ground that it leaves and the one that it reaches.
    legs: Vec<(Pair, Lit)>,
    /// By ground.
    pub ends_at: Vec<Lit>,
}

pub(super) struct PlainModel<'a> {
    pub problem: &'a Problem,
    pub formula: Formula,
    /// In order of pair and round.
    pub cells: Vec<Cell>,
    pub hostings: Vec<Hosting>,
    pub meetings: Vec<Meeting>,
    /// By team and round.
    pub team_rounds: Vec<Vec<TeamRound>>,
    /// By round, its cells.
    pub rounds: Vec<Vec<usize>>,
    /// By cell: it, less the cell that mirrors it.
    pub mirrors: BTreeMap<usize, Equation>,
    /// By pairs, referee and round: whether the referee works one of those pairs then.
    pub round_duties: BTreeMap<Rc<[Pair]>, RoundDuties>,
    pub seatings: Vec<Seating<'a>>,
    pub spreads: Vec<Spread>,
    /// By team, whether it has a break in each round, if any rule asks.
    pub breaks: BTreeMap<Team, Vec<Lit>>,
    /// By team and round, if the teams' travel has a cost.
    pub journeys: Vec<Vec<Journey>>,
    /// Every variable, after those that define it.
    pub variables: Vec<(Rc<Meaning>, Lit)>,
    pub by_meaning: FxHashMap<Rc<Meaning>, Lit>,
    totals: FxHashMap<Vec<Lit>, Total>,
    /// How many routes are written. Each has its number in the names of its variables.
    routes: usize,
    /// That of the group being written.
    label: String,
    interrupted: &'a dyn Fn() -> bool,
}

impl<'a> PlainModel<'a> {
    /// `None` if the run was interrupted, or a route is not one that [`Problem`] allows.
    pub fn new(statement: &'a Statement<'_>, interrupted: &'a dyn Fn() -> bool) -> Option<Self> {
        let problem = &statement.problem;
        let mut model = Self {
            problem,
            formula: Formula::default(),
            cells: Vec::new(),
            hostings: Vec::new(),
            meetings: Vec::new(),
            team_rounds: Vec::new(),
            rounds: vec![Vec::new(); problem.rounds],
            mirrors: BTreeMap::new(),
            round_duties: BTreeMap::new(),
            seatings: Vec::new(),
            spreads: Vec::new(),
            breaks: BTreeMap::new(),
            journeys: Vec::new(),
            variables: Vec::new(),
            by_meaning: FxHashMap::default(),
            totals: FxHashMap::default(),
            routes: 0,
            label: String::new(),
            interrupted,
        };
        model.fixture(&statement.stated_phases)?;
        model.slots()?;
        model.crews()?;
        for (number, constraint) in problem.constraints.iter().enumerate() {
            let rule = statement.rule_of(number);
            match rule {
                None => model.group(&format!("constraint{}", number + 1), "a rule of the instance"),
                Some(rule) if rule.constraints.start == number => {
                    model.group(&rule.label, &rule.title);
                    rule.places.iter().try_for_each(|places| model.places(places))?;
                }
                Some(_) => {}
            }
            if !rule.is_some_and(|rule| rule.implies(constraint)) {
                model.constraint(constraint)?;
            }
            model.may_go_on()?;
        }
        model.costs()?;
        let preamble = (statement.preamble)(model.formula.offset().unwrap_or(0));
        preamble.into_iter().for_each(|line| model.formula.comment(line));
        Some(model)
    }

    fn group(&mut self, label: &str, title: &str) {
        self.formula.group(label, title);
        label.clone_into(&mut self.label);
    }

    fn may_go_on(&self) -> Option<()> {
        (!(self.interrupted)()).then_some(())
    }

    /// The places of a pair's cells.
    pub fn cells_of(&self, pair: Pair) -> Range<usize> {
        let first = self.cells.partition_point(|cell| cell.pair < pair);
        first..first + self.cells[first..].partition_point(|cell| cell.pair == pair)
    }

    pub fn cell_at(&self, pair: Pair, round: Round) -> Option<usize> {
        self.cells.binary_search_by_key(&(pair, round), |cell| (cell.pair, cell.round)).ok()
    }

    pub fn played(&self, pair: Pair, round: Round) -> Lit {
        self.cell_at(pair, round).map_or(Lit::FALSE, |cell| self.cells[cell].played)
    }

    fn hostings_at(&self, pair: Pair) -> Range<usize> {
        let first = self.hostings.partition_point(|hosting| hosting.pair < pair);
        first..first + self.hostings[first..].partition_point(|hosting| hosting.pair == pair)
    }

    pub fn hostings_of(&self, pair: Pair) -> &[Hosting] {
        &self.hostings[self.hostings_at(pair)]
    }
}

impl Cell {
    pub fn duty(&self, referee: Referee) -> Lit {
        self.duties.get(referee).copied().unwrap_or(Lit::FALSE)
    }

    pub fn involves(&self, team: Team) -> bool {
        self.pair.0 == team || self.pair.1 == team
    }
}

impl Journey {
    pub fn leg(&self, from: Team, to: Team) -> Lit {
        let place = self.legs.binary_search_by_key(&(from, to), |leg| leg.0);
        place.map_or(Lit::FALSE, |at| self.legs[at].1)
    }
}

impl Hosting {
    pub fn duty(&self, referee: Referee) -> Lit {
        self.duties.get(referee).map_or(Lit::FALSE, |duty| duty.lit)
    }
}

fn ones(lits: impl IntoIterator<Item = Lit>) -> Terms {
    lits.into_iter().map(|lit| (1, lit)).collect()
}

fn negated(terms: &[Term]) -> Terms {
    terms.iter().map(|&(weight, lit)| (-weight, lit)).collect()
}

//! Decomposition by team (Benoist, Laburthe and Rottembourg, 2001): a diagram for each team's own
//! season, with as many rules as fit, and coupling rows for what is left. A rule that fits nowhere
//! is left out, which only weakens the bound.

use matchday_core::{Cost, Diagram};

use super::Label;
use super::automaton::{Automaton, refine};
use super::team_rules::{TeamView, followers, is_sum_over_teams};
use crate::grid::{Grid, separation_windows};
use crate::problem::{Constraint, ConstraintKind, Limits, Pair, Problem, Round, Team};
use crate::symmetry::Symmetry;

/// A limit on a weighted count of what teams do.
pub(crate) struct CouplingRow {
    pub terms: Vec<(Team, Round, Label, i32)>,
    pub limits: (Option<Cost>, Option<Cost>),
    pub penalty: Option<Cost>,
}

/// A relaxation of the fixture: every schedule is a path of each diagram, keeps the hard coupling
/// rows, and costs at least the constant, its paths and the soft rows' penalties.
pub(crate) struct TeamDecomposition {
    pub opponents_known: bool,
    pub constant: Cost,
    pub diagrams: Vec<Diagram>,
    pub coupling_rows: Vec<CouplingRow>,
    /// Edges built along the way.
    pub work: usize,
}

pub(crate) fn bounds_of(limits: Limits) -> (Option<Cost>, Option<Cost>) {
    (
        (limits.min > 0).then_some(limits.min as Cost),
        (limits.max < Limits::UNBOUNDED).then_some(limits.max as Cost),
    )
}

struct Decomposer<'a> {
    problem: &'a Problem,
    grid: &'a Grid,
    max_edges: usize,
    /// Travel is the cost that matters most, so a diagram that holds little else may be larger.
    travel_edges: usize,
    decomposition: TeamDecomposition,
    interrupted: &'a dyn Fn() -> bool,
}

impl TeamDecomposition {
    /// Puts into each diagram as much as fits in `max_edges`. `None` if interrupted.
    pub fn new(
        (problem, grid, symmetry): (&Problem, &Grid, &Symmetry),
        opponents_known: bool,
        (max_edges, travel_edges): (usize, usize),
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let diagrams = (0..problem.teams)
            .map(|team| TeamView { problem, grid, team, opponents_known }.unconstrained())
            .collect();
        let decomposition = Self {
            opponents_known,
            constant: problem.costs.constant,
            diagrams,
            coupling_rows: Vec::new(),
            work: 0,
        };
        let mut decomposer =
            Decomposer { problem, grid, max_edges, travel_edges, decomposition, interrupted };
        if problem.rounds > 0 {
            decomposer.fill(symmetry);
        }
        (!interrupted()).then_some(decomposer.decomposition)
    }

    /// A decomposition that knows nothing of the fixture but the least that its matches can cost.
    pub fn empty(problem: &Problem) -> Self {
        let constant = problem.costs.constant + cheapest_matches(problem);
        Self {
            opponents_known: false,
            constant,
            diagrams: Vec::new(),
            coupling_rows: Vec::new(),
            work: 0,
        }
    }
}

/// No schedule's matches cost less than this.
fn cheapest_matches(problem: &Problem) -> Cost {
    let negative: Cost = problem.costs.matches.values().filter(|&&cost| cost < 0).sum();
    negative.max(
        problem
            .costs
            .matches
            .values()
            .min()
            .map_or(0, |&cost| cost.min(0).saturating_mul(problem.games.len() as Cost)),
    )
}

impl<'a> Decomposer<'a> {
    fn view(&self, team: Team) -> TeamView<'a> {
        TeamView {
            problem: self.problem,
            grid: self.grid,
            team,
            opponents_known: self.decomposition.opponents_known,
        }
    }

    fn absorb(
        &mut self,
        team: Team,
        automata: &[Automaton<'_>],
        penalty: Option<Cost>,
        max_edges: usize,
    ) -> bool {
        if automata.is_empty() || (self.interrupted)() {
            return automata.is_empty();
        }
        let refined = refine(&self.decomposition.diagrams[team], automata, penalty, max_edges);
        self.decomposition.work += refined
            .as_ref()
            .map_or(max_edges.min(8 * self.decomposition.diagrams[team].size()), |diagram| {
                2 * diagram.size()
            });
        refined.map(|refined| self.decomposition.diagrams[team] = refined).is_some()
    }

    fn fill(&mut self, symmetry: &Symmetry) {
        let problem = self.problem;
        let is_ban = |c: &&Constraint| {
            c.is_hard()
                && matches!(c.kind, ConstraintKind::Matches { limits, .. } if limits == Limits::at_most(0))
        };
        let rules = problem.constraints.iter().filter(|c| c.penalty != Some(0) && !is_ban(c));
        // Hard rules come first, since they make the diagrams smaller.
        let rules = rules.clone().filter(|c| c.is_hard()).chain(rules.filter(|c| !c.is_hard()));
        let about_venues = |constraint: &&Constraint| {
            let view = |&team: &Team| TeamView { opponents_known: false, ..self.view(team) };
            followers(&constraint.kind)
                .first()
                .map(view)
                .is_some_and(|view| view.automata(&constraint.kind).is_some())
        };
        let (venue_rules, other_rules): (Vec<_>, Vec<_>) = rules.partition(about_venues);
        self.match_costs();
        venue_rules.into_iter().for_each(|constraint| self.rule(constraint));
        if self.decomposition.opponents_known {
            let order: Vec<_> = symmetry
                .teams_in_order
                .iter()
                .map(|&teams| self.view(symmetry.pivot).meets_in_order(teams))
                .collect();
            self.absorb(symmetry.pivot, &order, None, self.max_edges);
            (0..problem.teams).for_each(|team| self.opponents(team));
        } else {
            (0..problem.teams).for_each(|team| self.venues(team));
        }
        other_rules.into_iter().for_each(|constraint| self.rule(constraint));
    }

    fn match_costs(&mut self) {
        let problem = self.problem;
        let skipping_all = problem.skip_cost.unwrap_or(0) * problem.games.len() as Cost;
        if !self.decomposition.opponents_known {
            self.decomposition.constant += cheapest_matches(problem);
        } else if skipping_all > 0 || !problem.costs.matches.is_empty() {
            self.decomposition.constant += skipping_all;
            for team in 0..problem.teams {
                self.absorb(team, &[self.view(team).match_costs()], Some(1), usize::MAX);
            }
        }
    }

    fn venues(&mut self, team: Team) {
        let view = self.view(team);
        if !self.absorb(team, &view.mirrors(false), None, self.max_edges) {
            for &(first, second) in view.mirror_rounds() {
                let terms = vec![
                    (team, first, Label::venue(true), 1),
                    (team, second, Label::venue(false), -1),
                ];
                self.decomposition.coupling_rows.push(CouplingRow {
                    terms,
                    limits: (Some(0), Some(0)),
                    penalty: None,
                });
            }
        }
        self.absorb(team, &view.venue_totals(), None, self.max_edges);
    }

    /// Who meets whom, and then the travel, which a smaller diagram is kept for if need be.
    fn opponents(&mut self, team: Team) {
        let (view, before) = (self.view(team), self.decomposition.diagrams[team].clone());
        let travel: Vec<_> =
            self.problem.costs.team_travel.iter().map(|distances| view.travel(distances)).collect();
        let mut phased = self.absorb(team, &view.phases(), None, self.max_edges);
        let mut counted = self.absorb(team, &view.meetings(false), None, self.max_edges);
        if !self.absorb(team, &travel, Some(1), self.max_edges) || !counted {
            (self.decomposition.diagrams[team], phased, counted) = (before, false, false);
            self.absorb(team, &travel, Some(1), self.max_edges.max(self.travel_edges));
            if travel.is_empty() || !self.absorb(team, &view.meetings(true), None, self.max_edges) {
                self.absorb(team, &view.venue_totals(), None, self.max_edges);
            }
        }
        let mirrored = self.absorb(team, &view.mirrors(true), None, self.max_edges)
            && !view.mirror_rounds().is_empty();
        if !mirrored {
            self.absorb(team, &view.mirrors(false), None, self.max_edges);
        }
        self.structure_rows(team, [counted, phased, mirrored]);
    }

    /// What the team's diagram could not hold, for its games with teams of higher numbers.
    fn structure_rows(&mut self, team: Team, [counted, phased, mirrored]: [bool; 3]) {
        let view = self.view(team);
        let division =
            self.problem.divisions.iter().find(|division| division.teams.contains(&team));
        for &other in self.grid.opponents[team].iter().filter(|&&other| other > team) {
            let mut count = |at_home: Option<bool>,
                             rounds: std::ops::Range<Round>,
                             (min, max): (usize, usize)| {
                let venues =
                    [false, true].into_iter().filter(|&h| at_home.is_none_or(|wanted| wanted == h));
                let terms = venues.flat_map(|h| {
                    rounds.clone().map(move |round| (team, round, Label::game(other, h), 1))
                });
                self.decomposition.coupling_rows.push(CouplingRow {
                    terms: terms.collect(),
                    limits: bounds_of(Limits { min, max }),
                    penalty: None,
                });
            };
            for at_home in view.venues_to_count(other).into_iter().filter(|_| !counted) {
                count(at_home, 0..self.problem.rounds, view.games_against(other, at_home));
            }
            let Some(division) = division.filter(|division| division.teams.contains(&other)) else {
                continue;
            };
            division
                .phases
                .iter()
                .filter(|_| !phased)
                .for_each(|phase| count(None, phase.clone(), (1, 1)));
            for (&(first, second), h) in
                division.mirrors.iter().filter(|_| !mirrored).flat_map(|m| [(m, false), (m, true)])
            {
                let terms = vec![
                    (team, first, Label::game(other, h), 1),
                    (team, second, Label::game(other, !h), -1),
                ];
                self.decomposition.coupling_rows.push(CouplingRow {
                    terms,
                    limits: (Some(0), Some(0)),
                    penalty: None,
                });
            }
        }
    }

    /// A hard rule goes to every team that can follow it, and a soft one to the first only.
    fn rule(&mut self, constraint: &'a Constraint) {
        let mut held = false;
        for team in followers(&constraint.kind) {
            if let Some(automata) = self
                .view(team)
                .automata(&constraint.kind)
                .filter(|_| !held || constraint.is_hard() || is_sum_over_teams(&constraint.kind))
            {
                held |= self.absorb(team, &automata, constraint.penalty, self.max_edges);
            }
        }
        if !held {
            self.couple(constraint);
        }
    }

    fn couple(&mut self, constraint: &Constraint) {
        let penalty = constraint.penalty;
        match &constraint.kind {
            ConstraintKind::Matches { pairs, spans, limits } => {
                self.count(pairs, spans.iter().cloned(), *limits, penalty)
            }
            &ConstraintKind::Separation { teams: [a, b], min } if min < self.problem.rounds => {
                let pairs = [(a.min(b), a.max(b)), (a.max(b), a.min(b))];
                self.count(
                    &pairs,
                    separation_windows(min, self.problem.rounds),
                    Limits::at_most(1),
                    penalty,
                );
            }
            ConstraintKind::Venues { teams: [a, b], rounds, same } => {
                for (&round, at_home) in
                    rounds.iter().flat_map(|round| [(round, false), (round, true)])
                {
                    let mut terms = Vec::new();
                    for (team, at_home) in [(*a, at_home), (*b, at_home != *same)] {
                        let labels = self
                            .view(team)
                            .labels(round)
                            .into_iter()
                            .filter(|label| label.at_home() == Some(at_home));
                        terms.extend(labels.map(|label| (team, round, label, 1)));
                    }
                    self.decomposition.coupling_rows.push(CouplingRow {
                        terms,
                        limits: (None, Some(1)),
                        penalty,
                    });
                }
            }
            _ => {}
        }
    }

    fn count(
        &mut self,
        pairs: &[Pair],
        spans: impl Iterator<Item = Vec<Round>>,
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        let mut counted = Vec::new();
        for hosted in pairs.chunk_by(|a, b| a.0 == b.0) {
            let host = hosted[0].0;
            match self.view(host).hits(hosted) {
                None => return,
                Some(_) if self.decomposition.opponents_known => {
                    counted.extend(hosted.iter().map(|&pair| (host, Label::of(host, pair))))
                }
                Some(hits) => counted.extend(
                    hits[Label::venue(true).0 as usize].then_some((host, Label::venue(true))),
                ),
            }
        }
        for span in spans {
            let terms = counted
                .iter()
                .flat_map(|&(team, label)| span.iter().map(move |&round| (team, round, label, 1)));
            self.decomposition.coupling_rows.push(CouplingRow {
                terms: terms.collect(),
                limits: bounds_of(limits),
                penalty,
            });
        }
    }
}

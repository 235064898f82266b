//! The direct encoding, with a literal for each host, guest and round (Trick, 2003), and a crew for
//! each game. It states a [`Problem`] as a model for the engine, and reads schedules back.

mod breaks;
mod costs;
mod counts;
mod duties;
mod duty_costs;
mod fixture;
mod referees;
mod rules;
mod sites;
mod slots;
mod structure;
mod timed;
mod venues;

use crate::params::SearchParams;
use matchday_core::{Cost, IntVar, Lit, Model, SetVar, State};

use super::grid::Grid;
use crate::problem::{Limits, Pair, Placed, Problem, Referee, Round, Solution, Team};
pub(super) use breaks::{fewest_breaks, unavoidable_breaks};
pub(super) use duty_costs::DutyPrice;
pub(super) use venues::is_about_venues;

/// The engine takes an objective whose absolute weights add up to less than this.
const MAX_TOTAL_WEIGHT: Cost = 1 << 60;

/// A problem's model, with the meaning of its variables.
pub(super) struct Encoding {
    pub model: Model,
    params: SearchParams,
    pub teams: usize,
    pub rounds: usize,
    /// By host and guest, then by round; empty for teams that never meet.
    cells: Vec<Vec<Lit>>,
    /// By team and round.
    team_rounds: Vec<TeamRound>,
    /// In order of their teams; listed only when there are crews to assign.
    pub games: Vec<GameVars>,
    /// The limits that hold whatever the rounds, which can therefore be priced.
    pub duty_limits: Vec<DutyLimit>,
    pub hosting_limits: Vec<(Team, Limits)>,
    /// The literals of hosts and crews, and those that rules on them alone have made.
    round_free: Vec<Lit>,
    pub bookings: Option<slots::BookingVars>,
}

/// A limit on each of some referees' duties among some games.
pub(super) struct DutyLimit {
    pub referees: Vec<Referee>,
    /// Each game, and the side on which it counts: true for any.
    pub games: Vec<(usize, Lit)>,
    pub limits: Limits,
    pub penalty: Option<Cost>,
}

/// What a team does in a round.
#[derive(Clone, Copy)]
pub(super) struct TeamRound {
    pub home: Lit,
    pub away: Lit,
    pub plays: Lit,
    /// Ranges over the open matches, and the bye.
    pub choice: IntVar,
}

#[derive(Clone)]
pub(super) struct GameVars {
    pub placements: Vec<Placement>,
    /// The ways round that it may be played, each with its literal.
    pub sides: Vec<(Pair, Lit)>,
    pub played: Lit,
    pub crew_size: usize,
    pub crew: SetVar,
}

#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub pair: Pair,
    pub round: Round,
    pub lit: Lit,
}

/// An encoding under construction.
struct Encoder<'a> {
    problem: &'a Problem,
    grid: &'a Grid,
    out: Encoding,
    /// By team and round: who referees it.
    seen_by: Vec<Vec<Lit>>,
    /// By referee and round.
    working: Vec<Vec<Lit>>,
    terms: usize,
    interrupted: &'a dyn Fn() -> bool,
}

impl Encoding {
    /// `None` if the problem or its costs are too large, or the run was interrupted.
    pub fn new(
        problem: &Problem,
        grid: &Grid,
        params: &SearchParams,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let with_crews = problem.games.iter().any(|game| game.crew > 0);
        let duties = problem.referees * (problem.games.len() + problem.teams * problem.rounds);
        let mut params = *params;
        if problem.timetable.is_some() {
            let limits = &mut params.encoding;
            limits.variables = limits.variables.min(limits.timed_variables);
            limits.terms = limits.terms.min(limits.timed_terms);
        }
        // Mirrored rounds share their variables, so this can be too high by half or more.
        if grid.cells() + usize::from(with_crews) * duties > 2 * params.encoding.variables {
            return None;
        }
        if with_crews && referees::ordering_terms(grid) > 8 * params.encoding.terms {
            return None;
        }
        let mut encoder = Encoder::new(problem, grid, params, interrupted);
        encoder.fixture();
        encoder.referees()?;
        encoder.bookings()?;
        encoder.break_objective();
        for constraint in &problem.constraints {
            if breaks::objective_weight(problem, constraint).is_none() {
                encoder.constraint(constraint)?;
            }
            encoder.may_go_on()?;
        }
        encoder.costs()?;
        encoder.finish()
    }

    pub fn cell(&self, (home, away): Pair, round: Round) -> Lit {
        self.cells[home * self.teams + away].get(round).copied().unwrap_or(Lit::FALSE)
    }

    pub fn team_round(&self, team: Team, round: Round) -> TeamRound {
        self.team_rounds[team * self.rounds + round]
    }

    pub fn works(&self, game: &GameVars, referee: Referee) -> Lit {
        self.model.members(game.crew)[referee]
    }

    /// Every match that can be played, in order of round.
    pub fn placements(&self) -> impl Iterator<Item = Placement> + '_ {
        let pairs = move |round| {
            self.cells.iter().enumerate().filter_map(move |(at, lits)| {
                let lit = lits.get(round).copied().filter(|&lit| lit != Lit::FALSE)?;
                Some(Placement { pair: (at / self.teams, at % self.teams), round, lit })
            })
        };
        (0..self.rounds).flat_map(pairs)
    }

    pub fn decode(&self, state: &State) -> Solution {
        let placed = |at: Placement, crew| {
            let mut placed = Placed { crew, ..Placed::new(at.round, at.pair) };
            self.decode_booking(&mut placed, state);
            placed
        };
        let matches = if self.games.is_empty() {
            self.placements()
                .filter(|at| state.is_true(at.lit))
                .map(|at| placed(at, Vec::new()))
                .collect()
        } else {
            let played = |game: &GameVars| {
                let &at = game.placements.iter().find(|at| state.is_true(at.lit))?;
                Some(placed(at, state.possible(game.crew).values().collect()))
            };
            self.games.iter().filter_map(played).collect()
        };
        Solution { matches }
    }

    /// Each match of `solution` with the game that stands for it, if games are listed. Like the
    /// model, it gives games with a fixed host the earliest matches.
    pub fn games_of<'s>(&self, solution: &'s Solution) -> Vec<(&'s Placed, Option<&GameVars>)> {
        let mut taken = vec![false; self.games.len()];
        let teams = |(a, b): Pair| (a.min(b), a.max(b));
        let mut game_of = |placed: &Placed| {
            let first =
                self.games.partition_point(|game| teams(game.sides[0].0) < teams(placed.pair()));
            let fits = |&at: &usize| {
                !taken[at] && self.games[at].sides.iter().any(|side| side.0 == placed.pair())
            };
            let at = (first..self.games.len()).find(fits)?;
            taken[at] = true;
            Some(&self.games[at])
        };
        solution.by_round().into_iter().map(|placed| (placed, game_of(placed))).collect()
    }

    /// The literals that say where and when a solution's matches are, and who works them.
    pub fn describe(&self, solution: &Solution) -> Vec<Lit> {
        let mut lits = Vec::new();
        for (placed, game) in self.games_of(solution) {
            let (host, guest) = (
                self.team_round(placed.home, placed.round),
                self.team_round(placed.away, placed.round),
            );
            lits.extend([self.cell(placed.pair(), placed.round), host.home, guest.away]);
            lits.extend(
                game.iter().flat_map(|game| placed.crew.iter().map(|&r| self.works(game, r))),
            );
            lits.extend(self.slot_of(placed));
            lits.extend((0..placed.crew.len()).filter_map(|place| self.role_of(placed, place)));
        }
        lits
    }
}

impl<'a> Encoder<'a> {
    fn new(
        problem: &'a Problem,
        grid: &'a Grid,
        params: SearchParams,
        interrupted: &'a dyn Fn() -> bool,
    ) -> Self {
        let out = Encoding {
            model: Model::new(),
            params,
            teams: problem.teams,
            rounds: problem.rounds,
            cells: Vec::new(),
            team_rounds: Vec::new(),
            games: Vec::new(),
            duty_limits: Vec::new(),
            hosting_limits: Vec::new(),
            round_free: Vec::new(),
            bookings: None,
        };
        Self { problem, grid, out, seen_by: Vec::new(), working: Vec::new(), terms: 0, interrupted }
    }

    fn finish(self) -> Option<Encoding> {
        // A sum of penalties counts cells that no schedule has together, and so can pass any cost.
        Some(self.out).filter(|out| out.model.total_weight() < MAX_TOTAL_WEIGHT)
    }

    fn may_go_on(&self) -> Option<()> {
        let limits = &self.out.params.encoding;
        let fits = self.out.model.size() <= limits.variables && self.terms <= limits.terms;
        (fits && !(self.interrupted)()).then_some(())
    }

    fn meets(&mut self, [a, b]: [Team; 2], round: Round) -> Lit {
        self.out.model.any([self.out.cell((a, b), round), self.out.cell((b, a), round)])
    }
}

//! The Metropolis loop (Metropolis et al., 1953): batches of moves at one temperature. A batch is
//! of one kind of move, so that choosing the kind costs little.

use super::bookings::BookingMove;
use super::early_reject::{EarlyReject, relief};
use super::evaluator::{TermId, Tier};
use super::focus::FocusPoints;
use super::moves::{FixtureMove, Move, Reach, RefereeMove};
use super::packing::{Packing, Stage};
use super::rules::Scope;
use super::schedule::{Score, WORST};
use super::selector::MoveSelector;
use super::state::State;
use super::weights::{EpochSettings, Weights};
use crate::problem::{Cost, Solution};

pub(super) struct Metropolis<'a, const W: usize> {
    pub state: State<'a, W>,
    pub weights: Weights,
    pub selector: MoveSelector,
    spots: FocusPoints,
    /// Only valid schedules cheaper than this are kept.
    pub record: Cost,
    /// The last schedule kept, which costs `record`.
    pub found: Option<Solution>,
    /// Copying is slow in a large league, so no schedule is kept before this effort.
    next_copy: u64,
    pub score: Score,
    /// Whether this cycle has beaten the record.
    pub has_won: bool,
    pub moves: u64,
    epochs: u64,
    pub epoch_length: u64,
    /// Whether a valid schedule gets cheaper mainly by its fixture.
    serves_fixture: bool,
}

impl<'a, const W: usize> Metropolis<'a, W> {
    pub fn new(state: State<'a, W>, scope: Scope) -> Self {
        let staffed = state.roster.is_some() && state.problem.referees > 1;
        let selector = MoveSelector::new(state.params, |kind| match kind {
            Move::Fixture(_) => true,
            Move::Referees(_) => staffed,
            Move::Bookings(kind) => state.bookings.as_ref().is_some_and(|all| all.suits(kind)),
        });
        let serves_fixture = scope == Scope::Everything && state.problem.has_fixture_costs();
        let weights = Weights::new(&state.evaluator, 0.0);
        let epochs = &state.params.epochs;
        let [least, most] =
            [epochs.least_batches, epochs.most_batches].map(|count| count * epochs.batch_effort);
        let epoch_length = (epochs.effort * state.problem.games.len() as u64).clamp(least, most);
        Self {
            state,
            weights,
            selector,
            spots: FocusPoints::default(),
            record: Cost::MAX,
            score: WORST,
            found: None,
            next_copy: 0,
            has_won: false,
            moves: 0,
            epochs: 0,
            epoch_length,
            serves_fixture,
        }
    }

    /// Forgets the weights and the score, for a new cycle.
    pub fn restart(&mut self, settings: EpochSettings) {
        self.weights = Weights::new(
            &self.state.evaluator,
            settings.heaviest * self.state.params.weights.first,
        );
        (self.score, self.has_won) = (WORST, false);
        self.next_copy = 0;
        self.keep_if_best();
    }

    /// Adapts the weights, and makes a few batches of moves.
    pub fn epoch(&mut self, settings: EpochSettings) {
        let params = self.state.params;
        self.weights.adapt(&mut self.state.evaluator, settings, params);
        self.epochs += 1;
        if self.epochs.is_multiple_of(params.selector.interval) {
            self.selector.rebalance(params);
        }
        let end = self.state.evaluator.effort + self.epoch_length;
        self.refocus();
        if self.state.bookings.is_some() {
            self.share_effort();
        }
        let evaluator = &self.state.evaluator;
        self.score = self.score.min((evaluator.distance(), evaluator.cost));
        while self.state.evaluator.effort < end {
            self.state.evaluator.effort += 60;
            self.batch(self.weights.temperature(settings));
            self.keep_if_best();
        }
    }

    /// The same for a packing.
    pub fn pack(&mut self, packing: &mut Packing, stage: Stage) {
        packing.adapt(&mut self.state, stage);
        let end = self.state.evaluator.effort + self.packing_epoch();
        self.refocus();
        let evaluator = &self.state.evaluator;
        self.score = self.score.min((evaluator.distance(), evaluator.cost));
        while self.state.evaluator.effort < end {
            self.moves += packing.pack(&mut self.state, &self.spots.teams, end);
            self.next_copy = 0;
            self.keep_if_best();
        }
        // A short cycle may have no time to close, and still show what a long one would reach.
        self.score = self.score.min(packing.forecast.map_or(WORST, |cost| (0, cost)));
    }

    pub fn packing_epoch(&self) -> u64 {
        self.state.params.packing.epoch * (self.state.problem.games.len() as u64 + 10)
    }

    /// A move of matches books them all again, which in a large league seldom pays. So the effort
    /// goes to the bookings, unless the fixture is what costs or is broken.
    fn share_effort(&mut self) {
        let (evaluator, params) = (&self.state.evaluator, &self.state.params.bookings);
        let is_booked = |&&term: &&TermId| evaluator.source(term).tier == Tier::Crews;
        let booked = evaluator.broken.iter().filter(is_booked).count();
        let size = (self.state.problem.games.len() as f64 / params.games).max(1.0);
        let (least, most) = (params.least_share.max(1.0 / size), params.most_share.min(size));
        let factor = match self.serves_fixture {
            true => least * (1 + booked) as f64,
            false => most * (1 + booked) as f64 / (1 + evaluator.broken.len()) as f64,
        };
        self.selector.favour_bookings(factor.min(most).max(least));
    }

    fn refocus(&mut self) {
        self.spots.teams.clear();
        self.spots.referees.clear();
        for _ in
            0..(2 * self.state.evaluator.broken.len()).min(self.state.params.epochs.focus_points)
        {
            let term = self.state.rng.pick(&self.state.evaluator.broken);
            term.and_then(|term| self.state.locate(term, &mut self.spots));
        }
    }

    fn batch(&mut self, temperature: f64) {
        let Self { state, spots, .. } = self;
        let Some(arm) = self.selector.next(|kind| kind.suits(&state.fixture)) else { return };
        let (started, problem, params) = (state.evaluator.effort, state.problem, state.params);
        let (mut early_reject, relief) =
            (EarlyReject::open(), relief(&state.evaluator, params.reject.relief_terms));
        let stretch = if state.rng.one_in(params.reject.probe_interval) {
            params.reject.probe_factor
        } else {
            1.0
        };
        early_reject.slack = std::array::from_fn(|tier| stretch * arm.slack.0[tier] + relief[tier]);
        let (spots, choices) = match arm.kind {
            Move::Fixture(_) => (&spots.teams, problem.teams),
            Move::Referees(_) | Move::Bookings(_) => (&spots.referees, problem.referees),
        };
        let focused = !spots.is_empty() && state.rng.below(100) < params.epochs.focus_percent;
        // These moves are so quick that each finds its own spot.
        let self_focused = matches!(arm.kind, Move::Bookings(_))
            && state.rng.below(100) < params.bookings.focus_percent;
        for _ in 0..params.epochs.batch_moves {
            let rng = &mut state.rng;
            let (who, round) = match focused {
                true => spots[rng.below(spots.len())],
                false => (rng.below(choices), rng.below(problem.rounds)),
            };
            early_reject.reset(temperature * rng.exponential());
            self.moves += 1;
            let made = match arm.kind {
                Move::Fixture(kind) => state.move_matches(kind, who, round, &mut early_reject),
                Move::Referees(kind) => state.move_referees(kind, who, round, &mut early_reject),
                Move::Bookings(kind) => state.move_bookings(kind, self_focused, &early_reject),
            };
            let evaluator = &state.evaluator;
            if let Some(delta) = made {
                arm.reward(delta, params);
                arm.slack.learn(&early_reject, &relief, temperature, &params.reject);
                if evaluator.broken.is_empty()
                    && evaluator.cost < self.record
                    && evaluator.effort >= self.next_copy
                {
                    break;
                }
            }
            if evaluator.effort - started >= params.epochs.batch_effort {
                break;
            }
        }
        arm.spend(state.evaluator.effort - started);
    }

    fn keep_if_best(&mut self) {
        let evaluator = &self.state.evaluator;
        if evaluator.broken.is_empty() {
            self.score = self.score.min((0, evaluator.cost));
        }
        if evaluator.broken.is_empty()
            && evaluator.cost < self.record
            && evaluator.effort >= self.next_copy
        {
            let started = evaluator.effort;
            (self.record, self.has_won) = (evaluator.cost, true);
            self.found = Some(self.state.solution());
            self.next_copy = self.state.evaluator.effort
                + self.state.params.epochs.copy_pause * (self.state.evaluator.effort - started);
        }
    }

    /// The sizes of the changes in cost that small moves make, in order, without the zeros. This
    /// scrambles the schedule, and must come before any epoch has given hard terms a weight.
    pub fn sample_changes(&mut self) -> Vec<f64> {
        let (state, mut changes) = (&mut self.state, Vec::new());
        let (problem, samples) = (state.problem, state.params.cooling.samples);
        let mut note = |made: Option<f64>| changes.extend(made.map(f64::abs).filter(|&d| d > 0.0));
        for _ in 0..if problem.referees > 1 { samples } else { 0 } {
            let (referee, round) =
                (state.rng.below(problem.referees), state.rng.below(problem.rounds));
            note(state.move_referees(
                RefereeMove::Exchange,
                referee,
                round,
                &mut EarlyReject::open(),
            ));
        }
        let bookings = [BookingMove::Replace, BookingMove::Slot { crews_stay: false }];
        for at in 0..if state.bookings.is_some() { 2 * samples } else { 0 } {
            note(state.move_bookings(bookings[at % 2], false, &EarlyReject::open()));
        }
        let kinds = [
            FixtureMove::Flip,
            FixtureMove::RoundChain(Reach::ANY),
            FixtureMove::TeamChain(Reach { length: 4, reorient: true, ..Reach::ANY }),
            FixtureMove::Insert,
        ];
        for kind in kinds.into_iter().cycle().take(if problem.referees > 1 {
            samples / 10
        } else {
            samples
        }) {
            let (team, round) = (state.rng.below(problem.teams), state.rng.below(problem.rounds));
            note(state.move_matches(kind, team, round, &mut EarlyReject::open()));
        }
        changes.sort_by(f64::total_cmp);
        changes
    }
}

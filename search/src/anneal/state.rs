//! The search state: a schedule with its running costs, and the trial of one move. A move of
//! matches takes their crews along, which is what makes fixture and referees one search.

use super::bits::Bits;
use super::bookings::{BookingMove, BookingMover, Bookings, NO_SLOT};
use super::draft::{Draft, Match};
use super::early_reject::EarlyReject;
use super::evaluator::{DeltaEvaluator, Mark, Tier};
use super::fixture::Fixture;
use super::layout::Layout;
use super::moves::{Drafter, FixtureMove, Packer, PackingMove, RefereeMove, RefereeMover};
use super::rng::Rng;
use super::rules::{Roster, Rules, Scope};
use super::start::{Builder, Circles};
use crate::params::AnnealParams;
use crate::problem::{Placed, Problem, Referee, Round, Solution, Team, Venue};

pub(super) struct State<'a, const W: usize> {
    pub problem: &'a Problem,
    pub params: &'a AnnealParams,
    pub fixture: Fixture<W>,
    pub roster: Option<Roster<'a, W>>,
    /// In place of the roster, if the problem has a timetable.
    pub bookings: Option<Box<Bookings<'a>>>,
    pub evaluator: DeltaEvaluator,
    pub rng: Rng,
    rules: Rules<'a, W>,
    draft: Draft,
    followers: Vec<(Referee, Match)>,
}

impl<'a, const W: usize> State<'a, W> {
    /// An empty schedule. `None` if the structure allows no schedule, or on an interruption.
    pub fn new(
        problem: &'a Problem,
        params: &'a AnnealParams,
        scope: Scope,
        rng: Rng,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let (layout, mut evaluator) = (Layout::new(problem)?, DeltaEvaluator::default());
        let (rules, roster) =
            Rules::compile(problem, params, scope, &layout, &mut evaluator, interrupted)?;
        let bookings = match problem.timetable.as_deref().filter(|_| scope > Scope::Fixture) {
            Some(timetable) => Some(Bookings::new(
                (problem, timetable),
                params,
                scope,
                &mut evaluator,
                interrupted,
            )?),
            None => None,
        };
        let (fixture, draft) = (Fixture::new(layout), Draft::default());
        let mut state = Self {
            problem,
            params,
            fixture,
            roster,
            bookings,
            evaluator,
            rng,
            rules,
            draft,
            followers: Vec::new(),
        };
        state.build(|builder| builder.pins());
        Some(state)
    }

    /// A new fixture, by the circle method or at random, without crews.
    pub fn fresh(&mut self, circles: Option<Circles>, interrupted: &dyn Fn() -> bool) -> Solution {
        self.load(&Solution::default(), interrupted);
        let (mut effort, params) = (0, self.params);
        let solution = self.build(|builder| {
            builder.pins();
            if let Some(circles) = circles {
                effort = builder.circles(circles);
            }
            effort += builder.complete(params, interrupted);
        });
        self.evaluator.effort += effort;
        solution
    }

    /// The decided matches alone.
    pub fn pinned(&mut self, interrupted: &dyn Fn() -> bool) -> Solution {
        self.load(&Solution::default(), interrupted);
        self.build(|builder| builder.pins())
    }

    /// As much of any schedule as fits the structure and the decided matches, with the missing games
    /// added. The fixture must be empty.
    pub fn adopt(&mut self, hint: &Solution, interrupted: &dyn Fn() -> bool) -> Solution {
        let (&Problem { teams, rounds, referees, .. }, params) = (self.problem, self.params);
        let mut old = vec![None; rounds * teams];
        let mut adopted = self.build(|builder| {
            builder.pins();
            for placed @ &Placed { round, home, away, .. } in &hint.matches {
                if round < rounds && home.max(away) < teams && home != away {
                    builder.place(Match { round, home, away }, true);
                    old[round * teams + home] = Some(placed);
                }
            }
            builder.complete(params, interrupted);
        });
        for placed in &mut adopted.matches {
            let Some(Placed { crew, slot, .. }) = old[placed.round * teams + placed.home] else {
                continue;
            };
            let is_sound = |&at: &usize| crew[at] < referees && !crew[..at].contains(&crew[at]);
            placed.crew = (0..crew.len()).take_while(is_sound).map(|at| crew[at]).collect();
            placed.slot = *slot;
        }
        adopted
    }

    /// Borrows the fixture, which must be empty, to build one that the rules do not see.
    fn build(&mut self, steps: impl FnOnce(&mut Builder<'_, W>)) -> Solution {
        let (fixture, rng) = (&mut self.fixture, &mut self.rng);
        steps(&mut Builder { fixture, rng, draft: Draft::default() });
        // The bookings have not seen these matches.
        let bookings = self.bookings.take();
        let solution = self.solution();
        self.bookings = bookings;
        self.fixture.revert(&Draft { added: self.fixture.matches().collect(), ..Draft::default() });
        solution
    }

    /// Replaces the schedule by one that fits the structure, and fills the gaps in its crews. An
    /// interruption leaves games missing.
    pub fn load(&mut self, solution: &Solution, interrupted: &dyn Fn() -> bool) {
        self.stop_packing();
        self.draft = Draft { removed: self.fixture.matches().collect(), ..Draft::default() };
        self.try_draft(&[], &mut EarlyReject::open());
        let matches = solution.by_round();
        let game = |&&Placed { round, home, away, .. }: &&Placed| Match { round, home, away };
        for round in matches.chunk_by(|a, b| a.round == b.round).take_while(|_| !interrupted()) {
            self.draft = Draft { added: round.iter().map(game).collect(), ..Draft::default() };
            self.followers.clear();
            for placed in round {
                self.followers.extend(placed.crew.iter().map(|&referee| (referee, game(placed))));
            }
            self.try_draft(round, &mut EarlyReject::open());
        }
    }

    pub fn breaks(&self, team: Team) -> Bits<W> {
        self.rules.patterns.patterns[team].breaks()
    }

    pub fn can_pack(&self) -> bool {
        self.rules.vacancies.is_some()
    }

    /// Makes the schedule a packing until the next is loaded. Its vacancies get venues without
    /// breaks.
    pub fn start_packing(&mut self) {
        let layout = &self.fixture.layout;
        let keeps: Vec<bool> = (0..layout.teams).map(|team| layout.always_plays(team)).collect();
        self.switch_vacancies(&keeps, |_, team, round| (team + round) % 2 == 0);
        let Rules { patterns, vacancies: Some(vacancies), .. } = &mut self.rules else { return };
        patterns.keeps_venues = keeps;
        vacancies.open(&self.fixture, patterns, &mut self.evaluator);
    }

    fn stop_packing(&mut self) {
        let kept = std::mem::take(&mut self.rules.patterns.keeps_venues);
        if let Some(vacancies) = self.rules.vacancies.as_mut().filter(|_| !kept.is_empty()) {
            vacancies.close(&mut self.evaluator);
            self.switch_vacancies(&kept, |rules, team, round| {
                rules.patterns.patterns[team].games(Venue::Home).has(round)
            });
        }
    }

    /// Gives the vacancies of these teams a venue, or takes it away.
    fn switch_vacancies(
        &mut self,
        teams: &[bool],
        at_home: impl Fn(&Rules<'_, W>, Team, Round) -> bool,
    ) {
        self.draft.clear();
        for team in (0..teams.len()).filter(|&team| teams[team]) {
            for round in (self.fixture.layout.season & !self.fixture.played[team]).iter() {
                self.draft.venues.push((team, round, at_home(&self.rules, team, round)));
            }
        }
        self.try_draft(&[], &mut EarlyReject::open());
    }

    /// See [`super::rules::Vacancies::reprice`].
    pub fn reprice_vacancies(&mut self, [rate, weight]: [f64; 2]) {
        self.evaluator.set_weight(self.rules.missing, weight);
        if let Some(vacancies) = &mut self.rules.vacancies {
            let params = &self.params.packing;
            vacancies.reprice(&self.fixture, &mut self.evaluator, [rate, weight], params);
        }
    }

    /// Tries a move of a packing, and returns its change in cost and prices if it is made.
    #[inline]
    pub fn pack(
        &mut self,
        kind: PackingMove,
        team: Team,
        round: Round,
        early_reject: &mut EarlyReject,
    ) -> Option<f64> {
        self.evaluator.effort += 15;
        let drafter = Drafter::new(&self.fixture, &mut self.draft, &mut self.rng);
        let (patterns, vacancies) = (&self.rules.patterns, self.rules.vacancies.as_mut()?);
        Packer { drafter, patterns, vacancies }.propose(kind, team, round)?;
        self.evaluator.effort += 10 + 4 * self.draft.size() as u64;
        self.try_draft(&[], early_reject)
    }

    pub fn solution(&mut self) -> Solution {
        let slot = if self.problem.timetable.is_some() { NO_SLOT } else { 0 };
        let placed = |game: Match| {
            if let Some(bookings) = &self.bookings {
                return bookings.placed(game);
            }
            let crew =
                self.roster.as_ref().map_or(Vec::new(), |roster| roster.crew(game).collect());
            Placed { crew, slot, ..Placed::new(game.round, game.pair()) }
        };
        let matches: Vec<Placed> = self.fixture.matches().map(placed).collect();
        let search = if self.bookings.is_some() { 40 } else { self.problem.referees };
        self.evaluator.effort += (matches.len() * (20 + search)) as u64;
        Solution { matches }
    }

    /// Tries a move, and returns its change in cost if it is made.
    #[inline]
    pub fn move_matches(
        &mut self,
        kind: FixtureMove,
        team: Team,
        round: Round,
        early_reject: &mut EarlyReject,
    ) -> Option<f64> {
        let drafted =
            Drafter::new(&self.fixture, &mut self.draft, &mut self.rng).propose(kind, team, round);
        let search = match kind {
            FixtureMove::Insert => 5 * self.problem.teams,
            FixtureMove::Fill | FixtureMove::Redraw => 2 * self.problem.teams,
            _ => 0,
        };
        self.evaluator.effort += (15 + search + 4 * self.draft.size()) as u64;
        drafted?;
        self.evaluator.effort += 20;
        self.try_draft(&[], early_reject)
    }

    /// `given` is empty, or has the slot and the crew of each match that comes.
    #[inline]
    fn try_draft(&mut self, given: &[&Placed], early_reject: &mut EarlyReject) -> Option<f64> {
        let priced =
            self.rules.price(&self.draft, &mut self.fixture, &mut self.evaluator, early_reject);
        let priced = priced.and_then(|()| self.restaff(given, early_reject));
        self.followers.clear();
        let delta = self.settle(priced, early_reject);
        self.rules.settle(delta.is_some(), &self.draft, &mut self.fixture, &mut self.evaluator);
        delta
    }

    #[inline]
    fn restaff(&mut self, given: &[&Placed], early_reject: &mut EarlyReject) -> Option<()> {
        if let Some(bookings) = &mut self.bookings {
            early_reject.admit(Tier::Crews, self.evaluator.delta)?;
            let (evaluator, rng, params) = (&mut self.evaluator, &mut self.rng, self.params);
            BookingMover { bookings, evaluator, rng, params }.follow(&self.draft, given);
            return Some(());
        }
        let Some(roster) = &mut self.roster else { return Some(()) };
        early_reject.admit(Tier::Crews, self.evaluator.delta)?;
        let mut mover = RefereeMover {
            roster,
            evaluator: &mut self.evaluator,
            rng: &mut self.rng,
            candidates: self.params.moves.candidates,
        };
        mover.restaff(&self.draft, &self.fixture.layout, &mut self.followers);
        early_reject.admit(Tier::LaterCrews, mover.evaluator.delta)?;
        mover.mend(
            &self.draft,
            early_reject.threshold,
            early_reject.slack[Tier::LaterCrews as usize],
        );
        Some(())
    }

    /// Tries a move, and returns its change in cost if it is made.
    #[inline]
    pub fn move_referees(
        &mut self,
        kind: RefereeMove,
        referee: Referee,
        round: Round,
        early_reject: &mut EarlyReject,
    ) -> Option<f64> {
        self.evaluator.effort += 30;
        let roster = self.roster.as_mut()?;
        let mut mover = RefereeMover {
            roster,
            evaluator: &mut self.evaluator,
            rng: &mut self.rng,
            candidates: self.params.moves.candidates,
        };
        let priced = mover.propose(kind, referee, round, self.problem.rounds, early_reject);
        self.settle(priced, early_reject)
    }

    pub fn booking_mover(&mut self) -> Option<BookingMover<'a, '_>> {
        let Self { evaluator, rng, params, .. } = self;
        Some(BookingMover { bookings: self.bookings.as_mut()?, evaluator, rng, params })
    }

    /// Tries a move, and returns its change in cost if it is made.
    #[inline]
    pub fn move_bookings(
        &mut self,
        kind: BookingMove,
        focused: bool,
        early_reject: &EarlyReject,
    ) -> Option<f64> {
        let priced = self.booking_mover()?.propose(kind, focused);
        self.settle(priced, early_reject)
    }

    /// Whether a move of matches takes crews or slots along.
    pub fn is_staffed(&self) -> bool {
        self.roster.is_some() || self.bookings.is_some()
    }

    /// Keeps the trial if it was priced in full and is cheap enough, and else takes it back.
    #[inline]
    fn settle(&mut self, priced: Option<()>, early_reject: &EarlyReject) -> Option<f64> {
        let delta =
            priced.map(|()| self.evaluator.delta).filter(|&delta| delta <= early_reject.threshold);
        match (&mut self.roster, &mut self.bookings, delta) {
            (roster, bookings, Some(_)) => {
                roster.iter_mut().for_each(Roster::commit);
                bookings.iter_mut().for_each(|bookings| bookings.commit());
                self.evaluator.commit();
            }
            (Some(roster), _, None) => roster.roll_back(Default::default(), &mut self.evaluator),
            (_, Some(bookings), None) => {
                bookings.roll_back(Default::default(), &mut self.evaluator)
            }
            (None, None, None) => self.evaluator.roll_back(Mark::default()),
        }
        delta
    }
}

//! A schedule with its running costs, and the trial of one move.

use super::dice::Dice;
use super::fixture::{Draft, Fixture, Match};
use super::gate::Gate;
use super::layout::Layout;
use super::ledger::{Ledger, Mark, Tier};
use super::moves::{Drafter, FixtureMove, RefereeMove, Staffer};
use super::rules::{Roster, Rules, Scope};
use super::start::{Builder, Returns};
use crate::problem::{Placed, Problem, Referee, Round, Solution, Team};

pub(super) struct State<'a, const W: usize> {
    pub problem: &'a Problem,
    pub fixture: Fixture<W>,
    pub roster: Option<Roster<'a, W>>,
    pub ledger: Ledger,
    pub dice: Dice,
    rules: Rules<'a, W>,
    draft: Draft,
    followers: Vec<(Referee, Match)>,
}

impl<'a, const W: usize> State<'a, W> {
    /// An empty schedule. `None` if the structure allows no schedule, or on an interruption.
    pub fn new(
        problem: &'a Problem,
        scope: Scope,
        dice: Dice,
        interrupted: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let (layout, mut ledger) = (Layout::new(problem)?, Ledger::default());
        let (rules, roster) = Rules::compile(problem, scope, &layout, &mut ledger, interrupted)?;
        let (fixture, draft) = (Fixture::new(layout), Draft::default());
        let mut state =
            Self { problem, fixture, roster, ledger, dice, rules, draft, followers: Vec::new() };
        state.build(|builder| builder.pins());
        Some(state)
    }

    /// A new fixture, by the circle method or at random, without crews.
    pub fn fresh(&mut self, circles: Option<Returns>, interrupted: &dyn Fn() -> bool) -> Solution {
        self.load(&Solution::default(), false, interrupted);
        let mut effort = 0;
        let solution = self.build(|builder| {
            builder.pins();
            if let Some(returns) = circles {
                builder.circles(returns);
            }
            effort = builder.complete(interrupted);
        });
        self.ledger.effort += effort;
        solution
    }

    /// Borrows the fixture, which must be empty, to build one that the rules do not see.
    fn build(&mut self, steps: impl FnOnce(&mut Builder<'_, W>)) -> Solution {
        let (fixture, dice) = (&mut self.fixture, &mut self.dice);
        steps(&mut Builder { fixture, dice, draft: Draft::default() });
        let solution = self.solution();
        self.fixture
            .revert(&Draft { added: self.fixture.matches().collect(), removed: Vec::new() });
        solution
    }

    /// Replaces the schedule by one that fits the structure, and fills the gaps in its crews. An
    /// interruption leaves games missing.
    pub fn load(&mut self, solution: &Solution, loose: bool, interrupted: &dyn Fn() -> bool) {
        self.draft = Draft { removed: self.fixture.matches().collect(), added: Vec::new() };
        self.try_draft(&mut Gate::open());
        self.rules.loosen(loose, &mut self.fixture, &mut self.ledger);
        let mut matches: Vec<&Placed> = solution.matches.iter().collect();
        matches.sort_by_key(|placed| placed.round);
        let game = |&&Placed { round, home, away, .. }: &&Placed| Match { round, home, away };
        for round in matches.chunk_by(|a, b| a.round == b.round).take_while(|_| !interrupted()) {
            self.draft = Draft { removed: Vec::new(), added: round.iter().map(game).collect() };
            self.followers.clear();
            for placed in round {
                self.followers.extend(placed.crew.iter().map(|&referee| (referee, game(placed))));
            }
            self.try_draft(&mut Gate::open());
        }
    }

    pub fn can_loosen(&self) -> bool {
        self.rules.can_loosen()
    }

    pub fn solution(&mut self) -> Solution {
        let placed = |game: Match| {
            let crew =
                self.roster.as_ref().map_or(Vec::new(), |roster| roster.crew(game).collect());
            Placed { round: game.round, home: game.home, away: game.away, crew }
        };
        let matches: Vec<Placed> = self.fixture.matches().map(placed).collect();
        self.ledger.effort += (matches.len() * (20 + self.problem.referees)) as u64;
        Solution { matches }
    }

    /// Tries a move, and returns its change in cost if it is made.
    #[inline]
    pub fn move_matches(
        &mut self,
        kind: FixtureMove,
        team: Team,
        round: Round,
        gate: &mut Gate,
    ) -> Option<f64> {
        let drafted =
            Drafter::new(&self.fixture, &mut self.draft, &mut self.dice).propose(kind, team, round);
        let search = match kind {
            FixtureMove::Insert => 5 * self.problem.teams,
            FixtureMove::Rematch { due: true } => 2 * self.problem.teams,
            _ => 0,
        };
        self.ledger.effort += (15 + search + 4 * self.draft.size()) as u64;
        drafted?;
        self.ledger.effort += 20;
        self.try_draft(gate)
    }

    #[inline]
    fn try_draft(&mut self, gate: &mut Gate) -> Option<f64> {
        let priced = self.rules.price(&self.draft, &mut self.fixture, &mut self.ledger, gate);
        let priced = priced.and_then(|()| self.restaff(gate));
        self.followers.clear();
        let delta = self.settle(priced, gate);
        self.rules.settle(delta.is_some(), &self.draft, &mut self.fixture, &mut self.ledger);
        delta
    }

    #[inline]
    fn restaff(&mut self, gate: &mut Gate) -> Option<()> {
        let Some(roster) = &mut self.roster else { return Some(()) };
        gate.admit(Tier::Crews, self.ledger.delta)?;
        let mut staffer = Staffer { roster, ledger: &mut self.ledger, dice: &mut self.dice };
        staffer.restaff(&self.draft, &self.fixture.layout, &mut self.followers);
        gate.admit(Tier::LaterCrews, staffer.ledger.delta)?;
        staffer.mend(&self.draft, gate.threshold, gate.slack[Tier::LaterCrews as usize]);
        Some(())
    }

    /// Tries a move, and returns its change in cost if it is made.
    #[inline]
    pub fn move_referees(
        &mut self,
        kind: RefereeMove,
        referee: Referee,
        round: Round,
        gate: &mut Gate,
    ) -> Option<f64> {
        self.ledger.effort += 30;
        let roster = self.roster.as_mut()?;
        let mut staffer = Staffer { roster, ledger: &mut self.ledger, dice: &mut self.dice };
        let priced = staffer.propose(kind, referee, round, self.problem.rounds, gate);
        self.settle(priced, gate)
    }

    /// Keeps the trial if it was priced in full and is cheap enough, and else takes it back.
    #[inline]
    fn settle(&mut self, priced: Option<()>, gate: &Gate) -> Option<f64> {
        let delta = priced.map(|()| self.ledger.delta).filter(|&delta| delta <= gate.threshold);
        match (&mut self.roster, delta) {
            (roster, Some(_)) => {
                roster.iter_mut().for_each(Roster::commit);
                self.ledger.commit();
            }
            (Some(roster), None) => roster.roll_back(Default::default(), &mut self.ledger),
            (None, None) => self.ledger.roll_back(Mark::default()),
        }
        delta
    }
}

//! Focused search, as in min-conflicts (Minton et al., 1992): finds where a broken constraint could
//! be mended, so that moves can start there. In a large league a random move hardly ever does.

use super::bits::Bits;
use super::evaluator::{Subject, TermId, Tier};
use super::state::State;
use crate::grid::common_team;
use crate::problem::{ConstraintKind, Limits, Pair, Referee, Round, Team};

/// Places for moves to start, as a team or a referee, and a round.
#[derive(Default)]
pub(super) struct FocusPoints {
    pub teams: Vec<(Team, Round)>,
    pub referees: Vec<(Referee, Round)>,
}

impl<const W: usize> State<'_, W> {
    /// Adds a spot for a broken term.
    pub fn locate(&mut self, term: TermId, spots: &mut FocusPoints) -> Option<()> {
        if self.bookings.is_some() && self.evaluator.source(term).tier == Tier::Crews {
            let spot = self.booking_mover()?.locate(term)?;
            spots.teams.push((spot.team, spot.round));
            return Some(());
        }
        let Subject::Constraint(constraint, referee) = self.evaluator.source(term).subject else {
            return None;
        };
        let kind = &self.problem.constraints[constraint as usize].kind;
        self.evaluator.effort += 150;
        if !kind.is_about_referees() {
            spots.teams.push(self.team_spot(kind)?);
            return Some(());
        }
        let (referee, round) = self.referee_spot(kind, referee.map(usize::from))?;
        spots.referees.push((referee, round));
        let (home, away) = self.roster.as_ref()?.duty(referee, round)?;
        spots.teams.push((self.rng.pick(&[home, away])?, round));
        Some(())
    }

    /// A round of a span that breaks the limits: one of `set` if there are too many of those, and
    /// else one of the others. The flag tells which.
    fn culprit(
        &mut self,
        set: Bits<W>,
        spans: &[Vec<Round>],
        limits: Limits,
    ) -> Option<(Round, bool)> {
        for span in self.rng.rotation(spans.len()).map(|at| &spans[at]) {
            self.evaluator.effort += 3 + span.len() as u64;
            let count = span.iter().filter(|&&round| set.has(round)).count();
            if limits.violation(count) > 0 {
                let (over, span) = (count > limits.max, Bits::of(span.iter().copied()));
                return Some((self.rng.round_in(span & if over { set } else { !set })?, over));
            }
        }
        None
    }

    fn rounds_of(&mut self, pairs: &[Pair]) -> Bits<W> {
        self.evaluator.effort += (W * pairs.len()) as u64;
        pairs.iter().fold(Bits::EMPTY, |all, &pair| all | self.fixture.hosted(pair))
    }

    /// One team of a match of `pairs` in the round.
    fn player(&mut self, pairs: &[Pair], round: Round) -> Option<(Team, Round)> {
        let mut pairs = self.rng.rotation(pairs.len()).map(|at| pairs[at]);
        let (home, away) = pairs.find(|&pair| self.fixture.hosted(pair).has(round))?;
        Some((self.rng.pick(&[home, away])?, round))
    }

    fn team_spot(&mut self, kind: &ConstraintKind) -> Option<(Team, Round)> {
        let anywhere = self.rng.below(self.problem.rounds);
        match kind {
            ConstraintKind::Matches { pairs, spans, limits } => {
                let played = self.rounds_of(pairs);
                match self.culprit(played, spans, *limits) {
                    Some((round, true)) => self.player(pairs, round),
                    Some((round, false)) => {
                        let (home, away) = self.rng.pick(pairs)?;
                        Some((self.rng.pick(&[home, away])?, round))
                    }
                    // Several matches in one round hide behind a single bit.
                    None => {
                        let span = &spans[self.rng.below(spans.len())];
                        let round = self.rng.pick(span)?;
                        // In a packing, a vacancy's venue counts too.
                        self.player(pairs, round).or_else(|| Some((common_team(pairs)?, round)))
                    }
                }
            }
            ConstraintKind::GameWindows { team, pairs, length, limits } => {
                let (set, played) = (self.rounds_of(pairs), self.fixture.played[*team]);
                let (mut window, mut broken) = (Bits::EMPTY, Bits::EMPTY);
                for round in played.iter() {
                    window.toggle(round);
                    if window.count() == *length {
                        if limits.violation((window & set).count()) > 0 {
                            broken = broken | window;
                        }
                        window.toggle(window.first()?);
                    }
                }
                Some((*team, self.rng.round_in(broken).unwrap_or(anywhere)))
            }
            ConstraintKind::Breaks { teams, spans, .. } => {
                let (team, span) = (self.rng.pick(teams)?, &spans[self.rng.below(spans.len())]);
                let breaks = self.breaks(team) & Bits::of(span.iter().copied());
                let round = self.rng.round_in(breaks)?;
                Some((team, round - self.rng.below(2)))
            }
            ConstraintKind::Venues { teams: [a, b], rounds, same } => {
                let venue = |team: &Team, round| self.fixture.at_home(*team, round);
                let wrong = |&round: &Round| (venue(a, round) == venue(b, round)) != *same;
                let round = self.rng.rotation(rounds.len()).map(|at| rounds[at]).find(wrong)?;
                Some((self.rng.pick(&[*a, *b])?, round))
            }
            ConstraintKind::Separation { teams: [a, b], .. }
            | ConstraintKind::MeetInBoth { teams: [a, b], .. } => {
                Some((*a, self.rng.round_in(self.fixture.meetings((*a, *b)))?))
            }
            ConstraintKind::Implies { when, then, .. } => {
                let cells = self.rng.pick(&[when, then])?;
                let round = self.rng.pick(&cells.rounds)?;
                self.player(&cells.pairs, round)
            }
            ConstraintKind::VenueBlocks { team, .. }
            | ConstraintKind::NoTrip { team, .. }
            | ConstraintKind::BreakRun { team, .. } => Some((*team, anywhere)),
            ConstraintKind::Balance { teams, .. } => Some((self.rng.pick(teams)?, anywhere)),
            _ => None,
        }
    }

    fn referee_spot(
        &mut self,
        kind: &ConstraintKind,
        referee: Option<Referee>,
    ) -> Option<(Referee, Round)> {
        match (kind, referee) {
            (ConstraintKind::Duties { pairs, spans, limits, .. }, Some(referee)) => {
                let worked = self.roster.as_ref()?.worked(referee, pairs);
                self.evaluator.effort += 10 * self.problem.rounds as u64;
                Some((referee, self.culprit(worked, spans, *limits)?.0))
            }
            (
                ConstraintKind::Duties { pairs, referees, .. }
                | ConstraintKind::Crew { pairs, referees, .. },
                _,
            ) => {
                let pair = self.rng.pick(pairs)?;
                let round = self.rng.round_in(self.fixture.hosted(pair))?;
                let crew =
                    || Some(self.roster.as_ref()?.crew(self.fixture.match_of(pair.0, round)?));
                let listed = crew()?.find(|member| referees.binary_search(member).is_ok());
                let member = listed.filter(|_| self.rng.one_in(2)).or(crew()?.last());
                Some((member?, round))
            }
            (ConstraintKind::DutiesAt { matches, .. }, Some(referee)) => {
                Some((referee, self.rng.pick(matches)?.1))
            }
            (ConstraintKind::Spread { referees, .. }, _) => {
                Some((self.rng.pick(referees)?, self.rng.below(self.problem.rounds)))
            }
            _ => None,
        }
    }
}

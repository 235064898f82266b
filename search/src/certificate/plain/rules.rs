//! Each kind of constraint as rows, case by case as [`ConstraintKind`] defines it.

use matchday_core::{Cost, Lit};

use super::{PlainModel, Terms, negated, ones};
use crate::grid::has;
use crate::problem::{Cells, Constraint, ConstraintKind, Limits, Pair, Round, Team, Venue};

impl PlainModel<'_> {
    pub(super) fn constraint(&mut self, constraint: &Constraint) -> Option<()> {
        let penalty = constraint.penalty;
        match constraint.kind {
            ConstraintKind::Matches { ref pairs, ref spans, limits } => {
                let by_round = self.matches_by_round(pairs);
                self.limit_spans(&by_round, spans, limits, penalty)?;
            }
            ConstraintKind::GameWindows { team, ref pairs, length, limits } => {
                self.game_windows((team, pairs, length), limits, penalty)?;
            }
            ConstraintKind::Breaks { ref teams, venue, ref spans, limits } => {
                let breaks: Vec<_> =
                    teams.iter().map(|&team| self.breaks_at(team, venue)).collect();
                let in_round = |round: Round| ones(breaks.iter().map(|own| own[round]));
                let by_round: Vec<Terms> = (0..self.problem.rounds).map(in_round).collect();
                self.limit_spans(&by_round, spans, limits, penalty)?;
            }
            ConstraintKind::Venues { teams, ref rounds, same } => {
                for &round in rounds {
                    let [[home, away], other] = teams.map(|team| self.venues(team, round));
                    let [first, second] = if same { [other[1], other[0]] } else { other };
                    self.forbid(&[&[home, first], &[away, second]], penalty);
                }
            }
            ConstraintKind::VenueBlocks { team, ref blocks } => {
                for block in blocks.iter() {
                    let venues: Vec<_> =
                        block.iter().map(|&round| self.venues(team, round)).collect();
                    let both =
                        [0, 1].map(|at| self.any(venues.iter().map(|two| two[at]).collect()));
                    self.forbid(&[&both], penalty);
                }
            }
            ConstraintKind::NoTrip { team, ref from, ref to } => {
                for round in 1..self.problem.rounds {
                    let [[from_first, to_first], [from_next, to_next]] = [round - 1, round]
                        .map(|round| [from, to].map(|hosts| self.visits(team, round, hosts)));
                    self.forbid(&[&[from_first, to_next], &[to_first, from_next]], penalty);
                }
            }
            ConstraintKind::Separation { teams, min } => self.separation(teams, min, penalty)?,
            ConstraintKind::MeetInBoth { teams, rounds } => {
                let [first, second] = rounds.map(|round| self.meets(teams, round));
                self.forbid(&[&[first, !second], &[!first, second]], penalty);
            }
            ConstraintKind::Implies { ref when, ref then, required } => {
                let (when, then) = (self.any_of(when), self.any_of(then));
                self.forbid(&[&[when, then.is(!required)]], penalty);
            }
            ConstraintKind::Balance { teams, venue, ref rounds, max } => {
                let differences = self.differences(teams, venue, rounds, max);
                self.not_above_zero(differences, penalty);
            }
            ConstraintKind::BreakRun { team, ref rounds, max } => {
                self.break_run(team, rounds, max, penalty)?
            }
            ConstraintKind::Budget { ref weights, max } => {
                let spent = weights
                    .iter()
                    .map(|&((pair, round), weight)| (weight, self.played(pair, round)));
                self.not_above_zero(vec![spent.chain([(-max, Lit::TRUE)]).collect()], penalty);
            }
            ConstraintKind::Duties { ref referees, ref pairs, ref spans, limits } => {
                self.duties((referees, pairs, spans), limits, penalty)?;
            }
            ConstraintKind::DutiesAt { ref referees, ref matches, max } => {
                for &referee in referees {
                    self.limit(&self.duties_at(referee, matches), Limits::at_most(max), penalty);
                }
            }
            ConstraintKind::Crew { ref pairs, ref referees, limits } => {
                self.crew(pairs, referees, limits, penalty)
            }
            ConstraintKind::Links { ref first, ref second, ref links, required } => {
                self.links([first, second], links, required, penalty)?
            }
            ConstraintKind::Route { ref who, ref km } => self.routes(who, &km.scaled(penalty?))?,
            ConstraintKind::Spread { ref referees, ref load, max } => {
                self.spread(referees, load, max, penalty)
            }
            ConstraintKind::Slots { ref who, ref pairs, ref sets, limits } => {
                self.in_slots((who, pairs.as_deref(), sets), limits, penalty)?;
            }
            ConstraintKind::Gaps { ref who, gap, limits } => {
                self.gaps(who, gap, limits, penalty)?
            }
            ConstraintKind::Partners { ref referees, apart, limits } => {
                for &two in referees {
                    let matches = self.partnered(two, apart);
                    self.limit(&matches, limits, penalty);
                    self.may_go_on()?;
                }
            }
            ConstraintKind::RoundsOff { ref referees, role, rounds } => {
                for &referee in referees {
                    self.rounds_off(referee, role, rounds, penalty);
                    self.may_go_on()?;
                }
            }
        }
        Some(())
    }

    fn matches_by_round(&self, pairs: &[Pair]) -> Vec<Terms> {
        let mut by_round = vec![Vec::new(); self.problem.rounds];
        for cell in pairs.iter().flat_map(|&pair| &self.cells[self.cells_of(pair)]) {
            by_round[cell.round].push(cell.played);
        }
        by_round.into_iter().map(|matches| self.shortened(matches)).collect()
    }

    fn limit_spans(
        &mut self,
        by_round: &[Terms],
        spans: &[Vec<Round>],
        limits: Limits,
        penalty: Option<Cost>,
    ) -> Option<()> {
        spans.iter().try_for_each(|span| {
            let count: Terms = span.iter().flat_map(|&round| &by_round[round]).copied().collect();
            self.limit(&count, limits, penalty);
            self.may_go_on()
        })
    }

    fn venues(&self, team: Team, round: Round) -> [Lit; 2] {
        [Venue::Home, Venue::Away].map(|venue| self.at_venue(team, round, venue))
    }

    fn visits(&mut self, team: Team, round: Round, hosts: &[Team]) -> Lit {
        self.total(hosts.iter().map(|&host| self.played((host, team), round)).collect(), None).lit
    }

    fn any_of(&mut self, Cells { pairs, rounds }: &Cells) -> Lit {
        let cells = pairs.iter().flat_map(|&pair| &self.cells[self.cells_of(pair)]);
        self.any(cells.filter(|cell| has(rounds, &cell.round)).map(|cell| cell.played).collect())
    }

    /// After each of `rounds`, by how much more than `max` either team leads the other in games.
    fn differences(
        &self,
        [a, b]: [Team; 2],
        venue: Venue,
        rounds: &[Round],
        max: usize,
    ) -> Vec<Terms> {
        let (mut lead, mut differences) = (Terms::new(), Vec::new());
        for round in 0..self.problem.rounds {
            lead.extend([
                (1, self.at_venue(a, round, venue)),
                (-1, self.at_venue(b, round, venue)),
            ]);
            if has(rounds, &round) {
                let beyond = |lead: Terms| [lead, vec![(-(max as Cost), Lit::TRUE)]].concat();
                differences.extend([lead.clone(), negated(&lead)].map(beyond));
            }
        }
        differences
    }
}

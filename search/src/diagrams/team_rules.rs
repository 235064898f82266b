//! Counter automata (Beldiceanu, Carlsson and Petit, 2004) for the constraints that concern one
//! team alone, so that its diagram can hold them exactly.

use std::rc::Rc;

use matchday_core::{Cost, Diagram};

use super::Label;
use super::automaton::Automaton;
use crate::grid::{Grid, has};
use crate::problem::{ConstraintKind, Limits, Pair, Problem, Round, Team, Venue};

/// A team, and whether its labels name opponents or only venues.
#[derive(Clone, Copy)]
pub(super) struct TeamView<'a> {
    pub problem: &'a Problem,
    pub grid: &'a Grid,
    pub team: Team,
    pub opponents_known: bool,
}

/// Whether the violation is the sum of what it would be for each team alone.
pub(crate) fn is_sum_over_teams(kind: &ConstraintKind) -> bool {
    matches!(kind, ConstraintKind::Breaks { limits, .. } if *limits == Limits::at_most(0))
}

/// The teams that could each follow a constraint by their own games.
pub(super) fn followers(kind: &ConstraintKind) -> Vec<Team> {
    match kind {
        ConstraintKind::Matches { pairs, .. } => {
            let in_all = |team: &Team| pairs.iter().all(|pair| pair.0 == *team || pair.1 == *team);
            pairs.first().map_or(Vec::new(), |&(home, away)| {
                [home, away].into_iter().filter(in_all).collect()
            })
        }
        ConstraintKind::Breaks { teams, .. } if teams.len() == 1 || is_sum_over_teams(kind) => {
            teams.clone()
        }
        ConstraintKind::Separation { teams, .. } | ConstraintKind::MeetInBoth { teams, .. } => {
            teams.to_vec()
        }
        ConstraintKind::GameWindows { team, .. }
        | ConstraintKind::VenueBlocks { team, .. }
        | ConstraintKind::NoTrip { team, .. } => vec![*team],
        _ => Vec::new(),
    }
}

/// Adds to a count, which stops growing where nothing more can change. Returns it with the
/// violation that has just become certain, when `left` more rounds could still add to it.
fn count_up(count: u64, hit: bool, left: usize, limits: Limits) -> (u64, Cost) {
    let (before, after) = (count as usize, count as usize + usize::from(hit));
    let over = usize::from(hit && after > limits.max);
    let short = |count: usize, left: usize| limits.min.saturating_sub(count + left);
    let newly_short = short(after, left) - short(before, left + 1).min(short(after, left));
    (after.min(highest_count(limits)) as u64, (over + newly_short) as Cost)
}

fn highest_count(limits: Limits) -> usize {
    if limits.max >= Limits::UNBOUNDED { limits.min } else { limits.max.max(limits.min) }
}

/// As [`count_up`], for a round of `span`; the first also owes what the span is too short for.
fn count_in(span: &[Round], round: Round, count: u64, hit: bool, limits: Limits) -> (u64, Cost) {
    let Ok(position) = span.binary_search(&round) else { return (count, 0) };
    let (count, units) = count_up(count, hit, span.len() - 1 - position, limits);
    (count, units + if position == 0 { limits.min.saturating_sub(span.len()) as Cost } else { 0 })
}

fn ends(span: &[Round]) -> Option<(Round, Round)> {
    Some((*span.first()?, *span.last()?))
}

impl<'a> TeamView<'a> {
    pub fn season(&self) -> (Round, Round) {
        (0, self.problem.rounds - 1)
    }

    /// Every season that the grid leaves open to the team.
    pub fn unconstrained(&self) -> Diagram {
        let labels = |round| self.labels(round).into_iter().map(|label| label.0);
        Diagram::unconstrained((0..self.problem.rounds).map(labels))
    }

    pub fn labels(&self, round: Round) -> Vec<Label> {
        let label = |pair: Pair| {
            if self.opponents_known {
                Label::of(self.team, pair)
            } else {
                Label::venue(pair.0 == self.team)
            }
        };
        let mut labels: Vec<Label> = self.grid.pairs_in(self.team, round).map(label).collect();
        labels.extend((!self.grid.surely_plays(self.team, round)).then_some(Label::BYE));
        labels.sort_unstable();
        labels.dedup();
        labels
    }

    /// By label, whether it is one of `pairs`; `None` if a venue alone does not tell.
    pub fn hits(&self, pairs: &[Pair]) -> Option<Rc<[bool]>> {
        let mut hits = vec![false; Label::count(self.problem.teams)];
        for at_home in [false, true] {
            let own = self.grid.pairs_of(self.team).filter(|pair| (pair.0 == self.team) == at_home);
            own.clone()
                .for_each(|pair| hits[Label::of(self.team, pair).0 as usize] = has(pairs, &pair));
            let (any, all) = (
                own.clone().any(|pair| has(pairs, &pair)),
                own.clone().all(|pair| has(pairs, &pair)),
            );
            hits[Label::venue(at_home).0 as usize] = any;
            if any && !all && !self.opponents_known {
                return None;
            }
        }
        Some(hits.into())
    }

    /// Automata whose units add up to the constraint's violation, if the labels say enough.
    pub fn automata(&self, kind: &'a ConstraintKind) -> Option<Vec<Automaton<'a>>> {
        let meets = move |teams: &[Team; 2]| {
            let other = teams[0] + teams[1] - self.team;
            self.opponents_known.then_some(move |label: Label| label.opponent() == Some(other))
        };
        match kind {
            ConstraintKind::Matches { pairs, spans, limits } => {
                let hits = self.hits(pairs)?;
                spans.iter().map(|span| counter(span, Rc::clone(&hits), *limits)).collect()
            }
            ConstraintKind::GameWindows { pairs, length, limits, .. } => {
                Some(vec![self.game_windows(self.hits(pairs)?, *length, *limits)?])
            }
            ConstraintKind::Breaks { venue, spans, limits, .. } => {
                spans.iter().map(|span| breaks(span, *venue, *limits)).collect()
            }
            ConstraintKind::VenueBlocks { blocks, .. } => {
                Some(blocks.iter().filter_map(|block| venue_block(block)).collect())
            }
            ConstraintKind::NoTrip { from, to, .. } if self.opponents_known => {
                let step = move |_, last: u64, label: Label| {
                    let host = label.opponent().filter(|_| label.at_home() == Some(false));
                    let ends = host.map_or(0, |host| {
                        u64::from(has(from, &host)) | u64::from(has(to, &host)) << 1
                    });
                    Some((ends, Cost::from(last & (ends >> 1 | ends << 1) != 0)))
                };
                Some(vec![Automaton::new(self.season(), 3, step)])
            }
            &ConstraintKind::Separation { ref teams, min } => {
                let meets = meets(teams)?;
                let step = move |_, owed: u64, label| {
                    Some(if meets(label) {
                        (min as u64, owed as Cost)
                    } else {
                        (owed.saturating_sub(1), 0)
                    })
                };
                Some(vec![Automaton::new(self.season(), min, step)])
            }
            &ConstraintKind::MeetInBoth { ref teams, rounds: [a, b] } => {
                let (meets, first, last) = (meets(teams)?, a.min(b), a.max(b));
                let step = move |round, met: u64, label| {
                    let met = if round == first { u64::from(meets(label)) } else { met };
                    Some((met, Cost::from(round == last && met != u64::from(meets(label)))))
                };
                Some(vec![Automaton::new((first, last), 1, step)])
            }
            _ => None,
        }
    }

    /// The state is the last games' hits below a leading 1, less the 1 that stands for no games.
    fn game_windows(
        &self,
        hits: Rc<[bool]>,
        length: usize,
        limits: Limits,
    ) -> Option<Automaton<'a>> {
        let step = move |_, state: u64, label: Label| {
            let history = (state + 1) << 1 | u64::from(hits[label.0 as usize]);
            Some(match label {
                Label::BYE => (state, 0),
                _ if history >> length == 0 => (history - 1, 0),
                _ => {
                    let recent = history & ((1 << (length - 1)) - 1) | 1 << (length - 1);
                    (recent - 1, limits.violation(history.count_ones() as usize - 1) as Cost)
                }
            })
        };
        (1..20).contains(&length).then(|| Automaton::new(self.season(), (1 << length) - 1, step))
    }
}

pub(super) fn counter<'a>(
    span: &'a [Round],
    hits: Rc<[bool]>,
    limits: Limits,
) -> Option<Automaton<'a>> {
    let step = move |round, count, label: Label| {
        Some(count_in(span, round, count, hits[label.0 as usize], limits))
    };
    Some(Automaton::new(ends(span)?, highest_count(limits).min(span.len()), step))
}

/// The state is the count, and below it two bits for the last venue.
fn breaks(span: &[Round], venue: Venue, limits: Limits) -> Option<Automaton<'_>> {
    let step = move |round, state: u64, label: Label| {
        let last = state & 3;
        let now = label.at_home().map_or(last, |at_home| 1 + u64::from(at_home));
        let is_break = label.at_home().is_some_and(|at_home| now == last && venue.covers(at_home));
        let (count, units) = count_in(span, round, state >> 2, is_break, limits);
        Some((count << 2 | now, units))
    };
    Some(Automaton::new((0, ends(span)?.1), highest_count(limits).min(span.len()) << 2 | 3, step))
}

fn venue_block(block: &[Round]) -> Option<Automaton<'_>> {
    let step = move |round, seen: u64, label: Label| {
        let here = label
            .at_home()
            .filter(|_| has(block, &round))
            .map_or(0, |at_home| 1 << u64::from(at_home));
        Some((seen | here, Cost::from(seen != 3 && seen | here == 3)))
    };
    Some(Automaton::new(ends(block)?, 3, step))
}

//! The referees' part of a relaxation: a block for each game, in which it takes a host, perhaps a
//! round, and a crew; and a priced row for each limit on a referee's duties.

use matchday_core::relaxation::Choice;
use matchday_core::{Cost, Diagram, Lit};

use super::fixture::EQUAL_TO_ZERO;
use super::plan::bounds_of;
use super::{FixtureRelaxation, Label, Plan};
use crate::problem::{Kind, Limits, Pair, Problem, Round};
use crate::search::encode::{Encoding, GameVars};

/// One way to play a game, with a choice for each referee working it.
struct Way {
    pair: Pair,
    /// `None` where rounds are ignored.
    round: Option<Round>,
    taken: Option<Choice>,
    worked_by: Vec<Option<Choice>>,
}

/// What limits on each span imply for the whole season. Each span is used at most once, so a
/// violation of the result is no larger than that of the spans.
pub(in crate::search) fn season_limits(
    spans: &[Vec<Round>],
    limits: Limits,
    rounds: usize,
) -> Limits {
    let (mut covered, mut packed) = (vec![false; rounds], vec![false; rounds]);
    let mut season = Limits { min: 0, max: rounds };
    for span in spans {
        if span.iter().all(|&round| !packed[round]) {
            span.iter().for_each(|&round| packed[round] = true);
            season.min += limits.min;
        }
    }
    for first in 0..rounds {
        let fresh = |span: &&Vec<Round>| span.iter().filter(|&&round| !covered[round]).count();
        let widest = spans
            .iter()
            .filter(|span| !covered[first] && span.binary_search(&first).is_ok())
            .max_by_key(fresh);
        if let Some(span) = widest.filter(|span| fresh(span) > limits.max) {
            season.max -= fresh(&span) - limits.max;
            span.iter().for_each(|&round| covered[round] = true);
        }
    }
    season
}

impl FixtureRelaxation {
    /// With `timed`, games take rounds too.
    pub fn add_referees(
        &mut self,
        problem: &Problem,
        encoding: &Encoding,
        plan: &Plan,
        timed: bool,
    ) {
        let mut ways: Vec<Way> = Vec::new();
        for game in &encoding.games {
            ways.extend(self.game_block(problem, encoding, game, timed));
        }
        ways.sort_by_key(|way| (way.pair, way.round));
        self.tie_to_fixture(problem, plan, &ways, timed);
        let all: Vec<&Way> = ways.iter().collect();
        let everyone: Vec<usize> = (0..problem.referees).collect();
        if timed {
            (0..problem.rounds).for_each(|round| {
                self.duty_rows(&all, &everyone, Some(&[round]), Limits::at_most(1), None)
            });
        } else {
            self.duty_rows(&all, &everyone, None, Limits::at_most(problem.rounds), None);
        }
        for constraint in &problem.constraints {
            let Kind::Duties { referees, pairs, spans, limits } = &constraint.kind else {
                continue;
            };
            let of_pair = |&pair: &Pair| {
                ways[ways.partition_point(|way| way.pair < pair)..]
                    .iter()
                    .take_while(move |way| way.pair == pair)
            };
            let counted: Vec<&Way> = pairs.iter().flat_map(of_pair).collect();
            if timed {
                spans.iter().for_each(|span| {
                    self.duty_rows(&counted, referees, Some(span), *limits, constraint.penalty)
                });
            } else {
                let mut season = season_limits(spans, *limits, problem.rounds);
                season.max =
                    if season.max < problem.rounds { season.max } else { Limits::UNBOUNDED };
                self.duty_rows(&counted, referees, None, season, constraint.penalty);
            }
        }
    }

    fn duty_rows(
        &mut self,
        ways: &[&Way],
        referees: &[usize],
        span: Option<&[Round]>,
        limits: Limits,
        penalty: Option<Cost>,
    ) {
        let inside = |way: &&&Way| {
            span.zip(way.round).is_none_or(|(span, round)| span.binary_search(&round).is_ok())
        };
        let ways: Vec<&&Way> = ways.iter().filter(inside).collect();
        if limits.min > 0 || limits.max < ways.len() {
            for &referee in referees {
                self.relaxation.row(
                    ways.iter().filter_map(|way| Some((1, way.worked_by[referee]?))),
                    bounds_of(limits),
                    penalty,
                );
            }
        }
    }

    fn game_block(
        &mut self,
        problem: &Problem,
        encoding: &Encoding,
        game: &GameVars,
        timed: bool,
    ) -> Vec<Way> {
        let options: Vec<(Pair, Option<Round>, Lit)> = if timed {
            game.placements.iter().map(|at| (at.pair, Some(at.round), at.lit)).collect()
        } else {
            game.sides.iter().map(|&(pair, lit)| (pair, None, lit)).collect()
        };
        let works: Vec<Lit> = (0..problem.referees)
            .map(|r| encoding.model.simplified(encoding.works(game, r)))
            .collect();
        let ways: Vec<Way> = (options.iter())
            .map(|&(pair, round, lit)| {
                let worked_by = works
                    .iter()
                    .map(|&lit| (lit != Lit::FALSE).then(|| self.relaxation.choice(lit)))
                    .collect();
                Way { pair, round, taken: Some(self.relaxation.choice(lit)), worked_by }
            })
            .collect();
        // The first layer takes a way. Then one layer takes a lone referee, or else each referee
        // has a layer in which to join the crew or not. The state is the way and the crew's size.
        let (lone, referees) = (game.crew_size == 1, problem.referees as u32);
        let (idle, passes) = (ways.len() as u32, ways.len() as u32 * referees);
        let optional = game.played != Lit::TRUE;
        let joins = |way: u32, referee: u32| {
            ways[way as usize].worked_by[referee as usize].map(|_| way * referees + referee)
        };
        let mut layers = vec![(0..idle + u32::from(optional)).collect::<Vec<u32>>()];
        if lone {
            let labels = (0..idle)
                .flat_map(|way| (0..referees).filter_map(move |referee| joins(way, referee)));
            layers.push(labels.chain(optional.then_some(passes)).collect());
        } else if game.crew_size > 0 {
            layers.extend((0..referees).map(|referee| {
                (0..idle).filter_map(|way| joins(way, referee)).chain([passes]).collect()
            }));
        }
        let last = layers.len() - 1;
        let step = |layer: usize, state: u64, label: u32| {
            let (way, size) =
                if layer == 0 { (label, 0) } else { (state as u32, (state >> 32) as usize) };
            let joined = layer > 0 && label != passes;
            let (size, wanted) =
                (size + usize::from(joined), if way == idle { 0 } else { game.crew_size });
            let fits = (!joined || label / referees == way)
                && size <= wanted
                && (layer < last || size == wanted);
            let cost = || problem.costs.duty((label % referees) as usize, ways[way as usize].pair);
            fits.then(|| ((size as u64) << 32 | u64::from(way), if joined { cost() } else { 0 }))
        };
        let Some(diagram) = Diagram::unconstrained(layers).refined(0, step, usize::MAX) else {
            return ways;
        };
        let unplayed = self.relaxation.choice(!game.played);
        let pass_lits = works.iter().map(|&lit| if lone { Lit::TRUE } else { !lit }).take(last);
        let pass: Vec<Choice> = pass_lits.map(|lit| self.relaxation.choice(lit)).collect();
        self.relaxation.block(&diagram, |layer, label| match layer {
            0 => ways.get(label as usize).and_then(|way| way.taken).unwrap_or(unplayed),
            _ if label == passes => pass.get(layer - 1).copied().unwrap_or(unplayed),
            _ => ways[(label / referees) as usize].worked_by[(label % referees) as usize]
                .unwrap_or(unplayed),
        });
        ways
    }

    /// Makes the games agree with the teams on as much as both know.
    fn tie_to_fixture(&mut self, problem: &Problem, plan: &Plan, ways: &[Way], timed: bool) {
        if plan.diagrams.is_empty() {
            return;
        }
        let key = |way: &Way| (way.pair.0, plan.opponents_known.then_some(way.pair.1), way.round);
        let mut ways: Vec<&Way> = ways.iter().collect();
        ways.sort_by_key(|way| key(way));
        for group in ways.chunk_by(|a, b| key(a) == key(b)) {
            let (pair, round) = (group[0].pair, group[0].round);
            let rounds =
                round.filter(|_| timed).map_or(0..problem.rounds, |round| round..round + 1);
            let hosts = |round| {
                if plan.opponents_known {
                    self.cell(pair, round)
                } else {
                    self.choice(pair.0, round, Label::venue(true))
                }
            };
            let terms = group
                .iter()
                .filter_map(|way| Some((1, way.taken?)))
                .chain(rounds.filter_map(|round| Some((-1, hosts(round)?))));
            self.relaxation.row(terms.collect::<Vec<_>>(), EQUAL_TO_ZERO, None);
        }
    }
}

//! The assignment relaxation of the referees: a block for each game, in which it takes a host and a
//! crew, and a row for each limit on duties. A duty's cost does not depend on its round, so this
//! bounds it before any round is chosen.

use matchday_core::relaxation::Choice;
use matchday_core::{Diagram, Lit};

use super::FixtureRelaxation;
use super::fixture::EQUAL_TO_ZERO;
use crate::diagrams::{Label, TeamDecomposition, bounds_of};
use crate::encode::{Encoding, GameVars};
use crate::problem::{Pair, Problem};

/// One way round to play a game, with a choice for each referee who may work it.
struct Side {
    pair: Pair,
    lit: Lit,
    taken: Choice,
    worked_by: Vec<Option<Choice>>,
}

impl FixtureRelaxation {
    pub fn add_referees(
        &mut self,
        problem: &Problem,
        encoding: &Encoding,
        decomposition: &TeamDecomposition,
    ) {
        let games: Vec<Vec<Side>> =
            encoding.games.iter().map(|game| self.game_block(problem, encoding, game)).collect();
        for limit in &encoding.duty_limits {
            let counted = |&(game, condition): &(usize, Lit)| {
                games[game].iter().filter(move |side| [side.lit, Lit::TRUE].contains(&condition))
            };
            let sides: Vec<&Side> = limit.games.iter().flat_map(counted).collect();
            for &referee in &limit.referees {
                let terms = sides.iter().filter_map(|side| Some((1, side.worked_by[referee]?)));
                self.relaxation.row(terms, bounds_of(limit.limits), limit.penalty);
            }
        }
        for &(team, limits) in &encoding.hosting_limits {
            let hosted = games.iter().flatten().filter(|side| side.pair.0 == team);
            self.relaxation.row(hosted.map(|side| (1, side.taken)), bounds_of(limits), None);
        }
        self.agree_on_hosts(problem, decomposition, games.iter().flatten().collect());
    }

    fn game_block(&mut self, problem: &Problem, encoding: &Encoding, game: &GameVars) -> Vec<Side> {
        let works: Vec<Lit> = (0..problem.referees)
            .map(|r| encoding.model.simplified(encoding.works(game, r)))
            .collect();
        let side = |&(pair, lit): &(Pair, Lit)| {
            let worked_by = works
                .iter()
                .map(|&lit| (lit != Lit::FALSE).then(|| self.relaxation.choice(lit)))
                .collect();
            Side { pair, lit, taken: self.relaxation.choice(lit), worked_by }
        };
        let sides: Vec<Side> = game.sides.iter().map(side).collect();
        // The first layer takes a side. Then one layer takes a lone referee, or else each referee
        // has a layer in which to join the crew or pass. The state is the side and the crew's size.
        let (lone, referees) = (game.crew_size == 1, problem.referees as u32);
        let (unplayed, passes) = (sides.len() as u32, sides.len() as u32 * referees);
        let optional = game.played != Lit::TRUE;
        let joins = |side: u32, referee: u32| {
            sides[side as usize].worked_by[referee as usize].map(|_| side * referees + referee)
        };
        let mut layers = vec![(0..unplayed + u32::from(optional)).collect::<Vec<u32>>()];
        if lone {
            let labels = (0..unplayed)
                .flat_map(|side| (0..referees).filter_map(move |referee| joins(side, referee)));
            layers.push(labels.chain(optional.then_some(passes)).collect());
        } else if game.crew_size > 0 {
            layers.extend((0..referees).map(|referee| {
                (0..unplayed).filter_map(|side| joins(side, referee)).chain([passes]).collect()
            }));
        }
        let last = layers.len() - 1;
        let step = |layer: usize, state: u64, label: u32| {
            let (side, size) =
                if layer == 0 { (label, 0) } else { (state as u32, (state >> 32) as usize) };
            let joined = layer > 0 && label != passes;
            let (size, wanted) =
                (size + usize::from(joined), if side == unplayed { 0 } else { game.crew_size });
            let fits = (!joined || label / referees == side)
                && size <= wanted
                && (layer < last || size == wanted);
            let cost =
                || problem.costs.duty((label % referees) as usize, sides[side as usize].pair);
            fits.then(|| ((size as u64) << 32 | u64::from(side), if joined { cost() } else { 0 }))
        };
        let Some(diagram) = Diagram::unconstrained(layers).refined(0, step, usize::MAX) else {
            return sides;
        };
        let skip = self.relaxation.choice(!game.played);
        let pass_lits = works.iter().map(|&lit| if lone { Lit::TRUE } else { !lit }).take(last);
        let pass: Vec<Choice> = pass_lits.map(|lit| self.relaxation.choice(lit)).collect();
        self.relaxation.block(&diagram, |layer, label| match layer {
            0 => sides.get(label as usize).map_or(skip, |side| side.taken),
            _ if label == passes => pass.get(layer - 1).copied().unwrap_or(skip),
            _ => sides[(label / referees) as usize].worked_by[(label % referees) as usize]
                .unwrap_or(skip),
        });
        sides
    }

    /// Makes the games agree with the teams' diagrams on who hosts, as far as those know.
    fn agree_on_hosts(
        &mut self,
        problem: &Problem,
        decomposition: &TeamDecomposition,
        mut sides: Vec<&Side>,
    ) {
        let key = |side: &Side| (side.pair.0, decomposition.opponents_known.then_some(side.pair.1));
        sides.sort_by_key(|side| key(side));
        for group in sides.chunk_by(|a, b| key(a) == key(b)) {
            let (host, guest) = key(group[0]);
            let label = guest.map_or(Label::venue(true), |guest| Label::game(guest, true));
            let hosted = (0..problem.rounds)
                .filter_map(|round| Some((-1, self.choice(host, round, label)?)));
            let terms: Vec<_> = group.iter().map(|side| (1, side.taken)).chain(hosted).collect();
            self.relaxation.row(terms, EQUAL_TO_ZERO, None);
        }
    }
}

//! The size of the plain model, from above, without building it. Each method here mirrors the one
//! that writes those rows, and a test holds the two against each other.

mod costs;
mod rules;
mod shapes;
mod sites;
mod timed;

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::fixture::{Opening, openings, pairs};
use crate::certificate::{CrewPlaces, Statement};
use crate::problem::{Limits, Pair, Problem, Round, SlotId, Team};
use shapes::{NOTHING, Size, TERM, VARIABLE, equation, limited, size, total};

/// `None` as soon as it is known to pass `most` terms and variables.
pub(in crate::certificate) fn estimate(statement: &Statement<'_>, most: usize) -> Option<Size> {
    let (problem, (meetings, openings)) = (&statement.problem, openings(&statement.problem));
    let mut estimate = Estimate {
        problem,
        openings: &openings,
        teams: vec![TeamCells::default(); problem.teams],
        offered: FxHashMap::default(),
        size: NOTHING,
        most: most as f64,
        shared: FxHashMap::default(),
    };
    for (&pair, opening) in &openings {
        estimate.teams[pair.0].home.add(opening);
        estimate.teams[pair.1].away.add(opening);
    }
    for meeting in &meetings {
        let [a, b] = meeting.teams;
        meeting.teams.iter().for_each(|&team| estimate.teams[team].games += meeting.games);
        let hosted = [(a, b), (b, a)].map(|pair| estimate.cells_of(pair));
        let cells = hosted[0] + hosted[1];
        let limited = hosted.iter().zip(meeting.most_hosted).filter(|side| side.1 < meeting.games);
        let limits: Size = limited.map(|side| size(0.0, 1.0, *side.0)).sum();
        estimate.add(VARIABLE * cells + equation(cells) + TERM + limits)?;
    }
    estimate.fixture()?;
    estimate.slots()?;
    estimate.crews()?;
    for places in statement.rules.iter().filter_map(|rule| rule.places.as_ref()) {
        estimate.places(places)?;
    }
    for (number, constraint) in problem.constraints.iter().enumerate() {
        if !statement.rule_of(number).is_some_and(|rule| rule.implies(constraint)) {
            estimate.constraint(constraint)?;
        }
    }
    estimate.costs()?;
    Some(estimate.size)
}

struct Estimate<'a> {
    problem: &'a Problem,
    openings: &'a BTreeMap<Pair, Opening>,
    teams: Vec<TeamCells>,
    /// How many cells are offered some slots, by the first of those and their number.
    offered: FxHashMap<(SlotId, usize), f64>,
    size: Size,
    most: f64,
    /// By the hash of a kind of definition that rules share, how many are counted already.
    shared: FxHashMap<u64, f64>,
}

/// The cells of some pairs.
#[derive(Clone, Default)]
struct Cells {
    pairs: f64,
    /// The pairs that have one in every round.
    open: f64,
    /// By round, those of the other pairs.
    decided: BTreeMap<Round, f64>,
    decided_hostings: f64,
    /// The open pairs that are hosted once, so that all their cells are one hosting.
    hosted_once: f64,
}

#[derive(Clone, Default)]
struct TeamCells {
    home: Cells,
    away: Cells,
    games: usize,
}

impl Cells {
    fn add(&mut self, opening: &Opening) {
        self.pairs += 1.0;
        let is_once = opening.most_hosted == 1;
        let Some(rounds) = &opening.decided else {
            self.open += 1.0;
            self.hosted_once += f64::from(is_once);
            return;
        };
        rounds.iter().for_each(|&round| *self.decided.entry(round).or_default() += 1.0);
        self.decided_hostings += rounds.len().min(if is_once { 1 } else { usize::MAX }) as f64;
    }

    fn at(&self, round: Round) -> f64 {
        self.open + self.decided.get(&round).unwrap_or(&0.0)
    }

    fn count(&self, problem: &Problem) -> f64 {
        self.open * problem.rounds as f64 + self.decided.values().sum::<f64>()
    }

    fn hostings(&self, problem: &Problem) -> f64 {
        let by_round = (self.open - self.hosted_once) * problem.rounds as f64;
        self.decided_hostings + self.hosted_once + by_round
    }

    /// The sum over all rounds of what a round's cells add.
    fn by_round(&self, problem: &Problem, each: impl Fn(f64) -> Size) -> Size {
        let others = each(self.open) * (problem.rounds - self.decided.len()) as f64;
        others + self.decided.values().map(|more| each(self.open + more)).sum()
    }
}

impl<'a> FromIterator<&'a Opening> for Cells {
    fn from_iter<I: IntoIterator<Item = &'a Opening>>(openings: I) -> Self {
        let mut cells = Self::default();
        openings.into_iter().for_each(|opening| cells.add(opening));
        cells
    }
}

impl<'a> Estimate<'a> {
    fn add(&mut self, size: Size) -> Option<()> {
        self.size = self.size + size;
        (self.size.entries() <= self.most).then_some(())
    }

    /// How many of the `wanted` definitions can be new, where there are only `all` of their kind.
    fn unshared(&mut self, kind: impl Hash, wanted: f64, all: f64) -> f64 {
        let counted = self.shared.entry(FxBuildHasher.hash_one(kind)).or_default();
        let new = wanted.min(all - *counted).max(0.0);
        *counted += new;
        new
    }

    fn rounds(&self) -> f64 {
        self.problem.rounds as f64
    }

    fn referees(&self) -> f64 {
        self.problem.referees as f64
    }

    fn cells_of(&self, pair: Pair) -> f64 {
        let rounds = |own: &Opening| own.decided.as_ref().map_or(self.problem.rounds, Vec::len);
        self.openings.get(&pair).map_or(0, rounds) as f64
    }

    /// The openings of `pairs`, or else all.
    fn openings_of(&self, pairs: Option<&[Pair]>) -> Vec<(&'a Pair, &'a Opening)> {
        match pairs {
            Some(pairs) => pairs.iter().filter_map(|p| self.openings.get_key_value(p)).collect(),
            None => self.openings.iter().collect(),
        }
    }

    fn cells(&self, pairs: &[Pair]) -> Cells {
        self.openings_of(Some(pairs)).into_iter().map(|entry| entry.1).collect()
    }

    /// Those with a crew, of `pairs` or else of all.
    fn staffed(&self, pairs: Option<&[Pair]>) -> Cells {
        self.openings_of(pairs)
            .into_iter()
            .map(|entry| entry.1)
            .filter(|own| own.crew > 0)
            .collect()
    }

    fn has_byes(&self, team: Team) -> bool {
        self.teams[team].games != self.problem.rounds || self.problem.skip_cost.is_some()
    }

    /// The rounds in which the team may play.
    fn live_rounds(&self, team: Team) -> f64 {
        let TeamCells { home, away, .. } = &self.teams[team];
        self.rounds().min(home.count(self.problem) + away.count(self.problem))
    }

    /// Whether two teams meet, in `rounds` more rounds.
    fn meets(&mut self, [a, b]: [Team; 2], rounds: f64) -> Option<()> {
        let both = self.cells_of((a, b)).min(self.cells_of((b, a)));
        let new = self.unshared(("meets", a.min(b), a.max(b)), rounds, both);
        self.add(total(2.0) * new)
    }

    fn fixture(&mut self) -> Option<()> {
        let problem = self.problem;
        for team in 0..problem.teams {
            let TeamCells { home, away, .. } = &self.teams[team];
            let sum =
                |cells| if self.has_byes(team) { total(cells) } else { equation(cells + 1.0) };
            let in_round = |round| {
                let (home, away) = (home.at(round), away.at(round));
                total(home) + sum(away) + sum(home + away)
            };
            self.add((0..problem.rounds).map(in_round).sum())?;
        }
        for division in &problem.divisions {
            let phased = division.phases.iter().map(|phase| phase.len()).sum::<usize>() as f64;
            for (a, b) in pairs(&division.teams) {
                let cells = self.cells_of((a, b)) + self.cells_of((b, a));
                if a < b {
                    self.meets([a, b], phased)?;
                    self.add(size(
                        0.0,
                        2.0 * division.phases.len() as f64,
                        2.0 * phased.min(cells),
                    ))?;
                }
                let mirrors = cells.min(division.mirrors.len() as f64);
                self.add(size(0.0, 2.0 * mirrors, 2.0 * cells.min(2.0 * mirrors)))?;
            }
        }
        Some(())
    }

    fn crews(&mut self) -> Option<()> {
        let (problem, referees, staffed) = (self.problem, self.referees(), self.staffed(None));
        self.add((VARIABLE * referees + equation(referees + 1.0)) * staffed.count(problem))?;
        for (&pair, opening) in self.openings.iter().filter(|entry| entry.1.most_hosted == 1) {
            let totals = 1.0 + if opening.crew > 0 { referees } else { 0.0 };
            self.add(total(self.cells_of(pair)) * totals)?;
        }
        let in_round = |duties| match problem.duties_per_round() {
            1 => total(duties),
            most => limited(1.0, duties, Limits::at_most(most), None),
        };
        self.add(staffed.by_round(problem, in_round) * referees)
    }

    fn places(&mut self, places: &CrewPlaces) -> Option<()> {
        let roles = places.restricted_roles(self.problem.referees);
        let takers = roles.keys().map(|eligible| eligible.len()).sum::<usize>() as f64;
        let members = takers.min(self.referees());
        let each =
            size(takers, members, 3.0 * takers + members) + equation(1.0) * roles.len() as f64;
        self.add(each * self.cells(&places.pairs).hostings(self.problem))
    }
}

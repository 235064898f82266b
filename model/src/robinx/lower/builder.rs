//! Collects constraints in normal form, leaving out those that no schedule can break.

use std::collections::HashSet;

use crate::robinx::rule::Bounds;
use crate::{Error, ErrorKind};
use matchday_search::problem::{
    Cells, Constraint, ConstraintKind, Cost, Limits, MAX_COST, Pair, Problem, Round, Spans, Team,
};

/// The most pairs, rounds and teams that all the constraints together may take to write down.
const MAX_SIZE: usize = crate::limits::LISTED_ENTRIES;
/// What a constraint counts towards [`MAX_SIZE`] before its lists.
const CONSTRAINT_SIZE: usize = 10;

/// A deviation of `floor`, plus the distance of a count from `limits`.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub limits: Limits,
    pub floor: Cost,
}

pub(super) const NONE: Target = Target { limits: Limits { min: 0, max: 0 }, floor: 0 };

impl Target {
    /// The shortfall plus the excess.
    pub fn sum(Bounds { min, max }: Bounds) -> Self {
        Self::new(min.min(max), min.max(max), (min - max).max(0))
    }

    /// The larger of the shortfall and the excess.
    pub fn larger(bounds @ Bounds { min, max }: Bounds) -> Self {
        if min <= max {
            return Self::sum(bounds);
        }
        let below_middle = (min + max).div_euclid(2);
        Self::new(below_middle, min + max - below_middle, min - below_middle)
    }

    fn new(min: i64, max: i64, floor: Cost) -> Self {
        let unbounded = Limits::UNBOUNDED as i64;
        let clamp = |limit: i64| limit.clamp(0, unbounded) as usize;
        let floor = floor + (-max).max(0) + (min - unbounded).max(0);
        Self { limits: Limits { min: clamp(min), max: clamp(max) }, floor }
    }

    /// The largest distance from the limits of a count from 0 to `most`.
    pub fn worst(self, most: usize) -> usize {
        self.limits.violation(0).max(self.limits.violation(most))
    }
}

pub(super) struct Builder {
    pub problem: Problem,
    /// That of the rule being lowered; negative for a reward.
    pub penalty: Option<Cost>,
    /// By host and guest, how often they might play.
    hostings: Vec<usize>,
    games_of: Vec<usize>,
    size: usize,
    largest_cost: i128,
}

impl Builder {
    pub fn new(problem: Problem) -> Self {
        let teams = problem.teams;
        let (mut hostings, mut games_of) = (vec![0; teams * teams], vec![0; teams]);
        for game in &problem.games {
            hostings[game.home * teams + game.away] += 1;
            hostings[game.away * teams + game.home] += usize::from(game.either_venue);
            games_of[game.home] += 1;
            games_of[game.away] += 1;
        }
        let largest_cost = i128::from(problem.skip_cost.unwrap_or(0)) * problem.games.len() as i128;
        Self { problem, penalty: None, hostings, games_of, size: 0, largest_cost }
    }

    pub fn finish(self) -> Result<Problem, Error> {
        if self.largest_cost > MAX_COST.into() {
            let message = format!("costs and penalties could add up to more than {MAX_COST}");
            return Err(Error::new(ErrorKind::Limit, message).with_help("scale them down"));
        }
        Ok(self.problem)
    }

    pub fn hostings(&self, (home, away): Pair) -> usize {
        self.hostings[home * self.problem.teams + away]
    }

    pub fn may_play(&self, pair: Pair) -> bool {
        self.hostings(pair) > 0
    }

    pub fn games_of(&self, team: Team) -> usize {
        self.games_of[team]
    }

    /// The pairs of these hosts and guests that might be played.
    pub fn pairs(
        &self,
        hosts: impl Iterator<Item = Team>,
        guests: impl Iterator<Item = Team>,
    ) -> Vec<Pair> {
        let guests: Vec<Team> = guests.collect();
        let pairs = hosts.flat_map(|home| guests.iter().map(move |&away| (home, away)));
        pairs.filter(|&pair| self.may_play(pair)).collect()
    }

    /// Notes that the objective may move by this much more.
    pub fn allow_for(&mut self, cost: i128) {
        self.largest_cost = self.largest_cost.saturating_add(cost.abs());
    }

    /// Counts effort and memory against the limit.
    pub fn grow(&mut self, size: usize) -> Result<(), Error> {
        self.size += size;
        if self.size > MAX_SIZE {
            let message = format!("written out, the constraints have over {MAX_SIZE} entries");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(())
    }

    pub fn add_match_cost(&mut self, pair: Pair, round: Round, cost: Cost) {
        if cost != 0 && self.may_play(pair) {
            *self.problem.costs.matches.entry((pair, round)).or_default() += cost;
            self.allow_for(cost.into());
        }
    }

    /// Adds a constraint that is broken by `worst` units at most.
    pub fn push(&mut self, kind: ConstraintKind, worst: i128) -> Result<(), Error> {
        if worst <= 0 {
            return self.grow(1);
        }
        if self.penalty.is_some_and(|penalty| penalty < 0) {
            return Err(unsupported_reward());
        }
        self.allow_for(worst * i128::from(self.penalty.unwrap_or(0)));
        self.problem.constraints.push(Constraint { kind, penalty: self.penalty });
        self.grow(CONSTRAINT_SIZE)
    }

    /// Adds a deviation that every schedule has.
    pub fn unavoidable(&mut self, units: Cost) -> Result<(), Error> {
        let Some(penalty) = self.penalty else {
            let (spans, limits) = ([vec![0]].into(), Limits::at_least(1));
            return self
                .push(ConstraintKind::Matches { pairs: Vec::new(), spans, limits }, units.into());
        };
        self.allow_for(i128::from(penalty) * i128::from(units));
        let constant = &mut self.problem.costs.constant;
        *constant = constant.saturating_add(penalty.saturating_mul(units));
        Ok(())
    }

    /// For each span, counts the matches of `pairs`.
    pub fn matches(
        &mut self,
        pairs: Vec<Pair>,
        spans: &Spans,
        target: Target,
    ) -> Result<(), Error> {
        self.grow(pairs.len() + spans.len())?;
        self.unavoidable(target.floor * spans.len() as Cost)?;
        let (in_a_round, in_all) = self.capacity(&pairs);
        let most = |span: &Vec<Round>| in_all.min(in_a_round * span.len());
        let limits = target.limits;
        let breakable = |span: &&Vec<Round>| most(span) > 0 && target.worst(most(span)) > 0;
        let empty = spans.iter().filter(|span| most(span) == 0).count();
        self.unavoidable(empty as Cost * limits.min as Cost)?;
        let kept: Vec<&Vec<Round>> = spans.iter().filter(breakable).collect();
        if let Some(reward) = self.penalty.filter(|&penalty| penalty < 0) {
            return kept.iter().try_for_each(|s| self.reward(&pairs, s, most(s), limits, reward));
        }
        let worst = kept.iter().map(|span| target.worst(most(span)) as i128).sum();
        let spans = if kept.len() == spans.len() {
            spans.clone()
        } else {
            self.grow(kept.iter().map(|span| span.len()).sum())?;
            kept.into_iter().cloned().collect()
        };
        self.push(ConstraintKind::Matches { pairs, spans, limits }, worst)
    }

    /// No more matches of `pairs` than these fit in one round, and in the season.
    fn capacity(&self, pairs: &[Pair]) -> (usize, usize) {
        let Some(&(first, second)) = pairs.first() else { return (0, 0) };
        let in_all = pairs.iter().map(|&pair| self.hostings(pair)).sum();
        let in_every = |team| pairs.iter().all(|&(home, away)| home == team || away == team);
        if in_every(first) || in_every(second) {
            return (1, in_all);
        }
        let (hosts, guests): (HashSet<Team>, HashSet<Team>) = pairs.iter().copied().unzip();
        (hosts.len().min(guests.len()).min(hosts.union(&guests).count() / 2), in_all)
    }

    /// Writes a negative penalty on a count of at most `most` as match costs and true penalties.
    fn reward(
        &mut self,
        pairs: &[Pair],
        span: &[Round],
        most: usize,
        limits: Limits,
        reward: Cost,
    ) -> Result<(), Error> {
        let cells = |pairs: &[Pair], rounds: &[Round]| Cells {
            pairs: pairs.to_vec(),
            rounds: rounds.to_vec(),
        };
        if limits == NONE.limits {
            return self.price(&cells(pairs, span), reward);
        }
        let (first, second) = match (pairs, span) {
            _ if most != 2 || limits != Limits::at_most(1) => return Err(unsupported_reward()),
            (&[a, b], _) if self.hostings(a) == 1 && self.hostings(b) == 1 => {
                (cells(&[a], span), cells(&[b], span))
            }
            (_, &[r, s]) if self.capacity(pairs).0 == 1 => (cells(pairs, &[r]), cells(pairs, &[s])),
            _ => return Err(unsupported_reward()),
        };
        // Pay the reward for the first match, and take it back if the second is not played.
        self.price(&first, reward)?;
        self.penalty = Some(-reward);
        self.push(ConstraintKind::Implies { when: first, then: second, required: true }, 1)?;
        self.penalty = Some(reward);
        Ok(())
    }

    fn price(&mut self, cells: &Cells, cost: Cost) -> Result<(), Error> {
        self.grow(2 * cells.pairs.len() * cells.rounds.len())?;
        for &pair in &cells.pairs {
            cells.rounds.iter().for_each(|&round| self.add_match_cost(pair, round, cost));
        }
        Ok(())
    }
}

pub(super) fn unsupported_reward() -> Error {
    Error::invalid("a constraint of this form cannot be solved with a negative penalty").with_help(
        "a penalty may be negative on a soft count of games with max=\"0\", or with max=\"1\" \
         where at most two games can count; schedules can still be checked",
    )
}

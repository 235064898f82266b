//! Node consistency (Mackworth, 1977) on slots: what each match is offered, less what hard rules
//! deny it. Equal domains are one list, so that a central venue takes no memory for each match.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::grid::{common_team, has};
use crate::problem::{
    Constraint, ConstraintKind, Limits, Pair, Problem, Round, SlotId, Team, Timetable, Who,
};

const UNPLAYED: u32 = u32::MAX;

pub(crate) struct SlotDomains {
    teams: usize,
    rounds: usize,
    /// The pairs that have a game, sorted.
    pub pairs: Vec<Pair>,
    /// For each of `pairs`.
    pub crew_sizes: Vec<usize>,
    by_team: Vec<Vec<Pair>>,
    /// By host and guest, its place in `pairs`.
    numbers: Vec<u32>,
    /// By place in `pairs` and round, a place in `lists`.
    cells: Vec<u32>,
    /// Each is sorted and lies in one round. The first is empty, and some are no match's domain.
    pub lists: Vec<Arc<[SlotId]>>,
    known: FxHashMap<Arc<[SlotId]>, u32>,
}

/// Whether the domains say all that a constraint does.
pub(crate) fn is_ban(constraint: &Constraint) -> bool {
    let ConstraintKind::Slots { who: Who::Anyone | Who::Teams(_), limits, .. } = &constraint.kind
    else {
        return false;
    };
    constraint.is_hard() && *limits == Limits::at_most(0)
}

/// The pairs and the slots, if the constraint has one match take one of those slots.
pub(super) fn as_pin<'c>(
    constraint: &'c Constraint,
    timetable: &Timetable,
) -> Option<(&'c [Pair], &'c [SlotId])> {
    let ConstraintKind::Slots { who: Who::Anyone, pairs: Some(pairs), sets, limits } =
        &constraint.kind
    else {
        return None;
    };
    let [set] = &sets[..] else { return None };
    let pins = constraint.is_hard() && limits.min > 0 && timetable.rounds_of(set).len() == 1;
    common_team(pairs).filter(|_| pins).map(|_| (&pairs[..], &set[..]))
}

impl SlotDomains {
    pub fn new(problem: &Problem, timetable: &Timetable) -> Self {
        let mut domains = Self::of_pairs(problem);
        domains.intern(&[]);
        let mut by_offer = vec![Vec::new(); timetable.offers.len()];
        for number in 0..domains.pairs.len() {
            let (home, away) = domains.pairs[number];
            let offer = timetable.offer_of[home * problem.teams + away] as usize;
            if by_offer[offer].is_empty() {
                let lists = timetable.offers[offer].slots.iter().take(problem.rounds);
                by_offer[offer].extend(lists.map(|slots| domains.intern(slots)));
            }
            domains.cells.extend_from_slice(&by_offer[offer]);
        }
        for (&(pair, round), slots) in &timetable.exceptions {
            if let Some(number) = domains.number(pair).filter(|_| round < problem.rounds) {
                domains.cells[number * problem.rounds + round] = domains.intern(slots);
            }
        }
        for number in 0..domains.pairs.len() {
            if domains.crew_sizes[number] > problem.referees {
                domains.cells[number * problem.rounds..][..problem.rounds].fill(0);
            }
        }
        problem.constraints.iter().for_each(|constraint| domains.apply(constraint, timetable));
        domains.known = FxHashMap::default();
        domains
    }

    fn of_pairs(problem: &Problem) -> Self {
        let teams = problem.teams;
        let mut crews = vec![UNPLAYED; teams * teams];
        for game in &problem.games {
            crews[game.home * teams + game.away] = game.crew as u32;
            if game.either_venue {
                crews[game.away * teams + game.home] = game.crew as u32;
            }
        }
        let (mut pairs, mut crew_sizes) = (Vec::new(), Vec::new());
        let mut by_team = vec![Vec::new(); teams];
        for (at, entry) in crews.iter_mut().enumerate().filter(|(_, crew)| **crew != UNPLAYED) {
            let pair = (at / teams, at % teams);
            crew_sizes.push(std::mem::replace(entry, pairs.len() as u32) as usize);
            pairs.push(pair);
            by_team[pair.0].push(pair);
            by_team[pair.1].push(pair);
        }
        Self {
            teams,
            rounds: problem.rounds,
            pairs,
            crew_sizes,
            by_team,
            numbers: crews,
            cells: Vec::new(),
            lists: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    fn intern(&mut self, slots: &[SlotId]) -> u32 {
        if let Some(&list) = self.known.get(slots) {
            return list;
        }
        let (list, slots) = (self.lists.len() as u32, Arc::<[SlotId]>::from(slots));
        self.known.insert(slots.clone(), list);
        self.lists.push(slots);
        list
    }

    fn apply(&mut self, constraint: &Constraint, timetable: &Timetable) {
        if let Some((pairs, set)) = as_pin(constraint, timetable) {
            self.narrow(&self.counted(Some(pairs), None), set, true, timetable);
        }
        let ConstraintKind::Slots { who, pairs, sets, .. } = &constraint.kind else { return };
        if is_ban(constraint) {
            let mut set = sets.concat();
            set.sort_unstable();
            for team in teams_of(who) {
                self.narrow(&self.counted(pairs.as_deref(), team), &set, false, timetable);
            }
        }
    }

    /// In the rounds of `set`, keeps the pairs `inside` it, or else outside it.
    fn narrow(&mut self, pairs: &[Pair], set: &[SlotId], inside: bool, timetable: &Timetable) {
        let mut narrowed: FxHashMap<u32, u32> = FxHashMap::default();
        for round in timetable.rounds_of(set) {
            for &(home, away) in pairs {
                let cell = self.numbers[home * self.teams + away] as usize * self.rounds + round;
                let list = self.cells[cell];
                self.cells[cell] = *narrowed.entry(list).or_insert_with(|| {
                    let mut slots = self.lists[list as usize].to_vec();
                    slots.retain(|slot| has(set, slot) == inside);
                    self.intern(&slots)
                });
            }
        }
    }

    /// Its place in `pairs`, if it has a game.
    #[inline]
    pub fn number(&self, (home, away): Pair) -> Option<usize> {
        let number = self.numbers[home * self.teams + away];
        (number != UNPLAYED).then_some(number as usize)
    }

    /// A place in `lists`.
    #[inline]
    pub fn list(&self, pair: Pair, round: Round) -> usize {
        self.number(pair).map_or(0, |number| self.cells[number * self.rounds + round] as usize)
    }

    /// By round, the place in `lists` of a pair that has a game.
    pub fn lists_of(&self, (home, away): Pair) -> &[u32] {
        &self.cells[self.numbers[home * self.teams + away] as usize * self.rounds..][..self.rounds]
    }

    #[inline]
    pub fn of(&self, pair: Pair, round: Round) -> &[SlotId] {
        &self.lists[self.list(pair, round)]
    }

    /// Whether some match has more than one slot to choose from.
    pub fn has_choice(&self) -> bool {
        self.cells.iter().any(|&list| self.lists[list as usize].len() > 1)
    }

    /// The pairs with a game that are among `pairs`, and the team's. `None` is any.
    pub fn counted(&self, pairs: Option<&[Pair]>, team: Option<Team>) -> Vec<Pair> {
        let mut counted = team.map_or(pairs.unwrap_or(&self.pairs), |t| &self.by_team[t]).to_vec();
        match (pairs, team) {
            (Some(pairs), Some(_)) => counted.retain(|pair| has(pairs, pair)),
            (Some(_), None) => counted.retain(|&pair| self.number(pair).is_some()),
            (None, _) => {}
        }
        counted
    }

    /// `pairs`, unless they leave out no game.
    pub fn filter<'p>(&self, pairs: Option<&'p [Pair]>) -> Option<&'p [Pair]> {
        pairs.filter(|&pairs| match pairs.len().cmp(&self.pairs.len()) {
            Ordering::Less => true,
            Ordering::Equal => pairs != self.pairs,
            Ordering::Greater => !self.pairs.iter().all(|pair| has(pairs, pair)),
        })
    }
}

/// The team of each count; one `None` where the counts are not the teams'.
pub(super) fn teams_of(who: &Who) -> Vec<Option<Team>> {
    match who {
        Who::Teams(teams) => teams.iter().copied().map(Some).collect(),
        _ => vec![None],
    }
}

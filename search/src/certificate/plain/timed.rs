//! Slots and roles, as in course timetabling (Schaerf, 1999), and each kind of constraint on them.

use std::collections::BTreeMap;

use matchday_core::{Cost, Lit};

use super::{Cell, Meaning, PlainModel, Takers, Terms, ones};
use crate::grid::has;
use crate::problem::{
    Gap, Limits, Moment, Pair, Party, Referee, Role, SlotId, Team, Timetable, Who,
};

/// By round, the cells in one count, each with the literal that says that the count has a part in it.
type Parts = Vec<Vec<(usize, Lit)>>;

impl Cell {
    /// Whether the referee works it in the role, or else in any place.
    pub(super) fn in_role(&self, referee: Referee, role: Option<Role>) -> Lit {
        let in_role =
            |role| self.roles.get(&role).map_or(Lit::FALSE, |takers| takers.by_referee[referee]);
        role.map_or(self.duty(referee), in_role)
    }

    /// Its literals for a sorted set of slots. Either list may be the far longer one.
    fn slots_among(&self, set: &[SlotId]) -> Vec<Lit> {
        if self.slots.len() <= set.len() {
            return self.slots.iter().filter(|slot| has(set, &slot.0)).map(|slot| slot.1).collect();
        }
        let places = set.iter().flat_map(|id| self.slots.binary_search_by_key(id, |slot| slot.0));
        places.map(|at| self.slots[at].1).collect()
    }
}

impl<'a> PlainModel<'a> {
    pub(super) fn timetable(&self) -> &'a Timetable {
        self.problem.timetable.as_ref().expect("only a problem with a timetable has these kinds")
    }

    /// A match's places in the role, or else in any.
    pub fn places_in(&self, cell: &Cell, role: Option<Role>) -> usize {
        role.map_or(cell.crew, |role| {
            self.timetable().roles(cell.pair, cell.crew).iter().filter(|&&own| own == role).count()
        })
    }

    pub(super) fn slots(&mut self) -> Option<()> {
        let Some(timetable) = &self.problem.timetable else { return Some(()) };
        self.group("slots", "a match that is played takes one of the slots that it is offered");
        for at in 0..self.cells.len() {
            let Cell { pair, round, played, .. } = self.cells[at];
            let slot = |&slot: &SlotId| {
                let name = format_args!("t{}_hosts_t{}_s{}", pair.0 + 1, pair.1 + 1, slot + 1);
                (slot, self.variable(Meaning::InSlot(pair, round, slot), Some(name)).0)
            };
            let slots: Vec<(SlotId, Lit)> = match timetable.offered(pair, round) {
                &[only] => vec![(only, played)],
                offered => offered.iter().map(slot).collect(),
            };
            self.require_total(slots.iter().map(|slot| slot.1).collect(), played);
            self.cells[at].slots = slots;
            self.may_go_on()?;
        }
        Some(())
    }

    pub(super) fn roles(&mut self) -> Option<()> {
        let Some(timetable) = &self.problem.timetable else { return Some(()) };
        self.group("roles", "each role in a crew is taken, and a referee takes at most one");
        for at in 0..self.cells.len() {
            let Cell { pair, round, played, crew, .. } = self.cells[at];
            let mut places: BTreeMap<Role, Cost> = BTreeMap::new();
            timetable
                .roles(pair, crew)
                .iter()
                .for_each(|&role| *places.entry(role).or_default() += 1);
            for (role, places) in places {
                let (h, a, r, k) = (pair.0 + 1, pair.1 + 1, round + 1, role + 1);
                let referees = 0..self.problem.referees;
                let taker = |referee: Referee| {
                    let name = format_args!("ref{}_t{h}_t{a}_r{r}_role{k}", referee + 1);
                    self.variable(Meaning::InRole(pair, round, referee, role), Some(name)).0
                };
                let takers: Vec<Lit> = referees.map(taker).collect();
                let equation =
                    self.equation(&[ones(takers.clone()), vec![(-places, played)]].concat());
                self.cells[at].roles.insert(role, Takers { by_referee: takers, equation });
            }
            for referee in 0..self.cells[at].duties.len() {
                let mut surplus =
                    ones(self.cells[at].roles.values().map(|takers| takers.by_referee[referee]));
                surplus.push((-1, self.cells[at].duty(referee)));
                self.not_above_zero(vec![surplus], None);
            }
            self.may_go_on()?;
        }
        Some(())
    }

    /// The parts of each count of `who`.
    pub(super) fn counts(&self, who: &Who, pairs: Option<&[Pair]>) -> Vec<Parts> {
        let cells: Vec<usize> = match pairs {
            Some(pairs) => pairs.iter().flat_map(|&pair| self.cells_of(pair)).collect(),
            None => (0..self.cells.len()).collect(),
        };
        let parts = |parts: &mut dyn Iterator<Item = (usize, Lit)>| {
            let mut by_round = vec![Vec::new(); self.problem.rounds];
            for part in parts.filter(|part| part.1 != Lit::FALSE) {
                by_round[self.cells[part.0].round].push(part);
            }
            by_round
        };
        let plays = |team: Team| {
            let own = self.team_rounds[team].iter().flat_map(|entry| &entry.cells);
            own.filter(|at| has(&cells, at)).map(|&at| (at, Lit::TRUE))
        };
        let works = |referee, role| {
            cells.iter().map(move |&at| (at, self.cells[at].in_role(referee, role)))
        };
        match *who {
            Who::Anyone => vec![parts(&mut cells.iter().map(|&at| (at, Lit::TRUE)))],
            Who::Teams(ref teams) => teams.iter().map(|&team| parts(&mut plays(team))).collect(),
            Who::Referees(ref all, role) => {
                all.iter().map(|&one| parts(&mut works(one, role))).collect()
            }
            Who::Player(referee, team) => vec![parts(&mut works(referee, None).chain(plays(team)))],
        }
    }

    /// A count's matches in a sorted set of slots.
    pub(super) fn matches_in(&mut self, parts: &Parts, set: &[SlotId]) -> Vec<Lit> {
        let mut matches = Vec::new();
        for (round, slots) in self.timetable().by_round(set) {
            for &(at, takes_part) in &parts[round] {
                let is_inside = self.total(self.cells[at].slots_among(slots), None).lit;
                matches.push(self.part_inside(at, takes_part, is_inside));
            }
        }
        matches
    }

    /// Whether somebody `takes_part` in a cell, and it `is_inside` some of its slots.
    pub(super) fn part_inside(&mut self, cell: usize, takes_part: Lit, is_inside: Lit) -> Lit {
        // A duty is only ever at a match that is played.
        let is_implied = is_inside == self.cells[cell].played && takes_part != Lit::TRUE;
        if is_implied { takes_part } else { self.all(&[takes_part, is_inside]) }
    }

    pub(super) fn links(
        &mut self,
        parties: [&Party; 2],
        links: &[[Vec<SlotId>; 2]],
        required: bool,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let parts =
            parties.map(|party| self.counts(&party.who(), party.pairs.as_deref()).remove(0));
        links.iter().try_for_each(|link| {
            let [first, second] = [0, 1].map(|side| {
                let matches = self.matches_in(&parts[side], &link[side]);
                self.any(matches)
            });
            self.forbid(&[&[first, second.is(!required)]], penalty);
            self.may_go_on()
        })
    }

    pub(super) fn in_slots(
        &mut self,
        (who, pairs, sets): (&Who, Option<&[Pair]>, &[Vec<SlotId>]),
        limits: Limits,
        penalty: Option<Cost>,
    ) -> Option<()> {
        for parts in self.counts(who, pairs) {
            for set in sets {
                let matches = ones(self.matches_in(&parts, set));
                self.limit(&matches, limits, penalty);
                self.may_go_on()?;
            }
        }
        Some(())
    }

    pub(super) fn gaps(
        &mut self,
        who: &Who,
        gap: Gap,
        limits: Limits,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let (timetable, mut slots) = (self.timetable(), BTreeMap::<Moment, Vec<SlotId>>::new());
        for (id, slot) in timetable.slots.iter().enumerate() {
            slots.entry(slot.moment).or_default().push(id);
        }
        for parts in self.counts(who, None) {
            let mut moments = Vec::new();
            for (&moment, set) in &slots {
                let matches = self.matches_in(&parts, set);
                moments.push((moment, self.any(matches)));
            }
            moments.retain(|moment| moment.1 != Lit::FALSE);
            let mut count = Terms::new();
            for (at, &(earlier, is_there)) in moments.iter().enumerate() {
                let mut nothing_since = vec![is_there];
                for &(later, is_next) in
                    moments[at + 1..].iter().take_while(|m| m.0.day == earlier.day)
                {
                    let units = gap.units(earlier, later);
                    if units > 0 {
                        count.push((units, self.all(&[&nothing_since[..], &[is_next]].concat())));
                    }
                    nothing_since.push(!is_next);
                }
                self.may_go_on()?;
            }
            self.limit(&count, limits, penalty);
        }
        Some(())
    }

    pub(super) fn rounds_off(
        &mut self,
        referee: Referee,
        role: Option<Role>,
        off: usize,
        penalty: Option<Cost>,
    ) {
        let mut works = |role: Option<Role>| -> Vec<Lit> {
            let rounds = 0..self.problem.rounds;
            let in_round = |round: usize| {
                let cells = self.rounds[round].iter();
                self.any(cells.map(|&cell| self.cells[cell].in_role(referee, role)).collect())
            };
            rounds.map(in_round).collect()
        };
        let (in_role, in_any) = (works(role), works(None));
        for (round, &earlier) in in_role.iter().enumerate() {
            for &later in in_any[round + 1..].iter().take(off) {
                self.forbid(&[&[earlier, later]], penalty);
            }
        }
    }
}

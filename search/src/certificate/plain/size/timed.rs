//! The size of the slots and roles, and of the constraints on them.

use std::collections::{BTreeMap, BTreeSet};

use super::Estimate;
use super::shapes::{
    NOTHING, Size, VARIABLE, equation, forbidden, gate, limited, not_above_zero, size, total,
};
use crate::grid::has;
use crate::problem::{
    Cost, Gap, Limits, Moment, Pair, Party, Role, Round, SlotId, Team, Timetable, Who,
};

/// The cells of a round that are offered the same slots, and what some counts ask of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Asked {
    cells: f64,
    /// How often they are counted for a team or for anyone, and how often for a referee.
    plays: f64,
    works: f64,
}

/// By round, and by the slots offered.
type Offers<'a> = BTreeMap<Round, BTreeMap<&'a [SlotId], Asked>>;

impl<'a> Estimate<'a> {
    pub(super) fn timetable(&self) -> &'a Timetable {
        self.problem.timetable.as_ref().expect("only a problem with a timetable has these kinds")
    }

    pub(super) fn slots(&mut self) -> Option<()> {
        let Some(timetable) = &self.problem.timetable else { return Some(()) };
        let referees = self.referees();
        for (&pair, opening) in self.openings {
            for round in opening.rounds(self.problem) {
                let slots = timetable.offered(pair, round);
                if let Some(&first) = slots.first() {
                    *self.offered.entry((first, slots.len())).or_default() += 1.0;
                }
                let offered = slots.len() as f64;
                self.add(if offered == 1.0 {
                    NOTHING
                } else {
                    VARIABLE * offered + equation(offered + 1.0)
                })?;
            }
            let roles = BTreeSet::from_iter(timetable.roles(pair, opening.crew)).len() as f64;
            let takers = (VARIABLE * referees + equation(referees + 1.0)) * roles;
            let members = size(0.0, 1.0, roles + 1.0) * (referees * roles.min(1.0));
            self.add((takers + members) * self.cells_of(pair))?;
        }
        Some(())
    }

    /// The cells of `pairs` in some `rounds`, for the counts of `who`.
    pub(super) fn offers(&self, who: &Who, pairs: Option<&[Pair]>, rounds: &[Round]) -> Offers<'a> {
        let (timetable, mut offers) = (self.timetable(), Offers::new());
        let involved = |teams: &[Team], (home, away): Pair| {
            f64::from(has(teams, &home)) + f64::from(has(teams, &away))
        };
        // Pairs with one offer, and no exception or decided round, are counted together.
        let mut alike: BTreeMap<_, (Pair, Asked)> = BTreeMap::new();
        for (&pair, opening) in self.openings_of(pairs) {
            let staffed = f64::from(opening.crew > 0);
            let (plays, works) = match *who {
                Who::Anyone => (1.0, 0.0),
                Who::Teams(ref teams) => (involved(teams, pair), 0.0),
                Who::Referees(ref referees, _) => (0.0, staffed * referees.len() as f64),
                Who::Player(_, team) => (involved(&[team], pair), staffed),
            };
            let is_own = opening.decided.is_some()
                || timetable.exceptions.range((pair, 0)..=(pair, Round::MAX)).next().is_some();
            let key =
                (timetable.offer_of[pair.0 * self.problem.teams + pair.1], is_own.then_some(pair));
            if plays + works > 0.0 {
                alike.entry(key).or_insert((pair, Asked::default())).1.add(Asked {
                    cells: 1.0,
                    plays,
                    works,
                });
            }
        }
        for (pair, asked) in alike.into_values() {
            let decided = self.openings[&pair].decided.as_deref();
            for &round in decided.unwrap_or(rounds).iter().filter(|round| has(rounds, round)) {
                let in_round = offers.entry(round).or_default();
                in_round.entry(timetable.offered(pair, round)).or_default().add(asked);
            }
        }
        offers
    }

    /// Adds what defines the matches in a set of slots, and returns how many terms they are.
    pub(super) fn matches_in(
        &mut self,
        offers: &Offers<'_>,
        role: Option<Role>,
        set: &[SlotId],
    ) -> Option<f64> {
        let mut terms = 0.0;
        for (round, slots) in self.timetable().by_round(set) {
            for (&offered, asked) in offers.get(&round).into_iter().flatten() {
                let (short, long) =
                    if slots.len() < offered.len() { (slots, offered) } else { (offered, slots) };
                let inside: Vec<SlotId> =
                    short.iter().copied().filter(|slot| has(long, slot)).collect();
                if inside.is_empty() {
                    continue;
                }
                terms += asked.plays + asked.works;
                if inside.len() < offered.len() {
                    let offer = (offered[0], offered.len());
                    let (kind, all_cells) = ((offer, &inside), self.offered[&offer]);
                    let totals = self.unshared(("inside", kind), asked.cells, all_cells);
                    let gates = self.unshared(
                        ("works", kind, role),
                        asked.works,
                        all_cells * self.referees(),
                    );
                    self.add(total(inside.len() as f64) * totals + gate(2.0) * gates)?;
                }
            }
        }
        Some(terms)
    }

    pub(super) fn in_slots(
        &mut self,
        (who, pairs, sets): (&Who, Option<&[Pair]>, &[Vec<SlotId>]),
        (limits, penalty): (Limits, Option<Cost>),
    ) -> Option<()> {
        let rounds =
            BTreeSet::from_iter(sets.iter().flat_map(|set| self.timetable().rounds_of(set)));
        let offers = self.offers(who, pairs, &Vec::from_iter(rounds));
        let (counts, role) = counts_of(who);
        sets.iter().try_for_each(|set| {
            let terms = self.matches_in(&offers, role, set)?;
            self.add(limited(counts, terms, limits, penalty))
        })
    }

    pub(super) fn links(
        &mut self,
        parties: [&Party; 2],
        links: &[[Vec<SlotId>; 2]],
        penalty: Option<Cost>,
    ) -> Option<()> {
        for (side, party) in parties.into_iter().enumerate() {
            let (who, mut sets) = (party.who(), links.iter().map(|link| &link[side]));
            let rounds =
                BTreeSet::from_iter(sets.clone().flat_map(|set| self.timetable().rounds_of(set)));
            let offers = self.offers(&who, party.pairs.as_deref(), &Vec::from_iter(rounds));
            sets.try_for_each(|set| {
                let terms = self.matches_in(&offers, counts_of(&who).1, set)?;
                let is_new = self.unshared(("any", party.person, &party.pairs, set), 1.0, 1.0);
                self.add(gate(terms) * is_new)
            })?;
        }
        self.add(forbidden(1.0, penalty) * links.len() as f64)
    }

    pub(super) fn gaps(&mut self, who: &Who, gap: Gap, rule: (Limits, Option<Cost>)) -> Option<()> {
        let mut moments = BTreeMap::<Moment, Vec<SlotId>>::new();
        for (id, slot) in self.timetable().slots.iter().enumerate() {
            moments.entry(slot.moment).or_default().push(id);
        }
        // Referees are offered the same moments, but each team has its own.
        let Who::Teams(teams) = who else { return self.gaps_alike(who, &moments, gap, rule) };
        teams
            .iter()
            .try_for_each(|&team| self.gaps_alike(&Who::Teams(vec![team]), &moments, gap, rule))
    }

    fn gaps_alike(
        &mut self,
        who: &Who,
        moments: &BTreeMap<Moment, Vec<SlotId>>,
        gap: Gap,
        (limits, penalty): (Limits, Option<Cost>),
    ) -> Option<()> {
        let offers = self.offers(who, None, &Vec::from_iter(0..self.problem.rounds));
        let ((counts, role), mut live) = (counts_of(who), Vec::new());
        for (&moment, set) in moments {
            let terms = self.matches_in(&offers, role, set)?;
            live.extend((terms > 0.0).then_some(moment));
            self.add(gate(terms / counts.max(1.0)) * counts)?;
        }
        let (mut terms, mut most) = (0.0, 0.0);
        for (at, &earlier) in live.iter().enumerate() {
            let mut gates: Size = NOTHING;
            for (lits, &later) in
                (2..).zip(live[at + 1..].iter().take_while(|m| m.day == earlier.day))
            {
                let units = gap.units(earlier, later);
                if units > 0 {
                    (gates, terms, most) =
                        (gates + gate(lits.into()), terms + 1.0, most + units as f64);
                }
            }
            self.add(gates * counts)?;
        }
        let side = |most: f64| not_above_zero(1.0, terms + 1.0, most, penalty);
        self.add((side(most) + side(limits.min as f64) * f64::from(limits.min > 0)) * counts)
    }
}

impl Asked {
    fn add(&mut self, other: Self) {
        self.cells += other.cells;
        self.plays += other.plays;
        self.works += other.works;
    }
}

/// How many counts there are, and the role that they are about.
fn counts_of(who: &Who) -> (f64, Option<Role>) {
    match *who {
        Who::Anyone | Who::Player(..) => (1.0, None),
        Who::Teams(ref teams) => (teams.len() as f64, None),
        Who::Referees(ref referees, role) => (referees.len() as f64, role),
    }
}

//! What a league with a timetable asks of its slots.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::kinds::{can_be_broken, limits, slots};
use super::{Lowering, one_span};
use crate::league::Venue;
use crate::league::clock::{Booking, BySpan, Narrowing, Tallies, When};
use crate::league::requirement::{Absentee, Cell, Range, ResolvedRule, Spans, has};
use matchday_search::problem::{ConstraintKind, Limits, Pair, SlotId, SlotSets, Who};

fn at_most_one(who: Who, sets: Vec<Vec<SlotId>>) -> ConstraintKind {
    slots(who, None, sets, Limits::at_most(1))
}

impl Lowering<'_> {
    fn bookings(&self) -> &[Booking] {
        &self.league.timetable().bookings
    }

    pub(super) fn all_slots(&self) -> Vec<SlotId> {
        (0..self.bookings().len()).collect()
    }

    /// The slots by some key of theirs, leaving out those without one.
    fn grouped<K: Ord>(
        &self,
        slots: &[SlotId],
        key: impl Fn(&Booking) -> Option<K>,
    ) -> Vec<Vec<SlotId>> {
        let mut groups: BTreeMap<K, Vec<SlotId>> = BTreeMap::new();
        for &slot in slots {
            if let Some(key) = key(&self.bookings()[slot]) {
                groups.entry(key).or_default().push(slot);
            }
        }
        groups.into_values().collect()
    }

    /// The largest sets of these slots that are all under way at one moment, or known to be together.
    fn cliques(&self, slots: &[SlotId]) -> Vec<Vec<SlotId>> {
        let (bookings, minutes) = (self.bookings(), self.league.calendar.minutes as i64);
        let mut starts = Vec::new();
        for &slot in slots {
            starts.extend(bookings[slot].starts(self.league.series).map(|start| (start, slot)));
        }
        starts.sort_unstable();
        let mut cliques = self.grouped(slots, |slot| self.league.sitting(slot));
        cliques.retain(|group| group.iter().any(|&slot| bookings[slot].known_start().is_none()));
        let mut end = 0;
        for first in 0..starts.len() {
            let reach = starts.partition_point(|other| other.0 < starts[first].0 + minutes);
            if reach > std::mem::replace(&mut end, reach) {
                let mut clique: Vec<SlotId> =
                    starts[first..end].iter().map(|start| start.1).collect();
                clique.sort_unstable();
                clique.dedup();
                cliques.push(clique);
            }
        }
        cliques
    }

    /// Nobody, and no court, is in two places at once.
    pub(super) fn add_timetable(&mut self) {
        let league = self.league;
        let Some(timetable) = &league.timetable else { return };
        self.problem.timetable = Some(timetable.slots.clone());
        let (all, bookings) = (self.all_slots(), &timetable.bookings);
        let cliques = self.cliques(&all);
        let mut of_two_rounds = cliques.clone();
        of_two_rounds
            .retain(|clique| bookings[clique[0]].round != bookings[clique[clique.len() - 1]].round);
        let mut courts = Vec::new();
        for court in self.grouped(&all, Booking::surface) {
            courts.extend(self.cliques(&court));
            let untimed =
                self.grouped(&court, |slot| slot.start.is_none().then(|| league.session(slot)));
            courts.extend(
                untimed
                    .into_iter()
                    .filter(|group| group.iter().any(|&slot| !bookings[slot].is_slot)),
            );
        }
        let mut sessions = self.grouped(&all, |slot| league.replay_session(slot));
        let teams = Who::Teams((0..league.teams.len()).collect());
        let mut kinds = vec![
            at_most_one(Who::Anyone, courts),
            at_most_one(teams, [&of_two_rounds[..], &sessions].concat()),
        ];
        if league.has_crews() {
            let referees = Who::Referees((0..league.referees.len()).collect(), None);
            let sets = if league.duties_with_replays > 1 { cliques } else { of_two_rounds };
            if league.duties_with_replays > league.duties_per_round {
                sessions
                    .extend(self.grouped(&all, |slot| (!slot.is_postponed).then_some(slot.round)));
            }
            kinds.push(at_most_one(referees.clone(), sets));
            kinds.push(slots(referees, None, sessions, Limits::at_most(league.duties_per_round)));
        }
        // Only an edit can bring a ground more matches than it has hosts.
        for (&ground, &room) in &league.calendar.capacities {
            if timetable.edits.values().any(|&slot| bookings[slot].counted.1 == ground) {
                kinds.push(self.capacity(ground, room));
            }
        }
        kinds.into_iter().filter(can_be_broken).for_each(|kind| self.add(kind, None));
    }

    pub(super) fn capacity(&self, ground: usize, room: usize) -> ConstraintKind {
        let key = |slot: &Booking| {
            (slot.counted.1 == ground && slot.surface().is_none())
                .then(|| self.league.staging(slot))
        };
        slots(Who::Anyone, None, self.grouped(&self.all_slots(), key), Limits::at_most(room))
    }

    pub(super) fn daily_duties(&self, referees: &[usize], max: usize) -> ConstraintKind {
        let days = self.grouped(&self.all_slots(), |slot| slot.day.filter(|_| slot.has_own_day));
        slots(Who::Referees(referees.to_vec(), None), None, days, Limits::at_most(max))
    }

    pub(super) fn timed_absence(&self, who: Absentee, when: &When) -> ConstraintKind {
        let mut barred = self.league.barred_slots(when);
        let who = match who {
            Absentee::Team(team) => Who::Teams(vec![team]),
            Absentee::Referee(referee) => Who::Referees(vec![referee], None),
            Absentee::Ground(ground) => {
                barred.retain(|&slot| self.bookings()[slot].counted.1 == ground);
                Who::Anyone
            }
        };
        slots(who, None, [barred], Limits::at_most(0))
    }

    pub(super) fn player(&self, referee: usize, team: usize) -> ConstraintKind {
        let sets = self.player_sets.get_or_init(|| {
            let (all, is_known) =
                (self.all_slots(), |slot: &SlotId| self.bookings()[*slot].known_start().is_some());
            let mut sets = self.cliques(&all.iter().copied().filter(is_known).collect::<Vec<_>>());
            // A start that is not known may be at the time of any other on its day.
            for day in self.grouped(&all, |slot| Some(self.league.session(slot))) {
                let unknown: Vec<SlotId> =
                    day.iter().copied().filter(|slot| !is_known(slot)).collect();
                let mut others = self.grouped(&day, Booking::known_start);
                others.extend(others.is_empty().then(Vec::new));
                for mut set in others.into_iter().filter(|_| !unknown.is_empty()) {
                    set.extend(&unknown);
                    set.sort_unstable();
                    sets.push(set);
                }
            }
            sets.into()
        });
        slots(Who::Player(referee, team), None, sets.clone(), Limits::at_most(1))
    }

    pub(super) fn booked(&self, cell: Cell, wanted: &[Booking]) -> ConstraintKind {
        let mut others = self.league.timetable().slots.offered(cell.pair(), cell.round).to_vec();
        others.retain(|&slot| !wanted.contains(&self.bookings()[slot]));
        slots(Who::Anyone, Some(vec![cell.pair()]), [others], Limits::at_most(0))
    }

    pub(super) fn cast(&self, cell: Cell, referee: usize, role: usize) -> Vec<ConstraintKind> {
        let offered = self.league.timetable().slots.offered(cell.pair(), cell.round);
        let mut others = self.league.roles_in(self.league.staffing_division(cell.home, cell.away));
        others.sort_unstable();
        others.dedup();
        let ban = |other| {
            let who = Who::Referees(vec![referee], Some(other));
            slots(who, Some(vec![cell.pair()]), [offered.to_vec()], Limits::at_most(0))
        };
        others.into_iter().filter(|&other| other != role).map(ban).collect()
    }

    pub(super) fn narrowed(&self, rule: &ResolvedRule, by: &Narrowing) -> Vec<ConstraintKind> {
        let league = self.league;
        let (mut tallies, mut kinds) = (Tallies::new(league, by), Vec::new());
        let mut shared: Vec<(BySpan, [SlotSets; 2])> = Vec::new();
        let playable: usize = league.visitors.iter().map(Vec::len).sum();
        // `all` is how many pairs there are that `who` could have.
        let mut add = |who: Who, pairs: Vec<Pair>, all: usize, spans: &Spans, range: &Range| {
            let by_span = tallies.of(&pairs, spans);
            let pairs = (pairs.len() < all).then_some(pairs);
            let sets_of = |is_offered: bool| -> SlotSets {
                let counts = by_span
                    .iter()
                    .flat_map(BTreeMap::values)
                    .filter(|one| one.is_offered == is_offered);
                counts.map(|tally| tally.slots.clone()).collect()
            };
            let known = shared
                .iter()
                .position(|known| Rc::ptr_eq(&known.0, &by_span))
                .unwrap_or_else(|| {
                    shared.push((by_span.clone(), [true, false].map(sets_of)));
                    shared.len() - 1
                });
            for (is_offered, sets) in [true, false].into_iter().zip(shared[known].1.clone()) {
                let limits =
                    limits(&Range { min: if is_offered { range.min } else { 0 }, ..*range });
                join(&mut kinds, slots(who.clone(), pairs.clone(), sets, limits));
            }
        };
        match rule {
            ResolvedRule::Games { teams, against, venue, spans, range } => {
                for &team in teams {
                    let mut pairs = league.pairs_of(&[team], *venue);
                    pairs.retain(|&(home, away)| has(against, home + away - team));
                    let all = league.pairs_of(&[team], Venue::Any).len();
                    add(
                        Who::Teams(vec![team]),
                        pairs,
                        all,
                        &spans[league.teams[team].division],
                        range,
                    );
                }
            }
            ResolvedRule::Matches { home, away, spans, range } => {
                let pairs = league.pairs(|host, guest| has(home, host) && has(away, guest));
                add(Who::Anyone, pairs, playable, spans, range);
            }
            ResolvedRule::Duties { referees, groups, venue, spans, range } => {
                for group in groups {
                    let who = Who::Referees(referees.clone(), by.role);
                    add(who, league.pairs_of(group, *venue), playable, spans, range);
                }
            }
            _ => unreachable!("no other rule takes these keys"),
        }
        kinds
    }

    /// The bans that keep each place of a crew to those who may fill it.
    pub(super) fn places(&self, division: usize, pairs: &[Pair]) -> Vec<ConstraintKind> {
        let league = self.league;
        let mut places: Vec<_> =
            league.roles_in(division).into_iter().zip(&league.divisions[division].places).collect();
        places.dedup_by_key(|place| place.0);
        let ban = |(role, place): (usize, &crate::league::resolved::CrewPlace)| {
            let barred =
                (0..league.referees.len()).filter(|&referee| !has(&place.eligible, referee));
            let who = Who::Referees(barred.collect(), Some(role));
            slots(who, Some(pairs.to_vec()), one_span(self.all_slots()), Limits::at_most(0))
        };
        places.into_iter().map(ban).collect()
    }
}

/// Teams that are held to the same share one constraint.
fn join(kinds: &mut Vec<ConstraintKind>, new: ConstraintKind) {
    use ConstraintKind::Slots;
    if let (
        Some(Slots { who: Who::Teams(teams), pairs: None, sets, limits }),
        Slots { who: Who::Teams(more), pairs: None, sets: new_sets, limits: new_limits },
    ) = (kinds.last_mut(), &new)
        && SlotSets::ptr_eq(sets, new_sets)
        && limits == new_limits
    {
        teams.extend(more);
    } else if can_be_broken(&new) {
        kinds.push(new);
    }
}

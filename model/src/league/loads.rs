//! Each referee's share of the duties.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range as Rounds;

use super::League;
use super::clock::Booking;
use super::requirement::{Absentee, Cell, Count, Counted, Range, Requirement, ResolvedRule, has};
use super::selection::Selection;
use matchday_search::problem::Pair;

/// Shares of a match are counted in so many parts.
const PARTS: usize = 1000;

/// That some referees each work so many of the selected matches.
pub(crate) fn share_of(referees: Vec<usize>, matches: Selection, range: Range) -> ResolvedRule {
    Count { of: Counted::Duties { referees, each_team: false }, matches, range, is_share: true }
        .into()
}

impl League {
    /// The fewest and the most matches that one referee works, if the loads of all differ by at
    /// most `max`.
    pub(crate) fn even_load(&self, max: usize) -> [usize; 2] {
        let [least, most] = self.over_matches(|(a, b)| self.staffing(a, b).crew);
        let listed = self.referees.len().max(1);
        let slack = (listed - 1) * max.min(most);
        [least.saturating_sub(slack).div_ceil(listed), (most + slack) / listed]
    }

    /// Takes the referees who serve only some rounds out of a rule on even loads. If it is about the
    /// matches of all referees, each of them gets a share instead.
    pub(crate) fn sharing_out(&self, rule: ResolvedRule) -> Vec<ResolvedRule> {
        let ResolvedRule::Even { referees, matches, travel, max } = rule else { return vec![rule] };
        let is_plain = !travel
            && matches.is_all(self)
            && matches.by.role.is_none()
            && referees.len() == self.referees.len();
        let (stay, others): (Vec<_>, Vec<_>) =
            referees.into_iter().partition(|&one| self.serves_throughout(one));
        let shares = others.into_iter().filter(|_| is_plain);
        let shares = shares.map(|referee| self.share(referee, self.service(referee), max));
        [ResolvedRule::Even { referees: stay, matches, travel, max }]
            .into_iter()
            .chain(shares)
            .collect()
    }

    /// A referee's part of the matches, for serving these rounds.
    pub(crate) fn share(&self, referee: usize, served: Rounds<usize>, max: usize) -> ResolvedRule {
        let [least, most] = self.even_load(max);
        let in_proportion = || {
            let parts = |pair: Pair| {
                let rounds = self.rounds_for(pair);
                let theirs = served.end.min(rounds).saturating_sub(served.start);
                self.staffing(pair.0, pair.1).crew * theirs * PARTS / rounds
            };
            self.over_matches(parts)[0] / PARTS / self.referees.len()
        };
        let min = match served.start {
            // Whoever leaves may have been due for a match in every later round.
            0 => least.saturating_sub((self.rounds - served.end) * self.duties_per_round),
            _ => in_proportion().min(served.len() * self.duties_per_round),
        };
        share_of(vec![referee], Selection::all(self), Range { min, max: Some(most.max(min)) })
    }

    /// The rule `fair-duties`, or `None` if the number of the selected matches depends on the schedule.
    pub(crate) fn fair_shares(
        &self,
        referees: &[usize],
        matches: &Selection,
        slack: usize,
        requirements: &[Requirement],
    ) -> Option<ResolvedRule> {
        let decided = self.whole_fixture(requirements);
        let totals = self.selected_duties(matches, decided.as_ref())?;
        let mut absences = vec![Vec::new(); self.referees.len()];
        for requirement in requirements.iter().filter(|requirement| requirement.penalty.is_none()) {
            if let ResolvedRule::Absent { who: Absentee::Referee(referee), when } =
                &requirement.rule
            {
                absences[*referee].push(when);
            }
        }
        let mut workable = BTreeMap::new();
        let reach = |&referee: &usize| {
            let may_work = |division: usize| self.may_work_in(referee, division, matches.by.role);
            let divisions = Vec::from_iter((0..self.divisions.len()).map(may_work));
            let bookings = workable.entry(divisions).or_insert_with_key(|divisions| {
                self.bookings_in(divisions, matches, decided.as_ref())
            });
            let is_free =
                |one: &&Booking| !absences[referee].iter().any(|when| self.is_barred(when, one));
            self.most_duties(&Vec::from_iter(bookings.iter().copied().filter(is_free)))
        };
        let reach = Vec::from_iter(referees.iter().map(reach));
        let weights = Vec::from_iter(referees.iter().map(|&referee| self.service(referee).len()));
        let [least, most] = totals.map(|total| divide(total, &weights, &reach));
        let share = |(at, &referee): (usize, &usize)| {
            let range =
                Range { min: least[at][0].saturating_sub(slack), max: Some(most[at][1] + slack) };
            (range, referee)
        };
        let shares = Vec::from_iter(BTreeSet::from_iter(referees.iter().enumerate().map(share)));
        let alike = shares.chunk_by(|a, b| a.0 == b.0);
        let part = |alike: &[(Range, usize)]| {
            share_of(alike.iter().map(|share| share.1).collect(), matches.clone(), alike[0].0)
        };
        let mut parts = Vec::from_iter(alike.map(part));
        Some(if parts.len() == 1 { parts.remove(0) } else { ResolvedRule::All(parts) })
    }

    fn may_work_in(&self, referee: usize, division: usize, role: Option<usize>) -> bool {
        let (own, roles) = (&self.divisions[division], self.roles_in(division));
        let is_wanted = |place: usize| role.is_none_or(|role| roles.get(place) == Some(&role));
        let mut places = own.places.iter().enumerate();
        (own.places.is_empty() && own.crew > 0 && role.is_none())
            || places.any(|(at, place)| is_wanted(at) && has(&place.eligible, referee))
    }

    /// The times of the selected matches that these divisions staff, in order of session, then of end.
    fn bookings_in(
        &self,
        divisions: &[bool],
        matches: &Selection,
        decided: Option<&BTreeSet<Cell>>,
    ) -> Vec<&Booking> {
        let is_theirs = |(home, away): Pair| {
            divisions[self.staffing_division(home, away)]
                && matches.has_pair(self, &matches.teams, (home, away))
        };
        let slots = match decided {
            Some(cells) => {
                let cells = cells.iter().filter(|cell| is_theirs(cell.pair()));
                cells.flat_map(|&cell| self.drawn.slots_of(cell)).copied().collect()
            }
            None => matches.by.drawn_slots(self, &self.pairs(|a, b| is_theirs((a, b)))),
        };
        let bookings = slots.into_iter().map(|slot| &self.drawn.bookings[slot]);
        let mut bookings = Vec::from_iter(bookings.filter(|one| matches.has_booking(self, one)));
        let time = |one: &&Booking| {
            (self.session(one), one.hours(1).next().map(|it| (it.end, it.start)), one.sitting())
        };
        bookings.sort_by_key(time);
        bookings.dedup_by_key(|one| (time(one), one.day, one.start, one.position, one.is_slot));
        bookings
    }

    /// The decided matches that are still to be played, if the season has no others.
    fn whole_fixture(&self, requirements: &[Requirement]) -> Option<BTreeSet<Cell>> {
        let decided = requirements.iter().filter_map(|requirement| match requirement.rule {
            ResolvedRule::Played(cell) => Some(cell),
            _ => None,
        });
        let mut cells = BTreeSet::from_iter(decided);
        let is_whole = cells.len() >= self.over_matches(|_| 1)[1];
        cells.retain(|&cell| !self.is_void(cell));
        is_whole.then_some(cells)
    }

    /// The fewest and the most places in the crews of the selected matches.
    fn selected_duties(
        &self,
        matches: &Selection,
        decided: Option<&BTreeSet<Cell>>,
    ) -> Option<[usize; 2]> {
        let places = |(a, b): Pair| match matches.by.role {
            Some(role) => {
                self.roles_in(self.staffing_division(a, b)).iter().filter(|&&it| it == role).count()
            }
            None => self.staffing(a, b).crew,
        };
        if let Some(cells) = decided {
            let mut totals = [0; 2];
            for &cell in cells {
                let bookings =
                    self.drawn.slots_of(cell).iter().map(|&slot| &self.drawn.bookings[slot]);
                let mut is_in = bookings.map(|booking| matches.has(self, cell.pair(), booking));
                totals[0] += places(cell.pair()) * usize::from(is_in.clone().all(|is| is));
                totals[1] += places(cell.pair()) * usize::from(is_in.any(|is| is));
            }
            return Some(totals);
        }
        let takes = |pair: Pair| matches.has_pair(self, &matches.teams, pair);
        let is_settled =
            matches.is_timeless() && self.pairings().all(|(a, b)| takes((a, b)) == takes((b, a)));
        is_settled.then(|| self.over_matches(|pair| places(pair) * usize::from(takes(pair))))
    }

    /// The most of these bookings that one referee has the time for. They are in order of session, then of end.
    fn most_duties(&self, bookings: &[&Booking]) -> usize {
        let in_turn = |session: &[&Booking]| {
            let (mut most, mut free_at) = (0, i64::MIN);
            for booking in session {
                match booking.hours(1).next() {
                    Some(hours) if hours.start < free_at => {}
                    Some(hours) => (most, free_at) = (most + 1, hours.end),
                    None if booking.sitting().is_some() => most += 1,
                    None => most = self.duties_per_round,
                }
            }
            most.min(self.duties_per_round)
        };
        bookings.chunk_by(|a, b| self.session(a) == self.session(b)).map(in_turn).sum()
    }
}

/// Shares of `total` in proportion to `weights`, none above its `reach`, each rounded down and up.
fn divide(total: usize, weights: &[usize], reach: &[usize]) -> Vec<[usize; 2]> {
    let mut order = Vec::from_iter((0..weights.len()).filter(|&at| weights[at] > 0));
    order.sort_by(|&a, &b| (reach[a] * weights[b]).cmp(&(reach[b] * weights[a])));
    let (mut left, mut weight) = (total, weights.iter().sum::<usize>());
    let mut shares = vec![[0; 2]; weights.len()];
    for at in order {
        let due = left * weights[at];
        if reach[at] * weight <= due {
            (shares[at], left, weight) = ([reach[at]; 2], left - reach[at], weight - weights[at]);
        } else {
            shares[at] = [due / weight, due.div_ceil(weight)];
        }
    }
    shares
}

//! The rules about the order of a team's matches.

use std::collections::BTreeMap;

use super::Lowering;
use super::kinds::limits;
use crate::league::Venue;
use crate::league::clock::{Booking, Position, Scope, TallyKey, Turn};
use crate::league::requirement::{Range, has};
use matchday_search::problem::{self, Cells, ConstraintKind, Limits, SlotId, Spans, Who};

impl Lowering<'_> {
    pub(super) fn runs(&self, teams: &[usize], venue: Venue, max: usize) -> Vec<ConstraintKind> {
        let sides = [Venue::Home, Venue::Away]
            .into_iter()
            .filter(|&side| venue == Venue::Any || venue == side);
        let windows = |team, side| ConstraintKind::GameWindows {
            team,
            pairs: self.league.pairs_of(&[team], side),
            length: max + 1,
            limits: Limits::at_most(max),
        };
        let teams = teams.iter().filter(|_| max < self.league.rounds);
        teams.flat_map(|&team| sides.clone().map(move |side| windows(team, side))).collect()
    }

    pub(super) fn breaks(
        &self,
        teams: &[usize],
        scopes: &[Scope],
        range: Range,
    ) -> Vec<ConstraintKind> {
        let spans = Vec::from_iter(scopes.iter().map(|scope| self.turns_in(scope)));
        let days = Vec::from_iter(scopes.iter().map(|scope| self.days_between(scope)));
        let mut kinds = Vec::new();
        for &team in teams {
            let (division, venue) = (self.league.teams[team].division, problem::Venue::Any);
            let of = |spans: &Spans, range| ConstraintKind::Breaks {
                teams: vec![team],
                venue,
                spans: spans.clone(),
                limits: limits(&range),
            };
            kinds.push(of(&spans[division], range));
            if range.max.is_some() && !days[division].is_empty() {
                kinds.push(of(&days[division], Range { min: 0, ..range }));
            }
        }
        kinds
    }

    /// The turns of each day between the rounds that is a count of its own.
    fn days_between(&self, scope: &Scope) -> Spans {
        let mut days: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for turn in self.turns_where(|turn| scope.is_between(turn.position, turn.is_displaced)) {
            let first = &self.bookings()[self.timetable.turns[turn].slots.start];
            days.entry(TallyKey::default().between_rounds(self.league, first))
                .or_default()
                .push(turn);
        }
        days.into_values().collect()
    }

    /// 1 if the first team has a game at its venue in the first turns, and the second likewise.
    fn never_both(&self, [first, second]: [(usize, Venue, &[usize]); 2]) -> ConstraintKind {
        let cells = |(team, venue, turns): (usize, Venue, &[usize])| Cells {
            pairs: self.league.pairs_of(&[team], venue),
            rounds: turns.to_vec(),
        };
        ConstraintKind::Implies { when: cells(first), then: cells(second), required: false }
    }

    pub(super) fn venues(
        &self,
        [a, b]: [usize; 2],
        scope: &Scope,
        same: bool,
    ) -> Vec<ConstraintKind> {
        let mut sessions: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for turn in self.turns_in(scope).concat() {
            let Turn { position, ref slots, .. } = self.timetable.turns[turn];
            if position != Position::UNARRANGED {
                let between = || self.league.session(&self.bookings()[slots.start]);
                let session = position.round().map_or_else(between, |_| (position, None, None));
                sessions.entry(session).or_default().push(turn);
            }
        }
        let (single, several): (Vec<_>, Vec<_>) =
            sessions.into_values().partition(|turns| turns.len() == 1);
        let mut rounds = single.concat();
        rounds.sort_unstable();
        let sides = [(Venue::Home, Venue::Away), (Venue::Away, Venue::Home)];
        let clashes = several.iter().flat_map(|turns| {
            sides.map(|(own, other)| {
                self.never_both([(a, own, turns), (b, if same { other } else { own }, turns)])
            })
        });
        [ConstraintKind::Venues { teams: [a, b], rounds, same }]
            .into_iter()
            .chain(clashes)
            .collect()
    }

    pub(super) fn trips(
        &self,
        teams: &[usize],
        from: &[usize],
        to: &[usize],
    ) -> Vec<ConstraintKind> {
        if self.timetable.is_by_rounds {
            let of = |&team: &usize| ConstraintKind::NoTrip {
                team,
                from: from.to_vec(),
                to: to.to_vec(),
            };
            return teams.iter().map(of).collect();
        }
        let (turns, mut kinds) = (&self.timetable.turns, Vec::new());
        let arranged = self.turns_where(|turn| turn.position != Position::UNARRANGED);
        let are_close = |first: usize, second: usize| {
            let [a, b] = [first, second].map(|turn| turns[turn].position);
            first < second && a.max(b).next_round() <= a.min(b).rounds_begun()
        };
        for &team in teams {
            let visits = |is_wanted: &dyn Fn(bool, bool) -> bool, turn: usize| {
                let mut pairs = self.league.pairs_of(&[team], Venue::Away);
                pairs.retain(|pair| is_wanted(has(from, pair.0), has(to, pair.0)));
                Cells { pairs, rounds: vec![turn] }
            };
            for (&first, &second) in
                arranged.iter().flat_map(|a| arranged.iter().map(move |b| (a, b)))
            {
                // The first stops are told apart, so that no trip is charged twice.
                for stop in [(true, false), (false, true), (true, true)]
                    .into_iter()
                    .filter(|_| are_close(first, second))
                {
                    let when = visits(&|from, to| (from, to) == stop, first);
                    let then = visits(&|from, to| (stop.0 && to) || (stop.1 && from), second);
                    if !when.pairs.is_empty() && !then.pairs.is_empty() {
                        kinds.push(ConstraintKind::Implies { when, then, required: false });
                    }
                }
            }
        }
        kinds
    }

    pub(super) fn separation(
        &self,
        teams: &[usize],
        (min, in_days): (usize, bool),
        is_hard: bool,
    ) -> Vec<ConstraintKind> {
        let league = self.league;
        let returning = two_of(teams).filter(|&[a, b]| league.meetings(a, b) > 1);
        if !in_days && (self.timetable.is_by_rounds || min == 0) {
            return returning
                .filter(|_| min > 0)
                .map(|teams| ConstraintKind::Separation { teams, min })
                .collect();
        }
        let mut sets = if in_days {
            self.runs_of_days(min, is_hard)
        } else {
            self.runs_of_rounds(min, is_hard)
        };
        sets.retain(|set| self.spans_turns(set));
        let sets = self.sets(sets);
        let of = |[a, b]: [usize; 2]| {
            self.count(
                Who::Anyone,
                Some(self.playable([(a, b), (b, a)])),
                &sets,
                Limits::at_most(1),
            )
        };
        returning.flat_map(of).collect()
    }

    /// Windows, whose matches beyond the first add up to the rounds that are lacking between matches.
    fn runs_of_rounds(&self, min: usize, is_hard: bool) -> Vec<Vec<SlotId>> {
        let arranged = self.bookings().iter().filter(|booking| booking.is_arranged());
        let all = arranged.map(|booking| self.league.rounds_around(booking)[1]).max().unwrap_or(0);
        let width = (min as i64).min(if is_hard { all + 1 } else { crate::limits::ROUNDS as i64 });
        let reach = |booking: &Booking| {
            let [over, begun] = self.league.rounds_around(booking);
            Some(over - width..begun)
        };
        self.windows(reach, is_hard)
    }

    /// The same for clear days.
    pub(super) fn runs_of_days(&self, min: usize, is_hard: bool) -> Vec<Vec<SlotId>> {
        let width = (min + self.league.series) as i64;
        self.windows(
            |own| own.day.map(|_| own.day_number() + 1 - width..own.day_number() + 1),
            is_hard,
        )
    }

    /// `reach` gives the windows that a booking is in. A hard rule needs only the largest.
    fn windows(
        &self,
        reach: impl Fn(&Booking) -> Option<std::ops::Range<i64>>,
        is_hard: bool,
    ) -> Vec<Vec<SlotId>> {
        let mut windows: BTreeMap<i64, Vec<SlotId>> = BTreeMap::new();
        for time in self.times() {
            for window in reach(&self.bookings()[time.start]).into_iter().flatten() {
                windows.entry(window).or_default().extend(time.clone());
            }
        }
        let mut sets = Vec::from_iter(windows.into_values());
        if is_hard {
            let is_inside = |a: &Vec<SlotId>, b: &Vec<SlotId>| {
                a.iter().all(|slot| b.binary_search(slot).is_ok())
            };
            for _ in 0..2 {
                sets.dedup_by(|next, kept| is_inside(next, kept));
                sets.reverse();
            }
        }
        sets
    }

    pub(super) fn balance(
        &self,
        teams: &[usize],
        rounds: &[usize],
        max: usize,
    ) -> Vec<ConstraintKind> {
        let (league, turns) = (self.league, &self.timetable.turns);
        let last =
            |&round: &usize| turns.iter().rposition(|turn| turn.position <= Position::of(round));
        let mut ends = Vec::from_iter(rounds.iter().filter_map(last));
        ends.dedup();
        let of = |teams| ConstraintKind::Balance {
            teams,
            venue: problem::Venue::Home,
            rounds: ends.clone(),
            max,
        };
        let is_held = |&[a, b]: &[usize; 2]| {
            league.teams[a].division == league.teams[b].division && !ends.is_empty()
        };
        two_of(teams).filter(is_held).map(of).collect()
    }

    pub(super) fn playable(
        &self,
        pairs: impl IntoIterator<Item = problem::Pair>,
    ) -> Vec<problem::Pair> {
        pairs.into_iter().filter(|&(home, away)| has(&self.league.visitors[home], away)).collect()
    }
}

pub(super) fn two_of(teams: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    (0..teams.len())
        .flat_map(move |second| (0..second).map(move |first| [teams[first], teams[second]]))
}

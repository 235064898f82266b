//! Counts that are narrowed to some times and places, or split by them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use jiff::civil::Date;

use super::{Booking, Timetable, minute};
use crate::league::League;
use crate::league::cell::{Spans, has};
use matchday_search::problem::Pair;

/// The keys of a rule that look at a match's time and place, and at the role in its crew.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Narrowing {
    /// In minutes of the day.
    pub starts: Option<Vec<RangeInclusive<i64>>>,
    pub courts: Option<Vec<usize>>,
    pub grounds: Option<Vec<usize>>,
    pub each_day: bool,
    pub each_time: bool,
    pub each_court: bool,
    pub each_ground: bool,
    pub role: Option<usize>,
}

/// Which of a span's counts a match is in: it has what the rule splits by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TallyKey {
    pub day: Option<Date>,
    pub start: Option<i64>,
    pub ground: Option<usize>,
    pub court: Option<usize>,
}

/// The slots of one count.
#[derive(Default)]
pub(crate) struct Tally {
    pub slots: Vec<usize>,
    /// Whether the league itself offers one of them, so that a `min` holds.
    pub is_offered: bool,
}

/// For each span, its counts.
pub(crate) type BySpan = Rc<Vec<BTreeMap<TallyKey, Tally>>>;

/// What some pairs have: offers, each with the round before which it is theirs, and other slots. Each
/// comes with whether the league itself puts a match there.
type Reach = (Vec<(usize, usize, bool)>, Vec<(usize, bool)>);

/// Finds the counts of a rule for one subject after another. Most have the same as one before.
pub(crate) struct Tallies<'a> {
    league: &'a League,
    by: &'a Narrowing,
    known: Vec<(Reach, Spans, BySpan)>,
}

impl Narrowing {
    pub fn is_split(&self) -> bool {
        self.each_day || self.each_time || self.each_court || self.each_ground
    }

    /// `None` if the match is not counted.
    pub fn key(&self, booking: &Booking) -> Option<TallyKey> {
        let start = booking.start.map(minute);
        let is_then = |all: &Vec<RangeInclusive<i64>>| {
            start.is_some_and(|start| all.iter().any(|range| range.contains(&start)))
        };
        let is_counted = self.starts.as_ref().is_none_or(is_then)
            && self.grounds.as_ref().is_none_or(|grounds| has(grounds, booking.ground))
            && self.courts.as_ref().is_none_or(|all| booking.court.is_some_and(|c| has(all, c)));
        is_counted.then_some(())?;
        let court = if self.each_court { booking.surface()?.1 } else { None };
        Some(TallyKey {
            day: if self.each_day { Some(booking.day?) } else { None },
            start: if self.each_time { Some(start?) } else { None },
            ground: (self.each_ground || self.each_court).then_some(booking.ground),
            court,
        })
    }
}

impl<'a> Tallies<'a> {
    pub fn new(league: &'a League, by: &'a Narrowing) -> Self {
        Self { league, by, known: Vec::new() }
    }

    pub fn of(&mut self, pairs: &[Pair], spans: &Spans) -> BySpan {
        let reach = self.reach(pairs);
        let is_same = |known: &&(Reach, Spans, BySpan)| {
            known.0 == reach && (Spans::ptr_eq(&known.1, spans) || known.1 == *spans)
        };
        if let Some(known) = self.known.iter().rev().find(is_same) {
            return known.2.clone();
        }
        let by_round = self.by_round(&reach);
        let tallies = |span: &Vec<usize>| {
            let mut tallies = BTreeMap::<TallyKey, Tally>::new();
            if !self.by.is_split() {
                tallies.entry(TallyKey::default()).or_default().is_offered = true;
            }
            for &(key, slot, is_offered) in span.iter().flat_map(|&round| &by_round[round]) {
                let tally = tallies.entry(key).or_default();
                tally.slots.push(slot);
                tally.is_offered |= is_offered;
            }
            tallies
        };
        let by_span: BySpan = Rc::new(spans.iter().map(tallies).collect());
        self.known.push((reach, spans.clone(), by_span.clone()));
        by_span
    }

    fn reach(&self, pairs: &[Pair]) -> Reach {
        let Timetable { slots, edits, .. } = self.league.timetable();
        let knockout_rounds =
            |pair: Pair| self.league.draw.knockout_rounds.range((pair, 0)..(pair, usize::MAX));
        let offer = |&(home, away): &Pair| {
            let offer = slots.offer_of[home * self.league.teams.len() + away];
            (
                offer as usize,
                self.league.rounds_for((home, away)),
                knockout_rounds((home, away)).next().is_none(),
            )
        };
        let mut offers: Vec<_> = pairs.iter().map(offer).collect();
        offers.dedup();
        offers.sort_unstable();
        offers.dedup();
        let mut others = Vec::new();
        for &pair in pairs {
            for cell in knockout_rounds(pair) {
                others.extend(
                    slots
                        .offered(pair, cell.1)
                        .iter()
                        .map(|slot| (*slot, edits.get(cell) != Some(slot))),
                );
            }
            for (cell, own) in slots.exceptions.range((pair, 0)..(pair, usize::MAX)) {
                others.extend(own.iter().map(|slot| (*slot, edits.get(cell) != Some(slot))));
            }
        }
        (offers, others)
    }

    /// The slots that are counted, in order, each with its key and whether the league offers it.
    fn by_round(&self, (offers, others): &Reach) -> Vec<Vec<(TallyKey, usize, bool)>> {
        let Timetable { slots, bookings, .. } = self.league.timetable();
        let mut offered = vec![None; bookings.len()];
        let usual = offers.iter().flat_map(|&(offer, end, is_own)| {
            slots.offers[offer].slots[..end].iter().flatten().map(move |&slot| (slot, is_own))
        });
        for (slot, is_own) in usual.chain(others.iter().copied()) {
            offered[slot] = offered[slot].max(Some(is_own));
        }
        let mut by_round = vec![Vec::new(); slots.offers[0].slots.len()];
        for (slot, booking) in bookings.iter().enumerate() {
            let counted =
                offered[slot].and_then(|is_own| Some((self.by.key(booking)?, slot, is_own)));
            by_round[booking.round].extend(counted);
        }
        by_round
    }
}

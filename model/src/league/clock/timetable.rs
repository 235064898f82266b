//! Every time and place that a league gives any match, numbered as the slots of its problem.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use jiff::SignedDuration;
use jiff::civil::{Date, Time};

use super::{Booking, Reading, Stated, Strangers};
use crate::league::League;
use crate::league::cell::{Cell, has};
use crate::schedule::Schedule;
use crate::{Error, limits};
use matchday_search::problem::{self, Moment, Offer, Pair};

#[derive(Debug)]
pub(crate) struct Timetable {
    /// Sorted, so in order of round.
    pub bookings: Vec<Booking>,
    pub slots: Arc<problem::Timetable>,
    /// The slots that only a repair's old schedule offers, with their matches.
    pub edits: BTreeMap<(Pair, usize), usize>,
    /// The runs of slots that have one round, day and start, and are all postponed or none.
    pub times: Vec<Range<usize>>,
    /// The places in `times` of those that have a day, in order of it.
    by_day: Vec<(Date, usize)>,
    /// By slot, its [`rank`].
    ranks: Vec<u128>,
}

/// What decides a pair's offer: the entries of `slots` that select it, or else its host; and its
/// division where roles count.
type Class = (Vec<bool>, Option<usize>, Option<usize>);

impl Timetable {
    /// `edits` are offered to their matches as well.
    pub fn new(league: &League, edits: &[(Cell, Booking)]) -> Result<Self, Error> {
        let (offer_of, usual) = offers(league)?;
        let offer =
            |(home, away): Pair| &usual[offer_of[home * league.teams.len() + away] as usize].0;
        let mut exceptions = BTreeMap::new();
        let decided = league.calendar.stated.keys();
        let decided = decided.map(|&((home, away), round)| Cell { round, home, away });
        let mut size = 0;
        for cell in decided.chain(league.calendar.postponed.keys().copied()) {
            let own = league.own_bookings(cell, offer(cell.pair())[cell.round].clone());
            size += if own.iter().any(|slot| slot.is_postponed) { own.len() } else { 0 };
            limits::check(size, limits::OFFERED_SLOTS, "times and places for postponed matches")?;
            exceptions.insert((cell.pair(), cell.round), own);
        }
        for (cell, booking) in edits {
            let offered = exceptions.entry((cell.pair(), cell.round));
            offered.or_insert_with(|| offer(cell.pair())[cell.round].clone()).push(*booking);
        }
        let all = usual.iter().flat_map(|offer| &offer.0).chain(exceptions.values());
        let mut bookings: Vec<Booking> = all.flatten().copied().collect();
        bookings.sort_unstable();
        bookings.dedup();
        let number = |booking: &Booking| bookings.partition_point(|other| other < booking);
        let numbers = |offered: &Vec<Booking>| {
            let (mut slots, mut next) = (Vec::new(), 0);
            for booking in offered {
                // The courts of a ground follow each other.
                let slot = if bookings.get(next) == Some(booking) { next } else { number(booking) };
                slots.push(slot);
                next = slot + 1;
            }
            slots.sort_unstable();
            slots.dedup();
            slots
        };
        let slot = |booking: &Booking| problem::Slot {
            round: booking.round,
            moment: Moment {
                day: booking.day_number(),
                start: booking.known_start(),
                ground: booking.ground,
                minutes: league.calendar.minutes as i64,
            },
            site: None,
        };
        let offers = usual.iter().map(|(by_round, roles)| Offer {
            slots: by_round.iter().map(numbers).collect(),
            roles: roles.clone(),
        });
        let slots = problem::Timetable {
            slots: bookings.iter().map(slot).collect(),
            offers: offers.collect(),
            exceptions: exceptions
                .iter()
                .map(|(&cell, offered)| (cell, numbers(offered)))
                .collect(),
            offer_of,
            duties_per_round: league.duties_with_replays,
        };
        let edits =
            edits.iter().map(|(cell, edit)| ((cell.pair(), cell.round), number(edit))).collect();
        let (mut times, mut by_day, mut ranks) = (Vec::new(), Vec::new(), Vec::new());
        let time =
            |booking: &Booking| (booking.round, booking.day, booking.start, booking.is_postponed);
        for run in bookings.chunk_by(|a, b| time(a) == time(b)) {
            by_day.extend(run[0].day.map(|day| (day, times.len())));
            times.push(ranks.len()..ranks.len() + run.len());
            run.iter().for_each(|slot| ranks.push(rank(slot.day, slot.start, slot.ground)));
        }
        by_day.sort_unstable();
        Ok(Self { bookings, slots: slots.into(), edits, times, by_day, ranks })
    }

    /// What the league itself offers a match, if it fits what is stated.
    pub fn offered(&self, cell: Cell, stated: Stated) -> Vec<Booking> {
        let edit = self.edits.get(&(cell.pair(), cell.round));
        let mut slots = self.slots.offered(cell.pair(), cell.round);
        if let Stated { day: day @ Some(_), start: start @ Some(_), ground: Some(ground), .. } =
            stated
        {
            let (wanted, ranks) = (rank(day, start, ground), &self.ranks[..]);
            slots = &slots[slots.partition_point(|&slot| ranks[slot] < wanted)..];
            slots = &slots[..slots.partition_point(|&slot| ranks[slot] == wanted)];
        }
        let mut offered = Vec::new();
        for slot in slots {
            if stated.fits(&self.bookings[*slot]) && edit != Some(slot) {
                offered.push(self.bookings[*slot]);
            }
        }
        offered
    }

    pub fn slot_of(&self, booking: &Booking) -> Option<usize> {
        self.bookings.binary_search(booking).ok()
    }

    pub fn slots_in(&self, round: usize) -> Range<usize> {
        let first = |round| self.bookings.partition_point(|booking| booking.round < round);
        first(round)..first(round + 1)
    }

    /// The places in `times` of a round's.
    pub fn times_in(&self, round: usize) -> Range<usize> {
        let first = |slot| self.times.partition_point(|time| time.start < slot);
        let slots = self.slots_in(round);
        first(slots.start)..first(slots.end)
    }

    /// The places in `times` of those with a game of their series on one of the days.
    pub fn times_on(
        &self,
        days: &RangeInclusive<Date>,
        series: usize,
    ) -> impl Iterator<Item = usize> + use<'_> {
        let last = *days.end();
        let from =
            days.start().saturating_sub(SignedDuration::from_hours(24 * (series as i64 - 1)));
        let later = &self.by_day[self.by_day.partition_point(|slot| slot.0 < from)..];
        later.iter().take_while(move |slot| slot.0 <= last).map(|slot| slot.1)
    }
}

/// A number that has the order of the three, and is much quicker to compare.
fn rank(day: Option<Date>, start: Option<Time>, ground: usize) -> u128 {
    let day = day.map_or(0, |day| {
        (i32::from(day.year()) + 10_000) << 9 | i32::from(day.month()) << 5 | i32::from(day.day())
    });
    let start = start.map_or(0, |start| 1 + start.duration_since(Time::MIN).as_nanos());
    (day as u128) << 96 | (start as u128) << 32 | ground as u128
}

/// The bookings of each round, and the roles.
type UsualOffer = (Vec<Vec<Booking>>, Vec<usize>);

/// By host and visitor, the number of an offer; and the offers.
fn offers(league: &League) -> Result<(Vec<u32>, Vec<UsualOffer>), Error> {
    let teams = league.teams.len();
    let (mut offer_of, mut offers, mut size) = (Vec::with_capacity(teams * teams), Vec::new(), 0);
    let mut classes: HashMap<Class, u32> = HashMap::new();
    let kinds = kinds(league);
    // Pairs that never meet have one too, as a schedule may hold them.
    for (home, away) in (0..teams).flat_map(|home| (0..teams).map(move |away| (home, away))) {
        if kinds[away] < away {
            offer_of.push(offer_of[home * teams + kinds[away]]);
            continue;
        }
        let venues: Vec<bool> =
            league.calendar.venues.iter().map(|v| v.selects((home, away))).collect();
        let host = (!venues.contains(&true)).then_some(home);
        let division = (!league.roles.is_empty()).then(|| league.staffing_division(home, away));
        let number = *classes.entry((venues, host, division)).or_insert(offers.len() as u32);
        offer_of.push(number);
        if number as usize == offers.len() {
            let mut by_round = Vec::new();
            for round in 0..league.rounds {
                by_round.push(league.usual_bookings(Cell { round, home, away }));
                size += by_round[round].len().max(1);
                limits::check(size, limits::OFFERED_SLOTS, "times and places on offer")?;
            }
            offers.push((by_round, division.map_or(Vec::new(), |number| league.roles_in(number))));
        }
    }
    Ok((offer_of, offers))
}

/// By team, the first team that is offered the same as a visitor.
fn kinds(league: &League) -> Vec<usize> {
    let mut first = HashMap::new();
    let kind = |team: usize| {
        let venues: Vec<bool> =
            league.calendar.venues.iter().map(|venue| has(&venue.teams, team)).collect();
        let division = (!league.roles.is_empty() && !league.is_placeholder(team))
            .then_some(league.teams[team].division);
        *first.entry((venues, division)).or_insert(team)
    };
    (0..league.teams.len()).map(kind).collect()
}

impl League {
    /// The league with the times and places that a schedule has of its own on offer too, if it has any.
    pub(crate) fn with_edits(&self, schedule: &Schedule) -> Result<Option<Self>, Error> {
        let (mut strangers, mut edits) = (Strangers::default(), Vec::new());
        for played in schedule.matches() {
            let Some(cell) = self.cell(played).filter(|cell| cell.round < self.rounds) else {
                continue;
            };
            if let (booking, Reading::Edited) = self.read_booking(cell, played, &mut strangers) {
                edits.push((cell, booking));
            }
        }
        if edits.is_empty() {
            return Ok(None);
        }
        let mut league =
            Self { timetable: Some(Timetable::new(self, &edits)?.into()), ..self.clone() };
        let calendar = &mut league.calendar;
        for (places, new) in
            [(&mut calendar.grounds, strangers.grounds), (&mut calendar.courts, strangers.courts)]
        {
            new.names.iter().flatten().for_each(|name| _ = places.mention(name));
        }
        Ok(Some(league))
    }

    /// The league in which only these decided matches have a time and place of their own, if that
    /// differs from it.
    pub(crate) fn deciding(&self, cells: &BTreeSet<Cell>) -> Result<Option<Self>, Error> {
        let is_kept =
            |&((home, away), round): &(Pair, usize)| cells.contains(&Cell { round, home, away });
        if self.calendar.stated.keys().all(is_kept) {
            return Ok(None);
        }
        let mut league = Self { timetable: None, ..self.clone() };
        league.calendar.stated.retain(|cell, _| is_kept(cell));
        league.calendar.own_days.retain(|cell, _| cells.contains(cell));
        if let Some(timetable) = &self.timetable {
            let edit = |(&((home, away), round), &slot): (&(Pair, usize), &usize)| {
                (Cell { round, home, away }, timetable.bookings[slot])
            };
            let edits: Vec<_> = timetable.edits.iter().map(edit).collect();
            league.timetable = Some(Timetable::new(&league, &edits)?.into());
        }
        Ok(Some(league))
    }

    /// Whether two rounds have times that overlap, so that being in a round once is not enough.
    pub(crate) fn rounds_overlap(&self) -> bool {
        let usual = (0..self.rounds).map(|round| self.at_home(Cell { round, home: 0, away: 0 }));
        let decided = self.calendar.stated.keys();
        let decided =
            decided.flat_map(|&((home, away), round)| self.bookings(Cell { round, home, away }));
        let mut starts = Vec::new();
        for booking in usual.chain(decided) {
            starts.extend(booking.starts(self.series).map(|start| (start, booking.round)));
        }
        starts.sort_unstable();
        let minutes = self.calendar.minutes as i64;
        starts.windows(2).any(|two| two[0].1 != two[1].1 && two[1].0 - two[0].0 < minutes)
    }
}

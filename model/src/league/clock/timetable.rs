//! Every time and place that a league gives any match, numbered as the slots of its problem.
//!
//! The problem's rounds are **turns**: runs of slots in order of time, in each of which a team plays
//! at most once. Usually each round is one turn. A match that is played outside its round gets a
//! turn where it is played, so every sequence in the problem is the real one.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use jiff::SignedDuration;
use jiff::civil::Date;

use super::booking::{Booking, Position, Source, Stated};
use crate::league::League;
use crate::league::cell::{Cell, has};
use crate::{Error, limits};
use matchday_search::problem::{self, Moment, Offer, Pair, SlotId};

#[derive(Debug, Default)]
pub(crate) struct Timetable {
    /// By slot.
    pub bookings: Vec<Booking>,
    pub turns: Vec<Turn>,
    /// By round, the turns of the matches that are played in it as drawn.
    pub turns_of_round: Vec<Vec<usize>>,
    pub slots: Arc<problem::Timetable>,
    /// By offer and round, the slots of the matches that have none of their own.
    pub usual: Vec<Vec<Vec<SlotId>>>,
    pub own: BTreeMap<Cell, Vec<SlotId>>,
    /// The runs of slots that differ only in their place.
    pub times: Vec<Range<SlotId>>,
    /// By round, how many slots are for matches drawn in it.
    pub slots_drawn_in: Vec<usize>,
    /// Whether each round is the turn of its number.
    pub is_by_rounds: bool,
    /// Whether, as well, each match has one slot in each round, so that there is none to choose.
    pub is_settled: bool,
    /// Whether, as well, each round has one time, and each match is at its host's one ground.
    pub is_uniform: bool,
    /// The places in `times` of those that have a day, in order of it.
    by_day: Vec<(Date, usize)>,
    /// The slots in order of their bookings.
    sorted: Vec<SlotId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Turn {
    pub position: Position,
    /// Whether its matches are drawn in other rounds. They then have one day and one start.
    pub is_displaced: bool,
    pub slots: Range<SlotId>,
}

/// What decides a pair's offer: the entries of `slots` that select it, its host if it may be at
/// home, its length, and its division where roles count.
type Class = (Vec<bool>, Option<usize>, i64, Option<usize>);

/// The bookings of each round, and the roles.
type UsualOffer = (Vec<Vec<Booking>>, Vec<usize>);

/// The bookings of one time, as a range of the sorted bookings.
struct Run {
    first: Booking,
    members: Range<usize>,
}

impl Timetable {
    /// The usual bookings, but for the matches that have `own`.
    pub fn new(league: &League, own: BTreeMap<Cell, Vec<Booking>>) -> Result<Self, Error> {
        let (offer_of, usual) = offers(league)?;
        let all = usual.iter().flat_map(|offer| &offer.0).chain(own.values());
        let mut sorted: Vec<Booking> = all.flatten().copied().collect();
        sorted.sort_unstable();
        sorted.dedup();
        let mut timetable = Self::in_turns(league, &sorted, &own);
        let numbers = |offered: &Vec<Booking>| {
            let mut next = 0;
            let number = |booking: &Booking| {
                // The courts of a ground follow each other.
                if sorted.get(next) != Some(booking) {
                    next = sorted.partition_point(|other| other < booking);
                }
                next += 1;
                timetable.sorted[next - 1]
            };
            Vec::from_iter(offered.iter().map(number))
        };
        let by_offer = usual.iter().map(|offer| offer.0.iter().map(numbers).collect()).collect();
        let by_cell = own.iter().map(|(&cell, offered)| (cell, numbers(offered))).collect();
        (timetable.usual, timetable.own) = (by_offer, by_cell);
        let roles = usual.into_iter().map(|offer| offer.1);
        timetable.slots = timetable.for_the_problem(league, offer_of, roles).into();
        timetable.classify(league);
        Ok(timetable)
    }

    /// Puts the bookings in order of time, and cuts them into turns.
    fn in_turns(league: &League, sorted: &[Booking], own: &BTreeMap<Cell, Vec<Booking>>) -> Self {
        let mut timetable = Self {
            sorted: vec![0; sorted.len()],
            turns_of_round: vec![Vec::new(); league.rounds],
            slots_drawn_in: vec![0; league.rounds],
            ..Self::default()
        };
        let mut displaced: HashMap<_, BTreeSet<Pair>> = HashMap::new();
        for (cell, bookings) in own {
            for booking in bookings.iter().filter(|booking| booking.is_displaced()) {
                let teams = (cell.home.min(cell.away), cell.home.max(cell.away));
                displaced.entry(time(booking)).or_default().insert(teams);
            }
        }
        // For the last turn: what its runs have in common, and the round of each two teams in it.
        let (mut shared, mut rounds) = (None, HashMap::<Pair, usize>::new());
        for Run { first, members } in runs(league, sorted) {
            let (is_displaced, (day, start, ..)) = (first.is_displaced(), league.order(&first));
            let common = match is_displaced {
                true if first.is_arranged() => (league.session(&first), day, start),
                true => ((Position::of(first.round), None, None), 1, first.source as i64),
                false => ((Position::of(first.round), None, None), 0, i64::MIN),
            };
            let pairs = displaced.get(&time(&first)).into_iter().flatten();
            let is_ambiguous =
                pairs.clone().any(|pair| rounds.get(pair).is_some_and(|&own| own != first.round));
            let slot = timetable.bookings.len();
            if shared.replace(common) != Some(common) || is_ambiguous {
                rounds.clear();
                let number = timetable.turns.len();
                timetable.turns_of_round[first.round].extend((!is_displaced).then_some(number));
                timetable.turns.push(Turn {
                    position: first.position,
                    is_displaced,
                    slots: slot..slot,
                });
            }
            rounds.extend(pairs.map(|&pair| (pair, first.round)));
            timetable.add(sorted, members);
        }
        timetable.by_day.sort_unstable();
        timetable
    }

    /// Adds the bookings of one time to the last turn.
    fn add(&mut self, sorted: &[Booking], members: Range<usize>) {
        let Some(first) = sorted[members.clone()].first() else { return };
        let slots = self.bookings.len()..self.bookings.len() + members.len();
        self.by_day.extend(first.day.map(|day| (day, self.times.len())));
        self.slots_drawn_in[first.round] += members.len();
        self.bookings.extend_from_slice(&sorted[members.clone()]);
        members.zip(slots.clone()).for_each(|(member, slot)| self.sorted[member] = slot);
        self.turns.last_mut().into_iter().for_each(|turn| turn.slots.end = slots.end);
        self.times.push(slots);
    }

    fn for_the_problem(
        &self,
        league: &League,
        offer_of: Vec<u32>,
        roles: impl Iterator<Item = Vec<usize>>,
    ) -> problem::Timetable {
        let mut slots = Vec::with_capacity(self.bookings.len());
        for (round, turn) in self.turns.iter().enumerate() {
            slots.extend(self.bookings[turn.slots.clone()].iter().map(|booking| problem::Slot {
                round,
                moment: Moment {
                    day: booking.day_number(),
                    start: booking.known_start(),
                    ground: booking.ground,
                    minutes: booking.minutes,
                },
                site: booking.site,
            }));
        }
        let offer = |(by_round, roles): (&Vec<Vec<SlotId>>, Vec<usize>)| {
            let mut by_turn = vec![Vec::new(); self.turns.len()];
            by_round.iter().flatten().for_each(|&slot| by_turn[slots[slot].round].push(slot));
            by_turn.iter_mut().for_each(|offered| offered.sort_unstable());
            Offer { slots: by_turn, roles }
        };
        let offers = self.usual.iter().zip(roles).map(offer).collect();
        let mut exceptions: BTreeMap<_, Vec<SlotId>> = BTreeMap::new();
        for (cell, own) in &self.own {
            for &turn in &self.turns_of_round[cell.round] {
                exceptions.entry((cell.pair(), turn)).or_default();
            }
            for &slot in own {
                exceptions.entry((cell.pair(), slots[slot].round)).or_default().push(slot);
            }
        }
        for offered in exceptions.values_mut() {
            offered.sort_unstable();
            offered.dedup();
        }
        let duties_per_round = league.duties_per_round;
        problem::Timetable { slots, offer_of, offers, exceptions, duties_per_round }
    }

    fn classify(&mut self, league: &League) {
        let is_its_turn = |(round, turns): (usize, &Vec<usize>)| turns[..] == [round];
        self.is_by_rounds = self.turns.len() == league.rounds
            && self.turns_of_round.iter().enumerate().all(is_its_turn);
        let mut offered = self.usual.iter().flatten().chain(self.own.values());
        self.is_settled = self.is_by_rounds && offered.all(|slots| slots.len() == 1);
        let is_at_home = |(cell, own): (&Cell, &Vec<SlotId>)| {
            let booking = &self.bookings[own[0]];
            booking.ground == league.teams[cell.home].home && booking.court.is_none()
        };
        self.is_uniform = self.is_settled
            && self.times.len() == league.rounds
            && league.calendar.slots.is_empty()
            && !(0..league.teams.len()).any(|team| league.moves_house(team))
            && self.own.iter().all(is_at_home);
    }

    /// The slots of a match, in order of their bookings.
    pub fn slots_of(&self, cell: Cell) -> &[SlotId] {
        self.own.get(&cell).unwrap_or_else(|| &self.usual[self.offer_of(cell.pair())][cell.round])
    }

    pub fn offer_of(&self, (home, away): Pair) -> usize {
        let offer_of = &self.slots.offer_of;
        offer_of[home * offer_of.len().isqrt() + away] as usize
    }

    /// The bookings of a match that fit what is stated.
    pub fn offered(&self, cell: Cell, stated: Stated) -> Vec<Booking> {
        let mut slots = self.slots_of(cell);
        if stated.day.is_some() && stated.start.is_some() {
            let when = |slot: &SlotId| (self.bookings[*slot].day, self.bookings[*slot].start);
            slots = &slots[slots.partition_point(|slot| when(slot) < (stated.day, stated.start))..];
            slots =
                &slots[..slots.partition_point(|slot| when(slot) == (stated.day, stated.start))];
        }
        slots.iter().map(|&slot| self.bookings[slot]).filter(|one| stated.fits(one)).collect()
    }

    pub fn turn_of(&self, slot: SlotId) -> usize {
        self.slots.slots[slot].round
    }

    /// The turns in which a match may be played. Two teams have no other meeting in any of them.
    pub fn turns_of(&self, cell: Cell) -> Vec<usize> {
        let Some(own) = self.own.get(&cell).filter(|_| !self.is_by_rounds) else {
            return self.turns_of_round[cell.round].clone();
        };
        Vec::from_iter(BTreeSet::from_iter(own.iter().map(|&slot| self.turn_of(slot))))
    }

    pub fn slot_of(&self, booking: &Booking) -> Option<SlotId> {
        let at = self.sorted.binary_search_by(|&slot| self.bookings[slot].cmp(booking));
        at.ok().map(|at| self.sorted[at])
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

/// All that a booking says of when it is.
fn time(booking: &Booking) -> impl Eq + std::hash::Hash + use<> {
    let Booking { round, day, start, position, timing, source, minutes, .. } = *booking;
    (round, day, start, position, timing, source, minutes)
}

/// In order of time. A round without a booking has an empty run, so that it still has a turn.
fn runs(league: &League, sorted: &[Booking]) -> Vec<Run> {
    let (mut runs, mut has_one, mut next) = (Vec::new(), vec![false; league.rounds], 0);
    for members in sorted.chunk_by(|a, b| time(a) == time(b)) {
        has_one[members[0].round] |= !members[0].is_displaced();
        runs.push(Run { first: members[0], members: next..next + members.len() });
        next += members.len();
    }
    for round in (0..league.rounds).filter(|&round| !has_one[round]) {
        let day = league.calendar.days.get(round).copied();
        let first = Booking { day, ..league.at_home(Cell { round, home: 0, away: 0 }) };
        runs.push(Run { first, members: 0..0 });
    }
    runs.sort_by_cached_key(|run| league.order(&run.first));
    runs
}

/// By host and visitor, the number of an offer; and the offers.
fn offers(league: &League) -> Result<(Vec<u32>, Vec<UsualOffer>), Error> {
    let (teams, entries) = (league.teams.len(), &league.calendar.slots);
    let (mut offer_of, mut offers, mut size) = (Vec::with_capacity(teams * teams), Vec::new(), 0);
    let mut classes: HashMap<Class, u32> = HashMap::new();
    let kinds = kinds(league);
    // Pairs that never meet have one too, as a schedule may hold them.
    for (home, away) in (0..teams).flat_map(|home| (0..teams).map(move |away| (home, away))) {
        if kinds[away] < away {
            offer_of.push(offer_of[home * teams + kinds[away]]);
            continue;
        }
        let selecting: Vec<bool> = entries.iter().map(|it| it.selects((home, away))).collect();
        let chosen = || entries.iter().zip(&selecting).filter(|entry| *entry.1);
        let is_hosted = chosen().count() == 0 || chosen().any(|entry| entry.0.ground.is_none());
        let division = (!league.roles.is_empty()).then(|| league.staffing_division(home, away));
        let minutes = league.minutes_for((home, away));
        let class = (selecting, is_hosted.then_some(home), minutes, division);
        let number = *classes.entry(class).or_insert(offers.len() as u32);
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
    let divisions_differ =
        !league.roles.is_empty() || league.divisions.iter().any(|own| own.minutes.is_some());
    let mut first = HashMap::new();
    let kind = |team: usize| {
        let entries = league.calendar.slots.iter().map(|entry| has(&entry.teams, team));
        let division = (divisions_differ && !league.is_placeholder(team))
            .then_some(league.teams[team].division);
        *first.entry((Vec::from_iter(entries), division)).or_insert(team)
    };
    (0..league.teams.len()).map(kind).collect()
}

impl League {
    /// The decided matches, each with what `fixture` gives it.
    pub(crate) fn decided_options(&self) -> BTreeMap<Cell, Vec<Booking>> {
        let own = |&cell: &Cell| (cell, self.decided_bookings(cell, self.usual_bookings(cell)));
        self.calendar.stated.keys().map(own).collect()
    }

    /// The decided matches, and the postponed ones with these bookings.
    pub(crate) fn options_with(
        &self,
        postponed: impl Fn(Cell) -> Vec<Booking>,
    ) -> Result<BTreeMap<Cell, Vec<Booking>>, Error> {
        let (mut own, mut size) = (self.decided_options(), 0);
        for &cell in self.calendar.postponed.keys() {
            let bookings = postponed(cell);
            size += bookings.len();
            limits::check(size, limits::OFFERED_SLOTS, "times and places for postponed matches")?;
            own.insert(cell, bookings);
        }
        Ok(own)
    }

    /// The matches that have bookings of their own, once postponements are counted.
    pub(super) fn options(&self) -> Result<BTreeMap<Cell, Vec<Booking>>, Error> {
        let mut own = self.options_with(|cell| self.bookings_left(cell))?;
        for &cell in &self.calendar.doomed {
            let doomed = |booking| Booking { source: Source::Doomed, ..booking };
            own.insert(cell, self.bookings(cell).into_iter().map(doomed).collect());
        }
        Ok(own)
    }

    /// Builds the timetable that the search uses, which a score does not need. Call it before
    /// [`League::timetable`].
    pub(crate) fn prepare(&self) -> Result<(), Error> {
        if self.timetable.get().is_none() {
            _ = self.timetable.set(Timetable::new(self, self.options()?)?.into());
        }
        Ok(())
    }

    pub(crate) fn timetable(&self) -> &Timetable {
        self.timetable.get().expect("a league is prepared before it is lowered")
    }

    /// The league in which these matches have these bookings, and the others their usual ones.
    pub(crate) fn offering(&self, mut own: BTreeMap<Cell, Vec<Booking>>) -> Result<Self, Error> {
        for bookings in own.values_mut() {
            bookings.sort_unstable();
            bookings.dedup();
        }
        let timetable = Arc::new(Timetable::new(self, own)?);
        Ok(Self { timetable: timetable.into(), ..self.clone() })
    }
}

//! The direct representation of a timetable, with redundant views (Schaerf, 1999): each match's slot
//! and crew, also kept by slot and by referee, so that no move has to search. A journal takes a
//! rejected move back.

use crate::anneal::draft::Match;
use crate::problem::{Pair, Problem, Referee, Round, SlotId, Team};

const NONE: u32 = u32::MAX;

/// A match's entry: its round times the teams, plus its host.
pub(in crate::anneal) type BookingId = usize;

/// One place in the crew of one match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Seat {
    pub booking: BookingId,
    pub place: usize,
}

#[derive(Clone, Copy)]
struct Booking {
    round: u32,
    home: u32,
    away: u32,
    slot: u32,
    crew_size: u32,
}

/// What a change replaced.
#[derive(Clone, Copy)]
enum Change {
    Guest { booking: BookingId, away: u32, crew_size: u32 },
    Slot(BookingId, u32),
    Referee(Seat, u32),
}

pub(super) struct Diary {
    teams: usize,
    rounds: usize,
    /// The largest crew.
    width: usize,
    bookings: Vec<Booking>,
    /// By booking and place.
    crews: Vec<u32>,
    /// By round and team, its match.
    games: Vec<u32>,
    by_slot: Vec<Vec<BookingId>>,
    /// By referee and round.
    duties: Vec<Vec<Seat>>,
    journal: Vec<Change>,
}

#[inline]
fn known(number: u32) -> Option<usize> {
    (number != NONE).then_some(number as usize)
}

#[inline]
fn packed(number: Option<usize>) -> u32 {
    number.map_or(NONE, |number| number as u32)
}

#[inline]
fn strike<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if let Some(at) = list.iter().position(|other| *other == item) {
        list.swap_remove(at);
    }
}

impl Diary {
    pub fn new(problem: &Problem, slots: usize, width: usize) -> Self {
        let Problem { teams, rounds, referees, .. } = *problem;
        let vacant = |at: usize| {
            let (round, home) = ((at / teams) as u32, (at % teams) as u32);
            Booking { round, home, away: NONE, slot: NONE, crew_size: 0 }
        };
        Self {
            teams,
            rounds,
            width,
            bookings: (0..rounds * teams).map(vacant).collect(),
            crews: vec![NONE; rounds * teams * width],
            games: vec![NONE; rounds * teams],
            by_slot: vec![Vec::new(); slots],
            duties: vec![Vec::new(); referees * rounds],
            journal: Vec::new(),
        }
    }

    #[inline]
    pub fn id(&self, game: Match) -> BookingId {
        game.round * self.teams + game.home
    }

    #[inline]
    pub fn game_of(&self, team: Team, round: Round) -> Option<BookingId> {
        known(self.games[round * self.teams + team])
    }

    #[inline]
    pub fn find(&self, pair: Pair, round: Round) -> Option<BookingId> {
        self.game_of(pair.0, round).filter(|&booking| self.pair(booking) == pair)
    }

    #[inline]
    pub fn round(&self, booking: BookingId) -> Round {
        self.bookings[booking].round as Round
    }

    #[inline]
    pub fn pair(&self, booking: BookingId) -> Pair {
        (self.bookings[booking].home as Team, self.bookings[booking].away as Team)
    }

    #[inline]
    pub fn slot(&self, booking: BookingId) -> Option<SlotId> {
        known(self.bookings[booking].slot)
    }

    #[inline]
    pub fn crew_size(&self, booking: BookingId) -> usize {
        self.bookings[booking].crew_size as usize
    }

    #[inline]
    pub fn seats(&self, booking: BookingId) -> impl Iterator<Item = Seat> + use<> {
        (0..self.crew_size(booking)).map(move |place| Seat { booking, place })
    }

    #[inline]
    pub fn referee(&self, seat: Seat) -> Option<Referee> {
        known(self.crews[seat.booking * self.width + seat.place])
    }

    #[inline]
    pub fn crew(&self, booking: BookingId) -> impl Iterator<Item = Referee> {
        self.seats(booking).filter_map(|seat| self.referee(seat))
    }

    #[inline]
    pub fn works(&self, referee: Referee, booking: BookingId) -> bool {
        self.crew(booking).any(|member| member == referee)
    }

    #[inline]
    pub fn in_slot(&self, slot: SlotId) -> &[BookingId] {
        &self.by_slot[slot]
    }

    #[inline]
    pub fn duties(&self, referee: Referee, round: Round) -> &[Seat] {
        &self.duties[referee * self.rounds + round]
    }

    /// Opens a booking, or closes one that has no slot and no crew.
    pub fn set_guest(&mut self, booking: BookingId, guest: Option<Team>, crew_size: usize) {
        let old = self.bookings[booking];
        self.journal.push(Change::Guest { booking, away: old.away, crew_size: old.crew_size });
        self.write_guest(booking, packed(guest), crew_size as u32);
    }

    #[inline]
    pub fn set_slot(&mut self, booking: BookingId, slot: Option<SlotId>) {
        self.journal.push(Change::Slot(booking, self.bookings[booking].slot));
        self.write_slot(booking, packed(slot));
    }

    #[inline]
    pub fn set_referee(&mut self, seat: Seat, referee: Option<Referee>) {
        self.journal.push(Change::Referee(seat, packed(self.referee(seat))));
        self.write_referee(seat, packed(referee));
    }

    fn write_guest(&mut self, id: BookingId, guest: u32, crew_size: u32) {
        let booking = &mut self.bookings[id];
        let (away, entry) = if guest == NONE { (booking.away, NONE) } else { (guest, id as u32) };
        for team in [booking.home, away] {
            self.games[booking.round as usize * self.teams + team as usize] = entry;
        }
        (booking.away, booking.crew_size) = (guest, crew_size);
    }

    #[inline]
    fn write_slot(&mut self, booking: BookingId, slot: u32) {
        if let Some(old) = known(std::mem::replace(&mut self.bookings[booking].slot, slot)) {
            strike(&mut self.by_slot[old], booking);
        }
        if let Some(slot) = known(slot) {
            self.by_slot[slot].push(booking);
        }
    }

    #[inline]
    fn write_referee(&mut self, seat: Seat, referee: u32) {
        let round = self.round(seat.booking);
        let entry = &mut self.crews[seat.booking * self.width + seat.place];
        if let Some(old) = known(std::mem::replace(entry, referee)) {
            strike(&mut self.duties[old * self.rounds + round], seat);
        }
        if let Some(referee) = known(referee) {
            self.duties[referee * self.rounds + round].push(seat);
        }
    }

    /// The number of changes in the trial.
    pub fn mark(&self) -> usize {
        self.journal.len()
    }

    pub fn roll_back(&mut self, mark: usize) {
        for at in (mark..self.journal.len()).rev() {
            match self.journal[at] {
                Change::Guest { booking, away, crew_size } => {
                    self.write_guest(booking, away, crew_size)
                }
                Change::Slot(booking, slot) => self.write_slot(booking, slot),
                Change::Referee(seat, referee) => self.write_referee(seat, referee),
            }
        }
        self.journal.truncate(mark);
    }

    pub fn commit(&mut self) {
        self.journal.clear();
    }
}

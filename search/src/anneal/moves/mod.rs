//! The union of neighbourhoods (Di Gaspero and Schaerf, 2007): every kind of move, since no one of
//! them connects all schedules.

mod drafting;
mod draw;
mod fixture;
mod packing;
mod referees;

use super::bookings::BookingMove;
use super::fixture::Fixture;
use crate::params::AnnealParams;
pub(super) use drafting::Drafter;
pub(super) use fixture::{FixtureMove, Reach};
pub(super) use packing::{Packer, PackingMove};
pub(super) use referees::{RefereeMove, RefereeMover};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Fixture(FixtureMove),
    Referees(RefereeMove),
    Bookings(BookingMove),
}

impl Move {
    /// Whether it moves whole teams or rounds, or only their bookings.
    pub fn keeps_shape(self) -> bool {
        matches!(
            self,
            Self::Fixture(FixtureMove::SwapTeams | FixtureMove::SwapRounds | FixtureMove::Reverse)
                | Self::Bookings(_)
        )
    }

    /// Whether there is any sense in it.
    pub fn suits<const W: usize>(self, fixture: &Fixture<W>) -> bool {
        match self {
            Self::Fixture(FixtureMove::Insert) => fixture.layout.optional || fixture.missing > 0,
            Self::Fixture(FixtureMove::Drop | FixtureMove::Fill | FixtureMove::Redraw) => {
                fixture.layout.optional
            }
            _ => true,
        }
    }

    /// Every move, with its share of the effort before anything is known of its success.
    pub fn all(params: &AnnealParams) -> Vec<(Self, f64)> {
        let moves = &params.moves;
        let (length, upsets) = (moves.gentle_length, moves.gentle_upsets);
        let mut fixture = vec![
            (FixtureMove::Flip, moves.flip),
            (FixtureMove::FlipPath, moves.flip_path),
            (FixtureMove::SwapRounds, moves.swap_rounds),
            (FixtureMove::SwapTeams, moves.swap_teams),
            (FixtureMove::Reverse, moves.reverse),
            (FixtureMove::Insert, moves.insert),
            (FixtureMove::Drop, moves.drop),
            (FixtureMove::Fill, moves.fill),
            (FixtureMove::Redraw, moves.redraw),
        ];
        for (reach, share) in [
            (Reach { upsets: 0, reorient: true, ..Reach::ANY }, moves.still_chain),
            (Reach { length, upsets, reorient: true }, moves.gentle_chain),
            (Reach { length, upsets, reorient: false }, moves.gentle_chain),
            (Reach { length: moves.short_length, ..Reach::ANY }, moves.short_chain),
            (Reach { reorient: true, ..Reach::ANY }, moves.any_chain),
            (Reach::ANY, moves.any_chain),
        ] {
            fixture.push((FixtureMove::RoundChain(reach), share));
            fixture.push((FixtureMove::TeamChain(reach), share));
        }
        let referees = [
            (RefereeMove::Exchange, moves.exchange),
            (RefereeMove::Trade, moves.trade),
            (RefereeMove::Rotate, moves.rotate),
            (RefereeMove::Stretch, moves.stretch),
        ];
        let bookings = [
            (BookingMove::Slot { crews_stay: false }, params.bookings.slot),
            (BookingMove::Slot { crews_stay: true }, params.bookings.slot_without_crew),
            (BookingMove::Replace, params.bookings.replace),
            (BookingMove::Trade, params.bookings.trade),
            (BookingMove::Places, params.bookings.places),
            (BookingMove::Crews, params.bookings.crews),
            (BookingMove::Rounds, params.bookings.rounds),
        ];
        let fixture = fixture.into_iter().map(|(kind, share)| (Self::Fixture(kind), share));
        fixture
            .chain(referees.map(|(kind, share)| (Self::Referees(kind), share)))
            .chain(bookings.map(|(kind, share)| (Self::Bookings(kind), share)))
            .filter(|&(_, share)| share > 0.0)
            .collect()
    }
}

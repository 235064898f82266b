//! The neighbourhoods.

mod drafting;
mod fixture;
mod referees;

pub(super) use drafting::Drafter;
pub(super) use fixture::{FixtureMove, Reach};
pub(super) use referees::{RefereeMove, Staffer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Fixture(FixtureMove),
    Referees(RefereeMove),
}

impl Move {
    /// Every move, with its share of the effort before anything is known of its success.
    pub const ALL: [(Self, f64); 23] = [
        (Self::Fixture(FixtureMove::Flip), 0.6),
        (Self::Fixture(FixtureMove::FlipPath), 0.5),
        (Self::Fixture(FixtureMove::RoundChain(Reach { length: 255, upsets: 0, reorient: true })), 1.0),
        (Self::Fixture(FixtureMove::RoundChain(Reach { length: 6, upsets: 4, reorient: true })), 1.0),
        (Self::Fixture(FixtureMove::RoundChain(Reach { length: 6, upsets: 4, reorient: false })), 1.0),
        (Self::Fixture(FixtureMove::RoundChain(Reach { length: 3, upsets: 255, reorient: false })), 0.7),
        (Self::Fixture(FixtureMove::RoundChain(Reach { length: 255, upsets: 255, reorient: true })), 0.4),
        (Self::Fixture(FixtureMove::RoundChain(Reach { length: 255, upsets: 255, reorient: false })), 0.4),
        (Self::Fixture(FixtureMove::TeamChain(Reach { length: 255, upsets: 0, reorient: true })), 1.0),
        (Self::Fixture(FixtureMove::TeamChain(Reach { length: 6, upsets: 4, reorient: true })), 1.0),
        (Self::Fixture(FixtureMove::TeamChain(Reach { length: 6, upsets: 4, reorient: false })), 1.0),
        (Self::Fixture(FixtureMove::TeamChain(Reach { length: 3, upsets: 255, reorient: false })), 0.7),
        (Self::Fixture(FixtureMove::TeamChain(Reach { length: 255, upsets: 255, reorient: true })), 0.4),
        (Self::Fixture(FixtureMove::TeamChain(Reach { length: 255, upsets: 255, reorient: false })), 0.4),
        (Self::Fixture(FixtureMove::SwapRounds), 0.3),
        (Self::Fixture(FixtureMove::SwapTeams), 0.5),
        (Self::Fixture(FixtureMove::Reverse), 0.15),
        (Self::Fixture(FixtureMove::Insert), 2.0),
        (Self::Fixture(FixtureMove::Drop), 0.3),
        (Self::Referees(RefereeMove::Exchange), 4.0),
        (Self::Referees(RefereeMove::Trade), 5.0),
        (Self::Referees(RefereeMove::Rotate), 2.0),
        (Self::Referees(RefereeMove::Stretch), 1.0),
    ];
}

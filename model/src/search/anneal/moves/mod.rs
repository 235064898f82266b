//! The neighbourhoods.

mod drafting;
mod fixture;
mod referees;

pub(super) use drafting::Drafter;
pub(super) use fixture::FixtureMove;
pub(super) use referees::{RefereeMove, Staffer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Fixture(FixtureMove),
    Referees(RefereeMove),
}

impl Move {
    /// Every move, with its share of the effort before anything is known of its success.
    pub const ALL: [(Self, f64); 15] = [
        (Self::Fixture(FixtureMove::Flip), 0.6),
        (Self::Fixture(FixtureMove::FlipPath), 0.5),
        (Self::Fixture(FixtureMove::RoundChain { short: true }), 2.0),
        (Self::Fixture(FixtureMove::RoundChain { short: false }), 1.0),
        (Self::Fixture(FixtureMove::TeamChain { short: true }), 2.0),
        (Self::Fixture(FixtureMove::TeamChain { short: false }), 1.0),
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

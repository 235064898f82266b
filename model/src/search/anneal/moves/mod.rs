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
    /// Whether it moves whole teams or rounds, and so keeps the fixture's shape.
    pub fn is_wholesale(self) -> bool {
        matches!(
            self,
            Self::Fixture(FixtureMove::SwapTeams | FixtureMove::SwapRounds | FixtureMove::Reverse)
        )
    }

    /// Whether there is any sense in it.
    pub fn suits<const W: usize>(self, fixture: &super::fixture::Fixture<W>) -> bool {
        match self {
            Self::Fixture(FixtureMove::Insert) => fixture.layout.optional || fixture.missing > 0,
            Self::Fixture(FixtureMove::Drop) => fixture.layout.optional,
            Self::Fixture(FixtureMove::Turn | FixtureMove::Rematch { .. }) => fixture.loose,
            _ => true,
        }
    }

    /// Every move, with its share of the effort before anything is known of its success.
    pub const ALL: [(Self, f64); 26] = [
        (Self::Fixture(FixtureMove::Rematch { due: true }), 3.0),
        (Self::Fixture(FixtureMove::Rematch { due: false }), 3.0),
        (Self::Fixture(FixtureMove::Turn), 1.0),
        (Self::Fixture(FixtureMove::Flip), 0.6),
        (Self::Fixture(FixtureMove::FlipPath), 0.5),
        (
            Self::Fixture(FixtureMove::RoundChain(Reach {
                length: 255,
                upsets: 0,
                reorient: true,
            })),
            1.0,
        ),
        (
            Self::Fixture(FixtureMove::RoundChain(Reach { length: 6, upsets: 4, reorient: true })),
            1.0,
        ),
        (
            Self::Fixture(FixtureMove::RoundChain(Reach { length: 6, upsets: 4, reorient: false })),
            1.0,
        ),
        (
            Self::Fixture(FixtureMove::RoundChain(Reach {
                length: 3,
                upsets: 255,
                reorient: false,
            })),
            0.7,
        ),
        (
            Self::Fixture(FixtureMove::RoundChain(Reach {
                length: 255,
                upsets: 255,
                reorient: true,
            })),
            0.4,
        ),
        (
            Self::Fixture(FixtureMove::RoundChain(Reach {
                length: 255,
                upsets: 255,
                reorient: false,
            })),
            0.4,
        ),
        (
            Self::Fixture(FixtureMove::TeamChain(Reach { length: 255, upsets: 0, reorient: true })),
            1.0,
        ),
        (
            Self::Fixture(FixtureMove::TeamChain(Reach { length: 6, upsets: 4, reorient: true })),
            1.0,
        ),
        (
            Self::Fixture(FixtureMove::TeamChain(Reach { length: 6, upsets: 4, reorient: false })),
            1.0,
        ),
        (
            Self::Fixture(FixtureMove::TeamChain(Reach {
                length: 3,
                upsets: 255,
                reorient: false,
            })),
            0.7,
        ),
        (
            Self::Fixture(FixtureMove::TeamChain(Reach {
                length: 255,
                upsets: 255,
                reorient: true,
            })),
            0.4,
        ),
        (
            Self::Fixture(FixtureMove::TeamChain(Reach {
                length: 255,
                upsets: 255,
                reorient: false,
            })),
            0.4,
        ),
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

//! The neighbourhoods.

mod drafting;
mod fixture;
mod referees;

use super::fixture::Fixture;
pub(super) use drafting::Drafter;
pub(super) use fixture::{FixtureMove, Reach};
pub(super) use referees::{RefereeMove, RefereeMover};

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
    pub fn suits<const W: usize>(self, fixture: &Fixture<W>) -> bool {
        match self {
            Self::Fixture(FixtureMove::Insert) => fixture.layout.optional || fixture.missing > 0,
            Self::Fixture(FixtureMove::Drop) => fixture.layout.optional,
            Self::Fixture(FixtureMove::Turn | FixtureMove::Rematch { .. }) => fixture.loose,
            _ => true,
        }
    }

    /// Every move, with its share of the effort before anything is known of its success.
    pub fn all() -> Vec<(Self, f64)> {
        let mut fixture = vec![
            (FixtureMove::Rematch { due: true }, 3.0),
            (FixtureMove::Rematch { due: false }, 3.0),
            (FixtureMove::Turn, 1.0),
            (FixtureMove::Flip, 0.6),
            (FixtureMove::FlipPath, 0.5),
            (FixtureMove::SwapRounds, 0.3),
            (FixtureMove::SwapTeams, 0.5),
            (FixtureMove::Reverse, 0.15),
            (FixtureMove::Insert, 2.0),
            (FixtureMove::Drop, 0.3),
        ];
        for (reach, share) in [
            (Reach { upsets: 0, reorient: true, ..Reach::ANY }, 1.0),
            (Reach { length: 6, upsets: 4, reorient: true }, 1.0),
            (Reach { length: 6, upsets: 4, reorient: false }, 1.0),
            (Reach { length: 3, ..Reach::ANY }, 0.7),
            (Reach { reorient: true, ..Reach::ANY }, 0.4),
            (Reach::ANY, 0.4),
        ] {
            fixture.push((FixtureMove::RoundChain(reach), share));
            fixture.push((FixtureMove::TeamChain(reach), share));
        }
        let referees = [
            (RefereeMove::Exchange, 4.0),
            (RefereeMove::Trade, 5.0),
            (RefereeMove::Rotate, 2.0),
            (RefereeMove::Stretch, 1.0),
        ];
        let fixture = fixture.into_iter().map(|(kind, share)| (Self::Fixture(kind), share));
        fixture.chain(referees.map(|(kind, share)| (Self::Referees(kind), share))).collect()
    }
}

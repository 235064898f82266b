//! `--played`: how much of a season is over.

use matchday_model::jiff::civil::Date;
use matchday_model::league::Repair;

#[derive(Clone, Copy)]
pub enum Played {
    Rounds(usize),
    Until(Date),
}

impl Played {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        match text.parse() {
            // Nobody means a round by 20271030.
            Ok(rounds) if text.len() < "20271030".len() => Ok(Self::Rounds(rounds)),
            _ => text.parse().map(Self::Until).or(Err("give a round, or a day like 2027-10-30")),
        }
    }

    pub fn apply(repair: Repair, played: Self) -> Repair {
        match played {
            Self::Rounds(rounds) => repair.played_through(rounds),
            Self::Until(day) => repair.played_until(day),
        }
    }
}

//! The base rules and the game modes.

use super::{Deviations, Season};
use crate::robinx::GameMode;
use crate::robinx::solution::OpenGames;
use matchday_search::problem::{Placed, Round};

impl Season<'_> {
    pub fn unscheduled(&self, open: &OpenGames) -> Deviations {
        let mut deviations = Deviations::default();
        for (games, venue) in [(&open.fixed, "the first's"), (&open.either_venue, "either")] {
            for (&(a, b), &left) in games {
                let fault = || format!("{left} more to play at {venue} ground");
                self.charge(&mut deviations, left as i64, (&[a, b], &[]), fault);
            }
        }
        deviations
    }

    pub fn dropped(&self, matches: &[Placed]) -> Deviations {
        let mut deviations = Deviations::default();
        for game in matches {
            let fault = || "not asked for, and left out of every count".to_owned();
            self.charge(&mut deviations, 1, (&[game.home, game.away], &[game.round]), fault);
        }
        deviations
    }

    pub fn double_bookings(&self) -> Deviations {
        let mut deviations = Deviations::default();
        for (team, sequence) in self.sequences.iter().enumerate() {
            for games in sequence.chunk_by(|a, b| a.round == b.round) {
                let (count, slot) = (games.len() as i64, games[0].round);
                let fault = || format!("{count} games at once");
                self.charge(&mut deviations, 2 * (count - 1), (&[team], &[slot]), fault);
            }
        }
        deviations
    }

    pub fn game_modes(&self) -> Deviations {
        let mut deviations = Deviations::default();
        for league in &self.instance.leagues {
            let Some(mode) = league.mode else { continue };
            let length = league.leg_length();
            for (&i, &j) in league.ordered_pairs() {
                let hosted_by = |host| -> Vec<Round> {
                    self.meetings(i, j).filter(|game| game.home == host).map(|g| g.round).collect()
                };
                let (first, returns) = (hosted_by(i), hosted_by(j));
                for start in (0..league.legs - 1).map(|block| block * length) {
                    let block: Vec<Round> = (start..start + length).collect();
                    if mode == GameMode::Phased {
                        let inside = |slot: &&Round| (start..start + length).contains(slot);
                        let met = first.iter().chain(&returns).filter(inside).count();
                        let fault = || format!("{met} meetings, where a phase has 1");
                        self.charge(&mut deviations, (met != 1).into(), (&[i, j], &block), fault);
                        continue;
                    }
                    for slot in block {
                        let partner = start + length + image(mode, slot - start, length);
                        let count =
                            |slots: &[Round], at| slots.iter().filter(|&&s| s == at).count();
                        let differs = count(&first, slot) != count(&returns, partner);
                        let fault = || "a game without its return".to_owned();
                        self.charge(
                            &mut deviations,
                            differs.into(),
                            (&[i, j], &[slot, partner]),
                            fault,
                        );
                    }
                }
            }
        }
        deviations
    }
}

/// Where, in the next block, the games at this position are played again.
fn image(mode: GameMode, position: usize, length: usize) -> usize {
    match mode {
        GameMode::Inverted => length - 1 - position,
        GameMode::English if position + 1 == length => 0,
        GameMode::English => position + 1,
        GameMode::French => position.checked_sub(1).unwrap_or(length - 1),
        GameMode::Mirrored | GameMode::Phased => position,
    }
}

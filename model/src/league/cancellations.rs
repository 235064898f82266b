//! The matches that a withdrawal cancels although the league has them before it.
//!
//! Only its schedule knows that a match was moved by hand, or left to be arranged. If the match is then
//! cancelled, a stamp records that, so that nobody finds it missing.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::League;
use super::cell::Cell;
use super::clock::{Cancelled, Postponement, Stamp, digest};
use crate::schedule::Match;
use crate::text::spelling;

impl League {
    /// Takes every day from a match of a team that withdraws.
    pub(crate) fn cancel(&mut self, cell: Cell) {
        let is_roundless = self.is_roundless(cell);
        let never = Postponement {
            times: 1,
            after: Some(Date::MAX),
            is_roundless,
            ..Postponement::default()
        };
        self.calendar.postponed.insert(cell, never);
    }

    /// The league without the matches that these stamps record as cancelled.
    pub(crate) fn with_cancellations(&self, matches: &[Match]) -> Cow<'_, Self> {
        let mut league = Cow::Borrowed(self);
        let stamps = matches.iter().filter(|_| !self.withdrawn.is_empty()).filter_map(Stamp::of);
        // A team that has changed its name still has the old one as an alias.
        let names = LazyCell::new(|| {
            BTreeMap::from_iter(self.team_names.all().map(|name| (digest(&spelling(name)), name)))
        });
        for Cancelled { teams, round } in stamps.flat_map(|stamp| stamp.cancelled) {
            let [home, away] = teams.map(|team| self.place_of(names.get(&team)?));
            let Some((home, away)) = home.zip(away) else { continue };
            let cell = Cell { round, home, away };
            if round < self.rounds
                && self.can_host(home, away)
                && self.gone_from(cell.pair()).is_some()
                && matches.iter().all(|played| self.cell(played) != Some(cell))
            {
                league.to_mut().cancel(cell);
            }
        }
        league
    }

    /// Records the matches that a repair has cancelled, unless the league alone tells so.
    pub(crate) fn record_cancellations(&self, repaired: &League, matches: &mut [Match]) {
        let kept = BTreeSet::from_iter(matches.iter().filter_map(|played| self.cell(played)));
        let lapsed = repaired.calendar.postponed.keys().filter(|&&cell| {
            repaired.may_lapse(cell) && !self.may_lapse(cell) && !kept.contains(&cell)
        });
        let name = |team: usize| digest(&spelling(&self.teams[team].name));
        let all =
            lapsed.map(|it| Cancelled { teams: [it.home, it.away].map(name), round: it.round });
        if let Some(first) = matches.first_mut() {
            Stamp::change(first, |stamp| stamp.cancelled.extend(all));
        }
    }
}

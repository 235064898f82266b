//! The entries of `postponed`, and the reserve days.

use std::collections::BTreeMap;

use super::{Resolver, dates, spans};
use crate::league::clock::later;
use crate::league::read::Location;
use crate::league::requirement::{Cell, ResolvedRule, has};
use crate::league::{League, Objective, Postponed};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::{Error, limits};
use matchday_search::problem::Pair;

impl Resolver<'_> {
    pub(super) fn postponements(&self, league: &mut League) -> Result<(), Error> {
        self.reserve_days(league)?;
        let (entries, provenance) = (&self.written.postponed, self.provenance);
        provenance.key("postponed").at_most(entries.len(), limits::ROUNDS, "postponements")?;
        let mut decided: BTreeMap<Pair, Vec<usize>> = BTreeMap::new();
        for requirement in self.requirements.iter().filter(|_| !entries.is_empty()) {
            if let ResolvedRule::Played(cell) = requirement.rule {
                decided.entry(cell.pair()).or_default().push(cell.round);
            }
        }
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("postponed", index);
            spans::need_days(league, provenance.key("postponed"))?;
            let to = entry.to.as_ref().map(|text| dates::day_and_time(text, at.key("to")));
            let (to, cells) = (to.transpose()?, self.postponed_cells(league, entry, &decided, at)?);
            for &cell in &cells {
                let known = league.calendar.postponed.entry(cell).or_default();
                *known = to.or(*known);
            }
            at.at_most(
                league.calendar.postponed.len(),
                limits::OFFERED_SLOTS,
                "matches to postpone",
            )?;
            league.calendar.replay_days.extend(to.map(|to| to.0));
            if cells.iter().all(|&cell| league.bookings(cell).is_empty()) {
                return Err(at.error("there is no later day for this to be played on").advising(
                    message![
                        "give it one, as to = \"2026-11-14\", or add some to `reserve` ",
                        Section("dates")
                    ],
                ));
            }
            let mut unmet = at.error("the old schedule has no such match to postpone");
            if let (None, Some(file)) = (at.table, provenance.file) {
                unmet = unmet.in_file(file);
            }
            let unmet = unmet.with_help("see that its round is right, and that `home` is its host");
            league.calendar.postponements.push((cells, unmet));
        }
        let calendar = &mut league.calendar;
        if calendar.postponed.values().any(Option::is_none) {
            calendar.replay_days.extend(&calendar.reserve);
        }
        // A tour goes from round to round, so there a postponed match still counts in its own.
        if !entries.is_empty() && !self.written.objective.contains_key(&Objective::RefereeTour) {
            league.duties_with_replays = league.teams.len() / 2;
        }
        Ok(())
    }

    fn reserve_days(&self, league: &mut League) -> Result<(), Error> {
        let texts = self.written.dates.as_ref().and_then(|dates| dates.reserve.as_deref());
        let at = self.provenance.key("dates").key("reserve");
        for range in dates::days(texts.unwrap_or_default(), at)? {
            let days = std::iter::successors(Some(*range.start()), |&day| Some(later(day, 1)));
            let days = days.take_while(|day| range.contains(day)).take(limits::ROUNDS + 1);
            league.calendar.reserve.extend(days);
            at.at_most(league.calendar.reserve.len(), limits::ROUNDS, "reserve days")?;
        }
        Ok(())
    }

    /// Every match, in every round, that an entry could mean.
    fn postponed_cells(
        &self,
        league: &League,
        entry: &Postponed,
        decided: &BTreeMap<Pair, Vec<usize>>,
        at: Location<'_>,
    ) -> Result<Vec<Cell>, Error> {
        let team = |key, name: &Option<String>| {
            name.as_ref()
                .map(|name| self.directory.teams.find(name, "team", at.key(key)))
                .transpose()
        };
        let (host, guest) = (team("home", &entry.home)?, team("away", &entry.away)?);
        let teams = self.directory.select_teams_or_all(entry.teams.as_deref(), at.key("teams"))?;
        let pairs = league.pairs(|home, away| {
            host.is_none_or(|host| host == home)
                && guest.is_none_or(|guest| guest == away)
                && (has(&teams, home) || has(&teams, away))
        });
        let rounds = match (entry.round, host.zip(guest)) {
            (Some(round), _) => {
                let round =
                    league.round_index(round).map_err(|error| at.key("round").blame(error))?;
                round..round + 1
            }
            (None, Some((home, away))) if league.meetings_of(home, away).hosted[0][1] > 1 => {
                let [home, away] = [home, away].map(|team| &league.teams[team].name);
                let error = at.error(format!("`{home}` may host `{away}` more than once"));
                return Err(error.with_help("say which match it is, with `round`"));
            }
            (None, Some(_)) => 0..league.rounds,
            (None, None) => {
                return Err(at.error("say what is postponed: a `round`, or `home` and `away`"));
            }
        };
        let mut cells = Vec::new();
        for (home, away) in pairs {
            let most = league.meetings_of(home, away).hosted[0][1];
            let settled = decided.get(&(home, away)).filter(|rounds| rounds.len() >= most);
            let is_possible = |round: &usize| {
                *round < league.rounds_for((home, away))
                    && settled.is_none_or(|own| own.contains(round))
            };
            cells.extend(rounds.clone().filter(is_possible).map(|round| Cell {
                round,
                home,
                away,
            }));
        }
        if cells.is_empty() {
            return Err(at.error("the season has no such match"));
        }
        Ok(cells)
    }
}

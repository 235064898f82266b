//! Checks the entries of `postponed`.

use super::{Resolver, dates, spans};
use crate::league::clock::{Call, Calls};
use crate::league::read::Location;
use crate::league::requirement::{decided_cells, has};
use crate::league::{League, Postponed};
use crate::text::{spelling, unknown};
use crate::{Error, limits};

impl Resolver<'_> {
    pub(super) fn postponements(&self, league: &mut League) -> Result<(), Error> {
        let (entries, provenance) = (&self.written.postponed, self.provenance);
        let reserve = self.written.dates.as_ref().and_then(|dates| dates.reserve.as_deref());
        league.calendar.reserve =
            dates::each_day(reserve.unwrap_or_default(), provenance.key("dates").key("reserve"))?;
        provenance.key("postponed").at_most(entries.len(), limits::ROUNDS, "postponements")?;
        if entries.is_empty() {
            return Ok(());
        }
        spans::need_days(league, provenance.key("postponed"))?;
        let mut calls = Calls::new(decided_cells(&self.requirements));
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("postponed", index);
            let mut call = self.call(league, entry, at)?;
            let selected = calls.selected_by(league, &call);
            // A day is called off even if the league has no match on it: a schedule may have one.
            let needs_a_match = call.is_named || call.day.is_none();
            if needs_a_match && selected.is_empty() {
                let help =
                    "see that `home` is its host, and that `fixture` has it in no other round";
                return Err(at.error("the season has no such match").with_help(help));
            }
            call.cells = calls.add(league, &call, selected);
            at.at_most(calls.len(), limits::OFFERED_SLOTS, "matches to postpone")?;
            call.may_be_idle =
                !needs_a_match && league.match_days().any(|day| call.falls_on(day, league.series));
            league.calendar.calls.push(call);
        }
        league.first_free_round = self.first_free_rounds(league);
        calls.apply(league);
        Ok(())
    }

    /// By team, the first round in which it may have no match, so that a postponed one is offered only such rounds.
    fn first_free_rounds(&self, league: &League) -> Vec<usize> {
        let withdrawal = self.first_withdrawal().unwrap_or(league.rounds);
        let first = |team: usize| {
            let rounds = league.divisions[league.teams[team].division].rounds();
            let unknown = league.known_teams..league.teams.len();
            let knockouts: usize = unknown.map(|it| league.meetings_of(team, it).in_all[0]).sum();
            if league.games_of(team)[0] < rounds + knockouts { 0 } else { rounds.min(withdrawal) }
        };
        (0..league.teams.len()).map(first).collect()
    }

    fn call(&self, league: &League, entry: &Postponed, at: Location<'_>) -> Result<Call, Error> {
        let to =
            entry.to.as_ref().map(|text| dates::day_and_time(text, at.key("to"))).transpose()?;
        let day = entry.date.as_ref().map(|text| dates::date(text, at.key("date"))).transpose()?;
        let team = |key, name: &Option<String>| {
            name.as_ref()
                .map(|name| self.directory.teams.find(name, "team", at.key(key)))
                .transpose()
        };
        let (mut host, mut guest) = (team("home", &entry.home)?, team("away", &entry.away)?);
        let round = entry
            .round
            .map(|round| league.round_index(round).map_err(|error| at.key("round").blame(error)));
        let mut round = round.transpose()?;
        if let Some(id) = &entry.id {
            let all =
                league.ids.iter().flat_map(|(pair, ids)| ids.iter().map(move |id| (pair, id)));
            let known = all.clone().map(|(_, id)| id.1.as_str());
            let Some((pair, own)) = all.clone().find(|(_, own)| own.1 == spelling(id)) else {
                return Err(at.key("id").blame(unknown("id in `fixture`,", id, known)));
            };
            (host, guest, round) = (Some(pair.0), Some(pair.1), own.0.or(round));
        }
        let teams = self.directory.select_teams_or_all(entry.teams.as_deref(), at.key("teams"))?;
        let pairs = league.pairs(|home, away| {
            host.is_none_or(|host| host == home)
                && guest.is_none_or(|guest| guest == away)
                && (has(&teams, home) || has(&teams, away))
        });
        let named = host.zip(guest);
        match named {
            _ if round.is_some() || day.is_some() => {}
            Some((home, away)) if league.meetings_of(home, away).hosted[0][1] <= 1 => {}
            Some((home, away)) => {
                let [home, away] = [home, away].map(|team| &league.teams[team].name);
                let error = at.error(format!("`{home}` may host `{away}` more than once"));
                return Err(error.with_help("say which match it is, with `round`"));
            }
            None => {
                let message = "say what is postponed: a `round`, a `date`, or `home` and `away`";
                return Err(at.error(message));
            }
        }
        let mut place = at.error("");
        if let (None, Some(file)) = (at.table, self.provenance.file) {
            place = place.in_file(file);
        }
        let (is_named, cells) = (named.is_some(), Vec::new());
        Ok(Call { pairs, round, day, to, is_named, cells, may_be_idle: false, place })
    }
}

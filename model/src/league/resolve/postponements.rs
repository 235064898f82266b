//! Checks the entries of `postponed`.

use super::{Resolver, dates, spans};
use crate::league::clock::{Call, Calls, Expected, decided_cells};
use crate::league::read::Location;
use crate::league::requirement::has;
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
            let call = self.call(league, entry, at)?;
            let selected = calls.selected_by(league, &call);
            // A day is called off even if the league has no match on it: a schedule may have one.
            let needs_a_match = call.is_named || call.day.is_none();
            if needs_a_match && selected.is_empty() {
                let help =
                    "see that `home` is its host, and that `fixture` has it in no other round";
                return Err(at.error("the season has no such match").with_help(help));
            }
            // The day may be the new one of a match that is postponed already.
            let may_be_a_replay =
                call.is_named && call.day.is_some() && calls.has_called_off(call.pairs[0]);
            let cells = calls.add(league, &call, selected);
            at.at_most(calls.len(), limits::OFFERED_SLOTS, "matches to postpone")?;
            if needs_a_match && !may_be_a_replay {
                let (signature, error) = (signature(league, &call), self.no_such_match(entry, at));
                league.calendar.expected.push(Expected { call: index, cells, signature, error });
            }
            league.calendar.calls.push(call);
        }
        league.first_free_round = self.first_free_rounds(league);
        calls.apply(league);
        Ok(())
    }

    fn no_such_match(&self, entry: &Postponed, at: Location<'_>) -> Error {
        let mut error = at.error(match entry.date {
            None => "the old schedule has no such match to postpone",
            Some(_) => "there is no such match on that day to postpone",
        });
        if let (None, Some(file)) = (at.table, self.provenance.file) {
            error = error.in_file(file);
        }
        let key = if entry.date.is_some() { "date" } else { "round" };
        error.with_help(format!("see that its {key} is right, and that `home` is its host"))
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
        Ok(Call { pairs, round, day, to, is_named: named.is_some() })
    }
}

/// What an entry selects, as text. Stored stamps hold its digest, so it must never change.
fn signature(league: &League, call: &Call) -> String {
    let (home, away) = call.pairs[0];
    let teams = [home, away].map(|team| spelling(&league.teams[team].name));
    let (round, day) = (call.round.map(|it| it.to_string()), call.day.map(|it| it.to_string()));
    let keys = [round, day, call.is_named.then(|| teams.join("\n"))];
    keys.map(Option::unwrap_or_default).join("\n")
}

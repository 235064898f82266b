//! The entries of `postponed`, and the days that their matches may take.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::dates::RoundDay;
use super::{Resolver, dates, spans};
use crate::league::clock::{LostDay, Postponement, Stated};
use crate::league::read::Location;
use crate::league::requirement::{Cell, ResolvedRule, has};
use crate::league::{League, Postponed};
use crate::text::{spelling, unknown};
use crate::{Error, limits};
use matchday_search::problem::Pair;

/// What the entries so far have said of a match.
#[derive(Default)]
struct Calls {
    postponement: Postponement,
    /// Several entries for whole rounds or divisions may take in one match, and count as one.
    is_of_a_round: bool,
}

impl Resolver<'_> {
    pub(super) fn postponements(&self, league: &mut League) -> Result<(), Error> {
        let (entries, provenance) = (&self.written.postponed, self.provenance);
        let reserve = self.written.dates.as_ref().and_then(|dates| dates.reserve.as_deref());
        league.calendar.reserve =
            dates::each_day(reserve.unwrap_or_default(), provenance.key("dates").key("reserve"))?;
        provenance.key("postponed").at_most(entries.len(), limits::ROUNDS, "postponements")?;
        let mut decided: BTreeMap<Pair, Vec<usize>> = BTreeMap::new();
        for requirement in self.requirements.iter().filter(|_| !entries.is_empty()) {
            if let ResolvedRule::Played(cell) = requirement.rule {
                decided.entry(cell.pair()).or_default().push(cell.round);
            }
        }
        let mut calls: BTreeMap<Cell, Calls> = BTreeMap::new();
        for (index, entry) in entries.iter().enumerate() {
            let at = provenance.entry("postponed", index);
            spans::need_days(league, provenance.key("postponed"))?;
            let to = entry
                .to
                .as_ref()
                .map(|text| dates::day_and_time(text, at.key("to")))
                .transpose()?;
            let day =
                entry.date.as_ref().map(|text| dates::date(text, at.key("date"))).transpose()?;
            let is_named = entry.id.is_some() || (entry.home.is_some() && entry.away.is_some());
            let (pairs, cells) =
                self.postponed_cells(league, (entry, day), (&decided, &calls), at)?;
            // The day may be the new one of a match that is postponed already.
            let may_be_a_replay =
                is_named && day.is_some() && calls.keys().any(|cell| pairs.contains(&cell.pair()));
            for &cell in &cells {
                // A match that loses one of its round's days may still have another.
                let on = Stated { day, ..Stated::default() };
                let loses_one = day.is_some() && !calls.contains_key(&cell) && {
                    let all = league.drawn.offered(cell, Stated::default());
                    (1..all.len()).contains(&league.drawn.offered(cell, on).len())
                };
                calls.entry(cell).or_default().add(to, is_named && !loses_one, day.is_some());
            }
            at.at_most(calls.len(), limits::OFFERED_SLOTS, "matches to postpone")?;
            if let Some(day) = day.filter(|&day| to.is_none_or(|to| to.0 != day)) {
                league.calendar.called_off.push(LostDay { day, pairs, to });
            }
            if (is_named || day.is_none()) && !cells.is_empty() && !may_be_a_replay {
                let mut unmet = at.error("the old schedule has no such match to postpone");
                if let (None, Some(file)) = (at.table, provenance.file) {
                    unmet = unmet.in_file(file);
                }
                let unmet = unmet.with_help(match day {
                    None => "see that its round is right, and that `home` is its host",
                    Some(_) => {
                        "see that `home` is its host. If you gave it that day yourself, give its \
                         `round`, and no `date`. If it is in another round by now, take this entry out"
                    }
                });
                league.calendar.postponements.push((cells, unmet));
            }
        }
        for (cell, Calls { mut postponement, .. }) in calls {
            if let Some((day, _)) =
                postponement.to.filter(|to| league.is_called_off(cell.pair(), to.0))
            {
                (postponement.to, postponement.after) = (None, Some(day));
            }
            league.calendar.postponed.insert(cell, postponement);
        }
        self.find_free_rounds(league);
        Ok(())
    }

    /// Notes where teams may have no match, so that a postponed one is offered only such rounds.
    fn find_free_rounds(&self, league: &mut League) {
        let withdrawal = self.first_withdrawal().unwrap_or(league.rounds);
        let first = |team: usize| {
            let rounds = league.divisions[league.teams[team].division].rounds();
            let unknown = league.known_teams..league.teams.len();
            let knockouts: usize = unknown.map(|it| league.meetings_of(team, it).in_all[0]).sum();
            if league.games_of(team)[0] < rounds + knockouts { 0 } else { rounds.min(withdrawal) }
        };
        if league.calendar.postponed.is_empty() {
            return;
        }
        league.first_free_round = (0..league.teams.len()).map(first).collect();
        let is_displaced = |cell: &&Cell| {
            league.drawn.offered(**cell, Stated::default()).iter().any(|own| own.is_displaced())
        };
        let moved = league.calendar.stated.keys().filter(is_displaced);
        for cell in Vec::from_iter(league.calendar.postponed.keys().chain(moved).copied()) {
            let is_one = league.meetings_of(cell.home, cell.away).hosted[0][1] == 1;
            let pair = is_one.then_some(cell.pair());
            for team in [cell.home, cell.away] {
                let known = league.vacated.entry((team, cell.round)).or_insert(pair);
                *known = pair.filter(|_| *known == pair);
            }
        }
    }

    /// The pairs that an entry selects, and every match of theirs that it could mean.
    fn postponed_cells(
        &self,
        league: &League,
        (entry, day): (&Postponed, Option<Date>),
        (decided, calls): (&BTreeMap<Pair, Vec<usize>>, &BTreeMap<Cell, Calls>),
        at: Location<'_>,
    ) -> Result<(Vec<Pair>, Vec<Cell>), Error> {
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
        let is_one =
            named.is_some_and(|(home, away)| league.meetings_of(home, away).hosted[0][1] <= 1);
        if round.is_none() && day.is_none() && !is_one {
            let Some((home, away)) = named else {
                return Err(
                    at.error("say what is postponed: a `round`, a `date`, or `home` and `away`")
                );
            };
            let [home, away] = [home, away].map(|team| &league.teams[team].name);
            let error = at.error(format!("`{home}` may host `{away}` more than once"));
            return Err(error.with_help("say which match it is, with `round`"));
        }
        let mut cells = Vec::new();
        for &(home, away) in &pairs {
            let most = league.meetings_of(home, away).hosted[0][1];
            let settled = decided.get(&(home, away)).filter(|rounds| rounds.len() >= most);
            let is_possible = |cell: &Cell| {
                cell.round < league.rounds_for((home, away))
                    && settled.is_none_or(|own| own.contains(&cell.round))
            };
            let rounds = round.map_or(0..league.rounds, |round| round..round + 1);
            cells.extend(rounds.map(|round| Cell { round, home, away }).filter(is_possible));
        }
        let was_postponed = cells.iter().any(|cell| calls.contains_key(cell));
        if let Some(day) = day {
            let on = Stated { day: Some(day), ..Stated::default() };
            let is_on = |cell: &Cell| match calls.get(cell).map(|own| own.postponement) {
                Some(Postponement { to: Some(to), .. }) => to.0 == day,
                // Its new day is not known here, so only a match that is named is taken to have had this one.
                Some(Postponement { times: 1.., .. }) => {
                    named.is_some() && (is_one || round.is_some())
                }
                _ => !league.drawn.offered(*cell, on).is_empty(),
            };
            // A match that is named, and that the league never has on that day, was edited to it.
            let is_edited = is_one && !decided.contains_key(&named.unwrap_or_default());
            if !is_edited || cells.iter().any(is_on) {
                cells.retain(is_on);
            }
        }
        // A day that only postponed matches have is called off all the same.
        if cells.is_empty() && (day.is_none() || (named.is_some() && !was_postponed)) {
            let error = at.error("the season has no such match");
            let help =
                "if the match was moved to that day by hand, give its `round`, and no `date`";
            return Err(if day.is_some() { error.with_help(help) } else { error });
        }
        Ok((pairs, cells))
    }
}

impl Calls {
    fn add(&mut self, to: Option<RoundDay>, is_named: bool, is_by_day: bool) {
        let own = &mut self.postponement;
        if is_named && to.is_none() {
            own.days_lost = if own.to.is_some() || own.times == 0 { 0 } else { own.days_lost + 1 };
            own.after = own.to.take().map(|lost| lost.0).or(own.after);
        }
        let is_first_of_a_round =
            !is_named && !is_by_day && !std::mem::replace(&mut self.is_of_a_round, true);
        own.times += usize::from(is_named || is_first_of_a_round);
        own.to = to.or(own.to);
    }
}

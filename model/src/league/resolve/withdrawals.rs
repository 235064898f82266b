//! The entries of `withdrawn`.

use super::directory::check_name;
use super::{Resolver, dates};
use crate::league::read::{Location, Provenance};
use crate::league::requirement::{Origin, ResolvedRule};
use crate::league::resolved::Team;
use crate::league::{League, LeagueBuilder, file};
use crate::text::{spelling, unknown};
use crate::{Error, limits};

/// An entry of `withdrawn`, with the team's place in `teams`.
pub(super) struct Withdrawal {
    entry: usize,
    pub place: usize,
    after: usize,
    /// As it is written in `teams`, or else with only its name.
    pub successor: Option<file::Team>,
}

/// The withdrawals in order of round. A successor has the place of the team before it, so its own
/// entry is taken out of `teams`.
pub(super) fn set_successors_aside(
    written: &mut LeagueBuilder,
    provenance: &mut Provenance<'_>,
) -> Result<Vec<Withdrawal>, Error> {
    let LeagueBuilder { withdrawn, teams, .. } = written;
    provenance.key("withdrawn").at_most(withdrawn.len(), limits::TEAMS, "withdrawals")?;
    let proper = |name: &String| spelling(name).into_owned();
    let mut order = Vec::from_iter(0..withdrawn.len());
    order.sort_by_key(|&entry| withdrawn[entry].after);
    // By entry of `teams`, who has that place by now.
    let mut holders: Vec<Option<String>> =
        teams.iter().map(|team| Some(proper(&team.name))).collect();
    let (mut all, mut aside, mut notes) = (Vec::<Withdrawal>::new(), Vec::new(), Vec::new());
    let mut gone = Vec::new();
    for entry in order {
        let (file::Withdrawn { team, after, replaced_by }, at) =
            (&withdrawn[entry], provenance.entry("withdrawn", entry));
        let holder = |name: &String| holders.iter().position(|own| *own == Some(proper(name)));
        for name in [team].into_iter().chain(replaced_by) {
            check_name(name, at)?;
            if gone.contains(&proper(name)) {
                return Err(at.error(format!("`{name}` has withdrawn already")));
            }
            gone.extend((name == team).then(|| proper(name)));
        }
        let listed = replaced_by.as_ref().and_then(holder);
        if let Some(taken) = listed.filter(|&own| all.iter().any(|other| other.place == own)) {
            let name = holders[taken].clone().unwrap_or_default();
            return Err(at.key("replaced-by").error(format!("`{name}` has a place already")));
        }
        let mut successor = replaced_by.as_ref().map(file::Team::new);
        let place = match (holder(team), listed) {
            (Some(place), None) => place,
            (Some(place), Some(own)) => {
                if teams[own].division.is_some() && teams[own].division != teams[place].division {
                    let message =
                        format!("`{}` is in another division than `{team}`", teams[own].name);
                    return Err(at.key("replaced-by").error(message));
                }
                (successor, holders[own]) = (Some(teams[own].clone()), None);
                aside.push(own);
                place
            }
            (None, Some(own)) => {
                let name = std::mem::replace(&mut teams[own].name, team.clone());
                notes.push(at.warning(format!(
                    "`{team}` is not in `teams`, so it is taken to have had the place of `{name}`"
                )));
                own
            }
            (None, None)
                if withdrawn.iter().any(|other| other.replaced_by.as_ref() == Some(team)) =>
            {
                return Err(at
                    .key("after")
                    .error(format!("`{team}` has not joined the league by then")));
            }
            (None, None) => {
                let known = holders.iter().flatten().map(String::as_str);
                let error = at.key("team").blame(unknown("team", team, known));
                return Err(error);
            }
        };
        holders[place] = replaced_by.as_ref().map(proper);
        all.push(Withdrawal { entry, place, after: *after, successor });
    }
    aside.sort_unstable();
    aside.iter().rev().for_each(|&own| drop(teams.remove(own)));
    all.iter_mut().for_each(|one| one.place -= aside.partition_point(|&own| own < one.place));
    provenance.teams_aside = aside;
    provenance.notes.extend(notes);
    Ok(all)
}

impl Resolver<'_> {
    /// After the legs and the timetable, since a withdrawal changes neither.
    pub(super) fn withdraw(&self, league: &mut League) -> Result<(), Error> {
        for Withdrawal { entry, place, after, successor } in self.withdrawals {
            let at = self.provenance.entry("withdrawn", *entry);
            at.key("after").within(*after, 0, league.rounds)?;
            if successor.is_none() {
                league.teams[*place].gone_from = Some(*after);
                league.withdrawn.push(*place);
            }
        }
        Ok(())
    }

    /// The teams that have left before a round, and are not replaced.
    pub(super) fn gone_by(&self, round: usize) -> impl Iterator<Item = usize> {
        let gone = move |one: &&Withdrawal| one.successor.is_none() && one.after <= round;
        self.withdrawals.iter().filter(gone).map(|one| one.place)
    }

    /// The first round that some team is not replaced in.
    pub(super) fn first_withdrawal(&self) -> Option<usize> {
        self.withdrawals.iter().filter(|one| one.successor.is_none()).map(|one| one.after).min()
    }

    pub(super) fn successors(&self, league: &mut League) -> Result<(), Error> {
        for Withdrawal { entry, place, after, successor } in self.withdrawals {
            let Some(written) = successor else { continue };
            let at = self.provenance.entry("withdrawn", *entry);
            let successor = self.successor(written, league, *place, at)?;
            let nth = league.teams[*place].successors.len();
            let aliases = self.written.aliases.iter().filter(|alias| *alias.1 == successor.name);
            for name in aliases.map(|alias| alias.0).chain([&successor.name]) {
                league.successor_names.insert(name, nth);
            }
            let is_new = |ground: usize| self.directory.tenants[ground].is_empty();
            if successor.home.checked_sub(league.teams.len()).is_some_and(is_new) {
                league.calendar.stand_ins.insert(successor.home, league.teams[*place].home);
            }
            league.teams[*place].successors.push((*after, successor));
        }
        Ok(())
    }

    /// What its entry leaves out, it has from the team before it.
    fn successor(
        &self,
        written: &file::Team,
        league: &League,
        place: usize,
        at: Location<'_>,
    ) -> Result<Team, Error> {
        let before = league.teams[place].in_round(usize::MAX);
        let grounds = &self.directory.grounds;
        let ground = written.ground.as_ref().and_then(|name| grounds.names.get(name));
        let weekday = written.day.as_ref().map(|day| self.weekday(day, at)).transpose()?;
        let kick_off = written.kick_off.as_ref().map(|time| dates::time(time, at)).transpose()?;
        Ok(Team {
            name: written.name.clone(),
            city: written.city.clone().or(before.city.clone()),
            ground: ground.map(|own| grounds.spellings[own].clone()).or(before.ground.clone()),
            home: ground.map_or(before.home, |own| league.teams.len() + own),
            weekday: weekday.or(before.weekday),
            kick_off: kick_off.or(before.kick_off),
            successors: Vec::new(),
            ..before.clone()
        })
    }

    /// A withdrawn team's matches are optional to the season's structure. This says which it plays.
    pub(super) fn require_withdrawals(&mut self, league: &League) {
        for withdrawal in self.withdrawals.iter().filter(|one| one.successor.is_none()) {
            let (team, after) = (withdrawal.place, withdrawal.after);
            let name = &league.teams[team].in_round(usize::MAX).name;
            let name = format!("{name} plays until it withdraws after round {after}");
            let at = self.provenance.entry("withdrawn", withdrawal.entry);
            self.require(name, Origin::Withdrawn, at, None, ResolvedRule::Withdraws { team });
        }
    }
}

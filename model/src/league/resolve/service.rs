//! Those who join late, and referees who leave early or hand a match back.

use super::{Resolver, spans};
use crate::Error;
use crate::league::clock::{Period, When, falls_on};
use crate::league::read::Location;
use crate::league::requirement::{Absentee, Cell, Origin, ResolvedRule};
use crate::league::{League, Unavailable, file};
use crate::text::spelling;

impl Resolver<'_> {
    pub(super) fn declined(
        &mut self,
        league: &League,
        entry: &Unavailable,
        at: Location<'_>,
    ) -> Result<(), Error> {
        let (referee, home, away) = (entry.referee.clone(), entry.home.clone(), entry.away.clone());
        let (rounds, dates, penalty) = (entry.rounds.clone(), entry.dates.clone(), entry.penalty);
        let known =
            Unavailable { referee, home, away, rounds, dates, penalty, ..Unavailable::new() };
        let (Some(name), Some(home), Some(away), true) =
            (&entry.referee, &entry.home, &entry.away, known == *entry)
        else {
            let error = at.error("a declined match has `referee`, `home` and `away`");
            return Err(error
                .with_help("it may also have `rounds`, `dates` and `penalty`, but no other key"));
        };
        let directory = &self.directory;
        let referee = directory.referees.find(name, "referee", at.key("referee"))?;
        let team = |name, key| directory.teams.find(name, "team", at.key(key));
        let pair = (team(home, "home")?, team(away, "away")?);
        if !league.can_host(pair.0, pair.1) {
            return Err(at.error(format!("`{home}` never hosts `{away}`")));
        }
        // The only meeting of two teams is the same match whoever hosts it.
        let is_only = league.meetings(pair.0, pair.1) == 1;
        let pairs = league.pairs(|a, b| (a, b) == pair || (is_only && (b, a) == pair));
        let mut rounds = match &entry.rounds {
            Some(items) => spans::rounds(league, items, at.key("rounds"))?,
            None => (0..league.rounds).collect(),
        };
        if let Some(texts) = &entry.dates {
            let days = spans::known_days(league, texts, at.key("dates"))?;
            let is_then = |cell: Cell| {
                let mut own = league.bookings(cell).into_iter().filter_map(|booking| booking.day);
                own.any(|day| falls_on(&days, day, league.series))
            };
            rounds.retain(|&round| {
                pairs.iter().any(|&(home, away)| is_then(Cell { round, home, away }))
            });
            if rounds.is_empty() {
                return Err(at
                    .key("dates")
                    .error(format!("{home} v {away} cannot be on these `dates`")));
            }
        }
        let (penalty, rule) =
            (self.penalty(penalty, at)?, ResolvedRule::Declined { referee, pairs, rounds });
        self.require(
            format!("{name} declines {home} v {away}"),
            Origin::Unavailable,
            at,
            penalty,
            rule,
        );
        Ok(())
    }

    /// Keeps whoever joins late, and a team on duty that goes, out of the other rounds.
    pub(super) fn service(&mut self, league: &mut League) -> Result<(), Error> {
        for (team, own) in league.teams.iter().enumerate().filter(|team| team.1.joins > 0) {
            let at = self.provenance.entry("teams", team).key("joins");
            at.within(own.joins + 1, 1, league.divisions[own.division].rounds())?;
            let when =
                When::During(Period { rounds: (0..own.joins).collect(), ..Period::default() });
            let name = format!("{} joins in round {}", own.name, own.joins + 1);
            self.require(
                name,
                Origin::Joins,
                at,
                None,
                ResolvedRule::Absent { who: Absentee::Team(team), when },
            );
        }
        for (referee, written) in self.written.referees.iter().enumerate() {
            let at = self.provenance.entry("referees", referee).key("joins");
            let joins =
                written.joins.map(|round| at.within(round, 1, league.rounds)).transpose()?;
            let [arrives, leaves] = self.tenure_of(written);
            let joins = joins.map(|round| round - 1).or(arrives).filter(|&first| first > 0);
            let leaves = leaves.filter(|&first| first < league.rounds);
            let own = &mut league.referees[referee];
            (own.joins, own.leaves) = (joins, leaves.into_iter().chain(own.leaves).min());
            let before =
                joins.map(|first| (format!("joins in round {}", first + 1), 0..first, None));
            let after = leaves
                .map(|first| (format!("leaves after round {first}"), first..league.rounds, leaves));
            for (what, rounds, onwards_from) in before.into_iter().chain(after) {
                let until = onwards_from.is_none().then_some(rounds.end);
                let period =
                    Period { rounds: rounds.collect(), onwards_from, until, ..Period::default() };
                let absence = (
                    format!("{} {what}", written.name),
                    Absentee::Referee(referee),
                    When::During(period),
                );
                self.absent(league, absence, &Unavailable::new(), at)?;
            }
        }
        Ok(())
    }

    /// For a team on duty: its first round if it joins or replaces another, and the first that it misses.
    fn tenure_of(&self, referee: &file::Referee) -> [Option<usize>; 2] {
        let is_it = |name: &String| {
            referee.plays_for.is_some() && spelling(name) == spelling(&referee.name)
        };
        let mut entries = self.written.withdrawn.iter();
        let joins = entries.clone().find(|entry| entry.replaced_by.as_ref().is_some_and(is_it));
        let own = self.written.teams.iter().find(|team| is_it(&team.name));
        let first = joins.map(|entry| entry.after).or_else(|| own?.joins?.checked_sub(1));
        [first, entries.find(|entry| is_it(&entry.team)).map(|entry| entry.after)]
    }
}

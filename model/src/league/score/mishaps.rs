//! What a season under way asks for, and what it forgives.

use std::collections::BTreeMap;

use super::{About, Scorer, Violations};
use crate::league::League;
use crate::league::clock::Reading;
use crate::league::numbering::Played;
use crate::league::requirement::Requirement;
use crate::schedule::{Schedule, TeamLoad};
use crate::text::words;

impl League {
    /// The largest load of these referees less the smallest; 0 if the schedule cannot be scored.
    pub(crate) fn spread_in(
        &self,
        schedule: &Schedule,
        referees: impl Iterator<Item = usize>,
        load: (bool, Option<usize>),
    ) -> usize {
        let matches = self.numbered(schedule).unwrap_or_default();
        let extremes = Scorer::new(self, &matches).extremes(referees, load);
        extremes.map_or(0, |[least, most]| most.0 - least.0)
    }
}

impl Violations<'_> {
    /// Lets a hard rule on even loads off with a warning, if `excuses` has the units for it.
    pub(super) fn excuse(&mut self, rule: &Requirement, excuses: &mut u64) -> Option<String> {
        let is_excusable = rule.origin.is_about_even_loads() && rule.penalty.is_none();
        if !is_excusable || self.units == 0 || self.units > *excuses {
            return None;
        }
        *excuses -= std::mem::take(&mut self.units);
        let first = self.breaches.drain(..).next().map(|breach| breach.message);
        let name = &rule.name;
        Some(format!(
            "a repair could not keep `{name}`, and is excused: {}",
            first.unwrap_or_default()
        ))
    }
}

impl Scorer<'_> {
    pub(super) fn replays(&self, violations: &mut Violations<'_>) {
        let league = self.league;
        let postponed = &league.calendar.postponed;
        for played in self.matches.iter().filter(|played| postponed.contains_key(&played.cell)) {
            let fault = match played.reading {
                Reading::NoSlot => {
                    "is postponed, but not to a time that `reserve` or its `to` gives"
                }
                Reading::Unplaced => "is postponed, and needs a day and a time",
                _ => continue,
            };
            violations.add_match(played.cell, &[], |_| {
                format!("{} {fault}", league.booked_words(played.cell, &played.booking))
            });
        }
        for (team, games) in self.team_matches.iter().enumerate() {
            let about = About { teams: &[team], ..About::default() };
            self.crowded_replays((games, 1), self.team(team), about, violations);
        }
        for (referee, duties) in self.referee_matches.iter().enumerate() {
            let about = About { referees: &[referee], ..About::default() };
            let limit = (&duties[..], league.duties_per_round);
            self.crowded_replays(limit, self.referee(referee), about, violations);
        }
    }

    fn crowded_replays(
        &self,
        (matches, most): (&[&Played<'_>], usize),
        name: &str,
        about: About<'_>,
        violations: &mut Violations<'_>,
    ) {
        let mut sessions: BTreeMap<_, Vec<&Played<'_>>> = BTreeMap::new();
        for &played in matches {
            let session = self.league.replay_session(&played.booking);
            session.inspect(|&session| sessions.entry(session).or_default().push(played));
        }
        for together in sessions.values() {
            let mut rounds = Vec::from_iter(together.iter().map(|played| played.cell.round));
            rounds.dedup();
            violations.add(
                together.len().saturating_sub(most),
                About { rounds: &rounds, ..about },
                || {
                    let matches =
                        together.iter().map(|played| self.league.match_words(played.cell));
                    let day = together[0].booking.day.unwrap_or_default();
                    format!("{name} has {} on {day}", words::list(matches))
                },
            );
        }
    }

    pub(super) fn successions(&self, violations: &mut Violations<'_>) {
        let league = self.league;
        for Played { cell, written, .. } in &self.matches {
            for (name, holder) in
                [&written.home, &written.away].into_iter().zip(league.names_in(*cell))
            {
                if !league.is_named_for(name, cell.round) {
                    let (home, away, round) = (&written.home, &written.away, written.round);
                    violations.add_match(*cell, &[], |_| {
                        format!("{home} v {away} is in round {round}, when {holder} has the place of {name}")
                    });
                }
            }
        }
    }

    /// Whether a match is postponed to a day when one of its teams has left the league.
    pub(super) fn outlasts_a_team(&self, Played { cell, booking, .. }: &Played<'_>) -> bool {
        booking.is_postponed && {
            let days = &self.league.calendar.days;
            let next = days.partition_point(|&day| Some(day) < booking.day);
            [cell.home, cell.away].into_iter().map(|team| &self.league.teams[team]).any(|team| {
                team.is_gone_in(next) || team.in_round(next).name != team.in_round(cell.round).name
            })
        }
    }

    /// Splits the figures of each place among the teams that had it. Its journey stays with the first.
    pub(super) fn by_name(&self, loads: Vec<TeamLoad>) -> Vec<TeamLoad> {
        if self.league.successor_names.is_empty() {
            return loads;
        }
        let mut split = Vec::new();
        for (place, mut load) in loads.into_iter().enumerate() {
            let first = &self.league.teams[place];
            for holder in first.holders() {
                let is_its = |round: usize| first.in_round(round).name == holder.name;
                let games = self.games[place].iter().filter(|game| is_its(game.round));
                let home = games.clone().filter(|game| game.home == place).count();
                split.push(TeamLoad {
                    name: holder.name.clone(),
                    home,
                    away: games.count() - home,
                    breaks: load.breaks.iter().copied().filter(|round| is_its(round - 1)).collect(),
                    km: load.km,
                });
                load.km = load.km.map(|_| 0.into());
            }
        }
        split
    }
}

//! Teams whose games do not fit their rounds, or their rules.

use super::{Checked, CountingChecks, fail};
use crate::league::Venue;
use crate::league::requirement::{Absentee, Counted, has};
use crate::league::selection::Selection;
use crate::text::words::{self, count};

impl CountingChecks<'_> {
    pub(super) fn free_rounds(&self) -> Checked {
        let league = self.league;
        let missed = self.absences(league.teams.len(), |who| {
            if let Absentee::Team(team) = who { Some(*team) } else { None }
        });
        for (team, missed) in missed.iter().enumerate().filter(|(_, missed)| !missed.is_empty()) {
            let opponents =
                (0..league.teams.len()).filter(|&other| league.meetings(team, other) > 0);
            let rounds = opponents.map(|other| league.rounds_for((team, other))).max().unwrap_or(0);
            let (games, free) = (league.games_of(team)[0], rounds - missed.range(..rounds).count());
            if games > free {
                let (name, games) = (&league.teams[team].name, count(games, "game"));
                let message = format!(
                    "{name} has {games}, but is free in {free} of the {rounds} rounds; `spare-rounds` {} adds rounds",
                    league.section("season")
                );
                return fail(missed.values().copied(), message);
            }
        }
        Ok(())
    }

    /// A rule that wants other pairings than the season has.
    pub(super) fn pairings(&self) -> Checked {
        let league = self.league;
        let all = Vec::from_iter(0..league.teams.len());
        for (position, count) in self.plain_counts().filter(|_| league.listed.is_none()) {
            let (Selection { teams, against, home, away, scopes, .. }, range) =
                (&count.matches, count.range);
            let [home, away] = [home, away].map(|list| list.as_ref().unwrap_or(&all));
            match (&count.of, against) {
                (Counted::Matches, None) if range.max == Some(0) && teams.len() == all.len() => {
                    let spans = &scopes[0].spans;
                    let is_barred = |&(a, b): &(usize, usize)| {
                        has(away, b)
                            && has(home, b)
                            && has(away, a)
                            && league.meetings_of(a, b).in_all[0] > 0
                            && spans.iter().any(|span| span.len() == league.rounds)
                    };
                    if let Some((a, b)) =
                        league.pairs_of(home, Venue::Home).into_iter().find(is_barred)
                    {
                        let (a, b) = (&league.teams[a].name, &league.teams[b].name);
                        return fail(
                            [position],
                            format!(
                                "the season has {a} and {b} meet; `never-meet` {} leaves a pair out",
                                league.section("season")
                            ),
                        );
                    }
                }
                (Counted::Games, Some(against)) if range.min > 0 => {
                    let is_apart = |&&team: &&usize| {
                        let strangers =
                            against.iter().filter(|&&other| !league.is_inside((team, other)));
                        !count.matches.scope_of(league, team).spans.is_empty()
                            && strangers.count() > 0
                            && against.iter().all(|&other| league.meetings(team, other) == 0)
                    };
                    if let Some(&team) = teams.iter().find(is_apart) {
                        let name = &league.teams[team].name;
                        return fail(
                            [position],
                            format!(
                                "{name} meets none of those teams; `crossover` {} adds games between divisions",
                                league.section("season")
                            ),
                        );
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Every match of a division is one home game and one away game in it.
    pub(super) fn games(&self) -> Checked {
        let league = self.league;
        for (position, rule) in self.plain_counts().filter(|_| league.is_round_robins()) {
            let (
                Selection { teams, against, venue, home: None, away: None, scopes, .. },
                Counted::Games,
                range,
            ) = (&rule.matches, &rule.of, rule.range)
            else {
                continue;
            };
            for (number, division) in league.divisions.iter().enumerate() {
                let chosen = division.teams.iter().filter(|&&team| has(teams, team)).count();
                let is_whole = chosen == division.teams.len()
                    && against
                        .as_ref()
                        .is_none_or(|all| division.teams.iter().all(|&team| has(all, team)));
                let (each, noun) = (if *venue == Venue::Any { 2 } else { 1 }, venue.game_noun());
                for span in scopes[number.min(scopes.len() - 1)].spans.iter().filter(|_| chosen > 0)
                {
                    let [least, most] = [0, 1].map(|end| {
                        span.iter()
                            .map(|&round| each * self.matches(number, round)[end])
                            .sum::<usize>()
                    });
                    let (teams, rounds) = (|| count(chosen, "team"), || words::rounds(span));
                    let message = match range.max {
                        _ if range.min > span.len() => {
                            format!("a team cannot have {} in {}", count(range.min, noun), rounds())
                        }
                        _ if chosen * range.min > most => {
                            format!(
                                "{} with at least {} each need {} in {}, but there is room for {most}",
                                teams(),
                                range.min,
                                count(chosen * range.min, noun),
                                rounds()
                            )
                        }
                        Some(max) if is_whole && chosen * max < least => {
                            format!(
                                "{} with at most {max} each can have {} in {}, but there are {least}",
                                teams(),
                                count(chosen * max, noun),
                                rounds()
                            )
                        }
                        _ => continue,
                    };
                    return fail([position], message);
                }
            }
        }
        Ok(())
    }
}

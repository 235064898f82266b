//! Rounds and matches that cannot find enough referees.

use super::{Checked, CountingChecks, fail};
use crate::league::clock::Narrowing;
use crate::league::requirement::{Absentee, Counted, ResolvedRule};
use crate::text::words::count;

impl CountingChecks<'_> {
    pub(super) fn referees_in_rounds(&self) -> Checked {
        let (league, listed) = (self.league, self.league.referees.len());
        let missed = self.absences(listed, |who| {
            if let Absentee::Referee(referee) = who { Some(*referee) } else { None }
        });
        let daily = self.least_daily_limit();
        for round in 0..league.rounds {
            let decided: usize = self
                .decided_in(round)
                .map(|(cell, _)| league.staffing(cell.home, cell.away).crew)
                .sum();
            let (duties, (each, limit)) =
                (decided.max(self.duties[round][0]), self.most_duties(round, daily));
            let needed = duties.div_ceil(each);
            let absent: Vec<usize> =
                missed.iter().filter_map(|rounds| rounds.get(&round).copied()).collect();
            if needed + absent.len() > listed {
                let pins = self
                    .decided_in(round)
                    .map(|pin| *pin.1)
                    .filter(|_| decided > self.duties[round][0]);
                let supply = match absent.len() {
                    away if away > 0 && needed <= listed => {
                        format!("{away} of the {listed} cannot work then")
                    }
                    _ => format!("the league has {listed}"),
                };
                let why = if each > 1 {
                    format!(" for its {duties} duties, at most {each} each")
                } else {
                    String::new()
                };
                let message = format!(
                    "round {} needs {}{why}, but {supply}",
                    round + 1,
                    count(needed, "referee")
                );
                return fail(pins.chain(absent).chain(limit), message);
            }
        }
        Ok(())
    }

    /// With the position of its rule.
    pub(super) fn least_daily_limit(&self) -> Option<(usize, usize)> {
        self.rules().filter_map(|(at, rule)| Some((self.daily_limit(rule)?, at))).min()
    }

    /// The most matches that a rule lets any referee work on any day.
    fn daily_limit(&self, rule: &ResolvedRule) -> Option<usize> {
        let (league, each_day) =
            (self.league, Narrowing { each_days: Some(1), ..Narrowing::default() });
        let ResolvedRule::Count(count) = rule else { return None };
        let (Counted::Duties { referees, each_team: false }, matches) = (&count.of, &count.matches)
        else {
            return None;
        };
        let counts_all = referees.len() == league.referees.len()
            && matches.teams.len() == league.teams.len()
            && !matches.narrows_pairs()
            && matches.scopes[0].is_season;
        count.range.max.filter(|_| counts_all && matches.by == each_day)
    }

    /// The most matches of a round that a referee works, and the rule that says so, if any.
    fn most_duties(&self, round: usize, daily: Option<(usize, usize)>) -> (usize, Option<usize>) {
        let by_the_day = daily.and_then(|(most, position)| {
            let timetable = self.league.timetable();
            let slots = &timetable.bookings[timetable.turns[round].slots.clone()];
            let days = slots.chunk_by(|a, b| a.day == b.day).count();
            slots.first()?.day.map(|_| ((most * days).max(1), Some(position)))
        });
        by_the_day.into_iter().fold((self.a_round[round].max(1), None), Ord::min)
    }

    /// A match, or all the meetings of a pair, must find enough referees.
    pub(super) fn referees_for_matches(&self) -> Checked {
        let (league, listed) = (self.league, self.league.referees.len());
        let crew = |(a, b)| league.staffing(a, b).crew;
        let pairing =
            |(a, b): (usize, usize)| format!("{} v {}", league.teams[a].name, league.teams[b].name);
        let certain = || league.pairings().filter(|&(a, b)| league.meetings_of(a, b).in_all[0] > 0);
        let Some(largest) = certain().max_by_key(|&pair| crew(pair)).filter(|&pair| crew(pair) > 0)
        else {
            return Ok(());
        };
        if crew(largest) > listed {
            return fail(
                [],
                format!(
                    "a match needs {}, but the league has {listed}",
                    count(crew(largest), "referee")
                ),
            );
        }
        for (position, rule) in self.rules() {
            let short = match rule {
                ResolvedRule::NoReturnMatch { referees, matches }
                    if referees.len() == listed && matches.is_all(league) =>
                {
                    let needed = |(a, b)| league.meetings_of(a, b).in_all[0] * crew((a, b));
                    certain().find(|&pair| needed(pair) > listed).map(|pair| {
                        format!("the meetings of {} need {} different referees, but the league has {listed}", pairing(pair), needed(pair))
                    })
                }
                ResolvedRule::Qualified { referees, matches, slack } if matches.is_all(league) => {
                    let mut reach: Vec<_> = referees
                        .iter()
                        .filter_map(|&r| Some(league.referees[r].quality? + slack))
                        .collect();
                    reach.sort_unstable();
                    let able = |(a, b)| {
                        listed - reach.partition_point(|&reach| Some(reach) < league.level(a, b))
                    };
                    certain().find(|&pair| able(pair) < crew(pair)).map(|pair| {
                        format!(
                            "{} needs {}, and the number qualified for it is {}",
                            pairing(pair),
                            count(crew(pair), "referee"),
                            able(pair)
                        )
                    })
                }
                _ => None,
            };
            short.map_or(Ok(()), |message| fail([position], message))?;
        }
        Ok(())
    }
}

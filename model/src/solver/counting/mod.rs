//! Faults that plain counting finds. Each is a proof that no schedule exists.

mod loads;

use std::collections::{BTreeMap, HashMap};

use crate::league::requirement::{Absentee, Cell, ResolvedRule, Spans, has};
use crate::league::{League, Venue};
use crate::text::words;
use crate::text::words::count;

/// Numbers that cannot add up.
pub(super) struct CountingProof {
    pub message: String,
    /// The rules that it rests on, by position.
    pub rules: Vec<usize>,
}

type Checked = Result<(), CountingProof>;

/// The hard rules of a league, and what is certain of each round.
struct CountingChecks<'a> {
    pub league: &'a League,
    rules: &'a [&'a ResolvedRule],
    /// By round, the referees needed at least, and at most.
    pub duties: Vec<[usize; 2]>,
    /// The decided matches, each with the position of its rule.
    decided: BTreeMap<Cell, usize>,
}

/// Numbers that cannot add up among all the hard rules, which prove the league infeasible.
pub(super) fn reason(league: &League) -> Option<String> {
    let hard: Vec<&ResolvedRule> =
        league.hard_requirements().map(|requirement| &requirement.rule).collect();
    proof(league, &hard).map(|proof| proof.message)
}

pub(super) fn proof(league: &League, rules: &[&ResolvedRule]) -> Option<CountingProof> {
    let checks = CountingChecks::new(league, rules);
    let checked = checks
        .decided_clashes()
        .and_then(|()| checks.referees_in_rounds())
        .and_then(|()| checks.referees_for_matches())
        .and_then(|()| checks.loads())
        .and_then(|()| checks.free_rounds())
        .and_then(|()| checks.games());
    checked.err()
}

fn fail(rules: impl IntoIterator<Item = usize>, message: String) -> Checked {
    Err(CountingProof { message, rules: rules.into_iter().collect() })
}

impl<'a> CountingChecks<'a> {
    fn new(league: &'a League, rules: &'a [&'a ResolvedRule]) -> Self {
        let mut checks = Self { league, rules, duties: Vec::new(), decided: BTreeMap::new() };
        let largest_crew = league.divisions.iter().map(|division| division.crew).max().unwrap_or(0);
        let duties = |round| match league.listed {
            Some(_) => [0, league.teams.len() / 2 * largest_crew],
            None => [0, 1].map(|end| {
                let each = |(number, division): (usize, &crate::league::resolved::Division)| {
                    checks.matches(number, round)[end] * division.crew
                };
                league.divisions.iter().enumerate().map(each).sum()
            }),
        };
        checks.duties = (0..league.rounds).map(duties).collect();
        for (position, rule) in rules.iter().enumerate() {
            if let ResolvedRule::Played(cell) = rule {
                checks.decided.insert(*cell, position);
            }
        }
        checks
    }

    pub fn rules(&self) -> impl Iterator<Item = (usize, &'a ResolvedRule)> + use<'a> {
        self.rules.iter().copied().enumerate()
    }

    /// The fewest and the most matches of a round robin in a round. Without spare rounds, every
    /// round is full.
    fn matches(&self, division: usize, round: usize) -> [usize; 2] {
        let division = &self.league.divisions[division];
        let (teams, rounds) = (division.teams.len(), division.rounds());
        let is_compact = rounds == division.legs.len() * (teams - 1 + teams % 2);
        if round < rounds { [if is_compact { teams / 2 } else { 0 }, teams / 2] } else { [0, 0] }
    }

    fn decided_in(&self, round: usize) -> impl Iterator<Item = (&Cell, &usize)> {
        self.decided.range(Cell::all_in(round))
    }

    fn decided_clashes(&self) -> Checked {
        let league = self.league;
        let (mut playing, mut working) = (HashMap::new(), HashMap::new());
        for (position, rule) in self.rules() {
            let (busy, cell, who) = match rule {
                ResolvedRule::Played(cell) => (
                    &mut playing,
                    *cell,
                    vec![
                        (cell.home, &league.teams[cell.home].name),
                        (cell.away, &league.teams[cell.away].name),
                    ],
                ),
                ResolvedRule::Appointed(cell, referee) => {
                    (&mut working, *cell, vec![(*referee, &league.referees[*referee].name)])
                }
                _ => continue,
            };
            for (number, name) in who {
                if let Some((other, earlier)) = busy
                    .insert((cell.round, number), (cell, position))
                    .filter(|known| known.0 != cell)
                {
                    let (first, second) = (league.match_words(other), league.match_words(cell));
                    return fail(
                        [earlier, position],
                        format!("{name} cannot have both {first} and {second}"),
                    );
                }
            }
        }
        Ok(())
    }

    /// By team, or by referee: each round missed, with the position of a rule that says so.
    fn absences(
        &self,
        count: usize,
        pick: impl Fn(&Absentee) -> Option<usize>,
    ) -> Vec<BTreeMap<usize, usize>> {
        let mut missed = vec![BTreeMap::new(); count];
        for (position, rule) in self.rules() {
            if let ResolvedRule::Absent { who, rounds, days } = rule
                && let Some(who) = pick(who)
            {
                let [whole, _] = self.league.rounds_missed(rounds, days);
                missed[who].extend(whole.into_iter().map(|round| (round, position)));
            }
        }
        missed
    }

    fn referees_in_rounds(&self) -> Checked {
        let (league, listed) = (self.league, self.league.referees.len());
        let missed = self.absences(listed, |who| {
            if let Absentee::Referee(referee) = who { Some(*referee) } else { None }
        });
        for round in 0..league.rounds {
            let decided: usize = self
                .decided_in(round)
                .map(|(cell, _)| league.staffing(cell.home, cell.away).crew)
                .sum();
            let needed = decided.max(self.duties[round][0]);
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
                return fail(
                    pins.chain(absent),
                    format!("round {} needs {}, but {supply}", round + 1, count(needed, "referee")),
                );
            }
        }
        Ok(())
    }

    /// A match, or all the meetings of a pair, must find enough referees.
    fn referees_for_matches(&self) -> Checked {
        let (league, listed) = (self.league, self.league.referees.len());
        let crew = |(a, b)| league.staffing(a, b).crew;
        let pairing =
            |(a, b): (usize, usize)| format!("{} v {}", league.teams[a].name, league.teams[b].name);
        let Some(largest) =
            league.pairings().max_by_key(|&pair| crew(pair)).filter(|&pair| crew(pair) > 0)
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
                ResolvedRule::NoReturnMatch { referees } if referees.len() == listed => {
                    let needed = |(a, b)| league.meetings(a, b) * crew((a, b));
                    league.pairings().find(|&pair| needed(pair) > listed).map(|pair| {
                        format!("the meetings of {} need {} different referees, but the league has {listed}", pairing(pair), needed(pair))
                    })
                }
                ResolvedRule::Qualified { referees, slack } => {
                    let mut reach: Vec<_> = referees
                        .iter()
                        .filter_map(|&r| Some(league.referees[r].quality? + slack))
                        .collect();
                    reach.sort_unstable();
                    let able = |(a, b)| {
                        listed - reach.partition_point(|&reach| Some(reach) < league.level(a, b))
                    };
                    league.pairings().find(|&pair| able(pair) < crew(pair)).map(|pair| {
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

    fn free_rounds(&self) -> Checked {
        let league = self.league;
        let missed = self.absences(league.teams.len(), |who| {
            if let Absentee::Team(team) = who { Some(*team) } else { None }
        });
        for (team, missed) in missed.iter().enumerate().filter(|(_, missed)| !missed.is_empty()) {
            let rounds = league.divisions[league.teams[team].division].rounds();
            let (games, free) = (league.games_of(team), rounds - missed.range(..rounds).count());
            if games > free {
                let (name, games) = (&league.teams[team].name, count(games, "game"));
                let message = format!(
                    "{name} has {games}, but is free in {free} of the {rounds} rounds; `spare-rounds` under [season] adds rounds"
                );
                return fail(missed.values().copied(), message);
            }
        }
        Ok(())
    }

    /// Every match of a division is one home game and one away game in it.
    fn games(&self) -> Checked {
        let league = self.league;
        for (position, rule) in self.rules().filter(|_| league.listed.is_none()) {
            let ResolvedRule::Games { teams, against, venue, spans, range } = rule else {
                continue;
            };
            for (number, division) in league.divisions.iter().enumerate() {
                let chosen = division.teams.iter().filter(|&&team| has(teams, team)).count();
                let is_whole = chosen == division.teams.len()
                    && division.teams.iter().all(|&team| has(against, team));
                let (each, noun) = (if *venue == Venue::Any { 2 } else { 1 }, venue.game_noun());
                for span in spans[number].iter().filter(|_| chosen > 0) {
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

/// Some of the spans, no two of which share a round.
fn disjoint(spans: &Spans) -> impl Iterator<Item = &Vec<usize>> {
    let mut last = None;
    spans.iter().filter(move |span| {
        let is_later = span.first().copied() > last;
        if is_later {
            last = span.last().copied();
        }
        is_later
    })
}

//! Faults that plain counting finds. Each is a proof that no schedule exists.

mod clock;
mod loads;
mod room;

use std::collections::{BTreeMap, HashMap};

use crate::league::requirement::{Absentee, Cell, Range, ResolvedRule, Spans, has};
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
    /// By round, the most matches that one referee can work.
    a_round: Vec<usize>,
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
        .and_then(|()| checks.decided_overlaps())
        .and_then(|()| checks.referees_in_rounds())
        .and_then(|()| checks.referees_for_matches())
        .and_then(|()| checks.loads())
        .and_then(|()| checks.free_rounds())
        .and_then(|()| checks.games())
        .and_then(|()| checks.pairings())
        .and_then(|()| checks.grounds())
        .and_then(|()| checks.slots())
        .and_then(|()| checks.split_counts());
    checked.err()
}

fn fail(rules: impl IntoIterator<Item = usize>, message: String) -> Checked {
    Err(CountingProof { message, rules: rules.into_iter().collect() })
}

impl<'a> CountingChecks<'a> {
    fn new(league: &'a League, rules: &'a [&'a ResolvedRule]) -> Self {
        let mut checks = Self {
            league,
            rules,
            duties: Vec::new(),
            a_round: clock::duties_a_round(league),
            decided: BTreeMap::new(),
        };
        let largest_crew = league.divisions.iter().map(|division| division.crew).max().unwrap_or(0);
        let is_round_robins = league.is_round_robins();
        let duties = |round| match is_round_robins {
            false => [0, league.teams.len() / 2 * largest_crew],
            true => [0, 1].map(|end| {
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
                ResolvedRule::Appointed(cell, referee) if league.duties_per_round == 1 => {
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
            if let ResolvedRule::Absent { who, when } = rule
                && let Some(who) = pick(who)
            {
                let [whole, _] = self.league.rounds_missed(when);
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
            let (duties, each) = (decided.max(self.duties[round][0]), self.a_round[round].max(1));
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
                return fail(pins.chain(absent), message);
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
                ResolvedRule::NoReturnMatch { referees } if referees.len() == listed => {
                    let needed = |(a, b)| league.meetings_of(a, b).in_all[0] * crew((a, b));
                    certain().find(|&pair| needed(pair) > listed).map(|pair| {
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

    fn free_rounds(&self) -> Checked {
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
                    "{name} has {games}, but is free in {free} of the {rounds} rounds; `spare-rounds` under [season] adds rounds"
                );
                return fail(missed.values().copied(), message);
            }
        }
        Ok(())
    }

    /// A rule that wants other pairings than the season has.
    fn pairings(&self) -> Checked {
        let league = self.league;
        for (position, rule) in self.rules().filter(|_| league.listed.is_none()) {
            match rule {
                ResolvedRule::Matches { home, away, spans, range: Range { max: Some(0), .. } } => {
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
                                "the season has {a} and {b} meet; `never-meet` under [season] leaves a pair out"
                            ),
                        );
                    }
                }
                ResolvedRule::Games { teams, against, spans, range, .. } if range.min > 0 => {
                    let is_apart = |&&team: &&usize| {
                        let strangers =
                            against.iter().filter(|&&other| !league.is_inside((team, other)));
                        !spans[league.teams[team].division].is_empty()
                            && strangers.count() > 0
                            && against.iter().all(|&other| league.meetings(team, other) == 0)
                    };
                    if let Some(&team) = teams.iter().find(is_apart) {
                        let name = &league.teams[team].name;
                        return fail(
                            [position],
                            format!(
                                "{name} meets none of those teams; `crossover` under [season] adds games between divisions"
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
    fn games(&self) -> Checked {
        let league = self.league;
        for (position, rule) in self.rules().filter(|_| league.is_round_robins()) {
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

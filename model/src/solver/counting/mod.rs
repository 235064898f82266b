//! Faults that plain counting finds. Each is a proof that no schedule exists.

mod clock;
mod days;
mod loads;
mod referees;
mod room;
mod teams;

use std::collections::{BTreeMap, HashMap};

use crate::league::League;
use crate::league::clock::Narrowing;
use crate::league::requirement::{Absentee, Cell, Count, ResolvedRule, Spans};

/// Numbers that cannot add up.
pub(super) struct CountingProof {
    pub message: String,
    /// The rules that it rests on, by position.
    pub rules: Vec<usize>,
}

type Checked = Result<(), CountingProof>;
type Check = fn(&CountingChecks<'_>) -> Checked;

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
    // The counts take it that each match has a round of its own, within its leg.
    if !league.unordered.is_empty() || league.roundless().next().is_some() {
        return None;
    }
    let checks = CountingChecks::new(league, rules);
    // These count by rounds as drawn, and most of them count on every place being filled.
    let (is_by_rounds, is_filled) = (league.timetable().is_by_rounds, league.vacancies.each == 0);
    let list: [(bool, Check); 13] = [
        (!league.forgives_past, |it| it.decided_clashes()),
        (!league.forgives_past, |it| it.decided_overlaps()),
        (!league.forgives_past && !is_by_rounds, |it| it.days_taken()),
        (is_by_rounds && is_filled && !league.forgives_past, |it| it.referees_in_rounds()),
        (is_filled && !league.forgives_past, |it| it.referees_on_days()),
        (is_filled, |it| it.referees_for_matches()),
        (is_by_rounds && is_filled && !league.forgives_past, |it| it.loads()),
        (true, |it| it.free_rounds()),
        (is_by_rounds, |it| it.games()),
        (is_by_rounds, |it| it.pairings()),
        (is_by_rounds && !league.forgives_past, |it| it.grounds()),
        (is_by_rounds && !league.forgives_past, |it| it.slots()),
        (is_by_rounds && is_filled, |it| it.split_counts()),
    ];
    list.into_iter().filter(|check| check.0).try_for_each(|(_, check)| check(&checks)).err()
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
            if let ResolvedRule::Played(cell) = rule
                && !league.may_lapse(*cell)
            {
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

    /// The counts that go by teams and rounds alone, each with its position.
    fn plain_counts(&self) -> impl Iterator<Item = (usize, &'a Count)> + use<'a> {
        self.rules().filter_map(|(position, rule)| match rule {
            ResolvedRule::Count(count)
                if count.matches.by == Narrowing::default() && count.matches.stages.is_none() =>
            {
                Some((position, &**count))
            }
            _ => None,
        })
    }

    fn decided_in(&self, round: usize) -> impl Iterator<Item = (&Cell, &usize)> {
        self.decided.range(Cell::all_in(round))
    }

    fn decided_clashes(&self) -> Checked {
        let league = self.league;
        let (mut playing, mut working) = (HashMap::new(), HashMap::new());
        for (position, rule) in self.rules() {
            let (busy, cell, who) = match rule {
                ResolvedRule::Played(cell) if !league.may_lapse(*cell) => (
                    &mut playing,
                    *cell,
                    vec![
                        (cell.home, &league.teams[cell.home].name),
                        (cell.away, &league.teams[cell.away].name),
                    ],
                ),
                ResolvedRule::Appointed(cell, referee)
                    if league.duties_per_round == 1
                        && league.timetable().is_by_rounds
                        && !league.may_lapse(*cell) =>
                {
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
                let whole = self.league.rounds_missed(self.league.timetable(), when);
                missed[who].extend(whole.into_iter().map(|round| (round, position)));
            }
        }
        missed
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

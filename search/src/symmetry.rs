//! Detection of interchangeable values (Freuder, 1991): teams, referees and slots that a problem
//! cannot tell apart. Without an order on them a proof repeats itself for every permutation.
//!
//! Two are interchangeable when swapping them gives the very same problem. That is tested by
//! writing each constraint out as a list of numbers, with and without the swap, and comparing.

use rustc_hash::FxHashMap;

use crate::presolve::SlotDomains;
use crate::problem::{
    Cells, Constraint, ConstraintKind, Cost, Gap, Load, Matrix, Pair, Party, Problem, Referee,
    Slot, SlotId, Team, Timetable, Who,
};

/// Orders that some optimal schedule keeps.
#[derive(Clone, Debug, Default)]
pub(super) struct Symmetry {
    pub pivot: Team,
    /// The pivot meets the first of each two before it meets the second.
    pub teams_in_order: Vec<[Team; 2]>,
    /// Each two referees may be put in either order.
    pub referees_in_order: Vec<[Referee; 2]>,
    /// So may each two slots, such as two courts at one time.
    pub slots_in_order: Vec<[SlotId; 2]>,
}

#[derive(Clone, Copy)]
struct Swap {
    teams: [Team; 2],
    referees: [Referee; 2],
}

const NO_SWAP: Swap = Swap { teams: [0, 0], referees: [0, 0] };

impl Symmetry {
    /// It gives up after writing `effort` numbers; missing a symmetry only costs time.
    pub fn of(problem: &Problem, effort: usize) -> Self {
        let mut tester = Tester { problem, original: None, written: 0, effort };
        let referees = classes(problem.referees, |referees| {
            tester.leaves_unchanged(Swap { referees, ..NO_SWAP })
        });
        let mut teams =
            classes(problem.teams, |teams| tester.leaves_unchanged(Swap { teams, ..NO_SWAP }));
        // The pivot leaves its class, so it is taken from the smallest.
        teams.sort_by_key(Vec::len);
        let pivot = teams.first_mut().map_or(0, |class| class.remove(0));
        let meets_pivot = |team: Team| {
            problem
                .games
                .iter()
                .any(|game| [(pivot, team), (team, pivot)].contains(&(game.home, game.away)))
        };
        teams.retain(|class| {
            class.len() > 1 && problem.skip_cost.is_none() && meets_pivot(class[0])
        });
        let in_order = |classes: Vec<Vec<usize>>| {
            classes.iter().flat_map(|c| c.windows(2).map(|two| [two[0], two[1]])).collect()
        };
        let slots = problem.timetable.as_ref().map(|timetable| alike_slots(problem, timetable));
        Self {
            pivot,
            teams_in_order: in_order(teams),
            referees_in_order: in_order(referees),
            slots_in_order: slots.unwrap_or_default(),
        }
    }
}

/// Slots of one round, moment and site that lie in the same domains and the same sets, each with the next such.
fn alike_slots(problem: &Problem, timetable: &Timetable) -> Vec<[SlotId; 2]> {
    let mut marks: Vec<Vec<usize>> = vec![Vec::new(); timetable.slots.len()];
    let mut next_mark = problem.constraints.len();
    for list in SlotDomains::new(problem, timetable).lists {
        list.iter().for_each(|&slot| marks[slot].push(next_mark));
        next_mark += 1;
    }
    for (number, constraint) in problem.constraints.iter().enumerate() {
        let (sets, are_alike): (Vec<&Vec<SlotId>>, bool) = match &constraint.kind {
            ConstraintKind::Slots { sets, .. } => (sets.iter().collect(), true),
            ConstraintKind::Links { links, .. } => (links.iter().flatten().collect(), false),
            ConstraintKind::Spread { load: Load::Selected { slots, .. }, .. } => {
                (slots.iter().collect(), false)
            }
            _ => continue,
        };
        for set in sets {
            // Two slots that a constraint limits one by one may swap their sets too.
            let mark = if are_alike && set.len() == 1 { number } else { next_mark };
            set.iter().for_each(|&slot| marks[slot].push(mark));
            next_mark += 1;
        }
    }
    let (mut latest, mut alike) = (FxHashMap::default(), Vec::new());
    for (slot, mut marks) in marks.into_iter().enumerate() {
        marks.sort_unstable();
        alike.extend(
            latest.insert((marks, timetable.slots[slot]), slot).map(|earlier| [earlier, slot]),
        );
    }
    alike
}

fn classes(count: usize, mut interchangeable: impl FnMut([usize; 2]) -> bool) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for member in 0..count {
        match classes.iter_mut().find(|class| interchangeable([class[0], member])) {
            Some(class) => class.push(member),
            None => classes.push(vec![member]),
        }
    }
    classes
}

struct Tester<'a> {
    problem: &'a Problem,
    original: Option<Vec<Vec<Cost>>>,
    written: usize,
    effort: usize,
}

impl Tester<'_> {
    fn leaves_unchanged(&mut self, swap: Swap) -> bool {
        if self.written > self.effort
            || !swap.keeps_costs(self.problem)
            || !swap.keeps_offers(self.problem)
        {
            return false;
        }
        let swapped = swap.write(self.problem);
        self.written += swapped.iter().map(|record| record.len() + 8).sum::<usize>();
        *self.original.get_or_insert_with(|| NO_SWAP.write(self.problem)) == swapped
    }
}

fn swapped([a, b]: [usize; 2], index: usize) -> usize {
    if index == a || index == b { a + b - index } else { index }
}

/// A list of numbers in which every part starts with its length, so that no two differ only in
/// where their parts end.
#[derive(Clone, Default)]
struct Record(Vec<Cost>);

impl Record {
    fn list(mut self, items: impl IntoIterator<Item = usize>) -> Self {
        let start = self.0.len();
        self.0.push(0);
        self.0.extend(items.into_iter().map(|item| item as Cost));
        self.0[start] = (self.0.len() - start) as Cost;
        self
    }

    fn set(mut self, items: impl IntoIterator<Item = usize>) -> Self {
        let start = self.0.len() + 1;
        self = self.list(items);
        self.0[start..].sort_unstable();
        self
    }

    fn spans(self, spans: &[Vec<usize>]) -> Self {
        spans
            .iter()
            .fold(self.list([spans.len()]), |record, span| record.list(span.iter().copied()))
    }
}

impl Swap {
    fn team(self, team: Team) -> Team {
        swapped(self.teams, team)
    }

    fn pair(self, (home, away): Pair) -> Pair {
        (self.team(home), self.team(away))
    }

    fn keeps_costs(self, problem: &Problem) -> bool {
        let costs = &problem.costs;
        let pairs = || (0..problem.teams).flat_map(|a| (0..problem.teams).map(move |b| (a, b)));
        let keeps = |matrix: &Option<Matrix>| {
            matrix.as_ref().is_none_or(|m| pairs().all(|pair| m[pair] == m[self.pair(pair)]))
        };
        let keeps_duty = |(&pair, by_referee): (&Pair, &Vec<Cost>)| {
            (0..problem.referees).all(|referee| {
                by_referee[referee] == costs.duty(swapped(self.referees, referee), self.pair(pair))
            })
        };
        costs.duties.iter().all(keeps_duty)
            && [&costs.team_travel, &costs.referee_tour, &costs.carry_over].into_iter().all(keeps)
            && costs.matches.iter().all(|(&(pair, round), cost)| {
                costs.matches.get(&(self.pair(pair), round)).unwrap_or(&0) == cost
            })
    }

    fn keeps_offers(self, problem: &Problem) -> bool {
        let Some(timetable) = &problem.timetable else { return true };
        let offer = |(home, away): Pair| timetable.offer_of[home * problem.teams + away];
        let pairs = problem.games.iter().flat_map(|game| {
            let ways = [(game.home, game.away), (game.away, game.home)];
            ways.into_iter().take(1 + usize::from(game.either_venue))
        });
        // A slot that is at a team's own site stays there when the teams swap.
        let stays = |slot: &Slot| slot.site.is_none_or(|site| self.team(site) == site);
        pairs.into_iter().all(|pair| offer(pair) == offer(self.pair(pair)))
            && timetable.slots.iter().all(stays)
            && (timetable.exceptions.iter()).all(|(&(pair, round), slots)| {
                timetable.exceptions.get(&(self.pair(pair), round)) == Some(slots)
            })
    }

    fn write(self, problem: &Problem) -> Vec<Vec<Cost>> {
        let games = problem.games.iter().map(|game| {
            let (record, teams) = (
                Record::default().list([0, game.crew, usize::from(game.either_venue)]),
                [game.home, game.away].map(|t| self.team(t)),
            );
            if game.either_venue { record.set(teams) } else { record.list(teams) }
        });
        let divisions = problem.divisions.iter().enumerate();
        let divisions = divisions.map(|(number, d)| {
            Record::default().list([1, number]).set(d.teams.iter().map(|&t| self.team(t)))
        });
        let mut records: Vec<Record> = games.chain(divisions).collect();
        for (number, constraint) in problem.constraints.iter().enumerate() {
            records.extend(self.constraint(problem, number, constraint));
        }
        let mut records: Vec<Vec<Cost>> = records.into_iter().map(|record| record.0).collect();
        records.sort_unstable();
        records
    }

    fn constraint(self, problem: &Problem, number: usize, constraint: &Constraint) -> Vec<Record> {
        let teams = |teams: &[Team]| teams.iter().map(|&team| self.team(team)).collect::<Vec<_>>();
        let crew = |referees: &[Referee]| {
            referees.iter().map(|&r| swapped(self.referees, r)).collect::<Vec<_>>()
        };
        let pairs = |pairs: &[Pair]| {
            pairs
                .iter()
                .map(|&pair| self.pair(pair))
                .map(|(h, a)| h * problem.teams + a)
                .collect::<Vec<_>>()
        };
        let cells = |record: Record, cells: &Cells| {
            record.set(pairs(&cells.pairs)).list(cells.rounds.clone())
        };
        let who = |record: Record, who: &Who| match who {
            Who::Anyone => record.list([0]),
            Who::Teams(t) => record.list([1]).set(teams(t)),
            Who::Referees(referees, role) => record.list([2]).list(*role).set(crew(referees)),
            Who::Player(referee, team) => {
                record.list([3]).list([crew(&[*referee])[0], self.team(*team)])
            }
        };
        let head = |numbers: &[usize]| {
            Record(vec![-1, constraint.penalty.unwrap_or(-1)]).list(numbers.to_vec())
        };
        let record = match &constraint.kind {
            ConstraintKind::Matches { pairs: p, spans, limits } => {
                head(&[0, limits.min, limits.max]).set(pairs(p)).spans(spans)
            }
            ConstraintKind::GameWindows { team, pairs: p, length, limits } => {
                head(&[1, self.team(*team), *length, limits.min, limits.max]).set(pairs(p))
            }
            ConstraintKind::Breaks { teams: t, venue, spans, limits } => {
                head(&[2, *venue as usize, limits.min, limits.max]).set(teams(t)).spans(spans)
            }
            ConstraintKind::Venues { teams: t, rounds, same } => {
                head(&[3, usize::from(*same)]).set(teams(t)).list(rounds.clone())
            }
            ConstraintKind::VenueBlocks { team, blocks } => {
                head(&[4, self.team(*team)]).spans(blocks)
            }
            ConstraintKind::NoTrip { team, from, to } => {
                head(&[5, self.team(*team)]).set(teams(from)).set(teams(to))
            }
            ConstraintKind::Separation { teams: t, min } => head(&[6, *min]).set(teams(t)),
            ConstraintKind::MeetInBoth { teams: t, rounds } => {
                head(&[7]).set(teams(t)).set(*rounds)
            }
            ConstraintKind::Implies { when, then, required } => {
                cells(cells(head(&[8, usize::from(*required)]), when), then)
            }
            ConstraintKind::Balance { teams: t, venue, rounds, max } => {
                head(&[9, *venue as usize, *max]).set(teams(t)).list(rounds.clone())
            }
            ConstraintKind::BreakRun { team, rounds, max } => {
                head(&[10, self.team(*team), *max]).list(rounds.clone())
            }
            ConstraintKind::Budget { weights, .. } => {
                let record = |&((pair, round), weight): &(_, Cost)| {
                    head(&[11, number, round, weight as usize]).set(pairs(&[pair]))
                };
                return weights.iter().map(record).collect();
            }
            ConstraintKind::Duties { referees, pairs: p, spans, limits } => {
                head(&[12, limits.min, limits.max]).set(crew(referees)).set(pairs(p)).spans(spans)
            }
            ConstraintKind::DutiesAt { referees, matches, max } => {
                let cell =
                    |&(pair, round): &(Pair, usize)| pairs(&[pair])[0] * problem.rounds + round;
                head(&[15, *max]).set(crew(referees)).set(matches.iter().map(cell))
            }
            ConstraintKind::Crew { pairs: p, referees, limits } => {
                head(&[13, limits.min, limits.max]).set(crew(referees)).set(pairs(p))
            }
            ConstraintKind::Slots { who: w, pairs: p, sets, limits } => {
                let record = who(head(&[16, limits.min, limits.max, usize::from(p.is_some())]), w);
                record.set(pairs(p.as_deref().unwrap_or(&[]))).spans(sets)
            }
            ConstraintKind::Gaps { who: w, gap, limits } => {
                let (kind, minutes) = match *gap {
                    Gap::Shorter(minutes) => (0, minutes),
                    Gap::AtLeast(minutes) => (1, minutes),
                    Gap::Minutes => (2, 0),
                    Gap::Move => (3, 0),
                    Gap::QuickMove(minutes) => (4, minutes),
                };
                who(head(&[17, kind, minutes as usize, limits.min, limits.max]), w)
            }
            ConstraintKind::Partners { referees, apart, limits } => {
                let head = head(&[18, usize::from(*apart), limits.min, limits.max]);
                return referees.iter().map(|two| head.clone().set(crew(two))).collect();
            }
            ConstraintKind::RoundsOff { referees, role, rounds } => {
                head(&[19, *rounds]).list(*role).set(crew(referees))
            }
            ConstraintKind::Spread { referees, load, .. } => {
                let loads = |&referee: &Referee| {
                    let loads = (0..problem.teams).map(|host| match load {
                        Load::Matches | Load::Selected { .. } => 1,
                        Load::PerGround(km) | Load::PerSite(km) => {
                            km[(referee, self.team(host))] as usize
                        }
                    });
                    let record = head(&[14, number, swapped(self.referees, referee)]).list(loads);
                    match load {
                        Load::Selected { pairs: Some(p), .. } => record.set(pairs(p)),
                        Load::PerSite(km) => {
                            let others = problem.teams..km.columns();
                            record.list(others.map(|site| km[(referee, site)] as usize))
                        }
                        _ => record,
                    }
                };
                return referees.iter().map(loads).collect();
            }
            ConstraintKind::Links { first, second, links, required } => {
                let party = |record: Record, party: &Party| {
                    let record = who(record, &party.who()).list([party.pairs.is_some().into()]);
                    record.set(pairs(party.pairs.as_deref().unwrap_or(&[])))
                };
                let record = party(party(head(&[20, usize::from(*required)]), first), second);
                record.spans(links.as_flattened())
            }
            ConstraintKind::Route { who: w, km } => {
                let sites = || (0..km.columns()).map(|site| self.team(site));
                let legs = sites().flat_map(|from| sites().map(move |to| km[(from, to)] as usize));
                who(head(&[21]), w).list(legs)
            }
        };
        vec![record]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::random::{Size, each_schedule, planted_timetable};
    use crate::problem::{Costs, Placed, Solution};

    /// Each rule is tried alone, since two seldom leave any symmetry.
    #[test]
    fn a_swap_keeps_the_cost_of_every_schedule() {
        let mut swaps = [0; 3];
        for seed in 0..400 {
            let (whole, mut schedules) = (planted_timetable(seed, Size::Tiny).0, Vec::new());
            each_schedule(&whole, usize::MAX, &mut |solution| {
                schedules.push(solution.clone());
                true
            });
            for rule in whole.constraints.iter().filter(|rule| rule.kind.needs_timetable()) {
                let constraints = vec![Constraint { kind: rule.kind.clone(), penalty: Some(1) }];
                let problem = Problem { constraints, costs: Costs::default(), ..whole.clone() };
                let found = Symmetry::of(&problem, usize::MAX);
                let kinds = [found.teams_in_order, found.referees_in_order, found.slots_in_order];
                for (kind, &two) in (0..3).flat_map(|at| kinds[at].iter().map(move |two| (at, two)))
                {
                    let swap = |own, index| if own == kind { swapped(two, index) } else { index };
                    let image = |placed: &Placed| Placed {
                        crew: placed.crew.iter().map(|&referee| swap(1, referee)).collect(),
                        slot: swap(2, placed.slot),
                        ..Placed::new(placed.round, (swap(0, placed.home), swap(0, placed.away)))
                    };
                    for solution in schedules.iter().step_by(1 + schedules.len() / 20) {
                        let other =
                            Solution { matches: solution.matches.iter().map(image).collect() };
                        assert_eq!(
                            problem.evaluate(solution),
                            problem.evaluate(&other),
                            "seed {seed}"
                        );
                    }
                    swaps[kind] += 1;
                }
            }
        }
        assert!(swaps.iter().all(|&count| count > 20), "{swaps:?}");
    }
}

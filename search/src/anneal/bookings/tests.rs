//! Links in a league too large for anything but annealing.

use std::sync::Arc;

use matchday_core::portfolio::Status;

use crate::problem::{
    Constraint, ConstraintKind, Cost, Division, Game, Gap, Limits, Links, Moment, Offer, Party,
    Person, Problem, Slot, SlotId, Timetable, Who,
};
use crate::{Settings, Strategy, solve};

const TEAMS: usize = 40;
const ROUNDS: usize = 18;
const GROUNDS: usize = 5;
const STARTS: usize = 4;

fn slots_where(problem: &Problem, is_in: impl Fn(Moment) -> bool) -> Vec<SlotId> {
    let slots = &problem.timetable.as_ref().unwrap().slots;
    (0..slots.len()).filter(|&slot| is_in(slots[slot].moment)).collect()
}

fn require(problem: &mut Problem, kind: ConstraintKind) {
    problem.constraints.push(Constraint { kind, penalty: None });
}

/// Four divisions share five grounds of two courts, and every match has one of the referees.
fn league(referees: usize) -> Problem {
    let mut timetable = Timetable { duties_per_round: 3, ..Timetable::default() };
    timetable.offers = vec![Offer { slots: vec![Vec::new(); ROUNDS], roles: Vec::new() }; GROUNDS];
    for (round, ground) in (0..ROUNDS).flat_map(|r| (0..GROUNDS).map(move |ground| (r, ground))) {
        for at in 0..2 * STARTS {
            let start = Some(60 * (at / 2) as Cost);
            let moment = Moment { day: round as i64, start, ground, minutes: 60 };
            timetable.offers[ground].slots[round].push(timetable.slots.len());
            timetable.slots.push(Slot { round, moment, site: None });
        }
    }
    timetable.offer_of = (0..TEAMS * TEAMS).map(|at| (at / TEAMS % GROUNDS) as u32).collect();
    let courts = (0..timetable.slots.len()).map(|slot| vec![slot]).collect();
    let timetable = Some(Arc::new(timetable));
    let mut problem =
        Problem { teams: TEAMS, rounds: ROUNDS, referees, timetable, ..Problem::default() };
    for teams in Vec::from_iter(0..TEAMS).chunks(10) {
        problem.games.extend(Game::round_robin(teams, 2, 1));
        let phases = vec![0..ROUNDS / 2, ROUNDS / 2..ROUNDS];
        problem.divisions.push(Division { teams: teams.to_vec(), phases, mirrors: Vec::new() });
    }
    let time = |at: usize| ((at / STARTS) as i64, Some(60 * (at % STARTS) as Cost));
    let times =
        (0..ROUNDS * STARTS).map(|at| slots_where(&problem, |m| (m.day, m.start) == time(at)));
    let everyone = Who::Referees((0..referees).collect(), None);
    for (who, sets) in [(Who::Anyone, courts), (everyone, times.collect())] {
        let limits = Limits::at_most(1);
        require(&mut problem, ConstraintKind::Slots { who, pairs: None, sets, limits });
    }
    problem
}

/// Each day at each ground, linked to itself.
fn outings(problem: &Problem) -> Links {
    let outing = |at: usize| {
        let place = ((at / GROUNDS) as i64, at % GROUNDS);
        [0, 1].map(|_| slots_where(problem, |moment| (moment.day, moment.ground) == place))
    };
    (0..ROUNDS * GROUNDS).map(outing).collect()
}

fn link(problem: &mut Problem, people: [Person; 2], links: &Links, required: bool) {
    let [first, second] = people.map(|person| Party { person, pairs: None });
    require(problem, ConstraintKind::Links { first, second, links: links.clone(), required });
}

/// A coach of two teams needs an hour between two grounds.
fn add_coaches(problem: &mut Problem, count: usize) {
    let mut moments =
        Vec::from_iter(problem.timetable.iter().flat_map(|t| &t.slots).map(|s| s.moment));
    moments.dedup();
    let clashes = |own: Moment| {
        let is_near = |other: Moment| {
            let apart = (own.start.unwrap() - other.start.unwrap()).abs();
            own.day == other.day && apart <= if own.ground == other.ground { 0 } else { 60 }
        };
        [slots_where(problem, |other| other == own), slots_where(problem, is_near)]
    };
    let links: Links = moments.into_iter().map(clashes).collect();
    for team in 0..count {
        link(problem, [3 * team, (3 * team + 11) % TEAMS].map(Person::Team), &links, false);
    }
}

fn add_cars(problem: &mut Problem, count: usize) {
    let links = outings(problem);
    for referee in 0..2 * count {
        link(problem, [referee, referee ^ 1].map(|r| Person::Referee(r, None)), &links, true);
    }
}

#[track_caller]
fn assert_scheduled(problem: &Problem, work: u64) {
    for seed in 0..2 {
        let (strategy, work_limit, deterministic) = (Strategy::Annealing, Some(work), true);
        let settings =
            Settings { strategy, seed, work_limit, deterministic, ..Settings::default() };
        let outcome = solve(problem, &settings);
        assert_eq!((outcome.status, outcome.faults), (Status::Optimal, Vec::new()), "seed {seed}");
    }
}

#[test]
fn shared_coaches_and_cars_leave_a_schedule_in_reach() {
    let mut problem = league(14);
    add_coaches(&mut problem, 12);
    add_cars(&mut problem, 4);
    let (who, limits) = (Who::Referees((0..14).collect(), None), Limits::at_most(0));
    require(&mut problem, ConstraintKind::Gaps { who, gap: Gap::Move, limits });
    assert_scheduled(&problem, 10_000_000);
}

#[test]
fn duty_teams_work_where_they_play() {
    let mut problem = league(TEAMS);
    add_coaches(&mut problem, 8);
    let (links, times) = (outings(&problem), problem.constraints[1].kind.clone());
    let ConstraintKind::Slots { sets, limits, .. } = times else { unreachable!() };
    for team in 0..TEAMS {
        let pairs = problem.games.iter().map(|game| (game.home, game.away));
        let mut pairs = Vec::from_iter(pairs.filter(|pair| pair.0 == team || pair.1 == team));
        pairs.sort_unstable();
        let first = Party { person: Person::Referee(team, None), pairs: None };
        let second = Party { person: Person::Anyone, pairs: Some(pairs) };
        let links = links.clone();
        require(&mut problem, ConstraintKind::Links { first, second, links, required: true });
        let (who, sets) = (Who::Player(team, team), sets.clone());
        require(&mut problem, ConstraintKind::Slots { who, pairs: None, sets, limits });
    }
    assert_scheduled(&problem, 100_000_000);
}

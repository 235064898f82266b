//! The lowering, the search, the counting faults, relaxation and repair, held against the scorer.

use crate::solver::budget::Budget;
use matchday_core::portfolio::Status;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::judge::Judge;
use super::{rank, settings};
use crate::ErrorKind;
use crate::instance::Instance;
use crate::league::tests::enumerate::{any_schedule, every_schedule};
use crate::league::tests::random::{
    Random, costly_league, larger_league, refereed_league, tiny_league,
};
use crate::league::{League, LeagueBuilder, Unavailable};
use crate::schedule::{Cost, Match, Repair, Schedule, Score};
use crate::solver::{Outcome, Solver, counting, explain};
use matchday_search as search;

/// `MATCHDAY_LEAGUES=5000 cargo test` makes a longer hunt.
pub(super) fn seeds(usual: u64) -> impl ParallelIterator<Item = u64> {
    let asked = std::env::var("MATCHDAY_LEAGUES").ok().and_then(|count| count.parse().ok());
    (0..asked.unwrap_or(usual)).into_par_iter()
}

/// The cost of a schedule that is valid with nothing excused.
pub(super) fn valid_cost(score: &Score) -> Option<Cost> {
    (score.is_valid() && score.excused == 0).then_some(score.objective)
}

#[test]
fn the_problem_prices_a_schedule_as_the_scorer_does() {
    let valid = seeds(800).filter(|&seed| {
        let written =
            [tiny_league, larger_league, larger_league, costly_league][seed as usize % 4](seed);
        let league = written.clone().build().unwrap();
        let Some(schedule) = any_schedule(&league, &mut Random::seed_from_u64(seed)) else {
            return false;
        };
        let lowered = match league.lower() {
            Err(error) if seed % 4 == 3 && error.kind() == ErrorKind::Limit => return false,
            lowered => lowered.unwrap(),
        };
        let solution = league.solution_of(&schedule).unwrap();
        let score = league.score(&league.schedule_of(&solution)).unwrap();
        let priced = lowered.problem.evaluate(&solution).map(|cost| lowered.cost(cost));
        assert_eq!(priced, valid_cost(&score), "seed {seed}\n{}", written.to_toml());
        assert!(!score.is_valid() || counting::reason(&league).is_none(), "seed {seed}");
        score.is_valid()
    });
    assert!(valid.count() > 100);
}

#[test]
fn a_written_league_reads_back_the_same() {
    seeds(100).for_each(|seed| {
        let (written, mut random) = (larger_league(seed), Random::seed_from_u64(seed));
        let (read, built) =
            (League::from_toml(&written.to_toml()).unwrap(), written.build().unwrap());
        let figures = |league: &League, schedule: &Schedule| {
            league.score(schedule).map(|score| (score.violations, score.parts))
        };
        if let Some(schedule) = any_schedule(&built, &mut random) {
            assert_eq!(figures(&read, &schedule), figures(&built, &schedule), "seed {seed}");
        }
    });
}

#[test]
fn counting_never_rules_out_a_league_that_has_a_schedule() {
    let counted = seeds(250).filter(|&seed| {
        let league = tiny_league(seed).build().unwrap();
        let Some(fault) = counting::reason(&league) else { return false };
        assert!(
            every_schedule(&league).iter().all(|(_, score)| !score.is_valid()),
            "seed {seed}: {fault}"
        );
        true
    });
    assert!(counted.count() > 10);
}

#[test]
fn every_answer_equals_that_of_enumeration() {
    let feasible = seeds(80).filter(|&seed| {
        let written = tiny_league(seed);
        let (context, league) =
            (format!("seed {seed}\n{}", written.to_toml()), written.build().unwrap());
        let Answers { is_feasible, repairs_crews, is_claimed } =
            check_answers(&league, seed, &context);
        assert!(is_claimed || repairs_crews, "{context}");
        is_feasible
    });
    assert!(feasible.count() > 25);
}

pub(super) struct Answers {
    pub is_feasible: bool,
    repairs_crews: bool,
    /// Whether the relaxation or the repair is called the closest.
    is_claimed: bool,
}

/// Holds the optimum, the conflict, and a relaxation or a repair against enumeration.
pub(super) fn check_answers(league: &League, seed: u64, context: &str) -> Answers {
    let all = every_schedule(league);
    let is_feasible = check_optimum(league, &all, seed, context);
    if !is_feasible {
        check_conflict(league, &all, context);
    }
    let old = all.choose(&mut Random::seed_from_u64(seed)).map(|(old, _)| old);
    let repaired = old.filter(|_| is_feasible || seed.is_multiple_of(2));
    let [is_claimed, _] = check_ranked(league, &all, !is_feasible, repaired, context);
    let repairs_crews = old.is_some_and(|old| !old.matches()[0].referees().is_empty());
    Answers { is_feasible, repairs_crews, is_claimed }
}

/// Returns whether there is one.
pub(super) fn check_optimum(
    league: &League,
    all: &[(Schedule, Score)],
    seed: u64,
    context: &str,
) -> bool {
    let lowered = league.lower().unwrap();
    let optimum = all.iter().filter_map(|(_, score)| valid_cost(score)).min();
    let outcome = search::solve(&lowered.problem, &search::Settings { seed, ..settings() });
    assert!(outcome.complete, "{context}");
    assert_eq!(outcome.best.map(|best| lowered.cost(best.0)), optimum, "{context}");
    optimum.is_some()
}

pub(super) fn check_conflict(league: &League, all: &[(Schedule, Score)], context: &str) {
    let conflict = explain::conflict(league, &mut Budget::new(&settings())).unwrap();
    let positions = conflict.positions();
    let can_hold_without = |dropped: usize| {
        let is_kept = |position: usize| position != dropped && positions.contains(&position);
        all.iter().any(|(_, score)| !score.broken().any(|rule| rule.position.is_none_or(is_kept)))
    };
    assert!(conflict.minimal && !can_hold_without(0), "{conflict}\n{context}");
    assert!(positions.iter().all(|&position| can_hold_without(position)), "{conflict}\n{context}");
}

fn keeps_meetings(old: &Schedule, new: &Schedule) -> bool {
    let meetings = |schedule: &Schedule, of: &Match| {
        let meets = |it: &&Match| {
            [&it.home, &it.away].iter().all(|team| [&of.home, &of.away].contains(team))
        };
        schedule.matches().iter().filter(meets).count()
    };
    old.matches().iter().all(|played| meetings(new, played) >= meetings(old, played))
}

/// Returns whether the result was claimed to be the closest, and whether it was.
pub(super) fn check_ranked(
    league: &League,
    all: &[(Schedule, Score)],
    relax: bool,
    old: Option<&Schedule>,
    context: &str,
) -> [bool; 2] {
    let repair = old.cloned().map(Repair::new);
    let ranked = match rank(league, relax, repair.as_ref()) {
        Err(error) if league.is_under_way() && error.kind() == ErrorKind::Invalid => {
            return [true; 2];
        }
        ranked => ranked.unwrap_or_else(|error| panic!("{error}\n{context}")),
    };
    let judge = Judge::new(league, relax, repair.as_ref());
    let best = all.iter().filter_map(|(schedule, score)| judge.candidate(schedule, score)).min();
    let is_claimed = ranked.status != Status::Feasible;
    let Some(schedule) = ranked.schedule else {
        assert_eq!((ranked.status, best), (Status::Infeasible, None), "{context}");
        return [true; 2];
    };
    let context = format!("{context}\nrelax {relax}, old {old:?}\nnew {schedule:?}");
    let score = league.score(&schedule).unwrap();
    assert!(relax || score.is_valid(), "{context}");
    let found = judge.standing(&schedule, &score);
    let found = found.unwrap_or_else(|| panic!("a firm rule is broken\n{context}"));
    // Enumeration leaves nothing open, so it only bounds what a schedule with an opening changes.
    if schedule.matches().iter().any(|played| !played.open.is_empty()) {
        let rivals = all.iter().filter(|(new, _)| old.is_none_or(|old| keeps_meetings(old, new)));
        let best = rivals.filter_map(|(schedule, score)| judge.candidate(schedule, score)).min();
        assert!(relax || best.is_none(), "{best:?} has full crews\n{context}");
        return [true; 2];
    }
    if schedule.matches().iter().any(|played| played.to_be_arranged) {
        let is_needed = best.is_none_or(|best| found.above < best.above);
        assert!(is_needed, "{best:?} has every day\n{context}");
        return [true; 2];
    }
    // Enumeration takes a day from a match for each postponement, and a repair only those that it had.
    let has_more_days = league.calendar.postponed.values().any(|own| own.days_lost > 0);
    if has_more_days && best.is_none_or(|best| found < best) {
        return [true; 2];
    }
    // Only the ranks from the appointments on may be left unproved.
    assert_eq!(Some(found.above), best.map(|best| best.above), "{context}");
    // The ranks after an excuse depend on how a repair shares that out.
    let is_best = best.is_some_and(|best| found == best || (found.is_excused && best.is_excused));
    assert!(is_best || !is_claimed, "{found:?} is not {best:?}\n{context}");
    [is_claimed, is_best]
}

#[test]
fn a_repair_that_moves_matches_ranks_as_enumeration_does() {
    let results = seeds(60).filter_map(|seed| {
        let (written, mut random) = (refereed_league(seed), Random::seed_from_u64(seed));
        let old = any_schedule(&written.clone().build().unwrap(), &mut random)?;
        let written = upset(written, &old, &mut random);
        let context = format!("seed {seed}\n{}\n{old:?}", written.to_toml());
        let league = written.build().unwrap();
        Some(check_ranked(&league, &every_schedule(&league), false, Some(&old), &context))
    });
    let results: Vec<[bool; 2]> = results.collect();
    let [claimed, closest] = [0, 1].map(|at| results.iter().filter(|result| result[at]).count());
    assert!(4 * claimed > 3 * results.len() && 10 * closest > 9 * results.len(), "{results:?}");
}

/// Takes away a host's ground, and often a referee, in rounds in which they were needed.
fn upset(mut league: LeagueBuilder, old: &Schedule, random: &mut Random) -> LeagueBuilder {
    for _ in 0..random.random_range(1..=2) {
        let played = old.matches().choose(random).unwrap();
        let who = match random.random_bool(0.5) {
            true => Unavailable::new().team(played.home()),
            false => Unavailable::new().ground(played.home()),
        };
        league = league.unavailable(who.rounds([played.round()]));
    }
    for _ in 0..random.random_range(0..=2) {
        let [first, second] = [0, 1].map(|_| old.matches().choose(random).unwrap());
        league = league
            .unavailable(Unavailable::new().referee(&first.referees()[0]).rounds([second.round()]));
    }
    league
}

#[test]
fn costs_up_to_the_limits_are_solved_exactly_or_refused() {
    let solved = seeds(80).filter(|&seed| {
        let written = costly_league(seed);
        let context = format!("seed {seed}\n{}", written.to_toml());
        let league = written.build().unwrap();
        let instance = Instance::from(league.clone());
        let outcome = match Solver::new(&instance)
            .seed(seed)
            .work_limit(300_000_000)
            .explain(false)
            .solve()
        {
            Ok(outcome) => outcome,
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Limit, "{error}\n{context}");
                return false;
            }
        };
        let read = Outcome::from_json(&instance, &outcome.to_json()).unwrap();
        if league.lower().is_err() {
            // Counting found it infeasible before its costs were looked at.
            return false;
        }
        let all = every_schedule(&league);
        let optimum = all.iter().filter_map(|(_, score)| valid_cost(score)).min();
        for outcome in [&outcome, &read] {
            assert_eq!((outcome.objective(), outcome.bound()), (optimum, optimum), "{context}");
        }
        let old = all.choose(&mut Random::seed_from_u64(seed)).map(|(old, _)| old);
        check_ranked(&league, &all, true, old.filter(|_| seed % 2 == 0), &context);
        optimum > Some(Cost::from(1_000_000_000))
    });
    assert!(solved.count() > 10);
}

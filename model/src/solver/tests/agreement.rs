//! The lowering, the search, the counting faults, relaxation and repair, held against the scorer.

use matchday_core::portfolio::Status;
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::settings;
use crate::league::League;
use crate::league::tests::enumerate::{any_schedule, every_schedule};
use crate::league::tests::random::{Random, larger_league, tiny_league};
use crate::schedule::{Cost, Repair, Schedule, Score};
use crate::solver::ranked::Goal;
use crate::solver::{counting, explain, ranked};
use matchday_search as search;

/// `MATCHDAY_LEAGUES=5000 cargo test` makes a longer hunt.
fn seeds(usual: u64) -> impl ParallelIterator<Item = u64> {
    let asked = std::env::var("MATCHDAY_LEAGUES").ok().and_then(|count| count.parse().ok());
    (0..asked.unwrap_or(usual)).into_par_iter()
}

fn valid_cost(score: &Score) -> Option<Cost> {
    score.is_valid().then_some(score.objective)
}

#[test]
fn the_problem_prices_a_schedule_as_the_scorer_does() {
    let valid = seeds(600).filter(|&seed| {
        let written = if seed % 3 == 0 { tiny_league(seed) } else { larger_league(seed) };
        let league = written.clone().build().unwrap();
        let Some(schedule) = any_schedule(&league, &mut Random::seed_from_u64(seed)) else {
            return false;
        };
        let (lowered, solution) = (league.lower().unwrap(), league.solution_of(&schedule).unwrap());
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
        let all = every_schedule(&league);
        let optimum = all.iter().filter_map(|(_, score)| valid_cost(score)).min();
        let lowered = league.lower().unwrap();
        let outcome = search::solve(&lowered.problem, &search::Settings { seed, ..settings() });
        assert!(outcome.complete, "{context}");
        assert_eq!(outcome.best.map(|best| lowered.cost(best.0)), optimum, "{context}");
        if optimum.is_none() {
            check_conflict(&league, &all, &context);
        }
        let old = all.choose(&mut Random::seed_from_u64(seed)).map(|(old, _)| old);
        check_ranked(
            &league,
            &all,
            optimum.is_none(),
            old.filter(|_| optimum.is_some() || seed % 2 == 0),
            &context,
        );
        optimum.is_some()
    });
    assert!(feasible.count() > 25);
}

fn check_conflict(league: &League, all: &[(Schedule, Score)], context: &str) {
    let conflict = explain::conflict(league, &settings()).unwrap();
    let positions = conflict.positions();
    let can_hold_without = |dropped: usize| {
        let is_kept = |position: usize| position != dropped && positions.contains(&position);
        all.iter().any(|(_, score)| !score.broken().any(|rule| rule.position.is_none_or(is_kept)))
    };
    assert!(conflict.minimal && !can_hold_without(0), "{conflict}\n{context}");
    assert!(positions.iter().all(|&position| can_hold_without(position)), "{conflict}\n{context}");
}

fn check_ranked(
    league: &League,
    all: &[(Schedule, Score)],
    relax: bool,
    old: Option<&Schedule>,
    context: &str,
) {
    let ranks = |schedule: &Schedule, score: &Score| {
        let decided: u64 =
            score.broken().filter(|rule| rule.kind == "fixture").map(|rule| rule.units).sum();
        let (mut moved, mut lost) = (0, 0);
        for old in old.iter().flat_map(|old| old.matches()) {
            let same = schedule
                .matches()
                .iter()
                .find(|new| (new.round, &new.home, &new.away) == (old.round, &old.home, &old.away));
            moved += usize::from(same.is_none());
            lost += old
                .referees
                .iter()
                .filter(|name| !same.is_some_and(|new| new.referees.contains(name)))
                .count();
        }
        let is_allowed = score.broken().all(|rule| relax && rule.kind != "role");
        is_allowed.then_some((decided, score.violations, moved, lost, score.objective))
    };
    let best = all.iter().filter_map(|(schedule, score)| ranks(schedule, score)).min();
    let repair = old.cloned().map(Repair::new);
    let ranked =
        ranked::solve(league, Goal { relax, repair: repair.as_ref() }, &settings(), &|_| {})
            .unwrap();
    assert_eq!(
        ranked.status,
        if best.is_some() { Status::Optimal } else { Status::Infeasible },
        "{context}"
    );
    let found = ranked.schedule.map(|schedule| ranks(&schedule, &league.score(&schedule).unwrap()));
    assert_eq!(found, best.map(Some), "{context}");
}

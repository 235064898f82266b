//! The law of a certificate's model: a rule counts on any set of matches just what the scorer counts,
//! so nothing in it rests on what a whole season must add up to. The proof does that counting.

use std::fs::File;
use std::process::Command;

use rand::{RngExt, SeedableRng};

use crate::certify::{Certificate, Certifier, PlainModel};
use crate::league::tests::enumerate::{any_schedule, candidates};
use crate::league::tests::random::{
    Random, calendar_league, larger_league, league_under_way, refereed_league, timed_league,
    tiny_league,
};
use crate::league::{League, Objective, Rule, RuleKind, Season};
use crate::schedule::{Cost, Schedule};
use crate::{ErrorKind, Instance, Solver};
use matchday_search::problem::{Constraint, Problem};

/// A random league, often with one more rule or objective about even loads.
fn league(seed: u64, with_larger: bool) -> Option<League> {
    let builder = match seed % 4 {
        0 if with_larger => larger_league(seed),
        1 => refereed_league(seed),
        2 => timed_league(seed),
        3 if seed.is_multiple_of(3) => calendar_league(seed),
        3 if seed % 3 == 1 => league_under_way(seed),
        _ => tiny_league(seed),
    };
    let even = Rule::new(RuleKind::EvenDuties).max(seed as usize / 16 % 3);
    let builder = match seed / 4 % 4 {
        0 => builder.rule(even),
        1 => builder.rule(even.penalty(3.0)),
        2 => builder.minimise(Objective::DutySpread, 7),
        _ => builder,
    };
    builder.build().ok()
}

fn some_schedule(league: &League, random: &mut Random) -> Option<Schedule> {
    if league.calendar.slots.is_empty() && !league.has_draw() {
        return any_schedule(league, random);
    }
    let (mut found, mut left) = (None, random.random_range(1..200));
    candidates(league, &mut |schedule| {
        (found, left) = (Some(schedule), left - 1);
        left == 0
    });
    found
}

#[test]
fn each_rule_and_the_objective_mean_the_same_on_any_part_of_a_season() {
    let mut even_verdicts = [0; 2];
    for seed in 0..400 {
        let Some(league) = league(seed, true) else { continue };
        check_statement(&league, seed, &mut even_verdicts);
    }
    assert!(even_verdicts.iter().all(|&count| count > 30), "{even_verdicts:?}");
}

/// Counts how often even loads are broken, and how often they hold.
pub(super) fn check_statement(league: &League, seed: u64, even_verdicts: &mut [usize; 2]) {
    let (mut random, (statement, unit)) =
        (Random::seed_from_u64(seed), league.statement().unwrap());
    let Some(season) = some_schedule(league, &mut random) else { return };
    // A problem has no place for a referee's second match of a round.
    let standings = league.score(&season).unwrap().rules;
    if standings.iter().any(|it| it.units > 0 && it.name.starts_with("A referee works at most")) {
        return;
    }
    let with_only = |constraints: Vec<Constraint>| Problem {
        constraints,
        skip_cost: Some(0),
        divisions: Vec::new(),
        ..statement.problem.clone()
    };
    let all = &statement.problem.constraints;
    let priced = with_only(all.iter().filter(|each| !each.is_hard()).cloned().collect());
    for share in [0.0, 0.4, 0.8, 1.0] {
        let part = season.matches().iter().filter(|_| random.random_bool(share)).cloned();
        let part = Schedule::new(part);
        let (score, solution) = (league.score(&part).unwrap(), league.solution_of(&part).unwrap());
        let cost = priced.evaluate(&solution).map(|cost| Cost(cost * unit.0));
        assert_eq!(cost, Some(score.objective), "seed {seed}, {share}");
        for standing in score.rules.iter().filter(|rule| rule.penalty.is_none()) {
            let Some(label) = standing.position.map(|at| format!("rule{at}")) else { continue };
            let rule = statement.rules.iter().find(|rule| rule.label == label).unwrap();
            let holds = with_only(all[rule.constraints.clone()].to_vec()).evaluate(&solution);
            assert_eq!(holds.is_some(), standing.units == 0, "seed {seed}, {share}: {standing:?}");
            even_verdicts[usize::from(holds.is_some())] += usize::from(rule.title == "even-duties");
        }
    }
}

pub(super) fn certificate(instance: &Instance) -> Certificate {
    let solver = Solver::new(instance).deterministic(true).work_limit(100_000_000);
    let outcome = solver.threads(1).solve().unwrap();
    Certifier::new(&outcome).work_limit(100_000_000).threads(1).certify().unwrap().unwrap()
}

#[test]
fn the_proof_finds_again_what_the_search_was_told() {
    certify_random_leagues(|_, _| ());
}

fn certify_random_leagues(check: fn(&Certificate, u64)) {
    for seed in 0..200 {
        let Some(league) = league(seed, false) else { continue };
        let certificate = certificate(&league.into());
        assert!(certificate.is_complete() && certificate.stopped_by().is_none(), "seed {seed}");
        check(&certificate, seed);
    }
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_the_certificates_of_random_leagues() {
    certify_random_leagues(|certificate, seed| {
        let checker =
            std::env::var_os("MATCHDAY_VERIPB").expect("MATCHDAY_VERIPB names the checker");
        let folder = tempfile::tempdir().unwrap();
        let files = ["elaborated", "model.opb", "proof"].map(|name| folder.path().join(name));
        certificate.write_model(File::create(&files[1]).unwrap()).unwrap();
        certificate.write_proof(File::create(&files[2]).unwrap()).unwrap();
        let run = Command::new(checker).arg("--elaborate").args(files).output().unwrap();
        let is_verified = String::from_utf8_lossy(&run.stdout).contains(&certificate.verdict());
        assert!(is_verified, "seed {seed}: {}", String::from_utf8_lossy(&run.stderr));
    });
}

#[test]
fn duties_that_cannot_be_shared_cost_in_the_objective_and_not_in_the_offset() {
    let league = League::builder().teams(["Ash", "Birch", "Cedar"]).referees(["Kim", "Lee"]);
    let league = league.season(Season::new().legs(1));
    let certificate =
        certificate(&league.minimise(Objective::DutySpread, 100).build().unwrap().into());
    assert_eq!((certificate.unit(), certificate.offset()), (100.into(), 0.into()));
    assert_eq!(certificate.verdict(), "s VERIFIED BOUNDS 1 <= obj <= 1");
}

#[test]
fn a_robinx_model_has_only_the_phases_that_the_validator_checks() {
    let list = |count, item: &dyn Fn(usize) -> String| String::from_iter((0..count).map(item));
    let teams = list(6, &|id| format!(r#"<team id="{id}" league="0" name="T{id}"/>"#));
    let slots = list(10, &|id| format!(r#"<slot id="{id}" name="S{id}"/>"#));
    // Each of the 15 pairs has two rows for its meeting in each round, and two for a stated phase.
    for (mode, rows, breaks) in [("P", 330, 8), ("M", 300, 12)] {
        let xml = format!(
            "<Instance><Structure><Format leagueIds='0'><numberRoundRobin>2</numberRoundRobin>\
             <compactness>C</compactness><gameMode>{mode}</gameMode></Format></Structure>\
             <ObjectiveFunction><Objective>BM</Objective></ObjectiveFunction><Resources>\
             <Leagues><league id='0' name='L'/></Leagues><Teams>{teams}</Teams>\
             <Slots>{slots}</Slots></Resources><Constraints/></Instance>"
        );
        let certificate = certificate(&crate::robinx::Instance::parse(&xml).unwrap().into());
        let mut model = Vec::new();
        certificate.write_model(&mut model).unwrap();
        assert_eq!(String::from_utf8(model).unwrap().matches("@phases_").count(), rows);
        assert_eq!(certificate.bound(), Some(breaks.into()), "{mode}");
    }
}

#[test]
fn a_model_that_is_too_large_is_refused_before_it_is_built() {
    let league = |teams| {
        let names = |prefix, count| Vec::from_iter((0..count).map(|at| format!("{prefix}{at}")));
        let (teams, referees) = (names("T", teams), names("R", 100));
        let builder = League::builder().teams(teams.iter().map(String::as_str));
        Instance::from(builder.referees(referees.iter().map(String::as_str)).build().unwrap())
    };
    assert!(PlainModel::check_size(&league(10)).is_ok());
    // Building this one would take some hundreds of gigabytes.
    let errors = [PlainModel::check_size(&league(128)).err(), PlainModel::new(&league(128)).err()];
    assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(ErrorKind::Limit); 2]);
}

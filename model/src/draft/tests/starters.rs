//! A new league solves as it is written, and survives what its organiser adds.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{is_valid, solve};
use crate::draft::{Draft, Roster, Shape, Starter};
use crate::league::{League, Match};
use crate::rows::Source;
use crate::{ErrorKind, Memory, Status};

const WORK: u64 = 20_000_000;

#[test]
fn a_starter_loads_at_any_size() {
    for (teams, legs) in (2..12).flat_map(|teams| (1..4).map(move |legs| (teams, legs))) {
        let starter = Starter::new(Roster::Count(teams)).legs(legs).referees(Roster::Count(teams));
        let league = starter.start("2026-08-15").draft().unwrap().league;
        assert_eq!(league.rounds(), legs * (teams - 1 + teams % 2));
    }
    assert_eq!(
        Starter::new(Roster::Count(usize::MAX)).draft().unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert!(Starter::new(Roster::Count(4)).legs(usize::MAX).draft().is_err());
}

#[test]
fn a_plain_starter_is_optimal_with_even_loads_and_short_runs() {
    for (teams, referees, legs) in
        [(4, 3, 2), (5, 3, 1), (6, 4, 2), (7, 5, 3), (8, 5, 1), (10, 7, 2)]
    {
        let starter = Starter::new(Roster::Count(teams)).referees(Roster::Count(referees));
        let league = starter.legs(legs).draft().unwrap().league;
        let outcome = solve(&league, 0, WORK);
        assert_eq!(outcome.status(), Status::Optimal, "{teams} teams");
        let mut games: Vec<_> = outcome.schedule().unwrap().matches().iter().collect();
        games.sort_by_key(|game| game.round());
        let load = |name| games.iter().filter(|game| game.referees() == [name]).count();
        let loads: Vec<_> = league.referees().map(load).collect();
        assert!(
            loads.iter().all(|one| loads.iter().all(|other| one.abs_diff(*other) <= 1)),
            "{loads:?}"
        );
        for team in league.teams() {
            let own = games.iter().filter(|game| [game.home(), game.away()].contains(&team));
            let hosts: Vec<_> = own.map(|game| game.home() == team).collect();
            assert!(hosts.windows(3).all(|run| run.contains(&!run[0])), "{team}: {hosts:?}");
        }
    }
}

/// One to three divisions of any size, with shared grounds, and perhaps a shape or an end. The
/// first team's matches are for the first two referees.
fn ordinary_starter(random: &mut Random) -> Draft {
    let sizes: Vec<usize> =
        (0..random.random_range(1..=3)).map(|_| random.random_range(3..=7)).collect();
    let mut teams = String::from("Team,Division,Ground,Level\n");
    let mut tenants = 0;
    for (at, division) in
        sizes.iter().enumerate().flat_map(|(at, &size)| vec![at; size]).enumerate()
    {
        let shares = tenants < 5 && random.random_bool(0.3);
        let ground = if shares { format!("Park {}", tenants / 3) } else { format!("Field {at}") };
        tenants += usize::from(shares);
        teams += &format!("T{at},Division {division},{ground},{}\n", if at == 0 { 2 } else { 1 });
    }
    let count = sizes.iter().map(|size| size / 2).sum::<usize>() + random.random_range(1..4);
    let referees: String =
        (0..count).map(|at| format!("R{at},{}\n", if at < 2 { 2 } else { 1 })).collect();
    let world = Memory::default()
        .with_file("teams.csv", teams.as_bytes())
        .with_file("referees.csv", format!("Name,Quality\n{referees}").as_bytes());
    let table = |file| Roster::Table(Source::new(file));
    let starter = Starter::new(table("teams.csv")).referees(table("referees.csv"));
    let starter = starter.legs(random.random_range(1..=2)).start("2027-09-06");
    let starter = match random.random_range(0..6) {
        0 => starter.shape(Shape::HomeNights),
        1 => starter.shape(Shape::CentralVenue).courts(random.random_range(1..=2)),
        2 => starter.end("2028-01-31"),
        _ => starter,
    };
    starter.draft_in(&world).unwrap()
}

/// Absences and closures that leave `games` as they are, and seldom much else.
fn absences(league: &League, games: &[Match], random: &mut Random) -> String {
    let mut entries = String::new();
    let mut add =
        |key, name: &str, share, is_busy: &dyn Fn(&Match) -> bool, random: &mut Random| {
            let is_free =
                |&round: &usize| !games.iter().any(|game| game.round() == round && is_busy(game));
            let rounds: Vec<_> = (1..=league.rounds())
                .filter(is_free)
                .filter(|_| random.random_bool(share))
                .collect();
            if !rounds.is_empty() {
                entries += &format!("{{ {key} = {name:?}, rounds = {rounds:?} }},\n");
            }
        };
    for referee in league.referees() {
        let share = [0.1, 0.5, 1.0][random.random_range(0..3)];
        add("referee", referee, share, &|game| game.referees() == [referee], random);
    }
    let grounds: BTreeMap<_, _> =
        league.teams().map(|team| (team, league.ground_of(team))).collect();
    for (&team, &ground) in &grounds {
        add("ground", team, 0.15, &|game| grounds[game.home()] == ground, random);
    }
    format!("unavailable = [\n{entries}]\n")
}

/// A season is planted without the starter's rules. Its last referee has almost no match, and its
/// last team may open with three home games.
#[test]
fn the_rules_of_a_starter_never_make_an_ordinary_league_infeasible() {
    let (mut planted, mut with_runs) = (0, 0);
    for seed in 0..30 {
        let random = &mut Random::seed_from_u64(seed);
        let Draft { toml, league, .. } = ordinary_starter(random);
        let load =
            |text: &str| League::from_toml(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let (frame, rules) = toml.split_at(toml.find("\n[[rules]]").unwrap());
        assert!(is_valid(&solve(&load(frame), seed, WORK)), "seed {seed}\n{toml}");

        let teams: Vec<_> = league.teams().collect();
        let (host, idle) = (teams[teams.len() - 1], league.referees().last().unwrap());
        let rivals = teams
            .iter()
            .filter(|&&team| team != host && league.division_of(team) == league.division_of(host));
        let has_run = rivals.clone().count() >= 4 && random.random_bool(0.7);
        let run = rivals.zip(1..4).filter(|_| has_run);
        let run: String = run
            .map(|(away, round)| {
                format!("{{ round = {round}, home = {host:?}, away = {away:?} }},")
            })
            .collect();
        let frame = format!("fixture = [{run}]\n{frame}\n[[rules]]\nkind = 'qualified'\n");
        let away = format!("[[rules]]\nkind = 'duties'\nreferees = [{idle:?}]\nmax = 1\n");
        let first = solve(&load(&format!("{frame}{away}")), seed, WORK);
        let Some(season) = first.schedule() else { continue };

        let text = format!("{}{frame}{rules}", absences(&league, season.matches(), random));
        let real = load(&text);
        assert!(real.score(season).unwrap().is_valid(), "seed {seed}\n{text}");
        assert!(is_valid(&solve(&real, seed, WORK / 4)), "seed {seed}\n{text}");
        (planted, with_runs) = (planted + 1, with_runs + usize::from(has_run));
    }
    assert!(planted >= 25 && with_runs >= 5, "{planted} {with_runs}");
}

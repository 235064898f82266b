//! Small leagues that are easy to get wrong. Most have a folder of their name in `tests/cases`.

mod days;
mod entries;
mod holidays;
mod jobs;
mod mixtures;
mod postponements;
mod referees;
mod repairs;
mod series;
mod teams;

use std::path::Path;

use super::game::{Game, games};
use crate::sandbox::{Run, Sandbox, files_in};

const LIMITS: &str = "--deterministic --work-limit 1e8";

fn case(name: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name);
    files_in(&folder).iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
    sandbox
}

/// A league of so many teams, named A, B and so on.
fn league(teams: u8, rest: &str) -> Sandbox {
    let names = (0..teams).map(|team| format!("{{ name = '{}' }},", char::from(b'A' + team)));
    Sandbox::with(&[("league.toml", &format!("teams = [{}]\n{rest}", String::from_iter(names)))])
}

const WEEKLY: &str = "season.legs = 1
    dates = { start = '2077-10-04', kick-off = '19:00', reserve = ['2077-10-13', '2077-10-27'] }\n";

/// Three teams, whose matches are `A v B`, `B v C` and `C v A`, a round each.
fn triangle(rest: &str) -> Sandbox {
    let fixture = "fixture = [{ round = 1, home = 'A', away = 'B' },
        { round = 2, home = 'B', away = 'C' }, { round = 3, home = 'C', away = 'A' }]\n";
    league(3, &format!("{WEEKLY}{fixture}{rest}\n"))
}

fn add(sandbox: &Sandbox, lines: &str) {
    sandbox.write("league.toml", format!("{}\n{lines}\n", sandbox.read("league.toml")));
}

/// Solves into `new.json`, which must then be valid. The league is the first argument.
#[track_caller]
fn solved(sandbox: &Sandbox, arguments: &str) -> (Vec<Game>, Run) {
    let run = sandbox.expect(0, &format!("solve {arguments} {LIMITS} -o new.json"));
    let league = arguments.split(' ').next().unwrap();
    sandbox.expect(0, &format!("check {league} new.json"));
    (games(&sandbox.json("new.json")), run)
}

#[track_caller]
fn infeasible(sandbox: &Sandbox, arguments: &str) -> Run {
    let run = sandbox.expect(1, &format!("solve {arguments} {LIMITS}"));
    assert!(run.out.lines().any(|line| line.starts_with("infeasible")), "{}", run.out);
    run
}

/// Changes a part of `league.toml`.
#[track_caller]
fn rewrite(sandbox: &Sandbox, old: &str, new: &str) {
    let league = sandbox.read("league.toml");
    assert!(league.contains(old), "no {old:?} in:\n{league}");
    sandbox.write("league.toml", league.replace(old, new));
}

#[track_caller]
fn hosted<'a>(games: &'a [Game], home: &str, away: &str) -> &'a Game {
    games.iter().find(|game| game.teams() == [home, away]).unwrap()
}

/// A match's round, teams, day and crew.
type Row<'a> = (usize, [&'a str; 2], Option<i64>, Vec<&'a str>);

fn outline(games: &[Game]) -> Vec<Row<'_>> {
    let mut rows: Vec<_> =
        games.iter().map(|game| (game.round, game.teams(), game.day(), game.crew())).collect();
    rows.sort();
    rows
}

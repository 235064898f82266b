//! Random things that happen to a season under way.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::Random;
use crate::league::{LeagueBuilder, Postponed, Team, Unavailable, Withdrawn};
use crate::schedule::{Match, Schedule};

/// The league with one or two of the teams withdrawn, and perhaps replaced.
fn with_withdrawals(mut league: LeagueBuilder, seed: u64) -> LeagueBuilder {
    let (mut random, rounds) =
        (Random::seed_from_u64(seed), league.clone().build().unwrap().rounds());
    let teams: Vec<String> = league.teams.iter().map(|team| team.name.clone()).collect();
    let count = random.random_range(1..=2);
    for team in teams.sample(&mut random, count) {
        let mut entry = Withdrawn::new(team, random.random_range(0..=rounds));
        if random.random_bool(0.25) {
            entry = entry.replaced_by(format!("New {team}"));
        }
        league = league.withdrawn(entry);
    }
    league
}

/// The league with up to three mishaps to the matches of `old`. What it cannot take is passed over.
pub(crate) fn with_mishaps(mut league: LeagueBuilder, old: &Schedule, seed: u64) -> LeagueBuilder {
    let mut random = Random::seed_from_u64(seed);
    let day = |random: &mut Random| format!("2027-03-{:02}", random.random_range(2..12));
    if let Some(dates) = &mut league.dates {
        dates.reserve = Some((0..random.random_range(1..=2)).map(|_| day(&mut random)).collect());
    }
    for _ in 0..random.random_range(1..=3) {
        let Some(Match { round, home, away, referees, date, .. }) =
            old.matches().choose(&mut random)
        else {
            break;
        };
        let (mut more, referee) = (league.clone(), referees.first().cloned().unwrap_or_default());
        more = match random.random_range(0..12) {
            0 | 1 => more.postponed(Postponed::new().round(*round)),
            2 | 3 => more.postponed(Postponed::new().round(*round).home(home).away(away)),
            4 => more.postponed(Postponed::new().home(home).away(away).to(day(&mut random))),
            5 => with_withdrawals(more, random.random()),
            6 => {
                let ground = *["Hall", "Park", "Lane"].choose(&mut random).unwrap();
                let entry = Withdrawn::new(home, round - 1).replaced_by("Other");
                more.team(Team::new("Other").ground(ground).kick_off("11:00")).withdrawn(entry)
            }
            7 => more.unavailable(Unavailable::new().referee(referee).home(home).away(away)),
            8 => more
                .unavailable(Unavailable::new().referee(referee).rounds([&*format!("{round}-")])),
            9 => more.postponed(Postponed::new().date(date.unwrap_or_default().to_string())),
            10 => more.postponed(Postponed::new().round(*round).teams([away])),
            _ => {
                more.referees.last_mut().into_iter().for_each(|last| last.joins = Some(*round));
                more
            }
        };
        if more.clone().build().is_ok() {
            league = more;
        }
    }
    league
}

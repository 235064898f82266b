//! The teams that rest in each round.

use std::collections::HashSet;

use crate::instance::Instance;
use crate::league::League;
use crate::schedule::Schedule;

/// A team that has no match in a round, nor one of another round on its day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bye<'a> {
    /// The round, from 1.
    pub round: usize,
    /// The team.
    pub team: &'a str,
    /// Its division, if the league has several.
    pub division: Option<&'a str>,
}

/// The byes of each round that has a match, in order of round. A team that has withdrawn or has
/// not yet joined, or whose division has ended, has none.
pub fn byes<'a>(instance: &'a Instance, schedule: &Schedule) -> Vec<Bye<'a>> {
    let league = instance.league();
    let mut teams: Vec<&str> = Vec::new();
    teams.extend(league.into_iter().flat_map(|league| league.teams()));
    teams.extend(instance.robinx().into_iter().flat_map(|instance| instance.teams()));
    teams.extend(instance.umpires().into_iter().flat_map(|instance| instance.teams()));
    let mut busy = HashSet::new();
    for played in schedule.matches() {
        let booking = league.and_then(|league| league.booking_of(played));
        let when = booking.and_then(|own| own.position.round()).map(|round| round + 1);
        for round in when.into_iter().chain([played.round]) {
            busy.extend([played.home(), played.away()].map(|name| (round, place(league, name))));
        }
    }
    let mut byes = Vec::new();
    for matches in schedule.matches().chunk_by(|one, next| one.round == next.round) {
        let round = matches[0].round;
        for &team in teams.iter().filter(|team| !busy.contains(&(round, place(league, team)))) {
            if league.is_none_or(|league| league.takes_part(team, round)) {
                byes.push(Bye { round, team, division: league.and_then(|l| l.division_of(team)) });
            }
        }
    }
    byes
}

/// A team has no bye where its successor plays its postponed match, so both go by one name.
fn place<'a>(league: Option<&'a League>, team: &'a str) -> &'a str {
    league.and_then(|league| Some(&*league.teams[league.place_of(team)?].name)).unwrap_or(team)
}

//! Cuts for the teams' travel, as claims. In fractions, the plain flow lets half of a team stay at
//! home while the other half never comes back.

use matchday_core::certify::Certifier;
use matchday_core::proof::Term;
use matchday_core::{Cost, Lit};

use super::plain::{Journey, PlainModel};
use crate::problem::Team;

/// In rounds. A limit on longer trips says little about travel.
const LONGEST_TRIP: usize = 4;
/// With more possible legs than this in all, the claims would take the time that the proof needs.
const MOST_LEGS: usize = 150_000;

type Claim = (Vec<Term>, Cost);

pub(super) fn claim_trips(model: &PlainModel<'_>, certifier: &mut Certifier) {
    if model.problem.teams.pow(3) * model.problem.rounds > MOST_LEGS {
        return;
    }
    for (home, season) in model.journeys.iter().enumerate() {
        let hosts = (0..model.problem.teams).filter(|&host| host != home).collect();
        let (team, over) = (Traveller { home, hosts, season }, variables_of(model, home));
        let mut holds = |claims: Vec<Claim>| certifier.claim_each(&claims, &over);
        let moves_on = holds(vec![team.moves_on()]);
        // Refuting a limit in one round in the middle is enough to pass on to the next.
        let longest = (1..=LONGEST_TRIP).find(|&longest| {
            let claims = team.departures(longest);
            holds(Vec::from_iter(claims.get(claims.len() / 2).cloned())) && holds(claims)
        });
        match longest {
            Some(1) => continue,
            Some(2) => holds(team.no_middle_stop()),
            Some(3) if moves_on => holds([team.no_way_back(), team.no_middle_leg()].concat()),
            _ => moves_on && holds(team.no_way_back()),
        };
    }
}

/// A team's matches, and all that they alone define.
fn variables_of(model: &PlainModel<'_>, team: Team) -> Vec<Lit> {
    let matches = model.cells.iter().filter(|cell| cell.involves(team));
    let matches: Vec<Lit> = matches.map(|cell| cell.played).collect();
    [model.defined_by(&matches), matches].concat()
}

fn no_more(fewer: impl IntoIterator<Item = Lit>, than: impl IntoIterator<Item = Lit>) -> Claim {
    let fewer = fewer.into_iter().map(|lit| (-1, lit));
    (fewer.chain(than.into_iter().map(|lit| (1, lit))).collect(), 0)
}

struct Traveller<'a> {
    home: Team,
    hosts: Vec<Team>,
    season: &'a [Journey],
}

impl Traveller<'_> {
    /// In any round.
    fn legs(&self, from: Team, to: Team) -> impl Iterator<Item = Lit> {
        self.season.iter().map(move |journey| journey.leg(from, to))
    }

    fn for_two_hosts(&self, claim: impl Fn(Team, Team) -> Claim) -> Vec<Claim> {
        let pairs = self.hosts.iter().flat_map(|&a| self.hosts.iter().map(move |&b| (a, b)));
        pairs.filter(|(a, b)| a != b).map(|(a, b)| claim(a, b)).collect()
    }

    /// It never plays twice running at one host.
    fn moves_on(&self) -> Claim {
        no_more(self.hosts.iter().flat_map(|&host| self.legs(host, host)), [])
    }

    /// Whenever it is away, it left home within the last `longest` rounds.
    fn departures(&self, longest: usize) -> Vec<Claim> {
        let claim = |trip: &[Journey]| {
            let departures = (trip.iter())
                .flat_map(|journey| self.hosts.iter().map(|&host| journey.leg(self.home, host)));
            no_more([!trip[longest - 1].ends_at[self.home]], departures)
        };
        self.season.windows(longest).skip(1).map(claim).collect()
    }

    /// In a trip of two games, it reaches a host from home or leaves it for home.
    fn no_middle_stop(&self) -> Vec<Claim> {
        let claim = |rounds: &[Journey], host: Team| {
            let ends = [rounds[0].leg(self.home, host), rounds[1].leg(host, self.home)];
            no_more([rounds[0].ends_at[host]], ends)
        };
        let windows = self.season.windows(2);
        windows.flat_map(|rounds| self.hosts.iter().map(move |&host| claim(rounds, host))).collect()
    }

    /// In a trip of three, a leg between two hosts follows the first leg or comes before the last.
    fn no_middle_leg(&self) -> Vec<Claim> {
        self.for_two_hosts(|a, b| {
            let ends = self.legs(self.home, a).chain(self.legs(b, self.home));
            no_more(self.legs(a, b), ends.chain(self.season.last().map(|last| last.ends_at[b])))
        })
    }

    /// It goes between two hosts in one direction at most.
    fn no_way_back(&self) -> Vec<Claim> {
        self.for_two_hosts(|a, b| {
            let visits = self.season.iter().map(|journey| journey.ends_at[a]);
            no_more(self.legs(a, b).chain(self.legs(b, a)), visits)
        })
    }
}

//! Cuts for the teams' travel, as claims. In fractions, the plain
//! flow lets half a team stay at home while the other half never comes back.

use matchday_core::Lit;
use matchday_core::certify::Certifier;
use matchday_core::proof::Term;

use super::plain::{Journey, PlainModel};
use crate::problem::Team;

/// In rounds. A limit on longer trips says little about travel.
const LONGEST_TRIP: usize = 4;
/// A team with more possible legs than this gets no claims for each ground.
const MOST_LEGS: usize = 2_000;

pub(super) fn claim_trips(model: &PlainModel<'_>, certifier: &mut Certifier) {
    for (home, season) in model.journeys.iter().enumerate() {
        let hosts: Vec<Team> = (0..model.problem.teams).filter(|&host| host != home).collect();
        let team = Traveller { home, hosts, season, over: variables_of(model, home) };
        team.claim_moves_on(certifier);
        let longest = (1..=LONGEST_TRIP).find(|&longest| team.claim_departures(longest, certifier));
        if season.len() * team.hosts.len().pow(2) <= MOST_LEGS {
            match longest {
                Some(1) => {}
                Some(2) => team.claim_no_middle_stop(certifier),
                _ => team.claim_no_way_back(longest == Some(3), certifier),
            }
        }
    }
}

/// A team's matches, and all that they alone define.
fn variables_of(model: &PlainModel<'_>, team: Team) -> Vec<Lit> {
    let matches = model.cells.iter().filter(|cell| cell.involves(team));
    let matches: Vec<Lit> = matches.map(|cell| cell.played).collect();
    [model.defined_by(&matches), matches].concat()
}

struct Traveller<'a> {
    home: Team,
    hosts: Vec<Team>,
    season: &'a [Journey],
    over: Vec<Lit>,
}

impl Traveller<'_> {
    /// Claims that no more of `fewer` hold than of `more`.
    fn claim(&self, fewer: Vec<Lit>, more: Vec<Lit>, certifier: &mut Certifier) -> bool {
        let signed = |sign, lits: Vec<Lit>| lits.into_iter().map(move |lit| (sign, lit));
        let terms: Vec<Term> = signed(-1, fewer).chain(signed(1, more)).collect();
        certifier.claim(&terms, 0, &self.over).is_some()
    }

    /// In any round.
    fn legs(&self, from: Team, to: Team) -> Vec<Lit> {
        self.season.iter().map(|journey| journey.legs[from][to]).collect()
    }

    /// It never plays twice running at one host.
    fn claim_moves_on(&self, certifier: &mut Certifier) {
        let stays = self.hosts.iter().flat_map(|&host| self.legs(host, host));
        self.claim(stays.collect(), Vec::new(), certifier);
    }

    /// Whenever it is away, it left home within the last `longest` rounds. Returns whether that is so.
    fn claim_departures(&self, longest: usize, certifier: &mut Certifier) -> bool {
        self.season.windows(longest).skip(1).all(|trip| {
            let departures = trip
                .iter()
                .flat_map(|journey| self.hosts.iter().map(|&host| journey.legs[self.home][host]));
            self.claim(vec![!trip[longest - 1].ends_at[self.home]], departures.collect(), certifier)
        })
    }

    /// In a trip of two, it reaches a host from home or leaves it for home.
    fn claim_no_middle_stop(&self, certifier: &mut Certifier) {
        for (rounds, &host) in
            self.season.windows(2).flat_map(|r| self.hosts.iter().map(move |h| (r, h)))
        {
            let ends = vec![rounds[0].legs[self.home][host], rounds[1].legs[host][self.home]];
            self.claim(vec![rounds[0].ends_at[host]], ends, certifier);
        }
    }

    /// It goes between two hosts in one direction at most. In a trip of three, that leg also follows
    /// the first or comes before the last.
    fn claim_no_way_back(&self, are_trips_of_three: bool, certifier: &mut Certifier) {
        for (&a, &b) in self.hosts.iter().flat_map(|a| self.hosts.iter().map(move |b| (a, b))) {
            if a != b {
                let visits = self.season.iter().map(|journey| journey.ends_at[a]).collect();
                self.claim([self.legs(a, b), self.legs(b, a)].concat(), visits, certifier);
            }
            if a != b && are_trips_of_three {
                let ends = [self.legs(self.home, a), self.legs(b, self.home)].concat();
                let last = self.season.last().map(|journey| journey.ends_at[b]);
                self.claim(self.legs(a, b), ends.into_iter().chain(last).collect(), certifier);
            }
        }
    }
}

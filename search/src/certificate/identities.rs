//! Counting in two ways: sums that the model implies only once the fixture is known. Each is a sum of
//! its equations, and lets the referees be bounded before any round is chosen.

use matchday_core::certify::Certifier;
use matchday_core::proof::Row;
use matchday_core::{Cost, Lit};

use super::plain::{Equation, Hosting, PlainModel, Total};
use crate::grid::{common_team, has};
use crate::problem::Pair;

/// Equations, each with a factor of either sign.
#[derive(Default)]
pub(super) struct Identity<'a>(Vec<(Cost, &'a Equation)>);

impl<'a> Identity<'a> {
    pub fn push(&mut self, factor: Cost, equation: &'a Equation) {
        self.0.extend((factor != 0).then_some((factor, equation)));
    }

    pub fn add(&mut self, factor: Cost, equation: &'a Option<Equation>) {
        equation.iter().for_each(|equation| self.push(factor, equation));
    }

    pub fn add_totals(&mut self, factor: Cost, totals: impl IntoIterator<Item = &'a Total>) {
        totals.into_iter().for_each(|total| self.add(factor, &total.equation));
    }

    /// Derives their sum; `None` if its numbers are too large.
    pub fn sums(&self, certifier: &mut Certifier) -> Option<[Row; 2]> {
        let [at_least, at_most] = [1, -1].map(|sign| {
            let side = |&(factor, rows): &(Cost, &'a Equation)| {
                (factor.abs(), &rows[usize::from(sign * factor < 0)])
            };
            certifier.add_up(&self.0.iter().map(side).collect::<Vec<_>>())
        });
        Some([at_least?, at_most?])
    }

    fn derive(self, certifier: &mut Certifier) {
        if self.0.len() > 1 {
            self.sums(certifier).into_iter().flatten().for_each(|row| certifier.keep(row));
        }
    }
}

pub(super) fn derive_identities(model: &PlainModel<'_>, certifier: &mut Certifier) {
    model.hostings.iter().for_each(|hosting| crew_of_hosting(model, hosting).derive(certifier));
    hosts_of_meetings(model, certifier);
    venues(model, certifier);
    mirrored_venues(model, certifier);
    for pairs in model.round_duties.keys() {
        duties_by_round(model, pairs, certifier);
    }
}

/// A pair has its crew, in whichever round it is played.
fn crew_of_hosting<'a>(model: &'a PlainModel<'_>, hosting: &'a Hosting) -> Identity<'a> {
    let (cells, mut identity) = (&model.cells[hosting.cells.clone()], Identity::default());
    identity.add_totals(1, &hosting.duties);
    cells.iter().for_each(|cell| identity.add(1, &cell.staffing));
    identity.add(-(cells[0].crew as Cost), &hosting.played.equation);
    identity
}

/// Each game of two teams is hosted by one of them.
fn hosts_of_meetings(model: &PlainModel<'_>, certifier: &mut Certifier) {
    for meeting in model.meetings.iter().filter(|meeting| meeting.equation.is_some()) {
        let ([a, b], mut identity) = (meeting.teams, Identity::default());
        identity.add(1, &meeting.equation);
        let hostings = [(a, b), (b, a)].into_iter().flat_map(|pair| model.hostings_of(pair));
        identity.add_totals(1, hostings.map(|hosting| &hosting.played));
        identity.derive(certifier);
    }
}

/// A round has as many hosts as guests. A team hosts as often by round as by opponent, and plays
/// all its games.
fn venues(model: &PlainModel<'_>, certifier: &mut Certifier) {
    for round in 0..model.problem.rounds {
        let mut identity = Identity::default();
        identity.add_totals(1, model.team_rounds.iter().map(|rounds| &rounds[round].home));
        identity.add_totals(-1, model.team_rounds.iter().map(|rounds| &rounds[round].away));
        identity.derive(certifier);
    }
    for (team, rounds) in model.team_rounds.iter().enumerate() {
        let mut identity = Identity::default();
        identity.add_totals(1, rounds.iter().map(|entry| &entry.home));
        let hosted = model.hostings.iter().filter(|hosting| hosting.pair.0 == team);
        identity.add_totals(-1, hosted.map(|hosting| &hosting.played));
        identity.derive(certifier);
        if model.problem.skip_cost.is_none() {
            let mut identity = Identity::default();
            identity.add_totals(1, rounds.iter().map(|entry| &entry.plays));
            let own = model.meetings.iter().filter(|meeting| meeting.teams.contains(&team));
            own.for_each(|meeting| identity.add(1, &meeting.equation));
            identity.derive(certifier);
        }
    }
}

/// A team is at home in a round just when it is away in the mirror image.
fn mirrored_venues(model: &PlainModel<'_>, certifier: &mut Certifier) {
    for division in &model.problem.divisions {
        for (&team, &(first, second)) in
            division.teams.iter().flat_map(|t| division.mirrors.iter().map(move |m| (t, m)))
        {
            let (earlier, later) =
                (&model.team_rounds[team][first], &model.team_rounds[team][second]);
            for (at_home, totals) in
                [(true, [&earlier.home, &later.away]), (false, [&earlier.away, &later.home])]
            {
                let mut identity = Identity::default();
                identity.add(1, &totals[0].equation);
                identity.add(-1, &totals[1].equation);
                let is_own = |cell: &&usize| {
                    let (home, away) = model.cells[**cell].pair;
                    team == if at_home { home } else { away }
                };
                let mirrors = model.rounds[first]
                    .iter()
                    .filter(is_own)
                    .filter_map(|cell| model.mirrors.get(cell));
                identity.0.extend(mirrors.map(|mirror| (1, mirror)));
                identity.derive(certifier);
            }
        }
    }
}

/// A referee works some pairs as often by round as by game. In a round, those pairs have as many
/// referees as their crews have places.
fn duties_by_round(model: &PlainModel<'_>, pairs: &std::rc::Rc<[Pair]>, certifier: &mut Certifier) {
    let (problem, totals) = (model.problem, &model.round_duties[pairs]);
    for referee in 0..problem.referees {
        let by_round = totals.range((referee, 0)..(referee + 1, 0)).map(|entry| entry.1);
        if by_round.clone().count() == problem.rounds {
            let mut identity = Identity::default();
            identity.add_totals(1, by_round);
            let hostings = pairs.iter().flat_map(|&pair| model.hostings_of(pair));
            identity.add_totals(-1, hostings.filter_map(|hosting| hosting.duties.get(referee)));
            identity.derive(certifier);
        }
    }
    for (round, cells) in model.rounds.iter().enumerate() {
        let by_referee = (0..problem.referees).map(|referee| totals.get(&(referee, round)));
        let Some(by_referee) = by_referee.collect::<Option<Vec<_>>>() else { continue };
        let counted: Vec<_> =
            cells.iter().map(|&at| &model.cells[at]).filter(|c| has(pairs, &c.pair)).collect();
        let (crew, mut identity) =
            (counted.first().map_or(0, |cell| cell.crew as Cost), Identity::default());
        // Each match is in the rounds of two teams.
        let (factor, teams) = match common_team(pairs) {
            Some(team) => (1, team..team + 1),
            None => (2, 0..problem.teams),
        };
        identity.add_totals(factor, by_referee);
        counted.iter().for_each(|cell| identity.add(factor, &cell.staffing));
        let is_counted = |at: &&usize| teams.clone().any(|team| model.cells[**at].involves(team));
        if cells.iter().filter(is_counted).count() == counted.len() {
            identity.add_totals(
                -crew,
                model.team_rounds[teams].iter().map(|rounds| &rounds[round].plays),
            );
        }
        identity.derive(certifier);
    }
}

/// The variables that say nothing of rounds: who hosts and who works each pair.
pub(super) fn round_free(model: &PlainModel<'_>) -> Vec<Lit> {
    let totals =
        model.hostings.iter().flat_map(|hosting| hosting.duties.iter().chain([&hosting.played]));
    totals.map(|total| total.lit).collect()
}

//! What is known of home and away patterns, as claims for the certifier to prove: de Werra's bounds
//! on breaks (1981), and how often the automaton of a team's venue rules lets it host.

use std::ops::Range;

use matchday_core::certify::Certifier;
use matchday_core::proof::{Row, Term};
use matchday_core::{Cost, Lit};

use super::plain::PlainModel;
use crate::diagrams::home_games;
use crate::encode::{fewest_breaks, unavoidable_breaks};
use crate::grid::Grid;
use crate::params::SearchParams;
use crate::problem::{Round, Team};

/// Returns the variables of what it proves.
pub(super) fn claim_patterns(model: &PlainModel<'_>, certifier: &mut Certifier) -> Vec<Lit> {
    let (problem, grid, mut variables) = (model.problem, Grid::new(model.problem), Vec::new());
    for (teams, stretch, fewest) in fewest_breaks(problem, &grid) {
        if teams.len() > 2 && teams.iter().all(|team| model.breaks.contains_key(team)) {
            variables.extend(claim_fewest_breaks(model, (&teams, stretch, fewest), certifier));
        }
    }
    for (&team, breaks) in &model.breaks {
        let joins = unavoidable_breaks(problem, &grid, team);
        certifier.claim(&count(breaks, 1), joins, &venue_variables(model, team));
    }
    let edges = SearchParams::default().propagators.pattern_edges;
    let hosts_matter =
        !problem.costs.duties.is_empty() && problem.games.iter().any(|game| game.either_venue);
    for team in (0..problem.teams).filter(|_| hosts_matter) {
        let Some(limits) = home_games(problem, &grid, team, edges) else { continue };
        let hosted = model.hostings.iter().filter(|hosting| hosting.pair.0 == team);
        let hosted: Vec<Lit> = hosted.map(|hosting| hosting.played.lit).collect();
        let over = [venue_variables(model, team), hosted.clone()].concat();
        certifier.claim(&count(&hosted, 1), limits.min as Cost, &over);
        certifier.claim(&count(&hosted, -1), -(limits.max as Cost), &over);
    }
    variables
}

/// Only two patterns have no break, and two teams that meet have different ones. Every other team
/// has `fewest` breaks or more.
fn claim_fewest_breaks(
    model: &PlainModel<'_>,
    (teams, stretch, fewest): (&[Team], Range<Round>, Cost),
    certifier: &mut Certifier,
) -> Vec<Lit> {
    let mut alternates = [Vec::new(), Vec::new()];
    let mut fixture: Vec<Lit> = model.cells.iter().map(|cell| cell.played).collect();
    fixture.extend(model.hostings.iter().map(|hosting| hosting.played.lit));
    fixture.extend(model.defined_by(&fixture));
    let mut claims = Vec::new();
    for &team in teams {
        let mut terms = count(&model.breaks[&team][stretch.start + 1..stretch.end], 1);
        let mut over = venue_variables(model, team);
        for (parity, alternates) in alternates.iter_mut().enumerate() {
            let venue =
                |round: Round| (1, model.team_rounds[team][round].home.lit.is(round % 2 == parity));
            let Some(kept) = Row::new(&Vec::from_iter(stretch.clone().map(venue)), 0) else {
                return Vec::new();
            };
            let (lit, _) = certifier.define_slack(&kept, stretch.len() as Cost);
            alternates.push(lit);
            terms.push((fewest, lit));
            over.push(lit);
        }
        claims.push((terms, over));
    }
    for (terms, over) in claims {
        certifier.claim(&terms, fewest, &over);
    }
    for lits in &alternates {
        certifier.claim(&count(lits, -1), -1, &[&fixture[..], lits].concat());
    }
    alternates.concat()
}

/// A team's venues, and all that they alone define.
fn venue_variables(model: &PlainModel<'_>, team: Team) -> Vec<Lit> {
    let venues =
        model.team_rounds[team].iter().flat_map(|entry| [&entry.home, &entry.away, &entry.plays]);
    let venues: Vec<Lit> = venues.map(|total| total.lit).collect();
    [model.defined_by(&venues), venues].concat()
}

fn count(lits: &[Lit], sign: Cost) -> Vec<Term> {
    lits.iter().map(|&lit| (sign, lit)).collect()
}

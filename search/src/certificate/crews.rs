//! Opponents share their crews. Said without naming the host, that lets one nogood serve every
//! choice of venues, as it does in the search's own model.

use std::collections::BTreeMap;

use matchday_core::Lit;
use matchday_core::certify::Certifier;
use matchday_core::proof::Row;

use super::plain::PlainModel;
use crate::grid::{common_team, has};
use crate::params::SearchParams;
use crate::problem::{Referee, Round, Team};

pub(super) fn claim_shared_crews(model: &PlainModel<'_>, certifier: &mut Certifier) {
    let (problem, sightings) = (model.problem, sightings(model));
    if problem.referees * problem.teams * problem.rounds
        > SearchParams::default().encoding.shared_crews
    {
        return;
    }
    for (round, cells) in model.rounds.iter().enumerate() {
        let cells = || cells.iter().map(|&cell| &model.cells[cell]);
        let mut over: Vec<Lit> =
            cells().flat_map(|cell| cell.duties.iter().copied().chain([cell.played])).collect();
        over.extend(model.defined_by(&over));
        let mut clauses = Vec::new();
        for meeting in &model.meetings {
            let sees = |referee| meeting.teams.map(|team| sightings.get(&(referee, team, round)));
            let seen = (0..problem.referees).filter_map(|referee| match sees(referee) {
                [Some(&a), Some(&b)] => Some([a, b]),
                _ => None,
            });
            let seen: Vec<[Lit; 2]> = seen.collect();
            if seen.is_empty() {
                continue;
            }
            let meet = meets(model, meeting.teams, round, certifier);
            over.push(meet);
            clauses.extend(
                seen.iter().flat_map(|&[a, b]| [[!meet, !a, b], [!meet, a, !b], [meet, !a, !b]]),
            );
        }
        let claims = clauses.iter().map(|clause| (clause.map(|lit| (1, lit)).to_vec(), 1));
        certifier.claim_each(&Vec::from_iter(claims), &over);
    }
}

/// Whether a referee works a team's match in a round, wherever some rule asks.
fn sightings(model: &PlainModel<'_>) -> BTreeMap<(Referee, Team, Round), Lit> {
    let mut sightings = BTreeMap::new();
    for (pairs, totals) in &model.round_duties {
        let Some(team) = common_team(pairs) else { continue };
        if model.cells.iter().all(|cell| !cell.involves(team) || has(pairs, &cell.pair)) {
            sightings.extend(
                totals.iter().map(|(&(referee, round), total)| ((referee, team, round), total.lit)),
            );
        }
    }
    sightings
}

/// The model's own variable, or else a new one.
fn meets(
    model: &PlainModel<'_>,
    [a, b]: [Team; 2],
    round: Round,
    certifier: &mut Certifier,
) -> Lit {
    match model.shortened(vec![model.played((a, b), round), model.played((b, a), round)])[..] {
        [] => Lit::FALSE,
        [(_, only)] => only,
        ref both => certifier.define_slack(&Row::new(both, 0).expect("its numbers are small"), 1).0,
    }
}

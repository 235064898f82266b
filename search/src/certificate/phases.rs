//! The phases that a season keeps without being told to: the last one, once two teams have met in
//! each of the others, and all of them where each is the mirror image of the one before.

use matchday_core::Cost;
use matchday_core::certify::Certifier;

use super::identities::Identity;
use super::plain::{Meeting, PlainModel};
use crate::grid::has;
use crate::problem::{Division, Round};

pub(super) fn derive_phases(model: &PlainModel<'_>, stated: &[usize], certifier: &mut Certifier) {
    for (division, &stated) in model.problem.divisions.iter().zip(stated) {
        let is_inside = |meeting: &&Meeting| meeting.teams.iter().all(|t| has(&division.teams, t));
        for phase in stated..division.phases.len() {
            for meeting in model.meetings.iter().filter(is_inside) {
                derive_phase(model, (division, phase), meeting, certifier);
            }
        }
    }
}

/// Takes the other phases' meetings off the two teams' games. A mirror instead moves them into this
/// phase, which then has them all, once for each phase.
fn derive_phase(
    model: &PlainModel<'_>,
    (division, phase): (&Division, usize),
    meeting: &Meeting,
    certifier: &mut Certifier,
) {
    let ([a, b], phases) = (meeting.teams, division.phases.len());
    let meets = |round: Round| model.known_meeting([a, b], round);
    let mut identity = Identity::default();
    identity.add(1, &meeting.equation);
    identity.add_totals(1, (0..model.problem.rounds).filter_map(meets));
    meeting.phases.iter().for_each(|stated| identity.push(-1, stated));
    for &(first, second) in &division.mirrors {
        let leg = division.phases.partition_point(|phase| phase.end <= first);
        let factor = if leg < phase { 0 } else { phases as Cost } - (leg as Cost + 1);
        let cells = [(a, b), (b, a)].into_iter().filter_map(|pair| model.cell_at(pair, first));
        cells.filter_map(|cell| model.mirrors.get(&cell)).for_each(|m| identity.push(factor, m));
        identity.add_totals(factor, meets(first));
        identity.add_totals(-factor, meets(second));
    }
    let divisor = if division.mirrors.is_empty() { 1 } else { phases as Cost };
    for sum in identity.sums(certifier).into_iter().flatten() {
        let once = certifier.round(&sum, |_| true, divisor);
        certifier.keep(once);
    }
}

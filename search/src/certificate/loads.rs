//! Even loads by counting, with Chvátal-Gomory cuts: the loads add up to the season's places, so the
//! largest is at least their mean rounded up, and the least at most their mean rounded down.

use matchday_core::certify::Certifier;
use matchday_core::proof::{Row, Term};
use matchday_core::{Cost, Lit};

use super::identities::Identity;
use super::plain::{Cell, PlainModel, Spread};
use crate::problem::Role;

pub(super) fn derive_even_loads(model: &PlainModel<'_>, certifier: &mut Certifier) {
    for spread in &model.spreads {
        derive_spread(model, spread, certifier);
    }
}

fn derive_spread(model: &PlainModel<'_>, spread: &Spread, certifier: &mut Certifier) -> Option<()> {
    let [at_least, at_most] = total_load(model, spread.role, certifier)?;
    let mut parts = vec![spread.limit.clone()];
    for (total, ends) in [(&at_least, &spread.largest), (&at_most, &spread.least)] {
        let sum = add_each(total, ends, certifier)?;
        parts.push(share(&sum, ends.len(), certifier));
    }
    let gap = certifier.add_up(&Vec::from_iter(parts.iter().map(|row| (1, row))))?;
    parts.drain(1..).chain([gap]).for_each(|row| certifier.keep(row));
    if spread.is_hard {
        limit_each(&at_most, [&spread.largest, &spread.least], spread, certifier)?;
        limit_each(&at_least, [&spread.least, &spread.largest], spread, certifier)?;
    }
    Some(())
}

/// The rows that give the least and the most that all the loads add up to.
fn total_load(
    model: &PlainModel<'_>,
    role: Option<Role>,
    certifier: &mut Certifier,
) -> Option<[Row; 2]> {
    let places = |cell: &Cell| model.places_in(cell, role) as Cost;
    let mut identity = Identity::default();
    match role {
        Some(role) => (model.cells.iter().filter_map(|cell| cell.roles.get(&role)))
            .for_each(|role| identity.push(1, &role.equation)),
        None => {
            identity.add_totals(1, model.hostings.iter().flat_map(|hosting| &hosting.duties));
            model.cells.iter().for_each(|cell| identity.add(1, &cell.staffing));
        }
    }
    if model.problem.skip_cost.is_none() {
        for meeting in &model.meetings {
            let [a, b] = meeting.teams;
            let cell = model.cells_of((a, b)).chain(model.cells_of((b, a))).next();
            identity.add(cell.map_or(0, |cell| places(&model.cells[cell])), &meeting.equation);
        }
        return identity.sums(certifier);
    }
    // Where the solver picks who meets, the rules of the draw settle the total.
    let matches: Vec<Lit> = model.cells.iter().map(|cell| cell.played).collect();
    let fixture = [model.defined_by(&matches), matches].concat();
    let [more, less] = identity.sums(certifier)?;
    let [least, most] = [(1, more), (-1, less)].map(|(sign, loads)| {
        let terms = model.cells.iter().map(|cell| (sign * places(cell), cell.played));
        let total = certifier.derive_least(&Vec::from_iter(terms), &fixture)?;
        certifier.add_up(&[(1, &loads), (1, &total)])
    });
    Some([least?, most?])
}

/// Derives a limit on each load from one on their `total`, since no other load is further from it than
/// the spread allows. `own` and `others` tie the loads to opposite ends of the spread.
///
/// Each load needs the sum of all the `others` but its own. Halving them shares that work.
fn limit_each(
    total: &Row,
    [own, others]: [&[Row]; 2],
    spread: &Spread,
    certifier: &mut Certifier,
) -> Option<()> {
    if let [own] = own {
        let rest = spread.largest.len() as Cost - 1;
        let sum = certifier.add_up(&[(1, total), (rest, own), (rest, &spread.limit)])?;
        let limit = share(&sum, spread.largest.len(), certifier);
        certifier.keep(limit);
        return Some(());
    }
    let halves = [0..own.len() / 2, own.len() / 2..own.len()];
    for (half, rest) in halves.iter().zip(halves.iter().rev()) {
        let total = add_each(total, &others[rest.clone()], certifier)?;
        limit_each(&total, [&own[half.clone()], &others[half.clone()]], spread, certifier)?;
    }
    Some(())
}

fn add_each(first: &Row, rows: &[Row], certifier: &mut Certifier) -> Option<Row> {
    certifier.add_up(&Vec::from_iter([first].into_iter().chain(rows).map(|row| (1, row))))
}

/// Divides a row among the referees. A match that is left in it is one whose limit any values keep,
/// so it can go.
fn share(row: &Row, referees: usize, certifier: &mut Certifier) -> Row {
    let divisor = referees as Cost;
    certifier.round(row, |(weight, _): Term| weight % divisor == 0, divisor)
}

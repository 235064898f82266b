//! The relaxation's reasons as sums of rows, for a proof. Each bound and pruning is plain propagation
//! on the objective plus the priced rows, as in RoundingSat (Devriendt, Gleixner and Nordström, 2021).

use super::{LinearRelaxation, NodeSolver};
use crate::proof::Row;
use crate::{Cost, Lit};

impl NodeSolver {
    /// The combination behind the pruning at this place of the trail, or the failure at its end.
    pub fn combination_at(&self, place: usize) -> Option<usize> {
        let at =
            self.combinations.partition_point(|sum| sum.trail.start <= place).checked_sub(1)?;
        let trail = &self.combinations[at].trail;
        (trail.contains(&place) || trail.is_empty()).then_some(at)
    }

    /// The side of a row that a price of this sign is on.
    pub fn priced_side(&self, row: u32, price: Cost) -> Row {
        let (rows, sign) = (&self.program.rows, -price.signum());
        let on_literal =
            |&(at, weight): &(u32, i32)| (sign * Cost::from(weight), Lit::positive(at as usize));
        let terms: Vec<_> = rows.terms[row as usize].iter().map(on_literal).collect();
        let limit = rows.limits[row as usize].range[usize::from(price > 0)];
        Row::new(&terms, sign * limit).expect("a program has no heavy rows")
    }
}

impl LinearRelaxation {
    /// The root's priced rows, with their prices in units of `1 / fineness`; and that fineness.
    pub(crate) fn priced_rows(&self, finest: Cost, total_weight: Cost) -> (Vec<(Cost, Row)>, Cost) {
        let Some((prices, fineness)) = self.whole_prices(finest, total_weight) else {
            return (Vec::new(), 1);
        };
        let priced = (0..).zip(prices).filter(|entry| entry.1 != 0);
        let side = |(row, price): (u32, Cost)| (price.abs(), self.root.priced_side(row, price));
        (priced.map(side).filter(|(_, row)| !row.is_trivial()).collect(), fineness)
    }
}

//! The adaptive layer of large neighbourhood search (Ropke and Pisinger, 2006). Each kind of
//! neighbourhood grows when it is searched to the end and shrinks when it is not, and the kinds that
//! pay are drawn more often.

use crate::params::LnsParams;

/// One kind of neighbourhood.
#[derive(Clone)]
struct Arm {
    share: f64,
    tries: f64,
    /// Recent improvements, and the work spent on them.
    wins: f64,
    work: f64,
}

pub(super) struct Bandit {
    arms: Vec<Arm>,
    params: LnsParams,
}

impl Bandit {
    pub fn new(params: LnsParams) -> Self {
        Self { arms: Vec::new(), params }
    }

    /// The one of so many kinds to try next, and the share of a solution that it should free.
    pub fn draw(&mut self, kinds: usize) -> (usize, f64) {
        let fresh = Arm { share: self.params.first_size, tries: 0.0, wins: 0.0, work: 0.0 };
        self.arms.resize(kinds.max(1), fresh);
        let debts = self.arms.iter().map(|arm| arm.work / (arm.wins + self.params.prior_wins));
        let kind = debts.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(kind, _)| kind);
        (kind, self.arms[kind].share)
    }

    pub fn charge(&mut self, kind: usize, work: f64) {
        self.arms[kind].work += work;
    }

    pub fn conclude(&mut self, kind: usize, won: bool, exhausted: bool) {
        let params = self.params;
        for arm in &mut self.arms {
            (arm.wins, arm.work) = (params.memory * arm.wins, params.memory * arm.work);
        }
        let arm = &mut self.arms[kind];
        arm.tries += 1.0;
        arm.wins += f64::from(won);
        let factor = 1.0 + (params.first_change / arm.tries.sqrt()).max(params.least_change);
        arm.share = if exhausted { arm.share * factor } else { arm.share / factor }
            .clamp(params.least_size, 1.0);
    }
}

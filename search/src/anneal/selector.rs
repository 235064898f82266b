//! Adaptive operator selection by probability matching (Thierens, 2005): shares the effort between
//! the kinds of move by their recent success, since that differs from league to league.

use super::early_reject::Slack;
use super::moves::Move;
use crate::params::AnnealParams;

pub(super) struct Arm {
    pub kind: Move,
    prior: f64,
    share: f64,
    favour: f64,
    /// Effort so far divided by the share: the lowest goes next.
    due: f64,
    /// Recent effort, and the moves it made.
    effort: f64,
    made: f64,
    pub slack: Slack,
}

impl Arm {
    /// Notes a move that was made.
    #[inline]
    pub fn reward(&mut self, delta: f64, params: &AnnealParams) {
        self.made += if delta == 0.0 { params.selector.sideways } else { 1.0 };
    }

    pub fn spend(&mut self, effort: u64) {
        self.effort += effort as f64;
        self.due += effort as f64 / (self.share * self.favour);
    }

    fn rate(&self) -> f64 {
        self.made / (self.effort + 1.0)
    }

    /// Success is compared only within a group, since its moves are about as hard to make.
    fn group(&self) -> usize {
        match self.kind {
            Move::Fixture(_) => 0,
            Move::Referees(_) => 1,
            Move::Bookings(kind) => 2 + usize::from(kind.is_for_referees()),
        }
    }
}

pub(super) struct MoveSelector {
    arms: Vec<Arm>,
    /// Whether only whole teams and rounds move.
    pub wholesale: bool,
}

impl MoveSelector {
    pub fn new(params: &AnnealParams, applies: impl Fn(Move) -> bool) -> Self {
        let arm = |(kind, prior)| Arm {
            kind,
            prior,
            share: prior,
            favour: 1.0,
            due: 0.0,
            effort: 0.0,
            made: 0.0,
            slack: Slack::new(0.0),
        };
        Self {
            wholesale: false,
            arms: Move::all(params)
                .into_iter()
                .filter(|&(kind, _)| applies(kind))
                .map(arm)
                .collect(),
        }
    }

    /// Sets a factor on the shares of the moves of slots and crews.
    pub fn favour_bookings(&mut self, factor: f64) {
        for arm in self.arms.iter_mut().filter(|arm| matches!(arm.kind, Move::Bookings(_))) {
            arm.favour = factor;
        }
    }

    pub fn set_slack(&mut self, slack: f64) {
        self.arms.iter_mut().for_each(|arm| arm.slack = Slack::new(slack));
    }

    /// The kind of move whose turn it is.
    pub fn next(&mut self, suits: impl Fn(Move) -> bool) -> Option<&mut Arm> {
        let allowed = |kind: Move| suits(kind) && (kind.keeps_shape() || !self.wholesale);
        let arms = 0..self.arms.len();
        let next = arms
            .filter(|&at| allowed(self.arms[at].kind))
            .min_by(|&a, &b| self.arms[a].due.total_cmp(&self.arms[b].due))?;
        // A kind that sits out does not save its turns up.
        let now = self.arms[next].due;
        self.arms.iter_mut().for_each(|arm| arm.due = arm.due.max(now));
        Some(&mut self.arms[next])
    }

    /// Called every few epochs.
    pub fn rebalance(&mut self, params: &AnnealParams) {
        let params = &params.selector;
        let mut best = [0.0_f64; 4];
        for arm in &self.arms {
            let best = &mut best[arm.group()];
            *best = best.max(arm.rate());
        }
        for arm in &mut self.arms {
            let best = best[arm.group()];
            let merit = if best > 1e-9 { (arm.rate() / best).sqrt() } else { 0.0 };
            arm.share = arm.prior * (params.least_merit + merit);
            if matches!(arm.kind, Move::Referees(_)) {
                arm.share *= params.referee_share;
            }
            (arm.effort, arm.made) = (params.memory * arm.effort, params.memory * arm.made);
        }
    }
}

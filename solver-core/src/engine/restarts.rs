//! Restarts by the Luby sequence (Luby, Sinclair and Zuckerman, 1993), or by moving averages of the
//! LBD (Audemard and Simon, 2012). They cut the heavy tail that a bad early decision gives a
//! search.

use crate::params::RestartParams;

/// When the search returns to its root, keeping what it has learnt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restarts {
    /// After 100 times 1, 1, 2, 1, 1, 2, 4, … conflicts.
    #[default]
    Luby,
    /// Whenever the LBD of recent nogoods is worse than the average.
    Glue,
    /// Only when the nogood store must be reduced.
    Never,
}

/// Counts conflicts towards the next restart.
#[derive(Default)]
pub(super) struct RestartClock {
    conflicts: u64,
    restarts: u64,
    recent_lbd: f64,
    usual_lbd: f64,
    all_conflicts: u64,
}

impl RestartClock {
    pub fn conflict(&mut self, lbd: u32, params: &RestartParams) {
        self.conflicts += 1;
        self.all_conflicts += 1;
        self.recent_lbd += (f64::from(lbd) - self.recent_lbd)
            / self.all_conflicts.min(params.recent_window) as f64;
        self.usual_lbd +=
            (f64::from(lbd) - self.usual_lbd) / self.all_conflicts.min(params.usual_window) as f64;
    }

    pub fn is_due(&mut self, policy: Restarts, params: &RestartParams) -> bool {
        let due = match policy {
            Restarts::Luby => self.conflicts >= params.luby_unit * luby(self.restarts + 1),
            Restarts::Glue => {
                self.conflicts >= params.least_conflicts
                    && self.recent_lbd > params.lbd_margin * self.usual_lbd
            }
            Restarts::Never => false,
        };
        if due {
            self.conflicts = 0;
            self.restarts += 1;
        }
        due
    }
}

fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}

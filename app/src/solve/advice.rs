//! What to try after a search that left something open.

use matchday_model::{Outcome, Status, Strategy};
use serde::Serialize;

use super::supervise::Limits;

/// What to try next. Each front end puts it in its own words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Advice {
    /// A deterministic run stopped before its work limit, so it cannot be repeated.
    NotRepeatable,
    /// Look for the closest schedule, which leaves places open or breaks some hard rules.
    Relax,
    /// The same, after a repair that found no way to finish the season.
    RelaxRepair,
    /// The strategy that was asked for can do no more, but the default may.
    DefaultStrategy,
    /// No way of searching could go on.
    NothingHelps,
    /// Allow more of the limit that stopped the search.
    #[serde(rename_all = "kebab-case")]
    SearchLonger {
        /// Whether that was the work limit, and not the time limit.
        more_work: bool,
        /// Whether relaxing is a way out too.
        or_relax: bool,
    },
}

impl Advice {
    pub(super) fn after(
        outcome: &Outcome,
        limits: Limits,
        strategy: Strategy,
        was_relaxed: bool,
    ) -> Option<Self> {
        let may_relax = outcome.instance().league().is_some() && !was_relaxed;
        let blames_no_rule = outcome.conflict().is_some_and(|it| it.causes.is_empty());
        Some(match outcome.status() {
            _ if limits.deterministic && !outcome.is_repeatable() => Self::NotRepeatable,
            Status::Infeasible if outcome.schedule().is_some() => return None,
            _ if blames_no_rule && outcome.is_repair() => return None,
            Status::Infeasible if may_relax && outcome.is_repair() => Self::RelaxRepair,
            Status::Infeasible if may_relax => Self::Relax,
            Status::Unknown | Status::Feasible
                if outcome.gave_up() && strategy != Strategy::Portfolio =>
            {
                Self::DefaultStrategy
            }
            Status::Unknown if outcome.gave_up() => Self::NothingHelps,
            Status::Unknown => {
                let is_spent = |work| limits.time.is_none() || outcome.work() >= work;
                Self::SearchLonger {
                    more_work: limits.work.is_some_and(is_spent),
                    or_relax: may_relax,
                }
            }
            _ => return None,
        })
    }
}

//! Making constraints, and telling those that say nothing.

use crate::league::requirement::Range;
use matchday_search::problem::{ConstraintKind, Limits, Pair, SlotSets, Who};

pub(super) fn limits(range: &Range) -> Limits {
    Limits { min: range.min, max: range.max.unwrap_or(Limits::UNBOUNDED) }
}

pub(super) fn slots(
    who: Who,
    pairs: Option<Vec<Pair>>,
    sets: impl Into<SlotSets>,
    limits: Limits,
) -> ConstraintKind {
    ConstraintKind::Slots { who, pairs, sets: sets.into(), limits }
}

pub(super) fn can_be_broken(kind: &ConstraintKind) -> bool {
    let binds = |pairs: &[Pair], limits: &Limits| {
        limits.min > 0 || (!pairs.is_empty() && limits.max < Limits::UNBOUNDED)
    };
    match kind {
        ConstraintKind::Matches { pairs, spans, limits } => {
            !spans.is_empty() && binds(pairs, limits)
        }
        ConstraintKind::Duties { referees, pairs, spans, limits } => {
            !referees.is_empty() && !spans.is_empty() && binds(pairs, limits)
        }
        ConstraintKind::GameWindows { pairs, limits, .. } => binds(pairs, limits),
        ConstraintKind::Breaks { spans, .. } => !spans.is_empty(),
        ConstraintKind::Slots { who, pairs, sets, limits } => {
            let can_count = pairs.as_ref().is_none_or(|pairs| !pairs.is_empty())
                && sets.iter().any(|set| !set.is_empty());
            is_anybody(who)
                && !sets.is_empty()
                && (limits.min > 0 || (can_count && limits.max < Limits::UNBOUNDED))
        }
        ConstraintKind::Gaps { who, .. } | ConstraintKind::Route { who, .. } => is_anybody(who),
        ConstraintKind::Links { links, .. } => !links.is_empty(),
        ConstraintKind::Partners { referees, .. } => !referees.is_empty(),
        ConstraintKind::RoundsOff { referees, .. } => !referees.is_empty(),
        _ => true,
    }
}

fn is_anybody(who: &Who) -> bool {
    !matches!(who, Who::Teams(some) | Who::Referees(some, _) if some.is_empty())
}

//! The edits that a repair could not keep, as the stamps of the old schedule tell them.

use std::collections::HashMap;

use crate::league::League;
use crate::league::clock::{Fields, Stamp};
use crate::schedule::{Change, Match, Schedule};

/// The changes from `old` to `repaired` that undo something that a person has edited.
pub fn overruled_edits(league: &League, old: &Schedule, repaired: &Schedule) -> Vec<Change> {
    let edits = |played: &Match| {
        let stamp = Stamp::of(played)?;
        Some((played.id.clone()?, stamp.own | stamp.typed(played)))
    };
    let edits: HashMap<_, _> =
        league.with_own_rounds(old).matches().iter().filter_map(edits).collect();
    let mut changes = league.changes(old, repaired);
    changes.retain(|change| {
        let edited = change.before.as_ref().and_then(|before| edits.get(before.id()?));
        edited.is_some_and(|edited| edited.has(changed(change)))
    });
    changes
}

fn changed(change: &Change) -> Fields {
    let (Some(before), Some(after)) = (&change.before, &change.after) else { return Fields::ALL };
    let [released, _] = change.crews();
    Fields::DRAW.when(change.is_moved())
        | Fields::DAY.when(before.date != after.date)
        | Fields::START.when(before.kick_off != after.kick_off)
        | Fields::GROUND.when(before.ground != after.ground)
        | Fields::COURT.when(before.court != after.court)
        | Fields::CREW.when(!released.is_empty() || !change.new_roles.is_empty())
}

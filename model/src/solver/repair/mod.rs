//! What a repair makes of its old schedule, what it asks of the new one, and how it writes that.

mod advice;
mod late_entries;
mod latitude;
mod losses;
mod lost_rounds;
mod old;
mod old_match;
mod slips;
mod targets;
mod typos;
mod writing;
mod yielding;

pub(super) use latitude::Latitude;
pub(super) use old::OldSchedule;
pub(super) use slips::check;
pub(super) use targets::Targets;
pub(super) use yielding::Yielding;

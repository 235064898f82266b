//! The arguments that several commands share, and the reading of the files that they name.

mod instance;
mod new_league;
mod parameters;
mod played;
mod publishing;
mod roster;
mod schedule;
mod search;
mod table;

pub use instance::{InstanceArgs, UmpireArgs};
pub use new_league::NewLeagueArgs;
pub use parameters::{Assignment, Setting};
pub use played::Played;
pub use publishing::PublishingArgs;
pub use roster::{file_of, roster};
pub use schedule::read_schedule;
pub use search::{LimitArgs, strategy_parser, thread_parser};
pub use table::{Pair, TableArgs, note_tables, pair, with_columns};

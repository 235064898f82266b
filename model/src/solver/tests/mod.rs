//! Tests of the searches on leagues.

mod agreement;
mod certificates;
mod judge;
mod mishaps;
mod reasons;
mod timed;

use matchday_search::Settings;

/// Bounded by work, so that a failure is a failed assertion and not a hang.
fn settings() -> Settings<'static> {
    Settings { work_limit: Some(300_000_000), ..Settings::default() }
}

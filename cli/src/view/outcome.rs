//! What a search found beside its schedule: the changes, the reasons, and what to try next.

use matchday_app::{Advice, count};
use matchday_model::Outcome;
use matchday_model::league::Change;

pub fn changes(changes: &[Change]) -> String {
    let lines = changes.iter().map(|change| format!("\n  {change}"));
    match changes.len() {
        0 => "Nothing had to change. To look for a cheaper schedule, use --start.".to_owned(),
        number => format!("{}:{}", count(number, "change"), lines.collect::<String>()),
    }
}

/// Why there is no schedule, and whatever else the search has to say.
pub fn reasons(outcome: &Outcome) -> Option<String> {
    let conflict = outcome.conflict().map(ToString::to_string);
    let lines: Vec<String> = outcome.notes().iter().cloned().chain(conflict).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

pub fn advice(advice: Advice) -> String {
    match advice {
        Advice::NotRepeatable => {
            "warning: stopped before the work limit, so this run cannot be repeated"
        }
        Advice::Relax => {
            "help: --relax looks for the closest schedule, and lists what it breaks or leaves open"
        }
        Advice::RelaxRepair => "help: --relax looks for a repair that breaks some hard rules",
        Advice::DefaultStrategy => {
            "help: this --strategy can do no more on this league; the default may"
        }
        Advice::NothingHelps => {
            "help: no way of searching could go on, so more time would not help"
        }
        Advice::SearchLonger { more_work, or_relax } => {
            let limit = if more_work { "a higher --work-limit" } else { "a longer --time-limit" };
            return format!("help: try {limit}{}", if or_relax { ", or --relax" } else { "" });
        }
    }
    .to_owned()
}

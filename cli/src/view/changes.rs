//! What a repair has changed.

use matchday_model::league::Change;

use super::text::count;

pub fn changes(changes: &[Change]) -> String {
    let lines = changes.iter().map(|change| format!("\n  {change}"));
    match changes.len() {
        0 => "Nothing had to change. To look for a cheaper schedule, use --start.".to_owned(),
        number => format!("{}:{}", count(number, "change"), lines.collect::<String>()),
    }
}

/// The same with their days, as a message to the clubs.
pub fn notice(league: &str, changes: &[Change]) -> String {
    let lines: String = changes.iter().map(|change| format!("- {change:#}\n")).collect();
    match changes.len() {
        0 => format!("{league}: the schedule has not changed.\n"),
        number => {
            let changes = count(number, "change");
            format!(
                "{league}: {changes} to the schedule\n\n{lines}\nEverything else stays as it was.\n"
            )
        }
    }
}

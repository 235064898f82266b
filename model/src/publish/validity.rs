//! What a schedule keeps, has excused and leaves open, in words that every output shares.

use crate::schedule::{Score, Standing};
use crate::text::words::{count, list};

/// The hard rules that a mishap or a played match has broken.
pub fn excused_rules(score: &Score) -> impl Iterator<Item = &Standing> {
    score.rules.iter().filter(|rule| rule.excused > 0)
}

/// Such as "it leaves 2 places open and 1 match to be arranged"; `None` if nothing is open.
pub fn left_open(score: &Score) -> Option<String> {
    let places = score.open.iter().filter(|open| open.role.is_some()).count();
    let kinds = [(places, "place", "open"), (score.open.len() - places, "match", "to be arranged")];
    let left = kinds.into_iter().filter(|&(number, ..)| number > 0);
    let left = list(left.map(|(number, noun, state)| format!("{} {state}", count(number, noun))));
    (!left.is_empty()).then(|| format!("it leaves {left}"))
}

/// How a valid schedule stands. It is "every hard rule holds" if the schedule is whole.
pub fn validity(score: &Score) -> String {
    let rules = match excused_rules(score).count() {
        0 => "every hard rule holds".to_owned(),
        1 => "1 hard rule is excused, and the others hold".to_owned(),
        rules => format!("{rules} hard rules are excused, and the others hold"),
    };
    left_open(score).map_or(rules.clone(), |open| format!("{rules}; {open}"))
}

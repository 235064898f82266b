//! Reads the matches of a schedule file.

use std::collections::BTreeMap;

use super::{Match, Past, Schedule};
use crate::text::{Node, Value, check_format, clock, fill, tidied, unknown};
use crate::{Error, limits};

const KEYS: [&str; 9] =
    ["round", "home", "away", "date", "kick-off", "ground", "court", "referees", "pinned"];

pub(super) fn schedule(text: &str) -> Result<Schedule, Error> {
    let root = Node::from_json(&tidied(text))?;
    check_format(&root)?;
    let list = root.get("matches").filter(|list| matches!(list.value, Value::List(_)));
    let list = list.ok_or_else(|| Error::invalid("not a schedule: it has no list of `matches`"))?;
    limits::check(list.items().len(), limits::MATCHES, "matches")?;
    let (mut matches, mut unread) = (Vec::new(), BTreeMap::new());
    for node in list.items() {
        refuse_near_misses(node)?;
        let played = Match { line: Some(node.line), ..fill("matches", node)? };
        let keys = [
            ("date", played.date.is_some(), "2026-08-15"),
            ("kick-off", played.kick_off.is_some(), "15:00"),
        ];
        for (key, is_read, example) in keys {
            if !is_read && node.get(key).is_some_and(|value| !matches!(value.value, Value::Null)) {
                unread.entry(key).or_insert_with(|| {
                    format!(
                        "line {}: `{key}` is passed over, as it is not written like {example}",
                        node.line
                    )
                });
            }
        }
        matches.push(played);
    }
    let excused = root.get("excused").map_or(Ok(0), |node| fill("excused", node))?;
    let text = |key| root.get(key).and_then(|node| fill::<String>(key, node).ok());
    let rounds = root.get("played").and_then(|node| fill("played", node).ok()).map(Past::Rounds);
    let played = rounds.or_else(|| Some(Past::Until(clock::date(&text("played")?)?)));
    let (unread, solved_for) = (unread.into_values().collect(), text("input-sha256"));
    Ok(Schedule { unread, excused, played, solved_for, ..Schedule::new(matches) })
}

/// Other programs may add keys to a match, but a slip in one of ours must not pass for theirs.
fn refuse_near_misses(played: &Node<'_>) -> Result<(), Error> {
    let Value::Table(entries) = &played.value else { return Ok(()) };
    for (key, node) in entries.iter().filter(|entry| !KEYS.contains(&&*entry.0)) {
        let is_near =
            |ours: &&str| key.len() < 12 && strsim::osa_distance(&key.to_lowercase(), ours) <= 1;
        if let Some(ours) = ["referees", "pinned"].into_iter().find(is_near) {
            return Err(unknown("key", key, [ours].into_iter()).at_line(node.line));
        }
    }
    Ok(())
}

//! Reads the matches of a schedule file.

use super::{Match, Schedule};
use crate::text::{Node, Value, check_format, fill, tidied, unknown};
use crate::{Error, limits};

pub(super) fn schedule(text: &str) -> Result<Schedule, Error> {
    let root = Node::from_json(&tidied(text))?;
    check_format(&root)?;
    let list = root.get("matches").filter(|list| matches!(list.value, Value::List(_)));
    let list = list.ok_or_else(|| Error::invalid("not a schedule: it has no list of `matches`"))?;
    limits::check(list.items().len(), limits::MATCHES, "matches")?;
    let read = |node: &Node<'_>| {
        refuse_near_misses(node)?;
        Ok(Match { line: Some(node.line), ..fill("matches", node)? })
    };
    Ok(Schedule::new(list.items().iter().map(read).collect::<Result<Vec<_>, Error>>()?))
}

/// Other programs may add keys to a match, but a slip in one of ours must not pass for theirs.
fn refuse_near_misses(played: &Node<'_>) -> Result<(), Error> {
    let Value::Table(entries) = &played.value else { return Ok(()) };
    for (key, node) in entries {
        let is_near = |ours: &&str| {
            key != ours && key.len() < 12 && strsim::osa_distance(&key.to_lowercase(), ours) <= 1
        };
        if let Some(ours) = ["referees", "pinned"].into_iter().find(is_near) {
            return Err(unknown("key", key, [ours].into_iter()).at_line(node.line));
        }
    }
    Ok(())
}

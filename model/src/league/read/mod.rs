//! Reads league and schedule files.

mod deserialize;
mod node;
pub(crate) mod tables;

use std::path::Path;

use serde::Deserialize;

use super::resolve::{self, Source};
use super::{League, LeagueBuilder, Match, Schedule};
use crate::tables::{Text, read_text};
use crate::{Error, limits};
use deserialize::{Fault, Keyed};
pub(super) use node::Node;
use node::Value;

#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Toml,
    Json,
}

pub(super) fn league_file(path: &Path) -> Result<League, Error> {
    let Text { text, note, .. } = read_text(path)?;
    let named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
    let is_json = named_json || text.trim_start().starts_with('{');
    let syntax = if is_json { Syntax::Json } else { Syntax::Toml };
    let mut league = league(&text, syntax, Some(path)).map_err(|error| error.in_file(path))?;
    league.warnings.extend(note);
    Ok(league)
}

pub(super) fn league(text: &str, syntax: Syntax, file: Option<&Path>) -> Result<League, Error> {
    let text = tidied(text);
    let root = match syntax {
        Syntax::Toml => Node::from_toml(&text)?,
        Syntax::Json => Node::from_json(&text)?,
    };
    check_format(&root)?;
    if root.get("matches").is_some() && root.get("teams").is_none() {
        return Err(Error::invalid("this is a schedule, where a league was expected"));
    }
    check_lengths(&root)?;
    let written: LeagueBuilder = fill("", &root)?;
    resolve::league(written, Source::new(file, &root))
}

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
            return Err(super::names::unknown("key", key, [ours].into_iter()).at_line(node.line));
        }
    }
    Ok(())
}

fn fill<'a, T: Deserialize<'a>>(key: &'a str, node: &'a Node<'a>) -> Result<T, Error> {
    T::deserialize(Keyed { key, node }).map_err(|Fault(error)| error)
}

/// An entry takes far more memory than its node, so the longest lists are refused as nodes.
fn check_lengths(root: &Node<'_>) -> Result<(), Error> {
    let Value::Table(entries) = &root.value else { return Ok(()) };
    entries.iter().try_for_each(|(key, list)| {
        let limit = if key == "rules" { limits::RULES } else { limits::MATCHES };
        let what = format!("entries in `{}`", super::names::shortened(key));
        limits::check(list.items().len(), limit, &what).map_err(|error| error.at_line(list.line))
    })
}

/// Comes first, as a later format would otherwise be refused for one of its new keys.
fn check_format(root: &Node<'_>) -> Result<(), Error> {
    match root.get("format").filter(|node| !matches!(node.value, Value::Null)) {
        Some(node) if fill::<usize>("format", node)? != 1 => {
            Err(Error::invalid("this version of Matchday reads only `format` 1").at_line(node.line))
        }
        _ => Ok(()),
    }
}

/// Without a byte-order mark or an old end-of-file mark, and with lines that end in a line feed.
fn tidied(text: &str) -> std::borrow::Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

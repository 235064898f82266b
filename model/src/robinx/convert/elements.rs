//! Pieces of RobinX XML that the writers of instances and of rules share.

use std::borrow::Borrow;

pub(super) fn ids(members: impl IntoIterator<Item: Borrow<usize>>) -> String {
    members.into_iter().map(|id| id.borrow().to_string()).collect::<Vec<_>>().join(";")
}

/// An element on the second level, with a line for each item.
pub(super) fn list(tag: &str, items: impl IntoIterator<Item = String>) -> String {
    match items.into_iter().map(|item| format!("      {item}\n")).collect::<String>() {
        lines if lines.is_empty() => format!("    <{tag}/>\n"),
        lines => format!("    <{tag}>\n{lines}    </{tag}>\n"),
    }
}

//! Numbers and lists in attributes.
//!
//! The validator stops quietly at the first character that it does not expect. These functions take
//! only text that it reads to the end, so that both see the same values.

/// Such as `-3`, or `3.0` from a spreadsheet. `3.000` may be three thousand, and is not taken.
pub(super) fn integer(text: &str) -> Option<i64> {
    let decimals = text.trim().split_once('.').map_or("", |(_, decimals)| decimals);
    truncated(text).filter(|_| decimals != "000" && decimals.bytes().all(|digit| digit == b'0'))
}

/// The whole part of a number such as `12.5`.
pub(super) fn truncated(text: &str) -> Option<i64> {
    let text = text.trim_ascii();
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    whole.parse().ok().filter(|_| decimals.bytes().all(|digit| digit.is_ascii_digit()))
}

/// Ids with `;` or spaces between them.
pub(super) fn ids(text: &str) -> Option<Vec<i64>> {
    let mut ids = Vec::new();
    for entry in entries(text)? {
        for word in entry.split_ascii_whitespace() {
            ids.push(word.parse().ok()?);
        }
    }
    Some(ids)
}

/// Pairs such as `0,1`, with `;` between them.
pub(super) fn id_pairs(text: &str) -> Option<Vec<(i64, i64)>> {
    let id = |text: &str| text.trim_ascii_start().parse().ok();
    let pair = |entry: &str| entry.split_once(',').and_then(|(a, b)| id(a).zip(id(b)));
    entries(text)?.into_iter().map(pair).collect()
}

/// Only at the end of a list may a `;` follow anything but a digit.
fn entries(text: &str) -> Option<Vec<&str>> {
    let text = text.trim_end_matches(|c: char| c == ';' || c.is_ascii_whitespace());
    let whole = |entry: &str| entry.ends_with(|c: char| c.is_ascii_digit());
    text.split_terminator(';').map(|entry| whole(entry).then_some(entry)).collect()
}

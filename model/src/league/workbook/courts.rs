//! Courts as people list them.

/// A longer run is more likely a name, as "101-305".
const LONGEST_RUN: u32 = 64;

/// The courts that one item of a list stands for: `1-3`, `Court A to C`, `1 & 2` or `3 courts`.
pub(super) fn named_by(item: &str) -> Vec<String> {
    run(item).or_else(|| several(item)).or_else(|| counted(item)).unwrap_or(vec![item.into()])
}

/// A number that, alone in its cell, may as well say how many courts there are.
pub(super) fn may_be_count(cell: &str) -> bool {
    cell.parse().is_ok_and(|count: u32| (2..=LONGEST_RUN).contains(&count))
}

fn run(item: &str) -> Option<Vec<String>> {
    let (first, last) = ["..", " to ", "-", "–", "—"].iter().find_map(|it| item.split_once(it))?;
    let ((stem, first), (same, last)) = (stem_and_mark(first), stem_and_mark(last));
    let marks: Vec<String> = match (first.as_bytes(), last.as_bytes()) {
        (&[from @ b'A'..=b'Z'], &[to @ b'A'..=b'Z'])
        | (&[from @ b'a'..=b'z'], &[to @ b'a'..=b'z']) => {
            (from..=to).map(|letter| char::from(letter).into()).collect()
        }
        _ => numbers(first.parse().ok()?, last.parse().ok()?, first.len())?,
    };
    (marks.len() > 1 && (same.is_empty() || same == stem))
        .then(|| marks.iter().map(|mark| format!("{stem}{mark}")).collect())
}

/// Of "1 & 2", "Court A and B" or "1 2 3".
fn several(item: &str) -> Option<Vec<String>> {
    let parts: Vec<_> = match item.split(' ').all(is_mark) {
        true => item.split(' ').map(stem_and_mark).collect(),
        false => item.split('&').flat_map(|it| it.split(" and ")).map(stem_and_mark).collect(),
    };
    let stem = parts.first()?.0;
    let fits = |&(same, mark): &(&str, &str)| is_mark(mark) && (same.is_empty() || same == stem);
    let is_list = parts.iter().all(fits) && parts.len() > 1;
    is_list.then(|| parts.iter().map(|part| format!("{stem}{}", part.1)).collect())
}

fn counted(item: &str) -> Option<Vec<String>> {
    let (count, noun) = item.split_once(' ')?;
    let nouns = ["courts", "pitches", "fields", "tables", "rinks", "lanes"];
    nouns.contains(&&*noun.to_lowercase()).then(|| numbers(1, count.parse().ok()?, 1))?
}

fn numbers(first: u32, last: u32, width: usize) -> Option<Vec<String>> {
    (last.checked_sub(first)? < LONGEST_RUN)
        .then(|| (first..=last).map(|number| format!("{number:0width$}")).collect())
}

fn is_mark(word: &str) -> bool {
    word.parse::<u32>().is_ok() || matches!(word.as_bytes(), [b'A'..=b'Z'])
}

/// "Court " and "12", "C" and "1", or "Hall " and "A".
fn stem_and_mark(name: &str) -> (&str, &str) {
    let name = name.trim();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    name.split_at(if stem < name.len() { stem } else { name.rfind(' ').map_or(0, |at| at + 1) })
}

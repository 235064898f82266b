//! Names for the divisions' sheets that Excel accepts, and that differ from every other sheet's.

use std::collections::HashSet;

use crate::rows::headings::FIXTURE;
use crate::text::{clean, fold};

/// In UTF-16 units, as Excel counts.
const LONGEST_NAME: usize = 31;

pub(super) struct SheetNames {
    /// In lower case.
    taken: HashSet<String>,
}

impl SheetNames {
    pub fn besides<'a>(others: impl Iterator<Item = &'a str>) -> Self {
        // Excel keeps the last for itself.
        Self { taken: others.chain(["History"]).map(str::to_lowercase).collect() }
    }

    pub fn of_division(&mut self, division: &str) -> String {
        let mut name = clean(&division.replace(['*', '?', ':', '[', ']', '\\', '/'], " "));
        // The reader of schedules finds the fixture by the name of its sheet.
        if fold(&name).is_empty() || FIXTURE.sheets.split(' ').any(|known| known == fold(&name)) {
            name = format!("Division {name}");
        }
        let (mut candidate, mut number) = (shortened(&name, ""), 1);
        while !self.taken.insert(candidate.to_lowercase()) {
            number += 1;
            candidate = shortened(&name, &format!(" ({number})"));
        }
        candidate
    }
}

/// Long names lose their middle, since divisions tend to differ at the end.
fn shortened(name: &str, ending: &str) -> String {
    let mut letters: Vec<char> = name.trim_matches(['\'', ' ']).chars().collect();
    let length = |letters: &[char]| letters.iter().map(|c| c.len_utf16()).sum::<usize>();
    while length(&letters) + ending.len() > LONGEST_NAME {
        let middle = letters.len() / 2;
        letters.splice(middle - 1..=middle, ['…']);
    }
    letters.into_iter().chain(ending.chars()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_division_gets_a_sheet_of_its_own() {
        let mut names = SheetNames::besides(["Fixture", "By team"].into_iter());
        for (division, sheet) in [
            ("U12/U13: [East]", "U12 U13 East"),
            ("u12 u13 east", "u12 u13 east (2)"),
            ("'A'", "A"),
            ("?", "Division"),
            ("by team", "by team (2)"),
            ("History", "History (2)"),
            ("Games", "Division Games"),
            ("Southern Counties Women's Premier North", "Southern Counti…s Premier North"),
        ] {
            assert_eq!(names.of_division(division), sheet);
        }
        assert!(names.of_division(&"A😀".repeat(40)).encode_utf16().count() <= LONGEST_NAME);
    }
}

//! Rounds and pairings as people type them into cells.

pub(super) use matchday_sheets::values::{degrees, is_placeholder, list, number, yes_or_no};

use matchday_sheets::text::has_word;

use super::headings::{Heading, ROUND};
use crate::text::{fold, plain};

/// A round such as `7`, `7.0`, `7th`, `R7`, `Matchday 7` or `7. Spieltag`.
pub(super) fn round(cell: &str) -> Option<usize> {
    if let Some(number) = number(cell) {
        return (number.fract() == 0.0 && (0.0..1e9).contains(&number)).then_some(number as usize);
    }
    let text = plain(cell);
    let digits = text.trim_matches(|c: char| !c.is_ascii_digit());
    let words: String = text.chars().filter(|c| c.is_alphabetic()).collect();
    let is_label = |word: &str| {
        matches!(word, "" | "r" | "w" | "j" | "md" | "day" | "fecha" | "regularseason")
            || ROUND.likely_rank(&Heading::new(word)).is_some()
    };
    let endings = ["st", "nd", "rd", "th", "e", "ere", "eme", "a", "o"];
    let mut after_ordinal = endings.iter().filter_map(|ending| words.strip_prefix(ending));
    // A lone letter after a number, as in `2a`, is more often a court or a class.
    let is_label = is_label(&words)
        || text.starts_with(digits) && words.len() > 1 && after_ordinal.any(is_label);
    digits.parse().ok().filter(|_| is_label)
}

/// A round, or a range such as `3-5`.
pub(super) fn round_range(cell: &str) -> Option<(usize, usize)> {
    match cell.split_once(['-', '–']) {
        Some((first, last)) => round(first).zip(round(last)).filter(|(first, last)| first <= last),
        None => round(cell).map(|round| (round, round)),
    }
}

/// The host and the visitor of `Ash v Elm`, `Ash - Elm` or `Elm @ Ash`.
pub(super) fn pairing(cell: &str) -> Option<(&str, &str)> {
    [
        " vs. ", " vs ", " VS ", " Vs ", " v ", " v. ", " – ", " — ", " - ", " x ", " : ",
        " gegen ", " contre ",
    ]
    .iter()
    .find_map(|word| cell.split_once(word).filter(|(_, away)| !away.contains(word)))
    .or_else(|| cell.split_once(" @ ").map(|(away, home)| (home, away)))
}

pub(super) const POSTPONED: &str = "postponed verlegt verschoben reporte reportee aplazado adiado \
    rinviata rinviato uitgesteld uppskjuten utsatt udsat siirretty przełozony";

/// The status of a match that has no day yet.
pub(crate) const TO_BE_ARRANGED: &str = "to be arranged";

pub(super) fn says_to_be_arranged(cell: &str) -> bool {
    cell.eq_ignore_ascii_case(TO_BE_ARRANGED)
}

/// Whether the cell stands in a column of dates to say that the match has none for now.
pub(super) fn is_put_off(cell: &str) -> bool {
    is_placeholder(cell)
        || says_to_be_arranged(cell)
        || fold(cell) == "offen"
        || has_word(POSTPONED, &fold(cell))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds() {
        for text in [
            "7",
            "07",
            "7.0",
            "7th",
            "R7",
            "Round 7",
            "7. Spieltag",
            "7th round",
            "7ª giornata",
            "Omgång 7",
        ] {
            assert_eq!(round(text), Some(7), "{text}");
        }
        for text in ["7.5", "-7", "Final", "Semi-final 1", "7-Jan", "Round of 16", "1/2"] {
            assert_eq!(round(text), None, "{text}");
        }
        assert_eq!(round_range("3 - 5"), Some((3, 5)));
    }
}

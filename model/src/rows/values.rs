//! Numbers, rounds and lists as people type them into cells.

use super::headings::{Heading, ROUND, has_word};
use crate::text::{fold, plain};

/// Whether the cell says that there is nothing to say.
pub(super) fn is_placeholder(cell: &str) -> bool {
    const PLACEHOLDERS: &str =
        "- -- – — ? n/a #n/a na none null tba tbc tbd unknown unassigned n.n.";
    cell.is_empty() || cell.len() <= 10 && has_word(PLACEHOLDERS, &cell.to_lowercase())
}

/// A finite number with a decimal point or comma. No field runs into thousands, so a lone comma
/// is always a decimal one.
pub(crate) fn number(cell: &str) -> Option<f64> {
    let text = plain(cell).replace(['−', '–'], "-").replace(',', ".");
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// Decimal degrees, signed or with a letter for the hemisphere, as in `33,45° S`.
pub(super) fn degrees(cell: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    let text = cell.replace(['°', 'º'], "").to_uppercase();
    match (text.strip_suffix(positive), text.strip_suffix(negative)) {
        (Some(unsigned), _) => number(unsigned).filter(|&degrees| degrees >= 0.0),
        (_, Some(unsigned)) => number(unsigned).filter(|&degrees| degrees >= 0.0).map(|d| -d),
        _ => number(&text),
    }
}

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

pub(super) fn list<'a>(cell: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    cell.split(separators).map(str::trim).filter(|item| !is_placeholder(item))
}

pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    const YES: &str = "yes y true 1 available ok si oui ja j sim kylla tak ano igen wahr vrai \
        verdadero verdadeiro vero waar sant tosi prawda";
    const NO: &str = "no n false 0 unavailable non nein nao nee nej nei ei nie ne nem falsch faux \
        falso onwaar falskt usann falsk epatosi fałsz";
    let word = plain(cell);
    if has_word(YES, &word) { Some(true) } else { has_word(NO, &word).then_some(false) }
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

/// Whether the cell stands in a column of dates to say that the match has none for now.
pub(super) fn is_put_off(cell: &str) -> bool {
    is_placeholder(cell) || fold(cell) == "offen" || has_word(POSTPONED, &fold(cell))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers() {
        for text in ["-33.45", "-33,45", "−33.45", "-3.345E+01", "－３３.４５"] {
            assert_eq!(number(text), Some(-33.45), "{text}");
        }
        for text in ["NaN", "inf", "1.234,5", "about 3", ""] {
            assert_eq!(number(text), None, "{text}");
        }
        assert_eq!(degrees("33,45° S", ['N', 'S']), Some(-33.45));
        assert_eq!(degrees("-33.45 S", ['N', 'S']), None);
    }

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

//! Numbers, lists and answers as people type them into cells.

use crate::text::{has_word, plain};

/// Whether the cell says that there is nothing to say.
pub fn is_placeholder(cell: &str) -> bool {
    const PLACEHOLDERS: &str =
        "- -- – — ? n/a #n/a na none null tba tbc tbd unknown unassigned n.n.";
    cell.is_empty() || cell.len() <= 10 && has_word(PLACEHOLDERS, &cell.to_lowercase())
}

/// A finite number with a decimal point or comma. No field runs into thousands, so a lone comma
/// is always a decimal one.
pub fn number(cell: &str) -> Option<f64> {
    let text = plain(cell).replace(['−', '–'], "-").replace(',', ".");
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// Decimal degrees, signed or with a letter for the hemisphere, as in `33,45° S`.
pub fn degrees(cell: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    let text = cell.replace(['°', 'º'], "").to_uppercase();
    match (text.strip_suffix(positive), text.strip_suffix(negative)) {
        (Some(unsigned), _) => number(unsigned).filter(|&degrees| degrees >= 0.0),
        (_, Some(unsigned)) => number(unsigned).filter(|&degrees| degrees >= 0.0).map(|d| -d),
        _ => number(&text),
    }
}

/// The items of a cell that say something.
pub fn list<'a>(cell: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    cell.split(separators).map(str::trim).filter(|item| !is_placeholder(item))
}

/// A word for yes or no, in any of a dozen languages.
pub fn yes_or_no(cell: &str) -> Option<bool> {
    const YES: &str = "yes y true 1 available ok si oui ja j sim kylla tak ano igen wahr vrai \
        verdadero verdadeiro vero waar sant tosi prawda";
    const NO: &str = "no n false 0 unavailable non nein nao nee nej nei ei nie ne nem falsch faux \
        falso onwaar falskt usann falsk epatosi fałsz";
    let word = plain(cell);
    if has_word(YES, &word) { Some(true) } else { has_word(NO, &word).then_some(false) }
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
}

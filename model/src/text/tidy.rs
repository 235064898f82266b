//! Tidies names, and reduces them to keys that forgive their spelling.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The text as it looks: composed accents, single plain spaces inside and none around, and no
/// invisible characters.
pub(crate) fn clean(text: &str) -> String {
    let is_invisible = |c: &char| {
        matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    let mut cleaned = String::with_capacity(text.len());
    for c in text.chars().filter(|c| !is_invisible(c)).nfc() {
        if !c.is_whitespace() && !c.is_control() {
            cleaned.push(c);
        } else if !cleaned.is_empty() && !cleaned.ends_with(' ') {
            cleaned.push(' ');
        }
    }
    cleaned.truncate(cleaned.trim_end().len());
    cleaned
}

/// Lower case, with plain forms of wide characters and no accents on Latin, Greek or Cyrillic.
pub(crate) fn plain(text: &str) -> String {
    let unaccented = text.nfkd().filter(|c| !matches!(c, '\u{300}'..='\u{36f}'));
    unaccented.nfc().flat_map(char::to_lowercase).collect()
}

/// A key that is equal for spellings that differ only in case, accents, spaces or punctuation.
pub(crate) fn fold(text: &str) -> String {
    plain(text).chars().filter(|&c| c.is_alphanumeric() || is_combining_mark(c)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_tidied() {
        assert_eq!(clean(" N\u{303}ublense\u{a0}\t B\u{200b}\0"), "Ñublense B");
        assert_eq!(fold("O’Higgins Ｆ.Ｃ."), fold("o'higgins fc"));
        assert_ne!(fold("ガンバ"), fold("カンバ"));
    }
}

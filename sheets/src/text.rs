//! Tidies names, and reduces them to keys that forgive their spelling.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The text as it looks: composed accents, single plain spaces inside and none around, and no
/// invisible characters.
pub fn clean(text: &str) -> String {
    if is_plainly_clean(text) {
        return text.to_owned();
    }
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

/// Whether it is ASCII words with one space between them, as most cells are.
pub fn is_plainly_clean(text: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_graphic());
    text.split(' ').all(is_word)
}

/// Lower case, with plain forms of wide characters and no accents on Latin, Greek or Cyrillic.
pub fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let unaccented = text.nfkd().filter(|c| !matches!(c, '\u{300}'..='\u{36f}'));
    unaccented.nfc().flat_map(char::to_lowercase).collect()
}

/// A key that is equal for spellings that differ only in case, accents, spaces or punctuation.
pub fn fold(text: &str) -> String {
    plain(text).chars().filter(|&c| c.is_alphanumeric() || is_combining_mark(c)).collect()
}

/// The runs of letters and digits, made [`plain`].
pub fn words(text: &str) -> Vec<String> {
    let text = plain(text);
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|w| !w.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether `word` is in a list that is separated by spaces.
pub fn has_word(list: &str, word: &str) -> bool {
    list.contains(word) && list.split_whitespace().any(|known| known == word)
}

/// The start of a user's text, short enough for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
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

//! The one place where a file's bytes become text.

use std::borrow::Cow;
use std::cmp::Reverse;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use crate::text::excerpt;
use crate::{Error, ErrorKind};

/// A decoded file.
#[derive(Clone, Debug)]
pub struct Decoded {
    /// The contents, in which every line ends in `\n`.
    pub text: String,
    /// What to tell the user, when the encoding had to be guessed.
    pub note: Option<String>,
}

/// A byte-order mark wins over `label`, and `label` over the detector.
pub fn decode(bytes: &[u8], label: Option<&str>) -> Result<Decoded, Error> {
    let stated = match Encoding::for_bom(bytes) {
        Some((marked, _)) => Some(marked),
        None => label.map(named).transpose()?,
    };
    let encoding = stated.unwrap_or_else(|| detected(bytes));
    let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);
    let text = tidied(&text).into_owned();
    // Zero bytes are valid in every encoding, but no text holds them.
    if let Some(at) = text.find(|c| c == '\0' || is_damaged && c == char::REPLACEMENT_CHARACTER) {
        let message = match text[at..].starts_with('\0') {
            true => {
                "a zero byte here shows that this is not text, or is in UTF-32 or unmarked UTF-16"
                    .into()
            }
            false => format!("a character here is not valid {}", encoding.name()),
        };
        return Err(Error::new(ErrorKind::Syntax, message)
            .at_line(text[..at].matches('\n').count() + 1)
            .with_help("if this is a text file, open it and save it as UTF-8"));
    }
    let note = (stated.is_none() && encoding != UTF_8).then(|| note_of_guess(encoding, &text));
    Ok(Decoded { text, note })
}

fn named(label: &str) -> Result<&'static Encoding, Error> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::invalid(format!("{label:?} is not a known encoding"))
            .with_help("use a name such as utf-8, windows-1252, macintosh or shift_jis")
    })
}

fn detected(bytes: &[u8]) -> &'static Encoding {
    // The detector would say the same, after weighing two dozen code pages for every byte.
    if str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    // A Western domain as the hint would rule out Polish, Czech and Turkish altogether.
    detector.guess(None, Utf8Detection::Allow)
}

/// Quotes the word that the guess decides most of, so that a wrong guess is seen.
fn note_of_guess(encoding: &'static Encoding, text: &str) -> String {
    let words = text.split(|c: char| c.is_ascii() && !c.is_alphabetic());
    let guessed = |word: &&str| Reverse(word.chars().filter(|c| !c.is_ascii()).count());
    let word = excerpt(words.min_by_key(guessed).unwrap_or_default());
    let name = encoding.name();
    format!("not UTF-8, so read as {name}; if {word:?} looks wrong, save the file as UTF-8")
}

/// Without a byte-order mark or an old end-of-file mark, and with lines that end in a line feed.
pub fn tidied(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{MACINTOSH, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    const SAMPLE: &str = "Team,City\nÑublense,Chillán\nUnión Española,Concepción\n";

    #[test]
    fn unicode_is_read_without_a_note() {
        let marked = format!("\u{feff}{SAMPLE}");
        let files: [Vec<u8>; 5] = [
            marked.clone().into(),
            SAMPLE.replace('\n', "\r\n").into(),
            SAMPLE.replace('\n', "\r").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ];
        for bytes in files {
            let decoded = decode(&bytes, None).unwrap();
            assert_eq!((&*decoded.text, decoded.note), (SAMPLE, None));
        }
    }

    #[test]
    fn a_code_page_is_told_from_a_few_names_and_named() {
        for (encoding, text) in [
            (WINDOWS_1252, SAMPLE),
            (WINDOWS_1250, "Śląsk Wrocław\nWisła Kraków\nŁKS Łódź"),
            (WINDOWS_1251, "Спартак Москва\nЗенит"),
        ] {
            let decoded = decode(&encoding.encode(text).0, None).unwrap();
            assert_eq!(decoded.text, text);
            assert!(decoded.note.unwrap().contains(encoding.name()));
        }
    }

    #[test]
    fn the_note_on_mixed_encodings_quotes_a_word_that_is_spoilt() {
        let bytes = [b"Curic\xf3,Talca\n", "Concepción".as_bytes()].concat();
        let Decoded { text, note } = decode(&bytes, None).unwrap();
        let spoilt = text.lines().last().unwrap();
        assert!(spoilt != "Concepción" && note.unwrap().contains(spoilt), "{text}");
    }

    #[test]
    fn a_named_encoding_is_obeyed() {
        let bytes = MACINTOSH.encode(SAMPLE).0;
        assert_eq!(decode(&bytes, Some("macintosh")).unwrap().text, SAMPLE);
        assert!(decode(&bytes, Some("klingon")).is_err());
    }

    #[test]
    fn a_byte_that_does_not_decode_is_refused_with_its_line() {
        let bytes = [SAMPLE.as_bytes(), b"Curic\xf3,Talca\n"].concat();
        assert_eq!(decode(&bytes, Some("utf-8")).unwrap_err().line, Some(4));
        let marked = ["\u{feff}".as_bytes(), &bytes].concat();
        assert_eq!(decode(&marked, None).unwrap_err().line, Some(4));
    }

    #[test]
    fn utf_32_and_unmarked_utf_16_are_refused() {
        let marked = format!("\u{feff}{SAMPLE}");
        let files: [Vec<u8>; 3] = [
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            SAMPLE.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes, None).unwrap_err().line, Some(1));
        }
    }
}

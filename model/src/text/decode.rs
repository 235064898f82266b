//! The one place where a file's bytes become text.

use std::borrow::Cow;
use std::collections::HashSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::words::excerpt;
use crate::{Error, ErrorKind};

/// A decoded file, in which every line ends in `\n`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Text {
    /// The contents.
    pub text: String,
    /// What to tell the user, when the encoding had to be guessed.
    pub note: Option<String>,
}

/// The text of a file, with a line feed at the end of each line. A byte-order mark gives its
/// encoding, which is otherwise detected.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    decode_noting(bytes, None).map(|decoded| decoded.text)
}

/// A byte-order mark wins over `label`, and `label` over a guess.
pub(crate) fn decode_noting(bytes: &[u8], label: Option<&str>) -> Result<Text, Error> {
    let mut note = None;
    let text = if let Some(text) = decode_utf32(bytes) {
        text
    } else if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        decode_as(encoding, &bytes[mark..])?
    } else if let Some(label) = label {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Error::invalid(format!("{label:?} is not a known encoding"))
                .with_help("use a name such as utf-8, windows-1252, macintosh or shift_jis")
        })?;
        decode_as(encoding, bytes)?
    } else if let Some(encoding) = unmarked_utf16(bytes) {
        decode_as(encoding, bytes)?
    } else if is_binary(bytes) {
        return Err(Error::new(ErrorKind::Syntax, "this is not a text file"));
    } else if str::from_utf8(bytes).is_ok() || is_mostly_utf8(bytes) {
        decode_as(encoding_rs::UTF_8, bytes)?
    } else {
        let encoding = guess_code_page(bytes);
        let text = decode_as(encoding, bytes)?;
        note = Some(format!(
            "not UTF-8, so read as {}; if {:?} looks wrong, save the file as UTF-8",
            encoding.name(),
            excerpt(accented_words(&text).next().unwrap_or_default())
        ));
        text
    };
    Ok(Text { text: without_code_fence(tidied(&text).into_owned()), note })
}

/// Without a byte-order mark or an old end-of-file mark, and with lines that end in a line feed.
pub(crate) fn tidied(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Error> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if !damaged {
        return Ok(text.into_owned());
    }
    let before = text.split('\u{fffd}').next().unwrap_or_default();
    let message = format!("a character here is not valid {}, unlike the rest", encoding.name());
    Err(Error::new(ErrorKind::Syntax, message)
        .at_line(before.matches('\n').count() + 1)
        .with_help("the file mixes encodings or is cut short: retype it and save as UTF-8"))
}

fn decode_utf32(bytes: &[u8]) -> Option<String> {
    let (units, rest) = bytes.as_chunks::<4>();
    let read = match units.first().filter(|_| rest.is_empty())? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    units.iter().map(|&unit| char::from_u32(read(unit))).collect()
}

/// Separators and digits give UTF-16 away: every other byte of them is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(1024)].as_chunks::<2>();
    let mostly_ascii = |high: usize| {
        2 * units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count() > units.len()
    };
    mostly_ascii(1).then_some(UTF_16LE).or(mostly_ascii(0).then_some(UTF_16BE))
}

fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    let controls = start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"%PDF-") || controls * 50 > start.len()
}

/// A code page seldom forms UTF-8 sequences by chance, so a few bad bytes among them are damage.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= invalid
}

fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    const SAMPLE_BYTES: usize = 1 << 18;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let start = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
    let end = bytes.len().min(start + SAMPLE_BYTES);
    detector.feed(&bytes[start..end], end == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A few names are too little for the detector, which takes Ñublense for Latvian. No Windows
    // program saves in that code page at all.
    let western = WINDOWS_1252.decode_without_bom_handling(&bytes[start..end]).0;
    let words: HashSet<_> = accented_words(&western).collect();
    let is_doubtful = words.len() < 10 || guess == encoding_rs::ISO_8859_4;
    if is_doubtful && words.iter().all(|word| looks_western(word)) { WINDOWS_1252 } else { guess }
}

fn accented_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_ascii() && !c.is_alphabetic()).filter(|word| !word.is_ascii())
}

fn looks_western(word: &str) -> bool {
    const USUAL: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüß‘’“”–—°ºª€\u{a0}";
    let is_usual = |c: char| c.is_ascii() || c.to_lowercase().all(|lower| USUAL.contains(lower));
    let mut runs = word.split(|c: char| c.is_ascii());
    word.chars().all(is_usual) && runs.all(|run| run.chars().count() < 3)
}

/// Blanks the fence of text copied from Markdown, which keeps the numbers of the lines.
fn without_code_fence(text: String) -> String {
    let inner = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    match inner.and_then(|inner| inner.split_once('\n')) {
        Some((_, body)) => {
            let blank_lines = text[..text.len() - text.trim_start().len()].matches('\n').count();
            "\n".repeat(blank_lines + 1) + body
        }
        None => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = "Team,City\nÑublense,Chillán\nUnión Española,Concepción\n";

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let marked = format!("\u{feff}{SAMPLE}");
        let files: [Vec<u8>; 7] = [
            marked.clone().into(),
            SAMPLE.replace('\n', "\r\n").into(),
            SAMPLE.replace('\n', "\r").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            SAMPLE.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            WINDOWS_1252.encode(SAMPLE).0.into(),
        ];
        for (position, bytes) in files.iter().enumerate() {
            let decoded = decode_noting(bytes, None).unwrap();
            assert_eq!(decoded.text, SAMPLE);
            assert_eq!(decoded.note.is_some(), position == 6);
        }
    }

    #[test]
    fn a_code_page_is_told_from_a_few_names() {
        let samples = [
            (WINDOWS_1252, "Ñublense"),
            (WINDOWS_1252, "Forlì"),
            (encoding_rs::WINDOWS_1250, "Śląsk Wrocław\nWisła Kraków\nŁKS Łódź"),
            (encoding_rs::WINDOWS_1251, "Спартак Москва\nЗенит"),
        ];
        for (encoding, text) in samples {
            assert_eq!(decode_noting(&encoding.encode(text).0, None).unwrap().text, text);
        }
    }

    #[test]
    fn a_named_encoding_is_obeyed() {
        let bytes = encoding_rs::MACINTOSH.encode(SAMPLE).0;
        assert_eq!(decode_noting(&bytes, Some("macintosh")).unwrap().text, SAMPLE);
        assert!(decode_noting(&bytes, Some("klingon")).is_err());
    }

    #[test]
    fn a_stray_byte_is_refused_with_its_line() {
        let bytes = [SAMPLE.as_bytes(), b"Curic\xf3,Talca\n"].concat();
        assert_eq!(decode_noting(&bytes, None).unwrap_err().line(), Some(4));
    }

    #[test]
    fn a_code_fence_leaves_the_lines_where_they_are() {
        assert_eq!(decode_noting(b"```csv\na,b\n```\n", None).unwrap().text, "\na,b\n");
    }
}

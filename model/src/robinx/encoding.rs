//! Decodes an XML file in the encoding that it declares.

use matchday_sheets::decode::{Decoded, decode};

use crate::Error;

/// Editors save a file as UTF-8 or UTF-16 and leave its declaration, so that only names the code
/// page of a file that is neither.
pub(super) fn decode_xml(bytes: &[u8]) -> Result<Decoded, Error> {
    let is_code_page = |label: &&str| !label.to_lowercase().starts_with("utf");
    let label = declared(bytes).filter(is_code_page).filter(|_| str::from_utf8(bytes).is_err());
    Ok(decode(bytes, label)?)
}

fn declared(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{EUC_KR, ISO_8859_2, UTF_8, WINDOWS_1252, WINDOWS_1254};

    use super::*;

    #[test]
    fn a_declared_code_page_is_obeyed_unless_the_bytes_belie_it() {
        for (label, encoding, name, is_guessed) in [
            ("ISO-8859-2", ISO_8859_2, "Győr", false),
            ("windows-1254", WINDOWS_1254, "Iğdır", false),
            ("EUC-KR", EUC_KR, "서울", false),
            ("ISO-8859-1", UTF_8, "Ñublense", false),
            ("UTF-8", WINDOWS_1252, "Unión Española", true),
        ] {
            let text = format!("<?xml version='1.0' encoding='{label}'?><team name='{name}'/>");
            let decoded = decode_xml(&encoding.encode(&text).0).unwrap();
            assert_eq!((decoded.text, decoded.note.is_some()), (text, is_guessed));
        }
    }
}

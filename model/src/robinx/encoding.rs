//! Decodes an XML file in the encoding that it declares.

use encoding_rs::{Encoding, UTF_8};

use crate::Error;
use crate::text::{Text, decode_noting};

/// Editors change a file's encoding and leave its declaration, so that only picks among code pages.
pub(super) fn decode_xml(bytes: &[u8]) -> Result<Text, Error> {
    let is_code_page =
        |encoding: &&'static Encoding| encoding.is_ascii_compatible() && *encoding != UTF_8;
    let code_page = declared(bytes).filter(is_code_page).filter(|_| str::from_utf8(bytes).is_err());
    decode_noting(bytes, code_page.map(Encoding::name))
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    Encoding::for_label(value.split(['"', '\'']).nth(1)?.as_bytes())
}

#[cfg(test)]
mod tests {
    use encoding_rs::{EUC_KR, ISO_8859_2, WINDOWS_1252, WINDOWS_1254};

    use super::*;

    #[test]
    fn a_declared_code_page_is_obeyed_unless_the_bytes_belie_it() {
        for (label, encoding, name, is_guessed) in [
            ("ISO-8859-2", ISO_8859_2, "Győr", false),
            ("windows-1254", WINDOWS_1254, "Iğdır", false),
            ("EUC-KR", EUC_KR, "서울", false),
            ("ISO-8859-1", UTF_8, "Ñublense", false),
            ("UTF-8", WINDOWS_1252, "Ñublense", true),
        ] {
            let text = format!("<?xml version='1.0' encoding='{label}'?><team name='{name}'/>");
            let decoded = decode_xml(&encoding.encode(&text).0).unwrap();
            assert_eq!((decoded.text, decoded.note.is_some()), (text, is_guessed));
        }
    }
}

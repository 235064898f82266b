//! Tells whether a stored result is about this input.

use sha2::{Digest, Sha256};

/// The hashes of an input, as SHA-256 in hexadecimal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fingerprint {
    /// Of the bytes that were read, one file after the other.
    pub input: String,
    /// Of a league with the rows of its tables filled in, if it has tables. Their bytes leave open
    /// where one table ends and the next begins, and which year "Sat 4 Sep" is in.
    pub with_rows: Option<String>,
}

impl Fingerprint {
    pub fn of(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        Self { input: sha256(parts), with_rows: None }
    }

    /// Whether a schedule file with these hashes is about this input. Files of version 0.1 have
    /// only the first.
    pub fn matches(&self, input: Option<&str>, with_rows: Option<&str>) -> bool {
        input == Some(&self.input)
            && (with_rows.is_none() || with_rows == self.with_rows.as_deref())
    }
}

pub(crate) fn sha256(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let digest = parts.into_iter().fold(Sha256::new(), Sha256::chain_update).finalize();
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

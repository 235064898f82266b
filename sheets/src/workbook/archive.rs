//! The zip archive of an xlsx or ods file.

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::cells::damaged;
use crate::{Error, ErrorKind};

const MAX_UNPACKED_BYTES: u64 = 128 << 20;
const MAX_PARTS: usize = 2000;

pub(super) struct Part {
    pub name: String,
    pub contents: Vec<u8>,
}

impl Part {
    pub fn is(&self, ending: &str) -> bool {
        self.name.to_ascii_lowercase().ends_with(ending)
    }

    pub fn holds(&self, text: &str) -> bool {
        memchr::memmem::find(&self.contents, text.as_bytes()).is_some()
    }
}

/// Unpacks every part for real, since the sizes that an archive declares may be false.
pub(super) fn unpack(bytes: &[u8]) -> Result<Vec<Part>, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MAX_PARTS {
        return Err(too_large());
    }
    let (mut parts, mut left) = (Vec::new(), MAX_UNPACKED_BYTES);
    for at in 0..archive.len() {
        let part = archive.by_index(at).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        let mut contents = Vec::new();
        let size = part.take(left + 1).read_to_end(&mut contents).map_err(damaged)?;
        left = left.checked_sub(size as u64).ok_or_else(too_large)?;
        parts.push(Part { name, contents });
    }
    Ok(parts)
}

pub(super) fn pack(parts: Vec<Part>) -> Result<Vec<u8>, Error> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for part in parts {
        archive.start_file(part.name, options).map_err(damaged)?;
        archive.write_all(&part.contents).map_err(damaged)?;
    }
    Ok(archive.finish().map_err(damaged)?.into_inner())
}

fn too_large() -> Error {
    let message = format!(
        "the workbook unpacks to more than the limit of {} MiB or {MAX_PARTS} parts",
        MAX_UNPACKED_BYTES >> 20
    );
    Error::new(ErrorKind::Limit, message)
}

//! Replaces a file in one step: a reader, or a crash, sees the old contents or the new.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::cannot_write;
use super::place::resolve;
use crate::failure::Result;

/// New contents, written beside their file. If it is dropped, the file stays as it was.
pub struct Staged {
    /// As the user spelt it.
    pub(super) path: PathBuf,
    pub(super) temporary: TempPath,
    target: PathBuf,
}

impl Staged {
    pub fn of(path: &Path, contents: &[u8]) -> Result<Self> {
        Self::new(path, |file| file.write_all(contents))
    }

    pub fn new(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<Self> {
        let stage = || {
            let target = resolve(path)?;
            check_replaceable(&target)?;
            let mut temporary = temporary_in(target.parent().unwrap_or(&target))?;
            let old = fs::metadata(&target).ok();
            if let Some(old) = &old {
                // Some file systems have no modes, and the contents matter more.
                let _ = temporary.as_file().set_permissions(old.permissions());
            }
            write(temporary.as_file_mut())?;
            // A power cut must not cost the old contents; a new file has none, and need not wait.
            if old.is_some() {
                temporary.as_file().sync_data()?;
            }
            Ok(Self { path: path.to_owned(), target, temporary: temporary.into_temp_path() })
        };
        stage().map_err(|error| cannot_write(path, &error))
    }

    pub fn commit(self) -> Result<()> {
        let replaced = self.temporary.persist(&self.target);
        replaced.map_err(|failed| cannot_write(&self.path, &failed.error))
    }
}

/// Made as any new file is, since tempfile's own would be readable by its owner alone.
pub(super) fn temporary_in(folder: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".matchday-").make_in(folder, |path| File::create_new(path))
}

/// Fails if something is at the resolved path `target` that must not be replaced now.
pub(super) fn check_replaceable(target: &Path) -> io::Result<()> {
    let Ok(existing) = fs::metadata(target) else { return Ok(()) };
    if !existing.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if existing.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    check_closed(target)
}

/// A spreadsheet that has the file open would refuse the new contents, or later save over them.
fn check_closed(target: &Path) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    const CLOSE_IT: &str = "help: close it, and run the command again";

    let is_held = |error: io::Error| error.raw_os_error() == Some(SHARING_VIOLATION);
    if cfg!(windows) && File::options().write(true).open(target).is_err_and(is_held) {
        return Err(io::Error::other(format!(
            "it is open in Excel or another program\n  {CLOSE_IT}"
        )));
    }
    // Elsewhere nothing is locked, but each program leaves a mark beside a file that it has open.
    for (program, before, after) in [("Excel", "~$", ""), ("LibreOffice", ".~lock.", "#")] {
        let name = target.file_name().unwrap_or_default();
        let mark = OsString::from_iter([before.as_ref(), name, after.as_ref()]);
        if target.with_file_name(&mark).exists() {
            return Err(io::Error::other(format!(
                "it is open in {program}\n  {CLOSE_IT}; if it is closed, delete the hidden file {} \
                 beside it",
                mark.display()
            )));
        }
    }
    Ok(())
}

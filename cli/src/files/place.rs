//! Where a path leads, however it is spelt.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// The whole path of a file that need not exist yet, in a folder that must. A symbolic link stands
/// for the file at its end.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        if let Ok(real) = dunce::canonicalize(&path) {
            return Ok(real);
        }
        let Ok(target) = fs::read_link(&path) else {
            let folder = path.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
            let real = dunce::canonicalize(folder).ok().filter(|real| real.is_dir());
            return real.zip(path.file_name()).map(|(real, name)| real.join(name)).ok_or_else(
                || io::Error::other(format!("there is no folder {}", folder.display())),
            );
        };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// A key that two resolved paths share if they name one file. Windows and macOS ignore case.
pub fn identity(resolved: &Path) -> PathBuf {
    if cfg!(any(windows, target_os = "macos")) {
        return resolved.to_string_lossy().to_lowercase().into();
    }
    resolved.to_owned()
}

/// A resolved path for a message: from the working directory, if it lies under that.
pub fn shown(resolved: &Path) -> PathBuf {
    let here = dunce::canonicalize(".").unwrap_or_default();
    resolved.strip_prefix(here).unwrap_or(resolved).to_owned()
}

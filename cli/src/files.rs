//! Writes files so that no failure leaves half of one, and no output replaces an input.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;

use crate::failure::{Failure, Result};

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Fails, before any work is done, if `output` is one of `inputs` or cannot be written.
pub fn check_output(output: &Path, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let is_output = |input: &&Path| same_file::is_same_file(input, output).unwrap_or(false);
    if let Some(input) = inputs.iter().map(AsRef::as_ref).find(is_output) {
        let cause = format!("writing it would overwrite the input {}", input.display());
        return Err(Failure::in_file(output, cause + "\n  help: choose another name"));
    }
    let trial = follow_links(output).and_then(|file| temporary_beside(&file));
    trial.map(drop).map_err(|error| cannot_write(output, &error))
}

/// A league and its schedule may both be workbooks, and only the schedule can be made again.
pub fn check_not_a_league(output: &Path) -> Result<()> {
    if matchday_model::league::LeagueFile::is_workbook(output) {
        let cause = "it is a league, which a schedule would overwrite\n  help: choose another name";
        return Err(Failure::in_file(output, cause));
    }
    Ok(())
}

/// Replaces the file in one step: a reader, or a crash, sees the old contents or the new.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    Staged::new(path, |file| file.write_all(contents.as_ref()))?.commit()
}

/// New contents, written beside their file. If it is dropped, the file stays as it was.
pub struct Staged {
    path: PathBuf,
    target: PathBuf,
    temporary: NamedTempFile,
}

impl Staged {
    pub fn new(path: &Path, write: impl FnOnce(&mut fs::File) -> io::Result<()>) -> Result<Self> {
        let stage = || {
            let target = follow_links(path)?;
            let mut temporary = temporary_beside(&target)?;
            write(temporary.as_file_mut())?;
            // A power cut must not cost the old contents; a new file has none, and need not wait.
            if target.exists() {
                temporary.as_file().sync_data()?;
            }
            Ok(Self { path: path.to_owned(), target, temporary })
        };
        stage().map_err(|error| cannot_write(path, &error))
    }

    pub fn commit(self) -> Result<()> {
        let replaced = self.temporary.persist(&self.target);
        replaced.map(drop).map_err(|failed| cannot_write(&self.path, &failed.error))
    }
}

/// Keeps a schedule that could not be written where it was asked for.
pub fn rescue(contents: &[u8]) -> Option<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("matchday-").suffix(".json").tempfile().ok()?;
    file.write_all(contents).ok()?;
    file.into_temp_path().keep().ok()
}

pub fn json(value: &impl Serialize) -> Result<Vec<u8>> {
    let text = serde_json::to_string_pretty(value).map_err(Failure::new)?;
    Ok((text + "\n").into_bytes())
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let bytes = fs::read(path).map_err(|error| Failure::in_file(path, error))?;
    serde_json::from_slice(&bytes).map_err(|error| Failure::in_file(path, error))
}

/// Makes a write past `ulimit -f` fail as a full disk does, where it would end the process.
pub fn survive_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(|error| cannot_write(path, &error))
}

pub fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Failure::in_file(path, format_args!("cannot be removed: {error}")))
        }
        _ => Ok(()),
    }
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Symbolic links stay links: the file at the end of them is the one replaced, or made.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        if !existing.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if existing.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
    }
    let folder = path.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no folder {}", folder.display())));
    }
    // Made as any new file is, since tempfile's own would be readable by its owner alone.
    let create = |path: &Path| fs::File::create_new(path);
    let file = tempfile::Builder::new().prefix(".matchday-").make_in(folder, create)?;
    if let Some(existing) = existing {
        copy_access(path, &existing, file.as_file());
    }
    Ok(file)
}

/// Keeps who may use a file, as far as the system lets us: the contents matter more.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
fn copy_access(old_path: &Path, old: &fs::Metadata, new: &fs::File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Two calls, since only root may give a file away, but any member may give it to a group.
        let _ = fchown(new, None, Some(old.gid()));
        let _ = fchown(new, Some(old.uid()), None);
    }
    #[cfg(target_os = "linux")]
    let _ = copy_attributes(old_path, new);
    // Last, because a change of owner clears some bits of the mode.
    let _ = new.set_permissions(old.permissions());
}

/// Access control lists are extended attributes under `system.`.
#[cfg(target_os = "linux")]
fn copy_attributes(old: &Path, new: &fs::File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fsetxattr, getxattr, listxattr};
    const MAX_BYTES: usize = 1 << 16;

    let (mut names, mut value) = (vec![0_u8; MAX_BYTES], vec![0_u8; MAX_BYTES]);
    let length = listxattr(old, &mut names[..])?;
    let names = names[..length].split(|&byte| byte == 0);
    for name in names.filter(|name| name.starts_with(b"system.") || name.starts_with(b"user.")) {
        if let Ok(length) = getxattr(old, name, &mut value[..]) {
            let _ = fsetxattr(new, name, &value[..length], XattrFlags::empty());
        }
    }
    Ok(())
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::in_file(path, format_args!("cannot be written: {error}"))
}

//! The one way in which files are written: in one step, never over an input or a league, and with a
//! copy kept of whatever else would be lost.
//!
//! A [`Plan`] checks all of a command's outputs before any work is done, and gives a
//! [`Destination`] for each.

mod copies;
mod destination;
mod ledger;
mod place;
mod plan;
mod staged;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::failure::{Failure, Result};
pub use destination::Destination;
pub use ledger::{Digest, Ledger};
pub use plan::{Audience, Plan, contents};
pub use staged::Staged;

/// Writes one of Matchday's own working files, such as a part of a proof, of which no copy is kept.
pub fn write_working(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    Staged::of(path, contents.as_ref())?.commit()
}

/// Fails, before any work is done, if a working file cannot be written.
pub fn check_working(path: &Path) -> Result<()> {
    Staged::of(path, b"").map(drop)
}

/// Keeps a schedule that could not be written where it was asked for, and adds where to `failure`.
pub fn rescue(schedule: &str, failure: Failure) -> Failure {
    let keep = || -> io::Result<PathBuf> {
        let mut file = tempfile::Builder::new().prefix("matchday-").suffix(".json").tempfile()?;
        file.write_all(schedule.as_bytes())?;
        Ok(file.into_temp_path().keep()?)
    };
    match keep() {
        Ok(path) => Failure::new(format_args!(
            "{failure}\n  help: the schedule is kept in {}",
            path.display()
        )),
        Err(_) => failure,
    }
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

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::in_file(path, format_args!("cannot be written: {error}"))
}

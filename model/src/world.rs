//! What the library asks of the outside: the bytes of a file, and the time.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;

use crate::{Error, ErrorKind, limits};

/// Gives the readers their files and the time. A path is only a name, so the files may be uploads,
/// rows of a database or, with [`System`](crate::System), those on disk.
pub trait World {
    /// The contents of the file with this name.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The present, which settles the year of dates such as "Sat 4 Sep".
    fn now(&self) -> Timestamp;
}

/// A [`World`] of files in memory, at a fixed time.
///
/// ```
/// use matchday_model::{Instance, Memory};
///
/// let world = Memory::new("2027-08-01T12:00Z".parse()?)
///     .with_file("cup.toml", "tables.teams = 'clubs.csv'")
///     .with_file("clubs.csv", "Team\nAsh\nElm\n");
/// assert_eq!(Instance::read(&world, "cup.toml".as_ref())?.files().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Memory {
    files: BTreeMap<PathBuf, Vec<u8>>,
    now: Timestamp,
}

impl Memory {
    /// A world without files, in which the time is always `now`.
    pub fn new(now: Timestamp) -> Self {
        Self { files: BTreeMap::new(), now }
    }

    /// Adds a file, or replaces the one with this name.
    pub fn with_file(mut self, path: impl Into<PathBuf>, contents: impl Into<Vec<u8>>) -> Self {
        self.files.insert(path.into(), contents.into());
        self
    }
}

impl World for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.files.get(path).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn now(&self) -> Timestamp {
        self.now
    }
}

/// The files of one reading. Each is fetched once, since a pipe cannot be read again and a file may
/// change.
pub(crate) struct Inputs<'a> {
    world: &'a dyn World,
    fetched: RefCell<BTreeMap<PathBuf, Rc<Vec<u8>>>>,
}

impl<'a> Inputs<'a> {
    pub fn new(world: &'a dyn World) -> Self {
        Self { world, fetched: RefCell::default() }
    }

    pub fn bytes(&self, path: &Path) -> Result<Rc<Vec<u8>>, Error> {
        if let Some(bytes) = self.fetched.borrow().get(path) {
            return Ok(Rc::clone(bytes));
        }
        let bytes = Rc::new(self.world.read(path).map_err(|error| {
            Error::new(ErrorKind::Io, format!("cannot read the file: {error}")).in_file(path)
        })?);
        if bytes.len() > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            let message = format!("the file is larger than the limit of {limit} MiB");
            return Err(Error::new(ErrorKind::Limit, message).in_file(path));
        }
        self.fetched.borrow_mut().insert(path.to_owned(), Rc::clone(&bytes));
        Ok(bytes)
    }

    /// In UTC.
    pub fn today(&self) -> Date {
        Offset::UTC.to_datetime(self.world.now()).date()
    }
}

/// Gives the bytes of one file to `parse`, and names the file in any error.
pub(crate) fn parse_file<T>(
    world: &dyn World,
    path: &Path,
    parse: impl FnOnce(&[u8]) -> Result<T, Error>,
) -> Result<T, Error> {
    parse(&Inputs::new(world).bytes(path)?).map_err(|error| error.in_file(path))
}

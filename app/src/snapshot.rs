//! The world as one operation sees it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use matchday_model::World;
use matchday_model::jiff::Timestamp;

/// Reads each file once, so that a pipe can be looked at and then read, and a file cannot change
/// between two looks.
pub struct Snapshot<'a> {
    world: &'a dyn World,
    files: RefCell<HashMap<PathBuf, Vec<u8>>>,
}

impl<'a> Snapshot<'a> {
    pub fn new(world: &'a dyn World) -> Self {
        Self { world, files: RefCell::default() }
    }
}

impl World for Snapshot<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(bytes) = self.files.borrow().get(path) {
            return Ok(bytes.clone());
        }
        let bytes = self.world.read(path)?;
        self.files.borrow_mut().insert(path.to_owned(), bytes.clone());
        Ok(bytes)
    }

    fn now(&self) -> Timestamp {
        self.world.now()
    }
}

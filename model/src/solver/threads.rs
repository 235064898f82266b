//! The rayon pool that a run is given.

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;

pub(super) enum Threads<'a> {
    Current,
    Count(usize),
    Pool(&'a ThreadPool),
}

impl Threads<'_> {
    pub fn install<T: Send>(
        &self,
        run: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        match *self {
            Self::Current => run(),
            Self::Pool(pool) => pool.install(run),
            Self::Count(count) => ThreadPoolBuilder::new()
                .num_threads(count)
                .build()
                .map_err(|error| Error::invalid(format!("cannot start {count} threads: {error}")))?
                .install(run),
        }
    }
}

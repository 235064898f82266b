//! What the fuzz targets share.

use matchday_model::league::Schedule;
use matchday_model::{ErrorKind, Instance, Memory, Solver};

/// Longer texts can hold instances that are slow to set up without being faulty.
const LARGEST_SOLVED: usize = 4096;

/// Whatever was read must be scored and solved, or refused for a reason that is not our own fault.
pub fn exercise(instance: Instance, text: &str) {
    let Ok(score) = instance.score(&Schedule::default()) else { return };
    if text.len() <= LARGEST_SOLVED && score.teams.len() <= 6 {
        let solver = Solver::new(&instance).threads(1).work_limit(20_000).explain(false);
        if let Err(error) = solver.solve() {
            assert_ne!(error.kind(), ErrorKind::Internal, "{error}");
        }
    }
}

/// The name of the only file in a [`world_with`].
pub const FILE: &str = "input";

/// A world with one file. Whatever path an input names, no file of this machine is read.
pub fn world_with(bytes: &[u8]) -> Memory {
    Memory::new("2027-01-01T00:00Z".parse().unwrap()).with_file(FILE, bytes)
}

//! What the fuzz targets share.

use std::io::Write;

use matchday_model::league::Schedule;
use matchday_model::{ErrorKind, Instance, Solver};
use tempfile::NamedTempFile;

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

/// Tables are read from files only.
pub fn csv_file(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::with_suffix(".csv").unwrap();
    file.write_all(bytes).unwrap();
    file
}

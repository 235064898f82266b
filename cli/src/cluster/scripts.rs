//! The scripts that run the parts, on Slurm and with GNU parallel.

use std::path::{self, Path};

use super::plan::SplitPlan;
use crate::failure::{Failure, Result};
use crate::files;

/// Writes `slurm.sh` and `parallel.sh`.
pub fn write_scripts(folder: &Path, plan: &SplitPlan) -> Result<()> {
    let program = std::env::current_exe().map_err(Failure::new)?;
    let (parts, threads) = (plan.parts, plan.campaign.threads.iter().max().unwrap_or(&1));
    let whole_path = path::absolute(folder).map_err(|error| Failure::in_file(folder, error))?;
    let places = format!("matchday={}\nfolder={}", quoted(&program), quoted(&whole_path));
    // A path in an #SBATCH line cannot be quoted safely, so the script opens its own log.
    let slurm = format!(
        r#"#!/bin/sh
#SBATCH --job-name=matchday
#SBATCH --array=1-{parts}
#SBATCH --cpus-per-task={threads}
#SBATCH --output=/dev/null
# Give sbatch your cluster's partition, time and memory, or add them above.
{places}
exec "${{MATCHDAY:-$matchday}}" part "$folder" "$SLURM_ARRAY_TASK_ID" \
    >>"$folder/logs/$SLURM_ARRAY_TASK_ID.log" 2>&1
"#
    );
    let parallel = format!(
        r#"#!/bin/sh
# Runs the parts on this machine. Arguments go to GNU parallel.
{places}
export matchday folder
jobs=$((($(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN) + {threads} - 1) / {threads}))
seq {parts} | PARALLEL_SHELL=/bin/sh parallel --jobs "$jobs" "$@" \
    '"${{MATCHDAY:-$matchday}}" part "$folder" {{}} 2>>"$folder"/logs/{{}}.log'
"#
    );
    files::write(&folder.join("slurm.sh"), slurm)?;
    files::write(&folder.join("parallel.sh"), parallel)
}

/// The commands that run these parts, which are counted from 0.
pub fn rerun_advice(folder: &Path, parts: &[usize]) -> String {
    let ranges = parts.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    });
    let list = ranges.collect::<Vec<_>>().join(",");
    let [slurm, parallel] = ["slurm.sh", "parallel.sh"].map(|name| quoted(&folder.join(name)));
    let merge = format!("matchday merge {}", quoted(folder));
    format!(
        "Parts to run: {list}\n  on Slurm:  sbatch --array={list} {slurm}\n  \
         or here:   sh {parallel}\n  and then:  {merge}"
    )
}

/// As one word for a POSIX shell.
fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c)) {
        return text.into_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_are_listed_as_sbatch_takes_them() {
        let advice = rerun_advice(Path::new("it's $(here)"), &[0, 1, 2, 5, 7, 8]);
        assert!(
            advice.contains(r"sbatch --array=1-3,6,8-9 'it'\''s $(here)/slurm.sh'"),
            "{advice}"
        );
    }
}

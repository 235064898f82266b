//! The scripts that run the parts, on Slurm and with GNU parallel.

use std::collections::BTreeSet;
use std::path::{self, Path};

use super::plan::SplitPlan;
use crate::failure::{Failure, Result};
use crate::files;
use crate::shell::{quoted, quoted_for_sh};

/// Writes `slurm.sh` and `parallel.sh`.
pub fn write_scripts(folder: &Path, plan: &SplitPlan) -> Result<()> {
    let program = std::env::current_exe().map_err(Failure::new)?;
    let (parts, threads) = (plan.parts, plan.campaign.threads.iter().max().unwrap_or(&1));
    let whole_path = path::absolute(folder).map_err(|error| Failure::in_file(folder, error))?;
    let places =
        format!("matchday={}\nfolder={}", quoted_for_sh(&program), quoted_for_sh(&whole_path));
    let (tasks, task) = (plan.tasks(), slurm_task(plan));
    // A path in an #SBATCH line cannot be quoted safely, so the script opens its own logs.
    let slurm = format!(
        r#"#!/bin/sh
#SBATCH --job-name=matchday
#SBATCH --array=1-{tasks}
#SBATCH --cpus-per-task={threads}
# Give sbatch your cluster's partition, time and memory, or add them above.
# Slurm's own messages, and a failure to open a log, go to slurm-JOB_TASK.out.
{places}
{task}"#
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
    files::write_working(&folder.join("slurm.sh"), slurm)?;
    files::write_working(&folder.join("parallel.sh"), parallel)
}

/// What one task of the array does.
fn slurm_task(plan: &SplitPlan) -> String {
    let (parts, tasks) = (plan.parts, plan.tasks());
    let run_part =
        r#""${MATCHDAY:-$matchday}" part "$folder" "$part" >>"$folder/logs/$part.log" 2>&1"#;
    if tasks == parts {
        return format!("part=$SLURM_ARRAY_TASK_ID\nexec {run_part}\n");
    }
    format!(
        r#"part=$SLURM_ARRAY_TASK_ID
status=0
# With a trap the shell waits for the running part to save its schedule.
trap 'exit 3' INT TERM
while [ "$part" -le {parts} ]; do
    {run_part} || status=$?
    part=$((part + {tasks}))
done
exit "$status"
"#
    )
}

/// The commands that run these parts, which are counted from 0, in an array of `tasks` tasks.
pub fn rerun_advice(folder: &Path, parts: &[usize], tasks: usize) -> String {
    let tasks: BTreeSet<usize> = parts.iter().map(|part| part % tasks).collect();
    let (parts, tasks) = (ranges_from_one(parts), ranges_from_one(&Vec::from_iter(tasks)));
    let [slurm, parallel] = ["slurm.sh", "parallel.sh"].map(|name| quoted(&folder.join(name)));
    let merge = format!("matchday merge {}", quoted(folder));
    format!(
        "Parts to run: {parts}\n  on Slurm:  sbatch --array={tasks} {slurm}\n  \
         or here:   sh {parallel}\n  and then:  {merge}"
    )
}

/// Such as `1-3,6` for the indices 0, 1, 2 and 5.
fn ranges_from_one(indices: &[usize]) -> String {
    let ranges = indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    });
    ranges.collect::<Vec<_>>().join(",")
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn parts_are_listed_as_sbatch_takes_them() {
        let advice = rerun_advice(Path::new("it's $(here)"), &[0, 1, 2, 5, 7, 8], 9);
        assert!(
            advice.contains(r"sbatch --array=1-3,6,8-9 'it'\''s $(here)/slurm.sh'"),
            "{advice}"
        );
    }
}

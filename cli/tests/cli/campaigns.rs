//! `bench`, and `split`, `part` and `merge`.

use std::fs;

use crate::leagues::{IMPOSSIBLE, SMALL};
use crate::sandbox::{Sandbox, assert_has};

fn sandbox() -> Sandbox {
    Sandbox::with(&[("small.toml", SMALL), ("impossible.toml", IMPOSSIBLE)])
}

#[test]
fn a_campaign_resumes_and_runs_a_changed_league_again() {
    let sandbox = sandbox();
    let bench = "bench small.toml impossible.toml --seeds 2 --threads 1,2 --folder b -o r.csv";
    assert_has(&sandbox.expect(0, bench).out, "8 of 8 runs");
    let rows = sandbox.read("r.csv");
    assert_eq!(
        (rows.matches(",optimal,2.0,").count(), rows.matches(",infeasible,").count()),
        (4, 4)
    );
    assert_has(&sandbox.read("b/results.html"), "Runs proved");
    assert_has(&sandbox.expect(0, bench).err, "has 8 of 8 runs");
    assert_eq!(sandbox.read("r.csv"), rows);
    sandbox.write("small.toml", SMALL.replace("breaks = 1", "breaks = 3"));
    assert_has(&sandbox.expect(0, bench).err, "has 4 of 8 runs");
    assert_eq!(sandbox.json("b/results.json")["runs"][0]["objective"], 6.0);
}

#[test]
fn a_bound_above_another_run_s_schedule_is_wrong() {
    let sandbox = sandbox();
    sandbox.expect(0, "bench small.toml --folder b");
    let file = sandbox.path("b/runs").read_dir().unwrap().next().unwrap().unwrap().path();
    let record = fs::read_to_string(&file).unwrap();
    fs::write(file, record.replace("\"bound\": 2.0", "\"bound\": 3.0")).unwrap();
    assert_has(
        &sandbox.expect(1, "bench small.toml --folder b --seeds 2").out,
        "WRONG: small.toml",
    );
}

#[test]
fn merge_claims_a_proof_only_when_every_part_has_finished() {
    for (league, exit, status) in [("small", 0, "optimal"), ("impossible", 1, "infeasible")] {
        let sandbox = sandbox();
        sandbox.expect(0, &format!("split {league}.toml --parts 3 -o p"));
        assert_has(&sandbox.read("p/slurm.sh"), "#SBATCH --array=1-3");
        assert_has(&sandbox.expect(3, "merge p").out, "Parts to run: 1-3");
        sandbox.expect(0, "part p 1");
        sandbox.expect(0, "part p 3");
        // Another part's file, or half of one, does not stand in for the missing part.
        let other = sandbox.read("p/parts/1.json");
        for stand_in in [&other, &other[..other.len() / 2]] {
            sandbox.write("p/parts/2.json", stand_in);
            let output = sandbox.command("merge p -o m.json").output().unwrap();
            assert_has(&String::from_utf8_lossy(&output.stdout), "Parts to run: 2\n");
            assert_ne!(sandbox.json("m.json")["status"], status);
        }
        sandbox.expect(0, "part p 2");
        assert_has(&sandbox.expect(exit, "merge p -o m.json").out, "3 of 3 parts finished");
        assert_eq!(sandbox.json("m.json")["status"], status);
        assert_ne!(sandbox.json("p/parts/2.json")["status"], status);

        sandbox.write(&format!("{league}.toml"), SMALL.replace("Ash", "Oak"));
        assert_has(&sandbox.expect(2, "merge p").err, "changed since the split");
    }
}

#[test]
fn shards_merge_into_a_campaign() {
    let sandbox = sandbox();
    sandbox.expect(0, "split --bench small.toml impossible.toml --seeds 2 --parts 2 -o c");
    sandbox.expect(0, "part c 2");
    assert_has(&sandbox.expect(3, "merge c").out, "Parts to run: 1\n");
    sandbox.expect(0, "part c 1");
    assert_has(&sandbox.expect(0, "merge c").out, "4 of 4 runs");
    assert_has(&sandbox.expect(2, "split small.toml --parts 2 -o c").err, "not empty");
}

//! Compares with the validator's own scores, which are not ours to keep in the repository.

use std::path::PathBuf;

use crate::robinx::Instance;
use crate::schedule::Cost;

#[test]
#[ignore = "needs the RobinX reference folder, named by MATCHDAY_ROBINX"]
fn scores_and_lowering_match_the_validator() {
    let folder = PathBuf::from(std::env::var_os("MATCHDAY_ROBINX").expect("MATCHDAY_ROBINX"));
    let mut table = csv::Reader::from_path(folder.join("scores.csv")).unwrap();
    let rows: Vec<(String, String, u64, i64)> = table.deserialize().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for rows in rows.chunk_by(|a, b| a.0 == b.0) {
        let instance = Instance::from_path(folder.join(&rows[0].0)).unwrap();
        let problem = instance.lower().unwrap();
        for (_, name, infeasibility, objective) in rows {
            let schedule = instance.read_solution(folder.join(name)).unwrap().schedule;
            let score = instance.score(&schedule).unwrap();
            let expected = (*infeasibility, Cost::from(*objective));
            assert_eq!((score.violations, score.objective), expected, "score of {name}");
            let cost = problem.evaluate(&instance.solution_of(&schedule).unwrap());
            assert_eq!(cost, (*infeasibility == 0).then_some(*objective), "lowering for {name}");
        }
    }
    println!("{} schedules match", rows.len());
}

//! A name in `--from` that is close to one of the league's is a typing error, as it is in `check`.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{edit, valley};
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn a_repair_refuses_any_slip_in_the_words_of_check() {
    let (mut rng, sandbox) = (Xoshiro256PlusPlus::seed_from_u64(0), valley());
    sandbox.expect(0, "solve league.toml -o season.csv");
    let sheet = sandbox.read("season.csv");
    for _ in 0..24 {
        let (row, column) = (rng.random_range(1..=30), rng.random_range(2..=4));
        let cell = |row| sheet.lines().nth(row).unwrap().split(',').nth(column).unwrap();
        let name = cell(row);
        let slips =
            [name.to_lowercase(), name.to_uppercase(), format!("{name}."), format!("{name}n")];
        sandbox.write("season.csv", &sheet);
        edit(&sandbox, "season.csv", row, cell(0), &slips[rng.random_range(0..slips.len())]);
        let checked = sandbox.expect(2, "check league.toml season.csv");
        assert_has(&checked.err, &format!("did you mean `{name}`?"));
        let repair = "solve league.toml -q --from season.csv --played 2 --changes changes.txt";
        assert_has(&sandbox.expect(2, repair).err, &checked.err);
        assert!(!sandbox.path("changes.txt").exists());
    }
}

#[test]
fn a_numbered_referee_who_has_left_is_no_slip() {
    let sandbox = Sandbox::with(&[]);
    sandbox.expect(0, "new 4 --referees 4 -o league.toml");
    sandbox.expect(0, "solve league.toml -o season.json");
    sandbox.expect(0, "new 4 --referees 3 -o league.toml --force");
    let run = sandbox.expect(0, "solve league.toml --from season.json");
    assert_has(&run.out, "in place of Referee 4");
}

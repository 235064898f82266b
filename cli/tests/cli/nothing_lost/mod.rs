//! No command loses a schedule, an edit or a calendar's address.

mod addresses;
mod changes;
mod copies;
mod failures;
mod redraws;
mod refusals;
#[cfg(unix)]
mod replaced_files;
mod sequences;
mod typos;

use crate::sandbox::{Run, Sandbox};

const VALLEY: &str = r#"name = "Valley"
teams = [{ name = "Ash" }, { name = "Birch" }, { name = "Cedar" }, { name = "Elm" }, { name = "Fir" }, { name = "Oak" }]
referees = [{ name = "Kim" }, { name = "Lee" }, { name = "Mo" }, { name = "Nat" }]
dates = { start = "2027-09-04", reserve = ["2027-11-13"] }
"#;
const IMPOSSIBLE: &str = "unavailable = [{ team = \"Ash\", rounds = [4] }]\n";

fn valley() -> Sandbox {
    Sandbox::with(&[("league.toml", VALLEY)])
}

/// Each output that a run says it has kept, the place of the copy, and whether that is for good.
fn kept(run: &Run) -> Vec<(String, String, bool)> {
    let copy = |line: &str| {
        let (output, place) = line.strip_prefix("note: the old ")?.split_once(" is kept as ")?;
        let until = place.split_once(", until ");
        let place = until.map_or(place, |(place, _)| place);
        Some((output.to_owned(), place.replace('\\', "/"), until.is_none()))
    };
    run.err.lines().filter_map(copy).collect()
}

/// Gives the match in one row of a CSV fixture another value in a column, and returns its teams.
fn edit(sandbox: &Sandbox, sheet: &str, row: usize, heading: &str, value: &str) -> String {
    let text = sandbox.read(sheet);
    let mut rows = Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split(','))));
    let [column, home] =
        [heading, "Home"].map(|it| rows[0].iter().position(|&own| own == it).unwrap());
    rows[row][column] = value;
    sandbox.write(sheet, Vec::from_iter(rows.iter().map(|row| row.join(","))).join("\r\n"));
    format!("{} v {}", rows[row][home], rows[row][home + 1])
}

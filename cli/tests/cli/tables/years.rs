//! Fixtures whose dates have no year.

use super::import;
use crate::sandbox::{Sandbox, assert_has};

fn fixture(title: &str, days: &str) -> String {
    let rows = days.split('|').zip(["Ash;Birch", "Cedar;Ash", "Birch;Cedar"]);
    rows.fold(format!("{title}\nDate;Home;Away"), |text, (day, teams)| {
        format!("{text}\n{day};{teams}")
    })
}

#[test]
fn a_title_settles_the_year() {
    for (title, days) in [
        ("Season 2027/28", "4 Sep|December 18th|15 janv."),
        ("Saison 2027-2028", "04.09.|18.12.|15.01. 19:30"),
        ("Winter 2027", "Sat 4 Sep|Sat, 18 Dec|Sat 15 Jan"),
        ("Winter 2028", "Sat 9/4|Sat 12/18|Sat 1/15"),
    ] {
        let imported = import(&fixture(title, days), "");
        assert_eq!(imported.entries("fixture", "date"), ["2027-09-04", "2027-12-18", "2028-01-15"]);
        assert_has(&imported.notes, "from 2027-09-04 to 2028-01-15, by the season in the title");
        // Without the title, the league's dates settle it.
        imported.sandbox.write("fixture.csv", fixture("", days));
        imported.sandbox.expect(0, "check league.toml fixture.csv");
    }
}

#[test]
fn a_year_that_nothing_settles_is_refused() {
    for (title, days) in [
        ("", "4 Sep|11 Sep|18 Sep"),
        ("", "Sat 4 Sep|Wed 11 Sep|Sat 18 Sep"),
        ("Winter 2027", "4 Sep|18 Dec|15 Jan"),
        ("Season 2027/28", "Sun 4 Sep|Sun 11 Sep|Sun 18 Sep"),
        ("Season 2027/28", "4/9|11/9|2/10"),
    ] {
        let sandbox = Sandbox::with(&[("fixture.csv", &fixture(title, days))]);
        assert_has(&sandbox.expect(2, "import fixture.csv").err, "a day, a month and a year");
    }
}

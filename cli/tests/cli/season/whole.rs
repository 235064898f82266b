//! One season of three divisions, with every mishap.

use super::{Matches, Season, has, new_crews};
use crate::sandbox::assert_has;

fn teams() -> String {
    let divisions = [
        ("First", "Ash Birch Cedar Dunley Elm Fern"),
        ("Second", "Gorse Hazel Ivy Juniper Larch"),
        ("Third", "Maple Oak Pine Rowan"),
    ];
    let rows = divisions
        .map(|(division, teams)| teams.replace(' ', &format!(",{division}\n")) + "," + division);
    format!("Team,Division\n{}\n", rows.join("\n"))
}

fn plays(teams: &(String, String), team: &str) -> bool {
    teams.0 == team || teams.1 == team
}

#[test]
fn each_mishap_moves_what_it_must_and_nothing_else() {
    let referees = "Ada Ben Cy Dot Eve Flo Gus Hal Ida Jo";
    let arguments = format!("--teams teams.csv --referees {referees}");
    let rules =
        "[[rules]]\nkind = 'separation'\nmin = 1\n[[rules]]\nkind = 'even-duties'\nmax = 1\n";
    let mut season = Season::with_rules(&[("teams.csv", &teams())], &arguments, rules);
    season.insert("[dates]", r#"reserve = ["2027-11-13", "2027-11-20"]"#);

    // Round 2 is washed out. The third division is free from round 7 on, and the others are not.
    let mut expected = season.matches();
    season.add("postponed", "{ round = 2 }");
    assert_has(&season.repair(2).out, "7 changes:");
    let (drawn, repaired) = (expected.clone(), season.matches());
    for ((home, away), at) in expected.iter_mut().filter(|(_, at)| at.round == 2) {
        let is_third = ["Maple", "Oak", "Pine", "Rowan"].contains(&home.as_str());
        at.date = match drawn[&(away.clone(), home.clone())].round {
            // A match may not follow its return at once.
            6 if is_third => "2027-10-23",
            _ if is_third => "2027-10-16",
            _ => "2027-11-13",
        }
        .into();
        // A referee may have another match on the new day, and then swaps with a colleague.
        at.crew.clone_from(&repaired[&(home.clone(), away.clone())].crew);
    }
    assert_eq!(season.matches(), expected);

    // One match of round 3 follows. Its teams are busy on the first reserve day.
    let is_free =
        |team: &str| !expected.iter().any(|(teams, at)| at.round == 2 && plays(teams, team));
    // A return in the last round would be too close to any reserve day.
    let has_room =
        |(home, away): &(String, String)| expected[&(away.clone(), home.clone())].round < 10;
    let mut third = expected.iter().filter(|(_, at)| at.round == 3).map(|(teams, _)| teams.clone());
    let (home, away) = third.find(has_room).unwrap();
    assert!(!is_free(&home) || !is_free(&away));
    season.add("postponed", &format!("{{ home = {home:?}, away = {away:?} }}"));
    season.repair(3);
    expected.get_mut(&(home.clone(), away.clone())).unwrap().date = "2027-11-20".into();
    assert_eq!(season.matches(), expected);
    let line = format!("- round 3 (Sat 2027-09-18), {home} v {away}: now on Sat 2027-11-20\n");
    assert_has(&season.folder.read("changes.txt"), &line);

    // A referee declines a match. To keep the loads even, another may have to go the other way.
    let ((home, away), declined) = season.one_in(5);
    let referee = &declined.crew[0];
    season.add(
        "unavailable",
        &format!("{{ referee = {referee:?}, home = {home:?}, away = {away:?} }}"),
    );
    season.repair(3);
    let (given_up, taken): (Vec<_>, Vec<_>) =
        new_crews(&expected, &season.matches()).into_iter().partition(|(old, _)| has(old, referee));
    assert_eq!(
        Vec::from_iter(given_up.into_iter().map(|change| change.0)),
        std::slice::from_ref(&declined)
    );
    assert!(taken.len() <= 1 && taken.iter().all(|(_, new)| has(new, referee)), "{taken:?}");

    // Willow takes over from Pine, with its postponed match.
    let before = season.matches();
    season.add("withdrawn", r#"{ team = "Pine", after = 4, replaced-by = "Willow" }"#);
    assert_has(&season.repair(4).out, "3 changes:");
    let renamed = before.into_iter().map(|((home, away), at)| {
        let name = |team: String| {
            if team == "Pine" && *at.date > *"2027-09-25" { "Willow".into() } else { team }
        };
        ((name(home), name(away)), at)
    });
    let mut expected = Matches::from_iter(renamed);
    assert_eq!(season.matches(), expected);

    // Ivy withdraws, and whatever it has not played is cancelled.
    season.add("withdrawn", r#"{ team = "Ivy", after = 5 }"#);
    let all = expected.len();
    expected.retain(|teams, at| *at.date <= *"2027-10-02" || !plays(teams, "Ivy"));
    let out = season.repair(5).out;
    assert_eq!(out.matches(": no longer played").count(), all - expected.len(), "{out}");
    // Even loads come before keeping referees, so those who lost a match may be given another.
    let changed = new_crews(&expected, &season.matches());
    assert!(changed.len() <= 2 && changed.iter().all(|(old, _)| *old.date > *"2027-10-02"));
    let expected = season.matches();

    // Ben leaves. That takes him off any match that is postponed, too.
    season.add("unavailable", r#"{ referee = "Ben", rounds = ["7-"] }"#);
    season.repair(6);
    let his = expected.values().filter(|at| has(at, "Ben") && *at.date > *"2027-10-09");
    let changed = new_crews(&expected, &season.matches());
    assert!(!changed.is_empty() && changed.iter().all(|(_, new)| !has(new, "Ben")));
    assert_eq!(Vec::from_iter(changed.iter().map(|change| &change.0)), Vec::from_iter(his));

    // Kit joins, and gets a share of what is left.
    let before = season.matches();
    season.insert("referees = [", r#"{ name = "Kit", joins = 7 },"#);
    season.repair(6);
    let changed = new_crews(&before, &season.matches());
    assert!(
        matches!(&changed[..], [(_, new)] if has(new, "Kit") && *new.date > *"2027-10-09"),
        "{changed:?}"
    );

    // The second reserve day is lost as well.
    let mut expected = season.matches();
    season.league = season.league.replace("2027-11-20", "2027-11-27");
    season.save();
    season.repair(10);
    expected.values_mut().for_each(|at| at.date = at.date.replace("11-20", "11-27"));
    assert_eq!(season.matches(), expected);
    assert_has(&season.repair(10).out, "Nothing had to change");
}

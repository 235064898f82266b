//! Crews by the clock, by role and by partner.

use super::{REFEREES, league, list, referees, solved, spread, tally, teams};
use crate::sandbox::assert_has;

#[test]
fn availability_by_hour() {
    let sandbox = league(&[
        &teams(4),
        &referees(4),
        "season = { legs = 1 }
        dates = { start = '2027-04-17', kick-off = '13:00' }
        tables = { availability = 'free.csv' }",
    ]);
    let answers = "\nAda,yes,no,no,yes\nBen,yes,no,yes,no\nCy,no,yes,yes,yes\nDot,no,yes,no,no\n";
    for headings in [
        "Umpire,04-17-2027 1pm,04-17-2027 4pm,04-24-2027 1pm,05-01-2027 1pm",
        "Umpire,17 Apr 2027 12-3pm,17 Apr 2027 15:00-18:00,24 Apr 2027 pm,1 May 2027",
    ] {
        sandbox.write("free.csv", [headings, answers].concat());
        let games = solved(&sandbox);
        let duties = tally(games.iter().map(|game| (game.round, game.crew[0].as_str())));
        let right = [(1, "Ada"), (1, "Ben"), (2, "Ben"), (2, "Cy"), (3, "Ada"), (3, "Cy")];
        assert_eq!(Vec::from_iter(duties.into_keys()), right);
    }
}

#[test]
fn crew_partners() {
    let referees =
        list("referees", &REFEREES, |at| format!("groups = ['{}']", ["senior", "new"][at / 4]));
    let games = solved(&league(&[
        &teams(8),
        &referees,
        "season.roles = [{ name = 'Senior', referees = ['senior'] }, { name = 'Junior', referees = ['new'] }]
        rules = [
          { kind = 'even-duties', max = 1 },
          { kind = 'duties', each-team = true, max = 4 },
          { kind = 'partners', referees = ['senior'], with = ['new'], min = 3, max = 4 },
        ]",
    ]));
    assert_eq!(spread(games.iter().map(|game| &game.crew)), (16, 3, 4));
}

#[test]
fn plate_and_base() {
    let games = solved(&league(&[
        &teams(4),
        &referees(4),
        "season = { legs = 1, spare-rounds = 3, roles = [{ name = 'Plate' }, { name = 'Base' }] }
        rules = [
          { kind = 'matches', per = 'round', max = 1 },
          { kind = 'duties', max = 3 },
          { kind = 'even-duties', role = 'Plate', max = 1 },
          { kind = 'rounds-off', role = 'Plate', min = 1 },
        ]",
    ]));
    assert_eq!(spread(games.iter().map(|game| &game.crew[0])), (4, 1, 2));
    assert_eq!(spread(games.iter().flat_map(|game| &game.crew)), (4, 3, 3));
    assert!(games.windows(2).all(|two| !two[1].crew.contains(&two[0].crew[0])), "{games:?}");
}

#[test]
fn plate_and_base_over_a_season() {
    let games = solved(&league(&[
        &teams(8),
        &referees(8),
        "season.roles = [{ name = 'Plate' }, { name = 'Base' }]
        rules = [{ kind = 'even-duties', max = 1 }, { kind = 'even-duties', role = 'Plate', max = 1 }]",
    ]));
    for place in 0..2 {
        assert_eq!(spread(games.iter().map(|game| &game.crew[place])), (8, 7, 7));
    }
}

const SAME_KICK_OFF: &str = "season = { round-robin = false }
rules = [{ kind = 'daily-duties', max = 2 }]
fixture = [
  { round = 1, home = 'Alder', away = 'Birch', date = '2027-09-11', kick-off = '15:00', ground = 'North' },
  { round = 2, home = 'Cedar', away = 'Dogwood', date = '2027-09-11', kick-off = '15:00', ground = 'South' },
]";

const ADA_TWICE: &str = "Round,Home,Away,Referee\n1,Alder,Birch,Ada\n2,Cedar,Dogwood,Ada\n";

#[test]
fn same_kick_off_twice() {
    let alone = league(&[&teams(4), &referees(1), SAME_KICK_OFF]);
    alone.write("ada.csv", ADA_TWICE);
    for command in ["solve league.toml", "check league.toml ada.csv"] {
        let said = alone.expect(1, command).out;
        assert_has(&said, "Alder v Birch");
        assert_has(&said, "Cedar v Dogwood");
    }
    let games = solved(&league(&[&teams(4), &referees(2), SAME_KICK_OFF]));
    assert_ne!(games[0].crew, games[1].crew);
}

#[test]
fn two_matches_on_a_day_without_their_starts_need_two_duties_a_round_and_get_a_warning() {
    let sandbox =
        league(&[&teams(4), &referees(1), &SAME_KICK_OFF.replace("kick-off = '15:00',", "")]);
    sandbox.write("ada.csv", ADA_TWICE);
    sandbox.expect(1, "solve league.toml");
    assert_has(&sandbox.expect(1, "check league.toml ada.csv").out, "Ada");

    let two_duties = sandbox.read("league.toml").replace("false", "false, duties-per-round = 2");
    sandbox.write("league.toml", two_duties);
    for command in ["solve league.toml", "check league.toml ada.csv", "report league.toml ada.csv"]
    {
        let said = sandbox.expect(0, command).err;
        assert!(
            said.lines().any(|line| line.starts_with("warning") && line.contains("Ada")),
            "{said}"
        );
    }
    assert_has(&sandbox.read("ada.html"), "id=\"warnings\"");
}

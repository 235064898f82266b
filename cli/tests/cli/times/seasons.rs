//! Seasons that are not whole round robins.

use super::{Game, TEAMS, league, list, solved, spread, tally, teams};

#[test]
fn clubmates_never_meet() {
    let teams = list("teams", &TEAMS[..8], |at| format!("groups = ['Club {}']", at / 2));
    let season =
        "[season]\nlegs = 1\nnever-meet = [['Club 0'], ['Club 1'], ['Club 2'], ['Club 3']]";
    let games = solved(&league(&[&teams, season]));
    assert_eq!(spread(games.iter().map(|game| game.round)), (6, 4, 4));
    assert_eq!(spread(games.iter().map(Game::pair)), (24, 1, 1));
    assert!(games.iter().all(|game| TEAMS.chunks(2).all(|club| club != game.pair())));
}

#[test]
fn crossover_games() {
    let teams = list("teams", &TEAMS, |at| format!("division = '{}'", ["East", "West"][at / 7]));
    let games = solved(&league(&[
        &teams,
        "season = { legs = 3, crossover = 4 }\n",
        "rules = [{ kind = 'games', venue = 'home', max = 11 }]",
    ]));
    assert_eq!(spread(games.iter().map(|game| game.round)), (22, 7, 7));
    let is_east = |team: &str| TEAMS[..7].contains(&team);
    let (own, across): (Vec<_>, Vec<_>) =
        games.iter().partition(|game| is_east(&game.home) == is_east(&game.away));
    assert_eq!(spread(own.iter().map(|game| game.pair())), (42, 3, 3));
    assert_eq!(spread(across.iter().map(|game| game.pair())), (28, 1, 1));
    assert_eq!(spread(across.iter().flat_map(|game| game.teams())), (14, 4, 4));
    assert_eq!(spread(games.iter().map(|game| &game.home)), (14, 11, 11));
}

#[test]
fn double_header_times() {
    let sandbox = league(&[
        &teams(6),
        "slots = [{ ground = 'Park', courts = ['Field 1', 'Field 2'] }]
        season = { games = 22, spare-rounds = 11 }
        dates = { start = '2027-05-01', times = ['10:00', '12:00', '14:00'], minutes = 120 }
        rules = [
          { kind = 'games', per = 'day', min = 2, max = 2 },
          { kind = 'waits', minutes = 120, min = 3, max = 4 },
        ]",
    ]);
    let games = solved(&sandbox);
    assert!(
        games.iter().all(|game| game.time == ["10:00", "12:00", "14:00"][(game.round - 1) % 3])
    );
    assert_eq!(spread(games.iter().map(|game| (&game.date, &game.time, &game.court))), (66, 1, 1));
    assert!(
        tally(games.iter().map(|game| game.court.as_str())).into_keys().eq(["Field 1", "Field 2"])
    );
    assert_eq!(spread(games.iter().map(Game::pair)), (15, 4, 5));
    let days = |time: &'static str| {
        let then = games.iter().filter(move |game| game.time.starts_with(time));
        then.flat_map(|game| game.teams().map(|team| (team, &game.date)))
    };
    assert_eq!(spread(days("")), (66, 2, 2));
    let long_waits = days("10").filter(|early| days("14").any(|late| late == *early));
    assert_eq!(spread(long_waits.map(|(team, _)| team)), (6, 3, 4));

    sandbox.expect(0, "report league.toml season.csv -o season.ics");
    let calendar = sandbox.read("season.ics");
    assert_eq!(spread(calendar.lines().filter(|line| line.starts_with("UID:"))), (66, 1, 1));
    assert_eq!(spread(calendar.lines().filter(|line| line.starts_with("DTSTART:"))), (33, 2, 2));
    assert_eq!(calendar.matches("LOCATION:Park\\, Field 2").count(), 33);
}

#[test]
fn a_listed_day_has_its_own_time() {
    let dates = "dates = { list = ['2027-05-01 10:00', '2027-05-01 12:00', '2027-05-01 14:00'] }";
    let games = solved(&league(&[&teams(4), "season = { legs = 1 }\n", dates]));
    let starts = tally(games.iter().map(|game| (game.round, game.time.as_str())));
    assert!(starts.into_keys().eq([(1, "10:00"), (2, "12:00"), (3, "14:00")]));
}

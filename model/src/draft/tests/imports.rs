//! An imported fixture is a schedule of its league.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{is_valid, solve};
use crate::Error;
use crate::draft::{Draft, Import, Roster};
use crate::instance::{Instance, read_schedule_in};
use crate::rows::Source;
use crate::rows::tests::world_with;

/// A mirrored double round robin of six teams, a round a week, with four referees.
fn season() -> String {
    const TEAMS: [&str; 6] = ["Ash United", "Birch", "Cedar", "Elm", "Fir", "Oak"];
    let mut text = String::from("Round,Date,Home,Away,Referee\n");
    for round in 0..10 {
        for pair in 0..3 {
            let mut teams =
                [(round + pair) % 5, if pair == 0 { 5 } else { (round + 5 - pair) % 5 }];
            teams.rotate_left(round / 5);
            let day = jiff::civil::date(2026, 3, 7) + jiff::Span::new().weeks(round as i64);
            let [home, away] = teams.map(|team| TEAMS[team]);
            let referee = ["A Madley", "R Madley", "Kim", "Lee"][(3 * round + pair) % 4];
            text += &format!("{},{day},{home},{away},{referee}\n", round + 1);
        }
    }
    text
}

fn import(text: &str, adjust: impl FnOnce(Import) -> Import) -> Result<Draft, Error> {
    adjust(Import::new(Source::new("table"))).draft_in(&world_with(text))
}

/// Units by which the fixture breaks the hard rules of the league made from it.
fn violations(text: &str, draft: &Draft) -> u64 {
    let instance = Instance::from(draft.league.clone());
    let (schedule, _) =
        read_schedule_in(&world_with(text), &Source::new("table"), &instance).unwrap();
    instance.score(&schedule).unwrap().violations
}

#[test]
fn a_fixture_is_a_valid_schedule_of_its_own_league() {
    let draft = import(&season(), |import| import).unwrap();
    let league = &draft.league;
    assert_eq!((league.teams().len(), league.referees().len(), league.rounds()), (6, 4, 10));
    assert!(draft.toml.contains("order = \"mirrored\""));
    assert_eq!(violations(&season(), &draft), 0);
}

#[test]
fn dates_stand_in_for_rounds_and_a_postponed_match_gets_a_spare_one() {
    let text = season().replace("Round,", "No,").replacen("2026-03-07", "2026-04-01", 1);
    let draft = import(&text, |import| import).unwrap();
    assert!(draft.notes.iter().any(|note| note.contains("11 rounds were worked out")));
    assert_eq!((draft.league.rounds(), violations(&text, &draft)), (11, 0));
}

#[test]
fn part_of_a_season_is_a_whole_league() {
    let text: String = season().lines().take(13).map(|line| format!("{line}\n")).collect();
    let draft = import(&text, |import| import).unwrap();
    assert_eq!((draft.league.rounds(), violations(&text, &draft)), (4, 0));
}

#[test]
fn two_spellings_are_refused_until_an_alias_joins_them() {
    let spellings =
        [("Ash United", "Ash Utd"), ("Ash United", "The Ashes"), ("Elm", "ELM"), ("Kim", "Kim.")];
    for (name, spelling) in spellings {
        let text = season().replacen(name, spelling, 1);
        let error = import(&text, |import| import).unwrap_err();
        assert!(
            error.help().unwrap().contains(&format!("--alias \"{spelling}={name}\"")),
            "{error}"
        );
        let draft = import(&text, |import| import.alias(spelling, name)).unwrap();
        assert_eq!((draft.league.teams().len(), violations(&text, &draft)), (6, 0));
    }
    let distinct =
        import(&season().replacen("Ash United", "Ash Utd", 1), |i| i.alias("Ash Utd", "Ash Utd"));
    assert_eq!(distinct.unwrap().league.teams().len(), 7);
}

#[test]
fn a_team_twice_in_a_round_has_a_way_out() {
    let text = season().replacen("1,2026-03-07", "4,2026-04-01", 1);
    let error = import(&text, |import| import).unwrap_err();
    assert!(error.message().contains("twice in round 4"), "{error}");
    let draft = Import::new(Source::new("table").rounds_from_dates()).draft_in(&world_with(&text));
    assert_eq!(draft.unwrap().league.rounds(), 11);
}

/// A day or two of matches at random starts, in one or two halls, some refereed by teams.
fn random_day(seed: u64) -> (String, Vec<String>) {
    let mut state = seed;
    let mut below = |limit: u64| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % limit
    };
    let (mut text, halls) = (String::from("Date,Time,Venue,Home,Away\n"), 1 + below(2));
    for start in 0..2 + below(4) {
        let (day, first) = (17 + start / 4, below(8));
        for pair in 0..1 + below(2) {
            let [home, away] = [0, 1].map(|side| (first + 2 * pair + side) % 8);
            let (hour, hall, court) = (9 + 2 * start + below(2), below(halls), below(2));
            text += &format!(
                "2027-07-{day},{hour}:00,Hall {hall} Court {court},Team {home},Team {away}\n"
            );
        }
    }
    let name = |number| format!("{} {number}", ["Referee", "Team"][usize::from(below(3) == 0)]);
    (text, (0..1 + seed % 4).map(name).collect())
}

#[test]
fn an_imported_league_has_a_schedule_unless_a_note_doubts_it() {
    let mut solved = 0;
    for seed in 0..150 {
        let (text, referees) = random_day(seed);
        let draft = import(&text, |import| import.referees(Roster::Names(referees))).unwrap();
        let says = |part: &str| draft.notes.iter().any(|note| note.contains(part));
        let is_solved = is_valid(&solve(&draft.league, 0, 20_000_000));
        assert!(says("no way to give") || is_solved != says("add some"), "{}", draft.toml);
        solved += usize::from(is_solved);
    }
    assert!(solved > 100, "{solved}");
}

/// Some weekends of six teams at three grounds, with or without rounds, starts and ends. Matches may
/// be put off to the day of a later round, or to midweek. Nobody is in two places.
fn random_season(random: &mut Random) -> String {
    let [has_rounds, has_starts, has_ends, has_venues] = [(); 4].map(|()| random.random_bool(0.6));
    let mut text = String::from("Round,Date,Time,End,Venue,Home,Away,Referee\n");
    let mut busy = std::collections::HashSet::new();
    for round in 0..random.random_range(2..6) {
        let mut teams = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"];
        teams.shuffle(random);
        for pair in teams.chunks(2) {
            let day = 7 * round + [0, 0, 0, 0, 1, 1, 4, 7, 11, 14][random.random_range(0..10)];
            let hour = if has_starts { 10 + 2 * random.random_range(0..3) } else { 0 };
            let referee = ["Kim", "Lee", "Max"][random.random_range(0..3)];
            let shares = !has_venues && ["Ash", "Birch"].contains(&pair[0]);
            let home = if shares { "North" } else { pair[0] };
            let people = [pair[0], pair[1], referee, home].map(|name| (name, day, hour));
            if people.iter().any(|one| busy.contains(one)) {
                continue;
            }
            busy.extend(people);
            let shown = |is_shown, text: String| if is_shown { text } else { String::new() };
            let cells = [
                shown(has_rounds, (round + 1).to_string()),
                (jiff::civil::date(2027, 9, 4) + jiff::Span::new().days(day)).to_string(),
                shown(has_starts, format!("{hour}:00")),
                shown(
                    has_starts && has_ends,
                    format!("{}:{}0", hour + 1, random.random_range(0..2)),
                ),
                shown(has_venues, ["North", "South", "East"][random.random_range(0..3)].into()),
            ];
            text += &format!("{},{},{},{referee}\n", cells.join(","), pair[0], pair[1]);
        }
    }
    text
}

#[test]
fn any_playable_fixture_is_a_valid_schedule_of_its_own_league() {
    const TEAMS: &str = "Team,Ground\nAsh,North\nBirch,North\nCedar,South\nElm,Lane\nFir,\nOak,\n";
    for seed in 0..300 {
        let text = random_season(&mut Random::seed_from_u64(seed));
        let mut import = Import::new(Source::new("table"));
        for name in
            ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"].iter().filter(|it| text.contains(*it))
        {
            import = import.alias(name, name);
        }
        if seed % 2 == 0 {
            import = import.teams(Source::new("teams"));
        }
        let world = world_with(&text).with_file("teams", TEAMS.as_bytes());
        let draft = import.draft_in(&world).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let instance = Instance::from(draft.league.clone());
        let (schedule, _) = read_schedule_in(&world, &Source::new("table"), &instance).unwrap();
        let score = instance.score(&schedule).unwrap();
        let broken: Vec<_> = score.broken().collect();
        assert!(score.is_valid(), "seed {seed}: {broken:?}\n{text}\n{}", draft.toml);
    }
}

//! Bad input names its line and its cause.

use super::{FOUR_TEAMS, four_teams, schedule};
use crate::league::{City, League, Objective, Rule, RuleKind, Team};
use crate::schedule::{Match, Schedule};
use crate::{Error, ErrorKind};

#[track_caller]
fn expect(error: Error, line: usize, words: &str) {
    assert!(
        error.line() == Some(line) && error.to_string().contains(words),
        "wanted {words:?} on line {line}: {error}"
    );
}

fn refused(rest: &str) -> Error {
    League::from_toml(&format!("{FOUR_TEAMS}{rest}")).unwrap_err()
}

#[test]
fn slips_in_rules() {
    let cases = [
        ("kind = 'game'", 4, "did you mean `games`?"),
        ("kind = 'games'\nmaxx = 1", 5, "did you mean `max`?"),
        ("kind = 'games'\nmax = 1\nteams = [\n'Ash',\n'Brich']", 8, "did you mean `Birch`?"),
        ("kind = 'duties'\nmax = 1\nreferees = ['kim']", 6, "did you mean `Kim`?"),
        (
            "kind = 'games'\nmax = 1\nrounds = ['2-7']",
            6,
            "no round 7: the season has rounds 1 to 6",
        ),
        ("kind = 'games'\nmax = 1\nrounds = [0]", 6, "no round 0"),
        ("kind = 'games'\nmax = 1\nrounds = [-1]", 6, "not a round"),
        ("kind = 'games'\nmax = 1\nrounds = ['5-2']", 6, "ends before it starts"),
        ("kind = 'games'\nmin = 3\nmax = 2", 5, "`min` (3) is above `max` (2)"),
        ("kind = 'games'", 3, "needs `min` or `max`"),
        ("kind = 'games'\nmax = -1", 5, "`max` must be a whole number, 0 or more, not -1"),
        ("kind = 'games'\nmax = 1\nwindow = 0", 6, "`window` must be at least 1"),
        ("kind = 'games'\nmax = 1\npenalty = -2", 6, "must not be negative"),
        ("kind = 'games'\nmax = 1\npenalty = nan", 6, "must be a number"),
        ("kind = 'games'\nmax = 1\npenalty = 0.001", 6, "two decimals"),
        ("kind = 'games'\nmax = 1\ndates = ['2027-01-01']", 6, "the rounds have no days"),
        ("kind = 'max-run'\nmax = 2\nwindow = 3", 6, "`window`"),
        ("kind = 'same-venues'\nteams = ['Ash']", 5, "two teams here, not 1"),
        ("kind = 'matches'\nmax = 1\nhome = ['Ash']\nbetween = ['Elm']", 7, "sets both"),
        ("kind = 'venue-blocks'\nblocks = [1, 2]", 5, "lists of rounds"),
        ("max = 1", 3, "the key `kind` is missing"),
    ];
    for (rule, line, words) in cases {
        expect(refused(&format!("[[rules]]\n{rule}")), line, words);
    }
}

#[test]
fn slips_elsewhere() {
    let cases = [
        ("[seson]", 3, "did you mean `season`?"),
        ("[season]\norder = 'mirored'", 4, "did you mean `mirrored`?"),
        ("[season]\nlegs = 0", 4, "at least 1"),
        ("[season]\norder = 'english'\nspare-rounds = 1", 5, "cannot be shared equally"),
        ("[objective]\nbreak = 1", 4, "did you mean `breaks`?"),
        ("[objective]\nquality-gap = 1", 1, "`Ash` needs a `level`"),
        ("[objective]\nteam-travel = 1", 1, "`Ash` needs a `city`"),
        ("format = 2\nnovelty = true", 3, "only `format` 1"),
        ("fixture = [{ round = 1, home = 'Ash', away = 'Ash' }]", 3, "cannot play itself"),
        (
            "fixture = [{ round = 1, home = 'Ash FC', away = 'Elm' }]",
            3,
            "\"Ash FC\" = \"Ash\" under [aliases]",
        ),
        ("fixture = [{ home = 'Ash', away = 'Elm' }]", 3, "needs a `round` or a `date`"),
        ("fixture = 'fixture.csv'", 3, "under [tables]"),
        ("unavailable = [{ team = 'Ash' }]", 3, "say when"),
        ("[aliases]\nAsh = 'Elm'", 4, "is listed itself"),
        ("[dates]\nstart = '04/09/2027'", 4, "not a date"),
        ("[dates]\nlist = [2027-09-04]", 4, "1 day for 6 rounds"),
        ("[dates]\ntime-zone = 'Europe/Londn'", 4, "did you mean `Europe/London`?"),
        ("name = “League”", 3, "curly quotes"),
    ];
    for (text, line, words) in cases {
        expect(refused(text), line, words);
    }
}

#[test]
fn json_has_lines_too() {
    let read = |text: &str| League::from_json(text).unwrap_err();
    expect(read("{\"teams\": [\n{\"name\": \"A\"},\n{\"name\": \"A\"}]}"), 3, "listed twice");
    expect(read("{\"teams\": [\n{\"name\": \"A\",\n\"levl\": 1\n}]}"), 3, "did you mean `level`?");
    expect(read("{\"name\": \"A\",\n\"name\": \"B\"}"), 2, "given twice");
    expect(read("{\n\"teams\": [,]}"), 2, "not JSON");
}

#[test]
fn a_schedule_must_use_the_leagues_names_and_rounds() {
    let score = |played: &str| {
        let text = format!("{{\"matches\": [\n{{\"home\": \"Ash\", {played}}}]}}");
        Schedule::from_json(&text).and_then(|schedule| four_teams("").score(&schedule)).unwrap_err()
    };
    expect(score(r#""round": 1, "away": "Elk""#), 2, "did you mean `Elm`?");
    expect(score(r#""round": 7, "away": "Elm""#), 2, "no round 7");
    expect(
        score(r#""round": 1, "away": "Elm", "referee": ["Kim"]"#),
        2,
        "did you mean `referees`?",
    );
}

#[test]
fn the_builder_is_checked_like_a_file() {
    let two = League::builder().teams(["Ash", "Birch"]);
    let error =
        two.clone().rule(Rule::new(RuleKind::MaxRun).max(2).teams(["Asj"])).build().unwrap_err();
    assert_eq!(error.message(), "entry 1 of `rules`: unknown team, group, city or zone `Asj`");
    assert!(two.clone().team(Team::new("Elm").level(f64::NAN)).build().is_err());
    assert!(two.clone().city(City::new("Rome").lat(f64::NAN).lon(0)).build().is_err());
    assert!(two.clone().rule(Rule::new(RuleKind::MaxRun).max(usize::MAX)).build().is_err());
    assert!(two.minimise(Objective::Breaks, u64::MAX).build().is_err());
}

#[test]
fn what_can_have_no_effect_is_a_warning() {
    let league = four_teams("[[rules]]\nkind = 'games'\nmax = 1\nwindow = 7");
    assert_eq!(
        league.warnings(),
        ["line 3: `rule 1 (games)` counts in no round: see its `rounds`, `dates` and `window`"]
    );
}

#[test]
fn limits_refuse_before_anything_large_is_built() {
    let teams =
        |count: usize| League::builder().teams((0..count).map(|number| format!("T{number}")));
    let wide =
        (0..3000).fold(teams(128), |league, _| league.rule(Rule::new(RuleKind::Games).max(1)));
    let errors = [
        teams(129).build().unwrap_err(),
        teams(513).build().unwrap_err(),
        wide.build().unwrap_err(),
        refused("[season]\nlegs = 1000"),
        refused("[objective]\nbreaks = 99999999999999999999999"),
        refused(&"a.".repeat(400_000)),
        refused(&" ".repeat(5 << 20)),
    ];
    for error in errors {
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
    assert_eq!(refused(&format!("name = {}", "[".repeat(5000))).kind(), ErrorKind::Syntax);
    assert_eq!(League::from_json(&"[".repeat(5000)).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_cost_that_could_overflow_is_refused() {
    let league = four_teams("[[rules]]\nkind = 'games'\nmin = 1000000000\npenalty = 1000000000");
    assert_eq!(league.lower().err().map(|error| error.kind()), Some(ErrorKind::Limit));
    assert_eq!(league.score(&schedule(&[])).unwrap_err().kind(), ErrorKind::Limit);
    assert!(four_teams("").score(&Schedule::new([Match::new(1, "Ash", "Elm")])).is_ok());
}

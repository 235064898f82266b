//! Scores agree across a conversion.

use rand::SeedableRng;

use super::random::{Rng, Scale, draft, solution};
use crate::league::League;
use crate::robinx::{Conversion, Instance};
use crate::schedule::{Cost, Score};

const TEAMS: &str = r#"
cities = [{ name = "X" }, { name = "Y" }]
distances = [{ between = ["X", "Y"], km = 12 }]
teams = [
  { name = "<A&>", city = "X" }, { name = "B", city = "X" },
  { name = "C", city = "Y" }, { name = "D", city = "Y" },
]"#;

/// The cost, if the schedule is valid.
fn verdict(score: Score) -> Option<Cost> {
    score.is_valid().then_some(score.objective)
}

#[test]
fn a_league_scores_as_its_instance() {
    let rules = [
        r#"kind = "games", teams = ["X"], against = ["C"], venue = "away", min = 1, per = "leg""#,
        r#"kind = "games", venue = "home", max = 1, window = 3"#,
        r#"kind = "games", teams = ["B"], venue = "home", min = 1, max = 1, rounds = [1, 4]"#,
        r#"kind = "matches", home = ["X"], max = 1, per = "round""#,
        r#"kind = "matches", between = ["Y"], min = 1, rounds = ["1-2"]"#,
        r#"kind = "max-run", max = 2"#,
        r#"kind = "breaks", teams = ["Y"], max = 1"#,
        r#"kind = "breaks", teams = ["B"], min = 2, max = 2"#,
        r#"kind = "opposite-venues", teams = ["X"]"#,
        r#"kind = "same-venues", teams = ["B", "C"], rounds = [1, 2]"#,
        r#"kind = "venue-blocks", teams = ["C"], blocks = [[1, 2], [3, 4]]"#,
        r#"kind = "no-trip", from = ["B", "C"], to = ["Y"]"#,
        r#"kind = "separation", min = 2"#,
        r#"kind = "home-balance", max = 1"#,
    ];
    let seasons = [
        "order = 'free'",
        "order = 'french'",
        "spare-rounds = 1",
        "order = 'mirrored', spare-rounds = 2",
    ];
    let objectives = ["", "breaks = 1", "breaks = 2, team-travel = 3", "carry-over = 2"];
    let (rng, mut valid) = (&mut Rng::seed_from_u64(0), 0);
    for (number, rule) in rules.iter().cycle().take(8 * rules.len()).enumerate() {
        let variant = number / rules.len();
        let (season, objective) = (seasons[variant % 4], objectives[(variant + number) % 4]);
        let penalty = if variant < 4 { ", penalty = 7" } else { "" };
        let text = format!(
            "{TEAMS}\nseason = {{ {season} }}\nobjective = {{ {objective} }}\n\
             rules = [{{ {rule}{penalty} }}]\n\
             unavailable = [{{ ground = 'D', rounds = [2], penalty = 100 }}]"
        );
        let league = League::from_toml(&text).unwrap();
        let converted = Conversion::from_league(&league).unwrap();
        assert_eq!(converted.losses, [""; 0], "{text}");
        let instance = Instance::parse(&converted.text).unwrap();
        let problem = league.lower().unwrap().problem;
        for _ in 0..40 {
            let schedule = league.schedule_of(&solution(&problem, rng));
            let before = verdict(league.score(&schedule).unwrap());
            assert_eq!(verdict(instance.score(&schedule).unwrap()), before, "{text}");
            valid += usize::from(before.is_some());
        }
    }
    assert!(valid > 500, "{valid}");
}

#[test]
fn an_instance_scores_as_its_league_but_for_the_losses() {
    let mut compared = 0;
    for seed in 0..600 {
        let rng = &mut Rng::seed_from_u64(seed);
        let mut draft = draft(Scale::Small, rng);
        draft.objective = ["SC", "BM", "CO"][seed as usize % 3];
        draft.data[1].clear();
        let instance = draft.instance();
        let (converted, problem) = match (Conversion::from_instance(&instance), instance.lower()) {
            (Ok(converted), Ok(problem)) => (converted, problem),
            (Err(error), _) => {
                assert!(error.message().starts_with("a league"), "seed {seed}: {error}");
                continue;
            }
            _ => continue,
        };
        let league = League::from_toml(&converted.text).unwrap();
        for _ in 0..6 {
            let schedule = instance.schedule_of(&solution(&problem, rng));
            let before = verdict(instance.score(&schedule).unwrap());
            let after = verdict(league.score(&schedule).unwrap());
            if converted.losses.is_empty() {
                assert_eq!(before, after, "seed {seed}: {:?}", draft.constraints);
                compared += usize::from(before.is_some());
            } else if problem.skip_cost.is_none() {
                assert!(before.is_none() || after.is_some(), "seed {seed}");
            }
        }
    }
    assert!(compared > 90, "{compared}");
}

#[test]
fn losses_are_named_and_travel_survives_the_way_back() {
    let text = format!(
        "{TEAMS}\nreferees = [{{ name = 'R' }}, {{ name = 'S' }}]\nobjective = {{ team-travel = 1 }}\n\
         rules = [{{ kind = 'duties', name = 'rest', max = 5 }}, \
         {{ kind = 'separation', min = 1, penalty = 0.5 }}]"
    );
    let there = Conversion::from_league(&League::from_toml(&text).unwrap()).unwrap();
    assert_eq!(there.losses[0], "the referees, `rest`: RobinX has no referees");
    assert!(there.losses[1].contains("multiplied by 10"));
    let back = Conversion::from_instance(&Instance::parse(&there.text).unwrap()).unwrap();
    assert_eq!(back.losses, [""; 0]);
    assert!(back.text.contains("km = 120") && back.text.contains("penalty = 5"), "{}", back.text);
}

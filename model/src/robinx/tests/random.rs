//! On random instances, the lowering and the scorer agree on every schedule tried.

use std::ops::Range;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Draft;
use crate::ErrorKind;
use crate::schedule::Cost;
use matchday_search::problem::{MAX_COST, Placed, Problem, Solution};

pub(super) type Rng = Xoshiro256PlusPlus;

/// Each class, with a placeholder for the kind of each attribute's value.
const FORMS: [&str; 14] = [
    "BA1",
    "CA1 teams=T slots=S mode=H|A|HA min=N max=N",
    "CA2 teams1=T teams2=T slots=S mode1=H|A|HA mode2=GLOBAL|EVERY min=N max=N",
    "CA3 teams1=T teams2=T intp=1|2|3|4 mode1=H|A|HA mode2=SLOTS|GAMES min=N max=N",
    "CA4 teams1=T teams2=T slots=S mode1=H|A|HA mode2=GLOBAL|EVERY min=N max=N",
    "GA1 meetings=M slots=S min=N max=N",
    "GA2 teams1=T teams2=T slots1=S mode1=H|A|HA mode2=EQ|NEQ teams3=T teams4=T slots2=S mode3=H|HA",
    "BR1 teams=T slots=S mode1=EQ|LEQ mode2=H|A|HA intp=N",
    "BR2 teams=T slots=S mode2=EQ|LEQ intp=N",
    "FA1 teams=T slots=S intp=N",
    "FA2 teams=T slots=S mode=H|A|HA intp=N",
    "FA6 slots=S intp=N",
    "SE1 teams=T min=N",
    "SE2 teams=T slotPairs=0,1;2,0;0,1;1,1",
];

/// How large the numbers of a random instance are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Small,
    /// Any that a file may hold, so that totals fall on both sides of `MAX_COST`.
    Full,
}

impl Scale {
    /// At full scale, a number keeps its sign, and is as likely to have any number of bits.
    fn widen(self, small: i64, rng: &mut Rng) -> i64 {
        if self == Self::Small || rng.random_bool(0.4) {
            return small;
        }
        let most = i64::from(i32::MAX) >> rng.random_range(-12..24).max(0);
        small.signum() * (most - rng.random_range(0..2) * rng.random_range(0..most / 2))
    }

    fn draw(self, small: Range<i64>, rng: &mut Rng) -> i64 {
        self.widen(rng.random_range(small), rng)
    }
}

fn constraint(draft: &Draft, scale: Scale, rng: &mut Rng) -> String {
    let form = format!("{} type=SOFT|SOFT|HARD penalty=P", FORMS.choose(rng).unwrap());
    let (tag, attributes) = form.split_once(' ').unwrap();
    let attribute = |attribute: &str| {
        let (name, kind) = attribute.split_once('=').unwrap();
        let mut subset = |count: usize, entry: &dyn Fn(usize) -> String| -> String {
            (0..count).filter(|_| rng.random_bool(0.5)).map(|at| entry(at) + ";").collect()
        };
        let value = match kind {
            "T" => subset(draft.teams, &|id| id.to_string()),
            "S" => subset(draft.slots, &|id| id.to_string()),
            "M" => subset(9, &|at| format!("{},{}", at / 3, at % 3)),
            "N" => scale.draw(-1..4, rng).to_string(),
            "P" => scale.widen(*[0, 1, 2, 7, -3].choose(rng).unwrap(), rng).to_string(),
            _ => kind.split('|').collect::<Vec<_>>().choose(rng).unwrap().to_string(),
        };
        format!(" {name}=\"{value}\"")
    };
    format!("<{tag}{}/>", attributes.split(' ').map(attribute).collect::<String>())
}

pub(super) fn draft(scale: Scale, rng: &mut Rng) -> Draft {
    let (teams, legs) = (rng.random_range(3..=4), rng.random_range(1..=3));
    let mut draft = Draft {
        teams,
        legs,
        slots: 3 * legs + rng.random_range(0..2),
        mode: ["NULL", "NULL", "P", "M", "I", "E", "F"].choose(rng).unwrap(),
        objective: ["SC", "TR", "BM", "CO", "CR"].choose(rng).unwrap(),
        ..Draft::with(&[])
    };
    if rng.random_bool(0.2) {
        let no_home = rng.random_range(0..2);
        draft.additional_games = format!(r#"<game team1="2" team2="0" noHome="{no_home}"/>"#);
    }
    for at in 0..teams * teams {
        let pair = format!(r#"team1="{}" team2="{}""#, at / teams, at % teams);
        draft.data[0] += &format!(r#"<distance {pair} dist="{}"/>"#, scale.draw(0..9, rng));
        draft.data[1] += &format!(r#"<COEWeight {pair} weight="{}"/>"#, scale.draw(0..4, rng));
        for slot in 0..draft.slots {
            let cost = scale.draw(-3..5, rng);
            draft.data[2] += &format!(r#"<cost {pair} slot="{slot}" cost="{cost}"/>"#);
        }
    }
    draft.constraints = (0..2).map(|_| constraint(&draft, scale, rng)).collect();
    draft
}

/// Places the games at random where both teams are free; mostly next to a mirror image, if any.
pub(super) fn solution(problem: &Problem, rng: &mut Rng) -> Solution {
    let mut games = problem.games.clone();
    games.shuffle(rng);
    let mut matches: Vec<Placed> = Vec::new();
    for game in games {
        let flip = game.either_venue && rng.random();
        let (home, away) = if flip { (game.away, game.home) } else { (game.home, game.away) };
        let mut rounds: Vec<usize> = (0..problem.rounds).collect();
        rounds.shuffle(rng);
        let has = |round, pair| matches.iter().any(|m| m.round == round && m.pair() == pair);
        let mirrors = &problem.divisions[0].mirrors;
        let mirrors = mirrors.iter().flat_map(|&(r, s)| [(r, s), (s, r)]);
        let images = mirrors.filter(|&(r, _)| has(r, (away, home))).map(|(_, s)| s);
        let busy = |round| {
            let involved = |m: &Placed| [m.home, m.away].iter().any(|&t| t == home || t == away);
            matches.iter().any(|m| m.round == round && involved(m))
        };
        if let Some(round) = images.chain(rounds).find(|&round| !busy(round)) {
            matches.push(Placed::new(round, (home, away)));
        }
    }
    Solution { matches }
}

#[test]
fn lowering_agrees_with_the_scorer() {
    let (mut valid, mut invalid) = (0, 0);
    for seed in 0..2_000 {
        let rng = &mut Rng::seed_from_u64(seed);
        let draft = draft(if seed % 2 == 0 { Scale::Small } else { Scale::Full }, rng);
        let instance = draft.instance();
        let problem = match instance.lower() {
            Ok(problem) => problem,
            Err(error) => {
                let is_too_costly = error.kind() == ErrorKind::Limit && seed % 2 == 1;
                assert!(
                    is_too_costly || error.message().contains("cannot be solved"),
                    "seed {seed}: {error}"
                );
                continue;
            }
        };
        for _ in 0..8 {
            let solution = solution(&problem, rng);
            let cost = problem.evaluate(&solution);
            assert!(cost.is_none_or(|cost| cost.abs() <= MAX_COST), "seed {seed}");
            let score = match instance.score(&instance.schedule_of(&solution)) {
                // Hard rules may be broken by more than a score can hold.
                Err(error) if error.kind() == ErrorKind::Limit && cost.is_none() => continue,
                score => score.unwrap(),
            };
            let cost = cost.map(Cost::from);
            let expected = score.is_valid().then_some(score.objective);
            assert_eq!(cost, expected, "seed {seed}: {:?}", draft.constraints);
            *(if score.is_valid() { &mut valid } else { &mut invalid }) += 1;
        }
    }
    assert!(valid > 1_500 && invalid > 1_500, "{valid} valid, {invalid} not");
}

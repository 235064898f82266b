//! The rules that a new league starts with. Whatever is not a necessity is a wish, so that no
//! absence or closure makes the league infeasible through them.

/// The penalties of wishes.
pub(super) const STRONG: usize = 10;
pub(super) const USUAL: usize = 5;
pub(super) const WEAK: usize = 1;

/// What the referees have to cover.
pub(super) struct Workload {
    pub referees: usize,
    pub crew: usize,
    /// The most matches that one team plays.
    pub games: usize,
    /// The most times that two teams meet.
    pub meetings: usize,
}

pub(super) fn rule(name: &str, keys: &str) -> String {
    format!("\n[[rules]]\nname = \"{name}\"\n{keys}\n")
}

pub(super) fn wish(name: &str, keys: &str, penalty: usize) -> String {
    rule(name, &format!("{keys}\npenalty = {penalty}"))
}

pub(super) fn only_if(is_active: bool, text: String) -> String {
    let comment = |line: &str| if line.is_empty() { "\n".into() } else { format!("# {line}\n") };
    if is_active { text } else { text.lines().map(comment).collect() }
}

pub(super) const ABOUT_RULES: &str = "
# A rule must hold, unless it has a penalty: then it is a wish, and each breach costs that much.
# To switch on a rule that is written as a comment, delete the # before its lines.
";

pub(super) fn fair_duties(referees: usize) -> String {
    let name = "Each referee has a fair share, for what they can work";
    only_if(referees > 0, wish(name, "kind = \"fair-duties\"", USUAL))
}

/// Wishes that referees and teams see little of each other. With few crews they are comments.
pub(super) fn for_variety(work: &Workload) -> String {
    let crews = work.referees.checked_div(work.crew).unwrap_or(0);
    let per_team = work.games.div_ceil(crews.max(1)) + 1;
    let mut rules = only_if(
        crews >= 6,
        wish(
            "No referee has the same team two rounds running",
            "kind = \"duties\"\neach-team = true\nwindow = 2\nmax = 1",
            WEAK,
        ),
    );
    if work.meetings > 1 {
        rules += &only_if(
            crews >= 2 * work.meetings,
            wish("No referee has both a match and its return", "kind = \"no-return-match\"", WEAK),
        );
    }
    rules
        + &only_if(
            crews >= 3,
            wish(
                &format!("No referee has one team more than {per_team} times"),
                &format!("kind = \"duties\"\neach-team = true\nmax = {per_team}"),
                WEAK,
            ),
        )
}

/// Warns of a league that cannot be staffed, since a referee works one match a round.
pub(super) fn too_few(referees: usize, needed: usize) -> Option<String> {
    (0 < referees && referees < needed).then(|| {
        format!(
            "the fullest round needs {needed} referees, as each works one match a round, but there \
             are {referees}: add some before solving"
        )
    })
}

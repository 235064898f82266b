//! Finds one team or referee written in two ways, which would otherwise pass for two.

use std::collections::{BTreeMap, HashSet};

use crate::rows::MatchRow;
use crate::text::{fold, plain};
use crate::{Error, ErrorKind};

/// Where a name is used.
#[derive(Default)]
pub(super) struct Use {
    line: usize,
    matches: usize,
    rounds: HashSet<Option<usize>>,
    /// The name, in plain words and folded.
    words: Vec<String>,
    key: String,
}

pub(super) type Uses<'a> = BTreeMap<&'a str, Use>;

pub(super) fn uses<'a, Names: IntoIterator<Item = &'a str>>(
    rows: &'a [MatchRow],
    names: impl Fn(&'a MatchRow) -> Names,
) -> Uses<'a> {
    let mut uses = Uses::new();
    for row in rows {
        for name in names(row) {
            let used = uses.entry(name).or_insert_with(|| Use {
                line: row.line,
                words: words(name),
                key: fold(name),
                ..Use::default()
            });
            used.matches += 1;
            used.rounds.insert(row.round);
        }
    }
    uses
}

/// A name, a more common one, and their uses.
type Pair<'a> = [(&'a str, &'a Use); 2];

/// Every two names, but for those that an alias of a name to itself declares to be distinct.
fn pairs<'a>(uses: &'a Uses<'a>, aliases: &BTreeMap<String, String>) -> Vec<Pair<'a>> {
    let open = uses.iter().filter(|&(&name, _)| aliases.get(name).is_none_or(|own| own != name));
    let mut names: Vec<_> = open.map(|(&name, used)| (name, used)).collect();
    names.sort_by_key(|(_, used)| (used.matches, usize::MAX - used.line));
    let with_later = |(at, &rare)| names[at + 1..].iter().map(move |&common| [rare, common]);
    names.iter().enumerate().flat_map(with_later).collect()
}

/// Two spellings of a team never play in one round. They also look alike, or else have between
/// them just the matches that every other team has.
pub(super) fn check_teams(
    uses: &Uses<'_>,
    aliases: &BTreeMap<String, String>,
) -> Result<(), Error> {
    let mut counts: Vec<_> = uses.values().map(|used| used.matches).collect();
    counts.sort_unstable();
    let (usual, most) = (counts[counts.len() / 2], counts[counts.len() - 1]);
    let is_one_team = |&pair: &Pair<'_>| {
        let [(_, one), (_, other)] = pair;
        let adds_up = usual >= 5 && usual == most && one.matches + other.matches == usual;
        same_letters(pair)
            || one.rounds.is_disjoint(&other.rounds) && (adds_up || look_alike(one, other))
    };
    pairs(uses, aliases)
        .into_iter()
        .find(is_one_team)
        .map_or(Ok(()), |pair| Err(doubt("team", pair)))
}

/// Referees' names are often a letter apart, so a near miss gets a note and not an error.
pub(super) fn check_referees(
    uses: &Uses<'_>,
    aliases: &BTreeMap<String, String>,
) -> Result<Vec<String>, Error> {
    let mut notes = Vec::new();
    for pair @ [(rare, one), (common, other)] in pairs(uses, aliases) {
        if same_letters(pair) {
            return Err(doubt("referee", pair));
        }
        if notes.len() < 10 && one.rounds.is_disjoint(&other.rounds) && look_alike(one, other) {
            notes.push(format!(
                "{rare:?} and {common:?} are taken as two referees; if they are one, add {}",
                alias_flag(rare, common)
            ));
        }
    }
    Ok(notes)
}

/// "Soto, Ana" has the letters of "Ana Soto".
fn same_letters([(name, one), (other_name, other)]: Pair<'_>) -> bool {
    let turned = |name: &str| name.split_once(',').map(|(last, first)| fold(first) + &fold(last));
    let is_turned = || {
        turned(name).as_ref() == Some(&other.key) || turned(other_name).as_ref() == Some(&one.key)
    };
    !one.key.is_empty() && one.key.len() == other.key.len() && (one.key == other.key || is_turned())
}

fn words(name: &str) -> Vec<String> {
    let text = plain(name);
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|w| !w.is_empty())
        .map(str::to_owned)
        .collect()
}

/// A typing slip, or words shortened or left off. Numbers and lone letters tell names apart.
fn look_alike(one: &Use, other: &Use) -> bool {
    let (ones, others) = (&one.words, &other.words);
    let is_label = |word: &&String| word.chars().count() == 1 || word.contains(char::is_numeric);
    if ones.is_empty()
        || others.is_empty()
        || !ones.iter().filter(is_label).eq(others.iter().filter(is_label))
    {
        return false;
    }
    let shortens = |short: &str, long: &str| {
        let mut letters = long.chars();
        short.chars().next() == long.chars().next()
            && short.chars().all(|c| letters.any(|l| l == c))
    };
    let is_slip = || {
        let lengths = [one.key.len(), other.key.len()];
        (5..40).contains(&lengths[0])
            && lengths[0].abs_diff(lengths[1]) <= 3
            && strsim::osa_distance(&one.key, &other.key) == 1
    };
    ones.iter().zip(others).all(|(a, b)| shortens(a, b) || shortens(b, a)) || is_slip()
}

fn alias_flag(spelling: &str, name: &str) -> String {
    format!("--alias {:?}", format!("{spelling}={name}"))
}

fn doubt(what: &str, [(rare, one), (common, other)]: Pair<'_>) -> Error {
    let message = format!(
        "{rare:?} here and {common:?} on line {} look like two spellings of one {what}",
        other.line
    );
    Error::new(ErrorKind::Ambiguous, message).at_line(one.line).with_help(format!(
        "if they are, add {}, which goes into the league's `aliases`; if not, add {}",
        alias_flag(rare, common),
        alias_flag(rare, rare)
    ))
}

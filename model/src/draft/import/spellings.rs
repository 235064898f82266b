//! Finds one team or referee written in two ways, which would otherwise pass for two.

use std::collections::{BTreeMap, HashSet};

use crate::Error;
use crate::message::Pointer::Line;
use crate::message::message;
use crate::rows::MatchRow;
use crate::rows::doubts::Doubt;
use crate::rows::headings::words;
use crate::text::fold;

/// By spelling, the name that it stands for.
pub(super) type Aliases = BTreeMap<String, String>;

/// A doubt, and the alias that it proposes.
pub(super) type Proposal = (Doubt, Option<(String, String)>);

/// Takes each alias to the end of its chain.
pub(super) fn followed(aliases: &Aliases) -> Result<Aliases, Error> {
    let follow = |spelling: &String| {
        let next = |name: &&String| aliases.get(*name).filter(|next| next != name);
        let chain: Vec<_> =
            std::iter::successors(Some(spelling), next).take(aliases.len() + 2).collect();
        if chain.len() > aliases.len() + 1 {
            return Err(Error::invalid(format!("the aliases from {spelling:?} run in a circle"))
                .with_help("leave out the alias of the spelling that is to stay"));
        }
        Ok((spelling.clone(), chain[chain.len() - 1].clone()))
    };
    aliases.keys().map(follow).collect()
}

pub(super) fn rename(rows: &mut [MatchRow], aliases: &Aliases) {
    for row in rows {
        for name in [&mut row.home, &mut row.away].into_iter().chain(&mut row.referees) {
            aliases.get(name).inspect(|proper| name.clone_from(proper));
        }
    }
}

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
fn pairs<'a>(uses: &'a Uses<'a>, aliases: &Aliases) -> Vec<Pair<'a>> {
    let open = uses.iter().filter(|&(&name, _)| aliases.get(name).is_none_or(|own| own != name));
    let mut names: Vec<_> = open.map(|(&name, used)| (name, used)).collect();
    names.sort_by_key(|(_, used)| (used.matches, usize::MAX - used.line));
    let with_later = |(at, &rare)| names[at + 1..].iter().map(move |&common| [rare, common]);
    names.iter().enumerate().flat_map(with_later).collect()
}

/// Two spellings of a team never play in one round. They also look alike, or else have between
/// them just the matches that every other team has.
pub(super) fn of_teams(uses: &Uses<'_>, aliases: &Aliases) -> Vec<Proposal> {
    let mut counts: Vec<_> = uses.values().map(|used| used.matches).collect();
    counts.sort_unstable();
    let Some(&most) = counts.last() else { return Vec::new() };
    let usual = counts[counts.len() / 2];
    let is_one_team = |&pair: &Pair<'_>| {
        let [(_, one), (_, other)] = pair;
        let adds_up = usual >= 5 && usual == most && one.matches + other.matches == usual;
        same_letters(pair)
            || one.rounds.is_disjoint(&other.rounds) && (adds_up || look_alike(one, other))
    };
    proposals("team", pairs(uses, aliases).into_iter().filter(is_one_team).collect())
}

/// Referees' names are often a letter apart, so a near miss is taken for two of them.
pub(super) fn of_referees(uses: &Uses<'_>, aliases: &Aliases) -> Vec<Proposal> {
    let (same, others): (Vec<_>, Vec<_>) =
        pairs(uses, aliases).into_iter().partition(|&pair| same_letters(pair));
    let is_near = |[(_, one), (_, other)]: &Pair<'_>| {
        one.rounds.is_disjoint(&other.rounds) && look_alike(one, other)
    };
    let near_miss = |[(rare, one), (common, _)]: Pair<'_>| {
        let doubt = Doubt::new(one.line, format!("{rare:?} is like {common:?}"), "two referees");
        (
            doubt.settled_by(format!("if they are one, add {}", alias_flag(rare, common))).mild(),
            None,
        )
    };
    let near_misses = others.into_iter().filter(is_near).take(10).map(near_miss);
    proposals("referee", same).into_iter().chain(near_misses).collect()
}

/// Proposes for each rare name the commonest that is like it.
fn proposals(what: &str, pairs: Vec<Pair<'_>>) -> Vec<Proposal> {
    let best = pairs.chunk_by(|one, other| one[0].0 == other[0].0).map(|pairs| {
        pairs.iter().copied().max_by_key(|&pair| same_letters(pair)).unwrap_or(pairs[0])
    });
    let mut best: Vec<_> = best.collect();
    best.sort_by_key(|[(_, rare), _]| rare.line);
    best.into_iter()
        .map(|pair| (doubt(what, pair), Some((pair[0].0.to_owned(), pair[1].0.to_owned()))))
        .collect()
}

/// "Soto, Ana" has the letters of "Ana Soto".
fn same_letters([(name, one), (other_name, other)]: Pair<'_>) -> bool {
    let turned = |name: &str| name.split_once(',').map(|(last, first)| fold(first) + &fold(last));
    let is_turned = || {
        turned(name).as_ref() == Some(&other.key) || turned(other_name).as_ref() == Some(&one.key)
    };
    !one.key.is_empty() && one.key.len() == other.key.len() && (one.key == other.key || is_turned())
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

fn doubt(what: &str, [(rare, one), (common, other)]: Pair<'_>) -> Doubt {
    let message = message![
        format!("{rare:?} here and {common:?} on "),
        Line(other.line),
        format!(" look like two spellings of one {what}")
    ];
    Doubt::new(one.line, message, format!("{common:?}")).settled_by(format!(
        "if they are, add {}, which goes into the league's `aliases`; if not, add {}",
        alias_flag(rare, common),
        alias_flag(rare, rare)
    ))
}

//! Bitboards for the rules that need opponents in order. A track is the set of rounds in which some
//! pairs of one team are played, and rules on the same pairs share it.

use rustc_hash::FxHashMap;

use super::check::{Check, in_game_windows};
use super::patterns::Patterns;
use crate::anneal::bits::Bits;
use crate::anneal::draft::Draft;
use crate::anneal::evaluator::{DeltaEvaluator, TermId};
use crate::problem::{Limits, Pair, Team, Venue};

pub(super) enum Rule<const W: usize> {
    Check(Check<W>),
    GameWindows {
        team: Team,
        length: usize,
        limits: Limits,
    },
    /// This track and the other are not in consecutive rounds.
    NoTrip {
        other: usize,
    },
    Separation {
        min: usize,
    },
    BothOrNeither(Bits<W>),
}

struct Track<const W: usize> {
    rounds: Bits<W>,
    on_trial: bool,
    rules: Vec<(TermId, Rule<W>)>,
}

pub(super) struct Tracks<const W: usize> {
    teams: usize,
    tracks: Vec<Track<W>>,
    known: FxHashMap<Vec<Pair>, usize>,
    by_pair: Vec<Vec<u32>>,
    /// By team, the tracks whose rules also depend on its byes.
    by_team: Vec<Vec<usize>>,
    /// The tracks on trial, with their rounds before.
    changed: Vec<(usize, Bits<W>)>,
}

impl<const W: usize> Tracks<W> {
    pub fn new(teams: usize) -> Self {
        Self {
            teams,
            tracks: Vec::new(),
            known: FxHashMap::default(),
            by_pair: Vec::new(),
            by_team: vec![Vec::new(); teams],
            changed: Vec::new(),
        }
    }

    /// The track of `pairs`, which all have one team in common.
    pub fn track(&mut self, pairs: Vec<Pair>) -> usize {
        self.by_pair.resize(self.teams * self.teams, Vec::new());
        *self.known.entry(pairs).or_insert_with_key(|pairs| {
            for &(home, away) in pairs {
                self.by_pair[home * self.teams + away].push(self.tracks.len() as u32);
            }
            self.tracks.push(Track { rounds: Bits::EMPTY, on_trial: false, rules: Vec::new() });
            self.tracks.len() - 1
        })
    }

    pub fn add(&mut self, track: usize, term: TermId, rule: Rule<W>) {
        if let Rule::GameWindows { team, .. } = rule {
            self.by_team[team].push(track);
        }
        self.tracks[track].rules.push((term, rule));
    }

    #[inline]
    pub fn price(&mut self, draft: &Draft, patterns: &Patterns<W>, evaluator: &mut DeltaEvaluator) {
        let Self { teams, tracks, by_pair, by_team, changed, .. } = self;
        if tracks.is_empty() {
            return;
        }
        let mut enter = |at: usize, track: &mut Track<W>| {
            if !std::mem::replace(&mut track.on_trial, true) {
                changed.push((at, track.rounds));
            }
        };
        draft.for_each(|game, _| {
            for &at in &by_pair[game.home * *teams + game.away] {
                let track = &mut tracks[at as usize];
                enter(at as usize, track);
                track.rounds.toggle(game.round);
            }
        });
        for (team, before) in &patterns.changed {
            if before.games(Venue::Any) != patterns.patterns[*team].games(Venue::Any) {
                by_team[*team].iter().for_each(|&at| enter(at, &mut tracks[at]));
            }
        }
        for &(at, _) in &self.changed {
            let Track { rounds, rules, .. } = &self.tracks[at];
            for (term, rule) in rules {
                evaluator.set(*term, self.units(*rounds, rule, patterns) as i64);
            }
            evaluator.effort += (10 + 10 * W * rules.len()) as u64;
        }
        evaluator.effort += 6 * draft.size() as u64;
    }

    #[inline]
    fn units(&self, rounds: Bits<W>, rule: &Rule<W>, patterns: &Patterns<W>) -> usize {
        match *rule {
            Rule::Check(ref check) => check.units(rounds),
            Rule::GameWindows { team, length, limits } => {
                let played = patterns.patterns[team].games(Venue::Any);
                in_game_windows(rounds, played, length, limits)
            }
            Rule::NoTrip { other } => {
                let other = self.tracks[other].rounds;
                ((rounds & (other >> 1)) | (other & (rounds >> 1))).count()
            }
            Rule::Separation { min } => {
                let gaps = rounds.iter().zip(rounds.iter().skip(1)).map(|(a, b)| b - a - 1);
                gaps.map(|gap| min.saturating_sub(gap)).sum()
            }
            Rule::BothOrNeither(two) => (rounds & two).count() % 2,
        }
    }

    #[inline]
    pub fn settle(&mut self, keep: bool) {
        for &(at, before) in &self.changed {
            let track = &mut self.tracks[at];
            track.on_trial = false;
            if !keep {
                track.rounds = before;
            }
        }
        self.changed.clear();
    }
}

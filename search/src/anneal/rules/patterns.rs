//! Home and away patterns (de Werra, 1981) as bitboards, for the rules that depend only on them.
//! They are priced first, since they reject most moves.

use super::check::{Check, in_game_windows};
use crate::anneal::bits::Bits;
use crate::anneal::draft::Draft;
use crate::anneal::early_reject::EarlyReject;
use crate::anneal::evaluator::{DeltaEvaluator, TermId, Tier};
use crate::problem::{Limits, Team, Venue};

/// A team's games and its breaks, each at home, away and at either venue.
#[derive(Clone, Copy)]
pub(in crate::anneal) struct Pattern<const W: usize>([Bits<W>; 6]);

/// One of the sets of a [`Pattern`].
#[derive(Clone, Copy)]
pub(super) struct Aspect(u8);

impl Aspect {
    pub fn games(venue: Venue) -> Self {
        Self(venue as u8)
    }

    pub fn breaks(venue: Venue) -> Self {
        Self(3 + venue as u8)
    }
}

impl<const W: usize> Pattern<W> {
    #[inline]
    fn new(home: Bits<W>, away: Bits<W>) -> Self {
        let played = home | away;
        let breaks = [home & home.successors(played), away & away.successors(played)];
        Self([home, away, played, breaks[0], breaks[1], breaks[0] | breaks[1]])
    }

    #[inline]
    fn get(&self, aspect: Aspect) -> Bits<W> {
        self.0[usize::from(aspect.0)]
    }

    #[inline]
    pub fn games(&self, venue: Venue) -> Bits<W> {
        self.get(Aspect::games(venue))
    }

    #[inline]
    pub fn breaks(&self) -> Bits<W> {
        self.get(Aspect::breaks(Venue::Any))
    }
}

pub(super) enum Rule<const W: usize> {
    Check(Aspect, Check<W>),
    GameWindows { venue: Venue, length: usize, limits: Limits },
    Venues { other: Team, rounds: Bits<W>, same: bool },
    Block(Bits<W>),
    BreakRun { rounds: Bits<W>, max: usize },
}

/// A team's part in a count of games or breaks.
pub(super) struct VenueCount<const W: usize> {
    pub term: TermId,
    pub aspect: Aspect,
    pub rounds: Bits<W>,
}

#[derive(Default)]
pub(super) struct TeamRules<const W: usize> {
    /// Counts shared with other teams, which mean nothing until every team is in.
    pub shared: Vec<VenueCount<W>>,
    pub counts: Vec<VenueCount<W>>,
    pub rules: Vec<(TermId, Rule<W>)>,
}

pub(in crate::anneal) struct Patterns<const W: usize> {
    pub(super) rules: Vec<TeamRules<W>>,
    pub patterns: Vec<Pattern<W>>,
    /// The teams whose pattern the trial changes, with the pattern before.
    pub changed: Vec<(Team, Pattern<W>)>,
    /// By team, whether it keeps its venue in a round that it is left without a game. Empty if
    /// none does.
    pub keeps_venues: Vec<bool>,
    /// By team, the home and away rounds that the draft switches; empty between trials.
    toggles: Vec<[Bits<W>; 2]>,
    /// The teams of the draft are the first `touched_count`.
    touched: Vec<Team>,
    touched_count: usize,
    is_touched: Vec<bool>,
}

impl<const W: usize> Patterns<W> {
    pub fn new(teams: usize) -> Self {
        Self {
            rules: (0..teams).map(|_| TeamRules::default()).collect(),
            patterns: vec![Pattern([Bits::EMPTY; 6]); teams],
            changed: Vec::new(),
            keeps_venues: Vec::new(),
            toggles: vec![[Bits::EMPTY; 2]; teams],
            touched: vec![0; teams + 1],
            touched_count: 0,
            is_touched: vec![false; teams],
        }
    }

    /// The teams of the draft on trial.
    pub fn touched(&self) -> &[Team] {
        &self.touched[..self.touched_count]
    }

    /// Prices the last update.
    #[inline]
    pub fn price(
        &self,
        evaluator: &mut DeltaEvaluator,
        early_reject: &mut EarlyReject,
    ) -> Option<()> {
        for (team, before) in &self.changed {
            recount(&self.rules[*team].shared, before, &self.patterns[*team], evaluator);
        }
        for (team, before) in &self.changed {
            early_reject.admit(Tier::Venues, evaluator.delta)?;
            let TeamRules { counts, rules, .. } = &self.rules[*team];
            recount(counts, before, &self.patterns[*team], evaluator);
            for (term, rule) in rules {
                evaluator.set(*term, self.units(*team, rule) as i64);
            }
            evaluator.effort += (10 + 3 * counts.len() + 6 * W * rules.len()) as u64;
        }
        Some(())
    }

    #[inline]
    pub fn update(&mut self, draft: &Draft) {
        let mut count = 0;
        let mut switch = |team: Team, side: usize, round| {
            self.toggles[team][side].toggle(round);
            self.touched[count] = team;
            count += usize::from(!std::mem::replace(&mut self.is_touched[team], true));
        };
        if self.keeps_venues.is_empty() {
            draft.for_each(|game, _| {
                switch(game.home, 0, game.round);
                switch(game.away, 1, game.round);
            });
        } else {
            draft.for_each(|game, sign| {
                for (side, team) in [game.home, game.away].into_iter().enumerate() {
                    let kept = self.keeps_venues[team];
                    let turns = sign > 0 && !self.patterns[team].0[side].has(game.round);
                    switch(team, side, game.round);
                    // A second switch of the same venue leaves the team touched, but as it was.
                    if kept {
                        switch(team, side ^ usize::from(turns), game.round);
                    }
                }
            });
        }
        for &(team, round, at_home) in &draft.venues {
            switch(team, usize::from(!at_home), round);
        }
        self.touched_count = count;
        for &team in &self.touched[..count] {
            self.is_touched[team] = false;
            let [home, away] = std::mem::replace(&mut self.toggles[team], [Bits::EMPTY; 2]);
            if !(home | away).is_empty() {
                let pattern = &mut self.patterns[team];
                self.changed.push((team, *pattern));
                *pattern = Pattern::new(
                    pattern.games(Venue::Home) ^ home,
                    pattern.games(Venue::Away) ^ away,
                );
            }
        }
    }

    #[inline]
    fn units(&self, team: Team, rule: &Rule<W>) -> usize {
        let pattern = &self.patterns[team];
        let (home, away) = (pattern.games(Venue::Home), pattern.games(Venue::Away));
        match *rule {
            Rule::Check(aspect, ref check) => check.units(pattern.get(aspect)),
            Rule::GameWindows { venue, length, limits } => {
                in_game_windows(pattern.games(venue), home | away, length, limits)
            }
            Rule::Venues { other, rounds, same } => {
                let theirs = [Venue::Home, Venue::Away].map(|v| self.patterns[other].games(v));
                let [with_home, with_away] = if same { [theirs[1], theirs[0]] } else { theirs };
                (((home & with_home) | (away & with_away)) & rounds).count()
            }
            Rule::Block(rounds) => {
                usize::from(!(home & rounds).is_empty() && !(away & rounds).is_empty())
            }
            Rule::BreakRun { rounds, max } => {
                let (mut counter, mut highest) = (1, 0);
                for round in (home | away).iter().skip(1) {
                    counter = if pattern.breaks().has(round) { counter + 1 } else { 0 };
                    highest = highest.max(if rounds.has(round) { counter } else { 0 });
                }
                if highest > max { highest } else { 0 }
            }
        }
    }

    #[inline]
    pub fn settle(&mut self, keep: bool) {
        if !keep {
            self.changed.iter().for_each(|&(team, before)| self.patterns[team] = before);
        }
        self.changed.clear();
    }
}

#[inline(always)]
fn recount<const W: usize>(
    counts: &[VenueCount<W>],
    old: &Pattern<W>,
    new: &Pattern<W>,
    evaluator: &mut DeltaEvaluator,
) {
    for &VenueCount { term, aspect, rounds } in counts {
        let (before, after) = (old.get(aspect) & rounds, new.get(aspect) & rounds);
        if before != after {
            evaluator.add(term, after.count() as i64 - before.count() as i64);
        }
    }
}

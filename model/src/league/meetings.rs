//! Who meets whom, and how often. In some seasons that is partly the solver's choice.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::cell::{Cell, has};
use super::{League, Order, Venue};
use matchday_search::problem::{Limits, Pair};

/// Where a season departs from round robins.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draw {
    /// By team, its games in its division if those are not whole legs, and against other divisions.
    /// Each is empty if no team has any.
    pub inside: Vec<Option<Share>>,
    pub across: Vec<Option<Share>>,
    /// The matches that are drawn in a division, or between divisions.
    pub totals: Vec<(Option<usize>, usize)>,
    /// The lower first.
    pub never: BTreeSet<Pair>,
    /// The matches of placeholders in a season of round robins, by host and visitor.
    pub knockouts: BTreeMap<Pair, usize>,
    /// The rounds that `fixture` gives the matches of placeholders, in any season.
    pub knockout_rounds: BTreeSet<(Pair, usize)>,
}

impl Draw {
    pub fn may_meet(&self, a: usize, b: usize) -> bool {
        a != b && !self.never.contains(&(a.min(b), a.max(b)))
    }

    /// How many of the teams this one may meet.
    pub fn rivals(&self, team: usize, teams: &[usize]) -> usize {
        teams.iter().filter(|&&other| self.may_meet(team, other)).count()
    }

    /// The matches that are drawn in a division, or else between divisions.
    pub fn total(&self, class: Option<usize>) -> Option<usize> {
        self.totals.iter().find(|total| total.0 == class).map(|total| total.1)
    }
}

/// A team's games against some opponents.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    /// The fewest and the most, in all and against one opponent.
    pub games: [usize; 2],
    pub each: [usize; 2],
    /// The order in which it joins, or 0 if it is there from the start.
    pub arrival: usize,
}

/// How often two teams meet: the fewest and the most times.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Meetings {
    pub in_all: [usize; 2],
    /// Hosted by the first team, and by the second.
    pub hosted: [[usize; 2]; 2],
}

/// The fewest and the most of so many games that are at home.
fn halves([least, most]: [usize; 2]) -> [usize; 2] {
    [least / 2, most.div_ceil(2)]
}

impl Meetings {
    fn even(in_all: [usize; 2]) -> Self {
        Self { in_all, hosted: [halves(in_all); 2] }
    }

    fn listed(listed: &BTreeMap<Pair, usize>, (a, b): Pair) -> Self {
        let [first, second] = [(a, b), (b, a)].map(|pair| listed.get(&pair).copied().unwrap_or(0));
        Self { in_all: [first + second; 2], hosted: [[first; 2], [second; 2]] }
    }
}

impl League {
    pub(crate) fn is_placeholder(&self, team: usize) -> bool {
        team >= self.known_teams
    }

    pub(crate) fn is_knockout(&self, (a, b): Pair) -> bool {
        self.is_placeholder(a.max(b))
    }

    /// Whether two teams meet in the legs of one division.
    pub(crate) fn is_inside(&self, (a, b): Pair) -> bool {
        self.teams[a].division == self.teams[b].division && !self.is_knockout((a, b))
    }

    /// With a team that withdraws, only those of the legs that it completes are certain.
    pub(crate) fn meetings_of(&self, a: usize, b: usize) -> Meetings {
        let mut meetings = self.planned_meetings(a, b);
        if self.gone_from((a, b)).is_some() {
            let legs = self.legs_of((a, b)).filter(|_| self.keeps_legs((a, b)));
            let whole = legs.filter(|leg| self.is_due((a, b), leg)).count();
            let lost = meetings.in_all[0].saturating_sub(whole);
            meetings.in_all[0] -= lost;
            meetings.hosted.iter_mut().for_each(|range| range[0] = range[0].saturating_sub(lost));
        }
        meetings
    }

    /// Whether two teams meet once in each of their legs.
    pub(crate) fn keeps_legs(&self, pair: Pair) -> bool {
        self.is_inside(pair) && self.divisions[self.teams[pair.0].division].order != Order::Free
    }

    /// The legs of their division that both teams have joined by the end of.
    pub(crate) fn legs_of(&self, pair: Pair) -> impl Iterator<Item = &Range<usize>> + Clone {
        let division = &self.divisions[self.teams[pair.0].division];
        division.legs.iter().skip(division.leg_of(self.first_round_for(pair)))
    }

    /// Whether no withdrawal can take two teams' meeting in this leg away.
    pub(crate) fn is_due(&self, (a, b): Pair, leg: &Range<usize>) -> bool {
        let cells = leg.clone().map(|round| Cell { round, home: a, away: b });
        self.leaver_of((a, b)).is_none_or(|team| {
            !self.unordered.contains(&(team, team))
                && !cells.flat_map(|cell| [cell, cell.turned()]).any(|cell| self.may_lapse(cell))
        })
    }

    /// The first of two teams to withdraw.
    pub(crate) fn leaver_of(&self, (a, b): Pair) -> Option<usize> {
        let gone = self.gone_from((a, b))?;
        [a.min(b), a.max(b)].into_iter().find(|&team| self.teams[team].gone_from == Some(gone))
    }

    /// The matches that cannot be if this one was drawn, even though a withdrawal has made it void:
    /// the same meeting in another round, and its teams' others in a round that it was postponed from.
    pub(crate) fn rivals_of(&self, cell: Cell) -> Vec<Cell> {
        let (pair, mut rivals) = (cell.pair(), Vec::new());
        let is_only = self.planned_meetings(cell.home, cell.away).hosted[0][1] == 1;
        let leg = self.legs_of(pair).find(|leg| leg.contains(&cell.round));
        for round in 0..self.rounds {
            let is_same = self.meetings(cell.home, cell.away) == 1
                || (self.keeps_legs(pair) && leg.is_some_and(|leg| leg.contains(&round)));
            rivals.extend((is_only || is_same).then_some(Cell { round, ..cell }));
            rivals.extend(is_same.then_some(Cell { round, ..cell.turned() }));
        }
        if self.calendar.postponed.contains_key(&cell) {
            let pairs = self.pairs_of(&[pair.0.min(pair.1), pair.0.max(pair.1)], Venue::Any);
            rivals.extend(pairs.into_iter().map(|(home, away)| Cell { home, away, ..cell }));
        }
        rivals.retain(|&rival| rival != cell && self.can_host(rival.home, rival.away));
        rivals.sort_unstable();
        rivals.dedup();
        rivals
    }

    /// The round by which both teams have joined.
    pub(crate) fn first_round_for(&self, (a, b): Pair) -> usize {
        self.teams[a].joins.max(self.teams[b].joins)
    }

    /// The rounds in which a team that withdraws may have had a match that is now void.
    pub(crate) fn rounds_lost(&self, team: usize, opponents: &[usize]) -> Vec<usize> {
        let lapses = |round| {
            let cells = opponents.iter().map(|&away| Cell { round, home: team, away });
            let cells = cells.filter(|cell| round < self.rounds_for(cell.pair()));
            cells.flat_map(|cell| [cell, cell.turned()]).any(|cell| self.may_lapse(cell))
        };
        (0..self.rounds).filter(|&round| lapses(round)).collect()
    }

    /// What a team that withdraws must have played: in each span of rounds as drawn, so many
    /// games against these teams. Each of its other games needs a round in which it could be void.
    pub(crate) fn games_due(&self, team: usize) -> Vec<(Range<usize>, Vec<usize>, usize)> {
        let division = &self.divisions[self.teams[team].division];
        let is_met = |other: &usize| self.planned_meetings(team, *other).in_all[0] > 0;
        let all = Vec::from_iter(division.teams.iter().copied().filter(is_met));
        let ends = BTreeSet::from_iter(all.iter().map(|&other| self.gone_from((team, other))));
        let (whole, keeps_legs) = (0..division.rounds(), division.order != Order::Free);
        let mut due = Vec::new();
        for end in ends {
            let stay = all.iter().copied().filter(|&other| self.gone_from((team, other)) >= end);
            let stay = Vec::from_iter(stay);
            let lost = self.rounds_lost(team, &stay);
            for span in if keeps_legs { &division.legs[..] } else { std::slice::from_ref(&whole) } {
                let planned = stay.iter().map(|&other| match keeps_legs {
                    true => usize::from(self.first_round_for((team, other)) < span.end),
                    false => self.planned_meetings(team, other).in_all[0],
                });
                let lost = lost.iter().filter(|round| span.contains(round)).count();
                let games = planned.sum::<usize>().saturating_sub(lost);
                due.extend((games > 0).then(|| (span.clone(), stay.clone(), games)));
            }
        }
        due
    }

    /// The first round in which two teams cannot meet, as one of them has withdrawn.
    pub(crate) fn gone_from(&self, (a, b): Pair) -> Option<usize> {
        let (a, b) = (self.teams[a].gone_from, self.teams[b].gone_from);
        a.zip(b).map(|(a, b)| a.min(b)).or(a).or(b)
    }

    /// The most of the matches that count that withdrawals take from a team, or from all teams.
    fn lost(&self, team: Option<usize>, counts: impl Fn(Pair) -> bool) -> usize {
        let of_one = |(gone, from): (usize, usize)| {
            let is_its = |&other: &usize| team.is_none_or(|team| team == gone || team == other);
            let others =
                (0..self.teams.len()).filter(is_its).filter(|&other| counts((gone, other)));
            let meetings: usize = others.map(|other| self.meetings(gone, other)).sum();
            let is_met = |&other: &usize| self.meetings(gone, other) > 0;
            let opponents = Vec::from_iter((0..self.teams.len()).filter(is_met));
            let waits = !self.calendar.postponed.is_empty() || !self.calendar.stated.is_empty();
            meetings.min(match waits {
                true => self.rounds_lost(gone, &opponents).len(),
                false => self.divisions[self.teams[gone].division].rounds().saturating_sub(from),
            })
        };
        self.withdrawals().map(of_one).sum()
    }

    /// The fewest and the most of a team's drawn games, in its division or not: in all, at home
    /// and away. The last matters only if a withdrawal may have taken some.
    pub(crate) fn drawn_games(&self, team: usize, is_inside: bool) -> Option<[[usize; 2]; 3]> {
        let shares = if is_inside { &self.draw.inside } else { &self.draw.across };
        let games = (*shares.get(team)?)?.games;
        let lost = self.lost(Some(team), |pair| self.is_inside(pair) == is_inside);
        let [in_all, at_home] =
            [games, halves(games)].map(|[least, most]| [least.saturating_sub(lost), most]);
        let away = if lost > 0 { games[1] - games[0] / 2 } else { Limits::UNBOUNDED };
        Some([in_all, at_home, [0, away]])
    }

    /// The fewest and the most matches of a division that has `games`, or else crossover matches.
    pub(crate) fn drawn_matches(&self, class: Option<usize>) -> [usize; 2] {
        let total = self.draw.total(class).unwrap_or(0);
        [total.saturating_sub(self.lost(None, |pair| self.class_of(pair) == Some(class))), total]
    }

    /// As if no team withdrew.
    pub(crate) fn planned_meetings(&self, a: usize, b: usize) -> Meetings {
        let draw = &self.draw;
        if let Some(listed) =
            self.listed.as_ref().or(self.is_knockout((a, b)).then_some(&draw.knockouts))
        {
            return Meetings::listed(listed, (a, b));
        }
        let is_inside = self.teams[a].division == self.teams[b].division;
        if !draw.may_meet(a, b) || (!is_inside && draw.across.is_empty()) {
            return Meetings::default();
        }
        let shares = if is_inside { &draw.inside } else { &draw.across };
        match (shares.get(a), shares.get(b)) {
            (Some(&Some(a)), Some(&Some(b))) => Meetings::even(match a.arrival.cmp(&b.arrival) {
                Ordering::Equal => [a.each[0].min(b.each[0]), a.each[1].max(b.each[1])],
                Ordering::Greater => a.each,
                Ordering::Less => b.each,
            }),
            _ if is_inside => Meetings::even([self.legs_of((a, b)).count(); 2]),
            _ => Meetings::default(),
        }
    }

    /// The most times that two teams meet, at either venue.
    pub(crate) fn meetings(&self, a: usize, b: usize) -> usize {
        self.planned_meetings(a, b).in_all[1]
    }

    pub(crate) fn can_host(&self, home: usize, away: usize) -> bool {
        self.planned_meetings(home, away).hosted[0][1] > 0
    }

    /// Whether the solver picks who meets.
    pub(crate) fn has_draw(&self) -> bool {
        !self.draw.inside.is_empty() || !self.draw.across.is_empty()
    }

    /// Whether the season is whole round robins, and nothing else.
    pub(crate) fn is_round_robins(&self) -> bool {
        self.listed.is_none()
            && !self.has_draw()
            && self.withdrawn.is_empty()
            && self.teams.iter().all(|team| team.joins == 0)
            && self.draw.never.is_empty()
            && self.draw.knockouts.is_empty()
    }

    /// The fewest matches of such a class that the teams who stay have with each other.
    pub(crate) fn matches_that_stay(&self, class: Option<usize>) -> usize {
        let total = self.draw.total(class).unwrap_or(0);
        let shares = if class.is_some() { &self.draw.inside } else { &self.draw.across };
        let is_in = |team: &&usize| class.is_none_or(|own| self.teams[**team].division == own);
        let theirs = self.withdrawn.iter().filter(is_in).filter_map(|&team| shares[team]);
        total.saturating_sub(theirs.map(|share| share.games[1]).sum())
    }

    /// The fewest and the most games of a team.
    pub(crate) fn games_of(&self, team: usize) -> [usize; 2] {
        let [inside, across] = [true, false].map(|is_inside| self.drawn_games(team, is_inside));
        let is_shared = |other: usize| {
            let share = if self.is_inside((team, other)) { inside } else { across };
            share.is_some() && !self.is_placeholder(other)
        };
        let others = (0..self.teams.len()).filter(|&other| !is_shared(other));
        let settled = others.map(|other| self.meetings_of(team, other).in_all);
        let all = settled.chain(inside.iter().chain(&across).map(|games| games[0]));
        all.fold([0; 2], |sum, games| [sum[0] + games[0], sum[1] + games[1]])
    }

    /// The fewest and the most that `weight` adds up to over the season's matches. It is asked of
    /// every two teams that meet, the lower first.
    pub(crate) fn over_matches(&self, weight: impl Fn(Pair) -> usize) -> [usize; 2] {
        let mut total = [0; 2];
        // By division, or none for crossovers: the matches settled, and the weights of the others.
        let mut open: BTreeMap<Option<usize>, (usize, Vec<usize>)> = BTreeMap::new();
        for (a, b) in self.pairings() {
            let ([least, most], weight) = (self.meetings_of(a, b).in_all, weight((a, b)));
            let class = self.class_of((a, b));
            let settled = if class.is_some() { least } else { most };
            total = [total[0] + least * weight, total[1] + settled * weight];
            if let Some(class) = class {
                let class = open.entry(class).or_default();
                class.0 += least;
                class.1.extend(std::iter::repeat_n(weight, most - least));
            }
        }
        for (class, (settled, mut weights)) in open {
            weights.sort_unstable();
            let left = self.drawn_matches(class).map(|matches| matches.saturating_sub(settled));
            total[0] += weights.iter().take(left[0]).sum::<usize>();
            total[1] += weights.iter().rev().take(left[1]).sum::<usize>();
        }
        total
    }

    /// For two teams whose meetings are drawn: their division, or `None` for a crossover.
    pub(crate) fn class_of(&self, pair: Pair) -> Option<Option<usize>> {
        let is_inside = self.is_inside(pair);
        let shares = if is_inside { &self.draw.inside } else { &self.draw.across };
        let is_drawn = !self.is_knockout(pair) && shares.get(pair.0).is_some_and(Option::is_some);
        is_drawn.then(|| is_inside.then_some(self.teams[pair.0].division))
    }

    /// The places in all crews, if the solver's choice cannot change that.
    pub(crate) fn duties(&self, role: Option<usize>) -> Option<usize> {
        let places: Vec<usize> = (0..self.divisions.len())
            .map(|number| match role {
                Some(role) => self.roles_in(number).iter().filter(|&&other| other == role).count(),
                None => self.divisions[number].crew,
            })
            .collect();
        let [least, most] = self.over_matches(|(a, b)| places[self.staffing_division(a, b)]);
        (least == most).then_some(least)
    }

    /// Every two teams that may meet, the lower first.
    pub(crate) fn pairings(&self) -> impl Iterator<Item = Pair> {
        let draw = &self.draw;
        let stays_inside =
            self.listed.is_none() && draw.across.is_empty() && self.known_teams == self.teams.len();
        let others = move |a: usize| {
            let division = &self.divisions[self.teams[a].division].teams;
            let (inside, all) =
                if stays_inside { (&division[..], 0..0) } else { (&[][..], 0..self.teams.len()) };
            inside.iter().copied().chain(all).filter(move |&b| a < b).map(move |b| (a, b))
        };
        (0..self.teams.len()).flat_map(others).filter(|&(a, b)| self.meetings(a, b) > 0)
    }

    /// The pairs that can be played and are wanted, in order.
    pub(crate) fn pairs(&self, is_wanted: impl Fn(usize, usize) -> bool) -> Vec<Pair> {
        let all = self.visitors.iter().zip(0..);
        let all = all.flat_map(|(visitors, home)| visitors.iter().map(move |&away| (home, away)));
        all.filter(|&(home, away)| is_wanted(home, away)).collect()
    }

    /// The pairs in which one of the teams plays at that venue, in order.
    pub(crate) fn pairs_of(&self, teams: &[usize], venue: Venue) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for &team in teams {
            if venue != Venue::Away {
                self.visitors[team].iter().for_each(|&away| pairs.push((team, away)));
            }
            for &home in self.hosts[team].iter().filter(|_| venue != Venue::Home) {
                if venue == Venue::Away || !has(teams, home) {
                    pairs.push((home, team));
                }
            }
        }
        pairs.sort_unstable();
        pairs
    }

    /// The rounds from the first in which two teams may meet.
    pub(crate) fn rounds_for(&self, (a, b): Pair) -> usize {
        let own = |team: usize| self.divisions[self.teams[team].division].rounds();
        if self.is_knockout((a, b)) { self.rounds } else { own(a).min(own(b)) }
    }
}

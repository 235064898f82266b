//! One beam through the season, a match at a time. A part-season is ranked by its travel so far, each
//! team's estimate of the rest, and what the teams still without a match in this round must lose.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::frontier::{Frontier, Played, itinerary};
use super::league::{Itinerary, League};
use super::trips::members;
use crate::params::JourneyParams;

/// Part-rounds that are handled between two looks at the turn.
const BATCH: usize = 128;

/// A part-season of the frontier with some matches of the next round.
#[derive(Clone, Copy)]
struct PartRound {
    season: u32,
    value: f32,
    /// The teams that have no match or bye yet.
    free: u64,
    /// Its last match, as a place in the beam's steps.
    last: Option<u32>,
}

/// A match, or a bye if the ground is the number of teams, after the step `before`.
#[derive(Clone, Copy)]
struct Step {
    before: Option<u32>,
    ground: u8,
    guest: u8,
}

#[derive(Clone, Copy)]
struct Candidate {
    rank: f32,
    value: f32,
    parent: u32,
    /// `None` where the round is whole already.
    step: Option<(u8, u8)>,
}

pub(super) struct Beam {
    width: usize,
    /// The rounds that it must begin with.
    opening: Itinerary,
    history: Vec<Played>,
    frontier: Frontier,
    /// The next frontier, once the round is whole in every part-round.
    next: Option<Frontier>,
    parts: Vec<PartRound>,
    steps: Vec<Step>,
    /// How many of `parts` have been extended.
    done: usize,
    candidates: Vec<Candidate>,
    /// No candidate above this rank can still be among the best.
    worst: f32,
    noise: f32,
}

impl Beam {
    pub fn new(
        league: &mut League<'_>,
        width: usize,
        opening: Itinerary,
        params: &JourneyParams,
    ) -> Self {
        let frontier = Frontier::start(league);
        let mut beam = Self {
            width,
            opening,
            history: Vec::new(),
            noise: frontier.values[0].min(f32::MAX) * params.noise as f32,
            frontier,
            next: None,
            parts: Vec::new(),
            steps: Vec::new(),
            done: 0,
            candidates: Vec::new(),
            worst: f32::MAX,
        };
        beam.begin_round(league.teams);
        beam
    }

    /// The bytes for each unit of width.
    pub fn bytes(league: &League<'_>) -> usize {
        (league.rounds + 40) * (league.teams + 4)
    }

    /// Works for a moment and returns the work, unless it is over.
    pub fn advance(
        &mut self,
        league: &mut League<'_>,
        rng: &mut Xoshiro256PlusPlus,
        params: &JourneyParams,
    ) -> Option<u64> {
        (self.history.len() < league.rounds && !self.parts.is_empty()).then_some(())?;
        let batch = self.done..self.parts.len().min(self.done + BATCH);
        let mut work = 10;
        self.done = batch.end;
        if self.next.is_some() {
            work += (batch.len() * (10 + league.teams)) as u64;
            batch.for_each(|part| self.close(league, part));
        } else {
            work += batch.map(|part| self.extend(part, rng, params)).sum::<u64>();
        }
        if self.done == self.parts.len() {
            match self.next.take() {
                Some(mut next) => {
                    self.history.push(std::mem::take(&mut next.played));
                    self.frontier = next;
                    self.begin_round(league.teams);
                }
                None => self.take_candidates(league.teams),
            }
        }
        Some(work + league.travellers.iter_mut().map(|t| std::mem::take(&mut t.work)).sum::<u64>())
    }

    /// Once it is over, its whole seasons, the shortest first.
    pub fn results(&self, league: &League<'_>) -> impl Iterator<Item = Itinerary> {
        let (values, teams) = (&self.frontier.values, league.teams);
        let whole = if self.history.len() == league.rounds { values.len() } else { 0 };
        let mut seasons: Vec<usize> = (0..whole).collect();
        seasons.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        seasons.into_iter().map(move |season| itinerary(&self.history, season, teams))
    }

    fn begin_round(&mut self, teams: usize) {
        let part =
            |(season, &value)| PartRound { season, value, free: (1 << teams) - 1, last: None };
        self.parts = (0..).zip(&self.frontier.values).map(part).collect();
        self.steps.clear();
        self.done = 0;
    }

    /// Tries every match for the team whose best is the worst, and returns the work.
    fn extend(
        &mut self,
        parent: usize,
        rng: &mut Xoshiro256PlusPlus,
        params: &JourneyParams,
    ) -> u64 {
        let PartRound { season, value, free, .. } = self.parts[parent];
        let parent = parent as u32;
        if free == 0 {
            self.candidates.push(Candidate { rank: value, value, parent, step: None });
            return 1;
        }
        let (rows, guests) = self.frontier.options(season as usize);
        let (bye, mut detours) = (guests.len(), [&[][..]; 64]);
        detours.iter_mut().zip(rows).for_each(|(detours, row)| *detours = row);
        // By team, the least that its match adds for both sides.
        let mut losses = [0.0; 64];
        members(free).for_each(|team| losses[team] = detours[team][bye]);
        for host in members(free).filter(|&host| detours[host][host].is_finite()) {
            let mut least = losses[host];
            for guest in members(free & guests[host]) {
                let loss = detours[host][host] + detours[guest][host];
                least = if loss < least { loss } else { least };
                losses[guest] = if loss < losses[guest] { loss } else { losses[guest] };
            }
            losses[host] = least;
        }
        let work = 8 + u64::from(free.count_ones()).pow(2) / 6 + u64::from(free.count_ones());
        let Some(team) = members(free).max_by(|&a, &b| losses[a].total_cmp(&losses[b])) else {
            return work;
        };
        let (share, given) = (params.foresight as f32, self.opening.get(self.history.len()));
        let all: f32 = members(free ^ 1 << team).map(|other| losses[other]).sum();
        let is_given = |ground: usize, guest: usize| {
            given.is_none_or(|grounds| grounds[guest].unwrap_or(bye) == ground)
        };
        let mut offer = |ground: usize, guest: usize, added: f32, others: f32| {
            let rank = value + added + share * others;
            if rank < self.worst && is_given(ground, guest) {
                let rank = rank + self.noise * rng.random::<f32>();
                let (value, step) = (value + added, Some((ground as u8, guest as u8)));
                self.candidates.push(Candidate { rank, value, parent, step });
            }
        };
        offer(bye, team, detours[team][bye], all);
        for other in members(free ^ 1 << team) {
            for (host, guest) in [(team, other), (other, team)] {
                if guests[host] >> guest & 1 == 1 {
                    let added = detours[host][host] + detours[guest][host];
                    offer(host, guest, added, all - losses[other]);
                }
            }
        }
        if self.candidates.len() >= 2 * self.width {
            self.keep_best();
        }
        work
    }

    /// They stay in the order of their parents, which keeps those of one part-season together.
    fn keep_best(&mut self) {
        if self.candidates.len() > self.width {
            let mut ranks: Vec<f32> = self.candidates.iter().map(|c| c.rank).collect();
            self.worst = *ranks.select_nth_unstable_by(self.width - 1, f32::total_cmp).1;
            self.candidates.retain(|candidate| candidate.rank <= self.worst);
            self.candidates.truncate(self.width + self.width / 2);
        }
    }

    fn take_candidates(&mut self, teams: usize) {
        self.keep_best();
        let part = |Candidate { value, parent, step, .. }| {
            let parent = self.parts[parent as usize];
            let Some((ground, guest)) = step else { return parent };
            self.steps.push(Step { before: parent.last, ground, guest });
            let (free, last) = (parent.free & !(1 << ground | 1 << guest), self.steps.len() - 1);
            PartRound { value, free, last: Some(last as u32), ..parent }
        };
        self.parts = self.candidates.drain(..).map(part).collect();
        (self.done, self.worst) = (0, f32::MAX);
        self.next = self.parts.iter().all(|part| part.free == 0).then(|| Frontier::empty(teams));
    }

    fn close(&mut self, league: &mut League<'_>, part: usize) {
        let PartRound { season, value, mut last, .. } = self.parts[part];
        let mut grounds = [0; 64];
        while let Some(Step { before, ground, guest }) = last.map(|at| self.steps[at as usize]) {
            (grounds[usize::from(ground)], grounds[usize::from(guest)]) = (ground, ground);
            last = before;
        }
        let (before, grounds) = ((&self.history[..], &self.frontier), &grounds[..league.teams]);
        if let Some(next) = &mut self.next {
            next.extend(league, before, (season as usize, value), grounds);
        }
    }
}

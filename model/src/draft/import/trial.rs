//! Tries to staff a fixture greedily. Success shows that a set of rules can be kept; failure
//! shows nothing.

use std::collections::{BTreeSet, HashMap, VecDeque};

/// Matches looked at while evening out the loads, which bounds the time on the largest fixture.
const BALANCING_STEPS: usize = 5_000_000;

/// A match, as far as it concerns its crew.
pub(super) struct Job {
    pub round: usize,
    /// Consecutive days have consecutive numbers.
    pub day: i64,
    /// In minutes, on one scale for all days.
    pub start: Option<i64>,
    pub ground: usize,
    /// The referees who play in it.
    pub players: Vec<usize>,
}

/// What limits a referee's day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DayLimit {
    OneMatch,
    OneGround,
    /// Minutes between two grounds.
    TravelTime(usize),
    None,
}

#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub referees: usize,
    pub crew: usize,
    pub minutes: usize,
    pub per_round: usize,
    pub day: DayLimit,
}

/// `None` if no way to staff the jobs, which are in order of time, is found. Otherwise, whether
/// there was one in which the loads differ by at most 1.
pub(super) fn is_even(jobs: &[Job], terms: Terms) -> Option<bool> {
    let mut found = None;
    for stays_put in [false, true] {
        let mut trial = Trial::new(jobs, terms);
        if found != Some(true) && trial.staff(stays_put).is_some() {
            found = Some(trial.balance());
        }
    }
    found
}

/// Jobs, each after its day.
type Diary = BTreeSet<(i64, usize)>;

struct Trial<'a> {
    jobs: &'a [Job],
    terms: Terms,
    duties: Vec<Diary>,
    games: Vec<Diary>,
    /// By referee and round.
    counts: HashMap<(usize, usize), usize>,
    steps: usize,
}

impl<'a> Trial<'a> {
    fn new(jobs: &'a [Job], terms: Terms) -> Self {
        let duties = vec![Diary::new(); terms.referees];
        let mut games = duties.clone();
        for (at, job) in jobs.iter().enumerate() {
            for &referee in &job.players {
                games[referee].insert((job.day, at));
            }
        }
        Self { jobs, terms, duties, games, counts: HashMap::new(), steps: 0 }
    }

    /// Gives each job to the least busy, or if `stays_put` first to those at its ground that day.
    fn staff(&mut self, stays_put: bool) -> Option<()> {
        let mut order: Vec<_> = (0..self.terms.referees).collect();
        for (at, job) in self.jobs.iter().enumerate() {
            order.sort_by_key(|&referee| self.duties[referee].len());
            for _ in 0..self.terms.crew {
                let is_there = |&referee: &usize| {
                    let mut nearby = self.nearby(&self.duties[referee], job);
                    nearby.any(|other| (other.day, other.ground) == (job.day, job.ground))
                };
                let there = order.iter().copied().take_while(|_| stays_put).filter(is_there);
                let referee = there.chain(order.iter().copied()).find(|&r| self.can_work(r, at))?;
                self.appoint(referee, at);
            }
        }
        Some(())
    }

    /// Passes duties down chains of referees, from the busiest to one with at least two fewer.
    fn balance(&mut self) -> bool {
        loop {
            let loads = || self.duties.iter().map(Diary::len);
            let (least, most) = (loads().min().unwrap_or(0), loads().max().unwrap_or(0));
            if most <= least + 1 {
                return true;
            }
            if !(least + 2..=most).rev().any(|load| self.pass_on(load)) {
                return false;
            }
        }
    }

    /// Finds the shortest chain from somebody with `load` duties or more, by breadth-first search.
    fn pass_on(&mut self, load: usize) -> bool {
        let referees = 0..self.terms.referees;
        let (busy, mut others): (Vec<_>, Vec<_>) =
            referees.partition(|&referee| self.duties[referee].len() >= load);
        let (mut queue, mut passed) = (VecDeque::from(busy), HashMap::new());
        while let Some(giver) = queue.pop_front() {
            for (_, job) in self.duties[giver].clone() {
                self.steps += others.len() + 1;
                if self.steps > BALANCING_STEPS {
                    return false;
                }
                let takers: Vec<_> = others.extract_if(.., |r| self.can_work(*r, job)).collect();
                passed.extend(takers.iter().map(|&taker| (taker, (giver, job))));
                queue.extend(&takers);
                let is_idle = |&referee: &usize| self.duties[referee].len() + 2 <= load;
                let Some(mut taker) = takers.into_iter().find(is_idle) else { continue };
                while let Some(&(giver, job)) = passed.get(&taker) {
                    self.release(giver, job);
                    self.appoint(taker, job);
                    taker = giver;
                }
                return true;
            }
        }
        false
    }

    fn appoint(&mut self, referee: usize, job: usize) {
        self.duties[referee].insert((self.jobs[job].day, job));
        *self.counts.entry((referee, self.jobs[job].round)).or_default() += 1;
    }

    fn release(&mut self, referee: usize, job: usize) {
        self.duties[referee].remove(&(self.jobs[job].day, job));
        *self.counts.entry((referee, self.jobs[job].round)).or_default() -= 1;
    }

    /// A match may run past midnight, so the days on either side count too.
    fn nearby(&self, diary: &Diary, job: &Job) -> impl Iterator<Item = &Job> {
        diary.range((job.day - 1, 0)..(job.day + 2, 0)).map(|&(_, at)| &self.jobs[at])
    }

    fn can_work(&self, referee: usize, at: usize) -> bool {
        let (job, terms) = (&self.jobs[at], self.terms);
        let apart = |other: &Job| Some(job.start?.abs_diff(other.start?) as usize);
        let clashes = |other: &Job| match apart(other) {
            Some(minutes) => minutes < terms.minutes,
            None => (other.round, other.day) == (job.round, job.day),
        };
        let is_too_much = |other: &Job| match terms.day {
            DayLimit::OneMatch => true,
            _ if other.ground == job.ground => false,
            DayLimit::OneGround => true,
            DayLimit::TravelTime(travel) => {
                apart(other).is_some_and(|m| m < terms.minutes + travel)
            }
            DayLimit::None => false,
        };
        self.counts.get(&(referee, job.round)).is_none_or(|&count| count < terms.per_round)
            && !self.nearby(&self.games[referee], job).any(clashes)
            && !self
                .nearby(&self.duties[referee], job)
                .any(|other| clashes(other) || other.day == job.day && is_too_much(other))
    }
}

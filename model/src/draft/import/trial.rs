//! Tries to staff a fixture. Success shows that a set of rules can be kept; failure shows nothing.

use std::collections::{BTreeSet, HashMap};

/// A match, as far as it concerns its crew.
pub(super) struct Job {
    /// The round in which it counts for referees.
    pub round: usize,
    /// Consecutive days have consecutive numbers.
    pub day: i64,
    /// In minutes, on one scale for all days.
    pub start: Option<i64>,
    pub minutes: usize,
    pub ground: usize,
    /// The referees who play in it.
    pub players: Vec<usize>,
    /// The referees whom the fixture gives it.
    pub crew: Vec<usize>,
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
    pub per_round: usize,
    pub day: DayLimit,
    /// A team is on duty only where it plays that day.
    pub on_site: bool,
}

impl Job {
    /// The minutes from the end of the earlier to the start of the later, if both starts are known.
    pub fn gap(&self, other: &Self) -> Option<i64> {
        let (one, next) = if self.start <= other.start { (self, other) } else { (other, self) };
        Some(next.start? - one.start? - one.minutes as i64)
    }

    fn clashes(&self, other: &Self) -> bool {
        self.gap(other).map_or((other.round, other.day) == (self.round, self.day), |gap| gap < 0)
    }
}

/// Whether a way is found to staff the jobs, which are in order of time.
pub(super) fn is_workable(jobs: &[Job], terms: Terms) -> bool {
    let by_own_crews = || {
        let mut trial = Trial::new(jobs, terms);
        jobs.iter().all(|job| job.crew.len() == terms.crew)
            && (0..jobs.len()).all(|at| jobs[at].crew.iter().all(|&one| trial.try_appoint(one, at)))
    };
    by_own_crews()
        || [false, true].into_iter().any(|stays| Trial::new(jobs, terms).staff(stays).is_some())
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
        Self { jobs, terms, duties, games, counts: HashMap::new() }
    }

    /// Gives each job to the least busy, or if `stays_put` first to those at its ground that day.
    fn staff(&mut self, stays_put: bool) -> Option<()> {
        let mut order: Vec<_> = (0..self.terms.referees).collect();
        for (at, job) in self.jobs.iter().enumerate() {
            order.sort_by_key(|&referee| self.duties[referee].len());
            for _ in 0..self.terms.crew {
                let is_there = |&referee: &usize| self.is_there(&self.duties[referee], job);
                let there = order.iter().copied().take_while(|_| stays_put).filter(is_there);
                let referee = there.chain(order.iter().copied()).find(|&r| self.can_work(r, at))?;
                self.try_appoint(referee, at);
            }
        }
        Some(())
    }

    fn try_appoint(&mut self, referee: usize, job: usize) -> bool {
        let can_work = self.can_work(referee, job);
        if can_work {
            self.duties[referee].insert((self.jobs[job].day, job));
            *self.counts.entry((referee, self.jobs[job].round)).or_default() += 1;
        }
        can_work
    }

    /// A match may run past midnight, so the days on either side count too.
    fn nearby(&self, diary: &Diary, job: &Job) -> impl Iterator<Item = &Job> {
        diary.range((job.day - 1, 0)..(job.day + 2, 0)).map(|&(_, at)| &self.jobs[at])
    }

    /// Whether the diary has a match on the job's day and at its ground.
    fn is_there(&self, diary: &Diary, job: &Job) -> bool {
        self.nearby(diary, job).any(|other| (other.day, other.ground) == (job.day, job.ground))
    }

    fn can_work(&self, referee: usize, at: usize) -> bool {
        let (job, terms, games) = (&self.jobs[at], self.terms, &self.games[referee]);
        let is_too_much = |other: &Job| match terms.day {
            DayLimit::OneMatch => true,
            _ if other.ground == job.ground => false,
            DayLimit::OneGround => true,
            DayLimit::TravelTime(travel) => job.gap(other).is_some_and(|gap| gap < travel as i64),
            DayLimit::None => false,
        };
        self.counts.get(&(referee, job.round)).is_none_or(|&count| count < terms.per_round)
            && (!terms.on_site || games.is_empty() || self.is_there(games, job))
            && !self.nearby(games, job).any(|other| job.clashes(other))
            && !self
                .nearby(&self.duties[referee], job)
                .any(|other| job.clashes(other) || other.day == job.day && is_too_much(other))
    }
}

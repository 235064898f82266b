//! The strictest terms for referees under which a fixture has been shown to be workable.

use std::collections::{BTreeMap, HashMap};

use jiff::civil::Date;

use super::season::{ByRound, frequencies, middle_day};
use super::trial::{self, DayLimit, Job, Terms};
use crate::draft::rules::{self, Workload, rule};
use crate::rows::MatchRow;

/// What is allowed for a change of ground, until the user says otherwise.
const TRAVEL_MINUTES: usize = 45;

/// The fixture, and who is to referee it.
pub(super) struct Staff<'a> {
    pub rounds: &'a ByRound<'a>,
    pub referees: Vec<&'a str>,
    /// They are the fixture's own, so its appointments show how much they work.
    pub are_kept: bool,
    pub crew: usize,
    pub minutes: usize,
}

/// What the league file says of referees.
pub(super) struct Crews {
    pub per_round: usize,
    pub is_even: bool,
    /// The rules on a referee's day.
    pub day_rules: String,
}

impl Staff<'_> {
    pub fn settle(&self, notes: &mut Vec<String>) -> Crews {
        let (rows, jobs) = self.jobs();
        let referees = self.referees.len();
        let fullest = self.rounds.values().map(Vec::len).max().unwrap_or(0) * self.crew;
        let starts = frequencies(jobs.iter().map(|job| (job.round, job.day, job.start)));
        let most = largest(starts.keys().map(|key| key.0));
        let least = fullest.div_ceil(referees.max(1)).max(self.habit(&rows, &jobs, |j| j.round));
        let mut caps = vec![least.min(most), (least + 1).min(most), most];
        caps.dedup();

        let rounds_by_day = frequencies(jobs.iter().map(|job| (job.day, job.round)));
        let rounds_overlap = largest(rounds_by_day.keys().map(|key| key.0)) > 1;
        let grounds =
            rows.iter().zip(&jobs).filter_map(|(row, job)| Some((job.day, row.ground.as_ref()?)));
        let has_grounds = largest(frequencies(grounds).keys().map(|key| key.0)) > 1;
        let is_timed = jobs.iter().any(|job| job.start.is_some());
        let limits = [
            (DayLimit::OneMatch, self.habit(&rows, &jobs, |job| job.day) == 1),
            (DayLimit::OneGround, has_grounds),
            (DayLimit::TravelTime(TRAVEL_MINUTES), has_grounds && is_timed),
            (DayLimit::None, true),
        ];
        let limits = limits.into_iter().filter(|limit| limit.1).map(|limit| limit.0);
        let tried = limits.flat_map(|day| caps.iter().map(move |&cap| (day, cap))).find_map(
            |(day, per_round)| {
                let terms =
                    Terms { referees, crew: self.crew, minutes: self.minutes, per_round, day };
                Some((day, per_round, trial::is_even(&jobs, terms)?))
            },
        );
        let (day, per_round, is_even) = tried.unwrap_or((DayLimit::None, most, false));

        if per_round > 1 {
            notes.push(format!(
                "a referee may work {per_round} matches of a round that do not overlap; \
                 `duties-per-round` under [season] sets it"
            ));
        }
        let may_work_twice = rounds_overlap || per_round > 1;
        let day_rules = may_work_twice.then(|| day_rules(day, has_grounds, is_timed, notes));
        if tried.is_none() {
            notes.push(self.shortage(&jobs, fullest, most));
        } else if !is_even {
            notes.push("no even share of the matches was found, so it is written as a wish".into());
        }
        Crews { per_round, is_even, day_rules: day_rules.unwrap_or_default() }
    }

    /// The matches in order of time.
    fn jobs(&self) -> (Vec<&MatchRow>, Vec<Job>) {
        let referees: HashMap<_, _> = self.referees.iter().copied().zip(0..).collect();
        let (mut grounds, mut jobs) = (HashMap::new(), Vec::new());
        for (&round, rows) in self.rounds {
            for &row in rows {
                let number = |day: Date| day.duration_since(Date::ZERO).as_hours() / 24;
                let day = row.date.or(middle_day(rows)).map_or(-2 * round as i64, number);
                // With no place at all, a match is at its host's ground.
                let host = (row.ground.is_none() && row.court.is_none()).then_some(&row.home);
                let known = grounds.len();
                let ground = *grounds.entry((&row.ground, host)).or_insert(known);
                let players = row.teams().map(|team| referees.get(team).copied());
                let players = players.into_iter().flatten().collect();
                jobs.push((row, Job { round, day, start: row.start(), ground, players }));
            }
        }
        jobs.sort_by_key(|(_, job)| (job.day.abs(), job.start));
        jobs.into_iter().unzip()
    }

    /// The most matches that the fixture gives a referee in a `span`, if more than one is usual.
    fn habit<Span: Ord>(&self, rows: &[&MatchRow], jobs: &[Job], span: fn(&Job) -> Span) -> usize {
        let kept = rows.iter().zip(jobs).filter(|_| self.are_kept);
        let duties = kept.flat_map(|(row, job)| row.referees.iter().map(|name| (name, span(job))));
        let loads: BTreeMap<_, _> = frequencies(duties);
        let is_usual = 10 * loads.values().filter(|&&load| load > 1).count() > loads.len();
        loads.into_values().max().filter(|_| is_usual).unwrap_or(1)
    }

    fn shortage(&self, jobs: &[Job], fullest: usize, per_round: usize) -> String {
        let (referees, starts) = (self.referees.len(), jobs.iter().filter_map(|job| job.start));
        let mut starts: Vec<_> = starts.collect();
        starts.sort_unstable();
        let running = |(at, &start): (usize, &i64)| {
            at + 1 - starts.partition_point(|&other| other <= start - self.minutes as i64)
        };
        let at_once = starts.iter().enumerate().map(running).max().unwrap_or(0) * self.crew;
        match rules::too_few(referees, fullest).filter(|_| per_round == 1) {
            Some(note) => note,
            None if at_once > referees => format!(
                "the busiest moment needs {at_once} referees, with matches of {} minutes, but there \
                 are {referees}: add some before solving",
                self.minutes
            ),
            None => "no way to give every match its referees was found; `solve` will tell \
                     whether there is one"
                .into(),
        }
    }
}

/// How often the commonest key occurs.
fn largest<Key: Ord>(keys: impl Iterator<Item = Key>) -> usize {
    frequencies(keys).into_values().max().unwrap_or(0)
}

fn day_rules(
    limit: DayLimit,
    has_grounds: bool,
    is_timed: bool,
    notes: &mut Vec<String>,
) -> String {
    let one_ground = rule("A referee stays at one ground all day", "kind = \"one-ground\"");
    let travel = rule(
        "A referee has time to get to the next ground",
        &format!("kind = \"travel-time\"\nminutes = {TRAVEL_MINUTES}"),
    );
    let (text, note) = match limit {
        DayLimit::OneMatch => {
            return rule("No referee has two matches in a day", "kind = \"daily-duties\"\nmax = 1");
        }
        DayLimit::OneGround => (one_ground, ", all at one ground".into()),
        DayLimit::TravelTime(minutes) => {
            (travel, format!(", with {minutes} minutes to change ground"))
        }
        DayLimit::None if has_grounds => (
            if is_timed { travel } else { one_ground } + rules::STRONG_WISH,
            "; no way was found to spare them a hurried change of ground, so that is a wish".into(),
        ),
        DayLimit::None => (String::new(), String::new()),
    };
    notes.push(format!("a referee may work several matches in a day{note}"));
    text
}

pub(super) fn workload(rows: &[MatchRow], referees: usize) -> Workload {
    let crews = frequencies(rows.iter().map(|row| row.referees.len()).filter(|&size| size > 0));
    Workload {
        referees,
        crew: crews.into_iter().max_by_key(|&(_, matches)| matches).map_or(1, |(size, _)| size),
        games: largest(rows.iter().flat_map(MatchRow::teams)),
        meetings: largest(rows.iter().map(super::season::pairing)),
    }
}

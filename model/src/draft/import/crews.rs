//! The strictest terms for referees under which a fixture has been shown to be workable.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::jobs::most_at_once;
use super::season::{frequencies, largest};
use super::trial::{self, DayLimit, Job, Terms};
use crate::draft::rules::{self, STRONG, Workload, rule, wish};
use crate::rows::MatchRow;
use crate::text::words::count;

/// What is allowed for a change of ground, until the user says otherwise.
const TRAVEL_MINUTES: usize = 45;

/// The fixture, and who is to referee it.
pub(super) struct Staff<'a> {
    /// The matches in order of time, and the job of each.
    pub rows: &'a [&'a MatchRow],
    pub jobs: &'a [Job],
    pub referees: usize,
    /// They are the fixture's own, so its appointments show how much they work.
    pub are_kept: bool,
    pub crew: usize,
}

/// What the league file says of referees.
pub(super) struct Crews {
    pub per_round: usize,
    pub rules: String,
}

impl Staff<'_> {
    pub fn settle(&self, notes: &mut Vec<String>) -> Crews {
        let jobs = self.jobs;
        let starts = frequencies(jobs.iter().map(|job| (job.round, job.day, job.start)));
        let most = largest(starts.keys().map(|key| key.0));
        let is_on_site = self.duty_teams_are_on_site();
        let found = self.strictest(most, is_on_site);
        let (usual, day) = found.map_or((most, DayLimit::None), |it| (it.per_round, it.day));

        let mut rules = String::new();
        let doubles_up = usual > 1 || self.own_loads(|job| job.round).any(|load| load > 1);
        let per_round = if doubles_up { most } else { 1 };
        if per_round > 1 {
            notes.push(format!(
                "a referee may work {per_round} matches of a round that do not overlap; \
                 `duties-per-round` under [season] sets it"
            ));
        }
        if usual < per_round {
            let name = format!("No referee has more than {} in a round", count(usual, "match"));
            rules +=
                &wish(&name, &format!("kind = \"duties\"\nper = \"round\"\nmax = {usual}"), STRONG);
        }
        let rounds_by_day = frequencies(jobs.iter().map(|job| (job.day, job.round)));
        if per_round > 1 || largest(rounds_by_day.keys().map(|key| key.0)) > 1 {
            rules += &self.day_rules(day, notes);
        }
        if is_on_site {
            let (name, keys) =
                ("A team is on duty only where it plays that day", "kind = \"on-site\"");
            let is_kept = found.is_some_and(|terms| terms.on_site);
            rules += &if is_kept { rule(name, keys) } else { wish(name, keys, STRONG) };
            notes.push(
                "each team on duty plays at that ground on that day, so that is a rule".into(),
            );
        }
        notes.extend(found.is_none().then(|| self.shortage(most)));
        Crews { per_round, rules }
    }

    /// The first terms under which a trial succeeds, with at most `most` matches in a round.
    fn strictest(&self, most: usize, is_on_site: bool) -> Option<Terms> {
        let least = self.fullest().div_ceil(self.referees.max(1)).max(self.habit(|job| job.round));
        let mut caps = vec![least.min(most), (least + 1).min(most), most];
        caps.dedup();
        let limits = [
            (DayLimit::OneMatch, self.habit(|job| job.day) == 1),
            (DayLimit::OneGround, self.has_grounds()),
            (DayLimit::TravelTime(TRAVEL_MINUTES), self.has_grounds() && self.is_timed()),
            (DayLimit::None, true),
        ];
        let mut all = Vec::new();
        for on_site in [true, false].into_iter().filter(|&on_site| is_on_site || !on_site) {
            for (day, _) in limits.into_iter().filter(|limit| limit.1) {
                let (referees, crew) = (self.referees, self.crew);
                all.extend(caps.iter().map(|&per_round| Terms {
                    referees,
                    crew,
                    per_round,
                    day,
                    on_site,
                }));
            }
        }
        all.into_iter().find(|&terms| trial::is_workable(self.jobs, terms))
    }

    /// The referees of the fullest round.
    fn fullest(&self) -> usize {
        largest(self.jobs.iter().map(|job| job.round)) * self.crew
    }

    /// Whether some day has matches at two venues.
    fn has_grounds(&self) -> bool {
        let games = self.rows.iter().zip(self.jobs);
        let grounds = games.filter_map(|(row, job)| Some((job.day, row.ground.as_ref()?)));
        largest(frequencies(grounds).keys().map(|key| key.0)) > 1
    }

    fn is_timed(&self) -> bool {
        self.jobs.iter().any(|job| job.start.is_some())
    }

    /// Whether teams are on duty, and the fixture has each of them where it plays that day.
    fn duty_teams_are_on_site(&self) -> bool {
        let games = || self.rows.iter().zip(self.jobs);
        let visits: HashSet<_> = games()
            .flat_map(|(row, job)| row.teams().map(|team| (team, job.day, job.ground)))
            .collect();
        let teams: HashSet<_> = visits.iter().map(|visit| visit.0).collect();
        let duties = games().flat_map(|(row, job)| {
            row.referees.iter().map(|name| (name.as_str(), job.day, job.ground))
        });
        let mut duties = duties.filter(|duty| teams.contains(duty.0)).peekable();
        self.jobs.iter().any(|job| !job.players.is_empty())
            && duties.peek().is_some()
            && duties.all(|duty| visits.contains(&duty))
    }

    /// The jobs of the fixture's own referees, in order of time, by referee and `span`.
    fn own_duties<Span: Eq + Hash>(
        &self,
        span: fn(&Job) -> Span,
    ) -> HashMap<(usize, Span), Vec<&Job>> {
        let mut duties: HashMap<_, Vec<_>> = HashMap::new();
        for job in self.jobs.iter().filter(|_| self.are_kept) {
            job.crew.iter().for_each(|&one| duties.entry((one, span(job))).or_default().push(job));
        }
        duties
    }

    fn own_loads<Span: Eq + Hash>(&self, span: fn(&Job) -> Span) -> impl Iterator<Item = usize> {
        self.own_duties(span).into_values().map(|jobs| jobs.len())
    }

    /// The most matches that the fixture gives a referee in a `span`, if more than one is usual.
    fn habit<Span: Eq + Hash>(&self, span: fn(&Job) -> Span) -> usize {
        let loads: Vec<_> = self.own_loads(span).collect();
        let is_usual = 10 * loads.iter().filter(|&&load| load > 1).count() > loads.len();
        loads.into_iter().max().filter(|_| is_usual).unwrap_or(1)
    }

    /// Whether the fixture gives one of its referees too little time to change ground.
    fn is_hurried(&self) -> bool {
        let is_short = |two: &[&Job]| {
            two[0].ground != two[1].ground
                && two[0].gap(two[1]).is_some_and(|gap| gap < TRAVEL_MINUTES as i64)
        };
        self.own_duties(|job| job.day).values().any(|jobs| jobs.windows(2).any(is_short))
    }

    /// `limit` becomes a wish. Time to change ground is a necessity, where it can be had.
    fn day_rules(&self, limit: DayLimit, notes: &mut Vec<String>) -> String {
        let (has_grounds, is_timed) = (self.has_grounds(), self.is_timed());
        let one_match = "kind = \"daily-duties\"\nmax = 1";
        let one_ground =
            wish("A referee stays at one ground all day", "kind = \"one-ground\"", STRONG);
        let (mut rules, note) = match limit {
            DayLimit::OneMatch => (wish("No referee has two matches in a day", one_match, STRONG), None),
            DayLimit::OneGround => (one_ground, Some(", all at one ground if that can be".into())),
            DayLimit::TravelTime(minutes) => {
                (String::new(), Some(format!(", with {minutes} minutes to change ground")))
            }
            DayLimit::None if has_grounds => (
                if is_timed { String::new() } else { one_ground },
                Some("; no way was found to spare them a hurried change of ground, so that is a wish".into()),
            ),
            DayLimit::None => (String::new(), Some(String::new())),
        };
        notes.extend(note.map(|note| format!("a referee may work several matches in a day{note}")));
        if has_grounds && is_timed {
            let name = "A referee has time to get to the next ground";
            let keys = format!("kind = \"travel-time\"\nminutes = {TRAVEL_MINUTES}");
            let is_kept = limit != DayLimit::None && !self.is_hurried();
            rules += &if is_kept { rule(name, &keys) } else { wish(name, &keys, STRONG) };
        }
        rules
    }

    fn shortage(&self, per_round: usize) -> String {
        let (referees, at_once) = (self.referees, most_at_once(self.jobs.iter()) * self.crew);
        let minutes = self.jobs.iter().map(|job| job.minutes).max().unwrap_or(0);
        match rules::too_few(referees, self.fullest()).filter(|_| per_round == 1) {
            Some(note) => note,
            None if at_once > referees => format!(
                "the busiest moment needs {at_once} referees, with matches of {minutes} minutes, but \
                 there are {referees}: add some before solving"
            ),
            None => "no way to give every match its referees was found; `solve` will tell \
                     whether there is one"
                .into(),
        }
    }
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

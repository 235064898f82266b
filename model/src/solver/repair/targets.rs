//! What a repair asks of the new schedule, as rules.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::latitude::Latitude;
use super::old::OldSchedule;
use super::old_match::{OldMatch, State};
use crate::league::League;
use crate::league::clock::{Booking, Fields};
use crate::league::lower::Solved;
use crate::league::requirement::{
    Aim, Cell, Count, Counted, Origin, Range, Requirement, ResolvedRule,
};
use crate::league::selection::Selection;
use crate::limits;
use crate::solver::holds::{booked, near, soon, stays, works};
use crate::text::words;
use matchday_search::problem::{Pair, Solution};

#[derive(Default)]
pub(in crate::solver) struct Targets {
    /// What has happened, in played and postponed matches; and what is asked for, in pins and agreed days.
    pub played: Vec<Requirement>,
    pub kept: Vec<Requirement>,
    /// That the teams who stay keep their matches with each other, where the solver picked who meets.
    pub meetings: Vec<ResolvedRule>,
    pub edits: Vec<ResolvedRule>,
    /// The matches in their old rounds, and then in their old slots.
    pub matches: Vec<ResolvedRule>,
    pub bookings: Vec<ResolvedRule>,
    /// That the postponed matches have a day, and that the others keep one.
    pub arranged: Vec<ResolvedRule>,
    pub not_put_off: Vec<ResolvedRule>,
    /// That a match which moves keeps its host.
    pub hosts: Vec<ResolvedRule>,
    /// Each referee with their match wherever it goes, and the same while no match moves.
    pub appointments: Vec<ResolvedRule>,
    pub appointments_in_place: Option<Vec<ResolvedRule>>,
    /// That no referee is given the return of their match, which `appointments` would take for it.
    pub mix_ups: Vec<ResolvedRule>,
    /// That each referee keeps their role, where a rule tells roles apart.
    pub roles: Vec<ResolvedRule>,
    /// That postponed matches take an early day, that they keep their referees, and then their starts and places.
    pub replays: [Vec<ResolvedRule>; 3],
    /// That each sound match to come keeps its round, its booking and its crew: those of the teams that
    /// have only such, those of the others, and the postponed ones that have their day.
    pub untouched: Vec<Vec<ResolvedRule>>,
    pub hint: Solution,
}

fn aim(aim: Aim) -> ResolvedRule {
    ResolvedRule::Aim(aim)
}

impl Targets {
    /// `league` is the old schedule's for some latitude.
    pub fn new(old: &OldSchedule<'_>, league: &League, latitude: Latitude) -> Self {
        let mut targets = Self {
            appointments_in_place: Some(Vec::new()),
            untouched: vec![Vec::new(); 3],
            ..Self::default()
        };
        for one in old.matches.iter().filter(|one| one.state != State::Void) {
            match one.state {
                State::Played | State::Pinned => targets.keep_match(old, league, one),
                State::Homeless => targets.appointments_in_place = None,
                _ => targets.wish_for_match(old, league, one, latitude),
            }
            let booking = one.booking.unwrap_or(one.stated);
            targets.hint.matches.extend(league.placed(
                one.cell,
                &booking,
                &one.distinct_crew(league),
            ));
        }
        if BTreeSet::from_iter(old.matches.iter().map(|one| one.cell)).len()
            < old.identified.matches.len()
        {
            targets.appointments_in_place = None;
        }
        // A schedule that has lost nothing is tried whole by the first search in any case.
        if old.matches.iter().all(|one| {
            matches!(one.state, State::Played | State::Pinned | State::ToCome) && !one.is_damaged
        }) {
            targets.untouched.clear();
        }
        targets.untouched.retain(|rules| !rules.is_empty());
        if latitude == Latitude::Forced {
            let had = BTreeSet::from_iter(old.matches.iter().map(|one| one.cell));
            let others = league.calendar.postponed.keys().filter(|cell| !had.contains(cell));
            targets
                .arranged
                .extend(others.filter_map(|&it| booked(league, it, Booking::is_arranged)));
        }
        targets.keep_hosts(old, league);
        targets.follow_matches(old, league);
        targets.close_the_past(old, league);
        targets.hold_withdrawals(old, league);
        targets.keep_meetings(old, league, latitude);
        targets
    }

    fn keep_match(&mut self, old: &OldSchedule<'_>, league: &League, one: &OldMatch) {
        let (cell, crew, words) =
            (one.cell, one.distinct_crew(league), league.match_words(one.cell));
        let mut rules = vec![(words.clone(), stays(league, cell))];
        let name = |referee: usize| &league.referees[referee].name;
        rules.extend(
            crew.iter()
                .map(|&own| (format!("{} works {words}", name(own)), works(league, cell, own))),
        );
        if crew.len() < league.staffing(cell.home, cell.away).crew && one.state == State::Played {
            rules.push((
                format!("nobody else works {words}"),
                aim(Aim::OnlyThese(cell, crew.clone())),
            ));
        }
        if let Some((booking, rule)) =
            one.booking.and_then(|own| Some((own, booked(league, cell, |it| *it == own)?)))
        {
            rules.push((league.booked_words(cell, &booking), rule));
        }
        let roles = league.roles_in(league.staffing_division(cell.home, cell.away));
        let filled = (0..).zip(&roles).filter(|place| !one.written.open.contains(&place.0));
        let is_whole = crew.len() + one.written.open.len() == roles.len();
        for (&referee, (_, &role)) in crew.iter().zip(filled).filter(|_| is_whole) {
            let rule = ResolvedRule::Cast(cell, referee, role);
            rules.push((format!("{} is {} for {words}", name(referee), league.roles[role]), rule));
        }
        let (list, state) = if one.state == State::Played {
            (&mut self.played, "played")
        } else {
            (&mut self.kept, "pinned")
        };
        list.extend(rules.into_iter().map(|(name, rule)| {
            old.requirement(format!("{name} ({state})"), one.written.line, rule)
        }));
    }

    fn wish_for_match(
        &mut self,
        old: &OldSchedule<'_>,
        league: &League,
        one: &OldMatch,
        latitude: Latitude,
    ) {
        let cell = one.cell;
        let as_it_was = one.booking.and_then(|own| booked(league, cell, |it| *it == own));
        if one.edits.has(Fields::DRAW | Fields::BOOKING) {
            self.edits.push(stays(league, cell));
            self.edits.extend(as_it_was.clone().filter(|_| one.edits.has(Fields::BOOKING)));
        }
        // A postponed match that has no day yet replaces nobody.
        let wish = |&referee: &usize| match league.may_lapse(cell) {
            true => works(league, cell, referee),
            false => ResolvedRule::Appointed(cell, referee),
        };
        let appointed = || one.crew.iter().map(wish);
        let has_lost_its_day = one.has_lost_its_day();
        let typed = one.crew.iter().filter(|_| one.edits.has(Fields::CREW) && !has_lost_its_day);
        self.edits.extend(typed.map(|&referee| works(league, cell, referee)));
        let roles = league.roles_in(league.staffing_division(cell.home, cell.away));
        let places = (0..).filter(|place| !one.written.open.contains(place));
        let cast =
            one.crew.iter().zip(places).filter_map(|(&own, at)| Some((own, *roles.get(at)?)));
        let cast = cast.map(|(referee, role)| ResolvedRule::Cast(cell, referee, role));
        self.roles.extend(cast.filter(|_| one.booking.is_some() && !league.may_lapse(cell)));
        if let Some(in_place) = self.appointments_in_place.as_mut().filter(|_| !has_lost_its_day) {
            in_place.extend(appointed());
        }
        self.bookings.extend(as_it_was.clone());
        let has_a_day = booked(league, cell, Booking::is_arranged);
        if !one.is_postponed() {
            self.matches.push(stays(league, cell));
            let as_it_was = appointed().chain(as_it_was).chain([stays(league, cell)]);
            let is_near = old.upset_teams.iter().any(|&team| cell.has(team));
            self.untouched[usize::from(is_near)].extend(as_it_was.filter(|_| !one.is_damaged));
            return if one.stated.is_arranged() {
                &mut self.not_put_off
            } else {
                &mut self.arranged
            }
            .extend(has_a_day);
        }
        if has_lost_its_day {
            self.replays[1].extend(appointed());
        } else {
            self.appointments.extend(appointed());
            self.untouched[2].extend(appointed().chain(as_it_was).filter(|_| !one.is_damaged));
        }
        self.arranged.extend(has_a_day);
        let is_agreed = league.calendar.postponed.get(&cell).is_some_and(|it| it.to.is_some());
        match league.may_lapse(cell) {
            true => self.arranged.push(stays(league, cell)),
            false
                if (latitude == Latitude::Forced && !is_agreed)
                    || old.is_decided_otherwise(cell) =>
            {
                self.matches.push(stays(league, cell))
            }
            false => {
                let name = format!("{} (postponed)", league.match_words(cell));
                if is_agreed { &mut self.kept } else { &mut self.played }.push(old.requirement(
                    name,
                    one.written.line,
                    stays(league, cell),
                ));
            }
        }
        // A replay that needs only a new start or place keeps the day that the clubs have.
        let is_on_offer = |day: &Date| league.bookings(cell).iter().any(|it| it.day == Some(*day));
        let may_stay = |day: &Date| one.booking.is_none() && one.lost != Some(*day);
        let kept_day = one.stated.day.filter(may_stay).filter(is_on_offer);
        if kept_day.is_some() {
            self.replays[0].extend(booked(league, cell, |own| own.day == kept_day));
        }
        let day = one.booking.map_or(kept_day, |own| own.day);
        self.replays[0].extend(match one.lost_with_its_round(league).filter(|_| day.is_none()) {
            Some(lost) => near(league, cell, lost),
            None => soon(league, cell, day),
        });
        let place = |own: &Booking| (own.start, own.ground, own.court);
        self.replays[2].extend(booked(league, cell, |own| {
            !own.is_arranged() || place(own) == place(&one.stated)
        }));
    }

    fn keep_hosts(&mut self, old: &OldSchedule<'_>, league: &League) {
        let mut hosted: BTreeMap<Pair, usize> = BTreeMap::new();
        for one in old.matches.iter().filter(|one| one.state != State::Void) {
            *hosted.entry(one.cell.pair()).or_default() += 1;
        }
        hosted.retain(|&(home, away), times| league.meetings_of(home, away).hosted[0][0] < *times);
        self.hosts
            .extend(hosted.into_iter().map(|(pair, times)| aim(Aim::Meets(vec![pair], times))));
    }

    /// Each referee has as many meetings of two teams as before. A meeting in the round of
    /// another old one is taken for that one, and does not count.
    fn follow_matches(&mut self, old: &OldSchedule<'_>, league: &League) {
        // Past this, no round is left out. That only makes the count lower.
        let has_room = old.matches.len() * league.rounds <= limits::LISTED_ENTRIES;
        let mut meetings: BTreeMap<Pair, Vec<&OldMatch>> = BTreeMap::new();
        for one in old.matches.iter().filter(|one| one.state != State::Void) {
            meetings.entry(one.cell.teams()).or_default().push(one);
        }
        for ((a, b), meetings) in
            meetings.into_iter().filter(|own| own.1.iter().any(|one| !one.is_kept()))
        {
            let either = Vec::from_iter(
                [(a, b), (b, a)].into_iter().filter(|&(a, b)| league.can_host(a, b)),
            );
            let mut worked = BTreeMap::<_, Vec<Cell>>::new();
            for one in meetings.iter().filter(|one| !one.is_postponed()) {
                one.crew.iter().for_each(|&own| worked.entry(own).or_default().push(one.cell));
            }
            let rounds = || meetings.iter().map(|one| one.cell.round).filter(|_| has_room);
            for (referee, own) in worked {
                let follows =
                    |pairs, others, times| aim(Aim::Follows { referee, pairs, others, times });
                let others = rounds().filter(|&round| own.iter().all(|it| it.round != round));
                let times = Range::at_least(own.len());
                self.appointments.push(follows(either.clone(), others.collect(), times));
                let mut returns = either.clone();
                returns.retain(|&pair| own.iter().all(|it| it.pair() != pair));
                if league.meetings(a, b) > 1 && !returns.is_empty() {
                    self.mix_ups.push(follows(returns, rounds().collect(), Range::NONE));
                }
            }
        }
    }

    /// No other match is played on a day that is over.
    fn close_the_past(&mut self, old: &OldSchedule<'_>, league: &League) {
        let timetable = league.timetable();
        let mut pairs = vec![Vec::new(); timetable.turns.len()];
        for one in old.matches.iter().filter(|one| one.state == State::Played || one.is_postponed())
        {
            timetable
                .turns_of(one.cell)
                .into_iter()
                .for_each(|turn| pairs[turn].push((one.cell.pair(), one.is_postponed())));
        }
        for (turn, mut pairs) in timetable.turns.iter().zip(pairs).filter(|own| !own.0.is_displaced)
        {
            let slots = Vec::from_iter(
                turn.slots.clone().filter(|&slot| league.is_past(&timetable.bookings[slot])),
            );
            let played = pairs.iter().filter(|own| !own.1).count();
            if !slots.is_empty() && played < league.teams.len() / 2 {
                pairs.sort_unstable();
                let name = format!(
                    "round {} is over, with {}",
                    turn.position.next_round() + 1,
                    words::count(played, "match")
                );
                let rule =
                    aim(Aim::Over { slots, pairs: pairs.into_iter().map(|own| own.0).collect() });
                self.played.push(old.requirement(name, None, rule));
            }
        }
    }

    /// A team that is leaving gets no more matches, and keeps those that it is still to play.
    fn hold_withdrawals(&mut self, old: &OldSchedule<'_>, league: &League) {
        let cells =
            || old.matches.iter().filter(|one| one.state != State::Void).map(|one| one.cell);
        let had = old.meetings(|one| one.state != State::Void);
        for (a, b) in league.pairings().filter(|&pair| league.gone_from(pair).is_some()) {
            let matches =
                Selection { teams: vec![a], against: Some(vec![b]), ..Selection::all(league) };
            let range = Range::at_most(had.get(&(a, b)).copied().unwrap_or(0));
            self.matches.push(Count { of: Counted::Games, matches, range, is_share: false }.into());
        }
        // Where the solver picks who meets, the others get no new match in place of one with that team.
        if league.has_draw() && !league.withdrawn.is_empty() {
            let stay = (0..league.teams.len()).filter(|&team| {
                let is_new = league.teams[team].joins > 0 && cells().all(|it| !it.has(team));
                league.teams[team].gone_from.is_none() && !is_new
            });
            let stay = Some(Vec::from_iter(stay));
            let matches = Selection { home: stay.clone(), away: stay, ..Selection::all(league) };
            let range =
                Range::at_most(cells().filter(|it| league.gone_from(it.pair()).is_none()).count());
            self.meetings
                .push(Count { of: Counted::Matches, matches, range, is_share: false }.into());
        }
        // A postponed match of theirs that comes back in another round has moved.
        let had = BTreeSet::from_iter(cells());
        for one in old.matches.iter().filter(|one| one.is_postponed() && league.may_lapse(one.cell))
        {
            let Cell { home, away, .. } = one.cell;
            let meets = |other: &&OldMatch| other.cell.has(home) && other.cell.has(away);
            if old.matches.iter().filter(meets).all(|other| other.state != State::ToCome) {
                let pairs = [(home, away), (away, home)]
                    .into_iter()
                    .filter(|it| league.can_host(it.0, it.1));
                let all = pairs.flat_map(|(home, away)| {
                    (0..league.rounds).map(move |round| Cell { round, home, away })
                });
                let others = all.filter(|cell| !had.contains(cell));
                self.matches.extend(others.map(|cell| aim(Aim::Booked(cell, Vec::new()))));
            }
        }
        let due = old.meetings_due();
        for ((a, b), times) in due.into_iter().filter(|own| league.gone_from(own.0).is_some()) {
            self.meetings.push(aim(Aim::Meets(vec![(a, b), (b, a)], times)));
        }
    }

    /// A withdrawal changes no other meeting. Anything else does so only before the season, or if it must.
    fn keep_meetings(&mut self, old: &OldSchedule<'_>, league: &League, latitude: Latitude) {
        for ((a, b), times) in old.meetings(|one| league.gone_from(one.cell.pair()).is_none()) {
            let [least, most] = league.meetings_of(a, b).in_all;
            if least >= times.min(most) {
                continue;
            }
            let name = format!("{} and {} still meet", league.teams[a].name, league.teams[b].name);
            let rule = aim(Aim::Meets(vec![(a, b), (b, a)], times.min(most)));
            if !league.withdrawn.is_empty() {
                self.kept.push(old.requirement(name, None, rule));
            } else if old.has_played_matches() && latitude < Latitude::Forced {
                self.played.push(old.requirement(name, None, rule));
            } else {
                self.meetings.push(rule);
            }
        }
    }
}

impl OldSchedule<'_> {
    /// That every match of a solution stays as it is, and that solution with the old crews.
    pub fn fixture_of(&self, league: &League, new: &Solution) -> (Vec<ResolvedRule>, Solution) {
        let crews = BTreeMap::from_iter(self.matches.iter().map(|one| (one.cell, one)));
        let (mut rules, mut hint) = (Vec::new(), Solution::default());
        for Solved { cell, booking, crew } in league.solved(new, &BTreeMap::new()) {
            rules.push(stays(league, cell));
            rules.extend(booked(league, cell, |own| *own == booking));
            let old = crews.get(&cell).map(|one| one.distinct_crew(league));
            let crew = old.unwrap_or_else(|| crew.into_iter().flatten().collect());
            hint.matches.extend(league.placed(cell, &booking, &crew));
        }
        (rules, hint)
    }

    fn requirement(&self, name: String, line: Option<usize>, rule: ResolvedRule) -> Requirement {
        let table = self.repair.old.file.clone();
        let line = line.filter(|_| table.is_some());
        Requirement { name, origin: Origin::Fixture, table, line, cell: None, penalty: None, rule }
    }
}

//! Writes a league's rules as RobinX constraints with the same deviations.

use super::elements::{ids, list};
use crate::league::clock::{Narrowing, Scope};
use crate::league::requirement::{
    Absentee, Count, Counted, Range, Requirement, ResolvedRule, Spans, has,
};
use crate::league::resolved::Division;
use crate::league::selection::Selection;
use crate::league::{League, Venue};
use crate::robinx::read::CONTAINERS;

pub(super) struct Constraints<'a> {
    league: &'a League,
    everyone: Vec<usize>,
    /// The thousandths that make 1 in RobinX.
    unit: i64,
    /// That of the rule being written.
    penalty: Option<i64>,
    elements: Vec<(&'static str, String)>,
}

impl<'a> Constraints<'a> {
    pub fn new(league: &'a League, unit: i64) -> Self {
        let everyone = (0..league.teams.len()).collect();
        Self { league, everyone, unit, penalty: None, elements: Vec::new() }
    }

    pub fn containers(&self) -> String {
        let mut containers = CONTAINERS;
        // The schema has them in another order than the validator reads them in.
        containers.swap(2, 3);
        let container = |(name, tags): (&str, &[&str])| {
            let of_class = |tag| self.elements.iter().filter(move |(own, _)| own == tag);
            list(name, tags.iter().flat_map(of_class).map(|(_, element)| element.clone()))
        };
        containers.map(container).concat()
    }

    fn add(&mut self, tag: &'static str, attributes: String) {
        let (kind, penalty) = self.penalty.map_or(("HARD", 1), |milli| ("SOFT", milli / self.unit));
        let element = format!(r#"<{tag} {attributes} type="{kind}" penalty="{penalty}"/>"#);
        self.elements.push((tag, element));
    }

    pub fn concerns_teams(rule: &ResolvedRule) -> bool {
        !rule.is_about_referees()
            && !matches!(
                rule,
                ResolvedRule::Declined { .. }
                    | ResolvedRule::Plays { .. }
                    | ResolvedRule::Roles { .. }
                    | ResolvedRule::Absent { who: Absentee::Referee(_), .. }
            )
    }

    /// The rounds of each span in which a selection takes every match.
    fn rounds(&self, scope: &Scope, by: &Narrowing) -> Result<Spans, &'static str> {
        let (league, drawn) = (self.league, &self.league.drawn);
        if (Narrowing { days: None, weekdays: None, ..by.clone() }) != Narrowing::default() {
            return Err("RobinX has no times or courts");
        }
        let taken = |round: usize| {
            let slots = &drawn.bookings[drawn.turns[round].slots.clone()];
            (
                slots.iter().any(|slot| by.selects(league, slot)),
                slots.iter().all(|slot| by.selects(league, slot)),
            )
        };
        if !by.is_idle()
            && (!drawn.is_by_rounds
                || (0..league.rounds).any(|round| taken(round) == (true, false)))
        {
            return Err("the matches of a round are on different days");
        }
        let rounds = |span: &Vec<usize>| {
            span.iter().copied().filter(|&round| by.is_idle() || taken(round).1).collect()
        };
        Ok(scope.spans.iter().map(rounds).collect())
    }

    fn count(&mut self, Count { of, matches, range, .. }: &Count) -> Result<(), &'static str> {
        let Selection { teams, venue, against, home, away, stages, scopes, by } = matches;
        let everyone = self.everyone.clone();
        let [against, hosts, visitors] =
            [against, home, away].map(|list| list.as_ref().unwrap_or(&everyone));
        match (of, stages) {
            (Counted::Games, None) if home.is_none() && away.is_none() => {
                for (teams, scope) in self.by_division(teams).zip(scopes).collect::<Vec<_>>() {
                    self.games(&teams, against, *venue, &self.rounds(scope, by)?, *range);
                }
            }
            (Counted::Matches, None) if *teams == everyone && *against == everyone => {
                self.matches(hosts, visitors, Venue::Home, &self.rounds(&scopes[0], by)?, *range);
            }
            _ => return Err("RobinX cannot select matches in this way"),
        }
        Ok(())
    }

    /// Fails, with the cause, if some or all of the rule is left out.
    pub fn require(&mut self, requirement: &Requirement) -> Result<(), &'static str> {
        self.penalty = requirement.penalty;
        let (league, everyone) = (self.league, self.everyone.clone());
        match &requirement.rule {
            rule if !Self::concerns_teams(rule) => return Err("RobinX has no referees"),
            ResolvedRule::Count(count) => return self.count(count),
            ResolvedRule::MaxRun { teams, venue, max } => {
                let teams = teams.iter().filter(|&&team| league.games_of(team)[1] > *max);
                let (teams, length): (Vec<usize>, _) = (teams.copied().collect(), max + 1);
                for side in [Venue::Home, Venue::Away].into_iter().filter(|_| !teams.is_empty()) {
                    let (games, limits) =
                        (games(&teams, &everyone, side), self.limits(at_most(*max)));
                    if [side, Venue::Any].contains(venue) {
                        self.add(
                            "CA3",
                            format!(r#"{games} mode2="GAMES" intp="{length}" {limits}"#),
                        );
                    }
                }
            }
            ResolvedRule::Breaks { teams, scopes, range } => {
                return self.breaks(
                    teams,
                    &Vec::from_iter(scopes.iter().map(|scope| scope.spans.clone())),
                    *range,
                );
            }
            ResolvedRule::Venues { teams, scope, same: false } => {
                let rounds = &scope.spans[0];
                let spans = rounds.iter().map(|&round| vec![round]).collect::<Vec<_>>();
                self.matches(teams, &everyone, Venue::Home, &spans, at_most(1));
                self.matches(teams, &everyone, Venue::Away, &spans, at_most(1));
            }
            ResolvedRule::Venues { teams: [a, b], scope, same: true } => {
                let rounds = &scope.spans[0];
                for (round, (&home, &away)) in
                    rounds.iter().flat_map(|&r| [(r, (a, b)), (r, (b, a))])
                {
                    let at =
                        |team, venue| Side { team, against: &everyone, venue, slots: ids([round]) };
                    self.exclude(at(home, Venue::Home), at(away, Venue::Away));
                }
            }
            ResolvedRule::VenueBlocks { teams, blocks } => {
                for (team, block) in
                    teams.iter().flat_map(|&t| blocks.spans.iter().map(move |b| (t, b)))
                {
                    let at = |venue| Side { team, against: &everyone, venue, slots: ids(block) };
                    self.exclude(at(Venue::Home), at(Venue::Away));
                }
            }
            ResolvedRule::NoTrip { teams, from, to } => self.no_trip(teams, from, to),
            ResolvedRule::Separation { teams, .. } if teams.is_empty() => {}
            ResolvedRule::Separation { teams, min, in_days: false } => {
                self.add("SE1", format!(r#"teams="{}" mode1="SLOTS" min="{min}""#, ids(teams)));
            }
            ResolvedRule::HomeBalance { teams, rounds, max } => {
                for teams in self.by_division(teams).filter(|t| t.len() > 1).collect::<Vec<_>>() {
                    let (teams, slots) = (ids(teams), ids(rounds));
                    self.add(
                        "FA2",
                        format!(r#"teams="{teams}" slots="{slots}" mode="H" intp="{max}""#),
                    );
                }
            }
            ResolvedRule::Played(slot) => {
                let (home, away, slot) = (slot.home, slot.away, slot.round);
                self.add(
                    "GA1",
                    format!(r#"meetings="{home},{away};" slots="{slot}" min="1" max="1""#),
                );
            }
            ResolvedRule::Capacity { tenants, room, .. } => {
                let spans: Vec<_> = (0..league.rounds).map(|round| vec![round]).collect();
                self.matches(tenants, &everyone, Venue::Home, &spans, at_most(*room));
            }
            ResolvedRule::Absent { who, when } => {
                let (teams, venue) = match *who {
                    Absentee::Ground(ground) => (league.tenants(ground), Venue::Home),
                    Absentee::Host(team) => (vec![team], Venue::Home),
                    Absentee::Team(team) | Absentee::Referee(team) => (vec![team], Venue::Any),
                };
                let (drawn, whole) = (&league.drawn, league.rounds_missed(&league.drawn, when));
                let is_whole = league
                    .barred_slots(drawn, when)
                    .iter()
                    .all(|&slot| has(&whole, drawn.bookings[slot].round));
                self.games(&teams, &everyone, venue, &[whole], at_most(0));
                if !is_whole {
                    return Err("left out in rounds whose matches are on different days");
                }
            }
            _ => return Err("RobinX has no days, times or courts"),
        }
        Ok(())
    }

    pub fn charge_breaks(&mut self, penalty: i64) {
        let (teams, slots) = (ids(&self.everyone), ids(0..self.league.rounds));
        self.penalty = Some(penalty);
        let counted = format!(r#"teams="{teams}" slots="{slots}" homeMode="HA""#);
        self.add("BR2", format!(r#"{counted} mode2="LEQ" intp="0""#));
    }

    pub fn forbid(&mut self, teams: &[usize], slots: &str) {
        self.penalty = None;
        self.add(
            "CA1",
            format!(r#"teams="{}" slots="{slots}" mode="HA" min="0" max="0""#, ids(teams)),
        );
    }

    /// Each pair meets once in each leg, and again in the round that mirrors it, if there is one.
    pub fn spell_out_legs(&mut self, division: &Division) {
        self.penalty = None;
        let games = games(&division.teams, &division.teams, Venue::Any);
        for slots in division.legs.iter().cloned().map(ids) {
            self.add("CA2", format!(r#"{games} slots="{slots}" mode2="EVERY" min="1" max="1""#));
        }
        let pair = |round| Some(format!("{round},{};", division.return_round(round)?));
        let pairs: String = (0..division.rounds()).filter_map(pair).collect();
        if !pairs.is_empty() {
            self.add("SE2", format!(r#"teams="{}" slotPairs="{pairs}""#, ids(&division.teams)));
        }
    }

    fn by_division<'t>(
        &self,
        teams: &'t [usize],
    ) -> impl Iterator<Item = Vec<usize>> + use<'a, 't> {
        let chosen = |division: &Division| {
            division.teams.iter().copied().filter(|&t| has(teams, t)).collect()
        };
        self.league.divisions.iter().map(chosen)
    }

    fn limits(&self, Range { min, max }: Range) -> String {
        let most = self.league.rounds * self.league.teams.len() / 2;
        format!(r#"min="{min}" max="{}""#, max.unwrap_or(most.max(min)))
    }

    fn games(
        &mut self,
        teams: &[usize],
        against: &[usize],
        venue: Venue,
        spans: &[Vec<usize>],
        range: Range,
    ) {
        let (counted, limits) = (games(teams, against, venue), self.limits(range));
        let length = spans.first().map_or(0, Vec::len);
        let slides =
            |(start, span): (usize, &Vec<usize>)| span.iter().copied().eq(start..start + length);
        let all_windows = spans.len() > 1 && spans.len() + length == self.league.rounds + 1;
        if teams.is_empty() {
            return;
        } else if all_windows && spans.iter().enumerate().all(slides) {
            return self.add("CA3", format!(r#"{counted} mode2="SLOTS" intp="{length}" {limits}"#));
        }
        for slots in spans.iter().map(ids) {
            if against == self.everyone {
                let (teams, mode) = (ids(teams), mode(venue));
                self.add(
                    "CA1",
                    format!(r#"teams="{teams}" slots="{slots}" mode="{mode}" {limits}"#),
                );
            } else {
                self.add("CA2", format!(r#"{counted} slots="{slots}" mode2="GLOBAL" {limits}"#));
            }
        }
    }

    fn matches(
        &mut self,
        teams: &[usize],
        against: &[usize],
        venue: Venue,
        spans: &[Vec<usize>],
        range: Range,
    ) {
        let (counted, limits) = (games(teams, against, venue), self.limits(range));
        let (mode, spans) = match spans.len() > 1 && spans.iter().all(|span| span.len() == 1) {
            true => ("EVERY", vec![spans.concat()]),
            false => ("GLOBAL", spans.to_vec()),
        };
        for slots in spans.iter().map(ids) {
            self.add("CA4", format!(r#"{counted} slots="{slots}" mode2="{mode}" {limits}"#));
        }
    }

    fn breaks(
        &mut self,
        teams: &[usize],
        spans: &[Spans],
        range: Range,
    ) -> Result<(), &'static str> {
        let exact = range.max == Some(range.min) && range.min > 0;
        let comparison = if exact { "EQ" } else { "LEQ" };
        for (teams, spans) in self.by_division(teams).zip(spans).collect::<Vec<_>>() {
            for (slots, max) in spans.iter().map(ids).filter_map(|slots| Some((slots, range.max?)))
            {
                let counted = format!(r#"teams="{}" slots="{slots}" mode2="HA""#, ids(&teams));
                self.add("BR1", format!(r#"{counted} mode1="{comparison}" intp="{max}""#));
            }
        }
        if range.min > 0 && !exact {
            return Err("RobinX has no minimum of breaks, unless it equals the maximum");
        }
        Ok(())
    }

    fn no_trip(&mut self, teams: &[usize], from: &[usize], to: &[usize]) {
        let hosts = |wanted: &dyn Fn(bool, bool) -> bool| -> Vec<usize> {
            self.everyone.iter().copied().filter(|&t| wanted(has(from, t), has(to, t))).collect()
        };
        // The first stops are told apart, so that no trip is charged twice.
        let trips = [(true, false), (false, true), (true, true)].map(|(is_from, is_to)| {
            let first = hosts(&|from, to| (from, to) == (is_from, is_to));
            (first, hosts(&|from, to| (is_from && to) || (is_to && from)))
        });
        for (first, second) in trips.iter().filter(|(a, b)| !a.is_empty() && !b.is_empty()) {
            for (&team, round) in teams
                .iter()
                .flat_map(|t| (1..self.league.rounds).map(move |r| (t, r)))
                .collect::<Vec<_>>()
            {
                let at = |against, round| Side {
                    team,
                    against,
                    venue: Venue::Away,
                    slots: ids([round]),
                };
                self.exclude(at(first, round - 1), at(second, round));
            }
        }
    }

    /// 1 if there are games of both kinds.
    fn exclude(&mut self, first: Side, second: Side) {
        let write = |side: Side, [team, against, venue, slots]: [u8; 4]| {
            format!(
                r#"teams{team}="{}" teams{against}="{}" mode{venue}="{}" slots{slots}="{}""#,
                side.team,
                ids(side.against),
                mode(side.venue),
                side.slots
            )
        };
        let (first, second) = (write(first, [1, 2, 1, 1]), write(second, [3, 4, 3, 2]));
        self.add("GA2", format!(r#"{first} mode2="NEQ" {second}"#));
    }
}

/// Some games of one team.
struct Side<'a> {
    team: usize,
    against: &'a [usize],
    venue: Venue,
    slots: String,
}

fn at_most(max: usize) -> Range {
    Range { min: 0, max: Some(max) }
}

fn mode(venue: Venue) -> &'static str {
    match venue {
        Venue::Home => "H",
        Venue::Away => "A",
        Venue::Any => "HA",
    }
}

fn games(teams: &[usize], against: &[usize], venue: Venue) -> String {
    format!(r#"teams1="{}" teams2="{}" mode1="{}""#, ids(teams), ids(against), mode(venue))
}

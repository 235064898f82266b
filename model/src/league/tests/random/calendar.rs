//! Random tiny leagues by the calendar, whose matches are often not played in the order of their rounds.

use super::timed::{self, GROUNDS, TIMES, WEEKDAYS};
use super::{Generator, KINDS};
use crate::league::Objective::*;
use crate::league::{
    City, Decided, Division, Ground, LeagueBuilder, Objective, Postponed, Slots, Unavailable,
    Withdrawn,
};

const OBJECTIVES: &[Objective] = &[
    QualityGap,
    RefereeTravel,
    RefereeJourneys,
    RefereeTour,
    TeamTravel,
    Breaks,
    CarryOver,
    DutySpread,
    TravelSpread,
    TeamWaiting,
    RefereeWaiting,
];

pub(crate) fn calendar_league(seed: u64) -> LeagueBuilder {
    let mut generator = Generator::timed(seed);
    let outline = generator.small_outline(Generator::calendar_outline);
    generator.calendar_demands(outline)
}

/// The same with matches postponed and teams withdrawn.
pub(crate) fn league_under_way(seed: u64) -> LeagueBuilder {
    let mut generator = Generator::timed(seed);
    let outline = generator.small_outline(|this| {
        let outline = this.calendar_outline();
        this.upset(outline)
    });
    generator.calendar_demands(outline)
}

impl Generator {
    fn city(&mut self) -> String {
        format!("C{}", self.below(3))
    }

    /// A day near the first rounds, whichever their interval.
    fn early_day(&mut self) -> String {
        format!("2027-03-{:02}", self.pick(&[1, 2, 2, 3, 3, 4, 5, 6, 8, 9, 10, 15, 16]))
    }

    fn early_days(&mut self, most: usize) -> Vec<String> {
        (0..=self.below(most)).map(|_| self.early_day()).collect()
    }

    fn calendar_outline(&mut self) -> LeagueBuilder {
        let outline = self.timed_outline();
        let mut league = self.with_geography(outline);
        self.rounds = 3;
        let mut dates = league.dates.take().unwrap_or_default().start("2027-03-01");
        if self.chance(0.3) {
            let interval = dates.interval.unwrap_or(7);
            dates = dates.end(format!("2027-03-{:02}", 2 + self.below(3 * interval)));
            league.season.iter_mut().for_each(|season| season.spare_rounds = None);
        }
        if self.chance(0.2) {
            dates = dates.weekdays(self.some_of(&WEEKDAYS));
            dates.interval = None;
        }
        dates = self.maybe(0.15, dates, |this, dates| dates.extra(this.early_days(1)));
        dates = self.maybe(0.1, dates, |this, dates| dates.holidays(this.early_days(1)));
        league = league.dates(dates);
        for team in &mut league.teams {
            team.home_dates = self.chance(0.12).then(|| self.early_days(4));
            team.joins = self.chance(0.04).then(|| 2 + self.below(2));
        }
        for referee in &mut league.referees {
            referee.joins = self.chance(0.05).then_some(2);
        }
        league = self.maybe(0.3, league, |this, league| {
            let division = Division::new(this.pick(&["D0", "D0", "D1"]));
            league.division(division.minutes(this.pick(&[30, 75, 200])))
        });
        for _ in 0..self.pick(&[0, 0, 0, 1, 2]) {
            let slots = Slots { ground: None, courts: None, ..self.slots() };
            league = league.slots(self.maybe(0.3, slots, |_, slots| slots.matches(2)));
        }
        for number in 0..self.pick(&[0, 1, 1, 2]) {
            let decided = Decided::new(self.team(), self.team());
            let mut decided = self.decided(decided).date(self.early_day());
            decided.round = decided.round.filter(|_| self.chance(0.7));
            decided.minutes = self.chance(0.3).then(|| self.pick(&[20, 100, 300]));
            decided.id = self.chance(0.5).then(|| format!("M{number}"));
            league = self.if_valid(league, |league| league.decided(decided));
        }
        league
    }

    fn with_geography(&mut self, mut league: LeagueBuilder) -> LeagueBuilder {
        for city in 0..3 {
            league = league.city(City::new(format!("C{city}")).lat(city).lon(self.below(3) as f64));
        }
        for team in &mut league.teams {
            team.city = Some(self.city());
            *team = team.clone().level(self.pick(&[1.0, 2.0, 3.0]));
        }
        for referee in &mut league.referees {
            referee.city = Some(self.city());
            *referee = referee.clone().quality(self.pick(&[1.0, 2.0, 3.0]));
            if self.chance(0.2) {
                referee.plays_for = Some(vec![self.team()]);
            }
        }
        self.maybe(0.5, league, |this, league| {
            let ground = Ground::new(this.pick(&GROUNDS)).city(this.city());
            this.if_valid(league, |league| league.ground(ground))
        })
    }

    /// The league with a change, if it can take it.
    fn if_valid(
        &self,
        league: LeagueBuilder,
        change: impl FnOnce(LeagueBuilder) -> LeagueBuilder,
    ) -> LeagueBuilder {
        Some(change(league.clone())).filter(|more| more.clone().build().is_ok()).unwrap_or(league)
    }

    fn upset(&mut self, mut league: LeagueBuilder) -> LeagueBuilder {
        let Ok(built) = league.clone().build() else { return league };
        self.rounds = built.rounds();
        if let Some(dates) = league.dates.as_mut().filter(|_| self.chance(0.8)) {
            dates.reserve = Some(self.early_days(3));
        }
        for _ in 0..=self.below(3) {
            let (round, named) = (1 + self.below(self.rounds), self.postponed_match());
            let entry = match self.below(9) {
                0 => Postponed::new().round(round),
                1 => Postponed::new().round(round).teams([self.team()]),
                2 => Postponed::new().date(self.early_day()),
                3 => Postponed::new().id("M0"),
                4 => named,
                5 => named.round(round),
                6 => league.postponed.last().cloned().unwrap_or(named.date(self.early_day())),
                _ => {
                    let entry = Withdrawn::new(self.team(), round - self.below(2));
                    let entry = self.maybe(0.3, entry, |_, entry| entry.replaced_by("New"));
                    league = self.if_valid(league, |league| league.withdrawn(entry));
                    continue;
                }
            };
            let entry = self.maybe(0.3, entry, |this, entry| match this.chance(0.5) {
                true => entry.to(this.early_day()),
                false => entry.to(format!("{} {}", this.early_day(), this.pick(&TIMES))),
            });
            league = self.if_valid(league, |league| league.postponed(entry));
        }
        league
    }

    fn postponed_match(&mut self) -> Postponed {
        Postponed::new().home(self.team()).away(self.team())
    }

    /// Most are soft, so that a schedule is often valid and its units are compared.
    fn calendar_demands(&mut self, mut league: LeagueBuilder) -> LeagueBuilder {
        self.hard_share = 0.2;
        for _ in 0..4 + self.below(12) {
            let more = match self.below(16) {
                0..3 => league.clone().minimise(self.pick(OBJECTIVES), 2),
                3 => league.clone().unavailable(self.period()),
                4 if self.chance(0.4) => league.clone().available(self.period()),
                4 => {
                    let declined = Unavailable::new().referee("R0");
                    let declined = declined.home(self.team()).away(self.team());
                    league.clone().unavailable(self.maybe(0.5, declined, |this, declined| {
                        declined.rounds([1 + this.below(this.rounds)])
                    }))
                }
                number => {
                    let kind = self.pick(if number < 10 { KINDS } else { timed::KINDS });
                    league.clone().rule(self.rule(kind))
                }
            };
            league = self.if_valid(league, |_| more);
        }
        league
    }
}

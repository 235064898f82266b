//! Random tiny leagues with times, courts, roles, and pairings for the solver to pick.

use rand::SeedableRng;

use super::{Generator, Random};
use crate::league::Objective::*;
use crate::league::Order::*;
use crate::league::tests::enumerate::few_candidates;
use crate::league::{
    Dates, Decided, Ground, League, LeagueBuilder, People, Per, Referee, Role, Rule,
    RuleKind as Kind, Season, Slots, Team, Unavailable,
};

/// Scoring so many takes a moment.
const MOST_CANDIDATES: usize = 250;

pub(super) const TIMES: [&str; 4] = ["10:00", "11:00", "11:30", "14:00"];
pub(super) const WEEKDAYS: [&str; 3] = ["Monday", "Tuesday", "Wednesday"];
pub(super) const GROUNDS: [&str; 2] = ["Hall", "Park"];

pub(super) const KINDS: &[Kind] = &[
    Kind::Games,
    Kind::Games,
    Kind::Games,
    Kind::Matches,
    Kind::Duties,
    Kind::Duties,
    Kind::Duties,
    Kind::DailyDuties,
    Kind::EvenDuties,
    Kind::EvenDuties,
    Kind::NoReturnMatch,
    Kind::Breaks,
    Kind::Separation,
    Kind::Partners,
    Kind::RoundsOff,
    Kind::Rest,
    Kind::Waits,
    Kind::TravelTime,
    Kind::OneGround,
    Kind::Apart,
    Kind::Together,
    Kind::OnSite,
    Kind::FairDuties,
];

pub(crate) fn timed_league(seed: u64) -> LeagueBuilder {
    let mut generator = Generator::timed(seed);
    let outline = generator.small_outline(Generator::timed_outline);
    generator.timed_demands(outline)
}

impl Generator {
    pub(super) fn timed(seed: u64) -> Self {
        Self {
            random: Random::seed_from_u64(seed),
            teams: 0,
            referees: 0,
            rounds: 0,
            hard_share: 0.35,
            is_costly: false,
            is_timed: true,
        }
    }

    /// Draws outlines until one is a league with few schedules.
    pub(super) fn small_outline(&mut self, draw: fn(&mut Self) -> LeagueBuilder) -> LeagueBuilder {
        loop {
            let written = draw(self);
            let Ok(league) = written.clone().build() else { continue };
            let Some(count) = few_candidates(&league, MOST_CANDIDATES) else { continue };
            if count > 8 || self.chance(0.1) {
                self.rounds = league.rounds();
                return written;
            }
        }
    }

    pub(super) fn maybe<T>(
        &mut self,
        share: f64,
        to: T,
        change: impl FnOnce(&mut Self, T) -> T,
    ) -> T {
        if self.chance(share) { change(self, to) } else { to }
    }

    pub(super) fn some_of(&mut self, all: &[&'static str]) -> Vec<&'static str> {
        let some: Vec<&str> = all.iter().copied().filter(|_| self.chance(0.4)).collect();
        if some.is_empty() { vec![self.pick(all)] } else { some }
    }

    pub(super) fn timed_outline(&mut self) -> LeagueBuilder {
        let divisions: &[usize] =
            self.pick(&[&[2][..], &[2], &[3], &[3], &[4], &[2, 2], &[2, 2], &[3, 2]]);
        (self.teams, self.referees, self.rounds) =
            (divisions.iter().sum(), self.pick(&[0, 1, 2, 2, 3, 3]), 2);
        let (mut league, has_nights) = (League::builder(), self.chance(0.4));
        let members =
            divisions.iter().enumerate().flat_map(|(division, &teams)| vec![division; teams]);
        for (number, division) in members.enumerate() {
            let mut team = Team::new(format!("T{number}")).division(format!("D{division}"));
            team = self.maybe(0.4, team, |this, team| team.ground(this.pick(&GROUNDS)));
            if has_nights {
                team = self.maybe(0.6, team, |this, team| team.day(this.pick(&WEEKDAYS)));
                team = self.maybe(0.5, team, |this, team| team.kick_off(this.pick(&TIMES)));
            }
            league = league.team(team);
        }
        for number in 0..self.referees {
            let referee = Referee::new(format!("R{number}"));
            league =
                league.referee(self.maybe(0.15, referee, |this, one| one.plays_for([this.team()])));
        }
        league = self.maybe(0.1, league, |_, league| {
            league.ground(Ground::new("Park").matches_per_round(2))
        });
        for _ in 0..self.pick(&[0, 0, 1, 1, 2]) {
            league = league.slots(self.slots());
        }
        for _ in 0..self.pick(&[0, 0, 0, 1, 2]) {
            let decided = Decided::new(self.team(), self.team());
            league = league.decided(self.decided(decided));
        }
        if self.chance(0.12) {
            let host = if self.chance(0.5) { self.team() } else { "P0".into() };
            self.rounds = 4;
            league =
                league.placeholders(["P0", "P1"]).decided(self.decided(Decided::new(host, "P1")));
        }
        let season = self.timed_season();
        self.maybe(0.9, league.season(season), |this, league| league.dates(this.timed_dates()))
    }

    pub(super) fn team(&mut self) -> String {
        format!("T{}", self.below(self.teams))
    }

    fn timed_season(&mut self) -> Season {
        let mut season = Season::new().spare_rounds(self.pick(&[0, 0, 1, 2]));
        season = match self.chance(0.25) {
            true => season.games(1 + self.below(3)),
            false => season.legs(1 + self.below(3)).order(self.pick(&[Free, Phased, Mirrored])),
        };
        season = self.maybe(0.3, season, |this, season| season.crossover(1 + this.below(2)));
        season =
            self.maybe(0.2, season, |this, season| season.never_meet([[this.team(), this.team()]]));
        season =
            self.maybe(0.25, season, |this, season| season.duties_per_round(1 + this.below(2)));
        season = self.maybe(0.05, season, |_, season| season.series(2));
        season = self.maybe(if self.referees == 0 { 0.3 } else { 0.0 }, season, |_, season| {
            season.duty_teams(true)
        });
        self.maybe(if self.referees > 1 { 0.5 } else { 0.0 }, season, |this, season| {
            let base = this.maybe(0.3, Role::new("Base"), |this, role| {
                role.referees(this.some("R", this.referees))
            });
            season.roles([Role::new("Plate"), base])
        })
    }

    fn timed_dates(&mut self) -> Dates {
        let mut dates = Dates::new().start("2027-03-01").interval(self.pick(&[1, 2, 7]));
        dates = self.maybe(0.5, dates, |this, dates| dates.times(this.some_of(&TIMES)));
        dates = self.maybe(0.5, dates, |this, dates| dates.kick_off(this.pick(&TIMES)));
        self.maybe(0.5, dates, |this, dates| dates.minutes(this.pick(&[30, 60, 90, 1440])))
    }

    pub(super) fn slots(&mut self) -> Slots {
        let mut slots = Slots::new(self.pick(&GROUNDS));
        slots = self.maybe(0.5, slots, |this, slots| slots.courts(this.some_of(&["1", "2"])));
        slots = self.maybe(0.6, slots, |this, slots| slots.times(this.some_of(&TIMES)));
        slots = self.maybe(0.2, slots, |this, slots| slots.day(this.pick(&WEEKDAYS)));
        slots = self.maybe(0.25, slots, |this, slots| slots.teams([this.team()]));
        slots = self.maybe(0.2, slots, |this, slots| slots.home(this.some("T", this.teams)));
        self.maybe(0.15, slots, |this, slots| slots.rounds(this.some_rounds()))
    }

    pub(super) fn decided(&mut self, decided: Decided) -> Decided {
        let mut decided = decided.round(1 + self.below(self.rounds));
        decided = self.maybe(0.4, decided, |this, one| one.date(this.day()));
        decided = self.maybe(0.4, decided, |this, one| one.kick_off(this.pick(&TIMES)));
        decided = self.maybe(0.3, decided, |this, one| one.ground(this.pick(&GROUNDS)));
        decided = self.maybe(0.2, decided, |this, one| one.court(this.pick(&["1", "2"])));
        self.maybe(0.3, decided, |this, one| {
            one.referees(this.some("R", this.referees).into_iter().rev())
        })
    }

    /// What this league cannot take, such as a rule on courts that it lacks, is passed over.
    fn timed_demands(&mut self, mut league: LeagueBuilder) -> LeagueBuilder {
        let (mut added, wanted) = (0, 1 + self.below(5));
        while added < wanted {
            let more = match self.below(10) {
                0 => league
                    .clone()
                    .minimise(self.pick(&[TeamWaiting, RefereeWaiting, Breaks, DutySpread]), 2),
                1 => league.clone().unavailable(self.period()),
                2 => league.clone().available(self.period()),
                _ => {
                    let kind = self.pick(KINDS);
                    league.clone().rule(self.rule(kind))
                }
            };
            if more.clone().build().is_ok() {
                (league, added) = (more, added + 1);
            }
        }
        league
    }

    pub(super) fn period(&mut self) -> Unavailable {
        let mut period = self.absence();
        if period.ground.is_some() {
            period = self.maybe(0.6, period, |this, period| period.ground(this.pick(&GROUNDS)));
        }
        if self.chance(0.5) {
            (period.rounds, period.dates) = (None, None);
        }
        period = self.maybe(0.3, period, |this, period| period.weekdays(this.some_of(&WEEKDAYS)));
        period = self.maybe(0.2, period, |this, period| period.times(this.some_of(&TIMES)));
        period = self.maybe(0.3, period, |this, period| period.before(this.pick(&TIMES)));
        self.maybe(0.3, period, |this, period| period.after(this.pick(&TIMES)))
    }

    /// `None` for a key that leagues without times have too.
    pub(super) fn timed_key(&mut self, rule: &Rule, key: &str) -> Option<Rule> {
        let share = match key {
            "minutes" if matches!(rule.kind, Kind::Rest | Kind::Apart) => 0.5,
            "minutes" => 1.0,
            "role" | "with" | "who" | "always" => 0.5,
            "each-time" | "each-court" | "times" | "courts" | "grounds" => 0.25,
            "each-ground" if rule.kind == Kind::Games => 0.15,
            "per" if self.is_timed && self.chance(0.5) => 0.8,
            _ => return None,
        };
        let rule = rule.clone();
        if !self.is_timed || !self.chance(share) {
            return Some(rule);
        }
        Some(match key {
            "minutes" => rule.minutes(self.pick(&[0, 30, 60, 200, 1500])),
            "role" => rule.role(self.pick(&["Plate", "Base"])),
            "with" => rule.with(self.some("R", self.referees)),
            "who" => rule.who(self.pick(&[People::Teams, People::Referees])),
            "each-time" => rule.each_time(true),
            "each-court" => rule.each_court(true),
            "each-ground" => rule.each_ground(true),
            "times" => rule.times(self.some_of(&["10:00", "11:00..", "..11:00"])),
            "courts" => rule.courts(self.some_of(&["1", "2"])),
            "grounds" => rule.grounds(self.some_of(&GROUNDS)),
            "always" => rule.always(true),
            _ => rule.per(Per::Day),
        })
    }
}

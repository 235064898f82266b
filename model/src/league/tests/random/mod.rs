//! Random leagues that use every key.

mod calendar;
mod mishaps;
mod timed;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::league::Objective::*;
use crate::league::Order::*;
use crate::league::{
    City, Dates, Decided, League, LeagueBuilder, MatchLevel, Order, Per, Referee, Role, Rule,
    RuleKind as Kind, Season, Team, Unavailable, Venue,
};
use crate::limits::{AMOUNT, MEASURE};
pub(crate) use calendar::{calendar_league, league_under_way};
pub(crate) use mishaps::with_mishaps;
pub(crate) use timed::timed_league;

/// The teams of each division, legs, spare rounds, orders, referees and the size of a crew.
type Shape = (&'static [usize], usize, usize, &'static [Order], usize, usize);

const MIRRORS: &[Order] = &[Mirrored, English, French, Inverted];

/// Each has a few thousand schedules at most.
const TINY: &[Shape] = &[
    (&[3], 1, 0, &[Free, Phased], 3, 1),
    (&[3], 1, 0, &[Phased], 2, 2),
    (&[3], 1, 1, &[Free], 2, 1),
    (&[3], 2, 0, &[Free, Phased], 0, 0),
    (&[3], 2, 0, MIRRORS, 1, 1),
    (&[3], 3, 0, MIRRORS, 0, 0),
    (&[4], 1, 0, &[Phased], 0, 0),
    (&[4], 2, 0, MIRRORS, 0, 0),
    (&[4], 3, 0, MIRRORS, 0, 0),
    (&[2], 3, 1, &[Free, Phased], 3, 1),
    (&[2], 3, 0, &[Free, Phased, Mirrored], 3, 2),
    (&[2], 4, 2, &[Free, Phased], 2, 1),
    (&[2, 2], 2, 0, &[Free, Mirrored], 3, 1),
    (&[3, 2], 1, 0, &[Phased], 2, 1),
];

const REFEREED: &[Shape] = &[
    (&[3], 1, 1, &[Free], 2, 1),
    (&[2], 1, 2, &[Free], 3, 2),
    (&[2], 2, 2, &[Free, Phased, Mirrored], 3, 1),
    (&[2], 2, 4, &[Free, Mirrored], 3, 2),
    (&[2], 3, 2, &[Free, Phased], 3, 1),
    (&[2, 2], 2, 2, &[Mirrored], 3, 1),
];

const LARGER: &[Shape] = &[
    (&[4], 3, 2, &[Free, Phased], 5, 2),
    (&[5], 2, 0, &[Phased, English], 7, 3),
    (&[6], 2, 0, MIRRORS, 5, 1),
    (&[4, 3, 2], 2, 2, &[Phased, French], 9, 2),
];

const KINDS: &[Kind] = &[
    Kind::Games,
    Kind::Matches,
    Kind::MaxRun,
    Kind::Breaks,
    Kind::OppositeVenues,
    Kind::SameVenues,
    Kind::VenueBlocks,
    Kind::NoTrip,
    Kind::Separation,
    Kind::HomeBalance,
    Kind::Duties,
    Kind::Duties,
    Kind::DailyDuties,
    Kind::NoReturnMatch,
    Kind::Qualified,
    Kind::EvenDuties,
    Kind::EvenTravel,
    Kind::FairDuties,
    Kind::Apart,
    Kind::Together,
    Kind::Rest,
];

pub(crate) type Random = Xoshiro256PlusPlus;

pub(crate) fn tiny_league(seed: u64) -> LeagueBuilder {
    Generator::league(seed, TINY, 0.6, false)
}

/// Most of its rules are soft, so that a random schedule is often valid.
pub(crate) fn larger_league(seed: u64) -> LeagueBuilder {
    Generator::league(seed, LARGER, 0.1, false)
}

/// A tiny league with weights, penalties, levels, distances and minimums up to their limits.
pub(crate) fn costly_league(seed: u64) -> LeagueBuilder {
    Generator::league(seed, TINY, 0.2, true)
}

/// A tiny league with crews, with room to move a match, and with few hard rules.
pub(crate) fn refereed_league(seed: u64) -> LeagueBuilder {
    Generator::league(seed, REFEREED, 0.0, false)
}

struct Generator {
    random: Random,
    teams: usize,
    referees: usize,
    rounds: usize,
    hard_share: f64,
    /// Whether some numbers are drawn up to their limits.
    is_costly: bool,
    is_timed: bool,
}

impl Generator {
    fn league(seed: u64, shapes: &[Shape], hard_share: f64, is_costly: bool) -> LeagueBuilder {
        let mut random = Random::seed_from_u64(seed);
        let shape = *shapes.choose(&mut random).unwrap();
        let mut generator = Self {
            random,
            teams: shape.0.iter().sum(),
            referees: shape.4,
            rounds: 0,
            hard_share,
            is_costly,
            is_timed: false,
        };
        let mut league = generator.members(shape);
        generator.rounds = league.clone().build().unwrap().rounds();
        league = generator.fixture(league, shape);
        generator.rounds = league.clone().build().unwrap().rounds();
        for objective in [
            QualityGap,
            RefereeTravel,
            RefereeJourneys,
            RefereeTour,
            TeamTravel,
            Breaks,
            CarryOver,
            DutySpread,
            TravelSpread,
        ] {
            if generator.chance(0.25) {
                league =
                    league.minimise(objective, generator.number(&[1.0, 3.0, 100.0], AMOUNT) as u64);
            }
        }
        for _ in 0..generator.below(3).saturating_sub(1) * 2 {
            league = league.unavailable(generator.absence());
        }
        for _ in 0..=generator.below(5) {
            // A rule that this league cannot take, such as one by dates with no round, is passed over.
            let kind = generator.pick(KINDS);
            let with_rule = league.clone().rule(generator.rule(kind));
            league = if with_rule.clone().build().is_ok() { with_rule } else { league };
        }
        league
    }

    fn below(&mut self, end: usize) -> usize {
        self.random.random_range(0..end)
    }

    fn chance(&mut self, share: f64) -> bool {
        self.random.random_bool(share)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *items.choose(&mut self.random).unwrap()
    }

    /// `usual`, or in a costly league often the limit, or a number of any size below it.
    fn number(&mut self, usual: &[f64], limit: usize) -> f64 {
        let limit = limit as f64;
        match if self.is_costly { self.below(6) } else { 0 } {
            0..3 => self.pick(usual),
            3 => limit - self.pick(&[0.0, 0.0, 0.01]),
            _ => (100.0 * limit.powf(self.random.random())).floor() / 100.0,
        }
    }

    fn some(&mut self, prefix: &str, count: usize) -> Vec<String> {
        (0..count).filter(|_| self.chance(0.6)).map(|number| format!("{prefix}{number}")).collect()
    }

    fn some_rounds(&mut self) -> Vec<usize> {
        (1..=self.rounds).filter(|_| self.chance(0.6)).collect()
    }

    fn day(&mut self) -> String {
        format!("2027-03-{:02}", 1 + self.below(2 * self.rounds.min(15)))
    }

    fn members(
        &mut self,
        (divisions, legs, spare, orders, referees, crew): Shape,
    ) -> LeagueBuilder {
        let mut league = League::builder()
            .distance(["C0", "C1"], self.number(&[12.25], MEASURE))
            .match_level(["T0", "T1"], 2.5);
        for city in 0..4 {
            league = league.city(
                City::new(format!("C{city}")).lat(self.below(9) as f64).lon(self.below(9) as f64),
            );
        }
        let members =
            divisions.iter().enumerate().flat_map(|(division, &teams)| vec![division; teams]);
        for (number, division) in members.enumerate() {
            let team = Team::new(format!("T{number}"))
                .city(format!("C{}", self.below(4)))
                .level(self.number(&[1.0, 2.0, 2.75], MEASURE));
            let team =
                if divisions.len() > 1 { team.division(format!("D{division}")) } else { team };
            league = league.team(if self.chance(0.2) { team.ground("Park") } else { team });
        }
        for number in 0..referees {
            let referee = Referee::new(format!("R{number}")).city(format!("C{}", self.below(4)));
            league = league.referee(referee.quality(self.number(&[1.5, 2.0, 3.0, 3.0], MEASURE)));
        }
        let level = self.pick(&[MatchLevel::Max, MatchLevel::Mean]);
        let mut season = Season::new()
            .legs(legs)
            .spare_rounds(spare)
            .order(self.pick(orders))
            .match_level(level)
            .referees_per_match(crew);
        if crew > 1 && self.chance(0.5) {
            let second = Role::new("Assistant").count(crew - 1).referees(self.some("R", referees));
            season = season.roles([Role::new("Referee").min_quality(2), second]);
        }
        league.season(season).dates(Dates::new().start("2027-03-01").interval(2))
    }

    fn fixture(
        &mut self,
        mut league: LeagueBuilder,
        (divisions, _, _, _, referees, crew): Shape,
    ) -> LeagueBuilder {
        let is_listed = self.chance(0.12);
        if is_listed {
            let season =
                Season::new().round_robin(false).referees_per_match(crew.min(1)).spare_rounds(1);
            (league, self.rounds) = (league.season(season), 3);
        }
        let teams = if is_listed { self.teams } else { divisions[0] };
        for _ in 0..if is_listed { 4 } else { self.pick(&[0, 0, 0, 1, 2]) } {
            let (home, step) = (self.below(teams), 1 + self.below(teams - 1));
            let mut decided =
                Decided::new(format!("T{home}"), format!("T{}", (home + step) % teams));
            if !is_listed || self.chance(0.4) {
                decided = decided.round(1 + self.below(self.rounds));
                if crew > 0 && self.chance(0.4) {
                    decided = decided.referees([format!("R{}", self.below(referees))]);
                }
                if self.chance(0.7) {
                    decided = decided.date(self.pick(&["2027-03-02", "2027-03-03"]));
                }
            }
            league = league.decided(decided);
        }
        league
    }

    fn absence(&mut self) -> Unavailable {
        let team = format!("T{}", self.below(self.teams));
        let who = match self.below(4) {
            0 => Unavailable::new().team(team),
            1 | 2 if self.referees > 0 => {
                Unavailable::new().referee(format!("R{}", self.below(self.referees)))
            }
            _ => Unavailable::new().ground(team),
        };
        let when = if self.chance(0.5) {
            who.rounds([1 + self.below(self.rounds)])
        } else {
            who.dates([self.day()])
        };
        if self.chance(self.hard_share) { when } else { when.penalty(self.number(&[7.0], AMOUNT)) }
    }

    fn rule(&mut self, kind: Kind) -> Rule {
        let mut rule = kind.keys().iter().fold(Rule::new(kind), |rule, key| self.key(rule, key));
        if matches!(kind, Kind::OppositeVenues | Kind::SameVenues) {
            rule = rule.teams(["T0".to_owned(), format!("T{}", self.teams - 1)]);
        }
        if self.chance(self.hard_share) {
            rule
        } else {
            rule.penalty(self.number(&[0.0, 0.25, 1.0, 50.0], AMOUNT))
        }
    }

    fn key(&mut self, rule: Rule, key: &str) -> Rule {
        if let Some(rule) = self.timed_key(&rule, key) {
            return rule;
        }
        let share = match key {
            "min" | "max" if rule.always.is_some() => 0.0,
            "from" | "to" | "blocks" => 1.0,
            "max" => 0.8,
            "min" if rule.kind == Kind::Separation && rule.days.is_some() => 0.0,
            "days" if rule.kind == Kind::Rest => f64::from(rule.minutes.is_none()),
            "days" if rule.kind == Kind::Separation => 0.4,
            "days" | "weekdays" | "stages" => 0.12,
            "against" | "home" | "away" => 0.15,
            "min" if matches!(rule.kind, Kind::Separation | Kind::RoundsOff) => 1.0,
            "teams" | "referees" | "rounds" | "window" if self.is_timed => 0.15,
            "dates" | "between" => 0.1,
            _ => 0.35,
        };
        if !self.chance(share) {
            return rule;
        }
        let teams = self.some("T", self.teams);
        match key {
            "teams" => rule.teams(teams),
            "against" => rule.against(teams),
            "home" => rule.home(teams),
            "away" => rule.away(teams),
            "between" => rule.between(teams),
            "from" => rule.from(teams),
            "to" => rule.to(teams),
            "referees" => rule.referees(self.some("R", self.referees)),
            "venue" => rule.venue(self.pick(&[Venue::Home, Venue::Away, Venue::Any])),
            "each-team" => rule.each_team(true),
            "each-ground" => rule.each_ground(true),
            "rounds" => rule.rounds(self.some_rounds()),
            "dates" => rule.dates([format!("2027-03-01..{}", self.day())]),
            "per" => rule.per(self.pick(&[Per::Leg, Per::Round])),
            "window" => rule.window(1 + self.below(3)),
            "blocks" => rule.blocks([self.some_rounds(), self.some_rounds()]),
            "days" => rule.days(1 + self.below(4)),
            "weekdays" => rule.weekdays(self.some_of(&timed::WEEKDAYS)),
            "stages" => rule.stages(self.some_of(&["D0", "D1", "crossover", "knockout"])),
            "slack" => rule.slack(self.pick(&[0.0, 0.5, 0.75])),
            "min" => rule.min(self.number(&[0.0, 1.0, 1.0, 2.0], AMOUNT) as usize),
            "max" if rule.kind == Kind::EvenTravel => rule.max(self.below(1500)),
            "max" => rule.max(self.pick(&[0, 1, 1, 1, 2, 2, 3])),
            _ => unreachable!("`{key}` is a key that no random league uses"),
        }
    }
}

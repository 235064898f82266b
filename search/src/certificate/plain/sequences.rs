//! Rules on a team's games in order, byes skipped, as the automata of Pesant (2004) unrolled: each
//! round has the variables of a state, which a bye leaves as they were.

use matchday_core::{Cost, Lit};

use super::{PlainModel, ones};
use crate::grid::has;
use crate::problem::{Limits, Pair, Round, Team, Venue};

impl PlainModel<'_> {
    fn plays(&self, team: Team, round: Round) -> Lit {
        self.team_rounds[team][round].plays.lit
    }

    pub(super) fn at_venue(&self, team: Team, round: Round, venue: Venue) -> Lit {
        let entry = &self.team_rounds[team][round];
        match venue {
            Venue::Home => entry.home.lit,
            Venue::Away => entry.away.lit,
            Venue::Any => entry.plays.lit,
        }
    }

    /// A state after the round: `then` if the team plays, and else what it `was`.
    pub(super) fn after(&mut self, team: Team, round: Round, then: Lit, was: Lit) -> Lit {
        self.choose([self.plays(team, round), then, was], None)
    }

    /// Whether the team's match of the round is one of `pairs`.
    pub(super) fn plays_one_of(&mut self, team: Team, round: Round, pairs: &[Pair]) -> Lit {
        let cells = self.team_rounds[team][round].cells.iter().map(|&cell| &self.cells[cell]);
        let own = cells.filter(|cell| has(pairs, &cell.pair));
        self.total(own.map(|cell| cell.played).collect(), None).lit
    }

    /// By round, whether the team has a break at `venue`.
    pub(super) fn breaks_at(&mut self, team: Team, venue: Venue) -> Vec<Lit> {
        let (mut was_home, mut was_away, mut breaks) = (Lit::FALSE, Lit::FALSE, Vec::new());
        for round in 0..self.problem.rounds {
            let [home, away, plays] =
                [Venue::Home, Venue::Away, Venue::Any].map(|v| self.at_venue(team, round, v));
            let (t, r) = (team + 1, round + 1);
            breaks.push(match venue {
                Venue::Home => {
                    self.all_named(&[was_home, home], Some(format_args!("t{t}_home_break_r{r}")))
                }
                Venue::Away => {
                    self.all_named(&[was_away, away], Some(format_args!("t{t}_away_break_r{r}")))
                }
                Venue::Any => {
                    let name = format_args!("t{t}_break_r{r}");
                    let repeats = self.choose(
                        [home, was_home, was_away],
                        Some(name).filter(|_| plays == Lit::TRUE),
                    );
                    self.all_named(&[plays, repeats], Some(name))
                }
            });
            was_home = self.after(team, round, home, was_home);
            was_away = self.after(team, round, away, was_away);
        }
        if venue == Venue::Any {
            self.breaks.insert(team, breaks.clone());
        }
        breaks
    }

    pub(super) fn game_windows(
        &mut self,
        (team, pairs, length): (Team, &[Pair], usize),
        limits: Limits,
        penalty: Option<Cost>,
    ) -> Option<()> {
        // For each of the latest games, the last first: whether there is one, and whether it counts.
        let mut latest = vec![[Lit::FALSE; 2]; length.min(self.problem.rounds + 1) - 1];
        for round in 0..self.problem.rounds {
            let counts = self.plays_one_of(team, round, pairs);
            let is_full = latest.last().map_or(Lit::TRUE, |game| game[0]);
            let ends_window = self.all(&[self.plays(team, round), is_full]);
            let window = latest.iter().map(|game| game[1]).chain([counts]);
            let window: Vec<Lit> = window.map(|counts| self.all(&[counts, ends_window])).collect();
            self.limit_if(ends_window, &ones(window), limits, penalty);
            for age in (0..latest.len()).rev() {
                let shifted = if age == 0 { [Lit::TRUE, counts] } else { latest[age - 1] };
                latest[age] =
                    [0, 1].map(|at| self.after(team, round, shifted[at], latest[age][at]));
            }
            self.may_go_on()?;
        }
        Some(())
    }

    pub(super) fn break_run(
        &mut self,
        team: Team,
        rounds: &[Round],
        max: usize,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let highest =
            self.problem.rounds.min(penalty.map_or(max.saturating_add(1), |_| usize::MAX));
        // By value: whether the counter is at least that, and the breaks that take it there.
        let (mut counter, mut climbs) =
            (vec![Lit::FALSE; highest + 1], vec![Vec::new(); highest + 1]);
        let mut has_started = Lit::FALSE;
        counter[0] = Lit::TRUE;
        for (round, is_break) in self.breaks_at(team, Venue::Any).into_iter().enumerate() {
            for value in (1..=highest).rev() {
                let climb = self.all(&[is_break, counter[value - 1]]);
                let after_game =
                    self.any(vec![climb, if value == 1 { !has_started } else { Lit::FALSE }]);
                counter[value] = self.after(team, round, after_game, counter[value]);
                climbs[value].extend(has(rounds, &round).then_some(climb));
            }
            has_started = self.after(team, round, Lit::TRUE, has_started);
            self.may_go_on()?;
        }
        for (value, climbs) in climbs.into_iter().enumerate().skip(max.saturating_add(1)) {
            let (reached, units) =
                (self.any(climbs), if value == max + 1 { value as Cost } else { 1 });
            self.not_above_zero(vec![vec![(units, reached)]], penalty);
        }
        Some(())
    }

    pub(super) fn separation(
        &mut self,
        teams: [Team; 2],
        min: usize,
        penalty: Option<Cost>,
    ) -> Option<()> {
        let meets: Vec<Lit> =
            (0..self.problem.rounds).map(|round| self.meets(teams, round)).collect();
        if penalty.is_none() {
            let windows = meets.windows(min.saturating_add(1).min(meets.len()).max(1));
            windows.for_each(|window| self.limit(&ones(window.to_vec()), Limits::at_most(1), None));
            return Some(());
        }
        let is_theirs =
            |meeting: &&super::Meeting| teams.iter().all(|team| meeting.teams.contains(team));
        let games = self.meetings.iter().find(is_theirs).map_or(0, |meeting| meeting.games);
        for (round, &first) in meets.iter().enumerate().filter(|_| games > 1) {
            let mut nothing_since = vec![first];
            for (between, &second) in meets[round + 1..].iter().enumerate().take(min) {
                let is_next = self.all(&[&nothing_since[..], &[second]].concat());
                self.not_above_zero(vec![vec![((min - between) as Cost, is_next)]], penalty);
                nothing_since.extend((games > 2).then_some(!second));
            }
            self.may_go_on()?;
        }
        Some(())
    }
}

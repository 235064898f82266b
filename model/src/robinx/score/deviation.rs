//! The deviation of each class of constraint.

use super::{Deviations, Season};
use crate::Error;
use crate::robinx::rule::{Bounds, Class, Games, Set, Side, list};
use matchday_search::problem::{Placed, Round, Team};

impl<'a> Season<'a> {
    pub fn deviation(&self, class: &Class) -> Result<Deviations, Error> {
        let mut deviations = Deviations::default();
        let out = &mut deviations;
        match class {
            Class::Unscheduled | Class::Unscored => {}
            Class::TeamGames { games, slots, each_opponent, bounds } => {
                self.team_games(out, games, slots, *each_opponent, *bounds);
            }
            Class::Windows { games, length, of_games, bounds } => {
                self.windows(out, games, *length, *of_games, *bounds);
            }
            Class::GroupGames { games, slots, each_slot, bounds } => {
                let (teams, slots) = (list(&games.teams), list(slots));
                let spans = if *each_slot { slots.chunks(1).collect() } else { vec![&slots[..]] };
                for span in spans {
                    let count = self.games_in(span).filter(|game| games.includes(game)).count();
                    self.charge(out, bounds.far(count), (&teams, span), || bounds.words(count));
                }
            }
            Class::Meetings { meetings, slots, bounds } => {
                let slots = list(slots);
                let listed = |game: &&Placed| meetings.binary_search(&game.pair()).is_ok();
                let count = self.games_in(&slots).filter(listed).count();
                let teams = list(&meetings.iter().flat_map(|&(a, b)| [a, b]).collect());
                self.charge(out, bounds.far(count), (&teams, &slots), || bounds.words(count));
            }
            Class::Conditional { when, then, required } => {
                let first = |(games, slots): &(Games, Set)| {
                    self.games.iter().find(|game| slots[game.round] && games.includes(game))
                };
                if let Some(game) = first(when).filter(|_| first(then).is_some() != *required) {
                    let fault = if *required { "requires is not" } else { "rules out is" };
                    let fault = || format!("a game that this one {fault} played");
                    self.charge(out, 1, (&[game.home, game.away], &[game.round]), fault);
                }
            }
            Class::Breaks { teams, slots, side, each_team, bounds } => {
                let (teams, span) = (list(teams), list(slots));
                let groups = if *each_team { teams.chunks(1).collect() } else { vec![&teams[..]] };
                let breaks = |&team: &Team| {
                    self.breaks(team).filter(|g| slots[g.round] && side.fits(team, g)).count()
                };
                for group in groups {
                    let count = group.iter().map(breaks).sum();
                    let fault = || format!("breaks: {count}, {}", bounds.wanted());
                    self.charge(out, bounds.out(count), (group, &span), fault);
                }
            }
            Class::BreakRuns { teams, slots, max } => {
                for team in teams.ones() {
                    let run = self.longest_run(team, slots);
                    let fault =
                        || format!("a run of breaks that counts {run}, at most {max} wanted");
                    self.charge(out, if run > *max { run } else { 0 }, (&[team], &[]), fault);
                }
            }
            Class::Balance { teams, slots, side, max } => {
                self.balance(out, teams, slots, *side, *max)
            }
            Class::Budget { slots, max } => {
                let slots = list(slots);
                let cost = self.games_in(&slots).map(|g| self.cost(g)).sum::<Result<i64, _>>()?;
                let fault = || format!("games cost {cost}, at most {max} wanted");
                self.charge(out, cost - max, (&[], &slots), fault);
            }
            Class::Separation { teams, min } => {
                for (i, j) in unordered_pairs(teams) {
                    let slots: Vec<Round> = self.meetings(i, j).map(|game| game.round).collect();
                    for two in slots.windows(2) {
                        let gap = (two[1] - two[0]) as i64 - 1;
                        let fault = || format!("slots in between: {gap}, at least {min} wanted");
                        self.charge(out, min - gap, (&[i, j], two), fault);
                    }
                }
            }
            Class::SameOpponents { teams, slot_pairs } => {
                for (i, j) in unordered_pairs(teams) {
                    let met_in = |slot| self.meetings(i, j).filter(|g| g.round == slot).count();
                    for &(a, b) in slot_pairs.iter().filter(|&&(a, b)| met_in(a) != met_in(b)) {
                        let fault = || "they meet in only one of the two".to_owned();
                        self.charge(out, 1, (&[i, j], &[a, b]), fault);
                    }
                }
            }
        }
        Ok(deviations)
    }

    pub fn meetings(&self, i: Team, j: Team) -> impl Iterator<Item = &'a Placed> {
        self.sequences[i].iter().copied().filter(move |game| game.opponent_of(i) == j)
    }

    fn games_in(&self, slots: &[Round]) -> impl Iterator<Item = &'a Placed> {
        slots.iter().flat_map(|&slot| {
            let from = self.games.partition_point(|game| game.round < slot);
            self.games[from..].iter().take_while(move |game| game.round == slot)
        })
    }

    fn team_games(
        &self,
        out: &mut Deviations,
        games: &Games,
        slots: &Set,
        each: bool,
        bounds: Bounds,
    ) {
        let span = list(slots);
        for team in games.teams.ones() {
            let counted = |game: &&&Placed| slots[game.round] && games.counts_for(team, game);
            let played: Vec<&&Placed> = self.sequences[team].iter().filter(counted).collect();
            if !each {
                let count = played.len();
                self.charge(out, bounds.out(count), (&[team], &span), || bounds.words(count));
                continue;
            }
            for other in games.opponents.ones().filter(|&other| other != team) {
                let count = played.iter().filter(|game| game.opponent_of(team) == other).count();
                self.charge(out, bounds.out(count), (&[team, other], &span), || {
                    bounds.words(count)
                });
            }
        }
    }

    fn windows(
        &self,
        out: &mut Deviations,
        games: &Games,
        length: usize,
        own: bool,
        bounds: Bounds,
    ) {
        for team in games.teams.ones() {
            let sequence = &self.sequences[team];
            let slots: Vec<Round> = match own {
                true => sequence.iter().map(|game| game.round).collect(),
                false => (0..self.instance.slots).collect(),
            };
            let mut counts = vec![0; slots.len()];
            for (position, game) in sequence.iter().enumerate() {
                let place = if own { position } else { game.round };
                counts[place] += usize::from(games.counts_for(team, game));
            }
            for (span, counts) in slots.windows(length).zip(counts.windows(length)) {
                let count = counts.iter().sum();
                self.charge(out, bounds.out(count), (&[team], span), || bounds.words(count));
            }
        }
    }

    fn longest_run(&self, team: Team, slots: &Set) -> i64 {
        let mut longest = 0;
        let runs = self.sequences[team].chunk_by(|a, b| (a.home == team) == (b.home == team));
        for (number, run) in runs.enumerate() {
            // The validator's counter starts the first run at 1, and every other at 0.
            let counters = run.iter().zip(i64::from(number == 0)..).skip(1);
            let in_slots = counters.filter(|(game, _)| slots[game.round]);
            longest = in_slots.fold(longest, |longest, (_, counter)| longest.max(counter));
        }
        longest
    }

    fn balance(&self, out: &mut Deviations, teams: &Set, slots: &Set, side: Side, max: i64) {
        let totals = |team: Team| -> Vec<usize> {
            let games = self.sequences[team].iter().filter(|game| side.fits(team, game));
            let played: Vec<Round> = games.map(|game| game.round).collect();
            slots.ones().map(|slot| played.partition_point(|&round| round <= slot)).collect()
        };
        let totals: Vec<Vec<usize>> = (0..teams.len()).map(totals).collect();
        for (i, j) in unordered_pairs(teams) {
            let gaps = totals[i].iter().zip(&totals[j]).map(|(a, b)| a.abs_diff(*b) as i64);
            let (gap, slot) = gaps.zip(slots.ones()).max().unzip();
            let gap = gap.unwrap_or(0);
            let fault = || format!("games so far differ by {gap}, at most {max} wanted");
            self.charge(out, gap - max, (&[i, j], slot.as_slice()), fault);
        }
    }
}

impl Side {
    fn fits(self, team: Team, game: &Placed) -> bool {
        (self != Self::Away && game.home == team) || (self != Self::Home && game.away == team)
    }
}

impl Games {
    fn counts_for(&self, team: Team, game: &Placed) -> bool {
        self.teams[team] && self.side.fits(team, game) && self.opponents[game.opponent_of(team)]
    }

    fn includes(&self, game: &Placed) -> bool {
        self.counts_for(game.home, game) || self.counts_for(game.away, game)
    }
}

impl Bounds {
    fn out(self, count: usize) -> i64 {
        (count as i64 - self.max).max(0) + (self.min - count as i64).max(0)
    }

    fn far(self, count: usize) -> i64 {
        (count as i64 - self.max).max(self.min - count as i64)
    }

    fn words(self, count: usize) -> String {
        format!("games that count: {count}, {}", self.wanted())
    }

    fn wanted(self) -> String {
        match self {
            Self { min, max } if min == max => format!("{max} wanted"),
            Self { min: ..=0, max } => format!("at most {max} wanted"),
            Self { min, max } => format!("{min} to {max} wanted"),
        }
    }
}

fn unordered_pairs(teams: &Set) -> impl Iterator<Item = (Team, Team)> {
    teams.ones().flat_map(|j| teams.ones().take_while(move |&i| i < j).map(move |i| (i, j)))
}

//! The fewest rounds in which a new league can be played.

use std::collections::BTreeMap;

use jiff::civil::Weekday;

use crate::league::{Division, League, Team};
use crate::text::clock;
use crate::text::words::count;

/// The size of a new league.
pub(super) struct Size {
    /// The number of teams in each division.
    pub divisions: BTreeMap<Option<String>, usize>,
    pub referees: usize,
    pub legs: usize,
}

/// Something scarce, because of which teams must rest in turn.
pub(super) struct Squeeze {
    /// The rounds that each leg then needs, in every division.
    pub leg: usize,
    pub cause: String,
}

/// The rounds of one round robin.
pub(super) fn leg_of(teams: usize) -> usize {
    (teams + teams % 2).saturating_sub(1)
}

impl Size {
    pub fn smallest(&self) -> usize {
        self.divisions.values().copied().min().unwrap_or(0)
    }

    pub fn largest(&self) -> usize {
        self.divisions.values().copied().max().unwrap_or(0)
    }

    pub fn matches_a_round(&self) -> usize {
        self.divisions.values().map(|teams| teams / 2).sum()
    }

    /// Whether a ground is shared by divisions whose legs differ in length.
    pub fn ties_unequal_divisions(&self, teams: &[Team]) -> bool {
        let mut legs = BTreeMap::new();
        teams.iter().filter(|team| team.ground.is_some()).any(|team| {
            let leg = leg_of(self.divisions[&team.division]);
            *legs.entry(&team.ground).or_insert(leg) != leg
        })
    }

    /// What follows if a round holds only `room` matches, for want of `scarce`.
    pub fn with_room(&self, room: usize, scarce: &str) -> Option<Squeeze> {
        let matches: usize = self.divisions.values().map(|n| n * n.saturating_sub(1) / 2).sum();
        (1..self.matches_a_round()).contains(&room).then(|| Squeeze {
            // The matches of a round robin can be spread evenly over any number of rounds that holds it.
            leg: matches.div_ceil(room).max(leg_of(self.largest())),
            cause: format!("the {scarce} allow only {} a round", count(room, "match")),
        })
    }

    /// What follows if a ground has more home games than rounds. Teams without a day host on `usual`.
    pub fn with_grounds(&self, teams: &[Team], usual: Option<Weekday>) -> Option<Squeeze> {
        let mut tenants: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for team in teams {
            let Some(ground) = &team.ground else { continue };
            let day = team.day.as_deref().and_then(clock::weekday).or(usual);
            let sizes = tenants.entry((ground, day.map(|day| day as i8))).or_default();
            sizes.push(self.divisions[&team.division]);
        }
        // Each team hosts half of its games, and has them all by the end of its own division.
        let hosted = |sizes: &[usize]| sizes.iter().map(|n| n - 1).sum::<usize>().div_ceil(2);
        tenants.values_mut().for_each(|sizes| sizes.sort_unstable());
        let is_crowded = |sizes: &[usize]| {
            (0..sizes.len()).any(|last| hosted(&sizes[..=last]) > leg_of(sizes[last]))
        };
        let ((ground, _), sizes) = tenants.iter().max_by_key(|(_, sizes)| hosted(sizes))?;
        tenants.values().any(|sizes| is_crowded(sizes)).then(|| Squeeze {
            leg: hosted(sizes).max(leg_of(self.largest())),
            cause: format!(
                "{} teams share {ground}, which stages one match a round unless `grounds` says otherwise",
                sizes.len()
            ),
        })
    }
}

impl Squeeze {
    fn spare_rounds(&self, teams: usize, size: &Size) -> usize {
        (self.leg - leg_of(teams)) * size.legs
    }

    /// The last lines of `[season]`, and the divisions that need more spare rounds to end with it.
    pub fn lines(&self, size: &Size) -> String {
        let spare = self.spare_rounds(size.largest(), size);
        let mut league = League::builder();
        for (name, &teams) in &size.divisions {
            let (name, own) = (name.clone().unwrap_or_default(), self.spare_rounds(teams, size));
            league.divisions.extend((own != spare).then(|| Division::new(name).spare_rounds(own)));
        }
        let divisions = match super::sections(&league) {
            text if text.is_empty() => text,
            text => {
                format!("\n# Smaller divisions rest more often, so that all end together.{text}")
            }
        };
        let cause = self.cause.replace(char::is_control, " ");
        format!("# Teams rest in turn, since {cause}.\nspare-rounds = {spare}\n{divisions}")
    }

    pub fn note(&self, size: &Size) -> String {
        let (cause, rounds) = (&self.cause, self.leg * size.legs);
        match self.spare_rounds(size.largest(), size) {
            0 => format!("{cause}, so every division runs to round {rounds}"),
            spare => format!("{cause}, so the season has {}", count(spare, "spare round")),
        }
    }

    /// Warns of a season whose end leaves it only `rounds`.
    pub fn too_short(&self, size: &Size, rounds: usize) -> Option<String> {
        let (cause, needed) = (&self.cause, self.leg * size.legs);
        (rounds < needed).then(|| {
            format!(
                "{cause}, so the season needs {needed} rounds, but it has {rounds}: give it a later \
                 `end` or more `weekdays` before solving"
            )
        })
    }
}

//! Times and places as slots, as in course timetabling (Schaerf, 1999): every match takes one of the
//! slots that its round offers it. Home nights offer one, and a central venue many, so no shape of
//! league needs a case of its own.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::{Cost, Pair, Referee, Round, Team};

pub type SlotId = usize;
pub type Role = usize;
/// A place for distances. Sites `0..teams` are the teams' own, and later ones are other places.
pub type Site = usize;
/// Sets of slots, each sorted and counted on its own. One rule shares them between its constraints.
pub type SlotSets = Arc<[Vec<SlotId>]>;
/// Each link has the slots of a first party and those of a second. Each list is sorted, and may be
/// empty.
pub type Links = Arc<[[Vec<SlotId>; 2]]>;

/// A problem with one of these gives each match a slot, and lists each crew in order of its places.
///
/// It bans nothing by itself: a slot may hold any number of matches, until a
/// [`ConstraintKind::Slots`](super::ConstraintKind::Slots) says otherwise.
#[derive(Clone, Debug, Default)]
pub struct Timetable {
    /// In order of round.
    pub slots: Vec<Slot>,
    /// By host and guest, as `host * teams + guest`: its place in `offers`. Any for pairs that are
    /// never played.
    pub offer_of: Vec<u32>,
    pub offers: Vec<Offer>,
    /// The matches that are offered other slots than their pair is.
    pub exceptions: BTreeMap<(Pair, Round), Vec<SlotId>>,
    /// The most matches that a referee works in a round; at least 1. It is 1 wherever
    /// [`Costs::referee_tour`](super::Costs::referee_tour) is set.
    pub duties_per_round: usize,
}

/// What the matches of some pairs are offered.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Offer {
    /// By round, sorted. Where it is empty the pairs cannot be played.
    pub slots: Vec<Vec<SlotId>>,
    /// The role of each place in a crew; empty if they have none. It is the same for both ways
    /// round of two teams.
    pub roles: Vec<Role>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    pub round: Round,
    pub moment: Moment,
    /// `None` if a match in this slot is at its host's own site.
    pub site: Option<Site>,
}

/// When and where somebody is. Their order is that of a person's day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment {
    pub day: i64,
    /// Minutes after midnight, if that is known.
    pub start: Option<Cost>,
    pub ground: usize,
    /// How long the match lasts.
    pub minutes: Cost,
}

/// Whose matches are counted. Each team, and each referee, has counts of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Who {
    /// One count, of all matches.
    Anyone,
    Teams(Vec<Team>),
    /// Their duties in the role, or else in any place.
    Referees(Vec<Referee>, Option<Role>),
    /// One count, of the referee's duties plus the team's games: a match that is both counts twice.
    Player(Referee, Team),
}

/// One side of some [`Links`]: a person's matches among some pairs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Party {
    pub person: Person,
    /// `None` is all.
    pub pairs: Option<Vec<Pair>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Person {
    /// Has every match.
    Anyone,
    Team(Team),
    /// Has the duties in the role, or else in any place.
    Referee(Referee, Option<Role>),
}

/// What is counted between two successive moments of one day. The break between them runs from the
/// end of the earlier to the start of the later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// 1 if the break is known, and shorter than this many minutes.
    Shorter(Cost),
    /// 1 if the break is known, and at least this long.
    AtLeast(Cost),
    /// The minutes of the break, if it is known and positive.
    Minutes,
    /// 1 if the ground changes.
    Move,
    /// 1 if the ground changes, and the break is known and shorter than this.
    QuickMove(Cost),
}

impl Timetable {
    pub fn offer(&self, (home, away): Pair) -> &Offer {
        &self.offers[self.offer_of[home * self.offer_of.len().isqrt() + away] as usize]
    }

    /// The slots that a match may take, sorted.
    pub fn offered(&self, pair: Pair, round: Round) -> &[SlotId] {
        self.exceptions.get(&(pair, round)).unwrap_or_else(|| &self.offer(pair).slots[round])
    }

    /// The roles of the first places in a crew of that size.
    pub fn roles(&self, pair: Pair, crew: usize) -> &[Role] {
        let roles = &self.offer(pair).roles;
        &roles[..roles.len().min(crew)]
    }

    pub fn slots_in(&self, round: Round) -> Range<SlotId> {
        let first = |round| self.slots.partition_point(|slot| slot.round < round);
        first(round)..first(round + 1)
    }

    /// The rounds of a sorted set of slots.
    pub fn rounds_of(&self, set: &[SlotId]) -> Vec<Round> {
        self.by_round(set).map(|(round, _)| round).collect()
    }

    /// A sorted set of slots, round by round.
    pub fn by_round<'a>(&self, set: &'a [SlotId]) -> impl Iterator<Item = (Round, &'a [SlotId])> {
        let round = |slot: SlotId| self.slots[slot].round;
        set.chunk_by(move |&a, &b| round(a) == round(b)).map(move |slots| (round(slots[0]), slots))
    }

    /// The slots of a round that have each site, sorted.
    pub(crate) fn by_site(&self, round: Round) -> BTreeMap<Option<Site>, Vec<SlotId>> {
        let mut by_site = BTreeMap::<_, Vec<SlotId>>::new();
        for slot in self.slots_in(round) {
            by_site.entry(self.slots[slot].site).or_default().push(slot);
        }
        by_site
    }

    /// The slots of each day, sorted.
    pub fn days(&self) -> Vec<Vec<SlotId>> {
        let mut days: Vec<i64> = self.slots.iter().map(|slot| slot.moment.day).collect();
        days.sort_unstable();
        days.dedup();
        let mut slots = vec![Vec::new(); days.len()];
        for (id, slot) in self.slots.iter().enumerate() {
            slots[days.partition_point(|&day| day < slot.moment.day)].push(id);
        }
        slots
    }
}

impl Slot {
    /// Where a match of this host is.
    #[inline]
    pub fn site_for(&self, host: Team) -> Site {
        self.site.unwrap_or(host)
    }
}

impl Moment {
    /// Minutes after midnight, if the start is known.
    #[inline]
    pub fn end(self) -> Option<Cost> {
        self.start.map(|start| start + self.minutes)
    }
}

impl Party {
    /// The one count that has the person's matches.
    pub fn who(&self) -> Who {
        match self.person {
            Person::Anyone => Who::Anyone,
            Person::Team(team) => Who::Teams(vec![team]),
            Person::Referee(referee, role) => Who::Referees(vec![referee], role),
        }
    }

    pub fn is_referee(&self) -> bool {
        matches!(self.person, Person::Referee(..))
    }
}

impl Gap {
    /// For two moments with `earlier < later`.
    pub fn units(self, earlier: Moment, later: Moment) -> Cost {
        if earlier.day != later.day {
            return 0;
        }
        let pause = later.start.zip(earlier.end()).map(|(start, end)| start - end);
        let moves = earlier.ground != later.ground;
        match self {
            Self::Shorter(least) => pause.is_some_and(|pause| pause < least).into(),
            Self::AtLeast(least) => pause.is_some_and(|pause| pause >= least).into(),
            Self::Minutes => pause.map_or(0, |pause| pause.max(0)),
            Self::Move => moves.into(),
            Self::QuickMove(least) => (moves && pause.is_some_and(|pause| pause < least)).into(),
        }
    }
}

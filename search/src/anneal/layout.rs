//! Implicit constraints, which no move may break and which so need no counting: the games to play,
//! phases, mirrors and decided matches.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bits::Bits;
use super::draft::Match;
use crate::problem::{ConstraintKind, Division, Pair, Problem, Round, Team};

pub(super) struct Layout<const W: usize> {
    pub teams: usize,
    pub rounds: usize,
    /// All of them.
    pub season: Bits<W>,
    /// The most places in crews that a round can fill.
    pub duties: usize,
    /// Whether games may be left out.
    pub optional: bool,
    pub mirrored: bool,
    /// How many matches a schedule must have, counting those for which [`Layout::is_due`] holds.
    pub due: usize,
    pub games_of: Vec<usize>,
    /// Those that can be played.
    pub pairs: Vec<Pair>,
    /// By team, how many of them it has at home, and away.
    pub pairs_by_venue: Vec<[usize; 2]>,
    /// The decided matches, each with whether its venue is decided too.
    pub pins: Vec<(Match, bool)>,
    quotas: Vec<Quota>,
    /// The first is for two teams that share no division.
    calendars: Vec<Vec<Date<W>>>,
}

/// The games of a host and a guest.
#[derive(Clone, Copy, Default)]
pub(super) struct Quota {
    /// At either venue.
    pub games: u16,
    /// The most that may be at this venue.
    pub hosted: u16,
    /// The most that may lie outside every phase.
    pub unphased: u16,
    pub crew: u16,
    calendar: u16,
}

impl Quota {
    pub fn phased(self) -> usize {
        (self.games - self.unphased).into()
    }
}

/// A round as the teams of one division see it.
pub(super) struct Date<const W: usize> {
    /// The rounds that mirrors tie to this one, each with whether its venues are swapped.
    pub images: Vec<(Round, bool)>,
    /// The rounds of its phase; empty if it is in none.
    pub phase: Bits<W>,
    /// The rounds that its matches can move to without upsetting phases or mirrors, itself too.
    pub zone: Bits<W>,
    pub zone_rounds: Arc<[Round]>,
    /// Whether it comes before all its images.
    pub leads: bool,
}

impl<const W: usize> Layout<W> {
    /// `None` if two teams have fewer games than phases, so that there is nothing to find.
    pub fn new(problem: &Problem) -> Option<Self> {
        let Problem { teams, rounds, referees, .. } = *problem;
        let mut quotas = vec![Quota::default(); teams * teams];
        let (mut games_of, mut pairs) = (vec![0; teams], Vec::new());
        let mut pairs_by_venue = vec![[0; 2]; teams];
        for game in &problem.games {
            for (home, away) in [(game.home, game.away), (game.away, game.home)] {
                let quota = &mut quotas[home * teams + away];
                quota.games = quota.games.checked_add(1)?;
                quota.unphased = quota.games;
                let can_host = game.either_venue || home == game.home;
                if can_host && quota.hosted == 0 {
                    pairs.push((home, away));
                    pairs_by_venue[home][0] += 1;
                    pairs_by_venue[away][1] += 1;
                }
                quota.hosted += u16::from(can_host);
                quota.crew = game.crew.try_into().ok()?;
                games_of[home] += 1;
            }
        }
        let mut calendars = vec![calendar(&Division::default(), rounds)];
        let mut phased = 0;
        for division in problem.divisions.iter().filter(|division| division.teams.len() > 1) {
            for &a in &division.teams {
                for &b in division.teams.iter().filter(|&&b| b != a) {
                    let quota = &mut quotas[a * teams + b];
                    quota.calendar = calendars.len().try_into().ok()?;
                    quota.unphased = quota.games.checked_sub(division.phases.len() as u16)?;
                    phased += division.phases.len();
                }
            }
            calendars.push(calendar(division, rounds));
        }
        let optional = problem.skip_cost.is_some();
        let due = if optional { phased / 2 } else { problem.games.len() };
        let pins = pins(problem);
        let mirrored = problem.divisions.iter().any(|division| !division.mirrors.is_empty());
        Some(Self {
            teams,
            rounds,
            season: Bits::before(rounds),
            duties: referees.saturating_mul(problem.duties_per_round()),
            optional,
            mirrored,
            due,
            games_of,
            pairs,
            pairs_by_venue,
            pins,
            quotas,
            calendars,
        })
    }

    #[inline]
    pub fn index(&self, (home, away): Pair) -> usize {
        home * self.teams + away
    }

    #[inline]
    pub fn quota(&self, pair: Pair) -> Quota {
        self.quotas[self.index(pair)]
    }

    #[inline]
    pub fn date(&self, pair: Pair, round: Round) -> &Date<W> {
        &self.calendars[usize::from(self.quota(pair).calendar)][round]
    }

    #[inline]
    pub fn is_due(&self, game: Match) -> bool {
        !self.optional || !self.date(game.pair(), game.round).phase.is_empty()
    }

    /// Whether the team has no byes.
    #[inline]
    pub fn always_plays(&self, team: Team) -> bool {
        self.games_of[team] == self.rounds
    }

    /// Those of `pairs` that can be played.
    pub fn playable(&self, pairs: &[Pair]) -> Vec<Pair> {
        pairs.iter().copied().filter(|&pair| self.quota(pair).hosted > 0).collect()
    }

    /// Those whom a team meets in phases.
    pub fn phased_opponents(&self, team: Team) -> impl Iterator<Item = Team> {
        (0..self.teams).filter(move |&other| self.quota((team, other)).phased() > 0)
    }

    pub fn opponents(&self, team: Team) -> impl Iterator<Item = Team> {
        (0..self.teams).filter(move |&other| self.quota((team, other)).games > 0)
    }
}

fn calendar<const W: usize>(division: &Division, rounds: usize) -> Vec<Date<W>> {
    let mut dates: Vec<Date<W>> = Vec::with_capacity(rounds);
    for (round, (images, zone_rounds)) in images_and_zones(division, rounds).into_iter().enumerate()
    {
        let phase = division.phases.iter().position(|phase| phase.contains(&round));
        let first = dates.get(zone_rounds[0]);
        dates.push(Date {
            leads: images.iter().all(|&(image, _)| image > round),
            images,
            phase: phase.map_or(Bits::EMPTY, |at| Bits::of(division.phases[at].clone())),
            zone: first.map_or_else(|| Bits::of(zone_rounds.iter().copied()), |first| first.zone),
            zone_rounds,
        });
    }
    dates
}

type Images = Vec<(Round, bool)>;

fn images_and_zones(division: &Division, rounds: usize) -> Vec<(Images, Arc<[Round]>)> {
    let mut next = vec![None; rounds];
    division.mirrors.iter().for_each(|&(earlier, later)| next[earlier] = Some(later));
    let mut images = vec![Vec::new(); rounds];
    // Matches can move between rounds whose chains of mirrors run through the same phases.
    let mut shapes: Vec<Option<(usize, Vec<Option<usize>>)>> = vec![None; rounds];
    let phase_of = |round: &Round| division.phases.iter().position(|phase| phase.contains(round));
    for leader in 0..rounds {
        if shapes[leader].is_some() {
            continue;
        }
        let chain: Vec<Round> = std::iter::successors(Some(leader), |&round| next[round]).collect();
        for (position, &round) in chain.iter().enumerate() {
            let others = (0..chain.len()).filter(|&other| other != position);
            images[round] = others.map(|at| (chain[at], (at + position) % 2 == 1)).collect();
            shapes[round] = Some((position, chain.iter().map(phase_of).collect()));
        }
    }
    let mut zones: BTreeMap<_, Vec<Round>> = BTreeMap::new();
    shapes
        .iter()
        .enumerate()
        .for_each(|(round, shape)| zones.entry(shape).or_default().push(round));
    let mut dates: Vec<_> = images.into_iter().map(|images| (images, Arc::default())).collect();
    for zone in zones.into_values().map(Arc::<[Round]>::from) {
        zone.iter().for_each(|&round| dates[round].1 = zone.clone());
    }
    dates
}

fn pins(problem: &Problem) -> Vec<(Match, bool)> {
    let mut pins = Vec::new();
    for constraint in problem.constraints.iter().filter(|constraint| constraint.is_hard()) {
        let (ConstraintKind::Matches { pairs, spans, limits }
        | ConstraintKind::Duties { pairs, spans, limits, .. }) = &constraint.kind
        else {
            continue;
        };
        if matches!(&constraint.kind, ConstraintKind::Duties { referees, .. } if referees.is_empty())
        {
            continue;
        }
        let (home, away) = match pairs[..] {
            [pair] => pair,
            [(a, b), reverse] if reverse == (b, a) => (a, b),
            _ => continue,
        };
        let rounds = spans.iter().filter(|span| span.len() == limits.min).flatten();
        pins.extend(rounds.map(|&round| (Match { round, home, away }, pairs.len() == 1)));
    }
    // Decided venues go first, so that an open one is not chosen against them.
    let (decided, open): (Vec<_>, Vec<_>) = pins.into_iter().partition(|pin| pin.1);
    [decided, open].concat()
}

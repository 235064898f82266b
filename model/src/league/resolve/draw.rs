//! Seasons that are not whole round robins: so many games each, crossovers, and pairs that never meet.

use std::collections::BTreeMap;

use super::Resolver;
use crate::league::meetings::{Draw, Share};
use crate::league::read::Location;
use crate::league::{League, Order, Season};
use crate::text::words::count;
use crate::{Error, limits};

/// A value of `games` or `crossover`, with its location.
pub(super) type Games<'a> = Option<(usize, Location<'a>)>;

/// By each round in which teams join, and then by division, the fewest rounds that the matches of the
/// teams so far need.
pub(super) type Lengths = BTreeMap<usize, Vec<usize>>;

/// A draw, and the teams that it has so far.
struct Drawing<'a> {
    league: &'a League,
    draw: Draw,
    teams: Vec<usize>,
}

impl Resolver<'_> {
    /// `games` is by division.
    pub(super) fn draw(
        &mut self,
        league: &League,
        season: &Season,
        games: &[Games<'_>],
    ) -> Result<(Draw, Lengths), Error> {
        let at = self.provenance.key("season");
        let crossover = season.crossover.filter(|&games| games > 0);
        let crossover = crossover.map(|games| (games, at.key("crossover")));
        let is_drawn = |team: usize| crossover.or(games[league.teams[team].division]).is_some();
        let (mut late, teams): (Vec<_>, _) =
            (0..league.known_teams).partition(|&team| is_drawn(team) && is_late(league, team));
        let mut drawing = Drawing { league, draw: Draw::default(), teams };
        for (index, names) in season.never_meet.iter().flatten().enumerate() {
            let at = at.key("never-meet").item(index);
            let teams = self.directory.select_teams(Some(names), at)?;
            if teams.len() < 2 {
                let error = at.error("each list in `never-meet` must select two teams or more");
                return Err(
                    error.with_help("write never-meet = [[\"Ash\", \"Elm\"], [\"A group\"]]")
                );
            }
            for (position, &a) in teams.iter().enumerate() {
                drawing.draw.never.extend(teams[position + 1..].iter().map(|&b| (a, b)));
            }
        }
        for (number, games) in games.iter().enumerate() {
            let Some((games, at)) = *games else { continue };
            let teams = drawing.teams_of(number);
            let places = games * teams.len();
            drawing.draw.inside.resize(league.teams.len(), None);
            for team in teams {
                drawing.share(team, true, [games - places % 2, games], at)?;
            }
            drawing.draw.totals.push((Some(number), places / 2));
            self.note_odd(places, at);
        }
        if let Some((games, at)) = crossover {
            self.crossover(&mut drawing, at.within(games, 0, limits::ROUNDS)?, at)?;
        }
        let mut lengths = Lengths::from([(0, drawing.fewest_rounds())]);
        late.sort_by_key(|&team| league.teams[team].joins);
        for together in late.chunk_by(|&a, &b| league.teams[a].joins == league.teams[b].joins) {
            for &team in together {
                let gone = self.gone_by(league.teams[team].joins).filter(|&other| other != team);
                drawing.draw.never.extend(gone.map(|other| (team.min(other), team.max(other))));
                drawing.admit(team, true, games[league.teams[team].division])?;
                drawing.admit(team, false, crossover)?;
                drawing.teams.push(team);
            }
            lengths.insert(league.teams[together[0]].joins, drawing.fewest_rounds());
        }
        Ok((drawing.draw, lengths))
    }

    fn crossover(
        &mut self,
        drawing: &mut Drawing<'_>,
        games: usize,
        at: Location<'_>,
    ) -> Result<(), Error> {
        let league = drawing.league;
        if league.divisions.len() < 2 {
            return Err(
                at.error("`crossover` games are between divisions, and the teams have one at most")
            );
        }
        let divisions = Vec::from_iter((0..league.divisions.len()).map(|it| drawing.teams_of(it)));
        let (teams, largest) = (drawing.teams.len(), divisions.iter().map(Vec::len).max());
        let largest = largest.unwrap_or(0);
        let is_lopsided = 2 * largest > teams;
        let matches = if is_lopsided { (teams - largest) * games } else { teams * games / 2 };
        drawing.draw.across.resize(league.teams.len(), None);
        for division in &divisions {
            let range = match is_lopsided {
                true if division.len() == largest => spread([matches; 2], largest),
                true => [games; 2],
                false => [games - teams * games % 2, games],
            };
            division.iter().try_for_each(|&team| drawing.share(team, false, range, at))?;
        }
        drawing.draw.totals.push((None, matches));
        if is_lopsided {
            self.warnings.push(at.warning(format!(
                "one division has {largest} of the {teams} teams, so they share {} and have fewer than {games} each",
                count(matches, "crossover game")
            )));
        } else {
            self.note_odd(teams * games, at);
        }
        Ok(())
    }

    fn note_odd(&mut self, places: usize, at: Location<'_>) {
        if places % 2 == 1 {
            let message = format!(
                "`{}` adds up to {places}, which is odd, so one team has a game fewer",
                at.name
            );
            self.warnings.push(at.warning(message));
        }
    }
}

/// Whether a team's division has begun without it.
fn is_late(league: &League, team: usize) -> bool {
    let own = &league.teams[team];
    let others = league.divisions[own.division].teams.iter();
    own.joins > 0 && others.filter(|&&other| league.teams[other].joins < own.joins).count() > 1
}

/// The fewest and the most of some games that each of so many opponents has.
fn spread([least, most]: [usize; 2], opponents: usize) -> [usize; 2] {
    [least / opponents, most.div_ceil(opponents)]
}

impl Drawing<'_> {
    fn teams_of(&self, division: usize) -> Vec<usize> {
        let teams = self.teams.iter().copied();
        teams.filter(|&team| self.league.teams[team].division == division).collect()
    }

    fn opponents(&self, team: usize, is_inside: bool) -> Vec<usize> {
        let may_meet = |&other: &usize| {
            self.league.is_inside((team, other)) == is_inside && self.draw.may_meet(team, other)
        };
        self.teams.iter().copied().filter(may_meet).collect()
    }

    fn shares(&mut self, is_inside: bool) -> &mut [Option<Share>] {
        if is_inside { &mut self.draw.inside } else { &mut self.draw.across }
    }

    fn share(
        &mut self,
        team: usize,
        is_inside: bool,
        games: [usize; 2],
        at: Location<'_>,
    ) -> Result<(), Error> {
        let opponents = self.opponents(team, is_inside).len();
        if opponents == 0 {
            let name = &self.league.teams[team].name;
            return Err(
                at.error(format!("`never-meet` leaves `{name}` nobody to meet in these games"))
            );
        }
        let arrival = if self.teams.contains(&team) { 0 } else { self.teams.len() };
        self.shares(is_inside)[team] =
            Some(Share { games, each: spread(games, opponents), arrival });
        Ok(())
    }

    /// The games of a team that joins are extra ones for its opponents, who keep all that they have.
    fn admit(&mut self, team: usize, is_inside: bool, games: Games<'_>) -> Result<(), Error> {
        let Some((games, at)) = games else { return Ok(()) };
        self.share(team, is_inside, [games; 2], at)?;
        let opponents = self.opponents(team, is_inside);
        let extra = spread([games; 2], opponents.len());
        for other in opponents {
            if let Some(share) = &mut self.shares(is_inside)[other] {
                share.games = [share.games[0] + extra[0], share.games[1] + extra[1]];
            }
        }
        let class = is_inside.then_some(self.league.teams[team].division);
        self.draw.totals.iter_mut().filter(|it| it.0 == class).for_each(|it| it.1 += games);
        Ok(())
    }

    /// By division, the fewest rounds that its matches need.
    fn fewest_rounds(&self) -> Vec<usize> {
        let (league, draw) = (self.league, &self.draw);
        let most = |shares: &[Option<Share>], team: usize| Some((*shares.get(team)?)?.games[1]);
        let (mut fewest, mut busiest, mut in_all) = (Vec::new(), 0, 0);
        for (number, division) in league.divisions.iter().enumerate() {
            let (teams, legs) = (self.teams_of(number), division.legs.len());
            let mut in_a_leg = Vec::new();
            for &team in &teams {
                let own = most(&draw.inside, team).unwrap_or_else(|| draw.rivals(team, &teams));
                busiest = busiest.max(legs * own + most(&draw.across, team).unwrap_or(0));
                in_a_leg.push(own);
            }
            let matches = draw.total(Some(number)).unwrap_or(in_a_leg.iter().sum::<usize>() / 2);
            fewest.push(legs * rounds_for(matches, &in_a_leg));
            in_all += legs * matches;
        }
        let Some(across) = draw.total(None) else { return fewest };
        let full = (in_all + across).div_ceil(self.teams.len() / 2);
        let mirrored =
            league.divisions.iter().filter(|one| !matches!(one.order, Order::Free | Order::Phased));
        let divides = |rounds: &usize| {
            mirrored.clone().all(|division| rounds.is_multiple_of(division.legs.len()))
        };
        let least = fewest.into_iter().fold(full.max(busiest), usize::max);
        let rounds = (least..=limits::ROUNDS).find(divides).unwrap_or(limits::ROUNDS + 1);
        vec![rounds; league.divisions.len()]
    }
}

/// The fewest rounds for so many matches, in which each team has so many games.
pub(super) fn rounds_for(matches: usize, games: &[usize]) -> usize {
    games.iter().copied().fold(matches.div_ceil((games.len() / 2).max(1)).max(1), usize::max)
}

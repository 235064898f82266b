//! Seasons that are not whole round robins: so many games each, crossovers, and pairs that never meet.

use super::Resolver;
use crate::league::meetings::{Draw, Share};
use crate::league::read::Location;
use crate::league::{League, Season};
use crate::text::words::count;
use crate::{Error, limits};

impl Resolver<'_> {
    /// `games` is by division.
    pub(super) fn draw(
        &mut self,
        league: &League,
        season: &Season,
        games: &[Option<(usize, Location<'_>)>],
    ) -> Result<Draw, Error> {
        let mut draw = Draw::default();
        let at = self.provenance.key("season");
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
                draw.never.extend(teams[position + 1..].iter().map(|&b| (a, b)));
            }
        }
        for (number, division) in league.divisions.iter().enumerate() {
            let Some((games, at)) = games[number] else { continue };
            let places = games * division.teams.len();
            draw.inside.resize(league.teams.len(), None);
            for &team in &division.teams {
                let games = [games - places % 2, games];
                draw.inside[team] = Some(share(league, &draw, team, games, at)?);
            }
            draw.totals.push((Some(number), places / 2));
            self.note_odd(places, at);
        }
        if let Some(games) = season.crossover.filter(|&games| games > 0) {
            let at = at.key("crossover");
            self.crossover(league, &mut draw, at.within(games, 0, limits::ROUNDS)?, at)?;
        }
        Ok(draw)
    }

    fn crossover(
        &mut self,
        league: &League,
        draw: &mut Draw,
        games: usize,
        at: Location<'_>,
    ) -> Result<(), Error> {
        if league.divisions.len() < 2 {
            return Err(
                at.error("`crossover` games are between divisions, and the teams have one at most")
            );
        }
        let teams = league.known_teams;
        let largest =
            league.divisions.iter().map(|division| division.teams.len()).max().unwrap_or(0);
        let is_lopsided = 2 * largest > teams;
        let matches = if is_lopsided { (teams - largest) * games } else { teams * games / 2 };
        draw.across.resize(league.teams.len(), None);
        for team in 0..teams {
            let range = match is_lopsided {
                true if league.divisions[league.teams[team].division].teams.len() == largest => {
                    [matches / largest, matches.div_ceil(largest)]
                }
                true => [games; 2],
                false => [games - teams * games % 2, games],
            };
            draw.across[team] = Some(share(league, draw, team, range, at)?);
        }
        draw.totals.push((None, matches));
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

/// Against the team's own division if `at` is a `games`, and else against the others.
fn share(
    league: &League,
    draw: &Draw,
    team: usize,
    games: [usize; 2],
    at: Location<'_>,
) -> Result<Share, Error> {
    let may_meet = |&other: &usize| {
        other != team
            && league.is_inside((team, other)) == (at.name == "games")
            && !draw.never.contains(&(team.min(other), team.max(other)))
    };
    match (0..league.known_teams).filter(may_meet).count() {
        0 => Err(at.error(format!(
            "`never-meet` leaves `{}` nobody to meet in these games",
            league.teams[team].name
        ))),
        opponents => Ok(Share { games, opponents }),
    }
}

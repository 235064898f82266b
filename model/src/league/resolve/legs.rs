//! The legs of each division, and so the length of the season.

use std::ops::Range;

use jiff::civil::Date;

use super::draw::{Games, Lengths, rounds_for};
use super::{Resolver, season};
use crate::league::read::Location;
use crate::league::{League, Order, Season, file};
use crate::{Error, limits};

/// The value of a key in a division if it is there, or else in the season, with its location.
fn inherited<'a, T>(
    key: &'static str,
    (own, own_at): (Option<T>, Location<'a>),
    (common, common_at): (Option<T>, Location<'a>),
) -> (Option<T>, Location<'a>) {
    if own.is_some() { (own, own_at.key(key)) } else { (common, common_at.key(key)) }
}

/// What is written of one division's season.
struct Shape<'a> {
    legs: (usize, Location<'a>),
    games: Games<'a>,
    order: Order,
    spare: usize,
}

impl Resolver<'_> {
    /// For a season that is not made of round robins, the legs are left for its fixture to settle.
    /// `steps` are the days of a season with an end, as they would be without holidays.
    pub(super) fn legs(
        &mut self,
        league: &mut League,
        season: &Season,
        steps: Option<&[Date]>,
    ) -> Result<(), Error> {
        let (provenance, plain) = (self.provenance, file::Division::default());
        let own = season::own_entries(self.written, provenance, &self.directory.divisions)?;
        let own = own.into_iter().map(|own| own.unwrap_or((&plain, Location::default())));
        let common = provenance.key("season");
        if season.round_robin == Some(false) {
            return own.into_iter().try_for_each(|own| refuse_shape(own, (season, common)));
        }
        let mut shapes = Vec::new();
        for (division, own) in league.divisions.iter_mut().zip(own) {
            let (first, teams) =
                (provenance.entry("teams", division.teams[0]), division.teams.len());
            if teams < 2 {
                let name = division.name.clone().unwrap_or_default();
                return Err(first.error(format!("the division `{name}` has only one team")));
            }
            first.at_most(teams, limits::TEAMS_IN_A_DIVISION, "teams in a division")?;
            let shape = shape(own, (season, common))?;
            (division.legs, division.order) = (vec![0..limits::ROUNDS; shape.legs.0], shape.order);
            shapes.push(shape);
        }
        let games: Vec<_> = shapes.iter().map(|shape| shape.games).collect();
        let lengths;
        (league.draw, lengths) = self.draw(league, season, &games)?;
        let mut all = Vec::new();
        for (number, shape) in shapes.iter().enumerate() {
            let at = provenance.key("dates").key("end");
            if steps.is_some() && shape.spare > 0 {
                self.warnings.push(
                    at.warning("the days settle the rounds, so `spare-rounds` is passed over"),
                );
            }
            let layout = Layout { league, number, count: shape.legs.0, lengths: &lengths };
            all.push(match steps {
                Some(steps) => layout.over_days(steps).map_err(|error| at.blame(error))?,
                None => layout.with_spare_rounds(shape.spare),
            });
        }
        // The other divisions play on for their crossover games against a team that joins.
        let is_extended = lengths.len() > 1 && !league.draw.across.is_empty() && steps.is_none();
        let end = all.iter().flatten().map(|leg| leg.end).filter(|_| is_extended).max();
        for (number, (shape, mut legs)) in shapes.iter().zip(all).enumerate() {
            let (count, legs_at) = shape.legs;
            let rounds = end.unwrap_or(legs[count - 1].end);
            legs[count - 1].end = rounds;
            legs_at.at_most(rounds, limits::ROUNDS, "rounds")?;
            let joins = Vec::from_iter(
                league.divisions[number].teams.iter().map(|&team| league.teams[team].joins),
            );
            let repeats = |leg: usize| {
                let is_new =
                    |first: &usize| (legs[leg - 1].start + 1..legs[leg].end).contains(first);
                legs[leg].len() == legs[leg - 1].len() && !joins.iter().any(is_new)
            };
            league.divisions[number].repeats =
                (0..count).map(|leg| leg > 0 && repeats(leg)).collect();
            league.divisions[number].legs = legs;
            league.rounds = league.rounds.max(rounds);
        }
        league.rounds = if steps.is_some() { league.calendar.days.len() } else { league.rounds };
        Ok(())
    }
}

/// The `count` legs of the division that has this `number`.
struct Layout<'a> {
    league: &'a League,
    number: usize,
    count: usize,
    lengths: &'a Lengths,
}

impl Layout<'_> {
    /// The last legs take the rounds that do not divide evenly, as postponed matches come late.
    fn share(&self, rounds: usize, leg: usize) -> usize {
        rounds / self.count + usize::from(leg + rounds % self.count >= self.count)
    }

    /// The last round in which a team joins before round `end`, and the rounds that a leg of those
    /// teams takes.
    fn need(&self, leg: usize, end: usize, spare: usize) -> (usize, usize) {
        let (league, draw) = (self.league, &self.league.draw);
        let teams = &league.divisions[self.number].teams;
        let present =
            Vec::from_iter(teams.iter().copied().filter(|&it| league.teams[it].joins < end));
        let joins = present.iter().map(|&team| league.teams[team].joins).max().unwrap_or(0);
        let is_drawn = draw.total(Some(self.number)).or(draw.total(None)).is_some();
        let length = if present.len() == teams.len() || is_drawn {
            let fewest = self.lengths.range(..=joins).next_back().map_or(0, |it| it.1[self.number]);
            self.share(fewest + spare, leg)
        } else {
            let games = Vec::from_iter(present.iter().map(|&team| draw.rivals(team, &present)));
            rounds_for(games.iter().sum::<usize>() / 2, &games) + self.share(spare, leg)
        };
        (joins, length.max(1))
    }

    /// A leg grows for each team that joins before its end, and that may bring in the next.
    fn grown(&self, leg: usize, start: usize, mut end: usize, spare: usize) -> usize {
        loop {
            let (joins, length) = self.need(leg, end, spare);
            match joins.max(start) + length {
                least if least > end => end = least,
                _ => return end,
            }
        }
    }

    fn with_spare_rounds(&self, spare: usize) -> Vec<Range<usize>> {
        let mut start = 0;
        let leg = |leg| {
            let end = self.grown(leg, start, start + 1, spare);
            std::mem::replace(&mut start, end)..end
        };
        (0..self.count).map(leg).collect()
    }

    /// Where a leg ends if all are of one length. `steps` are the days with no holiday taken out.
    fn even_end(&self, leg: usize, steps: &[Date]) -> usize {
        let days = &self.league.calendar.days;
        if !matches!(self.league.divisions[self.number].order, Order::Free | Order::Phased) {
            return (leg + 1) * (days.len() / self.count);
        }
        let next: usize = (0..=leg).map(|leg| self.share(steps.len(), leg)).sum();
        steps.get(next).map_or(days.len(), |first| {
            let that_day = next - steps.partition_point(|day| day < first);
            let before = days.partition_point(|day| day < first);
            before + if days.get(before) == Some(first) { that_day } else { 0 }
        })
    }

    /// Drawn out over all the days of the season. Neither a holiday nor a team that joins moves a
    /// boundary that it need not.
    fn over_days(&self, steps: &[Date]) -> Result<Vec<Range<usize>>, Error> {
        let (days, count) = (&self.league.calendar.days, self.count);
        let (mut legs, mut start) = (Vec::new(), 0);
        for leg in 0..count {
            let even = self.even_end(leg, steps);
            let later: usize = (leg + 1..count).map(|later| self.need(later, even, 0).1).sum();
            let end = even.min(days.len().saturating_sub(later)).max(start + 1);
            let mut end = self.grown(leg, start, end, 0);
            if leg + 1 == count && self.need(leg, usize::MAX, 0).0 > start {
                // Whether the days that are left will do for a late entry is for the solver to say.
                end = days.len().max(start + self.need(leg, usize::MAX, 0).1);
            }
            legs.push(std::mem::replace(&mut start, end)..end);
        }
        if start > days.len() {
            let name = self.league.divisions[self.number].name.as_deref().unwrap_or("the season");
            let message = format!("{name} needs {start} rounds, but the days give {}", days.len());
            let mut help = "end it later, or add `weekdays` or `extra` days".to_owned();
            if steps.len() >= start {
                help +=
                    "; once the season has begun, put a lost day in `postponed`, not in `holidays`";
            }
            if count > 1 && (1..legs[count - 1].start).contains(&self.need(0, usize::MAX, 0).0) {
                let round = self.even_end(count - 2, steps) + 1;
                help += &format!("; a team that `joins` in round {round} plays only the last leg");
            }
            return Err(Error::invalid(message).with_help(help));
        }
        Ok(legs)
    }
}

fn shape<'a>(
    (own, at): (&file::Division, Location<'a>),
    (season, common): (&Season, Location<'a>),
) -> Result<Shape<'a>, Error> {
    // A division that gives `legs` or `games` takes neither from the season.
    let has_own = own.legs.is_some() || own.games.is_some();
    let (legs, games, length_at) =
        if has_own { (own.legs, own.games, at) } else { (season.legs, season.games, common) };
    let (legs_at, games_at) = (length_at.key("legs"), length_at.key("games"));
    let (order, order_at) = inherited("order", (own.order, at), (season.order, common));
    let (spare, spare_at) =
        inherited("spare-rounds", (own.spare_rounds, at), (season.spare_rounds, common));
    let spare = spare_at.within(spare.unwrap_or(0), 0, limits::ROUNDS)?;
    if let Some(games) = games {
        if legs.is_some() {
            return Err(games_at.error("give `games` or `legs`, and not both"));
        }
        if order.is_some_and(|order| order != Order::Free) && (own.order.is_some() || !has_own) {
            return Err(
                order_at.error("with `games` there are no legs, so `order` can only be \"free\"")
            );
        }
        let games = Some((games_at.within(games, 1, limits::ROUNDS)?, games_at));
        return Ok(Shape { legs: (1, games_at), games, order: Order::Free, spare });
    }
    let (legs, order) =
        (legs_at.within(legs.unwrap_or(2), 1, limits::ROUNDS)?, order.unwrap_or_default());
    if spare % legs != 0 && !matches!(order, Order::Free | Order::Phased) {
        let message = format!(
            "{spare} spare rounds cannot be shared equally among {legs} legs that mirror each other"
        );
        return Err(spare_at
            .error(message)
            .with_help(format!("use a multiple of {legs}, or order = \"phased\"")));
    }
    Ok(Shape { legs: (legs, legs_at), games: None, order, spare })
}

fn refuse_shape(
    (own, at): (&file::Division, Location<'_>),
    (season, common): (&Season, Location<'_>),
) -> Result<(), Error> {
    let (legs, legs_at) = inherited("legs", (own.legs, at), (season.legs, common));
    let (order, order_at) = inherited("order", (own.order, at), (season.order, common));
    let (games, games_at) = inherited("games", (own.games, at), (season.games, common));
    let given = [
        (legs.is_some_and(|legs| legs != 1), legs_at),
        (order.is_some_and(|order| order != Order::Free), order_at),
        (own.spare_rounds.is_some(), at.key("spare-rounds")),
        (games.is_some(), games_at),
        (season.crossover.is_some(), common.key("crossover")),
        (season.never_meet.is_some(), common.key("never-meet")),
    ];
    match given.into_iter().find(|(given, _)| *given) {
        Some((_, at)) => {
            Err(at.error(format!("`{}` has no meaning here, as `round-robin` is false", at.name)))
        }
        None => Ok(()),
    }
}

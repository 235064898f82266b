//! A league from a list of teams.

mod days;
mod length;
mod samples;
mod shapes;
mod wishes;

use std::collections::BTreeMap;

use super::rules::Workload;
use super::{Draft, Roster, checked, grades, lists, rosters, rules};
use crate::league::{LeagueBuilder, Team};
use crate::world::{Inputs, World};
use crate::{Error, limits};
use days::Days;
use length::{Size, leg_of};
pub use shapes::Shape;
use shapes::{Layout, Options};

/// Writes a commented league with the rules that most organisers want.
///
/// ```
/// use matchday_model::tables::{Roster, Starter};
///
/// let draft = Starter::new(Roster::Count(6)).referees(Roster::Count(4)).draft()?;
/// assert_eq!(draft.league.rounds(), 10);
/// # Ok::<(), matchday_model::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Starter {
    name: String,
    teams: Roster,
    referees: Roster,
    legs: Option<usize>,
    grades: Vec<String>,
    days: Days,
    options: Options,
    /// The user will type over the teams, and may list any number.
    is_sample: bool,
}

impl Starter {
    /// A double round robin of these teams, without referees or dates.
    pub fn new(teams: Roster) -> Self {
        let (legs, grades, days, options) = Default::default();
        let (name, referees) = ("My league".into(), Roster::Count(0));
        Self { name, teams, referees, legs, grades, days, options, is_sample: false }
    }

    /// A few teams and referees to type over, with rules that suit any number of them.
    pub fn sample() -> Self {
        Self { referees: Roster::Count(4), is_sample: true, ..Self::new(Roster::Count(6)) }
    }

    /// Names the league.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Gives it referees, one to a match.
    pub fn referees(self, referees: Roster) -> Self {
        Self { referees, ..self }
    }

    /// Sets how many round robins are played: by default 2, or 1 at a festival.
    pub fn legs(self, legs: usize) -> Self {
        Self { legs: Some(legs), ..self }
    }

    /// Plays a round a week from this day, written as 2026-08-15.
    pub fn start(mut self, day: impl Into<String>) -> Self {
        self.days.start = Some(day.into());
        self
    }

    /// Runs the rounds of every division up to this day. It needs a [start](Self::start).
    pub fn end(mut self, day: impl Into<String>) -> Self {
        self.days.end = Some(day.into());
        self
    }

    /// Plays a round on each of these days of the week, each as Tuesday.
    pub fn weekdays(mut self, days: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.days.weekdays = days.into_iter().map(Into::into).collect();
        self
    }

    /// Lists the levels and qualities of its tables, lowest first. Words need it.
    pub fn grades(self, grades: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { grades: grades.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives its matches times and places.
    pub fn shape(mut self, shape: Shape) -> Self {
        self.options.shape = Some(shape);
        self
    }

    /// Sets the number of courts of a central venue or a festival; by default there are enough.
    pub fn courts(mut self, courts: usize) -> Self {
        self.options.courts = Some(courts);
        self
    }

    /// Sets the starts of a shape, each as 19:30. Home nights have one.
    pub fn times(mut self, times: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.times = times.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the home nights, each as Tuesday, which teams without one of their own take in turn.
    pub fn nights(mut self, nights: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.nights = nights.into_iter().map(Into::into).collect();
        self
    }

    /// Writes the league file, with any tables from `world`.
    pub fn draft_in(&self, world: &dyn World) -> Result<Draft, Error> {
        let [teams, referees] = rosters(&Inputs::new(world), &self.teams, &self.referees)?;
        let mut league = lists(&self.name, &teams, &referees);
        grades::add(&mut league, &self.grades)?;
        let (shape, size) = (self.options.shape, self.size(&league));
        let mut layout = self.lay_out(&mut league, &size)?;
        let leg = layout.squeeze.as_ref().map_or(leg_of(size.largest()), |squeeze| squeeze.leg);
        let days = self.days.covering(&league.teams, shape, leg * size.legs);
        days.check(&league.teams)?;
        let needs_dates = shape.is_some()
            || !days.weekdays.is_empty()
            || league.teams.iter().any(|team| team.day.is_some());

        let lists = [
            "# Edit this file, then run: matchday solve FILE -o report.html\n".into(),
            league.to_toml(),
            if referees.rows.is_empty() { NO_REFEREES } else { "" }.into(),
        ]
        .concat();
        // Home dates seldom leave room for one leg to end before the next begins.
        let has_home_dates = league.teams.iter().any(|team| team.home_dates.is_some());
        let spare = layout.squeeze.as_ref().filter(|_| !days.give_the_rounds());
        let season = [
            season(size.legs, if has_home_dates { "free" } else { "phased" }),
            layout.season.clone(),
            spare.map(|squeeze| squeeze.lines(&size)).unwrap_or_default(),
            days.section(shape, &layout, needs_dates),
        ]
        .concat();
        let aims = self.aims(&league, &size, &layout);
        let bare = checked([&*lists, &season, &aims].concat(), Vec::new())?.league;

        let mut notes = [teams.notes.texts(), referees.notes.texts()].concat();
        notes.append(&mut layout.notes);
        notes.extend(spare.map(|squeeze| squeeze.note(&size)));
        let few_referees = size.with_room(size.referees, "referees").filter(|_| shape.is_none());
        if days.give_the_rounds() {
            let squeezes = layout.squeeze.iter().chain(&few_referees);
            notes.extend(squeezes.filter_map(|squeeze| squeeze.too_short(&size, bare.rounds())));
        } else if few_referees.is_some() {
            notes.extend(rules::too_few(size.referees, size.matches_a_round()));
        }
        if needs_dates && days.start.is_none() && !days.are_home_dates {
            let first = days.first(shape);
            notes.push(format!("the season starts on {first}: set `start` under [dates]"));
        }
        if self.is_sample {
            notes.push("the teams are samples: type your own over them".into());
        }
        let more_days = days.first_date(shape).map(|first| samples::days(&bare, first));
        let parts = [lists, samples::mishaps(&bare), season, more_days.unwrap_or_default(), aims];
        checked(parts.concat(), notes)
    }

    fn size(&self, league: &LeagueBuilder) -> Size {
        let mut divisions = BTreeMap::new();
        for team in &league.teams {
            *divisions.entry(team.division.clone()).or_default() += 1;
        }
        let usual = if self.options.shape == Some(Shape::Festival) { 1 } else { 2 };
        // Too many legs are refused when the league is read.
        let legs = self.legs.unwrap_or(usual).min(limits::ROUNDS + 1);
        Size { divisions, referees: league.referees.len(), legs }
    }

    fn has_hosts(&self) -> bool {
        matches!(self.options.shape, None | Some(Shape::HomeNights))
    }

    /// Adds the shape to `league`, and finds what its shared grounds need.
    fn lay_out(&self, league: &mut LeagueBuilder, size: &Size) -> Result<Layout, Error> {
        let mut options = self.options.clone();
        if options.shape == Some(Shape::HomeNights) && options.nights.is_empty() {
            options.nights.clone_from(&self.days.weekdays);
        }
        let mut layout = options.lay_out(league, size)?;
        if self.has_hosts() {
            let usual = self.days.first_date(options.shape).map(|day| day.weekday());
            layout.squeeze = size.with_grounds(&league.teams, usual);
        }
        Ok(layout)
    }

    /// The objective and the rules.
    fn aims(&self, league: &LeagueBuilder, size: &Size, layout: &Layout) -> String {
        let mut aims = match self.has_hosts() {
            true => {
                // Where much else decides who can host, the fewest breaks take long to find.
                let is_bound = |team: &Team| team.home_dates.is_some() || team.joins.is_some();
                let is_free = layout.season.is_empty()
                    && layout.squeeze.is_none()
                    && !size.ties_unequal_divisions(&league.teams)
                    && self.days.weekdays.len() < 2
                    && !league.teams.iter().any(is_bound);
                let wishes = wishes::of_hosts(size, is_free, self.is_sample);
                [wishes::OBJECTIVE, rules::ABOUT_RULES, &wishes].concat()
            }
            false => [rules::ABOUT_RULES, &layout.rules].concat(),
        };
        let is_plain = self.options.shape.is_none();
        aims.extend(is_plain.then(wishes::example));
        aims += &rules::fair_duties(size.referees);
        if is_plain && !self.is_sample {
            let (referees, games) = (size.referees, size.largest().saturating_sub(1) * size.legs);
            aims +=
                &rules::for_variety(&Workload { referees, crew: 1, games, meetings: size.legs });
        }
        aims
    }
}

/// The text of a league that has only sections, without its `format`.
fn sections(league: &LeagueBuilder) -> String {
    league.to_toml().split_once('\n').map_or("", |(_format, sections)| sections).into()
}

fn season(legs: usize, order: &str) -> String {
    format!(
        "
[season]
# In each leg, every team meets every other. With an odd number of teams, one rests each round.
legs = {legs}
# \"phased\" ends one leg before the next; \"mirrored\" must repeat the first, venues swapped; \"free\" has no legs.
order = \"{order}\"
"
    )
}

const NO_REFEREES: &str = "\n# referees = [{ name = \"A name\" }, { name = \"Another name\" }]\n";

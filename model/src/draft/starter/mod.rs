//! A league from a list of teams.

mod samples;
mod shapes;

use std::collections::BTreeMap;

use super::rules::{Workload, only_if, rule};
use super::{Draft, Roster, checked, lists, rosters, rules};
use crate::league::League;
use crate::text::clock;
use crate::world::{Inputs, World};
use crate::{Error, limits};
pub use shapes::Shape;
use shapes::{Layout, Options, Size};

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
    start: Option<String>,
    options: Options,
    /// The user will type over the teams, and may list any number.
    is_sample: bool,
}

impl Starter {
    /// A double round robin of these teams, without referees or dates.
    pub fn new(teams: Roster) -> Self {
        let (legs, start, options) = Default::default();
        let (name, referees) = ("My league".into(), Roster::Count(0));
        Self { name, teams, referees, legs, start, options, is_sample: false }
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
    pub fn start(self, day: impl Into<String>) -> Self {
        Self { start: Some(day.into()), ..self }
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
        let shape = self.options.shape;
        let legs = self.legs.unwrap_or(if shape == Some(Shape::Festival) { 1 } else { 2 });
        let mut sizes: BTreeMap<_, usize> = BTreeMap::new();
        teams.rows.iter().for_each(|team| *sizes.entry(&team.division).or_default() += 1);
        let smallest = sizes.values().copied().min().unwrap_or(0);
        let largest = sizes.values().copied().max().unwrap_or(0);
        let size = Size {
            divisions: sizes.into_values().collect(),
            referees: referees.rows.len(),
            // Any more are refused when the league is read.
            legs: legs.min(limits::ROUNDS),
        };
        let mut league = lists(&self.name, &teams, &referees);
        let layout = self.options.lay_out(&mut league, &size)?;
        let has_hosts = matches!(shape, None | Some(Shape::HomeNights));
        let needs_dates = shape.is_some() || league.teams.iter().any(|team| team.day.is_some());
        let workload = Workload {
            referees: size.referees,
            crew: 1,
            games: largest.saturating_sub(1) * size.legs,
            meetings: size.legs,
        };
        // Four teams cannot mirror their first leg without three games running at one venue.
        let order =
            if smallest == 4 || self.is_sample || !has_hosts { "phased" } else { "mirrored" };
        let lists = [
            "# Edit this file, then run: matchday solve FILE -o report.html\n".into(),
            league.to_toml(),
            if referees.rows.is_empty() { NO_REFEREES } else { "" }.into(),
        ]
        .concat();
        let season = season(legs, order) + &layout.season + &self.dates(&layout, needs_dates);
        let aims = [
            // Where referees decide who can host, the fewest breaks take long to prove.
            if has_hosts {
                only_if(layout.season.is_empty(), OBJECTIVE.into())
            } else {
                String::new()
            },
            rules::ABOUT_RULES.into(),
            if has_hosts { venue_rules(smallest, legs, shape.is_none()) } else { layout.rules },
            rules::even_duties(size.referees, true),
            if shape.is_none() && !self.is_sample {
                rules::for_variety(&workload)
            } else {
                String::new()
            },
        ]
        .concat();
        let mut notes = [teams.notes.texts(), referees.notes.texts(), layout.notes].concat();
        if shape.is_none() {
            notes.extend(rules::too_few(size.referees, size.matches_a_round()));
        }
        if needs_dates && self.start.is_none() {
            notes.push(format!(
                "the season starts on {}: set `start` under [dates]",
                self.first_day()
            ));
        }
        if self.is_sample {
            notes.push("the teams are samples: type your own over them".into());
        }
        let bare = checked([&*lists, &season, &aims].concat(), Vec::new())?.league;
        let days = clock::date(self.first_day()).map(|first| samples::days(&bare, first));
        checked(
            [lists, samples::mishaps(&bare), season, days.unwrap_or_default(), aims].concat(),
            notes,
        )
    }

    /// By default a Saturday, or the Monday of a week of evenings.
    fn first_day(&self) -> &str {
        self.start.as_deref().unwrap_or(match self.options.shape {
            None => "2026-08-15",
            Some(Shape::Festival) => "2027-05-01",
            Some(Shape::HomeNights | Shape::CentralVenue) => "2027-10-04",
        })
    }

    fn dates(&self, layout: &Layout, are_needed: bool) -> String {
        let file = League::builder().dates(layout.dates.clone().start(self.first_day())).to_toml();
        let table = file.split_once('\n').map_or("", |(_format, table)| table);
        match self.options.shape {
            Some(_) => [table, layout.more_dates, "# time-zone = \"Europe/London\"\n"].concat(),
            None => {
                only_if(are_needed || self.start.is_some(), format!("{table}interval = 7\n"))
                    + MORE_DATES
            }
        }
    }
}

fn season(legs: usize, order: &str) -> String {
    format!(
        "
[season]
# In each leg, every team meets every other. With an odd number of teams, one rests each round.
legs = {legs}
# \"mirrored\" repeats the first leg with venues swapped; \"phased\" may reorder it; \"free\" has no legs.
order = \"{order}\"
"
    )
}

fn venue_rules(teams: usize, legs: usize, with_example: bool) -> String {
    let mut rules =
        rule("At most two games running at home, or away", "kind = \"max-run\"\nmax = 2");
    if teams == 4 && legs > 1 {
        rules += &rule("No return match in the very next round", "kind = \"separation\"\nmin = 1");
    }
    if with_example {
        let shared = "kind = \"opposite-venues\"\nteams = [\"A team\", \"Another team\"]";
        rules += &only_if(false, rule("Two teams share a ground", shared));
    }
    rules
}

const NO_REFEREES: &str = "\n# referees = [{ name = \"A name\" }, { name = \"Another name\" }]\n";

const MORE_DATES: &str = r#"# kick-off = "15:00"
# time-zone = "Europe/London"
"#;

const OBJECTIVE: &str = "
# What to keep small, each with its weight. A break is a second game running at home, or away.
[objective]
breaks = 1
";

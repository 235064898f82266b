//! A league from a list of teams.

use std::collections::HashMap;

use super::rules::{Workload, only_if, rule};
use super::{Draft, Roster, checked, lists, rules};
use crate::Error;
use crate::league::{Dates, League};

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
    legs: usize,
    start: Option<String>,
}

impl Starter {
    /// A double round robin of these teams, without referees or dates.
    pub fn new(teams: Roster) -> Self {
        Self { name: "My league".into(), teams, referees: Roster::Count(0), legs: 2, start: None }
    }

    /// Names the league.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Gives it referees, one to a match.
    pub fn referees(self, referees: Roster) -> Self {
        Self { referees, ..self }
    }

    /// Sets how many round robins are played.
    pub fn legs(self, legs: usize) -> Self {
        Self { legs, ..self }
    }

    /// Plays a round a week from this day, written as 2026-08-15.
    pub fn start(self, day: impl Into<String>) -> Self {
        Self { start: Some(day.into()), ..self }
    }

    /// Writes the league file.
    pub fn draft(&self) -> Result<Draft, Error> {
        let teams = self.teams.teams()?;
        let referees = self.referees.referees()?;
        let mut sizes: HashMap<_, usize> = HashMap::new();
        teams.rows.iter().for_each(|team| *sizes.entry(&team.division).or_default() += 1);
        let smallest = sizes.values().copied().min().unwrap_or(0);
        let largest = sizes.values().copied().max().unwrap_or(0);
        let workload = Workload {
            referees: referees.rows.len(),
            crew: 1,
            games: largest.saturating_sub(1).saturating_mul(self.legs),
            meetings: self.legs.min(usize::from(u16::MAX)),
            rounds_overlap: false,
        };
        let toml = [
            "# Edit this file, then run: matchday solve FILE -o report.html\n".into(),
            lists(&self.name, &teams, &referees).to_toml(),
            if referees.rows.is_empty() { NO_REFEREES } else { "" }.into(),
            rules::UNAVAILABLE.into(),
            self.season(smallest),
            self.dates(),
            OBJECTIVE.into(),
            rules::ABOUT_RULES.into(),
            self.fixture_rules(smallest),
            rules::for_referees(&workload),
        ];
        let mut notes = [teams.notes, referees.notes].concat();
        notes.extend(rules::too_few(workload.referees, sizes.values().map(|size| size / 2).sum()));
        checked(toml.concat(), notes)
    }

    fn season(&self, teams: usize) -> String {
        // Four teams cannot mirror their first leg without three games running at one venue.
        let order = if teams == 4 { "phased" } else { "mirrored" };
        format!(
            "
[season]
# In each leg, every team meets every other. With an odd number of teams, one rests each round.
legs = {}
# \"mirrored\" repeats the first leg with venues swapped; \"phased\" may reorder it; \"free\" has no legs.
order = \"{order}\"
",
            self.legs
        )
    }

    fn dates(&self) -> String {
        let start = Dates::new().start(self.start.as_deref().unwrap_or("2026-08-15"));
        let file = League::builder().dates(start).to_toml();
        let table = file.split_once('\n').map_or("", |(_format, table)| table);
        only_if(self.start.is_some(), format!("{table}interval = 7\n")) + MORE_DATES
    }

    fn fixture_rules(&self, teams: usize) -> String {
        let mut rules =
            rule("At most two games running at home, or away", "kind = \"max-run\"\nmax = 2");
        if teams == 4 && self.legs > 1 {
            rules +=
                &rule("No return match in the very next round", "kind = \"separation\"\nmin = 1");
        }
        let shared = "kind = \"opposite-venues\"\nteams = [\"A team\", \"Another team\"]";
        rules + &only_if(false, rule("Two teams share a ground", shared))
    }
}

const NO_REFEREES: &str = "\n# referees = [{ name = \"A name\" }, { name = \"Another name\" }]\n";

const MORE_DATES: &str = r#"# holidays = ["2026-12-24..2027-01-02"]
# kick-off = "15:00"
# time-zone = "Europe/London"
"#;

const OBJECTIVE: &str = "
# What to keep small, each with its weight. A break is a second game running at home, or away.
[objective]
breaks = 1
";

//! Checks a league as it is written, and resolves its names, rounds and dates to numbers.

mod availability;
mod dates;
mod days;
mod directory;
mod draw;
mod fixture;
mod geography;
mod grades;
mod grounds;
mod legs;
mod people;
mod places;
mod postponements;
mod rounds;
mod rules;
mod season;
mod selection;
mod service;
mod size;
mod spans;
mod withdrawals;

use std::collections::HashMap;
use std::path::Path;

use super::clock::{Booking, Calendar, Timetable};
use super::file::{Number, word};
use super::read::{Location, Provenance};
use super::requirement::{Origin, Requirement, ResolvedRule};
use super::resolved::{Distances, Division, Referee, Team};
use super::{League, LeagueBuilder, Objective, RuleKind, Season};
use crate::message::Pointer::Section;
use crate::message::message;
use crate::schedule::Milli;
use crate::{Error, limits};
use directory::Directory;
use size::Size;
use withdrawals::Withdrawal;

struct Resolver<'a> {
    written: &'a LeagueBuilder,
    provenance: &'a Provenance<'a>,
    withdrawals: &'a [Withdrawal],
    directory: Directory,
    referees: Vec<Referee>,
    requirements: Vec<Requirement>,
    /// The cities of the sites that follow the teams' own.
    sites: Vec<usize>,
    /// The rules `fair-duties`, by position, whose shares wait for the absences.
    fair: Vec<usize>,
    warnings: Vec<String>,
    size: Size,
}

pub(super) fn league(
    mut written: LeagueBuilder,
    mut provenance: Provenance<'_>,
) -> Result<League, Error> {
    let withdrawals = &withdrawals::set_successors_aside(&mut written, &mut provenance)?;
    let (written, provenance) = (&written, &provenance);
    let successors =
        withdrawals.iter().filter_map(|one| Some((one.place, one.successor.as_ref()?)));
    let directory = Directory::new(written, &Vec::from_iter(successors), provenance)?;
    let (referees, requirements, sites, fair, size) = Default::default();
    let warnings = provenance.shown(&provenance.notes);
    Resolver {
        written,
        provenance,
        withdrawals,
        directory,
        referees,
        requirements,
        sites,
        fair,
        warnings,
        size,
    }
    .resolve()
}

impl Resolver<'_> {
    fn resolve(mut self) -> Result<League, Error> {
        let season = self.written.season.clone().unwrap_or_default();
        self.referees = self.referees()?;
        let mut league = self.outline(&season)?;
        let steps = self.round_days(&mut league, &season)?;
        self.legs(&mut league, &season, steps.as_deref())?;
        self.successors(&mut league)?;
        self.sites(&mut league)?;
        self.slot_entries(&mut league)?;
        self.fixture(&mut league, &season)?;
        self.settle_clock(&mut league, &season)?;
        let drawn = Timetable::new(&league, league.decided_options());
        league.drawn = drawn.map_err(|error| self.provenance.key("slots").blame(error))?.into();
        self.postponements(&mut league)?;
        self.withdraw(&mut league)?;
        if league.calendar.postponed.is_empty() {
            league.timetable = league.drawn.clone().into();
        }
        let decided = std::mem::take(&mut self.requirements);
        self.rules(&league)?;
        self.unavailability(&mut league)?;
        self.home_dates(&league)?;
        self.service(&mut league)?;
        self.require_withdrawals(&league);
        self.shared_grounds(&mut league)?;
        self.roles(&league)?;
        self.players(&mut league)?;
        self.requirements.extend(decided);
        league.objective = self.objective(&league)?;
        league.distances = self.distances(&league)?;
        self.hold_to_tenure(&league);
        self.share_fairly(&league)?;
        let (requirements, warnings) = (self.requirements, self.warnings);
        let (team_names, referee_names) =
            (self.directory.teams.names, self.directory.referees.names);
        Ok(League { requirements, warnings, team_names, referee_names, ..league })
    }

    fn hold_to_tenure(&mut self, league: &League) {
        let written = self.requirements.iter_mut().take(self.written.rules.len()).enumerate();
        let is_needed = league.has_comings_and_goings();
        for (index, own) in written {
            if is_needed && own.penalty.is_none() && !self.fair.contains(&index) {
                own.rule = league.within_tenure(own.rule.clone());
            }
        }
    }

    /// The league without what depends on its rounds and names.
    fn outline(&self, season: &Season) -> Result<League, Error> {
        let (written, provenance) = (self.written, self.provenance);
        let divisions = self.divisions(season)?;
        let stem = provenance
            .file
            .and_then(Path::file_stem)
            .map(|stem| stem.to_string_lossy().into_owned());
        let mut files: Vec<_> = provenance.file.map(Path::to_owned).into_iter().collect();
        for table in &provenance.tables {
            if !files.contains(&table.file) {
                files.push(table.file.clone());
            }
        }
        Ok(League {
            name: written.name.clone().or(stem).unwrap_or_else(|| "League".into()),
            teams: self.teams(&divisions)?,
            referees: self.referees.clone(),
            known_teams: written.teams.len(),
            withdrawn: Vec::new(),
            rounds: 0,
            roles: self.role_names(&divisions)?,
            divisions,
            listed: None,
            draw: Default::default(),
            visitors: Vec::new(),
            hosts: Vec::new(),
            spare_rounds: season.spare_rounds.unwrap_or(0),
            drawn: Default::default(),
            timetable: Default::default(),
            first_free_round: Vec::new(),
            vacated: Default::default(),
            ids: Default::default(),
            most_duties: Some(1),
            duties_per_round: 1,
            vacancies: Default::default(),
            past: None,
            forgives_past: false,
            unordered: Default::default(),
            requirements: Vec::new(),
            objective: Vec::new(),
            distances: Distances::default(),
            calendar: Calendar {
                grounds: self.grounds(),
                common_ground: self.directory.teams.spellings.len() + self.directory.tenants.len(),
                ..dates::clock(&written.dates.clone().unwrap_or_default(), provenance.key("dates"))?
            },
            series: provenance.key("season").key("series").within(
                season.series.unwrap_or(1),
                1,
                limits::SERIES,
            )?,
            match_level: season.match_level.unwrap_or_default(),
            pair_levels: self.pair_levels()?,
            team_names: Default::default(),
            successor_names: Default::default(),
            referee_names: Default::default(),
            files,
            fingerprint: Default::default(),
            wording: provenance.wording,
            written_paths: provenance.written_paths.clone(),
            warnings: Vec::new(),
            understood: provenance.shown(&provenance.accounts),
        })
    }

    fn teams(&self, divisions: &[Division]) -> Result<Vec<Team>, Error> {
        let Directory { teams, cities, grounds, .. } = &self.directory;
        let resolve = |(index, name): (usize, &String)| {
            let (at, placeholder) = (self.provenance.entry("teams", index), super::Team::default());
            let team = self.written.teams.get(index).unwrap_or(&placeholder);
            let ground = team.ground.as_ref().and_then(|name| grounds.names.get(name));
            let city = self.directory.team_cities.get(index).copied().flatten();
            Ok(Team {
                name: name.clone(),
                city: city.map(|city| cities.spellings[city].clone()),
                ground: ground.map(|ground| grounds.spellings[ground].clone()),
                level: team
                    .level
                    .as_ref()
                    .map(|level| self.grade(level, at.key("level")))
                    .transpose()?,
                division: divisions
                    .iter()
                    .position(|division| division.teams.contains(&index))
                    .unwrap_or(0),
                home: ground.map_or(index, |ground| teams.spellings.len() + ground),
                weekday: team
                    .day
                    .as_ref()
                    .map(|day| self.weekday(day, at.key("day")))
                    .transpose()?,
                kick_off: team
                    .kick_off
                    .as_ref()
                    .map(|time| dates::time(time, at.key("kick-off")))
                    .transpose()?,
                site: None,
                home_dates: team
                    .home_dates
                    .as_ref()
                    .map(|texts| dates::each_day(texts, at.key("home-dates")))
                    .transpose()?,
                joins: at.key("joins").within(team.joins.unwrap_or(1), 1, limits::ROUNDS)? - 1,
                successors: Vec::new(),
                gone_from: None,
            })
        };
        teams.spellings.iter().enumerate().map(resolve).collect()
    }

    fn referees(&self) -> Result<Vec<Referee>, Error> {
        let resolve = |(index, referee): (usize, &super::Referee)| {
            let at = self.provenance.entry("referees", index).key("quality");
            let quality =
                referee.quality.as_ref().map(|quality| self.grade(quality, at)).transpose()?;
            Ok(Referee {
                name: referee.name.clone(),
                quality,
                joins: None,
                leaves: None,
                plays_for: Vec::new(),
            })
        };
        self.written.referees.iter().enumerate().map(resolve).collect()
    }

    fn pair_levels(&self) -> Result<HashMap<(usize, usize), Milli>, Error> {
        let mut levels = HashMap::new();
        for (index, entry) in self.written.match_levels.iter().enumerate() {
            let (at, [a, b]) = (self.provenance.entry("match-levels", index), &entry.between);
            let pair = geography::two_of(&self.directory.teams, &entry.between, "team", at)?;
            let level = self.grade(&entry.level, at.key("level"))?;
            if pair.0 == pair.1 {
                return Err(at.error(format!("`{a}` cannot play itself")));
            }
            if levels.insert(pair, level).is_some_and(|earlier| earlier != level) {
                return Err(at.error(format!("`{a}` against `{b}` is given two different levels")));
            }
        }
        Ok(levels)
    }

    fn objective(&mut self, league: &League) -> Result<Vec<(Objective, i64)>, Error> {
        let mut terms = Vec::new();
        for (&objective, &weight) in self.written.objective.iter().filter(|term| *term.1 > 0) {
            let key = word(objective);
            let at = self.provenance.key("objective").key(&key);
            let weight =
                at.within(usize::try_from(weight).unwrap_or(usize::MAX), 0, limits::AMOUNT)?;
            if objective.is_about_referees() && !league.has_crews() {
                self.warnings
                    .push(at.warning(format!("`{key}` is always 0, as no match has referees")));
                continue;
            }
            if objective == Objective::CarryOver && league.known_teams < league.teams.len() {
                return Err(at.error("`carry-over` needs every opponent to be known, so it cannot go with `placeholders`"));
            }
            if objective == Objective::RefereeTour && league.duties_per_round > 1 {
                let error =
                    at.error("`referee-tour` needs each referee to work at most one match a round");
                return Err(error.advising(message![
                    "set `duties-per-round = 1` ",
                    Section("season"),
                    ", or use the rule `one-ground`"
                ]));
            }
            let is_nowhere = |booking: &&Booking| league.site_of_ground(booking).is_none();
            if objective == Objective::RefereeJourneys
                && let Some(booking) = league.drawn.bookings.iter().find(is_nowhere)
            {
                let ground = league
                    .calendar
                    .grounds
                    .name(booking.ground)
                    .unwrap_or("a court without a ground");
                let error = at.error(format!("`referee-journeys` needs the city of {ground}"));
                return Err(error.with_help("give the ground a `city` in `grounds`"));
            }
            terms.push((objective, weight as i64));
        }
        let counts = |objective| terms.iter().any(|term| term.0 == objective);
        if counts(Objective::QualityGap) {
            self.need_grades(league, 0..league.referees.len(), "`quality-gap`")?;
        }
        if [Objective::QualityGap, Objective::RefereeTravel, Objective::RefereeJourneys]
            .into_iter()
            .any(counts)
        {
            self.size
                .add_duty_costs(league)
                .map_err(|error| self.provenance.key("objective").blame(error))?;
        }
        Ok(terms)
    }

    /// Those that are known; an error if one that is needed is not.
    fn distances(&self, league: &League) -> Result<Distances, Error> {
        let counts =
            |wanted: &[Objective]| league.objective.iter().any(|term| wanted.contains(&term.0));
        let geography = self.geography(counts(&[Objective::TeamTravel]))?;
        let evens_travel = self.written.rules.iter().any(|rule| rule.kind == RuleKind::EvenTravel);
        let uses_grounds = counts(&[Objective::TeamTravel, Objective::RefereeTour]);
        let uses_trips = counts(&[
            Objective::RefereeTravel,
            Objective::RefereeJourneys,
            Objective::TravelSpread,
        ]) || evens_travel;
        for (table, is_used) in [(&geography.grounds, uses_grounds), (&geography.trips, uses_trips)]
        {
            if let (Err(lacking), true) = (table, is_used) {
                return Err(lacking.clone());
            }
        }
        Ok(geography.known())
    }

    fn need_qualities(
        &self,
        mut referees: impl Iterator<Item = usize>,
        user: &str,
    ) -> Result<(), Error> {
        referees.find(|&referee| self.referees[referee].quality.is_none()).map_or(
            Ok(()),
            |referee| {
                let message = format!(
                    "`{}` needs a `quality`, as {user} uses it",
                    self.referees[referee].name
                );
                Err(self.provenance.entry("referees", referee).error(message))
            },
        )
    }

    /// The referees' qualities, and the level of every match that has a crew.
    fn need_grades(
        &self,
        league: &League,
        referees: impl Iterator<Item = usize>,
        user: &str,
    ) -> Result<(), Error> {
        let staffed = league
            .pairings()
            .filter(|&(a, b)| league.staffing(a, b).crew > 0 && !league.is_knockout((a, b)));
        if let Some((a, b)) = staffed.into_iter().find(|&(a, b)| league.level(a, b).is_none()) {
            let team = if league.teams[a].level.is_none() { a } else { b };
            let message =
                format!("`{}` needs a `level`, as {user} uses it", league.teams[team].name);
            return Err(self.provenance.entry("teams", team).error(message));
        }
        self.need_qualities(referees.filter(|_| league.has_crews()), user)
    }

    fn penalty(&self, penalty: Option<Number>, at: Location<'_>) -> Result<Option<Milli>, Error> {
        penalty.map(|penalty| at.key("penalty").not_negative(penalty, limits::AMOUNT)).transpose()
    }

    fn require(
        &mut self,
        name: String,
        origin: Origin,
        at: Location<'_>,
        penalty: Option<Milli>,
        rule: ResolvedRule,
    ) {
        let (table, line, cell) = (at.table.map(Path::to_owned), at.line, at.cell.map(Into::into));
        self.requirements.push(Requirement { name, origin, table, line, cell, penalty, rule });
    }
}

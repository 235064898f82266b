//! Checks a league as it is written, and resolves its names, rounds and dates to numbers.

mod availability;
mod clock_keys;
mod dates;
mod directory;
mod draw;
mod fixture;
mod gaps;
mod geography;
mod grades;
mod grounds;
mod legs;
mod places;
mod postponements;
mod rules;
mod season;
mod service;
mod size;
mod spans;
mod timed_rules;
mod withdrawals;

use std::collections::HashMap;
use std::path::Path;

use super::clock::{Calendar, Timetable};
use super::file::{Number, word};
use super::read::{Location, Provenance};
use super::requirement::{Origin, Requirement, ResolvedRule};
use super::resolved::{Distances, Division, Referee, Team};
use super::{League, LeagueBuilder, Objective, Season};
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
    let (referees, requirements, size) = Default::default();
    let warnings = provenance.shown(&provenance.notes);
    Resolver { written, provenance, withdrawals, directory, referees, requirements, warnings, size }
        .resolve()
}

impl Resolver<'_> {
    fn resolve(mut self) -> Result<League, Error> {
        let season = self.written.season.clone().unwrap_or_default();
        self.referees = self.referees()?;
        let mut league = self.outline(&season)?;
        self.legs(&mut league, &season)?;
        self.withdraw(&mut league)?;
        self.central_venues(&mut league)?;
        self.fixture(&mut league, &season)?;
        self.settle_clock(&mut league, &season)?;
        self.postponements(&mut league)?;
        let has_moved = !league.calendar.postponed.is_empty()
            || self.withdrawals.iter().any(|one| league.moves_house(one.place));
        if league.uses_clock || has_moved || league.rounds_overlap() {
            let timetable = Timetable::new(&league, &[]);
            league.timetable =
                Some(timetable.map_err(|error| self.provenance.key("slots").blame(error))?.into());
        }
        let decided = std::mem::take(&mut self.requirements);
        self.rules(&league)?;
        self.unavailability(&mut league)?;
        self.service(&mut league)?;
        self.require_withdrawals(&league)?;
        self.shared_grounds(&mut league)?;
        self.roles(&league)?;
        self.players(&league)?;
        self.requirements.extend(decided);
        league.objective = self.objective(&league)?;
        league.distances = self.distances(&league)?;
        self.allow_for_mishaps(&league);
        let (requirements, warnings) = (self.requirements, self.warnings);
        let (team_names, referee_names) =
            (self.directory.teams.names, self.directory.referees.names);
        Ok(League { requirements, warnings, team_names, referee_names, ..league })
    }

    fn allow_for_mishaps(&mut self, league: &League) {
        let has_mishaps = league.is_under_way()
            || !(0..league.referees.len()).all(|referee| league.serves_throughout(referee));
        for written in self
            .requirements
            .iter_mut()
            .filter(|one| has_mishaps && one.origin.position().is_some())
        {
            written.rule = gaps::eased(league, &written.rule, written.penalty.is_none());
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
            uses_clock: self.directory.uses_clock,
            timetable: None,
            duties_per_round: 1,
            duties_with_replays: 1,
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
            Ok(Referee { name: referee.name.clone(), quality, joins: None, leaves: None })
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
            terms.push((objective, weight as i64));
        }
        let counts = |objective| terms.iter().any(|term| term.0 == objective);
        if counts(Objective::QualityGap) {
            self.need_grades(league, 0..league.referees.len(), "`quality-gap`")?;
        }
        if counts(Objective::QualityGap) || counts(Objective::RefereeTravel) {
            self.size
                .add_duty_costs(league)
                .map_err(|error| self.provenance.key("objective").blame(error))?;
        }
        Ok(terms)
    }

    /// Those that are known; an error if one that is needed is not.
    fn distances(&self, league: &League) -> Result<Distances, Error> {
        let geography = self.geography()?;
        let counts =
            |wanted: [Objective; 2]| league.objective.iter().any(|term| wanted.contains(&term.0));
        let evens_travel = self
            .requirements
            .iter()
            .any(|requirement| matches!(requirement.rule, ResolvedRule::Even { travel: true, .. }));
        let uses_grounds = counts([Objective::TeamTravel, Objective::RefereeTour]);
        let uses_trips =
            counts([Objective::RefereeTravel, Objective::TravelSpread]) || evens_travel;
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

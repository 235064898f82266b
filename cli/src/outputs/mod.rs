//! The files in which a command writes a schedule: checked before a search, saved during it and
//! written after it.

mod baseline;
mod calendars;
mod handout;

use std::path::{Path, PathBuf};

use matchday_app::{Contents, Edition, Form, Notice, ScheduleFile, Season, extension};
use matchday_model::league::Schedule;
use matchday_model::publish::CalendarFile;
use matchday_model::{Instance, Outcome, System, World};

use crate::failure::{Failure, Result};
use crate::files::{self, Audience, Destination, Plan};
use crate::shell::quoted;
use crate::terminal;
pub use baseline::Baseline;
pub use handout::Handout;

/// The outputs that a command line names.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    /// Each picks its form by its name.
    pub named: &'a [PathBuf],
    pub clubs_page: Option<&'a Path>,
    pub notice: Option<&'a Path>,
}

pub struct Outputs {
    instance: Instance,
    targets: Vec<Target>,
}

struct Target {
    form: Form,
    destination: Destination,
}

impl Outputs {
    /// Fails if an output is of no known form, or is one that the `plan` refuses.
    pub fn new(plan: &mut Plan, instance: &Instance, wanted: Wanted<'_>) -> Result<Self> {
        let mut forms = Vec::new();
        for path in wanted.named {
            forms.push((path.as_path(), Form::of(path, instance)?));
        }
        if let Some(path) = wanted.clubs_page {
            if Form::of(path, instance).ok() != Some(Form::Report) {
                let cause = "the name of the clubs' page must end in .html";
                return Err(Failure::in_file(path, cause));
            }
            forms.push((path, Form::ClubsPage));
        }
        forms.extend(wanted.notice.map(|path| (path, Form::Notice)));
        let mut folders = forms.iter().filter(|(_, form)| *form == Form::Calendars);
        folders.try_for_each(|(path, _)| plan.make_folder(path))?;
        // A workbook that is written with the clubs' page may be going to the same web host.
        let is_public = forms.iter().any(|(_, form)| form.is_publication());
        let target = |(path, form): (&Path, Form)| {
            let destination = match form {
                Form::Calendars => plan.folder(path, &calendars::names(instance, path)?),
                _ if is_public => plan.file(path, Audience::Public),
                _ => plan.file(path, Audience::Organiser),
            };
            let destination = destination?;
            if form == Form::Notice && extension(path) == "xlsx" {
                return Err(Failure::in_file(path, "the list of changes is text: end it in .txt"));
            }
            Ok(Target { form, destination })
        };
        let targets = forms.into_iter().map(target).collect::<Result<_>>()?;
        Ok(Self { instance: instance.clone(), targets })
    }

    /// What the clubs were last given. It is read only if a repair or these outputs bear on it.
    pub fn handout(&self, season: &Season<'_>, plan: &Plan, is_repair: bool) -> Handout {
        match is_repair || self.has(Form::is_for_clubs) {
            true => Handout::read(season, plan),
            false => Handout::default(),
        }
    }

    /// Fails if what the clubs have would be replaced by another draw, or by the organiser's report.
    /// `basis` is the schedule that is published or repaired; a fresh draw has none.
    pub fn refuse_a_slip(
        &self,
        season: &Season<'_>,
        handout: &Handout,
        basis: Option<&ScheduleFile>,
    ) -> Result<()> {
        let is_repair = basis.is_some_and(|file| handout.is_repaired_by(file));
        let is_redraw = || basis.is_none_or(|file| handout.is_redrawn_by(season, &file.schedule));
        for Target { form, destination: Destination { path, .. } } in &self.targets {
            let is_clubs_page = || files::contents(path) == Contents::ClubsPage;
            match form {
                _ if form.is_calendar() && !is_repair => {
                    calendars::refuse_a_redraw(&self.instance, path, basis)?;
                }
                Form::ClubsPage if handout.has_calendars() && is_clubs_page() && is_redraw() => {
                    let harm = "the page would show another draw than the clubs' calendars";
                    return Err(redrawn(path, harm));
                }
                Form::Report if is_clubs_page() => {
                    let cause = "it is the clubs' page, and -o writes your own report, with the \
                                 rules\n  help: write the page with --clubs, or add --force";
                    return Err(Failure::in_file(path, cause));
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn has(&self, is_meant: impl Fn(Form) -> bool) -> bool {
        self.targets.iter().any(|target| is_meant(target.form))
    }

    /// Saves the state of a search in the files that it could go on from.
    pub fn save(&mut self, outcome: &Outcome) -> Result<()> {
        let needs_edition = self.has(|form| form.is_read_back() && form != Form::Json);
        let edition = needs_edition.then(|| Edition::of(outcome, System.now())).transpose()?;
        let edition = edition.flatten();
        let targets = self.targets.iter_mut().filter(|target| target.form.is_read_back());
        all(targets.map(|target| target.write(Some(outcome), edition.as_ref(), None)))
    }

    /// Writes the result of a search, in place of any `published` schedule. If that fails, the
    /// schedule goes to the temporary folder.
    pub fn write_outcome(
        &mut self,
        (season, handout): (&Season<'_>, &mut Handout),
        outcome: &Outcome,
        published: Option<&Schedule>,
        notice: Option<Notice>,
    ) -> Result<()> {
        if outcome.schedule().is_none() {
            return self.write_failure(outcome);
        }
        let write = || {
            let needs_edition = self.has(|form| form != Form::Json);
            let edition = needs_edition.then(|| Edition::of(outcome, System.now())).transpose()?;
            let edition = edition.flatten().map(|edition| {
                let edition = published.into_iter().fold(edition, Edition::replacing);
                notice.into_iter().fold(edition, Edition::with_notice)
            });
            self.write((season, handout), Some(outcome), edition.as_ref(), |_| {})
        };
        write().map_err(|failure| files::rescue(&outcome.to_json(), failure))
    }

    /// Only JSON can say that there is no schedule, and it never takes the place of one.
    fn write_failure(&mut self, outcome: &Outcome) -> Result<()> {
        all(self.targets.iter_mut().map(|Target { form, destination }| {
            if *form == Form::Json && files::contents(&destination.path) == Contents::Nothing {
                return destination.write(outcome.to_json());
            }
            let stays = if destination.path.is_file() { "; the old file stays" } else { "" };
            let path = destination.path.display();
            terminal::note(format_args!("{path} is not written: no schedule{stays}"));
            Ok(())
        }))
    }

    /// Writes a stored schedule, and names each file.
    pub fn write_edition(
        &mut self,
        clubs: (&Season<'_>, &mut Handout),
        edition: &Edition,
    ) -> Result<()> {
        let name = |path: &Path| terminal::say(format_args!("wrote {}", path.display()));
        self.write(clubs, None, Some(edition), name)
    }

    /// Tries every file, whatever becomes of the others.
    fn write(
        &mut self,
        (season, handout): (&Season<'_>, &mut Handout),
        outcome: Option<&Outcome>,
        edition: Option<&Edition>,
        on_written: impl Fn(&Path),
    ) -> Result<()> {
        let is_in_use = self.has(Form::is_for_clubs);
        let folder = self.targets.iter().find(|target| target.form == Form::Calendars);
        let offered = folder.filter(|_| self.has(|form| form == Form::ClubsPage)).map(|folder| {
            (folder.destination.path.clone(), calendars::read(&folder.destination.path))
        });
        let of_a_league = edition.filter(|_| self.instance.league().is_some());
        let stated = of_a_league.filter(|_| self.has(Form::is_sheet)).map(Edition::stated);
        let mut published = Vec::new();
        let written = all(self.targets.iter_mut().map(|target| {
            target.write(outcome, edition, offered.as_ref())?;
            let Target { form, destination } = target;
            on_written(&destination.path);
            published.extend(form.is_publication().then_some(*form));
            let stated = stated.as_deref().filter(|_| form.is_sheet());
            if let Some(Err(error)) = stated.map(|json| destination.remember_schedule(json)) {
                let path = destination.path.display();
                terminal::note(format_args!("warning: edits to {path} will not be known: {error}"));
            }
            if is_in_use {
                destination.mark_in_use();
            }
            Ok(())
        }));
        if let Some(edition) = of_a_league.filter(|_| !published.is_empty()) {
            let in_calendars = published.iter().any(|form| form.is_calendar());
            handout.note_publication(season, edition, in_calendars);
        }
        written
    }

    /// How to go on from a schedule that was replaced by a fresh draw, or that had been edited.
    pub fn way_back(&self, is_fresh_draw: bool) -> Option<String> {
        self.instance.league()?;
        let schedules = self.targets.iter().filter(|target| target.form.is_read_back());
        let replaced = schedules.filter_map(|target| Some((target, target.destination.kept()?)));
        let (target, kept) =
            replaced.min_by_key(|(target, kept)| (!kept.was_edited, target.form.is_sheet()))?;
        let (path, copy) = (target.destination.path.display(), quoted(&kept.path));
        if kept.was_edited {
            return Some(format!(
                "help: the old {path} had been edited, and its copy has all that you typed; to \
                 carry on from its matches, solve with --from {copy}"
            ));
        }
        is_fresh_draw.then(|| {
            format!(
                "help: this is a fresh draw; if the clubs have the old schedule, change it as \
                 little as possible with --from {copy}"
            )
        })
    }
}

impl Target {
    /// `offered` is the folder of calendars that the clubs' page offers, with what it held.
    fn write(
        &mut self,
        outcome: Option<&Outcome>,
        edition: Option<&Edition>,
        offered: Option<&(PathBuf, Vec<CalendarFile>)>,
    ) -> Result<()> {
        let Self { form, destination } = self;
        let contents = match (*form, edition) {
            (Form::Json, _) => {
                return outcome.map_or(Ok(()), |outcome| destination.write(outcome.to_json()));
            }
            (_, None) => return Ok(()),
            (Form::Calendars, Some(edition)) => return calendars::write(edition, destination),
            (Form::Calendar, Some(edition)) => {
                edition.file(*form, &calendars::read(&destination.path), None)
            }
            (Form::ClubsPage, Some(edition)) => {
                let way = offered.and_then(|(folder, _)| calendars::way(&destination.path, folder));
                edition.file(*form, offered.map_or(&[], |(_, files)| files), way.as_deref())
            }
            (_, Some(edition)) => edition.file(*form, &[], None),
        };
        destination.write(contents?)
    }
}

/// The refusal of another draw at `path`, which would do that `harm`.
pub fn redrawn(path: &Path, harm: &str) -> Failure {
    let ways = "help: to change it as little as possible, solve with --from and the published \
                schedule\n  help: to replace it all the same, add --force";
    Failure::in_file(path, format_args!("this season is published, and {harm}\n  {ways}"))
}

/// Runs all the steps, and fails with the causes of all that failed.
fn all(steps: impl Iterator<Item = Result<()>>) -> Result<()> {
    let causes = Vec::from_iter(steps.filter_map(Result::err).map(|failure| failure.to_string()));
    if causes.is_empty() { Ok(()) } else { Err(Failure::new(causes.join("\nerror: "))) }
}

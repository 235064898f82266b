//! `matchday report`.

use std::path::PathBuf;

use matchday_app::{Form, Notice, ScheduleFile, Season, count};

use crate::arguments::{InstanceArgs, PublishingArgs, TableArgs, read_schedule};
use crate::failure::{Exit, Failure, Result};
use crate::files::Plan;
use crate::outputs::{Baseline, Handout, Outputs, Wanted};
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday report league.toml season.json
  matchday report league.toml season.json --clubs clubs.html -o calendars/
  matchday report league.toml season.json --baseline last-year.csv -o compared.html
  matchday report league.toml edited.xlsx --changes changes.txt
  matchday report league.toml season.json -o season.xlsx -o season.ics -o calendars/")]
pub struct Args {
    #[command(flatten)]
    instance: InstanceArgs,
    /// The schedule: JSON, CSV or xlsx, or a benchmark's own form of solution
    schedule: PathBuf,
    /// Another schedule of the same league, to set beside it in the report; calendars cancel
    /// what it had and this one has not
    #[arg(long, value_name = "SCHEDULE")]
    baseline: Option<PathBuf>,
    /// Write .html, .csv, .xlsx or .ics, or FOLDER/ for a calendar for each team and referee
    /// [default: the schedule's name, ending in .html]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Write the list of changes here: those since the last publication, or since the --baseline
    #[arg(long, value_name = "FILE")]
    changes: Option<PathBuf>,
    #[command(flatten)]
    publishing: PublishingArgs,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let season = args.instance.read()?;
    let (instance, read) = (season.instance(), |path| read_schedule(&season, path, &args.table));
    let file = read(&args.schedule)?;
    let given = args.baseline.as_deref().map(read).transpose()?;

    let inputs = instance.files().iter().chain([&args.schedule]).chain(&args.baseline);
    let mut plan = Plan::new(inputs).for_league(&args.instance.path);
    let (clubs_page, notice) = (args.publishing.clubs.as_deref(), args.changes.as_deref());
    let default = [args.schedule.with_extension("html")];
    let is_asked = !args.output.is_empty() || clubs_page.is_some() || notice.is_some();
    let named = if is_asked { &args.output[..] } else { &default };
    let is_result = |form| matches!(form, Form::Json | Form::Solution);
    if let Some(path) = named.iter().find(|path| Form::of(path, instance).is_ok_and(is_result)) {
        return Err(Failure::in_file(path, "the name must end in .html, .csv, .xlsx, .ics or /"));
    }
    let mut outputs = Outputs::new(&mut plan, instance, Wanted { named, clubs_page, notice })?;
    if given.is_some() && !outputs.has(|form| form == Form::Report || form.is_for_clubs()) {
        return Err(Failure::new(
            "--baseline shows only in the HTML report, the changes and calendars: add -o FILE.html",
        ));
    }

    // Only the report scores the baseline, so for the others it may name those who have left.
    let mut edition = match outputs.has(|form| form == Form::Report) {
        true => season.report(&file, given.as_ref())?,
        false => season.edition(&file)?,
    };
    let score = season.check(&file.schedule)?.score;
    let mut handout = outputs.handout(&season, &plan, false);
    if !args.publishing.force {
        outputs.refuse_a_slip(&season, &handout, Some(&file))?;
    }
    if let Some(given) = &given {
        edition = edition.replacing(&given.schedule);
    }
    if notice.is_some() {
        edition = edition.with_notice(list_changes(&season, &plan, &handout, &file, given)?);
    }
    let is_published = outputs.has(Form::is_publication);
    let news = handout.published().filter(|_| is_published && notice.is_none());
    let news = news.map(|(old, name)| (season.changes(old, &file.schedule).len(), name));
    outputs.write_edition((&season, &mut handout), &edition)?;
    if let Some((changes @ 1.., name)) = news {
        terminal::note(format_args!("note: this makes {} to {name}", count(changes, "change")));
    }
    outputs.way_back(false).into_iter().for_each(terminal::note);
    plan.ledger_of(&file.path).filter(|_| is_published).inspect(|ledger| ledger.mark_in_use());
    terminal::warn_each(&score.warnings);
    if !score.is_valid() {
        terminal::note("warning: the schedule breaks hard rules; `matchday check` lists them");
    }
    Ok(Exit::Success)
}

fn list_changes(
    season: &Season<'_>,
    plan: &Plan,
    handout: &Handout,
    file: &ScheduleFile,
    given: Option<ScheduleFile>,
) -> Result<Notice> {
    if season.instance().league().is_none() {
        return Err(Failure::new("only a league file has a list of --changes"));
    }
    let mut baseline = Baseline::of(season, plan, file);
    match given {
        Some(given) => baseline.count_from(given),
        None if baseline.earlier().is_some_and(|origin| handout.is_announced(origin)) => {}
        None => baseline.count_from_publication(handout),
    }
    if baseline.earlier().is_none() {
        let cause = "no earlier schedule is known to count its changes from\n  \
                     help: give the schedule that the clubs have as --baseline";
        return Err(Failure::in_file(&file.path, cause));
    }
    let (notice, note) = baseline.notice(season, &file.schedule);
    note.into_iter().for_each(terminal::note);
    Ok(notice)
}

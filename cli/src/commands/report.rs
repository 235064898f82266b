//! `matchday report`.

use std::path::PathBuf;

use matchday_app::Form;

use crate::arguments::{InstanceArgs, PublishingArgs, TableArgs, read_schedule};
use crate::failure::{Exit, Failure, Result};
use crate::files::Plan;
use crate::outputs::{Baseline, Outputs, Wanted};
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
    /// Write the list of changes here: the edits made by hand, or those since the --baseline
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
    let compared = given.as_ref().filter(|_| outputs.has(|form| form == Form::Report));
    let mut edition = season.edition(&file, compared)?;
    let score = season.check(&file.schedule)?.score;
    if !args.publishing.force {
        outputs.refuse_a_redraw(Some(&file))?;
    }
    let baseline = match given {
        Some(given) => Some(Baseline::given(given)),
        None => notice.map(|_| Baseline::of(&season, &plan, &file)),
    };
    match (&baseline, notice) {
        (_, Some(path)) if instance.league().is_none() => {
            return Err(Failure::in_file(path, "only a league file has a list of changes"));
        }
        (Some(baseline @ Baseline::Earlier(published, _)), _) => {
            edition = edition.replacing(published);
            if notice.is_some() {
                baseline.note(&file).into_iter().for_each(terminal::note);
                let changes = season.changes(published, &file.schedule);
                edition = edition.with_notice(baseline.notice(&season, changes));
            }
        }
        (_, Some(_)) => {
            let cause = "no edit of it is known, so there is nothing to count changes from\n  \
                         help: give the schedule that the clubs have as --baseline";
            return Err(Failure::in_file(&file.path, cause));
        }
        _ => {}
    }
    outputs.write_edition(&edition)?;
    outputs.way_back(false).into_iter().for_each(terminal::note);
    // A notice alone may be a trial, after which the same edits are still news.
    let is_handed_out = outputs.has(|form| form.is_for_clubs() && form != Form::Notice);
    if let Some(ledger) = plan.ledger_of(&file.path).filter(|_| is_handed_out) {
        ledger.mark_in_use();
        // Reading a schedule must work in a folder that cannot be written.
        let _ = ledger.remember_schedule(&edition.stated()?);
    }
    terminal::warn_each(&score.warnings);
    if !score.is_valid() {
        terminal::note("warning: the schedule breaks hard rules; `matchday check` lists them");
    }
    Ok(Exit::Success)
}

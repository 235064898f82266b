//! `matchday report`.

use std::path::{Path, PathBuf};

use matchday_model::Outcome;

use crate::arguments::{InstanceArgs, TableArgs, read_schedule};
use crate::failure::{Exit, Failure, Result};
use crate::report::{Claim, PublishFormat, ScoredSchedule};
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday report league.toml season.json
  matchday report league.toml season.json --baseline last-year.csv -o compared.html
  matchday report league.toml season.json -o season.xlsx -o season.ics -o calendars/")]
pub struct Args {
    #[command(flatten)]
    instance: InstanceArgs,
    /// The schedule: JSON, CSV or xlsx, or a benchmark's own form of solution
    schedule: PathBuf,
    /// Another schedule of the same league, to set beside it in the report
    #[arg(long, value_name = "SCHEDULE")]
    baseline: Option<PathBuf>,
    /// Write .html, .csv, .xlsx or .ics, or FOLDER/ for a calendar for each team and referee
    /// [default: the schedule's name, ending in .html]
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(mut args: Args) -> Result<Exit> {
    let instance = args.instance.read()?;
    let read = |path: &Path| {
        let label = path.file_name().unwrap_or_default().to_string_lossy();
        let schedule = read_schedule(&instance, path, &args.table)?;
        if schedule.matches().is_empty() {
            return Err(Failure::in_file(path, "there are no matches in it to publish"));
        }
        ScoredSchedule::new(&instance, &schedule, label)
    };
    let subject = read(&args.schedule)?;
    let baseline = args.baseline.as_deref().map(read).transpose()?;
    // Only a result of `solve` for this very input carries a proof.
    let proof = Outcome::from_path(&instance, &args.schedule).as_ref().map(Claim::of).ok();

    if args.output.is_empty() {
        args.output.push(args.schedule.with_extension("html"));
    }
    let inputs = instance.files().iter().chain([&args.schedule]).chain(&args.baseline);
    let inputs: Vec<_> = inputs.map(PathBuf::as_path).collect();
    let mut forms = Vec::new();
    for path in &args.output {
        let form = PublishFormat::of(path).ok_or_else(|| {
            Failure::in_file(path, "the name must end in .html, .csv, .xlsx, .ics or /")
        })?;
        form.check(path, &instance, &inputs)?;
        forms.push(form);
    }
    if baseline.is_some() && !forms.contains(&PublishFormat::Html) {
        return Err(Failure::new("--baseline shows only in the HTML report: add -o FILE.html"));
    }
    for (path, form) in args.output.iter().zip(forms) {
        form.write(path, &instance, &subject, proof, baseline.as_ref())?;
        terminal::say(format_args!("wrote {}", path.display()));
    }
    terminal::warn_each(&subject.score.warnings);
    if !subject.score.is_valid() {
        terminal::note("warning: the schedule breaks hard rules; `matchday check` lists them");
    }
    Ok(Exit::Success)
}

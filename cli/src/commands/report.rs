//! `matchday report`.

use std::path::{Path, PathBuf};

use matchday_model::{Instance, Outcome};

use crate::arguments::{InstanceArgs, TableArgs, read_schedule};
use crate::failure::{Exit, Failure, Result};
use crate::report::{Claim, ClubsArgs, PublishFormat, ScoredSchedule, Target};
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday report league.toml season.json
  matchday report league.toml season.json --clubs clubs.html -o calendars/
  matchday report league.toml season.json --baseline last-year.csv -o compared.html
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
    #[command(flatten)]
    clubs: ClubsArgs,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let instance = args.instance.read()?;
    let read = |path: &Path| {
        let schedule = read_schedule(&instance, path, &args.table)?;
        if schedule.matches().is_empty() {
            return Err(Failure::in_file(path, "there are no matches in it to publish"));
        }
        Ok(schedule)
    };
    let scored = |path: &Path, schedule| {
        let label = path.file_name().unwrap_or_default().to_string_lossy();
        ScoredSchedule::new(&instance, schedule, label)
    };
    let schedule = read(&args.schedule)?;
    let old = args.baseline.as_deref().map(read).transpose()?;
    let subject = scored(&args.schedule, &schedule)?.replacing(old.as_ref());
    // Only a result of `solve` for this very input carries a proof.
    let proof = Outcome::from_path(&instance, &args.schedule).as_ref().map(Claim::of).ok();

    let targets = args.targets(&instance)?;
    let writes = |format| targets.iter().any(|target| target.format == format);
    if old.is_some() && !PublishFormat::WITH_BASELINE.into_iter().any(writes) {
        return Err(Failure::new(
            "--baseline shows only in the HTML report and in calendars: add -o FILE.html",
        ));
    }
    // Only the report scores it, so for calendars it may name those who have left the league.
    let baseline =
        args.baseline.as_deref().zip(old.as_ref()).filter(|_| writes(PublishFormat::Html));
    let baseline = baseline.map(|(path, old)| scored(path, old)).transpose()?;
    for target in &targets {
        target.write(&instance, &subject, proof, baseline.as_ref())?;
        terminal::say(format_args!("wrote {}", target.path.display()));
    }
    terminal::warn_each(&subject.score.warnings);
    if !subject.score.is_valid() {
        terminal::note("warning: the schedule breaks hard rules; `matchday check` lists them");
    }
    Ok(Exit::Success)
}

impl Args {
    fn targets(&self, instance: &Instance) -> Result<Vec<Target>> {
        let inputs = instance.files().iter().chain([&self.schedule]).chain(&self.baseline);
        let inputs: Vec<_> = inputs.map(PathBuf::as_path).collect();
        let target = |path: &PathBuf| {
            let format = PublishFormat::of(path).ok_or_else(|| {
                Failure::in_file(path, "the name must end in .html, .csv, .xlsx, .ics or /")
            })?;
            Target::new(path, format, instance, &inputs)
        };
        let mut targets = self.output.iter().map(target).collect::<Result<Vec<_>>>()?;
        let page = self.clubs.target(instance, &inputs, &Vec::from_iter(&targets))?;
        targets.extend(page);
        if targets.is_empty() {
            targets.push(target(&self.schedule.with_extension("html"))?);
        }
        Ok(targets)
    }
}

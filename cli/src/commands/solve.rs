//! `matchday solve`.

use std::path::PathBuf;
use std::time::Instant;

use matchday_app::{Advice, Form, ScheduleFile, SolveRequest, Solved, verdict};
use matchday_model::certify::PlainModel;
use matchday_model::league::Repair;
use matchday_model::{Outcome, Strategy};

use crate::arguments::{
    self, Assignment, InstanceArgs, LimitArgs, Played, PublishingArgs, Setting, TableArgs,
    note_tables, read_schedule,
};
use crate::failure::{Exit, Result};
use crate::files::Plan;
use crate::outputs::{Outputs, Wanted};
use crate::solving::{
    self, CertificateArgs, Listing, ProgressDisplay, Repairing, ShowAndSave, Signals,
};
use crate::{terminal, view};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday solve league.toml -o season.json -o season.xlsx -o season.html
  matchday solve league.toml -o season.json -o calendars/ --clubs clubs.html
  matchday solve league.toml --start season.json -o better.json --time-limit 600
  matchday solve league.toml --from season.json --played 12 -o repaired.json --changes changes.txt
  matchday solve league.toml --deterministic --seed 2026 --work-limit 1e9 -o draw.json
  matchday solve league.toml -o season.json --certificate proof
  matchday solve NL6.xml -o solution.xml
  matchday solve umps14.txt --q1 7 --q2 3 -o umps14.sol

Ctrl-C stops the search and writes the best schedule so far.")]
pub struct Args {
    /// Write the result here; the extension picks the format: json, csv, xlsx, ics, html, xml, sol
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    #[command(flatten)]
    publishing: PublishingArgs,
    #[command(flatten)]
    limits: LimitArgs,
    /// How many threads search [default: one for each core]
    #[arg(long, value_name = "N", value_parser = arguments::thread_parser())]
    threads: Option<usize>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The way to search; `matchday strategies` lists them
    #[arg(long, value_name = "NAME", default_value = Strategy::default().name())]
    #[arg(value_parser = arguments::strategy_parser(), hide_possible_values = true)]
    strategy: Strategy,
    /// Change a tuning number of the search; `matchday parameters` lists them
    #[arg(long, value_name = "NAME=VALUE", value_parser = Assignment::parse)]
    set: Vec<Assignment>,
    /// Continue from this schedule, and look for cheaper ones
    #[arg(long, value_name = "SCHEDULE", conflicts_with = "from")]
    start: Option<PathBuf>,
    /// Repair this schedule: keep its played and pinned matches, and move the fewest others
    #[arg(long, value_name = "SCHEDULE")]
    from: Option<PathBuf>,
    /// With --from, the last round or day that is over; 0 if nothing is [default: the matches before
    /// today, and what was over at the last repair]
    #[arg(long, value_name = "ROUND|DAY", requires = "from", value_parser = Played::parse)]
    played: Option<Played>,
    /// With --from, also write the list of changes here, with their days, to send to the clubs
    #[arg(long, value_name = "FILE", requires = "from")]
    changes: Option<PathBuf>,
    /// With --from, the schedule that the clubs have, from which the changes count [default: the
    /// last that they were given]
    #[arg(long, value_name = "SCHEDULE", requires = "from")]
    baseline: Option<PathBuf>,
    /// With --from, give up your edits of the matches to come
    #[arg(long, requires = "from")]
    drop_edits: bool,
    /// If the hard rules cannot all hold, leave places open, keep the most decided matches, and
    /// break the rest least
    #[arg(long)]
    relax: bool,
    #[command(flatten)]
    certificate: CertificateArgs,
    /// Print the effort of each worker and of each propagator
    #[arg(long)]
    stats: bool,
    /// Trace the search on standard error: what each worker starts, finds and proves
    #[arg(short, long)]
    verbose: bool,
    /// Print the status only
    #[arg(short, long)]
    quiet: bool,
    /// Print the result as JSON, in place of the tables
    #[arg(long, conflicts_with = "stats")]
    json: bool,
    #[command(flatten)]
    instance: InstanceArgs,
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let started = Instant::now();
    let request = args.request(started)?;
    let season = args.instance.read()?;
    let instance = season.instance();
    let read = |path: &Option<PathBuf>| {
        path.as_deref().map(|path| read_schedule(&season, path, &args.table)).transpose()
    };
    let (start, old, given) = (read(&args.start)?, read(&args.from)?, read(&args.baseline)?);

    let schedules = [&args.start, &args.from, &args.baseline].into_iter().flatten();
    let mut plan =
        Plan::new(instance.files().iter().chain(schedules)).for_league(&args.instance.path);
    // First, so that an output may go in the certificate's new folder.
    let folder = args.certificate.prepare(&mut plan)?;
    let (clubs_page, notice) = (args.publishing.clubs.as_deref(), args.changes.as_deref());
    let wanted = Wanted { named: &args.output, clubs_page, notice };
    let mut outputs = Outputs::new(&mut plan, instance, wanted)?;
    let mut handout = outputs.handout(&season, &plan, old.is_some());
    if !args.publishing.force {
        outputs.refuse_a_slip(&season, &handout, old.as_ref())?;
    }
    let listing = Listing {
        given,
        has_notice: notice.is_some(),
        is_for_clubs: outputs.has(Form::is_for_clubs),
        force: args.publishing.force,
    };
    let repairing = old.as_ref().map(|old| Repairing::new(&season, &plan, &handout, old, listing));
    let repairing = repairing.transpose()?;

    // The schedule is worth having without its certificate, so the search goes on.
    let too_large = folder.as_ref().and_then(|_| PlainModel::check_size(instance).err());
    if let Some(error) = &too_large {
        terminal::note(format_args!("error: no certificate can be written: {error}"));
    }

    let signals = Signals::catch()?;
    if !args.quiet {
        note_tables(instance);
        terminal::note(format_args!("Solving {}, for {}", instance.name(), args.limits.in_words()));
    }
    let (saves, display) = (
        outputs.has(Form::is_read_back),
        ProgressDisplay::new(started, args.quiet || args.verbose),
    );
    let mut save = |outcome: &Outcome| outputs.save(outcome);
    let mut watcher = ShowAndSave::new(display, &signals, saves.then_some(&mut save));
    let mut solved = match &old {
        Some(old) => season.repair(&request, args.repair(old), &mut watcher)?,
        None => season.solve(&request, start.map(|file| file.schedule), &mut watcher)?,
    };
    drop(watcher);

    let notice = repairing.as_ref().zip(solved.outcome.schedule()).map(|(repairing, repaired)| {
        let (listed, note) = repairing.conclude(&season, &mut handout, &solved.outcome, repaired);
        let is_shown = notice.is_some() || !(args.quiet || args.json);
        note.filter(|_| is_shown).into_iter().for_each(terminal::note);
        listed
    });
    solved.changes = notice.as_ref().map(|notice| notice.changes.clone());
    let (outcome, published) = (&solved.outcome, repairing.as_ref().map(Repairing::replaced));
    let written = outputs.write_outcome((&season, &mut handout), outcome, published, notice);
    let (seconds, was_interrupted) = (started.elapsed().as_secs_f64(), signals.received());
    signals.release();
    args.show(&solved, seconds, was_interrupted);
    let is_fresh = args.from.is_none() && args.start.is_none();
    outputs.way_back(is_fresh).into_iter().for_each(terminal::note);

    let certified = folder.filter(|_| too_large.is_none()).map(|folder| {
        signals.catch_again();
        if !args.quiet && !was_interrupted {
            terminal::note(format_args!("Certifying the result, for {}", args.limits.in_words()));
        }
        folder.certify(outcome, &request, &signals)
    });
    signals.release();
    match &certified {
        Some(Ok(account)) if args.json => terminal::note(account),
        Some(Ok(account)) => terminal::say(format_args!("\n{account}")),
        Some(Err(failure)) if written.is_err() => terminal::note(format_args!("error: {failure}")),
        _ => {}
    }
    written.and(certified.transpose())?;
    let exit = solving::conclude(outcome);
    Ok(if too_large.is_some() { Exit::BadInput } else { exit })
}

impl Args {
    fn request(&self, started: Instant) -> Result<SolveRequest> {
        let trace: fn(&str) = |line| terminal::note(line);
        Ok(SolveRequest {
            limits: self.limits.limits(),
            started: Some(started),
            threads: self.threads.unwrap_or(0),
            seed: self.seed,
            strategy: self.strategy,
            parameters: Setting::one(&self.set)?.parameters,
            relax: self.relax,
            trace: self.verbose.then_some(trace),
        })
    }

    fn repair(&self, old: &ScheduleFile) -> Repair {
        let repair = Repair::new(old.schedule.clone()).drop_edits(self.drop_edits);
        self.played.into_iter().fold(repair, Played::apply)
    }

    fn show(&self, solved: &Solved, seconds: f64, was_interrupted: bool) {
        let Solved { outcome, changes, advice } = solved;
        if self.json {
            terminal::print_bytes(outcome.to_json().as_bytes());
        } else {
            let mut sections = if self.quiet { Vec::new() } else { details(outcome) };
            sections.extend(self.stats.then(|| view::stats(outcome)));
            sections.extend(changes.as_deref().filter(|_| !self.quiet).map(view::changes));
            let how = if was_interrupted { "interrupted after " } else { "" };
            sections.push(format!("{} ({how}{seconds:.2} s)", verdict(outcome)));
            terminal::say(sections.join("\n\n"));
        }
        // The tables have the notes. What became of an old schedule must be said without them too.
        if (self.quiet || self.json) && (self.from.is_some() || self.start.is_some()) {
            outcome.notes().iter().for_each(|note| terminal::note(format_args!("note: {note}")));
        }
        terminal::warn_each(outcome.score().map_or(&[], |score| &score.warnings));
        if let Some(advice) = advice.filter(|&it| !self.quiet || it == Advice::NotRepeatable) {
            terminal::note(view::advice(advice));
        }
    }
}

fn details(outcome: &Outcome) -> Vec<String> {
    let mut sections = Vec::new();
    if let Some((schedule, score)) = outcome.schedule().zip(outcome.score()) {
        sections.extend(view::fixture(outcome.instance(), schedule));
        sections.extend(view::score(score));
    }
    sections.extend(view::reasons(outcome));
    sections.extend(outcome.proved_by().map(|prover| format!("The proof was closed by: {prover}")));
    sections
}

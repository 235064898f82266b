//! `matchday solve`.

use std::path::{Path, PathBuf, absolute};
use std::time::Instant;

use matchday_model::league::{Repair, Schedule};
use matchday_model::{Instance, Outcome, Solver, Status, Strategy};

use crate::arguments::{
    self, Assignment, InstanceArgs, Limits, Setting, TableArgs, note_tables, read_schedule,
};
use crate::failure::{Exit, Failure, Result};
use crate::report::ClubsArgs;
use crate::solving::{
    self, CertificateArgs, Outputs, ProgressDisplay, ShowAndSave, Signals, SupervisedSearch,
};
use crate::{files, terminal, view};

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
    clubs: ClubsArgs,
    #[command(flatten)]
    limits: Limits,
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
    /// Repair this schedule: keep its played rounds and pinned matches, and move the fewest others
    #[arg(long, value_name = "SCHEDULE")]
    from: Option<PathBuf>,
    /// With --from, the last round that has been played
    #[arg(long, value_name = "ROUND", requires = "from")]
    played: Option<usize>,
    /// With --from, also write the list of changes here, with their days, to send to the clubs
    #[arg(long, value_name = "FILE", requires = "from")]
    changes: Option<PathBuf>,
    /// With --from, give the matches to come the league's times and places, not any of their own
    #[arg(long, requires = "from")]
    drop_edits: bool,
    /// If the hard rules cannot all hold, keep the most decided matches, then break the rest least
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
    let setting = Setting::one(&args.set)?;
    let instance = args.instance.read()?;
    let earlier_path: Option<&Path> = args.from.as_deref().or(args.start.as_deref());
    let earlier = earlier_path.map(|path| read_schedule(&instance, path, &args.table));
    let earlier = earlier.transpose()?;
    // First, so that an output may go in the certificate's new folder.
    let taken = instance.files().iter().chain(&args.start).chain(&args.output);
    let folder = args.certificate.prepare(&Vec::from_iter(taken))?;
    let mut outputs = Outputs::new(&instance, &args.output, earlier_path.as_slice())?
        .for_clubs(&args.clubs, earlier.as_ref().filter(|_| args.from.is_some()))?;
    if let Some(path) = &args.changes {
        if args.output.iter().any(|output| absolute(output).ok() == absolute(path).ok()) {
            return Err(Failure::in_file(path, "--changes needs a file that -o does not write"));
        }
        let taken = instance.files().iter().chain(&args.from).chain(&args.output);
        files::check_output(path, &Vec::from_iter(taken))?;
    }
    let signals = Signals::catch()?;
    if !args.quiet {
        note_tables(&instance);
        terminal::note(format_args!("Solving {}, for {}", instance.name(), args.limits.in_words()));
    }
    let solver = args.solver(&instance, earlier.clone()).parameters(&setting.parameters);
    let search = SupervisedSearch { solver, limits: args.limits, started, signals: &signals };
    let display = ProgressDisplay::new(started, args.quiet || args.verbose);
    let outcome = search.run(&mut ShowAndSave { display, outputs: &mut outputs })?;
    let old = earlier.as_ref().filter(|_| args.from.is_some());
    let changes = || Some(instance.league()?.changes(old?, outcome.schedule()?));
    let changes = changes();
    let mut written = outputs.write(&outcome);
    if let Some((path, changes)) = args.changes.as_ref().zip(changes.as_ref()) {
        written = written.and(files::write(path, view::notice(instance.name(), changes)));
    }
    let (seconds, was_interrupted) = (started.elapsed().as_secs_f64(), signals.received());
    signals.release();
    if args.json {
        terminal::print_bytes(outcome.to_json().as_bytes());
    } else {
        let mut sections = if args.quiet { Vec::new() } else { details(&instance, &outcome) };
        sections.extend(args.stats.then(|| view::stats(&outcome)));
        sections.extend(changes.filter(|_| !args.quiet).as_deref().map(view::changes));
        let goal = if old.is_some() { view::Goal::Repair } else { view::Goal::Schedule };
        let how = if was_interrupted { "interrupted after " } else { "" };
        sections.push(format!("{} ({how}{seconds:.2} s)", view::status(&instance, &outcome, goal)));
        terminal::say(sections.join("\n\n"));
    }
    terminal::warn_each(outcome.score().map_or(&[], |score| &score.warnings));
    if let Some(advice) = args.advice(&instance, &outcome) {
        terminal::note(advice);
    }
    let certified = folder.map(|folder| {
        signals.catch_again();
        if !args.quiet && !was_interrupted {
            terminal::note(format_args!("Certifying the result, for {}", args.limits.in_words()));
        }
        folder.certify(&outcome, (args.limits, args.threads.unwrap_or(0)), &signals)
    });
    signals.release();
    match &certified {
        Some(Ok(account)) if args.json => terminal::note(account),
        Some(Ok(account)) => terminal::say(format_args!("\n{account}")),
        Some(Err(failure)) if written.is_err() => terminal::note(format_args!("error: {failure}")),
        _ => {}
    }
    written.and(certified.transpose()).map(|_| solving::conclude(&outcome))
}

impl Args {
    fn solver(&self, instance: &Instance, earlier: Option<Schedule>) -> Solver<'static> {
        let solver = Solver::new(instance).seed(self.seed).strategy(self.strategy);
        let solver = solver.threads(self.threads.unwrap_or(0)).relax(self.relax);
        let solver =
            if self.verbose { solver.on_trace(|line| terminal::note(line)) } else { solver };
        match earlier {
            Some(old) if self.from.is_some() => solver.repair(
                Repair::new(old)
                    .played_through(self.played.unwrap_or(0))
                    .drop_edits(self.drop_edits),
            ),
            Some(start) => solver.start(start),
            None => solver,
        }
    }

    fn advice(&self, instance: &Instance, outcome: &Outcome) -> Option<&'static str> {
        let may_relax = instance.league().is_some() && !self.relax;
        match outcome.status() {
            _ if self.limits.is_deterministic() && !outcome.is_repeatable() => {
                Some("warning: stopped before the work limit, so this run cannot be repeated")
            }
            _ if self.quiet => None,
            _ if outcome.conflict().is_some_and(|it| it.causes.is_empty())
                && self.from.is_some() =>
            {
                None
            }
            Status::Infeasible if may_relax && self.from.is_some() => Some(
                "help: the played rounds and pinned matches were kept; \
                 --relax looks for a repair that breaks some hard rules",
            ),
            Status::Infeasible if may_relax => {
                Some("help: --relax looks for the closest schedule, and lists what it breaks")
            }
            Status::Unknown | Status::Feasible
                if outcome.gave_up() && self.strategy != Strategy::Portfolio =>
            {
                Some("help: this --strategy can do no more on this league; the default may")
            }
            Status::Unknown if outcome.gave_up() => {
                Some("help: no way of searching could go on, so more time would not help")
            }
            Status::Unknown if may_relax => Some("help: try a longer --time-limit, or --relax"),
            Status::Unknown => Some("help: try a longer --time-limit"),
            _ => None,
        }
    }
}

fn details(instance: &Instance, outcome: &Outcome) -> Vec<String> {
    let mut sections = Vec::new();
    if let Some((schedule, score)) = outcome.schedule().zip(outcome.score()) {
        sections.extend(view::fixture(instance, schedule));
        sections.extend(view::loads(score));
        sections.extend(view::costs(score));
        sections.extend(view::broken_rules(score, false));
        sections.extend(view::broken_rules(score, true));
    }
    sections.extend(view::reasons(outcome));
    sections.extend(outcome.proved_by().map(|prover| format!("The proof was closed by: {prover}")));
    sections
}

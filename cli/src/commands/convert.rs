//! `matchday convert`.

use std::path::{Path, PathBuf};

use matchday_app::{convert, extension};
use matchday_model::System;
use matchday_model::certify::PlainModel;

use crate::arguments::UmpireArgs;
use crate::failure::{Exit, Failure, Result};
use crate::files::{Audience, Plan, Staged};
use crate::terminal;

const EXAMPLES: &str = "Examples:
  matchday convert league.toml -o league.xlsx
  matchday convert league.xlsx -o league.toml
  matchday convert league.toml -o league.xml
  matchday convert league.toml -o model.lp
  matchday convert NL8.xml -o nl8.toml
  matchday convert NL8.xml --exact";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A league (.toml, .json, .xlsx, .xls, .ods) or a RobinX instance (.xml); for a model, also an
    /// umpire instance (.txt)
    input: PathBuf,
    /// The league (.toml, .json, .xlsx), RobinX instance (.xml) or model for other solvers (.opb,
    /// .lp) to write; without it, a league is printed as RobinX, and RobinX as a league
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and fail, if anything cannot be carried over
    #[arg(long)]
    exact: bool,
    /// Replace a league that exists, and keep a copy of the old one
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    windows: UmpireArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let output = args.output.as_deref();
    args.windows.check_needed(std::slice::from_ref(&args.input))?;
    if let Some(path) = output.filter(|path| ["opb", "lp"].contains(&&extension(path)[..])) {
        return args.write_model(path);
    }
    // The tables are known only once the league is read, but this mistake is the likeliest.
    output.map(|path| Plan::new([&args.input]).claim(path)).transpose()?;
    let converted = convert(&System, &args.input, output, |file, path| file.moved_to(path))?;
    terminal::warn_each(&converted.warnings);
    args.report(&converted.losses, &converted.new_warnings)?;
    match output {
        Some(path) => {
            let mut plan = Plan::new(&converted.inputs);
            plan.league(path, &converted.contents, args.force)?.write(&converted.contents)?;
            terminal::say(format_args!("Wrote {}", path.display()));
        }
        None => terminal::print_bytes(&converted.contents),
    }
    Ok(Exit::Success)
}

impl Args {
    /// Says what is lost, and what is amiss in the output.
    fn report(&self, losses: &[String], warnings: &[String]) -> Result<()> {
        losses.iter().for_each(|loss| terminal::note(format_args!("not carried over: {loss}")));
        for warning in warnings {
            terminal::note(format_args!("warning: in the converted file, {warning}"));
        }
        if self.exact && !losses.is_empty() {
            return Err(Failure::in_file(&self.input, "it cannot be converted exactly"));
        }
        Ok(())
    }

    fn write_model(&self, path: &Path) -> Result<Exit> {
        let season = self.windows.read(&self.input)?;
        let instance = season.instance();
        let mut plan = Plan::new(instance.files()).for_league(&self.input);
        let mut destination = plan.file(path, Audience::Organiser)?;
        let losses = instance.unscored().iter().map(|rule| {
            format!("{} on line {}, which RobinX does not score", rule.kind, rule.line)
        });
        self.report(&Vec::from_iter(losses), &[])?;
        let (model, is_opb) = (PlainModel::new(instance)?, extension(path) == "opb");
        let write =
            |file: &mut _| if is_opb { model.write_opb(file) } else { model.write_lp(file) };
        destination.replace(vec![Staged::new(path, write)?], &[])?;
        let (path, unit, offset) = (path.display(), model.unit(), model.offset());
        terminal::say(format_args!(
            "Wrote {path}, where a cost is {unit} x the objective + {offset}"
        ));
        Ok(Exit::Success)
    }
}

//! `matchday convert`.

use std::path::{Path, PathBuf};

use matchday_model::certify::PlainModel;
use matchday_model::league::LeagueFile;
use matchday_model::robinx::{self, Conversion};

use crate::arguments::UmpireWindows;
use crate::failure::{Exit, Failure, Result};
use crate::league_form::{LeagueForm, write_league};
use crate::{files, terminal};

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
    /// Replace a league that exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    windows: UmpireWindows,
}

pub fn run(args: Args) -> Result<Exit> {
    let output = args.output.as_deref();
    args.windows.check_needed(std::slice::from_ref(&args.input))?;
    if let Some(path) = output.filter(|path| ["opb", "lp"].contains(&&files::extension(path)[..])) {
        return args.write_model(path);
    }
    if files::extension(&args.input) == "xml" {
        let instance = robinx::Instance::from_path(&args.input)?;
        let conversion = Conversion::from_instance(&instance)?;
        args.check_output(instance.files())?;
        let form = output.map(LeagueForm::of).transpose()?;
        args.report(instance.warnings(), &conversion.losses, &conversion.warnings)?;
        return match output.zip(form).filter(|(_, form)| *form != LeagueForm::Toml) {
            Some((path, form)) => args.write(path, form, &LeagueFile::from_toml(&conversion.text)?),
            None => args.write_text(&conversion.text),
        };
    }
    let file = LeagueFile::from_path(&args.input)?;
    args.check_output(file.league().files())?;
    let Some(path) = output.filter(|path| files::extension(path) != "xml") else {
        let conversion = Conversion::from_league(file.league())?;
        args.report(file.league().warnings(), &conversion.losses, &conversion.warnings)?;
        return args.write_text(&conversion.text);
    };
    let (form, mut losses) = (LeagueForm::of(path)?, file.unread().to_vec());
    if form != LeagueForm::Workbook && files::extension(path) == files::extension(&args.input) {
        let cause = "the input has that form already\n  help: the name may end in .xml for RobinX, or in .xlsx for a workbook";
        return Err(Failure::in_file(path, cause));
    }
    let mut warnings = file.league().warnings().to_vec();
    warnings.retain(|warning| !losses.iter().any(|loss| warning.ends_with(loss)));
    if form == LeagueForm::Json && !file.notes().is_empty() {
        losses.push("comments and notes, for which JSON has no place".into());
    }
    args.report(&warnings, &losses, &[])?;
    args.write(path, form, &file.moved_to(path))
}

impl Args {
    fn check_output(&self, inputs: &[PathBuf]) -> Result<()> {
        self.output.iter().try_for_each(|output| files::check_output(output, inputs))
    }

    /// Says what is amiss in the input, what is lost, and what is amiss in the output.
    fn report(&self, before: &[String], losses: &[String], after: &[String]) -> Result<()> {
        terminal::warn_each(before);
        losses.iter().for_each(|loss| terminal::note(format_args!("not carried over: {loss}")));
        for warning in after {
            terminal::note(format_args!("warning: in the converted file, {warning}"));
        }
        if self.exact && !losses.is_empty() {
            return Err(Failure::in_file(&self.input, "it cannot be converted exactly"));
        }
        Ok(())
    }

    fn write(&self, path: &Path, form: LeagueForm, file: &LeagueFile) -> Result<Exit> {
        write_league(path, &form.contents(file)?, self.force)?;
        terminal::say(format_args!("Wrote {}", path.display()));
        Ok(Exit::Success)
    }

    fn write_model(&self, path: &Path) -> Result<Exit> {
        let instance = self.windows.read(&self.input)?;
        self.check_output(std::slice::from_ref(&self.input))?;
        self.check_output(instance.files())?;
        let unscored = instance.robinx().into_iter().flat_map(|robinx| robinx.unscored());
        let losses = unscored.map(|rule| {
            format!("{} on line {}, which RobinX does not score", rule.kind, rule.line)
        });
        self.report(&[], &Vec::from_iter(losses), &[])?;
        let (model, is_opb) = (PlainModel::new(&instance)?, files::extension(path) == "opb");
        let write =
            |file: &mut _| if is_opb { model.write_opb(file) } else { model.write_lp(file) };
        files::Staged::new(path, write)?.commit()?;
        let (path, unit, offset) = (path.display(), model.unit(), model.offset());
        terminal::say(format_args!(
            "Wrote {path}, where a cost is {unit} x the objective + {offset}"
        ));
        Ok(Exit::Success)
    }

    fn write_text(&self, text: &str) -> Result<Exit> {
        match &self.output {
            Some(output) => {
                files::write(output, text)?;
                terminal::say(format_args!("Wrote {}", output.display()));
            }
            None => terminal::print_bytes(text.as_bytes()),
        }
        Ok(Exit::Success)
    }
}

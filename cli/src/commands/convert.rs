//! `matchday convert`.

use std::path::PathBuf;

use matchday_model::league::League;
use matchday_model::robinx::{self, Conversion};

use crate::failure::{Exit, Failure, Result};
use crate::{files, terminal};

const EXAMPLES: &str = "Examples:
  matchday convert league.toml -o league.xml
  matchday convert NL8.xml -o nl8.toml
  matchday convert NL8.xml --exact";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A league (.toml, .json) or a RobinX instance (.xml)
    input: PathBuf,
    /// The RobinX instance (.xml) or league (.toml) to write; without it, the text is printed
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and fail, if anything cannot be carried over
    #[arg(long)]
    exact: bool,
}

pub fn run(args: Args) -> Result<Exit> {
    let is_robinx = files::extension(&args.input) == "xml";
    let (conversion, inputs, warnings) = if is_robinx {
        let instance = robinx::Instance::from_path(&args.input)?;
        (
            Conversion::from_instance(&instance)?,
            instance.files().to_vec(),
            instance.warnings().to_vec(),
        )
    } else {
        let league = League::from_path(&args.input)?;
        (Conversion::from_league(&league)?, league.files().to_vec(), league.warnings().to_vec())
    };
    if let Some(output) = &args.output {
        files::check_output(output, &inputs)?;
        let (wanted, form) = if is_robinx { ("toml", "a league") } else { ("xml", "RobinX") };
        if files::extension(output) != wanted {
            let cause = format!("this input converts to {form}, so the name must end in .{wanted}");
            return Err(Failure::in_file(output, cause));
        }
    }
    terminal::warn_each(&warnings);
    conversion
        .losses
        .iter()
        .for_each(|loss| terminal::note(format_args!("not carried over: {loss}")));
    for warning in &conversion.warnings {
        terminal::note(format_args!("warning: in the converted file, {warning}"));
    }
    if args.exact && !conversion.losses.is_empty() {
        return Err(Failure::in_file(&args.input, "it cannot be converted exactly"));
    }
    match &args.output {
        Some(output) => {
            files::write(output, &conversion.text)?;
            terminal::say(format_args!("Wrote {}", output.display()));
        }
        None => terminal::print_bytes(conversion.text.as_bytes()),
    }
    Ok(Exit::Success)
}

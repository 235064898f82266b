//! `matchday completions`.

use clap_complete::Shell;

use crate::failure::{Exit, Result};
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday completions bash > ~/.local/share/bash-completion/completions/matchday
  matchday completions fish > ~/.config/fish/completions/matchday.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: Args, mut command: clap::Command) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "matchday", &mut script);
    terminal::print_bytes(&script);
    Ok(Exit::Success)
}

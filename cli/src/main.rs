//! The `matchday` command line.

mod commands;
mod failure;
mod files;
mod report;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use commands::Cli;
use failure::Exit;

fn main() -> ExitCode {
    let exit = Cli::parse().run().and_then(|exit| terminal::finish().map(|()| exit));
    exit.unwrap_or_else(|failure| {
        terminal::note(format_args!("error: {failure}"));
        Exit::BadInput
    })
    .into()
}

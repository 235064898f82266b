//! The `matchday` command line.

mod arguments;
mod campaign;
mod cluster;
mod commands;
mod failure;
mod files;
mod outputs;
mod shell;
mod solving;
mod terminal;
mod view;

use std::process::ExitCode;

use clap::Parser;

use commands::Cli;
use failure::Exit;

fn main() -> ExitCode {
    files::survive_size_limit();
    let exit = Cli::parse().run().and_then(|exit| terminal::finish().map(|()| exit));
    exit.unwrap_or_else(|failure| {
        terminal::note(format_args!("error: {failure}"));
        Exit::BadInput
    })
    .into()
}

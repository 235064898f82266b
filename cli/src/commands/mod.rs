//! The table of commands. Each module has the command's `Args`, with its help, and its `run`.

mod convert;
mod import;
mod new;
mod report;

use clap::{Parser, Subcommand};

use crate::failure::{Exit, Result};

/// Builds a sports league's fixture and assigns its referees, to proven optimality
#[derive(Parser)]
#[command(name = "matchday", version)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    New(new::Args),
    Import(import::Args),
    Report(report::Args),
    Convert(convert::Args),
}

impl Cli {
    pub fn run(self) -> Result<Exit> {
        match self.command {
            Command::New(args) => new::run(args),
            Command::Import(args) => import::run(args),
            Command::Report(args) => report::run(args),
            Command::Convert(args) => convert::run(args),
        }
    }
}

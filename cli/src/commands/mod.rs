//! The table of commands. Each module has the command's `Args`, with its help, and its `run`.

mod bench;
mod check;
mod completions;
mod convert;
mod import;
mod merge;
mod new;
mod parameters;
mod part;
mod report;
mod schema;
mod solve;
mod split;
mod strategies;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::{Exit, Result};

/// Builds a sports league's fixture and assigns its referees, to proven optimality
#[derive(Parser)]
#[command(name = "matchday", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  matchday new --teams 8 -o league.toml
  matchday solve league.toml -o season.json -o season.html
  matchday check league.toml season.json

Exit status: 0 a schedule was found, or is valid; 1 the league is infeasible, or the schedule
breaks a hard rule; 2 bad input or usage; 3 no answer in the time.")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    New(new::Args),
    Import(import::Args),
    Solve(solve::Args),
    Check(check::Args),
    Report(report::Args),
    Convert(convert::Args),
    Strategies(strategies::Args),
    Parameters(parameters::Args),
    Bench(bench::Args),
    Split(split::Args),
    Part(part::Args),
    Merge(merge::Args),
    Schema(schema::Args),
    Completions(completions::Args),
}

impl Cli {
    pub fn run(self) -> Result<Exit> {
        match self.command {
            Command::New(args) => new::run(args),
            Command::Import(args) => import::run(args),
            Command::Solve(args) => solve::run(args),
            Command::Check(args) => check::run(args),
            Command::Report(args) => report::run(args),
            Command::Convert(args) => convert::run(args),
            Command::Strategies(args) => strategies::run(args),
            Command::Parameters(args) => parameters::run(args),
            Command::Bench(args) => bench::run(args),
            Command::Split(args) => split::run(args),
            Command::Part(args) => part::run(args),
            Command::Merge(args) => merge::run(args),
            Command::Schema(args) => schema::run(args),
            Command::Completions(args) => completions::run(args, Self::command()),
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_arguments_are_consistent() {
        super::Cli::command().debug_assert();
    }
}

//! The table of commands. Each module has the command's `Args` and its `run`.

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

// Deferred, so that only the command that is run has its options built.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Write a league to start from, as commented text or as a workbook
    New(new::Args),
    /// Turn a fixture in CSV or xlsx into a league whose referees are to be assigned
    Import(import::Args),
    /// Find the best schedule for a league, and prove it
    Solve(solve::Args),
    /// Score a schedule against a league's rules, and name what it breaks
    Check(check::Args),
    /// Publish a schedule: as an HTML report, a spreadsheet or calendars
    Report(report::Args),
    /// Convert a league between TOML, JSON, a workbook and RobinX, or to a model in OPB or LP
    ///
    /// What the other format cannot say is left out, and listed.
    Convert(convert::Args),
    /// List the ways of searching that --strategy takes
    Strategies(strategies::Args),
    /// List the tuning numbers that --set changes, with their defaults and ranges
    Parameters(parameters::Args),
    /// Compare strategies, parameters, seeds and thread counts over leagues, and check every answer
    Bench(bench::Args),
    /// Cut a proof into independent parts, or a campaign into shards, for Slurm or GNU parallel
    Split(split::Args),
    /// Run one part of a split, as its scripts do
    Part(part::Args),
    /// Put the parts of a split together, or name the parts that are still to run
    Merge(merge::Args),
    /// Print the JSON Schema of the league file, for completion in editors
    Schema(schema::Args),
    /// Print the completion script for a shell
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

    /// A doc comment on a flattened group of arguments would take its place.
    #[test]
    fn each_command_keeps_its_own_summary() {
        let (listed, mut built) = (super::Cli::command(), super::Cli::command());
        built.build();
        for (listed, built) in listed.get_subcommands().zip(built.get_subcommands()) {
            assert!(listed.get_about().is_some() && listed.get_about() == built.get_about());
        }
    }
}

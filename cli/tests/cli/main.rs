//! Runs the binary as a user does.

mod campaigns;
mod certificates;
mod claims;
mod clubs;
mod experiments;
mod field;
mod leagues;
mod nothing_lost;
mod organiser;
#[cfg(unix)]
mod replaced_files;
mod sandbox;
mod season;
#[cfg(unix)]
mod slurm;
mod solve;
mod tables;
mod times;
mod workbook;

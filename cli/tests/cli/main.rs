//! Runs the binary as a user does.

mod campaigns;
mod claims;
mod experiments;
mod field;
mod leagues;
mod nothing_lost;
mod organiser;
#[cfg(unix)]
mod replaced_files;
mod sandbox;
#[cfg(unix)]
mod slurm;
mod solve;
mod times;

//! Runs the binary as a user does.

mod calendar;
mod campaigns;
mod certificates;
mod claims;
mod clubs;
mod experiments;
mod field;
mod format1;
mod leagues;
mod nothing_lost;
mod organiser;
mod sandbox;
mod season;
#[cfg(unix)]
mod slurm;
mod solve;
mod tables;
mod times;
mod workbook;

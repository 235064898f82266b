//! Runs the binary as a user does.

mod campaigns;
mod field;
mod leagues;
mod nothing_lost;
mod sandbox;
mod solve;

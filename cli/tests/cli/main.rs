//! Runs the binary as a user does.

mod campaigns;
mod field;
mod layers;
mod leagues;
mod nothing_lost;
mod organiser;
mod sandbox;
mod solve;

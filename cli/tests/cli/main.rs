//! Runs the binary as a user does.

mod sandbox;
mod solve;

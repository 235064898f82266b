//! What is published for the clubs.

mod calendars;
mod mishaps;
mod page;
mod sheets;
mod terminal;
mod unsettled;

const NETBALL: &str = include_str!("../../leagues/netball.toml");

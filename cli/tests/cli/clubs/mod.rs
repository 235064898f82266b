//! What is published for the clubs.

mod calendars;
mod mishaps;
mod page;
mod terminal;

const NETBALL: &str = include_str!("../../leagues/netball.toml");

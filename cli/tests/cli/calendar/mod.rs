//! Matches on a calendar: a valid schedule can be played, by real days and times.

mod cases;
mod facts;
mod game;
mod ics;
mod laws;
mod random;
mod winter;

//! The flags for what the clubs are given.

use std::path::PathBuf;

// The page for the clubs, and leave to redraw their calendars.
#[derive(clap::Args)]
pub struct PublishingArgs {
    /// Write a page for the clubs: the fixture with its filters, the courts and the calendars
    #[arg(long, value_name = "FILE.html")]
    pub clubs: Option<PathBuf>,
    /// Write another draw over the calendars of a season that is published
    #[arg(long)]
    pub force: bool,
}

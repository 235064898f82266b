//! `matchday strategies`.

use matchday_model::Strategy;
use serde_json::json;

use crate::failure::{Exit, Result};
use crate::{terminal, view};

#[derive(clap::Args)]
pub struct Args {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Exit> {
    let all = Strategy::ALL.iter();
    if args.json {
        let entries = all.map(|s| json!({"name": s.name(), "description": s.description()}));
        terminal::print_json(&entries.collect::<Vec<_>>())?;
    } else {
        let rows = all.map(|s| vec![s.name().to_owned(), s.description().to_owned()]);
        terminal::say(view::table(&["Strategy", "What it does"], rows));
    }
    Ok(Exit::Success)
}

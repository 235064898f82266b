//! `matchday parameters`.

use matchday_model::{Parameter, Parameters};
use serde_json::json;

use crate::failure::{Exit, Failure, Result};
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  matchday parameters lns
  matchday solve league.toml --set lns.first_size=0.4
  matchday bench leagues/*.toml --set vsids.decay=0.8,0.93,0.99 --seeds 5

They are for experiments. Names and defaults may change between releases.")]
pub struct Args {
    /// List only those whose name contains this
    #[arg(value_name = "TEXT", default_value = "", hide_default_value = true)]
    filter: String,
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(Args { filter, json }: Args) -> Result<Exit> {
    let all = Parameters::default().values().map(|(parameter, _)| parameter);
    let chosen: Vec<_> =
        all.filter(|parameter| parameter.name().contains(&filter.replace('-', "_"))).collect();
    if chosen.is_empty() {
        return Err(Failure::new(format_args!("no parameter's name contains `{filter}`")));
    } else if json {
        terminal::print_json(&chosen.iter().map(entry).collect::<Vec<_>>())?;
    } else {
        terminal::say(chosen.iter().map(lines).collect::<Vec<_>>().join("\n"));
    }
    Ok(Exit::Success)
}

fn entry(parameter: &Parameter) -> serde_json::Value {
    json!({
        "name": parameter.name(),
        "default": parameter.default_value(),
        "min": parameter.min(),
        "max": parameter.max(),
        "whole": parameter.is_whole(),
        "description": parameter.description(),
    })
}

fn lines(parameter: &Parameter) -> String {
    let [default, min, max] =
        [parameter.default_value(), parameter.min(), parameter.max()].map(short);
    let assignment = format!("{}={default}", parameter.name());
    format!("{assignment:<44} {min} to {max}\n    {}", parameter.description())
}

/// As `--set` takes it, with an exponent in place of many zeros.
fn short(number: f64) -> String {
    Some(number.to_string())
        .filter(|plain| plain.len() <= 6)
        .unwrap_or_else(|| format!("{number:e}"))
}

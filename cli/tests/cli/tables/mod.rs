//! Tables as people save them are read rightly, or doubted aloud.

mod availability;
mod customs;
mod divisions;
mod doubts;
mod exports;
mod lengths;
mod members;
mod sheets;
mod status;
mod years;

use toml::{Table, Value};

use crate::sandbox::Sandbox;

/// The league that `import` has made of `fixture.csv`, and what it said.
struct Imported {
    sandbox: Sandbox,
    league: Table,
    notes: String,
}

#[track_caller]
fn import(fixture: &str, flags: &str) -> Imported {
    import_in(Sandbox::with(&[("fixture.csv", fixture)]), flags)
}

#[track_caller]
fn import_in(sandbox: Sandbox, flags: &str) -> Imported {
    let notes = sandbox.expect(0, &format!("import fixture.csv -o league.toml {flags}")).err;
    Imported { league: sandbox.read("league.toml").parse().unwrap(), sandbox, notes }
}

impl Imported {
    /// Each entry of a list, as the values that it has of `keys`.
    fn entries(&self, list: &str, keys: &str) -> Vec<String> {
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let entry = |entry: &Value| {
            let values = keys.split(' ').filter_map(|key| entry.get(key));
            values.map(text).collect::<Vec<_>>().join("|")
        };
        let entries = self.league.get(list).and_then(Value::as_array);
        entries.into_iter().flatten().map(entry).collect()
    }

    fn matches(&self) -> Vec<String> {
        self.entries("fixture", "round date kick-off home away ground court")
    }
}

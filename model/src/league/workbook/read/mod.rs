//! Reads a workbook into the tree that a league file gives.

mod columns;
mod entries;
mod settings;
mod tree;

use std::path::Path;

use super::cells::Context;
use super::clock::date_order;
use super::sheets::{self, AVAILABILITY, GUIDE, Layout, NOTES, RULE_GUIDE, Sheet};
use crate::Error;
use crate::rows::workbook::{self, Sheet as Tab};
use crate::text::{Node, Value, fold, nearest};
use columns::{Columns, is_for_notes};

/// What a workbook says.
pub(in crate::league) struct Reading {
    pub root: Node<'static>,
    /// The sheets of availability in some other layout than ours, for the reader of tables.
    pub pasted: Vec<String>,
    /// What people wrote for each other.
    pub notes: Vec<String>,
    /// What is not read, and may not be meant so.
    pub unread: Vec<Error>,
    context: Context,
}

pub(in crate::league) fn read(bytes: &[u8], file: &Path) -> Result<Reading, Error> {
    let (tabs, sheets) = (workbook::sheets(bytes, &|_, _| true)?, sheets::all());
    let mut context = Context::default();
    context.date_order = date_order(tabs.iter().flat_map(|tab| &tab.rows));
    let (pasted, notes, unread) = Default::default();
    let root = Node { line: 1, cell: None, value: Value::Table(Vec::new()) };
    let mut reading = Reading { root, pasted, notes, unread, context };
    let is_guide = |tab: &&Tab| [GUIDE, RULE_GUIDE].contains(&tab.name.as_str());
    let mut others: Vec<&Tab> = tabs.iter().filter(|tab| !is_guide(tab)).collect();
    let mut missing = Vec::new();
    if !others.iter().any(|tab| holds_teams(&tab.name)) {
        return Err(no_league(&tabs));
    }
    for sheet in &sheets {
        match others.iter().position(|tab| fold(&tab.name) == fold(&sheet.name)) {
            Some(at) if is_pasted(sheet, others[at]) => {}
            Some(at) => reading.sheet(sheet, others.remove(at))?,
            None => missing.push(sheet.name.as_str()),
        }
    }
    others.retain(|tab| !tab.rows.is_empty() && !is_a_table(&reading.root, tab, file));
    others.into_iter().try_for_each(|tab| reading.other_sheet(tab, &missing))?;
    Ok(reading)
}

/// Whether the file is a league's workbook, even one with mistakes.
pub(in crate::league) fn is_league(bytes: &[u8]) -> bool {
    let tabs = workbook::is_workbook(bytes).then(|| workbook::sheets(bytes, &|_, _| false));
    let tabs = tabs.and_then(Result::ok).unwrap_or_default();
    tabs.iter().any(|tab| holds_teams(&tab.name)) && !tabs.iter().any(is_published)
}

fn holds_teams(sheet: &str) -> bool {
    ["teams", "tables"].contains(&&*fold(sheet))
}

fn is_published(tab: &Tab) -> bool {
    tab.name == "By team"
}

fn no_league(tabs: &[Tab]) -> Error {
    if tabs.iter().any(is_published) {
        return Error::invalid("this is a published schedule, where a league was expected")
            .with_help("name the league first, as in `matchday check LEAGUE SCHEDULE`");
    }
    let help = match nearest("Teams", tabs.iter().map(|tab| tab.name.as_str())) {
        Some(near) => format!("if the sheet {near:?} has the teams, call it Teams"),
        None => "`matchday new -o league.xlsx` writes one to fill in, and `matchday import` makes \
                 one from a fixture"
            .into(),
    };
    Error::invalid("this workbook is not a league, as it has no sheet Teams").with_help(help)
}

/// Our own layout has a column of statuses.
fn is_pasted(sheet: &Sheet, tab: &Tab) -> bool {
    sheet.name == AVAILABILITY && !Columns::have_required(sheet, tab)
}

/// Whether the sheet Tables says how to read it.
fn is_a_table(root: &Node<'_>, tab: &Tab, file: &Path) -> bool {
    let Some(Value::Table(tables)) = root.get("tables").map(|node| &node.value) else {
        return false;
    };
    tables.iter().any(|(_, table)| {
        let [path, sheet] = ["file", "sheet"].map(|key| table.get(key).and_then(tree::text));
        path.is_some_and(|path| Path::new(path).file_name() == file.file_name())
            && sheet.is_some_and(|sheet| fold(sheet) == fold(&tab.name))
    })
}

impl Reading {
    fn sheet(&mut self, sheet: &Sheet, tab: &Tab) -> Result<(), Error> {
        if tab.rows.is_empty() {
            return Ok(());
        }
        let columns = Columns::find(sheet, tab)?;
        self.unread.extend(columns.unread()?);
        self.notes.extend(columns.notes());
        match &sheet.layout {
            Layout::Settings(settings) => {
                settings::read(&columns, settings, &self.context, &mut self.root)?;
            }
            _ => entries::read(&columns, &self.context, &mut self.root)?,
        }
        if let Some(list) = self.root.get(&sheet.key).filter(|_| sheet.has_members()) {
            let names = list.items().iter().filter_map(|entry| tree::text(entry.get("name")?));
            names.for_each(|name| self.context.learn_name(name));
        }
        Ok(())
    }

    /// `missing` are the sheets of a league that the workbook lacks.
    fn other_sheet(&mut self, tab: &Tab, missing: &[&str]) -> Result<(), Error> {
        let name = &tab.name;
        if is_for_notes(name) {
            let lines = tab.rows.iter().map(|row| row.filled().collect::<Vec<_>>().join(" "));
            self.notes.extend(lines);
        } else if ["availab", "absence"].iter().any(|word| fold(name).contains(word)) {
            self.pasted.push(name.clone());
        } else if let Some(near) = nearest(name, missing.iter().copied()) {
            return Err(Error::invalid(format!("unknown sheet {name:?}")).with_help(format!(
                "did you mean {near}? If it is only for people, begin its name with \"{NOTES}\""
            )));
        } else {
            self.unread.push(Error::invalid(format!(
                "the sheet {name:?} is not read; if it is only for people, begin its name with \
                 \"{NOTES}\""
            )));
        }
        Ok(())
    }
}

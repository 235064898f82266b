//! Reads a workbook into the tree that a league file gives.

mod columns;
mod entries;
mod settings;
mod tree;

use std::path::Path;

use matchday_sheets::grid::Row;
use matchday_sheets::when::dates;
use matchday_sheets::workbook::{self, Extent, Sheet as Tab};

use super::cells::Context;
use super::sheets::{self, ABOUT_GRID, AVAILABILITY, GUIDE, Layout, NOTES, RULE_GUIDE, Sheet};
use crate::rows::Source;
use crate::text::{Node, Value, fold, nearest};
use crate::{Error, limits};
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
    /// What is read in one of two ways.
    pub doubts: Vec<Error>,
    context: Context,
}

pub(in crate::league) fn read(bytes: &[u8], file: &Path) -> Result<Reading, Error> {
    let (tabs, sheets) = (workbook::sheets(bytes, &|_, _| Extent::Whole)?, sheets::all());
    check_is_league(&tabs)?;
    let own = tabs.iter().filter(|tab| sheets.iter().any(|sheet| holds(tab, sheet)));
    let context =
        Context::new(dates::order_shown(own.flat_map(|tab| &tab.rows).flat_map(Row::filled)));
    let (pasted, notes, unread, doubts) = Default::default();
    let root = Node { line: 1, cell: None, value: Value::Table(Vec::new()) };
    let mut reading = Reading { root, pasted, notes, unread, doubts, context };
    let mut others: Vec<&Tab> = tabs.iter().filter(|tab| !is_only_help(tab)).collect();
    for sheet in &sheets {
        for tab in others.extract_if(.., |tab| holds(tab, sheet)) {
            reading.sheet(sheet, tab)?;
        }
    }
    let is_missing = |sheet: &&Sheet| !tabs.iter().any(|tab| holds(tab, sheet));
    let missing: Vec<&str> = sheets.iter().filter(is_missing).map(|it| it.name.as_str()).collect();
    others.retain(|tab| !is_a_table(&reading.root, tab, file));
    others.into_iter().try_for_each(|tab| reading.other_sheet(tab, &missing))?;
    Ok(reading)
}

/// Whether the file is a league's workbook, even one with mistakes.
pub(in crate::league) fn is_league(bytes: &[u8]) -> bool {
    workbook::is_workbook(bytes)
        && workbook::sheets(bytes, &|_, _| Extent::Name)
            .is_ok_and(|tabs| check_is_league(&tabs).is_ok())
}

fn check_is_league(tabs: &[Tab]) -> Result<(), Error> {
    let has = |name: &str| tabs.iter().any(|tab| fold(&tab.name) == fold(name));
    if tabs.first().is_some_and(|first| first.name == "Fixture") && has("By team") {
        return Err(Error::invalid("this is a published schedule, where a league was expected")
            .with_help("name the league first, as in `matchday check LEAGUE SCHEDULE`"));
    }
    if has("Teams") || has("Tables") {
        return Ok(());
    }
    let help = match nearest("Teams", tabs.iter().map(|tab| tab.name.as_str())) {
        Some(near) => format!("if the sheet {near:?} has the teams, call it Teams"),
        None => "`matchday new -o league.xlsx` writes one to fill in, and `matchday import` makes \
                 one from a fixture"
            .into(),
    };
    Err(Error::invalid("this workbook is not a league, as it has no sheet Teams").with_help(help))
}

fn holds(tab: &Tab, sheet: &Sheet) -> bool {
    if sheet.name != AVAILABILITY {
        return fold(&tab.name) == fold(&sheet.name);
    }
    // No other layout has these columns. Under a pasted grid, the last of ours may be left.
    let has = |columns: Columns<'_>| columns.position("status").or(columns.position("penalty"));
    is_about_availability(tab) && has(Columns::guess(sheet, tab)).is_some()
}

fn is_about_availability(tab: &Tab) -> bool {
    !is_for_notes(&tab.name)
        && ["availab", "absence"].iter().any(|word| fold(&tab.name).contains(word))
}

fn is_only_help(tab: &Tab) -> bool {
    let mut cells = tab.rows.iter().flat_map(Row::filled);
    [GUIDE, RULE_GUIDE].contains(&tab.name.as_str()) || cells.all(|cell| cell == ABOUT_GRID)
}

/// Whether the sheet Tables says how to read it.
fn is_a_table(root: &Node<'_>, tab: &Tab, file: &Path) -> bool {
    root.get("tables").into_iter().flat_map(Node::entries).any(|(_, table)| {
        let [path, sheet] = ["file", "sheet"].map(|key| table.get(key).and_then(tree::text));
        path.is_some_and(|path| Source::new(path).portable().file().file_name() == file.file_name())
            && sheet.is_some_and(|sheet| fold(sheet) == fold(&tab.name))
    })
}

impl Reading {
    fn sheet(&mut self, sheet: &Sheet, tab: &Tab) -> Result<(), Error> {
        let columns = Columns::find(sheet, tab)?;
        self.unread.extend(columns.unread()?);
        if sheet.key == "slots" {
            self.doubts.extend(entries::doubts_about_courts(&columns));
        }
        self.notes.extend(columns.notes());
        match &sheet.layout {
            Layout::Settings(settings) => {
                settings::read(&columns, settings, &self.context, &mut self.root)?;
            }
            _ => entries::read(&columns, &self.context, &mut self.root)?,
        }
        if let Some(list) = self.root.get(&sheet.key).filter(|_| sheet.has_members()) {
            let names = list.items().iter().filter_map(|entry| tree::text(entry.get("name")?));
            names.take(limits::REFEREES).for_each(|name| self.context.learn_name(name));
        }
        Ok(())
    }

    /// `missing` are the sheets of a league that the workbook lacks.
    fn other_sheet(&mut self, tab: &Tab, missing: &[&str]) -> Result<(), Error> {
        let name = &tab.name;
        if is_for_notes(name) {
            let lines = tab.rows.iter().map(|row| row.filled().collect::<Vec<_>>().join(" "));
            self.notes.extend(lines);
        } else if is_about_availability(tab) {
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

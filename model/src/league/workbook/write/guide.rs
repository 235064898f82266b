//! The sheets that are for people alone.

use rust_xlsxwriter::{Format, Url, Worksheet, XlsxError};

use super::column::FIRST_KIND;
use super::style;
use crate::league::workbook::keys::{Key, Shape, Sort};
use crate::league::workbook::sheets::{ABOUT_GRID, GRID, GUIDE, NOTES, RULE_GUIDE, Sheet, Tier};

const STEPS: [(&str, &str); 4] = [
    (
        "1. Teams",
        "List the teams on the sheet Teams, and any referees on the sheet Referees. All else may wait.",
    ),
    (
        "2. Dates",
        "Give the first day on the sheet Dates, and say who cannot come on the sheet Availability.",
    ),
    ("3. Save", "Save this file as xlsx, xls or ods. Here it is called league.xlsx."),
    ("4. Run", "matchday solve league.xlsx -o season.json -o season.html -o season.xlsx"),
];

const TIPS: [(&str, &str); 6] = [
    ("Empty cells", "Only the columns with a dark heading must be filled in."),
    ("Several things", "Put commas between them:  Ash, Elm   or, for rounds,  3, 10-12"),
    ("Days and times", "2027-09-04 and 19:30. From one day to another:  2027-12-24..2028-01-02"),
    (
        "Levels",
        "A higher level or quality is better. For words, or if 1 is the best, list the Grades on the sheet Season, worst first.",
    ),
    (
        "Availability grids",
        "Paste one, with a column for each date and yes or no, into the sheet Availability grid.",
    ),
    (
        "After a washout",
        "Fill in Postponed, and Reserve on the sheet Dates. Then, if 5 rounds have been played:",
    ),
];

const REPAIR: &str = "matchday solve league.xlsx --from season.json --played 5 -o season-2.json";

/// A wish, and the cells of its rule.
pub(in crate::league::workbook) const EXAMPLES: [(&str, &[(&str, &str)]); 8] = [
    ("At most two games running at home, or away", &[("Kind", "max-run"), ("Max", "2")]),
    ("Three rounds between a match and its return", &[("Kind", "separation"), ("Min", "3")]),
    (
        "Ash and Elm are never at home together",
        &[("Kind", "opposite-venues"), ("Teams", "Ash, Elm")],
    ),
    (
        "Ash is at home in round 1",
        &[("Kind", "games"), ("Teams", "Ash"), ("Venue", "home"), ("Rounds", "1"), ("Min", "1")],
    ),
    (
        "Ash and Elm had better not meet in rounds 1 to 3",
        &[
            ("Kind", "matches"),
            ("Between", "Ash, Elm"),
            ("Rounds", "1-3"),
            ("Max", "0"),
            ("Penalty", "10"),
        ],
    ),
    ("Referees had better have fair shares", &[("Kind", "fair-duties"), ("Penalty", "5")]),
    ("Kim works at most six matches", &[("Kind", "duties"), ("Referees", "Kim"), ("Max", "6")]),
    (
        "No referee has the same team two rounds running",
        &[("Kind", "duties"), ("Each team", "yes"), ("Window", "2"), ("Max", "1")],
    ),
];

/// `hidden` says, for each of `sheets`, whether it is.
pub(super) fn start(sheets: &[Sheet], hidden: &[bool]) -> Result<Worksheet, XlsxError> {
    let mut tab = Worksheet::new();
    tab.set_name(GUIDE)?.set_screen_gridlines(false).set_active(true).set_print_fit_to_pages(1, 1);
    tab.set_column_width(0, 20)?.set_column_width(1, 105)?.set_row_height(0, 32)?;
    tab.write_string_with_format(0, 0, "A league for Matchday", &style::title())?;
    let mut page = Page { tab, row: 0 };
    page.section("What to do")?;
    STEPS.iter().try_for_each(|(step, text)| page.line(step, text))?;
    page.section("Good to know")?;
    TIPS.iter().try_for_each(|(topic, text)| page.line(topic, text))?;
    page.line("", REPAIR)?;
    for (tier, title) in [
        (Tier::First, "The sheets"),
        (Tier::Later, "For a season under way"),
        (
            Tier::Seldom,
            "Seldom needed, and hidden while empty. To show one, right-click any tab and choose Unhide, or Show Sheet",
        ),
    ] {
        page.section(title)?;
        for (sheet, is_hidden) in sheets.iter().zip(hidden).filter(|it| it.0.tier == tier) {
            page.line(&sheet.name, &sheet.about)?;
            if !is_hidden {
                let link = Url::new(format!("internal:'{}'!A1", sheet.name)).set_text(&sheet.name);
                page.tab.write_url(page.row, 0, link)?;
            }
        }
    }
    Ok(page.tab)
}

pub(super) fn rules(sheets: &[Sheet]) -> Result<Worksheet, XlsxError> {
    let columns =
        sheets.iter().find(|sheet| sheet.key == "rules").map_or(&[][..], |it| &it.columns);
    let mut tab = Worksheet::new();
    tab.set_name(RULE_GUIDE)?.set_row_height(0, 24)?.set_print_fit_to_pages(1, 1);
    tab.set_column_width(0, 18)?.set_column_width(1, 84)?.set_column_width(2, 110)?;
    let about = "A rule must hold. With a penalty it is only a wish, and each breach costs that much. Examples are below.";
    tab.write_string_with_format(0, 0, about, &style::about())?;
    let headings = ["Kind", "What it counts or asks", "Its columns, beside Name and Penalty"];
    tab.write_row_with_format(FIRST_KIND - 1, 0, headings, &style::heading(true))?;
    let mut page = Page { tab, row: FIRST_KIND - 1 };
    for (kind, meaning) in columns.first().map_or(&[][..], words) {
        let taken = columns.iter().filter(|key| key.kinds.contains(kind)).map(Key::heading);
        page.line(kind, meaning)?;
        page.tab.write_string(page.row, 2, taken.collect::<Vec<_>>().join(", "))?;
    }
    page.section("Examples")?;
    for (wish, cells) in EXAMPLES {
        let others = cells[1..].iter().map(|(heading, cell)| format!("{heading}: {cell}"));
        page.line(cells[0].1, wish)?;
        page.tab.write_string(page.row, 2, others.collect::<Vec<_>>().join("     "))?;
    }
    Ok(page.tab)
}

pub(super) fn grid() -> Result<Worksheet, XlsxError> {
    let mut tab = Worksheet::new();
    tab.set_name(GRID)?.set_tab_color(style::tab(Tier::First));
    tab.set_column_width(0, 26)?.set_column_range_width(1, 60, 12)?;
    tab.write_string_with_format(0, 0, ABOUT_GRID, &style::about())?;
    Ok(tab)
}

pub(super) fn notes(notes: &[String]) -> Result<Option<Worksheet>, XlsxError> {
    let mut tab = Worksheet::new();
    tab.set_name(NOTES)?.set_column_width(0, 120)?;
    tab.write_column_with_format(0, 0, notes, &Format::new().set_num_format("@"))?;
    Ok(Some(tab).filter(|_| !notes.is_empty()))
}

/// A setting's help, with the meaning of each word that it takes, or how to give several values.
pub(super) fn explained(key: &Key) -> String {
    let several = match &key.shape {
        Shape::List(item) if item.is_list() => {
            "\nPut commas between names, and each list in the next cell to the right."
        }
        Shape::List(_) => "\nFor several, use commas, or the cells to the right.",
        _ => "",
    };
    let meanings = words(key).iter().map(|(word, meaning)| format!("\n{word}: {meaning}"));
    format!("{}{several}{}", key.help, meanings.collect::<String>())
}

fn words(key: &Key) -> &[(String, String)] {
    if let Sort::Word(words) = key.shape.sort() { words } else { &[] }
}

struct Page {
    tab: Worksheet,
    /// The last that is written.
    row: u32,
}

impl Page {
    fn section(&mut self, title: &str) -> Result<(), XlsxError> {
        self.row += 2;
        self.tab.write_string_with_format(self.row, 0, title, &style::about()).map(drop)
    }

    fn line(&mut self, subject: &str, text: &str) -> Result<(), XlsxError> {
        self.row += 1;
        self.tab.write_string_with_format(self.row, 0, subject, &style::setting())?;
        self.tab.write_string(self.row, 1, text).map(drop)
    }
}

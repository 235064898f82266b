//! Imports run one way: a module uses only those before it in these lists.

use std::fs;
use std::path::{Path, PathBuf};

const CRATE: &str =
    "error limits text schedule rows league robinx umpires instance draft publish solver";
const LEAGUE: &str = "file read resolve load";

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The code of a module and of its children, without comments and tests.
fn code(module: &Path) -> String {
    if module.ends_with("tests") {
        return String::new();
    }
    if let Ok(children) = fs::read_dir(module) {
        return children.map(|child| code(&child.unwrap().path().with_extension(""))).collect();
    }
    let text = fs::read_to_string(module.with_extension("rs")).unwrap();
    let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

/// The names that follow `prefix`, alone or in braces.
fn names_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let is_break = |c: char| !c.is_alphanumeric() && c != '_';
    code.split(prefix).skip(1).flat_map(move |rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(is_break).collect(),
        None => Vec::from_iter(rest.split(is_break).next()),
    })
}

/// The module behind a name that the crate's root exports.
fn home_of(name: &str) -> &str {
    match name {
        "Instance" => "instance",
        "Merged" | "Outcome" | "Progress" | "Solver" | "Status" | "tables" => "solver",
        _ => name,
    }
}

fn assert_one_way(folder: &Path, order: &str, prefixes: &[&str]) {
    let order: Vec<&str> = order.split(' ').collect();
    for (level, module) in order.iter().enumerate() {
        let code = code(&folder.join(module));
        for name in prefixes.iter().flat_map(|prefix| names_after(&code, prefix)) {
            assert!(!order[level + 1..].contains(&home_of(name)), "`{module}` imports `{name}`");
        }
    }
}

#[test]
fn no_module_imports_one_above_it() {
    for entry in fs::read_dir(source_folder()).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(name == "lib" || CRATE.split(' ').any(|known| known == name), "list `{name}`");
    }
    assert_one_way(&source_folder(), CRATE, &["crate::"]);
}

#[test]
fn a_league_is_written_then_read_then_resolved() {
    assert_one_way(&source_folder().join("league"), LEAGUE, &["crate::league::", "super::"]);
}

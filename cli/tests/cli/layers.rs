//! Imports between the top-level modules run one way.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. A module may import only those before it.
const LAYERS: [&str; 12] = [
    "failure",
    "files",
    "terminal",
    "view",
    "arguments",
    "templates",
    "report",
    "formats",
    "solving",
    "campaign",
    "cluster",
    "commands",
];

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path())
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return entries(path).flat_map(|path| rust_files(&path)).collect();
    }
    Vec::from_iter(path.extension().is_some_and(|end| end == "rs").then(|| path.to_owned()))
}

/// The first name of each path that follows `root`, as in `root::a::b` or `root::{a, b::{c}}`.
fn imported<'a>(source: &'a str, root: &str) -> Vec<&'a str> {
    let first_name = |path: &'a str| {
        path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
    };
    let mut names = Vec::new();
    for path in source.split(root).skip(1) {
        names.push(first_name(path));
        let mut depth = 0;
        for (at, character) in path.char_indices() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match (depth, character) {
                (0, _) => break,
                (1, '{' | ',') => names.push(first_name(&path[at + 1..])),
                _ => {}
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

#[test]
fn grouped_and_inline_paths_are_seen() {
    let source = "use crate::{a, b::{c, d},\n e}; fn f() { crate::g::h(i, j) }";
    assert_eq!(imported(source, "crate::"), ["a", "b", "e", "g"]);
}

#[test]
fn no_module_imports_one_above_it() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let layer = |name: &str| LAYERS.iter().position(|&layer| layer == name);
    for module in entries(&sources).filter(|path| !path.ends_with("main.rs")) {
        let name = module.file_stem().unwrap().to_str().unwrap();
        for file in rust_files(&module) {
            let own = layer(name).unwrap_or_else(|| panic!("add `{name}` to LAYERS"));
            let source = fs::read_to_string(&file).unwrap();
            let is_top = file == module || file == module.join("mod.rs");
            let parent = if is_top { "super::" } else { "super::super::" };
            for other in [imported(&source, "crate::"), imported(&source, parent)].concat() {
                assert!(layer(other) <= Some(own), "{} imports `{other}`", file.display());
            }
        }
    }
}

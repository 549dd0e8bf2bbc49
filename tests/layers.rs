//! Holds imports to the layers that ARCHITECTURE.md lists, and allows no circle of them.
#![cfg(not(target_arch = "wasm32"))]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// From the table's rows, such as "| `model/` | ... |", top to bottom.
fn layers() -> Vec<String> {
    let text = fs::read_to_string(Path::new(ROOT).join("ARCHITECTURE.md")).unwrap();
    text.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once("/` |")?.0.to_owned())).collect()
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

fn is_test(path: &Path) -> bool {
    path.iter().any(|part| part == "tests" || part == "tests.rs")
}

/// A file without its comments and its tests.
fn code_of(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

#[test]
fn every_folder_is_a_listed_layer() {
    let entries = fs::read_dir(Path::new(ROOT).join("src")).unwrap().map(Result::unwrap);
    let mut folders: Vec<_> = entries
        .filter(|entry| entry.path().is_dir())
        .map(|entry| entry.file_name().into_string().unwrap())
        .collect();
    let mut listed = layers();
    folders.sort();
    listed.sort();
    assert_eq!(folders, listed);
}

#[test]
fn a_layer_imports_only_from_those_above_it() {
    let layers = layers();
    for (depth, layer) in layers.iter().enumerate() {
        let folder = Path::new(ROOT).join("src").join(layer);
        for path in sources(&folder) {
            let inside = path.strip_prefix(&folder).unwrap();
            if is_test(inside) {
                continue;
            }
            let text = code_of(&path);
            for import in text.split("crate::").skip(1) {
                let name: String = import.chars().take_while(|letter| letter.is_alphanumeric()).collect();
                assert!(layers[..=depth].contains(&name), "{} imports crate::{name}", path.display());
            }
            let to_root = inside.iter().count() + usize::from(!inside.ends_with("mod.rs"));
            assert!(!text.contains(&"super::".repeat(to_root)), "{} climbs out of its layer", path.display());
        }
    }
}

/// A module or an item, from the crate's root.
type ItemPath = Vec<String>;

/// Every path that the `use` tree at the start of `text` names, each after `prefix`. Also returns what follows it.
fn expand<'a>(prefix: &[String], text: &'a str) -> (Vec<ItemPath>, &'a str) {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut paths = Vec::new();
        while !rest.trim_start().starts_with('}') {
            let (more, after) = expand(prefix, rest);
            paths.extend(more);
            rest = after[after.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return (paths, &rest.trim_start()[1..]);
    }
    let (name, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    let path = match name {
        "crate" => Vec::new(),
        "super" => prefix[..prefix.len() - 1].to_vec(),
        "self" | "" => prefix.to_vec(),
        _ => [prefix, &[name.into()]].concat(),
    };
    rest.strip_prefix("::").map_or((vec![path.clone()], rest), |rest| expand(&path, rest))
}

/// The paths that a module names, apart from those that it only passes on; and those.
fn named_paths(module: &[String], code: &str) -> (Vec<ItemPath>, Vec<ItemPath>) {
    let (mut used, mut passed_on) = (Vec::new(), Vec::new());
    let continues_path = |at: usize| code[..at].ends_with(|c: char| c.is_alphanumeric() || "_:.".contains(c));
    let starts =
        code.match_indices(|c: char| c.is_lowercase()).map(|(at, _)| at).filter(|&at| !continues_path(at));
    let mut read_to = 0;
    for at in starts {
        if at < read_to {
            continue;
        }
        let (paths, rest) = expand(module, &code[at..]);
        if code[at..code.len() - rest.len()].contains("::") {
            read_to = code.len() - rest.len();
            if code[..at].ends_with("pub use ") { &mut passed_on } else { &mut used }.extend(paths);
        }
    }
    (used, passed_on)
}

/// For each file, the files whose items it uses. An item that a `mod.rs` passes on counts where it is defined.
fn imports() -> BTreeMap<ItemPath, BTreeSet<ItemPath>> {
    let source = Path::new(ROOT).join("src");
    let mut modules = BTreeMap::new();
    for path in sources(&source) {
        let inside = path.strip_prefix(&source).unwrap();
        let parts = inside.with_extension("");
        let module: ItemPath =
            parts.iter().filter(|part| *part != "mod").map(|part| part.to_str().unwrap().into()).collect();
        if !is_test(inside) {
            modules.insert(module.clone(), named_paths(&module, &code_of(&path)));
        }
    }
    let home = |path: &ItemPath| {
        let mut path = path.clone();
        loop {
            let length = (1..=path.len()).rev().find(|&length| modules.contains_key(&path[..length]))?;
            match modules[&path[..length]].1.iter().find(|origin| origin.last() == path.get(length)) {
                Some(origin) => path = origin.clone(),
                None => return Some(path[..length].to_vec()),
            }
        }
    };
    let homes = |module: &ItemPath| {
        modules[module].0.iter().filter_map(home).filter(|other| other != module).collect()
    };
    modules.keys().map(|module| (module.clone(), homes(module))).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    let path = |text: &str| Vec::from_iter(text.split("::").map(String::from));
    assert!(left[&path("model::fit::tilt")].contains(&path("model::study::rows")), "imports must be found");
    // What imports nothing that is left, or is imported by none of it, is in no circle.
    while let Some(free) = left.keys().find(|&module| {
        left[module].iter().all(|other| !left.contains_key(other))
            || left.values().all(|imported| !imported.contains(module))
    }) {
        left.remove(&free.clone());
    }
    assert!(left.is_empty(), "{:#?}", Vec::from_iter(left.keys().map(|module| module.join("::"))));
}

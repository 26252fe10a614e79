//! Keeps `src` in order: each folder uses only those before it, and no modules import each other
//! in a circle. Tests may use anything.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const FOLDERS: [&str; 12] = [
    "model",
    "flat",
    "propagation",
    "presolve",
    "backends",
    "tactics",
    "portfolio",
    "contest",
    "workers",
    "minizinc",
    "cli",
    "conformance",
];

/// The names from the crate's root to a module or an item.
type Names = Vec<String>;
/// Each module's code, without comments and tests.
type Sources = BTreeMap<Names, String>;

fn read(folder: &Path, module: &[String], sources: &mut Sources) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let child = [module, &[name.to_string()]].concat();
        if ["tests", "testing", "main"].contains(&name) {
            continue;
        } else if path.is_dir() {
            read(&path, &child, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.lines().take_while(|&line| line != "mod tests {");
            let code: String = code.filter(|line| !line.trim().starts_with("//")).collect();
            let is_folder = ["mod", "lib"].contains(&name);
            sources.insert(if is_folder { module.to_vec() } else { child }, code);
        }
    }
}

/// The paths that `text` begins with: `a::{b, c::d}` gives `a::b` and `a::c::d`.
fn paths(text: &mut &str) -> Vec<Names> {
    *text = text.trim_start();
    if text.starts_with('{') {
        let mut all = Vec::new();
        while let Some(rest) = text.strip_prefix(['{', ',']) {
            *text = rest;
            all.extend(paths(text));
            *text = text.trim_start_matches(|c| c != ',' && c != '}');
        }
        *text = text.trim_start_matches(' ').strip_prefix('}').unwrap_or(text);
        return all;
    }
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    let name = vec![text[..end].to_string()];
    *text = &text[end..];
    let Some(rest) = text.strip_prefix("::") else { return vec![name] };
    *text = rest;
    paths(text).into_iter().map(|tail| [name.clone(), tail].concat()).collect()
}

/// The module that holds what `path` names, seen from `module`. Re-exports are followed.
fn home(sources: &Sources, mut module: Names, path: &[String]) -> Names {
    for name in path {
        let child = [&module[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            _ if sources.contains_key(&child) => module = child,
            _ => {
                let uses = sources[&module].split(';').filter_map(|item| item.split_once("use "));
                let mut imports = uses.flat_map(|(_, mut text)| paths(&mut text));
                return match imports.find(|import| import.len() > 1 && import.last() == Some(name))
                {
                    Some(import) => home(sources, module, &import),
                    None => module,
                };
            }
        }
    }
    module
}

/// Which module uses which, among those of one parent. A module's children count as part of it.
fn uses_among_siblings() -> BTreeSet<(Names, Names)> {
    let mut sources = Sources::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    let mut uses = BTreeSet::new();
    for (user, code) in &sources {
        for (start, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
            if code[..start].ends_with([':', '$']) {
                continue;
            }
            for path in paths(&mut &code[start..]) {
                let used = home(&sources, user.clone(), &path);
                if let Some(fork) = user.iter().zip(&used).position(|(one, other)| one != other) {
                    uses.insert((user[..=fork].to_vec(), used[..=fork].to_vec()));
                }
            }
        }
    }
    uses
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let place = |name: &String| {
        let place = FOLDERS.iter().position(|folder| folder == name);
        place.unwrap_or_else(|| panic!("{name} has no place in the order"))
    };
    let uses = uses_among_siblings();
    assert!(uses.contains(&(vec!["presolve".into()], vec!["propagation".into()])));
    for (user, used) in uses.iter().filter(|(user, _)| user.len() == 1) {
        assert!(place(&used[0]) < place(&user[0]), "{} uses {}", user[0], used[0]);
    }
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    // Dropping each use that nothing leads to, or that leads nowhere, leaves only circles.
    let mut uses = uses_among_siblings();
    // The modelling language is recursive: a formula compares expressions, which count formulas.
    uses.retain(|(user, _)| user[0] != "model");
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = uses.iter().cloned().unzip();
        let before = uses.len();
        uses.retain(|(from, to)| used.contains(from) && users.contains(to));
        if uses.len() == before {
            break;
        }
    }
    let show =
        |(user, used): &(Names, Names)| format!("{} uses {}", user.join("::"), used.join("::"));
    assert!(uses.is_empty(), "{:#?}", uses.iter().map(show).collect::<Vec<_>>());
}

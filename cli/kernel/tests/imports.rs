//! No file of the kernel imports another in a circle.

use regex_lite::Regex;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The text of each file, by the path of its module, as in `front::run`.
fn read_modules(folder: &Path, prefix: &str, modules: &mut BTreeMap<String, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if path.is_dir() {
            read_modules(&path, &format!("{prefix}{name}::"), modules);
        } else {
            let module = format!("{prefix}{name}").replace("::mod", "");
            modules.insert(module, std::fs::read_to_string(&path).unwrap());
        }
    }
}

/// The other files that a file names, by a path from `crate` or from `super`.
fn imports(module: &str, modules: &BTreeMap<String, String>) -> BTreeSet<String> {
    let code = modules[module].split("#[cfg(test)]").next().unwrap();
    let parent = module.split("::").next().unwrap();
    let paths = Regex::new(r"\b(crate|super)((?:::\w+)*)(?:::\{([^;]*)\};)?").unwrap();
    let mut found = BTreeSet::new();
    for path in paths.captures_iter(code) {
        let root = if &path[1] == "super" { parent } else { "" };
        for member in path.get(3).map_or("", |list| list.as_str()).split(',') {
            let whole = format!("{root}{}::{}", &path[2], member.trim());
            let parts: Vec<&str> = whole.trim_start_matches(':').split("::").collect();
            let mut candidates = (1..=parts.len()).rev().map(|n| parts[..n].join("::"));
            found.extend(candidates.find(|name| modules.contains_key(name)));
        }
    }
    found.remove(module);
    found
}

#[test]
fn no_file_imports_another_in_a_circle() {
    let mut modules = BTreeMap::new();
    read_modules(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        "",
        &mut modules,
    );
    let mut graph: BTreeMap<&String, BTreeSet<String>> = modules
        .keys()
        .map(|module| (module, imports(module, &modules)))
        .collect();
    assert!(graph[&"front::execute".to_owned()].contains("tutor::advice"));
    // A file that imports none of those left cannot be in a circle. Only circles survive this.
    while let Some(&leaf) = graph.keys().find(|module| {
        graph[*module]
            .iter()
            .all(|other| !graph.contains_key(other))
    }) {
        graph.remove(leaf);
    }
    assert!(graph.is_empty(), "{graph:#?}");
}

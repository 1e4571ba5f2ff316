//! Holds the imports to the module table and the rules in docs/architecture.md.

use std::collections::BTreeSet;

use super::*;

/// Text that shows a use of the platform.
const PLATFORM: &[&str] = &[
    "std::fs",
    "std::thread",
    "std::process",
    "std::env",
    "std::net",
    "Instant",
    "::now()",
    "rayon",
    "memmap2",
    "tempfile",
    "stdin()",
    "stdout()",
    "stderr()",
    "println!",
    "set_hook",
    ".exists()",
    ".is_file()",
    ".is_dir()",
    ".read_dir()",
    ".canonicalize()",
    "path::absolute",
    "path.metadata()",
];

/// Crates, each with the only modules that may name it.
const CRATES: &[(&str, &[&str])] = &[
    ("wgpu", &["render", "app", "library"]),
    ("winit", &["app"]),
    ("egui", &["app"]),
    ("async_nats", &["app"]),
    ("tokio", &["app"]),
    ("clap", &["cli"]),
];

struct Module {
    name: String,
    part: String,
    may_use: Vec<String>,
}

fn src() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn module_table() -> Vec<Module> {
    let page = std::fs::read_to_string(src().join("../docs/architecture.md")).unwrap();
    let section = page.split("## Modules").nth(1).unwrap().split("\n## ").next().unwrap();
    let names = |cell: &str| -> Vec<String> {
        cell.split('`').skip(1).step_by(2).map(String::from).collect()
    };
    let module = |row: &str| {
        let cells: Vec<&str> = row.split('|').collect();
        Module {
            name: names(cells[1]).remove(0),
            part: cells[2].trim().into(),
            may_use: names(cells[4]),
        }
    };
    section.lines().filter(|line| line.starts_with("| `")).map(module).collect()
}

/// The files of a module, each without its tests and comments.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return Vec::new();
    }
    if path.is_dir() {
        return path
            .read_dir()
            .unwrap()
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect();
    }
    if path.extension().is_some_and(|extension| extension != "rs") {
        return Vec::new();
    }
    let text = std::fs::read_to_string(path.with_extension("rs")).unwrap();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    let code: Vec<&str> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
    vec![(path.into(), code.join("\n"))]
}

/// The first name of every path that starts with `prefix`, those in braces included.
fn names_after(prefix: &str, code: &str) -> BTreeSet<String> {
    let first_name = |path: &str| -> String {
        path.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
    };
    let mut names = BTreeSet::new();
    for path in code.split(prefix).skip(1) {
        names.insert(first_name(path));
        let mut depth = 0;
        for (offset, character) in path.char_indices() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            if depth <= 0 {
                break;
            }
            if depth == 1 && "{,".contains(character) {
                names.insert(first_name(&path[offset + 1..]));
            }
        }
    }
    names.remove("");
    names
}

#[test]
fn paths_are_found_in_every_form() {
    let code = "use crate::{app, input::{a, b}};\nlet x = crate::cli::run(y, z);";
    assert_eq!(Vec::from_iter(names_after("crate::", code)), ["app", "cli", "input"]);
}

#[test]
fn the_table_lists_every_module_and_has_no_cycle() {
    let table = module_table();
    let stem =
        |entry: std::fs::DirEntry| entry.path().file_stem().unwrap().to_str().unwrap().to_owned();
    let mut on_disk: BTreeSet<String> =
        src().read_dir().unwrap().map(Result::unwrap).map(stem).collect();
    on_disk.retain(|name| !["lib", "main", "fuzz", "testing"].contains(&name.as_str()));
    assert_eq!(on_disk, table.iter().map(|module| module.name.clone()).collect());
    for (index, module) in table.iter().enumerate() {
        let is_above = |name: &String| table[..index].iter().any(|above| above.name == *name);
        assert!(module.may_use.iter().all(is_above), "{} uses a module below it", module.name);
    }
}

#[test]
fn modules_import_only_what_the_table_allows() {
    let table = module_table();
    let mut faults = Vec::new();
    for (index, module) in table.iter().enumerate() {
        let basic =
            table[..index].iter().filter(|above| above.part == "basic").map(|above| &above.name);
        let allowed: Vec<&String> = basic.chain(&module.may_use).chain([&module.name]).collect();
        for (path, code) in sources(&src().join(&module.name)) {
            let mut used = names_after("crate::", &code);
            // A file can also reach the root of the crate by `super`.
            let depth =
                path.strip_prefix(src()).unwrap().iter().filter(|part| *part != "mod.rs").count();
            used.extend(names_after(&"super::".repeat(depth), &code));
            for name in used.iter().filter(|name| !allowed.contains(name)) {
                faults.push(format!("{} uses {name}", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_core_knows_no_platform() {
    let mut faults = Vec::new();
    for module in module_table() {
        let is_core = module.part != "front end" && module.name != "host";
        let mut banned: Vec<String> = CRATES
            .iter()
            .filter(|(_, users)| !users.contains(&module.name.as_str()))
            .map(|(name, _)| format!("{name}::"))
            .collect();
        if is_core {
            banned.extend(PLATFORM.iter().map(|text| text.to_string()));
        }
        for (path, code) in sources(&src().join(&module.name)) {
            for text in banned.iter().filter(|text| code.contains(*text)) {
                faults.push(format!("{} has {text}", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_view_never_imports_another() {
    let entries = src().join("views").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<PathBuf> = entries.filter(|path| path.is_dir()).collect();
    assert!(folders.len() >= 4);
    for folder in &folders {
        let others = folders.iter().filter(|other| *other != folder);
        let others: Vec<&str> =
            others.map(|other| other.file_name().unwrap().to_str().unwrap()).collect();
        for (path, code) in sources(folder) {
            let used = names_after("views::", &code);
            assert!(others.iter().all(|other| !used.contains(*other)), "{}", path.display());
        }
    }
}

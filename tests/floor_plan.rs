//! The source keeps to the floor plan of `docs/architecture.md`.
#![allow(clippy::unwrap_used)]

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

const DBUS: &[&str] = &["dbus", "service", "zbus"];
const DRAWING: &[&str] = &["draw", "text", "scene", "request"];
const PINS: &[&str] = &["gpio", "ks0108", "gpio_cdev", "gpiocdev", "config"];
const IO: &[&str] = &[
    "program",
    "tokio",
    "tracing",
    "rustix",
    "fs",
    "io",
    "net",
    "process",
    "thread",
    "Instant",
    "SystemTime",
];
/// For modules that parse IP addresses, which is all that they need of `net`.
const IO_BUT_ADDRESSES: &[&str] = &[
    "program",
    "tokio",
    "fs",
    "io",
    "process",
    "thread",
    "Instant",
    "TcpStream",
];

/// Each module, and the words that its code must not contain as a module, a crate or a type.
const MUST_NOT_KNOW: &[(&str, &[&[&str]])] = &[
    ("backlight", &[DBUS, DRAWING]),
    ("bringup", &[DBUS]),
    ("buttons", &[DBUS, DRAWING, PINS, IO]),
    ("config", &[DBUS, DRAWING, &["raster"]]),
    ("ctl", &[&["service", "scene", "panel", "gpio"]]),
    ("daemon", &[]),
    ("dashboard", &[DBUS, IO, PINS, &["scene", "panel"]]),
    ("dbus", &[&["service", "daemon", "ctl", "scene", "draw"]]),
    ("draw", &[DBUS, PINS, &["panel", "sim"]]),
    ("fuzzing", &[DBUS]),
    (
        "gpio",
        &[&["ks0108", "panel", "sim", "backlight", "PanelSignal"]],
    ),
    ("ks0108", &[DBUS, DRAWING]),
    ("layout", &[DBUS, IO, PINS, &["dashboard", "scene"]]),
    (
        "lcdproc",
        &[
            DBUS,
            PINS,
            IO_BUT_ADDRESSES,
            &["draw", "text", "scene", "panel", "daemon"],
        ],
    ),
    (
        "mqtt",
        &[DBUS, PINS, IO_BUT_ADDRESSES, &["dashboard", "scene"]],
    ),
    ("panel", &[DBUS, DRAWING]),
    ("program", &[DBUS, DRAWING, PINS]),
    ("raster", &[IO]),
    ("readings", &[DBUS, IO, PINS]),
    ("request", &[DBUS, IO]),
    ("scene", &[DBUS, IO, PINS, &["panel"]]),
    ("service", &[PINS]),
    ("settings", &[DBUS, DRAWING, PINS, IO]),
    ("sim", &[&["ks0108", "config", "panel"]]),
    ("system", &[DBUS, DRAWING, PINS]),
    ("text", &[DBUS, &["draw", "scene"]]),
    ("wording", &[DBUS, IO]),
];

/// Unit tests are left out, since they may use anything.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.file_stem().unwrap() != "tests")
        .collect()
}

/// Each file's code, without its comment lines.
fn code_in(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut files = Vec::new();
    for path in entries(folder) {
        if path.is_dir() {
            files.extend(code_in(&path));
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"));
            files.push((path, code.collect::<Vec<_>>().join("\n")));
        }
    }
    files
}

fn source() -> PathBuf {
    Path::new(PROJECT).join("src")
}

fn is_in_a_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The names that follow `prefix`, one or a braced list of them.
fn names_after<'a>(code: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        let list = match rest.strip_prefix('{') {
            Some(list) => list.split(';').next().unwrap(),
            None => rest
                .split(|character| !is_in_a_name(character))
                .next()
                .unwrap(),
        };
        names.extend(list.split(|character| !is_in_a_name(character)));
    }
    names
}

/// Whether `code` reaches a module of ours or of `std`, a crate or a type of this name.
fn knows(code: &str, name: &str) -> bool {
    if name.starts_with(char::is_uppercase) {
        return code
            .split(|character| !is_in_a_name(character))
            .any(|word| word == name);
    }
    let is_ours = MUST_NOT_KNOW.iter().any(|(module, _)| *module == name);
    if is_ours {
        names_after(code, "crate::").contains(name)
    } else {
        names_after(code, "std::").contains(name) || code.contains(&format!("{name}::"))
    }
}

/// For each module, the others that it uses.
fn uses() -> BTreeMap<&'static str, BTreeSet<&'static str>> {
    let modules = || MUST_NOT_KNOW.iter().map(|(module, _)| *module);
    let used_by = |module: &'static str| {
        let files = code_in(&source().join(module));
        let is_used =
            |other: &&str| *other != module && files.iter().any(|(_, code)| knows(code, other));
        (module, modules().filter(is_used).collect())
    };
    modules().map(used_by).collect()
}

/// What is left after taking away, again and again, the modules that use no other.
fn tangled<'a>(mut uses: BTreeMap<&'a str, BTreeSet<&'a str>>) -> Vec<&'a str> {
    while let Some((&leaf, _)) = uses.iter().find(|(_, used)| used.is_empty()) {
        uses.remove(leaf);
        uses.values_mut().for_each(|used| _ = used.remove(leaf));
    }
    uses.into_keys().collect()
}

#[test]
fn the_root_holds_only_lib_rs_and_the_folders_of_the_plan() {
    let name = |path: PathBuf| path.file_name().unwrap().to_str().unwrap().to_owned();
    let found: BTreeSet<String> = entries(&source()).into_iter().map(name).collect();
    let modules = MUST_NOT_KNOW.iter().map(|(module, _)| *module);
    let planned: BTreeSet<String> = modules
        .clone()
        .chain(["bin", "lib.rs"])
        .map(Into::into)
        .collect();
    assert_eq!(found, planned);

    let manual = std::fs::read_to_string(format!("{PROJECT}/docs/architecture.md")).unwrap();
    for module in modules {
        assert!(
            manual.contains(&format!("\n| `{module}/` |")),
            "the manual lacks {module}/"
        );
    }
}

#[test]
fn no_module_knows_what_it_must_not() {
    let mut breaches = Vec::new();
    for (module, forbidden) in MUST_NOT_KNOW {
        for (path, code) in code_in(&source().join(module)) {
            let known = forbidden
                .concat()
                .into_iter()
                .filter(|name| knows(&code, name));
            breaches.extend(known.map(|name| format!("{} knows {name}", path.display())));
        }
    }
    assert_eq!(breaches, [""; 0]);
}

#[test]
fn no_modules_use_each_other_in_a_circle() {
    let uses = uses();
    assert_eq!(uses["raster"], BTreeSet::new());
    assert!(
        uses["scene"].contains("draw") && uses["panel"].contains("ks0108"),
        "{uses:?}"
    );
    assert_eq!(tangled(uses), [""; 0]);
}

/// The files and folders in `folder` that use each other in a circle, and those that use them. A
/// folder's `mod.rs` is left out, since it names all the others.
fn tangled_in(folder: &Path) -> Vec<String> {
    let name_of = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let parts = entries(folder);
    let names: Vec<String> = parts.iter().map(|path| name_of(path)).collect();
    let inside_src = folder.strip_prefix(source()).unwrap().to_str().unwrap();
    let from_the_crate = format!("crate::{}::", inside_src.replace('/', "::"));

    let mut uses: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (path, code) in code_in(folder) {
        let inside = path.strip_prefix(folder).unwrap();
        let user = name_of(Path::new(inside.iter().next().unwrap()));
        let Some(user) = names.iter().find(|name| **name == user && user != "mod") else {
            continue;
        };
        let depth = inside.iter().count() - usize::from(path.ends_with("mod.rs"));
        let code = code.split("#[cfg(test)]").next().unwrap();
        // Marks the start of each path, so that `super::super::` is not taken for `super::`.
        let code = code.replace("super::", "^super::").replace("::^", "::");
        let mut named = names_after(&code, &format!("^{}", "super::".repeat(depth)));
        named.extend(names_after(&code, &from_the_crate));
        let used = names.iter().map(String::as_str);
        let used = used.filter(|name| name != user && named.contains(name));
        uses.entry(user).or_default().extend(used);
    }
    let path_of = |name| format!("{inside_src}/{name}");
    let mut found: Vec<String> = tangled(uses).into_iter().map(path_of).collect();
    found.extend(
        parts
            .iter()
            .filter(|part| part.is_dir())
            .flat_map(|part| tangled_in(part)),
    );
    found
}

#[test]
fn no_files_of_a_module_use_each_other_in_a_circle() {
    let folders = entries(&source()).into_iter().filter(|path| path.is_dir());
    let found: Vec<String> = folders.flat_map(|folder| tangled_in(&folder)).collect();
    assert_eq!(found, [""; 0]);
}

/// The other checks follow `crate::`, so nothing may leave its module by another way.
#[test]
fn no_path_climbs_out_of_its_module() {
    for (path, code) in code_in(&source()) {
        let folders = path.strip_prefix(source()).unwrap().iter().count() - 1;
        let depth = folders + usize::from(!path.ends_with("mod.rs"));
        let code = code.split("#[cfg(test)]").next().unwrap();
        assert!(
            !code.contains(&"super::".repeat(depth.max(1))),
            "{}",
            path.display()
        );
    }
}

#[test]
fn the_checks_see_each_way_of_knowing_and_a_circle() {
    for (code, name) in [
        ("use crate::gpio::Lines;", "gpio"),
        ("use crate::{config,\n    gpio};", "gpio"),
        ("let lines = crate::gpio::claim();", "gpio"),
        ("fn call() -> zbus::Result<()>", "zbus"),
        ("use std::{fmt, fs};", "fs"),
        ("Instant::now()", "Instant"),
    ] {
        assert!(knows(code, name), "{code}");
    }
    assert!(!knows(
        "let gpio = crate::config::header::gpio_named(name);",
        "gpio"
    ));
    let mut uses = uses();
    uses.get_mut("draw").unwrap().insert("scene");
    assert!(tangled(uses).contains(&"scene"));
}

//! A command that draws on this daemon, ready to paste into another terminal.

use std::env;
use std::path::{Path, PathBuf};

use crate::dbus::location::BusChoice;
use crate::wording;

pub fn command(dbus: BusChoice) -> String {
    let dbus = match dbus {
        BusChoice::System => "system",
        BusChoice::Session => "session",
    };
    format!("{} --bus {dbus} text 0 0 Hello", client())
}

/// How to start the `ks0108ctl` that belongs to this daemon.
fn client() -> String {
    match (client_beside_us(), env::var_os("CARGO_MANIFEST_DIR")) {
        (Some(sibling), _) if Some(&sibling) != client_on_path().as_ref() => for_shell(&sibling),
        // `cargo run` builds only the daemon.
        (None, Some(source)) => {
            let source = for_shell(Path::new(&source));
            format!("cd {source}; cargo run -r --bin ks0108ctl --")
        }
        _ => "ks0108ctl".into(),
    }
}

fn client_beside_us() -> Option<PathBuf> {
    let sibling = env::current_exe().ok()?.with_file_name("ks0108ctl");
    sibling.exists().then_some(sibling)
}

fn client_on_path() -> Option<PathBuf> {
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders).find_map(|folder| folder.join("ks0108ctl").canonicalize().ok())
}

fn for_shell(path: &Path) -> String {
    let path = wording::path(path);
    let is_plain = |character: char| character.is_alphanumeric() || "/._-+".contains(character);
    if path.chars().all(is_plain) {
        path
    } else {
        format!("'{}'", path.replace('\'', r"'\''"))
    }
}

//! The tests of `ks0108ctl lcdproc`. `tests/lcdproc-programs` fetches the programs that they run.

mod bridge;
mod clients;
mod reference;

use std::path::Path;

use crate::support::lcdproc::cells;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::PROJECT;

/// The path of one of the files that `tests/lcdproc-programs` has fetched.
fn fetched(name: &str) -> String {
    let path = format!("{PROJECT}/target/lcdproc/{name}");
    assert!(
        Path::new(&path).exists(),
        "{path} is missing: run tests/lcdproc-programs"
    );
    path
}

/// Waits until a row of the glass, counted from 1, has `text` in it.
#[track_caller]
fn await_row(rig: &Rig, row: usize, text: &str) {
    let what = format!("{text:?} in row {row}");
    wait_for(&what, || cells::read(&rig.glass())[row - 1].contains(text));
}

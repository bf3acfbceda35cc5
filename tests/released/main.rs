//! Holds the built programs to every release in this folder. See `README.md`.

use std::path::Path;
use std::process::Command;

#[track_caller]
fn assert_passes(script: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let daemon = Path::new(env!("CARGO_BIN_EXE_ks0108d"));
    let programs = daemon.parent().expect("a program is in a folder");

    // Debian's own Python, since that is the one that has its Pillow.
    let mut python = Command::new("/usr/bin/python3");
    python.arg("-B").arg(folder.join(script)).arg(programs);
    let ran = python.output().expect("Python did not start");

    let report = String::from_utf8_lossy(&ran.stdout);
    let errors = String::from_utf8_lossy(&ran.stderr);
    assert!(ran.status.success(), "{report}{errors}");
}

#[test]
fn every_release_is_still_honoured() {
    assert_passes("check.py");
}

#[test]
fn a_breach_of_a_release_is_caught() {
    assert_passes("test_check.py");
}

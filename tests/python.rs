//! Runs the tests of the Python package, in `python/tests`, against the built programs.

use std::path::Path;
use std::process::Command;

#[test]
fn the_python_package_passes_its_tests() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("python/tests/run");
    let daemon = Path::new(env!("CARGO_BIN_EXE_ks0108d"));
    let programs = daemon.parent().expect("a program is in a folder");

    let ran = Command::new(script).arg(programs).output();
    let ran = ran.expect("python/tests/run did not start");

    let report = String::from_utf8_lossy(&ran.stderr);
    assert!(ran.status.success(), "{report}");
}

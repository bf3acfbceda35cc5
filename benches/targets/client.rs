//! What a script pays for each `ks0108ctl` that it runs, today and with the first release.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::daemon::rig;
use crate::support::process::run;
use crate::support::sandbox::{CTL, PROJECT};
use crate::{Table, milliseconds, percentile};

const RELEASE: &str = "e13b412";

pub fn measure(table: &mut Table) {
    let programs = [CTL.into(), released_client()];
    let rig = rig();
    let mut times = [Vec::new(), Vec::new()];
    // In turns, so that a change in the machine's speed falls on both.
    for _ in 0..500 {
        for (program, times) in programs.iter().zip(&mut times) {
            // The same text each time leaves the panel nothing to do, so only the client is timed.
            let mut command = rig.sandbox.command(program);
            command.args(["text", "0", "0", "Hello"]);
            let start = Instant::now();
            assert!(command.status().unwrap().success());
            times.push(start.elapsed());
        }
    }
    let [today, released] = times.map(|mut times| 1e3 * milliseconds(percentile(&mut times, 50)));
    let case = format!("`ks0108ctl text`, from start to exit; the baseline is {RELEASE}");
    table.row(&case, today, "µs", Some(1.1 * released), Some(released));
}

/// It is built once, as that release built it, unless `RELEASED_CTL` names the program.
fn released_client() -> PathBuf {
    if let Some(program) = std::env::var_os("RELEASED_CTL") {
        return Path::new(&program).canonicalize().unwrap();
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(RELEASE);
    let program = folder.join("target/release/ks0108ctl");
    if !program.exists() {
        eprintln!("Building {RELEASE} to compare with. This takes some minutes, once.");
        std::fs::create_dir_all(&folder).unwrap();
        let script = format!(
            "git -C '{PROJECT}' archive {RELEASE} | tar -x
             cargo build --release --locked --bin ks0108ctl --target-dir target"
        );
        let mut shell = Command::new("sh");
        run(shell.args(["-ec", &script]).current_dir(folder), b"").ok();
    }
    program
}

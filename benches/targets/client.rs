//! What a script pays for each `ks0108ctl` that it runs.

use crate::daemon::rig;
use crate::support::sandbox::CTL;
use crate::{Table, microseconds};

pub fn measure(table: &mut Table) {
    let rig = rig();
    // The same text each time leaves the panel nothing to do, so that only the client is timed.
    let mut command = rig.sandbox.command(CTL);
    command.args(["text", "0", "0", "Hello"]);
    let time = microseconds(300, || assert!(command.status().unwrap().success()));
    let case = "`ks0108ctl text`, from start to exit";
    table.row(case, time / 1e3, "ms", None, None);
}

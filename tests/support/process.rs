//! Running programs, and waiting for things to come true.

use std::io::Write;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal};

/// Only there so that a broken test ends.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// Polls until `is_so`. `what` ends the sentence "gave up waiting for ...".
#[track_caller]
pub fn wait_for(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(3));
    }
}

/// A process, and all that it starts, killed on drop.
pub struct Process(pub Child);

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        let child = command.process_group(0).spawn();
        Self(child.unwrap_or_else(|error| panic!("{command:?}: {error}")))
    }

    pub fn signal(&self, signal: Signal) {
        rustix::process::kill_process(Pid::from_child(&self.0), signal).unwrap();
    }

    /// Waits for the end. `None` if a signal killed it.
    pub fn exit_code(&mut self) -> Option<i32> {
        wait_for("the process to end", || {
            self.0.try_wait().unwrap().is_some()
        });
        self.0.wait().unwrap().code()
    }

    /// A line of `/proc/PID/status`, such as `VmRSS` in KiB.
    pub fn status(&self, field: &str) -> u64 {
        status_field(Path::new(&format!("/proc/{}/status", self.0.id())), field)
    }
}

/// The number on one line of a `status` file of `/proc`.
pub fn status_field(file: &Path, field: &str) -> u64 {
    let status = std::fs::read_to_string(file).unwrap();
    let label = format!("{field}:");
    let rest = status.lines().find_map(|line| line.strip_prefix(&label));
    let number = rest.unwrap().split_whitespace().next().unwrap();
    number.parse().unwrap()
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = rustix::process::kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        let _ = self.0.wait();
    }
}

/// What a finished program left.
#[derive(Debug)]
pub struct Ran {
    /// -1 if a signal killed it.
    pub code: i32,
    /// Standard output as it came; `out` is the same as text.
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// Asserts success, and gives standard output.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.out
    }

    /// Asserts the exit code, and that each phrase was printed on either stream.
    #[track_caller]
    pub fn fails(self, code: i32, phrases: &[&str]) {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        super::assert_says(self.out + &self.err, phrases);
    }
}

/// Feeds the program `input`, and waits for it to end.
pub fn run(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        code: output.status.code().unwrap_or(-1),
        out: text(&output.stdout),
        err: text(&output.stderr),
        bytes: output.stdout,
    }
}

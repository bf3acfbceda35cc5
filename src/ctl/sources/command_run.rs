//! A command with all that it starts, none of which outlives it.

use std::io;
use std::process::Stdio;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process, kill_process_group};
use tokio::io::AsyncReadExt;
use tokio::process::{Child, ChildStderr, ChildStdout, Command};
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};

use super::SourceFailure;
use super::family::FamilyMarks;
use crate::ctl::input;
use crate::dashboard::source::ShellCommand;

const SHELL: &str = "/bin/sh";
/// Kills its process group when its input ends, as that does however this program ends.
const GUARD: &str = "trap '' HUP INT TERM; read -r _; kill -s KILL 0";
/// How many of the last bytes of standard error are kept.
const COMPLAINT: usize = 300;
/// Between reads of standard error, so that endless complaints do not keep the processor busy.
const ERRORS_PAUSE: Duration = Duration::from_millis(10);
/// How long a pipe is still read after the command has ended. A child may be holding it open.
pub const LINGERING: Duration = Duration::from_millis(500);

/// Dropping it kills the processes.
pub struct CommandRun {
    /// It leads the process group, so the group's number is not used again while this is held.
    guard: Child,
    shell: Child,
    errors: Arc<Mutex<Vec<u8>>>,
    errors_reader: Option<JoinHandle<()>>,
    /// The inode of standard error.
    errors_pipe: u64,
}

impl CommandRun {
    /// A run whose output is thrown away.
    pub fn start(command: &ShellCommand) -> Result<Self, SourceFailure> {
        Self::spawn(command, Stdio::null()).map_err(SourceFailure::Start)
    }

    pub fn start_piped(command: &ShellCommand) -> Result<(Self, ChildStdout), SourceFailure> {
        let mut run = Self::spawn(command, Stdio::piped()).map_err(SourceFailure::Start)?;
        let output = run
            .shell
            .stdout
            .take()
            .ok_or(io::Error::from(io::ErrorKind::BrokenPipe))?;
        Ok((run, output))
    }

    fn spawn(command: &ShellCommand, output: Stdio) -> io::Result<Self> {
        let guard = Command::new(SHELL)
            .args(["-c", GUARD])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        let mut shell = Command::new(SHELL);
        shell
            .args(["-c", &command.line])
            .stdin(Stdio::null())
            .stdout(output)
            .stderr(Stdio::piped());
        // The folder of a bare file name is empty.
        if !command.folder.as_os_str().is_empty() {
            shell.current_dir(&command.folder);
        }
        let mut shell = shell.process_group(Pid::as_raw(pid_of(&guard))).spawn()?;
        let errors = Arc::default();
        let pipe = shell.stderr.take().ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Self {
            errors_pipe: rustix::fs::fstat(&pipe)?.st_ino,
            errors_reader: Some(tokio::spawn(keep_the_end(pipe, Arc::clone(&errors)))),
            guard,
            shell,
            errors,
        })
    }

    /// Waits for the shell to end. A failure has the last line of its standard error.
    pub async fn outcome(&mut self) -> Result<(), SourceFailure> {
        let status = self.shell.wait().await?;
        if status.success() {
            return Ok(());
        }
        let _ = timeout(LINGERING, self.errors_closed()).await;
        let errors = input::decode(&self.errors.lock().unwrap_or_else(PoisonError::into_inner));
        let last = errors
            .split(['\n', '\r'])
            .map(str::trim)
            .rfind(|line| !line.is_empty());
        Err(SourceFailure::Ended {
            status,
            complaint: last.unwrap_or_default().into(),
        })
    }

    /// Waits until no process has the command's standard error open.
    async fn errors_closed(&mut self) {
        if let Some(reader) = &mut self.errors_reader {
            let _ = reader.await;
            self.errors_reader = None;
        }
    }

    /// The command's processes that are still running.
    pub fn processes(&self) -> Vec<Pid> {
        let marks = pid_of(&self.guard).map(|leader| FamilyMarks {
            leader,
            shell: pid_of(&self.shell),
            errors_pipe: self.errors_pipe,
        });
        marks.map(|marks| marks.members()).unwrap_or_default()
    }

    /// Kills the processes, and waits for the shell to go, so that the next run does not overlap.
    pub async fn end(mut self) {
        if pid_of(&self.shell).is_none() {
            let _ = timeout(2 * ERRORS_PAUSE, self.errors_closed()).await;
        }
        self.kill();
        let _ = self.shell.wait().await;
        let _ = self.guard.wait().await;
    }

    fn kill(&self) {
        // Most runs leave nothing behind, and are spared the search.
        if pid_of(&self.shell).is_some() || self.errors_reader.is_some() {
            for process in self.processes() {
                let _ = kill_process(process, Signal::KILL);
            }
        }
        if let Some(group) = pid_of(&self.guard) {
            let _ = kill_process_group(group, Signal::KILL);
        }
    }
}

impl Drop for CommandRun {
    fn drop(&mut self) {
        self.kill();
        if let Some(reader) = &self.errors_reader {
            reader.abort();
        }
    }
}

/// `None` once it has been waited for.
fn pid_of(child: &Child) -> Option<Pid> {
    Pid::from_raw(child.id()?.try_into().ok()?)
}

async fn keep_the_end(mut pipe: ChildStderr, kept: Arc<Mutex<Vec<u8>>>) {
    let mut bytes = vec![0; 16 * 1024];
    while let Ok(count @ 1..) = pipe.read(&mut bytes).await {
        {
            let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
            kept.extend(&bytes[count.saturating_sub(COMPLAINT)..count]);
            let excess = kept.len().saturating_sub(COMPLAINT);
            kept.drain(..excess);
        }
        sleep(ERRORS_PAUSE).await;
    }
}

//! Ending a probe early.
//!
//! A signal must not kill it while a line is high, since a Pi keeps the line so.

use std::future::poll_fn;
use std::io::{self, BufRead, Read};
use std::task::Poll;
use std::thread;
use std::time::Duration;

use tokio::runtime::Runtime;
use tokio::signal::unix::{Signal, SignalKind, signal};
use tokio::sync::{oneshot, watch};

use crate::gpio::{GpioLines, Levels, Pull};
use crate::program::{self, Exit, ProgramError};

const SIGNALS: [(SignalKind, Exit); 3] = [
    (SignalKind::hangup(), Exit::HungUp),
    (SignalKind::interrupt(), Exit::Interrupted),
    (SignalKind::terminate(), Exit::Terminated),
];
const LONGEST_ANSWER: u64 = 1024;
/// How long the last message may take after a signal. Nobody may be reading it.
const LAST_MESSAGE: Duration = Duration::from_secs(1);

/// Drop it only once the lines are parked: after that, a signal ends the process.
pub struct Interruption {
    exit: watch::Receiver<Option<Exit>>,
    runtime: Runtime,
}

impl Interruption {
    /// From now on, signals only ask the probe to stop.
    pub fn listen() -> Result<Self, ProgramError> {
        let listening = program::runtime()?;
        let cannot_listen =
            |error| Exit::Unavailable.because(format!("Cannot listen for signals: {error}."));
        let mut listeners = Vec::new();
        for (kind, exit) in SIGNALS {
            let _context = listening.enter();
            listeners.push((signal(kind).map_err(cannot_listen)?, exit));
        }
        let (sender, exit) = watch::channel(None);
        thread::spawn(move || {
            let exit = listening.block_on(first_signal(&mut listeners));
            sender.send_replace(Some(exit));
            thread::spawn(|| tracing::info!("\nStopping."));
            listening.block_on(sender.closed());
            thread::sleep(LAST_MESSAGE);
            std::process::exit(exit as i32);
        });
        Ok(Self {
            exit,
            runtime: program::runtime()?,
        })
    }

    /// Fails once a signal has come.
    pub fn check(&self) -> Result<(), ProgramError> {
        match *self.exit.borrow() {
            Some(exit) => {
                Err(exit.because("The lines are parked. The panel is not known to be sound."))
            }
            None => Ok(()),
        }
    }

    /// The next line of standard input. `None` if there is no more, or if a signal comes first.
    pub fn read_line(&self) -> Option<String> {
        self.unless_signalled(read_line).flatten()
    }

    /// Writes to standard output, and fails if a signal comes first.
    pub fn output(&self, text: String) -> Result<(), ProgramError> {
        self.unless_signalled(|| program::output(text))
            .unwrap_or_else(|| self.check())
    }

    /// Does `work`, which may block for ever, on a thread of its own.
    fn unless_signalled<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Option<T> {
        self.check().ok()?;
        let (sender, outcome) = oneshot::channel();
        thread::spawn(|| sender.send(work()));
        let mut exit = self.exit.clone();
        self.runtime.block_on(async {
            tokio::select! {
                outcome = outcome => outcome.ok(),
                _ = exit.wait_for(Option::is_some) => None,
            }
        })
    }

    /// Lines that refuse to raise `enable` after a signal. So a transfer is never cut short, and no
    /// other begins.
    pub fn guard(&self, lines: Box<dyn GpioLines>, enable: Levels) -> Box<dyn GpioLines> {
        Box::new(InterruptibleLines {
            lines,
            enable,
            exit: self.exit.clone(),
        })
    }
}

async fn first_signal(listeners: &mut [(Signal, Exit)]) -> Exit {
    poll_fn(|context| {
        for (listener, exit) in listeners.iter_mut() {
            if listener.poll_recv(context).is_ready() {
                return Poll::Ready(*exit);
            }
        }
        Poll::Pending
    })
    .await
}

fn read_line() -> Option<String> {
    let mut line = String::new();
    let mut input = io::stdin().lock().take(LONGEST_ANSWER);
    let length = input.read_line(&mut line).ok()?;
    (length > 0).then_some(line)
}

struct InterruptibleLines {
    lines: Box<dyn GpioLines>,
    enable: Levels,
    exit: watch::Receiver<Option<Exit>>,
}

impl GpioLines for InterruptibleLines {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        if levels & self.enable != 0 && self.exit.borrow().is_some() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.lines.set(levels)
    }

    fn get(&mut self) -> io::Result<Levels> {
        self.lines.get()
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        self.lines.turn(inputs, pull)
    }
}

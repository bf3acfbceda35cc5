//! Ending a probe early.
//!
//! A signal must not kill it while a line is high, since a Pi keeps the line so.

use std::future::poll_fn;
use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Once, OnceLock};
use std::task::Poll;

use tokio::signal::unix::{Signal, SignalKind, signal};

use crate::gpio::{Levels, Lines, Pull};
use crate::program::{Exit, ProgramError};

const SIGNALS: [(SignalKind, Exit); 3] = [
    (SignalKind::hangup(), Exit::HungUp),
    (SignalKind::interrupt(), Exit::Interrupted),
    (SignalKind::terminate(), Exit::Terminated),
];
const LONGEST_ANSWER: u64 = 1024;

pub struct Interruption {
    exit: Arc<OnceLock<Exit>>,
    /// Lines of standard input. `None` is its end, or a signal.
    answers: Receiver<Option<String>>,
    answerer: SyncSender<Option<String>>,
    reader: Once,
}

impl Interruption {
    /// From now on, signals only ask the probe to stop.
    pub fn listen() -> Result<Self, ProgramError> {
        let runtime = crate::program::runtime()?;
        let cannot_listen =
            |error| Exit::Unavailable.because(format!("Cannot listen for signals: {error}."));
        let mut listeners = Vec::new();
        for (kind, exit) in SIGNALS {
            let _context = runtime.enter();
            listeners.push((signal(kind).map_err(cannot_listen)?, exit));
        }
        let (answerer, answers) = mpsc::sync_channel(0);
        let this = Self {
            exit: Arc::default(),
            answers,
            answerer,
            reader: Once::new(),
        };
        let exit = this.exit.clone();
        let waker = this.answerer.clone();
        std::thread::spawn(move || {
            let first = runtime.block_on(first_signal(&mut listeners));
            exit.get_or_init(|| first);
            tracing::info!("\nStopping.");
            let _ = waker.send(None);
        });
        Ok(this)
    }

    /// Fails once a signal has come.
    pub fn check(&self) -> Result<(), ProgramError> {
        match self.exit.get() {
            Some(exit) => {
                Err(exit.because("The lines are parked. The panel is not known to be sound."))
            }
            None => Ok(()),
        }
    }

    /// The next line of standard input. `None` if there is no more, or if a signal comes first.
    pub fn read_line(&self) -> Option<String> {
        self.reader.call_once(|| {
            let answerer = self.answerer.clone();
            std::thread::spawn(move || while answerer.send(read_line()).is_ok() {});
        });
        self.answers.recv().ok().flatten()
    }

    /// Lines that refuse to raise `enable` after a signal. So a transfer is never cut short, and no
    /// other begins.
    pub fn guard(&self, lines: Box<dyn Lines>, enable: Levels) -> Box<dyn Lines> {
        Box::new(Guarded {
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

struct Guarded {
    lines: Box<dyn Lines>,
    enable: Levels,
    exit: Arc<OnceLock<Exit>>,
}

impl Lines for Guarded {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        if levels & self.enable != 0 && self.exit.get().is_some() {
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

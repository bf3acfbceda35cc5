//! Writing the log on a thread of its own, so that a full pipe holds up neither drawing nor a stop.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long a message is waited for. So a log that is being read is never behind the events.
const LONGEST_WAIT: Duration = Duration::from_millis(100);
/// How long the last messages are waited for.
const LONGEST_FINAL_WAIT: Duration = Duration::from_secs(1);
/// Past this many waiting bytes, messages are dropped and counted.
const MOST_WAITING: usize = 64 << 10;

#[derive(Default)]
struct LogQueue {
    /// The first stays here until it has been written.
    messages: VecDeque<Vec<u8>>,
    bytes: usize,
    dropped: u64,
}

/// A way to standard error that never blocks for long.
#[derive(Clone)]
pub struct LogWriter(Arc<(Mutex<LogQueue>, Condvar)>);

impl LogWriter {
    /// Its thread lasts as long as the process.
    pub fn start() -> io::Result<Self> {
        let writer = Self(Arc::default());
        let remote = writer.clone();
        let thread = std::thread::Builder::new().name("log".into());
        thread.spawn(move || remote.run())?;
        Ok(writer)
    }

    /// Waits briefly for `message` to be written, unless earlier ones are waiting still.
    pub fn write(&self, message: &[u8]) {
        let mut queue = self.queue();
        if queue.bytes >= MOST_WAITING || queue.dropped > 0 {
            queue.dropped += 1;
            return;
        }
        let is_stuck = !queue.messages.is_empty();
        queue.push(message.into());
        self.changed().notify_all();
        if !is_stuck {
            self.wait_until_empty(queue, LONGEST_WAIT);
        }
    }

    /// For the end of the process.
    pub fn finish(&self) {
        self.wait_until_empty(self.queue(), LONGEST_FINAL_WAIT);
    }

    fn run(&self) {
        let mut queue = self.queue();
        loop {
            let Some(message) = queue.messages.front().cloned() else {
                let woken = self.changed().wait(queue);
                queue = woken.unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            drop(queue);
            // A log that nobody reads any more is no reason to stop.
            let _ = io::stderr().write_all(&message);
            queue = self.queue();
            queue.messages.pop_front();
            queue.bytes -= message.len();
            if queue.messages.is_empty() && queue.dropped > 0 {
                let count = std::mem::take(&mut queue.dropped);
                let note = format!("Messages left out while nothing read the log: {count}.\n");
                queue.push(note.into());
            }
            self.changed().notify_all();
        }
    }

    fn wait_until_empty(&self, queue: MutexGuard<'_, LogQueue>, limit: Duration) {
        let is_busy = |queue: &mut LogQueue| !queue.messages.is_empty();
        drop(self.changed().wait_timeout_while(queue, limit, is_busy));
    }

    fn queue(&self) -> MutexGuard<'_, LogQueue> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn changed(&self) -> &Condvar {
        &self.0.1
    }
}

impl LogQueue {
    fn push(&mut self, message: Vec<u8>) {
        self.bytes += message.len();
        self.messages.push_back(message);
    }
}

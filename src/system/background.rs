//! Reads that may be slow or never end, as on a network share whose server has gone.

use std::sync::mpsc;
use std::time::Duration;

use tokio::sync::oneshot::{self, error::TryRecvError};
use tokio::time::{Instant, timeout_at};

/// A read is due this much early, so that a caller who comes on the second is not just too soon.
const LEEWAY: Duration = Duration::from_millis(100);
/// A read that takes longer than this has hung, and there is no reading until it ends.
const HUNG: Duration = Duration::from_secs(2);
/// How long a read is waited for while the one before it is still good.
const BRIEFLY: Duration = Duration::from_millis(100);

/// The result of `read`, when it comes. The sender is dropped if no thread can be had.
///
/// Unlike tokio's own blocking threads, one that hangs does not keep the program from ending.
pub fn on_own_thread<T: Send + 'static>(
    read: impl FnOnce() -> T + Send + 'static,
) -> oneshot::Receiver<T> {
    let (sender, receiver) = oneshot::channel();
    let _ = std::thread::Builder::new().spawn(move || drop(sender.send(read())));
    receiver
}

/// Something to be read again and again. It keeps what it has learnt between reads.
pub trait SlowReader: Send + 'static {
    type Reading: Clone + Send;

    fn read(&mut self) -> Self::Reading;
}

/// Runs a reader on a thread of its own, which ends when this is dropped.
pub struct Background<R: SlowReader> {
    requests: mpsc::Sender<oneshot::Sender<TimedReading<R>>>,
    period: Duration,
    asked: Option<Instant>,
    pending: Option<oneshot::Receiver<TimedReading<R>>>,
    latest: Option<TimedReading<R>>,
}

type TimedReading<R> = (<R as SlowReader>::Reading, Instant);

impl<R: SlowReader> Background<R> {
    /// It reads once in each `period` at most.
    pub fn new(mut reader: R, period: Duration) -> Self {
        let (requests, received) = mpsc::channel::<oneshot::Sender<_>>();
        on_own_thread(move || {
            for reply in received {
                let _ = reply.send((reader.read(), Instant::now()));
            }
        });
        Self {
            requests,
            period: period.saturating_sub(LEEWAY),
            asked: None,
            pending: None,
            latest: None,
        }
    }

    /// Begins a read, if one is due and the last has ended.
    pub fn ask(&mut self) {
        match self.pending.as_mut().map(oneshot::Receiver::try_recv) {
            Some(Err(TryRecvError::Empty)) => return,
            Some(answer) => (self.pending, self.latest) = (None, answer.ok()),
            None => {}
        }
        if self
            .asked
            .is_none_or(|asked| asked.elapsed() >= self.period)
        {
            let (reply, pending) = oneshot::channel();
            let _ = self.requests.send(reply);
            (self.asked, self.pending) = (Some(Instant::now()), Some(pending));
        }
    }

    /// The newest reading, or `None` if the reader has hung.
    pub async fn reading(&mut self) -> Option<R::Reading> {
        let patience = self.fresh().map_or(HUNG, |_| BRIEFLY);
        if let Some((pending, asked)) = self.pending.as_mut().zip(self.asked)
            && let Ok(answer) = timeout_at(asked + patience, pending).await
        {
            (self.pending, self.latest) = (None, answer.ok());
        }
        self.fresh().cloned()
    }

    fn fresh(&self) -> Option<&R::Reading> {
        let (reading, time) = self.latest.as_ref()?;
        (time.elapsed() < self.period + HUNG).then_some(reading)
    }
}

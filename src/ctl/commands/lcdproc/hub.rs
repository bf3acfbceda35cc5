//! The thread that owns the server: it accepts clients, keeps the time and publishes views.

use std::cell::{RefCell, RefMut};
use std::io;
use std::net::SocketAddr;
use std::rc::Rc;
use std::time::{Duration, Instant};

use tokio::net::TcpListener;
use tokio::signal::unix::{Signal, SignalKind, signal};
use tokio::sync::{Notify, mpsc, watch};
use tokio::task::LocalSet;

use super::{connection, listener};
use crate::lcdproc::{Key, Server, View};
use crate::program::{self, Exit, ProgramError};

const WAITING_KEYS: usize = 64;
/// After a failure to accept, such as for lack of descriptors, which would recur at once.
const ACCEPT_RETRY: Duration = Duration::from_millis(100);
/// After a signal, the other thread gets this long to finish. It may be waiting for a daemon.
const GRACE: Duration = Duration::from_secs(1);

/// The other thread's end of the hub.
pub struct Remote {
    /// Rings when there is a new view, and closes when a signal has stopped the hub.
    pub changes: mpsc::Receiver<()>,
    views: watch::Receiver<View>,
    keys: mpsc::Sender<Key>,
}

impl Remote {
    /// The newest view. Those that were overtaken are never seen.
    pub fn view(&self) -> View {
        self.views.borrow().clone()
    }

    /// Passes a key on.
    pub fn press(&self, key: Key) {
        let _ = self.keys.blocking_send(key);
    }
}

/// What the hub shares with its connections.
pub struct Shared {
    server: RefCell<Server>,
    start: Instant,
    /// A connection rings this when it has changed the server.
    pub changed: Notify,
    /// The hub rings this when any client may have new lines to be sent.
    pub spoke: watch::Sender<()>,
}

impl Shared {
    /// The server, with its time set. It must not be held across an `await`.
    pub fn server(&self) -> RefMut<'_, Server> {
        let mut server = self.server.borrow_mut();
        server.advance(self.start.elapsed());
        server
    }
}

struct Hub {
    listener: TcpListener,
    terminate: Signal,
    interrupt: Signal,
    changes: mpsc::Sender<()>,
    views: watch::Sender<View>,
    keys: mpsc::Receiver<Key>,
}

/// Serves clients at `address` on a new thread, until SIGTERM or SIGINT ends the program.
pub fn start(server: Server, address: SocketAddr) -> Result<Remote, ProgramError> {
    let cannot_start =
        |error: io::Error| Exit::Unavailable.because(format!("Cannot start serving: {error}."));
    let runtime = program::runtime()?;
    let (change_sender, changes) = mpsc::channel(1);
    let (view_sender, views) = watch::channel(View::default());
    let (keys, key_receiver) = mpsc::channel(WAITING_KEYS);
    let context = runtime.enter();
    let hub = Hub {
        terminate: signal(SignalKind::terminate()).map_err(cannot_start)?,
        interrupt: signal(SignalKind::interrupt()).map_err(cannot_start)?,
        listener: listener::open(address)?,
        changes: change_sender,
        views: view_sender,
        keys: key_receiver,
    };
    drop(context);
    let serve = move || {
        LocalSet::new().block_on(&runtime, hub.serve(server));
        std::thread::sleep(GRACE);
        std::process::exit(0)
    };
    std::thread::Builder::new()
        .spawn::<_, ()>(serve)
        .map_err(cannot_start)?;
    Ok(Remote {
        changes,
        views,
        keys,
    })
}

impl Hub {
    async fn serve(mut self, server: Server) {
        let shared = Rc::new(Shared {
            server: RefCell::new(server),
            start: Instant::now(),
            changed: Notify::new(),
            spoke: watch::Sender::new(()),
        });
        loop {
            let (view, next_change) = shared.server().view();
            self.publish(view);
            shared.spoke.send_replace(());
            tokio::select! {
                () = shared.changed.notified() => {}
                () = program::alarm(next_change.map(|time| shared.start + time)) => {}
                Some(key) = self.keys.recv() => shared.server().press(key),
                accepted = self.listener.accept() => match accepted {
                    Ok((stream, _)) => connection::start(stream, &shared),
                    Err(_) => tokio::time::sleep(ACCEPT_RETRY).await,
                },
                _ = self.terminate.recv() => return,
                _ = self.interrupt.recv() => return,
            }
        }
    }

    fn publish(&self, view: View) {
        if *self.views.borrow() != view {
            self.views.send_replace(view);
            // If the channel is full, it is ringing already.
            let _ = self.changes.try_send(());
        }
    }
}

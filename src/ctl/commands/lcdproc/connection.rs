//! One client's socket.

use std::io::{self, Write};
use std::rc::Rc;
use std::time::Duration;

use tokio::net::TcpStream;

use super::shared::SharedServer;
use crate::lcdproc::{ClientId, limits};

/// The most bytes that are obeyed before the other clients have their turn.
const TURN: usize = 2048;
/// A client whose replies have been stuck for this long is dropped.
const LONGEST_STALL: Duration = Duration::from_secs(10);

/// Serves a client in a task of its own, or turns it away if there are too many.
pub fn start(stream: TcpStream, shared: &Rc<SharedServer>) {
    let Some(id) = shared.server().connect() else {
        return turn_away(stream);
    };
    let shared = Rc::clone(shared);
    tokio::task::spawn_local(async move {
        // However a connection ends, there is nobody left to tell.
        let _ = converse(stream, id, &shared).await;
        shared.server().disconnect(id);
        shared.changed.notify_one();
    });
}

fn turn_away(stream: TcpStream) {
    let reply = format!("huh? Too many clients: the limit is {}\n", limits::CLIENTS);
    // The socket does not block, and a new one has room for a line.
    let _ = stream
        .into_std()
        .and_then(|mut stream| stream.write_all(reply.as_bytes()));
}

/// Reads only when all replies have been written, so a client cannot run ahead of its replies.
async fn converse(stream: TcpStream, id: ClientId, shared: &SharedServer) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let mut replied = shared.replied.subscribe();
    let mut buffer = [0; TURN];
    loop {
        let Some(replies) = shared.server().take_replies(id) else {
            return Ok(());
        };
        if !replies.is_empty() {
            tokio::time::timeout(LONGEST_STALL, write_all(&stream, &replies)).await??;
            continue;
        }
        tokio::select! {
            _ = replied.changed() => {}
            count = read(&stream, &mut buffer) => {
                let received = &buffer[..count?];
                if received.is_empty() {
                    return Ok(());
                }
                shared.server().receive(id, received);
                shared.changed.notify_one();
                tokio::task::yield_now().await;
            }
        }
    }
}

async fn read(stream: &TcpStream, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        stream.readable().await?;
        match stream.try_read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
            outcome => return outcome,
        }
    }
}

async fn write_all(stream: &TcpStream, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        stream.writable().await?;
        match stream.try_write(bytes) {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
            outcome => bytes = &bytes[outcome?..],
        }
    }
    Ok(())
}

//! Opening the port.

use std::io::{self, Write};
use std::net::SocketAddr;

use tokio::net::{TcpListener, TcpSocket};

use crate::program::{self, Exit, ProgramError};

/// Left alone, the kernel would hold megabytes for each client that does not read.
const SEND_BUFFER: u32 = 64 * 1024;
const WAITING_CONNECTIONS: u32 = 128;

/// Listens, says where, and warns if other machines can reach that. It needs a runtime's context.
pub fn open(address: SocketAddr) -> Result<TcpListener, ProgramError> {
    let listener = listen(address).map_err(|error| explain(address, &error))?;
    let address = listener.local_addr().unwrap_or(address);
    if !address.ip().to_canonical().is_loopback() {
        program::warn(format!(
            "LCDproc has no authentication, so whoever can reach {address} may draw on the panel \
             and read its buttons. Leave --listen out to serve only this machine."
        ));
    }
    let _ = writeln!(io::stderr(), "Listening for LCDproc clients on {address}");
    Ok(listener)
}

fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = match address {
        SocketAddr::V4(_) => TcpSocket::new_v4()?,
        SocketAddr::V6(_) => TcpSocket::new_v6()?,
    };
    socket.set_reuseaddr(true)?;
    socket.set_send_buffer_size(SEND_BUFFER)?;
    socket.bind(address)?;
    socket.listen(WAITING_CONNECTIONS)
}

fn explain(address: SocketAddr, error: &io::Error) -> ProgramError {
    let (exit, cure) = match error.kind() {
        io::ErrorKind::AddrInUse => (
            Exit::Unavailable,
            "Stop the LCDd or ks0108-lcdproc that has the port, or choose another with --listen.",
        ),
        io::ErrorKind::PermissionDenied => (Exit::NotPermitted, "Choose a port above 1023."),
        _ => (
            Exit::Unavailable,
            "Give --listen one of this machine's addresses.",
        ),
    };
    exit.because(format!("Cannot listen on {address}: {error}.\n{cure}"))
}

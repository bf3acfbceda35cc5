//! Why there is no connection, and what to do about it.

use std::io;

use rumqttc::{ConnectReturnCode, ConnectionError, StateError};
use tokio_rustls::rustls;

use super::tls;
use crate::mqtt::BrokerAddress;
use crate::program::{Exit, ProgramError};
use crate::system::NoConnection;
use crate::wording::{escaped, quoted};

const CHECK_ADDRESS: &str = "Check the address, and that the broker runs.";

/// What ended a connection, or an attempt at one.
pub enum BrokerFailure {
    Unreachable(NoConnection),
    /// The broker owes an answer, and has sent nothing for too long.
    Silent,
    Io(io::Error),
    Refused(ConnectReturnCode),
    /// The broker said goodbye, or broke the protocol.
    Protocol(String),
}

impl From<ConnectionError> for BrokerFailure {
    fn from(error: ConnectionError) -> Self {
        match error {
            ConnectionError::Io(error)
            | ConnectionError::MqttState(
                StateError::Io(error) | StateError::Deserialization(rumqttc::Error::Io(error)),
            ) => Self::Io(error),
            ConnectionError::MqttState(StateError::ConnectionAborted) => {
                Self::Io(io::ErrorKind::UnexpectedEof.into())
            }
            ConnectionError::Timeout(_) | ConnectionError::MqttState(StateError::AwaitPingResp) => {
                Self::Silent
            }
            ConnectionError::ConnectionRefused(code) => Self::Refused(code),
            ConnectionError::MqttState(error) => Self::Protocol(error.to_string()),
            other => Self::Protocol(other.to_string()),
        }
    }
}

impl BrokerFailure {
    /// For a connection that had been made.
    pub fn as_loss(&self, broker: &BrokerAddress) -> ProgramError {
        let (cause, _) = self.explain(broker, None);
        Exit::Unavailable.because(format!("Lost the broker at {broker}: {cause}."))
    }

    /// For an attempt to connect as `user`.
    pub fn as_attempt(&self, broker: &BrokerAddress, user: Option<&str>) -> ProgramError {
        let (cause, cure) = self.explain(broker, user);
        let exit = match self {
            Self::Refused(code) if is_about_the_login(*code) => Exit::NotPermitted,
            _ => Exit::Unavailable,
        };
        exit.because(format!(
            "Cannot connect to the broker at {broker}: {cause}.\n{cure}"
        ))
    }

    /// The cause as a clause, and then the cure.
    fn explain(&self, broker: &BrokerAddress, user: Option<&str>) -> (String, String) {
        let check_port = if broker.uses_tls {
            "Check that it speaks TLS on this port, and does not ask for a client's certificate."
        } else {
            "Check that this is the port for MQTT 5, usually 1883. If it expects TLS, start the \
             address with mqtts://."
        };
        let (cause, cure) = match self {
            Self::Unreachable(NoConnection::Unreachable(_, error)) => {
                (escaped(&error.to_string()), CHECK_ADDRESS)
            }
            Self::Unreachable(unknown) => (
                unknown.to_string(),
                "Check the name, or give the IP address. A name that ends in .local needs the \
                 package libnss-mdns.",
            ),
            Self::Silent => ("it does not answer".into(), CHECK_ADDRESS),
            Self::Io(error) => match tls_error_in(error) {
                Some(error) => return tls::explain(error, &broker.host),
                None if is_a_hang_up(error) => ("it closed the connection".into(), check_port),
                None => (escaped(&error.to_string()), check_port),
            },
            Self::Refused(code) => explain_refusal(*code, user),
            Self::Protocol(detail) => (escaped(detail), check_port),
        };
        (cause, cure.into())
    }
}

fn tls_error_in(error: &io::Error) -> Option<&rustls::Error> {
    error.get_ref()?.downcast_ref()
}

fn is_a_hang_up(error: &io::Error) -> bool {
    use io::ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    matches!(
        error.kind(),
        BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof
    )
}

/// Mosquitto answers a wrong password with "not authorized".
fn is_about_the_login(code: ConnectReturnCode) -> bool {
    use ConnectReturnCode::{BadUserNamePassword, NotAuthorized};
    matches!(code, BadUserNamePassword | NotAuthorized)
}

fn explain_refusal(code: ConnectReturnCode, user: Option<&str>) -> (String, &'static str) {
    use ConnectReturnCode::{RefusedProtocolVersion, UnsupportedProtocolVersion};
    match (code, user) {
        (_, Some(user)) if is_about_the_login(code) => (
            format!("wrong password, or no such user as {}", quoted(user)),
            "Check the user's name, and the first line of the password file.",
        ),
        (_, None) if is_about_the_login(code) => (
            "it wants a user and a password".into(),
            "Give --user and --password-file, or the keys user and password_file.",
        ),
        (RefusedProtocolVersion | UnsupportedProtocolVersion, _) => (
            "it does not speak MQTT 5".into(),
            "Upgrade it. Mosquitto does from version 1.6.",
        ),
        _ => (
            format!("it refused, with the reason {code:?}"),
            "The broker's log may say more.",
        ),
    }
}

//! Where a broker is.

use std::fmt;
use std::net::Ipv6Addr;
use std::str::FromStr;

/// `mqtt://HOST[:PORT]` or `mqtts://HOST[:PORT]`. A bare `HOST[:PORT]` means the first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BrokerAddress {
    /// A name or an IP address, without brackets.
    pub host: String,
    /// By default 1883, or with TLS 8883.
    pub port: u16,
    /// Whether it starts with `mqtts://`.
    pub uses_tls: bool,
}

/// Why a text is no [`BrokerAddress`]. None repeats the text, which may hold a password.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadAddress {
    /// It has the form `USER:PASSWORD@HOST`.
    #[error(
        "Leave the user and the password out of it. Give the user's name by itself, and put the \
         password in a password file."
    )]
    Credentials,
    /// Such as `http://` or `ws://`.
    #[error("Start it with mqtt://, or with mqtts:// for TLS.")]
    Scheme,
    /// It is missing, or has characters that no host has.
    #[error("Write it as mqtt://HOST or mqtt://HOST:PORT, with an IPv6 address in [brackets].")]
    Host,
    /// It is no number, or out of range.
    #[error("Its port must be a number from 1 to 65535. The usual one is 1883, or 8883 for TLS.")]
    Port,
}

impl FromStr for BrokerAddress {
    type Err = BadAddress;

    fn from_str(text: &str) -> Result<Self, BadAddress> {
        if text.contains('@') {
            return Err(BadAddress::Credentials);
        }
        let text = text.trim().to_ascii_lowercase();
        let (uses_tls, rest) = match text.split_once("://").unwrap_or(("mqtt", &text)) {
            ("mqtt", rest) => (false, rest),
            ("mqtts", rest) => (true, rest),
            _ => return Err(BadAddress::Scheme),
        };
        let (host, port) = host_and_port(rest.trim_end_matches('/')).ok_or(BadAddress::Host)?;
        let port = match port {
            Some(port) => port.parse().ok().filter(|&port| port != 0),
            None => Some(if uses_tls { 8883 } else { 1883 }),
        };
        Ok(Self {
            host: host.into(),
            port: port.ok_or(BadAddress::Port)?,
            uses_tls,
        })
    }
}

fn host_and_port(text: &str) -> Option<(&str, Option<&str>)> {
    let (host, port) = match text.rsplit_once(':') {
        Some((host, port)) if !text.ends_with(']') => (host, Some(port)),
        _ => (text, None),
    };
    if let Some(bracketed) = host.strip_prefix('[') {
        let host = bracketed.strip_suffix(']')?;
        return host.parse::<Ipv6Addr>().is_ok().then_some((host, port));
    }
    let is_in_a_name = |byte: u8| byte.is_ascii_alphanumeric() || b".-_".contains(&byte);
    let is_a_name = (1..=253).contains(&host.len()) && host.bytes().all(is_in_a_name);
    (is_a_name && !host.starts_with('-')).then_some((host, port))
}

impl fmt::Display for BrokerAddress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { host, port, .. } = self;
        let scheme = if self.uses_tls { "mqtts" } else { "mqtt" };
        if host.contains(':') {
            write!(formatter, "{scheme}://[{host}]:{port}")
        } else {
            write!(formatter, "{scheme}://{host}:{port}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scheme_and_the_port_have_defaults() {
        for (written, meant) in [
            ("mqtt://broker.example", "mqtt://broker.example:1883"),
            ("MQTTS://Broker/", "mqtts://broker:8883"),
            ("127.0.0.1:99", "mqtt://127.0.0.1:99"),
            ("mqtt://[::1]", "mqtt://[::1]:1883"),
            ("mqtts://[::1]:1", "mqtts://[::1]:1"),
        ] {
            let address = written.parse::<BrokerAddress>();
            assert_eq!(address.map(|address| address.to_string()), Ok(meant.into()));
        }
    }

    #[test]
    fn each_mistake_has_its_own_cure() {
        for (written, mistake) in [
            ("mqtt://me:secret@broker", BadAddress::Credentials),
            ("http://broker:8123", BadAddress::Scheme),
            ("mqtt://", BadAddress::Host),
            ("mqtt://::1", BadAddress::Host),
            ("mqtt://broker/topic", BadAddress::Host),
            ("--help", BadAddress::Host),
            ("broker:0", BadAddress::Port),
            ("broker:65536", BadAddress::Port),
        ] {
            assert_eq!(written.parse::<BrokerAddress>(), Err(mistake), "{written}");
        }
    }
}

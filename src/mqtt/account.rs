//! Which broker to connect to, and as whom: the keys of `mqtt.toml` and of a dashboard's `[mqtt]`.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::{BridgeId, BrokerAddress};
use crate::settings::{self, ConfigDiagnostic, Document, Table, not_empty, plain};
use crate::wording::quoted;

const EXAMPLE: &str = "broker = \"mqtt://homeassistant.local\"";

/// Each part is `None` where nothing was said.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BrokerAccount {
    /// Where the broker is.
    pub broker: Option<BrokerAddress>,
    /// The bridge's name in its topics. A dashboard has no use for one.
    pub id: Option<BridgeId>,
    /// Whom the broker is told that we are.
    pub user: Option<String>,
    /// Its first line is the password.
    pub password_file: Option<PathBuf>,
    /// The certificates to trust, in place of the system's.
    pub ca_file: Option<PathBuf>,
}

/// What `mqtt.toml` says.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct BridgeFile {
    /// What it shares with a dashboard's `[mqtt]`.
    pub account: BrokerAccount,
    /// Whether the panel's picture is published.
    pub picture: bool,
}

impl BrokerAccount {
    /// As a file has them.
    pub const KEYS: [&str; 5] = ["broker", "id", "user", "password_file", "ca_file"];

    /// Reads `[mqtt]` if there is one, and reports its mistakes. Paths are relative to `folder`.
    pub fn of_a_dashboard(document: &Document, folder: &Path) -> Option<Self> {
        document.top().find("mqtt")?;
        let table = &document.table("mqtt");
        if table.find("broker").is_none() {
            let cause = format!("{} names no broker.", table.title);
            table.report_missing(cause, format!("Add a line such as {EXAMPLE}."));
        }
        let account = Self::read(table, folder, &Self::KEYS);
        if let Some(cure) = account.contradiction() {
            table.report_missing(format!("the keys of {} disagree.", table.title), cure);
        }
        Some(account)
    }

    /// Takes from `fallback` what this one does not say.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            broker: self.broker.or(fallback.broker),
            id: self.id.or(fallback.id),
            user: self.user.or(fallback.user),
            password_file: self.password_file.or(fallback.password_file),
            ca_file: self.ca_file.or(fallback.ca_file),
        }
    }

    /// What to say of settings that cannot be meant together.
    pub fn contradiction(&self) -> Option<&'static str> {
        let is_plain = self.broker.as_ref().is_some_and(|broker| !broker.uses_tls);
        if self.ca_file.is_some() && is_plain {
            Some(
                "A CA file is given, but an mqtt:// connection is not encrypted. Start the \
                 broker's address with mqtts://, or leave the CA file out.",
            )
        } else if self.password_file.is_some() && self.user.is_none() {
            Some("A password file is given, but no user. Name the user whose password it is.")
        } else {
            None
        }
    }

    fn read(table: &Table<'_>, folder: &Path, known: &[&str]) -> Self {
        table.check_keys(known, misplaced);
        let path = |key| table.read(key, "a file's path in quotes", not_empty);
        Self {
            broker: parsed(table, "broker"),
            id: parsed(table, "id"),
            user: table.read("user", "the user's name in quotes", not_empty),
            password_file: path("password_file").map(|path| folder.join(path)),
            ca_file: path("ca_file").map(|path| folder.join(path)),
        }
    }
}

impl BridgeFile {
    /// Reports every mistake, not only the first. The keys may stand at the top or, as they do in
    /// a dashboard, under `[mqtt]`.
    pub fn parse(bytes: &[u8], folder: &Path) -> Result<Self, Vec<ConfigDiagnostic>> {
        let document = Document::parse(&settings::decode(bytes), |_| {
            format!("Write key = value, with the value in quotes: {EXAMPLE}.")
        });
        let top = document.top();
        let is_heading = |key: &str| plain(key) == "mqtt";
        let is_under_heading = top
            .settings()
            .all(|setting| is_heading(&setting.key) && setting.entries().is_some());
        let table = if is_under_heading {
            document.table("mqtt")
        } else {
            top
        };
        let file = Self {
            account: BrokerAccount::read(
                &table,
                folder,
                &[BrokerAccount::KEYS.as_slice(), &["picture"]].concat(),
            ),
            picture: table.flag("picture").unwrap_or(false),
        };
        match document.mistakes() {
            0 => Ok(file),
            _ => Err(document.into_diagnostics()),
        }
    }
}

/// The message does not repeat the value, which may hold a password.
fn parsed<T: FromStr<Err: Display>>(table: &Table<'_>, key: &str) -> Option<T> {
    let setting = table.find(key)?;
    let report = |cure: &T::Err| {
        let cause = format!("{key} is not valid.");
        let diagnostic = ConfigDiagnostic::at(setting.line, cause, cure.to_string());
        table.document.report(diagnostic);
    };
    let text = setting.text().unwrap_or_default();
    text.parse().inspect_err(report).ok()
}

/// The cures for keys that other programs' settings have.
fn misplaced(key: &str) -> Option<String> {
    match key {
        "password" | "pass" | "passwd" => Some(format!(
            "Others may be able to read this file. Put the password in a file of its own, and \
             name that with {}.",
            quoted("password_file")
        )),
        "username" => Some(format!("Call it {}.", quoted("user"))),
        "host" | "port" | "server" | "url" => Some(format!(
            "The host and any port stand in one key: {EXAMPLE}."
        )),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<BridgeFile, String> {
        BridgeFile::parse(text.as_bytes(), Path::new("/etc/ks0108d"))
            .map_err(|mistakes| settings::describe("mqtt.toml", mistakes))
    }

    #[test]
    fn keys_may_be_spelled_as_the_flags_are_and_stand_under_a_heading() {
        let keys = "Broker = 'mqtts://b'\r\nid = 7\r\nuser = 'me'\r\npassword-file = 'secret'\r\n\
                    ca_file = '/ca.pem'\r\npicture = true";
        let expected = Ok(BridgeFile {
            account: BrokerAccount {
                broker: "mqtts://b:8883".parse().ok(),
                id: "7".parse().ok(),
                user: Some("me".into()),
                password_file: Some("/etc/ks0108d/secret".into()),
                ca_file: Some("/ca.pem".into()),
            },
            picture: true,
        });
        assert_eq!(parse(keys), expected);
        assert_eq!(parse(&format!("[MQTT]\n{keys}")), expected);
    }

    #[test]
    fn no_message_repeats_a_password() {
        for line in [
            "password = 'hunter2'",
            "password = hunter2",
            "Password: hunter2",
            "broker = 'mqtt://me:hunter2@b'",
            "broker = mqtt://me:hunter2@b",
        ] {
            let message = parse(line).expect_err(line);
            assert!(message.starts_with("mqtt.toml:1: "), "{message}");
            assert!(!message.contains("hunter2"), "{message}");
        }
    }
}

//! The real Mosquitto on the loopback address, its own clients, and the bridge.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use rustix::process::Signal;

use super::process::{PATIENCE, Process, wait_for};
use super::sandbox::Sandbox;

/// Lets anyone in.
pub const OPEN: &str = "allow_anonymous true";

/// A broker. Its log is the file `mosquitto.log`.
pub struct Mosquitto {
    pub port: u16,
    process: Option<Process>,
    /// Of its own, so that it can outlive any daemon.
    pub sandbox: Sandbox,
}

impl Mosquitto {
    /// One that lets anyone in.
    pub fn open() -> Self {
        let mut broker = Self::stopped();
        broker.start(OPEN);
        broker
    }

    /// It has a port, on which nothing listens yet.
    pub fn stopped() -> Self {
        Self {
            port: super::reserved_port(),
            process: None,
            sandbox: Sandbox::new(),
        }
    }

    /// Kills it if it runs, and starts it with nothing retained.
    pub fn start(&mut self, settings: &str) {
        self.process = None;
        let port = self.port;
        let config = format!("user root\nlistener {port} 127.0.0.1\n{settings}\n");
        self.sandbox.write("mosquitto.conf", config);
        self.sandbox.write("mosquitto.log", "");
        let command = "exec /usr/sbin/mosquitto -c mosquitto.conf 2>>mosquitto.log";
        self.process = Some(self.sandbox.background(command));
        wait_for("the broker", || {
            assert!(!self.log().contains("Error"), "{}", self.log());
            self.log().contains(" running")
        });
    }

    pub fn signal(&self, signal: Signal) {
        self.process.as_ref().unwrap().signal(signal);
    }

    pub fn log(&self) -> String {
        self.sandbox.read("mosquitto.log")
    }

    /// Runs `mosquitto_pub`, which returns once the broker has the message.
    pub fn publish_with(&self, topic: &str, arguments: &str, input: &[u8]) {
        let port = self.port;
        let command = format!("mosquitto_pub -h 127.0.0.1 -p {port} -q 1 -t '{topic}' {arguments}");
        self.sandbox.sh_with(&command, input).ok();
    }

    /// To a topic of the bridge `hall`.
    pub fn publish(&self, topic: &str, payload: impl AsRef<[u8]>) {
        let source = if payload.as_ref().is_empty() {
            "-n"
        } else {
            "-s"
        };
        self.publish_with(&format!("ks0108d/hall/{topic}"), source, payload.as_ref());
    }

    /// As [`Mosquitto::publish`], for the broker to keep.
    pub fn retain(&self, topic: &str, payload: impl AsRef<[u8]>) {
        self.publish_with(&format!("ks0108d/hall/{topic}"), "-r -s", payload.as_ref());
    }

    /// Returns once `mosquitto_sub` has subscribed to everything but the screens.
    pub fn listen(&self) -> Listener {
        let file = format!("heard-{}", UNIX_EPOCH.elapsed().unwrap().as_nanos());
        let process = self.sandbox.background(&format!(
            "exec mosquitto_sub -h 127.0.0.1 -p {} -t '#' -T 'ks0108d/+/screen/#' -t '$SYS/broker/version' -F '%t %x' \
             >{file}",
            self.port
        ));
        let listener = Listener {
            _process: process,
            file: self.sandbox.path(&file),
        };
        // It is replayed after all other retained messages.
        wait_for("the subscription", || {
            !listener.all_on("$SYS/broker/version").is_empty()
        });
        listener
    }

    /// A bridge called `hall`. Its log is the file `bridge.log` in `sandbox`.
    pub fn spawn_bridge(&self, sandbox: &Sandbox, arguments: &str) -> Process {
        sandbox.background(&format!(
            "exec ks0108ctl mqtt --broker mqtt://127.0.0.1:{} --id hall {arguments} 2>>bridge.log",
            self.port
        ))
    }

    /// Returns once the bridge is online.
    pub fn bridge(&self, sandbox: &Sandbox, arguments: &str) -> (Process, Listener) {
        let heard = self.listen();
        let bridge = self.spawn_bridge(sandbox, arguments);
        heard.await_last("status", "online");
        (bridge, heard)
    }

    /// A client that publishes without starting a process each time.
    pub fn publisher(&self) -> Publisher {
        let mut socket = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        socket.set_nodelay(true).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        // CONNECT of MQTT 3.1.1, with a clean session, no keep-alive and no id.
        socket
            .write_all(b"\x10\x0c\0\x04MQTT\x04\x02\0\0\0\0")
            .unwrap();
        let mut answer = [0; 4];
        socket.read_exact(&mut answer).unwrap();
        assert_eq!(answer, [0x20, 2, 0, 0]);
        Publisher(socket)
    }
}

/// A running `mosquitto_sub`, and all that it has heard.
pub struct Listener {
    _process: Process,
    file: PathBuf,
}

impl Listener {
    /// The whole topic of each message.
    pub fn topics(&self) -> Vec<String> {
        self.messages()
            .into_iter()
            .map(|(topic, _)| topic)
            .collect()
    }

    /// Each payload on a whole topic.
    pub fn all_on(&self, topic: &str) -> Vec<Vec<u8>> {
        let messages = self
            .messages()
            .into_iter()
            .filter(|(other, _)| other == topic);
        messages
            .map(|(_, payload)| hex::decode(payload).unwrap())
            .collect()
    }

    fn messages(&self) -> Vec<(String, String)> {
        let message = |line: &str| {
            let (topic, payload) = line.strip_suffix('\n')?.rsplit_once(' ')?;
            Some((topic.into(), payload.into()))
        };
        let lines = std::fs::read(&self.file).unwrap_or_default();
        let lines = String::from_utf8_lossy(&lines);
        lines.split_inclusive('\n').filter_map(message).collect()
    }

    /// Each payload on a topic of the bridge `hall`.
    pub fn texts(&self, topic: &str) -> Vec<String> {
        let messages = self.all_on(&format!("ks0108d/hall/{topic}")).into_iter();
        let text = |payload: Vec<u8>| String::from_utf8_lossy(&payload).into_owned();
        messages.map(text).collect()
    }

    #[track_caller]
    pub fn await_last(&self, topic: &str, payload: &str) {
        wait_for(&format!("{payload:?} on {topic}"), || {
            self.texts(topic).last().is_some_and(|last| last == payload)
        });
    }

    /// Waits for a topic's message of this number, counted from 1.
    #[track_caller]
    pub fn await_nth(&self, topic: &str, number: usize) -> String {
        wait_for(&format!("message {number} on {topic}"), || {
            self.texts(topic).len() >= number
        });
        self.texts(topic).swap_remove(number - 1)
    }
}

/// A connection that publishes to the bridge `hall`, and waits for no answer.
pub struct Publisher(TcpStream);

impl Publisher {
    pub fn publish(&mut self, topic: &str, payload: impl AsRef<[u8]>) {
        let topic = format!("ks0108d/hall/{topic}");
        let topic_length = (topic.len() as u16).to_be_bytes();
        let body = [&topic_length, topic.as_bytes(), payload.as_ref()].concat();
        let mut packet = vec![0x30];
        let mut length = body.len();
        while length > 0x7f {
            packet.push(length as u8 | 0x80);
            length >>= 7;
        }
        packet.push(length as u8);
        self.0.write_all(&[packet, body].concat()).unwrap();
    }
}

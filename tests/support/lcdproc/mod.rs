//! For tests of the LCDproc bridge: starting it, talking to it, and reading its cells.

pub mod cells;
pub mod commands;

use std::io::{BufRead, BufReader, Write};
use std::net::{Ipv4Addr, TcpStream};

use super::process::{PATIENCE, Process, wait_for};
use super::rig::Rig;

/// `ks0108ctl lcdproc` on a free loopback port. Its log is the file `bridge`.
pub struct Bridge {
    /// The program itself.
    pub process: Process,
    /// Where it listens.
    pub port: u16,
}

impl Bridge {
    /// Returns once it listens.
    pub fn start(rig: &Rig, options: &str) -> Self {
        rig.sandbox.write("bridge", "");
        let command = format!("exec ks0108ctl lcdproc --listen 127.0.0.1:0 {options} 2>bridge");
        let process = rig.sandbox.background(&command);
        let port = || {
            let log = rig.sandbox.read("bridge");
            let (line, _) = log.split_once("127.0.0.1:")?.1.split_once('\n')?;
            line.parse().ok()
        };
        wait_for("the bridge to listen", || port().is_some());
        Self {
            process,
            port: port().unwrap(),
        }
    }

    /// A client that has said `hello`.
    pub fn client(&self) -> Talker {
        let mut talker = Talker::connect(self.port);
        assert!(talker.ask("hello")[0].starts_with("connect LCDproc"));
        talker
    }
}

/// A client's connection.
pub struct Talker(pub BufReader<TcpStream>);

impl Talker {
    /// To a server that the test has started on this loopback port.
    pub fn connect(port: u16) -> Self {
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.set_nodelay(true).unwrap();
        Self(BufReader::new(stream))
    }

    /// Sends bytes as they are.
    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.get_mut().write_all(bytes.as_ref()).unwrap();
    }

    /// The next line, read as Latin-1, or `None` once the server has closed.
    pub fn line(&mut self) -> Option<String> {
        let mut line = Vec::new();
        self.0.read_until(b'\n', &mut line).unwrap();
        line.pop()?;
        Some(line.into_iter().map(char::from).collect())
    }

    /// Sends lines, and returns their replies without `listen` and `ignore`.
    pub fn ask(&mut self, commands: &str) -> Vec<String> {
        self.send(format!("{commands}\ntest_func THE-END\n"));
        let mut replies = Vec::new();
        loop {
            let line = self
                .line()
                .unwrap_or_else(|| panic!("closed after:\n{commands}"));
            if line == "test_func_func:  1 -> THE-END" {
                replies.pop();
                return replies;
            }
            if !line.starts_with("listen ") && !line.starts_with("ignore ") {
                replies.push(line);
            }
        }
    }

    /// Sends lines that must all succeed.
    #[track_caller]
    pub fn tell(&mut self, commands: &str) {
        let replies = self.ask(commands);
        assert!(
            replies.iter().all(|reply| reply == "success"),
            "{replies:?}"
        );
    }

    /// Reads up to and including this line.
    pub fn await_line(&mut self, wanted: &str) {
        while self.line().unwrap() != wanted {}
    }
}

/// The commands for a screen `id` whose first row is `text`.
pub fn screen_saying(id: &str, text: &str) -> String {
    format!("screen_add {id}\nwidget_add {id} w string\nwidget_set {id} w 1 1 {{{text}}}")
}

//! The built daemon with a simulated panel, on a `dbus-daemon` of its own.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use futures_lite::StreamExt;
use ks0108d::raster::Bitmap;
use ks0108d::request::Entry;
use rustix::process::{Pid, Signal};
use serde::Serialize;
use serde::de::DeserializeOwned;
use zbus::{DynamicType, Message, MessageStream, OwnedObjectPath, OwnedVariant, Type, Variant};

pub const DAEMON: &str = env!("CARGO_BIN_EXE_ks0108d");
pub const CTL: &str = env!("CARGO_BIN_EXE_ks0108ctl");
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
pub const NAME: &str = "org.ks0108d.Display1";
pub const ROOT: &str = "/org/ks0108d/Display1";
pub const SIMULATOR: &str = "/org/ks0108d/Simulator";
pub const CANVAS: &str = "org.ks0108d.Canvas1";
pub const LAYER: &str = "org.ks0108d.Layer1";
pub const PROPERTIES: &str = "org.freedesktop.DBus.Properties";
/// No refresh, so that only what a test does is sent.
pub const QUIET: &str = "[timing]\nrefresh = \"off\"\nmax_fps = 1000\n";
/// Only there so that a broken test ends.
const PATIENCE: Duration = Duration::from_secs(60);

#[track_caller]
pub fn wait_for(what: &str, mut is_so: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(3));
    }
}

/// A process, and all that it starts, killed on drop.
pub struct Process(pub Child);

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        Self(command.process_group(0).spawn().unwrap_or_else(|error| panic!("{command:?}: {error}")))
    }

    pub fn signal(&self, signal: Signal) {
        rustix::process::kill_process(Pid::from_child(&self.0), signal).unwrap();
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        wait_for("the process to end", || self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap().code()
    }

    /// A line of `/proc/PID/status`, such as `VmRSS` in KiB.
    pub fn status(&self, field: &str) -> u64 {
        status_field(Path::new(&format!("/proc/{}/status", self.0.id())), field)
    }
}

pub fn status_field(file: &Path, field: &str) -> u64 {
    let status = std::fs::read_to_string(file).unwrap();
    status
        .lines()
        .find_map(|line| line.strip_prefix(field)?.strip_prefix(':')?.split_whitespace().next()?.parse().ok())
        .unwrap()
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = rustix::process::kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        let _ = self.0.wait();
    }
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(self, code: i32, phrases: &[&str]) {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        super::assert_says(self.out + &self.err, phrases);
    }
}

pub fn run(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran {
        code: output.status.code().unwrap_or(-1),
        out: text(&output.stdout),
        err: text(&output.stderr),
        bytes: output.stdout,
    }
}

/// A scratch folder, and commands that can reach no bus outside it.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        std::fs::set_permissions(sandbox.path(""), PermissionsExt::from_mode(0o755)).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self.path(name).to_str().unwrap().into()
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap_or_default()).into()
    }

    pub fn address(&self) -> String {
        format!("unix:path={}", self.path("bus").display())
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        let path = format!("{}:{}", Path::new(CTL).parent().unwrap().display(), std::env::var("PATH").unwrap());
        command.env_clear().current_dir(self.path("")).envs([
            ("PATH", path.as_str()),
            ("LANG", "C.UTF-8"),
            ("PYTHONDONTWRITEBYTECODE", "1"),
        ]);
        command.env("TMPDIR", self.path("")).env("DBUS_SESSION_BUS_ADDRESS", self.address());
        command.env("DBUS_SYSTEM_BUS_ADDRESS", format!("unix:path={}", self.path("no-system-bus").display()));
        command
    }

    /// Through the shell, so that a test reads like what a user types.
    pub fn sh(&self, script: &str) -> Ran {
        self.sh_with(script, b"")
    }

    pub fn sh_with(&self, script: &str, input: &[u8]) -> Ran {
        run(self.command("sh").args(["-ec", script]), input)
    }

    pub fn background(&self, script: &str) -> Process {
        Process::spawn(self.command("sh").args(["-ec", script]).stdin(Stdio::piped()).stdout(Stdio::null()))
    }

    /// Needs root. The programs are copied, since the build folder may be closed to others.
    pub fn sh_as(&self, user: u32, script: &str) -> Ran {
        if !self.path("bin").exists() {
            self.sh(&format!("mkdir -m 755 bin; install '{CTL}' '{DAEMON}' bin")).ok();
        }
        run(
            self.command("sh")
                .args(["-ec", script])
                .env("PATH", format!("{}:/usr/bin:/bin", self.path("bin").display()))
                .uid(user)
                .gid(user),
            b"",
        )
    }

    /// `policy` is added to one that allows everything to everyone.
    pub fn start_bus(&self, policy: &str) -> Process {
        let rules = r#"<allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>"#;
        let limit = r#"<limit name="max_replies_per_connection">50000</limit>"#;
        let config = format!(
            "<busconfig><listen>{}</listen><policy context=\"default\">{rules}</policy>{limit}{policy}</busconfig>",
            self.address()
        );
        let mut command = self.command("dbus-daemon");
        command
            .args(["--nofork", "--print-address", "--config-file", &self.write("bus.conf", config)])
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut bus = Process::spawn(&mut command);
        BufReader::new(bus.0.stdout.take().unwrap()).lines().next().expect("dbus-daemon did not start").unwrap();
        bus
    }

    /// Returns once it serves. Its log goes to the file `log`.
    pub fn start_daemon(&self, arguments: &[&str], environment: &[(&str, &str)]) -> Process {
        let mut command = self.command(DAEMON);
        command.arg("--simulate").args(arguments).envs(environment.iter().copied());
        command
            .stdout(std::fs::File::create(self.path("out")).unwrap())
            .stderr(std::fs::File::create(self.path("log")).unwrap());
        let mut daemon = Process::spawn(&mut command);
        wait_for("the daemon to start", || {
            assert!(daemon.0.try_wait().unwrap().is_none(), "the daemon ended: {}", self.read("log"));
            self.read("log").contains("Driving a simulated")
        });
        daemon
    }
}

/// A connection to the bus, with blocking calls.
pub struct Peer {
    connection: zbus::Connection,
    runtime: tokio::runtime::Runtime,
}

/// An error is its name and its message.
pub type Reply<T> = Result<T, String>;

impl Peer {
    pub fn new(address: &str) -> Self {
        let runtime = ks0108d::program::runtime().unwrap();
        Self {
            connection: runtime
                .block_on(zbus::connection::Builder::address(address).method_timeout(PATIENCE).build())
                .unwrap(),
            runtime,
        }
    }

    pub fn call<T: DeserializeOwned + Type>(
        &self,
        path: &str,
        interface: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Reply<T> {
        let reply = self.runtime.block_on(self.connection.call_method(Some(NAME), path, Some(interface), method, body));
        reply.map(|reply| reply.body().deserialize().unwrap()).map_err(|error| error.to_string())
    }

    pub fn display<T: DeserializeOwned + Type>(&self, method: &str, body: &(impl Serialize + DynamicType)) -> Reply<T> {
        self.call(ROOT, NAME, method, body)
    }

    pub fn canvas(&self, path: &str, method: &str, body: &(impl Serialize + DynamicType)) -> Reply<()> {
        self.call(path, CANVAS, method, body)
    }

    pub fn draw(&self, entries: &[Entry]) -> Reply<()> {
        self.canvas(ROOT, "Draw", &entries)
    }

    pub fn show(&self, path: &str, picture: &Bitmap) {
        self.canvas(path, "DrawBitmap", &(0, 0, picture.width() as i32, picture.height() as i32, picture.to_rows()))
            .unwrap();
    }

    pub fn sync(&self) -> Reply<()> {
        self.display("Sync", &())
    }

    pub fn layer(&self, name: &str, [x, y, width, height, z]: [i32; 5]) -> Reply<String> {
        self.display::<OwnedObjectPath>("CreateLayer", &(name, x, y, width, height, z)).map(|path| path.to_string())
    }

    pub fn get<T: TryFrom<OwnedVariant>>(&self, path: &str, name: &str) -> T {
        let value: OwnedVariant =
            self.call(path, PROPERTIES, "Get", &(if path == ROOT { NAME } else { LAYER }, name)).unwrap();
        value.try_into().ok().unwrap()
    }

    pub fn set<'a>(&self, path: &str, name: &str, value: impl Into<Variant<'a>>) -> Reply<()> {
        self.call(path, PROPERTIES, "Set", &(if path == ROOT { NAME } else { LAYER }, name, value.into()))
    }

    pub fn counter(&self, name: &str) -> u64 {
        self.display::<BTreeMap<String, u64>>("Statistics", &()).unwrap()[name]
    }

    pub fn simulator<T: DeserializeOwned + Type>(&self, method: &str, body: &(impl Serialize + DynamicType)) -> T {
        self.call(SIMULATOR, "org.ks0108d.Simulator1", method, body).unwrap()
    }

    pub fn inject(&self, fault: &str) {
        self.simulator("Inject", &fault)
    }

    /// As it is now, without waiting for anything.
    pub fn glass(&self) -> Bitmap {
        let (width, height, rows): (i32, i32, Vec<u8>) = self.simulator("Glass", &());
        Bitmap::from_rows(width.into(), height.into(), &rows)
    }

    pub fn synced_glass(&self) -> Bitmap {
        self.sync().unwrap();
        self.glass()
    }

    pub fn snapshot(&self) -> Bitmap {
        let (width, height, rows): (i32, i32, Vec<u8>) = self.display("Snapshot", &()).unwrap();
        Bitmap::from_rows(width.into(), height.into(), &rows)
    }

    /// Sends a call, and does not wait for the reply.
    pub fn send(&self, interface: &str, method: &str, body: &(impl Serialize + DynamicType)) {
        self.send_to(ROOT, interface, method, body);
    }

    pub fn send_to(&self, path: &str, interface: &str, method: &str, body: &(impl Serialize + DynamicType)) {
        let call = Message::method_call(path, method).destination(NAME).interface(interface).build(body).unwrap();
        self.runtime.block_on(self.connection.send(&call)).unwrap();
    }

    /// The messages that match `rule` from now on, each as a blocking `next`.
    pub fn listen(&self, rule: impl AsRef<str>) -> impl Iterator<Item = Message> {
        let mut stream = self
            .runtime
            .block_on(MessageStream::for_match_rule(rule.as_ref(), &self.connection, std::num::NonZeroUsize::new(4096)))
            .unwrap();
        std::iter::from_fn(move || {
            self.runtime
                .block_on(async { tokio::time::timeout(PATIENCE, stream.next()).await.expect("no message came")?.ok() })
        })
    }
}

pub struct Rig {
    peer: Peer,
    pub daemon: Process,
    pub bus: Process,
    pub sandbox: Sandbox,
}

impl std::ops::Deref for Rig {
    type Target = Peer;

    fn deref(&self) -> &Peer {
        &self.peer
    }
}

impl Rig {
    pub fn new() -> Self {
        Self::with(&super::map("", "", QUIET), &[])
    }

    pub fn with(map: &str, arguments: &[&str]) -> Self {
        Self::in_sandbox(Sandbox::new(), map, arguments)
    }

    /// The map is the file `map.toml`, and the state is kept in the folder `run`.
    pub fn in_sandbox(sandbox: Sandbox, map: &str, arguments: &[&str]) -> Self {
        sandbox.write("map.toml", map);
        std::fs::create_dir_all(sandbox.path("run")).unwrap();
        let bus = sandbox.start_bus("");
        Self { daemon: Self::start(&sandbox, arguments), peer: Peer::new(&sandbox.address()), bus, sandbox }
    }

    fn start(sandbox: &Sandbox, arguments: &[&str]) -> Process {
        sandbox.start_daemon(
            &[&["--config", "map.toml"], arguments].concat(),
            &[("RUNTIME_DIRECTORY", sandbox.path("run").to_str().unwrap())],
        )
    }

    /// After the daemon has ended. The bus is started anew too, so that the name is surely free.
    pub fn restart(&mut self) {
        self.bus.signal(Signal::KILL);
        self.bus.exit_code();
        self.bus = self.sandbox.start_bus("");
        self.daemon = Self::start(&self.sandbox, &[]);
        self.peer = self.another_peer();
    }

    pub fn another_peer(&self) -> Peer {
        Peer::new(&self.sandbox.address())
    }

    pub fn sh(&self, script: &str) -> Ran {
        self.sandbox.sh(script)
    }

    pub fn log(&self) -> String {
        self.sandbox.read("log")
    }

    #[track_caller]
    pub fn assert_glass(&self, expected: &Bitmap) {
        assert_eq!(self.synced_glass(), *expected);
        assert_eq!(self.simulator::<BTreeMap<String, u64>>("BrokenRules", &()), BTreeMap::new());
    }
}

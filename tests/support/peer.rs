//! A caller of the daemon. It spells the public names itself, so that it checks them from outside.

use std::collections::BTreeMap;

use futures_lite::StreamExt;
use ks0108d::raster::Bitmap;
use ks0108d::request::Entry;
use serde::Serialize;
use serde::de::DeserializeOwned;
use zbus::{DynamicType, Message, MessageStream, OwnedObjectPath, OwnedVariant, Type, Variant};

use super::process::PATIENCE;

pub const NAME: &str = "org.ks0108d.Display1";
pub const ROOT: &str = "/org/ks0108d/Display1";
pub const SIMULATOR: &str = "/org/ks0108d/Simulator";
pub const CANVAS: &str = "org.ks0108d.Canvas1";
pub const LAYER: &str = "org.ks0108d.Layer1";
pub const PROPERTIES: &str = "org.freedesktop.DBus.Properties";

/// A connection to D-Bus, with blocking calls.
pub struct Peer {
    connection: zbus::Connection,
    runtime: tokio::runtime::Runtime,
}

/// An error is its name and its message.
pub type Reply<T> = Result<T, String>;

impl Peer {
    pub fn new(address: &str) -> Self {
        let runtime = ks0108d::program::runtime().unwrap();
        let builder = zbus::connection::Builder::address(address).method_timeout(PATIENCE);
        let connection = runtime.block_on(builder.build()).unwrap();
        Self {
            connection,
            runtime,
        }
    }

    /// Waits for the reply, and panics if it is not a `T`.
    pub fn call<T: DeserializeOwned + Type>(
        &self,
        path: &str,
        interface: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Reply<T> {
        let call = self
            .connection
            .call_method(Some(NAME), path, Some(interface), method, body);
        match self.runtime.block_on(call) {
            Ok(reply) => Ok(reply.body().deserialize().unwrap()),
            Err(error) => Err(error.to_string()),
        }
    }

    pub fn display<T: DeserializeOwned + Type>(
        &self,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Reply<T> {
        self.call(ROOT, NAME, method, body)
    }

    pub fn canvas(
        &self,
        path: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> Reply<()> {
        self.call(path, CANVAS, method, body)
    }

    pub fn draw(&self, entries: &[Entry]) -> Reply<()> {
        self.canvas(ROOT, "Draw", &entries)
    }

    /// Draws `picture` at the top left of the canvas at `path`.
    pub fn show(&self, path: &str, picture: &Bitmap) {
        let width = picture.width() as i32;
        let height = picture.height() as i32;
        let body = (0, 0, width, height, picture.to_rows());
        self.canvas(path, "DrawBitmap", &body).unwrap();
    }

    pub fn sync(&self) -> Reply<()> {
        self.display("Sync", &())
    }

    /// Creates a layer, and gives its path.
    pub fn layer(&self, name: &str, [x, y, width, height, z]: [i32; 5]) -> Reply<String> {
        self.display::<OwnedObjectPath>("CreateLayer", &(name, x, y, width, height, z))
            .map(|path| path.to_string())
    }

    /// Calls `PutLayer`, and gives the layer's path.
    pub fn put_layer(&self, name: &str, settings: Entry, entries: &[Entry]) -> Reply<String> {
        self.display::<OwnedObjectPath>("PutLayer", &(name, settings, entries))
            .map(|path| path.to_string())
    }

    /// Calls `PostNotification`, and gives the id.
    pub fn post(&self, text: &str, options: Entry) -> i64 {
        self.display("PostNotification", &(text, options)).unwrap()
    }

    pub fn has_notification(&self, id: i64) -> bool {
        self.display("HasNotification", &id).unwrap()
    }

    /// Calls `Borrow` on the layer at `path`.
    pub fn lend<'a>(&self, path: &str, setting: &str, value: impl Into<Variant<'a>>) -> Reply<()> {
        self.call(path, LAYER, "Borrow", &(setting, value.into()))
    }

    /// A property of the display or of a layer.
    pub fn get<T: TryFrom<OwnedVariant>>(&self, path: &str, name: &str) -> T {
        let body = (interface_at(path), name);
        let value: OwnedVariant = self.call(path, PROPERTIES, "Get", &body).unwrap();
        value.try_into().ok().unwrap()
    }

    pub fn set<'a>(&self, path: &str, name: &str, value: impl Into<Variant<'a>>) -> Reply<()> {
        let body = (interface_at(path), name, value.into());
        self.call(path, PROPERTIES, "Set", &body)
    }

    /// One of the daemon's `Statistics`.
    pub fn counter(&self, name: &str) -> u64 {
        let counters: BTreeMap<String, u64> = self.display("Statistics", &()).unwrap();
        counters[name]
    }

    pub fn simulator<T: DeserializeOwned + Type>(
        &self,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) -> T {
        self.call(SIMULATOR, "org.ks0108d.Simulator1", method, body)
            .unwrap()
    }

    pub fn inject(&self, fault: &str) {
        self.simulator("Inject", &fault)
    }

    /// As it is now, without waiting for anything.
    pub fn glass(&self) -> Bitmap {
        let (width, height, rows): (i32, i32, Vec<u8>) = self.simulator("Glass", &());
        Bitmap::from_rows(width.into(), height.into(), &rows)
    }

    /// Once all that was drawn has been sent.
    pub fn synced_glass(&self) -> Bitmap {
        self.sync().unwrap();
        self.glass()
    }

    /// What the daemon means to show, which the glass may not.
    pub fn snapshot(&self) -> Bitmap {
        let (width, height, rows): (i32, i32, Vec<u8>) = self.display("Snapshot", &()).unwrap();
        Bitmap::from_rows(width.into(), height.into(), &rows)
    }

    /// Sends a call, and does not wait for the reply.
    pub fn send(&self, interface: &str, method: &str, body: &(impl Serialize + DynamicType)) {
        self.send_to(ROOT, interface, method, body);
    }

    pub fn send_to(
        &self,
        path: &str,
        interface: &str,
        method: &str,
        body: &(impl Serialize + DynamicType),
    ) {
        let call = Message::method_call(path, method)
            .destination(NAME)
            .interface(interface)
            .build(body)
            .unwrap();
        self.runtime.block_on(self.connection.send(&call)).unwrap();
    }

    /// The messages that match `rule` from now on, each as a blocking `next`.
    pub fn listen(&self, rule: impl AsRef<str>) -> impl Iterator<Item = Message> {
        let room = std::num::NonZeroUsize::new(4096);
        let subscription = MessageStream::for_match_rule(rule.as_ref(), &self.connection, room);
        self.messages(self.runtime.block_on(subscription).unwrap())
    }

    /// Everyone's calls to the daemon from now on. After this the peer can only listen.
    pub fn watch_calls(&self) -> impl Iterator<Item = Message> {
        let stream = MessageStream::from(&self.connection);
        let rules = (vec!["type=method_call"], 0_u32);
        let call = self.connection.call_method(
            Some("org.freedesktop.DBus"),
            "/org/freedesktop/DBus",
            Some("org.freedesktop.DBus.Monitoring"),
            "BecomeMonitor",
            &rules,
        );
        self.runtime.block_on(call).unwrap();
        self.messages(stream).filter(|message| {
            let header = message.header();
            header.path().is_some_and(|path| path.starts_with(ROOT))
        })
    }

    fn messages(&self, mut stream: MessageStream) -> impl Iterator<Item = Message> {
        std::iter::from_fn(move || {
            let next = async { tokio::time::timeout(PATIENCE, stream.next()).await };
            self.runtime.block_on(next).expect("no message came")?.ok()
        })
    }
}

/// The settings of a layer, or the options of a notification, that goes with its caller.
pub fn bound() -> Entry {
    Entry::default().with("bound", true)
}

/// The entry that writes `text` at the top left.
pub fn writing(text: &str) -> Entry {
    let corner = Entry::new("text").with("x", 0).with("y", 0);
    corner.with("text", text)
}

/// The name of the method that `call` calls.
pub fn method_of(call: &Message) -> String {
    call.header().member().unwrap().to_string()
}

/// The interface that has the properties of the object at `path`.
fn interface_at(path: &str) -> &'static str {
    if path == ROOT { NAME } else { LAYER }
}

//! What lives at each object path, and which interfaces it offers.

use std::collections::BTreeSet;

use super::Display;
use crate::dbus::interfaces::{
    canvas, display, introspectable, layer, object_manager, peer, properties, simulator,
};
use crate::dbus::paths::{self, ROOT, SIMULATOR_PATH};
use crate::dbus::{CallError, Interface};
use crate::wording::quoted;

/// What a call is addressed to.
pub enum Object {
    Root,
    Layer(String),
    Simulator,
    /// A path that only leads to others.
    Folder,
}

/// An interface that the daemon serves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InterfaceKind {
    Canvas,
    Display,
    Layer,
    Simulator,
    ObjectManager,
    Properties,
    Introspectable,
    Peer,
}

impl InterfaceKind {
    /// Its members.
    pub fn interface(self) -> &'static Interface {
        match self {
            Self::Canvas => &canvas::INTERFACE,
            Self::Display => &display::INTERFACE,
            Self::Layer => &layer::INTERFACE,
            Self::Simulator => &simulator::INTERFACE,
            Self::ObjectManager => &object_manager::INTERFACE,
            Self::Properties => &properties::INTERFACE,
            Self::Introspectable => &introspectable::INTERFACE,
            Self::Peer => &peer::INTERFACE,
        }
    }
}

impl Object {
    /// Fails if nothing is at `path` now.
    pub fn at(path: &str, display: &Display) -> Result<Self, CallError> {
        if path == ROOT {
            Ok(Self::Root)
        } else if let Some(name) = paths::layer_name(path) {
            display.scene.layer(&name)?;
            Ok(Self::Layer(name))
        } else if path == SIMULATOR_PATH {
            display
                .simulator
                .as_ref()
                .map(|_| Self::Simulator)
                .ok_or_else(no_simulator)
        } else if !children(path, display).is_empty() {
            Ok(Self::Folder)
        } else {
            Err(CallError::Standard(
                "UnknownObject",
                format!(
                    "There is no object {}. The display is {ROOT}.",
                    quoted(path)
                ),
            ))
        }
    }

    /// In the order of the XML.
    pub fn interfaces(&self) -> &'static [InterfaceKind] {
        use InterfaceKind::{Canvas, Introspectable, ObjectManager, Peer, Properties};
        match self {
            Self::Root => &[
                Canvas,
                InterfaceKind::Display,
                ObjectManager,
                Properties,
                Introspectable,
                Peer,
            ],
            Self::Layer(_) => &[
                Canvas,
                InterfaceKind::Layer,
                Properties,
                Introspectable,
                Peer,
            ],
            Self::Simulator => &[InterfaceKind::Simulator, Properties, Introspectable, Peer],
            Self::Folder => &[Introspectable, Peer],
        }
    }
}

/// For a call to the simulator of a daemon that has none.
pub fn no_simulator() -> CallError {
    CallError::Standard(
        "UnknownObject",
        "This ks0108d drives a real panel. Only `ks0108d --simulate` has a simulator.".into(),
    )
}

/// The elements that can follow `path`, sorted.
pub fn children(path: &str, display: &Display) -> Vec<String> {
    let layers = display
        .scene
        .layers()
        .map(|layer| paths::of_layer(&layer.name));
    let simulator = display.simulator.as_ref().map(|_| SIMULATOR_PATH.into());
    let prefix = format!("{}/", path.trim_end_matches('/'));
    let next_element = |object: String| {
        let rest = object.strip_prefix(&prefix)?;
        rest.split('/').next().map(str::to_owned)
    };
    let elements: BTreeSet<String> = layers
        .chain([ROOT.into()])
        .chain(simulator)
        .filter_map(next_element)
        .collect();
    elements.into_iter().collect()
}

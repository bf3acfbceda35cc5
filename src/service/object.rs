//! What lives at each object path.

use super::Display;
use super::call::CallError;
use crate::dbus::paths::{ROOT, SIMULATOR_PATH, layer_name, of_layer};
use crate::dbus::schema::{
    CANVAS, DISPLAY, INTROSPECTABLE, Interface, LAYER, OBJECT_MANAGER, PEER, PROPERTIES, SIMULATOR,
};
use crate::wording::quoted;

pub(super) enum Object {
    Root,
    Layer(String),
    Simulator,
    /// A path that only leads to others.
    Folder,
}

impl Object {
    pub fn at(path: &str, display: &Display) -> Result<Self, CallError> {
        if path == ROOT {
            Ok(Self::Root)
        } else if let Some(name) = layer_name(path) {
            display.scene.layer(&name)?;
            Ok(Self::Layer(name))
        } else if path == SIMULATOR_PATH && display.simulator.is_some() {
            Ok(Self::Simulator)
        } else if !children(path, display).is_empty() {
            Ok(Self::Folder)
        } else if path == SIMULATOR_PATH {
            Err(CallError::Standard(
                "UnknownObject",
                "This ks0108d drives a real panel. Only `ks0108d --simulate` has a simulator.".into(),
            ))
        } else {
            Err(CallError::Standard(
                "UnknownObject",
                format!("There is no object {}. The display is {ROOT}.", quoted(path)),
            ))
        }
    }

    pub fn interfaces(&self) -> &'static [&'static Interface] {
        match self {
            Self::Root => &[&CANVAS, &DISPLAY, &OBJECT_MANAGER, &PROPERTIES, &INTROSPECTABLE, &PEER],
            Self::Layer(_) => &[&CANVAS, &LAYER, &PROPERTIES, &INTROSPECTABLE, &PEER],
            Self::Simulator => &[&SIMULATOR, &PROPERTIES, &INTROSPECTABLE, &PEER],
            Self::Folder => &[&INTROSPECTABLE, &PEER],
        }
    }
}

/// The elements that can follow `path`.
pub(super) fn children(path: &str, display: &Display) -> Vec<String> {
    let layers = display.scene.layers().map(|layer| of_layer(&layer.name));
    let objects = layers.chain([ROOT.into()]).chain(display.simulator.as_ref().map(|_| SIMULATOR_PATH.into()));
    let next = |object: String| {
        Some(object.strip_prefix(path.trim_end_matches('/'))?.strip_prefix('/')?.split('/').next()?.to_owned())
    };
    objects.filter_map(next).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

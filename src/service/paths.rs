//! Object paths, and what lives at each.

use zbus::OwnedObjectPath;

use super::Display;
use super::call::Error;
use super::schema::{CANVAS, DISPLAY, INTROSPECTABLE, Interface, LAYER, OBJECT_MANAGER, PEER, PROPERTIES, SIMULATOR};
use crate::wording::quoted;

pub const ROOT: &str = "/org/ks0108d/Display1";
pub const SIMULATOR_PATH: &str = "/org/ks0108d/Simulator";
const LAYERS: &str = "/org/ks0108d/Display1/layer/";

/// Any text can be a name, so each byte but a letter or a digit becomes `_` and two hex digits.
pub fn of_layer(name: &str) -> String {
    let escape =
        |byte: u8| if byte.is_ascii_alphanumeric() { char::from(byte).to_string() } else { format!("_{byte:02x}") };
    let element: String = name.bytes().map(escape).collect();
    format!("{LAYERS}{}", if name.is_empty() { "_" } else { &element })
}

pub(super) fn layer_object(name: &str) -> zbus::Result<OwnedObjectPath> {
    of_layer(name).try_into()
}

fn layer_name(path: &str) -> Option<String> {
    let mut parts = path.strip_prefix(LAYERS)?.split('_');
    let mut name = parts.next()?.as_bytes().to_vec();
    for part in parts.filter(|part| !part.is_empty()) {
        let (digits, plain) = part.split_at_checked(2)?;
        name.push(u8::from_str_radix(digits, 16).ok()?);
        name.extend(plain.bytes());
    }
    String::from_utf8(name).ok().filter(|name| of_layer(name) == path)
}

pub(super) enum Object {
    Root,
    Layer(String),
    Simulator,
    /// A path that only leads to others.
    Folder,
}

impl Object {
    pub fn at(path: &str, display: &Display) -> Result<Self, Error> {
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
            Err(Error::Standard(
                "UnknownObject",
                "This ks0108d drives a real panel. Only `ks0108d --simulate` has a simulator.".into(),
            ))
        } else {
            Err(Error::Standard(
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

//! `org.freedesktop.DBus.ObjectManager`: the list of layers.

use std::collections::{BTreeMap, HashMap};

use zbus::OwnedObjectPath;

use crate::dbus::member::{methods, signals};
use crate::dbus::{Interface, Values};

/// The interface's name.
pub const NAME: &str = "org.freedesktop.DBus.ObjectManager";

/// The interface as data.
pub const INTERFACE: Interface = Interface {
    name: NAME,
    methods: METHODS,
    properties: &[],
    signals: SIGNALS,
};

methods! {
    /// Every layer, with its properties.
    GetManagedObjects() -> (objects: HashMap<OwnedObjectPath, Interfaces>);
}

signals! {
    /// A layer has been made.
    InterfacesAdded(object: OwnedObjectPath, interfaces: Interfaces);
    /// A layer has gone.
    InterfacesRemoved(object: OwnedObjectPath, interfaces: Vec<String>);
}

/// The properties of an object, by interface.
pub type Interfaces = BTreeMap<String, Values>;
